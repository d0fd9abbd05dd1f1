#include "check/diagnose/rounding.h"

#include <math.h>
#include <string.h>

#include "base/random.h"

enum { DOUBLE_DIGITS = 16, LONGEST_PRINTED_DOUBLE = 21, PERTURBED_COPIES = 6, MARGIN = 2 };

const rs_entry *rs_written_entry(const rs_tableau *table, rs_form form, rs_position at) {
    const rs_array *array = rs_tableau_array(table, at.part);
    if ((form != table->form && !rs_part_is_row_sums(at.part)) || at.row >= array->rows ||
        at.column >= array->columns)
        return NULL;
    const rs_entry *entry = rs_tableau_at(table, at);
    return entry->implied ? NULL : entry;
}

/* One unit in the last of `digits` significant digits of a number of this size. */
static void last_place(mag_t error, double size, int digits) {
    mag_t scale;
    mag_init(scale);
    mag_set_ui(scale, 10);
    mag_pow_ui(scale, scale, (ulong)digits - 1);
    mag_set_d(error, pow(10, floor(log10(fmin(fmax(size, 1e-300), 1e300)))));
    mag_div(error, error, scale);
    mag_clear(scale);
}

/* A whole unit, because people truncate as well as round. */
static void rounding_error(mag_t error, const rs_number *number, int digits, bool fractions_too) {
    mag_zero(error);
    if (!digits || fmpz_is_one(fmpq_denref(number->value)) || (!number->digits && !fractions_too))
        return;
    const double size = fabs(rs_number_get_d(number));
    /* The digits of a double end in the noise of the arithmetic that made it. */
    if (digits >= DOUBLE_DIGITS - 1 && digits <= LONGEST_PRINTED_DOUBLE)
        mag_set_d(error, 5e-16 * fmin(fmax(size, 1), 1e300));
    else
        last_place(error, number->digits ? size : fmax(size, 1), digits);
    if (number->digits > RS_LONGEST_EXACT_DECIMAL) {
        const char *text = rs_number_text(number);
        const bool computed = strspn(text, "+-.0123456789eE") < strlen(text);
        mag_t own;
        mag_init(own);
        last_place(own, computed ? fmax(size, 1) : size, number->digits);
        mag_max(error, error, own);
        mag_clear(own);
    }
}

static void add_row_sums(rs_balls *values, const rs_balls *classical, const rs_tableau *table,
                         slong precision) {
    arb_ptr sums = _arb_vec_init(table->stages);
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++) {
        if (!rs_part_is_row_sums(part) || !arb_mat_nrows(&classical->part[rs_part_summed(part)]))
            continue;
        rs_balls_row_sums(sums, classical, part, precision);
        if (!arb_mat_nrows(&values->part[part])) {
            arb_mat_clear(&values->part[part]);
            arb_mat_init(&values->part[part], 1, table->stages);
        }
        for (int i = 0; i < table->stages; i++)
            if (!rs_written_entry(table, table->form, (rs_position){part, 0, i}))
                arb_set(arb_mat_entry(&values->part[part], 0, i), sums + i);
    }
    _arb_vec_clear(sums, table->stages);
}

static arb_ptr value_at(const rs_balls *values, rs_position at) {
    return arb_mat_entry(&values->part[at.part], at.row, at.column);
}

/* `given` holds the file's entries with their rounding as radii. With `random`, each is first moved
 * to one end of its ball. */
static bool compute_values(rs_balls *values, const rs_balls *given, const rs_tableau *table,
                           rs_form form, rs_random *random, slong precision) {
    rs_balls classical;
    rs_balls_init_copy(values, given);
    for (rs_part part = 0; part < RS_PAIR_PART_COUNT; part++)
        for (int i = 0; i < arb_mat_nrows(&values->part[part]); i++)
            for (int j = 0; j < arb_mat_ncols(&values->part[part]); j++) {
                arb_ptr x = value_at(values, (rs_position){part, i, j});
                if (random)
                    (rs_random_below(random, 2) ? arb_get_ubound_arf
                                                : arb_get_lbound_arf)(arb_midref(x), x, precision);
                mag_zero(arb_radref(x));
            }
    rs_balls_init_copy(&classical, values);
    if (rs_balls_convert(&classical, RS_FORM_CLASSICAL, precision))
        add_row_sums(values, &classical, table, precision);
    rs_balls_clear(&classical);
    const bool converted = rs_balls_convert(values, form, precision);
    if (!converted)
        rs_balls_clear(values);
    return converted;
}

static void widen(rs_balls *values, const rs_balls *perturbed, const rs_tableau *table,
                  slong precision) {
    arb_t moved;
    mag_t size;
    arb_init(moved);
    mag_init(size);
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++)
        for (int i = 0; i < arb_mat_nrows(&perturbed->part[part]); i++)
            for (int j = 0; j < arb_mat_ncols(&perturbed->part[part]); j++) {
                const rs_position at = {part, i, j};
                arb_ptr x = value_at(values, at);
                arb_sub_arf(moved, value_at(perturbed, at), arb_midref(x), precision);
                arb_get_mag(size, moved);
                if (!rs_written_entry(table, values->form, at))
                    mag_mul_ui(size, size, MARGIN);
                mag_max(arb_radref(x), arb_radref(x), size);
            }
    arb_clear(moved);
    mag_clear(size);
}

bool rs_rounded_values_init(rs_balls *values, const rs_tableau *table, rs_form form, int digits,
                            slong precision) {
    if (form != table->form && form == RS_FORM_TRANSFORMED &&
        rs_tableau_can_transform(table, NULL) != RS_OK)
        return false;
    rs_balls given, perturbed;
    rs_balls_init(&given, table, precision);
    const bool fractions_too =
        rs_tableau_written_digits(table) < FLINT_MIN(digits, RS_LONGEST_EXACT_DECIMAL);
    mag_t error;
    mag_init(error);
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++) {
        const rs_array *array = rs_tableau_array(table, part);
        for (int k = 0; k < rs_array_size(array); k++) {
            rounding_error(error, &array->entries[k].number, digits, fractions_too);
            arb_add_error_mag(
                value_at(&given, (rs_position){part, k / array->columns, k % array->columns}),
                error);
        }
    }
    mag_clear(error);
    rs_random random = rs_random_stream(0, 0);
    const bool exists = compute_values(values, &given, table, form, NULL, precision);
    for (int k = 0; exists && k < PERTURBED_COPIES; k++)
        if (compute_values(&perturbed, &given, table, form, &random, precision)) {
            widen(values, &perturbed, table, precision);
            rs_balls_clear(&perturbed);
        }
    rs_balls_clear(&given);
    return exists;
}
