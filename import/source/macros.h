/* The macros that a C, C++ or Fortran file defines, and their expansion. */
#ifndef RS_IMPORT_SOURCE_MACROS_H
#define RS_IMPORT_SOURCE_MACROS_H

#include "import/source/lexer.h"

/* Zero all but `unit` and `room` to start. */
typedef struct {
    rs_unit *unit;
    struct rs_macro *macros;
    int count, depth;
    rs_map index;
    long room; /* tokens that expansions may still make */
    bool overflowed;
} rs_macros;

/* `line` holds what follows #define or #undef. It must outlive the macros. A fallback is a
 * definition that one from outside would replace. */
void rs_macros_define(rs_macros *macros, const rs_lexeme *line, int count, bool fallback);
void rs_macros_undefine(rs_macros *macros, const rs_lexeme *name);
bool rs_macros_defined(const rs_macros *macros, const rs_lexeme *name);

/* Whether the file has defined or undefined the name so far, and not just as a fallback. */
bool rs_macros_known(const rs_macros *macros, const rs_lexeme *name);

/* Appends the expansion of `input`. A macro that runs away becomes an unknown token and a gap. */
void rs_macros_expand(rs_macros *macros, rs_lexemes *output, const rs_lexeme *input, int count);

#endif
