#include "derive/start.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "derive/refine_unknowns.h"

/* Residual norms: close enough to tune, worth refining, and as small as rounding allows. */
static const double NEAR = 1e-6, SOLVED = 1e-9, CONVERGED = 1e-12;
static const double TUNING_ROUNDS[] = {1, 1e-1, 1e-2, 1e-3};

/* Tuning is drawn to points where sheets of the solution set cross. There the Jacobian loses rank
 * and no solver converges fast. A small random perturbation leads onto one sheet. */
static const double PERTURBATIONS[] = {0, 3e-4, 1e-3, 1e-3, 3e-3, 3e-3, 1e-2};

/* A gamma of so many digits may be a rounded algebraic number. A shorter one would leave
 * residuals above NEAR. */
enum { ROUNDED_GAMMA_DIGITS = 8 };

const char *rs_outcome_name(rs_outcome outcome) {
    static const char *const names[] = {"unsolved",  "no-dense-output", "out-of-bounds",
                                        "unrefined", "rejected",        "found"};
    return names[outcome];
}

static bool is_tuned(const rs_recipe *recipe) {
    return recipe->tuning.enabled || recipe->methods[RS_WEIGHT_MAIN].a_stable ||
           recipe->methods[RS_WEIGHT_EMBEDDED].a_stable;
}

void rs_search_workspace_init(rs_search_workspace *workspace, const rs_recipe *recipe,
                              rs_solver_kind solver, bool (*cancelled)(const void *context),
                              const void *context) {
    *workspace =
        (rs_search_workspace){.solver = solver == RS_SOLVER_MINPACK ? rs_solve_lmder : rs_solve_lm,
                              .shortcuts = solver == RS_SOLVER_LM,
                              .options = {.max_iterations = recipe->iterations,
                                          .tolerance = NEAR,
                                          .damping = 1e3,
                                          .stall_window = 50,
                                          .least_gain = 1.4,
                                          .cancelled = cancelled,
                                          .cancel_context = context}};
    workspace->phases = recipe->gamma.digits >= ROUNDED_GAMMA_DIGITS || recipe->gamma.irrational
                            ? RS_PHASE_COUNT
                            : RS_PHASE_FREE_GAMMA;
    for (rs_phase phase = RS_PHASE_MAIN; (int)phase < workspace->phases; phase++) {
        rs_design_init(&workspace->designs[phase], recipe, phase);
        workspace->plain[phase] = rs_objective_new(&workspace->designs[phase],
                                                   phase >= RS_PHASE_EXACT ? RS_OBJECTIVE_CONDITIONS
                                                                           : RS_OBJECTIVE_SOLUTION);
        if (phase < RS_PHASE_EXACT && is_tuned(recipe))
            workspace->tuned[phase] =
                rs_objective_new(&workspace->designs[phase], RS_OBJECTIVE_TUNING);
    }
    workspace->last_point =
        RS_NEW(double, rs_packing_size(rs_design_packing(&workspace->designs[RS_PHASE_DENSE])));
}

void rs_search_workspace_clear(rs_search_workspace *workspace) {
    free(workspace->last_point);
    for (rs_phase phase = RS_PHASE_MAIN; (int)phase < workspace->phases; phase++) {
        rs_objective_free(workspace->plain[phase]);
        if (phase < RS_PHASE_EXACT)
            rs_objective_free(workspace->tuned[phase]);
        rs_design_clear(&workspace->designs[phase]);
    }
}

static double *random_coefficients(const rs_design *design, rs_random *random) {
    const rs_recipe *recipe = design->recipe;
    const int size = rs_packing_size(rs_design_packing(design));
    double *coefficients = RS_NEW(double, size);
    for (int k = 0; k < size; k++)
        coefficients[k] = recipe->start_mean + recipe->start_spread * rs_random_normal(random);
    const rs_interval range = recipe->gamma_range;
    coefficients[RS_AT_GAMMA] =
        range.least + (range.most - range.least) * rs_random_uniform(random);
    return coefficients;
}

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
    rs_start start;
} attempt;

static double minimise(attempt *a, rs_minimiser *solver, double *x, const rs_least_squares *problem,
                       const rs_solve_options *options) {
    const rs_solve_result result = solver(x, problem, options);
    a->start.iterations += result.iterations;
    return result.norm;
}

static void solve(attempt *a, rs_phase phase, double *x, const rs_solve_options *options) {
    rs_search_workspace *workspace = a->workspace;
    const rs_least_squares *problem = rs_objective_problem(workspace->plain[phase], 0);
    a->start.residual = minimise(a, workspace->solver, x, problem, options);
    workspace->last_phase = phase;
    memcpy(workspace->last_point, x, (size_t)problem->unknowns * sizeof(double));
}

/* Lets the tuning terms pull ever more weakly, so that the point returns to the solutions. */
static void tune(attempt *a, rs_phase phase, double *x) {
    const rs_search_workspace *workspace = a->workspace;
    rs_solve_options options = workspace->options;
    const rs_tuning *tuning = &workspace->designs[phase].recipe->tuning;
    options.max_iterations = tuning->iterations;
    options.tolerance = 0;
    options.stall_window = 20;
    options.least_gain = 1.005;
    for (int k = 0; k < RS_COUNT(TUNING_ROUNDS); k++) {
        const double weight = tuning->pull * TUNING_ROUNDS[k];
        options.damping = weight * weight;
        minimise(a, rs_solve_lm, x, rs_objective_problem(workspace->tuned[phase], weight),
                 &options);
    }
}

/* Takes `coefficients` near a solution of the phase, and tunes them there. */
static bool solve_and_tune(attempt *a, rs_phase phase, double *coefficients) {
    const rs_unknowns *unknowns = &a->workspace->designs[phase].unknowns;
    double *x = RS_NEW(double, unknowns->map.unknown_count);
    rs_unknowns_select(x, unknowns, coefficients);
    solve(a, phase, x, &a->workspace->options);
    bool near = a->start.residual <= NEAR;
    if (near && a->workspace->tuned[phase]) {
        tune(a, phase, x);
        const rs_broken_bound broken = rs_objective_broken_bound(a->workspace->tuned[phase], x);
        near = !broken.key;
        if (!near) {
            a->start.outcome = RS_START_OUT_OF_BOUNDS;
            a->start.reason = rs_copy_string(broken.key);
            a->start.excess = broken.excess;
        }
    }
    rs_unknowns_expand(coefficients, unknowns, x);
    free(x);
    return near;
}

/* Refines with gamma as an unknown, and keeps the table if its gamma still agrees with the typed
 * one to a unit in the last place, or to the few units that a double may be off by. */
static void release_gamma(attempt *a, const double *coefficients, int digits) {
    rs_search_workspace *workspace = a->workspace;
    const rs_design *design = &workspace->designs[RS_PHASE_FREE_GAMMA];
    const rs_recipe *recipe = design->recipe;
    double reached;
    rs_tableau *table = rs_refine_unknowns(&reached, design, workspace->plain[RS_PHASE_FREE_GAMMA],
                                           coefficients, digits, &workspace->options);
    if (!table)
        return;
    const double typed = rs_number_get_d(&recipe->gamma);
    const double unit =
        recipe->gamma.irrational ? 0 : pow(10, ceil(log10(typed)) - recipe->gamma.digits);
    a->start.gamma_released =
        fabs(rs_number_get_d(rs_derived_gamma(table)) - typed) <= fmax(unit, 4e-15 * typed);
    if (a->start.gamma_released)
        a->start.table = table;
    else
        rs_tableau_free(table);
}

static void project_and_refine(attempt *a, double *coefficients, int digits) {
    rs_search_workspace *workspace = a->workspace;
    const rs_unknowns *unknowns = &workspace->designs[RS_PHASE_DENSE].unknowns;
    const int count = unknowns->map.unknown_count;
    double *origin = RS_NEW(double, 2 * count), *x = origin + count;
    rs_unknowns_select(origin, unknowns, coefficients);
    rs_solve_options options = workspace->options;
    options.tolerance = CONVERGED;
    options.damping = 1e-6;
    options.stall_window = 15;
    options.least_gain = 2;
    double least = INFINITY;
    for (int k = 0; k < RS_COUNT(PERTURBATIONS) && !a->start.table; k++) {
        for (int j = 0; j < count; j++)
            x[j] = origin[j] + PERTURBATIONS[k] * rs_random_normal(&a->random);
        solve(a, RS_PHASE_DENSE, x, &options);
        least = fmin(least, a->start.residual);
        if (a->start.residual > SOLVED ||
            (workspace->tuned[RS_PHASE_DENSE] &&
             rs_objective_broken_bound(workspace->tuned[RS_PHASE_DENSE], x).key))
            continue;
        double reached;
        rs_unknowns_expand(coefficients, unknowns, x);
        a->start.table =
            rs_refine_unknowns(&reached, &workspace->designs[RS_PHASE_EXACT],
                               workspace->plain[RS_PHASE_EXACT], coefficients, digits, &options);
        least = fmin(least, pow(10, reached));
    }
    if (!a->start.table && workspace->phases > RS_PHASE_FREE_GAMMA) {
        solve(a, RS_PHASE_DENSE, origin, &options);
        rs_unknowns_expand(coefficients, unknowns, origin);
        release_gamma(a, coefficients, digits);
    }
    a->start.residual = least;
    a->start.outcome = a->start.table ? RS_START_FOUND : RS_START_UNREFINED;
    free(origin);
}

rs_start rs_run_start(rs_search_workspace *workspace, int seed, int number, int digits) {
    const rs_design *method = &workspace->designs[RS_PHASE_MAIN];
    const rs_design *whole = &workspace->designs[RS_PHASE_DENSE];
    attempt a = {workspace,
                 rs_random_stream((uint64_t)seed, (uint64_t)number),
                 {.number = number, .outcome = RS_START_UNSOLVED}};
    double *narrow = random_coefficients(method, &a.random);
    double *wide = random_coefficients(whole, &a.random);
    if (solve_and_tune(&a, RS_PHASE_MAIN, narrow)) {
        embed(wide, rs_design_packing(whole), narrow, rs_design_packing(method));
        a.start.outcome = RS_START_NO_DENSE_OUTPUT;
        if (!method->recipe->dense_order || solve_and_tune(&a, RS_PHASE_DENSE, wide))
            project_and_refine(&a, wide, digits);
    }
    free(narrow);
    free(wide);
    return a.start;
}
