/* Whether arrays were meant as a table at all. A walk over a source tree reports those that were,
 * even if they are wrong or cannot be read, and says nothing of the rest. */
#ifndef RS_IMPORT_ROLES_EVIDENCE_H
#define RS_IMPORT_ROLES_EVIDENCE_H

#include "import/roles/assemble.h"

/* The fewer order conditions hold, the more the names and the shapes must say. */
bool rs_is_meant_as_table(const rs_assembly *assembly, const rs_group *group);
/* Less than that: it has the shape of a table, and numbers of its own. */
bool rs_may_be_spoiled_table(const rs_assembly *assembly, const rs_group *group);

/* Whether the cause of an unknown value is a parameter of its function. */
bool rs_blames_parameter(const char *cause);

/* For a matrix that has no reading: whether weights and nodes of its name stand beside it. */
bool rs_has_vectors_of_table(const rs_file_array *matrix, const rs_group *group);

#endif
