/* The tree equations. For a y root, y_t' is the product of the components of its children, and for
 * a z root 0 is that product less y_t. From y = 0 the solution is time^rho / density, and one step
 * of length h gives h^rho b . Phi(t). */
#ifndef RS_CHECK_PROBE_EQUATIONS_H
#define RS_CHECK_PROBE_EQUATIONS_H

#include "rowsmith/probe_step.h"
#include "trees/forest.h"

/* What occurs anywhere in a tree. */
enum {
    RS_HAS_Z = 1,
    RS_HAS_T = 2,
    RS_HAS_E = 4,
    RS_HAS_I = 8,
    RS_HAS_STATE_LEAF = 16,   /* a leaf that is not t */
    RS_HAS_ONLY_CHILD_T = 32, /* the one place where df/dt is not zero at the start */
    RS_HAS_INNER_VERTEX = 64  /* one that is neither root nor leaf */
};

enum { RS_TIME_CHILD = -1 };

/* One more component has y' = t^24, and no condition. No single step integrates that well, so it
 * shows whether there were several, and how far beyond the step f was evaluated. */
enum { RS_QUADRATURE_DEGREE = 24 };

typedef struct {
    const char *tree; /* NULL for that quadrature */
    int rho, order, first_child, child_count;
    double density;
    bool algebraic, implicit; /* its root is z, or i */
    unsigned has;
} rs_probe_component;

struct rs_probe {
    rs_probe_options options;
    rs_forest forest;
    rs_probe_component *components; /* each follows its children; component 0 has y' = 1 */
    int *children;                  /* components, or RS_TIME_CHILD */
    int size, child_total, quadrature;
};

/* The flags that give these equations, such as "--order 4 --dae". The caller frees it. */
char *rs_probe_flags(const rs_probe_options *options);

#endif
