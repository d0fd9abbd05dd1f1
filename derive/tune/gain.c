#include "derive/tune/gain.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

/* Shifting the tolerances alone moves a gain by about the first factor. */
static const double SCATTER = 1.03, ROUNDING = 1.001;

/* What a resampled gain leaves out of case `at`: one site or one run, or else the whole case. */
typedef struct {
    int at, site, run; /* -1: none */
} group;

static double cost_without(const rs_comparison *comparison, int method, int at, int error,
                           group omitted) {
    double costs[RS_MOST_RUNS], errors[RS_MOST_RUNS];
    const rs_case_sweep *sweep = rs_comparison_costs(costs, comparison, method, at);
    const rs_case *c = &comparison->cases->items[at];
    memcpy(errors, sweep->errors, sizeof errors);
    if (at == omitted.at && omitted.site < 0 && omitted.run < 0)
        return NAN;
    if (at == omitted.at && omitted.run >= 0)
        errors[omitted.run] = NAN;
    for (int k = 0; at == omitted.at && omitted.site >= 0 && k < sweep->count; k++) {
        const rs_site_sums *site = &sweep->sites[k * c->test->cells->site_count + omitted.site];
        const double cells = c->cells.count;
        errors[k] = (errors[k] * cells - site->error) / (cells - site->cells);
        costs[k] *= 1 - site->steps / (sweep->steps[k] * cells);
    }
    return rs_cost_at_error(errors, costs, sweep->count, comparison->workload->errors[error]);
}

static rs_gain gain_without(const rs_comparison *comparison, int other, int problem, int error,
                            group omitted) {
    rs_gain result = {0};
    double sum = 0, weights = 0;
    for (int at = 0; at < comparison->cases->count; at++)
        for (int k = 0; k < comparison->workload->error_count; k++) {
            const rs_case *c = &comparison->cases->items[at];
            if ((problem != RS_ALL && c->problem != problem) || (error != RS_ALL && k != error))
                continue;
            const double ours = cost_without(comparison, RS_TUNED, at, k, omitted);
            const double theirs = cost_without(comparison, other, at, k, omitted);
            result.lost += isnan(ours) && !isnan(theirs);
            result.saved += !isnan(ours) && isnan(theirs);
            if (!(ours > 0 && theirs > 0))
                continue;
            result.compared++;
            result.won += ROUNDING * ours < theirs;
            sum += c->weight * log(theirs / ours);
            weights += c->weight;
        }
    result.gain = result.compared ? exp(sum / weights) : NAN;
    return result;
}

rs_gain rs_comparison_gain(const rs_comparison *comparison, int other, int problem, int error) {
    return gain_without(comparison, other, problem, error, (group){-1, -1, -1});
}

typedef struct {
    int count;
    double sum, squares;
} resamples;

static void resample(resamples *r, const rs_comparison *comparison, int other, group omitted) {
    const double value = log(gain_without(comparison, other, RS_ALL, RS_ALL, omitted).gain);
    if (isfinite(value)) {
        r->count++;
        r->sum += value;
        r->squares += value * value;
    }
}

/* The 97.5% point of Student's t. From 5 degrees on, Fisher's expansion is good to 0.2%. */
static double student_t(int degrees) {
    static const double first[] = {12.706, 4.303, 3.182, 2.776};
    const double x = 1.0 / degrees;
    return degrees <= RS_COUNT(first) ? first[degrees - 1]
                                      : 1.96 + x * (2.372 + x * (2.823 + x * 2.556));
}

/* Tukey's jackknife on the logarithm of the gain. Unlike the bootstrap's percentiles, it is not too
 * narrow when the groups are few. */
static void add_interval(rs_verdict *verdict, const rs_comparison *comparison, int other) {
    const rs_case_set *cases = comparison->cases;
    resamples r = {0};
    verdict->resampled = cases->count > 1 ? "cases" : "tolerances";
    for (int at = 0; at < cases->count; at++) {
        const rs_case *c = &cases->items[at];
        if (c->cells.count) {
            verdict->resampled = "sites";
            for (int site = 0; site < c->test->cells->site_count; site++)
                if (rs_case_has_site(c, site))
                    resample(&r, comparison, other, (group){at, site, -1});
        } else if (cases->count > 1) {
            resample(&r, comparison, other, (group){at, -1, -1});
        } else {
            for (int run = 0; run < comparison->methods[RS_TUNED].sweeps[at].count; run++)
                resample(&r, comparison, other, (group){at, -1, run});
        }
    }
    const double n = verdict->groups = r.count;
    const double half = r.count > 1 ? student_t(r.count - 1) *
                                          sqrt(fmax(0, r.squares - r.sum * r.sum / n) * (n - 1) / n)
                                    : NAN;
    verdict->low = verdict->gain.gain * exp(-half);
    verdict->high = verdict->gain.gain * exp(half);
}

/* The limits are the other's worst cases at the same mean error, or with RS_ALL the user's. */
static rs_worse_case first_worse(const rs_comparison *comparison, int other) {
    const rs_workload *workload = comparison->workload;
    for (int at = 0; at < comparison->cases->count; at++)
        for (int k = 0; k < workload->error_count; k++) {
            const double error = workload->errors[k];
            const rs_worst_cases ours =
                rs_sweep_worst(&comparison->methods[RS_TUNED].sweeps[at], error);
            const rs_worst_cases limits =
                other == RS_ALL ? workload->bounds
                                : rs_sweep_worst(&comparison->methods[other].sweeps[at], error);
            for (int kind = 0; kind < RS_WORST_KINDS; kind++)
                if (rs_worst_excess(&ours, &limits, kind) > 0)
                    return (rs_worse_case){
                        rs_worst_name(comparison->cases->items[at].test->cells, kind), kind,
                        ours.of[kind], limits.of[kind]};
        }
    return (rs_worse_case){0};
}

rs_verdict rs_comparison_verdict(const rs_comparison *comparison, int other) {
    rs_verdict v = {.gain = rs_comparison_gain(comparison, other, RS_ALL, RS_ALL),
                    .worse = first_worse(comparison, other),
                    .broken = first_worse(comparison, RS_ALL)};
    add_interval(&v, comparison, other);
    v.fails_more = v.gain.compared && rs_comparison_tally(comparison, RS_TUNED).failed >
                                          rs_comparison_tally(comparison, other).failed;
    v.beaten = v.gain.gain >= SCATTER && v.low > 1 && !v.gain.lost && !v.fails_more &&
               !v.worse.name && !v.broken.name;
    return v;
}
