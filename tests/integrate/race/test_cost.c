#include "integrate/race/cost.h"
#include "tests/support/support.h"

TEST(costs_are_read_in_any_order) {
    rs_cost_model model;
    assert_int_equal(rs_cost_parse(&model, "f=1/2, factor=5,jacobian=3e0", NULL), RS_OK);
    assert_memory_equal(&model, &((rs_cost_model){3, 5, 0, 0.5}), sizeof model);
    const char *const bad[][2] = {{"lu=1", "'lu' is none"},     {"f", "'f' is none"},
                                  {"f=1,", "'' is none"},       {"f=1,f=2", "given twice"},
                                  {"solve=-1", "not '-1'"},     {"solve=nan", "not 'nan'"},
                                  {"f=0,solve=0", "above zero"}};
    for (int k = 0; k < RS_COUNT(bad); k++) {
        rs_error error;
        assert_int_equal(rs_cost_parse(&model, bad[k][0], &error), RS_BAD_INPUT);
        assert_contains(error.message, bad[k][1]);
    }
}

TEST(every_step_tried_pays_in_full) {
    const rs_cost_model model = {.jacobian = 3, .factor = 5, .solve = 1, .f = 10};
    const rs_method row = {.step_stages = 4, .step_evaluations = 3};
    const rs_method fsal = {
        .kind = RS_STEP_EXPLICIT, .step_stages = 7, .step_evaluations = 7, .end_stage = 6};
    assert_near(rs_cost_of_run(&model, &row, &(rs_counters){9, 1, .solves = 40}), 420, 0);
    assert_near(rs_cost_of_run(&model, &fsal, &(rs_counters){.accepted = 10}), 600, 0);
}

TEST(a_power_law_is_read_exactly_and_never_extrapolated) {
    const double errors[] = {1e-2, NAN, 1e-4, 1e-6}, costs[] = {10, 1, 100, 1000};
    assert_near(rs_cost_at_error(errors, costs, 4, 1e-3), sqrt(1000), 1e-9);
    assert_near(rs_cost_at_error(errors, costs, 4, 0.5), 10, 0);
    assert_true(isnan(rs_cost_at_error(errors, costs, 4, 1e-7)));
    assert_true(isnan(rs_cost_at_error(errors, costs, 0, 1)));
}

TEST(a_lone_run_near_the_error_gives_its_own_cost) {
    const double errors[] = {1e3, 9e-4, 0}, costs[] = {10, 50, 900};
    assert_near(rs_cost_at_error(errors, costs, 3, 1e-3), 50, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(costs_are_read_in_any_order),
        cmocka_unit_test(every_step_tried_pays_in_full),
        cmocka_unit_test(a_power_law_is_read_exactly_and_never_extrapolated),
        cmocka_unit_test(a_lone_run_near_the_error_gives_its_own_cost)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
