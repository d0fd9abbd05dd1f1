/* The statements and operands of Rust. */
#include <ctype.h>

#include "import/source/grammars.h"
#include "import/source/parse_expression.h"

/* The statements of a block as they are put in order. */
typedef struct {
    rs_syntax **waiting, **ordered;
    rs_map constants; /* the index of each by its name */
    int count;
} ordering;

static void put_in_order(ordering *o, int k, int depth);

static void order_named(ordering *o, const rs_syntax *node, int depth) {
    const bool own = node->kind == RS_SYNTAX_NAME ||
                     (node->kind == RS_SYNTAX_MEMBER && rs_same(RS_BASE(node)->text, "Self"));
    const int constant = own ? rs_map_get(&o->constants, node->text) : -1;
    if (constant >= 0)
        put_in_order(o, constant, depth + 1);
    for (int k = 0;
         k < node->count && node->kind != RS_SYNTAX_FUNCTION && depth < RS_MAX_SYNTAX_DEPTH; k++)
        order_named(o, node->children[k], depth + 1);
}

static void put_in_order(ordering *o, int k, int depth) {
    rs_syntax *statement = o->waiting[k];
    o->waiting[k] = NULL;
    if (statement) {
        order_named(o, statement, depth);
        o->ordered[o->count++] = statement;
    }
}

/* A constant may be used before its definition, so it moves before its first use. */
static void order_constants(rs_parser *p, rs_syntax *list) {
    ordering o = {.waiting = list->children};
    for (int k = 0; k < list->count; k++) {
        const rs_syntax *node = list->children[k];
        if (node->kind == RS_SYNTAX_DECLARE && rs_syntax_has(node, RS_IS_STATIC) &&
            !rs_syntax_has(node, RS_IS_NARROW))
            rs_map_put(p->unit->arena, &o.constants, node->text, k);
    }
    if (!o.constants.count)
        return;
    o.ordered = RS_TAKE(p->unit->arena, rs_syntax *, list->count);
    for (int k = 0; k < list->count; k++)
        put_in_order(&o, k, 0);
    for (int k = 0; k < list->count; k++)
        list->children[k] = o.ordered[k];
}

/* statements = statement*; their value is that of the last, unless a semicolon follows it. */
static rs_syntax *parse_statements(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    while (rs_parser_more(p)) {
        rs_syntax *statement = rs_parser_statement(p, rs_parser_skip_braced);
        if (!rs_parser_more(p))
            statement->flags &= ~RS_IS_STATEMENT;
        rs_parser_add(p, list, statement);
    }
    order_constants(p, list);
    return list;
}

/* block = "{" statements "}" */
static rs_syntax *parse_block(rs_parser *p) {
    rs_syntax *block =
        rs_parser_sees(p, "{") ? rs_parser_enclosed(p, parse_statements) : rs_parser_fail(p);
    block->kind = block->kind == RS_SYNTAX_SEQUENCE ? RS_SYNTAX_BLOCK : block->kind;
    return block;
}

static void skip_generics(rs_parser *p) {
    p->at = FLINT_MAX(p->at, rs_after_type_arguments(p, p->at));
}

static rs_syntax *parse_type(rs_parser *p);

static rs_syntax *parse_element_type(rs_parser *p) {
    rs_syntax *type = rs_parser_nested(p, parse_type);
    p->at = p->context.limit;
    return type;
}

/* type = ("&" | "mut" | ...)* ("[" type ANY* "]" | path); an array has that of its elements. */
static rs_syntax *parse_type(rs_parser *p) {
    while (rs_parser_sees(p, "& && * mut const dyn impl '"))
        p->at += 1 + rs_parser_sees(p, "'");
    if (rs_parser_sees(p, "["))
        return rs_parser_enclosed(p, parse_element_type);
    if (rs_parser_sees(p, "(")) {
        rs_parser_skip(p);
        return rs_parser_empty(p);
    }
    rs_syntax *name = rs_parser_name(p);
    while (rs_parser_accept(p, "::"))
        name = rs_parser_name(p);
    if (rs_same(name->text, "Vec") && rs_parser_sees_ahead(p, 1, "f32"))
        name->text = rs_parser_ahead(p, 1)->text;
    skip_generics(p);
    return rs_parser_named(p, RS_SYNTAX_TYPE, name, NULL);
}

/* parameters = (("&" | "mut")* (NAME | unary) (":" type)? ","?)* */
static rs_syntax *parse_parameters(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_LIST);
    while (rs_parser_more(p) && !rs_parser_sees(p, "|")) {
        int flags = RS_IS_CONSTANT;
        const bool borrowed = rs_parser_sees(p, "&");
        for (; rs_parser_sees(p, "& mut ' ref"); p->at += 1 + rs_parser_sees(p, "'"))
            flags = rs_parser_sees(p, "mut") ? 0 : flags;
        rs_syntax *name = rs_parser_sees(p, "(") ? rs_parse_unary(p) : rs_parser_name(p),
                  *type = NULL;
        if (rs_parser_accept(p, ":")) {
            flags =
                rs_parser_sees(p, "&") && rs_parser_sees_ahead(p, 1, "mut") ? RS_IS_POINTER : flags;
            type = parse_type(p);
        }
        flags |= rs_same(name->text, "self") && borrowed ? RS_IS_POINTER : 0;
        rs_parser_add(
            p, list,
            name->kind != RS_SYNTAX_NAME
                ? name
                : rs_flagged(rs_parser_declaration(p, name, type, NULL, NULL, NULL), flags));
        rs_parser_skip_to(p, ", |");
        rs_parser_accept(p, ",");
    }
    return list;
}

/* function = "fn" NAME type-arguments? "(" parameters ")" ("->" type)? (block | ";") */
static rs_syntax *parse_function(rs_parser *p) {
    const rs_syntax *name = rs_parser_name(p);
    skip_generics(p);
    rs_parser_skip_to(p, "(");
    rs_syntax *parameters = rs_parser_enclosed(p, parse_parameters);
    rs_syntax *result =
        rs_parser_sees_ahead(p, 1, "f32") && rs_parser_accept(p, "->") ? parse_type(p) : NULL;
    rs_parser_skip_to(p, "{ ;");
    if (rs_parser_accept(p, ";"))
        return rs_parser_empty(p);
    return rs_parser_function(p, name, parameters, rs_parser_enclosed(p, parse_statements), result,
                              NULL);
}

/* The names that a pattern may bind, up to one of `ends`. */
static rs_syntax *parse_bound_names(rs_parser *p, const char *ends) {
    rs_syntax *names = rs_parser_node(p, RS_SYNTAX_MATRIX);
    const int start = p->at;
    rs_parser_skip_to(p, ends);
    const int end = p->at;
    for (p->at = start; p->at < end && rs_parser_more(p);)
        if (rs_parser_sees_kind(p, RS_LEXEME_NAME) &&
            islower((unsigned char)*rs_parser_peek(p)->text) && !rs_parser_sees(p, "mut ref"))
            rs_parser_add(p, names, rs_parser_name(p));
        else
            p->at++;
    return rs_parser_add(p, rs_parser_add(p, names, rs_parser_empty(p)), rs_parser_empty(p));
}

/* A test that may or may not hold, and makes new variables that may be parts of `value`. */
static rs_syntax *unknown_match(rs_parser *p, rs_syntax *names, rs_syntax *value) {
    rs_syntax *binding = rs_flagged(rs_parser_pair(p, RS_SYNTAX_ASSIGN, names, value), RS_IS_LOCAL);
    return rs_parser_pair(p, RS_SYNTAX_SEQUENCE, binding,
                          rs_parser_word(p, RS_SYNTAX_UNKNOWN, "it depends on a pattern"));
}

/* condition = ("let" pattern "=")? value */
static rs_syntax *parse_condition(rs_parser *p) {
    const bool outer = p->context.in_condition;
    rs_syntax *names = rs_parser_accept(p, "let") ? parse_bound_names(p, "=") : NULL;
    if (names)
        rs_parser_expect(p, "=");
    p->context.in_condition = true;
    rs_syntax *test = rs_parse_value(p);
    p->context.in_condition = outer;
    return names ? unknown_match(p, names, test) : test;
}

/* if = "if" condition block ("else" (if | block))? */
static rs_syntax *parse_if(rs_parser *p) {
    rs_syntax *branch = rs_parser_node(p, RS_SYNTAX_BRANCH);
    do {
        const rs_place start = rs_parser_peek(p)->place;
        rs_syntax *test = rs_parser_accept(p, "if") ? parse_condition(p) : NULL;
        rs_parser_add_arm(p, branch, start, test, parse_block(p));
    } while (rs_parser_accept(p, "else"));
    return branch;
}

/* pattern = "_" | unary ("|" unary)*; one that binds names or has a guard may or may not match. */
static rs_syntax *parse_pattern(rs_parser *p) {
    const int start = p->at;
    rs_syntax *labels = rs_parser_node(p, RS_SYNTAX_LIST);
    if (rs_parser_sees_ahead(p, 1, "=>") && rs_parser_accept(p, "_"))
        return NULL;
    bool plain = true;
    do {
        rs_syntax *label = rs_parse_unary(p);
        if (label->kind == RS_SYNTAX_NUMBER && rs_parser_accept(p, "..=")) {
            label = rs_parser_pair(p, RS_SYNTAX_RANGE, label, rs_parse_unary(p));
            rs_parser_add(p, label, rs_parser_empty(p));
        }
        plain &= !label->count || label->kind == RS_SYNTAX_MEMBER || label->kind == RS_SYNTAX_RANGE;
        plain &= label->kind != RS_SYNTAX_NAME || isupper((unsigned char)*label->text);
        rs_parser_add(p, labels, label);
    } while (rs_parser_accept(p, "|"));
    if (plain && !p->failed && rs_parser_sees(p, "=>"))
        return labels;
    p->failed = false;
    p->at = start;
    rs_syntax *names = parse_bound_names(p, "=> if");
    rs_parser_skip_to(p, "=>");
    return rs_parser_wrap(p, RS_SYNTAX_LIST, unknown_match(p, names, rs_parser_empty(p)));
}

/* arms = (pattern "=>" (block | expression) ","?)* */
static rs_syntax *parse_arms(rs_parser *p) {
    rs_syntax *arms = rs_parser_wrap(p, RS_SYNTAX_BRANCH, rs_parser_empty(p));
    while (rs_parser_more(p)) {
        const rs_place start = rs_parser_peek(p)->place;
        rs_syntax *labels = parse_pattern(p);
        rs_parser_expect(p, "=>");
        rs_parser_add_arm(p, arms, start, labels,
                          rs_parser_sees(p, "{") ? parse_block(p) : rs_parse_expression(p));
        rs_parser_accept(p, ",");
    }
    return arms;
}

/* match = "match" condition "{" arms "}" */
static rs_syntax *parse_match(rs_parser *p) {
    rs_syntax *branch = rs_parser_wrap(p, RS_SYNTAX_BRANCH, parse_condition(p));
    rs_syntax *arms = rs_parser_enclosed(p, parse_arms);
    return arms->kind == RS_SYNTAX_BRANCH ? rs_parser_add_all(p, branch, arms, 1) : arms;
}

/* control = ("'" NAME ":")? (if | match | ("for" loop-head | "while" condition | "loop")? block) */
static rs_syntax *parse_control(rs_parser *p) {
    if (rs_parser_sees_ahead(p, 2, ":") && rs_parser_accept(p, "'")) {
        const char *label = rs_parser_next(p)->text;
        rs_parser_expect(p, ":");
        return rs_parser_label_loop(rs_parser_nested(p, rs_parse_unary), label);
    }
    if (rs_parser_sees(p, "if"))
        return parse_if(p);
    if (rs_parser_accept(p, "match"))
        return parse_match(p);
    if (rs_parser_accept(p, "for")) {
        p->context.in_condition = true;
        rs_syntax *loop = rs_parse_loop_head(p);
        p->context.in_condition = false;
        return rs_parser_add(p, loop, parse_block(p));
    }
    if (rs_parser_sees(p, "while loop")) {
        rs_syntax *test = *rs_parser_next(p)->text == 'w'
                              ? parse_condition(p)
                              : rs_parser_word(p, RS_SYNTAX_NUMBER, "1");
        return rs_parser_loop(p, test, parse_block(p), NULL);
    }
    return rs_parser_accept(p, "unsafe") || rs_parser_sees(p, "{") ? parse_block(p) : NULL;
}

/* macro-rows = (value ("," | ";")?)*, as in matrix![1.0, 2.0; 3.0, 4.0] */
static rs_syntax *parse_macro_rows(rs_parser *p) {
    rs_syntax *rows = rs_parser_node(p, RS_SYNTAX_LIST), *row = rs_parser_node(p, RS_SYNTAX_LIST);
    while (rs_parser_more(p)) {
        rs_parser_add(p, row, rs_parse_value(p));
        rs_parser_accept(p, ",");
        if (rs_parser_accept(p, ";")) {
            rs_parser_add(p, rows, row);
            row = rs_parser_node(p, RS_SYNTAX_LIST);
        }
    }
    return !rows->count ? row : row->count ? rs_parser_add(p, rows, row) : rows;
}

/* macro-call = path "!" ("[" (items | macro-rows) "]" | block | arguments) */
static rs_syntax *parse_macro_call(rs_parser *p, rs_syntax *name) {
    p->at++;
    if (rs_among(name->text, "vec array arr1 arr2 vector dvector col row smallvec"))
        return rs_parser_enclosed(p, rs_parse_items);
    if (rs_among(name->text, "matrix dmatrix mat"))
        return rs_parser_enclosed(p, parse_macro_rows);
    if (rs_among(name->text, "lazy_static thread_local"))
        return rs_parser_enclosed(p, parse_statements);
    if (rs_among(name->text, "panic unreachable unimplemented todo bail")) {
        rs_parser_skip(p);
        return rs_parser_jump(p, "throw", NULL);
    }
    if (rs_mentions(name->text, "assert print format write cfg")) {
        rs_parser_skip(p);
        return rs_parser_word(p, RS_SYNTAX_UNKNOWN, "it comes from a macro");
    }
    return rs_parse_arguments(p, rs_parser_wrap(p, RS_SYNTAX_CALL, name));
}

/* path-operand = macro-call | path "{" items "}", where path = NAME ("::" NAME)* */
static rs_syntax *parse_path_operand(rs_parser *p) {
    int last = p->at, end = p->at + 1;
    while (rs_parser_sees_at(p, end, "::")) {
        const int generic = rs_after_type_arguments(p, end + 1);
        last = generic ? last : end + 1;
        end = generic ? generic : end + 2;
    }
    const rs_lexeme *next = rs_parser_at(p, end);
    const bool macro = rs_lexeme_is(next, "!") && rs_parser_at(p, end + 1)->partner;
    if (!macro && (p->context.in_condition || !rs_lexeme_is(next, "{") ||
                   !isupper((unsigned char)*rs_parser_at(p, last)->text)))
        return NULL;
    p->at = last;
    rs_syntax *name = rs_parser_name(p);
    p->at = end;
    if (macro)
        return parse_macro_call(p, name);
    rs_syntax *fields = rs_flagged(rs_parser_enclosed(p, rs_parse_items), RS_IS_BRACED);
    fields->text = fields->kind == RS_SYNTAX_LIST ? name->text : NULL;
    fields->place = name->place;
    return fields;
}

/* own-operand = control | ("return" | "break") value? | "|" parameters "|" value | path-operand */
static rs_syntax *parse_operand(rs_parser *p) {
    rs_parser_accept(p, "mut"); /* in a pattern */
    rs_syntax *node = parse_control(p);
    if (node)
        return node;
    if (rs_parser_sees(p, "return break continue")) {
        const char *word = rs_parser_next(p)->text;
        if (*word != 'r') {
            rs_syntax *label = rs_parser_accept(p, "'") ? rs_parser_name(p) : NULL;
            rs_parser_skip_to(p, "; ,");
            return rs_parser_jump(p, word, label);
        }
        return rs_parser_jump(
            p, word, rs_parser_at_break(p) || rs_parser_sees(p, ",") ? NULL : rs_parse_value(p));
    }
    const int flags = rs_parser_accept(p, "move") ? RS_CAPTURES_VALUES : 0;
    if (flags || rs_parser_sees(p, "| ||")) {
        const bool none = rs_same(rs_parser_next(p)->text, "||");
        rs_syntax *parameters = none ? rs_parser_node(p, RS_SYNTAX_LIST) : parse_parameters(p);
        if (!none)
            rs_parser_expect(p, "|");
        if (rs_parser_accept(p, "->"))
            parse_type(p);
        return rs_flagged(
            rs_parser_function(p, NULL, parameters, rs_parse_expression(p), NULL, NULL), flags);
    }
    if (rs_parser_sees(p, "<") && rs_after_type_arguments(p, p->at)) { /* <T as Trait>::item */
        const int end = rs_after_type_arguments(p, p->at);
        p->at++;
        node = rs_parser_name(p);
        p->at = end;
        return node;
    }
    return rs_parser_sees_kind(p, RS_LEXEME_NAME) ? parse_path_operand(p) : NULL;
}

/* binding = ("let" | "const" | "static") "mut"? unary (":" type)? ("=" expression)? */
static rs_syntax *parse_binding(rs_parser *p) {
    int flags = rs_parser_accept(p, "ref") ? RS_IS_POINTER | RS_IS_REFERENCE : 0;
    flags |= rs_parser_accept(p, "mut") ? 0 : RS_IS_CONSTANT;
    rs_syntax *target = rs_parse_unary(p);
    rs_syntax *type = rs_parser_accept(p, ":") ? parse_type(p) : NULL;
    rs_parser_skip_to(p, "= ;");
    rs_syntax *value = rs_parser_accept(p, "=") ? rs_parse_expression(p) : NULL;
    p->failed |= !rs_parser_at_break(p);
    if (target->kind == RS_SYNTAX_NAME)
        return rs_flagged(rs_parser_declaration(p, target, type, NULL, value, NULL),
                          value ? flags : 0);
    return rs_flagged(
        rs_parser_pair(p, RS_SYNTAX_ASSIGN, target, value ? value : rs_parser_empty(p)),
        RS_IS_LOCAL);
}

/* container = ("impl" | "trait" | "mod") type ("for" type)? block; the last type names it. */
static rs_syntax *parse_container(rs_parser *p) {
    const bool module = *rs_parser_next(p)->text == 'm';
    skip_generics(p);
    rs_syntax *name = parse_type(p), *bases = rs_parser_node(p, RS_SYNTAX_LIST);
    if (rs_parser_accept(p, "for")) {
        rs_parser_add(p, bases, name);
        name = parse_type(p);
    }
    rs_parser_skip_to(p, "{ ;");
    if (rs_parser_sees(p, ";") || !name->text)
        return rs_parser_accept(p, ";") ? rs_parser_empty(p) : rs_parser_fail(p);
    return rs_flagged(rs_parser_class(p, name, rs_parser_enclosed(p, parse_statements), bases),
                      module ? RS_IS_NAMESPACE : 0);
}

/* use = "use" path ("as" NAME)? ";"; lists and globs are passed over. */
static rs_syntax *parse_use(rs_parser *p) {
    rs_syntax *module = NULL, *name = NULL;
    while (rs_parser_sees_kind(p, RS_LEXEME_NAME)) {
        module = name;
        name = rs_parser_name(p);
        if (!rs_parser_accept(p, "::"))
            break;
    }
    const rs_syntax *alias = rs_parser_accept(p, "as") ? rs_parser_name(p) : name;
    const bool simple = module && rs_parser_sees(p, ";");
    rs_parser_skip_braced(p);
    return simple ? rs_parser_named(p, RS_SYNTAX_ALIAS, alias,
                                    rs_parser_named(p, RS_SYNTAX_MEMBER, name, module))
                  : rs_parser_empty(p);
}

/* statement = ("#" "[" ANY* "]")* (function | container | use | binding | control | expression) */
static rs_syntax *parse_statement(rs_parser *p) {
    if (rs_parser_accept(p, "#")) {
        rs_parser_accept(p, "!");
        const bool optional =
            rs_parser_sees_ahead(p, 1, "cfg") && !rs_parser_sees_ahead(p, 3, "not");
        rs_parser_skip(p);
        rs_syntax *next = optional && rs_parser_more(p) ? rs_parser_nested(p, parse_statement)
                                                        : rs_parser_empty(p);
        if (next->kind == RS_SYNTAX_ASSIGN || next->kind == RS_SYNTAX_BLOCK ||
            next->kind == RS_SYNTAX_CALL)
            return rs_parser_choice(
                p, rs_parser_word(p, RS_SYNTAX_UNKNOWN, "it depends on the build"), next, NULL);
        return rs_flagged(next, next->kind == RS_SYNTAX_DECLARE ? RS_IS_NARROW : 0);
    }
    if (rs_parser_accept(p, ";"))
        return rs_parser_empty(p);
    if (rs_parser_accept(p, "pub") && rs_parser_sees(p, "("))
        rs_parser_skip(p);
    while (rs_parser_sees(p, "const unsafe async") && rs_parser_sees_ahead(p, 1, "fn unsafe impl"))
        p->at++;
    if (rs_parser_accept(p, "fn"))
        return parse_function(p);
    if (rs_parser_sees(p, "impl trait mod"))
        return parse_container(p);
    if (rs_parser_accept(p, "use"))
        return parse_use(p);
    if (rs_parser_sees(p, "type") && rs_parser_sees_ahead(p, 2, "=") &&
        rs_parser_sees_ahead(p, 3, "f32 f64")) {
        p->at++;
        const rs_syntax *name = rs_parser_name(p);
        rs_parser_expect(p, "=");
        return rs_parser_named(p, RS_SYNTAX_ALIAS, name, parse_type(p));
    }
    if (rs_parser_sees(p, "struct enum type extern")) {
        rs_parser_skip_braced(p);
        return rs_parser_empty(p);
    }
    if (rs_parser_accept(p, "let"))
        return parse_binding(p);
    if (rs_parser_accept(p, "const static"))
        return rs_flagged(parse_binding(p), RS_IS_STATIC);
    rs_syntax *node = parse_control(p);
    if (node)
        return node;
    node = rs_parse_expression(p);
    p->failed |= !rs_parser_at_break(p) && !rs_lexeme_is(&p->lexemes[p->at ? p->at - 1 : 0], "}");
    return node;
}

const rs_grammar rs_rust_grammar = {parse_statements, parse_statement, parse_operand, parse_type};
