/* The solution between the ends of steps. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "integrate/solver.h"

static void copy_state(double *out, const rs_solver *solver, const double *y) {
    memmove(out, y, (size_t)solver->system.layout.size * sizeof(double));
}

static bool covers(const rs_solver *solver, double t) {
    return t >= fmin(solver->t_before, solver->t) && t <= fmax(solver->t_before, solver->t);
}

static rs_status evaluate_interpolant(rs_solver *solver, double t, double *y) {
    rs_stepper *stepper = solver->stepper;
    const rs_status status = t == solver->t ? RS_OK : stepper->operations->interpolate(stepper, t);
    if (status == RS_OK)
        copy_state(y, solver, t == solver->t ? stepper->state : stepper->output);
    return status;
}

/* Puts the refiner at the start of the solver's last step. */
static rs_status rewind_refiner(rs_solver *solver) {
    if (!solver->refiner)
        solver->refiner = calloc(1, sizeof(rs_solver));
    rs_solver *refiner = solver->refiner;
    if (!refiner)
        return RS_NO_MEMORY;
    rs_stepper *stepper = refiner->stepper
                              ? refiner->stepper
                              : rs_double_stepper(solver->stepper->method, &solver->system);
    if (!stepper)
        return RS_NO_MEMORY;
    *refiner = *solver;
    refiner->stepper = stepper;
    refiner->dense_control = RS_DENSE_CONTROL_ALWAYS;
    rs_solver_start_at(refiner, solver->t_before, solver->stepper->before);
    refiner->next_step = fabs(solver->t - solver->t_before) / 2;
    return RS_OK;
}

/* A step that was accepted before dense output was first used may be too long to interpolate. The
 * refiner covers it again with steps that are not. It always takes the same ones, so the result
 * does not depend on the order of the calls. */
static rs_status refine(rs_solver *solver, double t, double *y) {
    const double direction = copysign(1, solver->t - solver->t_before);
    rs_status status = RS_OK;
    if (solver->interpolant != RS_INTERPOLANT_REFINED ||
        direction * (t - solver->refiner->t_before) < 0)
        status = rewind_refiner(solver);
    if (status != RS_OK)
        return status;
    solver->interpolant = RS_INTERPOLANT_REFINED;
    rs_solver *refiner = solver->refiner;
    rs_counters *counters = &solver->stepper->counters;
    const rs_counters before = refiner->stepper->counters = *counters;
    for (long budget = solver->step_limit; status == RS_OK && !covers(refiner, t);)
        status = rs_solver_controlled_step(refiner, solver->t, NULL, &budget);
    if (status == RS_OK)
        status = evaluate_interpolant(refiner, t, y);
    *counters = refiner->stepper->counters;
    counters->accepted = before.accepted;
    counters->rejected = before.rejected;
    return status;
}

static rs_status interpolate(rs_solver *solver, double t, double *y) {
    if (t == solver->t || t == solver->t_before) {
        copy_state(y, solver, t == solver->t ? solver->stepper->state : solver->stepper->before);
        return RS_OK;
    }
    if (solver->interpolant == RS_INTERPOLANT_UNCHECKED) {
        double norm;
        if (rs_solver_interpolation_error(&norm, solver) == RS_INTERRUPTED)
            return RS_INTERRUPTED;
        solver->interpolant = norm <= 1 ? RS_INTERPOLANT_USABLE : RS_INTERPOLANT_INACCURATE;
    }
    return solver->interpolant == RS_INTERPOLANT_USABLE ? evaluate_interpolant(solver, t, y)
                                                        : refine(solver, t, y);
}

rs_status rs_solver_interpolate(rs_solver *solver, double t, double *y, rs_error *error) {
    if (!solver->stepper->method->dense_rows)
        return rs_fail(error, RS_UNSUPPORTED, "the table has no dense output");
    if (!covers(solver, t))
        return rs_fail(error, RS_BAD_INPUT,
                       "dense output covers the step just accepted, %.17g to %.17g, not t = %.17g",
                       solver->t_before, solver->t, t);
    if (solver->dense_control == RS_DENSE_CONTROL_ONCE_USED)
        solver->dense_control = RS_DENSE_CONTROL_ALWAYS;
    return rs_solver_report(solver, interpolate(solver, t, y), error);
}

static rs_status check_times(const rs_solver *solver, const double *times, size_t count,
                             rs_error *error) {
    const double direction = times[count - 1] < solver->t ? -1 : 1;
    for (size_t k = 0; k < count; k++) {
        const double previous = k ? times[k - 1] : solver->t;
        if (!isfinite(times[k] - solver->t))
            return rs_fail(error, RS_BAD_INPUT, "times[%zu] is not finite", k);
        if (direction * (times[k] - previous) < 0)
            return rs_fail(error, RS_BAD_INPUT,
                           "the times must run one way from t = %.17g, but times[%zu] = %.17g "
                           "turns back from %.17g",
                           solver->t, k, times[k], previous);
    }
    return RS_OK;
}

rs_status rs_solver_solve_at(rs_solver *solver, const double *times, size_t count, double *states,
                             rs_error *error) {
    if (count == 0)
        return RS_OK;
    if (!times || !states)
        return rs_fail(error, RS_BAD_INPUT, "the array '%s' is missing",
                       times ? "states" : "times");
    rs_status status = check_times(solver, times, count, error);
    if (status == RS_OK)
        status = rs_solver_prepare(solver, times[count - 1], error);
    if (status != RS_OK)
        return status;
    const bool dense = solver->stepper->method->dense_rows > 0;
    for (size_t k = 0; k < count && status == RS_OK; k++) {
        const double t_end = times[dense ? count - 1 : k];
        const double direction = times[count - 1] < solver->t ? -1 : 1;
        for (long budget = solver->step_limit;
             status == RS_OK && solver->t != t_end && direction * (times[k] - solver->t) > 0;)
            status = rs_solver_controlled_step(solver, t_end, times + k, &budget);
        if (status == RS_OK)
            status = interpolate(solver, times[k], states + k * (size_t)solver->system.layout.size);
    }
    return rs_solver_report(solver, status, error);
}
