#include "derive/objective.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "conditions/formula.h"
#include "conditions/tape.h"
#include "derive/penalties.h"

/* The rows are: sizes of the unknowns, penalties, then the tape's: conditions, errors, probes.
 * The probes come last so that the solver can be told there are fewer. */
struct rs_objective {
    rs_least_squares problem;
    const rs_tuning *tuning;
    rs_tape *tape;
    rs_penalties *penalties;
    int size_rows, tape_start, condition_count, error_end;
    double weight;
    double *scales, *measured, *x, *jacobian;
};

static void add_errors(rs_equations *equations, rs_scheme scheme, int weight, int order,
                       double ode_weight, double dae_weight) {
    if (ode_weight == 0 && dae_weight == 0)
        return;
    rs_forest forest;
    rs_forest_init(&forest, dae_weight > 0 ? rs_scheme_trees(scheme) : RS_TREES_ODE);
    rs_forest_grow(&forest, order);
    for (int t = forest.end[order - 1]; t < forest.end[order]; t++) {
        const rs_tree *tree = &forest.trees[t];
        rs_require_tree(&equations->program, &forest, t, scheme, weight);
        rs_equations_scale(equations,
                           (tree->algebraic ? dae_weight : ode_weight) / (double)tree->symmetry, 1);
    }
    rs_forest_clear(&forest);
}

static void add_tuning_errors(rs_equations *equations, const rs_design *design) {
    const rs_recipe *recipe = design->recipe;
    const rs_tuning *tuning = &recipe->tuning;
    const int order = recipe->main.order, samples = equations->program.dense_samples;
    add_errors(equations, recipe->scheme, RS_WEIGHT_MAIN, order + 1, tuning->ode_error,
               tuning->error);
    add_errors(equations, recipe->scheme, RS_WEIGHT_MAIN, order + 2, tuning->next_ode_error,
               tuning->next_error);
    for (int k = 0; k < samples; k++)
        add_errors(equations, recipe->scheme, RS_WEIGHT_DENSE + k, recipe->dense.order + 1,
                   tuning->dense_error, tuning->dense_error);
    for (int k = 0; k < tuning->goals.count; k++) {
        rs_cursor cursor = rs_design_cursor(design, &tuning->goals.items[k], NULL);
        rs_require_formula(&equations->program, &cursor);
        rs_equations_scale(equations, tuning->goals.items[k].weight, 1);
    }
}

/* A gentle pull toward zero, and a steep one beyond the largest size allowed. */
static double size_term(const rs_tuning *tuning, double x, double *slope) {
    const double over = tuning->largest > 0 ? fmax(fabs(x) - tuning->largest, 0) : 0;
    *slope = tuning->size + (over > 0);
    return tuning->size * x + copysign(over, x);
}

static void residuals_of(void *context, double *residuals, const double *x) {
    rs_objective *o = context;
    if (!o->penalties) {
        rs_tape_residuals(o->tape, residuals, x);
        return;
    }
    rs_tape_residuals(o->tape, o->measured, x);
    memcpy(residuals + o->tape_start, o->measured, (size_t)o->error_end * sizeof(double));
    rs_penalties_values(o->penalties, residuals + o->size_rows, o->measured, o->weight);
    for (int k = 0; k < o->size_rows; k++) {
        double slope;
        residuals[k] = o->weight * size_term(o->tuning, x[k], &slope);
        o->x[k] = x[k];
    }
}

static const double *jacobian_of(void *context) {
    rs_objective *o = context;
    const int stride = o->problem.stride;
    double *tape_rows = o->jacobian + o->tape_start * stride;
    rs_tape_jacobian(o->tape, tape_rows);
    if (o->penalties)
        rs_penalties_rows(o->penalties, o->jacobian + o->size_rows * stride, o->measured, tape_rows,
                          stride, o->weight);
    for (int k = 0; k < o->size_rows; k++) {
        double slope;
        size_term(o->tuning, o->x[k], &slope);
        o->jacobian[k * stride + k] = o->weight * slope;
    }
    return o->jacobian;
}

rs_objective *rs_objective_new(const rs_design *design, bool tuned) {
    const int unknowns = design->unknowns.map.unknown_count;
    rs_objective *o = RS_NEW(rs_objective, 1);
    rs_equations equations;
    rs_equations_init_copy(&equations, &design->equations);
    o->tuning = &design->recipe->tuning;
    o->condition_count = o->error_end = equations.scaled;
    if (tuned) {
        add_tuning_errors(&equations, design);
        o->error_end = equations.scaled;
        o->penalties = rs_penalties_new(design, &equations);
        o->size_rows = o->tuning->size > 0 || o->tuning->largest > 0 ? unknowns : 0;
        o->tape_start = o->size_rows + rs_penalties_count(o->penalties);
    }
    o->tape = rs_tape_new(&equations.program, &design->unknowns.map, rs_best_kernel());
    o->problem = (rs_least_squares){.rows = o->tape_start + o->error_end,
                                    .unknowns = unknowns,
                                    .stride = rs_tape_stride(o->tape),
                                    .context = o,
                                    .residuals = residuals_of,
                                    .jacobian = jacobian_of};
    o->measured = RS_NEW(double, equations.scaled);
    o->x = RS_NEW(double, unknowns);
    o->jacobian = RS_NEW(double, (o->tape_start + equations.scaled) * o->problem.stride);
    o->scales = equations.scales;
    memcpy(rs_tape_scales(o->tape), o->scales, (size_t)equations.scaled * sizeof(double));
    rs_program_clear(&equations.program);
    return o;
}

void rs_objective_free(rs_objective *objective) {
    if (!objective)
        return;
    rs_tape_free(objective->tape);
    rs_penalties_free(objective->penalties);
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

bool rs_objective_within_bounds(rs_objective *objective, const double *x) {
    const double largest = objective->tuning->largest;
    for (int k = 0; largest > 0 && k < objective->problem.unknowns; k++)
        if (fabs(x[k]) > largest + RS_BOUND_SLACK)
            return false;
    rs_tape_residuals(objective->tape, objective->measured, x);
    return rs_penalties_hold(objective->penalties, objective->measured);
}
