/* Problems whose right-hand side has a stiff term and a term that an IMEX pair takes explicitly.
 * Any other table gets their sum. */
#ifndef RS_INTEGRATE_PROBLEMS_SPLIT_H
#define RS_INTEGRATE_PROBLEMS_SPLIT_H

#include "integrate/problems/problem.h"

enum { RS_SPLIT_PROBLEMS = 6 };
extern const rs_test_problem rs_split_problems[RS_SPLIT_PROBLEMS];

/* A smooth ODE in which both terms are nonlinear, so that every tree and every coupling condition
 * of a pair enters the error. It is for order tests. */
extern const rs_test_problem rs_nonlinear_problem;

#endif
