/* Tuning ends at a constrained minimum. Also pairs, and tables that are exact in small fractions.
 */
#include "tests/support/recipes.h"

/* Among second-order methods of two stages, Ralston's c = 2/3 has the least error. */
TEST(the_minimum_is_the_known_one_at_any_scale_and_lies_exactly_on_an_active_bound) {
    for (int k = 0; k < 6; k++) {
        char *recipe =
            rs_format("{'scheme': 'rk', 'stages': 2, 'order': 2, 'tune': {'error': %g%s}}",
                      pow(1000, k % 3 - 1), k < 3 ? "" : ", 'abscissae': [0, 0.55]");
        rs_tableau *table = derive(recipe, 30);
        assert_near(value(table, RS_PART_STAGE, 1, 0), k < 3 ? 2.0 / 3 : 0.55, 1e-6);
        assert_true(k < 3 || value(table, RS_PART_STAGE, 1, 0) <= 0.55);
        rs_tableau_free(table);
        free(recipe);
    }
}

TEST(only_the_ratios_of_the_weights_matter) {
    char *tables[2];
    for (int k = 0; k < 2; k++) {
        char *recipe = rs_format("{'scheme': 'rk', 'stages': 4, 'order': 4, 'tune': {'error': %g, "
                                 "'size': %g, 'guesses': 4}}",
                                 k ? 30.0 : 1.0, k ? 0.003 : 0.0001);
        rs_tableau *table = derive(recipe, 30);
        tables[k] = rs_tableau_json(table);
        rs_tableau_free(table);
        free(recipe);
    }
    assert_string_equal(tables[0], tables[1]);
    free(tables[0]);
    free(tables[1]);
}

/* Tsitouras's pair has 1.39e-4 within these bounds, and about one start in five gets there. */
TEST(a_pair_of_order_five_reaches_the_error_norm_of_the_best_published_one) {
    const char *recipe = recipe_file(
        "{'scheme': 'rk', 'stages': 7, 'order': 5, 'embedded_order': 4, 'ties': ['b = alpha[s]'], "
        "'tune': {'error': 1, 'size': 0.00001, 'abscissae': [0, 1], 'largest': 15, "
        "'embedded_error': [0.001, 0.002], 'real_interval': 3.5}}");
    double best = INFINITY;
    for (int start = 0; start < 60 && best > 1.4e-4; start++) {
        if (run("rowsmith derive %s --digits 20 --first-start %d --starts 1 -o $TMP/pair.json",
                recipe, start)
                .status != 0)
            continue;
        rs_tableau *table = load_table("%s", scratch_path("pair.json"));
        best = fmin(best, sound_summary(table).ode_error_norm);
        for (int k = 0; k < 49; k++)
            assert_true(fabs(value(table, RS_PART_STAGE, k / 7, k % 7)) <= 15);
        rs_tableau_free(table);
    }
    assert_true(best <= 1.4e-4);
}

TEST(the_three_eighths_rule_is_written_in_fractions) {
    rs_tableau *table = derive(
        "{'scheme': 'rk', 'stages': 4, 'order': 4, 'ties': ['c[2] = 1/3', 'c[3] = 2/3']}", 100);
    assert_string_equal(entry(table, RS_PART_STAGE, 2, 0), "-1/3");
    assert_string_equal(entry(table, RS_PART_WEIGHTS, 0, 1), "3/8");
    assert_true(isinf(sound_summary(table).log10_residual));
    rs_tableau_free(table);
}

TEST(a_pair_meets_its_coupling_conditions_and_the_keys_describe_its_implicit_table) {
    rs_tableau *pair = derive(
        "{'scheme': 'ark', 'stages': 6, 'order': 4, 'embedded_order': 3, 'gamma': '1/4', "
        "'stage_order': 2, 'stability': 'L', 'ties': ['b = beta[s]'], 'dense': {'order': 3}}",
        40);
    const rs_summary both = sound_summary(pair), stiff = sound_summary(pair->pair[RS_IMPLICIT]);
    assert_true(both.ode_order == 4 && both.embedded_ode_order == 3 && both.dense_order == 3);
    assert_true(both.log10_residual < -30 && both.warnings == 0);
    assert_true(stiff.l_stable == RS_YES && stiff.stiffly_accurate == RS_YES);
    assert_int_equal(stiff.stage_order, 2);
    assert_true(rs_tableau_is_explicit(pair));
    for (int i = 0; i < 6; i++)
        assert_near(value(pair, RS_PART_IMPLICIT + RS_PART_STAGE, i, i), i ? 0.25 : 0, 0);
    rs_tableau_free(pair);
}

TEST(a_pair_can_be_a_parent) {
    assert_int_equal(run("rowsmith derive %s -o $TMP/ark.json",
                         recipe_file("{'scheme': 'ark', 'structure': 'sdirk', 'stages': 4, "
                                     "'order': 3, 'gamma': 0.4, 'stability': 'A'}"))
                         .status,
                     0);
    rs_tableau *pair = derive("{'from': 'ark.json', 'dense': {'order': 2}}", 30);
    const rs_summary summary = sound_summary(pair);
    assert_true(summary.ode_order == 3 && summary.dense_order == 2);
    rs_tableau_free(pair);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            the_minimum_is_the_known_one_at_any_scale_and_lies_exactly_on_an_active_bound),
        cmocka_unit_test(only_the_ratios_of_the_weights_matter),
        cmocka_unit_test(a_pair_of_order_five_reaches_the_error_norm_of_the_best_published_one),
        cmocka_unit_test(the_three_eighths_rule_is_written_in_fractions),
        cmocka_unit_test(
            a_pair_meets_its_coupling_conditions_and_the_keys_describe_its_implicit_table),
        cmocka_unit_test(a_pair_can_be_a_parent)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
