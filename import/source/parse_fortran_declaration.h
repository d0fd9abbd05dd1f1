/* Fortran's specification statements, and its array constructors. */
#ifndef RS_IMPORT_SOURCE_PARSE_FORTRAN_DECLARATION_H
#define RS_IMPORT_SOURCE_PARSE_FORTRAN_DECLARATION_H

#include "import/source/parser.h"

/* A type such as real(dp) or double precision, or NULL if there is none at the cursor. A real
 * type with a kind is named "kind" and has that as its child. */
rs_syntax *rs_parse_fortran_type(rs_parser *p);

/* Names with their extents and values up to the end of the statement. `type` may be NULL. */
rs_syntax *rs_parse_fortran_entities(rs_parser *p, rs_syntax *type, rs_syntax *extents, int flags);

/* A specification statement, or NULL at any other. */
rs_syntax *rs_parse_fortran_declaration(rs_parser *p);

/* `name = first, last[, step]` as a FOR node without a body. */
rs_syntax *rs_parse_fortran_counter(rs_parser *p);

/* Implied loops, typed constructors and `*`; NULL at any other operand. */
rs_syntax *rs_parse_fortran_operand(rs_parser *p);

#endif
