#include "integrate/race/race.h"

#include <math.h>
#include <string.h>

double rs_race_tolerance(const rs_test_problem *test, int index) {
    return pow(10, log10(test->loosest) - index / 2.0);
}

int rs_race_tolerances(const rs_test_problem *test) {
    int count = 0;
    while (count < RS_MOST_TOLERANCES && rs_race_tolerance(test, count) > test->tightest / 1.5)
        count++;
    return count;
}

void rs_race_init(rs_race *race, const char *name, const rs_race_options *options) {
    memset(race, 0, sizeof *race);
    /* Cut between characters, not within one. */
    size_t length = strnlen(name, sizeof race->name - 1);
    while (length > 0 && ((unsigned char)name[length] & 0xC0) == 0x80)
        length--;
    memcpy(race->name, name, length);
    const int listed = options->list ? options->list->count : 0;
    for (int id = 0; id < RS_PROBLEM_COUNT && !listed; id++)
        if (!options->problems || options->problems >> id & 1)
            race->sweeps[id].test = &rs_test_problems[id];
    for (int k = 0; k < listed; k++) {
        const rs_test_problem *test = options->list->items[k];
        rs_problem_id id;
        const bool ranking =
            !test->path && rs_find_problem(&id, test->name, RS_PROBLEM_COUNT, NULL) == RS_OK;
        race->sweeps[ranking ? (int)id : RS_PROBLEM_COUNT + k].test = test;
    }
}

/* The last two runs beat the smallest error of interest, or the last one met the limit on work. At
 * a very loose tolerance that may be instability, which a tighter one cures. */
static bool has_ended(rs_race_sweep *sweep, double smallest_error) {
    enum { RUNS_BEYOND = 2 };
    int beyond = 0;
    while (beyond < sweep->count && sweep->runs[sweep->count - 1 - beyond].status == RS_OK &&
           sweep->runs[sweep->count - 1 - beyond].error < smallest_error)
        beyond++;
    sweep->planned = beyond >= RUNS_BEYOND ? sweep->count : rs_race_tolerances(sweep->test);
    if (sweep->count == sweep->planned || !sweep->count)
        return sweep->count == sweep->planned;
    const rs_race_run *last = &sweep->runs[sweep->count - 1];
    return last->status == RS_STEP_LIMIT && last->tolerance < 2e-3;
}

void rs_race_fill(rs_race_sweep *sweep, double smallest_error, rs_race_solver *solver,
                  void *context) {
    while (!has_ended(sweep, smallest_error)) {
        rs_race_run run =
            solver(sweep->test, rs_race_tolerance(sweep->test, sweep->count), context);
        run.status = rs_judged_status(run.status, run.error);
        sweep->runs[sweep->count++] = run;
    }
}

typedef struct {
    const rs_method *method;
    const rs_race_options *options;
} competitor;

static rs_race_run run_cells(const rs_test_problem *test, double tolerance, void *context) {
    const competitor *e = context;
    const rs_run_options options = {.control = e->options->control, .timed = e->options->timed};
    const rs_cell_run run = rs_run_cells(NULL, e->method, test, &test->cells->usable, tolerance,
                                         &options, e->options->threads);
    const rs_counters *counters = &run.total.counters;
    const rs_cost_model *costs = e->options->costs ? e->options->costs : &rs_kpp_costs;
    return (rs_race_run){tolerance,
                         run.total.status,
                         run.total.error,
                         .work = {(double)counters->stages, (double)counters->evaluations,
                                  run.total.seconds, rs_cost_of_run(costs, e->method, counters)},
                         .accepted = counters->accepted,
                         .rejected = counters->rejected,
                         .iterations = counters->iterations,
                         .factorisations = counters->factorisations,
                         .cells = run.errors};
}

static rs_race_run run_cases(const rs_test_problem *test, double tolerance, void *context) {
    const competitor *e = context;
    const rs_run_options options = {
        .control = e->options->control, .timed = e->options->timed, .dense = e->options->dense};
    rs_race_run total = {.tolerance = tolerance};
    for (int k = 0; k < rs_case_count(test) && total.status == RS_OK; k++) {
        const rs_run run = rs_run_case(e->method, test, k, tolerance, &options);
        total.status = rs_judged_status(run.status, run.error);
        total.error += run.error * run.error / rs_case_count(test);
        total.accepted += run.counters.accepted;
        total.rejected += run.counters.rejected;
        total.iterations += run.counters.iterations;
        total.factorisations += run.counters.factorisations;
        total.work[RS_WORK_STAGES] += (double)run.counters.stages;
        total.work[RS_WORK_EVALUATIONS] += (double)run.counters.evaluations;
        total.work[RS_WORK_SECONDS] += run.seconds;
        total.work[RS_WORK_COST] +=
            e->options->costs ? rs_cost_of_run(e->options->costs, e->method, &run.counters) : NAN;
    }
    total.error = sqrt(total.error);
    return total;
}

static rs_race_run run_unless_stopped(const rs_test_problem *test, double tolerance,
                                      void *context) {
    const rs_race_options *options = ((const competitor *)context)->options;
    if (options->stops_before_run && options->stops_before_run(options->context))
        return (rs_race_run){.tolerance = tolerance, .status = RS_INTERRUPTED};
    return (test->cells ? run_cells : run_cases)(test, tolerance, context);
}

void rs_sweep_method(rs_race_sweep *sweep, const rs_method *method,
                     const rs_race_options *options) {
    sweep->skipped = rs_cannot_run(method, sweep->test, options->dense);
    if (sweep->skipped)
        return;
    sweep->unsplit = rs_runs_unsplit(method, sweep->test);
    rs_race_fill(sweep, options->smallest_error, run_unless_stopped,
                 &(competitor){method, options});
}

const char *rs_usual_problems(const rs_tableau *const *tables, int count) {
    for (int k = 0; k < count; k++)
        if (rs_tableau_is_pair(tables[k]))
            return "split";
    return "ranking";
}

bool rs_race_measured(const rs_race *race, rs_work kind) {
    for (const rs_race_sweep *s = race->sweeps; s < race->sweeps + RS_RACE_SWEEPS; s++)
        for (int k = 0; k < s->count; k++)
            if (isfinite(s->runs[k].work[kind]))
                return true;
    return false;
}

rs_status rs_race_table(rs_race *race, const rs_tableau *table, const rs_race_options *options,
                        rs_error *error) {
    const rs_race_options defaults = {0};
    options = options ? options : &defaults;
    rs_race_init(race, table->name, options);
    rs_method *method;
    rs_status status = rs_method_from_table(&method, table, error);
    if (status == RS_OK && !method->has_estimate)
        status =
            rs_fail(error, RS_UNSUPPORTED, "the table has no embedded weights to control steps");
    for (rs_race_sweep *sweep = race->sweeps; sweep < race->sweeps + RS_RACE_SWEEPS; sweep++)
        if (sweep->test)
            rs_sweep_method(sweep, method, options);
    rs_method_free(method);
    return status;
}
