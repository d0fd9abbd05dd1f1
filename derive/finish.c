#include "derive/finish.h"

#include <cblas.h>

#include "base/memory.h"
#include "derive/approximate.h"
#include "derive/initial_guess.h"
#include "derive/refine_unknowns.h"

static const double CONVERGED = 1e-12; /* a residual norm as small as rounding allows */
static const double LOWER = 1 - 1e-4;  /* of an objective, to count as another minimum */

/* Rows times unknowns squared, of a design whose descent gets the recipe's tuning iterations.
 * Smaller designs get up to three times as many, and larger ones fewer. */
static const double AFFORDABLE = 1e7;
enum { STEPS_TO_BOUNDS = 15 };

typedef struct {
    rs_start *start;
    rs_search_workspace *workspace;
    const rs_unknowns *unknowns; /* of RS_PHASE_DENSE */
    rs_random *random;
    rs_solve_options options;
    int digits;
    bool only_to_bounds; /* a descent has ended where refinement fails */
    double least_residual;
    rs_broken_bound broken; /* by the descent that missed a bound by least */
    double *coefficients, *x, *best;
} finishing;

static double rounding_factor(const finishing *f, const double *x) {
    if (f->workspace->by_penalties)
        return 1;
    const rs_affine_map *map = &f->unknowns->map;
    return fmax(rs_rounding_factor(map->offsets, rs_packing_size(map->packing)),
                rs_rounding_factor(x, x ? map->unknown_count : 0));
}

static double solve(const finishing *f, rs_phase phase, double *x) {
    rs_search_workspace *workspace = f->workspace;
    const rs_solve_result result =
        workspace->solver(x, rs_objective_problem(workspace->plain[phase], 0), &f->options);
    f->start->iterations += result.iterations;
    return result.norm;
}

/* Moves a solution to a local minimum. The objective is infinite if a bound stays broken. */
static rs_minimum_result descend(finishing *f, rs_phase phase, double *x) {
    const rs_search_workspace *workspace = f->workspace;
    rs_minimum *minimum = workspace->minimum[phase];
    if (!minimum) {
        const bool broken =
            workspace->tuned[phase] && rs_objective_broken_bound(workspace->tuned[phase], x).key;
        return (rs_minimum_result){.converged = true, .objective = broken ? INFINITY : 0};
    }
    const rs_constrained *problem =
        rs_minimum_problem(minimum, rs_objective_holds_zeros(workspace->plain[phase]));
    const double cost = problem->rows.rows * pow(problem->rows.unknowns, 2);
    const int enough =
        f->only_to_bounds ? 0
                          : (int)(workspace->recipe.tuning.iterations * fmin(3, AFFORDABLE / cost));
    rs_solve_options options = f->options;
    options.max_iterations = enough + STEPS_TO_BOUNDS;
    rs_minimum_result result = rs_minimise_constrained(x, problem, enough, &options);
    f->start->iterations += result.iterations;
    const rs_broken_bound broken = rs_minimum_broken_bound(minimum, x);
    if (broken.key && (!f->broken.key || broken.excess < f->broken.excess))
        f->broken = broken;
    if (broken.key)
        result.objective = INFINITY;
    return result;
}

static void keep(const finishing *f, rs_tableau *table, rs_minimum_result reached) {
    rs_tableau_free(f->start->table);
    f->start->table = table;
    f->start->objective = reached.objective;
    f->start->short_of_minimum = !reached.converged;
}

static void hold_zeros(const rs_search_workspace *workspace, bool on) {
    rs_objective_hold_zeros(workspace->plain[RS_PHASE_DENSE], on);
    rs_objective_hold_zeros(workspace->plain[RS_PHASE_EXACT], on);
}

/* Refines the solution x, and keeps the table. */
static bool refine(finishing *f, rs_minimum_result reached) {
    const rs_search_workspace *workspace = f->workspace;
    double log10_residual;
    rs_unknowns_expand(f->coefficients, f->unknowns, f->x);
    const rs_design *design = &workspace->designs[RS_PHASE_EXACT];
    rs_objective *conditions = workspace->plain[RS_PHASE_EXACT];
    const bool keeping = design->recipe->approximate.count && !workspace->by_penalties;
    rs_tableau *table = keeping
                            ? rs_refine_keeping_properties(&log10_residual, design,
                                                           rs_objective_holds_zeros(conditions),
                                                           f->coefficients, f->digits, &f->options)
                            : NULL;
    const bool lost = keeping && !table;
    if (!table)
        table = rs_refine_unknowns(&log10_residual, design, conditions, f->coefficients, f->digits,
                                   &f->options);
    f->least_residual = fmin(f->least_residual, pow(10, log10_residual));
    f->start->outcome = RS_START_UNREFINED;
    if (table) {
        keep(f, table, reached);
        f->start->lost_properties = lost;
        cblas_dcopy(f->unknowns->map.unknown_count, f->x, 1, f->best, 1);
    }
    return table;
}

/* Solves from `origin`, changed as `how` says, descends and refines. A point that refines
 * replaces `origin`. Returns whether another projection might do better. */
static bool try_projection(finishing *f, double *origin, rs_projection how) {
    const rs_affine_map *map = &f->unknowns->map;
    for (int j = 0; j < map->unknown_count; j++) {
        f->x[j] = origin[j] + how.perturbation * rs_random_normal(f->random);
        if (fabs(f->x[j]) < how.zero_below && map->home[j] != RS_AT_GAMMA)
            f->x[j] = 0;
    }
    hold_zeros(f->workspace, how.zero_below > 0);
    const double residual = solve(f, RS_PHASE_DENSE, f->x);
    f->least_residual = fmin(f->least_residual, residual);
    bool again = true;
    if (residual <= f->workspace->strategy->worth_refining * rounding_factor(f, f->x)) {
        const rs_minimum_result reached = descend(f, RS_PHASE_DENSE, f->x);
        const rs_start *start = f->start;
        const bool better =
            reached.objective < (!start->table             ? INFINITY
                                 : start->short_of_minimum ? start->objective / LOWER
                                                           : start->objective * LOWER);
        const bool refined = better && refine(f, reached);
        again = refined ? reached.stalled : !start->table;
        if (refined)
            cblas_dcopy(map->unknown_count, f->x, 1, origin, 1);
    }
    hold_zeros(f->workspace, false);
    return again;
}

static void try_projections(finishing *f, double *origin) {
    const rs_strategy *strategy = f->workspace->strategy;
    for (int k = 0; k < strategy->projection_count; k++)
        if (!try_projection(f, origin, strategy->projections[k]))
            return;
}

/* Refines with gamma as an unknown, and keeps the table if its gamma still agrees with the typed
 * one to a unit in the last place, or to the few units that a double may be off by. */
static void release_gamma(finishing *f, double *origin) {
    const rs_search_workspace *workspace = f->workspace;
    const rs_design *design = &workspace->designs[RS_PHASE_FREE_GAMMA];
    const rs_number *gamma = &design->recipe->gamma;
    solve(f, RS_PHASE_DENSE, origin);
    rs_unknowns_expand(f->coefficients, f->unknowns, origin);
    rs_minimum_result reached = {.converged = true};
    if (workspace->minimum[RS_PHASE_FREE_GAMMA]) {
        rs_unknowns_select(f->x, &design->unknowns, f->coefficients);
        solve(f, RS_PHASE_FREE_GAMMA, f->x);
        reached = descend(f, RS_PHASE_FREE_GAMMA, f->x);
        rs_unknowns_expand(f->coefficients, &design->unknowns, f->x);
    }
    if (isinf(reached.objective))
        return;
    double log10_residual;
    rs_tableau *table =
        rs_refine_unknowns(&log10_residual, design, workspace->plain[RS_PHASE_FREE_GAMMA],
                           f->coefficients, f->digits, &workspace->options);
    const double typed = rs_number_get_d(gamma);
    const double unit = gamma->irrational ? 0 : pow(10, ceil(log10(typed)) - gamma->digits);
    f->start->gamma_released = table && fabs(rs_number_get_d(rs_derived_gamma(table)) - typed) <=
                                            fmax(unit, 4e-15 * typed);
    if (f->start->gamma_released)
        keep(f, table, reached);
    else
        rs_tableau_free(table);
}

/* Every other guess keeps some abscissae of the best minimum so far. */
static void try_graded_guesses(finishing *f, double *origin) {
    enum { PATIENCE = 12 }; /* guesses after which one must have led to a solution */
    const rs_search_workspace *workspace = f->workspace;
    bool solved = false;
    for (int k = 0; k < workspace->recipe.tuning.guesses && (solved || k < PATIENCE) &&
                    !rs_is_cancelled(&f->options);
         k++) {
        double *drawn = rs_guess_independent(&workspace->designs[RS_PHASE_DENSE], f->random);
        rs_unknowns_select(origin, f->unknowns, drawn);
        free(drawn);
        if (!rs_guess_graded(origin, workspace->graded, f->start->table && k % 2 ? f->best : NULL,
                             f->random))
            continue;
        solved = true;
        if (try_projection(f, origin, (rs_projection){0}) && f->start->table)
            try_projection(f, origin, workspace->strategy->projections[0]);
    }
}

void rs_finish_start(rs_start *start, rs_search_workspace *workspace, const double *coefficients,
                     rs_random *random, int digits) {
    const rs_unknowns *unknowns = &workspace->designs[RS_PHASE_DENSE].unknowns;
    const int size = rs_packing_size(unknowns->map.packing);
    double *origin = RS_NEW(double, 4 * size);
    finishing f = {.start = start,
                   .workspace = workspace,
                   .unknowns = unknowns,
                   .random = random,
                   .options = workspace->options,
                   .digits = digits,
                   .least_residual = INFINITY,
                   .coefficients = origin + size,
                   .x = origin + 2 * size,
                   .best = origin + 3 * size};
    f.options.tolerance = CONVERGED * rounding_factor(&f, NULL);
    f.options.damping = 1e-6;
    f.options.stall_window = workspace->strategy->projection_window;
    f.options.least_gain = 2;
    if (coefficients) {
        rs_unknowns_select(origin, unknowns, coefficients);
        /* Only on the solutions is it clear which unknowns vanish. */
        if (workspace->shortcuts)
            solve(&f, RS_PHASE_DENSE, origin);
        try_projections(&f, origin);
        f.only_to_bounds = !start->table && start->outcome == RS_START_UNREFINED &&
                           workspace->minimum[RS_PHASE_DENSE];
        if (f.only_to_bounds)
            try_projections(&f, origin);
        f.only_to_bounds = false;
        if (!start->table && workspace->phases > RS_PHASE_FREE_GAMMA)
            release_gamma(&f, origin);
    }
    if (workspace->graded && !start->gamma_released)
        try_graded_guesses(&f, origin);
    if (coefficients || start->outcome == RS_START_UNREFINED) {
        const bool outside = f.broken.key && start->outcome != RS_START_UNREFINED && !start->table;
        start->residual = f.least_residual;
        start->outcome = start->table ? RS_START_FOUND
                         : outside    ? RS_START_OUT_OF_BOUNDS
                                      : RS_START_UNREFINED;
        free(start->reason);
        start->reason = rs_copy_string(outside ? f.broken.key : NULL);
        start->excess = f.broken.excess;
    }
    free(origin);
}
