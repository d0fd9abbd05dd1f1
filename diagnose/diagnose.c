#include "diagnose/diagnose.h"

#include <math.h>

#include "base/memory.h"
#include "diagnose/faults.h"

enum { MOST_ROUNDS = 4, MOST_SUMS_SEARCHED = 3 };

/* A later repair starts from the table as the earlier convention reads it. */
static void mark_as_later(rs_finding *fault) {
    char *message = rs_format("with that put right, %s", fault->message);
    free(fault->message);
    fault->message = message;
}

/* Adds the best repair as a fault and returns the repaired table, or NULL if there is none. */
static rs_standing *repair_once(rs_diagnosis *d, rs_standing *standing, bool *reread) {
    rs_convention convention = rs_find_convention(standing);
    rs_locator locator;
    rs_locator_init(&locator, standing);
    rs_repairs repairs;
    rs_repairs_for_orders(&repairs, &locator);
    rs_repair *best = repairs.count ? &repairs.items[0] : NULL;
    const bool tie = best && convention.after && best->gain == convention.gain;
    const bool later = *reread;
    rs_standing *after = NULL;
    if (best && (best->gain > convention.gain || (tie && best->slip != RS_SLIP_NONE))) {
        rs_add_entry_fault(&d->faults, standing, &repairs, tie ? convention.message : NULL);
        d->firm_faults += best->slip != RS_SLIP_ROUNDED;
        after = best->after;
        best->after = NULL;
    } else if (convention.after) {
        rs_add_convention_fault(&d->faults, standing, &convention);
        d->firm_faults++;
        *reread = true;
        after = convention.after;
        convention.after = NULL;
    }
    if (after && later)
        mark_as_later(&d->faults.items[d->faults.count - 1]);
    rs_repairs_clear(&repairs);
    rs_locator_clear(&locator);
    rs_convention_clear(&convention);
    return after;
}

static void add_row_sum_faults(rs_diagnosis *d, rs_standing *standing, bool search) {
    rs_locator locator;
    search &=
        standing->sum_verdicts.failed > 0 && standing->sum_verdicts.failed <= MOST_SUMS_SEARCHED;
    if (search)
        rs_locator_init(&locator, standing);
    for (int k = 0; k < standing->sum_verdicts.count; k++) {
        if (standing->sum_verdicts.met[k])
            continue;
        rs_repairs rivals = {0};
        if (search)
            rs_repairs_for_clue(&rivals, &locator, (rs_clue){RS_SERIES_COUNT, k});
        const rs_slip slip = rs_add_row_sum_fault(&d->faults, standing, k, &rivals);
        const bool gross = rs_arb_log10(standing->sum_verdicts.residuals + k) >
                           rs_mag_log10(standing->sum_verdicts.allowances + k) + 1.5;
        d->firm_faults += slip < RS_SLIP_ROUNDED || (slip == RS_SLIP_NONE && gross);
        rs_repairs_clear(&rivals);
    }
    if (search)
        rs_locator_clear(&locator);
}

static void note_outcome(rs_diagnosis *d, const rs_standing *standing) {
    d->merit = rs_standing_merit(standing);
    d->log10_nearest_miss = INFINITY;
    for (rs_series_id id = 0; id < RS_TREE_SERIES; id++) {
        d->orders[id] = rs_standing_order(standing, id);
        if (rs_series_frontier(&standing->orders.series[id]))
            d->log10_nearest_miss =
                fmin(d->log10_nearest_miss,
                     rs_arb_log10(rs_clue_residual(standing, (rs_clue){.series = id})));
    }
}

static rs_diagnosis diagnose_by(const rs_tableau *table, rs_standard standard, bool search) {
    rs_diagnosis d = {.given = rs_standing_new(rs_tableau_copy(table), standard)};
    rs_standing *current = d.given;
    bool reread = false;
    for (; search && d.repairs < MOST_ROUNDS; d.repairs++) {
        rs_standing *after = repair_once(&d, current, &reread);
        if (!after)
            break;
        if (current != d.given)
            rs_standing_free(current);
        current = after;
    }
    rs_add_order_faults(&d.faults, current, search);
    add_row_sum_faults(&d, current, search);
    note_outcome(&d, current);
    if (current != d.given)
        rs_standing_free(current);
    return d;
}

void rs_diagnosis_clear(rs_diagnosis *diagnosis) {
    rs_standing_free(diagnosis->given);
    rs_findings_clear(&diagnosis->faults);
}

static bool could_matter(rs_standard looser, const rs_diagnosis *strict) {
    enum { FEWEST_UNPROMPTED = 5 }; /* with fewer digits, the next order may pass by luck */
    if (rs_standard_is_exact(strict->given->subject.standard))
        return strict->faults.count > 0 || looser.digits >= FEWEST_UNPROMPTED;
    mag_t tolerance, ceiling;
    mag_init(tolerance);
    mag_init(ceiling);
    rs_standard_limits(tolerance, ceiling, looser);
    const bool near = strict->log10_nearest_miss <= rs_mag_log10(ceiling);
    mag_clear(tolerance);
    mag_clear(ceiling);
    return near || strict->faults.count > strict->firm_faults;
}

static bool is_fairer(const rs_diagnosis *loose, const rs_diagnosis *strict) {
    if (loose->merit != strict->merit)
        return loose->merit > strict->merit;
    /* A claim that has only become undecided is not thereby met. */
    for (rs_series_id id = 0; id < RS_TREE_SERIES; id++)
        if (loose->given->orders.series[id].at_least &&
            loose->orders[id] < rs_standing_claim(loose->given, id))
            return false;
    return loose->faults.count < strict->faults.count && loose->firm_faults >= strict->firm_faults;
}

rs_diagnosis rs_diagnose(const rs_tableau *table, const rs_check_options *options) {
    rs_standard standards[RS_MOST_STANDARDS];
    const int count = rs_standards(standards, table, options->tolerance);
    rs_diagnosis best = diagnose_by(table, standards[0], !options->skip_diagnosis);
    for (int k = 1; k < count; k++) {
        if (!could_matter(standards[k], &best))
            continue;
        rs_diagnosis loose = diagnose_by(table, standards[k], !options->skip_diagnosis);
        if (is_fairer(&loose, &best)) {
            rs_diagnosis_clear(&best);
            best = loose;
        } else {
            rs_diagnosis_clear(&loose);
        }
    }
    return best;
}
