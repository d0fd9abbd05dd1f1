#include "derive/objective.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "conditions/formula.h"
#include "conditions/tape.h"
#include "conditions/w_method.h"
#include "derive/penalties.h"

/* The rows are: sizes of the unknowns, penalties, then the tape's: conditions, errors, probes.
 * The probes come last so that the solver can be told there are fewer. */
struct rs_objective {
    rs_least_squares problem;
    const rs_tuning *tuning;
    const rs_interval *gamma_range; /* if the first unknown is a gamma that has one */
    rs_tape *tape;
    rs_bounds bounds;
    int size_rows, tape_start, condition_count, error_end;
    bool hold_zeros;
    double weight;
    double *scales, *measured, *x, *jacobian;
};

/* The trees of one order: those without z at `ode_weight`, the others at `dae_weight`. */
static void add_trees(rs_equations *equations, rs_scheme scheme, int weight, int order,
                      double ode_weight, double dae_weight) {
    if (ode_weight == 0 && dae_weight == 0)
        return;
    rs_forest forest;
    rs_forest_init(&forest,
                   dae_weight > 0 ? rs_scheme_of(scheme)->trees : rs_scheme_of(scheme)->ode_trees);
    rs_forest_grow(&forest, order);
    for (int t = forest.end[order - 1]; t < forest.end[order]; t++) {
        const rs_tree *tree = &forest.trees[t];
        const double factor =
            sqrt(rs_tree_multiplicity(tree)) * (tree->algebraic ? dae_weight : ode_weight);
        if (rs_tree_multiplicity(tree) > 0)
            rs_require_tree(&equations->program, &forest, t, scheme, weight);
        rs_equations_scale(equations, factor / (double)tree->symmetry, 1);
    }
    rs_forest_clear(&forest);
}

/* The errors `beyond` orders above those of the goal. */
static void add_errors(rs_equations *equations, rs_scheme scheme, int weight, rs_method_goal goal,
                       int beyond, double ode_weight, double dae_weight) {
    const bool together = goal.dae_order == goal.ode_order;
    add_trees(equations, scheme, weight, goal.ode_order + beyond, ode_weight,
              together ? dae_weight : 0);
    if (goal.dae_order && !together)
        add_trees(equations, scheme, weight, goal.dae_order + beyond, 0, dae_weight);
}

static void add_w_errors(rs_equations *equations, int order, double weight) {
    rs_forest forest;
    rs_forest_init(&forest, RS_TREES_ODE);
    rs_require_w_order(&equations->program, &forest, RS_WEIGHT_MAIN, order);
    rs_equations_scale(equations, weight, 1);
    rs_forest_clear(&forest);
}

/* R(infinity, tau) = 1 - b(tau) . W v, at the samples. */
static void add_dense_limits(rs_equations *equations, const rs_recipe *recipe) {
    rs_program *program = &equations->program;
    const int v = rs_node_stability_vector(program, recipe->structure);
    for (int k = 0; k < program->dense_samples; k++)
        rs_program_require_weight(program, RS_WEIGHT_DENSE + k,
                                  rs_node_apply(program, RS_MATRIX_W, v), 0, 1, 1);
    rs_equations_scale(equations, recipe->tuning.dense_stiff_limit, 1);
}

void rs_add_tuning_errors(rs_equations *equations, const rs_design *design) {
    const rs_recipe *recipe = design->recipe;
    const rs_tuning *tuning = &recipe->tuning;
    const rs_method_goal goal = recipe->methods[RS_WEIGHT_MAIN];
    add_errors(equations, recipe->scheme, RS_WEIGHT_MAIN, goal, 1, tuning->ode_error,
               tuning->error);
    add_errors(equations, recipe->scheme, RS_WEIGHT_MAIN, goal, 2, tuning->next_ode_error,
               tuning->next_error);
    if (rs_recipe_has_embedded(recipe))
        add_errors(equations, recipe->scheme, RS_WEIGHT_EMBEDDED,
                   recipe->methods[RS_WEIGHT_EMBEDDED], 2, tuning->embedded_next_error,
                   tuning->embedded_next_error);
    if (tuning->w_error > 0)
        add_w_errors(equations, FLINT_MAX(goal.w_order, 1) + 1, tuning->w_error);
    for (int k = 0; k < equations->program.dense_samples; k++)
        add_errors(equations, recipe->scheme, RS_WEIGHT_DENSE + k, rs_recipe_dense_goal(recipe), 1,
                   tuning->dense_error, tuning->dense_error);
    if (tuning->dense_stiff_limit > 0 && rs_recipe_has_gamma(recipe))
        add_dense_limits(equations, recipe);
    for (int k = 0; k < tuning->goals.count; k++) {
        rs_cursor cursor = rs_design_cursor(design, &tuning->goals.items[k], NULL);
        rs_require_formula(&equations->program, &cursor);
        rs_equations_scale(equations, tuning->goals.items[k].weight, 1);
    }
}

/* The row of one unknown: a gentle pull toward zero, and a steep one beyond the largest size.
 * A free gamma is kept in its range at full weight instead, for it would drift to zero. */
static double size_term(const rs_objective *o, int unknown, double *slope) {
    static const double steep = 100;
    const double x = o->x[unknown];
    if (unknown == 0 && o->gamma_range) {
        const double over = rs_excess(x, *o->gamma_range);
        *slope = over != 0 ? steep : 0;
        return steep * over;
    }
    const double largest = o->tuning->largest;
    const double over = largest > 0 ? rs_excess(x, (rs_interval){-largest, largest}) : 0;
    *slope = o->weight * (o->tuning->size + (over != 0));
    return o->weight * (o->tuning->size * x + over);
}

static void residuals_of(void *context, double *residuals, const double *x) {
    rs_objective *o = context;
    memcpy(o->x, x, (size_t)o->problem.unknowns * sizeof(double));
    rs_tape_residuals(o->tape, o->measured, x);
    memcpy(residuals + o->tape_start, o->measured, (size_t)o->error_end * sizeof(double));
    rs_bounds_values(residuals + o->size_rows, &o->bounds, rs_penalty, o->measured, o->weight);
    for (int k = 0; k < o->size_rows; k++) {
        double slope;
        residuals[k] = size_term(o, k, &slope);
    }
}

static const double *jacobian_of(void *context) {
    rs_objective *o = context;
    const int stride = o->problem.stride;
    double *tape_rows = o->jacobian + o->tape_start * stride;
    rs_tape_jacobian(o->tape, tape_rows);
    if (o->bounds.count)
        rs_bounds_rows(o->jacobian + o->size_rows * stride, &o->bounds, rs_penalty, o->measured,
                       tape_rows, stride, o->weight);
    for (int k = 0; k < o->size_rows; k++)
        size_term(o, k, &o->jacobian[k * stride + k]);
    for (int k = 0; o->hold_zeros && k < o->problem.unknowns; k++)
        for (int i = 0; o->x[k] == 0 && i < o->problem.rows; i++)
            o->jacobian[i * stride + k] = 0;
    return o->jacobian;
}

rs_objective *rs_objective_new(const rs_design *design, rs_objective_kind kind) {
    const int unknowns = design->unknowns.map.unknown_count;
    rs_objective *o = RS_NEW(rs_objective, 1);
    rs_equations equations;
    rs_equations_init_copy(&equations, &design->equations);
    o->tuning = &design->recipe->tuning;
    o->condition_count = o->error_end = equations.scaled;
    if (kind != RS_OBJECTIVE_CONDITIONS && !design->unknowns.tied[RS_AT_GAMMA]) {
        o->gamma_range = &design->recipe->gamma_range;
        o->size_rows = o->tape_start = 1;
    }
    if (kind == RS_OBJECTIVE_TUNING) {
        rs_add_tuning_errors(&equations, design);
        o->error_end = equations.scaled;
        o->size_rows = o->tuning->size > 0 || o->tuning->largest > 0 ? unknowns : o->size_rows;
    }
    if (kind >= RS_OBJECTIVE_ABSCISSAE) {
        o->bounds = rs_bounds_of(
            design, &equations, kind == RS_OBJECTIVE_ABSCISSAE ? RS_ONLY_ABSCISSAE : RS_AT_SAMPLES);
        o->tape_start = o->size_rows + o->bounds.count;
    }
    o->tape = rs_equations_tape(&equations, &design->unknowns.map);
    o->problem = (rs_least_squares){.rows = o->tape_start + o->error_end,
                                    .unknowns = unknowns,
                                    .stride = rs_tape_stride(o->tape),
                                    .diagonal_rows = o->size_rows,
                                    .context = o,
                                    .residuals = residuals_of,
                                    .jacobian = jacobian_of};
    o->measured = RS_NEW(double, equations.scaled);
    o->x = RS_NEW(double, unknowns);
    o->jacobian = RS_NEW(double, (o->tape_start + equations.scaled) * o->problem.stride);
    o->scales = equations.scales;
    rs_program_clear(&equations.program);
    return o;
}

void rs_objective_free(rs_objective *objective) {
    if (!objective)
        return;
    rs_tape_free(objective->tape);
    free(objective->bounds.items);
    free(objective->scales);
    free(objective->measured);
    free(objective->x);
    free(objective->jacobian);
    free(objective);
}

const rs_least_squares *rs_objective_problem(rs_objective *objective, double weight) {
    objective->weight = weight;
    for (int k = objective->condition_count; k < objective->error_end; k++)
        rs_tape_scales(objective->tape)[k] = weight * objective->scales[k];
    return &objective->problem;
}

void rs_objective_hold_zeros(rs_objective *objective, bool on) {
    objective->hold_zeros = on;
}

bool rs_objective_holds_zeros(const rs_objective *objective) {
    return objective->hold_zeros;
}

const double *rs_objective_conditions(rs_objective *objective, const double *x) {
    rs_tape_residuals(objective->tape, objective->measured, x);
    return objective->measured;
}

rs_broken_bound rs_objective_broken_bound(rs_objective *objective, const double *x) {
    const double largest = objective->tuning->largest;
    double size = 0;
    for (int k = 0; k < objective->problem.unknowns; k++)
        size = fmax(size, fabs(x[k]));
    if (largest > 0 && size > largest + RS_BOUND_SLACK)
        return (rs_broken_bound){"largest", size - largest};
    return rs_penalties_broken(&objective->bounds, rs_objective_conditions(objective, x));
}
