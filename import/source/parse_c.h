/* Types and declarations of C, C++ and Java, told from expressions without knowing any header. */
#ifndef RS_IMPORT_SOURCE_PARSE_C_H
#define RS_IMPORT_SOURCE_PARSE_C_H

#include "import/source/parser.h"

/* The names and qualifiers that a declaration starts with. Two names in a row make it one. The
 * fields that are not counts are indices of tokens. */
typedef struct {
    int names;
    int type, last, end;   /* `type` is chosen among all names but the last */
    int flags, dimensions; /* the latter: Java's [] after the type */
} rs_c_head;

rs_c_head rs_scan_c_head(rs_parser *p, int index);

/* The index after a qualifier or attribute at `index`, or `index` if there is none. */
int rs_after_c_qualifier(rs_parser *p, int index);

/* A qualified name at the cursor as a TYPE. If `owner` is given, it gets the name before the
 * last, or NULL. */
rs_syntax *rs_parse_c_name(rs_parser *p, rs_syntax **owner);

/* A type without a declared name, as in a cast. */
rs_syntax *rs_parse_c_type(rs_parser *p);

/* Any [extent]s at the cursor, and then `more` empty ones, as a LIST. */
rs_syntax *rs_parse_c_extents(rs_parser *p, int more);

/* The arguments of a constructor, in parentheses or braces. */
rs_syntax *rs_parse_c_initialiser(rs_parser *p);

/* All up to the limit as a LIST of DECLARE. */
rs_syntax *rs_parse_c_parameters(rs_parser *p);

/* Casts, `new`, lambdas and template names; NULL at any other operand. */
rs_syntax *rs_parse_c_operand(rs_parser *p);

/* The declaration at the cursor without its semicolon, or NULL if there is none. `closed` is set
 * if it needs none. */
rs_syntax *rs_parse_c_declaration(rs_parser *p, bool *closed);

/* Statements up to the limit, as a SEQUENCE. */
rs_syntax *rs_parse_c_statements(rs_parser *p);

/* One statement, with recovery. */
rs_syntax *rs_parse_c_statement(rs_parser *p);

#endif
