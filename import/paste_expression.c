/* Arithmetic on scalars and lists. */
#include <ctype.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "import/paste_parser.h"

enum { WORK_PER_CELL = 100, LARGEST_WHOLE = 1000000, LARGEST_POWER = 16 };

void rs_parser_complain(rs_parser *parser, const char *format, ...) {
    rs_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&text, format, arguments);
    va_end(arguments);
    free(parser->problem);
    parser->problem = rs_text_take(&text);
    parser->problem_line = parser->at->line;
}

bool rs_parser_unexpected(rs_parser *parser) {
    const int kind = parser->at->kind;
    if (kind == RS_TOKEN_END || kind == '\n')
        return rs_parser_fail(parser, "the %s ends where a number should follow",
                              kind == '\n' ? "line" : "file");
    return rs_parser_fail(parser, "cannot read '%.40s' here", parser->at->text);
}

const rs_token *rs_parser_peek(rs_parser *parser) {
    while (parser->context == RS_IN_BRACKETS && parser->at->kind == '\n')
        parser->at++;
    return parser->at;
}

const rs_token *rs_parser_closer(const rs_parser *parser, const rs_token *open) {
    return open->partner ? &parser->tokens->items[open->partner] : NULL;
}

/* Takes `text` as the cell's new value, which is then no mere copy. */
static bool rewrite(rs_parser *parser, rs_cell *cell, char *text, rs_binding binding) {
    rs_cell_clear(cell);
    cell->label = cell->copy_of = NULL;
    cell->text = text;
    cell->binding = binding;
    return rs_scope_spend(parser->scope, (long)strlen(text) + WORK_PER_CELL) ||
           rs_parser_fail(parser, "too much arithmetic");
}

bool rs_parser_scalar(rs_parser *parser, rs_block *value, const char *text, rs_binding binding) {
    rs_cell *cell = rs_block_add(value, &(rs_cell){.line = parser->at->line}, 0, value->count);
    return rewrite(parser, cell, rs_copy_string(text), binding);
}

static bool combine_cells(rs_parser *parser, rs_cell *left, int symbol, const rs_cell *right) {
    const rs_binding binding = symbol == '+' || symbol == '-' ? RS_BINDS_SUM : RS_BINDS_PRODUCT;
    if (symbol == '*' && strncmp(right->text, "1e", 2) == 0 && right->binding == RS_BINDS_ATOM &&
        !left->text[strspn(left->text, "-.0123456789")])
        return rewrite(parser, left, rs_format("%s%s", left->text, right->text + 1), left->binding);
    const bool wrap_left = left->binding > binding;
    const bool wrap_right = right->binding >= binding || *right->text == '-';
    return rewrite(parser, left,
                   rs_format("%s%s%s%c%s%s%s", wrap_left ? "(" : "", left->text,
                             wrap_left ? ")" : "", symbol, wrap_right ? "(" : "", right->text,
                             wrap_right ? ")" : ""),
                   binding);
}

bool rs_parser_combine(rs_parser *parser, rs_block *value, int symbol, const rs_block *operand) {
    if (value->rank == 0 && operand->rank > 0) {
        rs_block spread = {.rank = operand->rank};
        bool good = true;
        for (int k = 0; k < operand->count && good; k++) {
            const rs_cell *cell = &operand->cells[k];
            rs_cell *added = rs_block_add(&spread, value->cells, cell->row, cell->column);
            added->line = cell->line;
            good = combine_cells(parser, added, symbol, cell);
        }
        rs_block_move(value, &spread);
        return good;
    }
    if (operand->rank > 0 && (operand->count != value->count || symbol == '*' || symbol == '/'))
        return rs_parser_fail(parser, "cannot apply '%c' to these two lists", symbol);
    for (int k = 0; k < value->count; k++) {
        rs_cell *cell = &value->cells[k];
        const rs_cell *other = &operand->cells[operand->rank ? k : 0];
        if (operand->rank && (other->row != cell->row || other->column != cell->column))
            return rs_parser_fail(parser, "the two lists differ in shape");
        if (!combine_cells(parser, cell, symbol, other))
            return false;
    }
    return true;
}

bool rs_parser_root(rs_parser *parser, rs_block *value) {
    if (value->rank)
        return rs_parser_fail(parser, "cannot take the root of a list");
    return rewrite(parser, value->cells, rs_format("sqrt(%s)", value->cells->text), RS_BINDS_ATOM);
}

bool rs_block_whole(const rs_block *value, int *whole) {
    if (value->rank || value->count != 1 || strlen(value->cells->text) > 40)
        return false;
    rs_number number;
    rs_number_init(&number);
    slong budget = 1024;
    const fmpz *top = fmpq_numref(number.value);
    const bool good = !strpbrk(value->cells->text, "eEdDqQ") &&
                      rs_number_parse_within(&number, value->cells->text, &budget, NULL) == RS_OK &&
                      fmpz_is_one(fmpq_denref(number.value)) &&
                      fmpz_cmp_si(top, -LARGEST_WHOLE) > 0 && fmpz_cmp_si(top, LARGEST_WHOLE) < 0;
    if (good)
        *whole = (int)fmpz_get_si(top);
    rs_number_clear(&number);
    return good;
}

bool rs_parse_whole(rs_parser *parser, int *whole) {
    rs_block value = {0};
    const bool good =
        rs_parse_value(parser, &value) &&
        (rs_block_whole(&value, whole) || rs_parser_fail(parser, "expected a whole number"));
    rs_block_clear(&value);
    return good;
}

bool rs_parser_raise(rs_parser *parser, rs_block *value, const rs_block *exponent) {
    if (exponent->rank == 0 && rs_is_one_of(exponent->cells->text, "0.5 .5 1/2 1./2. 1.0/2.0"))
        return rs_parser_root(parser, value);
    int power;
    if (value->rank || !rs_block_whole(exponent, &power))
        return rs_parser_fail(parser, "only whole powers of a number, and roots, can be read");
    if (rs_is_one_of(value->cells->text, "10 10. 10.0"))
        return rewrite(parser, value->cells, rs_format("1e%d", power), RS_BINDS_ATOM);
    if (abs(power) > LARGEST_POWER)
        return rs_parser_fail(parser, "a power beyond the limit of %d", LARGEST_POWER);
    rs_block product = {0};
    bool good = rs_parser_scalar(parser, &product, "1", RS_BINDS_ATOM);
    for (int k = 0; k < abs(power) && good; k++)
        good = rs_parser_combine(parser, &product, power < 0 ? '/' : '*', value);
    rs_block_move(value, &product);
    return good;
}

static bool negate(rs_parser *parser, rs_block *value) {
    for (int k = 0; k < value->count; k++) {
        rs_cell *cell = &value->cells[k];
        const bool sum = cell->binding == RS_BINDS_SUM;
        char *text = !sum && *cell->text == '-' ? rs_copy_string(cell->text + 1)
                                                : rs_format(sum ? "-(%s)" : "-%s", cell->text);
        if (!rewrite(parser, cell, text, sum ? RS_BINDS_ATOM : cell->binding))
            return false;
    }
    return true;
}

bool rs_parse_string(rs_parser *parser, rs_block *value) {
    const char *text = parser->at->text + strspn(parser->at->text, " ");
    if (!*text || !(strchr("+-.(0123456789", *text) || strncmp(text, "sqrt", 4) == 0))
        return rs_parser_fail(parser, "cannot read \"%.40s\" as a number", text);
    const bool plain = !strpbrk(text + 1, "+-*/") || !text[strspn(text, "+-.0123456789eE")];
    const bool good = rs_parser_scalar(parser, value, text, plain ? RS_BINDS_ATOM : RS_BINDS_SUM);
    parser->at++;
    return good;
}

/* Past a C cast such as (long double) or (double[]), or else `open` itself. */
static const rs_token *skip_cast(const rs_parser *parser, const rs_token *open) {
    const rs_token *at = open + 1, *close = rs_parser_closer(parser, open);
    if (open->kind != '(' || at->kind != RS_TOKEN_NAME || !rs_is_conversion(at->text) || !close)
        return open;
    while (at->kind == RS_TOKEN_NAME || (at->kind == '[' && at->partner))
        at = at->kind == '[' ? rs_parser_closer(parser, at) + 1 : at + 1;
    const int next = close[1].kind;
    return at == close && next != ',' && next != ')' && next != '*' && next != '/' ? close + 1
                                                                                   : open;
}

static bool parse_signed(rs_parser *parser, rs_block *value);

static bool parse_primary(rs_parser *parser, rs_block *value) {
    const rs_token *token = parser->at;
    if (token->kind == RS_TOKEN_STRING)
        return rs_parse_string(parser, value);
    if (token->kind == RS_TOKEN_NAME)
        return rs_parse_named(parser, value);
    if (rs_token_opens(token)) {
        parser->at = skip_cast(parser, token);
        return parser->at == token ? rs_parse_list(parser, value) : parse_signed(parser, value);
    }
    if (token->kind != RS_TOKEN_NUMBER)
        return rs_parser_unexpected(parser);
    const bool good = rs_parser_scalar(parser, value, token->text, RS_BINDS_ATOM);
    parser->at++;
    if (parser->at->kind == RS_TOKEN_NUMBER && !parser->at->spaced)
        return rs_parser_fail(parser, "cannot read '%.30s%.30s' as a number", token->text,
                              parser->at->text);
    return good;
}

static void parse_postfixes(rs_parser *parser, rs_block *value) {
    for (;;) {
        const rs_token *at = parser->at;
        const bool member = at->kind == '.' && at[1].kind == RS_TOKEN_NAME;
        if (at->kind == '\'' || (member && strcmp(at[1].text, "T") == 0)) {
            rs_scope_spend(parser->scope, value->count);
            rs_block_transpose(value);
            parser->at += 1 + member;
        } else if (member && at[2].partner &&
                   rs_is_one_of(at[1].text, "reshape astype copy into to_vec")) {
            parser->at = rs_parser_closer(parser, at + 2) + 1;
        } else if (at->kind == RS_TOKEN_NAME && strcmp(at->text, "as") == 0 &&
                   at[1].kind == RS_TOKEN_NAME) {
            parser->at += 2;
        } else {
            return;
        }
    }
}

static bool parse_power(rs_parser *parser, rs_block *value) {
    const bool number = parser->at->kind == RS_TOKEN_NUMBER;
    if (!parse_primary(parser, value))
        return false;
    parse_postfixes(parser, value);
    const rs_token *next = rs_parser_peek(parser);
    const bool times = number && !next->spaced && next[-1].kind == RS_TOKEN_NUMBER &&
                       (next->kind == RS_TOKEN_NAME || next->kind == '(');
    if (next->kind != '^' && !times)
        return true;
    rs_block operand = {0};
    parser->at += !times;
    const bool good =
        parse_signed(parser, &operand) && (times ? rs_parser_combine(parser, value, '*', &operand)
                                                 : rs_parser_raise(parser, value, &operand));
    rs_block_clear(&operand);
    return good;
}

static bool parse_signed(rs_parser *parser, rs_block *value) {
    if (parser->depth > RS_MAX_NESTING)
        return rs_parser_fail(parser, "nested deeper than the limit of %d", RS_MAX_NESTING);
    bool negative = false;
    for (int kind;
         (kind = rs_parser_peek(parser)->kind) == '-' || kind == '+' || kind == '&' || kind == '@';
         parser->at++)
        negative ^= kind == '-';
    parser->depth++;
    const bool good = parse_power(parser, value) && (!negative || negate(parser, value));
    parser->depth--;
    return good;
}

static bool at_operator(rs_parser *parser, bool sum) {
    const rs_token *token = rs_parser_peek(parser);
    if (!sum)
        return token->kind == '*' || token->kind == '/';
    const bool starts_entry = parser->context == RS_IN_ROW && token->spaced && !token[1].spaced;
    return (token->kind == '+' || token->kind == '-') && !starts_entry;
}

static bool is_whole_literal(const rs_token *token) {
    return token->kind == RS_TOKEN_NUMBER && !token->text[strspn(token->text, "0123456789")];
}

/* C and Fortran would round this quotient to a whole number. */
static bool divides_whole_numbers(const rs_token *slash) {
    return strcmp(slash->text, "/") == 0 && is_whole_literal(slash - 1) &&
           is_whole_literal(slash + 1) && slash[-2].kind != ')' && slash[-2].kind != '*' &&
           slash[-2].kind != '/';
}

/* A sum of products, or a product of factors. */
static bool parse_chain(rs_parser *parser, rs_block *value, bool sum) {
    bool good = sum ? parse_chain(parser, value, false) : parse_signed(parser, value);
    while (good && at_operator(parser, sum)) {
        if (!parser->scope->whole_division_line && divides_whole_numbers(parser->at))
            parser->scope->whole_division_line = parser->at->line;
        const int symbol = parser->at++->kind;
        parser->at += parser->at->kind == '\n';
        rs_block operand = {0};
        good = (sum ? parse_chain(parser, &operand, false) : parse_signed(parser, &operand)) &&
               rs_parser_combine(parser, value, symbol, &operand);
        rs_block_clear(&operand);
    }
    return good;
}

bool rs_parse_value(rs_parser *parser, rs_block *value) {
    return parse_chain(parser, value, true);
}
