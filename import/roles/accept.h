/* Whether the best reading of a matrix is a table to be checked, a refusal, or nothing at all. */
#ifndef RS_IMPORT_ROLES_ACCEPT_H
#define RS_IMPORT_ROLES_ACCEPT_H

#include "import/roles/assemble.h"

/* Gives the reading a problem unless the check of its table can be trusted. `declared` says that
 * the user, a marker line or Butcher's layout vouches for there being a table. Returns whether
 * there is one beyond doubt, which a walk over a source tree should then report. */
bool rs_accept_reading(rs_assembly *assembly, const rs_group *group, const rs_source *source,
                       bool declared);

#endif
