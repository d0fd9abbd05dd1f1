/* Blocks that close with `end`, as Julia and MATLAB write them. */
#ifndef RS_IMPORT_SOURCE_PARSE_BLOCK_H
#define RS_IMPORT_SOURCE_PARSE_BLOCK_H

#include "import/source/parser.h"

#define RS_BLOCK_ENDS "end endif endfor endwhile endswitch endfunction end_try_catch"

/* Statements up to one of the profile's keywords or the limit, as a SEQUENCE. */
rs_syntax *rs_parse_block(rs_parser *p);

/* The same, and the `end` after them. */
rs_syntax *rs_parse_closed_block(rs_parser *p);

/* An if, while or try statement, or NULL at any other. */
rs_syntax *rs_parse_block_control(rs_parser *p);

/* All statements of a file. */
rs_syntax *rs_parse_blocks(rs_parser *p);

/* 1 if the token at `index` opens a block, -1 if it closes one, else 0. */
int rs_block_nesting(rs_parser *p, int index);

#endif
