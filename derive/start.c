#include "derive/start.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "derive/initial_guess.h"
#include "derive/refine_unknowns.h"

/* Residual norms: close enough to tune, and as small as rounding allows. */
static const double NEAR = 1e-6, CONVERGED = 1e-12;
enum { ROUNDS = 4 };
static const double TUNING_ROUNDS[ROUNDS] = {1, 1e-1, 1e-2, 1e-3};

/* Tuning is drawn to points where sheets of the solution set cross, mostly because several factors
 * of a product vanish. There the Jacobian loses rank and no solver converges fast. Holding those
 * unknowns at 0 makes the root regular, and a small random perturbation leads onto one sheet. */
typedef struct {
    double zero_below, perturbation;
} projection;

/* The settings of a start, with shortcuts or without. */
typedef struct {
    int stall_window, tuning_window, projection_window;
    double least_gain, damping;
    double round_lengths[ROUNDS]; /* as shares of the recipe's tuning iterations */
    int rounds_before_dense;      /* the dense phase tunes again */
    double worth_refining;        /* a residual norm */
    int projection_count;
    projection projections[7];
} strategy;

static const strategy PLAIN = {
    .stall_window = 50,
    .tuning_window = 20,
    .projection_window = 15,
    .least_gain = 1.4,
    .damping = 1e3,
    .round_lengths = {1, 1, 1, 1},
    .rounds_before_dense = ROUNDS,
    .worth_refining = 1e-9,
    .projection_count = 7,
    .projections = {{0, 0}, {0, 3e-4}, {0, 1e-3}, {0, 1e-3}, {0, 3e-3}, {0, 3e-3}, {0, 1e-2}}};
static const strategy SHORTCUTS = {.stall_window = 10,
                                   .tuning_window = 10,
                                   .projection_window = 8,
                                   .least_gain = 1.07,
                                   .damping = 10,
                                   .round_lengths = {1, 0.5, 0.25, 0.25},
                                   .rounds_before_dense = 1,
                                   .worth_refining = 1e-11,
                                   .projection_count = 4,
                                   .projections = {{1e-5, 0}, {1e-3, 0}, {1e-2, 0}, {0, 3e-3}}};

/* With shortcuts, every so many starts still begin from independent entries and add the dense
 * output afterwards. They reach solutions of other shapes, and show where a recipe fails. */
enum { INDEPENDENT_EVERY = 8 };

static const strategy *strategy_of(const rs_search_workspace *workspace) {
    return workspace->shortcuts ? &SHORTCUTS : &PLAIN;
}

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
    *workspace = (rs_search_workspace){.shortcuts = solver == RS_SOLVER_LM ||
                                                    solver == RS_SOLVER_LM_PENALTY};
    workspace->solver = workspace->shortcuts          ? rs_solve_lm_chord
                        : solver == RS_SOLVER_MINPACK ? rs_solve_lmder
                                                      : rs_solve_lm;
    const strategy *plan = strategy_of(workspace);
    workspace->options = (rs_solve_options){.max_iterations = recipe->iterations,
                                            .tolerance = NEAR,
                                            .damping = plan->damping,
                                            .stall_window = plan->stall_window,
                                            .least_gain = plan->least_gain,
                                            .cancelled = cancelled,
                                            .cancel_context = context};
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
        if (phase < RS_PHASE_EXACT && workspace->shortcuts &&
            rs_interval_is_set(recipe->tuning.abscissae))
            workspace->bounded[phase] =
                rs_objective_new(&workspace->designs[phase], RS_OBJECTIVE_ABSCISSAE);
    }
    workspace->last_point =
        RS_NEW(double, rs_packing_size(rs_design_packing(&workspace->designs[RS_PHASE_DENSE])));
}

void rs_search_workspace_clear(rs_search_workspace *workspace) {
    free(workspace->last_point);
    for (rs_phase phase = RS_PHASE_MAIN; (int)phase < workspace->phases; phase++) {
        rs_objective_free(workspace->plain[phase]);
        if (phase < RS_PHASE_EXACT) {
            rs_objective_free(workspace->tuned[phase]);
            rs_objective_free(workspace->bounded[phase]);
        }
        rs_design_clear(&workspace->designs[phase]);
    }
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
    bool independent; /* of the start's entries; see INDEPENDENT_EVERY */
    rs_start start;
} attempt;

static double minimise(attempt *a, rs_minimiser *solver, double *x, const rs_least_squares *problem,
                       const rs_solve_options *options) {
    const rs_solve_result result = solver(x, problem, options);
    a->start.iterations += result.iterations;
    return result.norm;
}

static void note_point(const attempt *a, rs_phase phase, const double *x) {
    rs_search_workspace *workspace = a->workspace;
    workspace->last_phase = phase;
    memcpy(workspace->last_point, x,
           (size_t)workspace->designs[phase].unknowns.map.unknown_count * sizeof(double));
}

static void solve(attempt *a, rs_phase phase, double *x, const rs_solve_options *options) {
    const rs_search_workspace *workspace = a->workspace;
    a->start.residual = minimise(a, workspace->solver, x,
                                 rs_objective_problem(workspace->plain[phase], 0), options);
    note_point(a, phase, x);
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
        note_point(a, phase, x);
        const double conditions =
            cblas_dnrm2(workspace->designs[phase].named, rs_objective_conditions(bounded, x), 1);
        if (a->start.residual <= NEAR || conditions > a->start.residual / 2)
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
    options.stall_window = strategy_of(workspace)->tuning_window;
    options.least_gain = 1.005;
    rs_broken_bound broken = {0};
    for (int k = 0; k < rounds; k++) {
        const double weight = tuning->pull * TUNING_ROUNDS[k];
        options.damping = weight * weight;
        options.max_iterations =
            (int)ceil(tuning->iterations * strategy_of(workspace)->round_lengths[k]);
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
    solve_within_bounds(a, phase, x, options);
    bool near = a->start.residual <= NEAR;
    if (near && workspace->tuned[phase]) {
        const bool before_dense = phase == RS_PHASE_MAIN && design->recipe->dense_order;
        const rs_broken_bound broken =
            tune(a, phase, x, before_dense ? strategy_of(workspace)->rounds_before_dense : ROUNDS);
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

static void hold_zeros(const rs_search_workspace *workspace, bool on) {
    rs_objective_hold_zeros(workspace->plain[RS_PHASE_DENSE], on);
    rs_objective_hold_zeros(workspace->plain[RS_PHASE_EXACT], on);
}

/* Solves from `origin`, changed as `how` says, and refines. Returns the residual reached. */
static double try_projection(attempt *a, double *coefficients, const double *origin, projection how,
                             const rs_solve_options *options, int digits) {
    rs_search_workspace *workspace = a->workspace;
    const rs_unknowns *unknowns = &workspace->designs[RS_PHASE_DENSE].unknowns;
    rs_objective *tuned = workspace->tuned[RS_PHASE_DENSE];
    double *x = RS_NEW(double, unknowns->map.unknown_count);
    for (int j = 0; j < unknowns->map.unknown_count; j++) {
        x[j] = origin[j] + how.perturbation * rs_random_normal(&a->random);
        if (fabs(x[j]) < how.zero_below && unknowns->map.home[j] != RS_AT_GAMMA)
            x[j] = 0;
    }
    hold_zeros(workspace, how.zero_below > 0);
    solve(a, RS_PHASE_DENSE, x, options);
    double residual = a->start.residual;
    if (residual <= strategy_of(workspace)->worth_refining &&
        !(tuned && rs_objective_broken_bound(tuned, x).key)) {
        double reached;
        rs_unknowns_expand(coefficients, unknowns, x);
        a->start.table =
            rs_refine_unknowns(&reached, &workspace->designs[RS_PHASE_EXACT],
                               workspace->plain[RS_PHASE_EXACT], coefficients, digits, options);
        residual = fmin(residual, pow(10, reached));
    }
    hold_zeros(workspace, false);
    free(x);
    return residual;
}

static void project_and_refine(attempt *a, double *coefficients, int digits) {
    rs_search_workspace *workspace = a->workspace;
    const strategy *plan = strategy_of(workspace);
    const rs_unknowns *unknowns = &workspace->designs[RS_PHASE_DENSE].unknowns;
    double *origin = RS_NEW(double, unknowns->map.unknown_count);
    rs_unknowns_select(origin, unknowns, coefficients);
    rs_solve_options options = workspace->options;
    options.tolerance = CONVERGED;
    options.damping = 1e-6;
    options.stall_window = plan->projection_window;
    options.least_gain = 2;
    /* Only on the solutions is it clear which unknowns vanish. */
    if (workspace->shortcuts)
        solve(a, RS_PHASE_DENSE, origin, &options);
    double least = INFINITY;
    for (int k = 0; k < plan->projection_count && !a->start.table; k++)
        least = fmin(
            least, try_projection(a, coefficients, origin, plan->projections[k], &options, digits));
    if (!a->start.table && workspace->phases > RS_PHASE_FREE_GAMMA) {
        solve(a, RS_PHASE_DENSE, origin, &options);
        rs_unknowns_expand(coefficients, unknowns, origin);
        release_gamma(a, coefficients, digits);
    }
    a->start.residual = least;
    a->start.outcome = a->start.table ? RS_START_FOUND : RS_START_UNREFINED;
    free(origin);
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
    if (at_once ? solve_at_once(&a, wide) : solve_in_turn(&a, narrow, wide))
        project_and_refine(&a, wide, digits);
    free(narrow);
    free(wide);
    return a.start;
}
