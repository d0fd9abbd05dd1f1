/* Computing a reference solution, and establishing its accuracy. */
#ifndef RS_INTEGRATE_PROBLEMS_REFERENCE_H
#define RS_INTEGRATE_PROBLEMS_REFERENCE_H

#include "integrate/problems/options.h"
#include "integrate/problems/problem.h"

/* Integrates one case from checkpoint to checkpoint, and writes the states there. Returns how many
 * it reached; if not all, `error` says why. */
int rs_solve_to_checkpoints(double *states, rs_solver *solver, const rs_test_problem *test,
                            int case_index, rs_error *error);

/* The same at a loose tolerance, into an array that the caller frees. It trusts only f. */
int rs_rough_solution(double **states, const rs_test_problem *test, int case_index);

/* The root mean square over the checkpoints of the problem's error measure, for one case. */
double rs_solution_distance(const rs_test_problem *test, const double *states, const double *truth);

/* Solves every case with two different methods, at tolerances that fall until the two agree to a
 * hundredth of the problem's tightest tolerance, or round-off stops them. Sets the problem's
 * reference, reference_error and stage_limit. A grid cell without a solution is left out with a
 * remark. The caller frees `*states`, also after a failure. */
rs_status rs_compute_reference(double **states, rs_test_problem *test,
                               const rs_problem_options *options, rs_error *error);

#endif
