/* A table in the other form, as a table again. */
#include "base/limits.h"
#include "tableau/values.h"

enum {

    GUARD_DIGITS = 8, /* so that converting back restores the digits given */
    ROOT_DIGITS = 50  /* for closed forms, which have no digits of their own */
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

static void convert_exactly(rs_tableau *result, const rs_tableau *table) {
    rs_fractions values;
    rs_fractions_init(&values, table);
    rs_fractions_convert(&values, result->form);
    for (rs_part p = 0; p < RS_PART_COUNT; p++) {
        rs_tableau_shape(result, p, (int)fmpq_mat_nrows(values.part + p));
        for (int i = 0; i < result->parts[p].rows; i++)
            for (int j = 0; j < result->parts[p].columns; j++)
                rs_number_set_fmpq(&rs_tableau_entry(result, p, i, j)->number,
                                   fmpq_mat_entry(values.part + p, i, j));
    }
    rs_fractions_clear(&values);
}

static void convert_rounded(rs_tableau *result, const rs_tableau *table, int digits) {
    const slong precision = rs_bits_for_digits(digits) + 64 + 16 * table->stages;
    rs_balls values;
    rs_balls_init(&values, table, precision);
    rs_balls_convert(&values, result->form, precision);
    for (rs_part p = 0; p < RS_PART_COUNT; p++) {
        rs_tableau_shape(result, p, (int)arb_mat_nrows(values.part + p));
        for (int i = 0; i < result->parts[p].rows; i++)
            for (int j = 0; j < result->parts[p].columns; j++)
                rs_number_set_arb(&rs_tableau_entry(result, p, i, j)->number,
                                  arb_mat_entry(values.part + p, i, j), digits);
    }
    rs_balls_clear(&values);
}

rs_status rs_tableau_convert(rs_tableau **result, const rs_tableau *table, rs_form form,
                             rs_error *error) {
    *result = NULL;
    if (form == RS_FORM_AUTO)
        form = table->form;
    if (form == RS_FORM_TRANSFORMED && rs_tableau_can_transform(table, error) != RS_OK)
        return RS_UNSUPPORTED;
    rs_tableau *converted = rs_tableau_like(table, form);
    const int written = rs_tableau_written_digits(table);
    const bool rounded = table->digits || written > RS_LONGEST_EXACT_DECIMAL;
    if (rs_tableau_is_rational(table) && (!rounded || form == table->form)) {
        convert_exactly(converted, table);
    } else {
        if (!converted->digits)
            converted->digits = rounded ? written : ROOT_DIGITS;
        convert_rounded(converted, table,
                        FLINT_MIN(converted->digits + GUARD_DIGITS, RS_MAX_DIGITS));
    }
    *result = converted;
    return RS_OK;
}
