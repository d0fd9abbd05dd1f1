/* The syntax tree that all languages share. Statements and expressions are nodes alike. */
#ifndef RS_IMPORT_SOURCE_SYNTAX_H
#define RS_IMPORT_SOURCE_SYNTAX_H

#include "import/source/lexer.h"

/* Each kind, with its children. A part that is left out is an EMPTY node. */
typedef enum {
    RS_SYNTAX_EMPTY,
    RS_SYNTAX_UNKNOWN, /* `text` says why */
    RS_SYNTAX_OPAQUE,  /* not understood: the names in it */
    RS_SYNTAX_NUMBER,
    RS_SYNTAX_STRING,
    RS_SYNTAX_NAME,
    RS_SYNTAX_TYPE,          /* its arguments, as in array<double, 3> */
    RS_SYNTAX_UNARY,         /* operand */
    RS_SYNTAX_BINARY,        /* left, right */
    RS_SYNTAX_ASSIGN,        /* target, value; `text` is the operator of +=, or NULL */
    RS_SYNTAX_CALL,          /* callee, arguments... */
    RS_SYNTAX_INDEX,         /* base, subscripts... */
    RS_SYNTAX_MEMBER,        /* base */
    RS_SYNTAX_KEYWORD,       /* value; `text` names the argument or field */
    RS_SYNTAX_PAIR,          /* key, value */
    RS_SYNTAX_SPLAT,         /* what is spread out */
    RS_SYNTAX_RANGE,         /* start, stop, step */
    RS_SYNTAX_REPEAT,        /* value, count */
    RS_SYNTAX_LIST,          /* items... */
    RS_SYNTAX_MATRIX,        /* a LIST for each row */
    RS_SYNTAX_COMPREHENSION, /* item, then a FOR without body or a condition for each clause */
    RS_SYNTAX_CAST,          /* type, value */
    RS_SYNTAX_DECLARE,       /* type, LIST of extents, initial value, owner; unnamed for `new` */
    RS_SYNTAX_SEQUENCE,      /* statements in the scope around them */
    RS_SYNTAX_BLOCK,         /* statements in a scope of their own */
    RS_SYNTAX_BRANCH,        /* selector, arms... */
    RS_SYNTAX_ARM,           /* condition or LIST of labels or EMPTY for the default, body */
    RS_SYNTAX_WHILE,         /* condition, body, step */
    RS_SYNTAX_FOR,           /* target, iterable, body */
    RS_SYNTAX_TRY,           /* body, handlers...; or, if POSTFIX, body and `finally` block */
    RS_SYNTAX_JUMP,          /* value; `text` is return, break, continue, throw or goto */
    RS_SYNTAX_LABEL,
    RS_SYNTAX_FUNCTION, /* LIST of DECLARE, body, TYPE or LIST of output names, owner */
    RS_SYNTAX_CLASS,    /* body, LIST of bases */
    RS_SYNTAX_ALIAS,    /* the TYPE, or the imported NAME, that `text` stands for */
    RS_SYNTAX_GLOBAL,   /* names; `text` is Fortran's COMMON block */
    RS_SYNTAX_DATA,     /* LIST of targets, LIST of values */
    RS_SYNTAX_KINDS
} rs_syntax_kind;

enum {
    RS_IS_CONSTANT = 1 << 0,
    RS_IS_POINTER = 1 << 1, /* also a reference; MEMBER: through -> */
    RS_IS_STATIC = 1 << 2,
    RS_IS_TUPLE = 1 << 3,       /* LIST in parentheses; DECLARE: arguments of a constructor */
    RS_IS_BRACED = 1 << 4,      /* LIST, MATRIX, INDEX */
    RS_IS_ELEMENTWISE = 1 << 5, /* .* and f.(x) */
    RS_IS_EXCLUSIVE = 1 << 6,   /* RANGE without its stop */
    RS_IS_POSTFIX = 1 << 7,     /* i++; WHILE that tests after its body */
    RS_IS_STATEMENT = 1 << 8,   /* a CALL whose result is dropped */
    RS_FALLS_THROUGH = 1 << 9,  /* C's switch */
    RS_IS_NAMESPACE = 1 << 10,
    RS_IS_VARIADIC = 1 << 11,
    RS_IS_KEYWORD_ONLY = 1 << 12,
    RS_IS_PROTOTYPE = 1 << 13, /* FUNCTION whose body is elsewhere, or is wrapped by a decorator */
    RS_IS_PROPERTY = 1 << 14,
    RS_IS_MACRO_BLOCK = 1 << 15, /* FUNCTION that is NAME(label, { ... }) */
    RS_IS_ASSIGNED = 1 << 16,    /* NAME in an OPAQUE node, before an = */
    RS_HAS_LABELS = 1 << 17,
    RS_IS_BRACKETED = 1 << 18, /* stood in parentheses */
    RS_IS_LOCAL = 1 << 19,     /* ASSIGN that makes new variables; FUNCTION with implicit types */
    RS_IS_REFERENCE = 1 << 20, /* a pointer that is C++'s & */
    RS_IS_INPUT = 1 << 21,     /* DECLARE with intent(in) */
    RS_IS_NARROW = 1 << 22,    /* FUNCTION for some types only; DECLARE for some builds only */
    RS_CAPTURES_VALUES = 1 << 23, /* FUNCTION that copies the variables around it */
    RS_IS_UNION = 1 << 24,        /* also the DECLARE of a bit field */
    RS_IS_NESTED = 1 << 25,   /* LIST made for the [j] of C's [i][j] = x; FOR that a break leaves */
    RS_IS_UNSIGNED = 1 << 26, /* TYPE */
    RS_IS_JUXTAPOSED = 1 << 28,  /* the product 2x */
    RS_IS_SIMULTANEOUS = 1 << 27 /* FOR whose iterations all see the values before it */
};

enum { RS_MAX_SYNTAX_DEPTH = 250 };

typedef struct rs_syntax {
    rs_syntax_kind kind;
    int flags;
    rs_place place;
    int last_line;
    int size, numbers, depth; /* nodes and numeric literals in it, and its height */
    int count;
    struct rs_syntax **children;
    const char *text, *spelling; /* `text` is interned if it is a name */
    const rs_lexeme *lexeme;     /* where it starts */
} rs_syntax;

/* The children by name, with the kinds that have them. */
#define RS_FIRST(node) ((node)->children[0])   /* any */
#define RS_OPERAND(node) ((node)->children[0]) /* UNARY, KEYWORD, SPLAT, JUMP, ALIAS */
#define RS_LEFT(node) ((node)->children[0])    /* BINARY */
#define RS_RIGHT(node) ((node)->children[1])
#define RS_TARGET(node) ((node)->children[0])            /* ASSIGN, FOR, DATA */
#define RS_KEY(node) ((node)->children[0])               /* PAIR */
#define RS_VALUE(node) ((node)->children[1])             /* ASSIGN, PAIR, CAST, DATA */
#define RS_CALLEE(node) ((node)->children[0])            /* CALL */
#define RS_BASE(node) ((node)->children[0])              /* INDEX, MEMBER */
#define RS_ARGUMENT(node, k) ((node)->children[(k) + 1]) /* CALL, INDEX */
#define RS_START(node) ((node)->children[0])             /* RANGE */
#define RS_STOP(node) ((node)->children[1])
#define RS_STEP(node) ((node)->children[2])    /* RANGE, WHILE */
#define RS_ITEM(node) ((node)->children[0])    /* REPEAT, COMPREHENSION */
#define RS_TIMES(node) ((node)->children[1])   /* REPEAT */
#define RS_TYPE(node) ((node)->children[0])    /* CAST, DECLARE */
#define RS_EXTENTS(node) ((node)->children[1]) /* DECLARE */
#define RS_INITIAL(node) ((node)->children[2])
#define RS_OWNER(node) ((node)->children[3])    /* DECLARE, FUNCTION */
#define RS_SELECTOR(node) ((node)->children[0]) /* BRANCH */
#define RS_ARM(node, k) ((node)->children[(k) + 1])
#define RS_TEST(node) ((node)->children[0]) /* ARM, WHILE */
#define RS_BODY(node)                                                                              \
    ((node)->children[1 + ((node)->kind == RS_SYNTAX_FOR)]) /* those, FOR, FUNCTION */
#define RS_ITERABLE(node) ((node)->children[1])             /* FOR */
#define RS_ATTEMPT(node) ((node)->children[0])              /* TRY */
#define RS_FINALLY(node) ((node)->children[1])
#define RS_PARAMETERS(node) ((node)->children[0]) /* FUNCTION */
#define RS_RESULT(node) ((node)->children[2])
#define RS_MEMBERS(node) ((node)->children[0]) /* CLASS */
#define RS_BASES(node) ((node)->children[1])

static inline bool rs_syntax_has(const rs_syntax *node, int flags) {
    return (node->flags & flags) != 0;
}

static inline rs_syntax *rs_flagged(rs_syntax *node, int flags) {
    node->flags |= flags;
    return node;
}

static inline bool rs_syntax_is(const rs_syntax *node, rs_syntax_kind kind, const char *text) {
    return node->kind == kind && rs_same(node->text, text);
}

static inline bool rs_is_lone_colon(const rs_syntax *node) {
    return node->kind == RS_SYNTAX_RANGE && RS_START(node)->kind == RS_SYNTAX_EMPTY &&
           RS_STOP(node)->kind == RS_SYNTAX_EMPTY && RS_STEP(node)->kind == RS_SYNTAX_EMPTY;
}

/* A name, path or simple expression as text; what is more involved becomes "...". */
const char *rs_syntax_text(rs_arena *arena, const rs_syntax *node);

/* The NAME at the root of a.b[i], or NULL. */
const rs_syntax *rs_syntax_root(const rs_syntax *node);

#endif
