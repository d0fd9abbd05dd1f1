/* The problem E5, whose late solution is decided by the law y2 = y3 + y4 to 14 digits. */
#include "tests/integrate/implicit_tables.h"
#include "tests/integrate/solvers.h"

static const double a = 7.89e-10, b = 1.1e7, c = 1.13e3, m = 1e6;
static const double absolute = 1.7e-24, relative = 1e-6;

/* y2 and y3 at t = 1e11, from LSODA at a tolerance of 1e-12 with y2 eliminated. */
static const double late_value = 1.01925826e-20;

FUNCTION(e5) {
    out[0] = -a * y[0] - b * y[0] * y[2];
    out[1] = a * y[0] - m * c * y[1] * y[2];
    out[3] = b * y[0] * y[2] - c * y[3];
    out[2] = out[1] - out[3];
    return 0;
}

FUNCTION(e5_jacobian) {
    const double first[] = {-a - b * y[2], 0, -b * y[0], 0};
    const double second[] = {a, -m * c * y[2], -m * c * y[1], 0};
    const double fourth[] = {b * y[2], 0, b * y[0], -c};
    for (int j = 0; j < 4; j++)
        memcpy(out + 4 * j, (double[]){first[j], second[j], second[j] - fourth[j], fourth[j]},
               4 * sizeof(double));
    return 0;
}

FUNCTION(e5_with_law) {
    e5(t, y, out, data);
    out[2] = y[1] - y[2] - y[3];
    return 0;
}

static double tolerances_missed(rs_method *method, rs_problem problem) {
    double y[] = {1.76e-3, 0, 0, 0};
    problem.size = 4;
    problem.autonomous = 1;
    integrate(y, method, &problem,
              (rs_solver_options){.relative_tolerance = relative, .absolute_tolerance = absolute},
              1e11);
    rs_method_free(method);
    return fmax(fabs(y[1] - late_value), fabs(y[2] - late_value)) /
           (absolute + relative * late_value);
}

TEST(a_law_stated_as_an_algebraic_equation_is_kept) {
    const double mass[16] = {[0] = 1, [5] = 1, [15] = 1};
    assert_near(
        tolerances_missed(load_method("smith6p"), (rs_problem){.f = e5_with_law, .mass = mass}), 0,
        1);
}

TEST(implicit_stages_keep_the_law_too) {
    assert_near(tolerances_missed(method_from_text(TR_BDF2),
                                  (rs_problem){.f = e5, .jacobian = e5_jacobian}),
                0, 10);
}

/* With pivots chosen in the units of y, Smith6P was off by over a thousand tolerances. */
TEST(pivots_follow_the_sizes_of_the_components) {
    const char *const names[] = {"smith5p", "smith6p", "smith7p"};
    for (int k = 0; k < RS_COUNT(names); k++) {
        const double missed = tolerances_missed(load_method("%s", names[k]),
                                                (rs_problem){.f = e5, .jacobian = e5_jacobian});
        assert_near(missed, 0, 10);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_law_stated_as_an_algebraic_equation_is_kept),
        cmocka_unit_test(implicit_stages_keep_the_law_too),
        cmocka_unit_test(pivots_follow_the_sizes_of_the_components)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
