#include "rowsmith/derive.h"
#include "tableau/tableau.h"
#include "tests/support/audit.h"

static void assert_close_with_zeros_kept(const rs_tableau *refined, const rs_tableau *table) {
    for (rs_part part = 0; part < RS_PART_ALPHA_SUMS; part++)
        for (int k = 0; k < table->parts[part].rows * table->parts[part].columns; k++) {
            const double given = rs_number_get_d(&table->parts[part].entries[k].number);
            assert_near(rs_number_get_d(&refined->parts[part].entries[k].number), given,
                        given == 0 ? 0 : 1e-10 * (1 + fabs(given)));
        }
}

/* The caller frees the account. */
static rs_tableau *refine(const char *name, char **account) {
    rs_tableau *table = load_table("%s", name), *refined;
    rs_error error;
    if (rs_refine(&refined, account, table, 100, &error) != RS_OK)
        fail_at(__FILE__, __LINE__, name, error.message);
    const rs_summary before = sound_summary(table), after = sound_summary(refined);
    assert_true(after.log10_residual < -90);
    assert_int_equal(after.ode_order, before.ode_order);
    assert_int_equal(after.dae_order, before.dae_order);
    assert_int_equal(after.embedded_dae_order, before.embedded_dae_order);
    assert_int_equal(after.dense_order, before.dense_order);
    assert_int_equal(after.w_order, before.w_order);
    assert_int_equal(after.p_conditions, before.p_conditions);
    assert_int_equal(after.function_evaluations, before.function_evaluations);
    assert_close_with_zeros_kept(refined, table);
    rs_tableau_free(table);
    return refined;
}

static const char *alpha(const rs_tableau *table, int row, int column) {
    return rs_number_text(&rs_tableau_entry(table, RS_PART_STAGE, row - 1, column - 1)->number);
}

TEST(tsit5da_keeps_its_short_entries_and_ties) {
    char *account;
    rs_tableau *refined = refine("tsit5da", &account);
    assert_string_equal(alpha(refined, 4, 1), "0.161");
    assert_string_equal(alpha(refined, 9, 4), "0.01");
    assert_string_equal(alpha(refined, 9, 5), alpha(refined, 11, 5));
    assert_true(strlen(alpha(refined, 9, 5)) > 90);
    assert_contains(account, "Moved: ");
    assert_null(strstr(account, "Could not keep"));
    rs_free(account);
    rs_tableau_free(refined);
}

TEST(an_exact_table_stays_as_it_is) {
    char *account;
    rs_tableau *refined = refine("fehlberg45", &account);
    assert_string_equal(alpha(refined, 6, 3), "-3544/2565");
    assert_contains(account, "Moved: nothing");
    rs_free(account);
    rs_tableau_free(refined);
}

TEST(a_long_table_refines_further) {
    const outcome result = run("rowsmith refine tsit5da-100 --digits 300 | rowsmith check -");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "for 300 digits");
    assert_null(strstr(result.err, "Could not keep"));
}

TEST(published_rodas_tables_refine) {
    need_shared();
    rs_tableau_free(refine(SHARED "tableaus/rodas4p.json", NULL));
    rs_tableau_free(refine(SHARED "tableaus/rodas5p.json", NULL));
    char *account;
    rs_tableau_free(refine(SHARED "tableaus/rodas6p.json", &account));
    assert_contains(account, "only roughly or not at all: P7 P8 P9");
    rs_free(account);
}

/* Not stiffly accurate, so that a bounded R and R(infinity) = 0 are conditions of their own. */
TEST(a_rounded_esdirk_method_keeps_its_diagonal_stage_order_and_l_stability) {
    scratch_file("esdirk.json",
                 "{\"scheme\": \"rk\", \"structure\": \"esdirk\", \"stages\": 5, \"order\": 3, "
                 "\"stage_order\": 2, \"gamma\": [0.25, 0.5], \"stability\": \"L\"}");
    const outcome result = run("cd $TMP; rowsmith derive esdirk.json --digits 16 --quiet | "
                               "rowsmith refine - -o long.json");
    assert_contains(result.err, "stage order 2; L-stability");
    assert_null(strstr(result.err, "Could not keep"));
    rs_tableau *refined = load_table("%s", scratch_path("long.json"));
    const rs_summary summary = sound_summary(refined);
    assert_true(summary.log10_residual < -90 && summary.ode_order == 3 && summary.stage_order == 2);
    assert_near(summary.r_infinity, 0, 1e-90);
    assert_string_equal(alpha(refined, 1, 1), "0");
    for (int i = 3; i <= 5; i++)
        assert_string_equal(alpha(refined, i, i), alpha(refined, 2, 2));
    rs_tableau_free(refined);
}

/* The (2,2,2) pair of Ascher, Ruuth and Spiteri: g = 1 - 1/sqrt(2), d = 1 - 1/(2g). */
TEST(a_rounded_imex_pair_refines_to_its_closed_form) {
#define G "\"0.292893218813452\""
#define D "\"-0.707106781186548\", \"1.707106781186548\""
#define LAST_ROW "[0, \"0.707106781186548\", " G "]"
    scratch_file(
        "pair.json",
        "{\"scheme\": \"ark\", \"explicit\": {\"scheme\": \"rk\", \"alpha\": [[0, 0, 0], [" G
        ", 0, 0], [" D ", 0]], "
        "\"b\": [" D ", 0]}, \"implicit\": {\"scheme\": \"rk\", \"alpha\": [[0, 0, 0], [0, " G
        ", 0], " LAST_ROW "], \"b\": " LAST_ROW "}}");
    assert_int_equal(run("rowsmith refine $TMP/pair.json --digits 300 -o $TMP/long.json").status,
                     0);
    rs_tableau *refined = load_table("%s", scratch_path("long.json"));
    const rs_summary summary = sound_summary(refined);
    assert_true(summary.ode_order == 2 && summary.log10_residual < -290);
    assert_memory_equal(alpha(refined->pair[RS_IMPLICIT], 3, 3),
                        "0.292893218813452475599155637895150960715", 41);
    assert_string_equal(alpha(refined->pair[RS_EXPLICIT], 2, 1),
                        alpha(refined->pair[RS_IMPLICIT], 2, 2));
    assert_string_equal(alpha(refined->pair[RS_EXPLICIT], 2, 2), "0");
    assert_int_equal(sound_summary(refined->pair[RS_IMPLICIT]).l_stable, RS_YES);
    rs_tableau_free(refined);
}

/* Kennedy and Carpenter print their entries so. */
TEST(a_long_fraction_may_stand_for_a_rounded_number) {
    scratch_file("fractions.json",
                 "{\"scheme\": \"rk\", \"digits\": 16, \"alpha\": [[\"543339720/1855077841\", 0], "
                 "[\"1311738121/1855077841\", \"543339720/1855077841\"]], \"b\": "
                 "[\"1311738121/1855077841\", \"543339720/1855077841\"]}");
    const outcome result = run("rowsmith refine $TMP/fractions.json");
    assert_contains(result.out, "0.292893218813452475599155637895150960715");
    assert_null(strstr(result.err, "Could not keep"));
}

TEST(a_faulty_table_is_not_refined) {
    const outcome result =
        run("sed s/0.3557770/0.3557707/ data/tables/tsit5da.json | rowsmith refine -");
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "repair the table before refining it");
    assert_string_equal(result.out, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tsit5da_keeps_its_short_entries_and_ties),
        cmocka_unit_test(an_exact_table_stays_as_it_is),
        cmocka_unit_test(a_long_table_refines_further),
        cmocka_unit_test(published_rodas_tables_refine),
        cmocka_unit_test(a_rounded_esdirk_method_keeps_its_diagonal_stage_order_and_l_stability),
        cmocka_unit_test(a_rounded_imex_pair_refines_to_its_closed_form),
        cmocka_unit_test(a_long_fraction_may_stand_for_a_rounded_number),
        cmocka_unit_test(a_faulty_table_is_not_refined)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
