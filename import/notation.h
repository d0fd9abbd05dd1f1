/* Rewriting typeset mathematics as plain text, line for line. */
#ifndef RS_IMPORT_NOTATION_H
#define RS_IMPORT_NOTATION_H

#include <stdbool.h>

/* The results may hold these characters, which decoded text never does. */
enum {
    RS_SOFT_NEWLINE = '\v', /* a line of the file ends, but the row goes on */
    RS_ROW_BREAK = '\f',    /* a row ends, but the line goes on */
    RS_GRID_BREAK = '\a'    /* in a row of its own: an array or a tabular ends */
};

/* Spells out Greek letters, hats, subscripts, roots, dashes and rules. The caller frees it. */
char *rs_plain_from_unicode(const char *text);

/* Turns fractions, subscripts and matrices into assignments, and the cells of an array or tabular
 * into columns between tabs. The caller frees it. */
char *rs_plain_from_latex(const char *text);

/* Makes assignments from print fit to evaluate: a row that goes on in the next line gets "...", and
 * the full stop after a formula goes. The caller frees it. */
char *rs_join_wrapped_rows(const char *text);

bool rs_looks_like_latex(const char *text);

#endif
