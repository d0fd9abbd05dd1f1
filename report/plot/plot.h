/* Figures of one or more panels under a shared legend, written as SVG.
 *
 *     rs_figure figure;
 *     rs_figure_init(&figure, "Work against precision", 3);
 *     rs_panel *panel = rs_figure_panel(&figure, "HIRES", rs_log_axis("error"),
 *                                       rs_log_axis("stage solves"));
 *     rs_panel_add(panel, (rs_pen){.label = name, .style = method}, errors, solves, count);
 *     char *svg = rs_figure_svg(&figure);
 *     rs_figure_clear(&figure);
 *
 * All strings and points are copied. Any string may be NULL, and is escaped and cut to fit. */
#ifndef RS_REPORT_PLOT_PLOT_H
#define RS_REPORT_PLOT_PLOT_H

#include <stdbool.h>

typedef struct {
    const char *label;
    bool log;
    bool whole;         /* linear: ticks at whole numbers only */
    bool exponents;     /* linear, but labelled as powers of ten: for sizes beyond a double */
    bool reversed;      /* values fall to the right, or upwards */
    double low, high;   /* the limits; if they are equal, those of the data */
    double lowest_tick; /* unless 0: leaves room below it for values off the scale */
} rs_axis;

static inline rs_axis rs_linear_axis(const char *label) {
    return (rs_axis){.label = label};
}

static inline rs_axis rs_log_axis(const char *label) {
    return (rs_axis){.label = label, .log = true};
}

typedef enum {
    RS_MARK_JOINED, /* a marker at each point, joined by a line */
    RS_MARK_POINTS, /* markers alone */
    RS_MARK_CURVE,  /* many points: a line with a few markers along it */
    RS_MARK_PATH,   /* a thin line without markers, dashed by its style, as for a trajectory */
    RS_MARK_GUIDE,  /* a grey reference line, labelled in place; it does not widen the limits */
    RS_MARK_REGION  /* closed outlines, filled */
} rs_mark;

/* Styles count from 0, and differ in colour and in marker or dashes. The legend lists each
 * labelled pen once. */
typedef struct {
    const char *label;
    int style;
    rs_mark mark;
    bool secondary; /* dashed, with hollow markers and no fill, as for an embedded method */
} rs_pen;

/* A grey legend entry, to explain `secondary` once for all methods. */
enum { RS_STYLE_NEUTRAL = -1 };

typedef struct {
    rs_pen pen;
    int count;
    double *x, *y;
} rs_trace;

typedef struct {
    const char *title;
    const char *note; /* set by rs_panel_note */
    rs_axis x, y;
    bool equal_scales; /* a unit has one length on both axes */
    rs_trace *traces;
    int trace_count;
} rs_panel;

typedef struct {
    const char *title;
    const char *subtitle; /* set by rs_figure_subtitle */
    int columns;
    double panel_width, panel_height; /* in pixels with the labels; init chooses, you may change */
    rs_panel **panels;
    rs_pen *keys; /* added by rs_figure_key */
    int panel_count, key_count;
} rs_figure;

void rs_figure_init(rs_figure *figure, const char *title, int columns);
void rs_figure_clear(rs_figure *figure);
void rs_figure_subtitle(rs_figure *figure, const char *subtitle);

/* A legend entry with no data, listed after the others. */
void rs_figure_key(rs_figure *figure, rs_pen pen);

/* Appends a panel, which lives as long as the figure. */
rs_panel *rs_figure_panel(rs_figure *figure, const char *title, rs_axis x, rs_axis y);

/* A line of small print inside the frame. A panel with neither data nor note says "no data". */
void rs_panel_note(rs_panel *panel, const char *note);

/* A point that is not finite, or not positive on a log axis, breaks the line. */
void rs_panel_add(rs_panel *panel, rs_pen pen, const double *x, const double *y, int count);

/* The set where `inside` holds, traced on a grid of 160 by 160 cells and refined by bisection.
 * The panel needs linear axes with limits. */
typedef bool rs_region(double x, double y, const void *context);
void rs_panel_add_region(rs_panel *panel, rs_pen pen, rs_region *inside, const void *context);

/* A whole SVG document, which may also stand inline in HTML. The caller frees it. */
char *rs_figure_svg(const rs_figure *figure);

#endif
