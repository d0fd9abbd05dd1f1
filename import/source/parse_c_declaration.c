/* Declarations of C, C++ and Java: variables, functions, classes and enumerations. */

#include "import/source/parse_c.h"
#include "import/source/parse_expression.h"

rs_syntax *rs_parse_c_statement(rs_parser *p) {
    return rs_parser_statement(p, rs_parser_skip_braced);
}

/* statements = statement* */
rs_syntax *rs_parse_c_statements(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    while (rs_parser_more(p))
        rs_parser_add(p, list, rs_parse_c_statement(p));
    return list;
}

static rs_syntax *parse_body(rs_parser *p, rs_rule *rule, bool in_function) {
    const bool outer = p->in_function, specialised = p->specialised;
    p->in_function = in_function;
    p->specialised = false;
    rs_syntax *body = rs_parser_enclosed(p, rule);
    p->in_function = outer;
    p->specialised = specialised;
    return body;
}

/* members = name initialiser ("," name initialiser)*; each declares a member of `this`. */
static void parse_member_initialisers(rs_parser *p, rs_syntax *body) {
    do {
        const rs_syntax *name = rs_parse_c_name(p, NULL);
        rs_syntax *value = rs_parse_c_initialiser(p),
                  *self = rs_parser_word(p, RS_SYNTAX_NAME, "this");
        rs_parser_add(p, body, rs_parser_declaration(p, name, NULL, NULL, value, self));
    } while (rs_parser_accept(p, ","));
}

/* The index of the body, initialiser list or semicolon after a list of parameters. */
static int after_signature(rs_parser *p, int index) {
    enum { MAX_WORDS = 64 };
    int k = rs_parser_after(p, index);
    const bool throws = rs_parser_sees_at(p, k, "throws ->");
    for (int seen = 0; seen < MAX_WORDS && rs_parser_at(p, k)->kind != RS_LEXEME_END &&
                       !rs_parser_sees_at(p, k, throws ? "{ ; =" : "{ ; : = ,");
         seen++) {
        const rs_lexeme *lexeme = rs_parser_at(p, k);
        if (!throws && lexeme->kind != RS_LEXEME_NAME &&
            !rs_lexeme_among(lexeme, "( & && -> :: < >"))
            break;
        k = rs_parser_after(p, k);
    }
    return k;
}

/* function = "(" parameters ")" qualifier* (":" members)? ("{" statements "}")? */
static rs_syntax *parse_function(rs_parser *p, const rs_syntax *name, rs_syntax *type,
                                 rs_syntax *owner) {
    const int end = after_signature(p, p->at);
    rs_syntax *parameters = rs_parser_enclosed(p, rs_parse_c_parameters);
    rs_syntax *body = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    if (RS_IN(p, RS_C) && end > p->at + 1 && rs_scan_c_head(p, p->at).names > 1)
        rs_parser_skip_to(p, "{");
    else
        p->at = end;
    if (rs_parser_accept(p, ":"))
        parse_member_initialisers(p, body);
    const bool defined = rs_parser_sees(p, "{");
    if (defined)
        rs_parser_add(p, body, parse_body(p, rs_parse_c_statements, true));
    else
        rs_parser_skip_to(p, ";");
    return rs_flagged(rs_parser_function(p, name, parameters, body, type, owner),
                      defined ? 0 : RS_IS_PROTOTYPE);
}

/* Whether the parenthesis at the cursor holds parameters, and not a constructor's arguments. */
static bool at_parameters(rs_parser *p) {
    const rs_lexeme *end = rs_parser_at(p, after_signature(p, p->at));
    if (!RS_IN(p, RS_CPP) || rs_lexeme_among(end, "{ : =") ||
        rs_parser_peek(p)->partner == p->at + 1)
        return true;
    const rs_c_head head = rs_scan_c_head(p, p->at + 1);
    const rs_lexeme *first = rs_parser_at(p, head.last);
    return !p->in_function && head.names && rs_parser_sees_at(p, head.end, ", ) [ =") &&
           (head.names > 1 || head.flags || rs_lexeme_is(first, "void") ||
            rs_numeric_of_name(first->text) != RS_UNTYPED);
}

/* bracketed = ("*" | "&") NAME */
static rs_syntax *parse_bracketed_name(rs_parser *p) {
    p->at++;
    return rs_parser_name(p);
}

/* declarators = declarator ("," declarator)*; only the first has the pointer of `head`.
 * declarator = "*"* (name | "(" bracketed ")") (function | extents ("=" value | initialiser)?) */
static rs_syntax *parse_declarators(rs_parser *p, rs_syntax *type, rs_c_head head, bool *closed) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    do {
        for (; rs_parser_sees(p, "* & const"); p->at++)
            head.flags |= rs_parser_sees(p, "const") ? 0
                          : rs_parser_sees(p, "&")   ? RS_IS_POINTER | RS_IS_REFERENCE
                                                     : RS_IS_POINTER;
        rs_syntax *owner = NULL;
        const bool bracketed = rs_parser_sees(p, "(");
        const rs_syntax *name =
            bracketed ? rs_parser_enclosed(p, parse_bracketed_name) : rs_parse_c_name(p, &owner);
        if (!name->text)
            return rs_parser_fail(p);
        if (bracketed && rs_parser_sees(p, "(")) {
            rs_parser_skip(p);
        } else if (rs_parser_sees(p, "(") && at_parameters(p)) {
            rs_syntax *function =
                parse_function(p, name, head.flags & RS_IS_POINTER ? NULL : type, owner);
            *closed = !rs_parser_sees(p, ";");
            return rs_flagged(function, head.flags & (RS_IS_POINTER | RS_IS_REFERENCE));
        }
        rs_syntax *extents = rs_parse_c_extents(p, head.dimensions), *value = NULL;
        p->at = rs_after_c_qualifier(p, p->at);
        if (rs_parser_sees_kind(p, RS_LEXEME_NAME) && rs_parser_sees_ahead(p, 1, "="))
            p->at++; /* an attribute behind a macro */
        const bool bits = !p->in_function && rs_parser_accept(p, ":");
        if (bits)
            rs_parse_value(p);
        if (rs_parser_accept(p, "="))
            value = rs_parse_expression(p);
        else if (rs_parser_sees(p, "( {"))
            value = rs_parse_c_initialiser(p);
        rs_parser_add(
            p, list,
            rs_flagged(rs_parser_declaration(p, name, type, extents, value, owner),
                       head.flags | (bracketed ? RS_IS_POINTER : 0) | (bits ? RS_IS_UNION : 0)));
        head.flags &= ~(RS_IS_POINTER | RS_IS_REFERENCE);
    } while (rs_parser_accept(p, ","));
    return list->count == 1 ? RS_FIRST(list) : list;
}

/* enumerators = (NAME (arguments | "=" value)? ("{" statements "}")? ","?)* statements */
static rs_syntax *parse_enumerators(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE), *previous = NULL;
    while (rs_parser_more(p) && !rs_parser_sees(p, ";")) {
        p->at = rs_after_c_qualifier(p, p->at);
        rs_syntax *name = rs_parser_name(p), *value;
        if (rs_parser_sees(p, "("))
            value = rs_parse_arguments(
                p, rs_parser_wrap(p, RS_SYNTAX_CALL, rs_parser_word(p, RS_SYNTAX_NAME, "enum")));
        else if (rs_parser_accept(p, "="))
            value = rs_parse_value(p);
        else
            value = rs_parser_word(p, RS_SYNTAX_NUMBER, previous ? "1" : "0");
        if (previous && value->kind == RS_SYNTAX_NUMBER && !value->numbers)
            value = rs_parser_join(p, RS_SYNTAX_BINARY, "+", previous, value);
        if (rs_parser_sees(p, "{"))
            rs_parser_add(
                p, list,
                rs_parser_class(p, name, parse_body(p, rs_parse_c_statements, false), NULL));
        else
            rs_parser_add(
                p, list,
                rs_flagged(rs_parser_variable(p, name, value), RS_IS_CONSTANT | RS_IS_STATIC));
        previous = name;
        rs_parser_accept(p, ",");
    }
    return rs_parser_add_all(p, list, rs_parse_c_statements(p), 0);
}

/* The index of the keyword of a class that is defined here, or -1. */
static int class_keyword(rs_parser *p) {
    int k = p->at;
    while (!rs_parser_sees_at(
        p, k, RS_IN(p, RS_JAVA) ? "class enum interface" : "class struct union enum")) {
        if (rs_after_c_qualifier(p, k) == k)
            return -1;
        k = rs_after_c_qualifier(p, k);
    }
    int end = k + 1;
    for (int names = 0; !rs_parser_sees_at(p, end, "{ : extends implements"); names++) {
        const int generic = rs_after_type_arguments(p, end);
        if (names > 8 || (rs_parser_at(p, end)->kind != RS_LEXEME_NAME && !generic &&
                          !rs_parser_sees_at(p, end, "::")))
            return -1;
        end = generic ? generic : FLINT_MAX(end + 1, rs_after_c_qualifier(p, end));
    }
    return k;
}

/* class = ("class" | "struct" | "union" | "enum") name? bases? "{" statements "}" declarators? */
static rs_syntax *parse_class(rs_parser *p, int keyword, bool *closed) {
    const rs_c_head head = {.flags =
                                rs_scan_c_head(p, p->at).flags & (RS_IS_CONSTANT | RS_IS_STATIC)};
    p->at = keyword;
    const int flags = rs_parser_sees(p, "union") ? RS_IS_UNION : 0;
    const bool enumeration = rs_same(rs_parser_next(p)->text, "enum");
    const bool scoped = RS_IN(p, RS_JAVA) || rs_parser_sees(p, "class struct");
    rs_syntax *name = rs_parser_word(p, RS_SYNTAX_TYPE, ""),
              *bases = rs_parser_node(p, RS_SYNTAX_LIST);
    for (bool named = false; rs_parser_more(p) && !rs_parser_sees(p, "{");) {
        named |= rs_parser_sees(p, ": extends implements");
        if (rs_parser_sees(p, ": , extends implements") || rs_after_c_qualifier(p, p->at) > p->at)
            p->at = FLINT_MAX(p->at + 1, rs_after_c_qualifier(p, p->at));
        else if (named)
            rs_parser_add(p, bases, rs_parse_c_name(p, NULL));
        else
            name = rs_parse_c_name(p, NULL);
    }
    rs_syntax *body = parse_body(p, enumeration ? parse_enumerators : rs_parse_c_statements, false);
    if (p->specialised)
        name->text = name->spelling;
    else if (*name->text || !rs_parser_sees_kind(p, RS_LEXEME_NAME))
        name->spelling = name->text;
    else
        name->text =
            rs_arena_format(p->unit->arena, "struct %s", name->spelling = rs_parser_peek(p)->text);
    rs_syntax *definition =
        enumeration && !scoped ? body : rs_flagged(rs_parser_class(p, name, body, bases), flags);
    *closed = RS_IN(p, RS_JAVA) || rs_parser_at_break(p);
    if (*closed)
        return definition;
    return rs_parser_pair(p, RS_SYNTAX_SEQUENCE, definition,
                          parse_declarators(p, name, head, closed));
}

/* X::X(...) : a(1) {...}, and any other function that names no type. */
static bool at_constructor(rs_parser *p, const rs_c_head *head) {
    if (head->names != 1 || p->in_function || !rs_parser_sees_at(p, head->end, "("))
        return false;
    const int after = rs_parser_after(p, head->end), end = after_signature(p, head->end);
    if (RS_IN(p, RS_CPP) && rs_parser_sees_at(p, end, ";")) {
        const rs_c_head first = rs_scan_c_head(p, head->end + 1);
        return first.names > 1 && rs_parser_sees_at(p, first.end, ", ) = [");
    }
    return (rs_parser_sees_at(p, end, "{ :") ||
            (rs_parser_sees_at(p, end, "=") && rs_parser_sees_at(p, end + 1, "default delete"))) &&
           (rs_parser_at(p, after)->kind != RS_LEXEME_NAME ||
            rs_parser_sees_at(p, after, "noexcept throws const override"));
}

/* binding = "auto" "[" items "]" ("=" expression)?; one by reference is not followed. */
static rs_syntax *parse_structured_binding(rs_parser *p, const rs_c_head *head) {
    p->at = head->end;
    p->failed |= (head->flags & RS_IS_REFERENCE) && !(head->flags & RS_IS_CONSTANT);
    rs_syntax *names = rs_parser_enclosed(p, rs_parse_items);
    if (!rs_parser_accept(p, "="))
        return names;
    return rs_flagged(rs_parser_pair(p, RS_SYNTAX_ASSIGN, names, rs_parse_expression(p)),
                      RS_IS_LOCAL);
}

/* declaration = class | binding | name function | type declarators */
rs_syntax *rs_parse_c_declaration(rs_parser *p, bool *closed) {
    const int keyword = class_keyword(p);
    if (keyword >= 0)
        return parse_class(p, keyword, closed);
    const rs_c_head head = rs_scan_c_head(p, p->at);
    const rs_lexeme *next = rs_parser_at(p, head.end);
    if (head.names == 1 && rs_parser_sees_at(p, head.last, "auto") && rs_lexeme_is(next, "["))
        return parse_structured_binding(p, &head);
    if (at_constructor(p, &head)) {
        p->at = head.last;
        rs_syntax *owner;
        const rs_syntax *name = rs_parse_c_name(p, &owner);
        *closed = true;
        return parse_function(p, name, NULL, owner);
    }
    const bool bracketed = head.names && rs_lexeme_is(next, "(") && next->partner == head.end + 3 &&
                           rs_parser_sees_at(p, head.end + 1, "* &") &&
                           rs_parser_sees_at(p, head.end + 4, "[ (");
    if (!bracketed && (head.names < 2 ||
                       (next->kind != RS_LEXEME_END && !rs_lexeme_among(next, "= ; , [ ( { :"))))
        return NULL;
    p->at = bracketed ? head.last : head.type;
    rs_syntax *type = rs_parse_c_name(p, NULL);
    p->at = bracketed ? head.end : head.last;
    return parse_declarators(p, type, head, closed);
}
