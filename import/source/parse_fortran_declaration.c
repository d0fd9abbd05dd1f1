#include "import/source/parse_fortran_declaration.h"

#include "import/source/parse_expression.h"

static bool ends_in_real(const char *name) {
    return strlen(name) > 4 && rs_same(name + strlen(name) - 4, "real");
}

/* type = ("real" | "integer" | "type" | ...) ("*" NUMBER | "(" items ")")? | "double precision" */
rs_syntax *rs_parse_fortran_type(rs_parser *p) {
    const rs_lexeme *word = rs_parser_peek(p);
    const bool derived =
        rs_lexeme_among(word, "type class procedure") && rs_parser_sees_ahead(p, 1, "(");
    /* A macro may stand for the type, as in MY_REAL :: x. */
    const bool macro =
        word->kind == RS_LEXEME_NAME &&
        (rs_mentions(word->text, "_real real_ scalar") || ends_in_real(word->text)) &&
        (rs_parser_ahead(p, 1)->kind == RS_LEXEME_NAME ||
         rs_parser_sees_ahead(p, 1, p->context.in_condition ? "(" : ":: ,"));
    if (!derived && !macro &&
        !rs_lexeme_among(word, "real double doubleprecision integer logical character complex"))
        return NULL;
    p->at++;
    if (rs_lexeme_is(word, "double") && rs_parser_accept(p, "complex"))
        return rs_parser_word(p, RS_SYNTAX_TYPE, "complex");
    if (macro || rs_lexeme_among(word, "double doubleprecision")) {
        rs_parser_accept(p, "precision");
        return rs_parser_word(p, RS_SYNTAX_TYPE, "double");
    }
    rs_syntax *kind = NULL;
    const bool starred = rs_parser_accept(p, "*");
    /* In IMPLICIT REAL (A-H) the parenthesis holds letters. */
    if (rs_parser_sees(p, "(") && (derived || !p->context.in_condition ||
                                   rs_parser_sees_at(p, rs_parser_after(p, p->at), "(")))
        kind = rs_parser_enclosed(p, rs_parse_items);
    else if (starred)
        kind = rs_parser_take(p, RS_SYNTAX_NUMBER);
    while (kind && kind->count && (kind->kind == RS_SYNTAX_LIST || kind->kind == RS_SYNTAX_KEYWORD))
        kind = RS_FIRST(kind);
    if (derived)
        return rs_parser_word(p, RS_SYNTAX_TYPE,
                              kind && kind->kind == RS_SYNTAX_NAME ? kind->text : "class");
    if (!rs_lexeme_is(word, "real"))
        return rs_parser_word(p, RS_SYNTAX_TYPE, word->text);
    return kind ? rs_parser_add(p, rs_parser_word(p, RS_SYNTAX_TYPE, "kind"), kind)
                : rs_parser_word(p, RS_SYNTAX_TYPE, "float");
}

/* constants = "/" (unary "*")? unary ("," (unary "*")? unary)* "/" */
static rs_syntax *parse_constants(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_LIST);
    rs_parser_expect(p, "/");
    do {
        rs_syntax *value = rs_parse_unary(p);
        rs_parser_add(p, list,
                      rs_parser_accept(p, "*")
                          ? rs_parser_pair(p, RS_SYNTAX_REPEAT, rs_parse_unary(p), value)
                          : value);
    } while (rs_parser_accept(p, ","));
    rs_parser_expect(p, "/");
    return list;
}

/* entities = (NAME ("(" items ")")? ("*" length)? (("=" | "=>") value | constants)? ","?)+ */
rs_syntax *rs_parse_fortran_entities(rs_parser *p, rs_syntax *type, rs_syntax *extents, int flags) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    do {
        if (rs_parser_sees(p, "/"))
            break;
        rs_syntax *name = rs_parser_name(p);
        rs_syntax *own = rs_parser_sees(p, "(") ? rs_parser_enclosed(p, rs_parse_items) : extents;
        p->failed |= own && own->kind != RS_SYNTAX_LIST;
        if (rs_parser_accept(p, "*"))
            rs_parser_skip(p);
        rs_syntax *value = rs_parser_accept(p, "= =>") ? rs_parse_value(p) : NULL;
        rs_parser_add(p, list,
                      rs_flagged(rs_parser_declaration(p, name, type, own, value, NULL), flags));
        if (type && rs_parser_sees(p, "/"))
            rs_parser_add(p, list,
                          rs_parser_pair(p, RS_SYNTAX_DATA, rs_parser_wrap(p, RS_SYNTAX_LIST, name),
                                         parse_constants(p)));
    } while (rs_parser_accept(p, ","));
    return list;
}

/* typed = (type | "dimension") ("," attribute)* "::"? entities */
static rs_syntax *parse_typed(rs_parser *p, rs_syntax *type) {
    rs_syntax *extents = NULL;
    int flags = 0;
    while (rs_parser_accept(p, ",")) {
        const rs_lexeme *attribute = rs_parser_next(p);
        const bool input = rs_lexeme_is(attribute, "intent") && rs_parser_sees_ahead(p, 1, "in") &&
                           rs_parser_sees_ahead(p, 2, ")");
        flags |= rs_lexeme_is(attribute, "parameter") ? RS_IS_CONSTANT
                 : rs_lexeme_is(attribute, "pointer") ? RS_IS_POINTER
                 : rs_lexeme_is(attribute, "value")   ? RS_IS_LOCAL
                 : input                              ? RS_IS_INPUT
                                                      : 0;
        if (rs_lexeme_is(attribute, "dimension"))
            extents = rs_parser_enclosed(p, rs_parse_items);
        else
            rs_parser_skip_if(p, "(");
    }
    rs_parser_accept(p, "::");
    return rs_parse_fortran_entities(p, type, extents, flags);
}

static rs_syntax *parse_constant_names(rs_parser *p) {
    return rs_parse_fortran_entities(p, NULL, NULL, RS_IS_CONSTANT);
}

/* data = "data" (unary ("," unary)* constants ","?)* */
static rs_syntax *parse_data(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    while (!p->failed && !rs_parser_at_break(p)) {
        rs_syntax *targets = rs_parser_node(p, RS_SYNTAX_LIST);
        do
            rs_parser_add(p, targets, rs_parse_unary(p));
        while (rs_parser_accept(p, ","));
        rs_parser_add(p, list, rs_parser_pair(p, RS_SYNTAX_DATA, targets, parse_constants(p)));
        rs_parser_accept(p, ",");
    }
    return list;
}

/* common = "common" (("/" NAME? "/")? entities)* */
static rs_syntax *parse_common(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    while (!p->failed && !rs_parser_at_break(p)) {
        rs_syntax *block = rs_parser_word(p, RS_SYNTAX_GLOBAL, "");
        if (!rs_parser_accept(p, "//") && rs_parser_accept(p, "/")) {
            block->text = rs_parser_sees(p, "/") ? block->text : rs_parser_name(p)->text;
            rs_parser_expect(p, "/");
        }
        rs_syntax *entities = rs_parse_fortran_entities(p, NULL, NULL, 0);
        for (int k = 0; k < entities->count; k++)
            rs_parser_add(p, block,
                          rs_parser_named(p, RS_SYNTAX_NAME, entities->children[k], NULL));
        rs_parser_add(p, rs_parser_add(p, list, block), entities);
        p->failed |= !entities->count;
    }
    return list;
}

/* implicit = "implicit" ("none" | (type "(" letters ")" ","?)+); letter a gets the alias "a*". */
static rs_syntax *parse_implicit(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    if (rs_parser_sees(p, "none")) {
        p->explicit_types = true;
        rs_parser_skip_to(p, ";");
        return list;
    }
    p->context.in_condition = true;
    do {
        rs_syntax *type = rs_parse_fortran_type(p);
        if (!type)
            return rs_parser_fail(p);
        rs_parser_expect(p, "(");
        do {
            const int first = *rs_parser_name(p)->text & 0x7F,
                      last = rs_parser_accept(p, "-") ? *rs_parser_name(p)->text & 0x7F : first;
            for (int letter = first; letter <= last; letter++)
                rs_parser_add(p, list,
                              rs_parser_add(p,
                                            rs_parser_word(p, RS_SYNTAX_ALIAS,
                                                           (char[]){(char)letter, '*', 0}),
                                            type));
        } while (rs_parser_accept(p, ","));
        rs_parser_expect(p, ")");
    } while (rs_parser_accept(p, ","));
    return list;
}

/* use = "use" "::"? NAME ("," "only" ":")? (NAME ("=>" NAME)? ","?)* */
static rs_syntax *parse_use(rs_parser *p) {
    if (rs_parser_sees(p, ","))
        rs_parser_skip_to(p, "::");
    rs_parser_accept(p, "::");
    rs_syntax *module = rs_parser_name(p), *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    p->explicit_types |= !rs_mentions(module->text, "iso_");
    if (!rs_parser_sees_ahead(p, 1, "only"))
        rs_parser_add(p, list, rs_parser_wrap(p, RS_SYNTAX_ALIAS, module));
    while (!p->failed && !rs_parser_at_break(p)) {
        if (!rs_parser_sees_kind(p, RS_LEXEME_NAME) ||
            rs_parser_sees(p, "only operator assignment")) {
            rs_parser_skip(p);
            continue;
        }
        const rs_syntax *name = rs_parser_name(p),
                        *original = rs_parser_accept(p, "=>") ? rs_parser_name(p) : name;
        rs_parser_add(p, list,
                      rs_parser_named(p, RS_SYNTAX_ALIAS, name,
                                      rs_parser_named(p, RS_SYNTAX_MEMBER, original, module)));
    }
    return list;
}

/* equivalence = "equivalence" ANY*; names that share storage are never known again. */
static rs_syntax *parse_equivalence(rs_parser *p) {
    const int start = p->at;
    rs_parser_skip_to(p, ";");
    return rs_flagged(rs_parser_opaque(p, start), RS_IS_STATIC);
}

/* declaration = typed | "parameter" "(" entities ")" | data | common | implicit | use | ... */
rs_syntax *rs_parse_fortran_declaration(rs_parser *p) {
    rs_syntax *type = rs_parse_fortran_type(p);
    if (type)
        return parse_typed(p, type);
    if (rs_parser_accept(p, "parameter"))
        return rs_parser_enclosed(p, parse_constant_names);
    if (rs_parser_accept(p, "dimension"))
        return parse_typed(p, NULL);
    if (rs_parser_accept(p, "data"))
        return parse_data(p);
    if (rs_parser_accept(p, "common"))
        return parse_common(p);
    if (rs_parser_accept(p, "implicit"))
        return parse_implicit(p);
    if (rs_parser_accept(p, "use"))
        return parse_use(p);
    return rs_parser_accept(p, "equivalence") ? parse_equivalence(p) : NULL;
}

/* counter = NAME "=" value "," value ("," value)? */
rs_syntax *rs_parse_fortran_counter(rs_parser *p) {
    rs_syntax *name = rs_parser_name(p);
    rs_parser_expect(p, "=");
    rs_syntax *first = rs_parse_value(p);
    rs_parser_expect(p, ",");
    rs_syntax *range = rs_parser_pair(p, RS_SYNTAX_RANGE, first, rs_parse_value(p));
    rs_parser_add(p, range, rs_parser_accept(p, ",") ? rs_parse_value(p) : rs_parser_empty(p));
    return rs_parser_pair(p, RS_SYNTAX_FOR, name, range);
}

static bool at_counter(rs_parser *p, int index) {
    return rs_parser_at(p, index)->kind == RS_LEXEME_NAME && rs_parser_sees_at(p, index + 1, "=");
}

/* implied-loop = "(" (value ",")+ counter ")" */
static rs_syntax *parse_implied_loop(rs_parser *p) {
    rs_syntax *items = rs_parser_node(p, RS_SYNTAX_LIST);
    do
        rs_parser_add(p, items, rs_parse_value(p));
    while (rs_parser_accept(p, ",") && !at_counter(p, p->at));
    return rs_parser_pair(p, RS_SYNTAX_COMPREHENSION, items, rs_parse_fortran_counter(p));
}

static rs_syntax *parse_typed_items(rs_parser *p) {
    rs_syntax *type = rs_parse_fortran_type(p);
    type = type ? type : rs_parser_name(p);
    rs_parser_expect(p, "::");
    return rs_parser_pair(p, RS_SYNTAX_CAST, type, rs_parse_items(p));
}

/* own-operand = "*" | implied-loop | "[" (type | NAME) "::" items "]" */
rs_syntax *rs_parse_fortran_operand(rs_parser *p) {
    if (rs_parser_accept(p, "*"))
        return rs_parser_empty(p);
    const rs_lexeme *opener = rs_parser_peek(p);
    for (int k = p->at + 1; k < opener->partner && p->effort > 0;
         k = FLINT_MAX(k + 1, rs_parser_after(p, k))) {
        if (*opener->text == '(' ? at_counter(p, k) : rs_parser_sees_at(p, k, "::"))
            return rs_parser_enclosed(p, *opener->text == '(' ? parse_implied_loop
                                                              : parse_typed_items);
    }
    return NULL;
}
