/* The coefficients of a method with one gamma as a flat vector: gamma, then N and A by rows
 * (strictly lower triangles), then the weight vectors. */
#ifndef RS_CONDITIONS_PACKING_H
#define RS_CONDITIONS_PACKING_H

#include <stdbool.h>

/* Where A, or the implicit table of a pair, has gamma on its diagonal. B has it in every stage, so
 * that W exists for an ESDIRK. */
typedef enum { RS_STRUCTURE_EXPLICIT, RS_STRUCTURE_SDIRK, RS_STRUCTURE_ESDIRK } rs_structure_kind;

typedef struct {
    int stages, weights;
    rs_structure_kind structure;
    bool paired; /* A is the explicit table of a pair and B the implicit one, with the same weights
                  */
} rs_packing;

enum { RS_AT_GAMMA = 0 };

/* A has gamma on its diagonal from this stage on. */
static inline int rs_first_implicit_stage(rs_packing packing) {
    return packing.paired || packing.structure == RS_STRUCTURE_EXPLICIT
               ? packing.stages
               : packing.structure == RS_STRUCTURE_ESDIRK;
}

/* The first row of B stands for a row of zeros. */
static inline bool rs_is_esdirk_pair(rs_packing packing) {
    return packing.paired && packing.structure == RS_STRUCTURE_ESDIRK;
}

static inline int rs_at_beta(int row, int column) {
    return 1 + row * (row - 1) / 2 + column;
}

static inline int rs_at_alpha(rs_packing packing, int row, int column) {
    return rs_at_beta(packing.stages, 0) + row * (row - 1) / 2 + column;
}

static inline int rs_at_weight(rs_packing packing, int weight, int stage) {
    return rs_at_alpha(packing, packing.stages, 0) + weight * packing.stages + stage;
}

static inline int rs_packing_size(rs_packing packing) {
    return rs_at_weight(packing, packing.weights, 0);
}

/* One term of: coefficient = offset + sum of factor * unknown. */
typedef struct {
    int coefficient, unknown;
    double factor;
} rs_link;

/* Coefficients as affine functions of the unknowns. */
typedef struct {
    rs_packing packing;
    int unknown_count, link_count;
    int *home;       /* for each unknown, rising, the coefficient that equals it */
    rs_link *links;  /* all other dependence */
    double *offsets; /* for each coefficient */
} rs_affine_map;

#endif
