#include "check/diagnose/locate.h"

#include <math.h>

#include "base/memory.h"
#include "check/diagnose/harm.h"
#include "check/diagnose/roots.h"

static const double double_noise = 1e-9; /* of a residual in double, with a wide margin */
static const double slope_noise = 1e-6;  /* of a central difference, likewise */

void rs_locator_init(rs_locator *locator, rs_assessment *assessment) {
    *locator = (rs_locator){.assessment = assessment,
                            .candidates = rs_candidate_entries_of(assessment->table)};
    locator->determined = RS_NEW(rs_answer, locator->candidates.count);
    rs_doubles_init(&locator->doubles, assessment->table);
}

void rs_locator_clear(rs_locator *locator) {
    for (int k = 0; k < locator->compiled_count; k++)
        rs_trial_conditions_clear(&locator->compiled[k]);
    rs_candidate_entries_clear(&locator->candidates);
    rs_doubles_clear(&locator->doubles);
    free(locator->determined);
}

static rs_trial_conditions *conditions_of(rs_locator *locator, int order) {
    for (; locator->compiled_count <= order; locator->compiled_count++)
        rs_trial_conditions_init(&locator->compiled[locator->compiled_count], locator->assessment,
                                 locator->compiled_count);
    return &locator->compiled[order];
}

static double tolerance_of(const rs_locator *locator) {
    return mag_get_d(locator->assessment->checked.tolerance);
}

static bool shows_in_double(const arb_t residual) {
    return fabs(rs_arb_midpoint(residual)) > 10 * double_noise;
}

static bool breaks_what_holds(rs_locator *locator, const rs_candidate_entry *candidate,
                              double value) {
    enum { HIGHEST = 3 };
    const double limit = fmax(1e-4, 100 * tolerance_of(locator));
    bool breaks = false;
    for (int order = 1; order <= HIGHEST && !breaks; order++) {
        bool holds = false;
        for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++)
            holds |= order <= rs_assessment_order(locator->assessment, id);
        if (!holds)
            break;
        const rs_trial_conditions *conditions = conditions_of(locator, order);
        double *residuals = RS_NEW(double, conditions->program.condition_count);
        rs_doubles_try(residuals, &locator->doubles, &conditions->program, candidate, value);
        for (int k = 0; k < conditions->program.condition_count; k++)
            breaks |= order <= rs_assessment_order(locator->assessment, conditions->ids[k]) &&
                      fabs(residuals[k]) > limit;
        free(residuals);
    }
    return breaks;
}

/* This settles nearly every entry of a sound table at once. A square hides a change of sign. */
static bool is_determined(rs_locator *locator, int index) {
    const rs_candidate_entry *candidate = &locator->candidates.items[index];
    const double given = candidate->value;
    if (locator->determined[index] == RS_NOT_APPLICABLE) {
        const bool determined =
            breaks_what_holds(locator, candidate, (fabs(given) < 1e3 ? given : 0) + 0.37) &&
            (given == 0 || breaks_what_holds(locator, candidate, -given));
        locator->determined[index] = determined ? RS_YES : RS_NO;
    }
    return locator->determined[index] == RS_YES;
}

/* The steps from a trial value that the conditions so far allow, and their least squares. */
typedef struct {
    double low, high;
    double residual_squares, products, slope_squares;
    int count;
} interval;

typedef struct {
    double residual, slope, allowance;
} line;

typedef struct {
    rs_locator *locator;
    const rs_program *failed_program;
    arb_srcptr failed_residual;
    rs_candidate_repair trial;
    interval allowed;
    double linearisation_error; /* what linearising may cost each residual */
} trial_state;

static bool narrow(interval *w, line l) {
    if (!isfinite(l.residual) || !isfinite(l.slope))
        return false;
    if (l.slope != 0) {
        const double first = (-l.residual - l.allowance) / l.slope,
                     second = (-l.residual + l.allowance) / l.slope;
        w->low = fmax(w->low, fmin(first, second));
        w->high = fmin(w->high, fmax(first, second));
    }
    const double residual = l.residual / l.allowance, slope = l.slope / l.allowance;
    w->residual_squares += residual * residual;
    w->products += residual * slope;
    w->slope_squares += slope * slope;
    w->count++;
    return l.slope != 0 ? w->low <= w->high : fabs(residual) <= 1;
}

/* A small error is measured in units of the failed residual, which may underflow a double. */
static double in_residual_units(const trial_state *c, const arf_t value) {
    arf_t ratio;
    arf_init(ratio);
    arf_div(ratio, value, arb_midref(c->failed_residual), 53, ARF_RND_NEAR);
    const double result = arf_get_d(ratio, ARF_RND_NEAR);
    arf_clear(ratio);
    return result;
}

static void use_exact_residual(line *l, const trial_state *c, const arb_t residual,
                               const mag_t allowance) {
    arf_t limit;
    arf_init_set_mag_shallow(limit, allowance);
    l->residual = in_residual_units(c, arb_midref(residual));
    l->allowance =
        fabs(in_residual_units(c, limit)) + 1e-4 * fabs(l->residual) + c->linearisation_error;
}

/* The caller frees the result. */
static line *linearise(const trial_state *c, const rs_program *program) {
    const int count = program->condition_count;
    const double size = 1 + fabs(c->trial.value), step = 1e-6 * size;
    /* A small error has exact residuals and needs a good slope; a large one needs residuals. */
    const double back = c->trial.fine ? step : 0;
    double *above = RS_NEW(double, 2 * count), *below = above + count;
    rs_doubles_try(above, &c->locator->doubles, program, c->trial.candidate, c->trial.value + step);
    rs_doubles_try(below, &c->locator->doubles, program, c->trial.candidate, c->trial.value - back);
    line *lines = RS_NEW(line, count);
    const double allowance = fmax(double_noise, 30 * tolerance_of(c->locator));
    for (int k = 0; k < count; k++) {
        const double slope = (above[k] - below[k]) / (step + back);
        lines[k] = (line){below[k], slope, allowance * (1 + fabs(slope) * fmin(size, 100))};
    }
    free(above);
    return lines;
}

static line *linearise_order(const trial_state *c, rs_trial_conditions *conditions) {
    line *lines = linearise(c, &conditions->program);
    if (c->trial.fine) {
        const rs_verdicts *verdicts = rs_trial_verdicts(conditions, c->locator->assessment);
        for (int k = 0; k < verdicts->count; k++)
            use_exact_residual(&lines[k], c, verdicts->residuals + k, verdicts->allowances + k);
    }
    return lines;
}

static bool meet_failed_condition(trial_state *c) {
    line *lines = linearise(c, c->failed_program), failed = lines[0];
    free(lines);
    double widest = 0.05 * (1 + fabs(c->trial.value));
    if (c->trial.fine) {
        const double size = fabs(rs_arb_midpoint(c->failed_residual) / failed.slope);
        if (shows_in_double(c->failed_residual))
            widest = fmin(widest, fmax(1e-4, 1e3 * tolerance_of(c->locator)));
        if (!(fabs(failed.slope) > 10 * slope_noise && size < widest))
            return false;
        c->linearisation_error = (slope_noise + 10 * size) / fabs(failed.slope);
        use_exact_residual(&failed, c, c->failed_residual,
                           c->locator->assessment->checked.tolerance);
        widest = INFINITY;
    }
    c->allowed = (interval){.low = -widest, .high = widest};
    return narrow(&c->allowed, failed);
}

/* Sums that agree must stay so. Those that do not may be wrong themselves. */
static bool meet_row_sums(trial_state *c) {
    const rs_assessment *assessment = c->locator->assessment;
    line *lines = linearise_order(c, conditions_of(c->locator, 0));
    bool kept = true;
    for (int k = 0; kept && k < assessment->sum_verdicts.count; k++) {
        interval narrower = c->allowed;
        if (rs_candidate_entry_fills(c->trial.candidate, assessment->sums[k]) ||
            narrow(&narrower, lines[k]))
            c->trial.conditions_met++;
        else
            kept = !assessment->sum_verdicts.met[k];
    }
    free(lines);
    return kept;
}

static bool meet_order(trial_state *c, const rs_trial_conditions *conditions, const line *lines,
                       rs_order_id id) {
    interval narrower = c->allowed;
    for (int k = 0; k < conditions->program.condition_count; k++)
        if (conditions->ids[k] == id && !narrow(&narrower, lines[k]))
            return false;
    c->trial.conditions_met += narrower.count - c->allowed.count;
    c->allowed = narrower;
    return true;
}

/* DAE orders rest on ODE orders, and dense output on the main weights. */
static bool may_reach(const rs_tableau *table, const int *orders, rs_order_id id, int order) {
    return orders[id] == order - 1 && order <= rs_trial_order_limit(table, id) &&
           (!rs_order_is_dae(id) || orders[id - 1] == order) &&
           (id < RS_DENSE_ODE || orders[id - RS_DENSE_ODE] == order);
}

/* False if the change would lose an order that is `needed`. */
static bool meet_orders(trial_state *c, const int *needed) {
    const rs_tableau *table = c->locator->assessment->table;
    int *orders = c->trial.orders;
    bool rising = true, kept = true;
    for (int order = 1; order <= rs_trial_order_limit(table, RS_MAIN_ODE) && rising && kept;
         order++) {
        rs_trial_conditions *conditions = conditions_of(c->locator, order);
        line *lines = linearise_order(c, conditions);
        rising = false;
        for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++) {
            if (may_reach(table, orders, id, order) && meet_order(c, conditions, lines, id)) {
                orders[id] = order;
                rising = true;
            }
            kept &= orders[id] >=
                    FLINT_MIN(FLINT_MIN(needed[id], order), rs_trial_order_limit(table, id));
        }
        free(lines);
    }
    return kept;
}

static bool follow(trial_state *c, rs_failed_condition failed) {
    int needed[RS_CLAIMABLE_ORDERS];
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++) {
        const int order = rs_assessment_order(c->locator->assessment, id);
        needed[id] = order + (id == failed.id);
        c->trial.orders[id] = FLINT_MIN(order, 0);
    }
    if (!meet_failed_condition(c) || !meet_orders(c, needed) ||
        !(meet_row_sums(c) ||
          rs_outweighs_row_sums(c->locator->assessment, c->trial.orders[RS_MAIN_ODE])))
        return false;
    const interval *w = &c->allowed;
    c->trial.misfit = w->residual_squares - w->products * w->products / w->slope_squares;
    return isfinite(c->trial.misfit);
}

static int compare_trials(const void *first_trial, const void *second_trial) {
    const rs_candidate_repair *first = first_trial, *second = second_trial;
    if (first->conditions_met != second->conditions_met)
        return second->conditions_met - first->conditions_met;
    if (first->misfit != second->misfit)
        return first->misfit < second->misfit ? -1 : 1;
    return (first->candidate > second->candidate) - (first->candidate < second->candidate);
}

int rs_locate(rs_candidate_repair **trials, rs_locator *locator, rs_failed_condition failed) {
    rs_program program;
    rs_program_init(&program, 0);
    rs_require_failed(&program, locator->assessment, failed);
    arb_srcptr residual = rs_failed_residual(locator->assessment, failed);
    const double size = fabs(rs_arb_midpoint(residual));
    const bool may_be_fine = size < fmax(1e-6, 300 * tolerance_of(locator));
    int count = 0;
    *trials = NULL;
    for (int k = 0; k < locator->candidates.count; k++) {
        const rs_candidate_entry *candidate = &locator->candidates.items[k];
        double values[2 + 2 * RS_MOST_ROOTS] = {candidate->value};
        int roots = shows_in_double(residual) && !is_determined(locator, k)
                        ? rs_find_roots(values + 1, &locator->doubles, &program, candidate)
                        : 0;
        if (candidate->positions[0].part == RS_PART_DIAGONAL) {
            roots += rs_find_gammas(values + 1 + roots, &locator->doubles, candidate);
            if (locator->doubles.part[RS_PART_GAMMA_SUMS].rows)
                values[++roots] = locator->doubles.part[RS_PART_GAMMA_SUMS].entries[0];
        }
        for (int j = !may_be_fine; j <= roots; j++) {
            trial_state c = {.locator = locator,
                             .failed_program = &program,
                             .failed_residual = residual,
                             .trial = {.candidate = candidate, .fine = j == 0, .value = values[j]}};
            if (follow(&c, failed)) {
                RS_GROW(rs_candidate_repair, *trials, count);
                (*trials)[count++] = c.trial;
            }
        }
    }
    if (count)
        qsort(*trials, (size_t)count, sizeof(rs_candidate_repair), compare_trials);
    rs_program_clear(&program);
    return count;
}
