/* Laying out a figure: title, legend, then the grid of panels. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "report/plot/panel.h"
#include "report/plot/pen.h"
#include "report/plot/svg.h"

enum { MARGIN = 16, LINE = 20, LEGEND_FONT = 12, WIDEST_LABEL = 260 };

typedef struct {
    rs_pen *pens;
    int count;
} legend;

static void list_pen(legend *list, const rs_pen *pen) {
    if (!pen->label)
        return;
    for (int k = 0; k < list->count; k++)
        if (list->pens[k].style == pen->style && list->pens[k].secondary == pen->secondary &&
            strcmp(list->pens[k].label, pen->label) == 0)
            return;
    RS_GROW(rs_pen, list->pens, list->count);
    int at = list->count++;
    for (; at > 0 && pen->style >= 0 && list->pens[at - 1].style > pen->style; at--)
        list->pens[at] = list->pens[at - 1];
    list->pens[at] = *pen;
}

/* Returns the height at which it ends. */
static double draw_legend(rs_text *out, const rs_figure *figure, double top, double width) {
    legend list = {0};
    for (int p = 0; p < figure->panel_count; p++)
        for (int s = 0; s < figure->panels[p]->trace_count; s++)
            if (figure->panels[p]->traces[s].pen.mark != RS_MARK_GUIDE)
                list_pen(&list, &figure->panels[p]->traces[s].pen);
    for (int k = 0; k < figure->key_count; k++)
        list_pen(&list, &figure->keys[k]);
    double x = MARGIN, y = top + (list.count ? LINE : 0);
    for (int k = 0; k < list.count; k++) {
        const char *label = list.pens[k].label;
        const double indent = RS_PEN_SAMPLE_WIDTH + 6;
        const double needed = indent + fmin(WIDEST_LABEL, rs_svg_text_width(label, LEGEND_FONT));
        if (x > MARGIN && x + needed > width - MARGIN) {
            x = MARGIN;
            y += LINE;
        }
        rs_pen_sample(out, &list.pens[k], x, y - 4);
        rs_svg_text(out, x + indent, y, (rs_svg_font){LEGEND_FONT, WIDEST_LABEL, NULL}, label);
        x += needed + 14;
    }
    free(list.pens);
    return y;
}

char *rs_figure_svg(const rs_figure *figure) {
    const int count = figure->panel_count > 0 ? figure->panel_count : 1;
    const int columns = count < figure->columns ? count : figure->columns;
    const int rows = (count + columns - 1) / columns;
    const double grid = columns * figure->panel_width;
    const char *title = figure->title, *subtitle = figure->subtitle;
    const double heading = fmax(title ? rs_svg_text_width(title, 16) : 0,
                                subtitle ? rs_svg_text_width(subtitle, 12) : 0);
    const double room = fmax(grid - MARGIN, fmin(heading, 960 - MARGIN));
    const double width = room + 2 * MARGIN;
    rs_text body = {0}, out = {0};
    double y = title ? 28 : 4;
    rs_svg_text(&body, MARGIN, y, (rs_svg_font){16, room, "font-weight=\"bold\""}, title);
    y += subtitle ? 18 : 0;
    rs_svg_text(&body, MARGIN, y, (rs_svg_font){12, room, "fill=\"" RS_SVG_GREY "\""}, subtitle);
    y = draw_legend(&body, figure, y + 4, width) + 6;
    for (int p = 0; p < figure->panel_count; p++) {
        const int row = p / columns;
        rs_text_printf(&body, "<g transform=\"translate(%.1f %.1f)\">\n",
                       (width - grid) / 2 + p % columns * figure->panel_width,
                       y + row * figure->panel_height);
        rs_panel_draw(&body, figure->panels[p], figure->panel_width, figure->panel_height);
        rs_text_add(&body, "</g>\n");
    }
    rs_svg_open(&out, width, y + rows * figure->panel_height + 4, title);
    rs_text_add(&out, rs_text_string(&body));
    rs_svg_close(&out);
    rs_text_clear(&body);
    return rs_text_take(&out);
}
