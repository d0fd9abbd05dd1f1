/* R = sum r_k u^k, where u is as in bounds.h, or z over the end of an explicit interval. On the
 * imaginary axis |R|^2 - 1 is a polynomial in t = |u|^2, which runs from 0 to 1. Order p makes its
 * terms up to t^(p/2) vanish. Dividing them out, and not subtracting them, leaves no cancellation
 * near 0. */
#include "derive/stability_margin.h"

#include "base/limits.h"

enum { MOST_TERMS = RS_MAX_STAGES + 1 };

typedef struct {
    const rs_bound *bound;
    int degree, lowest; /* of R, and of the first term of `excess` that counts */
    double unit;        /* r_k = unit^k probes[k - 1] */
    double r[MOST_TERMS], excess[MOST_TERMS];
} axis;

static bool is_real_axis(const rs_bound *bound) {
    return bound->kind == RS_EXPLICIT_STABLE && cimag(bound->end) == 0;
}

/* Re(u^m) as a polynomial in t, from the two before: u + conj(u) is -2t on the circle, or else 0.
 */
static void next_real_part(double *older, const double *newer, int m, const rs_bound *bound) {
    for (int j = m; j > 0; j--)
        older[j] = -older[j - 1] - (bound->kind == RS_STABLE ? 2 * newer[j - 1] : 0);
    older[0] = 0;
}

/* |R|^2 = sum over k, l of r_k r_l t^min(k,l) Re(u^|k-l|). With `slopes` it adds to those the
 * derivative by each r_k of the sum of `powers[j]` times the coefficient of t^j. */
static void square_modulus(axis *a, double *slopes, const double *powers) {
    double parts[2][MOST_TERMS] = {{1}, {0, a->bound->kind == RS_STABLE ? -1 : 0}};
    for (int m = 0; m <= a->degree; m++) {
        double *part = parts[m % 2];
        if (m > 1)
            next_real_part(part, parts[1 - m % 2], m, a->bound);
        for (int l = 0; l + m <= a->degree; l++)
            for (int j = m / 2; j <= m; j++) {
                const double factor = (m ? 2 : 1) * part[j];
                if (!slopes) {
                    a->excess[l + j] += factor * a->r[l] * a->r[l + m];
                    continue;
                }
                slopes[l] += factor * powers[l + j] * a->r[l + m];
                slopes[l + m] += factor * powers[l + j] * a->r[l];
            }
    }
}

static void axis_init(axis *a, const rs_bound *bound, const double *probes, double gamma) {
    const bool real = is_real_axis(bound);
    *a =
        (axis){.bound = bound,
               .degree = bound->count,
               .lowest = real ? 0 : bound->order / 2 + 1,
               .unit = bound->kind == RS_STABLE ? 1 / gamma : creal(bound->end) + cimag(bound->end),
               .r = {1}};
    double power = 1;
    for (int k = 1; k <= a->degree; k++)
        a->r[k] = probes[k - 1] * (power *= a->unit);
    if (!real)
        square_modulus(a, NULL, NULL);
    for (int k = 0; real && k <= a->degree; k++)
        a->excess[k] = creal(bound->factor) * a->r[k] - (k == 0);
}

/* Sets the value and the first two derivatives. */
static void horner(double at[3], const axis *a, double t) {
    at[0] = at[1] = at[2] = 0;
    for (int j = a->degree; j >= a->lowest; j--) {
        at[2] = at[2] * t + 2 * at[1];
        at[1] = at[1] * t + at[0];
        at[0] = at[0] * t + a->excess[j];
    }
}

/* Returns where it is: the best of some samples, moved by Newton's method. */
static double find_peak(double *peak, const axis *a) {
    enum { SAMPLES = 8, NEWTON_STEPS = 4 };
    const rs_interval piece = a->bound->interval;
    double best = piece.least, at[3];
    *peak = -INFINITY;
    for (int k = 0; k <= SAMPLES + NEWTON_STEPS; k++) {
        double t = piece.least + (piece.most - piece.least) * k / SAMPLES;
        if (k > SAMPLES) {
            horner(at, a, best);
            t = at[2] < 0 ? fmin(fmax(best - at[1] / at[2], piece.least), piece.most) : best;
        }
        horner(at, a, t);
        if (at[0] > *peak) {
            *peak = at[0];
            best = t;
        }
    }
    return best;
}

double rs_stability_peak(const rs_bound *bound, const double *probes, double gamma,
                         double *slopes) {
    /* Of the imaginary interval, |R| differs little from 1 on all of its length. */
    const double scale = bound->kind == RS_STABLE || is_real_axis(bound) ? 0.1 : 10;
    axis a;
    axis_init(&a, bound, probes, gamma);
    double peak;
    const double t = find_peak(&peak, &a);
    if (!slopes)
        return scale * peak;
    double powers[MOST_TERMS] = {0}, by_r[MOST_TERMS] = {0}, power = scale;
    for (int j = a.lowest; j <= a.degree; j++)
        powers[j] = j == a.lowest ? 1 : powers[j - 1] * t;
    if (!is_real_axis(bound))
        square_modulus(&a, by_r, powers);
    for (int k = 1; k <= a.degree; k++)
        slopes[k - 1] =
            (power *= a.unit) * (is_real_axis(bound) ? creal(bound->factor) * powers[k] : by_r[k]);
    return scale * peak;
}

double rs_stability_excess(const rs_bound *bound, const double *probes, double gamma) {
    axis a;
    axis_init(&a, bound, probes, gamma);
    double peak;
    const double t = find_peak(&peak, &a);
    return is_real_axis(bound) ? peak : sqrt(1 + peak * pow(t, a.lowest)) - 1;
}
