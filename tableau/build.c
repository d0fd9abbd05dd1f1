#include "tableau/build.h"

#include "base/memory.h"

void rs_build_empty(rs_builder *builder, rs_part part, int rows) {
    rs_tableau_shape(builder->table, part, rows);
    const rs_array *array = &builder->table->parts[part];
    for (int k = 0; k < array->rows * array->columns; k++)
        array->entries[k].implied = true;
}

void rs_build_constant(rs_entry *to, int value) {
    fmpq_set_si(to->number.value, value, 1);
    rs_number_set_fmpq(&to->number, to->number.value);
    rs_tableau_set_text(&to->label, NULL);
    to->implied = true;
}

void rs_build_note(rs_builder *builder, const char *format, ...) {
    if (builder->reading.length)
        rs_text_add(&builder->reading, "; ");
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&builder->reading, format, arguments);
    va_end(arguments);
}

static rs_status check_triangle(rs_builder *builder, rs_part part, bool strict) {
    const rs_tableau *table = builder->table;
    for (int i = 0; i < table->parts[part].rows; i++)
        for (int j = i + !strict; j < table->stages; j++) {
            const rs_entry *entry = rs_tableau_entry(table, part, i, j);
            if (fmpq_is_zero(entry->number.value))
                continue;
            char *name = rs_tableau_entry_name(table, part, i, j);
            const rs_status status = rs_build_fail(
                builder, entry->line,
                "%s is %.30s, but row %d, column %d lies %s the diagonal, where this matrix of a "
                "Rosenbrock table must be 0",
                name, rs_number_text(&entry->number), i + 1, j + 1, i == j ? "on" : "above");
            free(name);
            return status;
        }
    return RS_OK;
}

rs_status rs_build_settle(rs_builder *builder, rs_scheme forced, int line) {
    rs_tableau *table = builder->table;
    const bool transformed = table->form == RS_FORM_TRANSFORMED;
    if (forced != RS_SCHEME_AUTO)
        table->scheme = forced;
    if (forced == RS_SCHEME_RK && !transformed && rs_tableau_has(table, RS_PART_COUPLING)) {
        rs_build_note(builder, "gamma left out, as the scheme asked for is rk");
        rs_tableau_shape(table, RS_PART_COUPLING, 0);
        rs_tableau_shape(table, RS_PART_GAMMA_SUMS, 0);
    }
    if (!rs_tableau_has(table, RS_PART_COUPLING)) {
        if (table->scheme != RS_SCHEME_AUTO && table->scheme != RS_SCHEME_RK)
            return rs_build_fail(builder, line,
                                 "the scheme %s needs a matrix gamma, and there is none",
                                 rs_scheme_name(table->scheme));
        if (rs_tableau_has(table, RS_PART_GAMMA_SUMS))
            return rs_build_fail(builder, line, "there are row sums of gamma, but no matrix gamma");
        table->scheme = RS_SCHEME_RK;
        return RS_OK;
    }
    if (table->scheme == RS_SCHEME_RK)
        return rs_build_fail(builder, line,
                             "the scheme rk has no %s; --scheme row or da reads this table",
                             transformed ? "transformed form" : "gamma");
    const rs_entry *gamma = transformed ? rs_tableau_entry(table, RS_PART_DIAGONAL, 0, 0) : NULL;
    if (gamma && fmpq_is_zero(gamma->number.value))
        return rs_build_fail(builder, gamma->line,
                             "gamma is 0, but the transformed form divides by it");
    if (check_triangle(builder, RS_PART_STAGE, true) != RS_OK)
        return RS_BAD_INPUT;
    return check_triangle(builder, RS_PART_COUPLING, transformed);
}

rs_status rs_build_finish(rs_builder *builder, rs_tableau **table, rs_status status) {
    *table = status == RS_OK ? builder->table : NULL;
    if (status != RS_OK)
        rs_tableau_free(builder->table);
    else if (builder->reading.length)
        builder->table->reading = rs_text_take(&builder->reading);
    builder->table = NULL;
    rs_text_clear(&builder->reading);
    return status;
}
