#include "derive/start.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "derive/bootstrap.h"
#include "derive/finish.h"
#include "derive/initial_guess.h"
#include "derive/refine_unknowns.h"

static const double ROUND_WEIGHTS[RS_TUNING_ROUNDS] = {1, 1e-1, 1e-2, 1e-3};

/* With shortcuts, every so many starts still begin from independent entries and add the dense
 * output afterwards. They reach solutions of other shapes, and show where a recipe fails. */
enum { INDEPENDENT_EVERY = 8 };

/* Copies a method into a packing with room for dense output. */
static void embed(double *to, rs_packing wide, const double *from, rs_packing narrow) {
    const size_t triangle = (size_t)(rs_at_beta(narrow.stages, 0) - 1) * sizeof(double);
    to[RS_AT_GAMMA] = from[RS_AT_GAMMA];
    memcpy(to + rs_at_beta(0, 0), from + rs_at_beta(0, 0), triangle);
    memcpy(to + rs_at_alpha(wide, 0, 0), from + rs_at_alpha(narrow, 0, 0), triangle);
    for (int weight = 0; weight < narrow.weights; weight++)
        memcpy(to + rs_at_weight(wide, weight, 0), from + rs_at_weight(narrow, weight, 0),
               (size_t)narrow.stages * sizeof(double));
}

/* One start in progress. */
typedef struct {
    rs_search_workspace *workspace;
    rs_random random;
    bool independent; /* of the start's entries; see INDEPENDENT_EVERY */
    rs_start start;
} attempt;

static double minimise(attempt *a, rs_minimiser *solver, double *x, const rs_least_squares *problem,
                       const rs_solve_options *options) {
    const rs_solve_result result = solver(x, problem, options);
    a->start.iterations += result.iterations;
    return result.norm;
}

static void solve(attempt *a, rs_phase phase, double *x, const rs_solve_options *options) {
    const rs_search_workspace *workspace = a->workspace;
    a->start.residual = minimise(a, workspace->solver, x,
                                 rs_objective_problem(workspace->plain[phase], 0), options);
    rs_workspace_note_point(a->workspace, phase, x);
}

/* Most solutions that a free solve finds have abscissae that tuning cannot bring within their
 * bounds, so the bounds join in from the first step. They leave if they are what stalls it. */
static void solve_within_bounds(attempt *a, rs_phase phase, double *x,
                                const rs_solve_options *options) {
    static const double weight = 0.3;
    const rs_search_workspace *workspace = a->workspace;
    rs_objective *bounded = workspace->bounded[phase];
    if (bounded && !a->independent) {
        a->start.residual =
            minimise(a, workspace->solver, x, rs_objective_problem(bounded, weight), options);
        rs_workspace_note_point(a->workspace, phase, x);
        const double conditions =
            cblas_dnrm2(workspace->designs[phase].named, rs_objective_conditions(bounded, x), 1);
        if (a->start.residual <= RS_NEAR || conditions > a->start.residual / 2)
            return;
    }
    solve(a, phase, x, options);
}

/* Lets the tuning terms pull ever more weakly, so that the point returns to the solutions. */
static rs_broken_bound tune(attempt *a, rs_phase phase, double *x, int rounds) {
    const rs_search_workspace *workspace = a->workspace;
    const rs_tuning *tuning = &workspace->designs[phase].recipe->tuning;
    rs_solve_options options = workspace->options;
    options.tolerance = 0;
    options.stall_window = workspace->strategy->tuning_window;
    options.least_gain = 1.005;
    rs_broken_bound broken = {0};
    for (int k = 0; k < rounds; k++) {
        const double weight = tuning->pull * ROUND_WEIGHTS[k];
        options.damping = weight * weight;
        options.max_iterations =
            (int)ceil(tuning->iterations * workspace->strategy->round_lengths[k]);
        minimise(a, workspace->shortcuts ? rs_solve_lm_chord : rs_solve_lm, x,
                 rs_objective_problem(workspace->tuned[phase], weight), &options);
        broken = rs_objective_broken_bound(workspace->tuned[phase], x);
    }
    return broken;
}

/* Takes `coefficients` near a solution of the phase, and tunes them there. */
static bool solve_and_tune(attempt *a, rs_phase phase, double *coefficients,
                           const rs_solve_options *options) {
    const rs_search_workspace *workspace = a->workspace;
    const rs_design *design = &workspace->designs[phase];
    double *x = RS_NEW(double, design->unknowns.map.unknown_count);
    rs_unknowns_select(x, &design->unknowns, coefficients);
    const bool extends = design->recipe->parent.table && !workspace->by_penalties;
    if (extends && phase == RS_PHASE_DENSE && design->recipe->extra_stages && !a->independent &&
        rs_recipe_scheme(design->recipe)->implicit_stages)
        rs_bootstrap_dense_output(x, design, &a->random);
    solve_within_bounds(a, phase, x, options);
    bool near = a->start.residual <= RS_NEAR;
    /* A parent leaves so little to choose that the descent alone finds the bounds. */
    if (near && workspace->tuned[phase] && !extends) {
        const bool before_dense = phase == RS_PHASE_MAIN && design->recipe->dense_order;
        const rs_broken_bound broken =
            tune(a, phase, x,
                 before_dense ? workspace->strategy->rounds_before_dense : RS_TUNING_ROUNDS);
        near = !broken.key;
        if (!near) {
            a->start.outcome = RS_START_OUT_OF_BOUNDS;
            a->start.reason = rs_copy_string(broken.key);
            a->start.excess = broken.excess;
        }
    }
    rs_unknowns_expand(coefficients, &design->unknowns, x);
    free(x);
    return near;
}

/* Solves for the method alone, and then with its dense output. */
static bool solve_in_turn(attempt *a, double *narrow, double *wide) {
    const rs_search_workspace *workspace = a->workspace;
    const rs_design *method = &workspace->designs[RS_PHASE_MAIN];
    if (!solve_and_tune(a, RS_PHASE_MAIN, narrow, &workspace->options))
        return false;
    embed(wide, rs_design_packing(&workspace->designs[RS_PHASE_DENSE]), narrow,
          rs_design_packing(method));
    a->start.outcome = RS_START_NO_DENSE_OUTPUT;
    return !method->recipe->dense_order ||
           solve_and_tune(a, RS_PHASE_DENSE, wide, &workspace->options);
}

/* Dense output without stages of its own restricts the method so much that few solutions for the
 * method alone lead to one. The starts that solve both at once do so quickly. */
static bool solve_at_once(attempt *a, double *wide) {
    rs_solve_options options = a->workspace->options;
    options.least_gain = 1.3;
    return solve_and_tune(a, RS_PHASE_DENSE, wide, &options);
}

rs_start rs_run_start(rs_search_workspace *workspace, int seed, int number, int digits) {
    const rs_recipe *recipe = workspace->designs[RS_PHASE_MAIN].recipe;
    attempt a = {workspace,
                 rs_random_stream((uint64_t)seed, (uint64_t)number),
                 !workspace->shortcuts || number % INDEPENDENT_EVERY == INDEPENDENT_EVERY - 1,
                 {.number = number, .outcome = RS_START_UNSOLVED}};
    double *(*const guess)(const rs_design *, rs_random *) =
        a.independent || recipe->start_stated ? rs_guess_independent : rs_guess_consistent;
    double *narrow = guess(&workspace->designs[RS_PHASE_MAIN], &a.random);
    double *wide = guess(&workspace->designs[RS_PHASE_DENSE], &a.random);
    const bool at_once = !a.independent && recipe->dense_order && !recipe->extra_stages;
    const bool solved = at_once ? solve_at_once(&a, wide) : solve_in_turn(&a, narrow, wide);
    rs_finish_start(&a.start, workspace, solved ? wide : NULL, &a.random,
                    digits + (recipe->parent.table ? RS_GUARD_DIGITS : 0));
    free(narrow);
    free(wide);
    return a.start;
}
