/* The macros that a Rust file defines with macro_rules. */
#ifndef RS_IMPORT_SOURCE_RUST_MACROS_H
#define RS_IMPORT_SOURCE_RUST_MACROS_H

#include "import/source/lexer.h"

/* Returns the tokens with the file's macros expanded. A call that fits no rule stays as it is. */
rs_lexemes rs_expand_rust_macros(rs_unit *unit, const rs_lexemes *input);

#endif
