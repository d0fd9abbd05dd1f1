#include "derive/bounds.h"

#include <cblas.h>
#include <string.h>

#include "base/memory.h"
#include "conditions/p_conditions.h"

enum { AXIS_SAMPLES = 20, INTERVAL_SAMPLES = 12, ERROR_SAMPLES = 4 };

typedef struct {
    rs_bounds *list;
    rs_bounds_extent extent;
    const rs_recipe *recipe;
    rs_equations *equations;
    rs_program *program;
} builder;

/* Adds a bound on the probes from `first` to the newest. */
static void add(const builder *b, int first, rs_bound item) {
    item.first = first;
    item.count = b->program->condition_count - first;
    RS_GROW(rs_bound, b->list->items, b->list->count);
    b->list->items[b->list->count++] = item;
    rs_equations_scale(b->equations, 1, 1);
}

static int probe_stage(const builder *b, int node, int stage) {
    rs_program_require(b->program, rs_node_unit(b->program, stage), node, NULL);
    return b->program->condition_count - 1;
}

static int probe_powers(const builder *b, int weight, rs_matrix which, int count) {
    const int first = b->program->condition_count;
    int node = which == RS_MATRIX_A ? rs_node_ones(b->program)
                                    : rs_node_stability_vector(b->program, b->recipe->structure);
    for (int k = 0; k < count; k++) {
        rs_program_require_weight(b->program, weight, node, 0, 0, 1);
        node = rs_node_apply(b->program, which, node);
    }
    return first;
}

static double complex on_imaginary_axis(double angle) {
    return (cexp(I * angle) - 1) / 2;
}

/* Adds the bound once for each piece of its axis, from the piece `from` on, counted from 0. The
 * pieces are shorter toward both ends, where a polynomial's peaks lie closer. */
static void add_pieces(const builder *b, int first, rs_bound bound, int from) {
    const int pieces = 2 + (b->program->condition_count - first) / 2;
    for (int k = from; k < pieces; k++) {
        bound.interval =
            (rs_interval){pow(sin(M_PI_2 * k / pieces), 2), pow(sin(M_PI_2 * (k + 1) / pieces), 2)};
        add(b, first, bound);
    }
}

static void add_stability(const builder *b, int weight, int terms) {
    const rs_method_goal goal = b->recipe->methods[weight];
    const char *key = weight == RS_WEIGHT_MAIN ? "stability" : "embedded_stability";
    if (!goal.a_stable)
        return;
    const int first = probe_powers(b, weight, RS_MATRIX_N, terms);
    rs_bound bound = {.kind = RS_STABLE, .key = key, .order = goal.ode_order};
    if (b->extent == RS_ON_WHOLE_AXIS)
        add_pieces(b, first, bound, 0);
    for (int k = 1; b->extent == RS_AT_SAMPLES && k <= AXIS_SAMPLES; k++) {
        bound.at = on_imaginary_axis(M_PI * k / AXIS_SAMPLES);
        add(b, first, bound);
    }
    if (goal.r_infinity > 0 && goal.r_infinity < 1) {
        const int v = rs_node_stability_vector(b->program, b->recipe->structure);
        rs_program_require_weight(b->program, weight, rs_node_apply(b->program, RS_MATRIX_W, v), 0,
                                  1, 1);
        add(b, b->program->condition_count - 1,
            (rs_bound){
                .kind = RS_DAMPED, .key = key, .interval = {-goal.r_infinity, goal.r_infinity}});
    }
}

static void add_explicit_interval(const builder *b, double complex end) {
    const int first = probe_powers(b, RS_WEIGHT_MAIN, RS_MATRIX_A, b->recipe->stages);
    const bool real = cimag(end) == 0;
    rs_bound bound = {.kind = RS_EXPLICIT_STABLE,
                      .key = real ? "real_interval" : "imaginary_interval",
                      .end = end,
                      .factor = 1};
    /* Close to 0 the order conditions decide, not the free coefficients. */
    for (int k = INTERVAL_SAMPLES / 2; b->extent == RS_AT_SAMPLES && k <= INTERVAL_SAMPLES; k++) {
        bound.at = end * k / INTERVAL_SAMPLES;
        add(b, first, bound);
    }
    if (b->extent != RS_ON_WHOLE_AXIS)
        return;
    bound.order = b->recipe->methods[RS_WEIGHT_MAIN].ode_order;
    add_pieces(b, first, bound, real);
    bound.factor = -1;
    if (real)
        add_pieces(b, first, bound, 0);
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
                (rs_bound){.kind = RS_PROTHERO_ROBINSON,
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
    rs_forest_init(&forest, order > goal.dae_order + 1 ? rs_recipe_scheme(b->recipe)->ode_trees
                                                       : rs_scheme_of(b->recipe->scheme)->trees);
    rs_forest_grow(&forest, order);
    for (int t = forest.end[order - 1]; t < forest.end[order]; t++) {
        const rs_tree *tree = &forest.trees[t];
        if (rs_tree_multiplicity(tree) == 0 ||
            (choice == TALL_TREE ? !is_tall(tree) : tree->algebraic != (choice == DAE_TREES)))
            continue;
        rs_require_tree(b->program, &forest, t, b->recipe->scheme, RS_WEIGHT_EMBEDDED);
        rs_equations_scale(b->equations, sqrt(rs_tree_multiplicity(tree)) / (double)tree->symmetry,
                           1);
    }
    rs_forest_clear(&forest);
    add(b, first, (rs_bound){.kind = RS_NORM_BETWEEN, .key = keys[choice], .interval = bounds});
}

rs_bounds rs_bounds_of(const rs_design *design, rs_equations *equations, rs_bounds_extent extent) {
    const rs_recipe *recipe = design->recipe;
    const rs_tuning *tuning = &recipe->tuning;
    rs_bounds list = {0};
    const builder b = {&list, extent, recipe, equations, &equations->program};
    const int terms = recipe->main.cut ? recipe->main.cut : recipe->stages;
    b.list->unknown_count = design->unknowns.map.unknown_count;
    b.list->gamma_probe = probe_stage(&b, rs_node_diagonal(b.program), 0);
    rs_equations_scale(equations, 1, 1);
    for (int i = FLINT_MAX(1, recipe->parent.stages);
         rs_interval_is_set(tuning->abscissae) && i < rs_design_packing(design).stages; i++)
        add(&b, probe_stage(&b, rs_node_abscissae(b.program, 1), i),
            (rs_bound){.kind = RS_BETWEEN, .key = "abscissae", .interval = tuning->abscissae});
    if (extent == RS_ONLY_ABSCISSAE)
        return list;
    if (!recipe->parent.table)
        add_stability(&b, RS_WEIGHT_MAIN, terms);
    add_stability(&b, RS_WEIGHT_EMBEDDED, recipe->stages);
    if (tuning->real_interval > 0)
        add_explicit_interval(&b, -tuning->real_interval);
    if (tuning->imaginary_interval > 0)
        add_explicit_interval(&b, I * tuning->imaginary_interval);
    for (int q = 2; q <= recipe->methods[RS_WEIGHT_MAIN].ode_order + 1; q++)
        if (tuning->prothero_robinson > 0 && rs_recipe_is_rosenbrock(recipe) &&
            !(recipe->main.p_conditions & rs_p_bit(RS_FIRST_SCHOLZ + q - 2)))
            add_prothero_robinson(&b, q, terms);
    add_embedded_error(&b, ODE_TREES, tuning->embedded_error);
    add_embedded_error(&b, DAE_TREES, tuning->embedded_dae_error);
    add_embedded_error(&b, TALL_TREE, tuning->embedded_linear_error);
    return list;
}

double rs_bound_polynomial(double *slopes, const rs_bound *bound, const double *probes,
                           double gamma) {
    double complex power = bound->factor;
    double value = 0;
    for (int k = 0; k < bound->count; k++, power *= bound->at / gamma) {
        value += creal(power) * probes[k];
        if (slopes)
            slopes[k] = creal(power);
    }
    return value;
}

void rs_bounds_values(double *values, const rs_bounds *bounds, rs_bound_function *function,
                      const double *probes, double weight) {
    for (int k = 0; k < bounds->count; k++)
        values[k] = weight * function(&bounds->items[k], probes + bounds->items[k].first,
                                      probes[bounds->gamma_probe], NULL);
}

void rs_bounds_rows(double *rows, const rs_bounds *bounds, rs_bound_function *function,
                    const double *probes, const double *probe_rows, int stride, double weight) {
    static const double nudge = 1e-6;
    const int unknowns = bounds->unknown_count;
    const double gamma = probes[bounds->gamma_probe];
    const double *gamma_row = probe_rows + bounds->gamma_probe * stride;
    const bool gamma_moves = cblas_dasum(unknowns, gamma_row, 1) != 0;
    for (int k = 0; k < bounds->count; k++) {
        const rs_bound *bound = &bounds->items[k];
        const double *own = probes + bound->first;
        double *slopes = RS_NEW(double, bound->count), *row = rows + k * stride;
        memset(row, 0, (size_t)unknowns * sizeof(double));
        const bool counts = function(bound, own, gamma, slopes) != 0;
        if (counts)
            cblas_dgemv(CblasRowMajor, CblasTrans, bound->count, unknowns, weight,
                        probe_rows + bound->first * stride, stride, slopes, 1, 0, row, 1);
        if (counts && gamma_moves) {
            const double by_gamma = (function(bound, own, gamma + nudge, NULL) -
                                     function(bound, own, gamma - nudge, NULL)) /
                                    (2 * nudge);
            cblas_daxpy(unknowns, weight * by_gamma, gamma_row, 1, row, 1);
        }
        free(slopes);
    }
}
