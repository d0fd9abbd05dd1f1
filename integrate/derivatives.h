/* df/dy and df/dt in double: from the problem's functions, or from differences whose increments
 * follow the units of y and t, so that rescaling either changes no result. */
#ifndef RS_INTEGRATE_DERIVATIVES_H
#define RS_INTEGRATE_DERIVATIVES_H

#include "integrate/system.h"

/* Where to differentiate. */
typedef struct {
    const rs_system *system;
    double t, h;         /* h is the step about to be tried, or 0 */
    const double *y, *f; /* f is f(t, y) */
    double *work;        /* RS_DERIVATIVE_WORK vectors */
    rs_counters *counters;
} rs_linearisation;

enum { RS_DERIVATIVE_WORK = 4 };

/* `jacobian` is stored as the system says, and holds zeros on entry. */
rs_status rs_jacobian(double *jacobian, const rs_linearisation *at);

/* Needs h != 0, and evaluates f only between t and t + h. */
rs_status rs_time_derivative(double *f_t, const rs_linearisation *at);

#endif
