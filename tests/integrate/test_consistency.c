/* Starts that do not satisfy the algebraic equations. */
#include "integrate/problems/circuits.h"
#include "tests/integrate/robertson.h"

static const rs_solver_options defaults = {0};

/* Leaves the corrected start in y. */
static void assert_named_and_corrected(double *y, const char *name, const rs_problem *problem,
                                       const char *message) {
    const size_t bytes = (size_t)problem->size * sizeof(double);
    rs_method *method = load_method("%s", name);
    rs_solver *solver = new_solver(method, problem, defaults, y);
    rs_error error;
    assert_int_equal(rs_solver_advance(solver, 1e-3, &error), RS_INCONSISTENT);
    assert_contains(error.message, message);
    assert_int_equal(rs_solver_solve_at(solver, &(double){1e-3}, 1, y, NULL), RS_INCONSISTENT);
    assert_memory_equal(rs_solver_state(solver), y, bytes);
    assert_int_equal(rs_solver_make_consistent(solver, NULL), RS_OK);
    memcpy(y, rs_solver_state(solver), bytes);
    assert_int_equal(rs_solver_advance(solver, 1e-3, NULL), RS_OK);
    rs_solver_free(solver);
    rs_method_free(method);
}

TEST(only_the_algebraic_variables_are_corrected) {
    for (int k = 0; k < 2; k++) {
        double y[] = {0.75, 0, 0.5};
        assert_named_and_corrected(
            y, k ? "tsit5da" : "smith6p", robertson + 1,
            "inconsistent: y[2] is 0.5, but the algebraic equations need 0.25");
        assert_true(y[0] == 0.75 && y[1] == 0);
        assert_near(y[2], 0.25, 1e-15);
    }
}

TEST(newton_climbs_up_and_down_a_diode) {
    for (int volts = -20; volts <= 20; volts += 10) {
        double y[] = {-3, volts}, f[2];
        assert_named_and_corrected(y, "smith5p", &rs_rectifier, "y[1]");
        rs_rectifier.f(0, y, f, NULL);
        assert_near(f[1], 0, 1e-13);
    }
}

TEST(a_full_mass_matrix_keeps_its_charges_dense_or_banded) {
    enum { N = RS_AMPLIFIER_SIZE };
    double band[4 * N] = {0};
    for (int j = 0; j < N; j++)
        for (int i = j ? j - 1 : 0; i < N && i <= j + 2; i++)
            band[1 + i - j + 4 * j] = rs_amplifier_mass[i + N * j];
    const rs_problem banded = {
        .size = N, .f = rs_amplifier.f, .mass = band, .banded = 1, .lower = 2, .upper = 1};
    for (int k = 0; k < 2; k++) {
        /* Both ends of each coupling capacitor are moved alike. */
        double y[N] = {0.4, 3.4, 3, 5, 2, 3, 8, 2};
        assert_named_and_corrected(y, "smith6p", k ? &banded : &rs_amplifier, "inconsistent");
        for (int i = 0; i < N; i++)
            assert_near(y[i], rs_amplifier_start[i], 1e-10);
    }
}

TEST(a_regular_mass_matrix_accepts_any_start) {
    rs_method *method = load_method("smith6p");
    const rs_problem problem = {
        .size = 3, .f = robertson_ode, .mass = (const double[]){2, 1, 0, 1, 2, 1, 0, 1, 2}};
    const double y[] = {1, 0.5, 0.25};
    rs_solver *solver = new_solver(method, &problem, defaults, y);
    assert_int_equal(rs_solver_make_consistent(solver, NULL), RS_OK);
    for (int i = 0; i < 3; i++)
        assert_near(rs_solver_state(solver)[i], y[i], 1e-14);
    assert_int_equal(rs_solver_restart(solver, 0, y, NULL), RS_OK);
    assert_int_equal(rs_solver_step(solver, 1, NULL), RS_OK);
    rs_solver_free(solver);
    rs_method_free(method);
}

FUNCTION(without_a_root) {
    out[0] = 1;
    out[1] = y[1] * y[1] + 1;
    return 0;
}

FUNCTION(of_index_2) {
    out[0] = y[1];
    out[1] = y[0] - 1 - t;
    return 0;
}

TEST(what_cannot_be_corrected_is_left_alone) {
    const struct {
        rs_function f;
        double y[2];
        rs_status correcting, stepping;
    } cases[] = {{without_a_root, {0, 3}, RS_INCONSISTENT, RS_INCONSISTENT},
                 {of_index_2, {2, 1}, RS_INCONSISTENT, RS_INCONSISTENT},
                 {of_index_2, {1 + 1e-12, 1}, RS_SINGULAR, RS_OK},
                 {of_index_2, {1, 1}, RS_OK, RS_OK}};
    rs_method *method = load_method("smith6p");
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const rs_problem problem = {.size = 2, .f = cases[k].f, .algebraic = 1};
        rs_solver *solver = new_solver(method, &problem, defaults, cases[k].y);
        assert_int_equal(rs_solver_make_consistent(solver, NULL), cases[k].correcting);
        assert_memory_equal(rs_solver_state(solver), cases[k].y, sizeof cases[k].y);
        assert_int_equal(rs_solver_advance(solver, 1, NULL), cases[k].stepping);
        rs_solver_free(solver);
    }
    rs_method_free(method);
}

TEST(a_solver_can_restart_from_each_of_its_own_states) {
    rs_method *method = load_method("smith6p");
    for (int k = 0; k < 2; k++) {
        rs_solver *solver = new_solver(method, k ? &rs_amplifier : &rs_rectifier,
                                       (rs_solver_options){.relative_tolerance = 1e-4},
                                       k ? rs_amplifier_start : rs_rectifier_start);
        while (rs_solver_time(solver) < RS_RECTIFIER_END) {
            require(rs_solver_step(solver, RS_RECTIFIER_END, NULL) == RS_OK);
            require(rs_solver_resume(solver, rs_solver_time(solver), rs_solver_state(solver),
                                     NULL) == RS_OK);
        }
        rs_solver_free(solver);
    }
    rs_method_free(method);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_algebraic_variables_are_corrected),
        cmocka_unit_test(newton_climbs_up_and_down_a_diode),
        cmocka_unit_test(a_full_mass_matrix_keeps_its_charges_dense_or_banded),
        cmocka_unit_test(a_regular_mass_matrix_accepts_any_start),
        cmocka_unit_test(what_cannot_be_corrected_is_left_alone),
        cmocka_unit_test(a_solver_can_restart_from_each_of_its_own_states)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
