/* Every bundled ROW method finishes at loose tolerances. `make bench-finishing` tries many more. */
#include "problems/catalogue.h"
#include "problems/circuits.h"
#include "tests/integrator/solvers.h"
#include "tests/integrator/sweep.h"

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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_row_method_finishes_every_problem),
        cmocka_unit_test(the_amplifier_reaches_the_test_sets_reference)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
