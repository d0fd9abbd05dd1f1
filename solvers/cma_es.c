/* Equation numbers are those of the tutorial's appendix A, with its default parameters and
 * without negative weights. */
#include "solvers/cma_es.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"

enum { AT_STEP_SIZE, AT_GENERATION, AT_PATHS };

/* Of the largest eigenvalue of the covariance: smaller ones are rounding error. */
static const double LEAST_EIGENVALUE = 1e-14;

struct rs_cma {
    int dimension, population, parents;
    double *weights, effective_parents;
    double *state; /* step size, generation, then the next three arrays */
    double *step_path, *covariance_path, *covariance;
    double *root, *inverse_root; /* of the covariance, both symmetric */
    double longest_axis;
};

int rs_cma_default_population(int dimension) {
    return 4 + (int)(3 * log(dimension));
}

static int state_length(int dimension) {
    return AT_PATHS + dimension * (dimension + 2);
}

/* Symmetric roots do not depend on the signs or the order that LAPACK gives the eigenvectors. */
static bool take_roots(rs_cma *cma) {
    const int n = cma->dimension;
    double *vectors = RS_NEW(double, n *(n + 1)), *values = vectors + n * n;
    cblas_dcopy(n * n, cma->covariance, 1, vectors, 1);
    const bool positive =
        LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'L', n, vectors, n, values) == 0 && values[n - 1] > 0;
    if (positive) {
        memset(cma->root, 0, 2 * (size_t)(n * n) * sizeof(double));
        for (int k = 0; k < n; k++) {
            const double axis = sqrt(fmax(values[k], LEAST_EIGENVALUE * values[n - 1]));
            const double *v = vectors + k * n;
            cblas_dger(CblasRowMajor, n, n, axis, v, 1, v, 1, cma->root, n);
            cblas_dger(CblasRowMajor, n, n, 1 / axis, v, 1, v, 1, cma->inverse_root, n);
        }
        cma->longest_axis = sqrt(values[n - 1]);
    }
    free(vectors);
    return positive;
}

rs_cma *rs_cma_new(int dimension, int population, double step_size) {
    const int n = dimension;
    rs_cma *cma = RS_NEW(rs_cma, 1);
    *cma = (rs_cma){.dimension = n, .population = population, .parents = population / 2};
    cma->state = RS_NEW(double, state_length(n) + 2 * n * n + cma->parents);
    cma->step_path = cma->state + AT_PATHS;
    cma->covariance_path = cma->step_path + n;
    cma->covariance = cma->covariance_path + n;
    cma->root = cma->covariance + n * n;
    cma->inverse_root = cma->root + n * n;
    cma->weights = cma->inverse_root + n * n;
    for (int k = 0; k < cma->parents; k++)
        cma->weights[k] = log((population + 1) / (2.0 * (k + 1)));
    cblas_dscal(cma->parents, 1 / cblas_dasum(cma->parents, cma->weights, 1), cma->weights, 1);
    cma->effective_parents = 1 / cblas_ddot(cma->parents, cma->weights, 1, cma->weights, 1);
    cma->state[AT_STEP_SIZE] = step_size;
    for (int k = 0; k < n; k++)
        cma->covariance[k * (n + 1)] = 1;
    take_roots(cma);
    return cma;
}

void rs_cma_free(rs_cma *cma) {
    if (cma)
        free(cma->state);
    free(cma);
}

void rs_cma_sample(const rs_cma *cma, double *step, rs_random *random) {
    const int n = cma->dimension;
    memset(step, 0, (size_t)n * sizeof(double));
    for (int k = 0; k < n; k++)
        cblas_daxpy(n, cma->state[AT_STEP_SIZE] * rs_random_normal(random), cma->root + k * n, 1,
                    step, 1);
}

/* The weight of a candidate by its rank, with ties going to the earlier one. */
static double weight_of(const rs_cma *cma, const double *costs, int candidate) {
    int rank = 0;
    for (int k = 0; k < cma->population; k++)
        rank += costs[k] < costs[candidate] || (costs[k] == costs[candidate] && k < candidate);
    return rank < cma->parents && costs[candidate] < INFINITY ? cma->weights[rank] : 0;
}

/* Equations (43) and (44). Returns the factor of the step size; `steady` is h_sigma. */
static double follow_step_path(rs_cma *cma, bool *steady, const double *shift) {
    const int n = cma->dimension;
    const double mu = cma->effective_parents, rate = (mu + 2) / (n + mu + 5);
    const double damping = 1 + 2 * fmax(0, sqrt((mu - 1) / (n + 1)) - 1) + rate;
    const double expected = sqrt(n) * (1 - 1.0 / (4 * n) + 1.0 / (21 * n * n));
    cblas_dgemv(CblasRowMajor, CblasNoTrans, n, n,
                sqrt(rate * (2 - rate) * mu) / cma->state[AT_STEP_SIZE], cma->inverse_root, n,
                shift, 1, 1 - rate, cma->step_path, 1);
    const double length = cblas_dnrm2(n, cma->step_path, 1) / expected;
    *steady = length / sqrt(1 - pow(1 - rate, 2 * cma->state[AT_GENERATION])) < 1.4 + 2.0 / (n + 1);
    return exp(fmin(1, rate / damping * (length - 1)));
}

/* Equations (45) and (47). */
static void adapt_covariance(rs_cma *cma, bool steady, const double *shift, const double *steps,
                             const double *costs) {
    const int n = cma->dimension;
    const double mu = cma->effective_parents, sigma = cma->state[AT_STEP_SIZE];
    const double rate = (4 + mu / n) / (n + 4 + 2 * mu / n), gain = rate * (2 - rate);
    const double rank_one = 2 / ((n + 1.3) * (n + 1.3) + mu);
    const double rank_mu = fmin(1 - rank_one, 2 * (mu - 1.75 + 1 / mu) / ((n + 2) * (n + 2) + mu));
    double *path = cma->covariance_path;
    cblas_dscal(n, 1 - rate, path, 1);
    cblas_daxpy(n, steady ? sqrt(gain * mu) / sigma : 0, shift, 1, path, 1);
    cblas_dscal(n * n, 1 + (steady ? 0 : rank_one * gain) - rank_one - rank_mu, cma->covariance, 1);
    cblas_dger(CblasRowMajor, n, n, rank_one, path, 1, path, 1, cma->covariance, n);
    for (int k = 0; k < cma->population; k++)
        cblas_dger(CblasRowMajor, n, n, rank_mu * weight_of(cma, costs, k) / (sigma * sigma),
                   steps + k * n, 1, steps + k * n, 1, cma->covariance, n);
}

void rs_cma_update(rs_cma *cma, double *shift, const double *steps, const double *costs) {
    const int n = cma->dimension;
    double total = 0;
    memset(shift, 0, (size_t)n * sizeof(double));
    for (int k = 0; k < cma->population; k++) {
        const double weight = weight_of(cma, costs, k);
        cblas_daxpy(n, weight, steps + k * n, 1, shift, 1);
        total += weight;
    }
    cma->state[AT_GENERATION]++;
    /* With no feasible candidate there is nothing to learn but that the steps are too long. */
    if (total == 0) {
        cma->state[AT_STEP_SIZE] /= 2;
        return;
    }
    bool steady;
    const double factor = follow_step_path(cma, &steady, shift);
    adapt_covariance(cma, steady, shift, steps, costs);
    cma->state[AT_STEP_SIZE] *= factor;
    take_roots(cma);
}

double rs_cma_spread(const rs_cma *cma) {
    return cma->state[AT_STEP_SIZE] * cma->longest_axis;
}

void rs_cma_keep_spread(rs_cma *cma, double least) {
    cma->state[AT_STEP_SIZE] = fmax(cma->state[AT_STEP_SIZE], least / cma->longest_axis);
}

const double *rs_cma_state(const rs_cma *cma, int *length) {
    *length = state_length(cma->dimension);
    return cma->state;
}

bool rs_cma_restore(rs_cma *cma, const double *state) {
    const int length = state_length(cma->dimension);
    cblas_dcopy(length, state, 1, cma->state, 1);
    return isfinite(cblas_dasum(length, state, 1)) && state[AT_STEP_SIZE] > 0 &&
           state[AT_GENERATION] >= 0 && take_roots(cma);
}
