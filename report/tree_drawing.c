#include "report/tree_drawing.h"

#include <math.h>

#include "report/plot/svg.h"

enum { LEAF_GAP = 15, ROW_GAP = 17 };

rs_extent rs_tree_extent(const rs_forest *forest, int tree) {
    rs_extent extent = {0};
    for (int k = 0; k < forest->trees[tree].child_count; k++) {
        const rs_extent child = rs_tree_extent(forest, rs_tree_child(forest, tree, k));
        extent.width += child.width + (k ? LEAF_GAP : 0);
        extent.height = fmax(extent.height, child.height + ROW_GAP);
    }
    return extent;
}

const char *rs_tree_legend(rs_tree_family family) {
    if (family == RS_TREES_ODE)
        return "The root is at the bottom.";
    return family == RS_TREES_ARK
               ? "The root is at the bottom. A dot is an explicit vertex, a circle an implicit one."
               : "The root is at the bottom. A dot is a y vertex, a circle a z vertex.";
}

typedef struct {
    int x, y, parent; /* the root is vertex 0, at height 0 */
    bool hollow;
} vertex;

typedef struct {
    const rs_forest *forest;
    vertex vertices[2 * RS_MAX_ORDER + 2];
    int count, next_leaf;
} drawing;

/* Each leaf has a column of its own, so no edges cross. Returns where the tree's root stands. */
static int place(drawing *d, int tree, int parent, int y) {
    const rs_tree *root = &d->forest->trees[tree];
    const int index = d->count++;
    int first = d->next_leaf, last = first;
    for (int k = 0; k < root->child_count; k++) {
        last = place(d, rs_tree_child(d->forest, tree, k), index, y + ROW_GAP);
        first = k ? first : last;
    }
    if (root->child_count == 0)
        d->next_leaf += LEAF_GAP;
    d->vertices[index] = (vertex){(first + last) / 2, y, parent,
                                  root->colour == RS_COLOUR_Z || root->colour == RS_COLOUR_I};
    return d->vertices[index].x;
}

void rs_tree_draw_svg(rs_text *out, const rs_forest *forest, int tree) {
    drawing d = {.forest = forest, .next_leaf = -(int)(rs_tree_extent(forest, tree).width / 2)};
    place(&d, tree, 0, 0);
    rs_text_add(out, "<g stroke=\"" RS_SVG_INK "\" stroke-width=\"1.2\"><path d=\"");
    for (int k = 1; k < d.count; k++) {
        const vertex *to = &d.vertices[k], *from = &d.vertices[to->parent];
        rs_text_printf(out, "M%d %dl%d %d", from->x, -from->y, to->x - from->x, -ROW_GAP);
    }
    rs_text_add(out, "\"/>");
    for (int k = 0; k < d.count; k++)
        rs_text_printf(out, "<circle cx=\"%d\" cy=\"%d\" %s/>", d.vertices[k].x, -d.vertices[k].y,
                       d.vertices[k].hollow ? "r=\"4.5\" fill=\"#fff\"" : "r=\"2.3\"");
    rs_text_add(out, "</g>\n");
}

/* Without packages, LaTeX has lines of a few slopes only, and cannot fill a circle with white. So
 * an edge is a Bezier curve, and stops at the rim of a hollow vertex. */
void rs_tree_draw_latex(rs_text *out, const rs_forest *forest, int tree) {
    enum { RADIUS = 5 };
    drawing d = {.forest = forest};
    place(&d, tree, 0, 0);
    const rs_extent extent = rs_tree_extent(forest, tree);
    rs_text_printf(out, "\\setlength{\\unitlength}{%.2fpt}\\begin{picture}(%.0f,%.0f)",
                   fmin(0.5, 75 / (extent.width + 1)), extent.width, extent.height);
    for (int k = 0; k < d.count; k++) {
        const vertex *to = &d.vertices[k], *from = &d.vertices[to->parent];
        rs_text_printf(out, "\n  \\put(%d,%d){\\circle%s}", to->x, to->y,
                       to->hollow ? "{10}" : "*{5}");
        if (k == 0)
            continue;
        const double dx = to->x - from->x, rim = RADIUS / hypot(dx, ROW_GAP);
        const double start = from->hollow ? rim : 0, end = to->hollow ? 1 - rim : 1;
        rs_text_add(out, "\\qbezier");
        for (int point = 0; point < 3; point++) {
            const double along = start + (end - start) * point / 2;
            rs_text_printf(out, "(%.1f,%.1f)", from->x + along * dx, from->y + along * ROW_GAP);
        }
    }
    rs_text_add(out, "\\end{picture}");
}
