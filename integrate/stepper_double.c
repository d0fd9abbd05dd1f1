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
    double work[];        /* for differences */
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

static bool factorise(workspace *w) {
    w->backend->lu.entries = w->factors;
    return rs_lu_factor(&w->backend->lu);
}

static void substitute(const workspace *w, double *x) {
    if (w->backend->is_sparse)
        rs_sparse_lu_solve(x, w->backend->sparse);
    else
        rs_lu_solve(x, &w->backend->lu);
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
    w->backend = calloc(1, sizeof(backend) + RS_DERIVATIVE_WORK * (size_t)w->size * sizeof(double));
    if (w->backend && system->list)
        w->backend->sparse = rs_sparse_lu_for_list(system->list);
    if (!w->backend || (system->list && !w->backend->sparse)) {
        release(&w->base);
        return NULL;
    }
    w->backend->lu = (rs_lu){.layout = w->factor_layout, .pivots = w->pivots};
    if (method->kind != RS_STEP_EXPLICIT && method->block == 1 && !system->list &&
        !system->layout.banded && !system->mass)
        w->backend->sparse = rs_sparse_lu_new(w->size);
    vector_set(w->coefficients, method->coefficients, rs_coefficient_count(method));
    return &w->base;
}
