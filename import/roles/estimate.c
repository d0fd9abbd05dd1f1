#include "import/roles/estimate.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "conditions/order.h"

/* Past this many multiplications, about a second, matrices are no longer searched for repairs. */
static const double MOST_WORK = 2e9;

void rs_estimator_init(rs_estimator *estimator) {
    estimator->work = 0;
    for (int k = 0; k < RS_COUNT(estimator->forests); k++)
        rs_forest_init(&estimator->forests[k], (rs_tree_family)k);
}

void rs_estimator_clear(rs_estimator *estimator) {
    for (int k = 0; k < RS_COUNT(estimator->forests); k++)
        rs_forest_clear(&estimator->forests[k]);
}

void rs_trial_init(rs_trial *trial, rs_estimator *estimator, int stages, rs_scheme scheme,
                   rs_form form) {
    const ptrdiff_t size = (ptrdiff_t)stages * stages;
    double *memory = RS_NEW(double, 4 * size);
    *trial = (rs_trial){.estimator = estimator,
                        .stages = stages,
                        .used = stages,
                        .weights_row = -1,
                        .scheme = scheme,
                        .form = form,
                        .stage = memory,
                        .coupling = memory + size,
                        .alpha = memory + 2 * size,
                        .gamma = memory + 3 * size};
}

void rs_trial_clear(rs_trial *trial) {
    free(trial->stage);
    free(trial->phi);
}

void rs_trial_classical(const rs_trial *trial, double *result, const double *weights) {
    const int s = trial->stages;
    const bool transformed = trial->form == RS_FORM_TRANSFORMED;
    for (int j = 0; j < s; j++) {
        result[j] = transformed ? 0 : weights[j];
        for (int k = j; k < s && transformed; k++)
            result[j] += weights[k] * trial->gamma[k * s + j];
    }
}

void rs_trial_update(rs_trial *trial) {
    const int s = trial->stages;
    trial->tree_count = 0;
    if (trial->form == RS_FORM_CLASSICAL) {
        memcpy(trial->alpha, trial->stage, 2 * sizeof(double) * (size_t)(s * s));
        for (int k = 0; k < trial->tied_count; k++)
            trial->alpha[trial->tied[k]] = trial->diagonal;
        return;
    }
    /* Gamma is the inverse of diag(1 / gamma) - c, and A = a Gamma. */
    for (int i = 0; i < s; i++)
        for (int j = 0; j <= i; j++) {
            double sum = i == j;
            for (int k = j; k < i; k++)
                sum += trial->coupling[i * s + k] * trial->gamma[k * s + j];
            trial->gamma[i * s + j] = trial->diagonal * sum;
        }
    for (ptrdiff_t i = 0; i < s; i++)
        rs_trial_classical(trial, trial->alpha + i * s, trial->stage + i * s);
    trial->estimator->work += (double)s * s * s;
}

double rs_trial_row_sum(const rs_trial *trial, rs_part sums, int row) {
    const double *matrix = sums == RS_PART_ALPHA_SUMS ? trial->alpha : trial->gamma;
    double sum = 0;
    for (int j = 0; j < trial->stages; j++)
        sum += matrix[row * trial->stages + j];
    return sum;
}

bool rs_trial_agrees(const rs_trial *trial, double x, double y) {
    return fabs(x - y) <= 10 * trial->tolerance * fmax(1, fabs(y));
}

static rs_forest *forest_of(const rs_trial *trial) {
    return &trial->estimator
                ->forests[trial->dae ? rs_scheme_of(trial->scheme)->trees : RS_TREES_ODE];
}

static void add_tree(rs_trial *trial, const rs_forest *forest, int tree) {
    const int s = trial->stages;
    const rs_tree *root = &forest->trees[tree];
    double *phi = trial->phi + (ptrdiff_t)tree * s;
    for (int i = 0; i < s; i++)
        phi[i] = 1;
    for (int k = 0; k < root->child_count; k++) {
        const double coupled = rs_tree_edge(forest, tree, k, trial->scheme) == RS_MATRIX_B;
        const double *child = trial->phi + (ptrdiff_t)rs_tree_child(forest, tree, k) * s;
        for (int i = 0; i < s; i++) {
            double sum = 0;
            for (int j = 0; j < s; j++)
                sum += (trial->alpha[i * s + j] + coupled * trial->gamma[i * s + j]) * child[j];
            phi[i] *= sum;
        }
    }
    /* A fat root applies the inverse of A + Gamma. */
    for (int i = 0; i < s && root->colour == RS_COLOUR_Z; i++) {
        for (int j = 0; j < i; j++)
            phi[i] -= (trial->alpha[i * s + j] + trial->gamma[i * s + j]) * phi[j];
        phi[i] /= trial->gamma[i * s + i];
    }
    trial->estimator->work += (double)root->child_count * s * s;
}

/* The residual of one condition, and in `scale` the size of its terms. */
static double residual(rs_trial *trial, const double *weights, bool difference, int tree,
                       double *scale) {
    const rs_forest *forest = forest_of(trial);
    const int s = trial->stages;
    if (tree >= trial->tree_count)
        trial->phi = rs_reallocate(trial->phi, sizeof(double) * (size_t)(forest->count * s));
    for (; trial->tree_count <= tree; trial->tree_count++)
        add_tree(trial, forest, trial->tree_count);
    double classical[RS_MAX_STAGES + 8];
    if (trial->form == RS_FORM_TRANSFORMED) {
        rs_trial_classical(trial, classical, weights);
        weights = classical;
    }
    *scale = 1 / (double)forest->trees[tree].density;
    double sum = difference ? 0 : -*scale;
    for (int j = 0; j < s; j++) {
        sum += weights[j] * trial->phi[tree * s + j];
        *scale += fabs(weights[j] * trial->phi[tree * s + j]);
    }
    return sum;
}

/* The first tree up to order `most` whose condition fails, or -1. */
static int first_failure(rs_trial *trial, const double *weights, bool difference, int most) {
    rs_forest *forest = forest_of(trial);
    for (int order = 1; order <= most; order++) {
        rs_forest_grow(forest, order);
        for (int tree = forest->end[order - 1]; tree < forest->end[order]; tree++) {
            double scale;
            const double miss = residual(trial, weights, difference, tree, &scale);
            /* Huge terms that cancel prove nothing. */
            if (!(fabs(miss) <= fmin(trial->tolerance * scale, 1e-2)))
                return tree;
        }
    }
    return -1;
}

int rs_trial_order(rs_trial *trial, const double *weights, bool difference, int most) {
    const int tree = first_failure(trial, weights, difference, most);
    return tree < 0 ? most : forest_of(trial)->trees[tree].order - 1;
}

typedef struct {
    rs_trial *trial;
    double weights[RS_MAX_STAGES + 8];
    bool difference;
    int tree; /* whose condition is the first to fail */
    double miss;
} repair_search;

static void set_entry(repair_search *r, double *entry, double value, bool in_matrix) {
    *entry = value;
    const rs_trial *trial = r->trial;
    if (in_matrix)
        rs_trial_update(r->trial);
    for (int j = 0; j < trial->stages && in_matrix && trial->weights_row >= 0; j++)
        r->weights[j] = trial->alpha[trial->weights_row * trial->stages + j];
}

/* Moves `entry`, by the secant method, to where the condition of `tree` holds. */
static bool solve_condition(repair_search *r, double *entry, bool in_matrix, int tree,
                            double miss) {
    /* The conditions are of high degree in gamma, and of low degree in any other entry. */
    const int most_steps = entry == &r->trial->diagonal ? 40 : 8;
    double x = *entry, step = 1e-3, scale = 1;
    for (int k = 0; k < most_steps && isfinite(step) && fabs(step) < 1e6; k++) {
        set_entry(r, entry, x += step, in_matrix);
        const double next = residual(r->trial, r->weights, r->difference, tree, &scale);
        if (fabs(next) < 1e-13 * scale)
            return true;
        step *= fabs(next - miss) > 1e-15 * scale ? next / (miss - next) : INFINITY;
        miss = next;
    }
    return false;
}

static int repaired_order(repair_search *r) {
    /* Differences that are all zero meet every condition. */
    bool any = !r->difference;
    for (int j = 0; j < r->trial->stages && !any; j++)
        any = fabs(r->weights[j]) > 1e-7;
    /* The repaired entry takes up the rounding errors of the others. */
    const double tolerance = r->trial->tolerance;
    r->trial->tolerance = fmax(tolerance, fmin(1e-7, 100 * tolerance));
    const int order = any ? rs_trial_order(r->trial, r->weights, r->difference, RS_FIT_ORDER) : 0;
    r->trial->tolerance = tolerance;
    return order;
}

/* The order once `entry` is moved to where the first failing condition holds. */
static int order_with_repair(repair_search *r, double *entry, bool in_matrix) {
    const double given = *entry;
    const int order =
        solve_condition(r, entry, in_matrix, r->tree, r->miss) ? repaired_order(r) : 0;
    set_entry(r, entry, given, in_matrix);
    return order;
}

/* The right gamma may be a multiple root of the first conditions, so later ones are tried too. */
static int order_with_other_gamma(repair_search *r) {
    double *gamma = &r->trial->diagonal;
    const double given = *gamma;
    rs_forest *forest = forest_of(r->trial);
    rs_forest_grow(forest, RS_FIT_ORDER);
    int best = 0;
    for (int tree = r->tree;
         tree < FLINT_MIN(r->tree + 8, forest->end[RS_FIT_ORDER]) && best < RS_FIT_ORDER; tree++) {
        double scale;
        const double miss = residual(r->trial, r->weights, r->difference, tree, &scale);
        const int order = solve_condition(r, gamma, true, tree, miss) ? repaired_order(r) : 0;
        best = FLINT_MAX(best, order);
        set_entry(r, gamma, given, true);
    }
    return best;
}

/* Marks stage `i` and every stage that it depends on. */
static void mark_stage(bool *needed, const rs_trial *trial, int i) {
    const int s = trial->stages;
    if (needed[i])
        return;
    needed[i] = true;
    for (int j = 0; j < s; j++)
        if (trial->stage[i * s + j] != 0 || trial->coupling[i * s + j] != 0)
            mark_stage(needed, trial, j);
}

static int best_matrix_repair(repair_search *r, int best) {
    rs_trial *trial = r->trial;
    const int s = trial->stages;
    bool lower = true;
    for (int k = 0; k < s * s; k++)
        lower &= k % s <= k / s || trial->stage[k] == 0;
    /* No entry of a stage that the weights do not depend on can change a condition. */
    bool needed[RS_MAX_STAGES + 8] = {false};
    for (int i = 0; i < s; i++)
        if (r->weights[i] != 0 || i == trial->weights_row)
            mark_stage(needed, trial, i);
    for (int k = 0;
         k < trial->used * s && best < RS_FIT_ORDER && trial->estimator->work < MOST_WORK; k++) {
        if (!needed[k / s])
            continue;
        const bool below = k % s < k / s;
        int order = 0;
        if (below || !lower || (k % s == k / s && trial->scheme == RS_SCHEME_RK))
            order = order_with_repair(r, &trial->stage[k], true);
        best = FLINT_MAX(best, order);
        if (trial->scheme != RS_SCHEME_RK && (below || trial->coupling[k] != 0))
            order = order_with_repair(r, &trial->coupling[k], true);
        best = FLINT_MAX(best, order);
    }
    const int order =
        trial->form == RS_FORM_TRANSFORMED || trial->tied_count ? order_with_other_gamma(r) : 0;
    return FLINT_MAX(best, order);
}

rs_weights_fit rs_trial_fit(rs_trial *trial, const double *weights, bool difference,
                            bool thorough) {
    repair_search r = {trial, .difference = difference,
                       .tree = first_failure(trial, weights, difference, RS_FIT_ORDER)};
    if (r.tree < 0)
        return (rs_weights_fit){RS_FIT_ORDER, RS_FIT_ORDER};
    const int order = forest_of(trial)->trees[r.tree].order - 1;
    double scale;
    int best = order;
    memcpy(r.weights, weights, sizeof(double) * (size_t)trial->stages);
    r.miss = residual(trial, weights, difference, r.tree, &scale);
    /* In the classical form a wrong weight spoils the first condition, and nothing else does. */
    const bool transformed = trial->form == RS_FORM_TRANSFORMED;
    for (int j = 0; j < trial->used && r.tree == 0 && best < RS_FIT_ORDER; j++) {
        const int repaired = order_with_repair(&r, &r.weights[j], false);
        best = FLINT_MAX(best, repaired);
    }
    if (thorough && (r.tree > 0 || transformed || trial->weights_row >= 0))
        best = best_matrix_repair(&r, best);
    /* One entry can always be made to meet one condition. */
    return (rs_weights_fit){order, best == order + 1 && order < 2 ? order : best};
}

double rs_fit_evidence(rs_weights_fit fit) {
    static const double conditions[RS_FIT_ORDER + 1] = {0, 1, 2, 4, 8};
    /* The choice of an entry and of its value pays for about two of them. */
    static const double after_repair[RS_FIT_ORDER + 1] = {0, 0, 0.5, 1.875, 6};
    return fmax(conditions[fit.order], after_repair[fit.repaired]);
}

void rs_digit_range_add(rs_digit_range *range, const rs_number *number) {
    /* 0.375 is meant exactly. */
    if (!number || !number->digits ||
        (fmpz_cmp_ui(fmpq_denref(number->value), 1024) <= 0 &&
         1024 % fmpz_get_ui(fmpq_denref(number->value)) == 0))
        return;
    range->most = FLINT_MAX(range->most, number->digits);
    if (number->digits >= RS_LONGEST_EXACT_DECIMAL &&
        (!range->fewest_long || number->digits < range->fewest_long))
        range->fewest_long = number->digits;
}

double rs_digit_range_tolerance(rs_digit_range range) {
    const int digits = range.fewest_long ? range.fewest_long : range.most;
    return digits < 3 ? 1e-9 : fmax(1e-9, fmin(2e-3, 2 * pow(10, 1 - digits)));
}
