/* Opening problems as the user names them, with verified reference solutions. */
#ifndef RS_INTEGRATE_PROBLEMS_OPEN_H
#define RS_INTEGRATE_PROBLEMS_OPEN_H

#include <stdint.h>

#include "integrate/problems/problem.h"

/* Zero it, or pass NULL, for the problems as they are written. */
typedef struct {
    /* Gives each mechanism at least this many cases. The cases that its file lists come first (or
     * the one case that it describes), and the rest are drawn at random around the first: other
     * starts, rate constants, times of day and sunshine. Case k depends only on k and the seed.
     * Built-in problems and plug-ins have the cases that they have. */
    int cases;
    uint64_t seed;
    /* Replace those of each problem. References are accurate enough for the tightest. */
    double loosest, tightest;
} rs_problem_options;

enum { RS_MOST_PROBLEMS = 32 };

/* Zero it to start. */
typedef struct {
    int count;
    const rs_test_problem *items[RS_MOST_PROBLEMS];
    struct rs_open_problem *owned[RS_MOST_PROBLEMS];
} rs_problem_list;

/* Appends the problems in `names`, which are separated by commas. Each is a built-in problem, a
 * set of them ("ranking", "validation", "circuits"), a plug-in or a mechanism. One that is in the
 * list already is not added again. Call rs_problem_list_clear whether or not it succeeds. */
rs_status rs_open_problems(rs_problem_list *list, const char *names,
                           const rs_problem_options *options, rs_error *error);
void rs_problem_list_clear(rs_problem_list *list);

/* File 0, 1, ... of those that the problems were read from; NULL past the last. */
const char *rs_problem_file(const rs_problem_list *list, int index);

#endif
