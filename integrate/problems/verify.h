/* Testing a problem's functions against each other, before anything is measured with them. */
#ifndef RS_INTEGRATE_PROBLEMS_VERIFY_H
#define RS_INTEGRATE_PROBLEMS_VERIFY_H

#include "integrate/problems/problem.h"

/* At one point of one interval: each function returns 0 and writes finite values, all of them and
 * no more; f repeats itself; and the derivatives agree with differences of f. */
rs_status rs_verify_point(const rs_test_problem *test, int case_index, int interval, double t,
                          const double *y, rs_error *error);

/* The same at the start of every case, or of a hundred that are spread among more. A start must
 * also satisfy the algebraic equations. */
rs_status rs_verify_starts(const rs_test_problem *test, rs_error *error);

/* The same at some of the checkpoints of a solution of one case. */
rs_status rs_verify_solution(const rs_test_problem *test, int case_index, const double *states,
                             int checkpoints, rs_error *error);

#endif
