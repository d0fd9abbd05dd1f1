/* The last step of a start: the check must confirm the recipe, and then the table gets a score. */
#ifndef RS_DERIVE_SCORING_H
#define RS_DERIVE_SCORING_H

#include "base/text.h"
#include "derive/search_log.h"

typedef struct rs_scorer rs_scorer;

/* Gives the table the recipe's name and claimed orders, and checks it. Returns what it lacks, for
 * the caller to free, or NULL and its error norm. */
char *rs_confirm_recipe(double *error_norm, rs_tableau *table, const rs_recipe *recipe);

/* Races the recipe's rival, if it has one. Threads may share the scorer. */
rs_status rs_scorer_new(rs_scorer **scorer, const rs_recipe *recipe, rs_error *error);
void rs_scorer_free(rs_scorer *scorer);

/* Confirms the start's table, gives it its provenance, sets the outcome and the score, and says
 * why in `remark`. */
void rs_score_start(const rs_scorer *scorer, rs_start *start, rs_text *remark, const rs_plan *plan);

#endif
