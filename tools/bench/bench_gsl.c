/* The emitted Smith6P beside GSL's msbdf and bsimp, all under GSL's driver with the same functions
 * and Jacobians: CPU time for an error at the end point, on the built-in stiff ODEs. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "emitted/smith6p_gsl.h"
#include "integrate/problems/open.h"
#include "integrate/race/timing.h"

enum { STEPPERS = 3, TOLERANCES = 19, LARGEST_SIZE = 100, STEP_LIMIT = 100000 };

typedef struct {
    const rs_test_problem *test;
    gsl_odeiv2_driver *driver;
    double *y;
    int status;
} run;

static int slope(double t, const double y[], double f[], void *context) {
    const rs_problem *problem = &((const run *)context)->test->problem;
    return problem->f(t, y, f, problem->data);
}

/* Our problems store a matrix by columns, and GSL by rows. */
static int jacobian(double t, const double y[], double *f_y, double f_t[], void *context) {
    const rs_problem *problem = &((const run *)context)->test->problem;
    const size_t n = (size_t)problem->size;
    memset(f_y, 0, n * n * sizeof(double));
    memset(f_t, 0, n * sizeof(double));
    if (!problem->autonomous)
        problem->time_derivative(t, y, f_t, problem->data);
    const int status = problem->jacobian(t, y, f_y, problem->data);
    gsl_matrix_view matrix = gsl_matrix_view_array(f_y, n, n);
    gsl_matrix_transpose(&matrix.matrix);
    return status;
}

static void integrate(void *context) {
    run *r = context;
    double t = r->test->t_start;
    rs_initial_state(r->y, r->test);
    gsl_odeiv2_driver_reset_hstart(r->driver, 1e-6);
    r->status = gsl_odeiv2_driver_apply(r->driver, &t, r->test->t_end, r->y);
}

/* The error is NaN if the run fails. */
static void measure(double *error, double *seconds, const rs_test_problem *test,
                    const gsl_odeiv2_step_type *type, double tolerance) {
    double y[LARGEST_SIZE], truth[LARGEST_SIZE], scales[LARGEST_SIZE];
    run r = {.test = test, .y = y};
    const gsl_odeiv2_system system = {slope, jacobian, (size_t)test->problem.size, &r};
    for (int i = 0; i < test->problem.size; i++)
        scales[i] = rs_component_scale(test, i);
    r.driver =
        gsl_odeiv2_driver_alloc_scaled_new(&system, type, 1e-6, tolerance, tolerance, 1, 0, scales);
    gsl_odeiv2_driver_set_nmax(r.driver, STEP_LIMIT);
    *seconds = rs_time_call(integrate, &r);
    gsl_odeiv2_driver_free(r.driver);
    if (test->exact)
        test->exact(test->t_end, NULL, truth, NULL);
    const double *end =
        test->exact ? truth : rs_reference_state(test, 0, rs_checkpoint_count(test) - 1);
    *error = r.status == GSL_SUCCESS ? sqrt(rs_squared_error(test, y, end)) : NAN;
}

/* Between the last run that misses the target and the next one, in log-log scale. */
static double time_for(double target, const double *errors, const double *seconds) {
    int k = TOLERANCES;
    while (k > 0 && errors[k - 1] <= target)
        k--;
    if (k == TOLERANCES)
        return NAN;
    if (k == 0 || isnan(errors[k - 1]))
        return seconds[k];
    const double share = log(errors[k - 1] / target) / log(errors[k - 1] / errors[k]);
    return seconds[k - 1] * pow(seconds[k] / seconds[k - 1], share);
}

static void race(const rs_test_problem *test) {
    const gsl_odeiv2_step_type *types[STEPPERS] = {smith6p_step, gsl_odeiv2_step_msbdf,
                                                   gsl_odeiv2_step_bsimp};
    double errors[STEPPERS][TOLERANCES], seconds[STEPPERS][TOLERANCES];
    for (int k = 0; k < TOLERANCES; k++)
        for (int s = 0; s < STEPPERS; s++)
            measure(&errors[s][k], &seconds[s][k], test, types[s], pow(10, -2 - k / 2.0));
    for (int digits = 4; digits <= 8; digits += 2) {
        const double target = pow(10, -digits), ours = time_for(target, errors[0], seconds[0]);
        printf("%-20s%7.0e%10.1f us%12.2f%12.2f\n", test->name, target, 1e6 * ours,
               time_for(target, errors[1], seconds[1]) / ours,
               time_for(target, errors[2], seconds[2]) / ours);
    }
}

int main(void) {
    rs_problem_list list = {0};
    rs_error error;
    gsl_set_error_handler_off();
    const rs_status status = rs_open_problems(&list, "ranking,pollution", NULL, &error);
    if (status != RS_OK)
        fprintf(stderr, "%s\n", error.message);
    printf("%-20s%7s%13s%12s%12s\n", "problem", "error", "Smith6P", "msbdf / it", "bsimp / it");
    for (int k = 0; k < list.count; k++) {
        const rs_problem *problem = &list.items[k]->problem;
        if (list.items[k]->stiff && !problem->algebraic && !problem->mass && !problem->banded &&
            problem->size <= LARGEST_SIZE)
            race(list.items[k]);
    }
    rs_problem_list_clear(&list);
    return status != RS_OK;
}
