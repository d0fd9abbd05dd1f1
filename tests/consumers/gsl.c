/* An emitted step type in GSL's step, evolve and driver layers. See run.sh. The problem is
 * x' = z, epsilon z' = -z - x^2 cos t + epsilon z_exact'(t): stiff, unless the method is explicit.
 */
#include <assert.h>
#include <stdio.h>

#include "method.h"

static const double epsilon = METHOD_GSL_EXPLICIT ? 1 : 1e-10;

typedef struct {
    double size, time; /* the units of y and t */
    double fails_after;
    int failure; /* the status from then on; with GSL_SUCCESS, f is NaN */
} variant;

static double exact(double t) {
    return 1 / (1 + sin(t));
}

static int slope(double t, const double y[], double f[], void *context) {
    const variant *v = context;
    t /= v->time;
    const double x = y[0] / v->size, z = y[1] / v->size, e = exact(t);
    const double forcing = e * e * (sin(t) + 2 * e * cos(t) * cos(t));
    f[0] = t > v->fails_after ? NAN : y[1] / v->time;
    f[1] = ((-z - x * x * cos(t)) / epsilon + forcing) * v->size / v->time;
    return t > v->fails_after ? v->failure : GSL_SUCCESS;
}

/* In units of 1. */
static int jacobian(double t, const double y[], double *f_y, double f_t[], void *context) {
    (void)context;
    const double e = exact(t), c = cos(t);
    f_y[0] = f_t[0] = 0;
    f_y[1] = 1;
    f_y[2] = -2 * y[0] * c / epsilon;
    f_y[3] = -1 / epsilon;
    f_t[1] = y[0] * y[0] * sin(t) / epsilon + e * e * c * (1 - 6 * e * (sin(t) + e * c * c));
    return GSL_SUCCESS;
}

static void print_errors(int steps) {
    variant plain = {1, 1, INFINITY, 0};
    const gsl_odeiv2_system system = {slope, jacobian, 2, &plain};
    gsl_odeiv2_step *step = gsl_odeiv2_step_alloc(method_step, 2);
    double y[] = {1, -1}, estimates[2], f[2], expected[2], error = 0, estimate = 0;
    for (int k = 0; k < steps; k++) {
        const double h = 1.0 / steps;
        assert(gsl_odeiv2_step_apply(step, k * h, h, y, estimates, NULL, f, &system) == 0);
        slope((k + 1) * h, y, expected, &plain);
        assert(f[0] == expected[0] && f[1] == expected[1]);
        error = fmax(error, fabs(y[0] - exact((k + 1) * h)));
        estimate = fmax(estimate, fabs(estimates[0]));
    }
    printf("main %d %e\nestimate %d %e\n", steps, error, steps, estimate);
    assert(strcmp(gsl_odeiv2_step_name(step), "method") == 0);
    gsl_odeiv2_step_free(step);
}

/* Drives to t = 1, and returns the error of x where that ends. */
static double drive(variant v, int with_jacobian, int status) {
    const gsl_odeiv2_system system = {slope, with_jacobian ? jacobian : NULL, 2, &v};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, method_step, v.time, 1e-6 * v.size, 1e-6);
    gsl_odeiv2_driver_set_nmax(driver, METHOD_GSL_ORDER > 3 ? 200 : 5000);
    double t = 0, y[] = {v.size, -v.size};
    assert(gsl_odeiv2_driver_apply(driver, &t, v.time, y) == status);
    assert(status == GSL_EBADFUNC ? t <= v.fails_after
                                  : fabs(t / v.time - fmin(1, v.fails_after)) < 1e-9);
    gsl_odeiv2_driver_free(driver);
    const double error = y[0] / v.size - exact(t / v.time);
    assert(fabs(error) < (METHOD_GSL_ORDER > 3 ? 2e-6 : 1e-4));
    return error;
}

static void a_failed_step_changes_nothing(void) {
    variant failing = {1, 1, 0.05, 123};
    const gsl_odeiv2_system system = {slope, jacobian, 2, &failing};
    gsl_odeiv2_step *step = gsl_odeiv2_step_alloc(method_step, 2);
    double y[] = {1, -1}, estimates[2];
    assert(gsl_odeiv2_step_apply(step, 0, 0.1, y, estimates, NULL, NULL, &system) == 123);
    assert(gsl_odeiv2_step_apply(step, 0, 0, y, estimates, NULL, NULL, &system) == GSL_SUCCESS);
    assert(y[0] == 1 && y[1] == -1);
    gsl_odeiv2_step_free(step);
}

int main(void) {
    drive((variant){1, 1, INFINITY, 0}, 1, GSL_SUCCESS);
    const double error = drive((variant){1, 1, INFINITY, 0}, 0, GSL_SUCCESS);
    assert(drive((variant){0x1p-60, 1, INFINITY, 0}, 0, GSL_SUCCESS) == error);
    assert(fabs(drive((variant){1, 0x1p-40, INFINITY, 0}, 0, GSL_SUCCESS) - error) < 1e-7);
    drive((variant){1, 1, 0.5, GSL_SUCCESS}, 1, GSL_FAILURE);
    drive((variant){1, 1, 0.5, 123}, 0, 123);
    drive((variant){1, 1, 0.5, GSL_EBADFUNC}, 1, GSL_EBADFUNC);
    a_failed_step_changes_nothing();
    for (int steps = 4; steps <= 128; steps *= 2)
        print_errors(steps);
    return 0;
}
