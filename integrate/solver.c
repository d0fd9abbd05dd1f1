#include "integrate/solver.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A singular matrix or a NaN may go away with a shorter step: 20 tries shorten it by 1e14. */
enum { MOST_FAILURES = 20, MOST_RETAKES = 3, REJECTIONS_BEFORE_PROJECTING = 3 };

rs_status rs_solver_report(const rs_solver *solver, rs_status status, rs_error *error) {
    const bool da = solver->stepper->method->kind == RS_STEP_EXPLICIT;
    const char *cause = "a function of the problem asked to stop";
    if (status == RS_SINGULAR)
        cause = da ? "g_z is singular" : "the matrix M - h gamma J is singular";
    else if (status == RS_NOT_FINITE)
        cause = "f, its derivatives or the step gave NaN or infinity";
    else if (status == RS_STEP_UNDERFLOW)
        cause = "the step size fell below the resolution of t";
    else if (status == RS_NOT_FOUND)
        cause = "Newton's method does not converge on an implicit stage";
    else if (status == RS_NO_MEMORY)
        cause = "memory ran out";
    if (status == RS_STEP_LIMIT)
        return rs_fail(error, status, "at t = %.10g: the limit of %ld steps was reached", solver->t,
                       solver->step_limit);
    return status == RS_OK ? RS_OK : rs_fail(error, status, "at t = %.10g: %s", solver->t, cause);
}

static rs_status attempt(rs_solver *solver, double t_next, bool controlled) {
    solver->stepper->uncontrolled = !controlled;
    solver->t_before = solver->t;
    return solver->stepper->operations->attempt(solver->stepper, solver->t, t_next);
}

static void accept(rs_solver *solver, double t_next) {
    solver->stepper->operations->accept(solver->stepper);
    solver->stepper->counters.accepted++;
    solver->t = t_next;
    solver->start_unchecked = false;
    solver->interpolant = RS_INTERPOLANT_USABLE;
}

/* The size of y'' in tolerances, from an Euler step of size h along the slope in `output`. */
static rs_status probe_curvature(double *curvature, rs_solver *solver, double h) {
    const rs_system *system = &solver->system;
    rs_stepper *stepper = solver->stepper;
    double *change = stepper->estimate;
    for (int i = 0; i < system->layout.size; i++)
        stepper->trial[i] = stepper->state[i] + h * stepper->output[i];
    stepper->counters.difference_evaluations++;
    rs_status status =
        rs_system_call(system, system->problem.f, solver->t + h, stepper->trial, change);
    if (status == RS_OK && system->problem.explicit_f) {
        double *term = solver->saved_states + system->layout.size;
        status =
            rs_system_call(system, system->problem.explicit_f, solver->t + h, stepper->trial, term);
        for (int i = 0; i < system->layout.size; i++)
            change[i] += term[i];
    }
    rs_system_rough_slope(change, system, change);
    for (int i = 0; i < system->layout.size; i++)
        change[i] -= stepper->output[i];
    *curvature = rs_system_norm(system, change, stepper->state, stepper->state) / fabs(h);
    return status;
}

static rs_status choose_first_step(rs_solver *solver, double t_end) {
    const rs_system *system = &solver->system;
    rs_stepper *stepper = solver->stepper;
    solver->t_before = solver->t;
    rs_status status = stepper->operations->slope(stepper, solver->t);
    if (status != RS_OK)
        return status;
    rs_system_rough_slope(stepper->output, system, stepper->output);
    const double span = fabs(t_end - solver->t);
    const double slope = rs_system_norm(system, stepper->output, stepper->state, stepper->state);
    const double guess =
        rs_controller_first_step(&solver->controller, slope, 0, system->relative, span);
    double curvature = 0;
    if (solver->controller.kind == RS_CONTROLLER_ROWSMITH)
        status =
            probe_curvature(&curvature, solver, copysign(fmin(guess, span / 2), t_end - solver->t));
    if (status == RS_OK)
        solver->next_step =
            fmin(guess, rs_controller_first_step(&solver->controller, slope, curvature,
                                                 system->relative, span));
    return status;
}

/* At two points that lie unevenly in the step, since an error can pass through zero at one. */
rs_status rs_solver_interpolation_error(double *norm, rs_solver *solver) {
    static const double points[] = {0.25, 0.7};
    rs_stepper *stepper = solver->stepper;
    *norm = 0;
    for (size_t k = 0; k < sizeof points / sizeof points[0] && *norm <= 1; k++) {
        const rs_status status = stepper->operations->interpolation_error(stepper, points[k]);
        if (status != RS_OK) {
            *norm = INFINITY;
            return status;
        }
        *norm = fmax(*norm, rs_system_norm(&solver->system, stepper->output, stepper->before,
                                           stepper->trial));
    }
    return RS_OK;
}

typedef struct {
    rs_status status;
    double norm;       /* of the step's error, or of its interpolant's if that is larger */
    bool step_is_good; /* whatever its interpolant */
    bool checked_densely;
} verdict;

static double shortest_step(const rs_solver *solver) {
    return fmax(8 * DBL_EPSILON * fabs(solver->t), sqrt(DBL_MIN));
}

static bool needs_dense_check(const rs_solver *solver, double step, const double *output) {
    /* No interpolant follows a jump of an algebraic variable, so very short steps pass. */
    if (solver->dense_control == RS_DENSE_CONTROL_NEVER || step <= 1000 * shortest_step(solver))
        return false;
    return output ? fabs(*output - solver->t) < step
                  : solver->dense_control == RS_DENSE_CONTROL_ALWAYS;
}

static verdict try_step(rs_solver *solver, double t_next, const double *output) {
    const rs_stepper *stepper = solver->stepper;
    verdict v = {.status = attempt(solver, t_next, true), .norm = INFINITY};
    if (v.status == RS_OK)
        v.norm = rs_system_norm(&solver->system, stepper->estimate, stepper->state, stepper->trial);
    v.step_is_good = v.norm <= 1;
    v.checked_densely =
        v.step_is_good && needs_dense_check(solver, fabs(t_next - solver->t), output);
    if (v.checked_densely) {
        double norm;
        v.status = rs_solver_interpolation_error(&norm, solver);
        v.norm = fmax(v.norm, norm);
    }
    return v;
}

static rs_status step_until_accepted(rs_solver *solver, double t_end, const double *output,
                                     long *budget) {
    rs_controller *controller = &solver->controller;
    const rs_status status = solver->next_step > 0 ? RS_OK : choose_first_step(solver, t_end);
    if (status != RS_OK)
        return status;
    const double shortest = shortest_step(solver);
    for (int failures = 0; (*budget)-- > 0;) {
        const double remaining = fabs(t_end - solver->t);
        const double wanted = fmax(fmin(solver->next_step, solver->largest_step), shortest);
        const bool last = remaining <= wanted * (1 + 1e-8);
        const double t_next = last ? t_end : solver->t + copysign(wanted, t_end - solver->t);
        const double step = last ? remaining : wanted;
        const verdict v = try_step(solver, t_next, output);
        if (v.status == RS_INTERRUPTED)
            return v.status;
        if (v.norm <= 1) {
            accept(solver, t_next);
            if (!v.checked_densely && solver->dense_control != RS_DENSE_CONTROL_NEVER)
                solver->interpolant = RS_INTERPOLANT_UNCHECKED;
            solver->next_step = rs_controller_accept(controller, step, wanted, v.norm);
            return RS_OK;
        }
        solver->stepper->counters.rejected++;
        solver->next_step = rs_controller_reject(controller, step, v.norm, v.status);
        /* A step that ends on the output needs no interpolant. */
        if (v.step_is_good && output && fabs(*output - solver->t) >= solver->next_step) {
            t_end = *output;
            solver->next_step = fabs(t_end - solver->t);
        }
        const bool stuck =
            fmin(step, wanted) <= shortest || (v.status != RS_OK && ++failures == MOST_FAILURES);
        if (stuck)
            return v.status == RS_OK ? RS_STEP_UNDERFLOW : v.status;
        if (controller->rejections == REJECTIONS_BEFORE_PROJECTING &&
            rs_solver_return_to_constraints(solver, t_next - solver->t) == RS_INTERRUPTED)
            return RS_INTERRUPTED;
    }
    return RS_STEP_LIMIT;
}

/* An accepted step can end just outside the domain of f, as at a negative concentration under a
 * root. No step from there succeeds, so shorter ones cover its ground again, until one ends beyond
 * it. If they fail too, the solver returns to where it was. */
static rs_status retake_last_step(rs_solver *solver, double t_earlier, double t_end,
                                  const double *output, long *budget) {
    const double t_stuck = solver->t, direction = copysign(1, t_stuck - t_earlier);
    const int size = solver->system.layout.size;
    double *stuck = solver->saved_states + size;
    memcpy(stuck, solver->stepper->state, (size_t)size * sizeof(double));
    rs_status status = RS_NOT_FINITE;
    double step = fabs(t_stuck - t_earlier);
    for (int tries = 0; tries < MOST_RETAKES && status == RS_NOT_FINITE; tries++) {
        rs_solver_start_at(solver, t_earlier, solver->saved_states);
        step /= 5;
        solver->next_step = solver->controller.last_step = step;
        do
            status = step_until_accepted(solver, t_end, output, budget);
        while (status == RS_OK && direction * (solver->t - t_stuck) <= 0);
    }
    if (status != RS_OK) {
        rs_solver_start_at(solver, t_stuck, stuck);
        solver->start_unchecked = false;
    }
    return status;
}

rs_status rs_solver_controlled_step(rs_solver *solver, double t_end, const double *output,
                                    long *budget) {
    const double t_earlier = solver->t_before;
    const bool goes_on = t_earlier != solver->t && (t_earlier < solver->t) == (solver->t < t_end);
    const bool may_retake = goes_on && solver->controller.kind == RS_CONTROLLER_ROWSMITH;
    if (may_retake)
        memcpy(solver->saved_states, solver->stepper->before,
               (size_t)solver->system.layout.size * sizeof(double));
    const rs_status status = step_until_accepted(solver, t_end, output, budget);
    return status == RS_NOT_FINITE && may_retake
               ? retake_last_step(solver, t_earlier, t_end, output, budget)
               : status;
}

static rs_status check_end(const rs_solver *solver, double t_end, rs_error *error) {
    return isfinite(t_end - solver->t) ? RS_OK
                                       : rs_fail(error, RS_BAD_INPUT, "t_end is not finite");
}

rs_status rs_solver_prepare(rs_solver *solver, double t_end, rs_error *error) {
    if (check_end(solver, t_end, error) != RS_OK)
        return RS_BAD_INPUT;
    if (!solver->stepper->method->has_estimate)
        return rs_fail(error, RS_UNSUPPORTED,
                       "the table has no embedded weights, so it can take only fixed steps");
    return solver->start_unchecked && t_end != solver->t ? rs_solver_check_start(solver, error)
                                                         : RS_OK;
}

static rs_status drive(rs_solver *solver, double t_end, bool one_step, rs_error *error) {
    rs_status status = rs_solver_prepare(solver, t_end, error);
    if (status != RS_OK)
        return status;
    for (long budget = solver->step_limit; status == RS_OK && solver->t != t_end;) {
        status = rs_solver_controlled_step(solver, t_end, NULL, &budget);
        if (one_step)
            break;
    }
    return rs_solver_report(solver, status, error);
}

void rs_solver_start_at(rs_solver *solver, double t, const double *y) {
    solver->stepper->operations->restart(solver->stepper, y);
    solver->t = solver->t_before = t;
    solver->next_step = solver->first_step;
    solver->controller.last_step = 0;
    solver->controller.rejections = 0;
    solver->start_unchecked = rs_system_may_be_algebraic(&solver->system);
}

rs_status rs_solver_step(rs_solver *solver, double t_end, rs_error *error) {
    return drive(solver, t_end, true, error);
}

rs_status rs_solver_advance(rs_solver *solver, double t_end, rs_error *error) {
    return drive(solver, t_end, false, error);
}

rs_status rs_solver_advance_fixed(rs_solver *solver, double t_end, long steps, rs_error *error) {
    if (check_end(solver, t_end, error) != RS_OK)
        return RS_BAD_INPUT;
    if (steps < 1)
        return rs_fail(error, RS_BAD_INPUT, "the number of steps must be positive, not %ld", steps);
    const double start = solver->t, step = (t_end - start) / (double)steps;
    for (long k = 1; k <= steps && start != t_end; k++) {
        const double t_next = k == steps ? t_end : start + (double)k * step;
        const rs_status status =
            t_next == solver->t ? RS_STEP_UNDERFLOW : attempt(solver, t_next, false);
        if (status != RS_OK)
            return rs_solver_report(solver, status, error);
        accept(solver, t_next);
    }
    return RS_OK;
}

double rs_solver_time(const rs_solver *solver) {
    return solver->t;
}

const double *rs_solver_state(const rs_solver *solver) {
    return solver->stepper->state;
}

const rs_counters *rs_solver_counters(const rs_solver *solver) {
    return &solver->stepper->counters;
}
