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

TEST(a_faulty_table_is_not_refined) {
    const outcome result =
        run("sed s/0.3557770/0.3557707/ tables/tsit5da.json | rowsmith refine -");
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "repair the table before refining it");
    assert_string_equal(result.out, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(tsit5da_keeps_its_short_entries_and_ties),
                                       cmocka_unit_test(an_exact_table_stays_as_it_is),
                                       cmocka_unit_test(a_long_table_refines_further),
                                       cmocka_unit_test(published_rodas_tables_refine),
                                       cmocka_unit_test(a_faulty_table_is_not_refined)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
