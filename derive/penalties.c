#include "derive/penalties.h"

#include <cblas.h>

/* A bound weighs this much against errors of weight 1, which tuning takes far below it. */
static const double BOUND_WEIGHT = 0.3, STABILITY_MARGIN = 0.01, DAMPING_MARGIN = 0.1,
                    NORM_SLACK = 0.25;

static double instability_scale(const rs_bound *item) {
    /* |R|^2 - 1 vanishes to this order at 0. */
    const int contact = item->order / 2 * 2 + 2;
    return item->kind == RS_STABLE ? 0.1 * pow(cabs(item->at), -contact) : 0.1;
}

/* The value that the order conditions give b . N^k 1 = b . (B - gamma)^k 1. */
static double forced_coefficient(int k, double gamma) {
    double sum = 0, term = 1;
    for (int j = 2; j <= k + 1; j++)
        term /= j;
    for (int j = k; j >= 0; j--) {
        sum += term;
        term *= -gamma * j * (j + 1) / (k - j + 1);
    }
    return sum;
}

/* scale * (|1 + sum_k x^(k+1) a_k|^2 - 1) + margin where that is positive. The first `forced`
 * coefficients take their exact values, or the solver's own residuals would dominate the result. */
static double instability(const rs_bound *item, const double *a, double complex x, double gamma,
                          double *slopes) {
    const double scale = instability_scale(item);
    const int forced = item->order;
    double complex value = 1, power = x;
    for (int k = 0; k < item->count; k++, power *= x)
        value += power * (k < forced ? forced_coefficient(k, gamma) : a[k]);
    const double result = scale * (creal(value * conj(value)) - 1) + STABILITY_MARGIN;
    if (result <= 0)
        return 0;
    power = x;
    for (int k = 0; slopes && k < item->count; k++, power *= x)
        slopes[k] = k < forced ? 0 : BOUND_WEIGHT * scale * 2 * creal(power * conj(value));
    return BOUND_WEIGHT * result;
}

static double norm_excess(const rs_bound *item, const double *probes, double *slopes) {
    const double norm = fmax(cblas_dnrm2(item->count, probes, 1), 1e-300);
    const double bound = norm - rs_excess(norm, item->interval);
    for (int k = 0; slopes && bound != norm && k < item->count; k++)
        slopes[k] = 0.1 * BOUND_WEIGHT * probes[k] / (norm * bound);
    return 0.1 * BOUND_WEIGHT * (norm / bound - 1);
}

double rs_penalty(const rs_bound *item, const double *probes, double gamma, double *slopes) {
    switch (item->kind) {
    case RS_BETWEEN:
        if (slopes && rs_excess(probes[0], item->interval) != 0)
            slopes[0] = 1;
        return rs_excess(probes[0], item->interval);
    case RS_DAMPED: {
        const double share = probes[0] / item->interval.most, inner = 1 - DAMPING_MARGIN;
        const double excess = rs_excess(share, (rs_interval){-inner, inner});
        if (slopes && excess != 0)
            slopes[0] = BOUND_WEIGHT / item->interval.most;
        return BOUND_WEIGHT * excess;
    }
    case RS_NORM_BETWEEN:
        return norm_excess(item, probes, slopes);
    case RS_STABLE:
        return instability(item, probes, item->at / gamma, gamma, slopes);
    case RS_EXPLICIT_STABLE:
        return instability(item, probes, item->at, gamma, slopes);
    case RS_PROTHERO_ROBINSON:
        return rs_bound_polynomial(slopes, item, probes, gamma);
    }
    return 0;
}

/* From the size of a penalty back to the quantity that it bounds. */
static double excess_of(const rs_bound *item, double size) {
    if (item->kind == RS_STABLE || item->kind == RS_EXPLICIT_STABLE)
        return sqrt(1 + (size / BOUND_WEIGHT - STABILITY_MARGIN) / instability_scale(item)) - 1;
    if (item->kind == RS_DAMPED)
        return (size / BOUND_WEIGHT - DAMPING_MARGIN) * item->interval.most;
    return item->kind == RS_NORM_BETWEEN ? size / (0.1 * BOUND_WEIGHT) : size;
}

rs_broken_bound rs_penalties_broken(const rs_bounds *penalties, const double *probes) {
    static const double rounding = 1e-9; /* so that |R| = 1 passes */
    const double slack[] = {[RS_BETWEEN] = RS_BOUND_SLACK,
                            [RS_DAMPED] = BOUND_WEIGHT * DAMPING_MARGIN,
                            [RS_NORM_BETWEEN] = 0.1 * BOUND_WEIGHT * NORM_SLACK,
                            [RS_STABLE] = BOUND_WEIGHT * STABILITY_MARGIN,
                            [RS_EXPLICIT_STABLE] = BOUND_WEIGHT * STABILITY_MARGIN,
                            [RS_PROTHERO_ROBINSON] = INFINITY};
    rs_broken_bound broken = {0};
    for (int k = 0; k < penalties->count; k++) {
        const rs_bound *item = &penalties->items[k];
        const double size =
            fabs(rs_penalty(item, probes + item->first, probes[penalties->gamma_probe], NULL));
        if (size > slack[item->kind] + rounding && (!broken.key || broken.key == item->key))
            broken = (rs_broken_bound){item->key, fmax(broken.excess, excess_of(item, size))};
    }
    return broken;
}
