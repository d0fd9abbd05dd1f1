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

typedef struct {
    const rs_forest *forest;
    rs_text edges, vertices;
    double next_leaf;
} drawing;

/* Each leaf has a column of its own, so no edges cross. Returns where the root stands. */
static double place(drawing *d, int tree, double y) {
    const rs_tree *root = &d->forest->trees[tree];
    double children[RS_MAX_ORDER + 1] = {0}, x = d->next_leaf;
    for (int k = 0; k < root->child_count; k++) {
        children[k] = place(d, rs_tree_child(d->forest, tree, k), y - ROW_GAP);
        x = round((children[0] + children[k]) / 2);
    }
    if (root->child_count == 0)
        d->next_leaf += LEAF_GAP;
    for (int k = 0; k < root->child_count; k++)
        rs_text_printf(&d->edges, "M%d %dl%d %d", (int)x, (int)y, (int)(children[k] - x), -ROW_GAP);
    rs_text_printf(&d->vertices, "<circle cx=\"%d\" cy=\"%d\" %s/>", (int)x, (int)y,
                   root->colour == RS_COLOUR_Z || root->colour == RS_COLOUR_I
                       ? "r=\"4.5\" fill=\"#fff\""
                       : "r=\"2.3\"");
    return x;
}

void rs_tree_draw(rs_text *out, const rs_forest *forest, int tree, double x, double y) {
    drawing d = {.forest = forest, .next_leaf = round(x - rs_tree_extent(forest, tree).width / 2)};
    place(&d, tree, round(y));
    rs_text_printf(out,
                   "<g stroke=\"" RS_SVG_INK "\" stroke-width=\"1.2\"><path d=\"%s\"/>%s</g>\n",
                   rs_text_string(&d.edges), rs_text_string(&d.vertices));
    rs_text_clear(&d.edges);
    rs_text_clear(&d.vertices);
}
