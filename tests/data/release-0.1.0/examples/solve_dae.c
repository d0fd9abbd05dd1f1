/* Solves a DAE of index 1 with the coefficients of an emitted header:
 *     rowsmith emit smith6p --format c --form transformed --name method -o method.h
 * The problem is x' = z, 0 = z + x^2 cos t with x(0) = 1, so that x = 1 / (1 + sin t). */
#include <math.h>
#include <stdio.h>

#include <rowsmith/rowsmith.h>

#include "method.h"

static int equations(double t, const double *y, double *out, void *data) {
    (void)data;
    out[0] = y[1];
    out[1] = y[1] + y[0] * y[0] * cos(t);
    return 0;
}

int main(void) {
    const rs_method_arrays arrays = {.scheme = RS_SCHEME_ROW,
                                     .form = RS_FORM_TRANSFORMED,
                                     .stages = METHOD_STAGES,
                                     .dense_rows = METHOD_DENSE_ROWS,
                                     .order = METHOD_ORDER,
                                     .embedded_order = METHOD_EMBEDDED_ORDER,
                                     .gamma = method_gamma,
                                     .stage = &method_a[0][0],
                                     .coupling = &method_c[0][0],
                                     .weights = method_m,
                                     .embedded = method_e,
                                     .dense = &method_h[0][0]};
    /* The last equation is algebraic. Derivatives that are not given come from differences. */
    const rs_problem problem = {.size = 2, .f = equations, .algebraic = 1};
    const rs_solver_options options = {.relative_tolerance = 1e-8};
    const double start[] = {1, -1}, end = 3;

    rs_error error;
    rs_method *method = NULL;
    rs_solver *solver = NULL;
    double missed = INFINITY;
    if (rs_method_from_arrays(&method, &arrays, &error) == RS_OK &&
        rs_solver_new(&solver, method, &problem, &options, 0, start, &error) == RS_OK &&
        rs_solver_advance(solver, end, &error) == RS_OK) {
        const double x = rs_solver_state(solver)[0];
        missed = fabs(x - 1 / (1 + sin(end)));
        printf("x(%g) = %.10f, error %.1e, %ld steps\n", end, x, missed,
               rs_solver_counters(solver)->accepted);
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    rs_solver_free(solver);
    rs_method_free(method);
    return missed < 1e-6 ? 0 : 1;
}
