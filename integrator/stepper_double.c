/* The stepper in double: the user's functions, or differences, and LAPACK. */
#include <float.h>

#include "integrator/field_double.h"
#include "integrator/lu.h"
#include "integrator/sparse_lu.h"
#include "integrator/stepper_generic.h"

struct backend {
    rs_lu lu;
    rs_sparse_lu *sparse; /* NULL where it cannot serve */
    bool is_sparse;       /* which of the two holds the factors */
};

static rs_status call(const workspace *w, rs_function function, double t, const double *y,
                      double *out) {
    return function(t, y, out, w->base.system->problem.data) ? RS_INTERRUPTED : RS_OK;
}

static rs_status call_f(workspace *w, const double *t, const double *y, double *out) {
    return call(w, w->base.system->problem.f, *t, y, out);
}

/* Into `sum`. */
static rs_status call_shifted(workspace *w, double t, const double *y) {
    w->base.counters.difference_evaluations++;
    return call_f(w, &t, y, w->sum);
}

/* Balances truncation and round-off. Below 1 it shrinks only as sqrt |x|, since a small
 * component is often added to large ones. */
static double increment(double x) {
    return sqrt(DBL_EPSILON) * fmax(fabs(x), sqrt(fmax(fabs(x), 1e-5)));
}

/* Columns that share no row are shifted together, so a band costs its width in evaluations. */
static rs_status difference_jacobian(workspace *w) {
    const rs_matrix_layout *layout = &w->base.system->layout;
    const int n = w->size, width = FLINT_MIN(n, layout->lower + layout->upper + 1);
    vector_set(w->point, w->origin, n);
    for (int group = 0; group < width; group++) {
        for (int j = group; j < n; j += width)
            w->point[j] += increment(w->origin[j]);
        const rs_status status = call_shifted(w, *w->t, w->point);
        if (status != RS_OK)
            return status;
        for (int j = group; j < n; j += width) {
            const double shift = w->point[j] - w->origin[j];
            for (int i = rs_first_row(layout, j); i < rs_end_row(layout, j); i++)
                w->jacobian[rs_at(layout, i, j)] = (w->sum[i] - w->f[i]) / shift;
            w->point[j] = w->origin[j];
        }
    }
    return RS_OK;
}

/* The size of t says nothing of how fast f varies, only how coarsely t is resolved. The shift
 * stays within the step, where f is known to be defined. */
static rs_status difference_in_time(workspace *w) {
    const double h = fabs(*w->h), scale = fmax(fabs(*w->t), h);
    const double wanted = fmin(h, sqrt(DBL_EPSILON * scale * fmax(h, fmin(scale, 1))));
    const double later = *w->t + copysign(wanted, *w->h);
    const rs_status status = call_shifted(w, later, w->origin);
    for (int i = 0; i < w->size; i++)
        w->f_t[i] = (w->sum[i] - w->f[i]) / (later - *w->t);
    return status;
}

static rs_status differentiate(workspace *w) {
    const rs_problem *problem = &w->base.system->problem;
    const rs_status status = problem->jacobian
                                 ? call(w, problem->jacobian, *w->t, w->origin, w->jacobian)
                                 : difference_jacobian(w);
    if (status != RS_OK || problem->autonomous)
        return status;
    if (!problem->time_derivative)
        return difference_in_time(w);
    vector_zero(w->f_t, (size_t)w->size);
    return call(w, problem->time_derivative, *w->t, w->origin, w->f_t);
}

static bool factorise_sparsely(workspace *w, const double *scale) {
    backend *b = w->backend;
    b->is_sparse = b->sparse && rs_sparse_lu_factor(b->sparse, w->base.system->diagonal, *scale,
                                                    w->jacobian, w->f);
    return b->is_sparse;
}

static bool factorise(workspace *w) {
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
    w->backend = calloc(1, sizeof(backend));
    if (!w->backend) {
        release(&w->base);
        return NULL;
    }
    w->backend->lu =
        (rs_lu){.layout = w->factor_layout, .entries = w->factors, .pivots = w->pivots};
    if (method->kind != RS_STEP_EXPLICIT && !system->layout.banded && !system->mass)
        w->backend->sparse = rs_sparse_lu_new(w->size);
    vector_set(w->coefficients, method->coefficients, rs_coefficient_count(method));
    return &w->base;
}
