/* The stages of an implicit Runge-Kutta table or an IMEX pair, by a simplified Newton iteration
 * (Hairer and Wanner, Solving ODEs II, section IV.8).
 *
 * The unknowns are the stage vectors of one block, with M u_i = h f(t + c_i h, y0 + A_i . u). They
 * are used as they are solved for: a new call of f would multiply the iteration's error by the
 * stiffness. The Jacobian and the factors serve from step to step while the iteration is fast. */
#ifndef RS_INTEGRATE_NEWTON_GENERIC_H
#define RS_INTEGRATE_NEWTON_GENERIC_H

#include <math.h>

#include "integrate/stages_generic.h"

static double scaled_step(const workspace *w, int stage) {
    const double h = scalar_get_d(w->h);
    return w->base.method->block > 1 ? h : h * scalar_get_d(gamma_of(w, stage));
}

/* I (x) M - h A (x) J, with the stages of one component side by side so that a band stays one. */
static rs_status factorise_block(workspace *w, int first) {
    const rs_system *system = w->base.system;
    const rs_matrix_layout *layout = &system->layout;
    const int block = w->base.method->block;
    vector_zero(w->factors, w->factor_layout.length);
    for (int k = 0; k < block * block; k++) {
        const int row = k / block, column = k % block;
        scalar_mul(w->first, w->h, row_of(w, rs_stage_row(first + row)) + first + column);
        scalar_mul_d(w->first, w->first, -1);
        for (int j = 0; j < w->size; j++)
            for (int i = rs_first_row(layout, j); i < rs_end_row(layout, j); i++) {
                scalar *entry =
                    w->factors + rs_at(&w->factor_layout, i * block + row, j * block + column);
                scalar_mul(entry, w->first, w->jacobian + rs_at(layout, i, j));
                if (row == column)
                    scalar_add_d(entry, entry, rs_system_mass(system, i, j));
            }
    }
    return count_factorisation(w, factorise(w));
}

/* Sets `residual` to h f - M u, and leaves the last stage's time, point and f. */
static rs_status evaluate_block(workspace *w, int first) {
    const rs_method *method = w->base.method;
    const int block = method->block, known = rs_column(method, first + block - 1) + 1;
    for (int k = 0; k < block; k++) {
        const int column = rs_column(method, first + k);
        move_to_stage(w, column, known);
        const rs_status status = evaluate(w, RS_F, w->stage_t, w->point, w->f);
        if (status != RS_OK)
            return status;
        multiply_by_mass(w, w->sum, vector_of(w, w->u, column));
        for (int i = 0; i < w->size; i++) {
            scalar *residual = w->residual + i * block + k;
            scalar_mul(residual, w->h, w->f + i);
            scalar_sub(residual, residual, w->sum + i);
        }
    }
    return RS_OK;
}

static rs_status update_factors(workspace *w, int first) {
    const double step = scaled_step(w, first);
    if (w->has_jacobian && w->has_factors && rs_newton_keeps_factors(&w->newton, step))
        return RS_OK;
    /* New factors are worth a new Jacobian, but not twice in a step. */
    if (!w->has_jacobian || w->newton.jacobian_age > 0) {
        const rs_status status = linearise(w, w->stage_t, w->point);
        if (status != RS_OK)
            return status;
        rs_newton_note_jacobian(&w->newton);
    }
    w->newton.factored_step = step;
    return w->base.method->block > 1 ? factorise_block(w, first) : factorise_row_matrix(w, first);
}

/* Adds Newton's correction to the block. Returns its size, in the norm of rs_newton_judge. */
static double correct_block(workspace *w, int first) {
    const rs_method *method = w->base.method;
    const int block = method->block;
    const double damping = rs_newton_damping(&w->newton, scaled_step(w, first));
    solve(w, w->residual);
    w->base.counters.solves += block - 1;
    w->base.counters.stages += block;
    w->base.counters.iterations++;
    rs_newton_norm norm = {0};
    for (int k = 0; k < block; k++) {
        scalar *u = vector_of(w, w->u, rs_column(method, first + k));
        for (int i = 0; i < w->size; i++) {
            scalar *change = w->residual + i * block + k;
            scalar_mul_d(change, change, damping);
            scalar_add(u + i, u + i, change);
            rs_newton_norm_add(&norm, w->base.system, i, scalar_get_d(change), w->base.before[i],
                               scalar_get_d(w->point + i));
        }
    }
    return rs_newton_norm_value(&norm, &w->newton);
}

static void predict_block(workspace *w, int first) {
    const rs_method *method = w->base.method;
    const int known = rs_column(method, first);
    for (int j = 0; j < known; j++)
        scalar_set_d(w->weights + j, method->predictor[first * method->width + j]);
    for (int k = 0; k < method->block; k++) {
        scalar *u = vector_of(w, w->u, rs_column(method, first + k));
        vector_combine(u, w->weights, w->u, known, w->size);
        if (first == 0 && w->has_last_slope)
            vector_add_multiple(u, w->h, w->last_slope, w->size);
    }
}

static rs_status iterate(workspace *w, int first) {
    predict_block(w, first);
    rs_newton_begin(&w->newton);
    for (;;) {
        rs_status status = evaluate_block(w, first);
        if (status == RS_OK)
            status = update_factors(w, first);
        if (status != RS_OK)
            return status;
        const rs_newton_verdict verdict =
            rs_newton_judge(&w->newton, correct_block(w, first), scaled_step(w, first));
        if (verdict == RS_NEWTON_CONVERGED || verdict == RS_NEWTON_FAILED)
            return verdict == RS_NEWTON_CONVERGED ? RS_OK : RS_NOT_FOUND;
        w->has_jacobian = verdict != RS_NEWTON_RELINEARISE;
    }
}

/* A failure with an old Jacobian gets a second try with a new one. */
static rs_status solve_block(workspace *w, int first) {
    for (;;) {
        const bool fresh = !w->has_jacobian;
        const rs_status status = iterate(w, first);
        if (status == RS_OK || status == RS_INTERRUPTED)
            return status;
        w->base.counters.convergence_failures++;
        w->has_jacobian = false;
        if (fresh)
            return status;
    }
}

static rs_status evaluate_column(workspace *w, rs_term term, int column) {
    scalar *u = vector_of(w, w->u, column);
    move_to_stage(w, column, column);
    const rs_status status = evaluate(w, term, w->stage_t, w->point, w->f);
    if (status == RS_OK)
        divide_by_mass(w, u, w->f);
    return status;
}

static rs_status uncoupled_stage(workspace *w, int stage) {
    const rs_method *method = w->base.method;
    if (stage == 0 && w->has_last_slope && method->end_stage && !w->base.embedded) {
        for (int i = 0; i < w->size; i++)
            scalar_mul(w->u + i, w->h, w->last_slope + i);
        return RS_OK;
    }
    w->base.counters.stages++;
    return evaluate_column(w, RS_F, rs_column(method, stage));
}

/* The first stage of a block computes all of it. */
static rs_status newton_stage(workspace *w, int stage) {
    const rs_method *method = w->base.method;
    rs_status status = RS_OK;
    if (!method->is_implicit[stage])
        status = uncoupled_stage(w, stage);
    else if (method->block == 1 || stage == 0 || !method->is_implicit[stage - 1])
        status = solve_block(w, stage);
    if (status != RS_OK || !w->base.system->problem.explicit_f)
        return status;
    return evaluate_column(w, RS_EXPLICIT_F, rs_column(method, stage) + 1);
}

/* Keeps the slope at the end of an accepted step, or else that of its last stage. */
static void carry_over(workspace *w) {
    const rs_method *method = w->base.method;
    const int stage = method->end_stage ? method->end_stage : method->step_stages - 1;
    const scalar *u = vector_of(w, w->u, rs_column(method, stage));
    for (int i = 0; i < w->size; i++)
        scalar_div(w->last_slope + i, u + i, w->h);
    w->has_last_slope = true;
    w->has_jacobian &= rs_newton_keeps_jacobian(&w->newton);
}

/* As defect_to_error: the change in the block's last stage if each of its equations is off by the
 * defect. */
static void newton_defect_to_error(workspace *w, scalar *defect) {
    const rs_method *method = w->base.method;
    const int block = method->block;
    const double factored = w->newton.factored_step / scalar_get_d(w->h);
    int last = method->stages - 1;
    while (last > 0 && !method->is_implicit[last])
        last--;
    if (!w->has_factors) {
        for (int i = 0; i < w->size; i++)
            scalar_mul_d(defect + i, defect + i, 0.25);
        return;
    }
    for (int k = 0; k < block * w->size; k++)
        scalar_set(w->residual + k, defect + k / block);
    solve(w, w->residual);
    const scalar *row = row_of(w, rs_stage_row(last)) + last + 1 - block;
    for (int i = 0; i < w->size; i++) {
        if (block > 1)
            vector_combine(defect + i, row, w->residual + i * block, block, 1);
        scalar_mul_d(defect + i, block > 1 ? defect + i : w->residual + i, factored);
    }
}

#endif
