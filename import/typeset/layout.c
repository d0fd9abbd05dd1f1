#include "import/typeset/layout.h"

#include <ctype.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "import/typeset/butcher.h"

static void write_label(rs_text *out, const char *label) {
    const size_t length = strcspn(label, ":*'");
    rs_text_printf(out, "%.*s%s = ", (int)length, label,
                   label[length] && label[length] != ':' ? "star" : "");
}

static void write_named(rs_row_writer *w) {
    for (int i = 0; i < w->count; i++) {
        const rs_numbers *n = &w->pending[i];
        const int length = rs_numbers_length(n);
        rs_move_to_row(w, n->row);
        if (i == 0)
            write_label(w->out, w->name);
        const bool scalar = w->count == 1 && length == 1;
        rs_text_add(w->out, scalar ? "" : i ? "[" : w->count > 1 ? "[[" : "[");
        for (int k = 0; k < length; k++)
            rs_text_printf(w->out, "%s(%s)", k ? ", " : "", rs_numbers_cell(n, k));
        rs_text_add(w->out, scalar             ? "; "
                            : i + 1 < w->count ? "], "
                            : w->count > 1     ? "]]; "
                                               : "]; ");
    }
}

/* Numbers that are cut off from their table must not be dropped unseen. */
static rs_status check_stray(rs_row_writer *w, const rs_row *row) {
    int count = 0, filled = 0;
    for (int k = 0; k < row->count; k++) {
        count += rs_cell_is_numeric(row->cells[k]);
        filled += *row->cells[k] != '\0';
    }
    return w->seen_table && count > 1 && count + 1 >= filled
               ? rs_row_fail(
                     w, row,
                     "these numbers belong to no array; join them to the table above, or label "
                     "them as in b or bhat")
               : RS_OK;
}

static char *title_text(const rs_row *row) {
    rs_text title = {0};
    for (int k = 0; k < row->count; k++)
        rs_text_printf(&title, "%s%s", *row->cells[k] && title.length ? " " : "", row->cells[k]);
    return rs_text_take(&title);
}

static void start_table(rs_row_writer *w) {
    rs_layout_tables *tables = w->tables;
    RS_GROW(rs_layout_table, tables->items, tables->count);
    tables->items[tables->count] = (rs_layout_table){{0}, NULL};
    w->out = &tables->items[tables->count++].assignments;
    w->line = 1;
}

static rs_status write_table(rs_row_writer *w) {
    enum { MOST_TABLES = 1000 };
    if (w->tables->count == MOST_TABLES)
        return rs_row_fail(w, w->pending->row, "more tables than the limit of %d", MOST_TABLES);
    if (w->seen_butcher)
        start_table(w);
    w->seen_butcher = true;
    w->tables->items[w->tables->count - 1].title = w->title ? title_text(w->title) : NULL;
    return rs_write_butcher(w);
}

static rs_status flush(rs_row_writer *w) {
    rs_status status = RS_OK;
    if (w->name)
        write_named(w);
    else if (w->count > 1)
        status = write_table(w);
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
        const rs_label label = rs_parse_label(row->cells[k]);
        if (!label.word || k + 1 == row->count || !is_meant_as_number(row->cells[k + 1]) ||
            !(label.subscripted || label.word == RS_WORD_GAMMA ||
              !rs_word_is_coefficient(label.word)))
            return false;
        pairs++;
        gamma = label.word == RS_WORD_GAMMA && !label.subscripted;
        write_label(out, row->cells[k]);
        rs_text_printf(out, "(%s); ", row->cells[++k]);
    }
    /* A lone gamma may be the first row of its matrix. */
    return out->length > 0 && (pairs > 1 || !gamma);
}

/* Fails where a row of numbers holds something else. Leaves `n` empty for a row of words. */
static rs_status find_numbers(rs_row_writer *w, rs_numbers *n, const rs_row *row) {
    int first = first_filled(row);
    *n = (rs_numbers){.row = row, .first = first, .end = first};
    if (first < row->count && !rs_cell_is_numeric(row->cells[first]) &&
        !is_meant_as_number(row->cells[first]))
        n->label = row->cells[first++];
    const bool unknown = n->label && !rs_parse_label(n->label).word;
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
        return rs_row_fail(w, row, "cannot read '%.40s' as a number", row->cells[n->words]);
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

static rs_status add_row(rs_row_writer *w, const rs_row *row, bool after_rule) {
    rs_numbers n;
    if (find_numbers(w, &n, row) != RS_OK)
        return RS_BAD_INPUT;
    n.after_rule = after_rule;
    const rs_word word = n.label ? rs_parse_label(n.label).word : RS_WORD_NONE;
    if (rs_numbers_length(&n) == 0) {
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
    const bool weights = !w->name && w->count && !is_matrix_word(word) && word != RS_WORD_NODES;
    if (n.label && !weights) {
        if (flush(w) != RS_OK)
            return RS_BAD_INPUT;
        w->name = word ? n.label : NULL;
    } else if (!w->name && w->count > 1 && !rs_marked_as_weights(w, &n) &&
               rs_marked_as_weights(w, &w->pending[w->count - 1])) {
        if (flush(w) != RS_OK) /* the next table begins */
            return RS_BAD_INPUT;
    }
    if (w->count == RS_MOST_ROWS)
        return rs_row_fail(w, row, "more rows than the limit of %d stages allows", RS_MAX_STAGES);
    w->pending[w->count++] = n;
    return RS_OK;
}

rs_status rs_layout_to_assignments(rs_layout_tables *tables, const char *text, const char *origin,
                                   rs_error *error) {
    rs_grid grid;
    rs_status status = rs_grid_split(&grid, text, origin, error);
    rs_row_writer w = {
        .tables = tables, .origin = origin, .error = error, .delimited = grid.delimited};
    *tables = (rs_layout_tables){0};
    start_table(&w);
    for (int i = 0; i < grid.count && status == RS_OK; i++) {
        const rs_row *row = &grid.rows[i];
        if (w.count == 0)
            w.margin = first_filled(row);
        rs_text pairs = {0};
        const bool listed = write_pairs(&pairs, row);
        if (row->statement || listed) {
            status = flush(&w);
            rs_move_to_row(&w, row);
            rs_text_printf(w.out, "%s; ", listed ? pairs.data : row->statement);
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

void rs_layout_tables_clear(rs_layout_tables *tables) {
    for (int k = 0; k < tables->count; k++) {
        rs_text_clear(&tables->items[k].assignments);
        free(tables->items[k].title);
    }
    free(tables->items);
}
