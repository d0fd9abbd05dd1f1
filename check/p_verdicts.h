/* Which of the conditions P1 to P9 the main weights, or the dense output, meet. */
#ifndef RS_CHECK_P_VERDICTS_H
#define RS_CHECK_P_VERDICTS_H

#include "check/rational.h"
#include "conditions/p_conditions.h"

enum { RS_ALL_P = (1 << RS_P_COUNT) - 1 };

/* Pk is at k - 1. Nothing applies unless the scheme is row and B is regular. */
typedef struct {
    rs_answer met[RS_P_COUNT];
    arb_struct residual[RS_P_COUNT]; /* for P7 to P9, sup |C_q(iy)| */
    double tau[RS_P_COUNT];          /* for dense output, where that residual is */
} rs_p_verdicts;

/* Judges the conditions whose rs_p_bit is in `wanted`, for RS_WEIGHT_MAIN or RS_WEIGHT_DENSE. The
 * latter is judged at tau = 1 and at enough other points to determine a polynomial in tau. */
void rs_p_verdicts_init(rs_p_verdicts *p, rs_checked_table *checked, int weight, unsigned wanted);
void rs_p_verdicts_clear(rs_p_verdicts *p);

/* The set of those that are met. */
unsigned rs_p_met(const rs_p_verdicts *p);

#endif
