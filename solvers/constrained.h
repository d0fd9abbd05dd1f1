/* A local minimum of a sum of squares under equations and bounds, for any residual callback. */
#ifndef RS_SOLVERS_CONSTRAINED_H
#define RS_SOLVERS_CONSTRAINED_H

#include "solvers/least_squares.h"

/* How far a row may lie outside its bound at a minimum. */
#define RS_BOUND_TOLERANCE 1e-9

typedef enum { RS_ROW_OBJECTIVE, RS_ROW_EQUATION, RS_ROW_BOUND } rs_row_kind;

/* An equation asks for 0, and a bound for a value from `least` to `most`, which may be infinite. */
typedef struct {
    rs_row_kind kind;
    double least, most;
} rs_row_role;

/* The equations may depend on each other. A change of about 1 in a bound's row should be large. */
typedef struct {
    rs_least_squares rows;
    const rs_row_role *roles;
    const rs_least_squares *equations; /* those rows once more, on their own */
} rs_constrained;

typedef struct {
    bool converged; /* the bounds hold, and no feasible direction lowers the objective */
    bool stalled;   /* no step does what its model promises, as where the Jacobian loses rank */
    double objective;
    int iterations;
} rs_minimum_result;

/* Minimises the 2-norm of the objective's rows. x solves the equations on entry and at every step,
 * but need not keep the bounds on entry. An unknown whose column of the Jacobian is zero stays as
 * it is. After `enough` iterations it stops as soon as the bounds hold. Of the options, this reads
 * `max_iterations`, `cancelled`, and the `tolerance` of the equations. */
rs_minimum_result rs_minimise_constrained(double *x, const rs_constrained *problem, int enough,
                                          const rs_solve_options *options);

#endif
