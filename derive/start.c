#include "derive/start.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "derive/lift.h"

/* A search ends at the first residual; below the second a point is worth refining. */
static const double CONVERGED = 1e-12, SOLVED = 1e-10;
static const double TUNING_WEIGHTS[] = {1e-1, 1e-2, 1e-3, 1e-4};

const char *rs_outcome_name(rs_outcome outcome) {
    static const char *const names[] = {"unsolved",  "no-dense-output", "out-of-bounds",
                                        "unrefined", "rejected",        "found"};
    return names[outcome];
}

static bool is_tuned(const rs_recipe *recipe) {
    return recipe->tuning.enabled || recipe->l_stable || rs_interval_is_set(recipe->gamma_range);
}

void rs_workshop_init(rs_workshop *workshop, const rs_recipe *recipe, rs_minimiser *solver,
                      bool (*cancelled)(const void *context), const void *context) {
    *workshop = (rs_workshop){.solver = solver,
                              .options = {.max_iterations = recipe->iterations,
                                          .tolerance = CONVERGED,
                                          .damping = 1e3,
                                          .patience = 50,
                                          .least_gain = 1.4,
                                          .cancelled = cancelled,
                                          .cancel_context = context}};
    for (rs_phase phase = RS_PHASE_MAIN; phase <= RS_PHASE_EXACT; phase++) {
        rs_design_init(&workshop->designs[phase], recipe, phase);
        workshop->plain[phase] = rs_objective_new(&workshop->designs[phase], false);
        if (phase < RS_PHASE_EXACT && is_tuned(recipe))
            workshop->tuned[phase] = rs_objective_new(&workshop->designs[phase], true);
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

static bool solve(const rs_workshop *workshop, rs_phase phase, double *x, double damping,
                  rs_start *start) {
    rs_solve_options options = workshop->options;
    options.damping *= damping;
    const rs_solve_result result =
        workshop->solver(x, rs_objective_problem(workshop->plain[phase], 0), &options);
    start->residual = result.norm;
    start->iterations += result.iterations;
    return result.norm < SOLVED;
}

/* Lets the tuning terms pull ever more weakly, so that the point returns to the solutions. */
static void tune(const rs_workshop *workshop, rs_phase phase, double *x, rs_start *start) {
    rs_solve_options options = workshop->options;
    options.max_iterations = workshop->designs[phase].recipe->tuning.iterations;
    options.patience = 20;
    options.least_gain = 1.005;
    for (int k = 0; k < RS_COUNT(TUNING_WEIGHTS); k++) {
        const double weight = TUNING_WEIGHTS[k];
        options.damping = weight * weight;
        rs_solve_result r =
            rs_solve_lm(x, rs_objective_problem(workshop->tuned[phase], weight), &options);
        start->iterations += r.iterations;
    }
}

static bool run_phase(const rs_workshop *workshop, rs_phase phase, double *coefficients,
                      rs_start *start) {
    static const double close_by = 1e-11; /* damping for a point that is nearly a solution */
    const rs_unknowns *unknowns = &workshop->designs[phase].unknowns;
    double *x = RS_NEW(double, unknowns->map.unknown_count);
    rs_unknowns_select(x, unknowns, coefficients);
    bool solved = solve(workshop, phase, x, 1, start);
    if (solved && workshop->tuned[phase]) {
        tune(workshop, phase, x, start);
        solved = solve(workshop, phase, x, close_by, start);
        if (solved && !rs_objective_within_bounds(workshop->tuned[phase], x)) {
            start->outcome = RS_START_OUT_OF_BOUNDS;
            solved = false;
        }
    }
    rs_unknowns_expand(coefficients, unknowns, x);
    free(x);
    return solved;
}

rs_start rs_run_start(rs_workshop *workshop, int seed, int number, int digits) {
    const rs_design *method = &workshop->designs[RS_PHASE_MAIN];
    const rs_design *whole = &workshop->designs[RS_PHASE_DENSE];
    rs_random random = rs_random_stream((uint64_t)seed, (uint64_t)number);
    rs_start start = {.number = number, .outcome = RS_START_UNSOLVED};
    double *narrow = random_coefficients(method, &random),
           *wide = random_coefficients(whole, &random);
    if (run_phase(workshop, RS_PHASE_MAIN, narrow, &start)) {
        embed(wide, rs_design_packing(whole), narrow, rs_design_packing(method));
        start.outcome = RS_START_NO_DENSE_OUTPUT;
        if (!method->recipe->dense.order || run_phase(workshop, RS_PHASE_DENSE, wide, &start)) {
            double reached;
            start.table = rs_lift(&reached, &workshop->designs[RS_PHASE_EXACT],
                                  workshop->plain[RS_PHASE_EXACT], wide, digits);
            start.residual = pow(10, reached);
            start.outcome = start.table ? RS_START_FOUND : RS_START_UNREFINED;
        }
    }
    free(narrow);
    free(wide);
    return start;
}
