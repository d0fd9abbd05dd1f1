/* Derivatives from differences, in any units. */
#include "integrate/problems/circuits.h"
#include "tests/integrate/robertson.h"

FUNCTION(recombination) {
    out[0] = -y[0] * y[0] / *(const double *)data;
    return 0;
}

TEST(a_component_of_any_size_keeps_its_tolerance) {
    rs_method *method = load_method("smith6p");
    for (int power = -90; power <= 90; power += 18) {
        double size = pow(10, power), y = size;
        const rs_problem problem = {.size = 1, .f = recombination, .data = &size};
        integrate(&y, method, &problem, (rs_solver_options){.absolute_tolerance = 1e-9 * size}, 10);
        assert_near(y / size, 1.0 / 11, 1e-7);
    }
    rs_method_free(method);
}

/* The reference is that of the Test Set for IVP Solvers. */
TEST(robertson_reaches_1e11_within_its_tolerance) {
    static const double reference[] = {2.083340149701255e-8, 8.333360770334713e-14,
                                       0.9999999791665050};
    static const double tolerances[][2] = {{1e-3, 1e-8},  {1e-4, 1e-8},  {1e-6, 1e-6},
                                           {1e-6, 1e-10}, {1e-4, 1e-14}, {1e-9, 1e-13}};
    rs_method *method = load_method("smith6p");
    for (int k = 0; k < 2 * RS_COUNT(tolerances); k++) {
        const double relative = tolerances[k / 2][0], absolute = tolerances[k / 2][1];
        double y[] = {1, 0, 0};
        integrate(
            y, method, robertson + k % 2,
            (rs_solver_options){.relative_tolerance = relative, .absolute_tolerance = absolute},
            1e11);
        for (int i = 0; i < 3; i++)
            assert_near(y[i], reference[i], absolute + relative * reference[i]);
    }
    rs_method_free(method);
}

/* The problem for Y = units y and T = time_unit t. */
typedef struct {
    const rs_problem *problem;
    double units[3], time_unit;
} rescaling;

FUNCTION(rescaled) {
    const rescaling *r = data;
    const int size = r->problem->size;
    double original[3] = {0}, f[3] = {0};
    for (int i = 0; i < size; i++)
        original[i] = y[i] / r->units[i];
    r->problem->f(t / r->time_unit, original, f, NULL);
    for (int i = 0; i < size; i++)
        out[i] = f[i] * (r->units[i] / r->time_unit);
    return 0;
}

static long solve_rescaled(double *y, const rs_method *method, rescaling r, double t_end) {
    rs_problem problem = {
        .size = r.problem->size, .f = rescaled, .data = &r, .algebraic = r.problem->algebraic};
    double absolute[3];
    require(problem.size <= RS_COUNT(absolute));
    for (int i = 0; i < problem.size; i++) {
        y[i] *= r.units[i];
        absolute[i] = 1e-8 * r.units[i];
    }
    const rs_counters c =
        integrate(y, method, &problem, (rs_solver_options){.absolute_tolerances = absolute},
                  t_end * r.time_unit);
    for (int i = 0; i < problem.size; i++)
        y[i] /= r.units[i];
    return c.accepted + c.rejected;
}

FUNCTION(forced) {
    out[0] = y[1];
    out[1] = 50 * (sin(3 * t) - y[0] * y[0] * y[0] - y[1]);
    return 0;
}

static const rs_problem forcing = {.size = 2, .f = forced};

/* Powers of 2 change no rounding. */
TEST(rescaling_y_or_t_changes_no_bit) {
    const struct {
        const rs_problem *problem;
        double start, t_end;
    } cases[] = {{&forcing, 0, 3},
                 {&forcing, 1, 3},
                 {robertson, 1, 1e5},
                 {robertson + 1, 1, 1e5},
                 {&rs_rectifier, 0, 0.02}};
    rs_method *method = load_method("smith5p");
    for (int c = 0; c < RS_COUNT(cases); c++) {
        double plain[3] = {cases[c].start};
        const long steps = solve_rescaled(
            plain, method, (rescaling){cases[c].problem, {1, 1, 1}, 1}, cases[c].t_end);
        for (int k = 0; k < 9; k++) {
            const double unit = ldexp(1, 60 * (k % 3 - 1)), time_unit = ldexp(1, 50 * (k / 3 - 1));
            double y[3] = {cases[c].start};
            /* With M = diag(1, 0), the unit of t weighs the rows differently, and so the pivots. */
            const bool same_pivots = time_unit == 1 || !cases[c].problem->algebraic;
            const long tried = solve_rescaled(
                y, method, (rescaling){cases[c].problem, {unit, unit, unit}, time_unit},
                cases[c].t_end);
            assert_near((double)tried, (double)steps, same_pivots ? 0 : 1);
            for (int i = 0; i < 3; i++)
                assert_near(y[i], plain[i], same_pivots ? 0 : 1e-8);
        }
    }
    rs_method_free(method);
}

TEST(each_component_may_have_its_own_unit) {
    rs_method *method = load_method("smith6p");
    double plain[] = {1, 0, 0}, y[] = {1, 0, 0};
    const long steps = solve_rescaled(plain, method, (rescaling){robertson, {1, 1, 1}, 1}, 1e5);
    assert_near(
        (double)solve_rescaled(y, method, (rescaling){robertson, {1e19, 3e-17, 7}, 1e-9}, 1e5),
        (double)steps, 1);
    for (int i = 0; i < 3; i++)
        assert_near(y[i], plain[i], 1e-9);
    rs_method_free(method);
}

/* Stiff, and y = 0 is hidden among terms of size 1. */
FUNCTION(junction) {
    out[0] = -1e6 * (exp(y[0]) - 1);
    return 0;
}

TEST(a_component_that_decays_to_zero_keeps_its_derivative) {
    rs_method *method = load_method("smith6p");
    double y = 1;
    const rs_counters c = integrate(&y, method, &(rs_problem){.size = 1, .f = junction},
                                    (rs_solver_options){.relative_tolerance = 1e-9}, 1000);
    assert_near(y, 0, 1e-9);
    assert_in_range(c.accepted + c.rejected, 1, 150);
    rs_method_free(method);
}

FUNCTION(saturation) {
    out[0] = 100 * (1 - y[0]) * sqrt(1 - y[0]);
    return 0;
}

TEST(a_shift_out_of_the_domain_is_taken_the_other_way) {
    rs_method *method = load_method("smith6p");
    double y = 0;
    integrate(&y, method, &(rs_problem){.size = 1, .f = saturation},
              (rs_solver_options){.relative_tolerance = 1e-9}, 400);
    assert_near(y, 1 - 1 / pow(20001, 2), 2e-9);
    rs_method_free(method);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_component_of_any_size_keeps_its_tolerance),
        cmocka_unit_test(robertson_reaches_1e11_within_its_tolerance),
        cmocka_unit_test(rescaling_y_or_t_changes_no_bit),
        cmocka_unit_test(a_shift_out_of_the_domain_is_taken_the_other_way),
        cmocka_unit_test(each_component_may_have_its_own_unit),
        cmocka_unit_test(a_component_that_decays_to_zero_keeps_its_derivative)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
