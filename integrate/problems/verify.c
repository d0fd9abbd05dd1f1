#include "integrate/problems/verify.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "integrate/sparsity.h"

/* Values after each array that a function is given, to catch one that takes y to be longer. */
enum { GUARD = 4096, SHIFTS = 4, POINTS_ON_SOLUTION = 4, MOST_STARTS = 100 };
static const double guard_value = 0x1.2345p+777;

typedef struct {
    const rs_test_problem *test;
    rs_matrix_layout layout;
    void *data;
    double t, earliest, latest;
    double *y, *f, *jacobian, *rate, *shifted[SHIFTS];
    double *terms; /* the size of the terms that add up to each component of f */
    bool *agrees;
} point;

static double *guarded(size_t length, double guard) {
    double *values = RS_NEW(double, length + GUARD);
    for (size_t k = length; k < length + GUARD; k++)
        values[k] = guard;
    return values;
}

static rs_status call(const point *p, rs_function function, const char *name, double *out,
                      size_t length, rs_error *error) {
    const int returned = function(p->t, p->y, out, p->data);
    if (returned)
        return rs_fail(error, RS_BAD_INPUT, "%s returned %d instead of 0", name, returned);
    for (size_t k = length; k < length + GUARD; k++)
        if (out[k] != guard_value)
            return rs_fail(error, RS_BAD_INPUT,
                           "%s wrote out[%zu], but has only %zu values to fill; is the size right?",
                           name, k, length);
    for (size_t k = 0; k < length; k++)
        if (!isfinite(out[k]) || out[k] == guard_value)
            return rs_fail(error, RS_BAD_INPUT,
                           out[k] == guard_value ? "%s did not set out[%zu]; is the size right?"
                                                 : "%s gave NaN or infinity in out[%zu]",
                           name, k);
    return RS_OK;
}

static double typical(const point *p, int component) {
    return fmax(fabs(p->y[component]), rs_component_scale(p->test, component));
}

/* A list is spread into the matrix, as every entry outside it is tested too. */
static rs_status call_jacobian(point *p, rs_error *error) {
    const rs_problem *problem = &p->test->problem;
    const rs_sparsity *list = problem->sparsity;
    if (!list)
        return call(p, problem->jacobian, "the Jacobian", p->jacobian, p->layout.length, error);
    double *values = guarded((size_t)list->nonzeros, guard_value);
    const rs_status status =
        call(p, problem->jacobian, "the Jacobian", values, (size_t)list->nonzeros, error);
    for (int k = 0; k < list->nonzeros; k++)
        p->jacobian[rs_at(&p->layout, list->rows[k], list->columns[k])] += values[k];
    free(values);
    return status;
}

static rs_status evaluate(point *p, rs_error *error) {
    const rs_problem *problem = &p->test->problem;
    const size_t size = (size_t)problem->size;
    for (size_t i = 0; i < size; i++)
        p->f[i] = guard_value;
    rs_status status = call(p, problem->f, "f", p->f, size, error);
    if (status == RS_OK && problem->jacobian)
        status = call_jacobian(p, error);
    if (status == RS_OK && problem->time_derivative && !problem->autonomous)
        status = call(p, problem->time_derivative, "df/dt", p->rate, size, error);
    for (int j = 0; j < problem->size; j++) {
        p->terms[j] += fabs(p->f[j]);
        for (int i = rs_first_row(&p->layout, j); i < rs_end_row(&p->layout, j); i++)
            p->terms[i] += fabs(p->jacobian[rs_at(&p->layout, i, j)]) * typical(p, j);
    }
    if (status == RS_OK)
        status = call(p, problem->f, "f", p->shifted[0], size, error);
    for (size_t i = 0; i < size && status == RS_OK; i++)
        if (fabs(p->shifted[0][i] - p->f[i]) > 1e-12 * p->terms[i])
            status = rs_fail(error, RS_BAD_INPUT,
                             "two calls of f with the same arguments gave %.17g and %.17g in "
                             "out[%zu]",
                             p->f[i], p->shifted[0][i], i);
    return status;
}

/* Column j of the Jacobian, or df/dt if j is the size. */
static double given(const point *p, int i, int j) {
    if (j == p->layout.size)
        return p->rate[i];
    const bool stored = i >= rs_first_row(&p->layout, j) && i < rs_end_row(&p->layout, j);
    return stored ? p->jacobian[rs_at(&p->layout, i, j)] : 0;
}

/* A derivative agrees if it lies among the one-sided differences, give or take their spread and
 * their round-off. That also lets pass a kink in f, and a point at the edge of its domain. Without
 * `estimates` to fill, the shift is so small that only a close match counts. */
static void compare_column(point *p, int j, double shift, double *estimates) {
    static const double multiples[SHIFTS] = {1, -1, 2, -2};
    const int size = p->layout.size;
    double *variable = j < size ? p->y + j : &p->t, steps[SHIFTS];
    const double centre = *variable;
    for (int k = 0; k < SHIFTS; k++) {
        *variable = centre + multiples[k] * shift;
        const bool inside = p->t >= p->earliest && p->t <= p->latest;
        const bool done = inside && !p->test->problem.f(p->t, p->y, p->shifted[k], p->data);
        steps[k] = done ? *variable - centre : NAN;
    }
    *variable = centre;
    for (int i = 0; i < size; i++) {
        double low = INFINITY, high = -INFINITY;
        for (int k = 0; k < SHIFTS; k++) {
            const double slope = (p->shifted[k][i] - p->f[i]) / steps[k];
            low = fmin(low, slope);
            high = fmax(high, slope);
        }
        const double value = given(p, i, j);
        if (!estimates) {
            p->agrees[i] |= low <= high && fmax(high - value, value - low) < 1e-3 * fabs(value);
            continue;
        }
        const double slack =
            2 * (high - low) + 1e-6 * fabs(value) + 100 * DBL_EPSILON * p->terms[i] / shift;
        p->agrees[i] |= !isfinite(slack) || (value >= low - slack && value <= high + slack);
        estimates[i] = (low + high) / 2;
    }
}

static int first_disagreement(const point *p) {
    int i = 0;
    while (i < p->layout.size && p->agrees[i])
        i++;
    return i;
}

static rs_status verify_column(point *p, int j, rs_error *error) {
    const int size = p->layout.size;
    const double unit = j < size ? typical(p, j) : p->latest - p->earliest;
    double *estimates = RS_NEW(double, size);
    memset(p->agrees, 0, (size_t)size * sizeof(bool));
    compare_column(p, j, 1e-4 * unit, estimates);
    compare_column(p, j, 1e-6 * unit, estimates);
    int i = first_disagreement(p);
    /* f may bend within a far shorter distance than the component's scale. */
    for (int digits = 8; digits <= 24 && i < size; digits += 2) {
        compare_column(p, j, pow(10, -digits) * unit, NULL);
        i = first_disagreement(p);
    }
    const double estimate = i < size ? estimates[i] : 0;
    free(estimates);
    if (i == size)
        return RS_OK;
    if (j == size && p->test->problem.autonomous)
        return rs_fail(error, RS_BAD_INPUT, "'autonomous' is set, but f[%d] depends on t", i);
    if (j == size)
        return rs_fail(error, RS_BAD_INPUT, "df[%d]/dt is %.6g, but differences of f give %.6g", i,
                       given(p, i, j), estimate);
    const bool transposed = fabs(given(p, j, i) - estimate) < 1e-3 * fabs(estimate);
    return rs_fail(error, RS_BAD_INPUT,
                   "the Jacobian has df[%d]/dy[%d] = %.6g, but differences of f give %.6g%s", i, j,
                   given(p, i, j), estimate,
                   transposed ? "; is it transposed? Matrices are column-major" : "");
}

static bool is_algebraic(const point *p, int row) {
    const rs_problem *problem = &p->test->problem;
    for (int j = 0; problem->mass && j < problem->size; j++)
        if (row >= rs_first_row(&p->layout, j) && row < rs_end_row(&p->layout, j) &&
            problem->mass[rs_at(&p->layout, row, j)] != 0)
            return false;
    return problem->mass || row >= problem->size - problem->algebraic;
}

/* Without a Jacobian the terms of f have no known size, so a residual counts from 1. */
static rs_status verify_constraints(const point *p, rs_error *error) {
    for (int i = 0; i < p->layout.size; i++)
        if (is_algebraic(p, i) &&
            fabs(p->f[i]) > 1e-6 * (p->test->problem.jacobian ? p->terms[i] : 1))
            return rs_fail(error, RS_BAD_INPUT,
                           "the start does not satisfy the algebraic equation 0 = f[%d]: it gives "
                           "%.6g",
                           i, p->f[i]);
    return RS_OK;
}

rs_status rs_verify_point(const rs_test_problem *test, int case_index, int interval, double t,
                          const double *y, rs_error *error) {
    const rs_problem *problem = &test->problem;
    const int size = problem->size;
    point p = {.test = test,
               .layout = problem->banded ? rs_band_layout(size, problem->lower, problem->upper)
                                         : rs_dense_layout(size),
               .data = rs_case_data(test, case_index, interval),
               .t = t,
               .earliest = rs_interval_end(test, interval - 1),
               .latest = rs_interval_end(test, interval),
               .y = guarded((size_t)size, NAN),
               .terms = RS_NEW(double, size),
               .agrees = RS_NEW(bool, size)};
    double **const vectors[] = {&p.f,          &p.rate,       &p.shifted[0],
                                &p.shifted[1], &p.shifted[2], &p.shifted[3]};
    for (int k = 0; k < RS_COUNT(vectors); k++)
        *vectors[k] = guarded((size_t)size, guard_value);
    p.jacobian = guarded(p.layout.length, guard_value);
    memcpy(p.y, y, (size_t)size * sizeof(double));
    rs_status status = evaluate(&p, error);
    if (status == RS_OK && memcmp(p.y, y, (size_t)size * sizeof(double)) != 0)
        status = rs_fail(error, RS_BAD_INPUT, "a function changed its argument y");
    for (int j = 0; problem->jacobian && j < size && status == RS_OK; j++)
        status = verify_column(&p, j, error);
    if (status == RS_OK && (problem->autonomous || problem->time_derivative))
        status = verify_column(&p, size, error);
    if (status == RS_OK && t == test->t_start)
        status = verify_constraints(&p, error);
    if (status != RS_OK)
        rs_error_prefix(error, "case %d at t = %.6g", case_index, t);
    for (int k = 0; k < RS_COUNT(vectors); k++)
        free(*vectors[k]);
    free(p.jacobian);
    free(p.y);
    free(p.terms);
    free(p.agrees);
    return status;
}

rs_status rs_verify_starts(const rs_test_problem *test, rs_error *error) {
    double *y = RS_NEW(double, test->problem.size);
    rs_status status = RS_OK;
    const int stride = 1 + (rs_case_count(test) - 1) / MOST_STARTS;
    for (int k = 0; k < rs_case_count(test) && status == RS_OK; k += stride) {
        rs_case_start(y, test, k);
        status = rs_verify_point(test, k, 0, test->t_start, y, error);
    }
    free(y);
    return status;
}

rs_status rs_verify_solution(const rs_test_problem *test, int case_index, const double *states,
                             int checkpoints, rs_error *error) {
    const int each = rs_checkpoint_count(test) / rs_interval_count(test);
    rs_status status = RS_OK;
    for (int k = 0; k < checkpoints && status == RS_OK; k += 1 + checkpoints / POINTS_ON_SOLUTION)
        status = rs_verify_point(test, case_index, k / each, rs_checkpoint(test, k),
                                 states + (size_t)k * (size_t)test->problem.size, error);
    return status;
}
