#include "integrator/lu.h"

#include <lapacke.h>

/* LAPACK's substitutions spend their time on calls when columns are this short, and a step does
 * one for each stage. Those are done here, with the diagonal of U stored as reciprocals. */
enum { SHORT_COLUMN = 32 };

static bool has_short_columns(const rs_matrix_layout *layout) {
    return layout->upper < SHORT_COLUMN;
}

bool rs_lu_factor(double *matrix, int *pivots, const rs_matrix_layout *layout) {
    const int n = layout->size, lower = layout->lower;
    const int info = layout->banded
                         ? LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, n, n, lower, layout->upper - lower,
                                               matrix, (int)layout->stride + 1, pivots)
                         : LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, matrix, n, pivots);
    if (info != 0)
        return false;
    if (has_short_columns(layout))
        for (int j = 0; j < n; j++)
            matrix[rs_at(layout, j, j)] = 1 / matrix[rs_at(layout, j, j)];
    return true;
}

static void swap(double *x, int first, int second) {
    const double kept = x[first];
    x[first] = x[second];
    x[second] = kept;
}

static void substitute(double *restrict x, const double *restrict factors, const int *pivots,
                       const rs_matrix_layout *layout) {
    const int n = layout->size;
    /* dgetrf exchanges whole rows of L; dgbtrf leaves the exchanges between its columns. */
    for (int j = 0; j < n && !layout->banded; j++)
        swap(x, j, pivots[j] - 1);
    for (int j = 0; j < n; j++) {
        if (layout->banded && pivots[j] - 1 != j)
            swap(x, j, pivots[j] - 1);
        const double *column = factors + rs_at(layout, 0, j), known = x[j];
        for (int i = j + 1, end = rs_end_row(layout, j); i < end; i++)
            x[i] -= column[i] * known;
    }
    for (int j = n - 1; j >= 0; j--) {
        const double *column = factors + rs_at(layout, 0, j), known = x[j] * column[j];
        x[j] = known;
        for (int i = j - 1, first = rs_first_row(layout, j); i >= first; i--)
            x[i] -= column[i] * known;
    }
}

void rs_lu_solve(double *x, const double *factors, const int *pivots,
                 const rs_matrix_layout *layout) {
    const int n = layout->size, lower = layout->lower;
    if (has_short_columns(layout))
        substitute(x, factors, pivots, layout);
    else if (layout->banded)
        LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', n, lower, layout->upper - lower, 1, factors,
                            (int)layout->stride + 1, pivots, x, n);
    else
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', n, 1, factors, n, pivots, x, n);
}
