/* Telling a ROW table from a DA table. They have the same arrays, so only their orders can. */
#ifndef RS_IMPORT_ROLES_SCHEME_H
#define RS_IMPORT_ROLES_SCHEME_H

#include "import/roles/trial.h"

/* Replaces RS_SCHEME_AUTO, and says why in the table's `reading`. */
void rs_settle_scheme(rs_tableau *table, rs_programs *programs);

#endif
