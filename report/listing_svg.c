/* The conditions as a sheet of trees: a grid for each order, with cells that fit its largest. */
#include <inttypes.h>
#include <math.h>

#include "base/memory.h"
#include "conditions/p_conditions.h"
#include "report/listing.h"
#include "report/plot/svg.h"
#include "report/tree_drawing.h"

enum { WIDTH = 900, MARGIN = 20, TITLE = 58, HEADING = 34, CAPTION = 40, LINE = 20 };

#define GREY "fill=\"" RS_SVG_GREY "\""

/* Returns the height at which the next order starts. */
static double lay_out(rs_listing *listing, int order, double top) {
    const rs_forest *forest = &listing->forest;
    rs_extent largest = {fmax(88, 6.1 * listing->longest_text[order]), 0};
    for (int tree = forest->end[order - 1]; tree < forest->end[order]; tree++) {
        const rs_extent extent = rs_tree_extent(forest, tree);
        largest =
            (rs_extent){fmax(largest.width, extent.width), fmax(largest.height, extent.height)};
    }
    const int columns = (int)((WIDTH - 2 * MARGIN) / (largest.width + 12));
    const int rows = (forest->end[order] - forest->end[order - 1] + columns - 1) / columns;
    listing->cells[order].top = top + HEADING;
    listing->cells[order].columns = columns;
    listing->cells[order].width = (WIDTH - 2.0 * MARGIN) / columns;
    listing->cells[order].height = largest.height + CAPTION + 16;
    return top + HEADING + rows * listing->cells[order].height;
}

static void open_svg(rs_listing *listing) {
    const rs_listing_options *request = &listing->request;
    double top = TITLE;
    for (int order = request->from; order <= request->order; order++)
        top = lay_out(listing, order, top);
    listing->cells[request->order + 1].top = top + HEADING;
    if (request->p_conditions)
        top += HEADING + (RS_P_COUNT + 2) * LINE;
    char *title = rs_listing_title(listing);
    rs_svg_open(&listing->piece, WIDTH, top + MARGIN, title);
    rs_svg_text(&listing->piece, MARGIN, 32, (rs_svg_font){17, 0, "font-weight=\"bold\""}, title);
    if (listing->first < listing->end)
        rs_svg_text(&listing->piece, MARGIN, 51, (rs_svg_font){12, 0, GREY},
                    rs_tree_legend(listing->forest.family));
    free(title);
}

static void add_rule(rs_text *out, double y, const char *heading) {
    rs_svg_text(out, MARGIN, y - 10, (rs_svg_font){13, 0, "font-weight=\"bold\""}, heading);
    rs_text_printf(out, "<path d=\"M%d %.1fH%d\" stroke=\"#d1d9e0\"/>\n", MARGIN, y - 3.5,
                   WIDTH - MARGIN);
}

static void add_heading(rs_listing *listing, int order) {
    char *heading = rs_format("Order %d", order);
    add_rule(&listing->piece, listing->cells[order].top, heading);
    free(heading);
}

static void add_tree(rs_listing *listing, int tree) {
    const rs_forest *forest = &listing->forest;
    const rs_tree *root = &forest->trees[tree];
    const int place = tree - forest->end[root->order - 1];
    const int columns = listing->cells[root->order].columns, row = place / columns;
    const double x = MARGIN + (place % columns + 0.5) * listing->cells[root->order].width;
    const double y =
        listing->cells[root->order].top + (row + 1) * listing->cells[root->order].height - CAPTION;
    rs_text *out = &listing->piece;
    rs_text_printf(out, "<g transform=\"translate(%d %d)\" text-anchor=\"middle\">", (int)x,
                   (int)y);
    rs_tree_draw_svg(out, forest, tree);
    rs_text_printf(out,
                   "<text y=\"19\" font-size=\"10\" font-family=\"monospace\" " GREY ">%s</text>"
                   "<text y=\"33\" font-size=\"12\"><tspan " GREY ">%d.</tspan> bΦ = 1",
                   rs_tree_text(forest, tree), tree + 1);
    if (root->density > 1)
        rs_text_printf(out, "/%" PRIu64, root->density);
    rs_text_add(out, "</text></g>\n");
}

static void add_p_conditions(rs_listing *listing) {
    rs_text *out = &listing->piece;
    const double top = listing->cells[listing->request.order + 1].top;
    add_rule(out, top, "P conditions");
    rs_svg_text(out, MARGIN, top + 14, (rs_svg_font){12, 0, GREY}, RS_P_CAVEAT);
    rs_svg_text(out, MARGIN, top + 30, (rs_svg_font){12, 0, GREY}, rs_listing_notation(listing));
    for (int p = 1; p <= RS_P_COUNT; p++) {
        const double y = top + 32 + p * LINE;
        char *name = rs_format("P%d, %s", p, rs_p_describe(p)->purpose);
        rs_svg_text(out, MARGIN, y, (rs_svg_font){12, 0, NULL}, name);
        rs_svg_text(out, MARGIN + 160, y, (rs_svg_font){12, 0, "font-family=\"monospace\""},
                    rs_p_describe(p)->text);
        free(name);
    }
}

static void close_svg(rs_listing *listing) {
    rs_text_add(&listing->piece, "</svg>\n");
}

const rs_listing_format rs_listing_svg = {"svg",    open_svg,         add_heading,
                                          add_tree, add_p_conditions, close_svg};
