/* The solution between steps is as accurate as at their ends. */
#include "tests/integrate/solvers.h"

enum { TIMES = 200 };
static const double tolerance = 1e-7, end = 20, zero[2] = {0};

/* y = sin t, for any step. `data` may point to a time at which to stop. */
FUNCTION(prothero_robinson) {
    out[0] = cos(t) - 1e6 * (y[0] - sin(t));
    return data && t > *(const double *)data;
}

/* y[0] = t, which any method follows, and y[1] = sin t. */
FUNCTION(constrained) {
    out[0] = 1;
    out[1] = y[1] - sin(y[0]);
    return 0;
}

static const rs_problem stiff = {.size = 1, .f = prothero_robinson};
static const rs_problem dae = {.size = 2, .f = constrained, .algebraic = 1};

/* In tolerances, over `count` even times, as a user's own loop would get them. */
static double interpolation_error(const rs_method *method, const rs_problem *problem,
                                  rs_dense_control control, int count) {
    rs_solver *solver = new_solver(
        method, problem,
        (rs_solver_options){.relative_tolerance = tolerance, .dense_control = control}, zero);
    double worst = 0, y[2];
    for (int k = 1; k <= count; k++) {
        const double t = end * k / (count + 1);
        while (rs_solver_time(solver) < t)
            require(rs_solver_step(solver, end, NULL) == RS_OK);
        require(rs_solver_interpolate(solver, t, y, NULL) == RS_OK);
        worst = fmax(worst, fabs(y[problem->size - 1] - sin(t)) / tolerance);
    }
    rs_solver_free(solver);
    return worst;
}

TEST(dense_output_is_controlled_from_its_first_use) {
    static const char *const names[] = {"smith5p", "smith6p", "smith7p", "tsit5da"};
    for (int k = 0; k < RS_COUNT(names); k++) {
        rs_method *method = load_method("%s", names[k]);
        const bool row = k < 3;
        for (int count = 1; count < 1000; count *= 7) {
            assert_near(interpolation_error(method, &dae, RS_DENSE_CONTROL_ONCE_USED, count), 0,
                        10);
            if (row)
                assert_near(interpolation_error(method, &stiff, RS_DENSE_CONTROL_ONCE_USED, count),
                            0, 10);
        }
        assert_near(interpolation_error(method, &dae, RS_DENSE_CONTROL_ALWAYS, TIMES), 0, 10);
        assert_true(interpolation_error(method, &dae, RS_DENSE_CONTROL_NEVER, TIMES) > 1000);
        rs_method_free(method);
    }
}

TEST(a_step_taken_before_the_first_use_is_interpolated_in_any_order) {
    rs_method *method = load_method("smith6p");
    rs_solver *solver = new_solver(
        method, &dae, (rs_solver_options){.relative_tolerance = tolerance, .first_step = 3}, zero);
    require(rs_solver_step(solver, end, NULL) == RS_OK && rs_solver_time(solver) == 3);
    double first[2], y[2];
    require(rs_solver_interpolate(solver, 1.5, first, NULL) == RS_OK);
    for (int k = 0; k <= 10; k++) {
        const double t = 0.3 * (7 * k % 11);
        require(rs_solver_interpolate(solver, t, y, NULL) == RS_OK);
        assert_near(y[1], sin(t), 10 * tolerance);
    }
    require(rs_solver_interpolate(solver, 1.5, y, NULL) == RS_OK);
    assert_memory_equal(y, first, sizeof y);
    assert_true(rs_solver_time(solver) == 3);
    assert_int_equal(rs_solver_counters(solver)->accepted, 1);
    rs_solver_free(solver);
    rs_method_free(method);
}

TEST(the_solution_comes_at_given_times_in_both_directions) {
    static const char *const names[] = {"smith6p", "smith6p10", "tsit5da"};
    for (int k = 0; k < 2 * RS_COUNT(names); k++) {
        rs_method *method = load_method("%s", names[k / 2]);
        rs_solver *solver =
            new_solver(method, &dae, (rs_solver_options){.relative_tolerance = tolerance}, zero);
        double times[TIMES], states[TIMES][2];
        for (int i = 0; i < TIMES; i++) /* from the start, and each twice */
            times[i] = (k % 2 ? -0.1 : 0.1) * (i - i % 2);
        require(rs_solver_solve_at(solver, times, TIMES, states[0], NULL) == RS_OK);
        assert_true(rs_solver_time(solver) == times[TIMES - 1]);
        for (int i = 0; i < TIMES; i++)
            assert_near(states[i][1], sin(times[i]), 10 * tolerance);
        rs_solver_free(solver);
        rs_method_free(method);
    }
}

TEST(times_are_checked_and_a_failure_keeps_those_reached) {
    rs_method *method = load_method("smith6p");
    double stop = 2.5, states[3] = {0};
    const rs_problem problem = {.size = 1, .f = prothero_robinson, .data = &stop};
    rs_solver *solver =
        new_solver(method, &problem, (rs_solver_options){.largest_step = 0.5}, zero);
    rs_error error;
    assert_int_equal(rs_solver_solve_at(solver, NULL, 0, NULL, NULL), RS_OK);
    assert_int_equal(rs_solver_solve_at(solver, NULL, 1, states, NULL), RS_BAD_INPUT);
    assert_int_equal(rs_solver_solve_at(solver, (double[]){1, NAN, 3}, 3, states, &error),
                     RS_BAD_INPUT);
    assert_contains(error.message, "times[1] is not finite");
    assert_int_equal(rs_solver_solve_at(solver, (double[]){2, 1, 3}, 3, states, &error),
                     RS_BAD_INPUT);
    assert_contains(error.message, "times[1] = 1 turns back");
    assert_true(rs_solver_time(solver) == 0);
    assert_int_equal(rs_solver_solve_at(solver, (double[]){1, 2, 3}, 3, states, NULL),
                     RS_INTERRUPTED);
    assert_near(states[1], sin(2), 1e-5);
    assert_near(states[2], 0, 0);
    rs_solver_free(solver);
    rs_method_free(method);
}

FUNCTION(switched) {
    out[0] = y[1];
    out[1] = (t < 1 ? 0 : 1) - y[1];
    return 0;
}

TEST(a_jump_of_an_algebraic_variable_is_crossed) {
    rs_method *method = load_method("smith6p");
    double y[2] = {0};
    integrate(y, method, &(rs_problem){.size = 2, .f = switched, .algebraic = 1},
              (rs_solver_options){.dense_control = RS_DENSE_CONTROL_ALWAYS}, 3);
    assert_near(y[0], 2, 1e-6);
    rs_method_free(method);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dense_output_is_controlled_from_its_first_use),
        cmocka_unit_test(a_step_taken_before_the_first_use_is_interpolated_in_any_order),
        cmocka_unit_test(the_solution_comes_at_given_times_in_both_directions),
        cmocka_unit_test(a_jump_of_an_algebraic_variable_is_crossed),
        cmocka_unit_test(times_are_checked_and_a_failure_keeps_those_reached)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
