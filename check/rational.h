/* The stability function R and the Prothero-Robinson functions C_q, as ratios of polynomials.
 *
 * Both have the denominator det(I - zB) and a numerator of no higher degree than the number of
 * stages, so the first terms of their Taylor series, which are conditions, determine them. */
#ifndef RS_CHECK_RATIONAL_H
#define RS_CHECK_RATIONAL_H

#include "check/checked_table.h"

typedef struct {
    arb_poly_t numerator, denominator; /* in z */
    slong precision;                   /* to compute with */
} rs_rational;

void rs_rational_init(rs_rational *function);
void rs_rational_clear(rs_rational *function);

/* R(z) = 1 + z weight . (I - zM)^-1 1, where M is B, or A for the explicit part of a DA method. */
void rs_stability_function(rs_rational *function, rs_checked_table *checked, int variant,
                           int weight, rs_matrix which);

/* The same with whole coefficients and a precision at which sums of their products stay exact.
 * False, with nothing set, unless the table is judged exactly and of moderate size. */
bool rs_exact_stability_function(rs_rational *function, rs_checked_table *checked, int weight);

/* C_q(z) of the main weights, as in conditions/p_conditions.h. */
void rs_scholz_function(rs_rational *function, rs_checked_table *checked, int variant, int q);

/* Appends left . M^k right = 0 for k below `terms`. */
void rs_require_powers(rs_program *program, int left, rs_matrix which, int right, int terms);

/* Sets the values of z at which I - zB is singular, at most one for each stage, and returns how
 * many there are: -1 if they cannot be told apart. */
slong rs_find_poles(acb_ptr poles, rs_checked_table *checked, const rs_rational *function);

#endif
