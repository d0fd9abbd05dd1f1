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
static void check_stray(rs_row_writer *w, const rs_row *row) {
    int count = 0, filled = 0;
    for (int k = 0; k < row->count; k++) {
        count += rs_cell_is_numeric(row->cells[k]);
        filled += *row->cells[k] != '\0';
    }
    if (w->seen_table && count > 1 && count + 1 >= filled)
        rs_row_fail(w, row,
                    "these numbers belong to no array; join them to the table above, or label "
                    "them as in b or bhat");
}

static char *title_text(const rs_row *row) {
    rs_text title = {0};
    for (int k = 0; k < row->count; k++)
        rs_text_printf(&title, "%s%s", *row->cells[k] && title.length ? " " : "", row->cells[k]);
    return rs_text_take(&title);
}

static rs_layout_table *last_table(const rs_row_writer *w) {
    return &w->tables->items[w->tables->count - 1];
}

static void start_table(rs_row_writer *w) {
    rs_layout_tables *tables = w->tables;
    RS_GROW(rs_layout_table, tables->items, tables->count);
    tables->items[tables->count] = (rs_layout_table){0};
    w->out = &tables->items[tables->count++].assignments;
    w->line = 1;
    w->seen_butcher = false;
}

static void write_table(rs_row_writer *w) {
    if (w->seen_butcher)
        start_table(w);
    w->seen_butcher = true;
    last_table(w)->title = w->title ? title_text(w->title) : NULL;
    last_table(w)->evident = true;
    if (!w->failed)
        rs_write_butcher(w);
}

/* Rows that are other data leave only a hint, for a file in which no table is found. */
static void pass_over(rs_row_writer *w) {
    rs_row_fail(w, w->pending->row,
                "these rows are not in Butcher's layout, and none of the last sums to 1");
    if (!w->tables->hint)
        w->tables->hint = rs_copy_string(w->error->message);
    w->failed = false;
}

static void keep_failure(rs_row_writer *w) {
    if (w->failed && !last_table(w)->failure)
        last_table(w)->failure = rs_copy_string(w->error->message);
    w->failed = false;
}

static bool is_matrix_word(rs_word word) {
    return word == RS_WORD_A || word == RS_WORD_ALPHA || word == RS_WORD_GAMMA ||
           word == RS_WORD_C || word == RS_WORD_H || word == RS_WORD_DENSE;
}

static void flush(rs_row_writer *w) {
    const bool table = w->name || (w->count > 1 && rs_looks_like_butcher(w));
    if (w->name) {
        write_named(w);
        last_table(w)->evident |= w->failed && w->count > 1 && !strchr(w->name, ' ') &&
                                  is_matrix_word(rs_parse_label(w->name).word);
    } else if (table) {
        write_table(w);
    } else if (w->count == 1 && w->seen_table) { /* a page number or the like */
        check_stray(w, w->pending->row);
    } else if (w->count) {
        pass_over(w);
    }
    keep_failure(w);
    if (w->count > 1)
        w->seen_table = table;
    if (w->count) {
        w->name = NULL;
        w->title = NULL;
    }
    w->count = 0;
    w->too_long = false;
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
static void find_numbers(rs_row_writer *w, rs_numbers *n, const rs_row *row) {
    int first = first_filled(row);
    *n = (rs_numbers){.row = row, .first = first, .end = first};
    if (first < row->count && !rs_cell_is_numeric(row->cells[first]) &&
        !is_meant_as_number(row->cells[first]))
        n->label = row->cells[first++];
    const bool unknown = n->label && !rs_parse_label(n->label).word;
    if (unknown && row->bar < 1 && (w->count < 2 || w->name))
        return;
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
        !(unknown && count < 2)) {
        rs_row_fail(w, row, "cannot read '%.40s' as a number", row->cells[n->words]);
        end = row->count;
    } else if (count < 2 && (unknown || (words && !w->delimited && !n->label && row->bar < 0))) {
        return; /* "Table 2" and "4 Results" are titles */
    }
    n->first = first;
    n->end = end;
}

static void add_row(rs_row_writer *w, const rs_row *row, bool after_rule) {
    rs_numbers n;
    find_numbers(w, &n, row);
    n.after_rule = after_rule;
    const rs_word word = n.label ? rs_parse_label(n.label).word : RS_WORD_NONE;
    if (rs_numbers_length(&n) == 0) {
        int filled = 0;
        for (int k = 0; k < row->count; k++)
            filled += *row->cells[k] != '\0';
        if (filled == 0)
            return;
        flush(w);
        check_stray(w, row);
        keep_failure(w);
        w->name = word && filled == 1 ? n.label : NULL;
        if (!w->name && (!w->title || w->title->line + 2 < row->line))
            w->title = row;
        return;
    }
    const bool weights = !w->name && w->count && !is_matrix_word(word) && word != RS_WORD_NODES;
    if (n.label && !weights) {
        flush(w);
        w->name = word ? n.label : NULL;
    } else if (!w->name && w->count > 1 && !rs_marked_as_weights(w, &n) &&
               rs_marked_as_weights(w, &w->pending[w->count - 1])) {
        flush(w); /* the next table begins */
    }
    w->too_long = w->count == RS_MOST_ROWS;
    if (w->too_long)
        rs_row_fail(w, row, "more rows than the limit of %d stages allows", RS_MAX_STAGES);
    else
        w->pending[w->count++] = n;
}

static void add_grid_row(rs_row_writer *w, const rs_row *row, bool after_rule) {
    if (w->count == 0)
        w->margin = first_filled(row);
    rs_text pairs = {0};
    const bool listed = write_pairs(&pairs, row);
    if (row->last) {
        flush(w);
        w->seen_table = false;
        w->title = NULL;
    } else if (row->statement || listed) {
        flush(w);
        rs_move_to_row(w, row);
        rs_text_printf(w->out, "%s; ", listed ? pairs.data : row->statement);
    } else if (!row->rule) {
        add_row(w, row, after_rule);
    }
    rs_text_clear(&pairs);
}

void rs_layout_to_assignments(rs_layout_tables *tables, const char *text, const char *origin) {
    enum { MOST_TABLES = 1000 };
    rs_grid grid;
    rs_error error;
    const bool split = rs_grid_split(&grid, text, origin, &error) == RS_OK;
    rs_row_writer w = {
        .tables = tables, .origin = origin, .error = &error, .delimited = grid.delimited};
    *tables = (rs_layout_tables){.hint = split ? NULL : rs_copy_string(error.message)};
    start_table(&w);
    int i = 0;
    for (; split && i < grid.count && tables->count <= MOST_TABLES; i++)
        add_grid_row(&w, &grid.rows[i], i && grid.rows[i - 1].rule);
    flush(&w);
    if (split && i < grid.count)
        rs_row_fail(&w, &grid.rows[i], "more tables than the limit of %d", MOST_TABLES);
    keep_failure(&w);
    rs_grid_clear(&grid);
}

void rs_layout_tables_clear(rs_layout_tables *tables) {
    for (int k = 0; k < tables->count; k++) {
        rs_text_clear(&tables->items[k].assignments);
        free(tables->items[k].title);
        free(tables->items[k].failure);
    }
    free(tables->items);
    free(tables->hint);
}
