/* Finding the entries whose change alone might put a failing condition right.
 *
 * The failing condition is solved for each candidate entry. Every other condition, linearised at
 * that value, then allows an interval of values, and the candidate passes one order after another
 * while these overlap. A large error is solved for in double. An error too small for double acts
 * linearly, so exact residuals and slopes in double find it, in whichever digit it is. */
#ifndef RS_CHECK_DIAGNOSE_LOCATE_H
#define RS_CHECK_DIAGNOSE_LOCATE_H

#include "check/diagnose/doubles.h"
#include "check/diagnose/trial_conditions.h"

typedef struct {
    const rs_candidate_entry *candidate;
    bool fine;                       /* the error is small: start from the given value */
    double value;                    /* otherwise, from here */
    int orders[RS_CLAIMABLE_ORDERS]; /* that it seems to reach, up to rs_trial_order_limit */
    int conditions_met;              /* the conditions and row sums that it seems to meet */
    double misfit;                   /* their least sum of squares, in allowances */
} rs_candidate_repair;

typedef struct {
    rs_assessment *assessment; /* borrowed */
    rs_candidate_entries candidates;
    rs_doubles doubles;
    rs_trial_conditions compiled[RS_HIGHEST_TRIAL_ORDER + 1];
    int compiled_count;
    rs_answer *determined; /* for each candidate, once asked: the conditions met fix its value */
} rs_locator;

void rs_locator_init(rs_locator *locator, rs_assessment *assessment);
void rs_locator_clear(rs_locator *locator);

/* Sets an array that the caller frees, best first, and returns its length. */
int rs_locate(rs_candidate_repair **trials, rs_locator *locator, rs_failed_condition failed);

#endif
