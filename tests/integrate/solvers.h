/* What the integrator's tests share. */
#ifndef RS_TESTS_SOLVERS_H
#define RS_TESTS_SOLVERS_H

#include "tests/support/methods.h"

#define FUNCTION(name)                                                                             \
    static int name(double t __attribute__((unused)), const double *y __attribute__((unused)),     \
                    double *out, void *data __attribute__((unused)))

static inline rs_method *method_from_text(const char *text) {
    return load_method("%s", scratch_file("method.json", text));
}

/* At t = 0. */
static inline rs_solver *new_solver(const rs_method *method, const rs_problem *problem,
                                    rs_solver_options options, const double *y) {
    rs_solver *solver;
    require(rs_solver_new(&solver, method, problem, &options, 0, y, NULL) == RS_OK);
    return solver;
}

/* Integrates from t = 0, replaces y by the result and returns the work. */
static inline rs_counters integrate(double *y, const rs_method *method, const rs_problem *problem,
                                    rs_solver_options options, double t_end) {
    rs_solver *solver = new_solver(method, problem, options, y);
    rs_error error;
    if (rs_solver_advance(solver, t_end, &error) != RS_OK)
        fail_at(__FILE__, __LINE__, "the run failed", error.message);
    memcpy(y, rs_solver_state(solver), (size_t)problem->size * sizeof(double));
    const rs_counters counters = *rs_solver_counters(solver);
    rs_solver_free(solver);
    return counters;
}

#endif
