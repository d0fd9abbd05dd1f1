/* The linear system of one stage, for each kind of step. Equation numbers are those of
 * Steinebach, arXiv:2511.21252. */
#ifndef RS_INTEGRATE_STAGES_GENERIC_H
#define RS_INTEGRATE_STAGES_GENERIC_H

#include "integrate/workspace_generic.h"

static inline const scalar *gamma_of(const workspace *w, int stage) {
    return row_of(w, RS_ROW_DIAGONAL) + rs_column(w->base.method, stage);
}

static rs_status evaluate(workspace *w, rs_term term, const scalar *t, const scalar *y,
                          scalar *out) {
    w->base.counters.evaluations++;
    const rs_status status = call_f(w, term, t, y, out);
    return status == RS_OK && !vector_is_finite(out, (size_t)w->size) ? RS_NOT_FINITE : status;
}

/* origin + the first `count` stage vectors, weighted. */
static void step_from_origin(workspace *w, scalar *restrict out, const scalar *weights, int count) {
    vector_combine(out, weights, w->u, count, w->size);
    for (int i = 0; i < w->size; i++)
        scalar_add(out + i, out + i, w->origin + i);
}

/* Sets `point` and `stage_t` for the stage vector in `column`, from the first `known` of them. */
static void move_to_stage(workspace *w, int column, int known) {
    const int stage = w->base.method->width > w->base.method->stages ? column / 2 : column;
    step_from_origin(w, w->point, row_of(w, rs_stage_row(stage)), known);
    scalar_fma(w->stage_t, row_of(w, RS_ROW_ALPHA_SUMS) + column, w->h, w->t);
}

static rs_status linearise(workspace *w, const scalar *t, const scalar *y) {
    const size_t length = rs_system_jacobian_length(w->base.system);
    vector_zero(w->jacobian, length);
    const rs_status status = differentiate(w, t, y);
    if (status != RS_OK)
        return status;
    w->has_jacobian =
        vector_is_finite(w->jacobian, length) && vector_is_finite(w->f_t, (size_t)w->size);
    return w->has_jacobian ? RS_OK : RS_NOT_FINITE;
}

static rs_status count_factorisation(workspace *w, bool regular) {
    w->base.counters.factorisations++;
    w->has_factors = regular;
    return regular ? RS_OK : RS_SINGULAR;
}

static void solve(workspace *w, scalar *x) {
    w->base.counters.solves++;
    substitute(w, x);
}

/* Column by column if it is dense, and diagonal by diagonal in a band, so that loops are long. */
static void scale_jacobian(workspace *w, const scalar *scale) {
    const rs_matrix_layout *layout = &w->base.system->layout, *wider = &w->factor_layout;
    scalar *restrict factors = w->factors;
    const rs_sparsity *list = w->base.system->list;
    if (list) {
        vector_zero(factors, wider->length);
        for (int k = 0; k < list->nonzeros; k++) {
            scalar *sum = factors + rs_at(wider, list->rows[k], list->columns[k]);
            scalar_fma(sum, scale, w->jacobian + k, sum);
        }
        return;
    }
    if (!layout->banded) {
        for (size_t k = 0; k < layout->length; k++)
            scalar_mul(factors + k, scale, w->jacobian + k);
        return;
    }
    vector_zero(factors, wider->length);
    for (int below = -layout->upper; below <= layout->lower; below++)
        for (int j = FLINT_MAX(0, -below); j < w->size - FLINT_MAX(0, below); j++)
            scalar_mul(factors + rs_at(wider, j + below, j), scale,
                       w->jacobian + rs_at(layout, j + below, j));
}

/* Where pivots on the diagonal fail for a large listed Jacobian, a shorter step is the cheaper
 * cure. */
static bool has_room_for_factors(workspace *w) {
    enum { LARGEST_DENSE_FALLBACK = 2000 };
    if (!w->factors && w->size <= LARGEST_DENSE_FALLBACK)
        w->factors = vector_new(w->factor_layout.length, w->precision);
    return w->factors != NULL;
}

/* M - h gamma J. */
static rs_status factorise_row_matrix(workspace *w, int stage) {
    const rs_system *system = w->base.system;
    scalar_mul(w->first, w->h, gamma_of(w, stage));
    scalar_mul_d(w->first, w->first, -1);
    if (factorise_sparsely(w, w->first))
        return count_factorisation(w, true);
    if (!has_room_for_factors(w))
        return count_factorisation(w, false);
    scale_jacobian(w, w->first);
    for (int j = 0; j < w->size && !system->mass; j++) {
        scalar *sum = w->factors + rs_at(&w->factor_layout, j, j);
        scalar_add_d(sum, sum, system->diagonal[j]);
    }
    for (size_t k = 0; k < system->mass_count; k++) {
        const rs_mass_entry *entry = system->mass_entries + k;
        scalar *sum = w->factors + rs_at(&w->factor_layout, entry->row, entry->column);
        scalar_add_d(sum, sum, entry->value);
    }
    return count_factorisation(w, factorise(w));
}

/* g_z, the rows and columns of J where M is zero. It does not depend on h. */
static rs_status factorise_algebraic_block(workspace *w) {
    const rs_system *system = w->base.system;
    const rs_matrix_layout *layout = &system->layout, *block = &w->factor_layout;
    vector_zero(w->factors, block->length);
    for (int j = 0; j < block->size; j++)
        for (int i = rs_first_row(block, j); i < rs_end_row(block, j); i++) {
            const int row = system->algebraic[i], column = system->algebraic[j];
            if (row >= rs_first_row(layout, column) && row < rs_end_row(layout, column))
                scalar_set(w->factors + rs_at(block, i, j),
                           w->jacobian + rs_at(layout, row, column));
        }
    return count_factorisation(w, factorise(w));
}

static void multiply_by_mass(workspace *w, scalar *out, const scalar *x) {
    const rs_system *system = w->base.system;
    if (!system->mass) {
        for (int i = 0; i < w->size; i++)
            scalar_mul_d(out + i, x + i, system->diagonal[i]);
        return;
    }
    vector_zero(out, (size_t)w->size);
    for (size_t k = 0; k < system->mass_count; k++) {
        const rs_mass_entry *entry = system->mass_entries + k;
        scalar_mul_d(w->first, x + entry->column, entry->value);
        scalar_add(out + entry->row, out + entry->row, w->first);
    }
}

/* Sets `sum` to the earlier stages, weighted by this stage's row of the coupling matrix. */
static void couple(workspace *w, int stage) {
    vector_combine(w->sum, row_of(w, rs_coupling_row(w->base.method, stage)), w->u, stage, w->size);
}

/* out += scale h gamma_i f_t */
static void add_time_term(workspace *w, scalar *out, int stage, const scalar *scale) {
    if (w->base.system->problem.autonomous)
        return;
    scalar_mul(w->second, scale, w->h);
    scalar_mul(w->second, w->second, row_of(w, RS_ROW_GAMMA_SUMS) + stage);
    vector_add_multiple(out, w->second, w->f_t, w->size);
}

/* Equation (4) for u = G k:
 * (M - h gamma J) u_i = gamma (h f + M sum_j c_ij u_j + h^2 gamma_i f_t). */
static rs_status transformed_stage(workspace *w, int stage, const scalar *f, scalar *restrict u) {
    if (stage == 0 && factorise_row_matrix(w, stage) != RS_OK)
        return RS_SINGULAR;
    couple(w, stage);
    const scalar *coupled = w->sum, *gamma = gamma_of(w, stage);
    if (!w->base.system->unit_mass) {
        multiply_by_mass(w, w->point, w->sum);
        coupled = w->point;
    }
    for (int i = 0; i < w->size; i++) {
        scalar_fma(u + i, w->h, f + i, coupled + i);
        scalar_mul(u + i, u + i, gamma);
    }
    scalar_mul(w->first, w->h, gamma);
    add_time_term(w, u, stage, w->first);
    solve(w, u);
    return RS_OK;
}

/* out += J x */
static void add_jacobian_product(const workspace *w, scalar *out, const scalar *x) {
    const rs_matrix_layout *layout = &w->base.system->layout;
    const rs_sparsity *list = w->base.system->list;
    for (int k = 0; list && k < list->nonzeros; k++)
        scalar_fma(out + list->rows[k], w->jacobian + k, x + list->columns[k], out + list->rows[k]);
    for (int j = 0; !list && j < w->size; j++) {
        const int first = rs_first_row(layout, j);
        vector_add_multiple(out + first, x + j, w->jacobian + rs_at(layout, first, j),
                            rs_end_row(layout, j) - first);
    }
}

/* Equation (4) as it stands, with a new matrix wherever the diagonal of G changes. */
static rs_status classical_stage(workspace *w, int stage, const scalar *f, scalar *k) {
    const bool fits =
        stage > 0 && w->has_factors && scalar_equal(gamma_of(w, stage), gamma_of(w, stage - 1));
    if (!fits && factorise_row_matrix(w, stage) != RS_OK)
        return RS_SINGULAR;
    couple(w, stage);
    vector_set(k, f, w->size);
    add_jacobian_product(w, k, w->sum);
    for (int i = 0; i < w->size; i++)
        scalar_mul(k + i, k + i, w->h);
    add_time_term(w, k, stage, w->h);
    solve(w, k);
    return RS_OK;
}

/* Equation (7): -gamma g_z k_i = g + [g_y g_z] (gamma l_i + sum_j gamma_ij (l_j, k_j))
 * + h gamma_i g_t. On entry `u` holds l_i, and zeros in the place of k_i. */
static rs_status algebraic_stage(workspace *w, int stage, const scalar *f, scalar *u) {
    const rs_system *system = w->base.system;
    const rs_matrix_layout *layout = &system->layout;
    if (!w->has_factors && factorise_algebraic_block(w) != RS_OK)
        return RS_SINGULAR;
    couple(w, stage);
    vector_add_multiple(w->sum, gamma_of(w, stage), u, w->size);
    scalar_mul(w->first, w->h, row_of(w, RS_ROW_GAMMA_SUMS) + stage);
    scalar *restrict right = w->point;
    for (int k = 0; k < system->algebraic_count; k++) {
        const int i = system->algebraic[k];
        const int end = w->size - i > layout->upper ? i + layout->upper + 1 : w->size;
        scalar_fma(right + k, w->first, w->f_t + i, f + i);
        for (int j = i > layout->lower ? i - layout->lower : 0; j < end; j++)
            scalar_fma(right + k, w->jacobian + rs_at(layout, i, j), w->sum + j, right + k);
    }
    solve(w, right);
    scalar_mul_d(w->first, gamma_of(w, stage), -1);
    for (int k = 0; k < system->algebraic_count; k++)
        scalar_div(u + system->algebraic[k], right + k, w->first);
    return RS_OK;
}

/* u = h f / M for a diagonal M, and 0 in an algebraic row. */
static void divide_by_mass(const workspace *w, scalar *restrict u, const scalar *f) {
    const rs_system *system = w->base.system;
    for (int i = 0; i < w->size; i++) {
        scalar_mul(u + i, w->h, f + i);
        if (system->diagonal[i] == 0)
            scalar_set_d(u + i, 0);
        else if (system->diagonal[i] != 1)
            scalar_div_d(u + i, u + i, system->diagonal[i]);
    }
}

/* Equation (6): l_i = h f. */
static rs_status explicit_stage(workspace *w, int stage, const scalar *f, scalar *restrict u) {
    divide_by_mass(w, u, f);
    return w->base.system->algebraic_count ? algebraic_stage(w, stage, f, u) : RS_OK;
}

/* Turns h (f - M u') of an interpolant u into an estimate of its error, with the step's last
 * factors: gamma (M - h gamma J)^-1 times it. That is Newton's correction in a stiff or algebraic
 * component, and about the defect's integral over a quarter of the step in any other. */
static void defect_to_error(workspace *w, scalar *defect) {
    const rs_system *system = w->base.system;
    const double quarter = 0.25, gamma = scalar_get_d(gamma_of(w, w->base.method->stages - 1));
    if (w->base.method->kind != RS_STEP_EXPLICIT) {
        solve(w, defect);
        for (int i = 0; i < w->size; i++)
            scalar_mul_d(defect + i, defect + i, gamma != 0 ? gamma : quarter);
        return;
    }
    for (int k = 0; k < system->algebraic_count; k++)
        scalar_div(w->point + k, defect + system->algebraic[k], w->h);
    if (system->algebraic_count)
        solve(w, w->point);
    for (int i = 0, k = 0; i < w->size; i++)
        if (system->diagonal[i] == 0)
            scalar_set(defect + i, w->point + k++);
        else
            scalar_mul_d(defect + i, defect + i, quarter / system->diagonal[i]);
}

#endif
