/* A table's orders and row sums at one accuracy. Diagnosis compares them across a repair. */
#ifndef RS_CHECK_ASSESSMENT_H
#define RS_CHECK_ASSESSMENT_H

#include "check/orders.h"
#include "check/row_sums.h"

typedef struct {
    rs_tableau *table; /* owned */
    rs_checked_table checked;
    rs_orders orders;
    rs_row_sum sums[RS_MOST_ROW_SUMS];
    rs_verdicts sum_verdicts; /* one for each of `sums` */
} rs_assessment;

/* Takes the table over. */
rs_assessment *rs_assessment_new(rs_tableau *table, rs_accuracy accuracy);
void rs_assessment_free(rs_assessment *assessment);

static inline int rs_assessment_order(const rs_assessment *assessment, rs_order_id id) {
    return assessment->orders.of[id].order;
}

/* The order that the table claims, or 0. */
int rs_assessment_claim(const rs_assessment *assessment, rs_order_id id);

/* The order is below its claim, or below order 1, which every set of weights must have. */
bool rs_assessment_fails(const rs_assessment *assessment, rs_order_id id);
int rs_assessment_failures(const rs_assessment *assessment);

/* The conditions within the orders reached. A dense condition counts twice: it is a polynomial. */
int rs_assessment_conditions_met(const rs_assessment *assessment);

/* The conditions gained and the row sums put right; -1 if any order is lower than before. */
int rs_assessment_gain(const rs_assessment *after, const rs_assessment *before);

/* Such as "order 1 instead of 4, embedded order 1 instead of 3". The caller frees it. */
char *rs_assessment_loss(const rs_assessment *given, const rs_assessment *repaired);

#endif
