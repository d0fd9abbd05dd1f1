/* Linear stability of one weight vector, with proved bounds. */
#ifndef RS_CHECK_STABILITY_H
#define RS_CHECK_STABILITY_H

#include "check/rational.h"

typedef struct {
    bool present;     /* the table has these weights */
    rs_rational r;    /* R(z), from B */
    arb_t r_infinity; /* +infinity if R is unbounded; 0 if it is within the tolerance */
    arb_t excess;     /* sup |R(iy)| - 1 */
    /* Not applicable to explicit methods, nor to DA methods, whose y is advanced explicitly. */
    rs_answer a_stable, l_stable;
    double angle; /* A(angle)-stability is proved, in degrees; NAN if for no angle */

    bool is_explicit;       /* the scheme is da, or rk with a strictly triangular A */
    rs_rational explicit_r; /* the stability polynomial, from A */
    double real_interval, imaginary_interval; /* |R| <= 1 from 0 to -x, and from 0 to iy */
} rs_stability;

void rs_stability_init(rs_stability *stability, rs_checked_table *checked, int weight);
void rs_stability_clear(rs_stability *stability);

#endif
