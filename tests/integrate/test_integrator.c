/* The solver as a user calls it. */
#include "integrate/problems/problems.h"
#include "tests/integrate/solvers.h"

static const char *const every_scheme[] = {"smith6p19", "tsit5da", "fehlberg45"};

static int oscillator(double t, const double *y, double *out, void *data) {
    if (data)
        ++*(long *)data;
    out[0] = y[1];
    out[1] = 3 * sin(t) - 4 * y[0];
    return 0;
}

static const rs_problem oscillation = {.size = 2, .f = oscillator};
static const double sine_start[] = {0, 1};

static rs_solver *start(const rs_method *method, const rs_problem *problem, double tolerance,
                        const double *y) {
    return new_solver(method, problem, (rs_solver_options){.relative_tolerance = tolerance}, y);
}

TEST(every_scheme_follows_its_tolerance_forwards_and_backwards) {
    for (int k = 0; k < RS_COUNT(every_scheme); k++) {
        rs_method *method = load_method("%s", every_scheme[k]);
        for (int digits = 4; digits <= 8; digits += 2) {
            const double tolerance = pow(10, -digits);
            long calls = 0;
            rs_problem problem = oscillation;
            problem.data = &calls;
            rs_solver *solver = start(method, &problem, tolerance, sine_start);
            assert_int_equal(rs_solver_advance(solver, 5, NULL), RS_OK);
            assert_true(rs_solver_time(solver) == 5);
            assert_near(rs_solver_state(solver)[0], sin(5), 50 * tolerance);
            assert_int_equal(rs_solver_advance(solver, -1, NULL), RS_OK);
            assert_near(rs_solver_state(solver)[0], sin(-1), 100 * tolerance);
            const rs_counters *counters = rs_solver_counters(solver);
            assert_int_equal(counters->evaluations + counters->difference_evaluations, calls);
            rs_solver_free(solver);
        }
        rs_method_free(method);
    }
}

static rs_counters swing(const char *name, double first_step) {
    rs_method *method = load_method("%s", name);
    const rs_test_problem *test = &rs_test_problems[RS_PROBLEM_PENDULUM];
    rs_solver *solver;
    const rs_solver_options options = {.first_step = first_step};
    require(rs_solver_new(&solver, method, &test->problem, &options, 0, test->initial, NULL) ==
            RS_OK);
    assert_int_equal(rs_solver_advance(solver, 2, NULL), RS_OK);
    const rs_counters counters = *rs_solver_counters(solver);
    rs_solver_free(solver);
    rs_method_free(method);
    return counters;
}

/* The paper's counts for the pendulum obey the same sums. */
TEST(repeated_rows_and_rejected_steps_reuse_f_and_g_z) {
    const rs_counters c = swing("tsit5da", 0.3);
    assert_true(c.rejected > 0);
    assert_int_equal(c.evaluations, 11 * c.accepted + 10 * c.rejected);
    assert_int_equal(c.solves, 12 * (c.accepted + c.rejected));
    assert_int_equal(c.factorisations, c.accepted);
    assert_int_equal(c.jacobians, c.accepted);
}

TEST(published_rodas6p_takes_sixteen_stages_a_step) {
    need_shared();
    const rs_counters c = swing(SHARED "tableaus/rodas6p.json", 0.3);
    assert_true(c.rejected > 0);
    assert_int_equal(c.evaluations, 16 * c.accepted + 15 * c.rejected);
    assert_int_equal(c.stages, 16 * (c.accepted + c.rejected));
    assert_int_equal(c.factorisations, c.accepted + c.rejected);
}

TEST(a_last_stage_at_the_solution_starts_the_next_step) {
    const rs_method_arrays euler_heun = {.scheme = RS_SCHEME_RK,
                                         .form = RS_FORM_CLASSICAL,
                                         .stages = 2,
                                         .stage = (const double[]){0, 0, 1, 0},
                                         .weights = (const double[]){1, 0},
                                         .embedded = (const double[]){0.5, 0.5}};
    rs_method *method;
    require(rs_method_from_arrays(&method, &euler_heun, NULL) == RS_OK);
    rs_solver *solver = start(method, &oscillation, 0, sine_start);
    assert_int_equal(rs_solver_advance_fixed(solver, 1, 2, NULL), RS_OK);
    assert_int_equal(rs_solver_counters(solver)->evaluations, 3);
    assert_near(rs_solver_state(solver)[1], 1 + (3 * sin(0.5) - 2) / 2, 1e-15);
    assert_int_equal(rs_solver_restart(solver, 0, sine_start, NULL), RS_OK);
    assert_int_equal(rs_solver_advance_fixed(solver, 0.5, 1, NULL), RS_OK);
    assert_near(rs_solver_state(solver)[1], 1, 0);
    rs_solver_free(solver);
    rs_method_free(method);
}

TEST(dense_stages_run_only_when_asked_and_change_no_step_unless_controlled) {
    rs_method *method = load_method("smith6p19");
    rs_solver *plain = start(method, &oscillation, 1e-7, sine_start);
    rs_solver *dense;
    const rs_solver_options options = {.relative_tolerance = 1e-7,
                                       .dense_control = RS_DENSE_CONTROL_NEVER};
    require(rs_solver_new(&dense, method, &oscillation, &options, 0, sine_start, NULL) == RS_OK);
    double y[2];
    assert_int_equal(rs_solver_advance(plain, 3, NULL), RS_OK);
    while (rs_solver_time(dense) < 3) {
        const double before = rs_solver_time(dense);
        require(rs_solver_step(dense, 3, NULL) == RS_OK);
        for (int k = 0; k < 3; k++) {
            const double t = before + (rs_solver_time(dense) - before) * k / 3;
            assert_int_equal(rs_solver_interpolate(dense, t, y, NULL), RS_OK);
            assert_near(y[0], sin(t), 1e-6);
        }
    }
    assert_memory_equal(rs_solver_state(plain), rs_solver_state(dense), sizeof y);
    const rs_counters *c = rs_solver_counters(plain);
    assert_int_equal(c->stages, 16 * (c->accepted + c->rejected));
    assert_int_equal(rs_solver_counters(dense)->stages, c->stages + 3 * c->accepted);
    assert_int_equal(rs_solver_interpolate(dense, 0, y, NULL), RS_BAD_INPUT);
    assert_int_equal(rs_solver_interpolate(dense, NAN, y, NULL), RS_BAD_INPUT);
    rs_solver_free(plain);
    rs_solver_free(dense);
    rs_method_free(method);
}

/* With s = y0 + 2 y1: s' = -s, and 3 s' = -3 s + y1 - sin t. */
static int mixed(double t, const double *y, double *out, void *data) {
    (void)data;
    out[0] = -(y[0] + 2 * y[1]);
    out[1] = 3 * out[0] + y[1] - sin(t);
    return 0;
}

TEST(a_full_singular_mass_matrix_is_solved_by_row_and_refused_by_da) {
    const rs_problem problem = {.size = 2, .f = mixed, .mass = (const double[]){1, 3, 2, 6}};
    const double y[] = {1, 0};
    rs_method *row = load_method("smith6p19"), *da = load_method("tsit5da");
    rs_solver *solver = start(row, &problem, 1e-8, y);
    assert_int_equal(rs_solver_advance(solver, 2, NULL), RS_OK);
    assert_near(rs_solver_state(solver)[0], exp(-2) - 2 * sin(2), 1e-7);
    assert_near(rs_solver_state(solver)[1], sin(2), 1e-7);
    rs_solver_free(solver);
    assert_int_equal(rs_solver_new(&solver, da, &problem, NULL, 0, y, NULL), RS_UNSUPPORTED);
    rs_method_free(row);
    rs_method_free(da);
}

/* A band with a weak diagonal, so that LU pivots; every y_i = cos t. Every third row is algebraic.
 */
enum { BAND_SIZE = 45 };

static double band_entry(int i, int j, int upper) {
    return j < i - 2 || j > i + upper ? 0 : i == j ? -1 : j == i - 1 ? 1.5 : 0.02 * sin(i + 3 * j);
}

static int band(double t, const double *y, double *out, void *data) {
    for (int i = 0; i < BAND_SIZE; i++) {
        out[i] = -(i % 3) * sin(t);
        for (int j = 0; j < BAND_SIZE; j++)
            out[i] += band_entry(i, j, *(const int *)data) * (y[j] - cos(t));
    }
    return 0;
}

static void solve_band(double *y, const rs_method *method, int upper, bool banded) {
    double mass[BAND_SIZE * BAND_SIZE] = {0};
    for (int i = 0; i < BAND_SIZE; i++) {
        mass[banded ? upper + i * (upper + 3) : i + i * BAND_SIZE] = i % 3;
        y[i] = 1;
    }
    const rs_problem problem = {.size = BAND_SIZE,
                                .f = band,
                                .data = &upper,
                                .mass = mass,
                                .banded = banded,
                                .lower = 2 * banded,
                                .upper = upper * banded};
    rs_solver *solver = start(method, &problem, 0, y);
    assert_int_equal(rs_solver_advance_fixed(solver, 1, 10, NULL), RS_OK);
    assert_int_equal(rs_solver_counters(solver)->difference_evaluations,
                     10 * (1 + (banded ? upper + 3 : BAND_SIZE)));
    memcpy(y, rs_solver_state(solver), BAND_SIZE * sizeof(double));
    rs_solver_free(solver);
}

TEST(narrow_and_wide_bands_agree_with_dense_matrices) {
    for (int k = 0; k < 2; k++) {
        rs_method *method = load_method("%s", every_scheme[k]);
        for (int upper = 0; upper < BAND_SIZE; upper = 6 * upper + 5) {
            double dense[BAND_SIZE], banded[BAND_SIZE];
            solve_band(dense, method, upper, false);
            solve_band(banded, method, upper, true);
            for (int i = 0; i < BAND_SIZE; i++) {
                assert_near(banded[i], dense[i], 1e-8);
                assert_near(banded[i], cos(1), 1e-4);
            }
        }
        rs_method_free(method);
    }
}

typedef enum { SOUND, NOT_A_NUMBER, STOP, BLOW_UP, SINGULAR } mishap;

/* y0' = 1 and, as a DAE, y1 = y0; the mishap waits at t = 1. */
static int troubled(double t, const double *y, double *out, void *data) {
    const mishap what = *(const mishap *)data;
    out[0] = what == BLOW_UP ? (1 + y[0]) * (1 + y[0]) : what == NOT_A_NUMBER && t > 1 ? NAN : 1;
    out[1] = what == SINGULAR ? 0 : y[0] - y[1];
    return what == STOP && t > 1;
}

static void assert_survives(const rs_method *method, bool dae, mishap what, rs_status expected) {
    const rs_problem problem = {
        .size = 2, .f = troubled, .data = &what, .algebraic = dae, .autonomous = 1};
    rs_solver *solver = start(method, &problem, 1e-5, (const double[]){0, 0});
    rs_error error;
    rs_status status;
    double t, y[2];
    do {
        t = rs_solver_time(solver);
        memcpy(y, rs_solver_state(solver), sizeof y);
        status = rs_solver_step(solver, 2, &error);
    } while (status == RS_OK && t < 2);
    assert_int_equal(status, expected);
    assert_contains(error.message, "at t = ");
    assert_true(rs_solver_time(solver) == t);
    assert_memory_equal(rs_solver_state(solver), y, sizeof y);
    if (what == NOT_A_NUMBER || what == BLOW_UP)
        assert_near(t, 1, 1e-3);
    if (what != BLOW_UP) {
        assert_int_equal(rs_solver_advance_fixed(solver, 2, 1, NULL), expected);
        what = SOUND;
        assert_int_equal(rs_solver_restart(solver, t, y, NULL), RS_OK);
        assert_int_equal(rs_solver_advance(solver, 2, NULL), RS_OK);
        assert_near(rs_solver_state(solver)[0], 2, 1e-8);
    }
    rs_solver_free(solver);
}

TEST(a_failure_gives_its_status_and_leaves_the_state_intact) {
    for (int k = 0; k < RS_COUNT(every_scheme); k++) {
        rs_method *method = load_method("%s", every_scheme[k]);
        const bool dae = k < 2;
        assert_survives(method, dae, NOT_A_NUMBER, RS_NOT_FINITE);
        assert_survives(method, dae, STOP, RS_INTERRUPTED);
        assert_survives(method, dae, BLOW_UP, RS_STEP_UNDERFLOW);
        if (dae)
            assert_survives(method, dae, SINGULAR, RS_SINGULAR);
        rs_method_free(method);
    }
}

TEST(a_run_resumed_after_the_step_limit_is_the_same_run) {
    rs_method *method = load_method("tsit5da");
    rs_solver_options options = {.largest_step = 0.125};
    rs_solver *whole, *limited;
    require(rs_solver_new(&whole, method, &oscillation, &options, 0, sine_start, NULL) == RS_OK);
    options.step_limit = 5;
    require(rs_solver_new(&limited, method, &oscillation, &options, 0, sine_start, NULL) == RS_OK);
    assert_int_equal(rs_solver_advance(whole, 10, NULL), RS_OK);
    int stops = 0;
    while (rs_solver_advance(limited, 10, NULL) == RS_STEP_LIMIT)
        stops++;
    assert_true(stops >= 15);
    assert_memory_equal(rs_solver_state(whole), rs_solver_state(limited), sizeof sine_start);
    rs_solver_free(whole);
    rs_solver_free(limited);
    rs_method_free(method);
}

TEST(bad_problems_and_options_are_refused_by_name) {
    const rs_solver_options defaults = {0};
    const struct {
        rs_problem problem;
        rs_solver_options options;
        const char *message;
    } cases[] = {
        {{.f = oscillator}, defaults, "size must be positive"},
        {{.size = 2}, defaults, "no function f"},
        {{.size = 2, .f = oscillator, .algebraic = 3}, defaults, "3 algebraic"},
        {{.size = 2, .f = oscillator, .algebraic = 1}, defaults, "rk tables cannot"},
        {{.size = 2, .f = oscillator, .lower = 1}, defaults, "need 'banded'"},
        {{.size = 2, .f = oscillator, .banded = 1, .upper = 2}, defaults, "bandwidths"},
        {{.size = 2, .f = oscillator, .mass = (const double[]){1, NAN, 0, 1}}, defaults, "(1, 0)"},
        {oscillation, {.relative_tolerance = 1e-20}, "relative_tolerance"},
        {oscillation, {.first_step = NAN}, "first_step"},
        {oscillation, {.controller = 2}, "controller"},
        {oscillation, {.dense_control = 3}, "dense_control"},
        {oscillation, {.absolute_tolerances = (const double[]){1, 0}}, "absolute_tolerances[1]"}};
    rs_method *method = load_method("fehlberg45");
    rs_solver *solver;
    rs_error error;
    for (int k = 0; k < RS_COUNT(cases); k++) {
        assert_int_not_equal(rs_solver_new(&solver, method, &cases[k].problem, &cases[k].options, 0,
                                           sine_start, &error),
                             RS_OK);
        assert_null(solver);
        assert_contains(error.message, cases[k].message);
    }
    solver = start(method, &oscillation, 0, sine_start);
    double y[] = {0, INFINITY};
    assert_int_equal(rs_solver_restart(solver, 0, y, NULL), RS_BAD_INPUT);
    assert_int_equal(rs_solver_advance(solver, NAN, NULL), RS_BAD_INPUT);
    assert_int_equal(rs_solver_advance_fixed(solver, 1, 0, NULL), RS_BAD_INPUT);
    assert_int_equal(rs_solver_interpolate(solver, 0, y, NULL), RS_UNSUPPORTED);
    rs_solver_free(solver);
    rs_method_free(method);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_scheme_follows_its_tolerance_forwards_and_backwards),
        cmocka_unit_test(repeated_rows_and_rejected_steps_reuse_f_and_g_z),
        cmocka_unit_test(published_rodas6p_takes_sixteen_stages_a_step),
        cmocka_unit_test(a_last_stage_at_the_solution_starts_the_next_step),
        cmocka_unit_test(dense_stages_run_only_when_asked_and_change_no_step_unless_controlled),
        cmocka_unit_test(a_full_singular_mass_matrix_is_solved_by_row_and_refused_by_da),
        cmocka_unit_test(narrow_and_wide_bands_agree_with_dense_matrices),
        cmocka_unit_test(a_failure_gives_its_status_and_leaves_the_state_intact),
        cmocka_unit_test(a_run_resumed_after_the_step_limit_is_the_same_run),
        cmocka_unit_test(bad_problems_and_options_are_refused_by_name)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
