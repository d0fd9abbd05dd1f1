#include "rowsmith/arrays.h"
#include "rowsmith/check.h"
#include "tests/support/support.h"

static void assert_report_has(const rs_tableau *table, const char *part) {
    rs_report *report;
    require(rs_check(&report, table, NULL, NULL) == RS_OK);
    char *text = rs_report_json(report);
    assert_contains(text, "\"sound\": true");
    assert_contains(text, part);
    rs_free(text);
    rs_report_free(report);
}

TEST(doubles_give_a_sound_table_and_come_back_unchanged) {
    const double alpha[] = {0, 0, 0, 0.5, 0, 0, -1, 2, 0}, b[] = {1. / 6, 2. / 3, 1. / 6};
    const rs_named_array arrays[] = {{"alpha", 3, alpha, NULL}, {"b", 1, b, NULL}};
    rs_tableau *table;
    require(rs_tableau_create(&table, "Kutta", RS_SCHEME_RK, 3, arrays, 2, NULL) == RS_OK);
    assert_report_has(table, "\"ode\": 3");
    for (int j = 0; j < 3; j++)
        assert_true(rs_tableau_entry_value(table, "b", 0, j) == b[j]);
    assert_string_equal(rs_tableau_entry_text(table, "alpha", 1, 0), "0.5");
    assert_null(rs_tableau_entry_text(table, "alpha", 3, 0));
    assert_true(isnan(rs_tableau_entry_value(table, "bhat", 0, 0)));
    rs_tableau_free(table);
}

TEST(texts_stay_exact_in_a_pair) {
    const char *const explicit_a[] = {"0", "0", "1", "0"}, *const b[] = {"0.5", "1/2"};
    const char *const implicit_a[] = {"1-sqrt(2)/2", "0", "sqrt(2)-1", "1-sqrt(2)/2"};
    const rs_named_array arrays[] = {{"explicit.alpha", 2, NULL, explicit_a},
                                     {"explicit.b", 1, NULL, b},
                                     {"implicit.alpha", 2, NULL, implicit_a},
                                     {"implicit.b", 1, NULL, b}};
    rs_tableau *table;
    require(rs_tableau_create(&table, "pair", RS_SCHEME_ARK, 2, arrays, 4, NULL) == RS_OK);
    assert_report_has(table, "\"ode\": 2");
    char *half = rs_tableau_entry_fraction(table, "explicit.b", 0, 0);
    assert_string_equal(half, "1/2");
    rs_free(half);
    assert_null(rs_tableau_entry_fraction(table, "implicit.alpha", 0, 0));
    assert_int_equal(rs_tableau_rows(table, "alpha"), 0);
    rs_tableau_free(table);
}

static void assert_rebuilds(const rs_tableau *table) {
    static const char *const keys[] = {"alpha", "gamma", "b", "bhat", "dense",
                                       "a",     "c",     "m", "e",    "h"};
    const int stages = rs_tableau_stages(table);
    rs_named_array arrays[RS_COUNT(keys)];
    const char **texts = RS_NEW(const char *, RS_COUNT(keys) * stages * stages), **next = texts;
    int count = 0;
    for (int k = 0; k < RS_COUNT(keys); k++) {
        const int rows = rs_tableau_rows(table, keys[k]);
        if (rows)
            arrays[count++] = (rs_named_array){keys[k], rows, NULL, next};
        for (int at = 0; at < rows * stages; at++)
            *next++ = rs_tableau_entry_text(table, keys[k], at / stages, at % stages);
    }
    rs_tableau *copy;
    require(rs_tableau_create(&copy, NULL, rs_tableau_scheme(table), stages, arrays, count, NULL) ==
            RS_OK);
    for (int k = 0; k < count; k++)
        for (int at = 0; at < arrays[k].rows * stages && arrays[k].texts[at]; at++)
            assert_string_equal(
                rs_tableau_entry_text(copy, arrays[k].key, at / stages, at % stages),
                arrays[k].texts[at]);
    rs_tableau_free(copy);
    free((void *)texts);
}

TEST(a_table_is_rebuilt_from_its_entries_in_either_form) {
    rs_tableau *table = load_table("smith4loose"), *transformed;
    require(rs_tableau_convert(&transformed, table, RS_FORM_TRANSFORMED, NULL) == RS_OK);
    assert_rebuilds(table);
    assert_rebuilds(transformed);
    rs_tableau_free(table);
    rs_tableau_free(transformed);
}

TEST(bad_arrays_name_their_cause) {
    const double zero[] = {0}, one[] = {1}, bad[] = {NAN};
    const char *const word[] = {"x"};
    const struct {
        rs_scheme scheme;
        rs_named_array arrays[2];
        const char *message;
    } cases[] = {
        {RS_SCHEME_AUTO, {{"alpha", 1, zero, NULL}, {"b", 1, one, NULL}}, "needs its scheme"},
        {RS_SCHEME_ROW, {{"alpha", 1, zero, NULL}, {"b", 1, one, NULL}}, "the array \"gamma\""},
        {RS_SCHEME_ARK, {{"alpha", 1, zero, NULL}, {"b", 1, one, NULL}}, "must start with"},
        {RS_SCHEME_RK, {{"alpha", 1, zero, NULL}, {"w", 1, one, NULL}}, "\"w\" is no key"},
        {RS_SCHEME_RK, {{"alpha", 2, zero, NULL}, {"b", 1, one, NULL}}, "alpha has 2 rows"},
        {RS_SCHEME_RK, {{"alpha", 1, zero, NULL}, {"b", 1, bad, NULL}}, "b[1,1]: nan"},
        {RS_SCHEME_RK, {{"alpha", 1, NULL, word}, {"b", 1, one, NULL}}, "alpha[1,1]: "},
        {RS_SCHEME_RK, {{"alpha", 1, NULL, NULL}, {"b", 1, one, NULL}}, "values or texts"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_tableau *table;
        rs_error error;
        assert_int_equal(
            rs_tableau_create(&table, "t", cases[k].scheme, 1, cases[k].arrays, 2, &error),
            RS_BAD_INPUT);
        assert_null(table);
        assert_contains(error.message, cases[k].message);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(doubles_give_a_sound_table_and_come_back_unchanged),
        cmocka_unit_test(texts_stay_exact_in_a_pair),
        cmocka_unit_test(a_table_is_rebuilt_from_its_entries_in_either_form),
        cmocka_unit_test(bad_arrays_name_their_cause)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
