#include "diagnose/field_double.h"

#include <math.h>

#include "conditions/evaluate_generic.h"
#include "tableau/values_generic.h"

void rs_sketch_init(rs_sketch *sketch, const rs_tableau *table) {
    sketch->form = table->form;
    init_parts(sketch->part, table);
    for (rs_part p = 0; p < RS_PART_COUNT; p++)
        for (int k = 0; k < table->parts[p].rows * table->parts[p].columns; k++)
            sketch->part[p].entries[k] = rs_number_get_d(&table->parts[p].entries[k].number);
}

void rs_sketch_clear(rs_sketch *sketch) {
    clear_parts(sketch->part);
}

double rs_sketch_value(const rs_sketch *sketch, const rs_suspect *suspect) {
    const rs_cell cell = suspect->cells[0];
    return *matrix_entry(sketch->part + cell.part, cell.row, cell.column);
}

void rs_sketch_try(double *residuals, const rs_sketch *sketch, const rs_program *program,
                   const rs_suspect *suspect, double value) {
    rs_sketch changed = {.form = sketch->form};
    copy_parts(changed.part, sketch->part);
    for (int k = 0; k < suspect->cell_count; k++) {
        const rs_cell cell = suspect->cells[k];
        *matrix_entry(changed.part + cell.part, cell.row, cell.column) = value;
    }
    if (!convert_parts(changed.part, &changed.form, RS_FORM_CLASSICAL, 0) ||
        !run_program(residuals, program, changed.part, 0))
        for (int k = 0; k < program->condition_count; k++)
            residuals[k] = NAN;
    clear_parts(changed.part);
}
