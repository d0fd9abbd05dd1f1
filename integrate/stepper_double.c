/* The stepper in double. */
#include <float.h>

#include "integrate/derivatives.h"
#include "integrate/field_double.h"
#include "integrate/lu.h"
#include "integrate/sparse_lu.h"
#include "integrate/stepper_generic.h"

struct backend {
    rs_lu lu;
    rs_sparse_lu *sparse; /* NULL where it cannot serve */
    bool is_sparse;       /* which of the two holds the factors */
    bool is_scaled;       /* the rows of `lu` were multiplied by `row_scales` */
    double *row_scales;
    double work[]; /* for differences, and then the row scales */
};

static rs_status call_f(workspace *w, rs_term term, const double *t, const double *y, double *out) {
    const rs_problem *problem = &w->base.system->problem;
    return rs_system_call(w->base.system, term == RS_F ? problem->f : problem->explicit_f, *t, y,
                          out);
}

static rs_status differentiate(workspace *w, const double *t, const double *y) {
    const rs_linearisation at = {w->base.system,   *t, *w->h, y, w->f, w->backend->work,
                                 &w->base.counters};
    const rs_status status = rs_jacobian(w->jacobian, &at);
    return status == RS_OK && needs_time_derivative(w) ? rs_time_derivative(w->f_t, &at) : status;
}

static bool factorise_sparsely(workspace *w, const double *scale) {
    backend *b = w->backend;
    b->is_sparse = b->sparse && rs_sparse_lu_factor(b->sparse, w->base.system->diagonal, *scale,
                                                    w->jacobian, w->f);
    return b->is_sparse;
}

/* Partial pivoting follows the units of y. Where the components of an ODE differ widely in size, it
 * may eliminate with the equation of a large one, whose round-off then breaks the conservation laws
 * among the small ones. So each row is divided by its component's size, rounded to a power of two.
 */
static bool choose_row_scales(const workspace *w) {
    const double widest_unscaled = 1e4;
    const rs_system *system = w->base.system;
    if (rs_system_may_be_algebraic(system))
        return false;
    const double largest_y = rs_largest_magnitude(w->origin, w->size);
    double *scales = w->backend->row_scales, least = INFINITY, most = 0;
    for (int i = 0; i < w->size; i++) {
        scales[i] =
            (fabs(w->origin[i]) + rs_system_typical(system, i, largest_y)) * system->row_mass[i];
        least = scales[i] < least ? scales[i] : least;
        most = scales[i] > most ? scales[i] : most;
    }
    if (!(most > widest_unscaled * least))
        return false;
    for (int i = 0; i < w->size; i++)
        scales[i] = ldexp(1, ilogb(fmin(most / scales[i], 1e60)));
    return true;
}

static bool factorise(workspace *w) {
    const rs_matrix_layout *layout = &w->factor_layout;
    const int block = w->base.method->block;
    w->backend->is_scaled = choose_row_scales(w);
    for (int j = 0; w->backend->is_scaled && j < layout->size; j++)
        for (int i = rs_first_row(layout, j); i < rs_end_row(layout, j); i++)
            w->factors[rs_at(layout, i, j)] *= w->backend->row_scales[block > 1 ? i / block : i];
    w->backend->lu.entries = w->factors;
    return rs_lu_factor(&w->backend->lu);
}

static void substitute(const workspace *w, double *x) {
    const backend *b = w->backend;
    const int block = w->base.method->block;
    if (b->is_sparse) {
        rs_sparse_lu_solve(x, b->sparse);
        return;
    }
    for (int i = 0; b->is_scaled && i < w->factor_layout.size; i++)
        x[i] *= b->row_scales[block > 1 ? i / block : i];
    rs_lu_solve(x, &b->lu);
}

static void free_backend(workspace *w) {
    if (w->backend)
        rs_sparse_lu_free(w->backend->sparse);
    free(w->backend);
}

rs_stepper *rs_double_stepper(const rs_method *method, const rs_system *system) {
    workspace *w = workspace_new(&operations, method, system, DBL_MANT_DIG);
    if (!w)
        return NULL;
    w->backend =
        calloc(1, sizeof(backend) + (RS_DERIVATIVE_WORK + 1) * (size_t)w->size * sizeof(double));
    if (w->backend && system->list)
        w->backend->sparse = rs_sparse_lu_for_list(system->list);
    if (!w->backend || (system->list && !w->backend->sparse)) {
        release(&w->base);
        return NULL;
    }
    w->backend->row_scales = w->backend->work + RS_DERIVATIVE_WORK * (size_t)w->size;
    w->backend->lu = (rs_lu){.layout = w->factor_layout, .pivots = w->pivots};
    if (method->kind != RS_STEP_EXPLICIT && method->block == 1 && !system->list &&
        !system->layout.banded && !system->mass)
        w->backend->sparse = rs_sparse_lu_new(w->size);
    vector_set(w->coefficients, method->coefficients, rs_coefficient_count(method));
    return &w->base;
}
