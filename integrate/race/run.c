#include "integrate/race/run.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "integrate/problems/solve.h"
#include "integrate/race/timing.h"

enum { DENSE_POINTS = 100 };

typedef struct {
    const rs_method *method;
    const rs_test_problem *test;
    int case_index;
    double tolerance;
    rs_run_options options;
    rs_solver *solver;
    rs_solver *side; /* steps from the solver's path to the checkpoints; made on first use */
    double *y, *truth;
    double squares; /* the mean square error so far */
    int next_point;
    double next_time; /* of that checkpoint */
} runner;

long rs_stage_limit(const rs_test_problem *test) {
    return FLINT_MAX(test->stage_limit, 10000000 / (test->problem.size + 20));
}

bool rs_times_itself(const rs_test_problem *test, long steps) {
    return !test->exact && steps > 50L * rs_checkpoint_count(test);
}

const char *rs_cannot_run(const rs_method *method, const rs_test_problem *test, bool dense) {
    if (!method)
        return "the integrator does not take the table";
    if (!method->has_estimate)
        return "the table has no embedded weights";
    if (rs_problem_at_rest(test))
        return "nothing changes in it, as far as its error measure can tell";
    if (method->kind == RS_STEP_EXPLICIT && test->stiff)
        return "stiff, and the method is explicit";
    if (dense && !method->dense_rows)
        return "the table has no dense output";
    if (dense && !test->exact)
        return "no exact solution to test dense output";
    if (!test->problem.mass && !test->problem.algebraic)
        return NULL;
    rs_solver *solver;
    const rs_status status = rs_test_solver(&solver, method, test, 0, 0, NULL);
    rs_solver_free(solver);
    if (status == RS_OK)
        return NULL;
    if (test->problem.mass)
        return method->kind == RS_STEP_NEWTON
                   ? "with this mass matrix, our integrator takes no explicit stage"
                   : "the table cannot take this mass matrix";
    if (rs_method_is_pair(method))
        return "a DAE, and our integrator runs IMEX pairs only on ODEs";
    return method->kind == RS_STEP_EXPLICIT
               ? "a DAE, and the table is rk"
               : "a DAE, and the table has an explicit stage but is not stiffly accurate";
}

static void measure_at_step(runner *r) {
    const rs_test_problem *test = r->test;
    const double share = (r->solver->t - r->solver->t_before) / (test->t_end - test->t_start);
    test->exact(r->solver->t, NULL, r->truth, test->problem.data);
    r->squares += share * rs_squared_error(test, rs_solver_state(r->solver), r->truth);
}

static rs_status measure_densely(runner *r, bool scoring) {
    const rs_test_problem *test = r->test;
    for (; r->next_point < DENSE_POINTS; r->next_point++) {
        const double t =
            test->t_start + (test->t_end - test->t_start) * (r->next_point + 1) / DENSE_POINTS;
        if (t > r->solver->t)
            break;
        const rs_status status = rs_solver_interpolate(r->solver, t, r->y, NULL);
        if (status != RS_OK)
            return status;
        if (scoring) {
            test->exact(t, NULL, r->truth, test->problem.data);
            r->squares += rs_squared_error(test, r->y, r->truth) / DENSE_POINTS;
        }
    }
    return RS_OK;
}

/* Whether the side step's error estimate is far above the tolerance. */
static bool overshoots(runner *r) {
    const double *before = r->solver->stepper->before;
    for (int i = 0; i < r->side->system.layout.size; i++)
        r->y[i] = before[i] + r->side->stepper->estimate[i];
    return !(sqrt(rs_squared_error(r->test, r->y, before)) < 1000 * r->tolerance);
}

/* Ending steps on the checkpoints would cost most to the methods with the longest steps. So each
 * is reached by an uncounted step from the start of the step that passed it. A shorter step can
 * still overshoot, as across a diode; no controller would accept that, and neither does this. */
static rs_status step_aside(runner *r, double t) {
    rs_status status =
        r->side ? RS_OK : rs_test_solver(&r->side, r->method, r->test, r->tolerance, 0, NULL);
    if (status != RS_OK)
        return status;
    rs_solver *side = r->side;
    side->system.problem.data = r->solver->system.problem.data;
    rs_solver_start_at(side, r->solver->t_before, r->solver->stepper->before);
    if (rs_solver_advance_fixed(side, t, 1, NULL) == RS_OK && !overshoots(r))
        return RS_OK;
    rs_solver_start_at(side, r->solver->t_before, r->solver->stepper->before);
    side->start_unchecked = false;
    return rs_solver_advance(side, t, NULL);
}

static rs_status measure_at_checkpoints(runner *r) {
    const rs_test_problem *test = r->test;
    const int count = rs_checkpoint_count(test);
    while (r->next_time <= r->solver->t) {
        const bool passed = r->next_time < r->solver->t;
        const rs_status status = passed ? step_aside(r, r->next_time) : RS_OK;
        if (status != RS_OK)
            return status;
        const double *truth = rs_reference_state(test, r->case_index, r->next_point++);
        r->squares +=
            rs_squared_error(test, rs_solver_state(passed ? r->side : r->solver), truth) / count;
        r->next_time = r->next_point < count ? rs_checkpoint(test, r->next_point) : INFINITY;
    }
    return RS_OK;
}

static rs_status measure(runner *r, bool scoring) {
    if (r->options.dense)
        return measure_densely(r, scoring);
    if (scoring && !r->test->exact)
        return measure_at_checkpoints(r);
    if (scoring)
        measure_at_step(r);
    return RS_OK;
}

static rs_status integrate(runner *r, bool scoring) {
    const rs_counters *counters = rs_solver_counters(r->solver);
    const long limit = counters->stages + r->options.stage_limit;
    r->squares = 0;
    r->next_point = 0;
    r->next_time = rs_checkpoint(r->test, 0);
    rs_status status = RS_OK;
    for (int k = 0; k < rs_interval_count(r->test) && status == RS_OK; k++) {
        const double end = rs_interval_end(r->test, k);
        status = rs_enter_interval(r->solver, r->test, r->case_index, k, NULL);
        while (status == RS_OK && r->solver->t != end) {
            status =
                counters->stages > limit ? RS_STEP_LIMIT : rs_solver_step(r->solver, end, NULL);
            if (status == RS_OK)
                status = measure(r, scoring);
        }
    }
    return status;
}

static void integrate_unscored(void *context) {
    integrate(context, false);
}

rs_run rs_run_case(const rs_method *method, const rs_test_problem *test, int case_index,
                   double tolerance, const rs_run_options *options) {
    rs_test_problem controlled = *test;
    runner r = {method, &controlled, case_index, tolerance,
                .options = options ? *options : (rs_run_options){0}};
    if (r.options.control != RS_CONTROL_OF_PROBLEM)
        controlled.kpp_controller = r.options.control == RS_CONTROL_KPP;
    if (!r.options.stage_limit)
        r.options.stage_limit = rs_stage_limit(test);
    rs_run run = {.error = NAN, .seconds = NAN};
    run.status = rs_test_solver(&r.solver, method, r.test, tolerance, 0, NULL);
    if (run.status != RS_OK)
        return run;
    if (r.options.dense)
        r.solver->dense_control = RS_DENSE_CONTROL_ALWAYS;
    const int size = test->problem.size;
    r.y = RS_NEW(double, 2 * size);
    r.truth = r.y + size;
    rs_problem_lock(test);
    const double start = r.options.timed ? rs_thread_seconds() : 0;
    run.status = integrate(&r, true);
    const double elapsed = r.options.timed ? rs_thread_seconds() - start : 0;
    if (run.status == RS_OK && !isfinite(r.squares))
        run.status = RS_NOT_FINITE;
    run.counters = *rs_solver_counters(r.solver);
    if (r.options.end)
        memcpy(r.options.end, rs_solver_state(r.solver),
               (size_t)r.solver->system.layout.size * sizeof(double));
    if (run.status == RS_OK)
        run.error = sqrt(r.squares);
    if (run.status == RS_OK && r.options.timed)
        run.seconds = rs_times_itself(test, run.counters.accepted)
                          ? elapsed
                          : rs_time_call(integrate_unscored, &r);
    rs_problem_unlock(test);
    free(r.y);
    rs_solver_free(r.side);
    rs_solver_free(r.solver);
    return run;
}
