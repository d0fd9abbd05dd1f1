#include "import/paste_assignment.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"

enum { MOST_TARGETS = RS_MAX_STAGES, LOOK_AHEAD = 24 };

bool rs_token_is(const rs_token *token, const char *words) {
    return token->kind == RS_TOKEN_NAME && rs_is_one_of(token->text, words);
}

bool rs_starts_number(const rs_token *at) {
    return at[at->kind == '-' || at->kind == '+'].kind == RS_TOKEN_NUMBER;
}

/* Whether a value that failed at the parser's problem was a list of numbers rather than code. */
static bool is_spelled_out(const rs_token *at) {
    for (int k = 0; k < LOOK_AHEAD && at->kind; k++, at++) {
        if (at->kind == '[' || at->kind == '{')
            return !(at[-1].kind == RS_TOKEN_NAME && !at->spaced && !rs_is_conversion(at[-1].text));
        if (at->kind != '(' && at->kind != '@' && at->kind != '&' && at->kind != '-' &&
            !rs_token_is(at, "reshape transpose") &&
            !(at->kind == RS_TOKEN_NAME && rs_is_conversion(at->text)))
            return rs_starts_number(at) || rs_token_is(at, "nan inf np.nan np.inf");
    }
    return at->kind == RS_TOKEN_END;
}

static bool at_value_end(const rs_parser *parser) {
    const rs_token *at = parser->at;
    return at->kind == RS_TOKEN_END ||
           (at->kind < RS_TOKEN_NUMBER && strchr("\n;,)]}", at->kind)) ||
           (at->kind == '.' && at[1].kind != RS_TOKEN_NAME) ||
           (at->kind == RS_TOKEN_NAME && at->spaced);
}

/* A value, or a list with no brackets as in b = 1/6, 1/3, 1/3, 1/6. */
static void parse_right_side(rs_parser *parser, rs_block *value, bool names_follow) {
    parser->at += parser->at->kind == '\n' &&
                  (rs_token_opens(parser->at + 1) || rs_starts_number(parser->at + 1));
    const rs_token *start = parser->at;
    parser->context = RS_IN_STATEMENT;
    for (const rs_token *at = start; at->kind && at->kind != '\n' && at->kind != '=' &&
                                     at < start + LOOK_AHEAD && !rs_token_opens(at);
         at++)
        if (at > start && at->kind == RS_TOKEN_NUMBER && at[-1].kind == RS_TOKEN_NUMBER)
            parser->context = RS_IN_ROW;
    bool good = rs_parse_value(parser, value);
    const bool scalar = good && value->rank == 0;
    while (scalar && good) {
        const bool comma = parser->at->kind == ',';
        if (!(rs_starts_number(parser->at + comma) || (comma && names_follow)))
            break;
        rs_block next = {0};
        parser->at += comma;
        good = rs_parse_value(parser, &next) && (next.rank == 0 || rs_parser_unexpected(parser));
        if (good)
            rs_block_add(value, next.cells, 0, value->count);
        value->rank = 1;
        rs_block_clear(&next);
    }
    if (good && (at_value_end(parser) || rs_parser_unexpected(parser)))
        return;
    rs_block_clear(value);
    value->problem = rs_copy_string(parser->problem);
    value->problem_line = parser->problem_line;
    value->spelled_out = is_spelled_out(start);
    parser->at = start;
}

static void assign_whole(rs_parser *parser, const rs_token *name, rs_block *value) {
    value->name = rs_copy_string(name->text);
    value->line = name->line;
    rs_scope_assign(parser->scope, value);
}

static char *entry_label(const rs_token *name, const rs_subscripts *s, const rs_cell *cell) {
    const bool round = name[1].kind == '(', chained = !round && name[4].kind == '[';
    if (s->count == 1)
        return rs_format(round ? "%s(%d)" : "%s[%d]", name->text, cell->column);
    return rs_format(round     ? "%s(%d,%d)"
                     : chained ? "%s[%d][%d]"
                               : "%s[%d,%d]",
                     name->text, cell->row, cell->column);
}

static void assign_entries(rs_parser *parser, const rs_token *name, rs_subscripts s,
                           rs_block *value) {
    if (value->rank == 2 && (value->rows == 1 || value->columns == 1))
        rs_block_flatten(value);
    if (value->rank > 0 && s.count == 1 && !s.range[0]) { /* A[2] = [...] is a row */
        s.range[s.count++] = true;
        s.first[1] = s.base;
    }
    const int ranges = s.range[0] + s.range[1];
    if (value->rank != ranges) {
        if (value->rank || !rs_cell_is_zero(value->cells))
            rs_scope_spoil(parser->scope, name->text,
                           rs_format("the value does not fit the subscripts"), name->line);
        return;
    }
    for (int k = 0; k < value->count && rs_scope_spend(parser->scope, 1); k++) {
        rs_cell cell = value->cells[k];
        const int down = ranges == 2 ? cell.row : s.range[0] ? cell.column : 0;
        cell.row = s.count == 2 ? s.first[0] + down : 0;
        cell.column =
            s.count == 2 ? s.first[1] + (s.range[1] ? cell.column : 0) : s.first[0] + down;
        cell.label = entry_label(name, &s, &cell);
        rs_scope_assign_entry(parser->scope, name->text, s.count, &cell, s.base);
        free(cell.label);
    }
}

/* C fills what an initialiser leaves out with zeros. */
static void apply_declared_size(rs_block *value, const rs_subscripts *s) {
    if (value->rank != s->count || s->range[0] || s->range[1] || value->rows > s->first[0])
        return;
    if (s->count == 2 && value->columns <= s->first[1])
        value->rows = s->first[0];
    else if (s->count == 2 || value->columns > s->first[0])
        return;
    value->columns = s->first[s->count - 1];
    value->sparse = true;
}

void rs_parse_subscripted(rs_parser *parser, const rs_token *name, const rs_token *equals) {
    rs_subscripts subscripts;
    parser->at = name + 1;
    const bool known = rs_parse_subscripts(parser, &subscripts, NULL);
    char *too_large =
        !known && strstr(parser->problem, "limit") ? rs_copy_string(parser->problem) : NULL;
    rs_block value = {0};
    parser->at = equals + 1;
    parse_right_side(parser, &value, false);
    const int before = name[-1].kind;
    const bool declared = before == RS_TOKEN_NAME || before == RS_TOKEN_SCOPE || before == '*' ||
                          before == ',' || before == '>' || equals[1].kind == '{' ||
                          (before == '\n' && name[1].kind == '(' && value.rank == 2 &&
                           subscripts.count == 2 && !subscripts.range[0]);
    if (declared && (value.rank > 0 || (value.problem && !rs_starts_number(equals + 1)))) {
        if (known && equals[1].kind == '{' && !value.problem)
            apply_declared_size(&value, &subscripts);
        assign_whole(parser, name, &value);
    } else if (too_large) {
        rs_scope_spoil(parser->scope, name->text, rs_copy_string(too_large), name->line);
    } else if (known && value.problem) {
        rs_scope_spoil(parser->scope, name->text, rs_copy_string(value.problem),
                       value.problem_line);
    } else if (known) {
        assign_entries(parser, name, subscripts, &value);
    } else {
        rs_variable *variable = rs_scope_find(parser->scope, name->text);
        if (variable && !(value.rank == 0 && value.count && rs_cell_is_zero(value.cells)))
            variable->changed_line = name->line;
    }
    free(too_large);
    rs_block_clear(&value);
}

void rs_parse_plain(rs_parser *parser, const rs_token *name, const rs_token *start) {
    rs_block value = {0};
    parser->at = start;
    const rs_word word = rs_name_parse(name->text, parser->scope->known_prefix).word;
    if (word == RS_WORD_NAME && start->kind == RS_TOKEN_STRING) {
        rs_parser_scalar(parser, &value, start->text, RS_BINDS_ATOM);
        parser->at++;
    } else {
        parse_right_side(parser, &value, false);
    }
    /* rk4 = {.a = ...} and "rk4": {"A": ...} name the table that follows. */
    const rs_token *open = start + (start->kind == RS_TOKEN_NAME), *key = open + 1;
    while (key->kind == '\n' || key->kind == '.')
        key++;
    if (value.problem && word == RS_WORD_NONE && rs_token_opens(open) &&
        key->kind >= RS_TOKEN_NAME && (key[1].kind == '=' || key[1].kind == ':') &&
        strlen(key->text) <= RS_LONGEST_NAME && rs_name_parse(key->text, NULL).word != RS_WORD_NONE)
        rs_scope_open(parser->scope, name->text, name->line);
    assign_whole(parser, name, &value);
}

bool rs_parse_tuple(rs_parser *parser) {
    const rs_token *first = parser->at, *last = first;
    while (last < first + 2 * MOST_TARGETS && last[1].kind == ',' && last[2].kind == RS_TOKEN_NAME)
        last += 2;
    if (first[-1].kind != '\n' || last == first || last[1].kind != '=')
        return false;
    rs_block values = {0};
    parser->at = last + 2;
    parse_right_side(parser, &values, true);
    for (int k = 0; first + 2 * k <= last; k++) {
        rs_block value = {.problem_line = first->line, .spelled_out = values.spelled_out};
        if (values.rank == 1 && first + 2 * (values.count - 1) == last)
            rs_block_add(&value, &values.cells[k], 0, 0);
        else
            value.problem = rs_copy_string(
                values.problem ? values.problem : "the names and the values differ in number");
        assign_whole(parser, first + 2 * k, &value);
    }
    rs_block_clear(&values);
    return true;
}

void rs_parse_initialisers(rs_parser *parser) {
    for (const rs_token *at = parser->at;;) {
        at += 1 + (at[1].kind == '\n');
        if (at->kind != RS_TOKEN_NAME || !at[1].partner)
            return;
        rs_block value = {0};
        parser->at = at + 1;
        const bool braces = parser->at->kind == '{';
        if (!rs_parse_list(parser, &value)) {
            rs_block_clear(&value);
            value = (rs_block){.problem = rs_copy_string(parser->problem),
                               .problem_line = parser->problem_line};
        }
        if (braces && value.count == 1)
            value.rank = 0;
        assign_whole(parser, at, &value);
        parser->at = rs_parser_closer(parser, at + 1);
        at = parser->at + 1 + (parser->at[1].kind == '\n');
        if (at->kind != ',')
            return;
    }
}

void rs_parse_data(rs_parser *parser) {
    for (const rs_token *name = parser->at + 1;
         name->kind == RS_TOKEN_NAME && name[1].kind == '/';) {
        rs_block value = {0};
        for (parser->at = name + 1; rs_starts_number(parser->at + 1);) {
            const bool negative = parser->at[1].kind == '-';
            parser->at += parser->at[1].kind == RS_TOKEN_NUMBER ? 1 : 2;
            char *text = rs_format("%s%s", negative ? "-" : "", parser->at->text);
            rs_parser_scalar(parser, &value, text, RS_BINDS_ATOM);
            free(text);
            if ((++parser->at)->kind != ',')
                break;
        }
        value.rank = value.count > 1;
        if (parser->at->kind != '/' || value.count == 0) {
            value.problem = rs_format("only plain numbers are read from a DATA statement");
            value.problem_line = parser->at->line;
            value.spelled_out = true;
        }
        value.by_columns = true;
        assign_whole(parser, name, &value);
        name = parser->at + 1 + (parser->at[1].kind == ',');
    }
}
