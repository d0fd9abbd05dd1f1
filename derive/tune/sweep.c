#include "derive/tune/sweep.h"

#include <math.h>

#include "integrate/race/cost.h"

/* In units of log steps: a failed run is as bad as a third more steps. */
static const double FAILURE_PENALTY = 0.3, OVERSHOOT_PENALTY = 0.5, UNREACHED_PENALTY = 1.5;

typedef struct {
    double first, later, spacing; /* decades below the loosest: run k > 0 is at later + k spacing */
    double margin;                /* stop at an error this many times below the smallest wanted */
    long stage_limit;
} grid;

static void sweep_on(rs_case_sweep *sweep, const rs_method *method, const rs_workload *workload,
                     const rs_case *c, grid g) {
    const double wanted = workload->errors[workload->error_count - 1];
    const double loosest = fmin(-1, ceil(log10(workload->errors[0]) - 1e-9) + 2);
    const rs_run_options options = {.control = workload->control, .stage_limit = g.stage_limit};
    double best = INFINITY;
    int limited = 0;
    sweep->count = sweep->failed = 0;
    while (sweep->count < RS_MOST_RUNS && best > wanted / g.margin && limited < 2) {
        const int k = sweep->count;
        const double tolerance = pow(10, loosest - (k ? g.later + k * g.spacing : g.first));
        if (tolerance < fmax(1e-13, wanted * (best <= wanted ? 0.03 : 0.9e-4)))
            break;
        const rs_run run = rs_run_case(method, c->test, c->index, tolerance, &options);
        sweep->tolerances[k] = tolerance;
        sweep->errors[k] = run.error;
        sweep->steps[k] = fmax(1, (double)(run.counters.accepted + run.counters.rejected));
        sweep->counters[k] = run.counters;
        sweep->count++;
        sweep->failed += run.status != RS_OK;
        limited += run.status == RS_STEP_LIMIT;
        best = fmin(best, run.error);
    }
}

void rs_sweep_finely(rs_case_sweep *sweep, const rs_method *method, const rs_workload *workload,
                     const rs_case *c) {
    sweep_on(sweep, method, workload, c, (grid){.spacing = 0.5, .margin = 100});
}

void rs_sweep_coarsely(rs_case_sweep *sweep, const rs_method *method, const rs_workload *workload,
                       const rs_case *c, double offset, long stage_limit) {
    /* The loosest run stays near its place, since it prices the errors that every run beats. */
    const double spacing = 0.75, shift = offset - 0.5;
    sweep_on(sweep, method, workload, c,
             (grid){0.25 * shift, spacing * shift, spacing, 1.5, stage_limit});
}

double rs_sweep_overshoot(const rs_case_sweep *sweep) {
    double sum = 0;
    for (int k = 0; k < sweep->count; k++)
        if (!isnan(sweep->errors[k]))
            sum += log(fmax(sweep->errors[k], 1e-16) / sweep->tolerances[k]);
    return sweep->count > sweep->failed ? exp(sum / (sweep->count - sweep->failed)) : NAN;
}

double rs_sweep_score(const rs_case_sweep *sweep, const rs_workload *workload, double overshoot) {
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
           OVERSHOOT_PENALTY * fmax(0, log(rs_sweep_overshoot(sweep) / overshoot));
}
