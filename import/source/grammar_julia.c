/* The statements of Julia, all of which are operands too. */
#include "import/source/grammars.h"
#include "import/source/parse_block.h"
#include "import/source/parse_expression.h"

static rs_syntax *parse_statement(rs_parser *p);

/* type = (NAME | unary) ("." NAME)* arguments? */
static rs_syntax *parse_type(rs_parser *p) {
    rs_syntax *type =
        rs_parser_sees_kind(p, RS_LEXEME_NAME) ? rs_parser_name(p) : rs_parse_unary(p);
    while (rs_parser_accept(p, "."))
        type = rs_parser_name(p);
    if (!rs_parser_peek(p)->spaced && rs_parser_sees(p, "{ ("))
        type = rs_parse_arguments(
            p, rs_flagged(rs_parser_wrap(
                              p, rs_parser_sees(p, "{") ? RS_SYNTAX_INDEX : RS_SYNTAX_CALL, type),
                          RS_IS_BRACED));
    return type;
}

/* x, x::T, ::T, x = 1, x::T = 1 or x... as a DECLARE. Only `::Type` is kept of a type. */
static rs_syntax *as_parameter(rs_parser *p, rs_syntax *item) {
    const int flags =
        (item->flags & RS_IS_KEYWORD_ONLY) | (item->kind == RS_SYNTAX_SPLAT ? RS_IS_VARIADIC : 0);
    rs_syntax *value = NULL, *type = NULL, *written = NULL;
    if (item->kind == RS_SYNTAX_SPLAT)
        item = RS_OPERAND(item);
    if (item->kind == RS_SYNTAX_KEYWORD || item->kind == RS_SYNTAX_ASSIGN)
        value = item->children[item->count - 1];
    if (item->kind == RS_SYNTAX_ASSIGN)
        item = RS_TARGET(item);
    if (item->kind == RS_SYNTAX_CAST) {
        written = RS_TYPE(item);
        const rs_syntax *root = rs_syntax_root(written);
        type = root && rs_among(root->text, "Type DataType")
                   ? rs_parser_word(p, RS_SYNTAX_TYPE, "typename")
                   : NULL;
        item = RS_VALUE(item);
    }
    if (value && value->kind == RS_SYNTAX_NAME && value->text == item->text)
        value = NULL;
    if (item->kind != RS_SYNTAX_NAME && item->kind != RS_SYNTAX_KEYWORD &&
        item->kind != RS_SYNTAX_EMPTY)
        return item;
    return rs_flagged(
        rs_parser_declaration(p, item, type, NULL, value, item->text ? NULL : written), flags);
}

static rs_syntax *as_parameters(rs_parser *p, rs_syntax *items) {
    if (items->kind != RS_SYNTAX_LIST)
        return items;
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_LIST);
    for (int k = 0; k < items->count; k++)
        rs_parser_add(p, list, as_parameter(p, items->children[k]));
    return list;
}

/* where = ("where" value)*; its names stand for unknown types. */
static rs_syntax *parse_where(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    while (rs_parser_accept(p, "where")) {
        const rs_syntax *names = rs_parser_as_list(p, rs_parse_value(p));
        for (int k = 0; k < names->count; k++) {
            const rs_syntax *name = names->children[k];
            name = name->kind == RS_SYNTAX_BINARY ? RS_LEFT(name) : name;
            if (name->kind == RS_SYNTAX_NAME)
                rs_parser_add(p, list,
                              rs_parser_named(p, RS_SYNTAX_ALIAS, name,
                                              rs_parser_word(p, RS_SYNTAX_TYPE, "typename")));
        }
    }
    return list;
}

/* function = "function" head closed-block | head "=" assignments
 * head = (NAME ".")* NAME "(" items ")" ("::" type)? where */
static rs_syntax *parse_function(rs_parser *p, bool long_form) {
    const rs_context outer = p->context;
    p->context = (rs_context){.limit = outer.limit};
    const rs_syntax *name = NULL;
    int flags = 0;
    if (rs_parser_sees(p, "(") && rs_parser_sees_at(p, rs_parser_after(p, p->at), "("))
        rs_parser_skip(p);
    for (; rs_parser_more(p) && !rs_parser_at_break(p) && !rs_parser_sees(p, "( end");
         rs_parser_skip(p))
        if (rs_parser_sees_kind(p, RS_LEXEME_NAME)) {
            flags = name ? RS_IS_PROTOTYPE : 0; /* one more method of another module's function */
            name = rs_parser_name(p);
            p->at--;
        }
    if (long_form && rs_parser_accept(p, "end")) {
        p->context = outer;
        return rs_parser_empty(p);
    }
    const int start = p->at;
    rs_syntax *parameters = as_parameters(p, rs_parser_enclosed(p, rs_parse_items));
    if (rs_parser_accept(p, "::"))
        parse_type(p);
    rs_syntax *body = parse_where(p);
    for (int k = start; k < p->at; k++)
        flags |=
            rs_lexeme_among(&p->lexemes[k], "<: Float64") && !rs_lexeme_is(&p->lexemes[k - 1], "=")
                ? RS_IS_NARROW
                : 0;
    if (!long_form) {
        rs_parser_expect(p, "=");
        rs_parser_skip_lines(p);
    }
    rs_parser_add(p, body, long_form ? rs_parse_closed_block(p) : rs_parse_assignments(p));
    p->context = outer;
    return rs_flagged(rs_parser_function(p, name, parameters, body, NULL, NULL), flags);
}

/* f(x) = ..., perhaps with a result type and `where`. */
static bool at_short_function(rs_parser *p) {
    int k = p->at;
    while (rs_parser_at(p, k)->kind == RS_LEXEME_NAME && rs_parser_sees_at(p, k + 1, "."))
        k += 2;
    if (rs_parser_at(p, k++)->kind != RS_LEXEME_NAME)
        return false;
    if (rs_parser_sees_at(p, k, "{"))
        k = rs_parser_after(p, k);
    return rs_parser_sees_at(p, k, "(") && !rs_parser_at(p, k)->spaced &&
           rs_parser_sees_at(p, rs_parser_after(p, k), "= where ::");
}

/* struct = "mutable"? "struct" NAME ANY* closed-block; an inner constructor is not followed. */
static rs_syntax *parse_struct(rs_parser *p) {
    const rs_syntax *name = rs_parser_name(p);
    rs_parser_skip_to(p, "; end");
    const rs_syntax *body = rs_parse_closed_block(p);
    rs_syntax *fields = rs_parser_node(p, RS_SYNTAX_SEQUENCE),
              *all = rs_parser_node(p, RS_SYNTAX_SEQUENCE);
    int flags = 0;
    for (int k = 0; k < body->count; k++) {
        rs_syntax *field = as_parameter(p, body->children[k]);
        if (field->kind == RS_SYNTAX_DECLARE && field->text)
            rs_parser_add(p, fields, field);
        if (field->kind == RS_SYNTAX_FUNCTION) {
            rs_parser_add(p, all, field);
            flags = RS_IS_PROTOTYPE;
        }
    }
    return rs_parser_pair(p, RS_SYNTAX_SEQUENCE,
                          rs_flagged(rs_parser_class(p, name, fields, NULL), flags), all);
}

/* for = "for" loop-head ("," loop-head)* closed-block */
static rs_syntax *parse_for(rs_parser *p) {
    const rs_context outer = p->context;
    p->context = (rs_context){.limit = outer.limit};
    p->failed |= rs_parser_sees(p, "outer") && rs_parser_sees_ahead(p, 2, "in =");
    rs_syntax *loop = rs_parse_loop_head(p);
    const bool nested = rs_parser_accept(p, ",");
    rs_parser_skip_lines(p);
    rs_parser_add(p, loop,
                  nested ? rs_flagged(rs_parser_nested(p, parse_for), RS_IS_NESTED)
                         : rs_parse_closed_block(p));
    p->context = outer;
    return loop;
}

/* `local x` and `let x` make a variable even without a value. */
static rs_syntax *as_local(rs_parser *p, rs_syntax *node) {
    if (node->kind == RS_SYNTAX_NAME || node->kind == RS_SYNTAX_LIST ||
        node->kind == RS_SYNTAX_CAST)
        node = rs_parser_pair(p, RS_SYNTAX_ASSIGN, node,
                              rs_parser_word(p, RS_SYNTAX_UNKNOWN, "it has no value yet"));
    return rs_flagged(node, RS_IS_LOCAL);
}

/* let = "let" (expression ","?)* closed-block */
static rs_syntax *parse_let(rs_parser *p) {
    rs_syntax *block = rs_parser_node(p, RS_SYNTAX_BLOCK);
    while (!p->failed && !rs_parser_at_break(p)) {
        rs_parser_add(p, block, as_local(p, rs_parse_expression(p)));
        if (rs_parser_accept(p, ","))
            rs_parser_skip_lines(p);
    }
    return rs_parser_add(p, block, rs_parse_closed_block(p));
}

/* macro-call = "@" NAME (arguments | statement*); a definition or array stays as it is. */
static rs_syntax *parse_macro_call(rs_parser *p) {
    rs_syntax *name = rs_parser_take(p, RS_SYNTAX_NAME);
    if (rs_same(name->text, ".") && !rs_parser_peek(p)->spaced && rs_parser_accept(p, "."))
        while (rs_parser_sees(p, "broadcast thread") && rs_parser_sees_ahead(p, 1, "="))
            p->at = rs_parser_after(p, p->at + 2); /* @.. takes options first */
    if (rs_among(name->text, ". __dot__ view views") && !rs_parser_sees(p, "function"))
        return rs_parser_join(p, RS_SYNTAX_UNARY, *name->text == 'v' ? "@view" : "@.",
                              p->context.joins_lines ? rs_parse_expression(p) : parse_statement(p),
                              NULL);
    if (rs_same(name->text, "goto"))
        return rs_parser_jump(p, "goto", rs_parser_name(p));
    if (rs_same(name->text, "label"))
        return rs_parser_take(p, RS_SYNTAX_LABEL);
    if (rs_among(name->text, "unpack")) {
        rs_syntax *node = rs_parse_assignments(p);
        return rs_flagged(node, node->kind == RS_SYNTAX_ASSIGN ? RS_IS_KEYWORD_ONLY : 0);
    }
    const bool literal = rs_parser_sees(p, "[") || rs_parser_sees_kind(p, RS_LEXEME_NUMBER);
    const bool transparent =
        (literal && rs_among(name->text, "big array vector matrix SA")) ||
        rs_among(name->text, "inline noinline inbounds fastmath muladd simd static views "
                             "SVector SMatrix SArray MVector MMatrix kwdef fold show time");
    if (rs_parser_sees(p, "(") && !rs_parser_peek(p)->spaced)
        return transparent ? rs_parse_unary(p)
                           : rs_parse_arguments(p, rs_parser_wrap(p, RS_SYNTAX_CALL, name));
    if (transparent ||
        (!rs_same(name->text, "eval") && rs_parser_sees(p, "function struct mutable @")))
        return p->context.joins_lines || p->context.in_row ? rs_parse_expression(p)
                                                           : parse_statement(p);
    rs_syntax *call = rs_parser_wrap(p, RS_SYNTAX_CALL, name);
    rs_syntax *code = rs_parser_node(p, RS_SYNTAX_BLOCK);
    while (!p->failed && !rs_parser_at_break(p) && !rs_parser_sees(p, ", end"))
        rs_parser_add(p, code,
                      p->context.joins_lines ? rs_parse_expression(p) : parse_statement(p));
    if (rs_mentions(name->text, "assert warn info debug printf doc") || !code->count)
        return call;
    /* What the macro makes of its code is not known, so the code may or may not run. */
    return rs_parser_choice(p, rs_parser_word(p, RS_SYNTAX_UNKNOWN, "it is inside a macro"), code,
                            NULL);
}

/* keyword-operand = function | for | let | struct | ("begin" | "module" NAME) closed-block
 *                 | "quote" ANY* "end" | "return" statement? | "break" | "continue" | control */
static rs_syntax *parse_keyword_operand(rs_parser *p) {
    if (rs_parser_accept(p, "function"))
        return parse_function(p, true);
    if (rs_parser_accept(p, "for"))
        return parse_for(p);
    if (rs_parser_accept(p, "let"))
        return parse_let(p);
    if (!p->context.in_subscript && rs_parser_accept(p, "begin"))
        return rs_parse_closed_block(p);
    if (rs_parser_accept(p, "struct") ||
        (rs_parser_sees_ahead(p, 1, "struct") && rs_parser_accept(p, "mutable") &&
         rs_parser_accept(p, "struct")))
        return parse_struct(p);
    if (rs_parser_accept(p, "module baremodule")) {
        const rs_syntax *name = rs_parser_name(p);
        return rs_flagged(rs_parser_class(p, name, rs_parse_closed_block(p), NULL),
                          RS_IS_NAMESPACE);
    }
    if (rs_parser_sees(p, "macro quote") ||
        (rs_parser_sees(p, "abstract primitive") && rs_parser_sees_ahead(p, 1, "type"))) {
        rs_syntax *node = rs_parser_word(p, RS_SYNTAX_UNKNOWN, "it is quoted code");
        p->at++;
        for (int depth = 1; depth > 0 && rs_parser_more(p); rs_parser_skip(p))
            depth += rs_block_nesting(p, p->at);
        return node;
    }
    if (rs_parser_sees(p, "return break continue")) {
        const char *word = rs_parser_next(p)->text;
        const bool bare = *word != 'r' || rs_parser_at_break(p) || rs_parser_sees(p, "end else :");
        return rs_parser_jump(p, word,
                              bare                     ? NULL
                              : p->context.joins_lines ? rs_parse_expression(p)
                                                       : parse_statement(p));
    }
    return rs_parse_block_control(p);
}

/* own-operand = macro-call | NAME STRING | keyword-operand | ("::" | "<:") type | ":" NAME */
static rs_syntax *parse_operand(rs_parser *p) {
    const rs_lexeme *lexeme = rs_parser_peek(p), *next = rs_parser_ahead(p, 1);
    if (lexeme->kind == RS_LEXEME_NAME && rs_lexeme_is(next, ".") &&
        rs_parser_sees_ahead(p, 2, "@"))
        p->at += 2;
    if (rs_parser_accept(p, "@"))
        return parse_macro_call(p);
    if (lexeme->kind == RS_LEXEME_NAME &&
        (next->kind == RS_LEXEME_STRING || next->kind == RS_LEXEME_UNKNOWN) && !next->spaced) {
        rs_syntax *name = rs_parser_name(p);
        return rs_parser_pair(p, RS_SYNTAX_CALL, name,
                              rs_parser_take(p, next->kind == RS_LEXEME_STRING
                                                    ? RS_SYNTAX_STRING
                                                    : RS_SYNTAX_UNKNOWN));
    }
    if (lexeme->kind == RS_LEXEME_NAME)
        return parse_keyword_operand(p);
    if (rs_parser_accept(p, ":: <:")) {
        rs_syntax *type = rs_parser_nested(p, parse_type);
        return rs_parser_join(p, RS_SYNTAX_CAST, "::", type, rs_parser_empty(p));
    }
    if (next->kind == RS_LEXEME_NAME && !next->spaced && rs_parser_accept(p, ":"))
        return rs_parser_take(p, RS_SYNTAX_STRING);
    if (!next->spaced && rs_parser_sees(p, ": $")) {
        p->at++;
        rs_parser_skip(p);
        return rs_parser_word(p, RS_SYNTAX_UNKNOWN, "it is quoted code");
    }
    return NULL;
}

/* do = call "do" items? closed-block; the block is passed first, as a function. */
static rs_syntax *parse_do(rs_parser *p, rs_syntax *node) {
    if (node->kind == RS_SYNTAX_ASSIGN)
        return rs_parser_join(p, RS_SYNTAX_ASSIGN, node->text, RS_TARGET(node),
                              parse_do(p, RS_VALUE(node)));
    if (node->kind != RS_SYNTAX_CALL)
        return rs_parser_fail(p);
    rs_syntax *parameters = as_parameters(
        p, rs_parser_at_break(p) ? rs_parser_node(p, RS_SYNTAX_LIST) : rs_parse_items(p));
    rs_syntax *call = rs_parser_pair(
        p, RS_SYNTAX_CALL, RS_CALLEE(node),
        rs_parser_function(p, NULL, parameters, rs_parse_closed_block(p), NULL, NULL));
    return rs_parser_add_all(p, call, node, 1);
}

/* statement = "using" ANY* | ("const" | "global" | "local")* (function | assignments | do) */
static rs_syntax *parse_statement(rs_parser *p) {
    if (rs_parser_sees(p, "using import export")) {
        do {
            rs_parser_skip_lines(p);
            rs_parser_skip_to(p, ";");
        } while (rs_parser_more(p) && rs_lexeme_among(&p->lexemes[p->at - 1], ", :") &&
                 !rs_parser_sees(p, ";"));
        return rs_parser_empty(p);
    }
    rs_parser_accept(p, "const");
    const bool global = rs_parser_accept(p, "global"), local = rs_parser_accept(p, "local");
    rs_parser_accept(p, "const");
    if (at_short_function(p))
        return parse_function(p, false);
    rs_syntax *node = rs_parser_nested(p, rs_parse_assignments);
    if (rs_parser_accept(p, "do"))
        node = parse_do(p, node);
    if (!global)
        return local ? as_local(p, node) : node;
    rs_syntax *names = node->kind == RS_SYNTAX_ASSIGN ? RS_TARGET(node) : node;
    rs_syntax *declaration = rs_parser_node(p, RS_SYNTAX_GLOBAL);
    rs_parser_add_all(p, declaration, rs_parser_as_list(p, names), 0);
    return rs_parser_pair(p, RS_SYNTAX_SEQUENCE, declaration, node);
}

static rs_syntax *parse_line(rs_parser *p) {
    rs_syntax *node = parse_statement(p);
    if (rs_syntax_is(node, RS_SYNTAX_BINARY, "&&") && RS_RIGHT(node)->kind == RS_SYNTAX_JUMP)
        node = rs_parser_choice(p, RS_LEFT(node), RS_RIGHT(node), NULL);
    p->failed |= !rs_parser_at_break(p) && !rs_parser_sees(p, p->profile->keywords);
    return node;
}

const rs_grammar rs_julia_grammar = {rs_parse_blocks, parse_line, parse_operand, parse_type};
