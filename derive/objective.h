/* A system as a least-squares problem in double: its conditions alone, or with the recipe's
 * tuning terms beside them. An objective holds workspace, so each thread needs its own. */
#ifndef RS_DERIVE_OBJECTIVE_H
#define RS_DERIVE_OBJECTIVE_H

#include "derive/design.h"
#include "solvers/least_squares.h"

typedef struct rs_objective rs_objective;

rs_objective *rs_objective_new(const rs_design *design, bool tuned);
void rs_objective_free(rs_objective *objective);

/* The problem with the tuning terms, if it has any, at `weight` beside the conditions. */
const rs_least_squares *rs_objective_problem(rs_objective *objective, double weight);

/* Whether x keeps the recipe's bounds. The objective is a tuned one. */
bool rs_objective_within_bounds(rs_objective *objective, const double *x);

#endif
