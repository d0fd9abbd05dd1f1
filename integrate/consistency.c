#include "integrate/consistency.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "integrate/derivatives.h"
#include "integrate/lu.h"

/* Far up an exponential, an iteration gains only a factor of e. */
enum { MOST_ITERATIONS = 800, MOST_HALVINGS = 60, FILTER_PASSES = 5, VECTORS = 9 };
static const double converged = 1e-3, filter_ratio = 1e-3;

typedef struct {
    const rs_system *system;
    int size;
    double t;
    rs_counters *counters;
    double *y, *f, *jacobian;
    rs_lu lu;
    double epsilon;  /* the factors are those of M - epsilon J; if it is 0, those of -g_z */
    double *weights; /* the tolerances, none of them infinite */
    double *noise;   /* the round-off in each row of f */
    double *reach;   /* how far a change of one tolerance in y moves each row of f */
    double *correction, *trial, *trial_f, *trial_correction, *product, *work;
} newton;

static double weighted_size(const newton *s, const double *x) {
    double sum = 0;
    for (int i = 0; i < s->size; i++)
        sum += x[i] / s->weights[i] * (x[i] / s->weights[i]);
    return sqrt(sum);
}

static rs_status evaluate(const newton *s, double *out, const double *y) {
    s->counters->difference_evaluations++;
    const rs_status status = rs_system_call(s->system, s->system->problem.f, s->t, y, out);
    return status == RS_OK && !rs_all_finite(out, (size_t)s->size) ? RS_NOT_FINITE : status;
}

/* out = A x, or |A| |x|, for a matrix in the system's layout. */
static void multiply(double *out, const newton *s, const double *matrix, const double *x,
                     bool absolute) {
    const rs_matrix_layout *layout = &s->system->layout;
    memset(out, 0, (size_t)s->size * sizeof(double));
    for (int j = 0; j < s->size; j++)
        for (int i = rs_first_row(layout, j); i < rs_end_row(layout, j); i++) {
            const double term = matrix[rs_at(layout, i, j)] * x[j];
            out[i] += absolute ? fabs(term) : term;
        }
}

static void solve(const newton *s, double *x) {
    s->counters->solves++;
    rs_lu_solve(x, &s->lu);
}

/* x -= (M - epsilon J)^-1 M x. This keeps the part of x in the null space of M, and multiplies
 * a mode of eigenvalue lambda by about epsilon lambda. So no basis of the null space is needed,
 * and a band stays a band. */
static void filter(const newton *s, double *x) {
    for (int pass = 0; pass < FILTER_PASSES; pass++) {
        multiply(s->product, s, s->system->mass, x, false);
        solve(s, s->product);
        for (int i = 0; i < s->size; i++)
            x[i] -= s->product[i];
    }
}

/* At an index above 1, the filter does not settle on a vector without structure. */
static bool filter_settles(const newton *s) {
    for (int i = 0; i < s->size; i++)
        s->trial[i] = s->weights[i] * (2 + sin(i + 1));
    filter(s, s->trial);
    return weighted_size(s, s->product) <= 1e-6 * weighted_size(s, s->weights);
}

static double choose_epsilon(const newton *s) {
    multiply(s->product, s, s->system->mass, s->weights, true);
    double fastest = 0;
    for (int i = 0; i < s->size; i++)
        if (s->product[i] > 0)
            fastest = fmax(fastest, s->reach[i] / s->product[i]);
    return fastest > 0 ? filter_ratio / fastest : 1;
}

static double newton_entry(const newton *s, int i, int j) {
    const rs_system *system = s->system;
    const size_t at = rs_at(&system->layout, i, j);
    if (s->epsilon == 0)
        return system->diagonal[i] == 0 && system->diagonal[j] == 0 ? -s->jacobian[at] : i == j;
    return rs_system_mass(system, i, j) - s->epsilon * s->jacobian[at];
}

static rs_status linearise(newton *s) {
    const rs_system *system = s->system;
    const rs_matrix_layout *layout = &system->layout;
    const double largest = rs_largest_magnitude(s->y, s->size);
    for (int i = 0; i < s->size; i++)
        s->weights[i] = system->relative * (fabs(s->y[i]) + rs_system_typical(system, i, largest));
    memset(s->jacobian, 0, layout->length * sizeof(double));
    const rs_status status = rs_jacobian(
        s->jacobian, &(rs_linearisation){system, s->t, 0, s->y, s->f, s->work, s->counters});
    if (status != RS_OK)
        return status;
    multiply(s->reach, s, s->jacobian, s->weights, true);
    multiply(s->noise, s, s->jacobian, s->y, true);
    for (int i = 0; i < s->size; i++) {
        if (!isfinite(s->reach[i]))
            return RS_NOT_FINITE;
        s->noise[i] *= DBL_EPSILON;
    }
    if (system->mass)
        s->epsilon = choose_epsilon(s);
    memset(s->lu.entries, 0, s->lu.layout.length * sizeof(double));
    for (int j = 0; j < s->size; j++)
        for (int i = rs_first_row(layout, j); i < rs_end_row(layout, j); i++)
            s->lu.entries[rs_at(&s->lu.layout, i, j)] = newton_entry(s, i, j);
    s->counters->factorisations++;
    return rs_lu_factor(&s->lu) && (!system->mass || filter_settles(s)) ? RS_OK : RS_SINGULAR;
}

/* Returns the size of the correction. */
static double correct(double *correction, const newton *s, const double *f) {
    for (int i = 0; i < s->size; i++) {
        const bool counts =
            s->system->mass || (s->system->diagonal[i] == 0 && fabs(f[i]) > s->noise[i]);
        correction[i] = counts ? (s->epsilon != 0 ? s->epsilon : 1) * f[i] : 0;
    }
    solve(s, correction);
    if (s->system->mass)
        filter(s, correction);
    return weighted_size(s, correction);
}

/* Halves the correction until the next one, with the same factors, is smaller (Deuflhard's
 * natural monotonicity test). */
static rs_status take_damped_step(newton *s, double size) {
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
        const double damping = ldexp(1, -halvings);
        for (int i = 0; i < s->size; i++)
            s->trial[i] = s->y[i] + damping * s->correction[i];
        const rs_status status = evaluate(s, s->trial_f, s->trial);
        if (status == RS_INTERRUPTED)
            return status;
        if (status == RS_OK &&
            correct(s->trial_correction, s, s->trial_f) < (1 - damping / 4) * size) {
            memcpy(s->y, s->trial, (size_t)s->size * sizeof(double));
            memcpy(s->f, s->trial_f, (size_t)s->size * sizeof(double));
            return RS_OK;
        }
    }
    return RS_NOT_FOUND;
}

/* Whether a row of M is zero, and that of f beyond `tolerances` times its reach. */
static bool misses_an_equation(const newton *s, double tolerances) {
    for (int i = 0; i < s->size; i++)
        if (s->system->row_mass[i] == 0 && fabs(s->f[i]) > tolerances * s->reach[i])
            return true;
    return false;
}

static rs_status iterate(newton *s) {
    rs_status status = evaluate(s, s->f, s->y);
    if (status != RS_OK || (!s->system->mass && !misses_an_equation(s, 0)))
        return status;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        status = linearise(s);
        if (status == RS_SINGULAR && iteration == 0)
            return misses_an_equation(s, RS_CONSISTENT) ? RS_INCONSISTENT : RS_SINGULAR;
        if (status != RS_OK)
            return iteration == 0 || status == RS_INTERRUPTED ? status : RS_NOT_FOUND;
        const double size = correct(s->correction, s, s->f);
        if (size <= converged) {
            for (int i = 0; i < s->size; i++)
                s->y[i] += s->correction[i];
            return RS_OK;
        }
        status = take_damped_step(s, size);
        if (status !=
            RS_OK) /* Round-off may keep a correction within the tolerance from falling. */
            return status == RS_NOT_FOUND && size <= sqrt(s->size) ? RS_OK : status;
    }
    return RS_NOT_FOUND;
}

/* At index 2, the matrix of a step moves the differential variables onto the constraints in the
 * direction in which the algebraic ones drive them. Those would change by that move over h, which
 * means nothing, so they are put back. */
static rs_status iterate_at_index_2(newton *s, const double *y, double h) {
    s->epsilon = h;
    const rs_status status = iterate(s);
    for (int k = 0; k < s->system->algebraic_count; k++)
        s->y[s->system->algebraic[k]] = y[s->system->algebraic[k]];
    return status;
}

rs_status rs_project_onto_constraints(double *result, const rs_system *system, double t,
                                      const double *y, double h, rs_counters *counters) {
    const size_t n = (size_t)system->layout.size;
    memcpy(result, y, n * sizeof(double));
    if (!rs_system_may_be_algebraic(system))
        return RS_OK;
    newton s = {.system = system, .size = (int)n, .t = t, .counters = counters, .y = result};
    s.lu.layout = rs_factor_layout(&system->layout, s.size);
    double *memory =
        calloc((VECTORS + RS_DERIVATIVE_WORK) * n + system->layout.length + s.lu.layout.length,
               sizeof(double));
    s.lu.pivots = calloc(n, sizeof(int));
    rs_status status = RS_NO_MEMORY;
    if (memory && s.lu.pivots) {
        double **const vectors[VECTORS + 1] = {
            &s.f,       &s.weights,          &s.noise,   &s.reach, &s.correction, &s.trial,
            &s.trial_f, &s.trial_correction, &s.product, &s.work};
        for (size_t k = 0; k <= VECTORS; k++)
            *vectors[k] = memory + k * n;
        s.jacobian = s.work + RS_DERIVATIVE_WORK * n;
        s.lu.entries = s.jacobian + system->layout.length;
        status = iterate(&s);
        if ((status == RS_SINGULAR || status == RS_INCONSISTENT) && h != 0 && !system->mass)
            status = iterate_at_index_2(&s, y, h);
    }
    free(memory);
    free(s.lu.pivots);
    return status;
}
