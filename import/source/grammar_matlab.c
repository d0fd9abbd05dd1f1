/* The statements of MATLAB and Octave, and of a fragment, which is read much like them. */
#include "import/source/grammars.h"
#include "import/source/parse_block.h"
#include "import/source/parse_expression.h"

/* names = (("~" | NAME) ("=" value)? ","?)* */
static rs_syntax *parse_names(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_LIST);
    while (rs_parser_more(p)) {
        const rs_syntax *name = rs_parser_accept(p, "~") ? NULL : rs_parser_name(p);
        rs_syntax *value = rs_parser_accept(p, "=") ? rs_parse_value(p) : NULL;
        rs_parser_add(p, list,
                      rs_flagged(rs_parser_variable(p, name, value),
                                 name && rs_same(name->text, "varargin") ? RS_IS_VARIADIC : 0));
        rs_parser_accept(p, ",");
    }
    return list;
}

/* function = "function" (("[" names "]" | NAME) "=")? NAME ("(" names ")")? block "end"? */
static rs_syntax *parse_function(rs_parser *p) {
    rs_syntax *outputs = rs_parser_node(p, RS_SYNTAX_LIST);
    if (rs_parser_sees(p, "["))
        outputs = rs_parser_enclosed(p, parse_names);
    else if (rs_parser_sees_ahead(p, 1, "="))
        rs_parser_add(p, outputs, rs_parser_name(p));
    rs_parser_accept(p, "=");
    const rs_syntax *name = rs_parser_name(p);
    while (rs_parser_accept(p, "."))
        name = rs_parser_name(p);
    rs_syntax *parameters = rs_parser_optional_list(p, parse_names);
    const bool outer = p->in_function;
    p->in_function = true;
    rs_syntax *body = rs_parse_block(p);
    p->in_function = outer;
    rs_parser_accept(p, "end endfunction");
    return rs_parser_function(p, name, parameters, body,
                              outputs->count && outputs->kind == RS_SYNTAX_LIST ? outputs : NULL,
                              NULL);
}

/* switch = "switch" value (("case" value | "otherwise") block)* "end" */
static rs_syntax *parse_switch(rs_parser *p) {
    rs_syntax *branch = rs_parser_take(p, RS_SYNTAX_BRANCH);
    rs_parser_add(p, branch, rs_parse_value(p));
    rs_parse_block(p);
    while (!p->failed && rs_parser_sees(p, "case otherwise")) {
        const rs_lexeme *word = rs_parser_next(p);
        rs_syntax *labels = NULL;
        if (rs_lexeme_is(word, "case")) {
            labels = rs_parse_value(p);
            const bool several = labels->kind == RS_SYNTAX_MATRIX && labels->count == 1 &&
                                 rs_syntax_has(labels, RS_IS_BRACED);
            labels = several ? RS_FIRST(labels) : rs_parser_wrap(p, RS_SYNTAX_LIST, labels);
        }
        rs_parser_add_arm(p, branch, word->place, labels, rs_parse_block(p));
    }
    rs_parser_expect(p, RS_BLOCK_ENDS);
    return branch;
}

/* for = ("for" | "parfor") (loop-head | "(" loop-head ")") closed-block */
static rs_syntax *parse_for(rs_parser *p) {
    rs_syntax *loop =
        rs_parser_sees(p, "(") ? rs_parser_enclosed(p, rs_parse_loop_head) : rs_parse_loop_head(p);
    p->failed |= loop->kind != RS_SYNTAX_FOR;
    return rs_parser_add(p, loop, rs_parse_closed_block(p));
}

/* until = "do" block "until" value */
static rs_syntax *parse_until(rs_parser *p) {
    rs_syntax *body = rs_parse_block(p);
    rs_parser_expect(p, "until");
    rs_syntax *test = rs_parser_join(p, RS_SYNTAX_UNARY, "!", rs_parse_value(p), NULL);
    return rs_flagged(rs_parser_loop(p, test, body, NULL), RS_IS_POSTFIX);
}

/* class = "classdef" NAME (("<" | "&") unary)* (("properties" | ...) closed-block)* "end" */
static rs_syntax *parse_class(rs_parser *p) {
    rs_parser_skip_if(p, "(");
    const rs_syntax *name = rs_parser_name(p);
    rs_syntax *bases = rs_parser_node(p, RS_SYNTAX_LIST),
              *body = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    while (rs_parser_accept(p, "< &"))
        rs_parser_add(p, bases, rs_parse_unary(p));
    p->functions_end = true;
    for (rs_parser_skip_lines(p);
         !p->failed && rs_parser_sees(p, "properties methods events enumeration");
         rs_parser_skip_lines(p)) {
        rs_parser_skip_to(p, "");
        rs_parser_add(p, body, rs_parse_closed_block(p));
        rs_parser_accept(p, ";");
    }
    rs_parser_expect(p, RS_BLOCK_ENDS);
    return rs_parser_class(p, name, body, bases);
}

/* command = NAME NAME+, as in `hold on`; in a fragment the first word is part of a type. */
static rs_syntax *parse_command(rs_parser *p) {
    if (RS_IN(p, RS_FRAGMENT)) {
        p->at++;
        return rs_parser_empty(p);
    }
    rs_syntax *word = rs_parser_name(p);
    if (rs_among(word->text, "global persistent") && rs_parser_sees_ahead(p, 1, "="))
        return rs_flagged(rs_parse_assignments(p), RS_IS_CONSTANT);
    rs_syntax *names = rs_parser_node(p, RS_SYNTAX_GLOBAL);
    while (rs_parser_more(p) && !rs_parser_at_break(p) && !rs_parser_sees(p, ", ="))
        rs_parser_add(p, names, rs_parser_take(p, RS_SYNTAX_NAME));
    if (rs_among(word->text, "global persistent syms"))
        return names;
    return rs_among(word->text, "load run eval") ? rs_parser_wrap(p, RS_SYNTAX_CALL, word)
                                                 : rs_parser_empty(p);
}

/* In a fragment, assignments may follow each other on a line with only blanks between. */
static bool at_assignment(rs_parser *p) {
    int k = p->at + 1;
    while (rs_parser_at(p, k)->partner)
        k = rs_parser_after(p, k);
    return rs_parser_sees_kind(p, RS_LEXEME_NAME) && rs_parser_sees_at(p, k, "=");
}

static bool at_doubled_sign(rs_parser *p, int offset) {
    const rs_lexeme *sign = rs_parser_ahead(p, offset);
    return rs_lexeme_among(sign, "+ -") && rs_parser_sees_ahead(p, offset + 1, sign->text);
}

/* Octave's k++ and ++k as a whole statement. */
static bool at_increment(rs_parser *p) {
    const rs_lexeme *next = rs_parser_ahead(p, 3);
    return (at_doubled_sign(p, 0) || at_doubled_sign(p, 1)) &&
           (next->kind <= RS_LEXEME_NEWLINE || rs_lexeme_among(next, "; ,"));
}

/* increment = NAME ("++" | "--") | ("++" | "--") NAME */
static rs_syntax *parse_increment(rs_parser *p) {
    const char *sign = rs_parser_ahead(p, 1)->text;
    const bool prefix = at_doubled_sign(p, 0);
    p->at += prefix ? 2 : 0;
    rs_syntax *name = rs_parser_name(p);
    p->at += prefix ? 0 : 2;
    return rs_parser_join(p, RS_SYNTAX_ASSIGN, sign, name,
                          rs_parser_word(p, RS_SYNTAX_NUMBER, "1"));
}

/* simple = "return" | "break" | "continue" | increment | assignments */
static rs_syntax *parse_simple(rs_parser *p) {
    if (rs_parser_sees(p, "return break continue")) {
        const char *word = rs_parser_next(p)->text;
        const bool value = RS_IN(p, RS_FRAGMENT) && !rs_parser_at_break(p);
        return rs_parser_jump(p, word, value ? rs_parse_assignments(p) : NULL);
    }
    if (RS_IN(p, RS_MATLAB) && at_increment(p))
        return parse_increment(p);
    rs_syntax *node = rs_parse_assignments(p);
    if (RS_IN(p, RS_FRAGMENT) && node->kind == RS_SYNTAX_ASSIGN &&
        RS_TARGET(node)->kind == RS_SYNTAX_RANGE) /* name: type = value */
        node = rs_parser_join(p, RS_SYNTAX_ASSIGN, node->text, RS_START(RS_TARGET(node)),
                              RS_VALUE(node));
    p->failed |= !rs_parser_at_break(p) && !rs_parser_sees(p, ", end") &&
                 !(RS_IN(p, RS_FRAGMENT) && at_assignment(p));
    return node;
}

/* statement = control | function | for | until | switch | class | command | simple */
static rs_syntax *parse_statement(rs_parser *p) {
    rs_syntax *node = rs_parse_block_control(p);
    if (node)
        return node;
    if (rs_parser_accept(p, "function"))
        return parse_function(p);
    if (rs_parser_accept(p, "for parfor"))
        return parse_for(p);
    if (RS_IN(p, RS_MATLAB) && rs_parser_accept(p, "do"))
        return parse_until(p);
    if (rs_parser_sees(p, "switch"))
        return parse_switch(p);
    if (rs_parser_accept(p, "classdef"))
        return parse_class(p);
    if (rs_parser_sees(p, "arguments") && rs_parser_ahead(p, 1)->kind == RS_LEXEME_NEWLINE) {
        while (rs_parser_more(p) && !rs_parser_accept(p, "end"))
            rs_parser_skip(p);
        return rs_parser_empty(p);
    }
    if (rs_parser_sees_kind(p, RS_LEXEME_NAME) && rs_parser_ahead(p, 1)->kind == RS_LEXEME_NAME &&
        !rs_parser_sees(p, "return"))
        return parse_command(p);
    return parse_simple(p);
}

/* own-operand = "~" | "@" NAME | "@" "(" names ")" value */
static rs_syntax *parse_operand(rs_parser *p) {
    if (rs_parser_sees(p, "~"))
        return rs_parser_take(p, RS_SYNTAX_NAME);
    if (!rs_parser_accept(p, "@"))
        return NULL;
    if (!rs_parser_sees(p, "("))
        return rs_flagged(rs_parser_name(p), RS_IS_POINTER);
    rs_syntax *parameters = rs_parser_enclosed(p, parse_names);
    return rs_parser_function(p, NULL, parameters, rs_parser_jump(p, "return", rs_parse_value(p)),
                              NULL, NULL);
}

static rs_syntax *parse_file(rs_parser *p) {
    int open = 0;
    for (int k = 0; rs_parser_at(p, k)->kind != RS_LEXEME_END; k = rs_parser_after(p, k))
        open += rs_parser_sees_at(p, k, "function") ? 0 : rs_block_nesting(p, k);
    p->functions_end = open < 0;
    return rs_parse_blocks(p);
}

const rs_grammar rs_matlab_grammar = {parse_file, parse_statement, parse_operand, rs_parse_unary};
