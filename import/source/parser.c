#include "import/source/parser.h"

enum { MAX_NESTED_RULES = 150, EFFORT_PER_TOKEN = 400, EFFORT = 100000 };

rs_parser rs_parser_start(rs_unit *unit, rs_lexemes *lexemes) {
    const int count = lexemes->count;
    const rs_place place = count ? lexemes->items[count - 1].place : (rs_place){1, 1};
    const rs_lexeme end = {.place = place, .text = "", .spelling = ""};
    rs_lexemes_add(lexemes, &end);
    rs_lexemes_pair_brackets(lexemes);
    return (rs_parser){unit,
                       unit->profile,
                       .lexemes = lexemes->items,
                       .context = {.limit = count},
                       .end = end,
                       .effort = EFFORT + (long)count * EFFORT_PER_TOKEN};
}

const rs_lexeme *rs_parser_at(rs_parser *p, int index) {
    return index < p->context.limit && --p->effort > 0 ? &p->lexemes[index] : &p->end;
}

const rs_lexeme *rs_parser_peek(rs_parser *p) {
    if (p->context.joins_lines)
        rs_parser_skip_lines(p);
    return rs_parser_at(p, p->at);
}

const rs_lexeme *rs_parser_ahead(rs_parser *p, int count) {
    rs_parser_peek(p);
    return rs_parser_at(p, p->at + count);
}

const rs_lexeme *rs_parser_next(rs_parser *p) {
    const rs_lexeme *lexeme = rs_parser_peek(p);
    p->at += lexeme->kind != RS_LEXEME_END;
    return lexeme;
}

int rs_parser_after(rs_parser *p, int index) {
    const rs_lexeme *lexeme = rs_parser_at(p, index);
    if (lexeme->kind == RS_LEXEME_END)
        return index;
    return (lexeme->partner && lexeme->partner < p->context.limit ? lexeme->partner : index) + 1;
}

void rs_parser_skip(rs_parser *p) {
    rs_parser_peek(p);
    p->at = rs_parser_after(p, p->at);
}

void rs_parser_skip_if(rs_parser *p, const char *words) {
    if (rs_parser_sees(p, words))
        rs_parser_skip(p);
}

void rs_parser_skip_lines(rs_parser *p) {
    while (rs_parser_at(p, p->at)->kind == RS_LEXEME_NEWLINE)
        p->at++;
}

void rs_parser_skip_to(rs_parser *p, const char *words) {
    while (rs_parser_peek(p)->kind > RS_LEXEME_NEWLINE && !rs_parser_sees(p, words))
        rs_parser_skip(p);
}

bool rs_parser_sees(rs_parser *p, const char *words) {
    return rs_lexeme_among(rs_parser_peek(p), words);
}

bool rs_parser_sees_at(rs_parser *p, int index, const char *words) {
    return rs_lexeme_among(rs_parser_at(p, index), words);
}

bool rs_parser_sees_ahead(rs_parser *p, int count, const char *words) {
    return rs_lexeme_among(rs_parser_ahead(p, count), words);
}

bool rs_parser_sees_kind(rs_parser *p, rs_lexeme_kind kind) {
    return rs_parser_peek(p)->kind == kind;
}

bool rs_parser_accept(rs_parser *p, const char *words) {
    const bool seen = !p->failed && rs_parser_sees(p, words);
    p->at += seen;
    return seen;
}

void rs_parser_expect(rs_parser *p, const char *words) {
    p->failed = !rs_parser_accept(p, words);
}

bool rs_parser_more(rs_parser *p) {
    return !p->failed && !rs_parser_sees_kind(p, RS_LEXEME_END);
}

bool rs_parser_at_break(rs_parser *p) {
    return rs_parser_peek(p)->kind <= RS_LEXEME_NEWLINE || rs_parser_sees(p, ";");
}

rs_syntax *rs_parser_node(rs_parser *p, rs_syntax_kind kind) {
    const rs_lexeme *lexeme = &p->lexemes[p->at]; /* the tokens close with an end token */
    return RS_MAKE(p->unit->arena, rs_syntax, kind, .place = lexeme->place, .size = 1,
                   .lexeme = lexeme, .last_line = lexeme[p->at ? -1 : 0].place.line);
}

rs_syntax *rs_parser_take(rs_parser *p, rs_syntax_kind kind) {
    rs_parser_peek(p);
    rs_syntax *node = rs_parser_node(p, kind);
    const rs_lexeme *lexeme = rs_parser_next(p);
    node->text = lexeme->text;
    node->spelling = lexeme->spelling;
    node->last_line = node->place.line;
    node->numbers = kind == RS_SYNTAX_NUMBER;
    return node;
}

rs_syntax *rs_parser_name(rs_parser *p) {
    if (rs_parser_sees_kind(p, RS_LEXEME_NAME))
        return rs_parser_take(p, RS_SYNTAX_NAME);
    p->failed = true;
    return rs_parser_word(p, RS_SYNTAX_NAME, "");
}

rs_syntax *rs_parser_empty(rs_parser *p) {
    return rs_parser_node(p, RS_SYNTAX_EMPTY);
}

rs_syntax *rs_parser_fail(rs_parser *p) {
    p->failed = true;
    return rs_parser_empty(p);
}

rs_syntax *rs_parser_word(rs_parser *p, rs_syntax_kind kind, const char *text) {
    rs_syntax *node = rs_parser_node(p, kind);
    node->text = node->spelling = rs_arena_name(p->unit->arena, text);
    return node;
}

rs_syntax *rs_parser_add(rs_parser *p, rs_syntax *parent, rs_syntax *child) {
    enum { MAX_SIZE = 1 << 28 };
    if (child->depth >= RS_MAX_SYNTAX_DEPTH || child->size > MAX_SIZE - parent->size)
        child = rs_parser_fail(p);
    RS_APPEND(p->unit->arena, rs_syntax *, parent->children, parent->count, child);
    parent->size += child->size;
    parent->numbers += child->numbers;
    parent->depth = FLINT_MAX(parent->depth, child->depth + 1);
    parent->last_line = FLINT_MAX(parent->last_line, child->last_line);
    if (child->kind == RS_SYNTAX_LABEL)
        parent->flags |= RS_HAS_LABELS;
    return parent;
}

rs_syntax *rs_parser_add_all(rs_parser *p, rs_syntax *parent, const rs_syntax *other, int first) {
    for (int k = first; k < other->count; k++)
        rs_parser_add(p, parent, other->children[k]);
    return parent;
}

static rs_syntax *node_like(rs_parser *p, rs_syntax_kind kind, const rs_syntax *start) {
    rs_syntax *node = rs_parser_node(p, kind);
    node->place = start->place;
    node->lexeme = start->lexeme;
    return node;
}

rs_syntax *rs_parser_join(rs_parser *p, rs_syntax_kind kind, const char *text, rs_syntax *first,
                          rs_syntax *second) {
    rs_syntax *node = rs_parser_add(p, node_like(p, kind, first), first);
    node->text = node->spelling = text;
    return second ? rs_parser_add(p, node, second) : node;
}

rs_syntax *rs_parser_as_list(rs_parser *p, rs_syntax *node) {
    return node->kind == RS_SYNTAX_LIST ? node : rs_parser_wrap(p, RS_SYNTAX_LIST, node);
}

static rs_syntax *named_node(rs_parser *p, rs_syntax_kind kind, const rs_syntax *name,
                             rs_syntax *const parts[4]) {
    rs_syntax *node = name ? rs_parser_named(p, kind, name, NULL) : rs_parser_node(p, kind);
    for (int k = 0; k < 4; k++)
        rs_parser_add(p, node, parts[k] ? parts[k] : rs_parser_empty(p));
    return node;
}

rs_syntax *rs_parser_declaration(rs_parser *p, const rs_syntax *name, rs_syntax *type,
                                 rs_syntax *extents, rs_syntax *value, rs_syntax *owner) {
    return named_node(p, RS_SYNTAX_DECLARE, name, (rs_syntax *[]){type, extents, value, owner});
}

rs_syntax *rs_parser_function(rs_parser *p, const rs_syntax *name, rs_syntax *parameters,
                              rs_syntax *body, rs_syntax *result, rs_syntax *owner) {
    bool understood = parameters->kind != RS_SYNTAX_OPAQUE;
    for (int k = 0; k < parameters->count; k++)
        understood &= parameters->children[k]->kind == RS_SYNTAX_DECLARE;
    if (!understood) { /* Each name in the list may be a parameter. */
        rs_syntax *names = rs_parser_node(p, RS_SYNTAX_LIST);
        for (int k = 0; k < parameters->count; k++)
            if (parameters->children[k]->kind == RS_SYNTAX_NAME ||
                parameters->children[k]->kind == RS_SYNTAX_DECLARE)
                rs_parser_add(p, names, rs_parser_variable(p, parameters->children[k], NULL));
        parameters = names;
    }
    rs_syntax *node =
        named_node(p, RS_SYNTAX_FUNCTION, name, (rs_syntax *[]){parameters, body, result, owner});
    node->flags = understood ? 0 : RS_IS_PROTOTYPE;
    return node;
}

rs_syntax *rs_parser_named(rs_parser *p, rs_syntax_kind kind, const rs_syntax *name,
                           rs_syntax *child) {
    rs_syntax *node = node_like(p, kind, name);
    node->text = name->text;
    node->spelling = name->spelling;
    return child ? rs_parser_add(p, node, child) : node;
}

rs_syntax *rs_parser_class(rs_parser *p, const rs_syntax *name, rs_syntax *body, rs_syntax *bases) {
    return rs_parser_add(p, rs_parser_named(p, RS_SYNTAX_CLASS, name, body),
                         bases ? bases : rs_parser_node(p, RS_SYNTAX_LIST));
}

rs_syntax *rs_parser_jump(rs_parser *p, const char *word, rs_syntax *value) {
    return rs_parser_join(p, RS_SYNTAX_JUMP, word, value ? value : rs_parser_empty(p), NULL);
}

rs_syntax *rs_parser_finally(rs_parser *p, rs_syntax *body, rs_syntax *last) {
    return rs_flagged(rs_parser_pair(p, RS_SYNTAX_TRY, body, last), RS_IS_POSTFIX);
}

rs_syntax *rs_parser_loop(rs_parser *p, rs_syntax *test, rs_syntax *body, rs_syntax *step) {
    if (!test) {
        test = node_like(p, RS_SYNTAX_UNKNOWN, body);
        test->text = "the loop is not understood";
    }
    return rs_parser_add(p, rs_parser_pair(p, RS_SYNTAX_WHILE, test, body),
                         step ? step : rs_parser_empty(p));
}

rs_syntax *rs_parser_label_loop(rs_syntax *node, const char *label) {
    rs_syntax *loop =
        node->kind == RS_SYNTAX_BLOCK && node->count ? node->children[node->count - 1] : node;
    if (loop->kind == RS_SYNTAX_WHILE || loop->kind == RS_SYNTAX_FOR)
        loop->text = label;
    return node;
}

void rs_parser_add_arm(rs_parser *p, rs_syntax *branch, rs_place start, rs_syntax *test,
                       rs_syntax *body) {
    rs_syntax *arm = rs_parser_pair(p, RS_SYNTAX_ARM, test ? test : rs_parser_empty(p), body);
    arm->place = start;
    if (!branch->count)
        rs_parser_add(p, branch, rs_parser_empty(p));
    rs_parser_add(p, branch, arm);
}

rs_syntax *rs_parser_choice(rs_parser *p, rs_syntax *test, rs_syntax *yes, rs_syntax *no) {
    rs_syntax *branch = node_like(p, RS_SYNTAX_BRANCH, test);
    rs_parser_add_arm(p, branch, test->place, test, yes);
    if (no)
        rs_parser_add_arm(p, branch, no->place, NULL, no);
    return branch;
}

rs_syntax *rs_parser_nested(rs_parser *p, rs_rule *rule) {
    if (p->failed || p->depth >= MAX_NESTED_RULES)
        return rs_parser_fail(p);
    p->depth++;
    rs_syntax *node = rule(p);
    p->depth--;
    return node;
}

rs_syntax *rs_parser_enclosed(rs_parser *p, rs_rule *rule) {
    const rs_lexeme *opener = rs_parser_peek(p);
    if (p->failed || !opener->partner || opener->partner >= p->context.limit)
        return rs_parser_fail(p);
    const rs_context outer = p->context;
    const int start = p->at++;
    p->context =
        (rs_context){opener->partner, .joins_lines = true, .in_subscript = outer.in_subscript};
    rs_syntax *node = rs_parser_nested(p, rule);
    rs_parser_skip_lines(p);
    const bool whole = !p->failed && p->at == opener->partner;
    p->context = outer;
    p->at = opener->partner + 1;
    return whole ? node : rs_parser_opaque(p, start);
}

rs_syntax *rs_parser_optional_list(rs_parser *p, rs_rule *rule) {
    return rs_parser_sees(p, "(") ? rs_parser_enclosed(p, rule) : rs_parser_node(p, RS_SYNTAX_LIST);
}

rs_syntax *rs_parser_opaque(rs_parser *p, int start) {
    const int end = p->at;
    p->failed = false;
    p->at = start;
    rs_syntax *node = rs_parser_node(p, RS_SYNTAX_OPAQUE);
    int assigned = 0;
    for (; p->at < end && p->effort > 0; p->effort -= 8) {
        const rs_lexeme *lexeme = &p->lexemes[p->at];
        if (lexeme->kind == RS_LEXEME_NAME) {
            rs_syntax *name = rs_parser_word(p, RS_SYNTAX_NAME, lexeme->text);
            name->spelling = lexeme->spelling;
            name->flags =
                lexeme[1].kind == RS_LEXEME_NAME ? RS_IS_PROTOTYPE : 0; /* a keyword or type */
            rs_parser_add(p, node, name);
        }
        node->numbers += lexeme->kind == RS_LEXEME_NUMBER;
        if (lexeme->kind == RS_LEXEME_NEWLINE)
            assigned = node->count;
        if (rs_lexeme_among(lexeme, "= := += -= *= /= //= **= ^= .= .+= .-= .*= ./="))
            for (; assigned < node->count; assigned++)
                node->children[assigned]->flags =
                    node->children[assigned]->flags ? 0 : RS_IS_ASSIGNED;
        p->at++;
    }
    p->at = end;
    node->last_line = p->lexemes[end > start ? end - 1 : start].place.line;
    rs_unit_add_gap(p->unit, (rs_gap){node->place, node->last_line, node->numbers, false,
                                      "its syntax is not understood"});
    return node;
}

rs_syntax *rs_parser_statement(rs_parser *p, void (*skip)(rs_parser *p)) {
    if (p->failed)
        return rs_parser_empty(p);
    rs_parser_peek(p);
    const int start = p->at;
    const rs_context context = p->context;
    rs_syntax *node = rs_parser_nested(p, p->grammar->statement);
    p->context = context;
    if (node->kind == RS_SYNTAX_CALL)
        node->flags |= RS_IS_STATEMENT;
    if (!p->failed && p->at > start && node->depth < RS_MAX_SYNTAX_DEPTH - 8)
        return node;
    const int reached = p->at;
    p->failed = false;
    p->at = start;
    do {
        const int before = p->at;
        skip(p);
        if (p->at == before)
            rs_parser_next(p);
    } while (p->at < reached && rs_parser_more(p));
    return rs_parser_opaque(p, start);
}

void rs_parser_skip_braced(rs_parser *p) {
    while (rs_parser_more(p) && !rs_parser_accept(p, ";")) {
        const bool block =
            rs_parser_sees(p, "{") && p->at > 0 && !rs_parser_sees_at(p, p->at - 1, "=");
        rs_parser_skip(p);
        if (block && !rs_parser_sees(p, "else , ; . catch"))
            return;
    }
}
