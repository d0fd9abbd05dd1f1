/* A damped Newton method on the manifold of the equations' solutions: each step is taken in the
 * tangent space and projected back. The bounds enter through an augmented Lagrangian (Nocedal and
 * Wright, section 17.4), whose shifts make them hold exactly at a finite weight. The objective is
 * divided by its own norm, so its scale has no effect. */
#include "solvers/constrained.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>

#include "base/memory.h"

/* Pivots below this share of the largest belong to equations that follow from the others. */
static const double DEPENDENT = 1e-9;
/* Norms: of the equations' rounding errors, and of an objective that is zero to rounding error. */
static const double ROUNDING = 1e-12, VANISHED = 1e-11;
/* It aims this far inside each bound, so that rounding does not cross it. */
static const double MARGIN = 1e-8;
static const double LEAST_GAIN = 1e-9; /* relative, that a step must promise */
static const double HEAVIEST = 1e4;    /* weight of the bounds */

typedef struct {
    const rs_constrained *problem;
    const rs_solve_options *options;
    int rows, unknowns, equation_count;
    int rank, dimension; /* of the equations' Jacobian, and of its null space */
    double weights[RS_ROW_BOUND + 1], damping;
    double last_missed; /* the norm of the excess over the bounds when the shifts last moved */
    int *equation_rows, *pivots;
    /* For each row. `multipliers` are those of the Lagrangian: the merit's derivatives by the rows.
     */
    double *values, *shifts, *multipliers, *trial_values, *base, *model;
    double *factors;   /* QR of the equations' transposed Jacobian */
    double *basis;     /* `dimension` orthonormal rows that span the tangent space */
    double *slopes;    /* the Jacobian in that basis */
    double *curvature; /* the Hessian in that basis, less its Gauss-Newton part */
    double *matrix, *products;
    double *reflectors, *gradient, *step, *change, *trial;
} workspace;

static void workspace_init(workspace *w) {
    const int m = w->rows, n = w->unknowns;
    w->equation_rows = RS_NEW(int, 2 * m);
    w->pivots = w->equation_rows + m;
    for (int i = 0; i < m; i++)
        if (w->problem->roles[i].kind == RS_ROW_EQUATION)
            w->equation_rows[w->equation_count++] = i;
    const struct {
        double **array;
        int size;
    } parts[] = {{&w->values, m},        {&w->shifts, m},     {&w->multipliers, m},
                 {&w->trial_values, m},  {&w->base, m},       {&w->model, m},
                 {&w->factors, m * n},   {&w->basis, n * n},  {&w->slopes, m * n},
                 {&w->curvature, n * n}, {&w->matrix, n * n}, {&w->products, (m + n) * n},
                 {&w->reflectors, n},    {&w->gradient, n},   {&w->step, n},
                 {&w->change, n},        {&w->trial, n}};
    size_t total = 0;
    for (int k = 0; k < RS_COUNT(parts); k++)
        total += (size_t)parts[k].size;
    double *next = RS_NEW(double, total);
    for (int k = 0; k < RS_COUNT(parts); next += parts[k++].size)
        *parts[k].array = next;
}

static void evaluate(const workspace *w, double *values, const double *x) {
    w->problem->rows.residuals(w->problem->rows.context, values, x);
}

/* The part of a row that counts. */
static double excess(const rs_row_role *role, double value) {
    if (role->kind != RS_ROW_BOUND)
        return value;
    return value - fmin(fmax(value, role->least + MARGIN), role->most - MARGIN);
}

static double norm_of(const workspace *w, rs_row_kind kind) {
    double sum = 0;
    for (int i = 0; i < w->rows; i++)
        if (w->problem->roles[i].kind == kind)
            sum += pow(excess(&w->problem->roles[i], w->values[i]), 2);
    return sqrt(sum);
}

/* The equations may put a row exactly on its bound, where the margin cannot be had. */
static bool bounds_hold(const workspace *w) {
    for (int i = 0; i < w->rows; i++)
        if (w->problem->roles[i].kind == RS_ROW_BOUND &&
            fabs(excess(&w->problem->roles[i], w->values[i])) > MARGIN + RS_BOUND_TOLERANCE / 2)
            return false;
    return true;
}

static double weight_of(const workspace *w, int row) {
    return w->weights[w->problem->roles[row].kind];
}

static double term(const workspace *w, const double *values, int row) {
    return weight_of(w, row) * excess(&w->problem->roles[row], values[row] + w->shifts[row]);
}

/* The equations have no weight, but their multipliers cancel what a projection leaves of them. */
static double merit(const workspace *w, const double *values) {
    double sum = 0;
    for (int i = 0; i < w->rows; i++)
        sum += w->problem->roles[i].kind == RS_ROW_EQUATION ? w->multipliers[i] * values[i]
                                                            : pow(term(w, values, i), 2) / 2;
    return sum;
}

static void lagrangian_gradient(const workspace *w, double *gradient, const double *jacobian) {
    cblas_dgemv(CblasRowMajor, CblasTrans, w->rows, w->unknowns, 1, jacobian,
                w->problem->rows.stride, w->multipliers, 1, 0, gradient, 1);
}

static void find_tangent_space(workspace *w, const double *jacobian) {
    const int n = w->unknowns, m = w->equation_count, steps = m < n ? m : n;
    for (int k = 0; k < m; k++) {
        cblas_dcopy(n, jacobian + w->equation_rows[k] * w->problem->rows.stride, 1,
                    w->factors + k * n, 1);
        w->pivots[k] = 0;
    }
    LAPACKE_dgeqp3(LAPACK_COL_MAJOR, n, m, w->factors, n, w->pivots, w->reflectors);
    w->rank = 0;
    while (w->rank < steps &&
           fabs(w->factors[w->rank * (n + 1)]) > DEPENDENT * fmax(1, fabs(w->factors[0])))
        w->rank++;
    w->dimension = n - w->rank;
    for (int k = 0; k < w->dimension * n; k++)
        w->basis[k] = k % n == w->rank + k / n;
    LAPACKE_dormqr(LAPACK_COL_MAJOR, 'L', 'N', n, w->dimension, w->rank, w->factors, n,
                   w->reflectors, w->basis, n);
    /* Rounding in the reflections must not move an unknown that nothing depends on. */
    for (int j = 0; j < n; j++)
        if (cblas_dasum(w->rows, jacobian + j, w->problem->rows.stride) == 0)
            cblas_dscal(w->dimension, 0, w->basis + j, n);
}

/* Those of the equations cancel the gradient's part that is normal to the manifold. */
static void find_multipliers(const workspace *w, const double *jacobian) {
    const int n = w->unknowns;
    for (int i = 0; i < w->rows; i++)
        w->multipliers[i] = weight_of(w, i) * term(w, w->values, i);
    lagrangian_gradient(w, w->change, jacobian);
    LAPACKE_dormqr(LAPACK_COL_MAJOR, 'L', 'T', n, 1, w->rank, w->factors, n, w->reflectors,
                   w->change, n);
    cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, w->rank, w->factors, n,
                w->change, 1);
    for (int k = 0; k < w->rank; k++)
        w->multipliers[w->equation_rows[w->pivots[k] - 1]] = -w->change[k];
    lagrangian_gradient(w, w->gradient, jacobian);
}

/* By differences of the exact gradient, with the multipliers held. */
static void find_curvature(const workspace *w, const double *x) {
    static const double nudge = 1e-6;
    const rs_least_squares *rows = &w->problem->rows;
    const int n = w->unknowns, d = w->dimension;
    for (int k = 0; k < d; k++) {
        for (int j = 0; j < n; j++)
            w->trial[j] = x[j] + nudge * w->basis[k * n + j];
        evaluate(w, w->trial_values, w->trial);
        lagrangian_gradient(w, w->products + k * n, rows->jacobian(rows->context));
        cblas_daxpy(n, -1, w->gradient, 1, w->products + k * n, 1);
    }
    cblas_dsyr2k(CblasColMajor, CblasLower, CblasTrans, d, n, 0.5 / nudge, w->basis, n, w->products,
                 n, 0, w->curvature, d);
}

static void linearise(workspace *w, const double *x) {
    const rs_least_squares *rows = &w->problem->rows;
    evaluate(w, w->values, x);
    const double *jacobian = rows->jacobian(rows->context);
    find_tangent_space(w, jacobian);
    if (!w->dimension)
        return;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, w->rows, w->dimension, w->unknowns, 1,
                jacobian, rows->stride, w->basis, w->unknowns, 0, w->slopes, w->dimension);
    find_multipliers(w, jacobian);
    find_curvature(w, x);
}

/* Sets `model` to the rows as `base` and the slopes predict them after the step, and returns the
 * merit that follows from them and the curvature. */
static double predict(const workspace *w) {
    const int d = w->dimension;
    cblas_dcopy(w->rows, w->base, 1, w->model, 1);
    cblas_dgemv(CblasRowMajor, CblasNoTrans, w->rows, d, 1, w->slopes, d, w->step, 1, 1, w->model,
                1);
    double sum = 0;
    for (int i = 0; i < w->rows; i++)
        sum += pow(term(w, w->model, i), 2);
    cblas_dsymv(CblasColMajor, CblasLower, d, 1, w->curvature, d, w->step, 1, 0, w->change, 1);
    return (sum + cblas_ddot(d, w->step, 1, w->change, 1)) / 2;
}

/* One Newton step on that model, with the bounds that it exceeds. Returns a hash of that set, or -1
 * if the damped Hessian is not positive definite. */
static int improve_step(const workspace *w) {
    const int d = w->dimension;
    predict(w);
    cblas_daxpy(d, w->damping, w->step, 1, w->change, 1);
    int count = 0, signature = 0;
    for (int i = 0; i < w->rows; i++) {
        const double value = term(w, w->model, i), weight = weight_of(w, i);
        const bool bound = w->problem->roles[i].kind == RS_ROW_BOUND;
        if (weight == 0 || (bound && value == 0))
            continue;
        for (int k = 0; k < d; k++)
            w->products[count * d + k] = weight * w->slopes[i * d + k];
        cblas_daxpy(d, value, w->products + count++ * d, 1, w->change, 1);
        signature = (signature * 31 + i + 1) % 1000003;
    }
    cblas_dcopy(d * d, w->curvature, 1, w->matrix, 1);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, d, count, 1, w->products, d, 1, w->matrix,
                d);
    for (int k = 0; k < d; k++)
        w->matrix[k * (d + 1)] += w->damping;
    if (LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', d, 1, w->matrix, d, w->change, d) != 0)
        return -1;
    cblas_daxpy(d, -1, w->change, 1, w->step, 1);
    return signature;
}

/* The model is quadratic once the set of exceeded bounds has settled. */
static bool minimise_model(const workspace *w) {
    enum { MOST_CHANGES = 10 };
    for (int k = 0, before = -1; k < MOST_CHANGES; k++) {
        const int now = improve_step(w);
        if (now < 0)
            return false;
        if (now == before)
            break;
        before = now;
    }
    return true;
}

static bool project(const workspace *w, double *x) {
    rs_solve_options options = *w->options;
    options.max_iterations = 12;
    const double tolerance = fmax(options.tolerance, ROUNDING * rs_rounding_factor(x, w->unknowns));
    options.tolerance = tolerance / 3;
    options.damping = 1e-10;
    options.stall_window = 3;
    options.least_gain = 10;
    return rs_solve_lm_chord(x, w->problem->equations, &options).norm <= 10 * tolerance;
}

/* The merit where the step leads, or infinity. */
static double try_step(const workspace *w, const double *x) {
    cblas_dcopy(w->unknowns, x, 1, w->trial, 1);
    cblas_dgemv(CblasRowMajor, CblasTrans, w->dimension, w->unknowns, 1, w->basis, w->unknowns,
                w->step, 1, 1, w->trial, 1);
    if (!project(w, w->trial))
        return INFINITY;
    evaluate(w, w->trial_values, w->trial);
    const double reached = merit(w, w->trial_values);
    return isfinite(reached) ? reached : INFINITY;
}

/* A second-order correction: the model once more, with what it got wrong about each row. */
static double correct_step(const workspace *w, const double *x) {
    predict(w);
    for (int i = 0; i < w->rows; i++)
        w->base[i] += w->trial_values[i] - w->model[i];
    return minimise_model(w) ? try_step(w, x) : INFINITY;
}

/* Takes one step. Returns the gain that the model promised, which is 0 at a minimum, or -1 if no
 * step kept its promise. */
static double advance(workspace *w, double *x) {
    enum { MOST_REJECTIONS = 30, MOST_CORRECTIONS = 2 };
    const double now = merit(w, w->values);
    for (int rejections = 0; rejections < MOST_REJECTIONS; rejections++) {
        w->damping *= rejections ? 4 : 1;
        cblas_dcopy(w->rows, w->values, 1, w->base, 1);
        for (int k = 0; k < w->dimension; k++)
            w->step[k] = 0;
        const double before = predict(w);
        if (!minimise_model(w))
            continue;
        const double promised = before - predict(w);
        if (promised < -LEAST_GAIN)
            continue;
        double reached = try_step(w, x);
        if (promised < LEAST_GAIN) {
            if (reached < now + LEAST_GAIN)
                cblas_dcopy(w->unknowns, w->trial, 1, x, 1);
            return w->damping > 1e3 * fmax(1, now) ? -1 : 0;
        }
        for (int k = 0; k < MOST_CORRECTIONS && isfinite(reached) && now - reached < promised / 4;
             k++)
            reached = correct_step(w, x);
        if (now - reached > promised / 100) {
            cblas_dcopy(w->unknowns, w->trial, 1, x, 1);
            w->damping = fmax(w->damping / (now - reached > promised / 2 ? 4 : 1), 1e-8);
            return promised;
        }
    }
    return -1;
}

/* The first-order update of the bounds' multipliers, for a weight that grows by `factor`. */
static void update_shifts(workspace *w, double factor) {
    w->weights[RS_ROW_BOUND] *= factor;
    for (int i = 0; i < w->rows; i++)
        if (w->problem->roles[i].kind == RS_ROW_BOUND)
            w->shifts[i] =
                excess(&w->problem->roles[i], w->values[i] + w->shifts[i]) / (factor * factor);
}

/* Gives the objective the norm 1, unless it is falling outside the bounds: where it can vanish
 * there, it would come to outweigh them. */
static void weigh_objective(workspace *w) {
    const double objective = norm_of(w, RS_ROW_OBJECTIVE), weight = w->weights[RS_ROW_OBJECTIVE];
    if (weight == 0 || objective * weight > 1 || norm_of(w, RS_ROW_BOUND) < 0.1)
        w->weights[RS_ROW_OBJECTIVE] = objective > VANISHED ? 1 / objective : 0;
}

/* Without it the bounds have no multipliers, and a few steps reach them. */
static void drop_objective(workspace *w) {
    w->weights[RS_ROW_OBJECTIVE] = 0;
    w->weights[RS_ROW_BOUND] = HEAVIEST;
    for (int i = 0; i < w->rows; i++)
        w->shifts[i] = 0;
}

/* Call after each step. Once the steps gain little beside what the bounds are missed by, it moves
 * the shifts. Returns false if there is nothing more to be had. */
static bool tighten_bounds(workspace *w, double gain) {
    const double missed = norm_of(w, RS_ROW_BOUND);
    if (gain > 0 && gain > 1e-2 * pow(w->weights[RS_ROW_BOUND] * missed, 2))
        return true;
    const bool slow = missed > w->last_missed / 4 && !bounds_hold(w);
    if (slow && w->weights[RS_ROW_BOUND] > HEAVIEST)
        return false;
    update_shifts(w, slow ? 4 : 1);
    w->last_missed = missed;
    return true;
}

/* A bound that is kept with room to spare must have no multiplier. */
static bool is_complementary(const workspace *w) {
    for (int i = 0; i < w->rows; i++)
        if (w->problem->roles[i].kind == RS_ROW_BOUND && term(w, w->values, i) != 0 &&
            fabs(term(w, w->values, i) / weight_of(w, i) - w->shifts[i]) > 10 * MARGIN)
            return false;
    return true;
}

rs_minimum_result rs_minimise_constrained(double *x, const rs_constrained *problem, int enough,
                                          const rs_solve_options *options) {
    workspace w = {.problem = problem,
                   .options = options,
                   .rows = problem->rows.rows,
                   .unknowns = problem->rows.unknowns,
                   .weights[RS_ROW_BOUND] = 3,
                   .damping = 1,
                   .last_missed = INFINITY};
    workspace_init(&w);
    rs_minimum_result result = {.converged = !w.unknowns};
    evaluate(&w, w.values, x);
    while (!result.converged && result.iterations < options->max_iterations &&
           !rs_is_cancelled(options)) {
        const bool late = result.iterations >= enough;
        if (late && bounds_hold(&w))
            break;
        result.iterations++;
        weigh_objective(&w);
        if (late)
            drop_objective(&w);
        linearise(&w, x);
        const double gain = w.dimension ? advance(&w, x) : 0;
        evaluate(&w, w.values, x);
        result.converged = !late && gain == 0 && bounds_hold(&w) && is_complementary(&w);
        result.stalled = gain < 0;
        if (late ? gain <= 0 : gain < 0 || !tighten_bounds(&w, gain))
            break;
    }
    result.objective = norm_of(&w, RS_ROW_OBJECTIVE);
    free(w.values);
    free(w.equation_rows);
    return result;
}
