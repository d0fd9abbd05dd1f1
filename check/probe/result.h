/* What one step on the tree equations showed of each condition, and the orders that follow. */
#ifndef RS_CHECK_PROBE_RESULT_H
#define RS_CHECK_PROBE_RESULT_H

#include "check/probe/equations.h"

/* From best to worst. */
typedef enum {
    RS_PROBE_HOLDS,
    RS_PROBE_TOO_COARSE, /* within a tolerance that a failure could be within too */
    RS_PROBE_DOUBTFUL,   /* beyond round-off, but right in half of the digits */
    RS_PROBE_FAILS
} rs_probe_status;

/* The classes of problems. Each has an order of its own. */
typedef enum {
    RS_ON_ODE,
    RS_ON_TIME_DEPENDENT,
    RS_ON_DAE,
    RS_ON_TIME_DEPENDENT_DAE,
    RS_ON_EXPLICIT_PART,
    RS_ON_IMPLICIT_PART,
    RS_PROBLEM_CLASS_COUNT
} rs_problem_class;

typedef struct {
    const char *key, *phrase; /* "dae", "on index-1 DAEs" */
    unsigned without;         /* its trees are those that have none of this */
    unsigned needs;           /* it is tested if the equations have this */
} rs_problem_class_description;

extern const rs_problem_class_description rs_problem_classes[RS_PROBLEM_CLASS_COUNT];

typedef struct {
    double weight; /* b . Phi(t) */
    rs_probe_status status;
} rs_probed_tree;

typedef struct {
    const char *kind; /* such as "abscissae" */
    char *message;
} rs_probe_cause;

struct rs_probe_result {
    const rs_probe *probe;
    double step;
    int digits;
    rs_probed_tree *trees;             /* one for each component */
    int order[RS_PROBLEM_CLASS_COUNT]; /* -1 where not tested */
    rs_probe_status status;            /* the worst among the trees that limit an order */
    double largest_residual;           /* among the trees that an order rests on */
    double quadrature_error;           /* relative */
    rs_probe_cause *causes;
    int cause_count;
};

/* The step has a far smaller error in that quadrature than one step has. */
static inline bool rs_probe_took_several_steps(const rs_probe_result *result) {
    return result->quadrature_error < 0.02;
}

static inline double rs_probe_residual(const rs_probe_result *result, int component) {
    return result->trees[component].weight - 1 / result->probe->components[component].density;
}

/* The component is a tree that does not hold, of the lowest such order in some class. */
bool rs_probe_limits_an_order(const rs_probe_result *result, int component);

/* The highest order to which all trees hold that have none of `without`. */
int rs_probe_order_without(const rs_probe_result *result, unsigned without);

#endif
