#include "tableau/stored_form.h"

#include <math.h>

static void add_multiple(fmpq *sum, const fmpq_t factor, const fmpq *row, slong length) {
    for (slong j = 0; j < length && !fmpq_is_zero(factor); j++)
        fmpq_addmul(sum + j, factor, row + j);
}

/* Each of these sets row i + 1 of `y`. `other` is the second register, which starts at 0. */
typedef void stage_formula(fmpq_mat_t y, fmpq *other, const fmpq_mat_t stored, slong i);

static void shu_osher_stage(fmpq_mat_t y, fmpq *other, const fmpq_mat_t stored, slong i) {
    (void)other;
    const slong s = fmpq_mat_ncols(stored);
    fmpq *next = fmpq_mat_entry(y, i + 1, 0);
    for (slong j = 0; j <= i; j++) {
        add_multiple(next, fmpq_mat_entry(stored, i, j), fmpq_mat_entry(y, j, 0), s + 1);
        fmpq_add(next + j, next + j, fmpq_mat_entry(stored, s + i, j));
    }
}

static void williamson_stage(fmpq_mat_t y, fmpq *other, const fmpq_mat_t stored, slong i) {
    const slong s = fmpq_mat_ncols(stored);
    for (slong j = 0; j < i; j++)
        fmpq_mul(other + j, other + j, fmpq_mat_entry(stored, 0, i));
    fmpq_one(other + i);
    for (slong j = 0; j <= s; j++)
        fmpq_set(fmpq_mat_entry(y, i + 1, j), fmpq_mat_entry(y, i, j));
    add_multiple(fmpq_mat_entry(y, i + 1, 0), fmpq_mat_entry(stored, 1, i), other, s);
}

static void van_der_houwen_stage(fmpq_mat_t y, fmpq *other, const fmpq_mat_t stored, slong i) {
    (void)other;
    const slong s = fmpq_mat_ncols(stored);
    for (slong j = 0; j <= i; j++) {
        const bool subdiagonal = i + 1 < s && i + 1 - j < fmpq_mat_nrows(stored);
        fmpq_set(fmpq_mat_entry(y, i + 1, j), subdiagonal ? fmpq_mat_entry(stored, i + 1 - j, i + 1)
                                                          : fmpq_mat_entry(stored, 0, j));
    }
    fmpq_one(fmpq_mat_entry(y, i + 1, s));
}

static void calvo_stage(fmpq_mat_t y, fmpq *other, const fmpq_mat_t stored, slong i) {
    van_der_houwen_stage(y, other, stored, i);
    fmpq *last = fmpq_mat_entry(y, i + 1, i);
    if (i + 1 < fmpq_mat_ncols(stored))
        fmpq_add(last, last, fmpq_mat_entry(stored, 0, i));
}

static void ketcheson_stage(fmpq_mat_t y, fmpq *other, const fmpq_mat_t stored, slong i) {
    const slong s = fmpq_mat_ncols(stored);
    fmpq *next = fmpq_mat_entry(y, i + 1, 0);
    add_multiple(other, fmpq_mat_entry(stored, RS_3S_DELTA, i), fmpq_mat_entry(y, i, 0), s + 1);
    add_multiple(next, fmpq_mat_entry(stored, RS_3S_GAMMA1, i), fmpq_mat_entry(y, i, 0), s + 1);
    add_multiple(next, fmpq_mat_entry(stored, RS_3S_GAMMA2, i), other, s + 1);
    fmpq_add(next + s, next + s, fmpq_mat_entry(stored, RS_3S_GAMMA3, i));
    fmpq_add(next + i, next + i, fmpq_mat_entry(stored, RS_3S_BETA, i));
}

void rs_stored_form_expand(fmpq_mat_t stages, rs_stored_form form, const fmpq_mat_t stored) {
    static stage_formula *const formulas[] = {[RS_STORED_SHU_OSHER] = shu_osher_stage,
                                              [RS_STORED_2N] = williamson_stage,
                                              [RS_STORED_2R] = van_der_houwen_stage,
                                              [RS_STORED_2C] = calvo_stage,
                                              [RS_STORED_3S] = ketcheson_stage};
    const slong s = fmpq_mat_ncols(stored);
    fmpq *other = _fmpq_vec_init(s + 1);
    fmpq_mat_init(stages, s + 1, s + 1);
    fmpq_one(fmpq_mat_entry(stages, 0, s));
    for (slong i = 0; i < s; i++)
        formulas[form](stages, other, stored, i);
    _fmpq_vec_clear(other, s + 1);
}

bool rs_tableau_expand_stored(fmpq_mat_t stages, const rs_tableau *table) {
    enum { MOST_BITS = 1 << 17 }; /* of all coefficients, which bounds those of any product */
    const rs_array *stored = &table->stored;
    slong bits = 0;
    for (int k = 0; k < rs_array_size(stored); k++)
        bits += (slong)fmpq_height_bits(stored->entries[k].number.value);
    if (bits > MOST_BITS)
        return false;
    fmpq_mat_t values;
    fmpq_mat_init(values, stored->rows, stored->columns);
    for (int k = 0; k < rs_array_size(stored); k++)
        fmpq_set(fmpq_mat_entry(values, k / stored->columns, k % stored->columns),
                 stored->entries[k].number.value);
    rs_stored_form_expand(stages, table->stored_form, values);
    fmpq_mat_clear(values);
    return true;
}

/* An entry is as accurate as the stored decimals, however many digits its exact value has. */
static void set_computed(rs_entry *entry, const fmpq_t value, int digits, bool irrational) {
    enum { ROOT_DIGITS = 60, MOST_BITS = 8192 };
    const bool rounded = irrational || fmpq_height_bits(value) > MOST_BITS;
    if (rounded)
        rs_number_set_rounded(&entry->number, value, FLINT_MAX(digits + 4, ROOT_DIGITS));
    else
        rs_number_set_fmpq(&entry->number, value);
    if (!rounded || digits)
        entry->number.digits = fmpz_is_one(fmpq_denref(value)) ? 0 : digits;
}

bool rs_tableau_update_from_stored(rs_tableau *table) {
    const int s = table->stored.columns;
    int digits = 0;
    bool irrational = false;
    fmpq_mat_t stages;
    if (!rs_tableau_expand_stored(stages, table))
        return false;
    for (int k = 0; k < rs_array_size(&table->stored); k++) {
        digits = FLINT_MAX(digits, table->stored.entries[k].number.digits);
        irrational |= table->stored.entries[k].number.irrational;
    }
    digits -= digits >= RS_LONGEST_EXACT_DECIMAL; /* for the rounding errors that add up */
    for (int j = 0; j < s; j++) {
        rs_entry *weight = rs_tableau_entry(table, RS_PART_WEIGHTS, 0, j);
        for (int i = j + 1; i <= s && i < table->stages; i++)
            set_computed(rs_tableau_entry(table, RS_PART_STAGE, i, j), fmpq_mat_entry(stages, i, j),
                         digits, irrational);
        set_computed(weight, fmpq_mat_entry(stages, s, j), digits, irrational);
        if (table->error_weights.rows)
            rs_number_add_signed(&rs_tableau_entry(table, RS_PART_EMBEDDED, 0, j)->number,
                                 &weight->number, -table->error_sign,
                                 &table->error_weights.entries[j].number);
    }
    fmpq_mat_clear(stages);
    return true;
}

bool rs_tableau_set_stored(rs_tableau *table, int index, const rs_number *value) {
    rs_number_set(&table->stored.entries[index].number, value);
    return rs_tableau_update_from_stored(table);
}

static void report_share(rs_tableau *table, int stage, const fmpq_t share) {
    const rs_array *stored = &table->stored;
    const rs_entry *entry = table->stored_form == RS_STORED_3S
                                ? &stored->entries[RS_3S_GAMMA3 * stored->columns + stage]
                                : &stored->entries[(ptrdiff_t)stage * stored->columns];
    rs_number wanted;
    rs_number_init(&wanted);
    fmpq_sub(wanted.value, entry->number.value, share);
    fmpq_add_si(wanted.value, wanted.value, 1);
    if (rs_tableau_written_digits(table) > RS_LONGEST_EXACT_DECIMAL)
        rs_number_set_rounded(&wanted, wanted.value, rs_tableau_written_digits(table));
    else
        rs_number_set_fmpq(&wanted, wanted.value);
    rs_file_fault fault = {"row-sum", .line = table->variables->line};
    if (!entry->implied)
        fault = (rs_file_fault){"row-sum",   entry->label,        entry->number.text,
                                wanted.text, .line = entry->line, .column = entry->column};
    fault.message = rs_format("the factors of the earlier values in stage %d sum to %.15g, and a "
                              "consistent method needs 1",
                              stage + 1, rs_fmpq_get_d(share));
    rs_tableau_add_file_fault(table, &fault);
    free(fault.message);
    rs_number_clear(&wanted);
}

void rs_tableau_check_stored(rs_tableau *table) {
    const int s = table->stored.columns, digits = rs_tableau_written_digits(table);
    const double tolerance = digits > 3 ? fmax(pow(10, 2 - digits), 1e-12) : 1e-12;
    fmpq_mat_t stages;
    if (!rs_tableau_expand_stored(stages, table))
        return;
    int i = 0;
    while (i < s && fabs(rs_fmpq_get_d(fmpq_mat_entry(stages, i + 1, s)) - 1) <= tolerance)
        i++;
    if (i < s)
        report_share(table, i, fmpq_mat_entry(stages, i + 1, s));
    fmpq_mat_clear(stages);
}
