/* Opening problems as the user names them, with verified reference solutions. */
#ifndef RS_INTEGRATE_PROBLEMS_OPEN_H
#define RS_INTEGRATE_PROBLEMS_OPEN_H

#include "integrate/problems/options.h"
#include "integrate/problems/problem.h"

enum { RS_MOST_PROBLEMS = 32 };

/* Zero it to start. */
typedef struct {
    int count;
    const rs_test_problem *items[RS_MOST_PROBLEMS];
    struct rs_open_problem *owned[RS_MOST_PROBLEMS];
} rs_problem_list;

/* Appends the problems in `names`, which are separated by commas. Each is a built-in problem, a
 * set of them ("ranking", "validation", "circuits"), a plug-in, a mechanism or a KPP model. One
 * that is in the list already is not added again. `options` may be NULL. Call rs_problem_list_clear
 * whether or not it succeeds. */
rs_status rs_open_problems(rs_problem_list *list, const char *names,
                           const rs_problem_options *options, rs_error *error);
void rs_problem_list_clear(rs_problem_list *list);

/* Its two parts. The second fails if an option for grid cells applied to none of the problems. */
rs_status rs_add_problems(rs_problem_list *list, const char *names,
                          const rs_problem_options *options, rs_error *error);
rs_status rs_check_cell_options(const rs_problem_list *list, const rs_problem_options *options,
                                rs_error *error);

/* File 0, 1, ... of those that the problems were read from; NULL past the last. */
const char *rs_problem_file(const rs_problem_list *list, int index);

/* Passes each of those files to `approve`, unless that is NULL, until one is refused. */
rs_status rs_approve_problem_files(const rs_problem_list *list,
                                   rs_status (*approve)(const char *, void *, rs_error *),
                                   void *data, rs_error *error);

#endif
