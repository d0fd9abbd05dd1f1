/* Running the race. Measuring a run never changes its steps. */
#include "benchmark/race.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "benchmark/timing.h"

enum { DENSE_POINTS = 100 };

typedef struct {
    const rs_method *method;
    rs_problem_id id;
    const rs_test_problem *test;
    rs_race_options options;
    rs_solver *solver;
    rs_solver *side; /* steps from the solver's path to the checkpoints */
    double *before, *y, *truth;
    double squares; /* the mean square error so far */
    int next_point;
} runner;

double rs_race_tolerance(int index) {
    return pow(10, -5 - index / 2.0);
}

int rs_race_tolerances(const rs_test_problem *test) {
    int count = 0;
    while (count < RS_RACE_TOLERANCES && rs_race_tolerance(count) > test->least_tolerance / 2)
        count++;
    return count;
}

/* The same for every method, and about the same time on every problem. */
static long stage_limit(const rs_test_problem *test) {
    return 10000000 / (test->problem.size + 20);
}

double rs_race_squared_error(const rs_test_problem *test, const double *y, const double *truth) {
    /* Only what every scheme computes: an rk table has no multipliers. */
    const int size = test->problem.size - (test->ode ? test->problem.algebraic : 0);
    double sum = 0;
    for (int i = 0; i < size; i++) {
        const double scaled = (y[i] - truth[i]) / (test->scale + fabs(truth[i]));
        sum += scaled * scaled;
    }
    return sum / size;
}

static void measure_at_step(runner *r) {
    const rs_test_problem *test = r->test;
    const double share = (r->solver->t - r->solver->t_before) / (test->t_end - test->t_start);
    test->exact(r->solver->t, NULL, r->truth, test->problem.data);
    r->squares += share * rs_race_squared_error(test, rs_solver_state(r->solver), r->truth);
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
            r->squares += rs_race_squared_error(test, r->y, r->truth) / DENSE_POINTS;
        }
    }
    return RS_OK;
}

/* Landing on the checkpoints would cost most to the methods with the longest steps. So each is
 * reached by an uncounted step from the start of the step that passed it. */
static rs_status measure_at_checkpoints(runner *r) {
    const rs_test_problem *test = r->test;
    for (; r->next_point < RS_CHECKPOINTS; r->next_point++) {
        const double t = rs_checkpoint(test, r->next_point);
        if (t > r->solver->t)
            break;
        rs_status status = rs_solver_restart(r->side, r->solver->t_before, r->before, NULL);
        if (status == RS_OK)
            status = rs_solver_advance_fixed(r->side, t, 1, NULL);
        if (status != RS_OK)
            return status;
        const double *truth = rs_references[r->id] + r->next_point * test->problem.size;
        r->squares += rs_race_squared_error(test, rs_solver_state(r->side), truth) / RS_CHECKPOINTS;
    }
    memcpy(r->before, rs_solver_state(r->solver),
           (size_t)r->solver->system.layout.size * sizeof(double));
    return RS_OK;
}

static rs_status integrate(runner *r, bool scoring) {
    const rs_counters *counters = rs_solver_counters(r->solver);
    const long limit = counters->stages + stage_limit(r->test);
    rs_initial_state(r->before, r->test);
    rs_status status = rs_solver_restart(r->solver, r->test->t_start, r->before, NULL);
    r->squares = 0;
    r->next_point = 0;
    while (status == RS_OK && r->solver->t != r->test->t_end) {
        status = counters->stages > limit ? RS_STEP_LIMIT
                                          : rs_solver_step(r->solver, r->test->t_end, NULL);
        if (status != RS_OK)
            break;
        if (r->options.dense)
            status = measure_densely(r, scoring);
        else if (scoring && r->test->exact)
            measure_at_step(r);
        else if (scoring)
            status = measure_at_checkpoints(r);
    }
    return status;
}

static void integrate_unscored(void *context) {
    integrate(context, false);
}

static rs_race_run run_at(runner *r, double tolerance) {
    rs_race_run run = {.tolerance = tolerance, .error = NAN, .work[RS_WORK_SECONDS] = NAN};
    run.status = rs_test_solver(&r->solver, r->method, r->test, tolerance, 0, NULL);
    if (run.status != RS_OK)
        return run;
    run.status = integrate(r, true);
    if (run.status == RS_OK && !isfinite(r->squares))
        run.status = RS_NOT_FINITE;
    const rs_counters *counters = rs_solver_counters(r->solver);
    run.accepted = counters->accepted;
    run.rejected = counters->rejected;
    run.work[RS_WORK_STAGES] = (double)counters->stages;
    run.work[RS_WORK_EVALUATIONS] = (double)counters->evaluations;
    if (run.status == RS_OK)
        run.error = sqrt(r->squares);
    if (run.status == RS_OK && r->options.timed)
        run.work[RS_WORK_SECONDS] = rs_time_call(integrate_unscored, r);
    rs_solver_free(r->solver);
    return run;
}

static const char *reason_to_skip(const runner *r) {
    if (!r->method)
        return "the table is implicit";
    if (!r->method->has_estimate)
        return "the table has no embedded weights";
    const rs_scheme scheme = r->method->table->scheme;
    if (scheme != RS_SCHEME_ROW && r->test->stiff)
        return "stiff, and the method is explicit";
    if (scheme == RS_SCHEME_RK && r->test->problem.algebraic && !r->test->ode)
        return "a DAE, and the table is rk";
    if (r->options.dense && !r->method->dense_rows)
        return "the table has no dense output";
    return r->options.dense && !r->test->exact ? "no exact solution to test dense output" : NULL;
}

static void run_sweep(rs_race_sweep *sweep, runner *r) {
    sweep->skipped = reason_to_skip(r);
    if (sweep->skipped || rs_test_solver(&r->side, r->method, r->test, 0, 0, NULL) != RS_OK)
        return;
    const int size = r->test->problem.size;
    r->before = RS_NEW(double, 3 * size);
    r->y = r->before + size;
    r->truth = r->y + size;
    sweep->planned = rs_race_tolerances(r->test);
    for (rs_status last = RS_OK; sweep->count < sweep->planned && last != RS_STEP_LIMIT;) {
        sweep->runs[sweep->count] = run_at(r, rs_race_tolerance(sweep->count));
        last = sweep->runs[sweep->count++].status;
    }
    free(r->before);
    rs_solver_free(r->side);
}

/* Cut between characters, not within one. */
static void set_name(rs_race *race, const char *name) {
    size_t length = strnlen(name, sizeof race->name - 1);
    while (length > 0 && ((unsigned char)name[length] & 0xC0) == 0x80)
        length--;
    memcpy(race->name, name, length);
}

rs_status rs_race_table(rs_race *race, const rs_tableau *table, const rs_race_options *options,
                        rs_error *error) {
    memset(race, 0, sizeof *race);
    set_name(race, table->name);
    rs_method *method;
    rs_status status = rs_method_from_table(&method, table, error);
    if (status == RS_OK && !method->has_estimate)
        status =
            rs_fail(error, RS_UNSUPPORTED, "the table has no embedded weights to control steps");
    runner r = {.method = method, .options = options ? *options : (rs_race_options){0}};
    for (r.id = 0; r.id < RS_PROBLEM_COUNT; r.id++) {
        r.test = &rs_test_problems[r.id];
        if (!r.options.problems || r.options.problems >> r.id & 1)
            run_sweep(&race->sweeps[r.id], &r);
    }
    rs_method_free(method);
    return status;
}
