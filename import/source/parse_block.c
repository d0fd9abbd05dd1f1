#include "import/source/parse_block.h"

#include "import/source/parse_expression.h"

int rs_block_nesting(rs_parser *p, int index) {
    const rs_lexeme *lexeme = rs_parser_at(p, index);
    if (lexeme->kind != RS_LEXEME_NAME ||
        (index > 0 && !lexeme->spaced && rs_lexeme_among(lexeme - 1, ". :")))
        return 0;
    return rs_lexeme_among(lexeme,
                           RS_IN(p, RS_JULIA)
                               ? "if for while try function begin let do struct module macro quote"
                               : "if for parfor while try function switch") -
           rs_lexeme_among(lexeme, RS_BLOCK_ENDS);
}

/* Prose in a fragment may hold words such as `for`, so there only a line's first word counts. */
static void skip_statement(rs_parser *p) {
    for (int depth = 0; rs_parser_more(p) && (depth > 0 || !rs_parser_at_break(p));
         rs_parser_skip(p)) {
        if (!RS_IN(p, RS_FRAGMENT) || rs_parser_peek(p)->starts_line)
            depth += rs_block_nesting(p, p->at);
        if (depth < 0)
            return;
    }
}

static bool skip_breaks(rs_parser *p) {
    while (rs_parser_more(p) && (rs_parser_at_break(p) || rs_parser_sees(p, ",")))
        p->at++;
    return rs_parser_more(p);
}

/* block = (statement | ";" | "," | newline)* */
rs_syntax *rs_parse_block(rs_parser *p) {
    const rs_context outer = p->context;
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    p->context = (rs_context){.limit = outer.limit};
    while (skip_breaks(p) && !rs_parser_sees(p, p->profile->keywords) &&
           !(p->in_function && !p->functions_end && rs_parser_sees(p, "function")))
        rs_parser_add(p, list, rs_parser_statement(p, skip_statement));
    p->context = outer;
    return list;
}

/* closed-block = block "end" */
rs_syntax *rs_parse_closed_block(rs_parser *p) {
    rs_syntax *body = rs_parse_block(p);
    rs_parser_expect(p, RS_BLOCK_ENDS);
    return body;
}

static rs_syntax *parse_condition(rs_parser *p) {
    const rs_context outer = p->context;
    p->context = (rs_context){.limit = outer.limit};
    rs_syntax *test = rs_parse_expression(p);
    p->context = outer;
    return test;
}

/* if = "if" expression block ("elseif" expression block)* ("else" block)? "end" */
static rs_syntax *parse_if(rs_parser *p) {
    rs_syntax *branch = rs_parser_node(p, RS_SYNTAX_BRANCH);
    do {
        const rs_lexeme *word = rs_parser_next(p);
        rs_syntax *test = rs_lexeme_is(word, "else") ? NULL : parse_condition(p);
        rs_parser_add_arm(p, branch, word->place, test, rs_parse_block(p));
    } while (!p->failed && rs_parser_sees(p, "else elseif"));
    rs_parser_expect(p, RS_BLOCK_ENDS);
    return branch;
}

/* try = "try" block ("catch" block)? ("finally" block)? "end" */
static rs_syntax *parse_try(rs_parser *p) {
    rs_syntax *node = rs_parser_take(p, RS_SYNTAX_TRY);
    rs_parser_add(p, node, rs_parse_block(p));
    if (rs_parser_accept(p, "catch"))
        rs_parser_add(p, node, rs_parse_block(p));
    if (rs_parser_accept(p, "finally"))
        node = rs_parser_finally(p, node, rs_parse_block(p));
    rs_parser_expect(p, RS_BLOCK_ENDS);
    return node;
}

/* control = if | try | "while" expression closed-block */
rs_syntax *rs_parse_block_control(rs_parser *p) {
    if (rs_parser_sees(p, "if"))
        return parse_if(p);
    if (rs_parser_sees(p, "try"))
        return parse_try(p);
    if (!rs_parser_accept(p, "while"))
        return NULL;
    rs_syntax *test = parse_condition(p);
    return rs_parser_loop(p, test, rs_parse_closed_block(p), NULL);
}

/* file = (statement | "end")* */
rs_syntax *rs_parse_blocks(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    while (skip_breaks(p))
        if (!rs_parser_accept(p, "end"))
            rs_parser_add(p, list, rs_parser_statement(p, skip_statement));
    return list;
}
