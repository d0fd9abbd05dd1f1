/* A Jacobian given as a list gives the steps of the same Jacobian given densely, at any size. */
#include "integrate/solver.h"
#include "tests/integrate/solvers.h"

/* A chain of decays, all of which a last species speeds up: one full row and one full column. */
typedef struct {
    int size, count;
    int *rows, *columns;
    rs_sparsity *sparsity;
} chain;

static double rate_constant(int i) {
    return 1 + 1000 * (i % 3);
}

static int chain_f(double t __attribute__((unused)), const double *y, double *out, void *data) {
    const int last = ((const chain *)data)->size - 1;
    out[last] = 1 - y[last];
    double inflow = 0;
    for (int i = 0; i < last; i++) {
        const double rate = rate_constant(i) * y[i] * y[last];
        out[i] = inflow - rate;
        out[last] -= 1e-3 * y[i] / last;
        inflow = rate;
    }
    return 0;
}

/* Five values for each decay, among which the places of the last column repeat. */
static int chain_list(double t __attribute__((unused)), const double *y, double *out, void *data) {
    const int last = ((const chain *)data)->size - 1;
    for (int i = 0; i < last; i++, out += 5) {
        out[0] = -rate_constant(i) * y[last];
        out[1] = -rate_constant(i) * y[i];
        out[2] = i + 1 < last ? -out[0] : 0;
        out[3] = i + 1 < last ? -out[1] : 0;
        out[4] = -1e-3 / last;
    }
    *out = -1;
    return 0;
}

static int chain_dense(double t, const double *y, double *out, void *data) {
    const chain *c = data;
    double *values = RS_NEW(double, c->count);
    chain_list(t, y, values, data);
    for (int k = 0; k < c->count; k++)
        out[c->rows[k] + c->columns[k] * c->size] += values[k];
    free(values);
    return 0;
}

static chain new_chain(int size) {
    const int last = size - 1, count = 5 * last + 1;
    chain c = {size, count, RS_NEW(int, count), RS_NEW(int, count), NULL};
    for (int i = 0; i < last; i++) {
        memcpy(c.rows + 5 * i, (int[]){i, i, i + 1, i + 1, last}, 5 * sizeof(int));
        memcpy(c.columns + 5 * i, (int[]){i, last, i, last, i}, 5 * sizeof(int));
    }
    c.rows[count - 1] = c.columns[count - 1] = last;
    require(rs_sparsity_new(&c.sparsity, size, count, c.rows, c.columns, NULL) == RS_OK);
    return c;
}

static void free_chain(chain *c) {
    rs_sparsity_free(c->sparsity);
    free(c->rows);
    free(c->columns);
}

static rs_problem listed_problem(chain *c) {
    return (rs_problem){.size = c->size,
                        .f = chain_f,
                        .jacobian = chain_list,
                        .data = c,
                        .autonomous = 1,
                        .sparsity = c->sparsity};
}

static void assert_same_run(const rs_method *method, int size, int algebraic) {
    enum { MOST = 40 };
    chain c = new_chain(size);
    rs_problem problems[2] = {listed_problem(&c), listed_problem(&c)};
    problems[1].sparsity = NULL;
    problems[1].jacobian = chain_dense;
    double y[2][MOST];
    rs_counters work[2];
    for (int k = 0; k < 2; k++) {
        problems[k].algebraic = algebraic;
        for (int i = 0; i < size; i++)
            y[k][i] = i < size - 1 ? 1 : 0.999;
        work[k] = integrate(y[k], method, &problems[k],
                            (rs_solver_options){.relative_tolerance = 1e-3}, 1);
    }
    assert_int_equal(work[0].stages, work[1].stages);
    for (int i = 0; i < size; i++)
        assert_near(y[0][i], y[1][i], 1e-10);
    free_chain(&c);
}

TEST(a_list_gives_the_steps_of_a_dense_jacobian) {
    rs_method *methods[] = {load_method("smith6p"), method_from_text(UNEQUAL_DIAGONAL)};
    for (int k = 0; k < RS_COUNT(methods); k++) {
        assert_same_run(methods[k], 40, 0);
        assert_same_run(methods[k], 5, 0);
    }
    assert_same_run(methods[0], 40, 1);
    for (int k = 0; k < RS_COUNT(methods); k++)
        rs_method_free(methods[k]);
}

TEST(a_system_too_large_to_store_densely_is_solved) {
    enum { SIZE = 100000 };
    chain c = new_chain(SIZE);
    assert_in_range(c.sparsity->plan.count, 3 * SIZE, 5 * SIZE);
    const rs_problem problem = listed_problem(&c);
    rs_method *method = load_method("smith3air");
    double *y = RS_NEW(double, SIZE);
    y[0] = y[SIZE - 1] = 1;
    rs_solver *solver = new_solver(method, &problem, (rs_solver_options){0}, y);
    assert_int_equal(rs_solver_advance_fixed(solver, 0.1, 2, NULL), RS_OK);
    assert_near(rs_solver_state(solver)[0], exp(-0.1), 1e-5);
    rs_solver_free(solver);
    rs_method_free(method);
    free(y);
    free_chain(&c);
}

/* A rotation that grows at the rate 1, so that a step with h gamma = 1 has zeros as pivots. */
FUNCTION(spiral) {
    memset(out, 0, 16 * sizeof(double));
    out[0] = y[0] + y[1];
    out[1] = y[1] - y[0];
    return 0;
}

FUNCTION(spiral_list) {
    memcpy(out, (double[]){1, 1, -1, 1}, 4 * sizeof(double));
    return 0;
}

TEST(a_zero_on_the_diagonal_falls_back_on_pivoting) {
    rs_problem problem = {.size = 16, .f = spiral, .jacobian = spiral_list, .autonomous = 1};
    rs_sparsity *sparsity;
    require(!rs_sparsity_new(&sparsity, 16, 4, (int[]){0, 0, 1, 1}, (int[]){0, 1, 0, 1}, NULL));
    problem.sparsity = sparsity;
    rs_method *euler = method_from_text("{\"scheme\": \"row\", \"form\": \"classical\", "
                                        "\"alpha\": [[0]], \"gamma\": [[1]], \"b\": [1]}");
    rs_solver *solver = new_solver(euler, &problem, (rs_solver_options){0}, (double[16]){1, 2});
    assert_int_equal(rs_solver_advance_fixed(solver, 1, 1, NULL), RS_OK);
    assert_near(rs_solver_state(solver)[0], 2, 1e-15);
    assert_near(rs_solver_state(solver)[1], -1, 1e-15);
    rs_solver_free(solver);

    rs_error error;
    problem.size = 15;
    assert_int_equal(rs_solver_new(&solver, euler, &problem, NULL, 0, (double[16]){0}, &error),
                     RS_BAD_INPUT);
    assert_contains(error.message, "its sparsity has size 16");
    rs_method_free(euler);
    rs_sparsity_free(sparsity);
    assert_int_equal(rs_sparsity_new(&sparsity, 3, 1, (int[]){3}, (int[]){0}, &error),
                     RS_BAD_INPUT);
    assert_contains(error.message, "nonzero 0 is in row 3");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_list_gives_the_steps_of_a_dense_jacobian),
        cmocka_unit_test(a_system_too_large_to_store_densely_is_solved),
        cmocka_unit_test(a_zero_on_the_diagonal_falls_back_on_pivoting)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
