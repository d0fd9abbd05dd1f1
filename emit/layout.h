/* Writing rows of numbers in a language's syntax. Everything is appended to the emission's body. */
#ifndef RS_EMIT_LAYOUT_H
#define RS_EMIT_LAYOUT_H

#include "emit/emission.h"

typedef struct {
    rs_real type;
    const char *before, *after; /* around each literal */
    const char *row_open, *row_close;
    const char *row_separator; /* ends each line of a matrix but the last */
    const char *continuation;  /* ends a line that breaks inside a row */
    const char *indent;
    int width; /* of a row before what ends it; 0 for the usual */
} rs_syntax;

/* A null string in a syntax is an empty one. */
void rs_layout_number(rs_emission *emission, const rs_syntax *syntax, const fmpq_t value);

/* The scalar gamma of the transformed form, between two strings. */
void rs_layout_gamma(rs_emission *emission, const rs_syntax *syntax, const char *before,
                     const char *after);

/* Each row on an indented line of its own, wrapped where long; no newline after the last. */
void rs_layout_matrix(rs_emission *emission, const rs_syntax *syntax, const fmpq_mat_t matrix);

/* A part that is a matrix likewise, or a vector without the row's brackets. */
void rs_layout_part(rs_emission *emission, const rs_syntax *syntax, rs_part part);

/* What follows the name in a C definition of a part: its dimensions and its value. */
void rs_layout_c_initialiser(rs_emission *emission, const rs_syntax *syntax, rs_part part);

/* "explicit_" or "implicit_" for a part of a pair, and otherwise nothing. */
const char *rs_layout_table_prefix(const rs_emission *emission, rs_part part);

/* Calls `add` for each part that is there, the scalar gamma first, with that prefix and the JSON
 * key. */
void rs_layout_each_part(rs_emission *emission, const rs_syntax *syntax,
                         void (*add)(rs_emission *, const rs_syntax *, rs_part, const char *key));

/* Calls `add` for the stages and each order that is known, under the JSON keys. */
void rs_layout_each_count(rs_emission *emission,
                          void (*add)(rs_emission *, const char *key, int count));

/* Appends the word in capitals, whatever the locale. */
void rs_layout_upper(rs_text *text, const char *word);

/* Begins the definition of a macro of the emission's name and the key. */
void rs_layout_macro(rs_emission *emission, const char *key);

/* Opens an include guard of the emission's name and the suffix. */
void rs_layout_guard(rs_emission *emission, const char *suffix);

#endif
