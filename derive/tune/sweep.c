#include "derive/tune/sweep.h"

#include <math.h>

#include "base/memory.h"
#include "integrate/race/cost.h"

/* In units of log steps: a failed run is as bad as a third more steps. */
static const double FAILURE_PENALTY = 0.3, OVERSHOOT_PENALTY = 0.5, UNREACHED_PENALTY = 1.5,
                    WORST_PENALTY = 0.5;

typedef struct {
    double first, later, spacing; /* decades below the loosest: run k > 0 is at later + k spacing */
    double margin;                /* stop at an error this many times below the smallest wanted */
    rs_sweep_limits limits;
} grid;

static double loosest_decade(const rs_workload *workload) {
    return fmin(-1, ceil(log10(workload->errors[0]) - 1e-9) + 2);
}

double rs_loosest_tolerance(const rs_workload *workload) {
    return pow(10, loosest_decade(workload));
}

static void add_sites(rs_case_sweep *sweep, const rs_case *c, const rs_run *runs) {
    const rs_cells *cells = c->test->cells;
    rs_site_sums *sites = sweep->sites + sweep->count * cells->site_count;
    for (int k = 0; k < c->cells.count; k++) {
        rs_site_sums *site = &sites[cells->sites[c->cells.items[k]]];
        site->cells++;
        site->error += runs[k].error;
        site->steps += (double)(runs[k].counters.accepted + runs[k].counters.rejected);
    }
}

/* A case without cells counts as one. */
static rs_cell_run run_once(rs_case_sweep *sweep, const rs_method *method, const rs_case *c,
                            const rs_run_options *options, int threads) {
    const double tolerance = sweep->tolerances[sweep->count];
    if (!c->cells.count) {
        rs_run run = rs_run_case(method, c->test, c->index, tolerance, options);
        run.status = rs_judged_status(run.status, run.error);
        run.error = run.status == RS_OK ? run.error : NAN;
        return (rs_cell_run){run,
                             (double)(run.counters.accepted + run.counters.rejected),
                             run.counters.stages,
                             {.count = 1, .worst = NAN}};
    }
    rs_run *runs = RS_NEW(rs_run, c->cells.count);
    const rs_cell_run run =
        rs_run_cells(runs, method, c->test, &c->cells, tolerance, options, threads);
    if (sweep->sites)
        add_sites(sweep, c, runs);
    free(runs);
    return run;
}

static void sweep_on(rs_case_sweep *sweep, const rs_method *method, const rs_workload *workload,
                     const rs_case *c, grid g) {
    const double wanted = workload->errors[workload->error_count - 1];
    const double loosest = loosest_decade(workload);
    const rs_run_options options = {.control = workload->control, .stage_limit = g.limits.stages};
    double best = INFINITY;
    int limited = 0;
    while (sweep->count < RS_MOST_RUNS && best > wanted / g.margin && limited < 2) {
        const int k = sweep->count;
        const double tolerance = pow(10, loosest - (k ? g.later + k * g.spacing : g.first));
        if (tolerance < fmax(1e-13, wanted * (best <= wanted ? 0.03 : 0.9e-4)))
            break;
        sweep->tolerances[k] = tolerance;
        const rs_cell_run run = run_once(sweep, method, c, &options, g.limits.threads);
        sweep->errors[k] = run.total.error;
        sweep->steps[k] = fmax(1, run.steps / run.errors.count);
        sweep->counters[k] = run.total.counters;
        sweep->cells[k] = run.errors;
        sweep->count++;
        sweep->failed += run.total.status != RS_OK;
        if (run.total.status == RS_OK)
            sweep->most_stages = FLINT_MAX(sweep->most_stages, run.most_stages);
        limited += run.total.status == RS_STEP_LIMIT;
        best = fmin(best, run.total.error);
    }
}

/* A mean over many cells is smooth, so it needs fewer runs beyond the error wanted. */
void rs_sweep_finely(rs_case_sweep *sweep, const rs_method *method, const rs_workload *workload,
                     const rs_case *c, int threads) {
    *sweep = (rs_case_sweep){0};
    if (c->cells.count)
        sweep->sites = RS_NEW(rs_site_sums, RS_MOST_RUNS * c->test->cells->site_count);
    sweep_on(
        sweep, method, workload, c,
        (grid){.spacing = 0.5, .margin = c->cells.count ? 20 : 100, .limits.threads = threads});
}

void rs_sweep_coarsely(rs_case_sweep *sweep, const rs_method *method, const rs_workload *workload,
                       const rs_case *c, double offset, rs_sweep_limits limits) {
    /* The loosest run stays near its place, since it prices the errors that every run beats. */
    const double spacing = 0.75, shift = offset - 0.5;
    *sweep = (rs_case_sweep){0};
    sweep_on(sweep, method, workload, c,
             (grid){0.25 * shift, spacing * shift, spacing, 1.5, limits});
}

double rs_sweep_overshoot(const rs_case_sweep *sweep) {
    double sum = 0;
    for (int k = 0; k < sweep->count; k++)
        if (!isnan(sweep->errors[k]))
            sum += log(fmax(sweep->errors[k], 1e-16) / sweep->tolerances[k]);
    return sweep->count > sweep->failed ? exp(sum / (sweep->count - sweep->failed)) : NAN;
}

rs_worst_cases rs_sweep_worst(const rs_case_sweep *sweep, double error) {
    int k = 0;
    while (k < sweep->count && !(sweep->errors[k] <= error))
        k++;
    if (k == sweep->count || isnan(sweep->cells[k].worst))
        return rs_no_worst_cases();
    rs_worst_cases worst = rs_worst_cases_of(&sweep->cells[k]);
    if (k == 0 || isnan(sweep->errors[k - 1]))
        return worst;
    const rs_worst_cases looser = rs_worst_cases_of(&sweep->cells[k - 1]);
    const double part = (error - sweep->errors[k]) / (sweep->errors[k - 1] - sweep->errors[k]);
    for (int kind = 0; kind < RS_WORST_KINDS; kind++)
        worst.of[kind] += part * (looser.of[kind] - worst.of[kind]);
    return worst;
}

double rs_sweep_excess(const rs_case_sweep *sweep, const rs_workload *workload,
                       const rs_case_limits *limits) {
    double sum = 0;
    for (int k = 0; k < workload->error_count; k++) {
        const rs_worst_cases worst = rs_sweep_worst(sweep, workload->errors[k]);
        for (int kind = 0; kind < RS_WORST_KINDS; kind++)
            sum += rs_worst_excess(&worst, &limits->worst[k], kind);
    }
    return sum / workload->error_count;
}

double rs_sweep_score(const rs_case_sweep *sweep, const rs_workload *workload,
                      const rs_case_limits *limits) {
    double most_steps = 1, best = 1, sum = 0;
    for (int k = 0; k < sweep->count; k++) {
        most_steps = fmax(most_steps, sweep->steps[k]);
        best = fmin(best, sweep->errors[k]);
    }
    for (int k = 0; k < workload->error_count; k++) {
        const double wanted = workload->errors[k];
        const double steps = rs_cost_at_error(sweep->errors, sweep->steps, sweep->count, wanted);
        sum += isnan(steps) ? log(most_steps * best / wanted) + UNREACHED_PENALTY : log(steps);
    }
    return sum / workload->error_count + FAILURE_PENALTY * sweep->failed +
           OVERSHOOT_PENALTY * fmax(0, log(rs_sweep_overshoot(sweep) / limits->overshoot)) +
           WORST_PENALTY * rs_sweep_excess(sweep, workload, limits);
}
