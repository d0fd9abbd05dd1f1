#include "import/source/syntax.h"

enum { MAX_SHOWN_NODES = 24 };

static const char *list_text(rs_arena *arena, const rs_syntax *node, int first) {
    const char *text = "";
    for (int k = first; k < node->count; k++)
        text = rs_arena_format(arena, "%s%s%s", text, k > first ? ", " : "",
                               rs_syntax_text(arena, node->children[k]));
    return text;
}

const char *rs_syntax_text(rs_arena *arena, const rs_syntax *node) {
    if (node->size > MAX_SHOWN_NODES)
        return "...";
    const char *first = node->count ? rs_syntax_text(arena, RS_FIRST(node)) : "";
    switch (node->kind) {
    case RS_SYNTAX_EMPTY:
        return "";
    case RS_SYNTAX_NUMBER:
    case RS_SYNTAX_STRING:
    case RS_SYNTAX_NAME:
    case RS_SYNTAX_TYPE:
        return node->spelling;
    case RS_SYNTAX_MEMBER:
        return rs_arena_format(arena, "%s%s%s", first, node->lexeme->text, node->spelling);
    case RS_SYNTAX_UNARY:
        return rs_arena_format(arena, "%s%s", node->text, first);
    case RS_SYNTAX_BINARY:
        return rs_arena_format(arena, "%s %s %s", first, node->text,
                               rs_syntax_text(arena, RS_RIGHT(node)));
    case RS_SYNTAX_CALL:
        return rs_arena_format(arena, "%s(%s)", first, list_text(arena, node, 1));
    case RS_SYNTAX_INDEX:
        return rs_arena_format(arena, "%s[%s]", first, list_text(arena, node, 1));
    case RS_SYNTAX_LIST:
        return list_text(arena, node, 0);
    default:
        return "...";
    }
}

const rs_syntax *rs_syntax_root(const rs_syntax *node) {
    while (node->kind == RS_SYNTAX_MEMBER || node->kind == RS_SYNTAX_INDEX ||
           node->kind == RS_SYNTAX_CALL || node->kind == RS_SYNTAX_UNARY)
        node = RS_FIRST(node);
    return node->kind == RS_SYNTAX_NAME ? node : NULL;
}
