/* What keeps a table from being judged, although the rule takes it for one. */
#ifndef RS_IMPORT_ROLES_REFUSALS_H
#define RS_IMPORT_ROLES_REFUSALS_H

#include "import/roles/assemble.h"

/* Gives the reading a problem unless the check of its table can be trusted. `declared` says that
 * the user, a marker line or Butcher's layout vouches for there being a table. */
void rs_find_refusal(rs_assembly *assembly, const rs_group *group, const rs_source *source,
                     bool declared);

#endif
