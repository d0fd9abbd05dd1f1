#include "integrate/derivatives.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A component is small if it is below this share of its typical size. */
static const double small = 1e-4;

static rs_status shifted_f(double *out, const rs_linearisation *at, double t, const double *y) {
    at->counters->difference_evaluations++;
    return rs_system_call(at->system, at->system->problem.f, t, y, out);
}

static bool comes_near_tolerance(const rs_system *system, double error) {
    return error > system->relative / 10;
}

/* The increments of CVODE's cvLsDenseDQJac, sqrt(eps) |y_j| but at least 1000 eps n |h y'| times
 * the tolerance of y_j, with two more lower bounds. A Rosenbrock step needs them because it uses
 * the Jacobian itself, where CVODE only iterates with it. */
static void choose_increments(double *increments, const rs_linearisation *at) {
    const rs_system *system = at->system;
    const int n = system->layout.size;
    const double largest = rs_largest_magnitude(at->y, n), root_eps = sqrt(DBL_EPSILON);
    rs_system_rough_slope(increments, system, at->f);
    const double change = fabs(at->h) * rs_system_norm(system, increments, at->y, at->y);
    const double least = fmin(1, 1000 * DBL_EPSILON * n * change);
    /* An error in J passes straight into algebraic variables. An increment this much larger loses
     * less to round-off, and gets a difference of second order. */
    const bool algebraic = rs_system_may_be_algebraic(system);
    const double share =
        algebraic && comes_near_tolerance(system, root_eps) ? 128 * root_eps : root_eps;
    for (int j = 0; j < n; j++) {
        const double size = fabs(at->y[j]), typical = rs_system_typical(system, j, largest);
        const double tolerance = system->relative * (size + typical);
        /* A component below its typical size is often added to terms of that size. */
        const double mean = sqrt(fmax(size / typical, small)) * typical;
        double increment = fmax(share * fmax(size, mean), least * tolerance);
        /* An algebraic equation may add it to the largest, and is singular if it is lost there. */
        if (algebraic)
            increment = fmax(increment, fmin(root_eps * sqrt(small) * largest,
                                             fmax(small * fmax(size, typical), tolerance)));
        increments[j] = at->y[j] < 0 ? -increment : increment;
    }
}

/* An increment that is not tiny beside its component would bias a first-order difference. */
static bool needs_second_order(double increment, double y) {
    return fabs(increment) * sqrt(small) > sqrt(DBL_EPSILON) * fabs(y);
}

/* The columns first, first + width, ... share no row, and are shifted together. */
static rs_status difference_columns(double *jacobian, const rs_linearisation *at, int first,
                                    int width) {
    const rs_matrix_layout *layout = &at->system->layout;
    const int n = layout->size;
    double *increments = at->work, *point = increments + n, *near = point + n, *far = near + n;
    bool second_order = false;
    for (int j = first; j < n; j += width) {
        second_order |= needs_second_order(increments[j], at->y[j]);
        point[j] = at->y[j] + increments[j];
        increments[j] = point[j] - at->y[j];
    }
    rs_status status = shifted_f(near, at, at->t, point);
    if (status == RS_OK && second_order) {
        for (int j = first; j < n; j += width)
            point[j] += increments[j];
        status = shifted_f(far, at, at->t, point);
    }
    if (status != RS_OK)
        return status;
    for (int j = first; j < n; j += width) {
        double *column = jacobian + rs_at(layout, 0, j);
        const double shift = increments[j], by_near = 1 / shift, by_far = 1 / (point[j] - at->y[j]);
        const int top = rs_first_row(layout, j), end = rs_end_row(layout, j);
        for (int i = top; i < end; i++)
            column[i] = (near[i] - at->f[i]) * by_near;
        /* Extrapolation to a shift of 0 is exact for the quadratic terms of reactions. */
        if (second_order && needs_second_order(shift, at->y[j]))
            for (int i = top; i < end; i++)
                column[i] += column[i] - (far[i] - at->f[i]) * by_far;
        point[j] = at->y[j];
    }
    return rs_all_finite(second_order ? far : near, (size_t)n) ? RS_OK : RS_NOT_FINITE;
}

static rs_status scatter_list(double *jacobian, const rs_linearisation *at) {
    const rs_system *system = at->system;
    const rs_sparsity *places = system->problem.sparsity;
    double *values = memset(system->listed_values, 0, (size_t)places->nonzeros * sizeof(double));
    const rs_status status = rs_system_call(system, system->problem.jacobian, at->t, at->y, values);
    for (int k = 0; k < places->nonzeros; k++)
        jacobian[rs_at(&system->layout, places->rows[k], places->columns[k])] += values[k];
    return status;
}

rs_status rs_jacobian(double *jacobian, const rs_linearisation *at) {
    const rs_system *system = at->system;
    at->counters->jacobians++;
    if (system->listed_values)
        return scatter_list(jacobian, at);
    if (system->problem.jacobian)
        return rs_system_call(system, system->problem.jacobian, at->t, at->y, jacobian);
    const int n = system->layout.size;
    const int width = system->layout.banded ? system->layout.lower + system->layout.upper + 1 : n;
    choose_increments(at->work, at);
    memcpy(at->work + n, at->y, (size_t)n * sizeof(double));
    rs_status status = RS_OK;
    for (int first = 0; first < width && first < n && status == RS_OK; first++) {
        status = difference_columns(jacobian, at, first, width);
        if (status != RS_NOT_FINITE)
            continue;
        /* y may lie at the edge of the domain of f. */
        for (int j = first; j < n; j += width)
            at->work[j] = -at->work[j];
        status = difference_columns(jacobian, at, first, width);
    }
    return status;
}

/* The step says how fast f varies, and t how coarsely time is resolved. Where a difference of
 * first order would come near the tolerance, one of second order is taken. Steps are then
 * short beside the time in which f varies, hence the factor of 10. */
rs_status rs_time_derivative(double *f_t, const rs_linearisation *at) {
    const rs_system *system = at->system;
    const int n = system->layout.size;
    if (system->problem.time_derivative) {
        memset(f_t, 0, (size_t)n * sizeof(double));
        return rs_system_call(system, system->problem.time_derivative, at->t, at->y, f_t);
    }
    const double resolution = DBL_EPSILON * fmax(1, fabs(at->t / at->h));
    const bool second_order = comes_near_tolerance(system, sqrt(resolution)) && resolution < 1e-4;
    const double share = second_order ? 10 * cbrt(resolution) : fmin(1, sqrt(resolution));
    const double near = (at->t + share * at->h) - at->t, far = (at->t + 2 * near) - at->t;
    rs_status status = shifted_f(f_t, at, at->t + near, at->y);
    for (int i = 0; i < n; i++)
        f_t[i] = (f_t[i] - at->f[i]) / near;
    if (status != RS_OK || !second_order)
        return status;
    status = shifted_f(at->work, at, at->t + far, at->y);
    for (int i = 0; i < n; i++)
        f_t[i] += f_t[i] - (at->work[i] - at->f[i]) / far;
    return status;
}
