/* The stepping algorithm, over the field included before this file. */
#ifndef RS_INTEGRATE_STEPPER_GENERIC_H
#define RS_INTEGRATE_STEPPER_GENERIC_H

#include "integrate/newton_generic.h"

static rs_status compute_stage(workspace *w, int stage) {
    const rs_method *method = w->base.method;
    if (method->kind == RS_STEP_NEWTON)
        return newton_stage(w, stage);
    scalar *f = vector_of(w, w->f, method->f_stage[stage]), *u = vector_of(w, w->u, stage);
    if (stage > 0 && method->f_stage[stage] == stage) {
        move_to_stage(w, stage, stage);
        const rs_status status = evaluate(w, RS_F, w->stage_t, w->point, f);
        if (status != RS_OK)
            return status;
    }
    w->base.counters.stages++;
    if (method->kind == RS_STEP_TRANSFORMED)
        return transformed_stage(w, stage, f, u);
    return method->kind == RS_STEP_CLASSICAL ? classical_stage(w, stage, f, u)
                                             : explicit_stage(w, stage, f, u);
}

static rs_status compute_stages(workspace *w, int count) {
    for (; w->stages_done < count; w->stages_done++) {
        const rs_status status = compute_stage(w, w->stages_done);
        if (status != RS_OK)
            return status;
    }
    return RS_OK;
}

/* The whole right-hand side. It overwrites `estimate` if that has two terms. */
static rs_status evaluate_terms(workspace *w, const scalar *t, const scalar *y, scalar *out) {
    rs_status status = evaluate(w, RS_F, t, y, out);
    if (status != RS_OK || !w->base.system->problem.explicit_f)
        return status;
    status = evaluate(w, RS_EXPLICIT_F, t, y, w->estimate);
    for (int i = 0; i < w->size; i++)
        scalar_add(out + i, out + i, w->estimate + i);
    return status;
}

/* Makes the state the origin of the next step. Until now dense output could use the last step's
 * origin, stages and factors. */
static void begin_step(workspace *w, double t) {
    const rs_method *method = w->base.method;
    if (w->moved) {
        vector_set(w->origin, w->y, w->size);
        vector_round(w->base.before, w->y, w->size);
        w->moved = w->has_slope = false;
        if (method->kind != RS_STEP_NEWTON) {
            w->has_slope =
                method->end_stage && w->stages_done > method->end_stage && !w->base.embedded;
            if (w->has_slope)
                vector_set(w->f, vector_of(w, w->f, method->end_stage), w->size);
            w->has_jacobian = w->has_factors = false;
        } else if (w->stages_done) {
            carry_over(w);
        }
    }
    w->stages_done = 0;
    scalar_set_d(w->t, t);
}

static rs_status evaluate_origin(workspace *w) {
    const rs_status status = w->has_slope ? RS_OK : evaluate_terms(w, w->t, w->origin, w->f);
    w->has_slope = status == RS_OK && w->base.method->kind != RS_STEP_NEWTON;
    return status;
}

/* A step without Newton's method starts from f and its derivatives at the origin. */
static rs_status prepare_origin(workspace *w) {
    const rs_status status = evaluate_origin(w);
    return status != RS_OK || w->has_jacobian || !w->factor_layout.size
               ? status
               : linearise(w, w->t, w->origin);
}

static void restart(rs_stepper *stepper, const double *y) {
    workspace *w = (workspace *)stepper;
    for (int i = 0; i < w->size; i++)
        scalar_set_d(w->y + i, y[i]);
    vector_round(stepper->state, w->y, w->size);
    w->moved = true;
    w->has_jacobian = w->has_factors = w->has_last_slope = false;
    w->stages_done = 0;
}

static rs_status slope(rs_stepper *stepper, double t) {
    workspace *w = (workspace *)stepper;
    begin_step(w, t);
    const rs_status status = evaluate_origin(w);
    vector_round(stepper->output, w->f, w->size);
    return status;
}

STEP_ATTRIBUTES static rs_status attempt(rs_stepper *stepper, double t, double t_next) {
    workspace *w = (workspace *)stepper;
    const rs_method *method = stepper->method;
    const int count = rs_column(method, method->step_stages);
    w->newton.to_round_off = stepper->uncontrolled;
    begin_step(w, t);
    scalar_set_d(w->h, t_next);
    scalar_sub(w->h, w->h, w->t);
    rs_status status = method->kind == RS_STEP_NEWTON ? RS_OK : prepare_origin(w);
    if (status == RS_OK)
        status = compute_stages(w, method->step_stages);
    if (status != RS_OK)
        return status;
    step_from_origin(w, w->trial, row_of(w, RS_ROW_WEIGHTS), count);
    vector_combine(w->estimate, row_of(w, RS_ROW_ESTIMATE), w->u, count, w->size);
    for (int i = 0; stepper->embedded && i < w->size; i++)
        scalar_sub(w->trial + i, w->trial + i, w->estimate + i);
    vector_round(stepper->trial, w->trial, w->size);
    vector_round(stepper->estimate, w->estimate, w->size);
    return vector_is_finite(w->trial, (size_t)w->size) ? RS_OK : RS_NOT_FINITE;
}

static void accept(rs_stepper *stepper) {
    workspace *w = (workspace *)stepper;
    vector_set(w->y, w->trial, w->size);
    vector_round(stepper->state, w->y, w->size);
    w->moved = true;
}

/* Sets `weights` to the dense weights at tau, or to their derivatives by tau. */
static void set_dense_weights(workspace *w, const scalar *tau, bool derivative) {
    const rs_method *method = w->base.method;
    for (int j = 0; j < method->width; j++) {
        /* The coefficient of tau^(k + 1) is dense_k - dense_(k-1), with -weights as dense_(-1). */
        scalar *weight = w->weights + j, *coefficient = w->second;
        scalar_set_d(weight, 0);
        for (int k = method->dense_rows; k >= 0; k--) {
            scalar_set_d(coefficient, 0);
            if (k < method->dense_rows)
                scalar_set(coefficient, row_of(w, rs_dense_row(method, k)) + j);
            if (k > 0)
                scalar_sub(coefficient, coefficient, row_of(w, rs_dense_row(method, k - 1)) + j);
            else
                scalar_add(coefficient, coefficient, row_of(w, RS_ROW_WEIGHTS) + j);
            if (derivative)
                scalar_mul_d(coefficient, coefficient, k + 1);
            scalar_fma(weight, weight, tau, coefficient);
        }
        if (!derivative)
            scalar_mul(weight, weight, tau);
    }
}

static rs_status finish_output(workspace *w) {
    vector_round(w->base.output, w->output, w->size);
    return vector_is_finite(w->output, (size_t)w->size) ? RS_OK : RS_NOT_FINITE;
}

static rs_status interpolate(rs_stepper *stepper, double t) {
    workspace *w = (workspace *)stepper;
    const rs_status status = compute_stages(w, stepper->method->stages);
    if (status != RS_OK)
        return status;
    scalar *tau = w->first;
    scalar_set_d(tau, t);
    scalar_sub(tau, tau, w->t);
    scalar_div(tau, tau, w->h);
    set_dense_weights(w, tau, false);
    step_from_origin(w, w->output, w->weights, stepper->method->width);
    return finish_output(w);
}

static rs_status interpolation_error(rs_stepper *stepper, double tau) {
    workspace *w = (workspace *)stepper;
    const int width = stepper->method->width;
    rs_status status = compute_stages(w, stepper->method->stages);
    if (status != RS_OK)
        return status;
    scalar_set_d(w->first, tau);
    set_dense_weights(w, w->first, false);
    step_from_origin(w, w->point, w->weights, width);
    set_dense_weights(w, w->first, true);
    vector_combine(w->sum, w->weights, w->u, width, w->size);
    scalar_fma(w->first, w->first, w->h, w->t);
    status = evaluate_terms(w, w->first, w->point, w->output);
    if (status != RS_OK)
        return status;
    multiply_by_mass(w, w->point, w->sum);
    for (int i = 0; i < w->size; i++) {
        scalar_mul(w->output + i, w->output + i, w->h);
        scalar_sub(w->output + i, w->output + i, w->point + i);
    }
    if (stepper->method->kind == RS_STEP_NEWTON)
        newton_defect_to_error(w, w->output);
    else
        defect_to_error(w, w->output);
    return finish_output(w);
}

static const rs_stepper_operations operations = {
    restart, slope, attempt, accept, interpolate, interpolation_error, release};

#endif
