/* Labelled paragraphs for a terminal. */
#ifndef RS_REPORT_PARAGRAPH_H
#define RS_REPORT_PARAGRAPH_H

#include "base/text.h"

enum { RS_LABEL_WIDTH = 11 };

void rs_pad_to(rs_text *text, size_t column);

/* Wraps the words beside the label. Control characters, which a table's own text may hold, become
 * spaces. */
void rs_add_paragraph(rs_text *text, const char *label, const char *words);

/* The same unless the line is empty. Clears the line. */
void rs_add_labelled_line(rs_text *text, const char *label, rs_text *line);

#endif
