/* The statements of each family of languages. Each function parses a whole file. */
#ifndef RS_IMPORT_SOURCE_GRAMMARS_H
#define RS_IMPORT_SOURCE_GRAMMARS_H

#include "import/source/parser.h"

rs_syntax *rs_parse_c_file(rs_parser *p); /* C, C++ and Java */
rs_syntax *rs_parse_rust_file(rs_parser *p);
rs_syntax *rs_parse_python_file(rs_parser *p);
rs_syntax *rs_parse_julia_file(rs_parser *p);
rs_syntax *rs_parse_matlab_file(rs_parser *p); /* also a fragment */
rs_syntax *rs_parse_fortran_file(rs_parser *p);

#endif
