#include "solvers/cma_es.h"
#include "solvers/tangent.h"
#include "tests/support/support.h"

enum { N = 6, POPULATION = 12 };

/* Badly scaled along axes that are not the coordinates', with its minimum at (1, ..., 1). */
static double ellipsoid(const double *x) {
    double sum = 0, partial = 0;
    for (int j = 0; j < N; j++) {
        partial += x[j] - 1;
        sum += pow(10, j) * partial * partial;
    }
    return sum;
}

static double walled_ellipsoid(const double *x) {
    return x[0] > 1.01 ? INFINITY : ellipsoid(x);
}

static void evolve(rs_cma *cma, double *mean, double (*cost)(const double *), double noise,
                   int first, int end) {
    for (int generation = first; generation < end; generation++) {
        rs_random random = rs_random_stream(1, generation);
        double steps[POPULATION][N], costs[POPULATION], x[N];
        for (int k = 0; k < POPULATION; k++) {
            rs_cma_sample(cma, steps[k], &random);
            for (int j = 0; j < N; j++)
                x[j] = mean[j] + steps[k][j];
            costs[k] = cost(x) * exp(noise * rs_random_normal(&random));
        }
        rs_cma_update(cma, x, steps[0], costs);
        rs_cma_keep_spread(cma, noise);
        for (int j = 0; j < N; j++)
            mean[j] += x[j];
    }
}

TEST(learns_the_scales_despite_infeasible_points) {
    for (int hard = 0; hard < 2; hard++) {
        rs_cma *cma = rs_cma_new(N, POPULATION, 0.3);
        double mean[N] = {0};
        evolve(cma, mean, hard ? walled_ellipsoid : ellipsoid, 0, 0, 400);
        for (int j = 0; j < N; j++)
            assert_near(mean[j], 1, 1e-6);
        require(rs_cma_spread(cma) < 1e-5);
        rs_cma_free(cma);
    }
}

TEST(a_least_spread_keeps_noise_from_ending_the_search) {
    rs_cma *cma = rs_cma_new(N, POPULATION, 0.3);
    double mean[N] = {0};
    evolve(cma, mean, ellipsoid, 0.1, 0, 400);
    require(ellipsoid(mean) < 0.05);
    require(rs_cma_spread(cma) > 0.099);
    rs_cma_free(cma);
}

TEST(a_restored_state_continues_bit_for_bit) {
    rs_cma *first = rs_cma_new(N, POPULATION, 0.3), *second = rs_cma_new(N, POPULATION, 7);
    double mean[N] = {0}, other[N];
    int length;
    evolve(first, mean, ellipsoid, 0, 0, 20);
    require(rs_cma_restore(second, rs_cma_state(first, &length)));
    memcpy(other, mean, sizeof mean);
    evolve(first, mean, ellipsoid, 0, 20, 40);
    evolve(second, other, ellipsoid, 0, 20, 40);
    assert_memory_equal(mean, other, sizeof mean);

    double *zeros = RS_NEW(double, length);
    assert_false(rs_cma_restore(second, zeros));
    free(zeros);
    rs_cma_free(first);
    rs_cma_free(second);
}

TEST(the_steps_shrink_when_nothing_is_feasible) {
    rs_cma *cma = rs_cma_new(N, POPULATION, 1);
    double mean[N] = {100};
    evolve(cma, mean, walled_ellipsoid, 0, 0, 3);
    assert_near(mean[0], 100, 0);
    assert_near(rs_cma_spread(cma), 0.125, 1e-12);
    rs_cma_free(cma);
}

/* The unit circle in x0 and x1, stated twice, and an x2 that is free. */
static void circle_residuals(void *context, double *residuals, const double *x) {
    double *jacobian = context;
    for (int row = 0; row < 2; row++) {
        residuals[row] = x[0] * x[0] + x[1] * x[1] - 1;
        jacobian[3 * row + 0] = 2 * x[0];
        jacobian[3 * row + 1] = 2 * x[1];
    }
}

static const double *circle_jacobian(void *context) {
    return context;
}

TEST(tangent_coordinates_keep_their_direction_round_a_circle) {
    double jacobian[6] = {0}, x[3] = {1, 0, 5}, angle = 0;
    const rs_least_squares circle = {.rows = 2,
                                     .unknowns = 3,
                                     .stride = 3,
                                     .context = jacobian,
                                     .residuals = circle_residuals,
                                     .jacobian = circle_jacobian};
    const bool relevant[3] = {true, true, false};
    rs_tangent tangent;
    rs_tangent_init(&tangent, &circle, x, relevant);
    assert_int_equal(tangent.nullity, 2);
    assert_int_equal(tangent.dimension, 1);
    const double step = copysign(0.2, tangent.basis[1]);
    for (int k = 0; k < 40; k++) {
        require(rs_tangent_step(x, &tangent, &circle, &step));
        rs_tangent_move(&tangent, &circle, x);
        angle += atan(0.2);
        assert_near(x[0], cos(angle), 1e-9);
        assert_near(x[1], sin(angle), 1e-9);
    }
    assert_near(x[2], 5, 1e-12);
    rs_tangent_clear(&tangent);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(learns_the_scales_despite_infeasible_points),
        cmocka_unit_test(a_least_spread_keeps_noise_from_ending_the_search),
        cmocka_unit_test(a_restored_state_continues_bit_for_bit),
        cmocka_unit_test(the_steps_shrink_when_nothing_is_feasible),
        cmocka_unit_test(tangent_coordinates_keep_their_direction_round_a_circle)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
