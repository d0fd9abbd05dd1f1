/* Every built-in problem, by the set that it belongs to. */
#ifndef RS_INTEGRATE_PROBLEMS_CATALOGUE_H
#define RS_INTEGRATE_PROBLEMS_CATALOGUE_H

#include "integrate/problems/problem.h"

/* Those with neither an exact solution nor a stored reference get one from rs_open_problems. */
typedef struct {
    const char *name;
    const rs_test_problem *problems;
    int count;
} rs_problem_set;

/* Ends with a set whose name is NULL. */
extern const rs_problem_set rs_problem_sets[];

#endif
