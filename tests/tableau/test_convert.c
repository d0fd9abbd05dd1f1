#include <glob.h>

#include "base/random.h"
#include "rowsmith/check.h"
#include "tests/support/support.h"
#include "tests/support/tables.h"

/* A two-stage method of order 2 for any gamma. */
static rs_tableau *two_stages(const char *gamma) {
    char *text = rs_format("{\"alpha\": [[], [1]], \"gamma\": [[\"%s\"], [\"-2*(%s)\", \"%s\"]],"
                           "\"b\": [\"1/2\", \"1/2\"], \"bhat\": [1, 0], \"scheme\": \"row\"}",
                           gamma, gamma, gamma);
    rs_tableau *table = read_table(text, NULL);
    free(text);
    return table;
}

/* By way of the JSON text, as a user gets it. */
static rs_tableau *converted(const rs_tableau *table, rs_form form) {
    rs_tableau *direct;
    require(rs_tableau_convert(&direct, table, form, NULL) == RS_OK);
    char *json = rs_tableau_json(direct);
    rs_tableau *result = read_table(json, NULL);
    rs_free(json);
    rs_tableau_free(direct);
    return result;
}

static rs_form other_form(const rs_tableau *table) {
    return table->form == RS_FORM_CLASSICAL ? RS_FORM_TRANSFORMED : RS_FORM_CLASSICAL;
}

static void assert_round_trip(rs_tableau *table) {
    rs_tableau *there = converted(table, other_form(table)), *back = converted(there, table->form);
    assert_same_entries(back, table, table->name);
    rs_tableau_free(back);
    rs_tableau_free(there);
    rs_tableau_free(table);
}

TEST(fractions_convert_exactly) {
    rs_tableau *table = two_stages("1/3"), *result = converted(table, RS_FORM_TRANSFORMED);
    rs_tableau *expected = read_table("{\"gamma\": \"1/3\", \"a\": [[], [3]], \"c\": [[], [-6]], "
                                      "\"m\": [4.5, 1.5], \"e\": [1.5, 1.5]}",
                                      NULL);
    assert_same_entries(result, expected, "gamma = 1/3");
    assert_int_equal(result->digits, 0);
    assert_int_equal(rs_tableau_written_digits(result), 0);
    rs_tableau_free(expected);
    rs_tableau_free(result);
    assert_round_trip(table);
}

TEST(decimals_come_back_digit_for_digit) {
    assert_round_trip(two_stages("0.29289321881345248"));
    assert_round_trip(two_stages("0.43586652150845899941601945119356"));
    assert_round_trip(two_stages("1.2345678901e-8"));
    assert_round_trip(load_table("tsit5da"));
}

TEST(closed_forms_become_long_decimals) {
    rs_tableau *table = two_stages("1-1/sqrt(2)"), *plain = converted(table, RS_FORM_AUTO);
    assert_int_equal(plain->digits, 50);
    assert_contains(rs_tableau_entry(plain, RS_PART_COUPLING, 0, 0)->number.text,
                    "0.29289321881345247559915563789515096071516406231152");
    rs_tableau_free(plain);
    rs_tableau_free(table);
}

TEST(the_largest_tables_convert_within_the_limits) {
    rs_random random = rs_random_stream(5, 0);
    rs_text text = {0};
    rs_text_add(&text, "order = 1\n");
    for (int i = 1; i <= 64; i++) {
        rs_text_printf(&text, "gamma(%d,%d) = 1/4; b(%d) = 1/64\n", i, i, i);
        for (int j = 1; j < i; j++)
            rs_text_printf(&text, "alpha(%d,%d) = 1/%d; gamma(%d,%d) = 1/%d\n", i, j,
                           99 + rs_random_below(&random, 99999), i, j,
                           99 + rs_random_below(&random, 99999));
    }
    rs_tableau *table = read_table(text.data, NULL), *there = converted(table, RS_FORM_TRANSFORMED);
    assert_int_equal(there->digits, 50);
    rs_tableau *back = converted(there, RS_FORM_CLASSICAL);
    assert_near(rs_number_get_d(&rs_tableau_entry(back, RS_PART_STAGE, 63, 0)->number),
                rs_number_get_d(&rs_tableau_entry(table, RS_PART_STAGE, 63, 0)->number), 0);
    rs_tableau_free(back);
    rs_tableau_free(there);
    rs_tableau_free(table);
    rs_text_clear(&text);
}

TEST(a_table_with_no_other_form_is_refused) {
    const char *cases[][2] = {
        {"A = [0 0; 1 0]; b = [.5 .5]", "a Runge-Kutta table has no transformed form"},
        {"A = [0 0; 1 0]; Gamma = [1 0; 0 2]; b = [.5 .5]", "gamma[2,2] differs"},
        {"A = [0 0; 1 0]; Gamma = [0 0; 0 2]; b = [.5 .5]", "gamma[1,1] is 0"},
        {"{\"alpha\": [[], [1]], \"gamma\": [[1e-99999], [1, 1e-99999]], \"b\": [0.5, 0.5]}",
         "beyond the limits"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const char *kept = scratch_file("kept.json", "old");
        const outcome result = run("rowsmith convert %s --scheme %s --form transformed -o %s",
                                   scratch_file("in.txt", cases[k][0]), k ? "row" : "rk", kept);
        assert_int_equal(result.status, 2);
        assert_contains(result.err, cases[k][1]);
        assert_string_equal(run("cat %s", kept).out, "old");
    }
}

TEST(clean_json_is_a_fixed_point) {
    const outcome result =
        run("cd $TMP && printf 'Heun\\n0|\\n1|1\\n|1/2 0,5' | rowsmith convert - -o one.json && "
            "rowsmith convert one.json | cmp - one.json && cat one.json");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "\"name\": \"Heun\"");
    assert_contains(result.out, "\"b\": [\"1/2\", \"0.5\"]");
    assert_contains(result.err, "Read as: alpha, b");
}

static rs_summary summary_of(const char *path) {
    rs_tableau *table = load_table("%s", path);
    rs_report *report;
    require(rs_check(&report, table, &(rs_check_options){.skip_diagnosis = true}, NULL) == RS_OK);
    const rs_summary summary = *rs_report_summary(report);
    rs_report_free(report);
    rs_tableau_free(table);
    return summary;
}

static void assert_same_verdict(const char *path) {
    rs_tableau *table = load_table("%s", path);
    const char *result = scratch_path("converted.json");
    if (run("rowsmith convert %s --form %s -o %s", path, rs_form_name(other_form(table)), result)
            .status != 0)
        require(run("rowsmith convert %s -o %s", path, result).status == 0);
    const rs_summary before = summary_of(path), after = summary_of(result);
    if ((before.faults > 0) != (after.faults > 0) || before.ode_order != after.ode_order ||
        before.embedded_ode_order != after.embedded_ode_order ||
        before.dae_order != after.dae_order || before.dense_order != after.dense_order ||
        before.a_stable != after.a_stable || before.l_stable != after.l_stable)
        fail_at(__FILE__, __LINE__, "the verdict changed", path);
    rs_tableau_free(table);
}

TEST(short_rounded_decimals_keep_their_verdict) {
    rs_tableau *table = load_table("tsit5da");
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < table->parts[part].rows * table->parts[part].columns; k++) {
            rs_number *number = &table->parts[part].entries[k].number;
            rs_number_set_rounded(number, number->value, 7);
        }
    char *json = rs_tableau_json(table);
    const char *path = scratch_file("short.json", json);
    assert_int_equal(summary_of(path).ode_order, 5);
    assert_same_verdict(path);
    rs_free(json);
    rs_tableau_free(table);
}

TEST(published_tables_keep_their_verdicts) {
    need_shared();
    glob_t files;
    require(glob(SHARED "tableaus/*.json", 0, NULL, &files) == 0 &&
            glob(SHARED "faulty/*.json", GLOB_APPEND, NULL, &files) == 0);
    for (size_t k = 0; k < files.gl_pathc; k++)
        assert_same_verdict(files.gl_pathv[k]);
    globfree(&files);
    assert_round_trip(load_table(SHARED "tableaus/rodas5p.json"));
    assert_round_trip(load_table(SHARED "tableaus/kpp-ros3.json"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fractions_convert_exactly),
        cmocka_unit_test(decimals_come_back_digit_for_digit),
        cmocka_unit_test(closed_forms_become_long_decimals),
        cmocka_unit_test(the_largest_tables_convert_within_the_limits),
        cmocka_unit_test(a_table_with_no_other_form_is_refused),
        cmocka_unit_test(clean_json_is_a_fixed_point),
        cmocka_unit_test(short_rounded_decimals_keep_their_verdict),
        cmocka_unit_test(published_tables_keep_their_verdicts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
