#include "solvers/approximate_inverse.h"

#include <lapacke.h>
#include <math.h>
#include <stdbool.h>

#include "base/memory.h"

/* LAPACK sees the transpose, so its right residual is our left one, I - C J. */
void rs_approximate_inverse(arb_mat_t inverse, const arb_mat_t square) {
    const int n = (int)arb_mat_nrows(square);
    double *entries = RS_NEW(double, 2 * n * n), *result = entries + n * n;
    lapack_int *pivots = RS_NEW(lapack_int, n);
    for (int k = 0; k < n * n; k++) {
        entries[k] = rs_arb_midpoint(arb_mat_entry(square, k / n, k % n));
        result[k] = k / n == k % n;
    }
    const bool solved =
        n > 0 && LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, n, entries, n, pivots, result, n) == 0;
    for (int k = 0; k < n * n; k++)
        arb_set_d(arb_mat_entry(inverse, k / n, k % n),
                  solved && isfinite(result[k]) ? result[k] : 0);
    free(entries);
    free(pivots);
}
