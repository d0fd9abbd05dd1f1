#include "import/source/parse_expression.h"

#include "base/memory.h"

enum { MAX_INTEGERS = 1024 };

/* Precedence, from the loosest. */
enum {
    ASSIGNMENT = 1,
    PAIR,
    CHOICE,
    OR,
    AND,
    NOT,
    C_OR,
    C_XOR,
    C_AND,
    EQUALITY,
    COMPARISON,
    BIT_OR,
    BIT_XOR,
    BIT_AND,
    RANGE,
    SHIFT,
    SUM,
    PRODUCT,
    FRACTION,
    CAST,
    SIGN,
    POWER
};

typedef struct {
    const char *symbols;
    int languages, precedence;
    const char *meaning; /* the operator's name in the tree, if not its symbol */
} operator_rule;

static const operator_rule operators[] = {
    {"+ - .+ .-", RS_ANY_LANGUAGE, SUM, NULL},
    {"* / .* ./", RS_ANY_LANGUAGE, PRODUCT, NULL},
    {"= += -= *= /= %= &= |= ^= <<= >>= //= .= .+= .-= .*= ./= .^= .//=", RS_BRACED | RS_JULIA,
     ASSIGNMENT, NULL},
    {":=", RS_PYTHON, ASSIGNMENT, NULL},
    {"** ^ .^", RS_MATRIX_ROWS, POWER, "**"},
    {"**", RS_PYTHON | RS_FORTRAN, POWER, NULL},
    {"//", RS_PYTHON, PRODUCT, "floor"},
    {"// .//", RS_JULIA, FRACTION, "//"},
    {"//", RS_FRAGMENT, FRACTION, "/"},
    {"//", RS_FORTRAN, SHIFT, "join"},
    {"÷", RS_JULIA, PRODUCT, "div"},
    {"÷", RS_FRAGMENT, PRODUCT, "/"},
    {"%", RS_PYTHON, PRODUCT, "mod"},
    {"%", RS_BRACED | RS_JULIA, PRODUCT, NULL},
    {"@", RS_PYTHON, PRODUCT, NULL},
    {"\\ .\\", RS_MATRIX_ROWS, PRODUCT, NULL},
    {"<< >>", RS_JULIA, CAST, NULL},
    {"<< >>", RS_BRACED | RS_PYTHON, SHIFT, NULL},
    {"== !=", RS_C_FAMILY, EQUALITY, NULL},
    {"== != < <= > >= .== .!= .< .<= .> .>= ≈ <: >:", RS_ANY_LANGUAGE, COMPARISON, NULL},
    {"===", RS_JULIA, COMPARISON, "is"},
    {"!==", RS_JULIA, COMPARISON, "is not"},
    {"in is not", RS_PYTHON, COMPARISON, NULL},
    {"in isa", RS_JULIA, COMPARISON, NULL},
    {"instanceof", RS_JAVA, COMPARISON, NULL},
    {"&&", RS_ANY_LANGUAGE, AND, NULL},
    {"||", RS_ANY_LANGUAGE, OR, NULL},
    {"and", RS_PYTHON | RS_CPP, AND, "&&"},
    {"or", RS_PYTHON | RS_CPP, OR, "||"},
    {"eqv", RS_FORTRAN, CHOICE, "=="},
    {"neqv", RS_FORTRAN, CHOICE, "!="},
    {"|", RS_C_FAMILY | RS_MATLAB, C_OR, NULL},
    {"^", RS_C_FAMILY, C_XOR, NULL},
    {"&", RS_C_FAMILY | RS_MATLAB, C_AND, NULL},
    {"|", RS_PYTHON | RS_RUST, BIT_OR, NULL},
    {"^", RS_PYTHON | RS_RUST, BIT_XOR, NULL},
    {"&", RS_PYTHON | RS_RUST, BIT_AND, NULL},
    {"|", RS_JULIA, SUM, NULL},
    {"&", RS_JULIA, PRODUCT, NULL},
    {":", RS_MATRIX_ROWS, RANGE, NULL},
    {".. ..=", RS_RUST, CHOICE, NULL},
    {"?", RS_C_FAMILY | RS_JULIA, CHOICE, NULL},
    {"if", RS_PYTHON, CHOICE, NULL},
    {"=> ->", RS_JULIA, PAIR, NULL},
    {"|>", RS_JULIA, BIT_OR, NULL},
    {"as", RS_RUST, CAST, NULL}};

static rs_syntax *parse_from(rs_parser *p, int lowest);
static rs_syntax *parse_rows(rs_parser *p);

int rs_after_type_arguments(rs_parser *p, int index) {
    enum { MAX_TOKENS = 200 };
    for (int k = index, depth = 0, seen = 0; seen < MAX_TOKENS; k = rs_parser_after(p, k), seen++) {
        const rs_lexeme *lexeme = rs_parser_at(p, k);
        depth += rs_lexeme_is(lexeme, "<") - rs_lexeme_is(lexeme, ">");
        if (depth <= 0)
            return k > index ? k + 1 : 0;
        if (lexeme->kind != RS_LEXEME_NAME && lexeme->kind != RS_LEXEME_NUMBER &&
            !rs_lexeme_among(lexeme, "< > , :: * & ( [ + - . ... ? ' = : -> ! == /"))
            return 0;
    }
    return 0;
}

/* In [a -b] the sign starts an item; in [a - b] it does not. */
static bool starts_item(rs_parser *p) {
    return p->context.in_row && rs_parser_peek(p)->spaced && !rs_parser_ahead(p, 1)->spaced &&
           rs_parser_sees(p, RS_IN(p, RS_JULIA) ? "+ - :" : "+ -");
}

static const operator_rule *operator_at(rs_parser *p) {
    const rs_lexeme *lexeme = rs_parser_peek(p);
    if ((lexeme->kind != RS_LEXEME_SYMBOL && lexeme->kind != RS_LEXEME_NAME) ||
        (lexeme->kind == RS_LEXEME_SYMBOL && strchr(",;)]}", *lexeme->text)) || starts_item(p) ||
        (p->context.before_colon && rs_lexeme_is(lexeme, ":")))
        return NULL;
    const bool shift = rs_lexeme_is(lexeme, ">") && rs_parser_sees_ahead(p, 1, ">");
    for (int k = 0; k < RS_COUNT(operators); k++)
        if (RS_IN(p, operators[k].languages) &&
            rs_among(shift ? ">>" : lexeme->text, operators[k].symbols))
            return &operators[k];
    return NULL;
}

/* `symbol` is = or a compound such as .*= */
static rs_syntax *assignment(rs_parser *p, rs_syntax *target, const char *symbol,
                             rs_syntax *value) {
    const bool dotted = *symbol == '.';
    const size_t length = rs_same(symbol, ":=") ? 0 : strlen(symbol) - 1 - dotted;
    const char *operation =
        length ? rs_arena_intern(p->unit->arena, symbol + dotted, length) : NULL;
    if (operation && RS_IN(p, RS_PYTHON) && rs_among(operation, "// %"))
        operation = *operation == '/' ? "floor" : "mod";
    if (RS_HAS(p, RS_MATRIX_ROWS) && rs_same(operation, "^"))
        operation = "**";
    return rs_flagged(rs_parser_join(p, RS_SYNTAX_ASSIGN, operation, target, value),
                      dotted ? RS_IS_ELEMENTWISE : 0);
}

/* choice = left "?" expression ":" expression | left "if" expression "else" expression */
static rs_syntax *parse_choice(rs_parser *p, rs_syntax *left, bool postfix) {
    if (postfix) {
        rs_syntax *test = parse_from(p, OR);
        rs_parser_expect(p, "else");
        return rs_parser_choice(p, test, left, parse_from(p, CHOICE));
    }
    const rs_context outer = p->context;
    p->context.before_colon = true;
    p->context.in_row = false;
    rs_syntax *yes = rs_parse_expression(p);
    p->context = outer;
    rs_parser_skip_lines(p);
    rs_parser_expect(p, ":");
    rs_parser_skip_lines(p);
    return rs_parser_choice(p, left, yes, parse_from(p, ASSIGNMENT));
}

static bool at_item_end(rs_parser *p) {
    return rs_parser_at_break(p) || rs_parser_sees(p, ", :") ||
           (p->context.in_condition && rs_parser_sees(p, "{"));
}

/* range = start (":" step)? ":" stop? | start (".." | "..=") stop? */
static rs_syntax *parse_range(rs_parser *p, rs_syntax *start, const char *symbol, int precedence) {
    rs_syntax *stop = at_item_end(p) ? rs_parser_empty(p) : parse_from(p, precedence + 1);
    rs_syntax *step = rs_parser_empty(p);
    if (*symbol == ':' && !p->context.before_colon && !starts_item(p) && rs_parser_accept(p, ":")) {
        step = stop;
        stop = parse_from(p, precedence + 1);
    }
    return rs_flagged(rs_parser_add(p, rs_parser_pair(p, RS_SYNTAX_RANGE, start, stop), step),
                      rs_same(symbol, "..") ? RS_IS_EXCLUSIVE : 0);
}

/* arrow = (NAME | "(" items ")") "->" expression */
static rs_syntax *parse_arrow(rs_parser *p, rs_syntax *left) {
    rs_syntax *parameters = rs_parser_node(p, RS_SYNTAX_LIST);
    left = rs_parser_as_list(p, left);
    for (int k = 0; k < left->count; k++) {
        rs_syntax *name = left->children[k];
        rs_parser_add(p, parameters,
                      name->kind == RS_SYNTAX_NAME ? rs_parser_variable(p, name, NULL) : name);
    }
    return rs_parser_function(p, NULL, parameters, parse_from(p, ASSIGNMENT), NULL, NULL);
}

/* operation = choice | range | arrow | left "as" type | left OPERATOR expression */
static rs_syntax *parse_operation(rs_parser *p, rs_syntax *left, const operator_rule *rule) {
    const char *symbol = rs_parser_next(p)->text;
    if (rule->precedence == SHIFT && rs_same(symbol, ">") && rs_parser_accept(p, ">"))
        symbol = ">>";
    if (rs_same(symbol, "not") ? rs_parser_accept(p, "in")
                               : rs_same(symbol, "is") && rs_parser_accept(p, "not"))
        symbol = *symbol == 'n' ? "not in" : "is not";
    if (RS_HAS(p, RS_OPEN_LINES) && rule->precedence != RANGE)
        rs_parser_skip_lines(p);
    if (rule->precedence == ASSIGNMENT)
        return assignment(p, left, symbol, parse_from(p, ASSIGNMENT));
    if (rs_among(symbol, "? if"))
        return parse_choice(p, left, *symbol == 'i');
    if (rs_among(symbol, ": .. ..="))
        return parse_range(p, left, symbol, rule->precedence);
    if (rs_same(symbol, "->"))
        return parse_arrow(p, left);
    if (rs_same(symbol, "as"))
        return rs_parser_pair(p, RS_SYNTAX_CAST, rs_parser_nested(p, p->grammar->type), left);
    const bool power = rule->precedence == POWER;
    rs_syntax *sign = power && RS_HAS(p, RS_LEFT_POWERS) && rs_parser_sees(p, "-")
                          ? rs_parser_take(p, RS_SYNTAX_UNARY)
                          : NULL;
    rs_syntax *right =
        parse_from(p, power && !RS_HAS(p, RS_LEFT_POWERS) ? POWER : rule->precedence + 1);
    right = sign ? rs_parser_add(p, sign, right) : right;
    if (rs_same(symbol, "=>"))
        return rs_parser_pair(p, RS_SYNTAX_PAIR, left, right);
    if (rs_same(symbol, "|>"))
        return rs_parser_pair(p, RS_SYNTAX_CALL, right, left);
    const bool dotted = *symbol == '.';
    const char *meaning = rule->meaning ? rule->meaning : symbol + dotted;
    /* a < b < c compares b twice. */
    if (rule->precedence == COMPARISON && RS_HAS(p, RS_CHAINED_COMPARISONS) &&
        left->kind == RS_SYNTAX_BINARY && !rs_syntax_has(left, RS_IS_BRACKETED) &&
        rs_among(left->text, "< <= > >= == != &&")) {
        const rs_syntax *last = rs_same(left->text, "&&") ? RS_RIGHT(left) : left;
        if (last->count == 2)
            right = rs_parser_join(p, RS_SYNTAX_BINARY, meaning, RS_RIGHT(last), right);
        meaning = "&&";
    }
    return rs_flagged(rs_parser_join(p, RS_SYNTAX_BINARY, meaning, left, right),
                      dotted ? RS_IS_ELEMENTWISE : 0);
}

/* parenthesis = "(" items ")"; one item without a comma is no tuple. */
static rs_syntax *parse_parenthesis(rs_parser *p) {
    const int start = p->at;
    rs_syntax *list = rs_parse_items(p);
    if (list->kind != RS_SYNTAX_LIST)
        return list;
    int last = p->at - 1;
    while (last > start && p->lexemes[last].kind == RS_LEXEME_NEWLINE)
        last--;
    if (list->count == 1 && !rs_lexeme_is(&p->lexemes[last], ",") &&
        !rs_lexeme_is(&p->lexemes[start], ";")) {
        rs_syntax *only = RS_FIRST(list);
        if (only->kind == RS_SYNTAX_KEYWORD) /* (a = 1) assigns */
            return assignment(p, rs_parser_named(p, RS_SYNTAX_NAME, only, NULL), "=",
                              RS_OPERAND(only));
        return rs_flagged(only, RS_IS_BRACKETED);
    }
    if (RS_HAS(p, RS_COMMA_OPERATOR) && list->count)
        list->kind = RS_SYNTAX_SEQUENCE;
    return rs_flagged(list, RS_IS_TUPLE);
}

/* strings = STRING+; in C a macro may stand among them. */
static rs_syntax *parse_adjacent_strings(rs_parser *p, rs_syntax *node) {
    while (RS_IN(p, RS_PYTHON | RS_C_OR_CPP) && !p->failed) {
        const rs_lexeme_kind kind = rs_parser_peek(p)->kind;
        if (kind != RS_LEXEME_STRING &&
            !(RS_IN(p, RS_PYTHON) ? kind == RS_LEXEME_UNKNOWN
                                  : kind == RS_LEXEME_NAME && node->kind != RS_SYNTAX_UNKNOWN))
            break;
        node = rs_parser_join(
            p, RS_SYNTAX_BINARY, "join", node,
            rs_parser_take(p, kind == RS_LEXEME_STRING ? RS_SYNTAX_STRING : RS_SYNTAX_UNKNOWN));
    }
    return node;
}

/* Whether the brackets at the cursor hold only integers, and more than any table has. */
static bool at_bulk_data(rs_parser *p) {
    const int end = rs_parser_peek(p)->partner;
    int integers = 0;
    for (int k = p->at + 1; k < end && end - p->at > MAX_INTEGERS && end < p->context.limit; k++) {
        const rs_lexeme *lexeme = rs_parser_at(p, k);
        if (lexeme->type != RS_INTEGER && lexeme->kind != RS_LEXEME_NEWLINE &&
            !rs_lexeme_among(lexeme, ", -"))
            return false;
        integers += lexeme->type == RS_INTEGER && !rs_same(lexeme->text, "0");
    }
    return integers > MAX_INTEGERS;
}

/* primary = own-operand | NUMBER | strings | NAME | parenthesis | "[" rows "]" | "{" items "}" */
static rs_syntax *parse_primary(rs_parser *p) {
    rs_syntax *node = p->grammar ? p->grammar->operand(p) : NULL;
    if (node)
        return node;
    const rs_lexeme *lexeme = rs_parser_peek(p);
    switch (lexeme->kind) {
    case RS_LEXEME_NUMBER:
        return rs_parser_take(p, RS_SYNTAX_NUMBER);
    case RS_LEXEME_UNKNOWN:
        return parse_adjacent_strings(p, rs_parser_take(p, RS_SYNTAX_UNKNOWN));
    case RS_LEXEME_STRING:
        return parse_adjacent_strings(p, rs_parser_take(p, RS_SYNTAX_STRING));
    case RS_LEXEME_NAME:
        if (rs_among(lexeme->text, p->profile->keywords) &&
            !(p->context.in_subscript && rs_same(lexeme->text, "end")))
            return rs_parser_fail(p);
        return rs_parser_take(p, RS_SYNTAX_NAME);
    default:
        break;
    }
    if (rs_lexeme_is(lexeme, "("))
        return rs_parser_enclosed(p, parse_parenthesis);
    if (!rs_lexeme_among(lexeme, "[ {"))
        return rs_parser_fail(p);
    if (at_bulk_data(p)) {
        node =
            rs_parser_word(p, RS_SYNTAX_UNKNOWN, "its number of integers passes the limit of size");
        rs_parser_skip(p);
        return node;
    }
    const bool braced = *lexeme->text == '{';
    const bool rows = RS_IN(p, braced ? RS_MATLAB : RS_MATRIX_ROWS);
    node = rs_parser_enclosed(p, rows ? parse_rows : rs_parse_items);
    node->place = lexeme->place;
    return rs_flagged(node, braced ? RS_IS_BRACED : 0);
}

static rs_syntax *parse_subscripts(rs_parser *p) {
    p->context.in_subscript = true;
    return rs_parse_items(p);
}

/* arguments = "(" items ")" | "[" items "]" | "{" items "}" */
rs_syntax *rs_parse_arguments(rs_parser *p, rs_syntax *call) {
    const bool subscripts = call->kind == RS_SYNTAX_INDEX || RS_IN(p, RS_MATLAB | RS_FRAGMENT);
    rs_syntax *list = rs_parser_enclosed(p, subscripts ? parse_subscripts : rs_parse_items);
    return list->kind == RS_SYNTAX_LIST ? rs_parser_add_all(p, call, list, 0)
                                        : rs_parser_add(p, call, list);
}

static rs_syntax *parse_typed_rows(rs_parser *p) {
    p->context.in_subscript = true;
    return parse_rows(p);
}

/* subscript = "[" rows "]"; after a type it is an array. */
static rs_syntax *parse_julia_subscript(rs_parser *p, rs_syntax *base) {
    rs_syntax *inner = rs_parser_enclosed(p, parse_typed_rows);
    if (inner->kind != RS_SYNTAX_LIST)
        return rs_parser_pair(p, RS_SYNTAX_CAST, base, inner);
    return rs_parser_add_all(p, rs_parser_wrap(p, RS_SYNTAX_INDEX, base), inner, 0);
}

/* member = ("." | "->" | "::" | "%") (NAME type-arguments? | NUMBER | arguments) */
static rs_syntax *parse_member(rs_parser *p, rs_syntax *base) {
    const rs_lexeme *mark = rs_parser_next(p);
    if (rs_parser_sees(p, "(") && RS_HAS(p, RS_MATRIX_ROWS)) {
        const bool field = RS_IN(p, RS_MATLAB); /* s.(name), or Julia's f.(x) */
        return rs_parse_arguments(
            p, rs_flagged(rs_parser_wrap(p, field ? RS_SYNTAX_INDEX : RS_SYNTAX_CALL, base),
                          RS_IS_ELEMENTWISE));
    }
    if (rs_parser_sees(p, "<") && rs_after_type_arguments(p, p->at)) {
        p->at = rs_after_type_arguments(p, p->at);
        if (RS_IN(p, RS_RUST))
            return base;
    }
    if (RS_HAS(p, RS_TEMPLATES) && !rs_parser_accept(p, "template"))
        rs_parser_accept(p, "~");
    if (RS_IN(p, RS_RUST) && rs_parser_sees_kind(p, RS_LEXEME_NUMBER))
        return rs_parser_pair(p, RS_SYNTAX_INDEX, base, rs_parser_take(p, RS_SYNTAX_NUMBER));
    const rs_syntax *name = rs_parser_name(p);
    rs_syntax *node = rs_parser_join(p, RS_SYNTAX_MEMBER, name->text, base, NULL);
    node->spelling = name->spelling;
    node->lexeme = mark;
    const int after =
        RS_HAS(p, RS_TEMPLATES) && rs_parser_sees(p, "<") ? rs_after_type_arguments(p, p->at) : 0;
    if (after && rs_parser_sees_at(p, after, "( ::"))
        p->at = after;
    return rs_flagged(node, rs_lexeme_is(mark, "->") ? RS_IS_POINTER : 0);
}

/* ++ and -- become += 1 and -= 1. */
static rs_syntax *increment(rs_parser *p, rs_syntax *target, const char *symbol) {
    rs_syntax *one = rs_parser_word(p, RS_SYNTAX_NUMBER, "1");
    return rs_parser_join(p, RS_SYNTAX_ASSIGN, symbol + 1, target, one);
}

/* v.front() is v[0], and v.back() is v[v.size() - 1]. */
static rs_syntax *parse_end_element(rs_parser *p, const rs_syntax *method) {
    rs_syntax *index = rs_parser_word(p, RS_SYNTAX_NUMBER, *method->text == 'f' ? "0" : "1");
    if (*method->text == 'b') {
        rs_syntax *size = rs_parser_join(p, RS_SYNTAX_MEMBER, rs_arena_name(p->unit->arena, "size"),
                                         RS_BASE(method), NULL);
        index = rs_parser_join(p, RS_SYNTAX_BINARY, "-", rs_parser_wrap(p, RS_SYNTAX_CALL, size),
                               index);
    }
    p->at += 2;
    return rs_parser_pair(p, RS_SYNTAX_INDEX, RS_BASE(method), index);
}

/* Julia's view(A, i, j) is @view A[i, j]. */
static rs_syntax *parse_view(rs_parser *p) {
    rs_syntax *list = rs_parser_enclosed(p, rs_parse_items);
    if (list->kind != RS_SYNTAX_LIST || list->count < 2)
        return rs_parser_fail(p);
    list->kind = RS_SYNTAX_INDEX;
    return rs_parser_join(p, RS_SYNTAX_UNARY, "@view", list, NULL);
}

/* suffix = arguments | subscript | member | "::" type | "'" | "++" | "--" | "?" */
static rs_syntax *parse_suffix(rs_parser *p, rs_syntax *node) {
    const rs_lexeme *lexeme = rs_parser_peek(p);
    if (lexeme->kind != RS_LEXEME_SYMBOL ||
        (lexeme->spaced &&
         (p->context.in_row || (RS_IN(p, RS_JULIA) && !rs_lexeme_is(lexeme, "::")))))
        return NULL;
    const char *symbol = lexeme->text;
    if (rs_same(symbol, "(") && RS_IN(p, RS_CPP) && node->kind == RS_SYNTAX_MEMBER &&
        rs_among(node->text, "at coeffRef coeff"))
        return rs_parse_arguments(p, rs_parser_wrap(p, RS_SYNTAX_INDEX, RS_BASE(node)));
    if (rs_same(symbol, "(") && RS_IN(p, RS_CPP) && node->kind == RS_SYNTAX_MEMBER &&
        rs_among(node->text, "front back") && lexeme->partner == p->at + 1 && node->size < 8)
        return parse_end_element(p, node);
    if (rs_same(symbol, "(") && RS_IN(p, RS_JULIA) && rs_syntax_is(node, RS_SYNTAX_NAME, "view"))
        return parse_view(p);
    if (rs_same(symbol, "("))
        return rs_parse_arguments(p, rs_parser_wrap(p, RS_SYNTAX_CALL, node));
    if (rs_same(symbol, "["))
        return RS_HAS(p, RS_TYPED_LISTS)
                   ? parse_julia_subscript(p, node)
                   : rs_parse_arguments(p, rs_parser_wrap(p, RS_SYNTAX_INDEX, node));
    if (rs_same(symbol, "{") && RS_HAS(p, RS_BRACED_SUBSCRIPTS))
        return rs_parse_arguments(
            p, rs_flagged(rs_parser_wrap(p, RS_SYNTAX_INDEX, node), RS_IS_BRACED));
    if (rs_same(symbol, "::") && RS_IN(p, RS_JULIA)) {
        p->at++;
        rs_syntax *cast =
            rs_parser_join(p, RS_SYNTAX_CAST, "::", rs_parser_nested(p, p->grammar->type), node);
        cast->place = node->place;
        return cast;
    }
    if (RS_IN(p, RS_FORTRAN)    ? rs_same(symbol, "%")
        : rs_same(symbol, "->") ? RS_IN(p, RS_C_OR_CPP | RS_FRAGMENT)
                                : rs_among(symbol, ". ::"))
        return parse_member(p, node);
    if (RS_HAS(p, RS_MATRIX_ROWS) && rs_among(symbol, "' .'")) {
        p->at++;
        return rs_parser_join(p, RS_SYNTAX_UNARY, "'", node, NULL);
    }
    if (RS_HAS(p, RS_INCREMENTS) && rs_among(symbol, "++ --"))
        return rs_flagged(increment(p, node, rs_parser_next(p)->text), RS_IS_POSTFIX);
    return RS_IN(p, RS_RUST) && rs_parser_accept(p, "?") ? node : NULL;
}

/* Julia's 2x, 2(x + 1) and (x + 1)y. In a fragment 1/2x could mean two things. */
static bool at_juxtaposition(rs_parser *p, const rs_syntax *left) {
    const rs_lexeme *next = rs_parser_at(p, p->at);
    if (!RS_HAS(p, RS_JUXTAPOSITION) || next->spaced ||
        !(next->kind == RS_LEXEME_NAME || rs_lexeme_among(next, "( √ ∛")))
        return false;
    if (left->kind == RS_SYNTAX_NUMBER)
        return RS_IN(p, RS_JULIA) || p->at < 2 || !rs_lexeme_is(&p->lexemes[p->at - 2], "/");
    return rs_syntax_has(left, RS_IS_BRACKETED) && !rs_lexeme_is(next, "(") &&
           !rs_lexeme_among(next, "for end");
}

static rs_syntax *juxtaposed(rs_parser *p, rs_syntax *left, rs_syntax *right) {
    return rs_flagged(rs_parser_join(p, RS_SYNTAX_BINARY, "*", left, right), RS_IS_JUXTAPOSED);
}

/* operand = SIGN unary | primary unary | primary suffix* */
static rs_syntax *parse_operand(rs_parser *p) {
    const rs_lexeme *lexeme = rs_parser_peek(p);
    const bool negation =
        rs_lexeme_is(lexeme, "not")
            ? RS_IN(p, RS_PYTHON | RS_CPP)
            : rs_lexeme_is(lexeme, "!") || (rs_lexeme_is(lexeme, "~") && RS_IN(p, RS_MATLAB) &&
                                            !rs_parser_sees_ahead(p, 1, ", ] )") &&
                                            rs_parser_ahead(p, 1)->kind != RS_LEXEME_END);
    if (negation || rs_lexeme_among(lexeme, "- + √ ∛ .- .+") ||
        (rs_lexeme_is(lexeme, "~") && !RS_IN(p, RS_MATLAB)) ||
        (RS_IN(p, RS_BRACED) && rs_lexeme_among(lexeme, "* & ++ --"))) {
        rs_syntax *node = rs_parser_take(p, RS_SYNTAX_UNARY);
        node->text = negation ? "!" : node->text + (*node->text == '.');
        if (RS_HAS(p, RS_BORROWS) && rs_same(node->text, "&") && !rs_parser_accept(p, "mut"))
            node->flags |= RS_IS_CONSTANT;
        rs_syntax *operand = parse_from(p, negation && RS_HAS(p, RS_LOOSE_NOT) ? NOT : SIGN);
        if ((operand->flags & (RS_IS_JUXTAPOSED | RS_IS_BRACKETED)) ==
            RS_IS_JUXTAPOSED) /* √4x is (√4)x */
            return juxtaposed(p, rs_parser_add(p, node, RS_LEFT(operand)), RS_RIGHT(operand));
        return rs_among(node->text, "++ --") ? increment(p, operand, node->text)
                                             : rs_parser_add(p, node, operand);
    }
    rs_syntax *node = parse_primary(p);
    if (at_juxtaposition(p, node))
        return juxtaposed(p, node, parse_from(p, SIGN));
    for (rs_syntax *longer; !p->failed && (longer = parse_suffix(p, node));)
        node = longer;
    return node;
}

/* expression = operand operation*, with the operators from precedence `lowest` on */
static rs_syntax *parse_from(rs_parser *p, int lowest) {
    rs_syntax *left = rs_parser_nested(p, parse_operand);
    for (const operator_rule *rule;
         !p->failed && (rule = operator_at(p)) && rule->precedence >= lowest;) {
        p->depth++;
        left = parse_operation(p, left, rule);
        p->depth--;
    }
    return left;
}

rs_syntax *rs_parse_expression(rs_parser *p) {
    return parse_from(p, ASSIGNMENT);
}

rs_syntax *rs_parse_value(rs_parser *p) {
    return parse_from(p, PAIR);
}

rs_syntax *rs_parse_unary(rs_parser *p) {
    return parse_from(p, SIGN);
}

/* slice = value? ":" value? (":" value?)? */
static rs_syntax *parse_slice(rs_parser *p, rs_syntax *start) {
    rs_syntax *range = rs_parser_wrap(p, RS_SYNTAX_RANGE, start);
    if (rs_parser_accept(p, "::"))
        rs_parser_add(p, rs_parser_add(p, range, rs_parser_empty(p)), rs_parse_value(p));
    while (range->count < 3) {
        const bool given = rs_parser_accept(p, ":") && !at_item_end(p) && !rs_parser_accept(p, "*");
        rs_parser_add(p, range, given ? rs_parse_value(p) : rs_parser_empty(p));
    }
    return rs_flagged(range, RS_IN(p, RS_PYTHON) ? RS_IS_EXCLUSIVE : 0);
}

/* keyword = NAME "=" value | "." NAME "="? value | NAME ":" value; the last two in braces. */
static rs_syntax *parse_keyword(rs_parser *p, bool braced) {
    const int dot = braced && RS_IN(p, RS_C_OR_CPP | RS_FRAGMENT) && rs_parser_sees(p, ".");
    if (rs_parser_ahead(p, dot)->kind != RS_LEXEME_NAME ||
        !(RS_IN(p, RS_RUST) ? braced && rs_parser_sees_ahead(p, 1, ":")
          : dot             ? rs_parser_sees_ahead(p, 2, "= {")
                            : !RS_IN(p, RS_C_FAMILY) && rs_parser_sees_ahead(p, 1, "=")))
        return NULL;
    p->at += dot;
    rs_syntax *node = rs_parser_take(p, RS_SYNTAX_KEYWORD);
    p->at += !rs_parser_sees(p, "{");
    rs_parser_skip_lines(p);
    const bool slices = RS_IN(p, RS_FORTRAN);
    rs_syntax *value = slices && rs_parser_sees(p, ":") ? rs_parser_empty(p) : rs_parse_value(p);
    return rs_parser_add(p, node, slices && rs_parser_sees(p, ":") ? parse_slice(p, value) : value);
}

/* designated = ("[" value "]")+ "=" value; [i][j] = x becomes [i] = {[j] = x}. */
static rs_syntax *parse_designated(rs_parser *p) {
    rs_syntax *key = rs_parser_enclosed(p, rs_parse_value), *value;
    if (rs_parser_accept(p, "="))
        value = rs_parse_value(p);
    else
        value = rs_flagged(rs_parser_wrap(p, RS_SYNTAX_LIST, rs_parser_nested(p, parse_designated)),
                           RS_IS_BRACED | RS_IS_NESTED);
    return rs_parser_pair(p, RS_SYNTAX_PAIR, key, value);
}

/* item = keyword | ("*" | "**" | "..") value | designated | slice | expression (":" value)? */
static rs_syntax *parse_item(rs_parser *p, bool braced) {
    rs_syntax *node = parse_keyword(p, braced);
    if (node)
        return node;
    if (RS_HAS(p, RS_STARRED_ITEMS) ? rs_parser_sees(p, "* **")
                                    : RS_IN(p, RS_RUST) && braced && rs_parser_sees(p, "..")) {
        node = rs_parser_take(p, RS_SYNTAX_SPLAT);
        return rs_parser_add(p, node, rs_parse_value(p));
    }
    if (RS_HAS(p, RS_DESIGNATORS) && braced && rs_parser_sees(p, "[") &&
        rs_parser_sees_at(p, rs_parser_after(p, p->at), "= ["))
        return rs_parser_nested(p, parse_designated);
    if (RS_IN(p, RS_RUST) && rs_parser_sees(p, ".. ..="))
        return parse_range(p, rs_parser_empty(p), rs_parser_next(p)->text, CHOICE);
    const bool slices = RS_HAS(p, RS_SLICES);
    if (rs_parser_sees(p, ": ::") && !RS_IN(p, RS_BRACED) &&
        (slices || rs_parser_ahead(p, 1)->kind == RS_LEXEME_END ||
         rs_parser_sees_ahead(p, 1, ",") || RS_IN(p, RS_FRAGMENT)))
        return parse_slice(p, rs_parser_empty(p));
    p->context.before_colon = braced;
    node = rs_parse_expression(p);
    p->context.before_colon = false;
    if (braced && rs_parser_accept(p, ":"))
        return rs_parser_pair(p, RS_SYNTAX_PAIR, node, rs_parse_value(p));
    if (slices && rs_parser_sees(p, ": ::"))
        return parse_slice(p, node);
    return rs_parser_accept(p, "...") ? rs_parser_join(p, RS_SYNTAX_SPLAT, "*", node, NULL) : node;
}

/* loop-head = expression ("," expression)* ("in" | "=") expression */
rs_syntax *rs_parse_loop_head(rs_parser *p) {
    rs_syntax *target = parse_from(p, BIT_OR);
    if (rs_parser_sees(p, ",")) {
        target = rs_flagged(rs_parser_wrap(p, RS_SYNTAX_LIST, target), RS_IS_TUPLE);
        while (rs_parser_accept(p, ",") && !rs_parser_sees(p, "in"))
            rs_parser_add(p, target, parse_from(p, BIT_OR));
    }
    rs_parser_expect(p, "= in");
    return rs_parser_pair(p, RS_SYNTAX_FOR, target,
                          parse_from(p, RS_IN(p, RS_PYTHON) ? OR : CHOICE));
}

/* comprehension = item (("for" | ",") loop-head | "if" expression)+; a comma adds a dimension. */
static rs_syntax *parse_comprehension(rs_parser *p, rs_syntax *item) {
    rs_syntax *node = rs_parser_wrap(p, RS_SYNTAX_COMPREHENSION, item);
    p->context.in_row = false;
    p->context.joins_lines = true;
    while (rs_parser_more(p)) {
        const bool dimension =
            RS_IN(p, RS_JULIA) && rs_parser_sees(p, ",") && rs_parser_sees_ahead(p, 2, "in =");
        if (dimension ? rs_parser_accept(p, ",") : rs_parser_accept(p, "for"))
            rs_parser_add(p, node, rs_flagged(rs_parse_loop_head(p), dimension ? RS_IS_TUPLE : 0));
        else if (rs_parser_accept(p, "if"))
            rs_parser_add(p, node, parse_from(p, OR));
        else
            break;
    }
    return node;
}

/* items = (item ("," | ";"))* item? | comprehension | item ";" count */
rs_syntax *rs_parse_items(rs_parser *p) {
    const rs_lexeme *opener = p->at > 0 ? &p->lexemes[p->at - 1] : &p->end;
    const bool braced = rs_lexeme_is(opener, "{");
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_LIST);
    bool keywords = false;
    while (rs_parser_more(p)) {
        if (RS_HAS(p, RS_SEMICOLON_KEYWORDS) && rs_parser_accept(p, ";")) {
            keywords = true;
            continue;
        }
        rs_syntax *item = parse_item(p, braced);
        if (RS_HAS(p, RS_COMPREHENSIONS) && rs_parser_sees(p, "for")) {
            item = parse_comprehension(p, item);
            if (!list->count && !rs_parser_more(p))
                return rs_flagged(item, rs_lexeme_is(opener, "(") ? RS_IS_BRACKETED : 0);
        }
        if (RS_IN(p, RS_RUST) && !list->count && rs_parser_accept(p, ";"))
            return rs_parser_pair(p, RS_SYNTAX_REPEAT, item, rs_parse_value(p));
        /* (; a) and Rust's S { a } stand for a = a. */
        if ((keywords || (braced && RS_IN(p, RS_RUST))) &&
            (item->kind == RS_SYNTAX_NAME || item->kind == RS_SYNTAX_MEMBER))
            item = rs_parser_named(p, RS_SYNTAX_KEYWORD, item, item);
        if (keywords && item->kind == RS_SYNTAX_SPLAT)
            item->text = "**";
        rs_parser_add(p, list, rs_flagged(item, keywords ? RS_IS_KEYWORD_ONLY : 0));
        if (!rs_parser_accept(p, ",") &&
            !(RS_HAS(p, RS_SEMICOLON_KEYWORDS) && rs_parser_sees(p, ";")))
            break;
    }
    return list;
}

/* rows = row ((";" | newline)+ row)* | comprehension, where row = (item ","?)* */
static rs_syntax *parse_rows(rs_parser *p) {
    rs_syntax *matrix = rs_parser_node(p, RS_SYNTAX_MATRIX);
    rs_syntax *row = rs_parser_node(p, RS_SYNTAX_LIST);
    bool commas = false, blanks = false;
    p->context.joins_lines = false;
    p->context.in_row = true;
    for (rs_parser_skip_lines(p); rs_parser_more(p);) {
        rs_syntax *item = parse_item(p, false);
        const int end = p->at;
        rs_parser_skip_lines(p);
        if (rs_parser_sees(p, "for") && !row->count && !matrix->count)
            return parse_comprehension(p, item);
        rs_parser_add(p, row, item);
        if (rs_parser_accept(p, ",")) {
            commas = true;
            if (!RS_IN(p, RS_MATLAB))
                rs_parser_skip_lines(p);
        } else if (p->at == end && !rs_parser_at_break(p)) {
            blanks = true;
            p->failed |= !rs_parser_peek(p)->spaced;
        } else if (rs_parser_more(p)) {
            p->at = end;
        }
        if (!rs_parser_more(p) || !rs_parser_at_break(p))
            continue;
        for (int semicolons = 0; rs_parser_more(p) && rs_parser_at_break(p); p->at++) {
            semicolons = rs_parser_sees(p, ";") ? semicolons + 1 : 0;
            /* Julia's ;; joins columns, but at the end it only makes a matrix. */
            p->failed |= semicolons > 1 && RS_IN(p, RS_JULIA) && p->at + 1 < p->context.limit;
        }
        rs_parser_add(p, matrix, row);
        row = rs_parser_node(p, RS_SYNTAX_LIST);
    }
    if (!matrix->count && !blanks && !RS_HAS(p, RS_ONLY_MATRICES))
        return row;
    p->failed |= commas && RS_IN(p, RS_JULIA);
    return row->count ? rs_parser_add(p, matrix, row) : matrix;
}

/* tuple = "*"? value ("," "*"? value)* ","? */
static rs_syntax *parse_tuple(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_LIST);
    for (;;) {
        const bool starred = RS_HAS(p, RS_STARRED_ITEMS) && rs_parser_accept(p, "*");
        rs_syntax *item = rs_parse_value(p);
        item = starred ? rs_parser_join(p, RS_SYNTAX_SPLAT, "*", item, NULL) : item;
        /* In a fragment `a = 1, b = 2` is two statements. */
        const bool apart = RS_IN(p, RS_MATLAB) ||
                           (RS_IN(p, RS_FRAGMENT) && !list->count && p->context.in_condition &&
                            rs_parser_ahead(p, 1)->kind <= RS_LEXEME_NAME);
        if (apart || !rs_parser_accept(p, ","))
            return list->count ? rs_flagged(rs_parser_add(p, list, item), RS_IS_TUPLE) : item;
        rs_parser_add(p, list, item);
        if (RS_IN(p, RS_JULIA))
            rs_parser_skip_lines(p);
        if (rs_parser_at_break(p) || rs_parser_sees(p, "= :"))
            return rs_flagged(list, RS_IS_TUPLE);
    }
}

/* assignments = tuple (("=" | "+=" | ...) assignments)? */
rs_syntax *rs_parse_assignments(rs_parser *p) {
    rs_syntax *target = parse_tuple(p);
    if (p->failed ||
        !rs_parser_sees(
            p, "= := += -= *= /= %= &= |= ^= <<= >>= //= **= @= .= .+= .-= .*= ./= .^= .//="))
        return target;
    const char *symbol = rs_parser_next(p)->text;
    if (RS_HAS(p, RS_OPEN_LINES))
        rs_parser_skip_lines(p);
    const bool outer = p->context.in_condition;
    p->context.in_condition = RS_IN(p, RS_FRAGMENT) && target->kind != RS_SYNTAX_LIST;
    rs_syntax *value = rs_parser_nested(p, rs_parse_assignments);
    p->context.in_condition = outer;
    return assignment(p, target, symbol, value);
}
