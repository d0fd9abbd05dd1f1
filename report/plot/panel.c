#include "report/plot/panel.h"

#include <math.h>

#include "report/plot/pen.h"
#include "report/plot/scale.h"
#include "report/plot/svg.h"

enum { LEFT = 64, RIGHT = 16, TOP = 28, BOTTOM = 48, CURVE_MARKERS = 5 };

/* Coordinates count from the frame's top left corner. */
typedef struct {
    const rs_panel *panel;
    rs_scale x, y;
} frame;

typedef struct {
    double x, y;
} pixel;

static pixel pixel_of(const frame *f, const rs_trace *trace, int k) {
    return (pixel){rs_scale_position(&f->x, trace->x[k]), rs_scale_position(&f->y, trace->y[k])};
}

static bool in_frame(const frame *f, pixel p) {
    return p.x > -0.5 && p.x < f->x.length + 0.5 && p.y > -0.5 && p.y < f->y.length + 0.5;
}

static void draw_tick_label(rs_text *out, const frame *f, bool vertical, const rs_tick *tick,
                            double at) {
    rs_text_printf(out, "<text x=\"%.1f\" y=\"%.1f\">", vertical ? -6 : at,
                   vertical ? at + 4 : f->y.length + 18);
    rs_tick_label(out, tick);
    rs_text_add(out, "</text>\n");
}

static void draw_axis(rs_text *out, const frame *f, const rs_scale *scale) {
    rs_tick ticks[RS_MAX_TICKS];
    const int count = rs_scale_ticks(ticks, scale);
    rs_text grid = {0}, marks = {0};
    rs_text_printf(out, "<g font-size=\"11.5\" text-anchor=\"%s\">\n",
                   scale->vertical ? "end" : "middle");
    for (int k = 0; k < count; k++) {
        const double at = rs_scale_position(scale, ticks[k].value);
        const int size = ticks[k].labelled ? 5 : 3;
        rs_text *lines = ticks[k].value == 0 && f->panel->equal_scales ? &marks : &grid;
        if (scale->vertical)
            rs_text_printf(&marks, "M0 %.1fh%d", at, size);
        else
            rs_text_printf(&marks, "M%.1f %.1fv-%d", at, f->y.length, size);
        if (!ticks[k].labelled)
            continue;
        if (scale->vertical)
            rs_text_printf(lines, "M0 %.1fH%.1f", at, f->x.length);
        else
            rs_text_printf(lines, "M%.1f 0V%.1f", at, f->y.length);
        draw_tick_label(out, f, scale->vertical, &ticks[k], at);
    }
    rs_text_printf(
        out, "</g>\n<path d=\"%s\" stroke=\"#e6e9ed\"/>\n<path d=\"%s\" stroke=\"#8c959f\"/>\n",
        rs_text_string(&grid), rs_text_string(&marks));
    rs_text_clear(&grid);
    rs_text_clear(&marks);
}

static void draw_line(rs_text *out, const frame *f, const rs_trace *trace) {
    rs_text path = {0};
    bool joined = false;
    pixel last = {0};
    for (int k = 0; k < trace->count; k++) {
        if (!rs_plot_shows(f->panel, trace, k)) {
            if (joined && trace->pen.mark == RS_MARK_REGION)
                rs_text_add_char(&path, 'z');
            joined = false;
            continue;
        }
        const pixel p = pixel_of(f, trace, k);
        if (joined && k + 1 < trace->count && hypot(p.x - last.x, p.y - last.y) < 0.7)
            continue;
        rs_text_printf(&path, "%c%.1f %.1f", joined ? ' ' : 'M', p.x, p.y);
        joined = true;
        last = p;
    }
    rs_pen_stroke(out, &trace->pen, rs_text_string(&path));
    rs_text_clear(&path);
}

/* A curve's markers are staggered by style, so that curves which coincide can still be told. */
static void draw_markers(rs_text *out, const frame *f, const rs_trace *trace) {
    const int every = trace->pen.mark == RS_MARK_CURVE ? trace->count / CURVE_MARKERS + 1 : 1;
    const int offset = (int)(every * fmod(0.7 + 0.382 * (trace->pen.style + 1), 1));
    rs_text path = {0};
    for (int k = offset; k < trace->count; k += every) {
        if (!rs_plot_shows(f->panel, trace, k))
            continue;
        const pixel p = pixel_of(f, trace, k);
        if (in_frame(f, p))
            rs_pen_add_marker(&path, &trace->pen, p.x, p.y);
    }
    rs_pen_markers(out, &trace->pen, rs_text_string(&path));
    rs_text_clear(&path);
}

/* Along the guide's first segment, in the middle of the part that shows. */
static void label_guide(rs_text *out, const frame *f, const rs_trace *trace) {
    enum { SAMPLES = 200 };
    if (!trace->pen.label || trace->count < 2 || !rs_plot_shows(f->panel, trace, 0) ||
        !rs_plot_shows(f->panel, trace, 1))
        return;
    const pixel a = pixel_of(f, trace, 0), b = pixel_of(f, trace, 1);
    pixel sum = {0};
    int seen = 0;
    for (int k = 0; k <= SAMPLES; k++) {
        const pixel p = {a.x + (b.x - a.x) * k / SAMPLES, a.y + (b.y - a.y) * k / SAMPLES};
        if (in_frame(f, p)) {
            sum = (pixel){sum.x + p.x, sum.y + p.y};
            seen++;
        }
    }
    if (!seen)
        return;
    const double angle = a.x == b.x ? -90 : atan((b.y - a.y) / (b.x - a.x)) * 180 / M_PI;
    rs_text_printf(out, "<g transform=\"translate(%.1f %.1f) rotate(%.1f)\">", sum.x / seen,
                   sum.y / seen, angle);
    rs_svg_text(out, 0, 14,
                (rs_svg_font){10.5, f->x.length, "text-anchor=\"middle\" fill=\"" RS_SVG_GREY "\""},
                trace->pen.label);
    rs_text_add(out, "</g>\n");
}

/* The first trace goes on top. A nested svg element clips without needing an id. */
static void draw_traces(rs_text *out, const frame *f) {
    const rs_panel *panel = f->panel;
    rs_text_printf(out, "<svg width=\"%.1f\" height=\"%.1f\" overflow=\"hidden\">\n", f->x.length,
                   f->y.length);
    for (int s = panel->trace_count; s-- > 0;) {
        draw_line(out, f, &panel->traces[s]);
        if (panel->traces[s].pen.mark == RS_MARK_GUIDE)
            label_guide(out, f, &panel->traces[s]);
    }
    rs_svg_close(out);
    for (int s = panel->trace_count; s-- > 0;)
        draw_markers(out, f, &panel->traces[s]);
}

static bool has_data(const rs_panel *panel) {
    for (int s = 0; s < panel->trace_count; s++)
        for (int k = 0; k < panel->traces[s].count; k++)
            if (panel->traces[s].pen.mark != RS_MARK_GUIDE &&
                rs_plot_shows(panel, &panel->traces[s], k))
                return true;
    return false;
}

static void draw_labels(rs_text *out, const frame *f, double width) {
    const rs_panel *panel = f->panel;
    const double middle = f->x.length / 2;
    rs_svg_text(out, middle, -9,
                (rs_svg_font){13, width, "text-anchor=\"middle\" font-weight=\"bold\""},
                panel->title);
    rs_svg_text(out, middle, f->y.length + 36, (rs_svg_font){12, width, "text-anchor=\"middle\""},
                panel->x.label);
    rs_svg_text(
        out, -f->y.length / 2, 14 - LEFT,
        (rs_svg_font){12, f->y.length + BOTTOM, "text-anchor=\"middle\" transform=\"rotate(-90)\""},
        panel->y.label);
    const rs_svg_font small = {11, f->x.length - 8,
                               "text-anchor=\"middle\" fill=\"" RS_SVG_GREY "\" stroke=\"#fff\" "
                               "stroke-width=\"3\" paint-order=\"stroke\""};
    if (has_data(panel))
        rs_svg_text(out, middle, 15, small, panel->note);
    else
        rs_svg_text(out, middle, f->y.length / 2, small, panel->note ? panel->note : "no data");
}

void rs_panel_draw(rs_text *out, const rs_panel *panel, double width, double height) {
    frame f = {panel, rs_scale_of(panel, false), rs_scale_of(panel, true)};
    const double room = width - LEFT - RIGHT;
    f.x.length = room;
    f.y.length = height - TOP - BOTTOM;
    if (panel->equal_scales) {
        const double aspect = (f.x.high - f.x.low) / (f.y.high - f.y.low);
        f.x.length = fmin(f.x.length, f.y.length * aspect);
        f.y.length = f.x.length / aspect;
    }
    rs_text_printf(out, "<g transform=\"translate(%.1f %d)\">\n", LEFT + (room - f.x.length) / 2,
                   TOP);
    if (has_data(panel)) {
        draw_axis(out, &f, &f.x);
        draw_axis(out, &f, &f.y);
    }
    rs_text_printf(out, "<rect width=\"%.1f\" height=\"%.1f\" fill=\"none\" stroke=\"#8c959f\"/>\n",
                   f.x.length, f.y.length);
    if (has_data(panel))
        draw_traces(out, &f);
    draw_labels(out, &f, room + 2 * RIGHT);
    rs_text_add(out, "</g>\n");
}
