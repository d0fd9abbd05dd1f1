/* Rows of numbers on their way to assignments, and Butcher's layout among them. */
#ifndef RS_IMPORT_TYPESET_BUTCHER_H
#define RS_IMPORT_TYPESET_BUTCHER_H

#include "base/limits.h"
#include "base/text.h"
#include "import/roles/names.h"
#include "import/typeset/grid.h"

enum { RS_MOST_ROWS = RS_MAX_STAGES + 3 };

/* The numbers of a row: its cells from `first` up to `end`, where empty ones are zeros. */
typedef struct {
    const rs_row *row;
    int first, end;
    const char *label; /* NULL if it has none */
    int words;         /* the first cell of words after the numbers, or the row's count */
    bool after_rule;
    int order; /* that stands before a row of weights; 0 if none does */
} rs_numbers;

typedef struct {
    struct rs_layout_tables *tables;
    rs_text *out; /* the assignments of the last of them */
    const char *origin;
    rs_error *error; /* the first failure among the pending rows */
    bool delimited;
    int line;            /* that the output has reached */
    int margin;          /* empty columns to the left of everything */
    const char *name;    /* of the array that the pending rows belong to; NULL: Butcher's layout */
    const rs_row *title; /* the words above the pending rows */
    rs_numbers pending[RS_MOST_ROWS];
    int count;
    bool failed, too_long;
    bool seen_table, seen_butcher;
} rs_row_writer;

/* Notes the first failure among the pending rows, and returns RS_BAD_INPUT. */
RS_PRINTF(3) rs_status rs_row_fail(rs_row_writer *w, const rs_row *row, const char *format, ...);

/* Brings the output to the row's line. */
void rs_move_to_row(rs_row_writer *w, const rs_row *row);

int rs_numbers_length(const rs_numbers *n);

/* "0" for an empty cell, and past the end. */
const char *rs_numbers_cell(const rs_numbers *n, int k);

typedef struct {
    rs_word word;
    bool subscripted;
} rs_label;

/* What a label such as "b", "b_hat:" or "a21" spells, or no word. */
rs_label rs_parse_label(const char *label);

/* By a label, or an empty first column. `n` need not be pending yet. */
bool rs_marked_as_weights(const rs_row_writer *w, const rs_numbers *n);

/* Whether the pending rows are meant as a table, and are not other data. One slip does not change
 * the answer. */
bool rs_looks_like_butcher(const rs_row_writer *w);

/* Writes the pending rows, two or more, as stages and weights. */
rs_status rs_write_butcher(rs_row_writer *w);

#endif
