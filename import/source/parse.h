/* Text to a syntax tree, in any language. */
#ifndef RS_IMPORT_SOURCE_PARSE_H
#define RS_IMPORT_SOURCE_PARSE_H

#include "import/source/syntax.h"

/* The file as a SEQUENCE. The tree points into `lexemes`, which the caller frees after it. */
const rs_syntax *rs_parse_unit(rs_unit *unit, rs_lexemes *lexemes, const char *text);

#endif
