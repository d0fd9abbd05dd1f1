#include "tableau/paste_layout.h"

#include <ctype.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "tableau/paste_names.h"

enum { MOST_ROWS = RS_MAX_STAGES + 3 };

/* The numbers of a row: its cells from `first` up to `end`, where empty ones are zeros. */
typedef struct {
    const rs_row *row;
    int first, end;
    const char *label; /* NULL if it has none */
    int words;         /* the first cell of words after the numbers, or the row's count */
    bool after_rule;
} numbers;

typedef struct {
    rs_text *out;
    const char *origin;
    rs_error *error;
    bool delimited;
    int line;            /* that the output has reached */
    int margin;          /* empty columns to the left of everything */
    const char *name;    /* of the array that the pending rows belong to; NULL: Butcher's layout */
    const rs_row *title; /* the words above the pending rows */
    numbers pending[MOST_ROWS];
    int count;
    bool seen_table;
} writer;

#define fail_on(w, row, ...)                                                                       \
    (rs_error_set((w)->error, RS_BAD_INPUT, __VA_ARGS__),                                          \
     rs_error_prefix((w)->error, "%s:%d", (w)->origin, (row)->line), RS_BAD_INPUT)

static void move_to(writer *w, const rs_row *row) {
    for (; w->line < row->line; w->line++)
        rs_text_add_char(w->out, '\n');
}

static int length_of(const numbers *n) {
    return n->end - n->first;
}

static const char *cell_of(const numbers *n, int k) {
    const char *cell = n->first + k < n->end ? n->row->cells[n->first + k] : "";
    return *cell ? cell : "0";
}

static bool starts_with_zero(const writer *w) {
    const char *cell = cell_of(w->pending, 0);
    return !strchr("123456789(s", cell[strspn(cell, "+-0.")]) || !cell[strspn(cell, "+-0.")];
}

/* Brackets keep "1 - 2" one entry, and a second number in a cell from passing for a list. */
static void write_entry(writer *w, const char *name, int row, int column, const char *cell) {
    if (row)
        rs_text_printf(w->out, "%s[%d,%d] = (%s); ", name, row, column, cell);
    else
        rs_text_printf(w->out, "%s[%d] = (%s); ", name, column, cell);
}

/* The word that a label such as "b", "b_hat:" or "a21" spells, or none. */
static rs_name parse_label(const char *label) {
    char name[32] = "";
    size_t length =
        strspn(label, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
    const char *rest = label + length;
    if (length >= sizeof name || !isalpha((unsigned char)*label) ||
        rest[strspn(rest, ":*' ()[],0123456789")])
        return (rs_name){0};
    memcpy(name, label, length);
    rs_name parsed = rs_name_parse(name, NULL);
    if (parsed.word == RS_WORD_B && (*rest == '*' || *rest == '\''))
        parsed.word = RS_WORD_BHAT;
    if (*rest == '(' || *rest == '[')
        parsed.code[0] = '1';
    return parsed;
}

static void write_label(rs_text *out, const char *label) {
    const size_t length = strcspn(label, ":*'");
    rs_text_printf(out, "%.*s%s = ", (int)length, label,
                   label[length] && label[length] != ':' ? "star" : "");
}

static void write_named(writer *w) {
    for (int i = 0; i < w->count; i++) {
        const numbers *n = &w->pending[i];
        const int length = length_of(n);
        move_to(w, n->row);
        if (i == 0)
            write_label(w->out, w->name);
        const bool scalar = w->count == 1 && length == 1;
        rs_text_add(w->out, scalar ? "" : i ? "[" : w->count > 1 ? "[[" : "[");
        for (int k = 0; k < length; k++)
            rs_text_printf(w->out, "%s(%s)", k ? ", " : "", cell_of(n, k));
        rs_text_add(w->out, scalar             ? "; "
                            : i + 1 < w->count ? "], "
                            : w->count > 1     ? "]]; "
                                               : "]; ");
    }
}

static bool is_marked_as_weights(const writer *w, const numbers *n) {
    return n->label || n->row->bar == 0 ||
           (n->row->bar < 0 && n->first > w->margin && n != w->pending &&
            w->pending->first == w->margin);
}

/* The rows of weights are marked by a label, a rule, or an empty first column. Otherwise their
 * length is the number of stages. */
static int count_stage_rows(const writer *w) {
    int rows = w->count;
    while (rows > 1 && is_marked_as_weights(w, &w->pending[rows - 1]))
        rows--;
    for (int i = 1; i < rows; i++)
        if (w->pending[i].after_rule && i >= w->count - 2)
            return i;
    const int stages = length_of(&w->pending[w->count - 1]);
    if (rows < w->count || w->pending[rows - 1].row->bar > 0)
        return rows;
    const bool first_is_zero = starts_with_zero(w);
    const int omitted =
        !first_is_zero && stages > 1 && length_of(w->pending) < stages && w->count <= stages + 1 &&
        (w->count == stages || length_of(&w->pending[stages - 1]) == stages) &&
        length_of(&w->pending[stages - 2]) + (length_of(w->pending) == 1) == stages &&
        (w->count == stages || length_of(w->pending) == 2);
    return stages - omitted < w->count ? stages - omitted : w->count;
}

/* Without a bar, the first column holds the nodes if the rows are too long to be the matrix alone.
 */
static bool has_nodes(const writer *w, int rows, int stages) {
    const numbers *last = &w->pending[rows - 1], *weights = &w->pending[rows];
    if (last->row->bar >= 0)
        return last->row->bar > 0;
    if (weights->first > last->first && !weights->label)
        return true;
    if (w->delimited && weights->label && weights->first > last->first)
        return true;
    const bool first_is_zero = starts_with_zero(w);
    return length_of(last) > stages ||
           (length_of(last) == stages && length_of(w->pending) < stages &&
            (first_is_zero || rows < stages));
}

/* Words may follow the numbers of a row, but not stand among its first `needed`. */
static rs_status check_words(writer *w, const numbers *n, int needed) {
    return n->words < n->row->count && n->words - n->first < needed
               ? fail_on(w, n->row, "cannot read '%.40s' as a number", n->row->cells[n->words])
               : RS_OK;
}

static rs_status write_stage_rows(writer *w, int rows, int stages, bool nodes) {
    const int skipped = stages - rows;
    int excess = stages; /* the length that rows have beyond the strict triangle, if ragged */
    for (int i = 0; i < rows; i++) {
        const numbers *n = &w->pending[i];
        const int first = nodes && n->row->bar != 0, stage = i + skipped;
        const int length = length_of(n) - first;
        const bool lone_zero =
            stage == 0 && length == 1 && rows > 1 && length_of(n + 1) - first == 1;
        if (i == 0 && length < stages)
            excess = lone_zero ? 0 : length - stage;
        const int wanted = excess == stages ? stages
                           : excess > 1     ? length_of(w->pending) - first
                                            : stage + excess;
        if (check_words(w, n, first + stage) != RS_OK)
            return RS_BAD_INPUT;
        if (length > stages || (!w->delimited && length != wanted && !lone_zero))
            return fail_on(w, n->row, "stage %d has %d coefficients, but needs %d", stage + 1,
                           length, length > stages ? stages : wanted);
        move_to(w, n->row);
        if (first)
            write_entry(w, "alpha_sums", 0, stage + 1, cell_of(n, 0));
        for (int k = 0; k < length || k < stage + (stages == 1); k++)
            write_entry(w, "alpha", stage + 1, k + 1, cell_of(n, first + k));
    }
    return RS_OK;
}

static void write_title(writer *w) {
    move_to(w, w->title);
    rs_text_add(w->out, "; function \"");
    for (int k = 0, words = 0; k < w->title->count; k++) {
        rs_text_add(w->out, *w->title->cells[k] && words++ ? " " : "");
        for (const char *at = w->title->cells[k]; *at; at++)
            rs_text_append(w->out, strchr("\"\\", *at) ? "'" : at, 1);
    }
    rs_text_add(w->out, "\"; ");
}

static rs_status write_weights(writer *w, int rows, int stages) {
    bool has_main = false;
    for (int i = rows; i < w->count; i++) {
        const numbers *n = &w->pending[i];
        const rs_word word = n->label ? parse_label(n->label).word : RS_WORD_NONE;
        const bool errors = word == RS_WORD_E || word == RS_WORD_BTILDE;
        const bool embedded = word == RS_WORD_BHAT || has_main;
        has_main |= !errors && !embedded;
        if (check_words(w, n, stages) != RS_OK)
            return RS_BAD_INPUT;
        if (length_of(n) > stages || n->row->count - n->first < stages)
            return fail_on(w, n->row, "this row of weights has %d entries, but there are %d stages",
                           length_of(n), stages);
        move_to(w, n->row);
        for (int k = 0; k < stages; k++)
            write_entry(w, errors ? "e" : embedded ? "bhat" : "b", 0, k + 1, cell_of(n, k));
    }
    return RS_OK;
}

/* Bare rows of 1, 2, 3 and 3 numbers: three implicit stages, or two explicit ones and two rows of
 * weights. Equal last rows show the first. */
static bool is_ambiguous(const writer *w, int rows) {
    const numbers *last = &w->pending[w->count - 1];
    if (rows < 2 || w->count != rows + 1 || length_of(w->pending) != 1 || starts_with_zero(w) ||
        last->after_rule || is_marked_as_weights(w, last) || length_of(last - 1) != length_of(last))
        return false;
    for (int k = 0; k < length_of(last); k++)
        if (strcmp(cell_of(last, k), cell_of(last - 1, k)) != 0)
            return true;
    return false;
}

static rs_status write_butcher(writer *w) {
    const rs_row *last = w->pending[w->count - 1].row;
    const int rows = count_stage_rows(w);
    if (rows == w->count || rows < 1 || w->count - rows > 2)
        return fail_on(w, last, "expected Butcher's layout, but %s",
                       rows == w->count
                           ? "no row of weights follows the stages; is the file cut short?"
                           : "more than two rows of weights follow the stages; label the arrays");
    if (is_ambiguous(w, rows))
        return fail_on(w, w->pending[rows - 1].row,
                       "this row could be the last stage or the first row of weights; "
                       "put a rule such as --- above the weights");
    int stages = rows;
    for (int i = rows; i < w->count && !starts_with_zero(w); i++)
        if (length_of(&w->pending[i]) == rows + 1)
            stages = rows + 1; /* the first stage, all zeros, is left out */
    if (w->title)
        write_title(w);
    if (write_stage_rows(w, rows, stages, has_nodes(w, rows, stages)) != RS_OK)
        return RS_BAD_INPUT;
    return write_weights(w, rows, stages);
}

/* Numbers that are cut off from their table must not be dropped unseen. */
static rs_status check_stray(writer *w, const rs_row *row) {
    int count = 0, filled = 0;
    for (int k = 0; k < row->count; k++) {
        count += rs_cell_is_numeric(row->cells[k]);
        filled += *row->cells[k] != '\0';
    }
    return w->seen_table && count > 1 && count + 1 >= filled
               ? fail_on(w, row,
                         "these numbers belong to no array; join them to the table above, or label "
                         "them as in b or bhat")
               : RS_OK;
}

static rs_status flush(writer *w) {
    rs_status status = RS_OK;
    if (w->name)
        write_named(w);
    else if (w->count > 1)
        status = write_butcher(w);
    else if (w->count == 1) /* a page number or the like */
        status = check_stray(w, w->pending->row);
    w->seen_table |= w->count > 1;
    if (w->count) {
        w->name = NULL;
        w->title = NULL;
    }
    w->count = 0;
    return status;
}

static bool is_meant_as_number(const char *cell) {
    return rs_is_one_of(cell + (*cell == '-'), "nan inf infinity") || *cell == '#' ||
           isdigit((unsigned char)cell[strspn(cell, "+-.(")]);
}

static int first_filled(const rs_row *row) {
    int first = 0;
    while (first < row->count && !*row->cells[first])
        first++;
    return first;
}

/* a21 0.5 a31 0.25 */
static bool write_pairs(rs_text *out, const rs_row *row) {
    int pairs = 0;
    bool gamma = false;
    for (int k = 0; k < row->count; k++) {
        if (!*row->cells[k])
            continue;
        const rs_name label = parse_label(row->cells[k]);
        if (!label.word || k + 1 == row->count || !is_meant_as_number(row->cells[k + 1]) ||
            !(label.code[0] || label.word == RS_WORD_GAMMA || !rs_word_is_coefficient(label.word)))
            return false;
        pairs++;
        gamma = label.word == RS_WORD_GAMMA && !label.code[0];
        write_label(out, row->cells[k]);
        rs_text_printf(out, "(%s); ", row->cells[++k]);
    }
    /* A lone gamma may be the first row of its matrix. */
    return out->length > 0 && (pairs > 1 || !gamma);
}

/* Fails where a row of numbers holds something else. Leaves `n` empty for a row of words. */
static rs_status find_numbers(writer *w, numbers *n, const rs_row *row) {
    int first = first_filled(row);
    *n = (numbers){.row = row, .first = first, .end = first};
    if (first < row->count && !rs_cell_is_numeric(row->cells[first]) &&
        !is_meant_as_number(row->cells[first]))
        n->label = row->cells[first++];
    const bool unknown = n->label && !parse_label(n->label).word;
    if (unknown && row->bar < 1 && (w->count < 2 || w->name))
        return RS_OK;
    if (n->label && row->bar > first)
        first = row->bar;
    int end = first, count = 0;
    for (n->words = first; n->words < row->count; n->words++) {
        const char *cell = row->cells[n->words];
        if (*cell && !rs_cell_is_numeric(cell))
            break;
        count += *cell != '\0';
        end = *cell ? n->words + 1 : end;
    }
    const bool words = n->words < row->count;
    if (words && is_meant_as_number(row->cells[n->words]) && (count || w->count) &&
        !(unknown && count < 2))
        return fail_on(w, row, "cannot read '%.40s' as a number", row->cells[n->words]);
    /* "Table 2" and "4 Results" are titles. */
    if (count < 2 && (unknown || (words && !w->delimited && !n->label && row->bar < 0)))
        return RS_OK;
    n->first = first;
    n->end = end;
    return RS_OK;
}

static bool is_matrix_word(rs_word word) {
    return word == RS_WORD_A || word == RS_WORD_ALPHA || word == RS_WORD_GAMMA ||
           word == RS_WORD_C || word == RS_WORD_H || word == RS_WORD_DENSE;
}

static rs_status add_row(writer *w, const rs_row *row, bool after_rule) {
    numbers n;
    if (find_numbers(w, &n, row) != RS_OK)
        return RS_BAD_INPUT;
    n.after_rule = after_rule;
    const rs_word word = n.label ? parse_label(n.label).word : RS_WORD_NONE;
    if (length_of(&n) == 0) {
        int filled = 0;
        for (int k = 0; k < row->count; k++)
            filled += *row->cells[k] != '\0';
        if (filled == 0)
            return RS_OK;
        const rs_status status = flush(w) == RS_OK ? check_stray(w, row) : RS_BAD_INPUT;
        w->name = word && filled == 1 ? n.label : NULL;
        if (!w->name && (!w->title || w->title->line + 2 < row->line))
            w->title = row;
        return status;
    }
    const bool weights =
        !w->name && w->count && !is_matrix_word(word) && word != RS_WORD_ALPHA_SUMS;
    if (n.label && !weights) {
        if (flush(w) != RS_OK)
            return RS_BAD_INPUT;
        w->name = word ? n.label : NULL;
    } else if (!w->name && w->count > 1 && !is_marked_as_weights(w, &n) &&
               is_marked_as_weights(w, &w->pending[w->count - 1])) {
        if (flush(w) != RS_OK) /* the next table begins */
            return RS_BAD_INPUT;
    }
    if (w->count == MOST_ROWS)
        return fail_on(w, row, "more rows than the limit of %d stages allows", RS_MAX_STAGES);
    w->pending[w->count++] = n;
    return RS_OK;
}

rs_status rs_layout_to_assignments(rs_text *assignments, const char *text, const char *origin,
                                   rs_error *error) {
    rs_grid grid;
    rs_status status = rs_grid_split(&grid, text, origin, error);
    writer w = {.out = assignments,
                .origin = origin,
                .error = error,
                .delimited = grid.delimited,
                .line = 1};
    for (int i = 0; i < grid.count && status == RS_OK; i++) {
        const rs_row *row = &grid.rows[i];
        if (w.count == 0)
            w.margin = first_filled(row);
        rs_text pairs = {0};
        const bool listed = write_pairs(&pairs, row);
        if (row->statement || listed) {
            status = flush(&w);
            move_to(&w, row);
            rs_text_printf(assignments, "%s; ", listed ? pairs.data : row->statement);
        } else if (!row->rule) {
            status = add_row(&w, row, i && row[-1].rule);
        }
        rs_text_clear(&pairs);
    }
    if (status == RS_OK)
        status = flush(&w);
    rs_grid_clear(&grid);
    return status;
}
