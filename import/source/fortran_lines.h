/* Fortran's two source forms, rewritten with one statement to a line and no comments. */
#ifndef RS_IMPORT_SOURCE_FORTRAN_LINES_H
#define RS_IMPORT_SOURCE_FORTRAN_LINES_H

#include "import/source/lexer.h"

/* Returns the new text, and in `origins` the offset in `text` of each of its bytes. Both are in
 * the unit's arena, and the comments are added to the unit. */
const char *rs_join_fortran_lines(rs_unit *unit, const char *text, const int **origins);

#endif
