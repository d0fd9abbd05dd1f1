/* The terms of tuning that are not conditions: bounds, stability and the Prothero-Robinson error.
 *
 * Each is a function of a few probes, which are conditions appended to the program only so that
 * the tape supplies their values and gradients.
 *
 * Rational functions of z are polynomials in u = gamma z / (1 - gamma z). The negative real axis
 * is -1 < u < 0, and the imaginary axis is the circle through 0 and -1. */
#ifndef RS_DERIVE_BOUNDS_H
#define RS_DERIVE_BOUNDS_H

#include <complex.h>

#include "derive/design.h"

typedef enum {
    RS_BETWEEN,          /* one probe stays in an interval */
    RS_DAMPED,           /* one probe, R(infinity), stays within a bound */
    RS_NORM_BETWEEN,     /* the norm of the probes stays in an interval */
    RS_STABLE,           /* |R| <= 1 at u; the probes are b . N^k v */
    RS_EXPLICIT_STABLE,  /* the explicit part's |R| <= 1 at z; the probes are b . A^k 1 */
    RS_PROTHERO_ROBINSON /* the real part of factor * C_q at u is small */
} rs_bound_kind;

typedef struct {
    rs_bound_kind kind;
    const char *key;  /* the recipe's, for a bound */
    int first, count; /* probes */
    int order;        /* of the method whose R it bounds */
    rs_interval
        interval; /* the limits, or for stability a piece of the axis, which runs from 0 to 1 */
    double complex at;     /* a sample point */
    double complex end;    /* of an explicit part's stability interval */
    double complex factor; /* of C_q, or of R on the real axis */
} rs_bound;

typedef struct {
    rs_bound *items; /* the caller frees them */
    int count, gamma_probe, unknown_count;
} rs_bounds;

typedef enum {
    RS_ONLY_ABSCISSAE,
    RS_AT_SAMPLES,   /* stability is held at a few points */
    RS_ON_WHOLE_AXIS /* it is held on pieces that cover the axis */
} rs_bounds_extent;

/* Appends the probes to `equations`. */
rs_bounds rs_bounds_of(const rs_design *design, rs_equations *equations, rs_bounds_extent extent);

/* The value of a term of the kind RS_PROTHERO_ROBINSON, and its derivative by each probe unless
 * `slopes` is NULL. */
double rs_bound_polynomial(double *slopes, const rs_bound *bound, const double *probes,
                           double gamma);

/* A function of one bound's probes. `slopes` is NULL, or zero on entry. */
typedef double rs_bound_function(const rs_bound *bound, const double *probes, double gamma,
                                 double *slopes);

/* `probes` and `probe_rows` are the residuals and the Jacobian of all of `equations`. The row of a
 * function whose value is 0 is left zero. */
void rs_bounds_values(double *values, const rs_bounds *bounds, rs_bound_function *function,
                      const double *probes, double weight);
void rs_bounds_rows(double *rows, const rs_bounds *bounds, rs_bound_function *function,
                    const double *probes, const double *probe_rows, int stride, double weight);

typedef struct {
    const char *key; /* the recipe's, or NULL if no bound is broken */
    double excess;   /* of |R| over its bound, of an entry or abscissa, or relative of a norm */
} rs_broken_bound;

#endif
