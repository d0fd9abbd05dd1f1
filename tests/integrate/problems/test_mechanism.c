/* Mechanisms in JSON, and the box model. */
#include "integrate/problems/verify.h"
#include "integrate/race/race.h"
#include "tests/support/methods.h"

#define SMOG "examples/problems/smog.json"
#define START "\"start\": {\"A\": 1e10, \"B\": 0}"
#define REACTIONS(reaction) "\"reactions\": [" reaction "]"
#define PHOTOLYSIS                                                                                 \
    REACTIONS("{\"k\": 1e-4, \"sunlit\": true, \"reactants\": [\"A\"], \"changes\": {\"A\": -1, "  \
              "\"B\": 2}}")

static rs_problem_list opened(const char *names, int cases, uint64_t seed) {
    rs_problem_list list = {0};
    rs_error error;
    if (rs_open_problems(&list, names, &(rs_problem_options){.cases = cases, .seed = seed}, &error))
        fail_at(__FILE__, __LINE__, "the problem opens", error.message);
    return list;
}

TEST(the_reference_follows_the_frozen_sun) {
    rs_problem_list list = opened(scratch_file("light.json", "{" START ", " PHOTOLYSIS "}"), 0, 0);
    const rs_test_problem *test = list.items[0];
    assert_int_equal(rs_checkpoint_count(test), 72);
    double exposure = 0;
    for (int k = 0; k < 72; k++) {
        const double x = (2 * fmod(12 + (k + 0.5) / 3, 24) - 24) / 15;
        exposure += fabs(x) < 1 ? 1200 * (1 + cos(M_PI * x * x)) / 2 : 0;
        const double *y = rs_reference_state(test, 0, k), left = 1e10 * exp(-1e-4 * exposure);
        assert_near(y[0] / left, 1, 1e-7);
        assert_near(y[1] / (2 * (1e10 - left)), 1, 1e-7);
    }
    assert_true(test->reference_error < test->tightest / 100);
    rs_problem_list_clear(&list);
}

TEST(a_file_of_conditions_varies_another_files_chemistry) {
    scratch_file("light.json", "{" START ", " PHOTOLYSIS ", \"interval\": 100}");
    const char *path = scratch_file(
        "cases.json",
        "{\"mechanism\": \"light.json\", \"intervals\": 2, \"hour\": 0, \"cases\": [{}, "
        "{\"hour\": 12, \"sun\": 0.5, \"scale\": {\"*\": 3}, \"start\": {\"B\": 7}}]}");
    rs_problem_list list = opened(path, 0, 0);
    const rs_test_problem *test = list.items[0];
    assert_int_equal(rs_case_count(test), 2);
    assert_near(test->t_end, 200, 0);
    assert_near(test->initial[3], 7, 0);
    assert_near(rs_reference_state(test, 0, 1)[0], 1e10, 0);
    assert_near(rs_reference_state(test, 1, 1)[0] / 3e10, exp(-0.01), 1e-8);
    rs_problem_list_clear(&list);
    for (int k = 0; k < 3; k++) {
        static const char *const commands[] = {"race", "order", "report"};
        const outcome result =
            run("rowsmith %s smith5p --problem %s -o $TMP/light.json", commands[k], path);
        assert_contains(result.err, "would overwrite the input");
    }
}

TEST(drawn_cases_depend_on_the_seed_alone_and_have_exact_jacobians) {
    rs_problem_list few = opened(SMOG "," SMOG, 2, 5), more = opened(SMOG, 3, 5),
                    other = opened(SMOG, 2, 6);
    assert_int_equal(few.count, 1);
    const rs_test_problem *test = more.items[0];
    const int size = test->problem.size;
    assert_int_equal(rs_case_count(test), 3);
    assert_near(test->initial[0], 2e11, 0);
    assert_memory_equal(test->initial, few.items[0]->initial, 2 * size * sizeof(double));
    assert_true(test->initial[size] != other.items[0]->initial[size]);
    assert_int_equal(rs_verify_solution(test, 2, rs_reference_state(test, 2, 0), 72, NULL), RS_OK);
    rs_problem_list_clear(&few);
    rs_problem_list_clear(&more);
    rs_problem_list_clear(&other);
}

TEST(species_may_differ_in_case_alone) {
    const char *path = scratch_file(
        "cobalt.json",
        "{\"Start\": {\"CO\": 1e10, \"Co\": 0}, \"intervals\": 1, \"reactions\": "
        "[{\"k\": 1e-3, \"reactants\": [\"CO\"], \"changes\": {\"CO\": -1, \"Co\": 1}}], "
        "\"cases\": [{\"scale\": {\"CO\": 2, \"Co\": 3}}]}");
    rs_problem_list list = opened(path, 0, 0);
    assert_near(rs_reference_state(list.items[0], 0, 0)[1] / 2e10, 1 - exp(-1.2), 1e-7);
    rs_problem_list_clear(&list);
}

/* Ozone from NO2 in mol/m3, where the default scale and tolerance exceed every concentration. */
TEST(a_mechanism_in_other_units_gets_a_hint_that_works) {
    const char *text = "{\"start\": {\"NO2\": 2e-7, \"NO\": 0, \"O3\": 2e-6}, \"intervals\": 6, %s"
                       "\"reactions\": [{\"k\": 8e-3, \"reactants\": [\"NO2\"], \"changes\": "
                       "{\"NO2\": -1, \"NO\": 1, \"O3\": 1}},"
                       "{\"k\": 1e4, \"reactants\": [\"NO\", \"O3\"], \"changes\": {\"NO2\": 1, "
                       "\"NO\": -1, \"O3\": -1}}]}";
    const char *settings[] = {"", "\"error_scale\": 2e-12, \"absolute_tolerance\": 2e-18,"};
    for (int k = 0; k < 2; k++) {
        char *mechanism = rs_format(text, settings[k]);
        const outcome result = run("rowsmith race smith3air --untimed --problem %s",
                                   scratch_file("moles.json", mechanism));
        assert_int_equal(result.status, k ? 0 : 2);
        assert_contains(result.err, k ? "" : "for mol/m3 are about 2e-12 and 2e-18");
        free(mechanism);
    }
}

TEST(a_broken_mechanism_gets_its_line_and_the_cause) {
    static const char *const faults[][2] = {
        {"", "the file is empty"},
        {"[1]", "not a mechanism"},
        {"{\"scheme\": \"row\"}", "not a mechanism"},
        {"{" START "}", "\"reactions\" is missing"},
        {"{" START ", " REACTIONS("") "}", "\"reactions\" is empty"},
        {"{\"start\": {\"A\": 1, \"a\": 1, \"A\": 2}}", "duplicate key \"A\""},
        {"{" START ", \"sun\": 1, \"Sun\": 2}", "duplicate key"},
        {"{\"start\": [], " PHOTOLYSIS "}", "\"start\" must be an object"},
        {"{\"start\": {\"A\": -1}, " PHOTOLYSIS "}", "A is -1, but must not be negative"},
        {"{\"start\": {\"A\": 1e999}, " PHOTOLYSIS "}", "too large for a double"},
        {"{\"start\": {\"A\": 1, \"b\": 1},\n" PHOTOLYSIS "}",
         "broken.json:2: the species \"B\" is not under \"start\"; did you mean 'b'?"},
        {"{" START ", " REACTIONS("3") "}", "a reaction must be an object"},
        {"{" START ", " REACTIONS("{\"reactants\": [], \"changes\": {}}") "}", "\"k\" is missing"},
        {"{" START ", " REACTIONS("{\"k\": 1, \"sunlite\": true}") "}", "did you mean 'sunlit'?"},
        {"{" START ", " REACTIONS("{\"k\": 1, \"sunlit\": 2}") "}", "must be true or false"},
        {"{" START ", " REACTIONS("{\"k\": 1, \"reactants\": [\"A\", \"A\", \"A\", \"A\"]}") "}",
         "more reactants than the limit of 3"},
        {"{" START
         ", " REACTIONS("{\"k\": 1, \"reactants\": [\"A\", \"A\"], \"changes\": {\"A\": 1}}") "}",
         "no reference solution for case 0"},
        {"{" START ", " PHOTOLYSIS ", \"intervals\": 0}", "intervals is 0"},
        {"{" START ", " PHOTOLYSIS ", \"hour\": 25}", "must be from 0 to 24"},
        {"{" START ", " PHOTOLYSIS ", \"loosest_tolerance\": 2}", "its tolerances go from 2"},
        {"{" START ", " PHOTOLYSIS ", \"cases\": [{\"start\": {\"Z\": 1}}]}", "\"Z\" is not under"},
        {"{" START ", " PHOTOLYSIS ", \"vary\": 3}", "\"vary\" must be an object"},
        {"{\"mechanism\": \"broken.json\"}", "\"start\" is missing"}};
    for (int k = 0; k < RS_COUNT(faults); k++) {
        rs_problem_list list = {0};
        rs_error error;
        assert_int_equal(
            rs_open_problems(&list, scratch_file("broken.json", faults[k][0]), NULL, &error),
            RS_BAD_INPUT);
        assert_contains(error.message, "broken.json");
        assert_contains(error.message, faults[k][1]);
    }
}

TEST(the_race_counts_a_cost_under_either_controller) {
    const char *race = "rowsmith race smith5p --untimed --problem " SMOG
                       " --tolerances 1e-2 --cost factor=8,solve=1 --json";
    double steps[2];
    for (int k = 0; k < 2; k++) {
        const char *out = run("%s --controller %s", race, k ? "kpp" : "rowsmith").out;
        const char *one = strstr(out, "\"accepted\""), *rejected = strstr(out, "\"rejected\"");
        require(one && rejected && strstr(one, "\"cost\""));
        steps[k] = strtod(strchr(one, ':') + 1, NULL) + strtod(strchr(rejected, ':') + 1, NULL);
        assert_near(strtod(strchr(strstr(one, "\"cost\""), ':') + 1, NULL), 16 * steps[k], 0);
    }
    assert_true(steps[0] != steps[1]);
}

/* Figures from an independent implementation of the box model. */
TEST(published_tables_cost_what_they_should_on_saprc99) {
    need_shared();
    static const struct {
        const char *table;
        double costs[3];
    } known[] = {{SHARED "faulty/kpp-rodas3-1.json", {2110, 4189, 8123}},
                 {SHARED "tableaus/rodas4.json", {3068, 6299, 12379}}};
    rs_problem_list list = opened(SHARED "saprc99.json", 0, 0);
    const rs_race_options options = {.list = &list, .costs = &(rs_cost_model){0, 8, 1, 1}};
    for (int k = 0; k < RS_COUNT(known); k++) {
        rs_tableau *table = load_table("%s", known[k].table);
        rs_race race;
        require(rs_race_table(&race, table, &options, NULL) == RS_OK);
        for (int e = 0; e < 3; e++)
            assert_near(
                rs_sweep_work(&race.sweeps[RS_PROBLEM_COUNT], RS_WORK_COST, pow(10, -2 - e)),
                known[k].costs[e], 0.01 * known[k].costs[e]);
        rs_tableau_free(table);
    }
    rs_problem_list_clear(&list);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reference_follows_the_frozen_sun),
        cmocka_unit_test(a_file_of_conditions_varies_another_files_chemistry),
        cmocka_unit_test(drawn_cases_depend_on_the_seed_alone_and_have_exact_jacobians),
        cmocka_unit_test(species_may_differ_in_case_alone),
        cmocka_unit_test(a_mechanism_in_other_units_gets_a_hint_that_works),
        cmocka_unit_test(a_broken_mechanism_gets_its_line_and_the_cause),
        cmocka_unit_test(the_race_counts_a_cost_under_either_controller),
        cmocka_unit_test(published_tables_cost_what_they_should_on_saprc99)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
