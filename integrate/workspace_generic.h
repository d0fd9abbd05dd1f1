/* What a stepper holds, over the field included before this file, and what that field's source
 * file must supply. All memory is taken once, except for dense factors of a listed Jacobian. */
#ifndef RS_INTEGRATE_WORKSPACE_GENERIC_H
#define RS_INTEGRATE_WORKSPACE_GENERIC_H

#include "integrate/newton.h"
#include "integrate/stepper.h"

typedef struct backend backend;

typedef struct {
    rs_stepper base;
    backend *backend;
    int size;
    long precision;
    rs_matrix_layout factor_layout; /* of size 0 if the steps are explicit */
    int stages_done;
    bool has_slope, has_jacobian, has_factors; /* at the step's origin, but see `newton` */
    bool moved;                                /* y is ahead of the origin */
    int *pivots;
    scalar *memory;
    size_t memory_length;

    scalar *coefficients, *weights;
    scalar *y, *origin, *trial, *estimate, *output, *point, *sum;
    scalar *u, *f; /* a vector for each column of the coefficients, and for each stage */
    scalar *jacobian, *f_t;
    scalar *factors; /* NULL while sparse factors serve a listed Jacobian */
    scalar *t, *h, *stage_t, *first, *second; /* single numbers; the last two are temporaries */

    /* For RS_STEP_NEWTON, whose Jacobian and factors may be those of an earlier step. */
    rs_newton newton;
    scalar *residual; /* of a block */
    scalar *last_slope;
    bool has_last_slope;
} workspace;

static rs_status call_f(workspace *w, rs_term term, const scalar *t, const scalar *y, scalar *out);

/* Sets `jacobian`, and `f_t` if it is needed, where the first vector of `f` was evaluated. */
static rs_status differentiate(workspace *w, const scalar *t, const scalar *y);

/* Factorises M + scale J without forming it in `factors`, or returns false. */
static bool factorise_sparsely(workspace *w, const scalar *scale);

/* Factorises the matrix in `factors`. False if it is singular. */
static bool factorise(workspace *w);
static void substitute(const workspace *w, scalar *x);
static void free_backend(workspace *w);

static inline const scalar *row_of(const workspace *w, int row) {
    return w->coefficients + row * w->base.method->width;
}

static inline bool needs_time_derivative(const workspace *w) {
    return !w->base.system->problem.autonomous && w->base.method->kind != RS_STEP_NEWTON;
}

static inline scalar *vector_of(const workspace *w, scalar *vectors, int stage) {
    return vectors + (size_t)stage * (size_t)w->size;
}

static inline void vector_set(scalar *out, const scalar *x, int size) {
    for (int i = 0; i < size; i++)
        scalar_set(out + i, x + i);
}

static inline void vector_round(double *out, const scalar *x, int size) {
    for (int i = 0; i < size; i++)
        out[i] = scalar_get_d(x + i);
}

static inline void vector_zero(scalar *x, size_t length) {
    for (size_t i = 0; i < length; i++)
        scalar_set_d(x + i, 0);
}

/* out += factor x */
static inline void vector_add_multiple(scalar *restrict out, const scalar *factor, const scalar *x,
                                       int size) {
    for (int i = 0; i < size; i++)
        scalar_fma(out + i, factor, x + i, out + i);
}

static void release(rs_stepper *stepper) {
    workspace *w = (workspace *)stepper;
    free_backend(w);
    vector_free(w->memory, w->memory_length);
    vector_free(w->factors, w->factor_layout.length);
    free(w->pivots);
    free(stepper->state);
    free(w);
}

static void allocate_numbers(workspace *w, long precision) {
    const size_t n = (size_t)w->size, s = (size_t)w->base.method->width;
    const bool newton = w->base.method->kind == RS_STEP_NEWTON;
    const struct {
        scalar **array;
        size_t length;
    } arrays[] = {
        {&w->coefficients, (size_t)rs_coefficient_count(w->base.method)},
        {&w->weights, s},
        {&w->y, n},
        {&w->origin, n},
        {&w->trial, n},
        {&w->estimate, n},
        {&w->output, n},
        {&w->point, n},
        {&w->sum, n},
        {&w->u, s * n},
        {&w->f, newton ? n : s * n},
        {&w->residual, newton ? (size_t)w->factor_layout.size : 0},
        {&w->last_slope, newton ? n : 0},
        {&w->jacobian, w->factor_layout.size ? rs_system_jacobian_length(w->base.system) : 0},
        {&w->f_t, n},
        {&w->t, 1},
        {&w->h, 1},
        {&w->stage_t, 1},
        {&w->first, 1},
        {&w->second, 1}};
    const size_t count = sizeof arrays / sizeof arrays[0];
    for (size_t k = 0; k < count; k++)
        w->memory_length += arrays[k].length;
    w->memory = vector_new(w->memory_length, precision);
    for (size_t k = 0, used = 0; w->memory && k < count; used += arrays[k++].length)
        *arrays[k].array = w->memory + used;
}

/* Leaves the coefficients and the backend to the caller. NULL if memory runs out. */
static workspace *workspace_new(const rs_stepper_operations *operations, const rs_method *method,
                                const rs_system *system, long precision) {
    workspace *w = calloc(1, sizeof(workspace));
    if (!w)
        return NULL;
    const int n = w->size = system->layout.size;
    w->base = (rs_stepper){.operations = operations, .method = method, .system = system};
    w->precision = w->newton.precision = precision;
    const rs_matrix_layout whole = rs_block_layout(&system->layout, method->block);
    w->factor_layout = rs_factor_layout(
        &whole, method->kind == RS_STEP_EXPLICIT ? system->algebraic_count : whole.size);
    allocate_numbers(w, precision);
    if (!system->list)
        w->factors = vector_new(w->factor_layout.length, precision);
    w->pivots = calloc((size_t)whole.size, sizeof(int));
    w->base.state = calloc((size_t)n, 5 * sizeof(double));
    if (!w->memory || !(w->factors || system->list) || !w->pivots || !w->base.state) {
        release(&w->base);
        return NULL;
    }
    w->base.before = w->base.state + n;
    w->base.trial = w->base.before + n;
    w->base.estimate = w->base.trial + n;
    w->base.output = w->base.estimate + n;
    return w;
}

#endif
