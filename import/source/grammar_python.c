/* The statements of Python. A block is the lines that start right of its header. */
#include "import/source/grammars.h"
#include "import/source/parse_expression.h"

static int next_column(rs_parser *p) {
    rs_parser_skip_lines(p);
    return rs_parser_more(p) ? rs_parser_peek(p)->place.column : 0;
}

static void skip_statement(rs_parser *p) {
    const int column = rs_parser_peek(p)->place.column;
    const bool whole_line = rs_parser_peek(p)->starts_line;
    do
        rs_parser_skip_to(p, "");
    while (whole_line &&
           (next_column(p) > column ||
            (next_column(p) == column && rs_parser_sees(p, "else elif except finally"))));
}

static rs_syntax *parse_lines(rs_parser *p, int column) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    while (next_column(p) > column)
        rs_parser_add(p, list, rs_parser_statement(p, skip_statement));
    return list;
}

/* suite = ":" (simple+ | newline statement+), with the statements right of `column` */
static rs_syntax *parse_suite(rs_parser *p, int column) {
    rs_parser_expect(p, ":");
    if (rs_parser_sees_kind(p, RS_LEXEME_NEWLINE))
        return parse_lines(p, column);
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    while (rs_parser_more(p) && !rs_parser_peek(p)->starts_line &&
           !rs_parser_sees_kind(p, RS_LEXEME_NEWLINE))
        rs_parser_add(p, list, rs_parser_statement(p, skip_statement));
    return list;
}

static bool accept_clause(rs_parser *p, int column, const char *word) {
    return next_column(p) == column && rs_parser_accept(p, word);
}

/* parameters = (("/" | ("*" | "**")? NAME? (":" ANY*)? ("=" value)?) ","?)* */
static rs_syntax *parse_parameters(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_LIST);
    int later = 0;
    while (rs_parser_more(p) && !rs_parser_sees(p, ":")) {
        const int stars = rs_parser_accept(p, "**")  ? RS_IS_VARIADIC | RS_IS_KEYWORD_ONLY
                          : rs_parser_accept(p, "*") ? RS_IS_VARIADIC
                                                     : 0;
        if (!rs_parser_accept(p, "/") && !rs_parser_sees(p, ",")) {
            const rs_syntax *name = rs_parser_name(p);
            if (p->context.joins_lines && !p->context.in_condition && rs_parser_accept(p, ":"))
                rs_parser_skip_to(p, "= ,");
            rs_syntax *value = rs_parser_accept(p, "=") ? rs_parse_value(p) : NULL;
            rs_parser_add(p, list, rs_flagged(rs_parser_variable(p, name, value), stars | later));
        }
        later |= stars ? RS_IS_KEYWORD_ONLY : 0;
        if (!rs_parser_accept(p, ","))
            break;
    }
    return list;
}

/* own-operand = "..." | ("yield" | "await") "from"? value? | "lambda" parameters ":" value */
static rs_syntax *parse_operand(rs_parser *p) {
    if (rs_parser_sees(p, "..."))
        return rs_parser_take(p, RS_SYNTAX_UNKNOWN);
    if (rs_parser_accept(p, "yield await")) {
        rs_parser_accept(p, "from");
        rs_syntax *value = rs_parser_at_break(p) ? rs_parser_empty(p) : rs_parse_value(p);
        return rs_parser_pair(p, RS_SYNTAX_CALL, rs_parser_word(p, RS_SYNTAX_NAME, "Yield"), value);
    }
    if (!rs_parser_accept(p, "lambda"))
        return NULL;
    p->context.in_condition = true;
    rs_syntax *parameters = parse_parameters(p);
    p->context.in_condition = false;
    rs_parser_expect(p, ":");
    return rs_parser_function(p, NULL, parameters, rs_parser_jump(p, "return", rs_parse_value(p)),
                              NULL, NULL);
}

/* A generator's body runs only as its values are asked for. */
static bool yields(const rs_syntax *node) {
    for (int k = 0; k < node->count && node->kind != RS_SYNTAX_FUNCTION; k++)
        if (yields(node->children[k]))
            return true;
    return rs_syntax_is(node, RS_SYNTAX_NAME, "Yield");
}

/* definition = ("@" value)* ("def" NAME "(" parameters ")" | "class" NAME arguments?) suite */
static rs_syntax *parse_definition(rs_parser *p, int column) {
    int flags = 0;
    while (rs_parser_accept(p, "@")) {
        const rs_syntax *decorator = rs_parse_value(p);
        const char *name =
            decorator->kind == RS_SYNTAX_CALL ? RS_CALLEE(decorator)->text : decorator->text;
        flags |= rs_mentions(name, "property")                         ? RS_IS_PROPERTY
                 : rs_same(name, "staticmethod")                       ? RS_IS_STATIC
                 : rs_mentions(name, "classmethod cache jit override") ? 0
                                                                       : RS_IS_PROTOTYPE;
        rs_parser_skip_lines(p);
    }
    rs_parser_accept(p, "async");
    const bool function = rs_same(rs_parser_next(p)->text, "def");
    const rs_syntax *name = rs_parser_name(p);
    rs_parser_skip_if(p, "[");
    rs_syntax *list = rs_parser_optional_list(p, function ? parse_parameters : rs_parse_items);
    rs_parser_skip_to(p, ":");
    rs_syntax *body = parse_suite(p, column);
    flags |= function && yields(body) ? RS_IS_PROTOTYPE : 0;
    return function ? rs_flagged(rs_parser_function(p, name, list, body, NULL, NULL), flags)
                    : rs_parser_class(p, name, body, list);
}

/* if = "if" expression suite ("elif" expression suite)* ("else" suite)? */
static rs_syntax *parse_if(rs_parser *p, int column) {
    rs_syntax *branch = rs_parser_take(p, RS_SYNTAX_BRANCH);
    for (bool more = true; more; more = accept_clause(p, column, "elif")) {
        const rs_place start = {rs_parser_peek(p)->place.line, column};
        rs_syntax *test = rs_parse_expression(p);
        rs_parser_add_arm(p, branch, start, test, parse_suite(p, column));
    }
    if (accept_clause(p, column, "else")) {
        const rs_place start = {rs_parser_peek(p)->place.line, column};
        rs_parser_add_arm(p, branch, start, NULL, parse_suite(p, column));
    }
    return branch;
}

/* match = "match" value ":" ("case" ("_" | unary ("|" unary)*) suite)* */
static rs_syntax *parse_match(rs_parser *p, int column) {
    rs_syntax *branch = rs_parser_take(p, RS_SYNTAX_BRANCH);
    rs_parser_add(p, branch, rs_parse_value(p));
    rs_parser_expect(p, ":");
    while (next_column(p) > column) {
        const rs_place start = rs_parser_peek(p)->place;
        rs_parser_expect(p, "case");
        rs_syntax *labels = rs_parser_accept(p, "_") ? NULL : rs_parser_node(p, RS_SYNTAX_LIST);
        for (bool more = labels; more; more = rs_parser_accept(p, "|")) {
            rs_syntax *label = rs_parse_unary(p);
            p->failed |= label->kind == RS_SYNTAX_NAME && !rs_among(label->text, "None True False");
            rs_parser_add(p, labels, label);
        }
        rs_parser_add_arm(p, branch, start, labels, parse_suite(p, start.column));
    }
    return branch;
}

/* loop = ("for" loop-head ("," value)* | "while" expression) suite ("else" suite)? */
static rs_syntax *parse_loop(rs_parser *p, int column) {
    const bool counted = *rs_parser_next(p)->text == 'f';
    rs_syntax *head = counted ? rs_parse_loop_head(p) : rs_parse_expression(p);
    if (counted && rs_parser_sees(p, ",")) {
        rs_syntax *values = rs_parser_wrap(p, RS_SYNTAX_LIST, RS_ITERABLE(head));
        while (rs_parser_accept(p, ","))
            rs_parser_add(p, values, rs_parse_value(p));
        head = rs_parser_pair(p, RS_SYNTAX_FOR, RS_TARGET(head), values);
    }
    rs_syntax *body = parse_suite(p, column);
    rs_syntax *loop = counted ? rs_parser_add(p, head, body) : rs_parser_loop(p, head, body, NULL);
    if (!accept_clause(p, column, "else"))
        return loop;
    rs_syntax *test = rs_parser_word(p, RS_SYNTAX_UNKNOWN, "the else of a loop is not followed");
    return rs_parser_pair(p, RS_SYNTAX_SEQUENCE, loop,
                          rs_parser_choice(p, test, parse_suite(p, column), NULL));
}

/* try = "try" suite ("except" ANY* suite)* ("else" suite)? ("finally" suite)? */
static rs_syntax *parse_try(rs_parser *p, int column) {
    rs_syntax *node = rs_parser_take(p, RS_SYNTAX_TRY);
    rs_parser_add(p, node, parse_suite(p, column));
    while (accept_clause(p, column, "except")) {
        rs_parser_skip_to(p, ":");
        rs_parser_add(p, node, parse_suite(p, column));
    }
    if (accept_clause(p, column, "else"))
        node = rs_parser_pair(p, RS_SYNTAX_SEQUENCE, node, parse_suite(p, column));
    return accept_clause(p, column, "finally") ? rs_parser_finally(p, node, parse_suite(p, column))
                                               : node;
}

/* with = "with" (value ("as" unary)? ","?)+ suite */
static rs_syntax *parse_with(rs_parser *p, int column) {
    rs_syntax *list = rs_parser_take(p, RS_SYNTAX_SEQUENCE);
    do {
        rs_syntax *value = rs_parse_value(p);
        rs_parser_add(p, list,
                      rs_parser_accept(p, "as")
                          ? rs_parser_pair(p, RS_SYNTAX_ASSIGN, rs_parse_unary(p), value)
                          : value);
    } while (rs_parser_accept(p, ","));
    return rs_parser_add(p, list, parse_suite(p, column));
}

static const char *parse_module(rs_parser *p) {
    const char *path = "";
    while (rs_parser_more(p) && !rs_parser_sees(p, "import as ,") && !rs_parser_at_break(p))
        path = rs_arena_format(p->unit->arena, "%s%s", path, rs_parser_next(p)->text);
    return path;
}

/* import = ("from" module)? "import" ("*" | (module ("as" NAME)? ","?)+) */
static rs_syntax *parse_import(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    const char *module = rs_parser_accept(p, "from") ? parse_module(p) : NULL;
    rs_parser_expect(p, "import");
    p->context.joins_lines = rs_parser_accept(p, "(");
    do {
        if (!rs_parser_sees_kind(p, RS_LEXEME_NAME))
            break;
        const int start = p->at;
        const rs_syntax *name = rs_parser_name(p);
        p->at = module ? p->at : start;
        const char *path =
            module ? rs_arena_format(p->unit->arena, "%s.%s", module, name->text) : parse_module(p);
        if (rs_parser_accept(p, "as"))
            name = rs_parser_name(p);
        else if (!module)
            path = name->text;
        rs_parser_add(
            p, list,
            rs_parser_named(p, RS_SYNTAX_ALIAS, name, rs_parser_word(p, RS_SYNTAX_NAME, path)));
    } while (rs_parser_accept(p, ","));
    rs_parser_accept(p, p->context.joins_lines ? ")" : "*");
    p->context.joins_lines = false;
    return list;
}

/* simple = import | ("return" | "raise" | "global" | ...) ANY* | assignments (":" ANY*)? */
static rs_syntax *parse_simple(rs_parser *p) {
    if (rs_parser_sees(p, "import from"))
        return parse_import(p);
    if (rs_parser_sees(p, "return break continue")) {
        const char *word = rs_parser_next(p)->text;
        return rs_parser_jump(p, word, rs_parser_at_break(p) ? NULL : rs_parse_assignments(p));
    }
    if (rs_parser_sees(p, "pass assert raise")) {
        const bool raises = rs_parser_sees(p, "raise");
        rs_parser_skip_to(p, ";");
        return raises ? rs_parser_jump(p, "throw", NULL) : rs_parser_empty(p);
    }
    if (rs_parser_sees(p, "global nonlocal")) {
        rs_syntax *names = rs_parser_take(p, RS_SYNTAX_GLOBAL);
        names->flags = *names->text == 'n' ? RS_IS_LOCAL : 0;
        names->text = NULL;
        do
            rs_parser_add(p, names, rs_parser_name(p));
        while (rs_parser_accept(p, ","));
        return names;
    }
    if (rs_parser_sees(p, "del") &&
        rs_parser_sees_ahead(p, 2, ", ;") + (rs_parser_ahead(p, 2)->kind <= RS_LEXEME_NEWLINE)) {
        rs_parser_skip_to(p, "; [");
        return rs_parser_empty(p);
    }
    rs_syntax *node = rs_parse_assignments(p);
    if (!rs_parser_accept(p, ":"))
        return node;
    rs_parser_skip_to(p, "= ;");
    if (rs_parser_accept(p, "="))
        return rs_parser_pair(p, RS_SYNTAX_ASSIGN, node, rs_parse_assignments(p));
    return node->kind == RS_SYNTAX_NAME ? rs_parser_variable(p, node, NULL) : rs_parser_empty(p);
}

static bool at_match(rs_parser *p) {
    const int start = p->at;
    if (!rs_parser_sees(p, "match"))
        return false;
    rs_parser_skip_to(p, "");
    const bool header = rs_lexeme_is(&p->lexemes[p->at ? p->at - 1 : 0], ":");
    p->at = start;
    return header;
}

/* statement = definition | if | loop | try | with | match | simple ";"? */
static rs_syntax *parse_statement(rs_parser *p) {
    const int column = rs_parser_peek(p)->place.column;
    if (rs_parser_sees(p, "@ def class async"))
        return parse_definition(p, column);
    if (rs_parser_sees(p, "if"))
        return parse_if(p, column);
    if (rs_parser_sees(p, "for while"))
        return parse_loop(p, column);
    if (rs_parser_sees(p, "try"))
        return parse_try(p, column);
    if (rs_parser_sees(p, "with"))
        return parse_with(p, column);
    if (at_match(p))
        return parse_match(p, column);
    rs_syntax *node = parse_simple(p);
    p->failed |= !rs_parser_at_break(p);
    rs_parser_accept(p, ";");
    return node;
}

static rs_syntax *parse_file(rs_parser *p) {
    return parse_lines(p, 0);
}

const rs_grammar rs_python_grammar = {parse_file, parse_statement, parse_operand, rs_parse_unary};
