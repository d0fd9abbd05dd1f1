/* Rational functions of z are polynomials in u = gamma z / (1 - gamma z). The negative real axis
 * is -1 < u < 0, and the imaginary axis is the circle through 0 and -1. */
#include "derive/penalties.h"

#include <cblas.h>
#include <complex.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "conditions/p_conditions.h"

/* A bound weighs this much against errors of weight 1, which tuning takes far below it. */
static const double BOUND_WEIGHT = 0.3, STABILITY_MARGIN = 0.01, DAMPING_MARGIN = 0.1,
                    NORM_SLACK = 0.25;
enum { AXIS_SAMPLES = 20, INTERVAL_SAMPLES = 12, ERROR_SAMPLES = 4 };

typedef enum {
    BETWEEN,           /* one probe stays in an interval */
    DAMPED,            /* one probe, R(infinity), stays within a bound */
    NORM_BETWEEN,      /* the norm of the probes does */
    STABLE,            /* |R| <= 1 at u; the probes are b . N^k v */
    EXPLICIT_STABLE,   /* the explicit part's |R| <= 1 at z; the probes are b . A^k 1 */
    PROTHERO_ROBINSON, /* the real part of factor * C_q at u is small */
} penalty_kind;

typedef struct {
    penalty_kind kind;
    const char *key;  /* the recipe's, for a bound */
    int first, count; /* probes */
    int order;
    rs_interval bounds;
    double complex at, factor;
} penalty;

struct rs_penalties {
    penalty *items;
    int count, gamma_probe, unknown_count;
};

typedef struct {
    rs_penalties *list;
    const rs_recipe *recipe;
    rs_equations *equations;
    rs_program *program;
} builder;

/* Adds a penalty on the probes from `first` to the newest. */
static void add(const builder *b, int first, penalty item) {
    item.first = first;
    item.count = b->program->condition_count - first;
    RS_GROW(penalty, b->list->items, b->list->count);
    b->list->items[b->list->count++] = item;
    rs_equations_scale(b->equations, 1, 1);
}

static int probe_stage(const builder *b, int node, int stage) {
    rs_program_require(b->program, rs_node_unit(b->program, stage), node, NULL);
    return b->program->condition_count - 1;
}

static int probe_powers(const builder *b, int weight, rs_matrix which, int count) {
    const int first = b->program->condition_count;
    int node = rs_node_stability_vector(b->program, b->recipe->structure);
    for (int k = 0; k < count; k++) {
        rs_program_require_weight(b->program, weight, node, 0, 0, 1);
        node = rs_node_apply(b->program, which, node);
    }
    return first;
}

static double complex on_imaginary_axis(double angle) {
    return (cexp(I * angle) - 1) / 2;
}

static void add_stability(const builder *b, int weight, int terms) {
    const rs_method_goal goal = b->recipe->methods[weight];
    const char *key = weight == RS_WEIGHT_MAIN ? "stability" : "embedded_stability";
    if (!goal.a_stable)
        return;
    const int first = probe_powers(b, weight, RS_MATRIX_N, terms);
    for (int k = 1; k <= AXIS_SAMPLES; k++)
        add(b, first,
            (penalty){.kind = STABLE,
                      .key = key,
                      .order = goal.ode_order,
                      .at = on_imaginary_axis(M_PI * k / AXIS_SAMPLES)});
    if (goal.r_infinity > 0 && goal.r_infinity < 1) {
        const int v = rs_node_stability_vector(b->program, b->recipe->structure);
        rs_program_require_weight(b->program, weight, rs_node_apply(b->program, RS_MATRIX_W, v), 0,
                                  1, 1);
        add(b, b->program->condition_count - 1,
            (penalty){.kind = DAMPED, .key = key, .bounds = {-goal.r_infinity, goal.r_infinity}});
    }
}

static void add_explicit_interval(const builder *b, double complex end) {
    const int first = probe_powers(b, RS_WEIGHT_MAIN, RS_MATRIX_A, b->recipe->stages);
    /* Close to 0 the order conditions decide, not the free coefficients. */
    for (int k = INTERVAL_SAMPLES / 2; k <= INTERVAL_SAMPLES; k++)
        add(b, first,
            (penalty){.kind = EXPLICIT_STABLE,
                      .key = cimag(end) > 0 ? "imaginary_interval" : "real_interval",
                      .at = end * k / INTERVAL_SAMPLES});
}

/* C_q / q!, over 1 + u so that the stiff limit, where C_q falls like 1/z, still counts. */
static void add_prothero_robinson(const builder *b, int q, int terms) {
    const int first = b->program->condition_count;
    rs_require_scholz(b->program, q, RS_WEIGHT_MAIN, terms);
    for (int k = 0; k < ERROR_SAMPLES; k++) {
        const double share = (k + 0.8) / ERROR_SAMPLES;
        const double complex wave = on_imaginary_axis(M_PI * share / 2);
        const double complex points[] = {-share, wave, wave}, turns[] = {1, 0.5, 0.5 * I};
        for (int part = 0; part < RS_COUNT(points); part++)
            add(b, first,
                (penalty){.kind = PROTHERO_ROBINSON,
                          .at = points[part],
                          .factor = b->recipe->tuning.prothero_robinson * turns[part] /
                                    (tgamma(q + 1) * (1 + points[part]))});
    }
}

static bool is_tall(const rs_tree *tree) {
    return !tree->algebraic && (double)tree->density == round(tgamma(tree->rho + 1));
}

typedef enum { ODE_TREES, DAE_TREES, TALL_TREE } tree_choice;

static void add_embedded_error(const builder *b, tree_choice choice, rs_interval bounds) {
    static const char *const keys[] = {"embedded_error", "embedded_dae_error",
                                       "embedded_linear_error"};
    const rs_method_goal goal = b->recipe->methods[RS_WEIGHT_EMBEDDED];
    const int order = (choice == DAE_TREES ? goal.dae_order : goal.ode_order) + 1;
    const int first = b->program->condition_count;
    if (!rs_interval_is_set(bounds) || order == 1)
        return;
    rs_forest forest;
    rs_forest_init(&forest, order > goal.dae_order + 1 ? RS_TREES_ODE
                                                       : rs_scheme_of(b->recipe->scheme)->trees);
    rs_forest_grow(&forest, order);
    for (int t = forest.end[order - 1]; t < forest.end[order]; t++) {
        const rs_tree *tree = &forest.trees[t];
        if (choice == TALL_TREE ? !is_tall(tree) : tree->algebraic != (choice == DAE_TREES))
            continue;
        rs_require_tree(b->program, &forest, t, b->recipe->scheme, RS_WEIGHT_EMBEDDED);
        rs_equations_scale(b->equations, 1 / (double)tree->symmetry, 1);
    }
    rs_forest_clear(&forest);
    add(b, first, (penalty){.kind = NORM_BETWEEN, .key = keys[choice], .bounds = bounds});
}

rs_penalties *rs_penalties_new(const rs_design *design, rs_equations *equations,
                               bool only_abscissae) {
    const rs_recipe *recipe = design->recipe;
    const rs_tuning *tuning = &recipe->tuning;
    const builder b = {RS_NEW(rs_penalties, 1), recipe, equations, &equations->program};
    const int terms = recipe->main.cut ? recipe->main.cut : recipe->stages;
    b.list->unknown_count = design->unknowns.map.unknown_count;
    b.list->gamma_probe = probe_stage(&b, rs_node_diagonal(b.program), 0);
    rs_equations_scale(equations, 1, 1);
    for (int i = 1; rs_interval_is_set(tuning->abscissae) && i < rs_design_packing(design).stages;
         i++)
        add(&b, probe_stage(&b, rs_node_abscissae(b.program, 1), i),
            (penalty){.kind = BETWEEN, .key = "abscissae", .bounds = tuning->abscissae});
    if (only_abscissae)
        return b.list;
    add_stability(&b, RS_WEIGHT_MAIN, terms);
    add_stability(&b, RS_WEIGHT_EMBEDDED, recipe->stages);
    if (tuning->real_interval > 0)
        add_explicit_interval(&b, -tuning->real_interval);
    if (tuning->imaginary_interval > 0)
        add_explicit_interval(&b, I * tuning->imaginary_interval);
    for (int q = 2; q <= recipe->methods[RS_WEIGHT_MAIN].ode_order + 1; q++)
        if (tuning->prothero_robinson > 0 && recipe->scheme == RS_SCHEME_ROW &&
            !(recipe->main.p_conditions & rs_p_bit(RS_FIRST_SCHOLZ + q - 2)))
            add_prothero_robinson(&b, q, terms);
    add_embedded_error(&b, ODE_TREES, tuning->embedded_error);
    add_embedded_error(&b, DAE_TREES, tuning->embedded_dae_error);
    add_embedded_error(&b, TALL_TREE, tuning->embedded_linear_error);
    return b.list;
}

void rs_penalties_free(rs_penalties *penalties) {
    if (penalties)
        free(penalties->items);
    free(penalties);
}

int rs_penalties_count(const rs_penalties *penalties) {
    return penalties->count;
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

static double instability_scale(const penalty *item) {
    /* |R|^2 - 1 vanishes to this order at 0. */
    const int contact = item->order / 2 * 2 + 2;
    return item->kind == STABLE ? 0.1 * pow(cabs(item->at), -contact) : 0.1;
}

/* scale * (|1 + sum_k x^(k+1) a_k|^2 - 1) + margin where that is positive. The first `forced`
 * coefficients take their exact values, or the solver's own residuals would dominate the result. */
static double instability(const penalty *item, const double *a, double complex x, double gamma,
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

static double norm_excess(const penalty *item, const double *probes, double *slopes) {
    const double norm = fmax(cblas_dnrm2(item->count, probes, 1), 1e-300);
    const double bound = norm - rs_excess(norm, item->bounds);
    for (int k = 0; slopes && bound != norm && k < item->count; k++)
        slopes[k] = 0.1 * BOUND_WEIGHT * probes[k] / (norm * bound);
    return 0.1 * BOUND_WEIGHT * (norm / bound - 1);
}

static double polynomial_part(const penalty *item, const double *a, double gamma, double *slopes) {
    double complex power = item->factor;
    double value = 0;
    for (int k = 0; k < item->count; k++, power *= item->at / gamma) {
        value += creal(power) * a[k];
        if (slopes)
            slopes[k] = creal(power);
    }
    return value;
}

/* `slopes`, unless NULL, is zero on entry and gets the derivative by each probe. */
static double value_of(const penalty *item, const double *probes, double gamma, double *slopes) {
    probes += item->first;
    switch (item->kind) {
    case BETWEEN:
        if (slopes && rs_excess(probes[0], item->bounds) != 0)
            slopes[0] = 1;
        return rs_excess(probes[0], item->bounds);
    case DAMPED: {
        const double share = probes[0] / item->bounds.most, inner = 1 - DAMPING_MARGIN;
        const double excess = rs_excess(share, (rs_interval){-inner, inner});
        if (slopes && excess != 0)
            slopes[0] = BOUND_WEIGHT / item->bounds.most;
        return BOUND_WEIGHT * excess;
    }
    case NORM_BETWEEN:
        return norm_excess(item, probes, slopes);
    case STABLE:
        return instability(item, probes, item->at / gamma, gamma, slopes);
    case EXPLICIT_STABLE:
        return instability(item, probes, item->at, gamma, slopes);
    case PROTHERO_ROBINSON:
        return polynomial_part(item, probes, gamma, slopes);
    }
    return 0;
}

static void fill_row(const rs_penalties *list, const penalty *item, double *row,
                     const double *probes, const double *probe_rows, int stride, double weight) {
    static const double nudge = 1e-6;
    const double gamma = probes[list->gamma_probe];
    double *slopes = RS_NEW(double, item->count);
    memset(row, 0, (size_t)list->unknown_count * sizeof(double));
    if (value_of(item, probes, gamma, slopes) != 0) {
        const double by_gamma = (value_of(item, probes, gamma + nudge, NULL) -
                                 value_of(item, probes, gamma - nudge, NULL)) /
                                (2 * nudge);
        cblas_dgemv(CblasRowMajor, CblasTrans, item->count, list->unknown_count, weight,
                    probe_rows + item->first * stride, stride, slopes, 1, 0, row, 1);
        cblas_daxpy(list->unknown_count, weight * by_gamma, probe_rows + list->gamma_probe * stride,
                    1, row, 1);
    }
    free(slopes);
}

void rs_penalties_values(const rs_penalties *penalties, double *values, const double *probes,
                         double weight) {
    for (int k = 0; k < penalties->count; k++)
        values[k] =
            weight * value_of(&penalties->items[k], probes, probes[penalties->gamma_probe], NULL);
}

void rs_penalties_rows(const rs_penalties *penalties, double *rows, const double *probes,
                       const double *probe_rows, int stride, double weight) {
    for (int k = 0; k < penalties->count; k++)
        fill_row(penalties, &penalties->items[k], rows + k * stride, probes, probe_rows, stride,
                 weight);
}

/* From the size of a penalty back to the quantity that it bounds. */
static double excess_of(const penalty *item, double size) {
    if (item->kind == STABLE || item->kind == EXPLICIT_STABLE)
        return sqrt(1 + (size / BOUND_WEIGHT - STABILITY_MARGIN) / instability_scale(item)) - 1;
    if (item->kind == DAMPED)
        return (size / BOUND_WEIGHT - DAMPING_MARGIN) * item->bounds.most;
    return item->kind == NORM_BETWEEN ? size / (0.1 * BOUND_WEIGHT) : size;
}

rs_broken_bound rs_penalties_broken(const rs_penalties *penalties, const double *probes) {
    static const double rounding = 1e-9; /* so that |R| = 1 passes */
    const double slack[] = {[BETWEEN] = RS_BOUND_SLACK,
                            [DAMPED] = BOUND_WEIGHT * DAMPING_MARGIN,
                            [NORM_BETWEEN] = 0.1 * BOUND_WEIGHT * NORM_SLACK,
                            [STABLE] = BOUND_WEIGHT * STABILITY_MARGIN,
                            [EXPLICIT_STABLE] = BOUND_WEIGHT * STABILITY_MARGIN,
                            [PROTHERO_ROBINSON] = INFINITY};
    rs_broken_bound broken = {0};
    for (int k = 0; k < penalties->count; k++) {
        const penalty *item = &penalties->items[k];
        const double size = fabs(value_of(item, probes, probes[penalties->gamma_probe], NULL));
        if (size > slack[item->kind] + rounding && (!broken.key || broken.key == item->key))
            broken = (rs_broken_bound){item->key, fmax(broken.excess, excess_of(item, size))};
    }
    return broken;
}
