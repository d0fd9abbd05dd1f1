/* The same problems through cminpack. */
#include <cblas.h>
#include <cminpack.h>
#include <math.h>

#include "base/memory.h"
#include "solvers/least_squares.h"

enum { CARRY_ON = 0, STOP = -1, WANTS_JACOBIAN = 2 };

typedef struct {
    const rs_least_squares *problem;
    const rs_solve_options *options;
    double *best, *scratch;
    rs_solve_result result;
    double earlier;
    int difference_calls;
} minpack_call;

static int begin_iteration(minpack_call *b) {
    if (b->result.iterations++ == 0)
        b->earlier = b->result.norm;
    return rs_has_stalled(b->options, b->result, &b->earlier) ? STOP : CARRY_ON;
}

/* MINPACK's exit codes do not tell a root, and NaN would use up its budget, so test the residual
 * here. */
static int evaluate(void *context, int rows, int unknowns, const double *x, double *residuals,
                    int request) {
    minpack_call *b = context;
    b->problem->residuals(b->problem->context, residuals, x);
    for (int i = b->problem->rows; i < rows; i++)
        residuals[i] = 0;
    if (request == WANTS_JACOBIAN)
        return b->difference_calls++ % unknowns == 0 ? begin_iteration(b) : CARRY_ON;
    const double norm = cblas_dnrm2(rows, residuals, 1);
    if (norm < b->result.norm) {
        b->result.norm = norm;
        cblas_dcopy(unknowns, x, 1, b->best, 1);
    }
    const rs_solve_options *options = b->options;
    const bool done = !isfinite(norm) || norm <= options->tolerance ||
                      b->result.iterations >= options->max_iterations || rs_is_cancelled(options);
    return done ? STOP : CARRY_ON;
}

static int evaluate_or_differentiate(void *context, int rows, int unknowns, const double *x,
                                     double *residuals, double *jacobian, int leading,
                                     int request) {
    if (request != WANTS_JACOBIAN)
        return evaluate(context, rows, unknowns, x, residuals, request);
    minpack_call *b = context;
    const rs_least_squares *p = b->problem;
    p->residuals(p->context, b->scratch, x);
    const double *by_rows = p->jacobian(p->context);
    for (int j = 0; j < unknowns; j++)
        for (int i = 0; i < rows; i++)
            jacobian[j * leading + i] = i < p->rows ? by_rows[i * p->stride + j] : 0;
    return begin_iteration(b);
}

static rs_solve_result solve(double *x, const rs_least_squares *problem,
                             const rs_solve_options *options, bool exact_jacobian) {
    enum { GIVEN_SCALES = 2, UNLIMITED = 1 << 30 };
    /* MINPACK refuses fewer rows than unknowns, hence the zero rows. */
    const int n = problem->unknowns, m = problem->rows > n ? problem->rows : n;
    double *jacobian = RS_NEW(double, m *n + 3 * m + 6 * n);
    double *residuals = jacobian + m * n, *wide = residuals + m, *scratch = wide + m;
    double *scales = scratch + m, *work = scales + n, *point = work + 4 * n;
    int *pivots = RS_NEW(int, n), evaluations = 0, jacobians = 0;
    minpack_call b = {.problem = problem, .options = options, .scratch = scratch};
    b.best = x;
    b.result.norm = INFINITY;
    for (int j = 0; j < n; j++) {
        scales[j] = 1;
        point[j] = x[j];
    }
    if (n == 0)
        evaluate(&b, m, n, point, residuals, 1);
    else if (exact_jacobian)
        lmder(evaluate_or_differentiate, &b, m, n, point, residuals, jacobian, m, 0, 0, 0,
              UNLIMITED, scales, GIVEN_SCALES, 1, 0, &evaluations, &jacobians, pivots, work,
              work + n, work + 2 * n, work + 3 * n, wide);
    else
        lmdif(evaluate, &b, m, n, point, residuals, 0, 0, 0, UNLIMITED, 0, scales, GIVEN_SCALES, 1,
              0, &evaluations, jacobian, m, pivots, work, work + n, work + 2 * n, work + 3 * n,
              wide);
    free(pivots);
    free(jacobian);
    return b.result;
}

rs_solve_result rs_solve_lmder(double *x, const rs_least_squares *problem,
                               const rs_solve_options *options) {
    return solve(x, problem, options, true);
}

rs_solve_result rs_solve_lmdif(double *x, const rs_least_squares *problem,
                               const rs_solve_options *options) {
    return solve(x, problem, options, false);
}
