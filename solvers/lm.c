/* Levenberg-Marquardt. Damping by lambda I, not by the diagonal, keeps steps minimum-norm, which
 * matters because roots form manifolds. The acceleration is that of Transtrum and Sethna,
 * arXiv:1201.5885. */
#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "solvers/least_squares.h"

static const double PROBE = 0.1; /* of a step, to measure its curvature */
static const double RELAX = 3, TIGHTEN = 2.5, SHORTEST = 0.4;
static const double LEAST_DAMPING = 1e-15; /* of the largest diagonal entry: rounding noise */
enum { MOST_REJECTIONS = 24 };

typedef struct {
    double most_acceleration; /* over the velocity */
    int chord_steps;
} variant;

typedef struct {
    const rs_least_squares *problem;
    variant variant;
    const double *jacobian;
    bool wide; /* fewer rows than unknowns: work with J J^T, the smaller Gram matrix */
    int size;
    double largest_diagonal;
    double *gram, *factor, *residuals, *other, *multipliers, *velocity, *acceleration, *trial;
    double *predicted, *defect, *corrected; /* for chord steps */
} workspace;

static void form_gram(workspace *w) {
    const rs_least_squares *p = w->problem;
    w->jacobian = p->jacobian(p->context);
    const int diagonal = w->wide || !w->variant.chord_steps ? 0 : p->diagonal_rows;
    cblas_dsyrk(CblasColMajor, CblasLower, w->wide ? CblasTrans : CblasNoTrans, w->size,
                w->wide ? p->unknowns : p->rows - diagonal, 1, w->jacobian + diagonal * p->stride,
                p->stride, 0, w->gram, w->size);
    for (int k = 0; k < diagonal; k++)
        w->gram[k * (w->size + 1)] += pow(w->jacobian[k * (p->stride + 1)], 2);
    w->largest_diagonal =
        w->gram[cblas_idamax(w->size, w->gram, w->size + 1) * (size_t)(w->size + 1)];
}

static bool factorise(workspace *w, double damping) {
    for (int j = 0; j < w->size; j++) {
        const int diagonal = j * (w->size + 1);
        memcpy(w->factor + diagonal, w->gram + diagonal, (size_t)(w->size - j) * sizeof(double));
        w->factor[diagonal] += damping;
    }
    return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', w->size, w->factor, w->size) == 0;
}

static void solve_gram(const workspace *w, double *vector) {
    cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, w->size, w->factor, w->size,
                vector, 1);
    cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, w->size, w->factor, w->size,
                vector, 1);
}

/* step = -(J^T J + lambda I)^-1 J^T rhs = -J^T (J J^T + lambda I)^-1 rhs */
static void damped_step(const workspace *w, double *step, const double *rhs) {
    const rs_least_squares *p = w->problem;
    if (w->wide) {
        cblas_dcopy(p->rows, rhs, 1, w->multipliers, 1);
        solve_gram(w, w->multipliers);
    }
    cblas_dgemv(CblasRowMajor, CblasTrans, p->rows, p->unknowns, -1, w->jacobian, p->stride,
                w->wide ? w->multipliers : rhs, 1, 0, step, 1);
    if (!w->wide)
        solve_gram(w, step);
}

static double norm_of(const double *vector, int length) {
    const double norm = sqrt(cblas_ddot(length, vector, 1, vector, 1));
    return isfinite(norm) ? norm : INFINITY;
}

/* Finds the path x + t velocity + t^2 acceleration / 2 and returns how far to follow it: less than
 * 1 where it bends much. Shortening the step costs nothing; more damping would cost a
 * factorisation. */
static double propose(const workspace *w, const double *x) {
    const rs_least_squares *p = w->problem;
    damped_step(w, w->velocity, w->residuals);
    for (int j = 0; j < p->unknowns; j++)
        w->trial[j] = x[j] + PROBE * w->velocity[j];
    p->residuals(p->context, w->other, w->trial);
    for (int i = 0; i < p->rows; i++)
        w->other[i] -= w->residuals[i];
    cblas_dgemv(CblasRowMajor, CblasNoTrans, p->rows, p->unknowns, -2 / PROBE, w->jacobian,
                p->stride, w->velocity, 1, 2 / (PROBE * PROBE), w->other, 1);
    damped_step(w, w->acceleration, w->other);
    const double speed = norm_of(w->velocity, p->unknowns);
    /* Over a tiny step the measured curvature is only rounding error. */
    if (speed < 1e-7)
        memset(w->acceleration, 0, (size_t)p->unknowns * sizeof(double));
    const double bend = norm_of(w->acceleration, p->unknowns);
    const double most = w->variant.most_acceleration * speed;
    return bend > most ? most / bend : 1;
}

/* Moves the trial point, whose residuals have the norm `reached`, toward r + length J velocity
 * with the factorisation at hand, for as long as that pays. Returns the new norm. */
static double correct(const workspace *w, double reached, double norm, double length) {
    static const double least_share = 0.1; /* of the whole step's gain, for another correction */
    const rs_least_squares *p = w->problem;
    cblas_dcopy(p->rows, w->residuals, 1, w->predicted, 1);
    cblas_dgemv(CblasRowMajor, CblasNoTrans, p->rows, p->unknowns, length, w->jacobian, p->stride,
                w->velocity, 1, 1, w->predicted, 1);
    const double ideal = norm_of(w->predicted, p->rows);
    for (int k = 0; k < w->variant.chord_steps && isfinite(reached) &&
                    reached - ideal > least_share * (norm - reached);
         k++) {
        for (int i = 0; i < p->rows; i++)
            w->defect[i] = w->other[i] - w->predicted[i];
        damped_step(w, w->corrected, w->defect);
        cblas_daxpy(p->unknowns, 1, w->trial, 1, w->corrected, 1);
        p->residuals(p->context, w->defect, w->corrected);
        const double gain = reached - norm_of(w->defect, p->rows);
        if (gain <= 0) {
            /* The next Jacobian is taken where the residuals were last. */
            p->residuals(p->context, w->other, w->trial);
            break;
        }
        reached -= gain;
        cblas_dcopy(p->unknowns, w->corrected, 1, w->trial, 1);
        cblas_dcopy(p->rows, w->defect, 1, w->other, 1);
        if (gain < least_share * (norm - reached))
            break;
    }
    return reached;
}

static bool try_step(const workspace *w, double *x, double *norm, double length) {
    const rs_least_squares *p = w->problem;
    for (int j = 0; j < p->unknowns; j++)
        w->trial[j] = x[j] + length * (w->velocity[j] + length * w->acceleration[j] / 2);
    p->residuals(p->context, w->other, w->trial);
    double reached = norm_of(w->other, p->rows);
    if (w->variant.chord_steps)
        reached = correct(w, reached, *norm, length);
    if (reached >= *norm)
        return false;
    *norm = reached;
    cblas_dcopy(p->unknowns, w->trial, 1, x, 1);
    cblas_dcopy(p->rows, w->other, 1, w->residuals, 1);
    return true;
}

static bool iterate(workspace *w, double *x, double *norm, double *damping) {
    form_gram(w);
    *damping = fmax(*damping, LEAST_DAMPING * w->largest_diagonal);
    for (int rejections = 0; rejections < MOST_REJECTIONS; rejections++) {
        const double longest = factorise(w, *damping) ? propose(w, x) : 0;
        for (int halvings = 0; halvings < 2 && longest >= SHORTEST; halvings++)
            if (try_step(w, x, norm, ldexp(longest, -halvings))) {
                *damping *= halvings || longest < 1 ? TIGHTEN : rejections ? 1 : 1 / RELAX;
                return true;
            }
        *damping *= TIGHTEN;
    }
    return false;
}

static rs_solve_result solve(double *x, const rs_least_squares *problem,
                             const rs_solve_options *options, variant kind) {
    const int rows = problem->rows, unknowns = problem->unknowns;
    workspace w = {.problem = problem, .variant = kind, .wide = rows < unknowns};
    w.size = w.wide ? rows : unknowns;
    w.gram = RS_NEW(double, 2 * w.size * w.size + 5 * rows + 4 * unknowns);
    w.factor = w.gram + w.size * w.size;
    w.residuals = w.factor + w.size * w.size;
    w.other = w.residuals + rows;
    w.multipliers = w.other + rows;
    w.velocity = w.multipliers + rows;
    w.acceleration = w.velocity + unknowns;
    w.trial = w.acceleration + unknowns;
    w.corrected = w.trial + unknowns;
    w.predicted = w.corrected + unknowns;
    w.defect = w.predicted + rows;

    problem->residuals(problem->context, w.residuals, x);
    rs_solve_result result = {.norm = norm_of(w.residuals, rows)};
    double damping = options->damping, earlier = result.norm;
    while (w.size > 0 && result.iterations < options->max_iterations &&
           result.norm > options->tolerance && isfinite(result.norm)) {
        if (rs_is_cancelled(options))
            break;
        result.iterations++;
        if (!iterate(&w, x, &result.norm, &damping) || rs_has_stalled(options, result, &earlier))
            break;
    }
    free(w.gram);
    return result;
}

rs_solve_result rs_solve_lm(double *x, const rs_least_squares *problem,
                            const rs_solve_options *options) {
    return solve(x, problem, options, (variant){.most_acceleration = 0.75});
}

rs_solve_result rs_solve_lm_chord(double *x, const rs_least_squares *problem,
                                  const rs_solve_options *options) {
    return solve(x, problem, options, (variant){.most_acceleration = 1.5, .chord_steps = 6});
}
