/* Why a search found no table, and when more starts are unlikely to change that. */
#ifndef RS_DERIVE_FAILURE_H
#define RS_DERIVE_FAILURE_H

#include "base/text.h"
#include "derive/search_log.h"

/* Zero it to start. */
typedef struct {
    int total, counts[RS_START_OUTCOMES];
    rs_start closest; /* of the starts that got furthest, the one that missed by least; borrowed */
    int repeats;      /* how many missed by as much as it */
} rs_tally;

void rs_tally_add(rs_tally *tally, const rs_start *start);

/* Whether so many starts have failed in one way that the recipe is probably to blame. */
bool rs_tally_is_conclusive(const rs_tally *tally);

/* Appends a line that counts the outcomes, then lines on where the starts were lost and on what to
 * try. It runs the closest start again if that left conditions unmet. */
void rs_explain_failure(rs_text *text, const rs_recipe *recipe, const rs_plan *plan,
                        const rs_start *starts, int count);

#endif
