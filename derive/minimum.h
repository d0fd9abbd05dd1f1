/* A recipe's tuning as a constrained problem: the least weighted error among the solutions of its
 * conditions that keep its bounds. It holds workspace, so each thread needs its own. */
#ifndef RS_DERIVE_MINIMUM_H
#define RS_DERIVE_MINIMUM_H

#include "derive/objective.h"
#include "solvers/constrained.h"

typedef struct rs_minimum rs_minimum;

/* The design must outlive it. */
rs_minimum *rs_minimum_new(const rs_design *design);
void rs_minimum_free(rs_minimum *minimum);

/* While `hold_zeros` is on, an unknown that is exactly 0 stays 0. */
const rs_constrained *rs_minimum_problem(rs_minimum *minimum, bool hold_zeros);

/* The first bound that x breaks by more than rounding error. */
rs_broken_bound rs_minimum_broken_bound(rs_minimum *minimum, const double *x);

#endif
