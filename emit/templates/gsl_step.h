// A step of size h solves, for each stage i, with J and f_t taken at its start,
//   (I - h gamma J) u_i = gamma (h f(t_i, Y_i) + sum_j c_ij u_j + h^2 gamma_sums_i f_t)
// in the transformed form, and in the classical form
//   (I - h gamma_ii J) u_i = h (f(t_i, Y_i) + J sum_j gamma_ij u_j + h gamma_sums_i f_t).
// GSL knows no algebraic equations, so an explicit table, rk or da, runs with J = 0 and f_t = 0.

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_odeiv2.h>

#if METHOD_GSL_TRANSFORMED
#define METHOD_GSL_POINTS(i) method_gsl_a[i]
#define METHOD_GSL_COUPLING(i) method_gsl_c[i]
#define METHOD_GSL_WEIGHTS() method_gsl_m
#define METHOD_GSL_DIAGONAL(i) method_gsl_gamma
#else
#define METHOD_GSL_POINTS(i) method_gsl_alpha[i]
#define METHOD_GSL_WEIGHTS() method_gsl_b
#if METHOD_GSL_EXPLICIT // the classical step then uses neither
#define METHOD_GSL_COUPLING(i) METHOD_GSL_POINTS(i)
#define METHOD_GSL_DIAGONAL(i) 0.0
#else
#define METHOD_GSL_COUPLING(i) method_gsl_gamma[i]
#define METHOD_GSL_DIAGONAL(i) method_gsl_gamma[i][i]
#endif
#endif

#if METHOD_GSL_EXPLICIT
#define METHOD_GSL_TIME_WEIGHT(i) 0.0
#else
#define METHOD_GSL_TIME_WEIGHT(i) method_gsl_gamma_sums[i]
#endif

typedef struct {
    size_t n;
    const gsl_odeiv2_driver *driver; // for the tolerances; may be null
    gsl_permutation *pivots;
    double *jacobian, *factors;  // n by n; the first array is the start of all
    double *u;                   // the stages, a row each
    double *y0, *f0, *f_t;       // at the start of the step
    double *f, *point, *sum;     // of a stage
    double *y1, *halves, *error; // results
    double *row_scales;          // of the matrix in `factors`
    double t0, h;                // of the last attempt; h is 0 if there is none
    double estimate[METHOD_GSL_STAGES];
    int needed[METHOD_GSL_STAGES]; // the others serve only dense output or algebraic equations
    int new_point[METHOD_GSL_STAGES];
} method_gsl_state;

static int method_gsl_is_finite(const double *x, size_t n) {
    for (size_t i = 0; i < n; i++)
        if (!(fabs(x[i]) <= DBL_MAX))
            return 0;
    return 1;
}

// GSL's control would accept a NaN, whereas a failure makes it try a shorter step.
static int method_gsl_evaluate(const gsl_odeiv2_system *sys, double t, const double *y, double *f) {
    if (!method_gsl_is_finite(y, sys->dimension))
        return GSL_FAILURE;
    const int status = GSL_ODEIV_FN_EVAL(sys, t, y, f);
    if (status != GSL_SUCCESS)
        return status;
    return method_gsl_is_finite(f, sys->dimension) ? GSL_SUCCESS : GSL_FAILURE;
}

// out += sum_j weights_j u_j, over the first `count` stages.
static void method_gsl_add_stages(const method_gsl_state *s, double *out, const double *weights,
                                  int count) {
    for (int j = 0; j < count; j++) {
        const double weight = weights[j], *u = s->u + (size_t)j * s->n;
        for (size_t i = 0; weight != 0 && i < s->n; i++)
            out[i] += weight * u[i];
    }
}

// The absolute tolerance, or 0 if it is not known. The control reports an error for a tolerance of
// 0, so it is asked about a y that is tiny and not zero.
static double method_gsl_tolerance(const method_gsl_state *s, size_t i) {
    double tolerance = 0;
    if (s->driver && s->driver->c)
        gsl_odeiv2_control_errlevel(s->driver->c, 1e-280, 1e-280, 1, i, &tolerance);
    return tolerance > 1e-270 ? tolerance : 0;
}

// Each increment follows the size of its own component, so that rescaling one changes nothing.
// The floor for a component near zero is its tolerance, or without one its change in the step.
static int method_gsl_difference_in_y(method_gsl_state *s, const gsl_odeiv2_system *sys, double h) {
    const size_t n = s->n;
    double largest = 0;
    for (size_t i = 0; i < n; i++)
        largest = fmax(largest, fabs(s->y0[i]));
    memcpy(s->point, s->y0, n * sizeof(double));
    for (size_t j = 0; j < n; j++) {
        const double y = s->y0[j], tolerance = method_gsl_tolerance(s, j);
        double size = fmax(fabs(y), largest > 0 ? fmin(tolerance, largest) : tolerance);
        size = fmax(size, (tolerance > 0 ? 1e-4 : 1) * fabs(h * s->f0[j]));
        if (size == 0)
            size = largest > 0 ? largest : 1;
        s->point[j] = y + (y < 0 ? -1 : 1) * fmax(sqrt(DBL_EPSILON) * size, DBL_MIN);
        const int status = method_gsl_evaluate(sys, s->t0, s->point, s->f);
        if (status != GSL_SUCCESS)
            return status;
        for (size_t i = 0; i < n; i++)
            s->jacobian[i * n + j] = (s->f[i] - s->f0[i]) / (s->point[j] - y);
        s->point[j] = y;
    }
    return GSL_SUCCESS;
}

// A difference of second order that stays within the step.
static int method_gsl_difference_in_t(method_gsl_state *s, const gsl_odeiv2_system *sys, double h) {
    const double t = s->t0, share = fmin(cbrt(1000 * DBL_EPSILON * fmax(fabs(t / h), 1)), 0.5);
    const double t1 = t + share * h, t2 = t + 2 * share * h, d1 = t1 - t, d2 = t2 - t;
    memset(s->f_t, 0, s->n * sizeof(double));
    int status = method_gsl_evaluate(sys, t1, s->y0, s->f);
    if (status != GSL_SUCCESS || d1 == d2 || memcmp(s->f, s->f0, s->n * sizeof(double)) == 0)
        return status;
    status = method_gsl_evaluate(sys, t2, s->y0, s->sum);
    for (size_t i = 0; i < s->n; i++)
        s->f_t[i] =
            ((s->f[i] - s->f0[i]) * (d2 / d1) - (s->sum[i] - s->f0[i]) * (d1 / d2)) / (d2 - d1);
    return status;
}

// Makes (t, y) the start of a step. A rejected step is tried again with the same Jacobian.
static int method_gsl_begin(method_gsl_state *s, const gsl_odeiv2_system *sys, double t, double h,
                            const double *y) {
    const size_t bytes = s->n * sizeof(double);
    int status = method_gsl_evaluate(sys, t, y, s->f);
    if (status != GSL_SUCCESS)
        return status;
    const int again = sys->jacobian && t == s->t0 && fabs(h) < fabs(s->h) &&
                      memcmp(y, s->y0, bytes) == 0 && memcmp(s->f, s->f0, bytes) == 0;
    memcpy(s->y0, y, bytes);
    memcpy(s->f0, s->f, bytes);
    s->t0 = t;
    if (!again && !METHOD_GSL_EXPLICIT && h != 0) {
        status = sys->jacobian ? GSL_ODEIV_JA_EVAL(sys, t, s->y0, s->jacobian, s->f_t)
                               : method_gsl_difference_in_y(s, sys, h);
        if (status == GSL_SUCCESS && !sys->jacobian)
            status = method_gsl_difference_in_t(s, sys, h);
        if (status == GSL_SUCCESS && !method_gsl_is_finite(s->jacobian, s->n * s->n))
            status = GSL_FAILURE;
    }
    s->h = status == GSL_SUCCESS ? h : 0;
    return status;
}

// Where the components differ widely in size, each row is divided by its own. Otherwise a large
// one's equation may supply a pivot, whose round-off breaks the conservation laws of the small
// ones.
static void method_gsl_choose_row_scales(method_gsl_state *s) {
    double least = DBL_MAX, most = 0;
    for (size_t i = 0; i < s->n; i++) {
        const double size = fabs(s->y0[i]) + fmin(method_gsl_tolerance(s, i), DBL_MAX / 4);
        s->row_scales[i] = size > 0 ? size : fabs(s->h * s->f0[i]);
        least = fmin(least, s->row_scales[i]);
        most = fmax(most, s->row_scales[i]);
    }
    for (size_t i = 0; i < s->n; i++)
        s->row_scales[i] = most > 1e4 * least && s->row_scales[i] > 0
                               ? ldexp(1, ilogb(fmin(most / s->row_scales[i], 1e60)))
                               : 1;
}

// Factorises I - h_gamma J.
static int method_gsl_factorise(method_gsl_state *s, double h_gamma) {
    const size_t n = s->n;
    method_gsl_choose_row_scales(s);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            s->factors[i * n + j] = -h_gamma * s->row_scales[i] * s->jacobian[i * n + j];
        s->factors[i * n + i] += s->row_scales[i];
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(s->factors, n, n);
    int sign;
    const int status = gsl_linalg_LU_decomp(&matrix.matrix, s->pivots, &sign);
    for (size_t i = 0; i < n; i++)
        if (s->factors[i * n + i] == 0)
            return GSL_FAILURE;
    return status;
}

// On a small system gsl_linalg_LU_solve spends most of its time on checks and calls.
static void method_gsl_solve(const method_gsl_state *s, const double *right, double *x) {
    const size_t n = s->n;
    for (size_t i = 0; i < n; i++) {
        double sum = right[s->pivots->data[i]] * s->row_scales[s->pivots->data[i]];
        for (size_t j = 0; j < i; j++)
            sum -= s->factors[i * n + j] * x[j];
        x[i] = sum;
    }
    for (size_t i = n; i-- > 0;) {
        double sum = x[i];
        for (size_t j = n - 1; j > i; j--)
            sum -= s->factors[i * n + j] * x[j];
        x[i] = sum / s->factors[i * n + i];
    }
}

static void method_gsl_stage(method_gsl_state *s, int stage, double h, const double *f) {
    const size_t n = s->n;
    const double time_term = h * METHOD_GSL_TIME_WEIGHT(stage);
    double *u = s->u + (size_t)stage * n, *right = METHOD_GSL_EXPLICIT ? u : s->point;
    memset(s->sum, 0, n * sizeof(double));
    if (METHOD_GSL_TRANSFORMED || !METHOD_GSL_EXPLICIT)
        method_gsl_add_stages(s, s->sum, METHOD_GSL_COUPLING(stage), stage);
    for (size_t i = 0; i < n; i++) {
        right[i] = h * (f[i] + time_term * s->f_t[i]);
        if (METHOD_GSL_TRANSFORMED)
            right[i] = METHOD_GSL_DIAGONAL(stage) * (right[i] + s->sum[i]);
        else if (!METHOD_GSL_EXPLICIT)
            for (size_t j = 0; j < n; j++)
                right[i] += h * s->jacobian[i * n + j] * s->sum[j];
    }
    if (!METHOD_GSL_EXPLICIT)
        method_gsl_solve(s, right, u);
}

// One step from (t, y) to `result`, which may be y.
static int method_gsl_advance(method_gsl_state *s, const gsl_odeiv2_system *sys, double t, double h,
                              const double *y, double *result) {
    const size_t n = s->n;
    int status = method_gsl_begin(s, sys, t, h, y);
    const double *f = s->f0;
    for (int stage = 0, last = -1; status == GSL_SUCCESS && stage < METHOD_GSL_STAGES; stage++) {
        if (!s->needed[stage])
            continue;
        const double gamma = METHOD_GSL_DIAGONAL(stage);
        if (!METHOD_GSL_EXPLICIT && (last < 0 || gamma != METHOD_GSL_DIAGONAL(last)))
            status = method_gsl_factorise(s, h * gamma);
        if (status == GSL_SUCCESS && s->new_point[stage]) {
            memset(s->point, 0, n * sizeof(double));
            method_gsl_add_stages(s, s->point, METHOD_GSL_POINTS(stage), stage);
            for (size_t i = 0; i < n; i++)
                s->point[i] += s->y0[i];
            status = method_gsl_evaluate(sys, t + method_gsl_alpha_sums[stage] * h, s->point, s->f);
            f = s->f;
        }
        if (status == GSL_SUCCESS)
            method_gsl_stage(s, stage, h, f);
        last = stage;
    }
    if (status != GSL_SUCCESS)
        return status;
    memset(result, 0, n * sizeof(double));
    method_gsl_add_stages(s, result, METHOD_GSL_WEIGHTS(), METHOD_GSL_STAGES);
    for (size_t i = 0; i < n; i++)
        result[i] += s->y0[i];
    return GSL_SUCCESS;
}

// Sets y1 and its error: by the embedded method, or else from two steps of half the size.
static int method_gsl_attempt(method_gsl_state *s, const gsl_odeiv2_system *sys, double t, double h,
                              const double *y) {
    int status = method_gsl_advance(s, sys, t, h, y, s->y1);
    memset(s->error, 0, s->n * sizeof(double));
    method_gsl_add_stages(s, s->error, s->estimate, METHOD_GSL_STAGES);
    if (!METHOD_GSL_HALVES_STEPS)
        return status;
    for (int half = 0; half < 2 && status == GSL_SUCCESS; half++)
        status =
            method_gsl_advance(s, sys, t + half * h / 2, h / 2, half ? s->halves : y, s->halves);
    for (size_t i = 0; i < s->n; i++)
        s->error[i] = (s->y1[i] - s->halves[i]) / (1 - pow(0.5, METHOD_GSL_ORDER));
    return status;
}

// A failed step changes none of its arguments. dydt_in is not used: GSL passes on a stale one if
// the caller changes y or a parameter between two calls.
static int method_gsl_apply(void *state, size_t n, double t, double h, double y[], double yerr[],
                            const double dydt_in[], double dydt_out[],
                            const gsl_odeiv2_system *sys) {
    method_gsl_state *s = (method_gsl_state *)state;
    (void)dydt_in;
    if (sys->dimension != n)
        GSL_ERROR("system dimension must match step dimension", GSL_EFAULT);
    int status = method_gsl_attempt(s, sys, t, h, y);
    if (status == GSL_SUCCESS && dydt_out)
        status = method_gsl_evaluate(sys, t + h, s->y1, s->f);
    if (status != GSL_SUCCESS)
        return status;
    if (!method_gsl_is_finite(s->y1, n) || !method_gsl_is_finite(s->error, n))
        return GSL_FAILURE;
    memcpy(y, s->y1, n * sizeof(double));
    memcpy(yerr, s->error, n * sizeof(double));
    if (dydt_out)
        memcpy(dydt_out, s->f, n * sizeof(double));
    return GSL_SUCCESS;
}

static void method_gsl_plan_stages(method_gsl_state *s) {
    for (int i = METHOD_GSL_STAGES - 1; i >= 0; i--) {
#if METHOD_GSL_HAS_EMBEDDED && METHOD_GSL_TRANSFORMED
        s->estimate[i] = method_gsl_e[i];
#elif METHOD_GSL_HAS_EMBEDDED
        s->estimate[i] = method_gsl_b[i] - method_gsl_bhat[i];
#endif
        s->needed[i] |= METHOD_GSL_WEIGHTS()[i] != 0 || s->estimate[i] != 0;
        for (int j = 0; s->needed[i] && j < i; j++)
            s->needed[j] |=
                METHOD_GSL_POINTS(i)[j] != 0 || (METHOD_GSL_COUPLING(i)[j] != 0 &&
                                                 (METHOD_GSL_TRANSFORMED || !METHOD_GSL_EXPLICIT));
    }
    for (int i = 1, last = 0; i < METHOD_GSL_STAGES; i++) {
        for (int j = 0; j < i; j++)
            s->new_point[i] |= METHOD_GSL_POINTS(i)[j] != METHOD_GSL_POINTS(last)[j];
        last = s->needed[i] ? i : last;
    }
}

static void method_gsl_free(void *state) {
    method_gsl_state *s = (method_gsl_state *)state;
    if (s->pivots)
        gsl_permutation_free(s->pivots);
    free(s->jacobian);
    free(s);
}

static void *method_gsl_alloc(size_t n) {
    method_gsl_state *s = (method_gsl_state *)calloc(1, sizeof *s);
    if (!s)
        GSL_ERROR_NULL("failed to allocate space for the Rosenbrock state", GSL_ENOMEM);
    double **const vectors[] = {&s->y0,  &s->f0, &s->f_t,    &s->f,     &s->point,
                                &s->sum, &s->y1, &s->halves, &s->error, &s->row_scales};
    const size_t count = sizeof vectors / sizeof vectors[0], rows = METHOD_GSL_EXPLICIT ? 0 : n;
    s->n = n;
    s->pivots = gsl_permutation_alloc(n);
    if (s->pivots)
        s->jacobian = (double *)calloc(2 * rows + count + METHOD_GSL_STAGES, n * sizeof(double));
    if (!s->jacobian) {
        method_gsl_free(s);
        GSL_ERROR_NULL("failed to allocate space for the Rosenbrock stages", GSL_ENOMEM);
    }
    s->factors = s->jacobian + rows * n;
    for (size_t k = 0; k < count; k++)
        *vectors[k] = s->factors + (rows + k) * n;
    s->u = s->factors + (rows + count) * n;
    method_gsl_plan_stages(s);
    return s;
}

static int method_gsl_set_driver(void *state, const gsl_odeiv2_driver *driver) {
    ((method_gsl_state *)state)->driver = driver;
    return GSL_SUCCESS;
}

static int method_gsl_reset(void *state, size_t n) {
    (void)n;
    ((method_gsl_state *)state)->h = 0;
    return GSL_SUCCESS;
}

static unsigned int method_gsl_order(void *state) {
    (void)state;
    return METHOD_GSL_ORDER;
}

static const gsl_odeiv2_step_type method_gsl_type = {METHOD_GSL_NAME,
                                                     0, // can use dydt_in
                                                     1, // gives exact dydt_out
                                                     method_gsl_alloc,
                                                     method_gsl_apply,
                                                     method_gsl_set_driver,
                                                     method_gsl_reset,
                                                     method_gsl_order,
                                                     method_gsl_free};

#ifdef __GNUC__
__attribute__((unused))
#endif
static const gsl_odeiv2_step_type *method_step = &method_gsl_type;
