#include "check/diagnose/difference.h"

#include <math.h>

#include "base/memory.h"
#include "base/text.h"
#include "check/diagnose/rounding.h"
#include "check/report.h"

enum { GUARD_DIGITS = 80, SHOWN_DIGITS = 17 };

typedef struct {
    rs_difference *result;
    rs_balls values[2];
    double tolerance;
    slong precision;
} comparison;

static const char *const ordinals[] = {"first", "second"};

static void add_note(rs_difference *difference, char *note) {
    RS_GROW(char *, difference->notes, difference->note_count);
    difference->notes[difference->note_count++] = note;
}

static char *part_key(const rs_difference *difference, rs_part part) {
    const char *within = !rs_tableau_is_pair(difference->tables[0]) ? ""
                         : part < RS_PART_IMPLICIT                  ? "explicit."
                                                                    : "implicit.";
    return rs_format("%s%s", within, rs_part_key(rs_part_within(part), difference->form));
}

static char *entry_key(const rs_difference *difference, rs_position at) {
    char *key = part_key(difference, at.part);
    if (at.part == RS_PART_DIAGONAL)
        return key;
    char *indexed = rs_part_is_matrix(rs_part_within(at.part))
                        ? rs_format("%s[%d,%d]", key, at.row + 1, at.column + 1)
                        : rs_format("%s[%d]", key, at.column + 1);
    free(key);
    return indexed;
}

/* `digits` are enough to show where the two values part. */
static void add_entry(rs_difference *difference, rs_position at, arb_srcptr values, int digits) {
    rs_different_entry entry = {.key = entry_key(difference, at)};
    for (int k = 0; k < 2; k++) {
        const rs_entry *written = rs_written_entry(difference->tables[k], difference->form, at);
        rs_number computed;
        rs_number_init(&computed);
        arb_t middle;
        arb_init(middle);
        arb_get_mid_arb(middle, values + k);
        rs_number_set_arb(&computed, arb_contains_zero(values + k) ? values + k : middle, digits);
        arb_clear(middle);
        const bool as_written = written && written->number.digits <= 2 * digits;
        entry.in[k].value =
            rs_copy_string(rs_number_text(as_written ? &written->number : &computed));
        rs_number_clear(&computed);
        if (written) {
            entry.in[k].label = rs_copy_string(written->label);
            entry.in[k].line = written->line;
            entry.in[k].column = written->column;
        }
    }
    RS_GROW(rs_different_entry, difference->entries, difference->entry_count);
    difference->entries[difference->entry_count++] = entry;
}

/* An entry past the end of an array is zero. */
static void compare_entry(const comparison *c, rs_position at) {
    arb_ptr values = _arb_vec_init(3), gap = values + 2;
    for (int k = 0; k < 2; k++) {
        const arb_mat_struct *array = &c->values[k].part[at.part];
        if (at.row < arb_mat_nrows(array) && at.column < arb_mat_ncols(array))
            arb_set(values + k, arb_mat_entry(array, at.row, at.column));
    }
    arb_sub(gap, values, values + 1, c->precision);
    mag_t size;
    mag_init(size);
    arf_get_mag(size, arb_midref(gap));
    const double log2_gap = mag_is_zero(size) ? -INFINITY
                            : mag_cmp_2exp_si(size, -1000) > 0 && mag_cmp_2exp_si(size, 1000) < 0
                                ? log2(mag_get_d(size))
                                : mag_get_d_log2_approx(size);
    const double log10_gap = log2_gap * log10(2);
    /* Below this is only the error of our own arithmetic. */
    if (log2_gap > (double)(rs_bits_for_digits(GUARD_DIGITS / 4) - c->precision)) {
        c->result->log10_largest_gap = fmax(c->result->log10_largest_gap, log10_gap);
        mag_set_d(size, c->tolerance * fmin(fmax(1, fabs(rs_arb_midpoint(values))), 1e300));
        arb_add_error_mag(gap, size);
        if (!arb_contains_zero(gap))
            add_entry(c->result, at, values, (int)fmax(SHOWN_DIGITS, 4 - log10_gap));
    }
    mag_clear(size);
    _arb_vec_clear(values, 3);
}

static void compare_part(const comparison *c, rs_part part) {
    const rs_tableau *const *tables = c->result->tables;
    const int first = (int)arb_mat_nrows(&c->values[0].part[part]),
              second = (int)arb_mat_nrows(&c->values[1].part[part]);
    if (!first || !second) {
        char *key = first || second ? part_key(c->result, part) : NULL;
        if (key)
            add_note(c->result, rs_format("only the %s table has %s", ordinals[!first], key));
        free(key);
        return;
    }
    /* A stage that only one table has counts through its weights alone. */
    const int common = FLINT_MIN(tables[0]->stages, tables[1]->stages),
              all = FLINT_MAX(tables[0]->stages, tables[1]->stages);
    const bool square = rs_part_within(part) <= RS_PART_COUPLING, sums = rs_part_is_row_sums(part);
    const int rows = square ? common : FLINT_MAX(first, second);
    const int columns = part == RS_PART_DIAGONAL ? 1 : sums ? common : all;
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < columns; j++) {
            const rs_position at = {part, i, j};
            if (!sums || rs_written_entry(tables[0], c->result->form, at) ||
                rs_written_entry(tables[1], c->result->form, at))
                compare_entry(c, at);
        }
}

/* False if one of the tables has no such form. */
static bool compare_in_form(rs_difference *difference, rs_form form, double tolerance) {
    const rs_tableau *const *tables = difference->tables;
    comparison c = {.result = difference,
                    .tolerance = tolerance,
                    .precision = rs_bits_for_digits(
                        FLINT_MAX(difference->digits[0], difference->digits[1]) + GUARD_DIGITS)};
    difference->form = form;
    int made = 0;
    while (made < 2 && rs_rounded_values_init(&c.values[made], tables[made], form,
                                              difference->digits[made], c.precision))
        made++;
    for (rs_part part = 0; made == 2 && part < rs_tableau_part_count(tables[0]); part++)
        compare_part(&c, part);
    for (int k = 0; k < made; k++)
        rs_balls_clear(&c.values[k]);
    const int longer = tables[1]->stages > tables[0]->stages;
    if (tables[0]->stages != tables[1]->stages)
        add_note(difference, rs_format("only the %s table has stages after stage %d",
                                       ordinals[longer], tables[!longer]->stages));
    return made == 2;
}

/* `empty` has only the tables and their digits. */
static void compare(rs_difference *difference, rs_difference empty, double tolerance) {
    const rs_tableau *first = empty.tables[0], *second = empty.tables[1];
    empty.form = first->form;
    empty.log10_largest_gap = -INFINITY;
    *difference = empty;
    /* One wrong entry spreads in the other form, so the form with fewer differences shows it. */
    for (int k = 0; first->scheme == second->scheme && k <= (first->form != second->form); k++) {
        rs_difference other = empty;
        other.same_scheme = compare_in_form(&other, other.tables[k]->form, tolerance);
        if (other.same_scheme &&
            (!difference->same_scheme || other.entry_count < difference->entry_count)) {
            rs_difference_clear(difference);
            *difference = other;
        } else {
            rs_difference_clear(&other);
        }
    }
}

/* A bound on the residuals of the conditions met: -INFINITY if they vanish, NAN after a fault. */
static double log10_residual(const rs_report *report) {
    return report && !report->faults.count ? report->summary.log10_residual : NAN;
}

/* The digits that the entries are written to, or 0 if they are exact. The order conditions tell
 * whether short decimals and long fractions are exact. */
static int rounding_digits(const rs_tableau *table, const rs_report *report) {
    const int written = table->digits ? table->digits : rs_tableau_written_digits(table);
    if (table->digits || written > RS_LONGEST_EXACT_DECIMAL)
        return written;
    return isfinite(log10_residual(report)) ? (int)fmax(written, -log10_residual(report)) : 0;
}

/* A table that was computed in double is noisy in the last digits of most entries, where a slip
 * changes one or two. Such noise shows in its residuals, and does not make another method. */
static void allow_for_noise(rs_difference *difference, rs_difference empty,
                            rs_report *const reports[2]) {
    enum { MOST_SLIPS = 3, FEWEST_GOOD_DIGITS = 10 };
    const double residuals[] = {log10_residual(reports[0]), log10_residual(reports[1])};
    const int worse = residuals[1] > residuals[0];
    if (difference->entry_count <= MOST_SLIPS || isnan(residuals[!worse]) ||
        !isfinite(residuals[worse]))
        return;
    const int good = (int)fmax(-residuals[worse], FEWEST_GOOD_DIGITS);
    rs_difference noisy;
    compare(&noisy, empty, pow(10, 1 - good));
    if (rs_same_method(&noisy)) {
        add_note(&noisy, rs_format("%d entries differ in their last digits, but not within the %d "
                                   "that the %s table is good for",
                                   difference->entry_count, good, ordinals[worse]));
        rs_difference_clear(difference);
        *difference = noisy;
    } else {
        rs_difference_clear(&noisy);
    }
}

/* How the checks of two tables differ, or NULL. An order that only one table has does not count,
 * and one that a table's digits leave open may be higher than it is shown. */
static char *find_disagreement(rs_report *const reports[2]) {
    if (!reports[0] || !reports[1])
        return NULL;
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++) {
        const rs_measured_order *first = &reports[0]->given->orders.of[id],
                                *second = &reports[1]->given->orders.of[id];
        const rs_measured_order *lower = first->order < second->order ? first : second;
        if (first->order != second->order && lower->order >= 0 && !lower->at_least)
            return rs_format("the first table has %s %d, and the second has %s %d",
                             rs_order_name(id), first->order, rs_order_name(id), second->order);
    }
    const int faulty = reports[1]->faults.count > 0;
    if ((reports[0]->faults.count > 0) == faulty)
        return NULL;
    return rs_format("only the %s table has a fault, which `rowsmith check` explains",
                     ordinals[faulty]);
}

/* The entries seemed to agree, but rounding does not change an order: list those that differ. */
static void compare_as_exact(rs_difference *difference, rs_difference empty) {
    for (int k = 0; k < 2; k++)
        if (empty.digits[k] > RS_LONGEST_EXACT_DECIMAL)
            return;
    empty.digits[0] = empty.digits[1] = 0;
    rs_difference_clear(difference);
    compare(difference, empty, 0);
}

void rs_difference_init(rs_difference *difference, const rs_tableau *first,
                        const rs_tableau *second, double tolerance) {
    rs_difference empty = {.tables = {first, second}};
    rs_report *reports[2];
    for (int k = 0; k < 2; k++) {
        rs_check(&reports[k], empty.tables[k], NULL, NULL);
        empty.digits[k] = rounding_digits(empty.tables[k], reports[k]);
    }
    compare(difference, empty, tolerance);
    if (tolerance == 0)
        allow_for_noise(difference, empty, reports);
    char *disagreement = rs_same_method(difference) ? find_disagreement(reports) : NULL;
    if (disagreement && tolerance == 0)
        compare_as_exact(difference, empty);
    difference->tolerated = tolerance > 0;
    difference->disagreement = disagreement;
    rs_report_free(reports[0]);
    rs_report_free(reports[1]);
}

void rs_difference_clear(rs_difference *difference) {
    for (int k = 0; k < difference->entry_count; k++) {
        free(difference->entries[k].key);
        for (int side = 0; side < 2; side++) {
            free(difference->entries[k].in[side].label);
            free(difference->entries[k].in[side].value);
        }
    }
    for (int k = 0; k < difference->note_count; k++)
        free(difference->notes[k]);
    free(difference->disagreement);
    free(difference->entries);
    free(difference->notes);
}
