/* Judging a step and choosing the next one's size. A controller is the same for every method but
 * for the order of the estimate. Ours follows Hairer and Wanner, Solving ODEs II, section IV.8,
 * and KPP's follows ros_Integrator in its int/rosenbrock.f90. Sizes are positive. */
#ifndef RS_INTEGRATE_CONTROLLER_H
#define RS_INTEGRATE_CONTROLLER_H

#include "rowsmith/solver.h"

typedef struct {
    rs_controller_kind kind;
    double exponent;              /* 1 / (order of the estimate + 1) */
    double last_step, last_error; /* of the last accepted step; 0 if there was none */
    int rejections;               /* since then */
} rs_controller;

/* `slope` and `curvature` are the sizes of y' and y'' in tolerances, and `span` is the time to be
 * covered. */
double rs_controller_first_step(const rs_controller *controller, double slope, double curvature,
                                double relative, double span);

/* Each returns the size to try next. A step that gave no result has an infinite error. `planned`
 * is the size that the step would have had, had it not been cut short to end on t_end. */
double rs_controller_accept(rs_controller *controller, double step, double planned, double error);
double rs_controller_reject(rs_controller *controller, double step, double error, rs_status cause);

#endif
