/* How each pen looks: colours from Okabe and Ito's colour-blind safe set, markers and dashes. */
#ifndef RS_REPORT_PLOT_PEN_H
#define RS_REPORT_PLOT_PEN_H

#include "base/text.h"
#include "report/plot/plot.h"

/* Strokes, and for a region fills, the SVG path data. */
void rs_pen_stroke(rs_text *out, const rs_pen *pen, const char *path);

/* Appends one marker to path data, which rs_pen_markers then draws. */
void rs_pen_add_marker(rs_text *path, const rs_pen *pen, double x, double y);
void rs_pen_markers(rs_text *out, const rs_pen *pen, const char *path);

enum { RS_PEN_SAMPLE_WIDTH = 30 };

/* The legend's sample, from (x, y) to the right. */
void rs_pen_sample(rs_text *out, const rs_pen *pen, double x, double y);

#endif
