/* Robertson's reactions from y = (1, 0, 0), as an ODE and with the conservation of mass. */
#ifndef RS_TESTS_ROBERTSON_H
#define RS_TESTS_ROBERTSON_H

#include "tests/integrate/solvers.h"

FUNCTION(robertson_ode) {
    out[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
    out[2] = 3e7 * y[1] * y[1];
    out[1] = -out[0] - out[2];
    return 0;
}

FUNCTION(robertson_dae) {
    robertson_ode(t, y, out, data);
    out[2] = y[0] + y[1] + y[2] - 1;
    return 0;
}

static const rs_problem robertson[] = {
    {.size = 3, .f = robertson_ode, .autonomous = 1},
    {.size = 3, .f = robertson_dae, .autonomous = 1, .algebraic = 1}};

#endif
