/* Judging a step and choosing the next one's size. It is the same for every method but for the
 * order of the estimate: Hairer and Wanner, Solving ODEs II, section IV.8. Sizes are positive. */
#ifndef RS_INTEGRATOR_CONTROLLER_H
#define RS_INTEGRATOR_CONTROLLER_H

#include <stdbool.h>

typedef struct {
    int size;
    double relative, *absolute;
    double exponent;              /* 1 / (order of the estimate + 1) */
    double last_step, last_error; /* of the last accepted step; 0 if there was none */
    bool after_rejection;
} rs_controller;

/* The root mean square of x, in units of the tolerance at the larger of two states. */
double rs_controller_norm(const rs_controller *controller, const double *x, const double *y,
                          const double *y_next);

double rs_controller_first_step(const rs_controller *controller, const double *y, const double *f,
                                double span);

/* Each returns the size to try next. A failed step has an infinite error. */
double rs_controller_accept(rs_controller *controller, double step, double error);
double rs_controller_reject(rs_controller *controller, double step, double error);

#endif
