/* Fortran's program units and executable statements. Its keywords are not reserved. */
#include "import/source/grammars.h"
#include "import/source/parse_expression.h"
#include "import/source/parse_fortran_declaration.h"

#define UNITS "subroutine function program module submodule procedure blockdata"
#define PREFIXES "pure elemental recursive impure non_recursive"
#define WITHOUT_EFFECT                                                                             \
    "continue format print write open close flush rewind save external intrinsic public private "  \
    "protected intent optional allocatable target pointer import sequence namelist deallocate "    \
    "nullify procedure generic final enum volatile pause"

static void skip_statement(rs_parser *p) {
    rs_parser_skip_to(p, ";");
}

static bool skip_breaks(rs_parser *p) {
    while (rs_parser_more(p) && rs_parser_at_break(p))
        p->at++;
    return rs_parser_more(p);
}

static bool at_assignment(rs_parser *p) {
    int k = p->at + 1;
    while (rs_parser_at(p, k)->partner || rs_parser_sees_at(p, k, "%"))
        k = rs_parser_at(p, k)->partner ? rs_parser_after(p, k) : k + 2;
    return rs_parser_sees_kind(p, RS_LEXEME_NAME) && rs_parser_sees_at(p, k, "= =>");
}

/* What the END statement at the cursor closes: "" for a bare END, NULL if there is none. */
static const char *ending(rs_parser *p) {
    const rs_lexeme *word = rs_parser_peek(p), *next = rs_parser_ahead(p, 1);
    if (word->kind != RS_LEXEME_NAME || strncmp(word->text, "end", 3) != 0 || at_assignment(p) ||
        rs_same(word->text, "endfile"))
        return NULL;
    return word->text[3] || next->kind != RS_LEXEME_NAME ? word->text + 3 : next->text;
}

static bool at_unit_end(rs_parser *p) {
    const char *closed = ending(p);
    return closed && (!*closed || rs_among(closed, UNITS) ||
                      (rs_same(closed, "block") && rs_parser_sees_ahead(p, 2, "data")));
}

/* block = statement*, up to an "end", "else" or "case" */
static rs_syntax *parse_block(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    while (skip_breaks(p) && !ending(p) &&
           (at_assignment(p) || !rs_parser_sees(p, "else elseif elsewhere case")))
        rs_parser_add(p, list, rs_parser_statement(p, skip_statement));
    return list;
}

static void parse_end(rs_parser *p, const char *construct) {
    if (rs_same(ending(p), construct))
        skip_statement(p);
    else
        p->failed = true;
}

/* closed-block = block "end" construct */
static rs_syntax *parse_closed_block(rs_parser *p, const char *construct) {
    rs_syntax *body = parse_block(p);
    parse_end(p, construct);
    return body;
}

static rs_syntax *parse_label(rs_parser *p, rs_syntax_kind kind) {
    p->failed |= !rs_parser_sees_kind(p, RS_LEXEME_NUMBER);
    rs_syntax *label = rs_parser_take(p, kind);
    label->text = rs_arena_name(p->unit->arena, label->text + strspn(label->text, "0"));
    return label;
}

static rs_syntax *parse_jump(rs_parser *p) {
    return rs_parser_jump(p, "goto", parse_label(p, RS_SYNTAX_NAME));
}

/* jumps = LABEL ("," LABEL)* */
static rs_syntax *parse_jumps(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_LIST);
    do
        rs_parser_add(p, list, parse_jump(p));
    while (rs_parser_accept(p, ","));
    return list;
}

/* goto = "go" "to" (LABEL | "(" jumps ")" ","? value) */
static rs_syntax *parse_goto(rs_parser *p) {
    if (!rs_parser_sees(p, "("))
        return parse_jump(p);
    const rs_syntax *jumps = rs_parser_enclosed(p, parse_jumps);
    rs_parser_accept(p, ",");
    rs_syntax *branch = rs_parser_wrap(p, RS_SYNTAX_BRANCH, rs_parse_value(p));
    for (int k = 0; k < jumps->count; k++) {
        rs_syntax *label =
            rs_parser_word(p, RS_SYNTAX_NUMBER, rs_arena_format(p->unit->arena, "%d", k + 1));
        rs_parser_add_arm(p, branch, jumps->children[k]->place,
                          rs_parser_wrap(p, RS_SYNTAX_LIST, label), jumps->children[k]);
    }
    return branch;
}

/* arithmetic-if = "if" "(" value ")" jumps; they are for a value below, at and above zero. */
static rs_syntax *parse_arithmetic_if(rs_parser *p, rs_syntax *value) {
    rs_syntax *branch = rs_parser_node(p, RS_SYNTAX_BRANCH), *jumps = parse_jumps(p);
    for (int k = 0; k < jumps->count; k++) {
        rs_syntax *test = rs_parser_join(p, RS_SYNTAX_BINARY, k ? "==" : "<", value,
                                         rs_parser_word(p, RS_SYNTAX_NUMBER, "0"));
        rs_parser_add_arm(p, branch, value->place, k < 2 ? test : NULL, jumps->children[k]);
    }
    return branch;
}

/* if = ("if" | "where") "(" value ")" (statement | "then"? block ("else" ANY* block)* "end") */
static rs_syntax *parse_if(rs_parser *p) {
    rs_syntax *branch = rs_parser_take(p, RS_SYNTAX_BRANCH);
    const bool masked = *branch->text == 'w';
    rs_place start = branch->place;
    for (bool last = false;;) {
        rs_syntax *test = last ? NULL : rs_parser_enclosed(p, rs_parse_value);
        if (masked)
            test = rs_parser_word(p, RS_SYNTAX_UNKNOWN, "WHERE is not followed");
        if (test && !branch->count && rs_parser_sees_kind(p, RS_LEXEME_NUMBER))
            return parse_arithmetic_if(p, test);
        if (!branch->count &&
            (masked ? !rs_parser_at_break(p) : !rs_parser_sees(p, "then") || at_assignment(p)))
            return rs_parser_choice(p, test, rs_parser_statement(p, skip_statement), NULL);
        skip_statement(p);
        rs_parser_add_arm(p, branch, start, test, parse_block(p));
        if (p->failed || !rs_parser_sees(p, "else elseif elsewhere"))
            break;
        start = rs_parser_next(p)->place;
        rs_parser_accept(p, "if where");
        last = !rs_parser_sees(p, "(");
    }
    parse_end(p, masked ? "where" : "if");
    return branch;
}

/* select = "select" "case" "(" value ")" ("case" ("(" items ")" | "default") block)* "end" */
static rs_syntax *parse_select(rs_parser *p) {
    rs_syntax *branch = rs_parser_take(p, RS_SYNTAX_BRANCH);
    if (!rs_same(branch->text, "selectcase") && !rs_parser_accept(p, "case")) {
        skip_statement(p); /* SELECT TYPE: any of its statements may run. */
        return rs_parser_loop(p, NULL, parse_closed_block(p, "select"), NULL);
    }
    rs_parser_add(p, branch, rs_parser_enclosed(p, rs_parse_value));
    while (skip_breaks(p) && rs_parser_sees(p, "case")) {
        const rs_place start = rs_parser_next(p)->place;
        rs_syntax *labels = rs_parser_sees(p, "(") ? rs_parser_enclosed(p, rs_parse_items) : NULL;
        skip_statement(p);
        rs_parser_add_arm(p, branch, start, labels, parse_block(p));
    }
    parse_end(p, "select");
    return branch;
}

/* labelled-body = statement* LABEL statement; several loops may share the label. */
static rs_syntax *parse_labelled_body(rs_parser *p, const char *label) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    for (p->loop_label = NULL; p->loop_label != label;) {
        if (!skip_breaks(p) || ending(p))
            return rs_parser_fail(p);
        rs_syntax *statement = rs_parser_statement(p, skip_statement);
        rs_parser_add(p, list, statement);
        if (statement->kind != RS_SYNTAX_LABEL || statement->text != label)
            continue;
        if (ending(p))
            parse_end(p, "do");
        else
            rs_parser_add(p, list, rs_parser_statement(p, skip_statement));
        p->loop_label = label;
    }
    return list;
}

/* FORALL and DO CONCURRENT: (i = 1:n, j = 1:n, mask). */
static rs_syntax *nest_loops(rs_parser *p, const rs_syntax *heads, rs_syntax *body) {
    p->failed |= heads->kind != RS_SYNTAX_LIST;
    for (int k = heads->count - 1; k >= 0; k--) {
        rs_syntax *head = heads->children[k];
        body = head->kind != RS_SYNTAX_KEYWORD
                   ? rs_parser_choice(p, head, body, NULL)
                   : rs_parser_add(p,
                                   rs_parser_pair(p, RS_SYNTAX_FOR,
                                                  rs_parser_named(p, RS_SYNTAX_NAME, head, NULL),
                                                  RS_OPERAND(head)),
                                   body);
    }
    return body;
}

/* do = "do" LABEL? (counter | ("while" | "concurrent") "(" items ")")? (labelled-body | block) */
static rs_syntax *parse_do(rs_parser *p) {
    const char *label =
        rs_parser_sees_kind(p, RS_LEXEME_NUMBER) ? parse_label(p, RS_SYNTAX_LABEL)->text : NULL;
    rs_parser_accept(p, ",");
    const bool worded = rs_parser_sees_ahead(p, 1, "(");
    const bool concurrent = worded && rs_parser_accept(p, "concurrent");
    rs_syntax *head = concurrent ? rs_parser_enclosed(p, rs_parse_items)
                      : worded && rs_parser_accept(p, "while")
                          ? rs_parser_enclosed(p, rs_parse_value)
                      : rs_parser_at_break(p) ? rs_parser_word(p, RS_SYNTAX_NUMBER, "1")
                                              : rs_parse_fortran_counter(p);
    const bool understood = !p->failed;
    p->failed = false;
    skip_statement(p);
    rs_syntax *body = label ? parse_labelled_body(p, label) : parse_closed_block(p, "do");
    if (concurrent)
        return nest_loops(p, head, body);
    return understood && head->kind == RS_SYNTAX_FOR
               ? rs_parser_add(p, head, body)
               : rs_parser_loop(p, understood ? head : NULL, body, NULL);
}

static rs_syntax *parse_bindings(rs_parser *p) {
    rs_syntax *list = rs_parse_fortran_entities(p, NULL, NULL, RS_IS_POINTER | RS_IS_REFERENCE);
    list->kind = RS_SYNTAX_BLOCK;
    return list;
}

/* allocate = "allocate" "(" items ")"; it gives arrays their extents, and SOURCE= their values. */
static rs_syntax *parse_allocate(rs_parser *p) {
    const rs_syntax *items = rs_parser_enclosed(p, rs_parse_items);
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE), *source = NULL;
    for (int k = 0; k < items->count; k++)
        if (rs_syntax_is(items->children[k], RS_SYNTAX_KEYWORD, "source"))
            source = RS_OPERAND(items->children[k]);
    for (int k = 0; k < items->count && items->kind == RS_SYNTAX_LIST; k++) {
        rs_syntax *item = items->children[k], *extents = rs_parser_node(p, RS_SYNTAX_LIST);
        if (item->kind == RS_SYNTAX_KEYWORD)
            continue;
        if (item->kind == RS_SYNTAX_CALL)
            rs_parser_add_all(p, extents, item, 1);
        rs_syntax *array = rs_parser_declaration(p, NULL, NULL, extents, source, NULL);
        rs_parser_add(p, list,
                      rs_flagged(rs_parser_pair(p, RS_SYNTAX_ASSIGN,
                                                extents->count ? RS_CALLEE(item) : item, array),
                                 RS_IS_STATIC));
    }
    return list;
}

static rs_syntax *parse_dummies(rs_parser *p) {
    return rs_parser_more(p) ? rs_parse_fortran_entities(p, NULL, NULL, 0)
                             : rs_parser_node(p, RS_SYNTAX_LIST);
}

static bool is_data(const rs_syntax *node) {
    return node->kind == RS_SYNTAX_SEQUENCE && node->count &&
           RS_FIRST(node)->kind == RS_SYNTAX_DATA;
}

static bool is_executable(const rs_syntax *node) {
    return node->kind == RS_SYNTAX_ASSIGN || node->kind == RS_SYNTAX_CALL ||
           node->kind == RS_SYNTAX_BRANCH || node->kind == RS_SYNTAX_FOR ||
           node->kind == RS_SYNTAX_WHILE || node->kind == RS_SYNTAX_JUMP;
}

/* DATA takes effect before the first executable statement, wherever it stands. */
static void move_data_forward(rs_parser *p, rs_syntax *list) {
    int first = 0, later = 0;
    while (first < list->count && !is_executable(list->children[first]))
        first++;
    rs_syntax **rest = RS_TAKE(p->unit->arena, rs_syntax *, list->count - first);
    for (int k = first; k < list->count; k++)
        *(is_data(list->children[k]) ? &list->children[first++] : &rest[later++]) =
            list->children[k];
    for (int k = 0; k < later; k++)
        list->children[first + k] = rest[k];
}

static rs_syntax *parse_unit_body(rs_parser *p, rs_syntax *list) {
    while (skip_breaks(p) && !at_unit_end(p))
        rs_parser_add(p, list, rs_parser_statement(p, skip_statement));
    skip_statement(p);
    move_data_forward(p, list);
    return list;
}

/* unit = (PREFIX | type)* UNIT NAME ("(" entities? ")")? result? statement* "end" */
static rs_syntax *parse_unit(rs_parser *p) {
    const int start = p->at;
    rs_syntax *type = NULL;
    for (int before = -1; p->at > before && !p->failed;) {
        before = p->at;
        if (rs_parser_sees(p, PREFIXES) ||
            (rs_parser_peek(p)->text[0] == '_' && rs_parser_sees_kind(p, RS_LEXEME_NAME)) ||
            (rs_parser_sees(p, "module") && rs_parser_sees_ahead(p, 1, UNITS " " PREFIXES)))
            p->at++;
        else if (!type)
            type = rs_parse_fortran_type(p);
    }
    p->at += rs_parser_sees(p, "block") && rs_parser_sees_ahead(p, 1, "data");
    const rs_lexeme *word = rs_parser_next(p);
    if (rs_lexeme_is(word, "submodule"))
        rs_parser_skip(p);
    const bool data =
        rs_lexeme_is(word, "blockdata") || (p->at == start + 2 && rs_lexeme_is(word, "data"));
    if (p->failed ||
        (!data && (!rs_lexeme_among(word, UNITS) || !rs_parser_sees_kind(p, RS_LEXEME_NAME) ||
                   (rs_lexeme_is(word, "procedure") && word == &p->lexemes[start])))) {
        p->at = start;
        p->failed = false;
        return NULL;
    }
    rs_syntax *name =
                  rs_parser_at_break(p) ? rs_parser_word(p, RS_SYNTAX_NAME, "") : rs_parser_name(p),
              *result = name;
    rs_syntax *parameters = rs_parser_optional_list(p, parse_dummies);
    rs_parser_skip_to(p, "result ;");
    if (rs_parser_accept(p, "result"))
        result = rs_parser_enclosed(p, rs_parser_name);
    skip_statement(p);
    rs_syntax *body = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    if (type || rs_lexeme_is(word, "function"))
        rs_parser_add(p, body, rs_parser_declaration(p, result, type, NULL, NULL, NULL));
    const bool outer = p->explicit_types;
    parse_unit_body(p, body);
    const int flags = p->explicit_types ? 0 : RS_IS_LOCAL;
    p->explicit_types = outer;
    if (rs_lexeme_among(word, "module submodule"))
        return rs_flagged(rs_parser_class(p, name, body, NULL), RS_IS_NAMESPACE);
    result = rs_lexeme_is(word, "function") ? rs_parser_wrap(p, RS_SYNTAX_LIST, result) : NULL;
    return rs_flagged(rs_parser_function(p, name, parameters, body, result, NULL), flags);
}

/* derived-type = "type" ("," attribute)* "::"? NAME closed-block */
static rs_syntax *parse_derived_type(rs_parser *p) {
    rs_syntax *bases = rs_parser_node(p, RS_SYNTAX_LIST);
    while (rs_parser_accept(p, ",")) {
        if (rs_lexeme_is(rs_parser_next(p), "extends"))
            rs_parser_add(p, bases, rs_parser_enclosed(p, rs_parser_name));
        else
            rs_parser_skip_if(p, "(");
    }
    rs_parser_accept(p, "::");
    const rs_syntax *name = rs_parser_name(p);
    skip_statement(p);
    return rs_parser_class(p, name, parse_closed_block(p, "type"), bases);
}

static rs_syntax *skip_interface(rs_parser *p) {
    for (int depth = 0; skip_breaks(p);) {
        depth += (rs_parser_sees(p, "interface abstract") && !at_assignment(p)) -
                 rs_same(ending(p), "interface");
        skip_statement(p);
        if (depth <= 0)
            break;
    }
    return rs_parser_empty(p);
}

/* construct = if | do | select | forall | associate | interface | derived-type | unit */
static rs_syntax *parse_construct(rs_parser *p) {
    if (rs_parser_sees(p, "if where"))
        return parse_if(p);
    if (rs_parser_accept(p, "do"))
        return parse_do(p);
    if (rs_parser_sees(p, "select selectcase"))
        return parse_select(p);
    if (rs_parser_accept(p, "forall")) {
        const rs_syntax *heads = rs_parser_enclosed(p, rs_parse_items);
        rs_syntax *body = rs_parser_at_break(p) ? parse_closed_block(p, "forall")
                                                : rs_parser_statement(p, skip_statement);
        return rs_flagged(nest_loops(p, heads, body), RS_IS_SIMULTANEOUS);
    }
    if (rs_parser_accept(p, "associate")) {
        rs_syntax *block = rs_parser_enclosed(p, parse_bindings);
        p->failed |= block->kind != RS_SYNTAX_BLOCK;
        return rs_parser_add(p, block, parse_closed_block(p, "associate"));
    }
    if (rs_parser_sees(p, "interface abstract"))
        return skip_interface(p);
    if (rs_parser_sees(p, "type") && !rs_parser_sees_ahead(p, 1, "( is")) {
        p->at++;
        return parse_derived_type(p);
    }
    rs_syntax *unit = parse_unit(p);
    if (!unit && rs_parser_accept(p, "block"))
        return rs_parser_wrap(p, RS_SYNTAX_BLOCK, parse_closed_block(p, "block"));
    return unit;
}

/* action = "call" unary | goto | allocate | ("return" | "exit" | "cycle" | "read" | ...) ANY* */
static rs_syntax *parse_action(rs_parser *p) {
    if (rs_parser_accept(p, "call")) {
        rs_syntax *call = rs_parse_unary(p);
        return call->kind == RS_SYNTAX_CALL ? call : rs_parser_wrap(p, RS_SYNTAX_CALL, call);
    }
    if (rs_parser_accept(p, "goto") || (rs_parser_accept(p, "go") && rs_parser_accept(p, "to")))
        return parse_goto(p);
    if (rs_parser_accept(p, "allocate"))
        return parse_allocate(p);
    const rs_lexeme *word = rs_parser_peek(p);
    if (rs_lexeme_among(word, "return stop error exit cycle")) {
        p->at++;
        rs_syntax *loop = rs_lexeme_among(word, "exit cycle") && !rs_parser_at_break(p)
                              ? rs_parser_name(p)
                              : NULL;
        skip_statement(p);
        return rs_parser_jump(p,
                              rs_lexeme_is(word, "exit") ? "break"
                              : *word->text == 'c'       ? "continue"
                              : *word->text == 'r'       ? "return"
                                                         : "throw",
                              loop);
    }
    if (rs_lexeme_is(word, "read")) {
        const int start = p->at;
        skip_statement(p);
        return rs_flagged(rs_parser_opaque(p, start), RS_IS_ASSIGNED);
    }
    p->explicit_types |= rs_lexeme_is(word, "include");
    if (!ending(p) && !rs_lexeme_among(word, WITHOUT_EFFECT " contains include"))
        return rs_parser_fail(p);
    skip_statement(p);
    return rs_parser_empty(p);
}

/* statement = LABEL | (NAME ":")? (unary ("=" | "=>") value | construct | declaration | action) */
static rs_syntax *parse_statement(rs_parser *p) {
    if (rs_parser_sees_kind(p, RS_LEXEME_NUMBER))
        return parse_label(p, RS_SYNTAX_LABEL);
    if (rs_parser_sees_kind(p, RS_LEXEME_NAME) && rs_parser_sees_ahead(p, 1, ":")) {
        const char *label = rs_parser_next(p)->text;
        p->at++;
        return rs_parser_label_loop(rs_parser_nested(p, parse_statement), label);
    }
    rs_syntax *node;
    if (at_assignment(p)) {
        rs_syntax *target = rs_parse_unary(p);
        const int flags = rs_lexeme_is(rs_parser_next(p), "=>") ? RS_IS_POINTER : 0;
        node = rs_flagged(rs_parser_pair(p, RS_SYNTAX_ASSIGN, target, rs_parse_value(p)), flags);
    } else {
        if (rs_parser_sees(p, "class type") && rs_parser_sees_ahead(p, 1, "is default")) {
            skip_statement(p);
            return rs_parser_empty(p);
        }
        node = parse_construct(p);
        node = node ? node : rs_parse_fortran_declaration(p);
        node = node ? node : parse_action(p);
    }
    p->failed |= !rs_parser_at_break(p);
    return node;
}

static rs_syntax *parse_file(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    while (rs_parser_more(p))
        parse_unit_body(p, list);
    return list;
}

const rs_grammar rs_fortran_grammar = {parse_file, parse_statement, rs_parse_fortran_operand,
                                       rs_parse_unary};
