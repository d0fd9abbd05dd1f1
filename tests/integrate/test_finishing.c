/* Every bundled ROW method finishes at loose tolerances. `make bench-finishing` tries many more. */
#include "integrate/problems/catalogue.h"
#include "integrate/problems/circuits.h"
#include "integrate/problems/validation/validation.h"
#include "tests/integrate/solvers.h"
#include "tests/integrate/sweep.h"

TEST(every_row_method_finishes_every_problem) {
    sweep s;
    sweep_init(&s);
    assert_true(s.method_count >= 5);
    for (const rs_problem_set *set = rs_problem_sets; set->name; set++)
        for (const rs_test_problem *test = set->problems; test < set->problems + set->count; test++)
            if (is_slow(test))
                sweep_problem(&s, test, 1e-2, 1);
            else
                sweep_problem(&s, test, 1e-4, test->problem.size <= 3 ? 41 : 9);
    assert_int_equal(s.failures, 0);
    sweep_clear(&s);
}

TEST(the_amplifier_reaches_the_test_sets_reference) {
    rs_method *method = load_method("smith7p");
    for (int digits = 2; digits <= 10; digits += 2) {
        const double tolerance = pow(10, -digits);
        double y[RS_AMPLIFIER_SIZE];
        memcpy(y, rs_amplifier_start, sizeof y);
        integrate(y, method, &rs_amplifier, (rs_solver_options){.relative_tolerance = tolerance},
                  RS_AMPLIFIER_END);
        for (int i = 0; i < RS_AMPLIFIER_SIZE; i++)
            assert_near(y[i], rs_amplifier_published[i], 10 * tolerance);
    }
    rs_method_free(method);
}

/* The rates of this problem hold the root of y[1], and Smith4W6 has no stage at the step's result.
 */
TEST(a_step_that_ends_outside_the_domain_of_f_is_taken_again) {
    rs_method *method = load_method("smith4w6");
    const rs_problem akzo = {.size = RS_AKZO_SIZE,
                             .f = rs_akzo,
                             .jacobian = rs_akzo_jacobian,
                             .algebraic = 1,
                             .autonomous = 1};
    double truth[RS_AKZO_SIZE];
    memcpy(truth, rs_akzo_start, sizeof truth);
    integrate(truth, method, &akzo, (rs_solver_options){.relative_tolerance = 1e-9}, 180);
    int outside = 0;
    for (int k = 0; k < 40; k++) {
        const double tolerance = 1e-2 * pow(0.9, k);
        rs_solver *solver = new_solver(
            method, &akzo, (rs_solver_options){.relative_tolerance = tolerance}, rs_akzo_start);
        while (rs_solver_time(solver) < 180) {
            const double t = rs_solver_time(solver);
            assert_int_equal(rs_solver_step(solver, 180, NULL), RS_OK);
            assert_true(rs_solver_time(solver) > t);
            outside += rs_solver_state(solver)[1] < 0;
        }
        for (int i = 0; i < RS_AKZO_SIZE; i++)
            assert_near(rs_solver_state(solver)[i], truth[i], 10 * tolerance);
        rs_solver_free(solver);
    }
    assert_true(outside > 0);
    rs_method_free(method);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_row_method_finishes_every_problem),
        cmocka_unit_test(a_step_that_ends_outside_the_domain_of_f_is_taken_again),
        cmocka_unit_test(the_amplifier_reaches_the_test_sets_reference)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
