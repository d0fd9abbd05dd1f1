#include "check/diagnose/diagnose.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "check/diagnose/faults.h"
#include "check/diagnose/low_storage.h"

enum { MOST_ROUNDS = 4, MOST_SUMS_SEARCHED = 3 };

/* A fraction may be a good approximation, and a table that looks exact may be rounded. Then only
 * a recognisable typo is a fault however small it is. */
static bool is_firm(const rs_repair *repair, const rs_assessment *assessment) {
    const bool decimal = repair->candidate->entry->number.digits > 0;
    return repair->typo < RS_TYPO_FRACTION ||
           (repair->typo == RS_TYPO_NONE && decimal && assessment->checked.accuracy.digits);
}

/* Differences b - bhat become weights of order 2 when 1 is added at a stage with c = 1/2. That they
 * sum to exactly 0 is the better evidence. */
static bool explains_embedded_weights(const rs_convention *convention,
                                      const rs_assessment *before) {
    return convention->after && rs_assessment_order(before, RS_MAIN_ODE) >= 2 &&
           rs_assessment_order(before, RS_EMBEDDED_ODE) == 0 &&
           rs_assessment_order(convention->after, RS_EMBEDDED_ODE) >= 2;
}

/* Adds the best repair as a fault and returns the repaired table, or NULL if there is none. */
static rs_assessment *repair_once(rs_diagnosis *d, rs_assessment *assessment, bool *reread) {
    rs_convention convention = rs_find_convention(assessment);
    rs_locator locator;
    rs_locator_init(&locator, assessment);
    rs_repairs repairs;
    rs_repairs_for_orders(&repairs, &locator);
    rs_repair *best = repairs.count ? &repairs.items[0] : NULL;
    const bool tie = best && convention.after && best->gain == convention.gain;
    const bool later = *reread;
    rs_row_repair rows = rs_repair_rows(assessment);
    rs_assessment *after = NULL;
    if (rows.after && rows.gain > FLINT_MAX(convention.gain, best ? best->gain : 0)) {
        rs_add_row_repair_faults(&d->faults, assessment, &rows);
        d->firm_faults += rows.count;
        after = rows.after;
        rows.after = NULL;
    } else if (best && !explains_embedded_weights(&convention, assessment) &&
               (best->gain > convention.gain || (tie && best->typo != RS_TYPO_NONE))) {
        rs_add_entry_fault(&d->faults, assessment, &repairs, tie ? convention.message : NULL);
        d->firm_faults += is_firm(best, assessment);
        after = best->after;
        best->after = NULL;
    } else if (convention.after) {
        rs_add_convention_fault(&d->faults, assessment, &convention);
        d->firm_faults++;
        *reread = true;
        after = convention.after;
        convention.after = NULL;
    }
    if (after && later) /* it starts from the table as the earlier convention reads it */
        rs_finding_prefix(&d->faults.items[d->faults.count - 1], "with that put right, ");
    rs_row_repair_clear(&rows);
    rs_repairs_clear(&repairs);
    rs_locator_clear(&locator);
    rs_convention_clear(&convention);
    return after;
}

/* Methods of Oliver's type choose the abscissa of a first stage without weight. */
static bool is_free_abscissa(rs_assessment *assessment, rs_row_sum sum) {
    const rs_tableau *table = assessment->table;
    const int order = rs_assessment_order(assessment, RS_MAIN_ODE);
    if (!rs_descriptor(table)->implicit_stages || sum.stage > 0 || order < 2 ||
        !rs_tableau_is_explicit(table))
        return false;
    for (rs_part part = RS_PART_WEIGHTS; part <= RS_PART_EMBEDDED; part++)
        if (rs_tableau_has(table, part) &&
            !fmpq_is_zero(rs_tableau_entry(table, part, 0, 0)->number.value))
            return false;
    return order <= RS_HIGHEST_TIMED_ORDER &&
           rs_order_with_stored_sum(&assessment->checked, sum, order) == order;
}

/* Lobatto IIIB and IIID with two stages have the abscissae 0 and 1, which are not their row sums.
 * Order 2 asks only that b c is 1/2, and no one wrong entry spoils both sums and keeps that. */
static bool has_abscissae_of_its_own(const rs_assessment *assessment) {
    const rs_tableau *table = assessment->table;
    if (!rs_descriptor(table)->implicit_stages || table->stages != 2 ||
        rs_tableau_is_explicit(table) || assessment->sum_verdicts.failed != 2 ||
        rs_assessment_order(assessment, RS_MAIN_ODE) != 2)
        return false;
    fmpq_t moment;
    fmpq_init(moment);
    for (int j = 0; j < 2; j++)
        fmpq_addmul(moment, rs_tableau_entry(table, RS_PART_WEIGHTS, 0, j)->number.value,
                    rs_tableau_entry(table, RS_PART_ALPHA_SUMS, 0, j)->number.value);
    fmpq_mul_2exp(moment, moment, 1);
    const bool half = fmpq_is_one(moment);
    fmpq_clear(moment);
    return half;
}

static void add_row_sum_faults(rs_diagnosis *d, rs_assessment *assessment, bool search) {
    if (has_abscissae_of_its_own(assessment)) {
        rs_findings_add(
            &d->warnings, "row-sum",
            rs_copy_string(
                "the abscissae are not the row sums, but order 2 holds also when f depends on t"));
        return;
    }
    /* A wrong entry in a matrix spoils an order as well as a sum, and a wrong sum does not. */
    const rs_answer right = rs_abscissae_are_right(assessment);
    const bool low =
        rs_assessment_fails(assessment, RS_MAIN_ODE) ||
        (rs_assessment_order(assessment, RS_MAIN_ODE) < 2 && assessment->table->stages > 1);
    const bool alpha_blamed = right == RS_YES || (right == RS_UNDECIDED && low);
    if (alpha_blamed)
        rs_add_wrong_rows_fault(&d->faults, assessment, RS_PART_ALPHA_SUMS, right == RS_YES);
    if (low)
        rs_add_wrong_rows_fault(&d->faults, assessment, RS_PART_GAMMA_SUMS, false);
    rs_locator locator;
    search &= assessment->sum_verdicts.failed > 0 &&
              assessment->sum_verdicts.failed <= MOST_SUMS_SEARCHED;
    if (search)
        rs_locator_init(&locator, assessment);
    for (int k = 0; k < assessment->sum_verdicts.count; k++) {
        if (assessment->sum_verdicts.met[k])
            continue;
        const bool abscissa = assessment->sums[k].part == RS_PART_ALPHA_SUMS;
        if (abscissa ? alpha_blamed : low)
            continue;
        if (is_free_abscissa(assessment, assessment->sums[k])) {
            rs_findings_add(&d->warnings, "row-sum",
                            rs_copy_string("the first abscissa is not 0. That stage has no weight, "
                                           "and the order holds also when f depends on t"));
            continue;
        }
        rs_repairs alternatives = {0};
        if (search)
            rs_repairs_for_condition(&alternatives, &locator,
                                     (rs_failed_condition){RS_ORDER_IDS, k});
        const rs_typo typo =
            rs_add_row_sum_fault(&d->faults, assessment, k, &alternatives,
                                 abscissa && right == RS_NO && !rs_assessment_failures(assessment));
        const bool gross = rs_arb_log10(assessment->sum_verdicts.residuals + k) >
                           rs_mag_log10(assessment->sum_verdicts.allowances + k) + 1.5;
        d->firm_faults += typo < RS_TYPO_ROUNDED || (typo == RS_TYPO_NONE && gross);
        rs_repairs_clear(&alternatives);
    }
    if (search)
        rs_locator_clear(&locator);
}

/* Of any order. */
static double log10_nearest_miss(const rs_assessment *assessment) {
    double nearest = INFINITY;
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++)
        if (rs_failing_residuals(&assessment->orders.of[id]))
            nearest =
                fmin(nearest,
                     rs_arb_log10(rs_failed_residual(assessment, (rs_failed_condition){.id = id})));
    return nearest;
}

/* A repair of a very long table costs seconds to try. If its conditions fail in their leading
 * digits, any repair also shows in a copy that is cut short. */
static bool may_have_repair(const rs_assessment *assessment) {
    enum { CUT_DIGITS = 100, LONG_BITS = 2000 };
    rs_accuracy accuracy = assessment->checked.accuracy;
    if (rs_tableau_height_bits(assessment->table) < LONG_BITS || !accuracy.digits ||
        log10_nearest_miss(assessment) < -CUT_DIGITS / 2.0)
        return true;
    rs_tableau *table = rs_tableau_copy(assessment->table);
    rs_position cursor = {0};
    for (rs_entry *entry; (entry = rs_tableau_next(table, &cursor));)
        if (fmpq_height_bits(entry->number.value) >= LONG_BITS)
            rs_number_set_rounded(&entry->number, entry->number.value, CUT_DIGITS);
    accuracy.digits = FLINT_MIN(accuracy.digits, CUT_DIGITS);
    rs_diagnosis d = {.given = rs_assessment_new(table, accuracy)};
    bool reread = false;
    rs_assessment *after = repair_once(&d, d.given, &reread);
    const bool found = after != NULL;
    rs_assessment_free(after);
    rs_diagnosis_clear(&d);
    return found;
}

/* What the repairs of a pair leave: first the faults of each table alone, and only then those of
 * the coupling. */
static void add_faults_of_pair(rs_diagnosis *d, rs_assessment *repaired, bool search) {
    const int before = d->faults.count;
    const rs_check_options options = {.tolerance = repaired->checked.accuracy.fixed,
                                      .skip_diagnosis = !search};
    for (int k = 0; k < 2; k++) {
        rs_diagnosis alone = rs_diagnose(repaired->table->pair[k], &options);
        rs_findings_blame_part(&alone.faults, k);
        rs_findings_append(&d->faults, &alone.faults);
        d->firm_faults += alone.firm_faults;
        rs_diagnosis_clear(&alone);
    }
    if (d->faults.count == before)
        rs_add_order_faults(&d->faults, repaired, search);
}

static rs_diagnosis diagnose_by(const rs_tableau *table, rs_accuracy accuracy, bool search) {
    rs_diagnosis d = {.given = rs_assessment_new(rs_tableau_copy(table), accuracy)};
    rs_assessment *current = d.given;
    bool reread = false;
    search &= !has_abscissae_of_its_own(current);
    for (; search && d.repairs < MOST_ROUNDS && may_have_repair(current); d.repairs++) {
        rs_assessment *after = repair_once(&d, current, &reread);
        if (!after)
            break;
        if (current != d.given)
            rs_assessment_free(current);
        current = after;
    }
    if (rs_tableau_is_pair(table)) {
        add_faults_of_pair(&d, current, search);
    } else {
        rs_add_order_faults(&d.faults, current, search);
        add_row_sum_faults(&d, current, search);
    }
    d.conditions_met = rs_assessment_conditions_met(current);
    d.log10_nearest_miss = log10_nearest_miss(current);
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++)
        d.orders[id] = rs_assessment_order(current, id);
    if (current != d.given)
        rs_assessment_free(current);
    return d;
}

void rs_diagnosis_clear(rs_diagnosis *diagnosis) {
    rs_assessment_free(diagnosis->given);
    rs_findings_clear(&diagnosis->faults);
    rs_findings_clear(&diagnosis->warnings);
}

static bool could_matter(rs_accuracy looser, const rs_diagnosis *strict) {
    enum { FEWEST_UNPROMPTED = 5 }; /* with fewer digits, the next order may pass by luck */
    mag_t tolerance, ceiling;
    mag_init(tolerance);
    mag_init(ceiling);
    rs_accuracy_limits(tolerance, ceiling, looser);
    const bool near = strict->log10_nearest_miss <= rs_mag_log10(ceiling);
    mag_clear(tolerance);
    mag_clear(ceiling);
    if (rs_accuracy_is_exact(strict->given->checked.accuracy))
        return strict->faults.count > 0 || (near && looser.digits >= FEWEST_UNPROMPTED);
    return near || strict->faults.count > strict->firm_faults;
}

/* Coarse rounding would have spoilt some of the many conditions that hold. So the residuals of the
 * next order are small because the designer minimised them. */
static bool is_settled(const rs_diagnosis *strict) {
    enum { CONVINCING_ORDER = 5 };
    return !strict->faults.count && strict->orders[RS_MAIN_ODE] >= CONVINCING_ORDER;
}

static bool is_fairer(const rs_diagnosis *loose, const rs_diagnosis *strict) {
    if (is_settled(strict) && loose->orders[RS_MAIN_ODE] > strict->orders[RS_MAIN_ODE])
        return false;
    if (loose->conditions_met != strict->conditions_met)
        return loose->conditions_met > strict->conditions_met;
    /* A claim that has only become undecided is not thereby met. */
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++)
        if (loose->given->orders.of[id].at_least &&
            loose->orders[id] < rs_assessment_claim(loose->given, id))
            return false;
    return loose->faults.count < strict->faults.count && loose->firm_faults >= strict->firm_faults;
}

static rs_scheme other_coupled_scheme(rs_scheme scheme) {
    for (int other = 1; other <= rs_scheme_count(); other++)
        if (other != (int)scheme && rs_scheme_of((rs_scheme)other)->coupled)
            return (rs_scheme)other;
    return scheme;
}

/* ROW and DA tables have the same arrays. One that nothing repairs may be given as the other. */
static void blame_scheme(rs_diagnosis *d) {
    const rs_assessment *given = d->given;
    const int ode = d->orders[RS_MAIN_ODE];
    if (!given->checked.has_dae || d->repairs || ode > 2)
        return;
    rs_tableau *table = rs_tableau_copy(given->table);
    table->scheme = other_coupled_scheme(table->scheme);
    rs_assessment *other = rs_assessment_new(table, given->checked.accuracy);
    if (rs_assessment_order(other, RS_MAIN_DAE) > ode + 1 ||
        (rs_assessment_fails(given, RS_MAIN_ODE) && !rs_assessment_failures(other))) {
        rs_findings_clear(&d->faults); /* what failed under the wrong scheme says nothing */
        char *cost = rs_assessment_loss(given, other);
        rs_findings_add(
            &d->faults, "convention",
            rs_format("the table is given as scheme %s, but is one of scheme %s. Cost: %s.",
                      rs_scheme_name(given->table->scheme), rs_scheme_name(table->scheme), cost))
            ->cost = cost;
    }
    rs_assessment_free(other);
}

/* MATLAB's `format rat` prints the shortest fraction within a relative 1e-6. Exact fractions meet
 * order 3 exactly, at the latest after their repairs. */
static bool may_be_short_approximations(const rs_tableau *table, const rs_diagnosis *first) {
    enum { FEWEST_BITS = 9, MOST_BITS = 17 };
    const slong bits = rs_tableau_height_bits(table);
    return rs_accuracy_is_exact(first->given->checked.accuracy) && first->faults.count &&
           first->orders[RS_MAIN_ODE] < 3 && !rs_tableau_written_digits(table) &&
           bits >= FEWEST_BITS && bits <= MOST_BITS;
}

/* The faults are stated in low-storage coefficients if repairs of those explain more. */
static void try_low_storage(rs_diagnosis *d, const rs_check_options *options) {
    rs_tableau *inferred =
        d->faults.count && !options->skip_diagnosis ? rs_infer_low_storage(d->given) : NULL;
    if (!inferred)
        return;
    rs_diagnosis stored = rs_diagnose(inferred, options);
    const int gain = stored.conditions_met - d->conditions_met;
    if (stored.repairs && (gain > 0 || (gain == 0 && stored.faults.count < d->faults.count))) {
        for (int k = 0; k < stored.faults.count; k++)
            if (strcmp(stored.faults.items[k].kind, "wrong-entry") == 0)
                rs_finding_prefix(&stored.faults.items[k], "%s, ", rs_low_storage_legend(inferred));
        const rs_accuracy accuracy = stored.given->checked.accuracy;
        rs_assessment_free(stored.given);
        stored.given = rs_assessment_new(rs_tableau_copy(d->given->table), accuracy);
        rs_diagnosis_clear(d);
        *d = stored;
    } else {
        rs_diagnosis_clear(&stored);
    }
    rs_tableau_free(inferred);
}

rs_diagnosis rs_diagnose(const rs_tableau *table, const rs_check_options *options) {
    enum { SHORT_FRACTION_DIGITS = 6 };
    rs_accuracy accuracies[RS_MOST_ACCURACIES + 1];
    int count = rs_accuracies(accuracies, table, options->tolerance);
    rs_diagnosis best = diagnose_by(table, accuracies[0], !options->skip_diagnosis);
    if (may_be_short_approximations(table, &best))
        accuracies[count++] = (rs_accuracy){.digits = SHORT_FRACTION_DIGITS};
    for (int k = 1; k < count; k++) {
        if (!could_matter(accuracies[k], &best))
            continue;
        rs_diagnosis loose = diagnose_by(table, accuracies[k], !options->skip_diagnosis);
        if (is_fairer(&loose, &best)) {
            rs_diagnosis_clear(&best);
            best = loose;
        } else {
            rs_diagnosis_clear(&loose);
        }
    }
    blame_scheme(&best);
    try_low_storage(&best, options);
    return best;
}
