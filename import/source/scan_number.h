/* Numeric literals in each language's spelling. */
#ifndef RS_IMPORT_SOURCE_SCAN_NUMBER_H
#define RS_IMPORT_SOURCE_SCAN_NUMBER_H

#include "import/source/lexer.h"

/* Scans the literal at the lexer's position, which holds a digit, or a point and a digit. */
void rs_scan_number(rs_lexer *lexer);

/* Whether a fragment writes its decimals as 0,5. */
bool rs_uses_decimal_commas(const char *text);

#endif
