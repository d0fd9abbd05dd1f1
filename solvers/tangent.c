#include "solvers/tangent.h"

#include <cblas.h>
#include <lapacke.h>

#include "base/memory.h"

/* Norms of residuals: as small as rounding allows, and small enough to count as a solution. */
static const double CONVERGED = 1e-13, SOLVED = 1e-10;

/* Singular values below this share of the largest are taken for zeros. */
static const double NEGLIGIBLE = 1e-8;

bool rs_project_to_solution(double *x, const rs_least_squares *equations) {
    const rs_solve_options options = {.max_iterations = 60,
                                      .tolerance = CONVERGED,
                                      .damping = 1e-6,
                                      .stall_window = 12,
                                      .least_gain = 2};
    return rs_solve_lm(x, equations, &options).norm <= SOLVED;
}

/* Replaces a matrix with at least as many rows as columns by its right singular vectors, as rows
 * by falling singular value. Returns its rank. */
static int right_singular_vectors(double *matrix, int rows, int columns) {
    double *values = RS_NEW(double, 2 * columns);
    LAPACKE_dgesvd(LAPACK_ROW_MAJOR, 'N', 'O', rows, columns, matrix, columns, values, NULL, rows,
                   matrix, columns, values + columns);
    int rank = 0;
    while (rank < columns && values[rank] > NEGLIGIBLE * (values[0] > 1 ? values[0] : 1))
        rank++;
    free(values);
    return rank;
}

/* Fills `basis` for the tangent's point. A nullity or dimension of -1 is measured and set. */
static void find_basis(double *basis, rs_tangent *tangent, const rs_least_squares *equations) {
    const int n = tangent->unknowns, rows = equations->rows > n ? equations->rows : n;
    double *vectors = RS_NEW(double, (rows + n) * n + rows), *mix = vectors + rows * n;
    equations->residuals(equations->context, mix + n * n, tangent->point);
    const double *jacobian = equations->jacobian(equations->context);
    for (int i = 0; i < equations->rows; i++)
        cblas_dcopy(n, jacobian + i * equations->stride, 1, vectors + i * n, 1);
    const int rank = right_singular_vectors(vectors, rows, n);
    if (tangent->nullity < 0)
        tangent->nullity = n - rank;

    const int nullity = tangent->nullity;
    const double *null_space = vectors + (n - nullity) * n;
    for (int j = 0; j < n; j++)
        if (tangent->relevant[j])
            cblas_dcopy(nullity, null_space + j, n, mix + j * nullity, 1);
    const int moving = nullity ? right_singular_vectors(mix, n, nullity) : 0;
    if (tangent->dimension < 0)
        tangent->dimension = moving;
    if (tangent->dimension)
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, tangent->dimension, n, nullity, 1,
                    mix, nullity, null_space, n, 0, basis, n);
    free(vectors);
}

void rs_tangent_init(rs_tangent *tangent, const rs_least_squares *equations, const double *x,
                     const bool *relevant) {
    const int n = equations->unknowns;
    *tangent = (rs_tangent){.unknowns = n, .dimension = -1, .nullity = -1, .relevant = relevant};
    tangent->point = RS_NEW(double, n *(n + 1));
    tangent->basis = tangent->point + n;
    cblas_dcopy(n, x, 1, tangent->point, 1);
    find_basis(tangent->basis, tangent, equations);
}

void rs_tangent_clear(rs_tangent *tangent) {
    free(tangent->point);
    *tangent = (rs_tangent){0};
}

bool rs_tangent_step(double *x, const rs_tangent *tangent, const rs_least_squares *equations,
                     const double *step) {
    const int n = tangent->unknowns;
    cblas_dcopy(n, tangent->point, 1, x, 1);
    cblas_dgemv(CblasRowMajor, CblasTrans, tangent->dimension, n, 1, tangent->basis, n, step, 1, 1,
                x, 1);
    return rs_project_to_solution(x, equations);
}

/* The nearest basis is U V^T times the new one, where U S V^T is old times new^T (Procrustes). */
void rs_tangent_move(rs_tangent *tangent, const rs_least_squares *equations, const double *x) {
    const int n = tangent->unknowns, d = tangent->dimension;
    double *basis = RS_NEW(double, d *(n + 3 * d + 2)), *turn = basis + d * n;
    double *left = turn + d * d, *right = left + d * d, *values = right + d * d;
    cblas_dcopy(n, x, 1, tangent->point, 1);
    find_basis(basis, tangent, equations);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, d, d, n, 1, tangent->basis, n, basis, n, 0,
                turn, d);
    LAPACKE_dgesvd(LAPACK_ROW_MAJOR, 'A', 'A', d, d, turn, d, values, left, d, right, d,
                   values + d);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, d, d, d, 1, left, d, right, d, 0, turn,
                d);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, d, n, d, 1, turn, d, basis, n, 0,
                tangent->basis, n);
    free(basis);
}
