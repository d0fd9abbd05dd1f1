/* rowsmith diff, across forms and precisions. */
#include "base/random.h"
#include "rowsmith/compare.h"
#include "tests/support/spoil.h"

#define RK4(b)                                                                                     \
    "{\"scheme\": \"rk\", \"alpha\": [[0,0,0,0],[0.5,0,0,0],[0,0.5,0,0],[0,0,1,0]],\n\"b\": " b "}"

static outcome diff_texts(const char *first, const char *second, const char *flags) {
    scratch_file("one.json", first);
    scratch_file("two.json", second);
    return run("cd $TMP && rowsmith diff one.json two.json %s", flags);
}

TEST(rounded_copies_are_the_same_method_and_a_wrong_digit_is_not) {
    static const struct {
        const char *table;
        int status;
    } copies[] = {
        {RK4("[0.16666666666666666, 0.3333333333333333, 0.3333333333333333, 0.1666666666666667]"),
         0},
        {RK4("[0.16666666, 0.33333333, 0.33333333, 0.16666667]"), 0},
        {RK4("[0.16667, 0.33333, 0.33333, 0.16667]"), 0},
        {RK4("[0.16666666666666666, 0.3333333333333833, 0.3333333333333333, 0.1666666666666667]"),
         1},
        {RK4("[0.16666667, 0.33333383, 0.33333333, 0.16666667]"), 1},
        {RK4("[0.125, 0.375, 0.375, 0.125]"), 1},
        {RK4("[\"1/6\", \"1/3\", \"1/3\", \"1000000000000000001/6000000000000000000\"]"), 1},
        {RK4("[\"1/6\", \"1/3\", \"1/3\", \"1/7\"]"), 1}};
    for (int k = 0; k < RS_COUNT(copies); k++) {
        const outcome result =
            diff_texts(RK4("[\"1/6\", \"1/3\", \"1/3\", \"1/6\"]"), copies[k].table, "");
        assert_contains(result.out, copies[k].status ? "DIFFERENT" : "SAME");
        assert_int_equal(result.status, copies[k].status);
        assert_int_equal(run("cd $TMP && rowsmith diff two.json one.json").status,
                         copies[k].status);
    }
}

TEST(a_difference_is_named_with_its_place) {
    const char *first = RK4("[\"1/6\", \"1/3\", \"1/3\", \"1/6\"]"),
               *second = RK4("[\"1/6\", \"1/3\", \"1/3\", \"1/7\"]");
    assert_contains(diff_texts(first, second, "").out,
                    "two.json:2:28: error: b[4] is 1/7, but 1/6 in one.json:2\n");
    const char *json = diff_texts(first, second, "--json").out;
    assert_contains(json, "\"same\": false");
    assert_contains(json, "{\"entry\": \"b[4]\", \"first\": {\"value\": \"1/6\", \"line\": 2}");
    assert_int_equal(diff_texts(first, second, "--tol 0.03").status, 0);
}

TEST(a_port_in_the_other_form_is_the_same_until_one_digit_changes) {
    outcome result =
        run("cd $TMP && rowsmith emit smith6p --format python --form transformed -o "
            "port.py && rowsmith diff smith6p port.py && rowsmith diff port.py smith6p");
    assert_int_equal(result.status, 0);
    result =
        run("cd $TMP && rowsmith convert smith6p --form transformed | sed -E "
            "'s/([0-9]\\.[0-9]{15})[0-9]+/\\1/g; /\"digits\"/d; "
            "/\"m\"/s/([0-9]\\.[0-9]{10})/\\19/' >port.json && rowsmith diff smith6p port.json");
    assert_int_equal(result.status, 1);
    assert_contains(result.out, "1 entry differs in the transformed form");
    assert_contains(result.out, "error: m[1] is");
}

TEST(noise_in_every_entry_is_no_difference_but_another_method_is) {
    const outcome result = run("rowsmith diff tsit5da tsit5da-100");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "that the first table is good for");
    assert_int_equal(run("rowsmith diff tsit5da smith5da12").status, 1);
    assert_contains(run("rowsmith diff smith5p smith5da").out, "the schemes are row and da");
    assert_int_equal(run("rowsmith diff smith5p nowhere.json").status, 2);
}

TEST(a_stage_or_array_that_one_table_lacks_is_noted) {
    const char *heun = "{\"scheme\": \"rk\", \"alpha\": [[0,0],[1,0]], \"b\": [0.5, 0.5]}";
    const outcome result =
        diff_texts(heun,
                   "{\"scheme\": \"rk\", \"alpha\": [[0,0,0],[1,0,0],[0.5,0.5,0]],"
                   " \"b\": [0.5, 0.5, 0], \"bhat\": [1, 0, 0]}",
                   "");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "only the second table has bhat");
    assert_contains(result.out, "only the second table has stages after stage 2");
    assert_contains(diff_texts(heun,
                               "{\"scheme\": \"rk\", \"alpha\": [[0,0,0],[1,0,0],[0.5,0.5,0]],"
                               " \"b\": [0.5, 0.5, 0.25]}",
                               "")
                        .out,
                    "b[3] is 0.25, but 0 in one.json");
}

TEST(a_stored_row_sum_is_compared_with_the_computed_one) {
    const outcome result =
        diff_texts("{\"scheme\": \"rk\", \"alpha\": [[0,0],[1,0]], \"b\": [0.5, 0.5]}",
                   "{\"scheme\": \"rk\", \"alpha\": [[0,0],[1,0]], \"b\": [0.5, 0.5], "
                   "\"alpha_sums\": [0, 0.5]}",
                   "");
    assert_contains(result.out, "alpha_sums[2] is 0.5, but 1 in one.json");
}

#define PAIR(corner)                                                                               \
    "{\"scheme\": \"ark\", \"explicit\": {\"alpha\": [[0,0],[1,0]], \"b\": [0.5,0.5]},"            \
    " \"implicit\": {\"alpha\": [[0,0],[0.5," corner "]], \"b\": [0.5,0.5]}}"

TEST(pairs_are_compared_in_both_parts) {
    assert_int_equal(diff_texts(PAIR("0.5"), PAIR("\"1/2\""), "").status, 0);
    assert_contains(diff_texts(PAIR("0.5"), PAIR("0.75"), "").out, "implicit.alpha[2,2] is 0.75");
}

TEST(a_slip_in_the_last_of_few_digits_is_no_rounding) {
    const char *exact = RK4("[\"1/6\", \"1/3\", \"1/3\", \"1/6\"]"),
               *slipped = "{\"scheme\": \"rk\", \"alpha\": [[0,0,0,0],[0.5,0,0,0],[0,0.501,0,0],"
                          "[0,0,1,0]], \"b\": [\"1/6\", \"1/3\", \"1/3\", \"1/6\"]}";
    const outcome result = diff_texts(exact, slipped, "");
    assert_int_equal(result.status, 1);
    assert_contains(result.out, "alpha[3,2] is 0.501, but 0.5 in");
    assert_contains(diff_texts(exact, slipped, "--tol 0.01").out, "CLOSE: ");
}

/* Rounded copies, with one entry moved by a few units in its last place or not at all. */
TEST(tables_that_are_the_same_have_the_same_orders_and_verdict) {
    static const char *const names[] = {"fehlberg45", "smith4da", "smith5p"};
    rs_random random = rs_random_stream(16, 0);
    int same = 0, unlike = 0;
    for (int trial = 0; trial < 60; trial++) {
        const char *name = names[trial % 6 < 4 ? 0 : trial % 6 - 3];
        const int digits = 3 + rs_random_below(&random, 10);
        rs_tableau *first = load_table("%s", name),
                   *second = rounded(load_table("%s", name), RS_FORM_CLASSICAL, digits);
        const int row = 1 + rs_random_below(&random, first->stages - 1);
        const rs_position at = {RS_PART_STAGE, row, rs_random_below(&random, row)};
        const double units = (double)rs_random_below(&random, 3);
        char *text = rs_format("%.*f", digits,
                               rs_number_get_d(&rs_tableau_at(second, at)->number) +
                                   units * pow(10, -digits));
        set_entry(second, at, text);
        free(text);
        rs_comparison *comparison;
        require(rs_compare(&comparison, first, second, NULL, NULL) == RS_OK);
        rs_report *one = audit(first), *other = audit(second);
        const rs_summary *a = rs_report_summary(one), *b = rs_report_summary(other);
        const bool alike =
            !b->faults && (b->ode_order == a->ode_order || b->ode_order_at_least) &&
            (b->embedded_ode_order == a->embedded_ode_order || b->embedded_ode_order_at_least);
        assert_true(alike || !rs_comparison_same(comparison));
        same += rs_comparison_same(comparison);
        unlike += !alike;
        rs_comparison_free(comparison);
        rs_report_free(one);
        rs_report_free(other);
    }
    assert_true(same >= 10 && unlike >= 1);
}

TEST(a_file_name_in_latin_1_leaves_the_json_valid) {
    const outcome result =
        run("cd $TMP && mkdir latin && name=$(printf 'latin/m\\351thode.c') && "
            "echo 'double a[2][2] = {{0, 0}, {1, 0}}, b[2] = {0.5, 0.4};' >$name; "
            "for command in 'check --all latin' \"check $name\" \"diff $name $name\"; "
            "do rowsmith $command --json; done");
    assert_contains(result.out, "\"file\": \"latin/m\\u00e9thode.c\"");
    assert_null(strchr(result.out, '\351'));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rounded_copies_are_the_same_method_and_a_wrong_digit_is_not),
        cmocka_unit_test(a_difference_is_named_with_its_place),
        cmocka_unit_test(a_port_in_the_other_form_is_the_same_until_one_digit_changes),
        cmocka_unit_test(noise_in_every_entry_is_no_difference_but_another_method_is),
        cmocka_unit_test(a_stage_or_array_that_one_table_lacks_is_noted),
        cmocka_unit_test(a_stored_row_sum_is_compared_with_the_computed_one),
        cmocka_unit_test(a_slip_in_the_last_of_few_digits_is_no_rounding),
        cmocka_unit_test(tables_that_are_the_same_have_the_same_orders_and_verdict),
        cmocka_unit_test(a_file_name_in_latin_1_leaves_the_json_valid),
        cmocka_unit_test(pairs_are_compared_in_both_parts)};
    scratch_path("");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
