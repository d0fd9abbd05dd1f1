/* Dense, banded and sparse factors solve random systems. */
#include "base/random.h"
#include "integrate/lu.h"
#include "integrate/sparse_lu.h"
#include "tests/integrate/solvers.h"

enum { MOST = 70 };

/* Of the dense `a`, relative to |a| |x|. */
static double residual(const double *a, const double *x, const double *b, int n) {
    double largest = 0, scale = 0;
    for (int i = 0; i < n; i++) {
        double sum = -b[i];
        for (int j = 0; j < n; j++) {
            sum += a[i + j * n] * x[j];
            scale = fmax(scale, fabs(a[i + j * n] * x[j]));
        }
        largest = fabs(sum) <= largest ? largest : fabs(sum);
        require(isfinite(sum));
    }
    return largest / scale;
}

static void assert_solved(rs_matrix_layout layout, double diagonal, rs_random *random) {
    const int n = layout.size;
    double a[MOST * MOST] = {0}, b[MOST], x[MOST];
    int pivots[MOST];
    rs_lu lu = {.layout = rs_factor_layout(&layout, n), .pivots = pivots};
    lu.entries = RS_NEW(double, lu.layout.length);
    for (int j = 0; j < n; j++) {
        x[j] = b[j] = rs_random_normal(random);
        for (int i = rs_first_row(&layout, j); i < rs_end_row(&layout, j); i++)
            lu.entries[rs_at(&lu.layout, i, j)] = a[i + j * n] =
                rs_random_normal(random) + (i == j ? diagonal : 0);
    }
    require(rs_lu_factor(&lu));
    rs_lu_solve(x, &lu);
    assert_near(residual(a, x, b, n), 0, 1e-13);
    memset(lu.entries, 0, lu.layout.length * sizeof(double));
    assert_false(rs_lu_factor(&lu));
    free(lu.entries);
}

TEST(every_size_and_band_is_solved_with_and_without_pivoting) {
    static const int widths[] = {0, 1, 2, 3, 7, 30};
    rs_random random = rs_random_stream(1, 0);
    for (int n = 1; n <= MOST; n += 1 + n / 8)
        for (int diagonal = 0; diagonal <= 100; diagonal += 100) {
            assert_solved(rs_dense_layout(n), diagonal, &random);
            for (int l = 0; l < RS_COUNT(widths) && widths[l] < n; l++)
                for (int u = 0; u < RS_COUNT(widths) && widths[u] < n; u++)
                    assert_solved(rs_band_layout(n, widths[l], widths[u]), diagonal, &random);
        }
}

TEST(the_sparse_pattern_grows_until_there_is_too_much_fill) {
    rs_random random = rs_random_stream(2, 0);
    rs_sparse_lu *lu = rs_sparse_lu_new(MOST);
    double jacobian[MOST * MOST] = {0}, a[MOST * MOST], diagonal[MOST], b[MOST], x[MOST];
    int rounds = 0;
    for (; rounds < 100; rounds++) {
        for (int k = 0; k < 20; k++)
            jacobian[(int)(rs_random_uniform(&random) * MOST * MOST)] = rs_random_normal(&random);
        for (int k = 0; k < MOST * MOST; k++)
            a[k] = -0.1 * jacobian[k];
        for (int i = 0; i < MOST; i++) {
            a[i + i * MOST] += diagonal[i] = 1 + i % 3;
            x[i] = b[i] = rs_random_normal(&random);
        }
        if (!rs_sparse_lu_factor(lu, diagonal, -0.1, jacobian, b))
            break;
        rs_sparse_lu_solve(x, lu);
        assert_near(residual(a, x, b, MOST), 0, 1e-14);
    }
    assert_in_range(rounds, 10, 50);
    rs_sparse_lu_free(lu);
}

TEST(a_small_pivot_on_the_diagonal_is_noticed) {
    rs_sparse_lu *lu = rs_sparse_lu_new(MOST);
    double jacobian[MOST * MOST] = {[1] = 0.7, [MOST] = 0.3}, diagonal[MOST], b[MOST];
    for (int i = 0; i < MOST; i++)
        diagonal[i] = b[i] = 1;
    assert_true(rs_sparse_lu_factor(lu, diagonal, 1, jacobian, b));
    for (int k = 0; k < 2; k++) {
        diagonal[0] = diagonal[1] = k * 1e-11;
        assert_false(rs_sparse_lu_factor(lu, diagonal, 1, jacobian, b));
    }
    rs_sparse_lu_free(lu);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_size_and_band_is_solved_with_and_without_pivoting),
        cmocka_unit_test(the_sparse_pattern_grows_until_there_is_too_much_fill),
        cmocka_unit_test(a_small_pivot_on_the_diagonal_is_noticed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
