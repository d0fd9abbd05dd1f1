#include "derive/workspace.h"

#include <string.h>

#include "base/memory.h"

static const rs_strategy PLAIN = {
    .stall_window = 50,
    .tuning_window = 20,
    .projection_window = 15,
    .least_gain = 1.4,
    .damping = 1e3,
    .round_lengths = {1, 1, 1, 1},
    .rounds_before_dense = RS_TUNING_ROUNDS,
    .worth_refining = 1e-9,
    .projection_count = 7,
    .projections = {{0, 0}, {0, 3e-4}, {0, 1e-3}, {0, 1e-3}, {0, 3e-3}, {0, 3e-3}, {0, 1e-2}}};
static const rs_strategy SHORTCUTS = {.stall_window = 10,
                                      .tuning_window = 10,
                                      .projection_window = 8,
                                      .least_gain = 1.07,
                                      .damping = 10,
                                      .round_lengths = {1, 0.5, 0.25, 0.25},
                                      .rounds_before_dense = 1,
                                      .worth_refining = 1e-11,
                                      .projection_count = 4,
                                      .projections = {{1e-5, 0}, {1e-3, 0}, {1e-2, 0}, {0, 3e-3}}};

/* A gamma of so many digits may be a rounded algebraic number. A shorter one would leave
 * residuals above RS_NEAR. */
enum { ROUNDED_GAMMA_DIGITS = 8 };

static bool is_tuned(const rs_recipe *recipe) {
    return recipe->tuning.enabled || recipe->methods[RS_WEIGHT_MAIN].a_stable ||
           recipe->methods[RS_WEIGHT_EMBEDDED].a_stable;
}

/* Rounding to a float hides the last bit in which the quotients of two sets of weights differ. */
static double relative(double weight, double largest) {
    return weight > 0 ? (float)(weight / largest) : 0;
}

/* Divides the weights by the largest, since only their ratios matter. Returns that one. */
static double normalise(rs_tuning *t) {
    static const double entries_over_errors = 100;
    double *const weights[] = {&t->error,
                               &t->ode_error,
                               &t->w_error,
                               &t->next_error,
                               &t->dense_error,
                               &t->size,
                               &t->next_ode_error,
                               &t->prothero_robinson,
                               &t->embedded_next_error,
                               &t->dense_stiff_limit};
    double largest = entries_over_errors * t->size;
    for (int k = 0; k < RS_COUNT(weights); k++)
        largest = fmax(largest, *weights[k]);
    for (int k = 0; k < t->goals.count; k++)
        largest = fmax(largest, t->goals.items[k].weight);
    for (int k = 0; k < RS_COUNT(weights); k++)
        *weights[k] = relative(*weights[k], largest);
    for (int k = 0; k < t->goals.count; k++)
        t->goals.items[k].weight = relative(t->goals.items[k].weight, largest);
    return largest;
}

static void init_phase(rs_search_workspace *workspace, rs_phase phase) {
    const rs_recipe *recipe = &workspace->recipe;
    rs_design *design = &workspace->designs[phase];
    rs_design_init(design, recipe, phase);
    design->small_fractions = !workspace->by_penalties;
    const bool searched = phase < RS_PHASE_EXACT;
    workspace->plain[phase] =
        rs_objective_new(design, searched ? RS_OBJECTIVE_SOLUTION : RS_OBJECTIVE_CONDITIONS);
    if (searched && is_tuned(recipe))
        workspace->tuned[phase] = rs_objective_new(design, RS_OBJECTIVE_TUNING);
    if (searched && workspace->shortcuts && rs_interval_is_set(recipe->tuning.abscissae))
        workspace->bounded[phase] = rs_objective_new(design, RS_OBJECTIVE_ABSCISSAE);
    if ((phase == RS_PHASE_DENSE || phase == RS_PHASE_FREE_GAMMA) && is_tuned(recipe) &&
        !workspace->by_penalties)
        workspace->minimum[phase] = rs_minimum_new(design);
}

void rs_search_workspace_init(rs_search_workspace *workspace, const rs_recipe *recipe,
                              rs_solver_kind solver, bool (*cancelled)(const void *context),
                              const void *context) {
    const bool shortcuts = solver == RS_SOLVER_LM || solver == RS_SOLVER_LM_PENALTY;
    const rs_strategy *strategy = shortcuts ? &SHORTCUTS : &PLAIN;
    *workspace = (rs_search_workspace){.recipe = *recipe,
                                       .shortcuts = shortcuts,
                                       .by_penalties = solver != RS_SOLVER_LM,
                                       .strategy = strategy,
                                       .options = {.max_iterations = recipe->iterations,
                                                   .tolerance = RS_NEAR,
                                                   .damping = strategy->damping,
                                                   .stall_window = strategy->stall_window,
                                                   .least_gain = strategy->least_gain,
                                                   .cancelled = cancelled,
                                                   .cancel_context = context}};
    workspace->solver = shortcuts                     ? rs_solve_lm_chord
                        : solver == RS_SOLVER_MINPACK ? rs_solve_lmder
                                                      : rs_solve_lm;
    rs_formulas *goals = &workspace->recipe.tuning.goals;
    goals->items = RS_NEW(rs_formula, goals->count);
    for (int k = 0; k < goals->count; k++)
        goals->items[k] = recipe->tuning.goals.items[k];
    const bool minimises = !workspace->by_penalties && normalise(&workspace->recipe.tuning) > 0;
    workspace->phases = recipe->gamma.digits >= ROUNDED_GAMMA_DIGITS || recipe->gamma.irrational
                            ? RS_PHASE_COUNT
                            : RS_PHASE_FREE_GAMMA;
    for (rs_phase phase = RS_PHASE_MAIN; (int)phase < workspace->phases; phase++)
        init_phase(workspace, phase);
    const rs_design *dense = &workspace->designs[RS_PHASE_DENSE];
    if (minimises && !rs_recipe_scheme(recipe)->coupled && !recipe->parent.table)
        workspace->graded = rs_graded_guess_new(dense);
    workspace->last_point = RS_NEW(double, rs_packing_size(rs_design_packing(dense)));
}

void rs_search_workspace_clear(rs_search_workspace *workspace) {
    free(workspace->last_point);
    rs_graded_guess_free(workspace->graded);
    for (rs_phase phase = RS_PHASE_MAIN; (int)phase < workspace->phases; phase++) {
        rs_objective_free(workspace->plain[phase]);
        rs_objective_free(workspace->tuned[phase]);
        rs_objective_free(workspace->bounded[phase]);
        rs_minimum_free(workspace->minimum[phase]);
        rs_design_clear(&workspace->designs[phase]);
    }
    free(workspace->recipe.tuning.goals.items);
}

void rs_workspace_note_point(rs_search_workspace *workspace, rs_phase phase, const double *x) {
    workspace->last_phase = phase;
    memcpy(workspace->last_point, x,
           (size_t)workspace->designs[phase].unknowns.map.unknown_count * sizeof(double));
}
