#include "rowsmith/derive.h"
#include "tableau/tableau.h"
#include "tests/support/audit.h"

static rs_tableau *derive(const char *name, rs_derive_options options) {
    rs_recipe *recipe;
    rs_tableau *table = NULL;
    rs_error error;
    if (rs_recipe_load(&recipe, name, &error) != RS_OK ||
        rs_derive(&table, recipe, &options, &error) != RS_OK)
        fail_at(__FILE__, __LINE__, name, error.message);
    rs_recipe_free(recipe);
    return table;
}

static const char *entry(const rs_tableau *table, rs_part part, int row, int column) {
    return rs_number_text(&rs_tableau_entry(table, part, row, column)->number);
}

TEST(the_small_rodas_recipes_solve_to_a_hundred_digits) {
    static const struct {
        const char *name;
        int order, dense;
        unsigned p_conditions;
    } cases[] = {{"rodas3p", 3, 3, 0x61}, {"rodas4p", 4, 3, 0xff}, {"rodas5p", 5, 4, 0xff}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_tableau *table = derive(cases[k].name, (rs_derive_options){.seed = k});
        const rs_summary summary = sound_summary(table);
        assert_int_equal(summary.dae_order, cases[k].order);
        assert_int_equal(summary.embedded_dae_order, cases[k].order - 1);
        assert_int_equal(summary.dense_order, cases[k].dense);
        assert_int_equal(summary.p_conditions & cases[k].p_conditions, cases[k].p_conditions);
        assert_true(summary.l_stable == RS_YES && summary.embedded_l_stable == RS_YES);
        assert_true(summary.log10_residual < -90);
        rs_tableau_free(table);
    }
}

TEST(tsit5da_keeps_the_exact_entries_of_tsit5_with_every_solver) {
    for (rs_solver_kind solver = RS_SOLVER_LM; solver <= RS_SOLVER_LM_PENALTY; solver++) {
        rs_tableau *table =
            derive("tsit5da", (rs_derive_options){.seed = 5, .solver = solver, .digits = 150});
        const rs_summary summary = sound_summary(table);
        assert_true(summary.dae_order == 5 && summary.embedded_dae_order == 4 &&
                    summary.dense_order == 4);
        assert_true(summary.log10_residual < -140);
        assert_near(summary.ode_error_norm, 1.385e-4, 1e-7);
        assert_string_equal(entry(table, RS_PART_STAGE, 3, 0), "0.161");
        assert_string_equal(entry(table, RS_PART_STAGE, 9, 8), "1/66");
        assert_string_equal(entry(table, RS_PART_WEIGHTS, 0, 3), "0.01");
        assert_memory_equal(entry(table, RS_PART_WEIGHTS, 0, 0), "0.0964607668180", 15);
        rs_tableau_free(table);
    }
}

/* The cut makes subdiagonal entries of B vanish. */
TEST(the_shortcuts_refine_the_design_of_rodas6p_with_exact_zeros) {
    rs_tableau *table =
        derive("rodas6p", (rs_derive_options){.digits = 30, .threads = 1, .seed = 1});
    const rs_summary summary = sound_summary(table);
    assert_true(summary.dae_order == 6 && summary.dense_order == 5 && summary.log10_residual < -20);
    int zeros = 0;
    for (int i = 1; i < table->stages; i++)
        zeros += rs_number_get_d(&rs_tableau_entry(table, RS_PART_STAGE, i, i - 1)->number) ==
                 -rs_number_get_d(&rs_tableau_entry(table, RS_PART_COUPLING, i, i - 1)->number);
    assert_true(zeros > 0);
    rs_tableau_free(table);
}

TEST(a_repeated_row_saves_an_evaluation_and_a_formula_holds) {
    const char *path = scratch_file(
        "repeat.json",
        "{\"scheme\": \"row\", \"stages\": 4, \"order\": 3, \"gamma\": [0.3, 0.4],"
        "\"ties\": [\"alpha[4] = alpha[3]\"], \"conditions\": [\"b . W 1 = 1\", \"b . c = 1/2\"]}");
    rs_tableau *table = derive(path, (rs_derive_options){.digits = 30});
    const rs_summary summary = sound_summary(table);
    assert_int_equal(summary.function_evaluations, 3);
    assert_near(summary.r_infinity, 0, 1e-25);
    assert_true(summary.p_conditions & 1U << 3);
    assert_near(rs_number_get_d(&rs_tableau_entry(table, RS_PART_COUPLING, 0, 0)->number), 0.35,
                0.0500001);
    rs_tableau_free(table);
}

TEST(an_extra_stage_without_weight_is_dropped_only_on_request) {
    for (int drop = 0; drop < 2; drop++) {
        char *recipe = rs_format("{\"scheme\": \"rk\", \"stages\": 2, \"order\": 2, \"dense\": "
                                 "{\"order\": 2, \"extra_stages\": 1, \"drop_unused\": %s, "
                                 "\"cut\": 2, \"ties\": [\"alpha[3,2] = 1\"]}}",
                                 drop ? "true" : "false");
        rs_tableau *table = derive(scratch_file("drop.json", recipe), (rs_derive_options){0});
        assert_int_equal(table->stages, 3 - drop);
        assert_int_equal(sound_summary(table).dense_order, 2);
        rs_tableau_free(table);
        free(recipe);
    }
}

TEST(ranking_by_race_reports_the_work_against_the_rival) {
    scratch_file("raced.json", "{\"scheme\": \"rk\", \"stages\": 7, \"order\": 5, "
                               "\"embedded_order\": 4, \"tune\": {\"error\": 1,"
                               "\"embedded_error\": [0.001, 0.01], \"real_interval\": 3.5}, "
                               "\"search\": {\"rank\": \"evaluations\","
                               "\"rival\": \"fehlberg45\", \"problems\": [\"prothero\"]}}");
    const outcome result = run("rowsmith derive $TMP/raced.json --digits 20");
    assert_int_equal(result.status, 0);
    assert_contains(result.err, "of the rival's evaluations");
}

TEST(an_impossible_recipe_ends_with_status_one_and_writes_nothing) {
    scratch_file(
        "none.json",
        "{\"scheme\": \"rk\", \"stages\": 2, \"order\": 3, \"search\": {\"give_up\": 10}}");
    const outcome result = run("rowsmith derive $TMP/none.json -o $TMP/out.json; s=$?; test ! -e "
                               "$TMP/out.json && exit $s");
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "no table in 10 starts (10 unsolved");
}

TEST(a_search_whose_tables_are_all_rejected_quotes_no_residual) {
    scratch_file("blind.json", "{\"scheme\": \"rk\", \"stages\": 2, \"order\": 2, "
                               "\"embedded_order\": 1, \"ties\": [\"bhat = b\"]}");
    const outcome result = run("rowsmith derive $TMP/blind.json --starts 3");
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "no table in 3 starts (3 rejected)\n");
}

TEST(an_unwritable_output_is_refused_before_the_search) {
    const outcome result = run("rowsmith derive rodas6p -o $TMP/no/such/file.json");
    assert_int_equal(result.status, 2);
    assert_contains(result.err, "no/such/file.json: cannot write");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_small_rodas_recipes_solve_to_a_hundred_digits),
        cmocka_unit_test(tsit5da_keeps_the_exact_entries_of_tsit5_with_every_solver),
        cmocka_unit_test(the_shortcuts_refine_the_design_of_rodas6p_with_exact_zeros),
        cmocka_unit_test(a_repeated_row_saves_an_evaluation_and_a_formula_holds),
        cmocka_unit_test(an_extra_stage_without_weight_is_dropped_only_on_request),
        cmocka_unit_test(ranking_by_race_reports_the_work_against_the_rival),
        cmocka_unit_test(an_impossible_recipe_ends_with_status_one_and_writes_nothing),
        cmocka_unit_test(a_search_whose_tables_are_all_rejected_quotes_no_residual),
        cmocka_unit_test(an_unwritable_output_is_refused_before_the_search)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
