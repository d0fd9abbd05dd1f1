/* Tokens, and the state of the scanner that makes them. */
#ifndef RS_IMPORT_SOURCE_LEXER_H
#define RS_IMPORT_SOURCE_LEXER_H

#include "import/source/arena.h"
#include "import/source/profile.h"

typedef enum {
    RS_LEXEME_END,
    RS_LEXEME_NEWLINE, /* in C and Rust only at the end of a directive */
    RS_LEXEME_NAME,
    RS_LEXEME_NUMBER,
    RS_LEXEME_STRING,
    RS_LEXEME_SYMBOL,
    RS_LEXEME_DIRECTIVE, /* the # that starts a line for the preprocessor */
    RS_LEXEME_UNKNOWN    /* an operand whose value cannot be had; `text` says why */
} rs_lexeme_kind;

typedef struct {
    rs_lexeme_kind kind;
    rs_numeric type;
    int width; /* of an integer, as its suffix says */
    rs_place place;
    const char *text;       /* interned: a name as it is compared, a number for rs_number_parse */
    const char *spelling;   /* a name as it is shown, a number as it was written */
    const char *kind_name;  /* the dp of Fortran's 1.0_dp */
    const char *assumption; /* what the preprocessor assumed in keeping it, or NULL */
    int partner;            /* of an opening bracket, the index of the closing one; else 0 */
    bool spaced, starts_line;
} rs_lexeme;

typedef struct {
    rs_lexeme *items; /* released with free() */
    int count;
} rs_lexemes;

/* An arm of an #if that is passed over only because a macro is taken to be undefined. */
typedef struct rs_build {
    rs_gap gap;
    rs_lexeme definition[2];      /* that macro, and a value for it */
    const struct rs_build *outer; /* the build in which this arm was met, or NULL */
    bool taken;                   /* by the build for an earlier arm */
} rs_build;

/* The file being read, and what is noted about it along the way. */
typedef struct {
    rs_arena *arena;
    const rs_profile *profile;
    rs_gap *gaps;
    const rs_build *build; /* the arms to take, or NULL for the default build */
    rs_build *other_builds;
    int gap_count, other_build_count;
} rs_unit;

typedef struct {
    rs_unit *unit;
    const rs_profile *profile;
    const char *text, *at;
    rs_lexemes *lexemes;
    bool spaced, starts_line, in_directive, decimal_commas;
    int depth, array_depth[16], arrays; /* brackets open, and those that are Fortran's (/ */

    /* Where `text` was rewritten, the offset in `original` of each of its bytes. */
    const char *original;
    const int *origins;
    const char *counted; /* `place` is that of this byte of `original` */
    rs_place place;
} rs_lexer;

void rs_lexemes_add(rs_lexemes *lexemes, const rs_lexeme *lexeme);
void rs_unit_add_gap(rs_unit *unit, rs_gap gap);

/* Adds a token that starts at `start`. The pointer holds until the next is added. */
rs_lexeme *rs_lexer_add(rs_lexer *lexer, rs_lexeme_kind kind, const char *start, const char *text);

/* The token `back` places before the next, or an end token. */
const rs_lexeme *rs_lexer_last(const rs_lexer *lexer, int back);

/* Whether it is this name or symbol. */
static inline bool rs_lexeme_is(const rs_lexeme *lexeme, const char *text) {
    return (lexeme->kind == RS_LEXEME_NAME || lexeme->kind == RS_LEXEME_SYMBOL) &&
           rs_same(lexeme->text, text);
}

static inline bool rs_lexeme_among(const rs_lexeme *lexeme, const char *words) {
    return (lexeme->kind == RS_LEXEME_NAME || lexeme->kind == RS_LEXEME_SYMBOL) &&
           rs_among(lexeme->text, words);
}

/* 1 for an opening bracket, -1 for a closing one, else 0. */
int rs_lexeme_nesting(const rs_lexeme *lexeme);

/* Sets `partner` of each opening bracket that is closed. */
void rs_lexemes_pair_brackets(rs_lexemes *lexemes);

#endif
