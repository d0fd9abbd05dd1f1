/* gsl STEPPER [embedded]: one step of one of GSL's steppers, or of an emitted one. */
#include <string.h>

#include <gsl/gsl_odeiv2.h>

#include "equations.h"
#include "smith6p_gsl.h"

static int f(double t, const double y[], double out[], void *data) {
    (void)data;
    probe_f(t, y, out);
    return GSL_SUCCESS;
}

static int jacobian(double t, const double y[], double *dfdy, double dfdt[], void *data) {
    (void)data;
    probe_jacobian(t, y, dfdy);
    probe_dfdt(t, y, dfdt);
    return GSL_SUCCESS;
}

int main(int argc, char **argv) {
    const gsl_odeiv2_step_type *type = strcmp(argv[1], "rkf45") == 0   ? gsl_odeiv2_step_rkf45
                                       : strcmp(argv[1], "rk8pd") == 0 ? gsl_odeiv2_step_rk8pd
                                                                       : smith6p_step;
    static double y[PROBE_SIZE], estimate[PROBE_SIZE];
    const gsl_odeiv2_system system = {f, jacobian, PROBE_SIZE, NULL};
    gsl_odeiv2_step *step = gsl_odeiv2_step_alloc(type, PROBE_SIZE);
    const int status = gsl_odeiv2_step_apply(step, 0, 1, y, estimate, NULL, NULL, &system);
    for (int i = 0; i < PROBE_SIZE && argc > 2; i++)
        y[i] += estimate[i];
    probe_print(y);
    gsl_odeiv2_step_free(step);
    return status;
}
