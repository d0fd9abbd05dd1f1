/* The step sizes that the two controllers choose. */
#include "integrate/controller.h"
#include "tests/integrate/solvers.h"

TEST(kpps_rules_hold_one_by_one) {
    rs_controller c = {.kind = RS_CONTROLLER_KPP, .exponent = 1.0 / 3};
    assert_near(rs_controller_accept(&c, 1, 1, 0), 6, 0);
    assert_near(rs_controller_accept(&c, 1, 1, 0.125), 1.8, 1e-15);
    assert_near(rs_controller_accept(&c, 1, 100, 1), 0.9, 0);
    assert_near(rs_controller_reject(&c, 1, INFINITY, RS_SINGULAR), 0.5, 0);
    assert_near(rs_controller_reject(&c, 1, 8, RS_OK), 0.45, 1e-15);
    assert_near(rs_controller_reject(&c, 1, 1e9, RS_OK), 0.2, 0);
    assert_near(rs_controller_reject(&c, 1, 8, RS_OK), 0.1, 0);
    assert_near(rs_controller_reject(&c, 1, 8, RS_OK), 0.1, 0);
    assert_near(rs_controller_accept(&c, 1, 1, 0.125), 1, 0);
    assert_near(rs_controller_reject(&c, 1, 8, RS_OK), 0.45, 1e-15);
}

FUNCTION(constant_rate) {
    out[0] = *(const double *)data;
    return 0;
}

TEST(resuming_sees_the_new_f_and_keeps_the_proposal) {
    rs_method *method = load_method("smith5p");
    double rate = 1;
    const rs_problem problem = {.size = 1, .f = constant_rate, .data = &rate, .autonomous = 1};
    rs_solver *solver = new_solver(
        method, &problem, (rs_solver_options){.controller = RS_CONTROLLER_KPP}, &(double){0});
    /* Steps of 1e-5, 6e-5 and, cut short, 3e-5. */
    assert_int_equal(rs_solver_advance(solver, 1e-4, NULL), RS_OK);
    assert_int_equal(rs_solver_counters(solver)->accepted, 3);
    rate = -1;
    assert_int_equal(rs_solver_resume(solver, 0, rs_solver_state(solver), NULL), RS_OK);
    assert_int_equal(rs_solver_step(solver, 1, NULL), RS_OK);
    assert_near(rs_solver_time(solver), 18e-5, 1e-18);
    assert_near(rs_solver_state(solver)[0], -8e-5, 1e-16);
    assert_int_equal(rs_solver_restart(solver, 0, rs_solver_state(solver), NULL), RS_OK);
    assert_int_equal(rs_solver_step(solver, 1, NULL), RS_OK);
    assert_near(rs_solver_time(solver), 1e-5, 0);
    rs_solver_free(solver);
    rs_method_free(method);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kpps_rules_hold_one_by_one),
        cmocka_unit_test(resuming_sees_the_new_f_and_keeps_the_proposal)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
