/* Building a figure. plot_figure.c draws it. */
#include "report/plot/plot.h"

#include "base/memory.h"

/* The structs hold const strings so that callers can fill them from literals. */
static void release(const char *string) {
    free((char *)string);
}

void rs_figure_init(rs_figure *figure, const char *title, int columns) {
    columns = columns < 1 ? 1 : columns;
    const double width = columns == 1 ? 640 : columns == 2 ? 480 : 320;
    *figure = (rs_figure){.title = rs_copy_string(title),
                          .columns = columns,
                          .panel_width = width,
                          .panel_height = 130 + 0.45 * width};
}

static void free_panel(rs_panel *panel) {
    for (int k = 0; k < panel->trace_count; k++) {
        release(panel->traces[k].pen.label);
        free(panel->traces[k].x);
        free(panel->traces[k].y);
    }
    free(panel->traces);
    release(panel->title);
    release(panel->note);
    release(panel->x.label);
    release(panel->y.label);
    free(panel);
}

void rs_figure_clear(rs_figure *figure) {
    for (int k = 0; k < figure->panel_count; k++)
        free_panel(figure->panels[k]);
    for (int k = 0; k < figure->key_count; k++)
        release(figure->keys[k].label);
    free(figure->panels);
    free(figure->keys);
    release(figure->title);
    release(figure->subtitle);
    *figure = (rs_figure){0};
}

void rs_figure_subtitle(rs_figure *figure, const char *subtitle) {
    release(figure->subtitle);
    figure->subtitle = rs_copy_string(subtitle);
}

void rs_figure_key(rs_figure *figure, rs_pen pen) {
    pen.label = rs_copy_string(pen.label);
    RS_GROW(rs_pen, figure->keys, figure->key_count);
    figure->keys[figure->key_count++] = pen;
}

rs_panel *rs_figure_panel(rs_figure *figure, const char *title, rs_axis x, rs_axis y) {
    rs_panel *panel = RS_NEW(rs_panel, 1);
    x.label = rs_copy_string(x.label);
    y.label = rs_copy_string(y.label);
    *panel = (rs_panel){.title = rs_copy_string(title), .x = x, .y = y};
    RS_GROW(rs_panel *, figure->panels, figure->panel_count);
    return figure->panels[figure->panel_count++] = panel;
}

void rs_panel_note(rs_panel *panel, const char *note) {
    release(panel->note);
    panel->note = rs_copy_string(note);
}

void rs_panel_add(rs_panel *panel, rs_pen pen, const double *x, const double *y, int count) {
    pen.label = rs_copy_string(pen.label);
    const rs_trace trace = {pen, count, RS_NEW(double, count), RS_NEW(double, count)};
    for (int k = 0; k < count; k++) {
        trace.x[k] = x[k];
        trace.y[k] = y[k];
    }
    RS_GROW(rs_trace, panel->traces, panel->trace_count);
    panel->traces[panel->trace_count++] = trace;
}
