/* Levenberg-Marquardt for a root in MPFR, from a point that is already close.
 *
 * Unknowns and residuals are multiprecision. The steps come from the singular values of a double
 * Jacobian, which is kept for as long as it gains digits quickly: about ten a step at a regular
 * point of a manifold of roots. At a singular point, or where there is no root, it gives up. */
#ifndef RS_SOLVERS_MULTIPRECISION_H
#define RS_SOLVERS_MULTIPRECISION_H

#include <stdbool.h>

#include "base/flint.h"

typedef struct {
    int rows, unknowns, stride;
    void *context;
    /* Works with `precision` bits. False if the residuals are undefined there. */
    bool (*residuals)(void *context, mpfr_ptr residuals, mpfr_srcptr x, slong precision);
    const double *(*jacobian)(void *context, mpfr_srcptr x);
} rs_root_problem;

mpfr_ptr rs_mpfr_vector_new(int length, slong precision);
void rs_mpfr_vector_free(mpfr_ptr vector, int length);

/* Bits that x needs for residuals of 10^-digits. */
slong rs_root_precision(int digits);

/* Moves x until the 2-norm of the residuals is below 10^-digits, or until it has made
 * `slow_steps` steps that gain little. Returns log10 of the norm reached. */
double rs_solve_root(mpfr_ptr x, const rs_root_problem *problem, int digits, int slow_steps);

#endif
