#include "derive/tune/comparison.h"

#include <math.h>

#include "base/memory.h"
#include "base/tasks.h"
#include "integrate/race/cost_measure.h"

static rs_status set_method(rs_compared_method *compared, const rs_tableau *table,
                            rs_error *error) {
    compared->name = rs_copy_string(rs_tableau_name(table));
    const rs_status status = rs_method_from_table(&compared->method, table, error);
    if (status == RS_OK && !compared->method->has_estimate)
        return rs_fail(error, RS_UNSUPPORTED, "the table has no embedded weights to control steps");
    return status;
}

static rs_status load_rival(rs_compared_method *compared, const char *name, rs_error *error) {
    rs_tableau *table;
    rs_status status = rs_tableau_load(&table, name, NULL, error);
    if (status != RS_OK)
        return status;
    status = set_method(compared, table, error);
    if (status != RS_OK)
        rs_error_prefix(error, "%s", name);
    rs_tableau_free(table);
    return status;
}

rs_status rs_comparison_init(rs_comparison *comparison, const rs_tune_options *options,
                             rs_error *error) {
    *comparison = (rs_comparison){.measured = !options->costs,
                                  .count = RS_FIRST_RIVAL + options->rival_count};
    comparison->methods = RS_NEW(rs_compared_method, comparison->count);
    rs_status status =
        options->costs ? rs_cost_parse(comparison->costs, options->costs, error) : RS_OK;
    for (int k = 0; k < RS_MOST_PROBLEMS; k++)
        comparison->costs[k] = options->costs ? comparison->costs[0] : rs_kpp_costs;
    for (int k = 0; k < options->rival_count && status == RS_OK; k++)
        status = load_rival(&comparison->methods[RS_FIRST_RIVAL + k], options->rivals[k], error);
    return status;
}

void rs_comparison_clear(rs_comparison *comparison) {
    for (int k = 0; k < comparison->count; k++) {
        free(comparison->methods[k].name);
        rs_method_free(comparison->methods[k].method);
        for (int at = 0; comparison->methods[k].sweeps && at < comparison->cases->count; at++)
            free(comparison->methods[k].sweeps[at].sites);
        free(comparison->methods[k].sweeps);
    }
    free(comparison->methods);
}

rs_status rs_comparison_set_workload(rs_comparison *comparison, const rs_workload *workload,
                                     rs_error *error) {
    const rs_case_set *cases =
        workload->validation.count ? &workload->validation : &workload->training;
    comparison->workload = workload;
    comparison->cases = cases;
    for (int at = 0; at < cases->count; at++)
        comparison->measured &= !cases->items[at].cells.count;
    rs_status status = RS_OK;
    for (int at = 0; comparison->measured && at < cases->count && status == RS_OK;
         at = rs_case_set_problem_end(cases, at))
        status = rs_cost_measure(&comparison->costs[cases->items[at].problem],
                                 cases->items[at].test, error);
    return status;
}

static void run_sweep(void *context, int number) {
    const rs_comparison *comparison = context;
    const rs_compared_method *compared = &comparison->methods[number % comparison->count];
    const int at = number / comparison->count;
    const rs_case *c = &comparison->cases->items[at];
    if (!rs_cannot_run(compared->method, c->test, false))
        rs_sweep_finely(&compared->sweeps[at], compared->method, comparison->workload, c,
                        comparison->threads);
}

rs_status rs_comparison_run(rs_comparison *comparison, const rs_tableau *tuned,
                            const rs_tableau *start, int threads, rs_error *error) {
    rs_status status = set_method(&comparison->methods[RS_TUNED], tuned, error);
    if (status == RS_OK)
        status = set_method(&comparison->methods[RS_TUNING_START], start, error);
    if (status != RS_OK)
        return status;
    for (int k = 0; k < comparison->count; k++)
        comparison->methods[k].sweeps = RS_NEW(rs_case_sweep, comparison->cases->count);
    comparison->threads = threads;
    rs_run_tasks(run_sweep, comparison, comparison->count * comparison->cases->count,
                 &(rs_task_options){.threads = threads});
    return RS_OK;
}

const rs_case_sweep *rs_comparison_costs(double *costs, const rs_comparison *comparison, int method,
                                         int at) {
    const rs_compared_method *compared = &comparison->methods[method];
    const rs_case_sweep *sweep = &compared->sweeps[at];
    for (int k = 0; k < sweep->count; k++)
        costs[k] = rs_cost_of_run(&comparison->costs[comparison->cases->items[at].problem],
                                  compared->method, &sweep->counters[k]);
    return sweep;
}

double rs_comparison_cost(const rs_comparison *comparison, int method, int at, int error) {
    double costs[RS_MOST_RUNS];
    const rs_case_sweep *sweep = rs_comparison_costs(costs, comparison, method, at);
    return rs_cost_at_error(sweep->errors, costs, sweep->count,
                            comparison->workload->errors[error]);
}

rs_run_tally rs_comparison_tally(const rs_comparison *comparison, int method) {
    rs_run_tally tally = {0};
    double sum = 0, weights = 0;
    for (int at = 0; at < comparison->cases->count; at++) {
        const rs_case_sweep *sweep = &comparison->methods[method].sweeps[at];
        tally.runs += sweep->count;
        tally.failed += sweep->failed;
        if (sweep->failed == sweep->count)
            continue;
        sum += comparison->cases->items[at].weight * log(rs_sweep_overshoot(sweep));
        weights += comparison->cases->items[at].weight;
    }
    tally.overshoot = weights > 0 ? exp(sum / weights) : NAN;
    return tally;
}
