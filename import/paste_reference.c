/* Names within values: variables, their entries, conversions, and a few functions. */
#include <ctype.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "import/paste_parser.h"

enum { MOST_ARGUMENTS = 4, LARGEST_INDEX = RS_MAX_STAGES * RS_MAX_STAGES, WORK_PER_CELL = 200 };

bool rs_is_conversion(const char *name) {
    static const char *const stems[] = {"real",   "float",  "double", "const", "array",
                                        "vector", "matrix", "_type",  "_cast", "scalar"};
    char lower[RS_LONGEST_NAME + 1] = "";
    name = rs_last_component(name);
    for (size_t k = 0; name[k] && k < RS_LONGEST_NAME; k++)
        lower[k] = (char)tolower((unsigned char)name[k]);
    for (int k = 0; k < RS_COUNT(stems); k++)
        if (strstr(lower, stems[k]))
            return true;
    return rs_is_one_of(lower,
                        "t t1 t2 long dble big mpf mpq convert parse oftype value vec list tuple "
                        "tensor sym vpa s decimal f64 f32 from some single copy collect f");
}

static bool parse_index(rs_parser *parser, int *index, int base, int last) {
    if (last >= 0 && parser->at->kind == RS_TOKEN_NAME && strcmp(parser->at->text, "end") == 0) {
        parser->at++;
        *index = last;
        return true;
    }
    if (!rs_parse_whole(parser, index))
        return false;
    if (*index < 0 && base == 0 && last >= 0)
        *index += last + 1;
    return (*index >= 0 && *index <= LARGEST_INDEX) ||
           rs_parser_fail(parser, "the subscript %d is beyond the limit of %d stages", *index,
                          RS_MAX_STAGES);
}

static bool parse_subscript(rs_parser *parser, rs_subscripts *s, const rs_block *of) {
    if (s->count == 2)
        return rs_parser_fail(parser, "more than two subscripts");
    const int k = s->count++;
    const int size = !of ? 0 : k == 0 && of->rank == 2 ? of->rows : of->columns;
    const int last = size ? size - 1 + (of->indexed ? 0 : s->base) : -1;
    s->first[k] = s->base;
    if (parser->at->kind != ':' && !parse_index(parser, &s->first[k], s->base, last))
        return false;
    s->range[k] = parser->at->kind == ':';
    s->last[k] = s->range[k] ? -1 : s->first[k];
    parser->at += s->range[k];
    const int next = parser->at->kind;
    if (!s->range[k] || next == ',' || next == ')' || next == ']')
        return true;
    if (!parse_index(parser, &s->last[k], s->base, last))
        return false;
    s->last[k] -= s->base == 0; /* Python's ranges stop short */
    return true;
}

bool rs_parse_subscripts(rs_parser *parser, rs_subscripts *subscripts, const rs_block *of) {
    *subscripts = (rs_subscripts){.base = parser->at->kind == '(' || !parser->tokens->zero_based};
    const rs_context context = parser->context;
    parser->context = RS_IN_BRACKETS;
    bool good = true;
    do {
        const rs_token *close = rs_parser_closer(parser, parser->at);
        do {
            parser->at++;
            good = parse_subscript(parser, subscripts, of);
        } while (good && parser->at->kind == ',');
        good = good && (parser->at == close || rs_parser_unexpected(parser));
        parser->at += good;
    } while (good && parser->at->kind == '[' && !parser->at->spaced);
    parser->context = context;
    return good;
}

static bool add_copy(rs_parser *parser, rs_block *value, const rs_block *from, const rs_cell *cell,
                     int row, int column) {
    rs_cell *copy = rs_block_add(value, cell, row, column);
    if (!copy->copy_of)
        copy->copy_of = rs_cell_name(from, cell);
    free(copy->label);
    copy->label = NULL;
    return rs_scope_spend(parser->scope,
                          (long)(strlen(cell->text) + strlen(copy->copy_of)) + WORK_PER_CELL) ||
           rs_parser_fail(parser, "too much arithmetic");
}

/* The entries that the subscripts select; all of them if there are none. */
static bool select_entries(rs_parser *parser, rs_block *value, const rs_block *from,
                           rs_subscripts s) {
    const int shift = from->indexed ? 0 : s.base;
    if (s.count > from->rank)
        return rs_parser_fail(parser, "%s has fewer subscripts", from->name);
    for (int k = s.count; k < from->rank; k++) {
        s.range[k] = true;
        s.first[k] = s.base;
        s.last[k] = -1;
    }
    value->rank = s.range[0] + s.range[1];
    value->sparse = from->sparse && value->rank;
    rs_scope_spend(parser->scope, from->count / 4);
    for (int n = 0; n < from->count; n++) {
        const rs_cell *cell = &from->cells[n];
        const int index[2] = {from->rank == 2 ? cell->row : cell->column, cell->column};
        int place[2] = {0, 0};
        bool inside = true;
        for (int k = 0; k < from->rank && k < 2; k++) {
            place[k] = index[k] + shift - s.first[k];
            inside &= place[k] >= 0 && (s.last[k] < 0 || index[k] + shift <= s.last[k]);
        }
        if (inside && !add_copy(parser, value, from, cell, value->rank == 2 ? place[0] : 0,
                                value->rank == 2 ? place[1] : place[0] + place[1]))
            return false;
    }
    if (value->rank == 2 && !from->indexed && s.count == 0)
        value->rows = from->rows;
    return value->count || value->rank ||
           rs_parser_fail(parser, "that entry of %s has no value", from->name);
}

static bool parse_variable(rs_parser *parser, rs_block *value, const rs_block *from) {
    if (from->problem)
        return rs_parser_fail(parser, "%s on line %d: %.200s", from->name, from->problem_line,
                              from->problem);
    parser->at++;
    rs_subscripts subscripts = {.base = !parser->tokens->zero_based};
    const bool bracket = parser->at->kind == '(' || parser->at->kind == '[';
    if (bracket && !(parser->at->spaced && parser->context == RS_IN_ROW) &&
        !rs_parse_subscripts(parser, &subscripts, from))
        return false;
    return select_entries(parser, value, from, subscripts);
}

/* Fortran, Julia and MATLAB fill columns first; numpy and order=[2, 1] fill rows first. */
static bool reshape(rs_parser *parser, rs_block *value, const rs_token *const *arguments, int count,
                    bool by_rows) {
    rs_block sizes = {0};
    int shape[2] = {0, 0}, found = 0;
    for (int k = 1; k < count; k++) {
        const bool keyword = arguments[k][1].kind == '=';
        const bool order = keyword && rs_is_one_of(arguments[k]->text, "order");
        if (order)
            by_rows =
                strcmp(arguments[k][3].text, "2") == 0 || strcmp(arguments[k][2].text, "C") == 0;
        else if (rs_parse_argument(parser, arguments[k] + (keyword ? 2 : 0), &sizes))
            for (int n = 0; n < sizes.count && found < 2; n++)
                found += rs_block_whole(&(rs_block){.cells = &sizes.cells[n], .count = 1},
                                        &shape[found]);
        rs_block_clear(&sizes);
    }
    while (found == 0 && (long)shape[0] * shape[0] < value->count)
        shape[1] = ++shape[0]; /* shape(a) of a square matrix */
    if (value->rank != 1 || shape[0] < 1 || (long)shape[0] * shape[1] != value->count)
        return rs_parser_fail(parser, "%d entries do not fill a matrix of %d by %d", value->count,
                              shape[0], shape[1]);
    for (int k = 0; k < value->count; k++) {
        value->cells[k].row = by_rows ? k / shape[1] : k % shape[0];
        value->cells[k].column = by_rows ? k % shape[1] : k / shape[0];
    }
    value->rank = 2;
    value->rows = shape[0];
    value->columns = shape[1];
    return true;
}

/* A row of zeros can be part of a list. Any other shape only makes room for later entries. */
static bool parse_zeros(rs_parser *parser, rs_block *value, const rs_token *const *arguments,
                        int count) {
    int sizes[MOST_ARGUMENTS] = {0}, found = 0;
    for (int k = 0; k < count; k++) {
        rs_block size = {0};
        found +=
            rs_parse_argument(parser, arguments[k], &size) && rs_block_whole(&size, &sizes[found]);
        rs_block_clear(&size);
    }
    const int length = found == 1 ? sizes[0] : found == 2 && sizes[0] == 1 ? sizes[1] : 0;
    value->rank = found == 2 && !length ? 2 : 1;
    value->sparse = true;
    if (value->rank == 2 && sizes[0] > 0 && sizes[1] > 0) {
        value->rows = sizes[0];
        value->columns = sizes[1];
    }
    bool good = true;
    while (good && value->count < length && length <= LARGEST_INDEX)
        good = rs_parser_scalar(parser, value, "0", RS_BINDS_ATOM);
    return good;
}

static bool parse_pair(rs_parser *parser, rs_block *value, const rs_token *const *arguments,
                       bool power) {
    rs_block second = {0};
    const bool good = rs_parse_argument(parser, arguments[0], value) &&
                      rs_parse_argument(parser, arguments[1], &second) &&
                      (power ? rs_parser_raise(parser, value, &second)
                             : rs_parser_combine(parser, value, '/', &second));
    rs_block_clear(&second);
    return good;
}

static bool parse_call(rs_parser *parser, rs_block *value, const char *full_name,
                       const rs_token *open) {
    const char *name = rs_last_component(full_name);
    const rs_token *arguments[MOST_ARGUMENTS];
    const int count = rs_split_arguments(parser, open, arguments, MOST_ARGUMENTS);
    if (rs_is_one_of(name, "zero one"))
        return rs_parser_scalar(parser, value, tolower(*name) == 'z' ? "0" : "1", RS_BINDS_ATOM);
    if (rs_is_one_of(name, "zeros"))
        return parse_zeros(parser, value, arguments, count);
    if (count == 2 && rs_is_one_of(name, "pow fraction rational mpq f fr"))
        return parse_pair(parser, value, arguments, rs_is_one_of(name, "pow"));
    const bool root = rs_is_one_of(name, "sqrt sqrtl sqrtq dsqrt petscsqrtreal sunrsqrt");
    if (count == 0 || !(root || rs_is_conversion(name) ||
                        rs_is_one_of(name, "inv transpose permutedims reshape fraction rational")))
        return rs_parser_fail(parser, "the function %s is not evaluated", full_name);
    const int subject = count > 1 && rs_is_one_of(name, "convert parse oftype");
    if (rs_is_one_of(name, "inv")) {
        rs_block divisor = {0};
        const bool good =
            rs_parse_argument(parser, arguments[0], &divisor) &&
            (divisor.rank == 0 || rs_parser_fail(parser, "a matrix is not inverted")) &&
            rs_parser_scalar(parser, value, "1", RS_BINDS_ATOM) &&
            rs_parser_combine(parser, value, '/', &divisor);
        rs_block_clear(&divisor);
        return good;
    }
    if (!rs_parse_argument(parser, arguments[subject], value))
        return false;
    if (rs_is_one_of(name, "transpose permutedims"))
        rs_block_transpose(value);
    if (rs_is_one_of(name, "reshape"))
        return reshape(parser, value, arguments, count, name != full_name);
    return !root || rs_parser_root(parser, value);
}

/* Past <T>, {T} or the dot of T.(...), which may stand between a function and its arguments. */
static const rs_token *skip_type_parameters(const rs_parser *parser, const rs_token *at) {
    enum { LONGEST = 24 };
    if (at->kind == '.' && at[1].kind == '(')
        return at + 1;
    if (at->kind == '{' && at->partner && rs_parser_closer(parser, at)[1].kind == '(')
        return rs_parser_closer(parser, at) + 1;
    int depth = 0;
    for (const rs_token *end = at; at->kind == '<' && end < at + LONGEST && end->kind; end++) {
        depth += (end->kind == '<') - (end->kind == '>');
        if (depth == 0)
            return end + 1;
    }
    return at;
}

bool rs_parse_named(rs_parser *parser, rs_block *value) {
    while (parser->at[1].kind == RS_TOKEN_SCOPE && parser->at[2].kind == RS_TOKEN_NAME)
        parser->at += 2;
    const char *name = parser->at->text, *last = rs_last_component(name);
    const rs_variable *variable = rs_scope_find(parser->scope, name);
    const rs_token *next = skip_type_parameters(parser, parser->at + 1);
    const bool conversion = rs_is_conversion(name);
    if (variable && !(variable->block.rank == 0 && conversion && rs_token_opens(next)))
        return parse_variable(parser, value, &variable->block);
    if (next->kind == '(' && next->partner) {
        const bool good = parse_call(parser, value, name, next);
        if (good)
            parser->at = rs_parser_closer(parser, next) + 1;
        return good;
    }
    if (conversion && (rs_token_opens(next) || next->kind == RS_TOKEN_STRING)) {
        parser->at = next;
        if (next->kind == RS_TOKEN_STRING)
            return rs_parse_string(parser, value);
        const bool good = rs_parse_list(parser, value);
        if (good && next->kind == '{' && value->rank == 1 && value->count == 1)
            value->rank = 0; /* T{0.5} */
        return good;
    }
    if (last != name && *last && (variable = rs_scope_find(parser->scope, last)))
        return parse_variable(parser, value, &variable->block);
    if (rs_is_one_of(name, "nothing none null nullptr petsc_null petsc_nullptr")) {
        value->rank = 1;
        parser->at++;
        return true;
    }
    const bool zero = rs_is_one_of(name, "zero false .false.");
    if (!zero && !rs_is_one_of(name, "one true .true."))
        return rs_parser_fail(parser,
                              rs_is_one_of(last, "nan inf infinity")
                                  ? "%s is not a finite number"
                                  : "'%s' is neither a number nor assigned above",
                              name);
    const bool good = rs_parser_scalar(parser, value, zero ? "0" : "1", RS_BINDS_ATOM);
    parser->at++;
    return good;
}
