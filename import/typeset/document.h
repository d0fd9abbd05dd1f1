/* The parts of a whole LaTeX document that may hold a table. Each result is the text with all the
 * rest left out but its line ends, and the caller frees it. */
#ifndef RS_IMPORT_TYPESET_DOCUMENT_H
#define RS_IMPORT_TYPESET_DOCUMENT_H

#include <stdbool.h>

/* It has a preamble, a listing, several arrays or displays, or is reStructuredText: its prose is no
 * part of a table. */
bool rs_is_latex_document(const char *text);

/* What verbatim, lstlisting and minted hold. */
char *rs_latex_listings(const char *text);

/* The environments array, tabular and longtable. */
char *rs_latex_grids(const char *text);

/* The first display of equations, such as align, from `*at` on, which it moves past. NULL if there
 * is none. */
char *rs_latex_next_display(const char *text, const char **at);

/* All but the preamble and the listings. */
char *rs_latex_prose(const char *text);

#endif
