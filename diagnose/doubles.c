#include "diagnose/field_double.h"

#include <math.h>

#include "conditions/evaluate_generic.h"
#include "tableau/values_generic.h"

void rs_doubles_init(rs_doubles *doubles, const rs_tableau *table) {
    doubles->form = table->form;
    init_parts(doubles->part, &doubles->error_signs, table);
    for (rs_part p = 0; p < rs_tableau_part_count(table); p++)
        for (int k = 0; k < rs_array_size(rs_tableau_array(table, p)); k++)
            doubles->part[p].entries[k] =
                rs_number_get_d(&rs_tableau_array(table, p)->entries[k].number);
}

void rs_doubles_clear(rs_doubles *doubles) {
    clear_parts(doubles->part);
}

double rs_doubles_value(const rs_doubles *doubles, const rs_candidate_entry *candidate) {
    const rs_position position = candidate->positions[0];
    return *matrix_entry(doubles->part + position.part, position.row, position.column);
}

void rs_doubles_try(double *residuals, const rs_doubles *doubles, const rs_program *program,
                    const rs_candidate_entry *candidate, double value) {
    rs_doubles changed = *doubles;
    copy_parts(changed.part, doubles->part);
    for (int k = 0; k < candidate->position_count; k++) {
        const rs_position position = candidate->positions[k];
        *matrix_entry(changed.part + position.part, position.row, position.column) = value;
    }
    if (!convert_parts(changed.part, &changed.error_signs, &changed.form, RS_FORM_CLASSICAL, 0) ||
        !run_program(residuals, program, changed.part, 0))
        for (int k = 0; k < program->condition_count; k++)
            residuals[k] = NAN;
    clear_parts(changed.part);
}
