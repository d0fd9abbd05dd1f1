/* The test problems, their references, and the race. */
#include <pthread.h>

#include "base/json.h"
#include "benchmark/race.h"
#include "tests/support/markup.h"
#include "tests/support/methods.h"

enum { LARGEST = 250, TOLERANCES = 13 };

/* Column `j` of the derivatives, or df/dt for j = size, against central differences. */
static void assert_derivative(const rs_problem *problem, double t, double *y, int j) {
    static double matrix[LARGEST * 3];
    double above[LARGEST], below[LARGEST], rate[LARGEST] = {0};
    const int n = problem->size;
    const rs_matrix_layout layout =
        problem->banded ? rs_band_layout(n, problem->lower, problem->upper) : rs_dense_layout(n);
    memset(matrix, 0, sizeof matrix);
    problem->jacobian(t, y, matrix, NULL);
    if (!problem->autonomous)
        problem->time_derivative(t, y, rate, NULL);
    double *variable = j < n ? y + j : &t;
    const double centre = *variable, shift = 1e-5;
    *variable = centre + shift;
    problem->f(t, y, above, NULL);
    *variable = centre - shift;
    problem->f(t, y, below, NULL);
    *variable = centre;
    for (int i = 0; i < n; i++) {
        const bool stored = j < n && i >= rs_first_row(&layout, j) && i < rs_end_row(&layout, j);
        const double given = j == n ? rate[i] : stored ? matrix[rs_at(&layout, i, j)] : 0;
        assert_near((above[i] - below[i]) / (2 * shift), given,
                    1e-6 * (1 + fabs(given)) + 1e-10 * fabs(above[i]));
    }
}

TEST(derivatives_agree_with_differences) {
    for (int id = 0; id < RS_PROBLEM_COUNT; id++) {
        const rs_test_problem *test = &rs_test_problems[id];
        double y[LARGEST];
        rs_initial_state(y, test);
        for (int i = 0; i < test->problem.size; i++)
            y[i] += 0.1 * sin(i + 1);
        for (int j = 0; j <= test->problem.size; j++)
            assert_derivative(&test->problem, test->t_start + 0.3, y, j);
    }
}

TEST(exact_solutions_satisfy_their_equations) {
    for (int id = 0; id < RS_PROBLEM_COUNT; id++) {
        const rs_test_problem *test = &rs_test_problems[id];
        if (!test->exact)
            continue;
        double y[LARGEST], f[LARGEST], later[LARGEST], earlier[LARGEST];
        const double t = test->t_start + 0.7, shift = 1e-5;
        test->exact(t, NULL, y, NULL);
        test->exact(t + shift, NULL, later, NULL);
        test->exact(t - shift, NULL, earlier, NULL);
        test->problem.f(t, y, f, NULL);
        for (int i = 0; i < test->problem.size; i++) {
            const bool algebraic = i >= test->problem.size - test->problem.algebraic;
            assert_near(f[i], algebraic ? 0 : (later[i] - earlier[i]) / (2 * shift), 1e-8);
        }
    }
}

static void assert_reference(const rs_method *method, int id, int checkpoints, double tolerance,
                             int digits, double bound) {
    const rs_test_problem *test = &rs_test_problems[id];
    rs_solver *solver;
    require(rs_test_solver(&solver, method, test, tolerance, digits, NULL) == RS_OK);
    /* Fehlberg's embedded weights are the better ones. */
    solver->stepper->embedded = method->table->claims.embedded_ode > method->table->claims.ode;
    for (int k = 0; k < checkpoints; k++) {
        assert_int_equal(rs_solver_advance(solver, rs_checkpoint(test, k), NULL), RS_OK);
        const double *truth = rs_reference_state(test, 0, k);
        assert_near(sqrt(rs_squared_error(test, rs_solver_state(solver), truth)), 0, bound);
    }
    rs_solver_free(solver);
}

TEST(references_agree_with_fresh_runs) {
    rs_method *row = load_method("smith6p19"), *da = load_method("tsit5da-100"),
              *rk = load_method("fehlberg45");
    for (int id = 0; id < RS_PROBLEM_COUNT; id++) {
        const rs_test_problem *test = &rs_test_problems[id];
        if (!test->exact)
            assert_reference(row, id, RS_CHECKPOINTS, test->stiff ? 1e-11 : 1e-12, 0, 2e-10);
        if (test->ode)
            assert_reference(rk, id, RS_CHECKPOINTS, 1e-14, 0, 1e-11);
    }
    assert_reference(da, RS_PROBLEM_PENDULUM, 1, 1e-16, 30, 1e-15);
    assert_reference(row, RS_PROBLEM_ROBERTSON, 1, 1e-15, 30, 1e-15);
    rs_method_free(row);
    rs_method_free(da);
    rs_method_free(rk);
}

static void assert_final_value(int id, int component, double published) {
    const double *last = rs_reference_state(&rs_test_problems[id], 0, RS_CHECKPOINTS - 1);
    assert_near(last[component] / published, 1, 1e-12);
}

/* The end values that the standard stiff test sets publish. */
TEST(references_agree_with_published_values) {
    assert_final_value(RS_PROBLEM_HIRES, 0, 0.7371312573325668e-3);
    assert_final_value(RS_PROBLEM_HIRES, 5, 0.6238968252742796e-2);
    assert_final_value(RS_PROBLEM_VANDERPOL, 0, 0.1706167732170483e1);
    assert_final_value(RS_PROBLEM_OREGONATOR, 1, 0.1228178521549917e4);
}

/* work = cost error^(-1/5), with errors `bias` times the tolerance. */
static rs_race_sweep power_law(double cost, double bias) {
    rs_race_sweep sweep = {.count = TOLERANCES, .planned = TOLERANCES};
    for (int k = 0; k < sweep.count; k++) {
        const double error = bias * rs_race_tolerance(rs_test_problems, k),
                     work = cost * pow(error, -0.2);
        sweep.runs[k] = (rs_race_run){.tolerance = rs_race_tolerance(rs_test_problems, k),
                                      .error = error,
                                      .work = {work, 2 * work, NAN}};
    }
    return sweep;
}

TEST(the_ratio_is_of_work_at_equal_error_and_shrugs_off_luck) {
    rs_race base = {0}, race = {0};
    base.sweeps[0] = base.sweeps[1] = base.sweeps[2] = power_law(1, 1);
    race.sweeps[0] = power_law(2, 0.01);
    race.sweeps[1] = power_law(8, 30);
    race.sweeps[2] =
        (rs_race_sweep){.count = 1, .planned = 13, .runs = {{.status = RS_STEP_LIMIT}}};
    const rs_race_ratio mean = rs_race_compare(&race, &base);
    assert_int_equal(mean.problems, 2);
    assert_int_equal(mean.lost, 1);
    assert_near(mean.ratio[RS_WORK_STAGES], 4, 1e-9);
    assert_true(isnan(mean.ratio[RS_WORK_SECONDS]));
    assert_near(rs_race_compare(&base, &race).ratio[RS_WORK_EVALUATIONS], 0.25, 1e-9);
    const rs_reliability reliability = rs_race_reliability(race.sweeps, RS_PROBLEM_COUNT);
    assert_near(reliability.worst, 30, 1e-9);
    assert_int_equal(reliability.limited, 13);
    assert_near(rs_sweep_work(base.sweeps, RS_WORK_STAGES, 1e-10), 100, 1e-6);
    assert_true(isnan(rs_sweep_work(base.sweeps, RS_WORK_STAGES, 1e-12)));
    for (int k = 0; k < TOLERANCES; k++) {
        rs_race_sweep lucky = base.sweeps[0];
        lucky.runs[k].error /= 10;
        rs_sweep_ratio versus;
        assert_true(rs_sweep_compare(&versus, &lucky, base.sweeps));
        assert_near(versus.ratio[RS_WORK_STAGES], 1, 0.06);
    }
}

typedef struct {
    const rs_tableau *table;
    rs_race race;
} entrant;

static void *race_alone(void *argument) {
    entrant *e = argument;
    rs_race_table(&e->race, e->table, NULL, NULL);
    rs_thread_cleanup();
    return NULL;
}

TEST(threads_get_the_same_race_and_a_sound_method_finishes_every_run) {
    rs_tableau *table = load_table("smith6p19");
    entrant first = {.table = table}, second = {.table = table};
    pthread_t thread;
    require(pthread_create(&thread, NULL, race_alone, &first) == 0);
    assert_int_equal(rs_race_table(&second.race, table, NULL, NULL), RS_OK);
    pthread_join(thread, NULL);
    const rs_race_ratio mean = rs_race_compare(&first.race, &second.race);
    assert_int_equal(mean.problems, RS_PROBLEM_COUNT);
    assert_true(mean.ratio[RS_WORK_STAGES] == 1 && mean.ratio[RS_WORK_EVALUATIONS] == 1);
    const rs_reliability reliability = rs_race_reliability(first.race.sweeps, RS_PROBLEM_COUNT);
    assert_int_equal(reliability.failed + reliability.limited, 0);
    assert_true(reliability.typical > 0.01 && reliability.typical < 1);

    const rs_race_options dense = {.problems = 1U << RS_PROBLEM_INDEX1, .dense = true};
    assert_int_equal(rs_race_table(&second.race, table, &dense, NULL), RS_OK);
    const rs_race_run *plain = first.race.sweeps[0].runs,
                      *interpolated = second.race.sweeps[0].runs;
    assert_int_equal(interpolated->accepted, plain->accepted);
    assert_true(interpolated->work[RS_WORK_STAGES] > plain->work[RS_WORK_STAGES]);
    assert_near(interpolated->error, 0, 10 * interpolated->tolerance);
    rs_tableau_free(table);
}

TEST(a_hopeless_method_ends_at_the_limit_on_work) {
    const outcome result = run("rowsmith race smith6p19 %s --problem vanderpol,robertson --untimed",
                               scratch_file("hopeless.json", UNEQUAL_DIAGONAL));
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "over the limit");
    assert_contains(result.out, "13 failed");
    assert_contains(result.out, "no result on");
}

TEST(the_command_reports_as_text_json_and_svg) {
    const char *race = "rowsmith race tsit5da fehlberg45 --problem index1,prothero,hires";
    outcome result = run("%s --untimed --svg $TMP/race.svg", race);
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "Geometric mean");
    assert_contains(result.out, "Tsit5DA skipped hires: stiff");
    assert_contains(result.out, "Fehlberg45 skipped index1: a DAE");
    result = run("cat $TMP/race.svg");
    assert_contains(result.out, "Fehlberg45");
    assert_well_formed(result.out);
    cJSON *json = cJSON_Parse(run("%s --json", race).out);
    const cJSON *second = cJSON_GetArrayItem(cJSON_GetObjectItem(json, "methods"), 1);
    const cJSON *mean = cJSON_GetObjectItem(second, "mean_ratio");
    assert_true(cJSON_GetNumberValue(cJSON_GetObjectItem(mean, "problems")) == 1);
    assert_true(cJSON_GetNumberValue(cJSON_GetObjectItem(mean, "seconds")) > 0);
    cJSON_Delete(json);
    assert_contains(run("rowsmith race tsit5da --problem hirez").err, "did you mean 'hires'");
    assert_int_equal(run("rowsmith race tsit5da --problem hires").status, 2);
    assert_int_equal(run("rowsmith race tsit5da --svg $TMP/none/race.svg").status, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(derivatives_agree_with_differences),
        cmocka_unit_test(exact_solutions_satisfy_their_equations),
        cmocka_unit_test(references_agree_with_fresh_runs),
        cmocka_unit_test(references_agree_with_published_values),
        cmocka_unit_test(the_ratio_is_of_work_at_equal_error_and_shrugs_off_luck),
        cmocka_unit_test(threads_get_the_same_race_and_a_sound_method_finishes_every_run),
        cmocka_unit_test(a_hopeless_method_ends_at_the_limit_on_work),
        cmocka_unit_test(the_command_reports_as_text_json_and_svg)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
