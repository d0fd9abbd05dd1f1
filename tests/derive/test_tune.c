#include "rowsmith/tune.h"

#include "base/json.h"
#include "derive/tune/tuned.h"
#include "integrate/race/cost_measure.h"
#include "rowsmith/audit.h"
#include "tests/support/markup.h"
#include "tests/support/support.h"

/* The NO, NO2 and O3 cycle with a little hydrocarbon, over one night. */
static const char MECHANISM[] =
    "{\"intervals\": 12, \"interval\": 5400,"
    " \"start\": {\"NO\": 5e10, \"NO2\": 1e11, \"O3\": 1e12, \"OH\": 0, \"HO2\": 0, \"RH\": 1e12},"
    " \"reactions\": ["
    "{\"k\": 8e-3, \"sunlit\": true, \"reactants\": [\"NO2\"],"
    " \"changes\": {\"NO2\": -1, \"NO\": 1, \"O3\": 1}},"
    "{\"k\": 2e-14, \"reactants\": [\"NO\", \"O3\"], \"changes\": {\"NO\": -1, \"O3\": -1, "
    "\"NO2\": 1}},"
    "{\"k\": 3e-6, \"sunlit\": true, \"reactants\": [\"O3\"], \"changes\": {\"O3\": -1, \"OH\": "
    "2}},"
    "{\"k\": 5e-12, \"reactants\": [\"RH\", \"OH\"], \"changes\": {\"RH\": -1, \"OH\": -1, "
    "\"HO2\": 1}},"
    "{\"k\": 8e-12, \"reactants\": [\"HO2\", \"NO\"],"
    " \"changes\": {\"HO2\": -1, \"NO\": -1, \"OH\": 1, \"NO2\": 1}},"
    "{\"k\": 1e-11, \"reactants\": [\"OH\", \"NO2\"], \"changes\": {\"OH\": -1, \"NO2\": -1}},"
    "{\"k\": 5e-12, \"reactants\": [\"HO2\", \"HO2\"], \"changes\": {\"HO2\": -2}}]}";

/* The fractions of Rodas3, by Sandu and others, spoilt by a far too large error estimate. */
static const char TABLE[] =
    "{\"name\": \"Four\", \"scheme\": \"row\", \"form\": \"transformed\", \"gamma\": \"1/2\","
    " \"a\": [[0, 0, 0, 0], [0, 0, 0, 0], [2, 0, 0, 0], [2, 0, 1, 0]],"
    " \"c\": [[0, 0, 0, 0], [4, 0, 0, 0], [1, -1, 0, 0], [1, -1, \"-8/3\", 0]],"
    " \"m\": [2, 0, 1, 1], \"e\": [0, 0, 0, 100]}";

static const char RECIPE[] =
    "{\"name\": \"Four\", \"scheme\": \"row\", \"stages\": 4, \"ode_order\": 3,"
    " \"embedded_order\": 2, \"gamma\": [0.2, 0.6], \"stability\": \"L\","
    " \"ties\": [\"alpha[3] = alpha[2]\"],"
    " \"tune\": {\"size\": 0.1, \"abscissae\": [0, 1]}}";

#define TUNE "cd $TMP && rowsmith tune "
#define QUICK " --problem smog.json --cases 3 --cost jacobian=3,factor=5,solve=1,f=1 --quiet "

static int make_inputs(void **state __attribute__((unused))) {
    scratch_file("smog.json", MECHANISM);
    scratch_file("recipe.json", RECIPE);
    scratch_file("start.json", TABLE);
    return 0;
}

static rs_summary summary_of(const rs_tableau *table) {
    rs_report *report;
    require(rs_check(&report, table, NULL, NULL) == RS_OK);
    const rs_summary summary = *rs_report_summary(report);
    rs_report_free(report);
    return summary;
}

static rs_tuned *tune(const char *start, const char *problem, rs_tune_options options) {
    rs_tuned *tuned;
    rs_error error;
    options.problems = &problem;
    options.problem_count = 1;
    options.costs = "f=1";
    if (rs_tune(&tuned, start, &options, &error) != RS_OK)
        fail_at(__FILE__, __LINE__, start, error.message);
    return tuned;
}

static void assert_keeps_properties(const rs_tableau *start, const rs_tableau *tuned) {
    const rs_summary before = summary_of(start), after = summary_of(tuned);
    assert_int_equal(after.faults, 0);
    assert_true(after.log10_residual < -90);
    assert_true(after.ode_order >= before.ode_order && after.dae_order >= before.dae_order);
    assert_true(after.embedded_ode_order >= before.embedded_ode_order);
    assert_true(after.dense_order >= before.dense_order && after.w_order >= before.w_order);
    assert_true(before.l_stable != RS_YES || after.l_stable == RS_YES);
    assert_true(before.embedded_a_stable != RS_YES || after.embedded_a_stable == RS_YES);
    assert_int_equal(after.function_evaluations, before.function_evaluations);
}

TEST(tuning_gains_on_cases_that_it_never_saw_and_keeps_the_table_exact) {
    rs_tuned *tuned = tune(scratch_path("start.json"), scratch_path("smog.json"),
                           (rs_tune_options){.generations = 30, .fits = "kpp,micm"});
    assert_int_equal(tuned->workload.training.count, 6);
    assert_int_equal(tuned->workload.validation.count, 3);
    assert_true(rs_tuned_gain(tuned, 0) > 1.15);
    assert_true(isnan(rs_tuned_gain(tuned, 1)));
    assert_true(rs_comparison_tally(&tuned->comparison, RS_TUNED).overshoot < 1.5);
    assert_keeps_properties(tuned->outcome.start, rs_tuned_table(tuned));
    assert_string_equal(rs_tableau_name(rs_tuned_table(tuned)), "Four-tuned");
    rs_tuned_free(tuned);
}

TEST(every_scheme_can_be_tuned_with_its_dense_output) {
    scratch_file(
        "from.json",
        "{\"format\": \"rowsmith-recipe/1\", \"from\": \"smith4p6\", \"embedded_ode_order\": 3}");
    const char *const cases[][2] = {
        {"smith5p", "prothero"}, {"smith5da", "index1"}, {"fehlberg45", "prothero"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_tuned *tuned =
            tune(cases[k][0], cases[k][1], (rs_tune_options){.generations = 20, .errors = "1e-5"});
        assert_keeps_properties(tuned->outcome.start, rs_tuned_table(tuned));
        assert_true(rs_tuned_gain(tuned, 0) > 1.03);
        rs_tuned_free(tuned);
    }
}

TEST(the_recorded_command_repeats_the_table_on_any_number_of_threads) {
    assert_int_equal(run(TUNE "recipe.json" QUICK "--generations 7 --starts 2 --seed 3 --threads 3 "
                              "--name \"it's mine\" -o a.json")
                         .status,
                     0);
    rs_tableau *table = load_table("%s", scratch_path("a.json"));
    assert_string_equal(table->name, "it's mine");
    assert_int_equal(
        run("cd $TMP && %s --threads 1 -o b.json && cmp a.json b.json", table->command).status, 0);
    rs_tableau_free(table);
}

TEST(a_recipe_is_told_from_a_table_in_any_encoding) {
    run("cd $TMP && sed s/stages/Stages/ recipe.json | iconv -t UTF-16 > wide.json");
    assert_contains(run(TUNE "wide.json" QUICK "--generations 0").err, "the rest of the recipe");
}

TEST(merged_shards_give_the_table_of_one_run) {
#define SEARCH TUNE "start.json" QUICK "--generations 4 --starts 3 "
    assert_int_equal(run(SEARCH "-o whole.json").status, 0);
    for (int shard = 1; shard <= 2; shard++)
        assert_int_equal(run(SEARCH "--shard %d/2 --checkpoint s%d.jsonl", shard, shard).status, 0);
    assert_int_equal(run("cd $TMP && rowsmith merge s1.jsonl s2.jsonl | cmp - whole.json").status,
                     0);
    assert_contains(run(SEARCH "--shard 1/2 --checkpoint s1.jsonl --error 1e-3").err,
                    "this checkpoint is of a search with another");
}

static int stop_in_generation_13(const rs_tune_progress *progress, void *context) {
    *(double *)context = progress->gain;
    return progress->generation >= 13;
}

TEST(an_interrupted_search_keeps_its_best_and_resumes_to_the_same_table) {
    const char *problem = scratch_path("smog.json"), *start = scratch_path("start.json");
    double gain = 0;
    rs_tune_options options = {.problems = &problem,
                               .problem_count = 1,
                               .costs = "f=1",
                               .cases = 3,
                               .generations = 20,
                               .checkpoint = scratch_path("resume.jsonl"),
                               .progress = stop_in_generation_13,
                               .context = &gain};
    rs_tuned *stopped;
    rs_error error;
    assert_int_equal(rs_tune(&stopped, start, &options, &error), RS_INTERRUPTED);
    assert_contains(error.message, "generation 13 of start 0; the same command resumes");
    assert_true(gain > 1);
    assert_int_equal(summary_of(rs_tuned_table(stopped)).ode_order, 3);
    assert_contains(run("rowsmith merge $TMP/resume.jsonl").out, "Four-tuned");
    run("sed 's/\"state\": \"..../\"state\": \"/' $TMP/resume.jsonl > $TMP/damaged.jsonl");

    options.progress = NULL;
    rs_tuned *resumed = tune(start, problem, options), *none;
    options.checkpoint = scratch_path("damaged.jsonl");
    assert_int_equal(rs_tune(&none, start, &options, &error), RS_BAD_INPUT);
    assert_contains(error.message, "the state of start 0 is damaged");
    options.checkpoint = NULL;
    rs_tuned *whole = tune(start, problem, options);
    char *first = rs_tableau_json(rs_tuned_table(resumed));
    char *second = rs_tableau_json(rs_tuned_table(whole));
    assert_string_equal(first, second);
    free(first);
    free(second);
    rs_tuned_free(stopped);
    rs_tuned_free(resumed);
    rs_tuned_free(whole);
}

TEST(a_time_limit_and_a_signal_both_write_a_table) {
    assert_int_equal(run(TUNE "start.json" QUICK "--time 0.05 -o timed.json").status, 0);
    const outcome stopped =
        run("cd $TMP; rowsmith tune start.json" QUICK "--time 300 --checkpoint signal.jsonl "
            "--generations 1 -o stopped.json & "
            "until grep -qs table signal.jsonl; do sleep 0.05; done; kill $!; wait $!");
    assert_int_not_equal(stopped.status, 0);
    assert_contains(stopped.err, "the same command resumes the search");
    assert_int_equal(
        run("cd $TMP; rowsmith check timed.json && rowsmith check stopped.json").status, 0);
}

TEST(the_report_gives_rivals_and_a_plot_and_says_when_there_is_no_gain) {
    run("cd $TMP && sed 's/100]/2000]/; s/Four/Worse/' start.json > worse.json");
    const outcome text =
        run(TUNE "start.json" QUICK
                 "--generations 0 --rival worse.json fehlberg45 --svg a.svg -o t.json");
    assert_contains(text.out, "No gain over the start, Four: a factor of 1.00");
    assert_contains(text.out, "Keep the start");
    assert_contains(text.out, "Validated gain over Worse: a factor of");
    assert_contains(text.out, "Fehlberg45: no error is reached by both");
    assert_contains(text.out, "validated  smog (1 of 3 cases)");
    assert_contains(text.out, "smog, case 2: cost against true error");
    const char *svg = run("cat $TMP/a.svg").out;
    assert_contains(svg, "Four (start)");
    assert_well_formed(svg);

    const outcome alone = run("rowsmith tune smith5p --problem hires --generations 0 --quiet");
    assert_contains(alone.out, "rowsmith-tableau/1");
    assert_contains(alone.err, "validated  nothing");
    assert_contains(alone.err, "controller rowsmith, costs jacobian=");
    assert_contains(alone.err, "(measured, in microseconds)");
}

TEST(the_json_report_shows_the_split_and_the_controller) {
    const char *const splits[][3] = {{"--validate robertson vanderpol", "3", "2"}, {"", "2", "1"}};
    for (int k = 0; k < RS_COUNT(splits); k++) {
        const outcome result = run(TUNE "start.json --problem hires,prothero index1 %s --cost f=1 "
                                        "--controller kpp --generations 0 --json -o t.json",
                                   splits[k][0]);
        rs_json json;
        assert_int_equal(rs_json_parse(&json, result.out, "", NULL), RS_OK);
        assert_int_equal(cJSON_GetArraySize(rs_json_member(json.root, "training")),
                         *splits[k][1] - '0');
        assert_int_equal(cJSON_GetArraySize(rs_json_member(json.root, "validation")),
                         *splits[k][2] - '0');
        assert_contains(result.out, "\"controller\": \"kpp\"");
        assert_contains(result.out, "\"role\": \"start\"");
        rs_json_clear(&json);
    }
}

TEST(bad_requests_are_refused_with_their_cause) {
    scratch_file("plain.json",
                 "{\"scheme\": \"row\", \"stages\": 2, \"order\": 2, \"gamma\": 0.3}");
    scratch_file("heun.json", "{\"scheme\": \"rk\", \"a\": [[0, 0], [1, 0]], \"b\": [0.5, 0.5]}");
    scratch_file("faulty.json", "{\"scheme\": \"rk\", \"order\": 2, \"a\": [[0, 0], [0.7, 0]],"
                                " \"b\": [0.5, 0.5], \"bhat\": [1, 0]}");
    scratch_file("night.json", "{\"mechanism\": \"smog.json\", \"hour\": 0}");
    scratch_file(
        "from.json",
        "{\"format\": \"rowsmith-recipe/1\", \"from\": \"smith4p6\", \"embedded_ode_order\": 3}");
    const char *const cases[][2] = {
        {"start.json", "with --problem"},
        {"nowhere.json --problem hires", "nowhere.json"},
        {"start.json --problem hires --validate hires", "cannot validate"},
        {"start.json --problem hires --error 1e-3,2", "not '2'"},
        {"start.json --problem hires --cost lu=3", "'lu' is none"},
        {"start.json --problem hires --fits odeint", "start from a recipe"},
        {"recipe.json --problem hires --fits odeint", "exactly 6 stages"},
        {"start.json --problem hires --rival heun.json", "heun.json: the table has no embedded"},
        {"start.json --problem hires --svg no/such.svg", "no/such.svg"},
        {"start.json --problem smog.json -o smog.json", "smog.json"},
        {"start.json --problem night.json -o smog.json", "smog.json"},
        {"fehlberg45 --problem hires", "cannot run the problem hires"},
        {"plain.json --problem hires", "needs an embedded order"},
        {"from.json --problem hires", "derive it, and tune the table"},
        {"heun.json --problem prothero", "needs embedded weights"},
        {"faulty.json --problem prothero", "repair the table"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const outcome result = run(TUNE "%s", cases[k][0]);
        assert_int_not_equal(result.status, 0);
        assert_string_equal(result.out, "");
        assert_contains(result.err, cases[k][1]);
    }
}

TEST(measured_costs_are_positive_with_bands_and_mass_matrices_too) {
    rs_problem_list list = {0};
    assert_int_equal(rs_open_problems(&list, "parabolic,transistor", NULL, NULL), RS_OK);
    for (int k = 0; k < list.count; k++) {
        rs_cost_model costs;
        assert_int_equal(rs_cost_measure(&costs, list.items[k], NULL), RS_OK);
        assert_true(costs.jacobian > 0 && costs.f > 0 && costs.solve > 0 && costs.factor > 0);
    }
    rs_problem_list_clear(&list);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tuning_gains_on_cases_that_it_never_saw_and_keeps_the_table_exact),
        cmocka_unit_test(every_scheme_can_be_tuned_with_its_dense_output),
        cmocka_unit_test(the_recorded_command_repeats_the_table_on_any_number_of_threads),
        cmocka_unit_test(a_recipe_is_told_from_a_table_in_any_encoding),
        cmocka_unit_test(merged_shards_give_the_table_of_one_run),
        cmocka_unit_test(an_interrupted_search_keeps_its_best_and_resumes_to_the_same_table),
        cmocka_unit_test(a_time_limit_and_a_signal_both_write_a_table),
        cmocka_unit_test(the_report_gives_rivals_and_a_plot_and_says_when_there_is_no_gain),
        cmocka_unit_test(the_json_report_shows_the_split_and_the_controller),
        cmocka_unit_test(bad_requests_are_refused_with_their_cause),
        cmocka_unit_test(measured_costs_are_positive_with_bands_and_mass_matrices_too)};
    return cmocka_run_group_tests(tests, make_inputs, NULL);
}
