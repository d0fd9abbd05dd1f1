/* An axis made concrete: its limits, its ticks, and where a value falls on it. */
#ifndef RS_REPORT_PLOT_SCALE_H
#define RS_REPORT_PLOT_SCALE_H

#include "base/text.h"
#include "report/plot/plot.h"

typedef struct {
    const rs_axis *axis;
    double low, high; /* logarithms to base 10 on a log axis */
    double length;    /* in pixels; the caller sets it */
    bool vertical;
} rs_scale;

/* Whether the panel's axes can show point k of the trace. */
bool rs_plot_shows(const rs_panel *panel, const rs_trace *trace, int k);

rs_scale rs_scale_of(const rs_panel *panel, bool vertical);

/* Pixels from the frame's left or top edge. */
double rs_scale_position(const rs_scale *scale, double value);

enum { RS_MAX_TICKS = 128 };

typedef struct {
    double value;
    bool labelled;
    bool power;    /* written as a power of ten */
    bool exponent; /* the value is that power's exponent */
} rs_tick;

/* Fills at most RS_MAX_TICKS, in rising order, and returns how many. */
int rs_scale_ticks(rs_tick *ticks, const rs_scale *scale);

/* Appends the label, as the contents of an SVG text element. */
void rs_tick_label(rs_text *out, const rs_tick *tick);

#endif
