#include "base/field_fmpq.h"

#include "tableau/values_generic.h"

void rs_fractions_init(rs_fractions *values, const rs_tableau *table) {
    values->form = table->form;
    init_parts(values->part, &values->error_signs, table);
    for (rs_part p = 0; p < rs_tableau_part_count(table); p++)
        for (int i = 0; i < rs_tableau_array(table, p)->rows; i++)
            for (int j = 0; j < rs_tableau_array(table, p)->columns; j++)
                fmpq_set(fmpq_mat_entry(values->part + p, i, j),
                         rs_tableau_entry(table, p, i, j)->number.value);
}

void rs_fractions_init_copy(rs_fractions *copy, const rs_fractions *values) {
    *copy = *values;
    copy_parts(copy->part, values->part);
}

void rs_fractions_clear(rs_fractions *values) {
    clear_parts(values->part);
}

bool rs_fractions_convert(rs_fractions *values, rs_form form) {
    return convert_parts(values->part, &values->error_signs, &values->form, form, 0);
}

void rs_fractions_row_sums(fmpq *sums, const rs_fractions *classical, rs_part which) {
    sum_rows(sums, classical->part, which, 0);
}
