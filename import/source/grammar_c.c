/* The statements of C, C++ and Java. */
#include "import/source/grammars.h"
#include "import/source/parse_c.h"
#include "import/source/parse_expression.h"

/* commas = expression ("," expression)* */
static rs_syntax *parse_commas(rs_parser *p) {
    rs_syntax *first = rs_parse_expression(p);
    if (!rs_parser_sees(p, ","))
        return first;
    rs_syntax *list = rs_flagged(rs_parser_wrap(p, RS_SYNTAX_SEQUENCE, first), RS_IS_TUPLE);
    while (rs_parser_accept(p, ","))
        rs_parser_add(p, list, rs_parse_expression(p));
    return list;
}

/* block = "{" statements "}" */
static rs_syntax *parse_block(rs_parser *p) {
    const rs_place start = rs_parser_peek(p)->place;
    rs_syntax *block = rs_parser_enclosed(p, rs_parse_c_statements);
    block->kind = block->kind == RS_SYNTAX_SEQUENCE ? RS_SYNTAX_BLOCK : block->kind;
    block->place = start;
    return block;
}

/* if = "if" "constexpr"? "(" commas ")" statement ("else" statement)? */
static rs_syntax *parse_if(rs_parser *p) {
    rs_syntax *branch = rs_parser_node(p, RS_SYNTAX_BRANCH);
    do {
        const rs_place start = rs_parser_peek(p)->place;
        if (!rs_parser_accept(p, "if")) {
            rs_parser_add_arm(p, branch, start, NULL, rs_parse_c_statement(p));
            break;
        }
        p->at += rs_parser_sees_kind(p, RS_LEXEME_NAME) &&
                 rs_mentions(rs_parser_peek(p)->text, "constexpr");
        rs_syntax *test = rs_parser_enclosed(p, parse_commas);
        rs_parser_add_arm(p, branch, start, test, rs_parse_c_statement(p));
    } while (rs_parser_accept(p, "else"));
    return branch;
}

/* for-head = start ":" expression | start? ";" commas? ";" commas?; a FOR, or a RANGE of three. */
static rs_syntax *parse_for_head(rs_parser *p) {
    bool closed = false;
    rs_syntax *start =
        rs_parser_sees(p, ";") ? rs_parser_empty(p) : rs_parse_c_declaration(p, &closed);
    start = start ? start : parse_commas(p);
    if (rs_parser_accept(p, ":"))
        return rs_parser_pair(p, RS_SYNTAX_FOR, start, rs_parse_expression(p));
    rs_parser_expect(p, ";");
    rs_syntax *test =
        rs_parser_sees(p, ";") ? rs_parser_word(p, RS_SYNTAX_NUMBER, "1") : parse_commas(p);
    rs_parser_expect(p, ";");
    rs_syntax *head = rs_parser_pair(p, RS_SYNTAX_RANGE, start, test);
    return rs_parser_add(p, head, rs_parser_more(p) ? parse_commas(p) : rs_parser_empty(p));
}

/* for = "for" "(" for-head ")" statement */
static rs_syntax *parse_for(rs_parser *p) {
    rs_syntax *head = rs_parser_enclosed(p, parse_for_head), *body = rs_parse_c_statement(p);
    if (head->kind == RS_SYNTAX_FOR)
        return rs_parser_add(p, head, body);
    if (head->kind != RS_SYNTAX_RANGE)
        return rs_parser_pair(p, RS_SYNTAX_BLOCK, head, rs_parser_loop(p, NULL, body, NULL));
    return rs_flagged(rs_parser_pair(p, RS_SYNTAX_BLOCK, RS_START(head),
                                     rs_parser_loop(p, RS_STOP(head), body, RS_STEP(head))),
                      RS_IS_LOCAL);
}

/* loop = "while" "(" commas ")" statement | "do" statement "while" "(" commas ")" ";" */
static rs_syntax *parse_loop(rs_parser *p) {
    if (rs_parser_accept(p, "while")) {
        rs_syntax *test = rs_parser_enclosed(p, parse_commas);
        return rs_parser_loop(p, test, rs_parse_c_statement(p), NULL);
    }
    rs_parser_expect(p, "do");
    rs_syntax *body = rs_parse_c_statement(p);
    rs_parser_expect(p, "while");
    rs_syntax *loop = rs_parser_loop(p, rs_parser_enclosed(p, parse_commas), body, NULL);
    rs_parser_accept(p, ";");
    return rs_flagged(loop, RS_IS_POSTFIX);
}

/* cases = (("case" value ("," value)* | "default") (":" | "->") statement*)* */
static rs_syntax *parse_cases(rs_parser *p) {
    rs_syntax *branch = rs_parser_wrap(p, RS_SYNTAX_BRANCH, rs_parser_empty(p));
    rs_parser_skip_to(p, "case default");
    while (rs_parser_more(p)) {
        const rs_place start = rs_parser_peek(p)->place;
        rs_syntax *labels =
            rs_parser_accept(p, "default") ? NULL : rs_parser_node(p, RS_SYNTAX_LIST);
        while (labels && (rs_parser_accept(p, "case ,")))
            rs_parser_add(p, labels, rs_parse_value(p));
        const bool arrow = rs_parser_sees(p, "->");
        rs_parser_expect(p, "-> :");
        rs_syntax *body = rs_parser_node(p, RS_SYNTAX_BLOCK);
        while (rs_parser_more(p) && !rs_parser_sees(p, "case default"))
            rs_parser_add(p, body, rs_parse_c_statement(p));
        rs_parser_add_arm(p, branch, start, labels,
                          arrow ? rs_parser_add(p, body, rs_parser_jump(p, "break", NULL)) : body);
    }
    return branch;
}

/* switch = "switch" "(" commas ")" "{" cases "}" */
static rs_syntax *parse_switch(rs_parser *p) {
    const rs_syntax *start = rs_parser_take(p, RS_SYNTAX_EMPTY);
    rs_syntax *selector = rs_parser_enclosed(p, parse_commas),
              *cases = rs_parser_enclosed(p, parse_cases);
    if (cases->kind != RS_SYNTAX_BRANCH)
        return cases;
    rs_syntax *branch = rs_parser_named(p, RS_SYNTAX_BRANCH, start, selector);
    return rs_flagged(rs_parser_add_all(p, branch, cases, 1), RS_FALLS_THROUGH);
}

/* try = "try" block ("catch" "(" ANY* ")" block)* ("finally" block)? */
static rs_syntax *parse_try(rs_parser *p) {
    rs_syntax *node = rs_parser_take(p, RS_SYNTAX_TRY);
    do {
        rs_parser_skip_if(p, "(");
        rs_parser_add(p, node, parse_block(p));
    } while (rs_parser_accept(p, "catch"));
    return rs_parser_accept(p, "finally") ? rs_parser_finally(p, node, parse_block(p)) : node;
}

/* template = "template" "<" ANY* ">" statement; a type parameter stands for an unknown type. */
static rs_syntax *parse_template(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    const int end = rs_after_type_arguments(p, p->at);
    const bool outer = p->specialised;
    p->specialised = end == p->at + 2;
    while (p->at < end && rs_parser_more(p))
        if (rs_lexeme_among(rs_parser_next(p), "class typename") &&
            rs_parser_sees_kind(p, RS_LEXEME_NAME) && rs_parser_sees_ahead(p, 1, ", > ="))
            rs_parser_add(p, list,
                          rs_parser_named(p, RS_SYNTAX_ALIAS, rs_parser_name(p),
                                          rs_parser_word(p, RS_SYNTAX_TYPE, "typename")));
    rs_parser_add(p, list, rs_parse_c_statement(p));
    p->specialised = outer;
    return list;
}

static rs_syntax *as_aliases(rs_parser *p, rs_syntax *node) {
    if (node->kind == RS_SYNTAX_DECLARE && node->text)
        return rs_parser_named(p, RS_SYNTAX_ALIAS, node, node);
    if (node->kind != RS_SYNTAX_SEQUENCE)
        return node->kind == RS_SYNTAX_FUNCTION ? rs_parser_empty(p) : node;
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    for (int k = 0; k < node->count; k++) {
        rs_syntax *child = node->children[k];
        rs_parser_add(p, list,
                      child->kind == RS_SYNTAX_SEQUENCE && k == 0 ? child : as_aliases(p, child));
    }
    return list;
}

/* using = "using" ("namespace" name | NAME "=" type extents | ANY*) */
static rs_syntax *parse_using(rs_parser *p) {
    rs_syntax *node = rs_parser_empty(p);
    if (rs_parser_accept(p, "namespace")) {
        node = rs_parser_wrap(p, RS_SYNTAX_ALIAS, rs_parse_c_name(p, NULL));
    } else if (rs_parser_sees_ahead(p, 1, "=")) {
        const rs_syntax *name = rs_parser_name(p);
        p->at++;
        rs_syntax *type = rs_parse_c_type(p);
        node = as_aliases(
            p, rs_parser_declaration(p, name, type, rs_parse_c_extents(p, 0), NULL, NULL));
    }
    rs_parser_skip_to(p, ";");
    return node;
}

/* namespace = "namespace" name? "{" statements "}" */
static rs_syntax *parse_namespace(rs_parser *p) {
    const rs_syntax *name = rs_parser_sees(p, "{") ? NULL : rs_parse_c_name(p, NULL);
    rs_parser_skip_to(p, "{ ;");
    if (rs_parser_accept(p, ";"))
        return rs_parser_empty(p);
    /* Macros may open and close namespaces unevenly. */
    if (!rs_parser_peek(p)->partner && rs_parser_accept(p, "{"))
        return rs_parser_empty(p);
    rs_syntax *body = rs_parser_enclosed(p, rs_parse_c_statements);
    return name ? rs_flagged(rs_parser_class(p, name, body, NULL), RS_IS_NAMESPACE) : body;
}

/* NAME(label, { statements }) outside functions. */
static bool at_macro_block(rs_parser *p) {
    const int close = rs_parser_ahead(p, 1)->partner;
    return !p->in_function && rs_parser_sees_kind(p, RS_LEXEME_NAME) &&
           rs_parser_sees_ahead(p, 1, "(") && close > p->at + 4 &&
           rs_parser_sees_at(p, close - 1, "}") && rs_parser_sees_at(p, close - 2, ";");
}

/* macro-block = NAME "(" label "," "{" statements "}" ")" */
static rs_syntax *parse_macro_block(rs_parser *p) {
    const rs_syntax *label = rs_parser_take(p, RS_SYNTAX_NAME);
    rs_parser_skip_to(p, "{");
    p->in_function = true;
    rs_syntax *body = rs_parser_enclosed(p, rs_parse_c_statements);
    p->in_function = false;
    return rs_flagged(
        rs_parser_function(p, label, rs_parser_node(p, RS_SYNTAX_LIST), body, NULL, NULL),
        RS_IS_MACRO_BLOCK);
}

/* simple = ("return" | "throw" | "break" | "continue" | "goto") commas? | using | "import" ANY* */
static rs_syntax *parse_simple(rs_parser *p) {
    if (rs_parser_sees(p, "return throw break continue goto")) {
        const char *word = rs_parser_next(p)->text;
        return rs_parser_jump(p, word, rs_parser_at_break(p) ? NULL : parse_commas(p));
    }
    if (RS_IN(p, RS_CPP) && rs_parser_accept(p, "using"))
        return parse_using(p);
    if (rs_parser_sees(p, RS_IN(p, RS_JAVA)  ? "import package assert"
                          : RS_IN(p, RS_CPP) ? "static_assert delete concept"
                                             : "_Static_assert")) {
        rs_parser_skip_to(p, ";");
        return rs_parser_empty(p);
    }
    return NULL;
}

/* terminated = "typedef"? (simple | declaration | commas) ";" */
static rs_syntax *parse_terminated(rs_parser *p) {
    bool closed = false;
    const bool alias = rs_parser_accept(p, "typedef");
    rs_syntax *node = parse_simple(p);
    node = node ? node : rs_parse_c_declaration(p, &closed);
    const rs_c_head head = rs_scan_c_head(p, p->at);
    if (!node && head.end > p->at && rs_parser_at(p, head.end)->kind == RS_LEXEME_NAME) {
        p->at = head.end; /* a macro or qualifier before a keyword */
        return rs_parser_empty(p);
    }
    if (!node && head.names == 1 && head.last > p->at)
        p->at = head.last;
    node = node ? node : parse_commas(p);
    if (closed || rs_parser_accept(p, ";") || !rs_parser_more(p))
        return alias ? as_aliases(p, node) : node;
    /* A macro may stand for a whole statement, or for the head of a loop. */
    if (node->kind == RS_SYNTAX_CALL && rs_parser_sees(p, "{"))
        return rs_parser_loop(p, NULL, rs_parser_pair(p, RS_SYNTAX_SEQUENCE, node, parse_block(p)),
                              NULL);
    p->failed |= (node->kind != RS_SYNTAX_CALL && node->kind != RS_SYNTAX_NAME) ||
                 !rs_parser_peek(p)->starts_line;
    if (p->in_function && node->kind == RS_SYNTAX_CALL &&
        rs_mentions(RS_CALLEE(node)->text, "for loop each if"))
        return rs_parser_loop(p, NULL, rs_parse_c_statement(p), NULL);
    return node;
}

/* statement = block | if | for | loop | switch | try | namespace | template | NAME ":"
 *           | macro-block | terminated */
static rs_syntax *parse_statement(rs_parser *p) {
    if (rs_parser_accept(p, "; }"))
        return rs_parser_empty(p);
    if (rs_parser_sees_kind(p, RS_LEXEME_UNKNOWN) &&
        rs_same(rs_parser_peek(p)->spelling, "include"))
        return rs_flagged(rs_parser_take(p, RS_SYNTAX_UNKNOWN), RS_IS_STATEMENT);
    if (rs_parser_sees(p, "[") && rs_after_c_qualifier(p, p->at) > p->at) /* [[likely]] */
        rs_parser_skip(p);
    if (rs_parser_sees(p, "static") && rs_parser_sees_ahead(p, 1, "{"))
        p->at++;
    if (rs_parser_sees(p, "{"))
        return parse_block(p);
    if (rs_parser_sees(p, "if"))
        return parse_if(p);
    if (rs_parser_accept(p, "for"))
        return parse_for(p);
    if (rs_parser_sees(p, "while do"))
        return parse_loop(p);
    if (rs_parser_sees(p, "switch"))
        return parse_switch(p);
    if (rs_parser_sees(p, "try") && !RS_IN(p, RS_C))
        return parse_try(p);
    if (rs_parser_sees(p, "extern") && rs_parser_ahead(p, 1)->kind == RS_LEXEME_STRING) {
        p->at += 2;
        return rs_parser_sees(p, "{") ? parse_namespace(p) : rs_parser_empty(p);
    }
    if (RS_IN(p, RS_CPP) && rs_parser_accept(p, "namespace"))
        return parse_namespace(p);
    if (RS_IN(p, RS_CPP) && rs_parser_accept(p, "template"))
        return parse_template(p);
    if (rs_parser_sees_kind(p, RS_LEXEME_NAME) && rs_parser_sees_ahead(p, 1, ":")) {
        rs_syntax *label = rs_parser_take(p, p->in_function ? RS_SYNTAX_LABEL : RS_SYNTAX_EMPTY);
        p->at++;
        return RS_IN(p, RS_JAVA) ? rs_parser_label_loop(rs_parse_c_statement(p), label->text)
                                 : label;
    }
    if (at_macro_block(p)) {
        p->at++;
        return rs_parser_enclosed(p, parse_macro_block);
    }
    return parse_terminated(p);
}

const rs_grammar rs_c_grammar = {rs_parse_c_statements, parse_statement, rs_parse_c_operand,
                                 rs_parse_c_type};
