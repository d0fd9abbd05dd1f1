/* What to call the tables of a file. */
#ifndef RS_IMPORT_ROLES_NAMING_H
#define RS_IMPORT_ROLES_NAMING_H

#include "import/roles/candidate.h"

/* Sets the name, the aliases and the tag, from the group and the name of the stage matrix. The
 * name is empty if nothing but the file could name it. */
void rs_name_candidate(rs_candidate *candidate, const rs_group *group, const rs_file_array *matrix);

/* Whether two tags differ only as those of the explicit and the implicit table of a pair do. */
bool rs_tags_make_pair(const char *first, const char *second);

/* Makes the names final and distinct. `stated` names the table of a file that has only one, and
 * may be NULL. */
void rs_finish_names(rs_candidate_list *list, const char *origin, const char *stated);

#endif
