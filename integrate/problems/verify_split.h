/* Testing the two terms of a split problem against its f. */
#ifndef RS_INTEGRATE_PROBLEMS_VERIFY_SPLIT_H
#define RS_INTEGRATE_PROBLEMS_VERIFY_SPLIT_H

#include "integrate/problems/problem.h"

/* At the start and along a rough solution of the first case, each term passes the tests of
 * verify.h, and the two add up to f. RS_OK for a problem that is not split. */
rs_status rs_verify_split(const rs_test_problem *test, rs_error *error);

#endif
