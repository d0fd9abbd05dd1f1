/* The verdict on a refined table: the check must confirm the recipe, and then it gets a score. */
#ifndef RS_DERIVE_JUDGE_H
#define RS_DERIVE_JUDGE_H

#include "base/text.h"
#include "derive/ledger.h"

typedef struct rs_judge rs_judge;

/* Races the recipe's rival, if it has one. Threads may share the judge. */
rs_status rs_judge_new(rs_judge **judge, const rs_recipe *recipe, rs_error *error);
void rs_judge_free(rs_judge *judge);

/* Gives the start's table its name, claims and provenance, sets the outcome and the score, and
 * says why in `remark`. */
void rs_judge_start(const rs_judge *judge, rs_start *start, rs_text *remark, const rs_plan *plan);

#endif
