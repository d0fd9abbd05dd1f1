#include "integrator/solver.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A singular matrix or a NaN may go away with a shorter step: this many tries shorten it by 1e14.
 */
enum { MOST_FAILURES = 20 };

static rs_status stopped(const rs_solver *solver, rs_status status, rs_error *error) {
    const bool da = solver->stepper->method->kind == RS_STEP_EXPLICIT;
    const char *cause = "a function of the problem asked to stop";
    if (status == RS_SINGULAR)
        cause = da ? "g_z is singular" : "the matrix M - h gamma J is singular";
    else if (status == RS_NOT_FINITE)
        cause = "f, its derivatives or the step gave NaN or infinity";
    else if (status == RS_STEP_UNDERFLOW)
        cause = "the step size fell below the resolution of t";
    if (status == RS_STEP_LIMIT)
        return rs_fail(error, status, "at t = %.10g: the limit of %ld steps was reached", solver->t,
                       solver->step_limit);
    return rs_fail(error, status, "at t = %.10g: %s", solver->t, cause);
}

static rs_status attempt(rs_solver *solver, double t_next) {
    solver->t_before = solver->t;
    return solver->stepper->operations->attempt(solver->stepper, solver->t, t_next);
}

static void accept(rs_solver *solver, double t_next) {
    solver->stepper->operations->accept(solver->stepper);
    solver->stepper->counters.accepted++;
    solver->t = t_next;
}

static rs_status choose_first_step(rs_solver *solver, double t_end) {
    rs_stepper *stepper = solver->stepper;
    solver->t_before = solver->t;
    const rs_status status = stepper->operations->slope(stepper, solver->t);
    if (status == RS_OK)
        solver->next_step = rs_controller_first_step(&solver->controller, stepper->state,
                                                     stepper->output, fabs(t_end - solver->t));
    return status;
}

/* Tries steps until one is accepted, and takes each from `budget`. */
static rs_status controlled_step(rs_solver *solver, double t_end, long *budget) {
    rs_stepper *stepper = solver->stepper;
    rs_status status = solver->next_step > 0 ? RS_OK : choose_first_step(solver, t_end);
    if (status != RS_OK)
        return status;
    const double remaining = fabs(t_end - solver->t);
    const double shortest = fmax(8 * DBL_EPSILON * fabs(solver->t), sqrt(DBL_MIN));
    for (int failures = 0; (*budget)-- > 0;) {
        const double wanted = fmax(fmin(solver->next_step, solver->largest_step), shortest);
        const bool last = remaining <= wanted * (1 + 1e-8);
        const double t_next = last ? t_end : solver->t + copysign(wanted, t_end - solver->t);
        const double step = last ? remaining : wanted;
        status = attempt(solver, t_next);
        if (status == RS_INTERRUPTED)
            return status;
        const double norm = status != RS_OK
                                ? INFINITY
                                : rs_controller_norm(&solver->controller, stepper->estimate,
                                                     stepper->state, stepper->trial);
        if (norm <= 1) {
            accept(solver, t_next);
            solver->next_step = rs_controller_accept(&solver->controller, step, wanted, norm);
            return RS_OK;
        }
        stepper->counters.rejected++;
        solver->next_step = rs_controller_reject(&solver->controller, step, norm, status);
        if (fmin(step, wanted) <= shortest || (status != RS_OK && ++failures == MOST_FAILURES))
            return status == RS_OK ? RS_STEP_UNDERFLOW : status;
    }
    return RS_STEP_LIMIT;
}

static rs_status check_end(const rs_solver *solver, double t_end, rs_error *error) {
    return isfinite(t_end - solver->t) ? RS_OK
                                       : rs_fail(error, RS_BAD_INPUT, "t_end is not finite");
}

static rs_status drive(rs_solver *solver, double t_end, bool one_step, rs_error *error) {
    if (check_end(solver, t_end, error) != RS_OK)
        return RS_BAD_INPUT;
    if (!solver->stepper->method->has_estimate)
        return rs_fail(error, RS_UNSUPPORTED,
                       "the table has no embedded weights, so it can take only fixed steps");
    for (long budget = solver->step_limit; solver->t != t_end;) {
        const rs_status status = controlled_step(solver, t_end, &budget);
        if (status != RS_OK)
            return stopped(solver, status, error);
        if (one_step)
            break;
    }
    return RS_OK;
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
        const rs_status status = t_next == solver->t ? RS_STEP_UNDERFLOW : attempt(solver, t_next);
        if (status != RS_OK)
            return stopped(solver, status, error);
        accept(solver, t_next);
    }
    return RS_OK;
}

rs_status rs_solver_interpolate(rs_solver *solver, double t, double *y, rs_error *error) {
    rs_stepper *stepper = solver->stepper;
    if (!stepper->method->dense_rows)
        return rs_fail(error, RS_UNSUPPORTED, "the table has no dense output");
    if (!(t >= fmin(solver->t_before, solver->t) && t <= fmax(solver->t_before, solver->t)))
        return rs_fail(error, RS_BAD_INPUT,
                       "dense output covers the step just accepted, %.17g to %.17g, not t = %.17g",
                       solver->t_before, solver->t, t);
    const rs_status status = t == solver->t ? RS_OK : stepper->operations->interpolate(stepper, t);
    if (status != RS_OK)
        return stopped(solver, status, error);
    memmove(y, t == solver->t ? stepper->state : stepper->output,
            (size_t)solver->system.layout.size * sizeof(double));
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
