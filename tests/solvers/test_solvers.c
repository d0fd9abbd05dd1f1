#include "solvers/least_squares.h"
#include "solvers/multiprecision.h"
#include "tests/support/support.h"

/* The circle x^2 + y^2 = radius^2, stated twice: a manifold of roots with a redundant row. */
typedef struct {
    double square, jacobian[6];
} circle;

static void circle_residuals(void *context, double *residuals, const double *x) {
    circle *c = context;
    for (int i = 0; i < 2; i++) {
        residuals[i] = x[0] * x[0] + x[1] * x[1] - c->square;
        c->jacobian[3 * i] = 2 * x[0];
        c->jacobian[3 * i + 1] = 2 * x[1];
    }
}

static const double *circle_jacobian(void *context) {
    return ((circle *)context)->jacobian;
}

static bool precise_residuals(void *context, mpfr_ptr residuals, mpfr_srcptr x, slong precision) {
    mpfr_t sum;
    mpfr_init2(sum, precision);
    mpfr_fmma(sum, x, x, x + 1, x + 1, MPFR_RNDN);
    for (int i = 0; i < 2; i++)
        mpfr_sub_d(residuals + i, sum, ((circle *)context)->square, MPFR_RNDN);
    mpfr_clear(sum);
    return true;
}

static const double *precise_jacobian(void *context, mpfr_srcptr x) {
    double residuals[2];
    circle_residuals(context, residuals,
                     (double[]){mpfr_get_d(x, MPFR_RNDN), mpfr_get_d(x + 1, MPFR_RNDN)});
    return circle_jacobian(context);
}

static const rs_solve_options options = {
    .max_iterations = 500, .tolerance = 1e-13, .damping = 1, .stall_window = 30, .least_gain = 1.1};

TEST(lm_takes_minimum_norm_steps_to_the_nearest_root) {
    for (int unknowns = 2; unknowns <= 3; unknowns++) {
        circle c = {.square = 25};
        double x[3] = {6, 8, 1};
        const rs_least_squares problem = {2, unknowns, 3, 0, &c, circle_residuals, circle_jacobian};
        assert_true(rs_solve_lm(x, &problem, &options).norm <= 1e-13);
        assert_near(x[0], 3, 1e-6);
        assert_near(x[1], 4, 1e-6);
        assert_near(x[2], 1, 0);
    }
}

TEST(every_solver_finds_a_root_and_admits_when_there_is_none) {
    rs_minimiser *const solvers[] = {rs_solve_lm, rs_solve_lm_chord, rs_solve_lmder,
                                     rs_solve_lmdif};
    for (int k = 0; k < RS_COUNT(solvers); k++) {
        circle c = {.square = 25};
        const rs_least_squares problem = {2, 3, 3, 0, &c, circle_residuals, circle_jacobian};
        double x[3] = {6, 8, 1};
        assert_true(solvers[k](x, &problem, &options).norm <= 1e-13);
        assert_near(hypot(x[0], x[1]), 5, 1e-13);
        c.square = -1;
        const rs_solve_result none = solvers[k](x, &problem, &options);
        assert_near(none.norm, sqrt(2), 1e-3);
        assert_true(none.iterations <= 90);
        x[0] = NAN;
        assert_true(isinf(solvers[k](x, &problem, &options).norm));
    }
}

static double refine_circle(double square, double start, int digits) {
    circle c = {.square = square};
    mpfr_ptr x = rs_mpfr_vector_new(2, rs_root_precision(digits));
    mpfr_set_d(x, start, MPFR_RNDN);
    mpfr_set_d(x + 1, start, MPFR_RNDN);
    const rs_root_problem problem = {2, 2, 3, &c, precise_residuals, precise_jacobian};
    const double reached = rs_solve_root(x, &problem, digits, 4);
    assert_near(mpfr_get_d(x, MPFR_RNDN), start, 1e-6);
    rs_mpfr_vector_free(x, 2);
    return reached;
}

TEST(refinement_goes_far_below_the_range_of_a_double) {
    assert_true(refine_circle(1, sqrt(0.5), 2000) <= -2000);
}

TEST(a_small_residual_without_a_root_does_not_refine) {
    assert_true(refine_circle(-1e-14, 1e-7, 100) > -14);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lm_takes_minimum_norm_steps_to_the_nearest_root),
        cmocka_unit_test(every_solver_finds_a_root_and_admits_when_there_is_none),
        cmocka_unit_test(refinement_goes_far_below_the_range_of_a_double),
        cmocka_unit_test(a_small_residual_without_a_root_does_not_refine)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
