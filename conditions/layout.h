/* The coefficients of a method with one gamma as a flat vector: gamma, then N and A by rows
 * (strictly lower triangles), then the weight vectors. */
#ifndef RS_CONDITIONS_LAYOUT_H
#define RS_CONDITIONS_LAYOUT_H

typedef struct {
    int stages, weights;
} rs_layout;

enum { RS_AT_GAMMA = 0 };

static inline int rs_at_beta(int row, int column) {
    return 1 + row * (row - 1) / 2 + column;
}

static inline int rs_at_alpha(rs_layout layout, int row, int column) {
    return rs_at_beta(layout.stages, 0) + row * (row - 1) / 2 + column;
}

static inline int rs_at_weight(rs_layout layout, int weight, int stage) {
    return rs_at_alpha(layout, layout.stages, 0) + weight * layout.stages + stage;
}

static inline int rs_layout_size(rs_layout layout) {
    return rs_at_weight(layout, layout.weights, 0);
}

/* One term of: coefficient = offset + sum of factor * unknown. */
typedef struct {
    int coefficient, unknown;
    double factor;
} rs_link;

/* Coefficients as affine functions of the unknowns. */
typedef struct {
    rs_layout layout;
    int unknown_count, link_count;
    int *home;       /* for each unknown, rising, the coefficient that equals it */
    rs_link *links;  /* all other dependence */
    double *offsets; /* for each coefficient */
} rs_affine_map;

#endif
