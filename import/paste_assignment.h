/* The ways to assign a value. Each enters it in the scope, and leaves the parser past what it read.
 */
#ifndef RS_IMPORT_PASTE_ASSIGNMENT_H
#define RS_IMPORT_PASTE_ASSIGNMENT_H

#include "import/paste_parser.h"

/* Whether the token is a name among the space-separated `words`. */
bool rs_token_is(const rs_token *token, const char *words);

/* Whether a number, with or without a sign, starts here. */
bool rs_starts_number(const rs_token *at);

/* name = value, where the value is at `start`. */
void rs_parse_plain(rs_parser *parser, const rs_token *name, const rs_token *start);

/* An entry, a row, or a declaration with its sizes: A(2,1) =, A[2, :] =, double A[6][6] =. */
void rs_parse_subscripted(rs_parser *parser, const rs_token *name, const rs_token *equals);

/* a31, a32 = 0.5, 0.25. False if the parser is at something else. */
bool rs_parse_tuple(rs_parser *parser);

/* C++, at the colon of ) : a21(0.5), a31(0.25) { */
void rs_parse_initialisers(rs_parser *parser);

/* Fortran, at DATA b /0.5, 0.5/. Slashes end it, so it holds no fractions. */
void rs_parse_data(rs_parser *parser);

#endif
