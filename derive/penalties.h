/* The terms of tuning that are not conditions: bounds and stability.
 *
 * Each is a function of a few probes, which are conditions appended to the program only so that
 * the tape supplies their values and gradients. */
#ifndef RS_DERIVE_PENALTIES_H
#define RS_DERIVE_PENALTIES_H

#include "derive/design.h"

/* How far an abscissa or an entry may end up beyond its bound. */
#define RS_BOUND_SLACK 0.02

typedef struct {
    const char *key; /* the recipe's, or NULL if no bound is broken */
    double excess;   /* of |R| over its bound, of an entry or abscissa, or relative of a norm */
} rs_broken_bound;

typedef struct rs_penalties rs_penalties;

/* Appends the probes to `equations`. */
rs_penalties *rs_penalties_new(const rs_design *design, rs_equations *equations,
                               bool only_abscissae);
void rs_penalties_free(rs_penalties *penalties);

int rs_penalties_count(const rs_penalties *penalties);

/* `probes` and `probe_rows` are the residuals and the Jacobian of all of `equations`. */
void rs_penalties_values(const rs_penalties *penalties, double *values, const double *probes,
                         double weight);
void rs_penalties_rows(const rs_penalties *penalties, double *rows, const double *probes,
                       const double *probe_rows, int stride, double weight);

/* The first bound that fails by more than the slack that a penalty leaves. Stability on
 * the whole axis is left for the check to prove. */
rs_broken_bound rs_penalties_broken(const rs_penalties *penalties, const double *probes);

#endif
