#include "check/prove/centre.h"

/* The table's description and shape, with zeros for entries. */
static rs_tableau *blank_like(const rs_tableau *table, int digits) {
    rs_tableau *blank = rs_tableau_like(table, table->form);
    rs_tableau_set_text(&blank->command, NULL);
    blank->digits = digits;
    for (int k = 0; k < 2 && table->pair[k]; k++)
        blank->pair[k] = blank_like(table->pair[k], digits);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        if (table->parts[part].rows)
            rs_tableau_shape(blank, part, table->parts[part].rows);
    return blank;
}

/* Among denominators up to q, fractions lie about 1 / q^2 apart. */
static bool set_simple_fraction(rs_number *result, const fmpq_t value, int digits) {
    fmpq_t width, low, high;
    fmpq_init(width);
    fmpq_init(low);
    fmpq_init(high);
    rs_fmpq_power_of_ten(width, -digits);
    fmpq_abs(low, value);
    fmpq_add_ui(low, low, 1);
    fmpq_mul(width, width, low);
    fmpq_mul_ui(width, width, 5);
    fmpq_sub(low, value, width);
    fmpq_add(high, value, width);
    fmpq_simplest_between(low, low, high);
    rs_number_set_fmpq(result, low);
    fmpq_mul_fmpz(width, width, fmpq_denref(low));
    fmpq_mul_fmpz(width, width, fmpq_denref(low));
    fmpq_mul_ui(width, width, 10);
    const bool simple = fmpq_cmp_ui(width, 1) < 0;
    fmpq_clear(width);
    fmpq_clear(low);
    fmpq_clear(high);
    return simple;
}

rs_tableau *rs_nearest_fractions(const rs_tableau *table, int digits) {
    rs_tableau *fractions = blank_like(table, 0);
    rs_position from = {0}, to = {0};
    for (const rs_entry *entry; (entry = rs_tableau_next(table, &from));)
        if (!set_simple_fraction(&rs_tableau_next(fractions, &to)->number, entry->number.value,
                                 digits)) {
            rs_tableau_free(fractions);
            return NULL;
        }
    return fractions;
}

rs_tableau *rs_centre_of_box(const rs_certificate *certificate, const rs_tableau *table,
                             int digits) {
    rs_tableau *centre = blank_like(table, digits);
    arb_ptr box = rs_certificate_box(certificate);
    rs_balls entries;
    rs_layout_write(&entries, &certificate->layout, box, table, certificate->precision);
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++)
        for (int i = 0; i < arb_mat_nrows(entries.part + part); i++)
            for (int j = 0; j < arb_mat_ncols(entries.part + part); j++)
                rs_number_set_arb(&rs_tableau_entry(centre, part, i, j)->number,
                                  arb_mat_entry(entries.part + part, i, j), digits);
    rs_balls_clear(&entries);
    _arb_vec_clear(box, certificate->unknown_count);
    return centre;
}
