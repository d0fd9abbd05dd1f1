/* Implicit Runge-Kutta tables and IMEX pairs in the integrator. */
#include "integrate/problems/open.h"
#include "integrate/problems/split.h"
#include "integrate/problems/verify_split.h"
#include "integrate/race/order.h"
#include "integrate/race/run.h"
#include "tests/integrate/implicit_tables.h"
#include "tests/integrate/solvers.h"

static const struct {
    const char *text;
    int order, embedded_order;
} tables[] = {{TR_BDF2, 2, 3},
              {RADAU_IIA, 3, 1},
              {LOBATTO_IIIA, 4, 2},
              {UNEQUAL_DIRK, 2, 1},
              {ARS_443, 3, 2}};

TEST(each_kind_of_table_shows_its_order_in_double_and_in_mpfr) {
    for (int k = 0; k < RS_COUNT(tables); k++) {
        rs_method *method = method_from_text(tables[k].text);
        rs_expected_orders orders = rs_method_orders(method);
        assert_int_equal(orders.ode, tables[k].order);
        assert_int_equal(orders.embedded_ode, tables[k].embedded_order);
        assert_int_equal(rs_order_test(method, NULL, NULL), RS_OK);
        orders.ode++;
        assert_int_equal(rs_order_test(method, &orders, NULL), RS_FAULT);
        const rs_test_problem *test = &rs_nonlinear_problem;
        assert_near(rs_fixed_step_error(method, test, RS_ORDER_MAIN, 0.25, false, 40),
                    rs_fixed_step_error(method, test, RS_ORDER_MAIN, 0.25, false, 0), 1e-14);
        rs_method_free(method);
    }
}

/* Heun's method and the implicit midpoint rule each have order 2, but not together. */
TEST(a_missed_coupling_condition_fails_the_order_test) {
    const double heun[] = {0, 0, 1, 0}, midpoint[] = {0, 0, 0, 0.5};
    const rs_method_arrays second = {RS_SCHEME_RK, RS_FORM_CLASSICAL, 2, .stage = midpoint,
                                     .weights = (const double[]){0, 1}};
    rs_method_arrays arrays = {RS_SCHEME_ARK,
                               RS_FORM_CLASSICAL,
                               2,
                               .order = 2,
                               .stage = heun,
                               .weights = (const double[]){0.5, 0.5},
                               .implicit_table = &second};
    rs_method *method;
    rs_error error;
    require(rs_method_from_arrays(&method, &arrays, NULL) == RS_OK);
    assert_int_equal(rs_order_test(method, NULL, &error), RS_FAULT);
    assert_contains(error.message, "order 1.0");
    rs_method_free(method);
    arrays.implicit_table = NULL;
    assert_int_equal(rs_method_from_arrays(&method, &arrays, &error), RS_BAD_INPUT);
    assert_contains(error.message, "implicit_table");
}

FUNCTION(fast_decay) {
    out[0] = -300 * y[0];
    return 0;
}

FUNCTION(growth) {
    out[0] = 2 * y[0];
    return 0;
}

TEST(one_step_is_the_stability_function) {
    rs_method *radau = method_from_text(RADAU_IIA);
    rs_method *euler = method_from_text(PAIR("", "\"alpha\": [[0, 0], [1, 0]], \"b\": [1, 0]",
                                             "\"alpha\": [[0, 0], [0, 1]], \"b\": [0, 1]"));
    rs_problem problem = {.size = 1, .f = fast_decay};
    for (int pair = 0; pair < 2; pair++) {
        problem.explicit_f = pair ? growth : NULL;
        rs_solver *solver =
            new_solver(pair ? euler : radau, &problem, (rs_solver_options){0}, &(double){1});
        assert_int_equal(rs_solver_advance_fixed(solver, 0.1, 1, NULL), RS_OK);
        assert_near(rs_solver_state(solver)[0], pair ? 1.2 / 31 : (1 - 10.0) / (1 + 20 + 150),
                    1e-15);
        rs_solver_free(solver);
    }
    rs_solver *solver;
    rs_error error;
    assert_int_equal(rs_solver_new(&solver, radau, &problem, NULL, 0, &(double){1}, &error),
                     RS_UNSUPPORTED);
    assert_contains(error.message, "only an IMEX pair");
    rs_method_free(radau);
    rs_method_free(euler);
}

/* With bands, algebraic equations, a full mass matrix, and two terms. */
TEST(stiff_problems_are_solved_with_few_factorisations) {
    static const struct {
        const char *table, *problems;
    } cases[] = {{TR_BDF2, "parabolic,hires,robertson,vanderpol,kaps"},
                 {RADAU_IIA, "hyperbolic,index1,robertson,transistor"},
                 {ARS_443, "split"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_method *method = method_from_text(cases[k].table);
        rs_problem_list list = {0};
        require(!rs_open_problems(&list, cases[k].problems,
                                  &(rs_problem_options){.loosest = 1e-4, .tightest = 1e-4}, NULL));
        long steps = 0, factorisations = 0;
        for (int n = 0; n < list.count; n++) {
            assert_null(rs_cannot_run(method, list.items[n], false));
            const rs_run run = rs_run_case(method, list.items[n], 0, 1e-5, NULL);
            if (!(run.error < 1e-3))
                fail_at(__FILE__, __LINE__, "the run failed or is inaccurate", list.items[n]->name);
            assert_true(run.counters.stages >= run.counters.iterations);
            assert_true(run.counters.iterations >= run.counters.accepted);
            steps += run.counters.accepted;
            factorisations += run.counters.factorisations;
        }
        assert_true(factorisations < steps / 2);
        rs_problem_list_clear(&list);
        rs_method_free(method);
    }
}

TEST(the_jacobian_of_each_stiff_term_is_that_of_its_function) {
    for (int k = 0; k < RS_SPLIT_PROBLEMS; k++)
        assert_int_equal(rs_verify_split(&rs_split_problems[k], NULL), RS_OK);
}

TEST(dense_output_of_a_block_is_controlled) {
    rs_method *method = method_from_text(RADAU_IIA);
    const rs_run run = rs_run_case(method, &rs_test_problems[RS_PROBLEM_STIFF_PROTHERO], 0, 1e-4,
                                   &(rs_run_options){.dense = true});
    assert_true(run.error < 1e-4);
    rs_method_free(method);
}

TEST(a_restart_forgets_the_iteration_before_it) {
    rs_method *method = method_from_text(TR_BDF2);
    const rs_test_problem *test = &rs_test_problems[RS_PROBLEM_HIRES];
    rs_solver *solver;
    require(rs_test_solver(&solver, method, test, 1e-4, 0, NULL) == RS_OK);
    double ends[2];
    for (int k = 0; k < 2; k++) {
        require(!rs_solver_restart(solver, 0, test->initial, NULL) &&
                !rs_solver_advance(solver, 50, NULL));
        ends[k] = rs_solver_state(solver)[0];
    }
    assert_near(ends[0], ends[1], 0);
    rs_solver_free(solver);
    rs_method_free(method);
}

FUNCTION(square) {
    out[0] = y[0] * y[0];
    return 0;
}

/* y1 = 1 + y1^2 has no real root. */
TEST(a_stage_without_a_solution_is_reported_and_changes_nothing) {
    rs_method *method = method_from_text(RK_TABLE("\"alpha\": [[1]], \"b\": [1]"));
    rs_solver *solver = new_solver(method, &(rs_problem){.size = 1, .f = square},
                                   (rs_solver_options){0}, &(double){1});
    rs_error error;
    assert_int_equal(rs_solver_advance_fixed(solver, 1, 1, &error), RS_NOT_FOUND);
    assert_contains(error.message, "Newton's method does not converge");
    assert_int_equal(rs_solver_counters(solver)->convergence_failures, 1);
    assert_int_equal(rs_solver_advance_fixed(solver, 0.1875, 1, NULL), RS_OK);
    assert_near(rs_solver_state(solver)[0], 4.0 / 3, 1e-14);
    rs_solver_free(solver);
    rs_method_free(method);
}

TEST(the_commands_take_implicit_tables_and_pairs) {
    const char *pair = scratch_file("ars.json", ARS_443), *dirk = scratch_file("tr.json", TR_BDF2);
    assert_contains(run("rowsmith order %s", pair).out, "Passed: ODE order 3(2).");
    assert_contains(run("rowsmith order %s --problem index1", dirk).out, "Passed: ODE order 2(3).");
    outcome race = run("rowsmith race %s %s --untimed --tolerances 1e-3,1e-4", pair, dirk);
    assert_contains(race.out, "burgers: Viscous Burgers");
    race = run("rowsmith race %s --problem hires,index1 --tolerances 1e-3,1e-4 --untimed", pair);
    assert_contains(race.out, "ARS443 ran its implicit table alone on hires");
    assert_contains(race.out, "skipped index1: a DAE, and our integrator runs IMEX pairs only");
    assert_contains(run("rowsmith race %s --problem kaps --json --untimed", dirk).out,
                    "\"newton_iterations\": ");
    const outcome page = run("rowsmith report %s %s --problem kaps", pair, dirk);
    assert_int_equal(page.status, 0);
    assert_contains(page.out, "joint-stability.svg");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_table_shows_its_order_in_double_and_in_mpfr),
        cmocka_unit_test(a_missed_coupling_condition_fails_the_order_test),
        cmocka_unit_test(one_step_is_the_stability_function),
        cmocka_unit_test(stiff_problems_are_solved_with_few_factorisations),
        cmocka_unit_test(the_jacobian_of_each_stiff_term_is_that_of_its_function),
        cmocka_unit_test(dense_output_of_a_block_is_controlled),
        cmocka_unit_test(a_restart_forgets_the_iteration_before_it),
        cmocka_unit_test(a_stage_without_a_solution_is_reported_and_changes_nothing),
        cmocka_unit_test(the_commands_take_implicit_tables_and_pairs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
