/* Keeping a solver's state on the algebraic equations. */
#include <math.h>
#include <string.h>

#include "integrate/consistency.h"
#include "integrate/solver.h"

/* Into the stepper's `trial`. */
static rs_status project(rs_solver *solver, double h) {
    rs_stepper *stepper = solver->stepper;
    return rs_project_onto_constraints(stepper->trial, &solver->system, solver->t, stepper->state,
                                       h, &stepper->counters);
}

rs_status rs_solver_check_start(rs_solver *solver, rs_error *error) {
    const rs_status status = project(solver, 0);
    if (status == RS_INTERRUPTED || status == RS_NO_MEMORY)
        return rs_solver_report(solver, status, error);
    if (status == RS_INCONSISTENT || status == RS_NOT_FOUND)
        return rs_fail(error, RS_INCONSISTENT,
                       "at t = %.10g: the start is inconsistent: it does not satisfy the algebraic "
                       "equations, and Newton's method finds no values that do",
                       solver->t);
    /* The step itself reports a NaN, and may well succeed at an index of 2. */
    if (status != RS_OK)
        return RS_OK;
    const rs_system *system = &solver->system;
    const double *y = solver->stepper->state, *consistent = solver->stepper->trial;
    int worst = 0;
    double most = 0, squares = 0;
    for (int i = 0; i < system->layout.size; i++) {
        const double missed =
            fabs(consistent[i] - y[i]) /
            (system->absolute[i] + system->relative * fmax(fabs(y[i]), fabs(consistent[i])));
        worst = missed > most ? i : worst;
        most = fmax(most, missed);
        squares += missed * missed;
    }
    if (sqrt(squares / system->layout.size) <= RS_CONSISTENT)
        return RS_OK;
    return rs_fail(error, RS_INCONSISTENT,
                   "at t = %.10g: the start is inconsistent: y[%d] is %.15g, but the algebraic "
                   "equations need %.15g; rs_solver_make_consistent corrects it",
                   solver->t, worst, y[worst], consistent[worst]);
}

rs_status rs_solver_make_consistent(rs_solver *solver, rs_error *error) {
    const rs_status status = project(solver, 0);
    if (status == RS_SINGULAR || status == RS_INCONSISTENT || status == RS_NOT_FOUND)
        return rs_fail(error, status == RS_SINGULAR ? RS_SINGULAR : RS_INCONSISTENT,
                       "at t = %.10g: no consistent values were found: %s", solver->t,
                       status == RS_NOT_FOUND
                           ? "Newton's method does not converge from these"
                           : "the algebraic equations do not determine the algebraic variables "
                             "here, as when the index is above 1");
    if (status == RS_OK && rs_system_may_be_algebraic(&solver->system)) {
        solver->stepper->operations->restart(solver->stepper, solver->stepper->trial);
        solver->t_before = solver->t;
        solver->start_unchecked = false;
    }
    return rs_solver_report(solver, status, error);
}

/* An accepted state can miss the algebraic equations by more than its estimate said. The next
 * estimate then sees that miss however short the step is, so the state must be corrected. */
rs_status rs_solver_return_to_constraints(rs_solver *solver, double h) {
    rs_stepper *stepper = solver->stepper;
    const rs_status status = project(solver, h);
    if (status == RS_OK && memcmp(stepper->trial, stepper->state,
                                  (size_t)solver->system.layout.size * sizeof(double)) != 0)
        stepper->operations->restart(stepper, stepper->trial);
    return status;
}
