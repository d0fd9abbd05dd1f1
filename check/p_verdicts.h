/* Which of the conditions P1 to P9 the main weights meet. */
#ifndef RS_CHECK_P_VERDICTS_H
#define RS_CHECK_P_VERDICTS_H

#include "check/rational.h"
#include "conditions/p_conditions.h"

/* Pk is at k - 1. Nothing applies unless the scheme is row and B is regular. */
typedef struct {
    rs_answer met[RS_P_COUNT];
    arb_struct residual[RS_P_COUNT];                      /* for P7 to P9, sup |C_q(iy)| */
    rs_rational scholz[RS_P_COUNT - RS_FIRST_SCHOLZ + 1]; /* C_2, C_3, C_4 */
} rs_p_verdicts;

void rs_p_verdicts_init(rs_p_verdicts *p, rs_checked_table *checked);
void rs_p_verdicts_clear(rs_p_verdicts *p);

#endif
