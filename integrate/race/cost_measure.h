/* Measuring a cost model on this machine, with our integrator's linear algebra. */
#ifndef RS_INTEGRATE_RACE_COST_MEASURE_H
#define RS_INTEGRATE_RACE_COST_MEASURE_H

#include "integrate/problems/problem.h"
#include "integrate/race/cost.h"

/* The costs in microseconds, at the start of the problem's first case. A solve includes the sums
 * over stages that go with it, and a factorisation whatever else is done once in a step. */
rs_status rs_cost_measure(rs_cost_model *model, const rs_test_problem *test, rs_error *error);

#endif
