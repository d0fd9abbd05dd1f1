/* Text to tokens. */
#ifndef RS_IMPORT_SOURCE_SCAN_H
#define RS_IMPORT_SOURCE_SCAN_H

#include "import/source/lexer.h"

/* The tokens of `text`, with no end token. Comments are added to the unit. */
rs_lexemes rs_scan(rs_unit *unit, const char *text);

#endif
