/* A tree as SVG: the root at the bottom, y and e vertices as dots, z and i vertices as circles. */
#ifndef RS_REPORT_TREE_DRAWING_H
#define RS_REPORT_TREE_DRAWING_H

#include "trees/forest.h"

/* In pixels, between the centres of the outermost vertices. */
typedef struct {
    double width, height;
} rs_extent;

rs_extent rs_tree_extent(const rs_forest *forest, int tree);

/* Draws it centred on x, with its root at height y. */
void rs_tree_draw(rs_text *out, const rs_forest *forest, int tree, double x, double y);

#endif
