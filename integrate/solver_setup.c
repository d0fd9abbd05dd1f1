/* Making, restarting and freeing a solver. */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "integrate/solver.h"

enum { DEFAULT_STEP_LIMIT = 1000000 };
static const double default_tolerance = 1e-6;

static rs_status check_options(const rs_solver_options *options, int size, double resolution,
                               rs_error *error) {
    const struct {
        const char *name;
        double value;
    } numbers[] = {{"relative_tolerance", options->relative_tolerance},
                   {"absolute_tolerance", options->absolute_tolerance},
                   {"first_step", options->first_step},
                   {"largest_step", options->largest_step},
                   {"step_limit", (double)options->step_limit}};
    for (size_t k = 0; k < sizeof numbers / sizeof numbers[0]; k++)
        if (!(numbers[k].value >= 0))
            return rs_fail(error, RS_BAD_INPUT, "%s must be positive, or 0 for the default, not %g",
                           numbers[k].name, numbers[k].value);
    if (options->controller > RS_CONTROLLER_KPP)
        return rs_fail(error, RS_BAD_INPUT,
                       "controller must be RS_CONTROLLER_ROWSMITH or RS_CONTROLLER_KPP, not %zu",
                       options->controller);
    if (options->dense_control > RS_DENSE_CONTROL_NEVER)
        return rs_fail(error, RS_BAD_INPUT, "dense_control must be an rs_dense_control, not %zu",
                       options->dense_control);
    const double relative = options->relative_tolerance;
    if (relative >= 1 || (relative > 0 && relative < resolution))
        return rs_fail(error, RS_BAD_INPUT,
                       "relative_tolerance must be from %.1e to below 1, not %g", resolution,
                       relative);
    for (int i = 0; options->absolute_tolerances && i < size; i++)
        if (!(options->absolute_tolerances[i] > 0))
            return rs_fail(error, RS_BAD_INPUT, "absolute_tolerances[%d] must be positive, not %g",
                           i, options->absolute_tolerances[i]);
    return RS_OK;
}

static double or_default(double value, double fallback) {
    return value > 0 ? value : fallback;
}

static void apply_options(rs_solver *solver, const rs_solver_options *options) {
    const rs_method *method = solver->stepper->method;
    rs_system *system = &solver->system;
    solver->controller.kind = (rs_controller_kind)options->controller;
    solver->controller.exponent = 1.0 / (method->estimate_order + 1);
    system->relative = or_default(options->relative_tolerance, default_tolerance);
    for (int i = 0; i < system->layout.size; i++)
        system->absolute[i] = options->absolute_tolerances
                                  ? options->absolute_tolerances[i]
                                  : or_default(options->absolute_tolerance, system->relative);
    solver->dense_control =
        method->dense_rows ? (rs_dense_control)options->dense_control : RS_DENSE_CONTROL_NEVER;
    solver->first_step = options->first_step;
    solver->largest_step = or_default(options->largest_step, INFINITY);
    solver->step_limit = options->step_limit ? options->step_limit : DEFAULT_STEP_LIMIT;
}

rs_status rs_solver_new_precise(rs_solver **result, const rs_method *method,
                                const rs_problem *problem, const rs_precise_function *precise,
                                mpfr_prec_t precision, const rs_solver_options *options, double t,
                                const double *y, rs_error *error) {
    *result = NULL;
    const rs_solver_options defaults = {0};
    options = options ? options : &defaults;
    rs_solver *solver = calloc(1, sizeof(rs_solver));
    if (!solver)
        return rs_fail(error, RS_NO_MEMORY, "no memory for a solver");
    rs_status status = rs_system_init(&solver->system, problem, method, error);
    if (status == RS_OK)
        status = check_options(options, problem->size, ldexp(1, 1 - (int)precision), error);
    if (status == RS_OK) {
        solver->stepper = precise ? rs_mpfr_stepper(method, &solver->system, precise, precision)
                                  : rs_double_stepper(method, &solver->system);
        solver->saved_states = calloc(2 * (size_t)problem->size, sizeof(double));
        if (!solver->stepper || !solver->saved_states)
            status = rs_fail(error, RS_NO_MEMORY, "no memory for a %s problem of size %d",
                             problem->banded ? "banded" : "dense", problem->size);
    }
    if (status == RS_OK) {
        apply_options(solver, options);
        if (precise) /* the refiner works in double */
            solver->dense_control = RS_DENSE_CONTROL_NEVER;
        status = rs_solver_restart(solver, t, y, error);
    }
    if (status == RS_OK)
        *result = solver;
    else
        rs_solver_free(solver);
    return status;
}

rs_status rs_solver_new(rs_solver **solver, const rs_method *method, const rs_problem *problem,
                        const rs_solver_options *options, double t, const double *y,
                        rs_error *error) {
    return rs_solver_new_precise(solver, method, problem, NULL, DBL_MANT_DIG, options, t, y, error);
}

rs_status rs_solver_restart(rs_solver *solver, double t, const double *y, rs_error *error) {
    if (!isfinite(t) || !y)
        return rs_fail(error, RS_BAD_INPUT, "a start needs a finite time and initial values");
    for (int i = 0; i < solver->system.layout.size; i++)
        if (!isfinite(y[i]))
            return rs_fail(error, RS_BAD_INPUT, "the initial value y[%d] is not finite", i);
    rs_solver_start_at(solver, t, y);
    return RS_OK;
}

rs_status rs_solver_resume(rs_solver *solver, double t, const double *y, rs_error *error) {
    const double proposal = solver->next_step;
    const rs_status status = rs_solver_restart(solver, t, y, error);
    solver->next_step = proposal;
    return status;
}

void rs_solver_free(rs_solver *solver) {
    if (!solver)
        return;
    if (solver->stepper)
        solver->stepper->operations->release(solver->stepper);
    if (solver->refiner && solver->refiner->stepper)
        solver->refiner->stepper->operations->release(solver->refiner->stepper);
    free(solver->refiner);
    free(solver->saved_states);
    rs_system_clear(&solver->system);
    free(solver);
}
