/* Declarations of C, C++ and Java: variables, functions, classes and enumerations. */
#ifndef RS_IMPORT_SOURCE_PARSE_C_DECLARATION_H
#define RS_IMPORT_SOURCE_PARSE_C_DECLARATION_H

#include "import/source/parser.h"

/* The declaration at the cursor without its semicolon, or NULL if there is none. `closed` is set
 * if it needs none. */
rs_syntax *rs_parse_c_declaration(rs_parser *p, bool *closed);

/* Statements up to the limit, as a SEQUENCE. */
rs_syntax *rs_parse_c_statements(rs_parser *p);

/* One statement, with recovery. */
rs_syntax *rs_parse_c_statement(rs_parser *p);

#endif
