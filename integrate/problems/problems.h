/* The ranking set: the twelve problems that a race runs by default and that recipes may rank by.
 * Old recipes depend on it, so it never changes. */
#ifndef RS_INTEGRATE_PROBLEMS_PROBLEMS_H
#define RS_INTEGRATE_PROBLEMS_PROBLEMS_H

#include "integrate/problems/solve.h"

typedef enum {
    RS_PROBLEM_INDEX1, /* the paper's two order tests come first */
    RS_PROBLEM_PROTHERO,
    RS_PROBLEM_PARABOLIC,
    RS_PROBLEM_HYPERBOLIC,
    RS_PROBLEM_PENDULUM5,
    RS_PROBLEM_PENDULUM,
    RS_PROBLEM_HIRES,
    RS_PROBLEM_ROBERTSON,
    RS_PROBLEM_VANDERPOL,
    RS_PROBLEM_OREGONATOR,
    RS_PROBLEM_STIFF_PROTHERO,
    RS_PROBLEM_INDEX2,
    RS_PROBLEM_COUNT
} rs_problem_id;

enum { RS_ORDER_PROBLEMS = 2 };

extern const rs_test_problem rs_test_problems[RS_PROBLEM_COUNT];

/* Looks among the first `count` problems. */
rs_status rs_find_problem(rs_problem_id *id, const char *name, int count, rs_error *error);

#endif
