/* A tree drawn: the root at the bottom, y and e vertices as dots, z and i vertices as circles. */
#ifndef RS_REPORT_TREE_DRAWING_H
#define RS_REPORT_TREE_DRAWING_H

#include "trees/forest.h"

/* In pixels, between the centres of the outermost vertices. */
typedef struct {
    double width, height;
} rs_extent;

rs_extent rs_tree_extent(const rs_forest *forest, int tree);

/* A sentence or two that say how to read the trees of a family. */
const char *rs_tree_legend(rs_tree_family family);

/* Centred on x = 0, with its root at y = 0. */
void rs_tree_draw_svg(rs_text *out, const rs_forest *forest, int tree);

/* As a picture environment, at most 75 points wide. */
void rs_tree_draw_latex(rs_text *out, const rs_forest *forest, int tree);

#endif
