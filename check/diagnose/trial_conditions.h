/* The conditions against which changes to a table are tried. */
#ifndef RS_CHECK_DIAGNOSE_TRIAL_CONDITIONS_H
#define RS_CHECK_DIAGNOSE_TRIAL_CONDITIONS_H

#include "check/assessment.h"
#include "check/diagnose/candidates.h"

/* A failing condition that a repair must put right: the worst of an order, or
 * else a row sum. */
typedef struct {
    rs_order_id id; /* RS_ORDER_IDS for a row sum */
    int sum;        /* its index in the assessment */
} rs_failed_condition;

void rs_require_failed(rs_program *program, const rs_assessment *assessment,
                       rs_failed_condition failed);
arb_srcptr rs_failed_residual(const rs_assessment *assessment, rs_failed_condition failed);

/* Higher orders tell nothing more about one entry, and there are many of their conditions. */
enum { RS_HIGHEST_TRIAL_ORDER = 8 };

static inline int rs_trial_order_limit(const rs_tableau *table, rs_order_id id) {
    return rs_order_is_dae(id) || rs_tableau_is_pair(table) ? 6 : RS_HIGHEST_TRIAL_ORDER;
}

/* What one order adds, for every weight vector of the table; order 0 is the stored row sums. */
typedef struct {
    rs_program program;
    rs_order_id *ids;     /* of each condition; an ODE condition counts for the ODE order only */
    rs_verdicts verdicts; /* on the table as it stands; made by rs_trial_verdicts */
} rs_trial_conditions;

void rs_trial_conditions_init(rs_trial_conditions *conditions, const rs_assessment *assessment,
                              int order);
void rs_trial_conditions_clear(rs_trial_conditions *conditions);
const rs_verdicts *rs_trial_verdicts(rs_trial_conditions *conditions, rs_assessment *assessment);

/* Whether a change of the entry also changes this stored row sum. */
bool rs_candidate_entry_fills(const rs_candidate_entry *candidate, rs_row_sum sum);

#endif
