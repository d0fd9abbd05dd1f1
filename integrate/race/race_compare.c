/* From runs to work at equal error.
 *
 * One run's error can be lucky by a factor of ten. So the logarithms of error and work are each
 * smoothed as functions of the tolerance, which carries no noise, and methods are compared over a
 * range of errors on the smoothed curves. */
#include <math.h>
#include <stdlib.h>

#include "integrate/race/race.h"

enum { COMPARED_ERRORS = 33 };
static const double smoothing_decades = 0.75;

/* Smaller errors are round-off, and near them a curve says little about the method. */
static const double least_error = 1e-14, least_compared_error = 1e-12;

typedef struct {
    int count;
    double error[RS_MOST_TOLERANCES], work[RS_MOST_TOLERANCES]; /* logarithms */
} curve;

/* The value at x[at] of a straight line fitted with Gaussian weights around it. */
static double local_line(const double *x, const double *y, int count, int at) {
    double total = 0, sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0;
    for (int k = 0; k < count; k++) {
        const double dx = (x[k] - x[at]) / smoothing_decades, weight = exp(-dx * dx / 2);
        total += weight;
        sum_x += weight * dx;
        sum_y += weight * y[k];
        sum_xx += weight * dx * dx;
        sum_xy += weight * dx * y[k];
    }
    const double determinant = total * sum_xx - sum_x * sum_x;
    return determinant > 1e-6 ? (sum_xx * sum_y - sum_x * sum_xy) / determinant : y[at];
}

static curve smoothed(const rs_race_sweep *sweep, rs_work kind) {
    double decades[RS_MOST_TOLERANCES];
    curve raw = {0};
    for (int k = 0; k < sweep->count; k++) {
        const rs_race_run *run = &sweep->runs[k];
        if (run->status != RS_OK)
            continue;
        decades[raw.count] = log10(run->tolerance);
        raw.error[raw.count] = log(fmax(run->error, least_error));
        raw.work[raw.count++] = log(run->work[kind]);
    }
    curve smooth = {.count = raw.count};
    for (int k = 0; k < raw.count; k++) {
        smooth.error[k] = local_line(decades, raw.error, raw.count, k);
        smooth.work[k] = local_line(decades, raw.work, raw.count, k);
    }
    return smooth;
}

static double best_error(const curve *c) {
    double best = INFINITY;
    for (int k = 0; k < c->count; k++)
        best = fmin(best, c->error[k]);
    return best;
}

/* The least work on the part of the curve that reaches `error`. That need not be where it first
 * does, because a solver may struggle at a loose tolerance. */
static double work_at(const curve *c, double error) {
    double least = NAN;
    for (int k = 0; k < c->count; k++) {
        if (c->error[k] > error)
            continue;
        least = fmin(least, c->work[k]);
        if (k > 0 && c->error[k - 1] > error) {
            const double part = (c->error[k - 1] - error) / (c->error[k - 1] - c->error[k]);
            least = fmin(least, c->work[k - 1] + part * (c->work[k] - c->work[k - 1]));
        }
    }
    return least;
}

/* Nearer to the error of the reference, a run's error would be mostly that. */
static double least_trusted_error(const rs_race_sweep *sweep) {
    return sweep->test ? 10 * sweep->test->reference_error : 0;
}

bool rs_sweep_range(double *best, double *worst, const rs_race_sweep *sweep) {
    const curve c = smoothed(sweep, RS_WORK_STAGES);
    *best = fmax(exp(best_error(&c)), least_trusted_error(sweep));
    *worst = exp(c.error[0]);
    return c.count > 0;
}

double rs_sweep_work(const rs_race_sweep *sweep, rs_work kind, double error) {
    if (error < least_trusted_error(sweep))
        return NAN;
    if (kind != RS_WORK_COST) {
        const curve c = smoothed(sweep, kind);
        return exp(work_at(&c, log(error)));
    }
    double errors[RS_MOST_TOLERANCES], costs[RS_MOST_TOLERANCES];
    for (int k = 0; k < sweep->count; k++) {
        costs[k] = sweep->runs[k].work[kind];
        errors[k] = sweep->runs[k].status == RS_OK && costs[k] > 0 ? sweep->runs[k].error : NAN;
    }
    return rs_cost_at_error(errors, costs, sweep->count, error);
}

bool rs_sweep_compare(rs_sweep_ratio *result, const rs_race_sweep *sweep,
                      const rs_race_sweep *base) {
    for (rs_work kind = 0; kind < RS_WORK_KINDS; kind++) {
        const curve ours = smoothed(sweep, kind), theirs = smoothed(base, kind);
        if (!ours.count || !theirs.count)
            return false;
        const double best = fmax(fmax(best_error(&ours), best_error(&theirs)),
                                 log(fmax(least_compared_error, least_trusted_error(sweep))));
        const double worst = fmax(best, fmin(ours.error[0], theirs.error[0]));
        double sum = 0;
        for (int k = 0; k < COMPARED_ERRORS; k++) {
            const double error = best + (worst - best) * (k + 0.5) / COMPARED_ERRORS;
            sum += work_at(&ours, error) - work_at(&theirs, error);
        }
        result->ratio[kind] = exp(sum / COMPARED_ERRORS);
        result->best = exp(best);
        result->worst = exp(worst);
    }
    return true;
}

bool rs_sweep_compare_at(rs_sweep_ratio *result, const rs_race_sweep *sweep,
                         const rs_race_sweep *base, double error) {
    if (error == 0)
        return rs_sweep_compare(result, sweep, base);
    result->best = result->worst = error;
    for (rs_work kind = 0; kind < RS_WORK_KINDS; kind++)
        result->ratio[kind] = rs_sweep_work(sweep, kind, error) / rs_sweep_work(base, kind, error);
    return isfinite(result->ratio[RS_WORK_STAGES]);
}

rs_race_ratio rs_race_compare(const rs_race *race, const rs_race *base) {
    return rs_race_compare_at(race, base, 0);
}

rs_race_ratio rs_race_compare_at(const rs_race *race, const rs_race *base, double error) {
    rs_race_ratio mean = {0};
    for (int problem = 0; problem < RS_RACE_SWEEPS; problem++) {
        const rs_race_sweep *ours = &race->sweeps[problem], *theirs = &base->sweeps[problem];
        rs_sweep_ratio one;
        if (!rs_sweep_compare_at(&one, ours, theirs, error)) {
            mean.lost += ours->count && rs_sweep_compare_at(&one, theirs, theirs, error);
            continue;
        }
        mean.problems++;
        for (rs_work kind = 0; kind < RS_WORK_KINDS; kind++)
            mean.ratio[kind] += log(one.ratio[kind]);
    }
    for (rs_work kind = 0; kind < RS_WORK_KINDS; kind++)
        mean.ratio[kind] = mean.problems ? exp(mean.ratio[kind] / mean.problems) : NAN;
    return mean;
}

static int ascending(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

rs_reliability rs_race_reliability(const rs_race_sweep *sweeps, int count) {
    rs_reliability result = {.typical = NAN, .worst = NAN};
    double ratios[RS_RACE_SWEEPS * RS_MOST_TOLERANCES];
    for (const rs_race_sweep *sweep = sweeps; sweep < sweeps + count; sweep++)
        for (int k = 0; k < sweep->count; k++) {
            const rs_race_run *run = &sweep->runs[k];
            if (run->status == RS_OK)
                ratios[result.finished++] = run->error / run->tolerance;
            else if (run->status == RS_STEP_LIMIT)
                result.limited += k + 1 < sweep->count ? 1 : sweep->planned - k;
            else
                result.failed++;
        }
    if (result.finished) {
        qsort(ratios, (size_t)result.finished, sizeof(double), ascending);
        result.typical = (ratios[(result.finished - 1) / 2] + ratios[result.finished / 2]) / 2;
        result.worst = ratios[result.finished - 1];
    }
    return result;
}
