/* Text to tokens, and the passes that expand the macros among them. */
#ifndef RS_IMPORT_SOURCE_SCAN_H
#define RS_IMPORT_SOURCE_SCAN_H

#include "import/source/lexer.h"

/* The tokens of `text`, with no end token.  */
rs_lexemes rs_scan(rs_unit *unit, const char *text);

/* Fortran with one statement to a line. `origins` gets the offset in `text` of each byte. */
const char *rs_join_fortran_lines(rs_unit *unit, const char *text, const int **origins);

/* Scans the literal at the lexer's position, which holds a digit, or a point and a digit. */
void rs_scan_number(rs_lexer *lexer);

/* Whether a fragment writes its decimals as 0,5. */
bool rs_uses_decimal_commas(const char *text);

/* Returns the live tokens with their macros expanded. It may change the tokens of `input`. */
rs_lexemes rs_preprocess(rs_unit *unit, const rs_lexemes *input);

/* Returns the tokens with the file's macros expanded. A call that fits no rule stays as it is. */
rs_lexemes rs_expand_rust_macros(rs_unit *unit, const rs_lexemes *input);

#endif
