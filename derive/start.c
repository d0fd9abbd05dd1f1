#include "derive/start.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "derive/lift.h"

/* Residual norms: close enough to tune, worth refining, and as small as rounding allows. */
static const double NEAR = 1e-6, SOLVED = 1e-9, CONVERGED = 1e-12;
static const double TUNING_ROUNDS[] = {1, 1e-1, 1e-2, 1e-3};

/* Tuning is drawn to points where sheets of the solution set cross. There the Jacobian loses rank
 * and no solver converges fast. A small random kick leads onto one sheet. */
static const double KICKS[] = {0, 3e-4, 1e-3, 1e-3, 3e-3, 3e-3, 1e-2};

const char *rs_outcome_name(rs_outcome outcome) {
    static const char *const names[] = {"unsolved",  "no-dense-output", "out-of-bounds",
                                        "unrefined", "rejected",        "found"};
    return names[outcome];
}

static bool is_tuned(const rs_recipe *recipe) {
    return recipe->tuning.enabled || recipe->l_stable;
}

void rs_workshop_init(rs_workshop *workshop, const rs_recipe *recipe, rs_minimiser *solver,
                      bool (*cancelled)(const void *context), const void *context) {
    *workshop = (rs_workshop){.solver = solver,
                              .options = {.max_iterations = recipe->iterations,
                                          .tolerance = NEAR,
                                          .damping = 1e3,
                                          .patience = 50,
                                          .least_gain = 1.4,
                                          .cancelled = cancelled,
                                          .cancel_context = context}};
    for (rs_phase phase = RS_PHASE_MAIN; phase <= RS_PHASE_EXACT; phase++) {
        rs_design_init(&workshop->designs[phase], recipe, phase);
        workshop->plain[phase] =
            rs_objective_new(&workshop->designs[phase],
                             phase == RS_PHASE_EXACT ? RS_AIM_CONDITIONS : RS_AIM_SOLUTION);
        if (phase < RS_PHASE_EXACT && is_tuned(recipe))
            workshop->tuned[phase] = rs_objective_new(&workshop->designs[phase], RS_AIM_TUNING);
    }
}

void rs_workshop_clear(rs_workshop *workshop) {
    for (rs_phase phase = RS_PHASE_MAIN; phase <= RS_PHASE_EXACT; phase++) {
        rs_objective_free(workshop->plain[phase]);
        if (phase < RS_PHASE_EXACT)
            rs_objective_free(workshop->tuned[phase]);
        rs_design_clear(&workshop->designs[phase]);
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
    rs_workshop *workshop;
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
    a->start.residual = minimise(a, a->workshop->solver, x,
                                 rs_objective_problem(a->workshop->plain[phase], 0), options);
}

/* Lets the tuning terms pull ever more weakly, so that the point returns to the solutions. */
static void tune(attempt *a, rs_phase phase, double *x) {
    const rs_workshop *workshop = a->workshop;
    rs_solve_options options = workshop->options;
    const rs_tuning *tuning = &workshop->designs[phase].recipe->tuning;
    options.max_iterations = tuning->iterations;
    options.tolerance = 0;
    options.patience = 20;
    options.least_gain = 1.005;
    for (int k = 0; k < RS_COUNT(TUNING_ROUNDS); k++) {
        const double weight = tuning->pull * TUNING_ROUNDS[k];
        options.damping = weight * weight;
        minimise(a, rs_solve_lm, x, rs_objective_problem(workshop->tuned[phase], weight), &options);
    }
}

/* Takes `coefficients` near a solution of the phase, and tunes them there. */
static bool approach(attempt *a, rs_phase phase, double *coefficients) {
    const rs_unknowns *unknowns = &a->workshop->designs[phase].unknowns;
    double *x = RS_NEW(double, unknowns->map.unknown_count);
    rs_unknowns_select(x, unknowns, coefficients);
    solve(a, phase, x, &a->workshop->options);
    bool near = a->start.residual <= NEAR;
    if (near && a->workshop->tuned[phase]) {
        tune(a, phase, x);
        a->start.broken_bound = rs_objective_broken_bound(a->workshop->tuned[phase], x);
        near = !a->start.broken_bound;
        if (!near)
            a->start.outcome = RS_START_OUT_OF_BOUNDS;
    }
    rs_unknowns_expand(coefficients, unknowns, x);
    free(x);
    return near;
}

static void land(attempt *a, double *coefficients, int digits) {
    rs_workshop *workshop = a->workshop;
    const rs_unknowns *unknowns = &workshop->designs[RS_PHASE_DENSE].unknowns;
    const int count = unknowns->map.unknown_count;
    double *origin = RS_NEW(double, 2 * count), *x = origin + count;
    rs_unknowns_select(origin, unknowns, coefficients);
    rs_solve_options options = workshop->options;
    options.tolerance = CONVERGED;
    options.damping = 1e-6;
    options.patience = 15;
    options.least_gain = 2;
    double least = INFINITY;
    for (int k = 0; k < RS_COUNT(KICKS) && !a->start.table; k++) {
        for (int j = 0; j < count; j++)
            x[j] = origin[j] + KICKS[k] * rs_random_normal(&a->random);
        solve(a, RS_PHASE_DENSE, x, &options);
        least = fmin(least, a->start.residual);
        if (a->start.residual > SOLVED ||
            (workshop->tuned[RS_PHASE_DENSE] &&
             rs_objective_broken_bound(workshop->tuned[RS_PHASE_DENSE], x)))
            continue;
        double reached;
        rs_unknowns_expand(coefficients, unknowns, x);
        a->start.table = rs_lift(&reached, &workshop->designs[RS_PHASE_EXACT],
                                 workshop->plain[RS_PHASE_EXACT], coefficients, digits);
        least = fmin(least, pow(10, reached));
    }
    a->start.residual = least;
    a->start.outcome = a->start.table ? RS_START_FOUND : RS_START_UNREFINED;
    free(origin);
}

rs_start rs_run_start(rs_workshop *workshop, int seed, int number, int digits) {
    const rs_design *method = &workshop->designs[RS_PHASE_MAIN];
    const rs_design *whole = &workshop->designs[RS_PHASE_DENSE];
    attempt a = {workshop,
                 rs_random_stream((uint64_t)seed, (uint64_t)number),
                 {.number = number, .outcome = RS_START_UNSOLVED}};
    double *narrow = random_coefficients(method, &a.random);
    double *wide = random_coefficients(whole, &a.random);
    if (approach(&a, RS_PHASE_MAIN, narrow)) {
        embed(wide, rs_design_packing(whole), narrow, rs_design_packing(method));
        a.start.outcome = RS_START_NO_DENSE_OUTPUT;
        if (!method->recipe->dense.order || approach(&a, RS_PHASE_DENSE, wide))
            land(&a, wide, digits);
    }
    free(narrow);
    free(wide);
    return a.start;
}
