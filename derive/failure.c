#include "derive/failure.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "derive/barriers.h"

enum { GROUPS_SHOWN = 4, REASONS_SHOWN = 3 };

static double miss_of(const rs_start *start) {
    return start->outcome == RS_START_OUT_OF_BOUNDS ? start->excess : start->residual;
}

void rs_tally_add(rs_tally *tally, const rs_start *start) {
    static const double alike = 0.02;
    const double miss = miss_of(start), least = miss_of(&tally->closest);
    const bool further = tally->total == 0 || start->outcome > tally->closest.outcome;
    const bool as_far = !further && start->outcome == tally->closest.outcome;
    tally->total++;
    tally->counts[start->outcome]++;
    if (further || (as_far && miss < (1 - alike) * least))
        tally->repeats = 0;
    tally->repeats += further || (as_far && miss <= (1 + alike) * least);
    if (further || (as_far && miss < least))
        tally->closest = *start;
}

bool rs_tally_is_conclusive(const rs_tally *tally) {
    enum { LEAST_STARTS = 200, LEAST_REPEATS = 50 };
    static const double far = 3e-3; /* in recipes that have solutions, many starts get below it */
    const rs_outcome outcome = tally->closest.outcome;
    if (outcome >= RS_START_UNREFINED)
        return outcome != RS_START_FOUND && tally->counts[outcome] >= 2 * LEAST_REPEATS;
    if (outcome == RS_START_OUT_OF_BOUNDS)
        return tally->repeats >= LEAST_REPEATS || tally->counts[outcome] >= 10 * LEAST_REPEATS;
    return tally->total >= LEAST_STARTS &&
           (tally->repeats >= LEAST_REPEATS || tally->closest.residual > far);
}

/* Names the largest residual of each of the groups of conditions that are furthest off. */
static void add_unmet_conditions(rs_text *text, rs_search_workspace *workspace) {
    const rs_design *design = &workspace->designs[workspace->last_phase];
    const double *scaled =
        rs_objective_conditions(workspace->plain[workspace->last_phase], workspace->last_point);
    double *sizes = RS_NEW(double, design->named), largest = 0;
    for (int k = 0; k < design->named; k++) {
        sizes[k] = fabs(scaled[k]) / design->equations.scales[k];
        largest = fmax(largest, sizes[k]);
    }
    for (int shown = 0; shown < GROUPS_SHOWN; shown++) {
        int worst = 0, unmet = 0, members = 0;
        for (int k = 0; k < design->named; k++)
            worst = sizes[k] > sizes[worst] ? k : worst;
        const double size = sizes[worst];
        if (!(size > largest / 100))
            break;
        const rs_condition_name *name = &design->names[worst];
        for (int k = 0; k < design->named; k++)
            if (strcmp(design->names[k].group, name->group) == 0) {
                members++;
                unmet += sizes[k] > largest / 100;
                sizes[k] = 0;
            }
        rs_text_printf(text, "\n  %s: %d of %d, by up to %.1e%s%s", name->group, unmet, members,
                       size, name->tree ? " for the tree " : "", name->tree ? name->tree : "");
    }
    free(sizes);
}

/* The gamma at which the last point solves the conditions once gamma may move, or NaN. */
static double gamma_that_solves(const rs_search_workspace *workspace) {
    const rs_design *held = &workspace->designs[workspace->last_phase];
    if (!rs_recipe_has_gamma(held->recipe) || held->recipe->parent.table ||
        workspace->last_phase != RS_PHASE_MAIN)
        return NAN;
    rs_recipe recipe = *held->recipe;
    recipe.dense_order = 0;
    rs_design design;
    rs_design_init(&design, &recipe, RS_PHASE_FREE_GAMMA);
    rs_objective *objective = rs_objective_new(&design, RS_OBJECTIVE_CONDITIONS);
    const int size = rs_packing_size(rs_design_packing(&design));
    double *coefficients = RS_NEW(double, 2 * size), *x = coefficients + size;
    rs_unknowns_expand(coefficients, &held->unknowns, workspace->last_point);
    rs_unknowns_select(x, &design.unknowns, coefficients);
    rs_solve_options options = workspace->options;
    options.tolerance = 1e-13;
    const bool solved = rs_solve_lm(x, rs_objective_problem(objective, 0), &options).norm < 1e-11;
    const double gamma = solved && !design.unknowns.tied[RS_AT_GAMMA] && x[0] > 1e-3 ? x[0] : NAN;
    free(coefficients);
    rs_objective_free(objective);
    rs_design_clear(&design);
    return gamma;
}

static void explain_unsolved(rs_text *text, const rs_recipe *recipe, const rs_plan *plan,
                             const rs_start *closest, bool impossible) {
    rs_search_workspace workspace;
    rs_search_workspace_init(&workspace, recipe, plan->solver, NULL, NULL);
    rs_record again =
        rs_record_of(rs_run_start(&workspace, plan->seed, closest->number, plan->digits));
    const rs_design *design = &workspace.designs[workspace.last_phase];
    rs_text_printf(text, "\nThe recipe has %d conditions for %d unknowns.", design->named,
                   design->unknowns.map.unknown_count);
    /* A checkpoint from another kind of machine may hold a start that ends otherwise here. */
    if (again.start.outcome == closest->outcome) {
        rs_text_printf(text, " The closest start, %d, left these unmet:", closest->number);
        add_unmet_conditions(text, &workspace);
    }
    const double gamma = impossible ? NAN : gamma_that_solves(&workspace);
    if (isfinite(gamma))
        rs_text_printf(
            text, "\nTry gamma = %.12g, or a range around it: there the conditions hold.", gamma);
    else if (closest->outcome == RS_START_NO_DENSE_OUTPUT ||
             (recipe->parent.table && !rs_recipe_has_embedded(recipe)))
        rs_text_printf(text, "\nTry more dense.extra_stages%s or a lower dense.order.",
                       recipe->bounded_dense ? ", dense.bounded: false," : ",");
    else if (recipe->parent.table)
        rs_text_add(text, "\nTry a lower embedded order, or more stages than the parent has.");
    else
        rs_text_printf(text, "\nTry more stages, a lower order, or fewer ties and conditions%s.",
                       rs_recipe_has_gamma(recipe) && !impossible ? "; or a wider range for gamma"
                                                                  : "");
    rs_record_clear(&again);
    rs_search_workspace_clear(&workspace);
}

static const char *advice_for(const rs_start *start) {
    if (strstr(start->reason, "stab") || strstr(start->reason, "R(infinity)"))
        return "try another gamma or a range for it, a weaker stability, or more stages";
    if (start->outcome == RS_START_OUT_OF_BOUNDS)
        return "widen that bound in tune, or add stages";
    if (strstr(start->reason, "blind"))
        return "set tune.embedded_linear_error, add a stage, or ask less of the embedded method";
    if (strstr(start->reason, "overshoots") || strstr(start->reason, "race"))
        return "raise search.overshoot or the least tune.embedded_error, or choose other "
               "search.problems";
    return "try tune.size, which keeps the entries small";
}

/* A line for each of the most frequent reasons for one outcome. */
static void add_reasons(rs_text *text, const rs_start *starts, int count, rs_outcome outcome) {
    enum { MOST_REASONS = 32 };
    struct {
        const rs_start *closest;
        int count;
    } reasons[MOST_REASONS] = {0};
    for (const rs_start *start = starts; start < starts + count; start++) {
        if (start->outcome != outcome || !start->reason)
            continue;
        int k = 0;
        while (k < MOST_REASONS && reasons[k].count &&
               strcmp(reasons[k].closest->reason, start->reason) != 0)
            k++;
        if (k < MOST_REASONS && (!reasons[k].count++ || start->excess < reasons[k].closest->excess))
            reasons[k].closest = start;
    }
    for (int shown = 0; shown < REASONS_SHOWN; shown++) {
        int most = 0;
        for (int k = 0; k < MOST_REASONS; k++)
            most = reasons[k].count > reasons[most].count ? k : most;
        if (!reasons[most].count)
            return;
        const rs_start *start = reasons[most].closest;
        if (outcome == RS_START_REJECTED)
            rs_text_printf(text, "\n%d refined, but %.120s", reasons[most].count, start->reason);
        else
            rs_text_printf(text, "\n%d solved the conditions but missed %.40s, the closest by %.2g",
                           reasons[most].count, start->reason, start->excess);
        rs_text_printf(text, ": %s.", advice_for(start));
        reasons[most].count = 0;
    }
}

static void explain_unrefined(rs_text *text, const rs_recipe *recipe, int count, double residual) {
    rs_text_printf(text, "\n%d nearly solved the conditions but were lost in refinement", count);
    if (!recipe->parent.table && rs_design_pinned_entries(recipe) > 0 && residual < 1e-10)
        rs_text_printf(text,
                       ". If the ties hold rounded numbers, those are good for about %.0f digits: "
                       "ask for no more with --digits, move them to \"approximate\", or start "
                       "\"from\" a table. Otherwise",
                       floor(-log10(fmax(residual, 1e-300))));
    else
        rs_text_add(text, ", so");
    rs_text_printf(text,
                   " the root is multiple or absent: state the simplifying assumptions that the "
                   "solutions tend to%s.",
                   rs_recipe_has_gamma(recipe) && !recipe->parent.table ? ", or give gamma a range"
                                                                        : "");
}

static void add_counts(rs_text *text, const rs_tally *tally, double least_residual) {
    rs_text_printf(text, "no table in %d starts", tally->total);
    const char *before = " (";
    for (rs_outcome outcome = 0; outcome < RS_START_FOUND; outcome++)
        if (tally->counts[outcome]) {
            rs_text_printf(text, "%s%d %s", before, tally->counts[outcome],
                           rs_outcome_name(outcome));
            before = ", ";
        }
    if (isfinite(least_residual))
        rs_text_printf(text, ", least residual %.1e", least_residual);
    rs_text_add(text, tally->total ? ")" : "");
}

void rs_explain_failure(rs_text *text, const rs_recipe *recipe, const rs_plan *plan,
                        const rs_start *starts, int count) {
    rs_tally tally = {0};
    double least_residual = INFINITY;
    for (int k = 0; k < count; k++) {
        rs_tally_add(&tally, &starts[k]);
        if (starts[k].outcome < RS_START_REJECTED)
            least_residual = fmin(least_residual, starts[k].residual);
    }
    add_counts(text, &tally, least_residual);
    char *barrier = rs_order_barrier(recipe);
    if (barrier)
        rs_text_printf(text, "\nThe recipe is impossible: %s.", barrier);
    if (!count)
        rs_text_add(text, "\nNo start finished: allow more time, or give this shard more starts.");
    else if (tally.closest.outcome <= RS_START_NO_DENSE_OUTPUT)
        explain_unsolved(text, recipe, plan, &tally.closest, barrier != NULL);
    add_reasons(text, starts, count, RS_START_REJECTED);
    if (tally.counts[RS_START_UNREFINED])
        explain_unrefined(text, recipe, tally.counts[RS_START_UNREFINED], least_residual);
    add_reasons(text, starts, count, RS_START_OUT_OF_BOUNDS);
    free(barrier);
}
