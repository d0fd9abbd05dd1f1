#include "integrate/problems/verify_split.h"

#include <math.h>

#include "base/memory.h"
#include "integrate/problems/reference.h"
#include "integrate/problems/verify.h"

enum { POINTS_ON_SOLUTION = 4 };

typedef struct {
    const rs_test_problem *test;
    int interval;
    double t;
    const double *y;
} point;

static rs_status verify_term(const point *p, rs_function term, rs_function jacobian,
                             const char *name, rs_error *error) {
    rs_test_problem alone = *p->test;
    alone.problem.f = term;
    alone.problem.jacobian = jacobian;
    alone.problem.time_derivative = NULL;
    alone.problem.mass = NULL;
    const rs_status status = rs_verify_point(&alone, 0, p->interval, p->t, p->y, error);
    if (status != RS_OK)
        rs_error_prefix(error, "with %s in the place of f", name);
    return status;
}

/* A term can be a small difference of large numbers, so the largest component sets the round-off.
 */
static rs_status verify_sum(const point *p, rs_error *error) {
    const rs_test_problem *test = p->test;
    const int size = test->problem.size;
    void *data = rs_case_data(test, 0, p->interval);
    double *whole = RS_NEW(double, 3 * size), *stiff = whole + size, *other = stiff + size;
    const int returned = test->problem.f(p->t, p->y, whole, data) ||
                         test->split.stiff(p->t, p->y, stiff, data) ||
                         test->split.explicit_f(p->t, p->y, other, data);
    rs_status status =
        returned ? rs_fail(error, RS_BAD_INPUT, "f or one of its terms failed at t = %.6g", p->t)
                 : RS_OK;
    double largest = 0;
    for (int i = 0; i < 3 * size; i++)
        largest = fmax(largest, fabs(whole[i]));
    for (int i = 0; i < size && status == RS_OK; i++) {
        const double allowed = 1e-6 * (fabs(stiff[i]) + fabs(other[i])) + 1e-9 * largest;
        if (!(fabs(stiff[i] + other[i] - whole[i]) <= allowed))
            status =
                rs_fail(error, RS_BAD_INPUT,
                        "at t = %.6g, f[%d] is %.9g, but stiff_f and explicit_f add up to %.9g",
                        p->t, i, whole[i], stiff[i] + other[i]);
    }
    free(whole);
    return status;
}

static rs_status verify_at(const point *p, rs_error *error) {
    const rs_split *split = &p->test->split;
    rs_status status = verify_term(p, split->stiff, split->jacobian, "stiff_f", error);
    if (status == RS_OK)
        status = verify_term(p, split->explicit_f, NULL, "explicit_f", error);
    return status == RS_OK ? verify_sum(p, error) : status;
}

rs_status rs_verify_split(const rs_test_problem *test, rs_error *error) {
    const rs_split *split = &test->split;
    if (!split->stiff && !split->explicit_f && !split->jacobian)
        return RS_OK;
    if (!split->stiff || !split->explicit_f)
        return rs_fail(error, RS_BAD_INPUT, "a split needs both 'stiff_f' and 'explicit_f'");
    const size_t size = (size_t)test->problem.size;
    double *start = RS_NEW(double, size), *states = NULL;
    rs_case_start(start, test, 0);
    rs_status status = verify_at(&(point){test, 0, test->t_start, start}, error);
    const int reached = status == RS_OK ? rs_rough_solution(&states, test, 0) : 0;
    const int each = rs_checkpoint_count(test) / rs_interval_count(test);
    for (int k = 0; k < reached && status == RS_OK; k += 1 + reached / POINTS_ON_SOLUTION)
        status = verify_at(
            &(point){test, k / each, rs_checkpoint(test, k), states + (size_t)k * size}, error);
    free(states);
    free(start);
    return status;
}
