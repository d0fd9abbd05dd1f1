/* Solvers set up for a problem. */
#ifndef RS_INTEGRATE_PROBLEMS_SOLVE_H
#define RS_INTEGRATE_PROBLEMS_SOLVE_H

#include "integrate/problems/problem.h"

/* Whether the method solves the problem's `ode` in place of its DAE. */
static inline bool rs_solves_ode_form(const rs_method *method, const rs_test_problem *test) {
    return test->ode && !rs_descriptor(method->table)->coupled &&
           (method->kind == RS_STEP_EXPLICIT || rs_method_is_pair(method));
}

static inline bool rs_runs_unsplit(const rs_method *method, const rs_test_problem *test) {
    return rs_method_is_pair(method) && !test->split.stiff;
}

/* A solver at the start of the first case, with the problem's controller: in double if `digits` is
 * 0, else in MPFR. A `tolerance` of 0 suits fixed steps. A pair gets the two terms of a split
 * problem, and takes any other as stiff throughout. */
rs_status rs_test_solver(rs_solver **solver, const rs_method *method, const rs_test_problem *test,
                         double tolerance, int digits, rs_error *error);

/* Puts the solver at the start of an interval: at the case's initial values if it is the first,
 * and otherwise with the state that the solver has reached. A plug-in's algebraic variables are
 * then solved for. */
rs_status rs_enter_interval(rs_solver *solver, const rs_test_problem *test, int case_index,
                            int interval, rs_error *error);

/* Sets the largest error of a component against the exact solution, at the solver's time or at an
 * earlier `t` through dense output, in the solver's arithmetic. */
rs_status rs_exact_error(double *largest, rs_solver *solver, const rs_test_problem *test, double t,
                         int digits, rs_error *error);

#endif
