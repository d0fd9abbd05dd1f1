/* The race, and how it compares work. */
#include <pthread.h>

#include "base/json.h"
#include "integrate/race/race.h"
#include "rowsmith/race.h"
#include "tests/support/markup.h"
#include "tests/support/methods.h"

enum { TOLERANCES = 13 };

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

TEST(an_error_costs_no_more_than_a_smaller_one) {
    rs_race_sweep struggling = power_law(1, 1);
    struggling.runs[0].work[RS_WORK_STAGES] = 1e4;
    const double smaller = rs_sweep_work(&struggling, RS_WORK_STAGES, 1e-8);
    assert_near(smaller, pow(1e-8, -0.2), 0.1);
    for (int digits = 1; digits < 8; digits++)
        assert_true(rs_sweep_work(&struggling, RS_WORK_STAGES, pow(10, -digits)) < smaller);
}

typedef struct {
    const rs_tableau *table;
    rs_race race;
} competitor;

static void *race_alone(void *argument) {
    competitor *e = argument;
    rs_race_table(&e->race, e->table, NULL, NULL);
    rs_thread_cleanup();
    return NULL;
}

TEST(threads_get_the_same_race_and_a_sound_method_finishes_every_run) {
    rs_tableau *table = load_table("smith6p19");
    competitor first = {.table = table}, second = {.table = table};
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

/* The runs of power_law(1, 1), but for one that ends with a huge error after little work. */
static rs_race_run with_one_blow_up(const rs_test_problem *test __attribute__((unused)),
                                    double tolerance, void *context) {
    const bool blows_up = tolerance == *(const double *)context;
    const double work = blows_up ? 2 : pow(tolerance, -0.2);
    return (rs_race_run){tolerance, RS_OK, blows_up ? 1e12 : tolerance,
                         .work = {work, work, NAN, work}};
}

TEST(a_run_that_blew_up_counts_as_failed_and_bends_no_curve) {
    rs_race_sweep sound = {.test = rs_test_problems}, blown = sound;
    rs_race_fill(&sound, 0, with_one_blow_up, &(double){0});
    rs_race_fill(&blown, 0, with_one_blow_up, &sound.runs[1].tolerance);
    assert_int_equal(rs_race_reliability(&blown, 1).failed, 1);
    rs_sweep_ratio versus;
    assert_true(rs_sweep_compare(&versus, &blown, &sound));
    assert_near(versus.ratio[RS_WORK_STAGES], 1, 1e-9);
    assert_true(rs_sweep_compare_at(&versus, &blown, &sound, 1e-6));
    assert_near(versus.ratio[RS_WORK_STAGES], 1, 1e-9);
    assert_near(versus.ratio[RS_WORK_COST], 1, 1e-9);
}

TEST(a_problem_in_which_nothing_changes_gets_no_ratio) {
    const char *empty =
        scratch_file("empty.json", "{\"start\": {\"A\": 0, \"B\": 0}, \"reactions\": [{\"k\": 1, "
                                   "\"reactants\": [\"A\"], \"changes\": {\"A\": -1, \"B\": 1}}]}");
    outcome result = run("rowsmith race smith3air smith5p --untimed --problem %s", empty);
    assert_int_equal(result.status, 2);
    assert_contains(result.err, "nothing changes");
    result = run("rowsmith race smith3air smith5p --untimed --problem %s,prothero", empty);
    assert_contains(result.out, "Smith5P skipped empty: nothing changes");
}

static int stop_at_third_run(int done, int total, void *data) {
    *(int *)data = total;
    return done == 2;
}

TEST(a_program_can_race_and_stop_a_race) {
    rs_tableau *table = load_table("smith5p");
    const rs_tableau *const tables[] = {table, table};
    rs_race_settings settings = {.problems = "prothero", .costs = "solve=1,f=2"};
    rs_race_result *result;
    require(rs_race_tables(&result, tables, 2, &settings, NULL) == RS_OK);
    assert_near(rs_race_mean_ratio(result, 1, "cost", 0), 1, 0);
    assert_near(rs_race_mean_ratio(result, 1, NULL, 1e-8), 1, 0);
    assert_true(isnan(rs_race_mean_ratio(result, 2, NULL, 0)));
    char *svg;
    rs_error error;
    assert_int_equal(rs_race_svg(&svg, result, "time", &error), RS_BAD_INPUT);
    assert_contains(error.message, "did not measure the time");
    rs_race_result_free(result);
    int total = 0;
    settings.progress = stop_at_third_run;
    settings.data = &total;
    assert_int_equal(rs_race_tables(&result, tables, 2, &settings, NULL), RS_INTERRUPTED);
    assert_null(result);
    assert_int_equal(total, 2 * TOLERANCES);
    settings.controller = "pid";
    assert_int_equal(rs_race_tables(&result, tables, 2, &settings, NULL), RS_BAD_INPUT);
    rs_tableau_free(table);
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

TEST(the_command_compares_at_named_errors_and_refuses_bad_ones) {
    const char *race = "rowsmith race smith5p smith6p --untimed --problem akzo";
    const outcome result = run("%s --error 1e-6,2.5e-8,1e-15", race);
    assert_contains(result.out, "Akzo Nobel; work to reach 2.50e-08");
    assert_contains(result.out, "Geometric mean against the first table, at error 1e-06");
    assert_contains(run("%s --error 1e-15 --json", race).out, "\"work_at\": [{\"error\": 1e-15}]");
    static const char *const wrong[] = {"--error 0",  "--error 1e-3,",           "--error nan",
                                        "--cases 0",  "--tolerances 1e-2,1e-16", "--work cost",
                                        "--cost lu=1"};
    for (int k = 0; k < RS_COUNT(wrong); k++)
        assert_int_equal(run("%s %s", race, wrong[k]).status, 2);
}

/* Its steps are sound, but a shorter one to a checkpoint overshoots the diode by 1e29. */
TEST(a_side_step_that_overshoots_is_not_held_against_the_method) {
    need_shared();
    rs_problem_list list = {0};
    require(rs_open_problems(&list, "rectifier", NULL, NULL) == RS_OK);
    rs_method *method = load_method(SHARED "faulty/kpp-rodas3-1.json");
    assert_near(rs_run_case(method, list.items[0], 0, 1e-2, NULL).error, 0, 1);
    rs_method_free(method);
    rs_problem_list_clear(&list);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_error_costs_no_more_than_a_smaller_one),
        cmocka_unit_test(the_ratio_is_of_work_at_equal_error_and_shrugs_off_luck),
        cmocka_unit_test(threads_get_the_same_race_and_a_sound_method_finishes_every_run),
        cmocka_unit_test(a_hopeless_method_ends_at_the_limit_on_work),
        cmocka_unit_test(a_run_that_blew_up_counts_as_failed_and_bends_no_curve),
        cmocka_unit_test(a_problem_in_which_nothing_changes_gets_no_ratio),
        cmocka_unit_test(a_program_can_race_and_stop_a_race),
        cmocka_unit_test(the_command_reports_as_text_json_and_svg),
        cmocka_unit_test(the_command_compares_at_named_errors_and_refuses_bad_ones),
        cmocka_unit_test(a_side_step_that_overshoots_is_not_held_against_the_method)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
