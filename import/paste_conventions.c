/* What solvers leave out of a table, or store in another way. */
#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "import/paste_assemble.h"
#include "tableau/values.h"

/* Row `to` of `part` is row `from` of a, followed by 1. */
static void extend_row(const rs_builder *build, rs_part part, int to, int from) {
    for (int j = 0; j < from; j++)
        rs_build_copy(build, rs_tableau_entry(build->table, part, to, j), RS_PART_STAGE, from, j);
    rs_build_constant(rs_tableau_entry(build->table, part, to, from), 1);
}

void rs_imply_rodas(rs_assembly *a, int given_rows) {
    rs_builder *build = &a->build;
    const int last = build->table->stages - 1;
    for (int i = given_rows; i <= last; i++)
        extend_row(build, RS_PART_STAGE, i, i - 1);
    rs_build_empty(build, RS_PART_WEIGHTS, 1);
    extend_row(build, RS_PART_WEIGHTS, 0, last);
    const bool embedded = rs_tableau_has(build->table, RS_PART_EMBEDDED);
    if (!embedded) {
        rs_build_empty(build, RS_PART_EMBEDDED, 1);
        rs_build_constant(rs_tableau_entry(build->table, RS_PART_EMBEDDED, 0, last), 1);
    }
    if (given_rows <= last)
        rs_build_note(build, "a from row %d on, m%s implied as in RODAS", given_rows + 1,
                      embedded ? "" : " and e");
    else
        rs_build_note(build, "m%s implied as in RODAS", embedded ? "" : " and e");
    a->rodas = true;
}

static bool is_missing(const rs_entry *entry) {
    return entry->implied && !entry->number.text;
}

static void set_row_sum(rs_entry *entry, const rs_tableau *classical, rs_part matrix, int row,
                        int digits) {
    fmpq_t sum;
    fmpq_init(sum);
    for (int j = 0; j < classical->stages; j++)
        fmpq_add(sum, sum, rs_tableau_entry(classical, matrix, row, j)->number.value);
    const double near = rs_fmpq_get_d(sum);
    /* Solvers write t + h, or no term at all, rather than store a 1 or a 0. */
    if (fabs(near) < 1e-6 || fabs(near - 1) < 1e-6)
        rs_build_constant(entry, near > 0.5);
    else if (digits)
        rs_number_set_rounded(&entry->number, sum, digits);
    else
        rs_number_set_fmpq(&entry->number, sum);
    fmpq_clear(sum);
}

void rs_imply_row_sums(rs_assembly *a) {
    const rs_tableau *table = a->build.table;
    const int written = rs_tableau_written_digits(table);
    rs_tableau *classical = NULL;
    for (rs_part part = RS_PART_ALPHA_SUMS; part <= RS_PART_GAMMA_SUMS; part++) {
        int given = rs_tableau_has(table, part) ? table->stages : 0;
        while (given && is_missing(rs_tableau_entry(table, part, 0, given - 1)))
            given--;
        for (int i = 0; i < table->parts[part].rows * table->stages; i++) {
            rs_entry *entry = rs_tableau_entry(table, part, 0, i);
            if (!is_missing(entry))
                continue;
            if (a->rodas && i >= given && i >= table->stages - 2)
                rs_build_constant(entry, part == RS_PART_ALPHA_SUMS);
            else if (classical ||
                     rs_tableau_convert(&classical, table, RS_FORM_CLASSICAL, NULL) == RS_OK)
                set_row_sum(entry, classical,
                            part == RS_PART_ALPHA_SUMS ? RS_PART_STAGE : RS_PART_COUPLING, i,
                            written > RS_LONGEST_EXACT_DECIMAL ? written : classical->digits);
        }
    }
    rs_tableau_free(classical);
}

/* Sets `to` from an expression, and takes both strings. */
static rs_status set_derived(rs_builder *build, rs_entry *to, char *text, char *label, int line) {
    const rs_cell cell = {.text = text, .label = label, .line = line};
    const rs_status status = rs_build_number(build, &to->number, &(rs_block){0}, &cell);
    free(text);
    free(to->label);
    to->label = label;
    to->line = line;
    to->implied = false;
    return status;
}

rs_status rs_imply_difference(rs_assembly *a) {
    const rs_tableau *table = a->build.table;
    const int last = table->stages - 1;
    /* Both signs are in use and give the same order. A last stage that serves only the embedded
     * method has a positive weight in the published pairs. */
    const bool add =
        table->form == RS_FORM_CLASSICAL &&
        fmpq_is_zero(rs_tableau_entry(table, RS_PART_WEIGHTS, 0, last)->number.value) &&
        fmpq_sgn(rs_tableau_entry(table, RS_PART_EMBEDDED, 0, last)->number.value) > 0;
    if (table->form == RS_FORM_CLASSICAL)
        rs_build_note(&a->build, "bhat is b %s the difference", add ? "plus" : "minus");
    rs_status status = RS_OK;
    for (int j = 0; j <= last && status == RS_OK; j++) {
        const rs_entry *weight = rs_tableau_entry(table, RS_PART_WEIGHTS, 0, j);
        rs_entry *entry = rs_tableau_entry(table, RS_PART_EMBEDDED, 0, j);
        const char sign = add ? '+' : '-';
        status = set_derived(&a->build, entry,
                             rs_format("%s%c(%s)", rs_number_text(&weight->number), sign,
                                       rs_number_text(&entry->number)),
                             rs_format("%s %c %s", weight->label ? weight->label : "0", sign,
                                       entry->label ? entry->label : "0"),
                             entry->line);
    }
    return status;
}

/* The sum of a stage's coefficients from the power `first` + 1 on. */
static rs_status sum_powers(rs_builder *build, rs_entry *sum, const rs_block *powers, int stage,
                            int first) {
    rs_text text = {0}, label = {0};
    int line = powers->line;
    for (int k = 0; k < powers->count; k++) {
        const rs_cell *cell = &powers->cells[k];
        if (cell->row != stage || cell->column < first)
            continue;
        char *name = rs_cell_name(powers, cell);
        rs_text_printf(&text, text.length ? "+(%s)" : "%s", cell->text);
        rs_text_printf(&label, label.length ? " + %s" : "%s", name);
        line = cell->line;
        free(name);
    }
    return text.length ? set_derived(build, sum, rs_text_take(&text), rs_text_take(&label), line)
                       : RS_OK;
}

static void check_end_value(rs_assembly *a, const rs_entry *sum, const rs_block *powers, int stage,
                            double size) {
    rs_tableau *table = a->build.table;
    const rs_entry *weight = rs_tableau_entry(table, RS_PART_WEIGHTS, 0, stage);
    int digits = a->marker->digits ? a->marker->digits : rs_tableau_written_digits(table);
    if (sum->number.digits > RS_LONGEST_EXACT_DECIMAL || digits == 0)
        digits = digits ? FLINT_MIN(digits, sum->number.digits) : sum->number.digits;
    if (weight->number.digits > RS_LONGEST_EXACT_DECIMAL)
        digits = FLINT_MIN(digits, weight->number.digits);
    fmpq_t miss;
    fmpq_init(miss);
    fmpq_sub(miss, sum->number.value, weight->number.value);
    const double tolerance =
        digits < 4
            ? 0
            : size * pow(10, (digits > RS_LONGEST_EXACT_DECIMAL ? 3 : 1) - FLINT_MIN(digits, 60));
    if (fabs(rs_fmpq_get_d(miss)) > tolerance + 1e-60) {
        char *message =
            rs_format("row %d of %s sums to %.17g, not to the weight %.17g, so the dense "
                      "output misses the end of the step by %.2g",
                      stage + 1, powers->name, rs_number_get_d(&sum->number),
                      rs_number_get_d(&weight->number), fabs(rs_fmpq_get_d(miss)));
        rs_tableau_add_conflict(table, true, "", "", "", message);
        free(message);
    }
    fmpq_clear(miss);
}

/* The weights are tau b + (tau^2 - tau)(dense_1 + tau dense_2 + ...), so row k of dense sums the
 * coefficients of the powers above k. All the powers together must give b. */
rs_status rs_imply_dense_from_powers(rs_assembly *a, rs_item *item) {
    rs_builder *build = &a->build;
    rs_block *powers = &item->block;
    const int stages = build->table->stages;
    if (powers->problem)
        return rs_build_fail(build, powers->problem_line, "%s: %s", powers->name, powers->problem);
    if (powers->rank < 2 && powers->columns % stages == 0) {
        const int width = powers->columns / stages;
        for (int k = 0; k < powers->count; k++) {
            rs_cell *cell = &powers->cells[k];
            if (!cell->label)
                cell->label = rs_cell_name(powers, cell);
            cell->row = cell->column / width;
            cell->column %= width;
        }
        powers->rows = stages;
        powers->columns = width;
    }
    if (powers->rows != stages || powers->columns > RS_MAX_ORDER + 1 || powers->columns < 1) {
        item->used = false;
        return RS_OK;
    }
    rs_assembly_use(a, item, "dense, in powers of tau");
    rs_build_empty(build, RS_PART_DENSE, powers->columns - 1);
    rs_status status = RS_OK;
    for (int i = 0; i < stages && status == RS_OK; i++) {
        rs_entry sum = {0};
        rs_number_init(&sum.number);
        double size = 1;
        status = sum_powers(build, &sum, powers, i, 0);
        for (int k = 1; k < powers->columns && status == RS_OK; k++) {
            rs_entry *entry = rs_tableau_entry(build->table, RS_PART_DENSE, k - 1, i);
            status = sum_powers(build, entry, powers, i, k);
            size += fabs(rs_number_get_d(&entry->number));
        }
        if (status == RS_OK)
            check_end_value(a, &sum, powers, i, size);
        rs_number_clear(&sum.number);
        free(sum.label);
    }
    return status;
}

static bool repeats_argument(const rs_tableau *table, int stage) {
    for (int j = 0; j < stage; j++) {
        const double entry =
            rs_number_get_d(&rs_tableau_entry(table, RS_PART_STAGE, stage, j)->number);
        const double above =
            rs_number_get_d(&rs_tableau_entry(table, RS_PART_STAGE, stage - 1, j)->number);
        if (fabs(entry - above) > 1e-13 * fmax(1, fabs(above)))
            return false;
    }
    return true;
}

void rs_check_new_evaluations(rs_assembly *a, rs_item *item) {
    rs_tableau *table = a->build.table;
    for (int k = 0; item && k < item->block.count; k++) {
        const rs_cell *cell = &item->block.cells[k];
        item->used = true;
        if (!rs_cell_is_zero(cell) || cell->column >= table->stages ||
            repeats_argument(table, cell->column))
            continue;
        char *name = rs_cell_name(&item->block, cell);
        char *message =
            rs_format("%s is false, so stage %d reuses f from stage %d, but their rows of a differ",
                      name, cell->column + 1, cell->column);
        rs_tableau_add_conflict(table, false, name, "false", "true", message);
        free(message);
        free(name);
    }
}
