/* Making one table of the candidates that are views, copies or halves of one. */
#ifndef RS_IMPORT_ROLES_MERGE_H
#define RS_IMPORT_ROLES_MERGE_H

#include "import/roles/candidate.h"

/* Drops repeated views of a table, compares copies in several precisions, joins IMEX pairs, and
 * sorts by place. Unlisted candidates stay only if there is no other, and then just the best.
 * `pair_stated` says that the user or the file gives the scheme ark. */
void rs_merge_candidates(rs_candidate_list *list, bool pair_stated);

#endif
