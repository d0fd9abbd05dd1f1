/* A table in the other form, as a table again. */
#include "tableau/convert.h"

#include <math.h>

#include "base/limits.h"
#include "base/memory.h"
#include "tableau/values.h"

enum {
    GUARD_DIGITS = 12, /* so that converting back restores the digits given */
    KEPT_GUARD = 5,    /* of those, the ones that the way back leaves sound */
    ROOT_DIGITS = 50,  /* for closed forms, which have no digits of their own */
    LONGEST_FRACTION_BITS = 3 * RS_MAX_DIGITS,
    MOST_EXACT_WORK = 200000000, /* stages^3 times bits */
    PRECISION_DOUBLINGS = 3
};

rs_status rs_tableau_can_transform(const rs_tableau *table, rs_error *error) {
    if (table->form == RS_FORM_TRANSFORMED)
        return RS_OK;
    if (!rs_tableau_has(table, RS_PART_COUPLING))
        return rs_fail(error, RS_UNSUPPORTED, "a Runge-Kutta table has no transformed form");
    const fmpq *first = rs_tableau_entry(table, RS_PART_COUPLING, 0, 0)->number.value;
    for (int i = 0; i < table->stages; i++) {
        const fmpq *entry = rs_tableau_entry(table, RS_PART_COUPLING, i, i)->number.value;
        if (fmpq_is_zero(entry) || !fmpq_equal(entry, first))
            return rs_fail(error, RS_UNSUPPORTED,
                           "the transformed form needs one non-zero gamma, but gamma[%d,%d] %s",
                           i + 1, i + 1, fmpq_is_zero(entry) ? "is 0" : "differs from gamma[1,1]");
    }
    return RS_OK;
}

/* A fraction stays one, since a decimal may be taken for rounded. */
static void set_fraction(rs_number *number, const fmpq_t value) {
    if (fmpz_is_one(fmpq_denref(value)))
        rs_number_set_fmpq(number, value);
    else
        rs_number_set_fraction(number, value);
}

/* The same number as a plain decimal or fraction. Only what neither can hold is rounded, to
 * `length` digits. In an exact table, no decimal may grow so long that it looks rounded. */
static void restate(rs_number *to, const rs_number *from, int length, bool exact) {
    const int longest = exact ? FLINT_MAX(from->digits, RS_LONGEST_EXACT_DECIMAL) : RS_MAX_DIGITS;
    if (!from->irrational && from->digits && rs_number_set_decimal(to, from->value) &&
        to->digits <= longest)
        return;
    if (!from->irrational) {
        set_fraction(to, from->value);
        if (rs_number_parse(to, to->text, NULL) == RS_OK) /* it is within the limit on digits */
            return;
    }
    arb_t value;
    arb_init(value);
    rs_number_get_arb(value, from, rs_bits_for_digits(length) + 64);
    rs_number_set_arb(to, value, length);
    arb_clear(value);
}

static void restate_part(rs_tableau *result, const rs_tableau *table, rs_part part, int length,
                         bool exact) {
    const rs_array *from = &table->parts[part];
    rs_tableau_shape(result, part, from->rows);
    for (int k = 0; k < rs_array_size(from); k++)
        restate(&result->parts[part].entries[k].number, &from->entries[k].number, length, exact);
}

/* Fractions grow with every row, and could pass the limit on digits or take minutes. */
static bool fractions_stay_small(const rs_tableau *table) {
    fmpz_t common;
    fmpz_init(common);
    slong bits = 0, widest = 0;
    for (rs_part part = 0; part < RS_PART_ALPHA_SUMS; part++)
        for (int i = 0; i < table->parts[part].rows && bits <= LONGEST_FRACTION_BITS; i++) {
            slong height = 0;
            fmpz_one(common);
            for (int j = 0;
                 j < table->parts[part].columns && fmpz_bits(common) <= LONGEST_FRACTION_BITS;
                 j++) {
                const fmpq *entry = rs_tableau_entry(table, part, i, j)->number.value;
                fmpz_lcm(common, common, fmpq_denref(entry));
                height = FLINT_MAX(height, (slong)fmpq_height_bits(entry));
            }
            height += (slong)fmpz_bits(common);
            bits += part == RS_PART_COUPLING   ? height
                    : part == RS_PART_DIAGONAL ? height * table->stages
                                               : 0;
            widest = FLINT_MAX(widest, height);
        }
    fmpz_clear(common);
    bits += 2 * widest;
    return bits <= LONGEST_FRACTION_BITS &&
           bits * table->stages * table->stages * table->stages <= MOST_EXACT_WORK;
}

static void convert_exactly(rs_tableau *result, const rs_tableau *table) {
    rs_fractions values;
    rs_fractions_init(&values, table);
    rs_fractions_convert(&values, result->form);
    for (rs_part p = 0; p < RS_PART_ALPHA_SUMS; p++) {
        rs_tableau_shape(result, p, (int)fmpq_mat_nrows(values.part + p));
        for (int i = 0; i < result->parts[p].rows; i++)
            for (int j = 0; j < result->parts[p].columns; j++)
                set_fraction(&rs_tableau_entry(result, p, i, j)->number,
                             fmpq_mat_entry(values.part + p, i, j));
    }
    rs_fractions_clear(&values);
}

/* In decimal digits: the size of a part's largest entry, and of its widest radius. */
static void measure(double *size, double *radius, const arb_mat_t part) {
    *size = *radius = -INFINITY;
    for (slong i = 0; i < arb_mat_nrows(part); i++)
        for (slong j = 0; j < arb_mat_ncols(part); j++) {
            const arb_struct *entry = arb_mat_entry(part, i, j);
            if (!arb_contains_zero(entry))
                *size = fmax(*size, fmpz_get_d(ARF_EXPREF(arb_midref(entry))) * log10(2));
            if (!arb_is_exact(entry))
                *radius = fmax(*radius, fmpz_get_d(MAG_EXPREF(arb_radref(entry))) * log10(2));
        }
}

static bool is_accurate(const rs_balls *values, int digits) {
    for (rs_part p = 0; p < RS_PART_ALPHA_SUMS; p++) {
        double size, radius;
        measure(&size, &radius, values->part + p);
        if (radius > (isinf(size) ? 0 : size) - digits - 2)
            return false;
    }
    return true;
}

/* With `places`, nothing is written beyond that many places of the part's scale. False if the
 * entry is beyond the limits. */
static bool round_entry(rs_number *number, const arb_t value, int digits, double places) {
    const double size =
        arb_contains_zero(value) ? 0 : fmpz_get_d(ARF_EXPREF(arb_midref(value))) * log10(2);
    if (fabs(size) >= RS_MAX_EXPONENT)
        return false;
    const double kept = fmin(digits, floor(size) + places);
    if (kept < 1)
        rs_number_set_fmpq(number, number->value);
    else
        rs_number_set_arb(number, value, (int)kept);
    return true;
}

/* On the way back, the guard digits have soaked up the rounding of the way there, and go. */
static bool convert_rounded(rs_tableau *result, const rs_tableau *table, int digits,
                            bool way_back) {
    slong precision = rs_bits_for_digits(digits) + 64 + 16 * table->stages;
    rs_balls values;
    bool good = false;
    for (int attempt = 0; !good && attempt <= PRECISION_DOUBLINGS; attempt++, precision *= 2) {
        if (attempt)
            rs_balls_clear(&values);
        rs_balls_init(&values, table, precision);
        good = rs_balls_convert(&values, result->form, precision) && is_accurate(&values, digits);
    }
    for (rs_part p = 0; p < RS_PART_ALPHA_SUMS && good; p++) {
        double size, radius;
        measure(&size, &radius, values.part + p);
        const double places =
            way_back ? digits - GUARD_DIGITS + KEPT_GUARD - fmin(0, floor(size)) : INFINITY;
        rs_tableau_shape(result, p, (int)arb_mat_nrows(values.part + p));
        for (int i = 0; i < result->parts[p].rows; i++)
            for (int j = 0; j < result->parts[p].columns && good; j++)
                good = round_entry(&rs_tableau_entry(result, p, i, j)->number,
                                   arb_mat_entry(values.part + p, i, j), digits, places);
    }
    rs_balls_clear(&values);
    return good;
}

/* Each entry's text still shows how many digits are behind it. */
static bool shows_same_digits(const rs_tableau *copy, const rs_tableau *table) {
    rs_position first = {0}, second = {0};
    for (const rs_entry *entry; (entry = rs_tableau_next(table, &first));)
        if (entry->number.irrational ||
            entry->number.digits != rs_tableau_next(copy, &second)->number.digits)
            return false;
    return true;
}

/* Fills the arrays of a table that is no pair. `digits` is 0 if they are to be exact. */
static bool convert_parts(rs_tableau *result, const rs_tableau *table, int digits) {
    const bool same = result->form == table->form;
    const int written = rs_tableau_written_digits(table);
    /* Guard digits may end in zeros, which are not written. */
    const bool way_back = table->digits && written > table->digits + GUARD_DIGITS - KEPT_GUARD;
    const int good = FLINT_MAX(table->digits, digits ? digits : ROOT_DIGITS);
    const int length = FLINT_MIN(
        RS_MAX_DIGITS, FLINT_MAX(written + (way_back ? 0 : GUARD_DIGITS), good + GUARD_DIGITS));
    for (rs_part part = same ? 0 : RS_PART_ALPHA_SUMS; part < RS_PART_COUNT; part++)
        restate_part(result, table, part, length, !digits);
    if (!same && !digits)
        convert_exactly(result, table);
    return same || !digits || convert_rounded(result, table, length, way_back);
}

static void state_digits(rs_tableau *table, int digits) {
    table->digits = table->digits ? table->digits : digits;
    for (int k = 0; k < 2 && table->pair[k]; k++)
        state_digits(table->pair[k], digits);
}

rs_status rs_tableau_convert_at(rs_tableau **result, const rs_tableau *table, rs_form form,
                                int digits, rs_error *error) {
    *result = NULL;
    if (form == RS_FORM_AUTO)
        form = table->form;
    if (form != RS_FORM_CLASSICAL && form != RS_FORM_TRANSFORMED)
        return rs_fail(error, RS_BAD_INPUT, "%d is not a form", (int)form);
    if (form == RS_FORM_TRANSFORMED && rs_tableau_can_transform(table, error) != RS_OK)
        return RS_UNSUPPORTED;
    const bool same = form == table->form;
    if (table->digits)
        digits = table->digits;
    if (!digits && !(rs_tableau_is_rational(table) && (same || fractions_stay_small(table))))
        digits = ROOT_DIGITS;
    rs_tableau *converted = rs_tableau_like(table, form);
    for (int k = 0; k < 2 && table->pair[k]; k++) {
        converted->pair[k] = rs_tableau_like(table->pair[k], form);
        convert_parts(converted->pair[k], table->pair[k], digits); /* the form stays */
    }
    if (!rs_tableau_is_pair(table) && !convert_parts(converted, table, digits)) {
        rs_tableau_free(converted);
        return rs_fail(error, RS_UNSUPPORTED,
                       "the entries of the %s form lie beyond the limits on digits and exponents",
                       rs_form_name(form));
    }
    if (!same || !shows_same_digits(converted, table))
        state_digits(converted, digits);
    *result = converted;
    return RS_OK;
}

static int count_decimals(const rs_tableau *table, int least_digits) {
    int count = 0;
    rs_position cursor = {0};
    for (const rs_entry *entry; (entry = rs_tableau_next(table, &cursor));)
        count += entry->number.digits >= least_digits;
    return count;
}

/* The median length of the rounded decimals, so that one long constant vouches for nothing. */
static int apparent_digits(const rs_tableau *table) {
    const int rounded = count_decimals(table, RS_LONGEST_EXACT_DECIMAL + 1);
    int digits = rounded ? rs_tableau_written_digits(table) : 0;
    while (2 * count_decimals(table, digits) <= rounded)
        digits--;
    return digits;
}

rs_status rs_tableau_convert(rs_tableau **result, const rs_tableau *table, rs_form form,
                             rs_error *error) {
    return rs_tableau_convert_at(result, table, form, apparent_digits(table), error);
}
