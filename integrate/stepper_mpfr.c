/* The stepper in MPFR, for small dense problems. */
#include "integrate/field_mpfr.h"
#include "integrate/stepper_generic.h"

struct backend {
    rs_precise_function terms[RS_TERMS];
    rs_pool pool, wide_pool;
    scalar *wide; /* at twice the precision: y, t, f there, and f beside it */
};

static size_t wide_length(const workspace *w) {
    return 3 * (size_t)w->size + 1;
}

static rs_status call_with(const workspace *w, rs_term term, rs_pool *pool, const scalar *t,
                           const scalar *y, scalar *out) {
    pool->used = 0;
    return w->backend->terms[term](t, y, out, pool) ? RS_INTERRUPTED : RS_OK;
}

static rs_status call_f(workspace *w, rs_term term, const scalar *t, const scalar *y, scalar *out) {
    return call_with(w, term, &w->backend->pool, t, y, out);
}

/* At 2p bits, a shift of 2^-p leaves both truncation and round-off at 2^-p. */
static rs_status differentiate(workspace *w, const scalar *time, const scalar *y) {
    const int n = w->size, variables = n + needs_time_derivative(w);
    const mpfr_prec_t bits = w->backend->pool.precision;
    rs_pool *pool = &w->backend->wide_pool;
    scalar *point = w->backend->wide, *t = point + n, *centre = t + 1, *shifted = centre + n;
    vector_set(point, y, n);
    scalar_set(t, time);
    mpfr_set_ui_2exp(w->first, 1, -bits, MPFR_RNDN);
    w->base.counters.jacobians++;
    w->base.counters.difference_evaluations += variables + 1;
    rs_status status = call_with(w, RS_F, pool, t, point, centre);
    for (int j = 0; j < variables && status == RS_OK; j++) {
        scalar *column = j < n ? w->jacobian + j * n : w->f_t;
        scalar_add(point + j, point + j, w->first);
        status = call_with(w, RS_F, pool, t, point, shifted);
        scalar_set(point + j, j < n ? y + j : time);
        for (int i = 0; i < n; i++) {
            scalar_sub(column + i, shifted + i, centre + i);
            mpfr_mul_2si(column + i, column + i, bits, MPFR_RNDN);
        }
    }
    return status;
}

static bool factorise_sparsely(workspace *w, const scalar *scale) {
    (void)w;
    (void)scale;
    return false;
}

/* With partial pivoting. Entries off the diagonal are left negated, so that every update is one
 * multiply-add. */
static bool factorise(workspace *w) {
    const int n = w->factor_layout.size;
    for (int k = 0; k < n; k++) {
        scalar *column = w->factors + k * n;
        int pivot = k;
        for (int i = k + 1; i < n; i++)
            if (mpfr_cmpabs(column + i, column + pivot) > 0)
                pivot = i;
        if (mpfr_zero_p(column + pivot))
            return false;
        w->pivots[k] = pivot;
        for (int j = k; j < n; j++)
            mpfr_swap(w->factors + k + j * n, w->factors + pivot + j * n);
        for (int i = 0; i < n; i++) {
            if (i > k)
                scalar_div(column + i, column + i, column + k);
            if (i != k)
                mpfr_neg(column + i, column + i, MPFR_RNDN);
        }
        for (int j = k + 1; j < n; j++)
            vector_add_multiple(w->factors + k + 1 + j * n, w->factors + k + j * n, column + k + 1,
                                n - k - 1);
    }
    return true;
}

static void substitute(const workspace *w, scalar *x) {
    const int n = w->factor_layout.size;
    for (int k = 0; k < n; k++) {
        mpfr_swap(x + k, x + w->pivots[k]);
        vector_add_multiple(x + k + 1, x + k, w->factors + k + 1 + k * n, n - k - 1);
    }
    for (int k = n - 1; k >= 0; k--) {
        scalar_div(x + k, x + k, w->factors + k + k * n);
        vector_add_multiple(x, x + k, w->factors + k * n, k);
    }
}

static void free_backend(workspace *w) {
    if (!w->backend)
        return;
    rs_pool_clear(&w->backend->pool);
    rs_pool_clear(&w->backend->wide_pool);
    vector_free(w->backend->wide, wide_length(w));
    free(w->backend);
}

rs_stepper *rs_mpfr_stepper(const rs_method *method, const rs_system *system,
                            const rs_precise_function terms[RS_TERMS], mpfr_prec_t precision) {
    workspace *w = workspace_new(&operations, method, system, precision);
    if (!w)
        return NULL;
    w->backend = RS_NEW(backend, 1);
    *w->backend = (backend){.terms = {terms[RS_F], terms[RS_EXPLICIT_F]},
                            .pool.precision = precision,
                            .wide_pool.precision = 2 * precision,
                            .wide = vector_new(wide_length(w), 2 * precision)};
    const int count = rs_coefficient_count(method);
    arb_ptr coefficients = rs_method_coefficients(method, precision);
    for (int k = 0; k < count; k++)
        if (!arb_contains_zero(coefficients + k))
            arf_get_mpfr(w->coefficients + k, arb_midref(coefficients + k), MPFR_RNDN);
    _arb_vec_clear(coefficients, count);
    return &w->base;
}

mpfr_ptr rs_mpfr_state(rs_stepper *stepper) {
    return ((workspace *)stepper)->y;
}

mpfr_srcptr rs_mpfr_output(rs_stepper *stepper) {
    return ((workspace *)stepper)->output;
}
