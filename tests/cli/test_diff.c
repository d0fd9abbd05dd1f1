/* rowsmith diff, across forms and precisions. */
#include "tests/support/support.h"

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
        {RK4("[\"1/6\", \"1/3\", \"1/3\", \"1000000000000000001/6000000000000000000\"]"), 0},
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rounded_copies_are_the_same_method_and_a_wrong_digit_is_not),
        cmocka_unit_test(a_difference_is_named_with_its_place),
        cmocka_unit_test(a_port_in_the_other_form_is_the_same_until_one_digit_changes),
        cmocka_unit_test(noise_in_every_entry_is_no_difference_but_another_method_is),
        cmocka_unit_test(a_stage_or_array_that_one_table_lacks_is_noted),
        cmocka_unit_test(a_stored_row_sum_is_compared_with_the_computed_one),
        cmocka_unit_test(pairs_are_compared_in_both_parts)};
    scratch_path("");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
