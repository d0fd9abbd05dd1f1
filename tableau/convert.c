/* A table in the other form, as a table again. */
#include "tableau/convert.h"

#include <math.h>
#include <string.h>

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
static void set_exact(rs_number *number, const fmpq_t value, bool decimal) {
    rs_number_set_fmpq(number, value);
    if (decimal || number->digits == 0)
        return;
    char *fraction = fmpq_get_str(NULL, 10, number->value);
    rs_tableau_set_text(&number->text, fraction);
    number->digits = 0;
    flint_free(fraction);
}

/* The same number as a plain decimal or fraction. `digits` is for one that is neither. */
static void restate(rs_number *to, const rs_number *from, int digits) {
    const bool fraction = strchr(rs_number_text(from), '/');
    if (!from->irrational)
        set_exact(to, from->value, from->digits > 0);
    if (from->irrational) {
        arb_t value;
        arb_init(value);
        rs_number_get_arb(value, from, rs_bits_for_digits(digits) + 64);
        rs_number_set_arb(to, value, digits);
        arb_clear(value);
    } else if (strchr(to->text, '/') && (from->digits > RS_LONGEST_EXACT_DECIMAL || !fraction)) {
        rs_number_set_rounded(to, from->value, digits);
    }
}

static void restate_part(rs_tableau *result, const rs_tableau *table, rs_part part, int digits) {
    const rs_array *from = &table->parts[part];
    rs_tableau_shape(result, part, from->rows);
    for (int k = 0; k < from->rows * from->columns; k++)
        restate(&result->parts[part].entries[k].number, &from->entries[k].number, digits);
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
                set_exact(&rs_tableau_entry(result, p, i, j)->number,
                          fmpq_mat_entry(values.part + p, i, j), false);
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

rs_status rs_tableau_convert_at(rs_tableau **result, const rs_tableau *table, rs_form form,
                                int digits, rs_error *error) {
    *result = NULL;
    if (form == RS_FORM_AUTO)
        form = table->form;
    if (form != RS_FORM_CLASSICAL && form != RS_FORM_TRANSFORMED)
        return rs_fail(error, RS_BAD_INPUT, "%d is not a form", (int)form);
    if (form == RS_FORM_TRANSFORMED && rs_tableau_can_transform(table, error) != RS_OK)
        return RS_UNSUPPORTED;
    rs_tableau *converted = rs_tableau_like(table, form);
    if (rs_tableau_is_pair(table)) {
        for (int k = 0; k < 2; k++) /* nothing can fail, as the form stays */
            rs_tableau_convert(&converted->pair[k], table->pair[k], form, NULL);
        *result = converted;
        return RS_OK;
    }
    const int written = rs_tableau_written_digits(table);
    const bool same = form == table->form, rational = rs_tableau_is_rational(table);
    const bool exact =
        rational && !digits && !table->digits && (same || fractions_stay_small(table));
    if (!exact && !table->digits && !(same && rational))
        converted->digits = digits ? digits : ROOT_DIGITS;
    /* Guard digits may end in zeros, which are not written. */
    const bool way_back = table->digits && written > table->digits + GUARD_DIGITS - KEPT_GUARD;
    const int length = FLINT_MIN(RS_MAX_DIGITS, FLINT_MAX(written + (way_back ? 0 : GUARD_DIGITS),
                                                          converted->digits + GUARD_DIGITS));
    for (rs_part part = same ? 0 : RS_PART_ALPHA_SUMS; part < RS_PART_COUNT; part++)
        restate_part(converted, table, part, rational ? FLINT_MAX(written, 1) : length);
    if (!same && exact) {
        convert_exactly(converted, table);
    } else if (!same && !convert_rounded(converted, table, length, way_back)) {
        rs_tableau_free(converted);
        return rs_fail(error, RS_UNSUPPORTED,
                       "the entries of the %s form lie beyond the limits on digits and exponents",
                       rs_form_name(form));
    }
    *result = converted;
    return RS_OK;
}

rs_status rs_tableau_convert(rs_tableau **result, const rs_tableau *table, rs_form form,
                             rs_error *error) {
    const int written = rs_tableau_written_digits(table);
    return rs_tableau_convert_at(result, table, form,
                                 written > RS_LONGEST_EXACT_DECIMAL ? written : 0, error);
}
