/* Expressions of every language, by precedence climbing over one table of operators. */
#ifndef RS_IMPORT_SOURCE_PARSE_EXPRESSION_H
#define RS_IMPORT_SOURCE_PARSE_EXPRESSION_H

#include "import/source/parser.h"

/* With assignments, where the language makes them expressions. */
rs_syntax *rs_parse_expression(rs_parser *p);

/* Without assignments. */
rs_syntax *rs_parse_value(rs_parser *p);

/* An operand with its signs, powers, calls and subscripts. */
rs_syntax *rs_parse_unary(rs_parser *p);

/* Items between commas up to the limit, as a LIST; or a COMPREHENSION. */
rs_syntax *rs_parse_items(rs_parser *p);

/* Adds the arguments in the brackets at the cursor to a CALL or INDEX node. */
rs_syntax *rs_parse_arguments(rs_parser *p, rs_syntax *call);

/* A statement `a, b = c = 1, 2` or `a += 1`, in which commas make tuples. */
rs_syntax *rs_parse_assignments(rs_parser *p);

/* `target in values` or `target = values`, as a FOR node that has no body yet. */
rs_syntax *rs_parse_loop_head(rs_parser *p);

/* The index after the > that closes the < at `index`, or 0 if this is no list of types. */
int rs_after_type_arguments(rs_parser *p, int index);

#endif
