#include "import/source/parse_c.h"

#include "import/source/parse_expression.h"

#define QUALIFIERS                                                                                 \
    "const constexpr constinit consteval static final inline extern volatile typename struct "     \
    "enum union class public private protected mutable register virtual explicit friend "          \
    "abstract restrict __restrict __restrict__ __device__ __host__ __constant__ __global__ "       \
    "thread_local synchronized strictfp transient"
#define NOT_NAMES                                                                                  \
    "new delete throw sizeof namespace template using and or not instanceof try default"

int rs_after_c_qualifier(rs_parser *p, int index) {
    const rs_lexeme *lexeme = rs_parser_at(p, index), *next = rs_parser_at(p, index + 1);
    if (rs_lexeme_among(lexeme, QUALIFIERS))
        return index + 1;
    if (rs_lexeme_among(lexeme, "__attribute__ __declspec alignas _Alignas") && next->partner)
        return rs_parser_after(p, index + 1);
    if (RS_IN(p, RS_JAVA) && rs_lexeme_is(lexeme, "<") &&
        (index == 0 || rs_lexeme_among(lexeme - 1, QUALIFIERS " ; { }")))
        return FLINT_MAX(index, rs_after_type_arguments(p, index)); /* a generic method */
    if (rs_lexeme_is(lexeme, "[") && rs_lexeme_is(next, "["))
        return rs_parser_after(p, index);
    if (rs_lexeme_is(lexeme, "@") && next->kind == RS_LEXEME_NAME)
        return rs_parser_sees_at(p, index + 2, "(") ? rs_parser_after(p, index + 2) : index + 2;
    return index;
}

static bool is_separator(rs_parser *p, int index) {
    return rs_parser_sees_at(p, index, RS_IN(p, RS_JAVA) ? "." : "::");
}

/* The index after one part of a qualified name, or `index`. */
static int after_part(rs_parser *p, int index) {
    const int k = index + (rs_parser_sees_at(p, index, "~") && !RS_IN(p, RS_JAVA));
    const rs_lexeme *lexeme = rs_parser_at(p, k);
    if (lexeme->kind != RS_LEXEME_NAME || rs_among(lexeme->text, p->profile->keywords) ||
        (rs_among(lexeme->text, NOT_NAMES) && !RS_IN(p, RS_C)) || rs_same(lexeme->text, "sizeof"))
        return index;
    if (rs_lexeme_among(lexeme, "decltype typeof __typeof__"))
        return rs_parser_after(p, k + 1);
    if (rs_lexeme_is(lexeme, "operator") && RS_IN(p, RS_CPP)) {
        int end = rs_parser_after(p, k + 1);
        while (end < k + 8 && rs_parser_at(p, end)->kind != RS_LEXEME_END &&
               !rs_parser_sees_at(p, end, "("))
            end++;
        return end;
    }
    const bool generic = !RS_IN(p, RS_C) && rs_parser_sees_at(p, k + 1, "<");
    const int end = generic ? rs_after_type_arguments(p, k + 1) : 0;
    return end ? end : k + 1;
}

static int after_name(rs_parser *p, int index) {
    const int start = index + rs_parser_sees_at(p, index, "::");
    int end = after_part(p, start);
    if (end == start)
        return index;
    while (is_separator(p, end)) {
        const int next = end + 1 + rs_parser_sees_at(p, end + 1, "template");
        if (after_part(p, next) == next)
            break;
        end = after_part(p, next);
    }
    return end;
}

rs_c_head rs_scan_c_head(rs_parser *p, int index) {
    enum { MAX_NAMES = 12 };
    rs_c_head head = {.end = index};
    bool numeric = false;
    for (int k = index; head.names < MAX_NAMES; head.end = k) {
        const rs_lexeme *lexeme = rs_parser_at(p, k);
        if (rs_after_c_qualifier(p, k) > k) {
            head.flags |= rs_lexeme_among(lexeme, "const constexpr final") ? RS_IS_CONSTANT : 0;
            head.flags |= rs_lexeme_among(lexeme, "static extern") ? RS_IS_STATIC : 0;
            k = rs_after_c_qualifier(p, k);
        } else if (head.names &&
                   rs_lexeme_among(lexeme, RS_IN(p, RS_JAVA) ? "..." : "* & && ...")) {
            head.flags |= *lexeme->text == '.'   ? RS_IS_VARIADIC
                          : *lexeme->text == '&' ? RS_IS_POINTER | RS_IS_REFERENCE
                                                 : RS_IS_POINTER;
            k++;
        } else if (head.names && RS_IN(p, RS_JAVA) && rs_lexeme_is(lexeme, "[") &&
                   lexeme->partner == k + 1 && (head.names == 1)) {
            head.dimensions++;
            k += 2;
        } else if (after_name(p, k) > k) {
            const rs_numeric told =
                head.names ? rs_numeric_of_name(rs_parser_at(p, head.last)->text) : RS_UNTYPED;
            if (head.names && (!numeric || (told != RS_UNTYPED && !(head.flags & RS_IS_POINTER))))
                head.type = head.last;
            numeric |= told != RS_UNTYPED;
            head.last = k;
            head.names++;
            k = after_name(p, k);
        } else {
            break;
        }
    }
    return head;
}

/* type-arguments = "<" (type | value) ("," (type | value))* ">" */
static void parse_type_arguments(rs_parser *p, rs_syntax *type, int end) {
    const rs_context outer = p->context;
    p->context = (rs_context){.limit = end - 1};
    for (p->at++; rs_parser_more(p);) {
        const rs_c_head head = rs_scan_c_head(p, p->at);
        const rs_lexeme *next = rs_parser_at(p, head.end);
        if (head.names && rs_lexeme_is(next, "("))
            break; /* the type of a function */
        const bool plain = head.names && (next->kind == RS_LEXEME_END || rs_lexeme_is(next, ",")) &&
                           !(head.names > 1 && head.flags & RS_IS_POINTER);
        rs_parser_add(p, type, rs_parser_nested(p, plain ? rs_parse_c_type : rs_parse_value));
        if (!rs_parser_accept(p, ","))
            break;
    }
    p->failed = false;
    p->context = outer;
    if (type->count == 1)
        type->spelling = rs_arena_format(p->unit->arena, "%s<%s>", type->text,
                                         rs_syntax_text(p->unit->arena, RS_FIRST(type)));
}

/* part = "~"? NAME type-arguments? */
static rs_syntax *parse_part(rs_parser *p) {
    const int end = after_part(p, p->at);
    if (end == p->at) {
        p->failed = true;
        return rs_parser_word(p, RS_SYNTAX_TYPE, "");
    }
    const bool destructor = rs_parser_accept(p, "~");
    rs_syntax *type =
        destructor ? rs_parser_word(p, RS_SYNTAX_TYPE, "~") : rs_parser_take(p, RS_SYNTAX_TYPE);
    if (p->at < end && rs_parser_sees(p, "<") && !rs_same(type->text, "operator") && !p->failed)
        parse_type_arguments(p, type, end);
    p->at = end;
    return type;
}

/* The words before the last in `unsigned long int`. */
static void apply_modifiers(const rs_parser *p, rs_syntax *name) {
    enum { MAX_MODIFIERS = 3 };
    for (int k = 1; k <= MAX_MODIFIERS && k <= name->lexeme - p->lexemes &&
                    rs_among(name->text, "int long short char");
         k++) {
        const rs_lexeme *word = name->lexeme - k;
        if (rs_lexeme_is(word, "unsigned"))
            name->flags |= RS_IS_UNSIGNED;
        else if (!rs_lexeme_among(word, "long short"))
            return;
        else if (rs_same(name->text, "int"))
            name->text = word->text;
    }
}

/* name = "::"? part ("::" "template"? part)* */
rs_syntax *rs_parse_c_name(rs_parser *p, rs_syntax **owner) {
    const int end = after_name(p, p->at);
    rs_syntax *before = NULL;
    rs_parser_accept(p, "::");
    rs_syntax *name = parse_part(p);
    while (p->at < end && !p->failed) {
        p->at++;
        rs_parser_accept(p, "template");
        before = name;
        name = parse_part(p);
    }
    if (before && p->specialised)
        before->text = before->spelling;
    apply_modifiers(p, name);
    if (owner)
        *owner = before;
    return name;
}

/* type = (qualifier | name | "*" | "&")+ */
rs_syntax *rs_parse_c_type(rs_parser *p) {
    const rs_c_head head = rs_scan_c_head(p, p->at);
    if (!head.names)
        return rs_parser_fail(p);
    p->at = head.last;
    rs_syntax *type = rs_flagged(rs_parse_c_name(p, NULL), head.flags & RS_IS_POINTER);
    p->at = head.end - 2 * head.dimensions;
    return type;
}

static rs_syntax *parse_extent(rs_parser *p) {
    while (rs_parser_sees(p, "static const restrict"))
        p->at++;
    return rs_parser_more(p) ? rs_parse_value(p) : rs_parser_empty(p);
}

/* extents = ("[" qualifier* value? "]")* */
rs_syntax *rs_parse_c_extents(rs_parser *p, int more) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_LIST);
    while (!p->failed && rs_parser_sees(p, "["))
        rs_parser_add(p, list, rs_parser_enclosed(p, parse_extent));
    for (int k = 0; k < more; k++)
        rs_parser_add(p, list, rs_parser_empty(p));
    return list;
}

/* initialiser = "(" items ")" | "{" items "}" */
rs_syntax *rs_parse_c_initialiser(rs_parser *p) {
    const int flag = rs_parser_sees(p, "{") ? RS_IS_BRACED : RS_IS_TUPLE;
    return rs_flagged(rs_parser_enclosed(p, rs_parse_items), flag);
}

static rs_syntax *parse_pointer_name(rs_parser *p) {
    while (rs_parser_sees(p, "* & const"))
        p->at++;
    return rs_parser_more(p) ? rs_parser_name(p) : rs_parser_empty(p);
}

/* parameter = type? (NAME | "(" "*" NAME? ")")? extents ("=" value)? */
static rs_syntax *parse_parameter(rs_parser *p) {
    const rs_c_head head = rs_scan_c_head(p, p->at);
    rs_syntax *type = NULL, *name = NULL;
    int flags = head.flags;
    if (head.names) {
        p->at = head.names > 1 ? head.type : head.last;
        type = rs_parse_c_name(p, NULL);
    }
    if (head.names > 1) {
        p->at = head.last;
        name = rs_parser_name(p);
    }
    p->at = head.end;
    if (rs_parser_sees(p, "(")) {
        name = rs_parser_sees_ahead(p, 1, "* &") ? rs_parser_enclosed(p, parse_pointer_name) : name;
        flags |= RS_IS_POINTER;
    } else if (head.names == 1 && !head.flags && rs_numeric_of_name(type->text) == RS_UNTYPED) {
        name = type; /* an old-style definition lists only the names */
        type = NULL;
    }
    rs_syntax *extents = rs_parse_c_extents(p, head.dimensions);
    rs_syntax *value = rs_parser_accept(p, "=") ? rs_parse_value(p) : NULL;
    flags |= extents->count ? RS_IS_POINTER : rs_parser_sees(p, "...") ? RS_IS_VARIADIC : 0;
    rs_parser_skip_to(p, ",");
    return rs_flagged(rs_parser_declaration(p, name, type, extents, value, NULL), flags);
}

/* parameters = "void" | (parameter ","?)* */
rs_syntax *rs_parse_c_parameters(rs_parser *p) {
    rs_syntax *list = rs_parser_node(p, RS_SYNTAX_LIST);
    if (rs_parser_ahead(p, 1)->kind == RS_LEXEME_END)
        rs_parser_accept(p, "void");
    while (rs_parser_more(p)) {
        rs_parser_add(p, list, parse_parameter(p));
        rs_parser_accept(p, ",");
    }
    return list;
}

static bool at_cast(rs_parser *p) {
    const int close = rs_parser_peek(p)->partner;
    const rs_c_head head = rs_scan_c_head(p, p->at + 1);
    int end = head.end;
    while (rs_parser_sees_at(p, end, "[") && rs_parser_after(p, end) > end + 1)
        end = rs_parser_after(p, end);
    const rs_lexeme *next = rs_parser_at(p, close + 1);
    if (!head.names || end != close || (end > head.end && !rs_lexeme_is(next, "{")))
        return false;
    const bool starred = rs_parser_sees_at(p, head.end - 1, "* &");
    if (head.names > 1 && head.flags & RS_IS_POINTER && !starred)
        return false;
    if (next->kind == RS_LEXEME_NAME || next->kind == RS_LEXEME_NUMBER ||
        next->kind == RS_LEXEME_STRING)
        return !rs_lexeme_among(next, "and or instanceof");
    /* (x) - 1 is a difference unless x looks like a type; T alone is often a variable. */
    const char *name = rs_parser_at(p, head.end - 1)->text;
    const bool typelike = starred || (rs_numeric_of_name(name) != RS_UNTYPED && name[1] &&
                                      !rs_among(name, "num dp label"));
    return rs_lexeme_among(next, typelike ? "( { - + ! ~ & *" : "( { ! ~") ||
           (rs_same(name, "T") && rs_lexeme_among(next, "- +") &&
            !rs_parser_at(p, close + 2)->spaced &&
            rs_parser_at(p, close + 2)->kind == RS_LEXEME_NUMBER);
}

static rs_syntax *parse_cast_type(rs_parser *p) {
    rs_syntax *type = rs_parse_c_type(p);
    return rs_parser_declaration(p, NULL, type, rs_parse_c_extents(p, 0), NULL, NULL);
}

/* cast = "(" type extents ")" (initialiser | unary) */
static rs_syntax *parse_cast(rs_parser *p) {
    const rs_syntax *target = rs_parser_enclosed(p, parse_cast_type);
    if (target->kind != RS_SYNTAX_DECLARE)
        return rs_parser_fail(p);
    if (rs_parser_sees(p, "{"))
        return rs_parser_declaration(p, NULL, RS_TYPE(target), RS_EXTENTS(target),
                                     rs_parse_c_initialiser(p), NULL);
    return rs_parser_pair(p, RS_SYNTAX_CAST, RS_TYPE(target), rs_parse_unary(p));
}

static rs_syntax *parse_members(rs_parser *p) {
    const bool outer = p->in_function;
    p->in_function = false;
    rs_syntax *body = p->grammar->statement(p);
    p->in_function = outer;
    body->kind = body->kind == RS_SYNTAX_BLOCK ? RS_SYNTAX_SEQUENCE : body->kind;
    return body;
}

/* new = "new" name "*"* extents initialiser? ("{" statements "}")? */
static rs_syntax *parse_new(rs_parser *p) {
    rs_syntax *type = rs_parse_c_name(p, NULL);
    if (rs_parser_sees(p, "double"))
        type = rs_parse_c_name(p, NULL);
    while (rs_parser_accept(p, "*"))
        type->flags |= RS_IS_POINTER;
    rs_syntax *extents = rs_parse_c_extents(p, 0);
    rs_syntax *value = rs_parser_sees(p, "( {") ? rs_parse_c_initialiser(p) : NULL;
    if (RS_IN(p, RS_JAVA) && rs_parser_sees(p, "{")) { /* a class without a name */
        rs_syntax *body = rs_parser_nested(p, parse_members);
        return rs_parser_pair(
            p, RS_SYNTAX_SEQUENCE,
            rs_parser_class(p, rs_parser_word(p, RS_SYNTAX_NAME, ""), body,
                            rs_parser_wrap(p, RS_SYNTAX_LIST, type)),
            rs_parser_word(p, RS_SYNTAX_UNKNOWN, "it is an object of a class without a name"));
    }
    return rs_flagged(rs_parser_declaration(p, NULL, type, extents, value, NULL), RS_IS_POINTER);
}

/* A lambda that copies some variables and refers to others, or makes new ones, is not followed. */
static int parse_captures(rs_parser *p) {
    bool copies = false, refers = false, makes = false;
    const int end = rs_parser_after(p, p->at) - 1;
    for (p->at++; p->at < end && rs_parser_more(p); p->at++) {
        const bool first = rs_lexeme_among(&p->lexemes[p->at - 1], "[ ,");
        refers |= first && rs_parser_sees(p, "&");
        copies |= first && !rs_parser_sees(p, "& this");
        makes |= !first && rs_parser_sees(p, "= ( {");
    }
    rs_parser_expect(p, "]");
    return makes || (copies && refers) ? RS_IS_PROTOTYPE : copies ? RS_CAPTURES_VALUES : 0;
}

/* lambda = "[" captures "]" ("(" parameters ")")? ("->" type)? block */
static rs_syntax *parse_lambda(rs_parser *p) {
    const int flags = parse_captures(p);
    rs_syntax *parameters = rs_parser_optional_list(p, rs_parse_c_parameters);
    rs_parser_skip_to(p, "{ ; , ->");
    rs_syntax *result = rs_parser_accept(p, "->") ? rs_parse_c_type(p) : NULL;
    rs_parser_skip_to(p, "{ ;");
    if (!rs_parser_sees(p, "{"))
        return rs_parser_fail(p);
    const bool outer = p->in_function;
    p->in_function = true;
    rs_syntax *body = rs_parser_nested(p, p->grammar->statement);
    p->in_function = outer;
    return rs_flagged(rs_parser_function(p, NULL, parameters, body, result, NULL), flags);
}

/* arrow = (NAME | "(" parameters ")") "->" (block | expression) */
static rs_syntax *parse_arrow(rs_parser *p) {
    rs_syntax *parameters =
        rs_parser_sees(p, "(")
            ? rs_parser_enclosed(p, rs_parse_c_parameters)
            : rs_parser_wrap(p, RS_SYNTAX_LIST, rs_parser_variable(p, rs_parser_name(p), NULL));
    rs_parser_expect(p, "->");
    rs_syntax *body = rs_parser_sees(p, "{") ? rs_parser_nested(p, p->grammar->statement)
                                             : rs_parser_jump(p, "return", rs_parse_expression(p));
    return rs_parser_function(p, NULL, parameters, body, NULL, NULL);
}

/* own-operand = arrow | cast | "sizeof" unary | new | lambda | name initialiser? */
rs_syntax *rs_parse_c_operand(rs_parser *p) {
    if (RS_IN(p, RS_JAVA) && p->at > 0 && !rs_lexeme_is(&p->lexemes[p->at - 1], "case") &&
        (rs_parser_sees(p, "(") || rs_lexeme_among(&p->lexemes[p->at - 1], "( = return")) &&
        rs_parser_sees_at(p, rs_parser_after(p, p->at), "->"))
        return parse_arrow(p);
    if (rs_parser_sees(p, "("))
        return at_cast(p) ? parse_cast(p) : NULL;
    if (rs_parser_sees(p, "sizeof")) {
        rs_syntax *call = rs_parser_wrap(p, RS_SYNTAX_CALL, rs_parser_name(p));
        const rs_c_head head = rs_scan_c_head(p, p->at + 1);
        const bool type =
            rs_parser_sees(p, "(") && head.names && head.end == rs_parser_peek(p)->partner;
        return rs_parser_add(p, call,
                             type ? rs_parser_enclosed(p, rs_parse_c_type) : rs_parse_unary(p));
    }
    if (RS_IN(p, RS_C))
        return NULL;
    if (rs_parser_accept(p, "new"))
        return parse_new(p);
    if (!RS_IN(p, RS_CPP))
        return NULL;
    if (rs_parser_sees(p, "["))
        return parse_lambda(p);
    if (!rs_parser_accept(p, "typename") && rs_parser_accept(p, "::") &&
        after_name(p, p->at) == p->at + 1)
        return rs_flagged(rs_parser_name(p), RS_IS_STATIC);
    const int end = after_name(p, p->at), first = after_part(p, p->at);
    if (end == p->at || rs_parser_sees(p, "~"))
        return NULL;
    if (rs_parser_sees_at(p, end, "{")) {
        rs_syntax *type = rs_parse_c_name(p, NULL);
        return rs_parser_declaration(p, NULL, type, NULL, rs_parse_c_initialiser(p), NULL);
    }
    if (rs_parser_sees_at(p, end - 1, ">") &&
        (rs_parser_sees_at(p, end, "( ; , / * + -") || rs_parser_at(p, end)->kind == RS_LEXEME_END))
        return rs_parse_c_name(p, NULL);
    return first > p->at + 1 && first < end ? parse_part(p) : NULL;
}
