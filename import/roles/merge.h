/* Making one table of the candidates that are views, copies or halves of one, and naming it. */
#ifndef RS_IMPORT_ROLES_MERGE_H
#define RS_IMPORT_ROLES_MERGE_H

#include "import/roles/candidate.h"

/* Drops repeated views of a table, compares copies in several precisions, joins IMEX pairs, and
 * sorts by place. Unlisted candidates stay only if there is no other, and then just the best.
 * `pair_stated` says that the user or the file gives the scheme ark. */
void rs_merge_candidates(rs_candidate_list *list, bool pair_stated);

/* Sets the name, the aliases and the tag, from the group and the name of the stage matrix. The
 * name is empty if nothing but the file could name it. */
void rs_name_candidate(rs_candidate *candidate, const rs_group *group, const rs_file_array *matrix);

/* Whether two tags differ only as those of the explicit and the implicit table of a pair do. */
bool rs_tags_make_pair(const char *first, const char *second);

/* Makes the names final and distinct. `stated` names the table of a file that has only one, and
 * may be NULL. */
void rs_finish_names(rs_candidate_list *list, const char *origin, const char *stated);

#endif
