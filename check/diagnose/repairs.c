#include "check/diagnose/repairs.h"

#include <math.h>
#include <string.h>

#include "check/diagnose/fit_entry.h"
#include "check/diagnose/harm.h"

static const double log10_clear_margin = 1.5; /* one fit is plainly better than another */

static void repair_clear(rs_repair *repair) {
    rs_number_clear(&repair->value);
    rs_assessment_free(repair->after);
}

void rs_repairs_clear(rs_repairs *repairs) {
    while (repairs->count > 0)
        repair_clear(&repairs->items[--repairs->count]);
}

static bool meets_a_failed_claim(const rs_assessment *after, const rs_assessment *before) {
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++)
        if (rs_assessment_claim(before, id) && rs_assessment_fails(before, id) &&
            !rs_assessment_fails(after, id))
            return true;
    return false;
}

/* Among all edits of a long number, some come near any estimate that is only a little off. */
static bool is_a_sure_typo(const rs_repair *repair, const rs_assessment *before,
                           const arb_t estimate) {
    const slong precision = rs_repair_precision(before);
    arb_t miss, change;
    arb_init(miss);
    arb_init(change);
    rs_number_get_arb(miss, &repair->value, precision);
    rs_number_get_arb(change, &repair->candidate->entry->number, precision);
    arb_sub(change, change, miss, precision);
    arb_sub_arf(miss, miss, arb_midref(estimate), precision);
    const bool sure =
        repair->typo != RS_TYPO_NONE && rs_arb_log10(miss) < rs_arb_log10(change) - 3.5;
    arb_clear(miss);
    arb_clear(change);
    return sure;
}

/* One number has met so many conditions that its digits do not matter. */
static bool gains_much(const rs_repair *repair, const rs_assessment *before) {
    enum { MANY_CONDITIONS = 4 };
    const int orders_gained =
        rs_assessment_order(repair->after, RS_MAIN_ODE) - rs_assessment_order(before, RS_MAIN_ODE);
    return repair->gain >= MANY_CONDITIONS || (repair->gain >= 3 && orders_gained >= 2);
}

/* An order that rises and still misses its claim shows a second error, or a wrong guess. */
static bool falls_short(const rs_assessment *after, const rs_assessment *before) {
    for (rs_order_id id = 0; id < RS_DENSE_ODE; id++)
        if (rs_assessment_order(after, id) > rs_assessment_order(before, id) &&
            rs_assessment_fails(after, id))
            return true;
    return false;
}

/* One free number can meet any one condition. What convinces is meeting several, or meeting one
 * with a number that is one typo away, the more so the more digits it has. */
static bool is_convincing(const rs_repair *repair, const rs_assessment *before,
                          const arb_t estimate) {
    enum { MANY_DIGITS = 5 };
    const rs_assessment *after = repair->after;
    if (gains_much(repair, before) || (repair->gain >= 2 && meets_a_failed_claim(after, before)))
        return true;
    const double known_digits = rs_arb_log10(estimate) - rs_mag_log10(arb_radref(estimate));
    const bool striking = known_digits >= MANY_DIGITS + 2 &&
                          strlen(rs_number_text(&repair->value)) >= MANY_DIGITS + 2;
    const bool cures = rs_assessment_failures(after) < rs_assessment_failures(before) ||
                       after->sum_verdicts.failed < before->sum_verdicts.failed;
    if (!is_a_sure_typo(repair, before, estimate))
        return cures && repair->gain >= 3;
    return cures || striking || (repair->gain >= 2 && known_digits >= MANY_DIGITS);
}

/* With a second error in the table, a wrong guess can still gain an order. So short of a great
 * gain, no row sum may be left wrong, and either the digits or a claim must speak for it too. */
static bool is_certain(const rs_repair *repair, const rs_assessment *before, const arb_t estimate) {
    enum { BEYOND_CHANCE = 7 };
    const rs_assessment *after = repair->after;
    if (falls_short(after, before))
        return false;
    if (repair->gain >= BEYOND_CHANCE)
        return true;
    if (after->sum_verdicts.failed || repair->candidate->copies > 1 ||
        rs_assessment_order(after, RS_MAIN_ODE) < 2)
        return false;
    return gains_much(repair, before) || is_a_sure_typo(repair, before, estimate) ||
           (repair->gain >= 2 && meets_a_failed_claim(after, before));
}

/* Two sound tables need not belong together, and one free number often couples them to order 2. */
static void doubt_mere_coupling(rs_repair *repair, const rs_assessment *before) {
    if (!rs_tableau_is_pair(before->table) || rs_gain_of_tables_alone(repair->after, before) > 0)
        return;
    repair->certain = false;
    repair->convincing &= rs_assessment_order(repair->after, RS_MAIN_ODE) > 2 ||
                          meets_a_failed_claim(repair->after, before);
}

static void drop_outweighed_sums(rs_repair *repair, const rs_assessment *before) {
    repair->spoils_sums =
        repair->after->sum_verdicts.failed &&
        rs_outweighs_row_sums(before, rs_assessment_order(repair->after, RS_MAIN_ODE));
    if (!repair->spoils_sums)
        return;
    rs_tableau *table = rs_tableau_copy(repair->after->table);
    rs_tableau_shape(table, RS_PART_ALPHA_SUMS, 0);
    rs_tableau_shape(table, RS_PART_GAMMA_SUMS, 0);
    rs_assessment_free(repair->after);
    repair->after = rs_assessment_new(table, before->checked.accuracy);
}

/* False, with nothing to clear, if the trial comes to nothing. */
static bool confirm(rs_repair *repair, const rs_assessment *before,
                    const rs_candidate_repair *trial, rs_failed_condition failed) {
    const rs_candidate_entry *candidate = trial->candidate;
    const rs_accuracy accuracy = before->checked.accuracy;
    arb_t estimate;
    arb_init(estimate);
    rs_fit_residuals fit;
    /* Where noise is everywhere, nudging one entry may pass the tolerance, and explains nothing. */
    bool confirmed =
        rs_fit_entry(estimate, &fit, before, trial, failed) &&
        fit.after < fit.before - log10_clear_margin &&
        !(candidate->positions[0].part == RS_PART_DIAGONAL && arb_contains_zero(estimate));
    if (confirmed) {
        const double noise = rs_mag_log10(before->checked.tolerance) - 3;
        *repair = (rs_repair){.candidate = candidate,
                              .log10_misfit = accuracy.digits ? fmax(fit.after, noise) : 0};
        rs_number_init(&repair->value);
        repair->typo = rs_restore(&repair->value, &candidate->entry->number, estimate, accuracy);
        repair->after = rs_assessment_new(
            rs_candidate_entry_change(before->table, candidate, &repair->value), accuracy);
        drop_outweighed_sums(repair, before);
        repair->gain = rs_assessment_gain(repair->after, before);
        repair->convincing = is_convincing(repair, before, estimate);
        repair->certain = is_certain(repair, before, estimate);
        doubt_mere_coupling(repair, before);
        confirmed = repair->gain > 0 && !rs_change_does_harm(repair->after, before);
        if (!confirmed)
            repair_clear(repair);
    }
    arb_clear(estimate);
    return confirmed;
}

/* A number that the table holds elsewhere takes no new digits to write. */
static size_t novelty(const rs_repair *repair) {
    const rs_tableau *table = repair->after->table;
    int equals = 0;
    rs_position cursor = {0};
    for (const rs_entry *entry; (entry = rs_tableau_next(table, &cursor));)
        equals += fmpq_equal(entry->number.value, repair->value.value);
    return equals > 1 ? 0 : strlen(rs_number_text(&repair->value));
}

static bool is_likelier(const rs_repair *first, const rs_repair *second) {
    if (first->convincing != second->convincing)
        return first->convincing;
    if (first->typo != second->typo)
        return first->typo < second->typo;
    if (first->candidate->copies != second->candidate->copies)
        return first->candidate->copies < second->candidate->copies;
    return novelty(first) < novelty(second);
}

static bool outclasses(const rs_repair *first, const rs_repair *second) {
    if (first->gain != second->gain)
        return first->convincing == second->convincing ? first->gain > second->gain
                                                       : first->convincing;
    if (first->spoils_sums != second->spoils_sums)
        return second->spoils_sums;
    return first->log10_misfit < second->log10_misfit - log10_clear_margin;
}

static bool repeats(const rs_repair *first, const rs_repair *second) {
    return first->candidate->entry == second->candidate->entry &&
           fmpq_equal(first->value.value, second->value.value);
}

/* Takes the repair over. There is room for it. */
static void admit(rs_repairs *repairs, rs_repair *repair) {
    for (int k = 0; k < repairs->count; k++)
        if (outclasses(&repairs->items[k], repair) ||
            (repeats(&repairs->items[k], repair) && !outclasses(repair, &repairs->items[k]))) {
            repair_clear(repair);
            return;
        }
    int kept = 0;
    for (int k = 0; k < repairs->count; k++)
        if (outclasses(repair, &repairs->items[k]))
            repair_clear(&repairs->items[k]);
        else
            repairs->items[kept++] = repairs->items[k];
    repairs->count = kept + 1;
    for (; kept > 0 && is_likelier(repair, &repairs->items[kept - 1]); kept--)
        repairs->items[kept] = repairs->items[kept - 1];
    repairs->items[kept] = *repair;
}

static bool is_plainly_worse(const rs_candidate_repair *trial, const rs_candidate_repair *best) {
    return trial->conditions_met < best->conditions_met ||
           (trial->fine && best->fine && trial->misfit > 1e3 * best->misfit + 1e-3);
}

void rs_repairs_for_condition(rs_repairs *repairs, rs_locator *locator,
                              rs_failed_condition failed) {
    rs_candidate_repair *trials;
    const int count = rs_locate(&trials, locator, failed);
    /* A trial is a whole audit of the orders, so large tables get fewer. */
    const int most = FLINT_MIN(count, locator->assessment->table->stages > 10 ? 4 : 16);
    const rs_candidate_repair *best = NULL;
    repairs->count = 0;
    for (int k = 0; k < most; k++) {
        rs_repair repair;
        if ((best && is_plainly_worse(&trials[k], best)) ||
            !confirm(&repair, locator->assessment, &trials[k], failed))
            continue;
        if (!best && repair.convincing)
            best = &trials[k];
        admit(repairs, &repair);
        if (repairs->count == RS_MOST_REPAIRS)
            repair_clear(&repairs->items[--repairs->count]);
    }
    if (repairs->count && !repairs->items[0].convincing)
        rs_repairs_clear(repairs);
    free(trials);
}

/* An order that equals the one it rests on fails only because that one does. */
static bool fails_on_its_own(const rs_assessment *assessment, rs_order_id id) {
    const int order = rs_assessment_order(assessment, id);
    return rs_failing_residuals(&assessment->orders.of[id]) &&
           !(rs_order_is_dae(id) && order == rs_assessment_order(assessment, id - 1)) &&
           !(id >= RS_DENSE_ODE && order == rs_assessment_order(assessment, id - RS_DENSE_ODE));
}

void rs_repairs_for_orders(rs_repairs *repairs, rs_locator *locator) {
    repairs->count = 0;
    for (int order = 0; order <= RS_MAX_ORDER; order++)
        for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS && !repairs->count; id++)
            if (rs_assessment_order(locator->assessment, id) == order &&
                fails_on_its_own(locator->assessment, id))
                rs_repairs_for_condition(repairs, locator, (rs_failed_condition){.id = id});
}
