/* The C preprocessor, as it runs on one file with no macros from outside but the build's. */
#ifndef RS_IMPORT_SOURCE_PREPROCESS_H
#define RS_IMPORT_SOURCE_PREPROCESS_H

#include "import/source/lexer.h"

/* Returns the live tokens with their macros expanded. It may change the tokens of `input`. */
rs_lexemes rs_preprocess(rs_unit *unit, const rs_lexemes *input);

#endif
