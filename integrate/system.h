/* A user's problem and tolerances, checked against a method, with the mass matrix sorted out. */
#ifndef RS_INTEGRATE_SYSTEM_H
#define RS_INTEGRATE_SYSTEM_H

#include "integrate/layout.h"
#include "integrate/method.h"
#include "integrate/sparsity.h"

typedef struct {
    int row, column;
    double value;
} rs_mass_entry;

typedef struct {
    rs_problem problem;
    rs_matrix_layout layout;     /* of df/dy and of M */
    const rs_sparsity *list;     /* df/dy is stored as a list at these places instead, or NULL */
    double *listed_values;       /* room for the problem's list, where df/dy is stored densely */
    double *mass;                /* NULL if M is diagonal */
    rs_mass_entry *mass_entries; /* those of `mass` that are not 0 */
    size_t mass_count;
    double *diagonal;    /* of M */
    double *row_mass;    /* the sum of each row of |M| */
    bool unit_mass;      /* M = I */
    int algebraic_count; /* zeros on the diagonal */
    int *algebraic;      /* their indices, ascending */
    double relative, *absolute;
} rs_system;

/* Leaves the tolerances to the caller. Call rs_system_clear whether or not it succeeds. */
rs_status rs_system_init(rs_system *system, const rs_problem *problem, const rs_method *method,
                         rs_error *error);
void rs_system_clear(rs_system *system);

static inline rs_status rs_system_call(const rs_system *system, rs_function function, double t,
                                       const double *y, double *out) {
    return function(t, y, out, system->problem.data) ? RS_INTERRUPTED : RS_OK;
}

/* The terms of the right-hand side. */
typedef enum { RS_F, RS_EXPLICIT_F, RS_TERMS } rs_term;

/* Entry (i, j) of M, which must lie within the layout. */
static inline double rs_system_mass(const rs_system *system, int i, int j) {
    if (system->mass)
        return system->mass[rs_at(&system->layout, i, j)];
    return i == j ? system->diagonal[i] : 0;
}

/* The numbers in df/dy as it is stored. */
static inline size_t rs_system_jacobian_length(const rs_system *system) {
    return system->list ? (size_t)system->list->nonzeros : system->layout.length;
}

/* The rank of an M that is not diagonal is never computed. */
static inline bool rs_system_may_be_algebraic(const rs_system *system) {
    return system->mass || system->algebraic_count;
}

/* The root mean square of x, in units of the tolerance at the larger of two states. */
double rs_system_norm(const rs_system *system, const double *x, const double *y,
                      const double *y_next);

/* The size below which the tolerances treat y_i as small. A component that they exempt takes that
 * of the largest component. */
double rs_system_typical(const rs_system *system, int i, double largest);
double rs_largest_magnitude(const double *x, int size);

static inline bool rs_all_finite(const double *x, size_t length) {
    size_t others = 0; /* counted, since a loop that may return early is not vectorised */
    for (size_t i = 0; i < length; i++)
        others += x[i] - x[i] != 0;
    return !others;
}

/* The magnitude of y' as far as it shows without a solve: 0 in an algebraic row. May be in place.
 */
void rs_system_rough_slope(double *slope, const rs_system *system, const double *f);

#endif
