/* The stability function R and the Prothero-Robinson functions C_q, as ratios of polynomials.
 *
 * Both have the denominator det(I - zB) and a numerator of no higher degree than the number of
 * stages, so the first terms of their Taylor series, which are conditions, determine them. Every
 * coefficient is an enclosure and none is dropped, so a leading one may contain zero. */
#ifndef RS_CHECK_RATIONAL_H
#define RS_CHECK_RATIONAL_H

#include "check/checked_table.h"

typedef struct {
    arb_poly_t numerator, denominator; /* in z */
    slong precision;                   /* to compute with */
} rs_rational;

void rs_rational_init(rs_rational *function);
void rs_rational_clear(rs_rational *function);

/* det(I - z square). Rows and columns of exact zeros lower its degree exactly. */
void rs_set_determinant(arb_poly_t result, const arb_mat_t square, slong precision);

/* R(z) = 1 + z weight . (I - zM)^-1 1, where M is B, or A for the explicit part of a DA method.
 * Dense weights are taken at the rs_dense_samples of order 1. */
void rs_stability_function(rs_rational *function, rs_checked_table *checked, int variant,
                           int weight, rs_matrix which);

/* The same with whole coefficients and a precision at which sums of their products stay exact.
 * False, with nothing set, unless the table is rational and of moderate size. */
bool rs_exact_stability_function(rs_rational *function, rs_checked_table *checked, int weight,
                                 rs_matrix which);

/* A C_q of conditions/p_conditions.h. `weight` and `dense_samples` are as in an rs_program. */
typedef struct {
    int q, weight, dense_samples;
} rs_scholz;

/* Starts a program whose residuals are the Taylor coefficients that determine C_q. */
void rs_compile_scholz(rs_program *program, rs_scholz which, int stages);
void rs_scholz_function(rs_rational *function, rs_checked_table *checked, int variant,
                        rs_scholz which);

/* Appends left . M^k right = 0 for k below `terms`. */
void rs_require_powers(rs_program *program, int left, rs_matrix which, int right, int terms);

/* Sets the values of z at which I - zB is singular, at most one for each stage, and returns how
 * many there are: -1 if they cannot be told apart. */
slong rs_find_poles(acb_ptr poles, rs_checked_table *checked, const rs_rational *function);

#endif
