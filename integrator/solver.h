/* The driver: it joins a stepper to the controller, whatever the stepper's arithmetic. */
#ifndef RS_INTEGRATOR_SOLVER_H
#define RS_INTEGRATOR_SOLVER_H

#include "integrator/controller.h"
#include "integrator/stepper.h"

struct rs_solver {
    rs_system system;
    rs_stepper *stepper;
    rs_controller controller;
    double first_step, largest_step;
    long step_limit;
    double t, t_before; /* equal unless a step was just accepted */
    double next_step;   /* 0 before the first */
};

/* As rs_solver_new, but in MPFR with `precise_f` unless that is NULL. */
rs_status rs_solver_new_precise(rs_solver **result, const rs_method *method,
                                const rs_problem *problem, rs_precise_function precise_f,
                                mpfr_prec_t precision, const rs_solver_options *options, double t,
                                const double *y, rs_error *error);

#endif
