#include "report/plot/pen.h"

#include "base/memory.h"
#include "report/plot/svg.h"

/* Seven colours and eight markers give 56 styles. The set's yellow is too faint on white. */
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#000000",
                                      "#cc79a7", "#e69f00", "#56b4e9"};
static const char *const markers[] = {"m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0z",
                                      "m-3-3h6v6h-6z",
                                      "m0-4.4l4 7h-8z",
                                      "m0-4.3l4.3 4.3-4.3 4.3-4.3-4.3z",
                                      "m0 4.4l4-7h-8z",
                                      "m-1.2-4h2.4v2.8h2.8v2.4h-2.8v2.8h-2.4v-2.8h-2.8v-2.4h2.8z",
                                      "m4.4 0l-7 4v-8z",
                                      "m-3.4-3.4h6.8l-6.8 6.8h6.8z"};
static const char *const dashes[] = {"none", "7 3", "2 2", "8 2 2 2", "12 3", "4 4"};

static const char *colour(const rs_pen *pen) {
    return pen->style < 0 || pen->mark == RS_MARK_GUIDE ? RS_SVG_GREY
                                                        : colours[pen->style % RS_COUNT(colours)];
}

static const char *dash(const rs_pen *pen) {
    if (pen->mark == RS_MARK_GUIDE)
        return "2 3";
    if (pen->secondary)
        return "5 3";
    return pen->mark == RS_MARK_PATH && pen->style > 0 ? dashes[pen->style % RS_COUNT(dashes)]
                                                       : "none";
}

void rs_pen_stroke(rs_text *out, const rs_pen *pen, const char *path) {
    if (!*path || pen->mark == RS_MARK_POINTS)
        return;
    const bool thin = pen->secondary || pen->mark == RS_MARK_PATH || pen->mark == RS_MARK_GUIDE;
    rs_text_printf(out,
                   "<path d=\"%s\" stroke=\"%s\" stroke-width=\"%s\" stroke-linejoin=\"round\" "
                   "stroke-dasharray=\"%s\" ",
                   path, colour(pen), thin ? "1.2" : "1.8", dash(pen));
    if (pen->mark == RS_MARK_REGION && !pen->secondary)
        rs_text_printf(out, "fill=\"%s\" fill-opacity=\".16\" fill-rule=\"evenodd\"/>\n",
                       colour(pen));
    else
        rs_text_add(out, "fill=\"none\"/>\n");
}

void rs_pen_add_marker(rs_text *path, const rs_pen *pen, double x, double y) {
    if (pen->mark == RS_MARK_JOINED || pen->mark == RS_MARK_POINTS || pen->mark == RS_MARK_CURVE)
        rs_text_printf(path, "M%.1f %.1f%s", x, y,
                       markers[pen->style < 0 ? 0 : pen->style % RS_COUNT(markers)]);
}

void rs_pen_markers(rs_text *out, const rs_pen *pen, const char *path) {
    if (*path)
        rs_text_printf(out, "<path d=\"%s\" stroke=\"%s\" fill=\"%s\"/>\n", path, colour(pen),
                       pen->secondary ? "#fff" : colour(pen));
}

void rs_pen_sample(rs_text *out, const rs_pen *pen, double x, double y) {
    rs_text path = {0};
    if (pen->mark == RS_MARK_REGION)
        rs_text_printf(&path, "M%.1f %.1fh%dv12h-%dz", x, y - 6, RS_PEN_SAMPLE_WIDTH,
                       RS_PEN_SAMPLE_WIDTH);
    else
        rs_text_printf(&path, "M%.1f %.1fh%d", x, y, RS_PEN_SAMPLE_WIDTH);
    rs_pen_stroke(out, pen, rs_text_string(&path));
    rs_text_clear(&path);
    rs_pen_add_marker(&path, pen, x + RS_PEN_SAMPLE_WIDTH / 2.0, y);
    rs_pen_markers(out, pen, rs_text_string(&path));
    rs_text_clear(&path);
}
