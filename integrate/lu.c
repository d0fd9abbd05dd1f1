/* LAPACK spends its time on calls when columns are short, so it factorises only matrices with long
 * ones. A step substitutes once for each stage, and that is always done here.
 *
 * The factors are L U D, with unit triangles and the reciprocals of D on the diagonal. As in
 * LAPACK, pivots count from 1, and row exchanges reach back into L only if the matrix is dense. */
#include "integrate/lu.h"

#include <lapacke.h>
#include <math.h>

#include "integrate/vectorised.h"

enum { SHORT_COLUMN = 24, BLOCK = 4, TINY = 8 };

static inline double *column_of(const rs_lu *lu, int j) {
    return lu->entries + rs_at(&lu->layout, 0, j);
}

static inline void swap(double *x, int first, int second) {
    const double kept = x[first];
    x[first] = x[second];
    x[second] = kept;
}

static inline int first_filled(const rs_lu *lu, int j) {
    return j > lu->upper ? j - lu->upper : 0;
}

static bool eliminate(rs_lu *lu) {
    const rs_matrix_layout *layout = &lu->layout;
    const int n = layout->size, own_upper = layout->banded ? layout->upper - layout->lower : n;
    lu->upper = 0;
    for (int k = 0, last = 0; k < n; k++) {
        double *column = column_of(lu, k);
        const int end = rs_end_row(layout, k);
        int pivot = k;
        for (int i = k + 1; i < end; i++)
            if (fabs(column[i]) > fabs(column[pivot]))
                pivot = i;
        if (column[pivot] == 0)
            return false;
        lu->pivots[k] = pivot + 1;
        if (pivot + own_upper > last)
            last = pivot + own_upper < n ? pivot + own_upper : n - 1;
        if (last - k > lu->upper)
            lu->upper = last - k;
        for (int j = layout->banded ? k : 0; pivot != k && j <= last; j++)
            swap(column_of(lu, j), k, pivot);
        const double reciprocal = column[k] = 1 / column[k];
        for (int i = k + 1; i < end; i++)
            column[i] *= reciprocal;
        for (int j = k + 1; j <= last; j++) {
            double *restrict target = column_of(lu, j);
            const double above = target[k];
            for (int i = k + 1; above != 0 && i < end; i++)
                target[i] -= column[i] * above;
        }
    }
    return true;
}

static bool eliminate_with_lapack(rs_lu *lu) {
    const rs_matrix_layout *layout = &lu->layout;
    const int n = layout->size, lower = layout->lower;
    lu->upper = layout->upper;
    if (layout->banded ? LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, n, n, lower, layout->upper - lower,
                                             lu->entries, (int)layout->stride + 1, lu->pivots)
                       : LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, lu->entries, n, lu->pivots))
        return false;
    for (int j = 0; j < n; j++)
        column_of(lu, j)[j] = 1 / column_of(lu, j)[j];
    return true;
}

RS_VECTORISED static bool factor(rs_lu *lu) {
    if (!(lu->layout.lower < SHORT_COLUMN ? eliminate(lu) : eliminate_with_lapack(lu)))
        return false;
    for (int j = 1; j < lu->layout.size; j++) {
        double *column = column_of(lu, j);
        const double reciprocal = column[j];
        for (int i = first_filled(lu, j); i < j; i++)
            column[i] *= reciprocal;
    }
    return true;
}

bool rs_lu_factor(rs_lu *lu) {
    return factor(lu);
}

/* Each unknown waits for the one before it, which is therefore passed on in a register. */
static inline void substitute_band(double *restrict x, const rs_lu *lu, int lower, int upper) {
    const int n = lu->layout.size;
    double known = x[0];
    for (int j = 0; j + 1 < n; j++) {
        const double *column = column_of(lu, j);
        const int pivot = lu->pivots[j] - 1;
        if (pivot != j) {
            const double kept = x[pivot];
            x[pivot] = known;
            known = kept;
        }
        x[j] = known;
        for (int k = 2; k <= lower && j + k < n; k++)
            x[j + k] -= column[j + k] * known;
        known = lower ? x[j + 1] - column[j + 1] * known : x[j + 1];
    }
    for (int j = n - 1; j > 0; j--) {
        const double *column = column_of(lu, j);
        x[j] = known * column[j];
        for (int k = 2; k <= upper && k <= j; k++)
            x[j - k] -= column[j - k] * known;
        known = upper ? x[j - 1] - column[j - 1] * known : x[j - 1];
    }
    x[0] = known * column_of(lu, 0)[0];
}

/* Subtracts BLOCK columns from `j` on, times their unknowns, from the rows `first` to `end`. */
static inline void subtract_block(double *restrict x, const rs_lu *lu, int j, int first, int end) {
    const double *a = column_of(lu, j), *b = column_of(lu, j + 1), *c = column_of(lu, j + 2),
                 *d = column_of(lu, j + 3);
    const double xa = x[j], xb = x[j + 1], xc = x[j + 2], xd = x[j + 3];
    for (int i = first; i < end; i++)
        x[i] -= (a[i] * xa + b[i] * xb) + (c[i] * xc + d[i] * xd);
}

/* With the `width` by `width` block on the diagonal of L, or of U, from row and column `j`. */
static inline void substitute_lower(double *restrict x, const rs_lu *lu, int j, int width) {
#pragma GCC unroll 4
    for (int i = 1; i < width; i++)
#pragma GCC unroll 4
        for (int k = 0; k < i; k++)
            x[j + i] -= column_of(lu, j + k)[j + i] * x[j + k];
}

static inline void substitute_upper(double *restrict x, const rs_lu *lu, int j, int width) {
#pragma GCC unroll 4
    for (int i = width - 2; i >= 0; i--)
#pragma GCC unroll 4
        for (int k = width - 1; k > i; k--)
            x[j + i] -= column_of(lu, j + k)[j + i] * x[j + k];
}

static void substitute_dense(double *restrict x, const rs_lu *lu) {
    const int n = lu->layout.size, rest = n % BLOCK, blocked = n - rest;
    for (int j = 0; j < blocked; j += BLOCK) {
        substitute_lower(x, lu, j, BLOCK);
        subtract_block(x, lu, j, j + BLOCK, n);
    }
    substitute_lower(x, lu, blocked, rest);
    for (int j = n - BLOCK; j >= 0; j -= BLOCK) {
        substitute_upper(x, lu, j, BLOCK);
        subtract_block(x, lu, j, 0, j);
    }
    substitute_upper(x, lu, 0, rest);
    for (int j = 0; j < n; j++)
        x[j] *= column_of(lu, j)[j];
}

/* With `n` constant, all the unknowns stay in registers. */
__attribute__((always_inline)) static inline void
substitute_tiny(double *restrict x, const double *restrict factors, int n) {
    double z[TINY];
#pragma GCC unroll 8
    for (int i = 0; i < n; i++) {
        z[i] = x[i];
#pragma GCC unroll 8
        for (int j = 0; j < i; j++)
            z[i] -= factors[i + j * n] * z[j];
    }
#pragma GCC unroll 8
    for (int i = n - 1; i >= 0; i--) {
#pragma GCC unroll 8
        for (int j = n - 1; j > i; j--)
            z[i] -= factors[i + j * n] * z[j];
        x[i] = z[i] * factors[i + i * n];
    }
}

RS_VECTORISED static void substitute(double *x, const rs_lu *lu) {
    const int lower = lu->layout.lower, upper = lu->upper;
    if (!lu->layout.banded)
        substitute_dense(x, lu);
    else if (lower == 1 && upper == 1) /* constants leave no inner loops */
        substitute_band(x, lu, 1, 1);
    else if (lower == 2 && upper == 2)
        substitute_band(x, lu, 2, 2);
    else
        substitute_band(x, lu, lower, upper);
}

void rs_lu_solve(double *x, const rs_lu *lu) {
    const int dense_size = lu->layout.banded ? 0 : lu->layout.size;
    for (int j = 0; j < dense_size; j++)
        if (lu->pivots[j] - 1 != j)
            swap(x, j, lu->pivots[j] - 1);
    /* clang-format off */
    switch (dense_size) {
    case 1: substitute_tiny(x, lu->entries, 1); break;
    case 2: substitute_tiny(x, lu->entries, 2); break;
    case 3: substitute_tiny(x, lu->entries, 3); break;
    case 4: substitute_tiny(x, lu->entries, 4); break;
    case 5: substitute_tiny(x, lu->entries, 5); break;
    case 6: substitute_tiny(x, lu->entries, 6); break;
    case 7: substitute_tiny(x, lu->entries, 7); break;
    case TINY: substitute_tiny(x, lu->entries, TINY); break;
    default: substitute(x, lu);
    }
    /* clang-format on */
}
