/* Lists in brackets: nested as in C and Python, or in rows as in Julia and MATLAB. */
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "import/paste_parser.h"

typedef struct {
    rs_block value;
    bool starts_row;
} element;

typedef struct {
    element *elements;
    int count;
    bool commas, semicolons; /* among its own tokens */
    bool rows;               /* some element starts a row */
} list;

static const rs_token *next_outside(const rs_parser *parser, const rs_token *at) {
    return (at->partner ? rs_parser_closer(parser, at) : at) + 1;
}

int rs_split_arguments(const rs_parser *parser, const rs_token *open, const rs_token **starts,
                       int most) {
    const rs_token *close = rs_parser_closer(parser, open);
    int count = 0;
    bool expected = true;
    for (const rs_token *at = open + 1; close && at < close && count < most;
         at = next_outside(parser, at)) {
        rs_scope_spend(parser->scope, 1);
        if (at->kind == ',' || at->kind == ';') {
            expected = true;
        } else if (expected && at->kind != '\n') {
            starts[count++] = at;
            expected = false;
        }
    }
    return count;
}

bool rs_parse_argument(rs_parser *parser, const rs_token *start, rs_block *value) {
    const rs_token *resume = parser->at;
    const rs_context context = parser->context;
    parser->at = start;
    parser->context = RS_IN_BRACKETS;
    bool good = rs_parse_value(parser, value);
    const int next = rs_parser_peek(parser)->kind;
    if (good && next != ',' && next != ';' && next != ')' && next != '}')
        good = rs_parser_unexpected(parser);
    parser->at = resume;
    parser->context = context;
    return good;
}

/* Where semicolons end the rows, or a comma goes with it, a line end is only a wrapped line. */
static bool parse_elements(rs_parser *parser, list *l, const rs_token *close, bool lines_are_rows) {
    bool row_ended = false, comma = true;
    while (parser->at < close) {
        const int kind = parser->at->kind;
        if (kind == ',' && comma)
            return rs_parser_fail(parser, "an entry is missing before this comma");
        if (kind == ',' || kind == ';' || kind == '\n') {
            row_ended = kind == ';' || (kind == '\n' && (row_ended || (lines_are_rows && !comma)));
            comma |= kind == ',';
            parser->at++;
            continue;
        }
        if (l->count && !comma && !parser->at->spaced && parser->at[-1].kind != ';' &&
            parser->at[-1].kind != '\n')
            return rs_parser_unexpected(parser);
        RS_GROW(element, l->elements, l->count);
        element *added = &l->elements[l->count];
        *added = (element){.starts_row = row_ended && l->count};
        l->count++;
        l->rows |= added->starts_row;
        row_ended = comma = false;
        const rs_token *start = parser->at;
        if (!rs_parse_value(parser, &added->value))
            return false;
        if (start->kind == RS_TOKEN_NAME && parser->at == start + 1 && added->value.count == 0)
            return rs_parser_fail(parser, "'%s' holds no number", start->text);
    }
    return parser->at == close || rs_parser_unexpected(parser);
}

/* Rust's [0.0; 6]. */
static bool repeats_zero(const list *l, int *count) {
    return l->count == 2 && l->semicolons && l->elements[0].value.rank == 0 &&
           rs_cell_is_zero(l->elements[0].value.cells) &&
           rs_block_whole(&l->elements[1].value, count) && *count > 2 && *count <= RS_MAX_STAGES;
}

static void join_elements(rs_block *value, const list *l) {
    bool nested = !l->rows && (l->commas || l->count == 1);
    for (int k = 0; k < l->count; k++)
        nested &= l->elements[k].value.rank > 0;
    int row = 0, column = 0;
    value->rank = (nested && l->count) || l->rows ? 2 : 1;
    for (int k = 0; k < l->count; k++) {
        const rs_block *part = &l->elements[k].value;
        if (k && (nested || l->elements[k].starts_row)) {
            row = value->rows;
            column = 0;
        }
        for (int n = 0; n < part->count; n++)
            rs_block_add(value, &part->cells[n], row + part->cells[n].row,
                         column + part->cells[n].column);
        column += part->columns;
        if (value->rows <= row)
            value->rows = row + 1;
        if (part->rank == 2)
            value->rank = 2;
    }
}

bool rs_parse_list(rs_parser *parser, rs_block *value) {
    const rs_token *open = parser->at, *close = rs_parser_closer(parser, open);
    if (!close)
        return rs_parser_fail(parser, "the '%s' on this line is never closed", open->text);
    list l = {0};
    parser->at++;
    for (const rs_token *at = open + 1; at < close; at = next_outside(parser, at)) {
        l.commas |= at->kind == ',';
        l.semicolons |= at->kind == ';';
        if (at->kind == RS_TOKEN_SCOPE && open->kind == '[' && at <= open + 7 && !l.commas &&
            rs_is_one_of(open[1].text, "real double"))
            parser->at = at + 1; /* Fortran's [real(dp) :: ...] */
    }
    rs_scope_spend(parser->scope, close - open);
    const rs_context context = parser->context;
    const bool square = open->kind == '[';
    parser->context = !square ? RS_IN_BRACKETS : l.commas ? RS_IN_STATEMENT : RS_IN_ROW;
    bool good = parse_elements(parser, &l, close, square && !l.semicolons);
    if (good && open->kind == '(' && l.count > 1 && !l.commas)
        good = rs_parser_fail(parser, "two numbers stand side by side");
    int zeros;
    if (good && open->kind == '(' && l.count == 1 && !l.commas) {
        rs_block_move(value, &l.elements[0].value);
    } else if (good && repeats_zero(&l, &zeros)) {
        value->rank = 1;
        while (value->count < zeros)
            rs_block_add(value, l.elements[0].value.cells, 0, value->count);
    } else if (good) {
        join_elements(value, &l);
    }
    for (int k = 0; k < value->count; k++)
        rs_scope_spend(parser->scope, (long)strlen(value->cells[k].text));
    for (int k = 0; k < l.count; k++)
        rs_block_clear(&l.elements[k].value);
    free(l.elements);
    parser->context = context;
    if (good)
        parser->at = close + 1;
    return good;
}
