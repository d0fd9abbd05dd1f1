/* Pieces that all drawings share, and the escaping of text for SVG and HTML. */
#ifndef RS_REPORT_PLOT_SVG_H
#define RS_REPORT_PLOT_SVG_H

#include "base/text.h"

#define RS_SVG_INK "#1f2328"
#define RS_SVG_GREY "#59636e"

/* Appends text that stays text in an element or a quoted attribute. Broken UTF-8, controls and
 * marks that reorder the text around them become U+FFFD. */
void rs_svg_escape(rs_text *out, const char *text);

/* The same, cut with an ellipsis if it is wider than `width` at this font size. */
void rs_svg_escape_within(rs_text *out, const char *text, double size, double width);

/* A generous estimate, since the reader's fonts are unknown. */
double rs_svg_text_width(const char *text, double size);

/* Opens a document on its own white card, so that it reads the same on light and dark pages.
 * Drawings use no ids and no style sheets, so any number of them can stand in one HTML page. */
void rs_svg_open(rs_text *out, double width, double height, const char *title);
void rs_svg_close(rs_text *out);

typedef struct {
    double size;
    double width;           /* cut longer text; 0 for no limit */
    const char *attributes; /* trusted markup, or NULL */
} rs_svg_font;

/* A line of text; nothing if it is NULL. */
void rs_svg_text(rs_text *out, double x, double y, rs_svg_font font, const char *text);

#endif
