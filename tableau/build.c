#include "tableau/build.h"

#include "base/limits.h"
#include "base/memory.h"

rs_status rs_build_start(rs_builder *builder, rs_scheme scheme, rs_form form, int stages,
                         const rs_block *counted) {
    if (stages < 1)
        return rs_build_fail(builder, counted->line, "%s holds no numbers", counted->name);
    if (stages > RS_MAX_STAGES)
        return rs_build_fail(builder, counted->line, "%s has %d stages, more than the limit of %d",
                             counted->name, stages, RS_MAX_STAGES);
    builder->table = rs_tableau_new(scheme, form, stages);
    return RS_OK;
}

void rs_build_empty(rs_builder *builder, rs_part part, int rows) {
    rs_tableau_shape(builder->table, part, rows);
    const rs_array *array = &builder->table->parts[part];
    for (int k = 0; k < array->rows * array->columns; k++)
        array->entries[k].implied = true;
}

rs_status rs_build_number(rs_builder *builder, rs_number *number, const rs_block *block,
                          const rs_cell *cell) {
    if (rs_number_parse_within(number, cell->text, &builder->budget, builder->error) == RS_OK)
        return RS_OK;
    char *name = rs_cell_name(block, cell);
    rs_error_prefix(builder->error, "%s:%d: %s", builder->origin, cell->line, name);
    free(name);
    return RS_BAD_INPUT;
}

static rs_status put(rs_builder *builder, rs_part part, int row, int column, const rs_block *block,
                     const rs_cell *cell) {
    const rs_array *array = &builder->table->parts[part];
    if (row >= array->rows || column >= array->columns) {
        if (block->sparse && rs_cell_is_zero(cell))
            return RS_OK;
        char *name = rs_cell_name(block, cell);
        const rs_status status =
            rs_build_fail(builder, cell->line, "%s lies outside a table of %d stages", name,
                          builder->table->stages);
        free(name);
        return status;
    }
    rs_entry *entry = rs_tableau_entry(builder->table, part, row, column);
    if (rs_build_number(builder, &entry->number, block, cell) != RS_OK)
        return RS_BAD_INPUT;
    /* Entries that share a name such as ONE are not one coefficient. */
    const bool copy = cell->copy_of && !fmpz_is_one(fmpq_denref(entry->number.value));
    entry->line = cell->line;
    entry->column = cell->line_column;
    entry->implied = copy;
    free(entry->label);
    entry->label = copy              ? rs_copy_string(cell->copy_of)
                   : builder->labels ? rs_cell_name(block, cell)
                                     : NULL;
    return RS_OK;
}

/* With a width, the block is flat and is cut into rows of that length. */
static rs_status put_all(rs_builder *builder, rs_part part, const rs_block *block, int width,
                         int row_shift) {
    rs_status status = RS_OK;
    for (int k = 0; k < block->count && status == RS_OK; k++) {
        const rs_cell *cell = &block->cells[k];
        const int row = width ? cell->column / width : cell->row + row_shift;
        const int column = width ? cell->column % width : cell->column;
        const bool turned = width && block->by_columns && part != RS_PART_DENSE;
        status = put(builder, part, turned ? column : row, turned ? row : column, block, cell);
    }
    return status;
}

static rs_status put_packed(rs_builder *builder, rs_part part, const rs_block *block,
                            bool diagonal) {
    rs_status status = RS_OK;
    for (int k = 0; k < block->count && status == RS_OK; k++) {
        int length = 1, column = block->cells[k].column;
        for (; column >= length; length++)
            column -= length;
        status = put(builder, part, length - diagonal, column, block, &block->cells[k]);
    }
    return status;
}

static rs_status put_flat_square(rs_builder *builder, rs_part part, const rs_block *block) {
    const int stages = builder->table->stages, below = stages * (stages - 1) / 2;
    if (block->columns == stages * stages)
        return put_all(builder, part, block, stages, 0);
    if (block->columns == below + stages)
        return put_packed(builder, part, block, true);
    if (block->columns == below || (block->sparse && block->columns < below))
        return put_packed(builder, part, block, false);
    if (block->sparse && block->columns > below + stages)
        return put_all(builder, part, block, stages, 0);
    return rs_build_fail(builder, block->line,
                         "%s has %d entries, but %d stages need %d (square), or %d or %d (packed)",
                         block->name, block->columns, stages, stages * stages, below,
                         below + stages);
}

static int row_line(const rs_block *block, int row) {
    const rs_cell *first = rs_block_find(block, row, 0);
    return first ? first->line : block->line;
}

static rs_status wrong_length(rs_builder *builder, const rs_block *block, int row, int wanted) {
    return rs_build_fail(builder, row_line(block, row), "row %d of %s has %d entries, but needs %d",
                         row + 1, block->name, rs_block_row_length(block, row), wanted);
}

/* A row that has lost or gained an entry would shift the rest, so the rows must follow one rule:
 * all of one length, or each one longer than the last. */
static rs_status check_row_lengths(rs_builder *builder, const rs_block *block, int first_row) {
    const int stages = builder->table->stages;
    const int rules[4][2] = {{0, stages}, {1, first_row}, {1, first_row + 1}, {0, stages - 1}};
    int fewest = stages + 1, odd_row = 0, wanted = 0;

    for (int r = 0; r < RS_COUNT(rules); r++) {
        int misses = 0, miss = 0;
        for (int i = block->rows - 1; i >= 0; i--) {
            const int length = rules[r][0] * i + rules[r][1];
            const int given = rs_block_row_length(block, i);
            /* An empty first row is often written as a single 0. */
            if (given != length && !(length == 0 && given == 1)) {
                misses++;
                miss = i;
            }
        }
        if (misses < fewest) {
            fewest = misses;
            odd_row = miss;
            wanted = rules[r][0] * miss + rules[r][1];
        }
    }
    return fewest ? wrong_length(builder, block, odd_row, wanted) : RS_OK;
}

static rs_status put_square(rs_builder *builder, rs_part part, const rs_block *block) {
    const int stages = builder->table->stages;
    rs_build_empty(builder, part, stages);
    if (block->rank < 2)
        return put_flat_square(builder, part, block);
    if (block->sparse)
        return put_all(builder, part, block, 0, 0);
    const rs_cell *corner = rs_block_find(block, 0, 0);
    const bool has_diagonal = part == RS_PART_COUPLING && builder->table->form == RS_FORM_CLASSICAL;
    const int first_row = block->rows == stages - 1 && corner && block->columns < stages &&
                          (builder->labels || !has_diagonal) &&
                          (!rs_cell_is_zero(corner) || rs_block_row_length(block, 0) == 1);
    if (block->rows + first_row != stages)
        return rs_build_fail(builder, block->line, "%s has %d rows, but the weights have %d stages",
                             block->name, block->rows, stages);
    if (check_row_lengths(builder, block, first_row) != RS_OK)
        return RS_BAD_INPUT;
    return put_all(builder, part, block, 0, first_row);
}

static rs_status put_dense(rs_builder *builder, const rs_block *block) {
    const int stages = builder->table->stages;
    const bool flat = block->rank < 2;
    const int rows = flat ? (block->columns + stages - 1) / stages : block->rows;
    if (rows > RS_MAX_ORDER)
        return rs_build_fail(builder, block->line, "%s has %d rows, more than the limit of %d",
                             block->name, rows, RS_MAX_ORDER);
    if (flat && !block->sparse && block->columns % stages)
        return rs_build_fail(builder, block->line, "%s has %d entries, but needs rows of %d",
                             block->name, block->columns, stages);
    for (int i = 0; i < rows && !flat && !block->sparse; i++)
        if (rs_block_row_length(block, i) != stages)
            return wrong_length(builder, block, i, stages);
    rs_build_empty(builder, RS_PART_DENSE, rows);
    return put_all(builder, RS_PART_DENSE, block, flat ? stages : 0, 0);
}

rs_status rs_build_part(rs_builder *builder, rs_part part, const rs_block *block) {
    if (block->problem)
        return rs_build_fail(builder, block->problem_line, "%s: %s", block->name, block->problem);
    if (part == RS_PART_DENSE)
        return put_dense(builder, block);
    if (rs_part_is_matrix(part))
        return put_square(builder, part, block);
    rs_build_empty(builder, part, 1);
    const int wanted = builder->table->parts[part].columns;
    if (block->rank == 2 || (part == RS_PART_DIAGONAL && block->count != 1))
        return rs_build_fail(builder, block->line, "%s must be %s", block->name,
                             part == RS_PART_DIAGONAL ? "one number in the transformed form"
                                                      : "one row of numbers");
    if (!block->sparse && block->columns != wanted)
        return rs_build_fail(builder, block->line, "%s has %d entries, but the table has %d stages",
                             block->name, block->columns, wanted);
    return put_all(builder, part, block, 0, 0);
}

void rs_build_copy(const rs_builder *builder, rs_entry *to, rs_part part, int row, int column) {
    const rs_entry *from = rs_tableau_entry(builder->table, part, row, column);
    rs_number_set(&to->number, &from->number);
    rs_tableau_set_text(&to->label, from->label);
    to->line = from->line;
    to->implied = true;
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
