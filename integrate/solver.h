/* The driver: it joins a stepper to the controller, whatever the stepper's arithmetic. */
#ifndef RS_INTEGRATE_SOLVER_H
#define RS_INTEGRATE_SOLVER_H

#include "integrate/controller.h"
#include "integrate/stepper.h"

/* What is known of the dense output of the step just accepted. */
typedef enum {
    RS_INTERPOLANT_USABLE, /* within the tolerance, or not to be controlled */
    RS_INTERPOLANT_UNCHECKED,
    RS_INTERPOLANT_INACCURATE,
    RS_INTERPOLANT_REFINED /* inaccurate, and the refiner is somewhere within this step */
} rs_interpolant;

struct rs_solver {
    rs_system system;
    rs_stepper *stepper;
    rs_controller controller;
    double first_step, largest_step;
    long step_limit;
    double t, t_before;   /* equal unless a step was just accepted */
    double next_step;     /* 0 before the first */
    bool start_unchecked; /* against the algebraic equations */
    rs_dense_control dense_control;
    rs_interpolant interpolant;
    double *saved_states; /* room for two, used only within rs_solver_controlled_step */
    rs_solver *refiner;   /* NULL until needed; it owns only its stepper */
};

/* As rs_solver_new, but in MPFR with `precise` for the terms of the right-hand side, unless that is
 * NULL. */
rs_status rs_solver_new_precise(rs_solver **result, const rs_method *method,
                                const rs_problem *problem, const rs_precise_function *precise,
                                mpfr_prec_t precision, const rs_solver_options *options, double t,
                                const double *y, rs_error *error);

/* rs_solver_restart, without its checks. */
void rs_solver_start_at(rs_solver *solver, double t, const double *y);

/* RS_INCONSISTENT if the state is far from satisfying the algebraic equations. It stays as it is.
 */
rs_status rs_solver_check_start(rs_solver *solver, rs_error *error);

/* Makes the state consistent if it can, after steps of about `h` have been rejected. */
rs_status rs_solver_return_to_constraints(rs_solver *solver, double h);

/* Checks that controlled steps can be taken to t_end, and that the start is consistent. */
rs_status rs_solver_prepare(rs_solver *solver, double t_end, rs_error *error);

/* Tries steps towards t_end until one is accepted, and takes each from `budget`. If `output` is
 * not NULL, it is the next time at which dense output will be wanted. */
rs_status rs_solver_controlled_step(rs_solver *solver, double t_end, const double *output,
                                    long *budget);

/* Of the step last tried, in tolerances. It is infinite unless the status is RS_OK. */
rs_status rs_solver_interpolation_error(double *norm, rs_solver *solver);

/* Returns the status of a step, and words it if it is a failure. */
rs_status rs_solver_report(const rs_solver *solver, rs_status status, rs_error *error);

#endif
