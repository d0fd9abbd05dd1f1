/* Where a table stands against one standard: what diagnosis compares before and after a repair. */
#ifndef RS_CHECK_STANDING_H
#define RS_CHECK_STANDING_H

#include "check/orders.h"
#include "check/row_sums.h"

typedef struct {
    rs_tableau *table; /* owned */
    rs_subject subject;
    rs_orders orders;
    rs_row_sum sums[RS_MOST_ROW_SUMS];
    rs_verdicts sum_verdicts; /* one for each of `sums` */
} rs_standing;

/* Takes the table over. */
rs_standing *rs_standing_new(rs_tableau *table, rs_standard standard);
void rs_standing_free(rs_standing *standing);

static inline int rs_standing_order(const rs_standing *standing, rs_series_id id) {
    return standing->orders.series[id].order;
}

/* The order that the table claims for the series, or 0. */
int rs_standing_claim(const rs_standing *standing, rs_series_id id);

/* The series falls short of its claim, or of order 1, which every set of weights must have. */
bool rs_standing_fails(const rs_standing *standing, rs_series_id id);
int rs_standing_failures(const rs_standing *standing);

/* The conditions within the orders reached. A dense condition counts twice: it is a polynomial. */
int rs_standing_merit(const rs_standing *standing);

/* The merit gained and the row sums put right; -1 if any order is lower than before. */
int rs_standing_gain(const rs_standing *after, const rs_standing *before);

/* Such as "order 1 instead of 4, embedded order 1 instead of 3". The caller frees it. */
char *rs_standing_loss(const rs_standing *given, const rs_standing *repaired);

#endif
