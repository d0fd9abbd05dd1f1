#include "base/field_arb.h"

#include "tableau/values_generic.h"

void rs_balls_init(rs_balls *values, const rs_tableau *table, slong precision) {
    values->form = table->form;
    init_parts(values->part, &values->error_signs, table);
    for (rs_part p = 0; p < rs_tableau_part_count(table); p++)
        for (int i = 0; i < rs_tableau_array(table, p)->rows; i++)
            for (int j = 0; j < rs_tableau_array(table, p)->columns; j++)
                rs_number_get_arb(arb_mat_entry(values->part + p, i, j),
                                  &rs_tableau_entry(table, p, i, j)->number, precision);
}

void rs_balls_init_copy(rs_balls *copy, const rs_balls *values) {
    *copy = *values;
    copy_parts(copy->part, values->part);
}

void rs_balls_clear(rs_balls *values) {
    clear_parts(values->part);
}

bool rs_balls_convert(rs_balls *values, rs_form form, slong precision) {
    return convert_parts(values->part, &values->error_signs, &values->form, form, precision);
}

void rs_balls_row_sums(arb_ptr sums, const rs_balls *classical, rs_part which, slong precision) {
    sum_rows(sums, classical->part, which, precision);
}
