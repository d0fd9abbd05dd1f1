/* Text to a syntax tree, by the grammar of its family of languages. */
#ifndef RS_IMPORT_SOURCE_GRAMMARS_H
#define RS_IMPORT_SOURCE_GRAMMARS_H

#include "import/source/parser.h"

/* C's serves C++ and Java too, and MATLAB's a fragment. */
extern const rs_grammar rs_c_grammar, rs_rust_grammar, rs_python_grammar, rs_julia_grammar,
    rs_matlab_grammar, rs_fortran_grammar;

/* The file as a SEQUENCE. The tree points into `lexemes`, which the caller frees after it. */
const rs_syntax *rs_parse_unit(rs_unit *unit, rs_lexemes *lexemes, const char *text);

#endif
