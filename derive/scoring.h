/* The verdict on a refined table: the check must confirm the recipe, and then it gets a score. */
#ifndef RS_DERIVE_SCORING_H
#define RS_DERIVE_SCORING_H

#include "base/text.h"
#include "derive/search_log.h"

typedef struct rs_scorer rs_scorer;

/* Races the recipe's rival, if it has one. Threads may share the scorer. */
rs_status rs_scorer_new(rs_scorer **scorer, const rs_recipe *recipe, rs_error *error);
void rs_scorer_free(rs_scorer *scorer);

/* Gives the start's table its name, claims and provenance, sets the outcome and the score, and
 * says why in `remark`. */
void rs_score_start(const rs_scorer *scorer, rs_start *start, rs_text *remark, const rs_plan *plan);

#endif
