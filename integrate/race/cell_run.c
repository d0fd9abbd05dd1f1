#include "integrate/race/cell_run.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/tasks.h"

static const double NEGATIVE_SHARE = 1e-6;

typedef struct {
    const rs_method *method;
    const rs_test_problem *test;
    const rs_cell_list *list;
    double tolerance;
    const rs_run_options *options;
    rs_run *runs;
    double *ends;
} batch;

static double *end_of(const batch *b, int at) {
    return b->ends + (size_t)at * (size_t)b->test->problem.size;
}

static const double *truth_of(const batch *b, int at) {
    return rs_reference_state(b->test, b->list->items[at], rs_checkpoint_count(b->test) - 1);
}

static double weight_of(const batch *b, int at) {
    return b->list->weights ? b->list->weights[at] : 1;
}

/* The cells together take long enough to time, so none is repeated. */
static void run_cell(void *context, int at) {
    const batch *b = context;
    const rs_run_options options = {.control = b->options->control,
                                    .stage_limit = b->options->stage_limit,
                                    .end = end_of(b, at)};
    const double start = b->options->timed ? rs_thread_seconds() : 0;
    rs_run *run = &b->runs[at];
    *run = rs_run_case(b->method, b->test, b->list->items[at], b->tolerance, &options);
    if (b->options->timed)
        run->seconds = rs_thread_seconds() - start;
    if (run->status == RS_OK)
        run->error = sqrt(rs_squared_error(b->test, options.end, truth_of(b, at)));
    run->status = rs_judged_status(run->status, run->error);
}

static void add_counters(rs_counters *sum, const rs_counters *counters) {
    sum->accepted += counters->accepted;
    sum->rejected += counters->rejected;
    sum->evaluations += counters->evaluations;
    sum->difference_evaluations += counters->difference_evaluations;
    sum->jacobians += counters->jacobians;
    sum->factorisations += counters->factorisations;
    sum->stages += counters->stages;
    sum->solves += counters->solves;
    sum->iterations += counters->iterations;
    sum->convergence_failures += counters->convergence_failures;
}

static void add_species(rs_cell_errors *errors, const batch *b) {
    const int size = b->test->problem.size;
    rs_species_error *species = RS_NEW(rs_species_error, size);
    for (int at = 0; at < b->list->count; at++) {
        const double *y = end_of(b, at), *truth = truth_of(b, at), weight = weight_of(b, at);
        for (int i = 0; i < size && b->runs[at].status == RS_OK; i++) {
            const double scale = rs_component_scale(b->test, i);
            const double error = fabs(y[i] - truth[i]) / (scale + fabs(truth[i]));
            species[i].error += weight * error * error;
            species[i].wrong += weight * (error > RS_WRONG_SPECIES);
            errors->negatives += weight * (y[i] < -NEGATIVE_SHARE * scale);
        }
    }
    for (int i = 0; i < size; i++) {
        species[i].species = i;
        species[i].error = sqrt(species[i].error / (errors->count - errors->failed));
        if (i == 0 || species[i].error > errors->worst_species.error)
            errors->worst_species = species[i];
    }
    for (int k = 0; k < b->test->cells->watched_count; k++)
        errors->watched[k] = species[b->test->cells->watched[k]];
    free(species);
}

static rs_cell_run sum_runs(const batch *b) {
    rs_cell_run result = {.errors.worst = NAN};
    rs_cell_errors *errors = &result.errors;
    for (int at = 0; at < b->list->count; at++) {
        const rs_run *run = &b->runs[at];
        const double weight = weight_of(b, at);
        add_counters(&result.total.counters, &run->counters);
        result.total.seconds += run->seconds;
        result.steps += weight * (double)(run->counters.accepted + run->counters.rejected);
        result.most_stages = FLINT_MAX(result.most_stages, run->counters.stages);
        errors->count += weight;
        if (run->status != RS_OK) {
            errors->failed += weight;
            result.total.status = result.total.status ? result.total.status : run->status;
            continue;
        }
        errors->mean += weight * run->error;
        if (!(run->error <= errors->worst)) {
            errors->worst = run->error;
            errors->worst_cell = b->list->items[at];
        }
    }
    errors->mean /= errors->count - errors->failed;
    result.total.error = result.total.status == RS_OK ? errors->mean : NAN;
    add_species(errors, b);
    return result;
}

rs_cell_run rs_run_cells(rs_run *each, const rs_method *method, const rs_test_problem *test,
                         const rs_cell_list *list, double tolerance, const rs_run_options *options,
                         int threads) {
    batch b = {method,
               test,
               list,
               tolerance,
               options,
               each ? each : RS_NEW(rs_run, list->count),
               RS_NEW(double, (size_t)list->count *(size_t)test->problem.size)};
    rs_run_tasks(run_cell, &b, list->count, &(rs_task_options){.threads = FLINT_MAX(threads, 1)});
    const rs_cell_run result = sum_runs(&b);
    if (!each)
        free(b.runs);
    free(b.ends);
    return result;
}
