#include "diagnose/repairs.h"

#include <math.h>
#include <string.h>

#include "diagnose/polish.h"

static const double log10_clear_margin = 1.5; /* one fit is plainly better than another */

static void repair_clear(rs_repair *repair) {
    rs_number_clear(&repair->value);
    rs_standing_free(repair->after);
}

void rs_repairs_clear(rs_repairs *repairs) {
    while (repairs->count > 0)
        repair_clear(&repairs->items[--repairs->count]);
}

/* Zeroing the one entry of e raises the embedded order of any Rodas method, and is no repair. */
static bool ruins_the_estimate(const rs_standing *after, const rs_standing *before) {
    const int main = rs_standing_order(after, RS_MAIN_ODE);
    return rs_standing_order(after, RS_EMBEDDED_ODE) == main &&
           rs_standing_order(before, RS_MAIN_ODE) == main &&
           rs_standing_order(before, RS_EMBEDDED_ODE) < main &&
           rs_standing_claim(before, RS_EMBEDDED_ODE) != main;
}

static bool meets_a_failed_claim(const rs_standing *after, const rs_standing *before) {
    for (rs_series_id id = 0; id < RS_TREE_SERIES; id++)
        if (rs_standing_claim(before, id) && rs_standing_fails(before, id) &&
            !rs_standing_fails(after, id))
            return true;
    return false;
}

/* Among all edits of a long number, some come near any estimate that is only a little off. */
static bool is_a_sure_slip(const rs_repair *repair, const rs_standing *before,
                           const arb_t estimate) {
    const slong precision = rs_repair_precision(before);
    arb_t miss, change;
    arb_init(miss);
    arb_init(change);
    rs_number_get_arb(miss, &repair->value, precision);
    rs_number_get_arb(change, &rs_cell_entry(before->table, repair->cell)->number, precision);
    arb_sub(change, change, miss, precision);
    arb_sub_arf(miss, miss, arb_midref(estimate), precision);
    const bool sure =
        repair->slip != RS_SLIP_NONE && rs_arb_log10(miss) < rs_arb_log10(change) - 3.5;
    arb_clear(miss);
    arb_clear(change);
    return sure;
}

/* One free number can meet any one condition. What convinces is meeting several, or meeting one
 * with a number that is a typing slip away, the more so the more digits it has. */
static bool is_convincing(const rs_repair *repair, const rs_standing *before,
                          const arb_t estimate) {
    enum { MANY_CONDITIONS = 4, MANY_DIGITS = 5 };
    const rs_standing *after = repair->after;

    if (repair->gain >= MANY_CONDITIONS ||
        (repair->gain >= 2 && meets_a_failed_claim(after, before)))
        return true;
    const double known_digits = rs_arb_log10(estimate) - rs_mag_log10(arb_radref(estimate));
    const bool striking = known_digits >= MANY_DIGITS + 2 &&
                          strlen(rs_number_text(&repair->value)) >= MANY_DIGITS + 2;
    const bool cures = rs_standing_failures(after) < rs_standing_failures(before) ||
                       after->sum_verdicts.failed < before->sum_verdicts.failed;
    if (!is_a_sure_slip(repair, before, estimate))
        return cures && repair->gain >= 3;
    return cures || striking || (repair->gain >= 2 && known_digits >= MANY_DIGITS);
}

/* False, with nothing to clear, if the lead comes to nothing. */
static bool confirm(rs_repair *repair, const rs_standing *before, const rs_lead *lead,
                    rs_clue clue) {
    const rs_suspect *suspect = lead->suspect;
    const rs_standard standard = before->subject.standard;
    arb_t estimate;
    arb_init(estimate);
    rs_fit fit;
    /* Where noise is everywhere, nudging one entry may pass the tolerance, and explains nothing. */
    bool confirmed = rs_polish(estimate, &fit, before, lead, clue) &&
                     fit.after < fit.before - log10_clear_margin &&
                     !(suspect->cells[0].part == RS_PART_DIAGONAL && arb_contains_zero(estimate));
    if (confirmed) {
        const double noise = rs_mag_log10(before->subject.tolerance) - 3;
        *repair = (rs_repair){.cell = suspect->cells[0],
                              .copies = suspect->copies,
                              .log10_misfit = standard.digits ? fmax(fit.after, noise) : 0};
        rs_number_init(&repair->value);
        repair->slip =
            rs_restore(&repair->value, &rs_cell_entry(before->table, repair->cell)->number,
                       estimate, standard);
        rs_tableau *table = rs_tableau_copy(before->table);
        for (int k = 0; k < suspect->cell_count; k++)
            rs_number_set(&rs_cell_entry(table, suspect->cells[k])->number, &repair->value);
        repair->after = rs_standing_new(table, standard);
        repair->gain = rs_standing_gain(repair->after, before);
        repair->convincing = is_convincing(repair, before, estimate);
        confirmed = repair->gain > 0 &&
                    repair->after->sum_verdicts.failed <= before->sum_verdicts.failed &&
                    !ruins_the_estimate(repair->after, before);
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
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < table->parts[part].rows * table->parts[part].columns; k++)
            equals += fmpq_equal(table->parts[part].entries[k].number.value, repair->value.value);
    return equals > 1 ? 0 : strlen(rs_number_text(&repair->value));
}

static bool is_likelier(const rs_repair *first, const rs_repair *second) {
    if (first->convincing != second->convincing)
        return first->convincing;
    if (first->slip != second->slip)
        return first->slip < second->slip;
    if (first->copies != second->copies)
        return first->copies < second->copies;
    return novelty(first) < novelty(second);
}

static bool outclasses(const rs_repair *first, const rs_repair *second) {
    if (first->gain != second->gain)
        return first->convincing == second->convincing ? first->gain > second->gain
                                                       : first->convincing;
    return first->log10_misfit < second->log10_misfit - log10_clear_margin;
}

static bool repeats(const rs_repair *first, const rs_repair *second) {
    return memcmp(&first->cell, &second->cell, sizeof(rs_cell)) == 0 &&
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

static bool is_plainly_worse(const rs_lead *lead, const rs_lead *best) {
    return lead->merit < best->merit ||
           (lead->fine && best->fine && lead->misfit > 1e3 * best->misfit + 1e-3);
}

void rs_repairs_for_clue(rs_repairs *repairs, rs_locator *locator, rs_clue clue) {
    rs_lead *leads;
    const int count = rs_locate(&leads, locator, clue);
    /* A trial is a whole audit of the orders, so large tables get fewer. */
    const int trials = FLINT_MIN(count, locator->standing->table->stages > 10 ? 4 : 16);
    const rs_lead *best = NULL;
    repairs->count = 0;
    for (int k = 0; k < trials; k++) {
        rs_repair repair;
        if ((best && is_plainly_worse(&leads[k], best)) ||
            !confirm(&repair, locator->standing, &leads[k], clue))
            continue;
        if (!best && repair.convincing)
            best = &leads[k];
        admit(repairs, &repair);
        if (repairs->count == RS_MOST_REPAIRS)
            repair_clear(&repairs->items[--repairs->count]);
    }
    if (repairs->count && !repairs->items[0].convincing)
        rs_repairs_clear(repairs);
    free(leads);
}

/* A series that has caught up with the one it rests on has no clue of its own. */
static bool has_own_clue(const rs_standing *standing, rs_series_id id) {
    const int order = rs_standing_order(standing, id);
    return rs_series_frontier(&standing->orders.series[id]) &&
           !(rs_series_is_dae(id) && order == rs_standing_order(standing, id - 1)) &&
           !(id >= RS_DENSE_ODE && order == rs_standing_order(standing, id - RS_DENSE_ODE));
}

void rs_repairs_for_orders(rs_repairs *repairs, rs_locator *locator) {
    repairs->count = 0;
    for (int order = 0; order <= RS_MAX_ORDER; order++)
        for (rs_series_id id = 0; id < RS_TREE_SERIES && !repairs->count; id++)
            if (rs_standing_order(locator->standing, id) == order &&
                has_own_clue(locator->standing, id))
                rs_repairs_for_clue(repairs, locator, (rs_clue){.series = id});
}
