#include "import/typeset/butcher.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/flint.h"

rs_status rs_row_fail(rs_row_writer *w, const rs_row *row, const char *format, ...) {
    rs_text cause = {0};
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&cause, format, arguments);
    va_end(arguments);
    if (!w->failed)
        rs_error_set(w->error, RS_BAD_INPUT, "%s:%d: %s", w->origin, row->line, cause.data);
    w->failed = true;
    rs_text_clear(&cause);
    return RS_BAD_INPUT;
}

void rs_move_to_row(rs_row_writer *w, const rs_row *row) {
    for (; w->line < row->line; w->line++)
        rs_text_add_char(w->out, '\n');
}

int rs_numbers_length(const rs_numbers *n) {
    return n->end - n->first;
}

const char *rs_numbers_cell(const rs_numbers *n, int k) {
    const char *cell = n->first + k < n->end ? n->row->cells[n->first + k] : "";
    return *cell ? cell : "0";
}

static bool starts_with_zero(const rs_row_writer *w) {
    const char *cell = rs_numbers_cell(w->pending, 0);
    return !strchr("123456789(s", cell[strspn(cell, "+-0.")]) || !cell[strspn(cell, "+-0.")];
}

/* Brackets keep "1 - 2" one entry, and a second number in a cell from passing for a list. */
static void write_entry(rs_row_writer *w, const char *name, int row, int column, const char *cell) {
    if (row)
        rs_text_printf(w->out, "%s[%d,%d] = (%s); ", name, row, column, cell);
    else
        rs_text_printf(w->out, "%s[%d] = (%s); ", name, column, cell);
}

rs_label rs_parse_label(const char *label) {
    char name[32] = "";
    const size_t length =
        strspn(label, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
    const char *rest = label + length;
    if (length >= sizeof name || !isalpha((unsigned char)*label) ||
        rest[strspn(rest, ":*' ()[],0123456789")])
        return (rs_label){RS_WORD_NONE, false};
    size_t stem = length;
    while (strchr("_0123456789", label[stem - 1]))
        stem--;
    memcpy(name, label, stem);
    const bool subscripted = strpbrk(label + stem, "0123456789") != NULL;
    rs_word word = rs_name_parse(name, NULL).word;
    if (word == RS_WORD_B && (*rest == '*' || *rest == '\''))
        word = RS_WORD_EMBEDDED;
    return (rs_label){subscripted && !rs_word_is_coefficient(word) ? RS_WORD_NONE : word,
                      subscripted};
}

bool rs_marked_as_weights(const rs_row_writer *w, const rs_numbers *n) {
    return n->label || n->row->bar == 0 ||
           (n->row->bar < 0 && n->first > w->margin && n != w->pending &&
            w->pending->first == w->margin);
}

/* The rows above a rule that one or two rows follow; 0 if there is no such rule. */
static int rows_above_rule(const rs_row_writer *w) {
    for (int i = FLINT_MAX(1, w->count - 2); i < w->count; i++)
        if (w->pending[i].after_rule)
            return i;
    return 0;
}

/* The rows of weights are marked by a label, a rule, or an empty first column. Otherwise their
 * length is the number of stages. */
static int count_stage_rows(const rs_row_writer *w) {
    int rows = w->count;
    while (rows > 1 && rs_marked_as_weights(w, &w->pending[rows - 1]))
        rows--;
    if (rows_above_rule(w) && rows_above_rule(w) < rows)
        return rows_above_rule(w);
    const int stages = rs_numbers_length(&w->pending[w->count - 1]);
    if (rows < w->count || w->pending[rows - 1].row->bar > 0)
        return rows;
    const bool first_is_zero = starts_with_zero(w);
    const int omitted =
        !first_is_zero && stages > 1 && rs_numbers_length(w->pending) < stages &&
        w->count <= stages + 1 &&
        (w->count == stages || rs_numbers_length(&w->pending[stages - 1]) == stages) &&
        rs_numbers_length(&w->pending[stages - 2]) + (rs_numbers_length(w->pending) == 1) ==
            stages &&
        (w->count == stages || rs_numbers_length(w->pending) == 2);
    return stages - omitted < w->count ? stages - omitted : w->count;
}

/* Without a bar, the first column holds the nodes if the rows are too long to be the matrix alone.
 */
static bool has_nodes(const rs_row_writer *w, int rows, int stages) {
    const rs_numbers *last = &w->pending[rows - 1], *weights = &w->pending[rows];
    if (last->row->bar >= 0)
        return last->row->bar > 0;
    if (weights->first > last->first && (!weights->label || w->delimited))
        return true;
    const bool first_is_zero = starts_with_zero(w);
    return rs_numbers_length(last) > stages ||
           (rs_numbers_length(last) == stages && rs_numbers_length(w->pending) < stages &&
            (first_is_zero || rows < stages));
}

/* Words may follow the numbers of a row, but not stand among its first `needed`. */
static rs_status check_words(rs_row_writer *w, const rs_numbers *n, int needed) {
    return n->words < n->row->count && n->words - n->first < needed
               ? rs_row_fail(w, n->row, "cannot read '%.40s' as a number", n->row->cells[n->words])
               : RS_OK;
}

static rs_status write_stage_rows(rs_row_writer *w, int rows, int stages, bool nodes) {
    const int skipped = stages - rows;
    int excess = stages; /* the length that rows have beyond the strict triangle, if ragged */
    for (int i = 0; i < rows; i++) {
        const rs_numbers *n = &w->pending[i];
        const int first = nodes && n->row->bar != 0, stage = i + skipped;
        const int length = rs_numbers_length(n) - first;
        const bool lone_zero =
            stage == 0 && length == 1 && rows > 1 && rs_numbers_length(n + 1) - first == 1;
        if (i == 0 && length < stages)
            excess = lone_zero ? 0 : length - stage;
        const int wanted = excess == stages ? stages
                           : excess > 1     ? rs_numbers_length(w->pending) - first
                                            : stage + excess;
        if (check_words(w, n, first + stage) != RS_OK)
            return RS_BAD_INPUT;
        if (length > stages || (!w->delimited && length != wanted && !lone_zero))
            return rs_row_fail(w, n->row, "stage %d has %d coefficients, but needs %d", stage + 1,
                               length, length > stages ? stages : wanted);
        rs_move_to_row(w, n->row);
        if (first)
            write_entry(w, "alpha_sums", 0, stage + 1, rs_numbers_cell(n, 0));
        for (int k = 0; k < length || k < stage + (stages == 1); k++)
            write_entry(w, "alpha", stage + 1, k + 1, rs_numbers_cell(n, first + k));
    }
    return RS_OK;
}

static rs_status write_weights(rs_row_writer *w, int rows, int stages) {
    bool has_main = false;
    for (int i = rows; i < w->count; i++) {
        const rs_numbers *n = &w->pending[i];
        const rs_word word = n->label ? rs_parse_label(n->label).word : RS_WORD_NONE;
        const bool errors = rs_word_is_embedded(word) && word != RS_WORD_EMBEDDED;
        const bool embedded = word == RS_WORD_EMBEDDED || has_main;
        has_main |= !errors && !embedded;
        if (check_words(w, n, stages) != RS_OK)
            return RS_BAD_INPUT;
        if (rs_numbers_length(n) > stages || (!n->order && n->row->count - n->first < stages))
            return rs_row_fail(w, n->row,
                               "this row of weights has %d entries, but there are %d stages",
                               rs_numbers_length(n), stages);
        rs_move_to_row(w, n->row);
        if (n->order)
            rs_text_printf(w->out, "%sorder = %d; ", embedded ? "embedded_" : "", n->order);
        for (int k = 0; k < stages; k++)
            write_entry(w, errors ? "e" : embedded ? "bhat" : "b", 0, k + 1, rs_numbers_cell(n, k));
    }
    return RS_OK;
}

/* Bare rows of 1, 2, 3 and 3 numbers: three implicit stages, or two explicit ones and two rows of
 * weights. Equal last rows show the first. */
static bool is_ambiguous(const rs_row_writer *w, int rows) {
    const rs_numbers *last = &w->pending[w->count - 1];
    if (rows < 2 || w->count != rows + 1 || rs_numbers_length(w->pending) != 1 ||
        starts_with_zero(w) || last->after_rule || rs_marked_as_weights(w, last) ||
        rs_numbers_length(last - 1) != rs_numbers_length(last))
        return false;
    for (int k = 0; k < rs_numbers_length(last); k++)
        if (strcmp(rs_numbers_cell(last, k), rs_numbers_cell(last - 1, k)) != 0)
            return true;
    return false;
}

static double sum_from(const rs_numbers *n, int first) {
    double sum = 0;
    for (int k = first; k < rs_numbers_length(n) && k <= RS_MAX_STAGES; k++)
        sum += rs_cell_value(rs_numbers_cell(n, k));
    return sum;
}

static double first_value(const rs_numbers *n) {
    return rs_cell_value(rs_numbers_cell(n, 0));
}

/* Most of the first `rows` start with the sum of their other numbers. Zeros show nothing. */
static bool starts_with_nodes(const rs_row_writer *w, int rows) {
    int balance = 0;
    for (int i = 0; i < rows; i++) {
        const double node = first_value(&w->pending[i]);
        balance += fabs(node - sum_from(&w->pending[i], 1)) < 1e-3 * fabs(node) ? 1 : -(node != 0);
    }
    return balance > 0;
}

static int width_of_last_rows(const rs_row_writer *w) {
    const rs_numbers *last = &w->pending[w->count - 1];
    return FLINT_MAX(rs_numbers_length(last), rs_numbers_length(last - 1));
}

/* In the corner below the nodes, manuals print the order of the weights, and programs a zero. */
static void read_corners(rs_row_writer *w) {
    const int stages = width_of_last_rows(w) - 1;
    if (stages < 1 || w->count - stages < 1 || w->count - stages > 2)
        return;
    bool rectangular = true, orders = rows_above_rule(w) == stages;
    for (int i = 0; i < w->count; i++) {
        const rs_numbers *n = &w->pending[i];
        const double corner = first_value(n);
        rectangular &= rs_numbers_length(n) == stages + 1;
        if (i < stages)
            continue;
        if (rs_marked_as_weights(w, n) ||
            !(corner >= 0 && corner <= RS_MAX_ORDER && corner == floor(corner)))
            return;
        orders &= n->row->bar == 1 || fabs(sum_from(n, 1) - 1) < fabs(sum_from(n, 0) - 1);
    }
    for (int i = stages; i < w->count && (orders || (rectangular && starts_with_nodes(w, stages)));
         i++) {
        rs_numbers *n = &w->pending[i];
        n->order = (int)first_value(n);
        n->label = i == stages ? "b" : "bhat";
        n->first++;
    }
}

static bool has_marked_weights(const rs_row_writer *w) {
    const int above = rows_above_rule(w), width = width_of_last_rows(w);
    bool marked = above && (above == width || above == width - 1);
    for (const rs_numbers *n = w->pending + 1; n < w->pending + w->count; n++) {
        const rs_word word = n->label ? rs_parse_label(n->label).word : RS_WORD_NONE;
        marked |= n->row->bar == 0 || word == RS_WORD_B || word == RS_WORD_EMBEDDED;
    }
    return marked;
}

static bool has_only_whole_numbers(const rs_row_writer *w) {
    bool whole = true;
    for (const rs_numbers *n = w->pending; n < w->pending + w->count; n++)
        for (int k = 0; k < rs_numbers_length(n) && whole; k++)
            whole = fmod(rs_cell_value(rs_numbers_cell(n, k)), 1) == 0;
    return whole;
}

static bool is_stochastic_matrix(const rs_row_writer *w) {
    bool stochastic = true;
    for (const rs_numbers *n = w->pending; n < w->pending + w->count; n++)
        stochastic &= fabs(sum_from(n, 0) - 1) < 1e-6;
    return stochastic;
}

/* The rows have about the shape of a table, and any one of its signs, of which a slip spoils only
 * some: marked weights, a first stage of zeros, nodes, or weights that sum to 1. */
bool rs_looks_like_butcher(const rs_row_writer *w) {
    const rs_numbers *first = w->pending, *last = &w->pending[w->count - 1];
    const int width = width_of_last_rows(w);
    if (w->too_long || w->count > width + 3 || w->count < width - 2)
        return false;
    if (has_only_whole_numbers(w)) /* as in Euler's methods */
        return has_marked_weights(w) && rs_numbers_length(first) > 1 && w->count <= 4 &&
               (sum_from(last, 0) == 1 || sum_from(last, 1) == 1);
    if (has_marked_weights(w))
        return true;
    const bool triangle = width > 2 && sum_from(first, 0) == 0 && sum_from(first + 1, 2) == 0;
    return !is_stochastic_matrix(w) &&
           (triangle || starts_with_nodes(w, w->count - 1) ||
            fabs(sum_from(last, 0) - 1) < (w->count > width ? 0.05 : 1e-6) ||
            fabs(sum_from(last - 1, 0) - 1) < 1e-6);
}

rs_status rs_write_butcher(rs_row_writer *w) {
    read_corners(w);
    const rs_row *last = w->pending[w->count - 1].row;
    const int rows = count_stage_rows(w);
    if (rows == w->count || rows < 1 || w->count - rows > 2)
        return rs_row_fail(
            w, last, "expected Butcher's layout, but %s",
            rows == w->count ? "no row of weights follows the stages; is the file cut short?"
                             : "more than two rows of weights follow the stages; label the arrays");
    if (is_ambiguous(w, rows))
        return rs_row_fail(w, w->pending[rows - 1].row,
                           "this row could be the last stage or the first row of weights; "
                           "put a rule such as --- above the weights");
    int stages = rows;
    for (int i = rows; i < w->count && !starts_with_zero(w); i++)
        if (rs_numbers_length(&w->pending[i]) == rows + 1)
            stages = rows + 1; /* the first stage, all zeros, is left out */
    if (write_stage_rows(w, rows, stages, has_nodes(w, rows, stages)) != RS_OK)
        return RS_BAD_INPUT;
    return write_weights(w, rows, stages);
}
