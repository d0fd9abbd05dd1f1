/* f and the Jacobian are timed by themselves. The linear algebra is timed within whole steps, so
 * that it is whichever of dense, banded and sparse the integrator picks for the problem. */
#include "integrate/race/cost_measure.h"

#include <math.h>

#include "base/memory.h"
#include "integrate/problems/solve.h"
#include "integrate/race/timing.h"
#include "integrate/sparsity.h"

enum { MANY_STAGES = 5 };

typedef struct {
    const rs_test_problem *test;
    rs_function function;
    rs_solver *solver;
    double *y, *out;
    rs_status status;
    rs_error *error;
} timed_call;

static void call_function(void *context) {
    const timed_call *c = context;
    c->function(c->test->t_start, c->y, c->out, c->test->problem.data);
}

static void take_step(void *context) {
    timed_call *c = context;
    const double t = c->test->t_start, step = 1e-6 * (rs_interval_end(c->test, 0) - t);
    if (c->status == RS_OK)
        c->status = rs_solver_restart(c->solver, t, c->y, c->error);
    if (c->status == RS_OK)
        c->status = rs_solver_advance_fixed(c->solver, t + step, 1, c->error);
}

/* A step of the linearly implicit Euler method, spread over stages that share one f. */
static double time_step(timed_call *c, int stages) {
    double alpha[MANY_STAGES * MANY_STAGES] = {0}, gamma[MANY_STAGES * MANY_STAGES] = {0};
    double weights[MANY_STAGES] = {0};
    for (int i = 0; i < stages; i++) {
        gamma[i * (stages + 1)] = 1;
        weights[i] = 1.0 / stages;
    }
    const rs_method_arrays arrays = {.scheme = RS_SCHEME_ROW,
                                     .form = RS_FORM_CLASSICAL,
                                     .stages = stages,
                                     .order = 1,
                                     .stage = alpha,
                                     .coupling = gamma,
                                     .weights = weights};
    rs_method *method = NULL;
    c->solver = NULL;
    if (c->status == RS_OK)
        c->status = rs_method_from_arrays(&method, &arrays, c->error);
    if (c->status == RS_OK)
        c->status = rs_test_solver(&c->solver, method, c->test, 0, 0, c->error);
    const double seconds = c->status == RS_OK ? rs_time_call(take_step, c) : NAN;
    rs_solver_free(c->solver);
    rs_method_free(method);
    return seconds;
}

static double time_function(timed_call *c, rs_function function) {
    c->function = function;
    return rs_time_call(call_function, c);
}

rs_status rs_cost_measure(rs_cost_model *model, const rs_test_problem *test, rs_error *error) {
    const rs_problem *problem = &test->problem;
    const int size = problem->size;
    const int band = problem->banded ? problem->lower + problem->upper + 1 : size;
    timed_call c = {.test = test, .error = error};
    const size_t values =
        problem->sparsity ? (size_t)problem->sparsity->nonzeros : (size_t)size * (size_t)band;
    c.y = RS_NEW(double, 2 * (size_t)size + values);
    c.out = c.y + size;
    rs_initial_state(c.y, test);
    rs_problem_lock(test);
    const double f = time_function(&c, problem->f);
    const double jacobian = problem->jacobian ? time_function(&c, problem->jacobian) : band * f;
    const double one = time_step(&c, 1), many = time_step(&c, MANY_STAGES);
    rs_problem_unlock(test);
    free(c.y);
    /* Noise in the times must not make a difference of two of them negative. */
    const double solve = fmax((many - one) / (MANY_STAGES - 1), 1e-3 * one);
    const double factor = fmax(one - jacobian - f - solve, solve);
    *model = (rs_cost_model){1e6 * jacobian, 1e6 * factor, 1e6 * solve, 1e6 * f};
    if (c.status != RS_OK)
        rs_error_prefix(error, "%s: cannot time a step", test->name);
    return c.status;
}
