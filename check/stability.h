/* Linear stability of one weight vector, with proved bounds. */
#ifndef RS_CHECK_STABILITY_H
#define RS_CHECK_STABILITY_H

#include "check/rational.h"

typedef struct {
    bool present;  /* the table has these weights */
    rs_rational r; /* R(z), from B */
    /* With a singular B, as in ESDIRK methods, rounding alone makes R unbounded. Leading
     * coefficients no larger than a double's rounding errors are therefore left out of `r`, and all
     * that follows is about the rest. This bounds them, relative to the denominator's leading
     * coefficient. It is -INFINITY if nothing was left out. */
    double log10_dropped;
    arb_t r_infinity;        /* +infinity if R is unbounded; 0 if it is within the tolerance */
    double log10_r_infinity; /* a bound on |R(infinity)| */
    arb_t excess;            /* sup |R(iy)| - 1 */
    /* Not applicable to explicit methods, nor to DA methods, whose y is advanced explicitly. */
    rs_answer a_stable, l_stable;
    double angle; /* A(angle)-stability is proved, in degrees; NAN if for no angle */

    bool is_polynomial;     /* an rk table with a polynomial R, so that R(infinity) says nothing */
    bool is_explicit;       /* the scheme is da, or rk with a polynomial R */
    rs_rational explicit_r; /* the stability polynomial, from A */
    double real_interval, imaginary_interval; /* from 0 to -x, and from 0 to iy */
    double log10_margin; /* |R| <= 1 + margin on those intervals, or in the sector of `angle` */
} rs_stability;

void rs_stability_init(rs_stability *stability, rs_checked_table *checked, int weight);
void rs_stability_clear(rs_stability *stability);

/* Positive if the dense output of an implicit method is proved to be unbounded on stiff problems,
 * beyond the tolerance: it is then the largest coefficient by which R(z, tau) outgrows its
 * denominator, over the sample points. Otherwise 0. */
double rs_dense_growth(rs_checked_table *checked, const rs_stability *main);

#endif
