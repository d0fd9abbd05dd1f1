/* The coloured rooted trees that index order conditions. Knows no coefficients.
 *
 * A vertex is y (meagre) or z (fat), and a z vertex has at least two children. In the trees of an
 * IMEX pair a vertex is e (explicit) or i (implicit), and both count as y does. A forest may
 * also have the leaf t, for a derivative by time. It is a child like y, and has no condition. */
#ifndef RS_TREES_FOREST_H
#define RS_TREES_FOREST_H

#include <stdbool.h>
#include <stdint.h>

#include "base/limits.h"
#include "base/text.h"

typedef enum {
    RS_TREES_ODE, /* no z vertices */
    RS_TREES_ROW, /* the only child of a y vertex is y */
    RS_TREES_DA,  /* any children */
    RS_TREES_ARK  /* e and i vertices, with any children */
} rs_tree_family;

typedef enum { RS_COLOUR_Y, RS_COLOUR_Z, RS_COLOUR_E, RS_COLOUR_I, RS_COLOUR_T } rs_colour;

typedef struct {
    rs_colour colour; /* of the root */
    bool algebraic;   /* some vertex is z */
    int rho;          /* the number of y vertices */
    int order;        /* the lowest order that needs it: rho, and one more for a z root */
    int child_count;
    int first_child; /* in the forest's `children` */
    size_t text;     /* offset in the forest's `texts` */
    int text_length;
    uint64_t density, symmetry;
} rs_tree;

/* Trees are sorted by order, z roots first, and every tree follows its children. */
typedef struct {
    rs_tree_family family;
    bool time_leaves; /* set it before growing; t is then tree 0 */
    int order, count, child_total;
    int end[RS_MAX_ORDER + 2]; /* the trees of order p are end[p - 1] to end[p] - 1 */
    rs_tree *trees;
    int *children;
    rs_text texts;
} rs_forest;

/* The highest order that a family is listed to. Each has about a million trees up to there, except
 * that the trees of rk tables end with the highest order in use. */
static inline int rs_family_limit(rs_tree_family family) {
    return family == RS_TREES_ODE ? RS_MAX_ORDER : family == RS_TREES_ARK ? 10 : 12;
}

void rs_forest_init(rs_forest *forest, rs_tree_family family);
void rs_forest_clear(rs_forest *forest);

/* Adds the trees up to `order`, at most RS_MAX_ORDER + 1. Indices stay valid; pointers do not. */
void rs_forest_grow(rs_forest *forest, int order);

/* Children are sorted by the length of their text, then alphabetically. */
static inline int rs_tree_child(const rs_forest *forest, int tree, int k) {
    return forest->children[forest->trees[tree].first_child + k];
}

/* Such as "z(y,y(y))". */
static inline const char *rs_tree_text(const rs_forest *forest, int tree) {
    return forest->texts.data + forest->trees[tree].text;
}

#endif
