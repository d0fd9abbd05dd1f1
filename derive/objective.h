/* A system as a least-squares problem in double: its conditions alone, or with the recipe's
 * tuning terms beside them. An objective holds workspace, so each thread needs its own. */
#ifndef RS_DERIVE_OBJECTIVE_H
#define RS_DERIVE_OBJECTIVE_H

#include "derive/penalties.h"
#include "solvers/least_squares.h"

typedef struct rs_objective rs_objective;

typedef enum {
    RS_OBJECTIVE_CONDITIONS, /* a row for each of the design's equations, and no other */
    RS_OBJECTIVE_SOLUTION,   /* also keep a free gamma in its range */
    RS_OBJECTIVE_ABSCISSAE,  /* and the abscissae within their bounds */
    RS_OBJECTIVE_TUNING
} rs_objective_kind;

/* Appends the errors and goals that the recipe's tuning weighs, scaled by their weights. */
void rs_add_tuning_errors(rs_equations *equations, const rs_design *design);

rs_objective *rs_objective_new(const rs_design *design, rs_objective_kind kind);
void rs_objective_free(rs_objective *objective);

/* The problem with the tuning terms, if it has any, at `weight` beside the conditions. */
const rs_least_squares *rs_objective_problem(rs_objective *objective, double weight);

/* While this is on, an unknown that is exactly 0 has a zero column in the Jacobian, and so stays 0.
 */
void rs_objective_hold_zeros(rs_objective *objective, bool on);
bool rs_objective_holds_zeros(const rs_objective *objective);

/* The residuals of the design's equations at x, scaled. Good until the objective's next use. */
const double *rs_objective_conditions(rs_objective *objective, const double *x);

/* The first bound that x breaks. The objective is a tuned one. */
rs_broken_bound rs_objective_broken_bound(rs_objective *objective, const double *x);

#endif
