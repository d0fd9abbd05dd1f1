#include "solvers/multiprecision.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>

#include "base/memory.h"

enum { GUARD_BITS = 96, AHEAD_BITS = 128 };
static const double QUICK_GAIN = 2; /* digits a step */

/* Dampings tried, as fractions of the largest singular value. The first is far above rounding
 * noise and below the singular values of a well-posed problem. */
static const double DAMPINGS[] = {1e-10, 1e-12, 1e-13, 1e-11, 1e-9, 1e-8, 1e-7, 1e-6, 1e-4};

/* A point, with its residuals as 2^exponent * direction. */
typedef struct {
    mpfr_ptr x;
    double *direction;
    long exponent;
    double log_norm;
} point;

typedef struct {
    const rs_root_problem *problem;
    int rank;
    slong full_precision;
    mpfr_ptr residuals;
    double *matrix, *left, *right, *values, *weights, *step;
    point current, trial, best;
} workspace;

mpfr_ptr rs_mpfr_vector_new(int length, slong precision) {
    mpfr_ptr vector = RS_NEW(__mpfr_struct, length);
    for (int k = 0; k < length; k++) {
        mpfr_init2(vector + k, precision);
        mpfr_set_zero(vector + k, 1);
    }
    return vector;
}

void rs_mpfr_vector_free(mpfr_ptr vector, int length) {
    for (int k = 0; k < length; k++)
        mpfr_clear(vector + k);
    free(vector);
}

slong rs_root_precision(int digits) {
    return rs_bits_for_digits(digits) + GUARD_BITS;
}

static void measure(const workspace *w, point *at) {
    const rs_root_problem *p = w->problem;
    /* Precision follows the residuals down, so that early steps are cheap. */
    const slong precision =
        FLINT_MIN(w->full_precision, FLINT_MAX(0, -w->current.exponent) + GUARD_BITS + AHEAD_BITS);
    at->log_norm = INFINITY;
    if (!p->residuals(p->context, w->residuals, at->x, precision))
        return;
    at->exponent = -precision;
    for (int i = 0; i < p->rows; i++) {
        if (!mpfr_number_p(w->residuals + i))
            return;
        if (!mpfr_zero_p(w->residuals + i))
            at->exponent = FLINT_MAX(at->exponent, mpfr_get_exp(w->residuals + i));
    }
    for (int i = 0; i < p->rows; i++) {
        mpfr_mul_2si(w->residuals + i, w->residuals + i, -at->exponent, MPFR_RNDN);
        at->direction[i] = mpfr_get_d(w->residuals + i, MPFR_RNDN);
    }
    /* Residuals that vanish at this precision are only known to be below it. */
    at->log_norm =
        log10(fmax(0.5, cblas_dnrm2(p->rows, at->direction, 1))) + (double)at->exponent * log10(2);
}

/* J^T = right * diag(values) * left, with J's rows read as columns. */
static bool decompose(const workspace *w) {
    const rs_root_problem *p = w->problem;
    const double *jacobian = p->jacobian(p->context, w->current.x);
    LAPACKE_dlacpy_work(LAPACK_COL_MAJOR, 'A', p->unknowns, p->rows, jacobian, p->stride, w->matrix,
                        p->unknowns);
    return LAPACKE_dgesdd(LAPACK_COL_MAJOR, 'S', p->unknowns, p->rows, w->matrix, p->unknowns,
                          w->values, w->right, p->unknowns, w->left, w->rank) == 0 &&
           w->values[0] > 0;
}

static void step_from(const workspace *w, point *to, const point *from, double damping) {
    const rs_root_problem *p = w->problem;
    const double floor = damping * w->values[0];
    cblas_dgemv(CblasColMajor, CblasNoTrans, w->rank, p->rows, 1, w->left, w->rank, from->direction,
                1, 0, w->weights, 1);
    for (int k = 0; k < w->rank; k++) {
        /* Three damped steps in one: a sharper cut between noise and signal than a single one. */
        const double square = w->values[k] * w->values[k],
                     rest = floor * floor / (square + floor * floor);
        w->weights[k] *= w->values[k] / (square + floor * floor) * (1 + rest + rest * rest);
    }
    cblas_dgemv(CblasColMajor, CblasNoTrans, p->unknowns, w->rank, 1, w->right, p->unknowns,
                w->weights, 1, 0, w->step, 1);
    MPFR_DECL_INIT(change, 53);
    for (int j = 0; j < p->unknowns; j++) {
        mpfr_set_d(change, w->step[j], MPFR_RNDN);
        mpfr_mul_2si(change, change, from->exponent, MPFR_RNDN);
        mpfr_sub(to->x + j, from->x + j, change, MPFR_RNDN);
    }
    measure(w, to);
}

static void swap_points(point *a, point *b) {
    const point held = *a;
    *a = *b;
    *b = held;
}

/* Tries the dampings from the last good one on, and takes the best; returns the digits gained. */
static double advance(workspace *w, int *choice, bool thorough) {
    const int first = *choice;
    w->best.log_norm = w->current.log_norm;
    for (int k = 0; k < (thorough ? RS_COUNT(DAMPINGS) : 1); k++) {
        const int tried = (first + k) % RS_COUNT(DAMPINGS);
        step_from(w, &w->trial, &w->current, DAMPINGS[tried]);
        /* A long step along a weak direction leaves a second-order error in the strong ones. */
        if (thorough && isfinite(w->trial.log_norm) &&
            w->trial.log_norm > w->current.log_norm - QUICK_GAIN)
            step_from(w, &w->trial, &w->trial, fmax(DAMPINGS[tried], 1e-7));
        if (w->trial.log_norm < w->best.log_norm) {
            swap_points(&w->best, &w->trial);
            *choice = tried;
        }
        if (w->best.log_norm < w->current.log_norm - QUICK_GAIN)
            break;
    }
    const double gain = w->current.log_norm - w->best.log_norm;
    if (gain > 0)
        swap_points(&w->current, &w->best);
    return gain;
}

static void descend(workspace *w, int digits, int slow_steps) {
    int choice = 0;
    bool stale = true;
    /* A point that is already very good takes several rounds, each at a higher precision. */
    long before;
    do {
        before = w->current.exponent;
        measure(w, &w->current);
    } while (w->current.exponent < before - AHEAD_BITS);
    while (isfinite(w->current.log_norm) && w->current.log_norm > -digits && slow_steps > 0) {
        if (stale && (w->rank == 0 || !decompose(w)))
            return;
        const double gain = advance(w, &choice, stale);
        if (stale && gain < 1e-3)
            return;
        slow_steps -= stale && gain < QUICK_GAIN;
        stale = gain < QUICK_GAIN;
    }
}

double rs_solve_root(mpfr_ptr x, const rs_root_problem *problem, int digits, int slow_steps) {
    const int m = problem->rows, n = problem->unknowns;
    workspace w = {.problem = problem, .rank = FLINT_MIN(m, n)};
    w.full_precision = rs_root_precision(digits);
    w.residuals = rs_mpfr_vector_new(m, 64);
    w.matrix = RS_NEW(double, m *n + w.rank * (m + n + 2) + n);
    w.left = w.matrix + m * n;
    w.right = w.left + w.rank * m;
    w.values = w.right + w.rank * n;
    w.weights = w.values + w.rank;
    w.step = w.weights + w.rank;
    point *const points[] = {&w.current, &w.trial, &w.best};
    for (int k = 0; k < RS_COUNT(points); k++)
        *points[k] =
            (point){.x = rs_mpfr_vector_new(n, w.full_precision), .direction = RS_NEW(double, m)};
    for (int j = 0; j < n; j++)
        mpfr_set(w.current.x + j, x + j, MPFR_RNDN);

    descend(&w, digits, slow_steps);

    for (int j = 0; j < n; j++)
        mpfr_set(x + j, w.current.x + j, MPFR_RNDN);
    for (int k = 0; k < RS_COUNT(points); k++) {
        rs_mpfr_vector_free(points[k]->x, n);
        free(points[k]->direction);
    }
    rs_mpfr_vector_free(w.residuals, m);
    free(w.matrix);
    return w.current.log_norm;
}
