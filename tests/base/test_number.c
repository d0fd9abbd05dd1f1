#include "base/number.h"
#include "base/random.h"
#include "tests/support/support.h"

static rs_number parsed(const char *text) {
    rs_number number;
    rs_error error;
    rs_number_init(&number);
    if (rs_number_parse(&number, text, &error) != RS_OK)
        fail_at(__FILE__, __LINE__, text, error.message);
    return number;
}

TEST(numbers_are_exact_and_count_their_digits) {
    static const struct {
        const char *text, *value;
        int digits;
    } cases[] = {
        {"0", "0", 0},
        {"-0.0e5", "0", 0},
        {"+12", "12", 0},
        {"1200.0", "1200", 0},
        {".5", "1/2", 1},
        {"0.00120", "3/2500", 2},
        {"-0.125D+01", "-5/4", 3},
        {"1./6.", "1/6", 0},
        {"1 - 2 - 3", "-4", 0},
        {"8/4/2", "1", 0},
        {"1+2*-3", "-5", 0},
        {"(1+2)*0.35", "21/20", 2},
        {"sqrt(9/4)", "3/2", 0},
        {"0.1000000000000000000001", "1000000000000000000001/10000000000000000000000", 22}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_number number = parsed(cases[k].text);
        char *value = fmpq_get_str(NULL, 10, number.value);
        assert_string_equal(value, cases[k].value);
        assert_string_equal(number.text, cases[k].text);
        assert_int_equal(number.digits, cases[k].digits);
        assert_false(number.irrational);
        flint_free(value);
        rs_number_clear(&number);
    }
}

TEST(a_closed_form_gives_any_precision) {
    rs_number number = parsed("(3 - sqrt(3))/6");
    assert_true(number.irrational);
    arb_t x;
    arb_init(x);
    rs_number_get_arb(x, &number, 2000);
    assert_true(arb_rel_accuracy_bits(x) > 1990);
    arb_mul_si(x, x, -6, 2000);
    arb_add_si(x, x, 3, 2000);
    arb_sqr(x, x, 2000);
    assert_true(arb_contains_si(x, 3));
    arb_clear(x);
    rs_number_clear(&number);
}

TEST(what_is_no_number_is_refused_and_changes_nothing) {
    static const char *const cases[][2] = {{"", "it ends"},
                                           {".", "a digit"},
                                           {"nan", "a digit"},
                                           {"inf", "a digit"},
                                           {"1e", "an exponent"},
                                           {"1.2.3", "an operator"},
                                           {"1 2", "an operator"},
                                           {"(1", "')'"},
                                           {"1/0", "division by zero"},
                                           {"1/(sqrt(2)-sqrt(2))", "division by zero"},
                                           {"sqrt(-1)", "square root"},
                                           {"1e100001", "limit of 100000"},
                                           {"1e-99999999999999999999", "limit of 100000"},
                                           {"1e99999*1e99999", "limit of 100000"},
                                           {"1000e100000", "limit of 100000"},
                                           {"0.001e-100000", "limit of 100000"}};
    rs_number number = parsed("7");
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_error error;
        if (rs_number_parse(&number, cases[k][0], &error) != RS_BAD_INPUT)
            fail_at(__FILE__, __LINE__, cases[k][0], "was accepted");
        assert_contains(error.message, cases[k][1]);
        assert_string_equal(number.text, "7");
    }
    assert_int_equal(rs_number_parse(&number, "1e100000", NULL), RS_OK);
    assert_int_equal(rs_number_parse(&number, "1e-100000", NULL), RS_OK);
    rs_number_clear(&number);
}

TEST(values_are_written_as_people_would) {
    static const struct {
        const char *value;
        int digits; /* 0: exactly */
        const char *text;
    } cases[] = {{"1/3", 0, "1/3"},
                 {"-3/40", 0, "-0.075"},
                 {"253/4096", 0, "253/4096"},
                 {"1200", 0, "1200"},
                 {"0.123456789012", 0, "0.123456789012"},
                 {"2/3", 5, "0.66667"},
                 {"0.99996", 4, "1"},
                 {"-1/3e9", 2, "-3.3e-10"},
                 {"1e30/7", 3, "1.43e29"},
                 {"0", 3, "0"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_number number = parsed(cases[k].value);
        if (cases[k].digits)
            rs_number_set_rounded(&number, number.value, cases[k].digits);
        else
            rs_number_set_fmpq(&number, number.value);
        assert_string_equal(number.text, cases[k].text);
        rs_number_clear(&number);
    }
}

/* The C library is the independent witness. */
TEST(rounding_agrees_with_strtod_and_printf) {
    rs_random random = rs_random_stream(3, 0);
    for (int trial = 0; trial < 2000; trial++) {
        const int exponent =
            trial % 10 ? rs_random_below(&random, 60) - 30 : -305 - rs_random_below(&random, 25);
        char *text = rs_format("%d.%llue%d", rs_random_below(&random, 19) - 9,
                               (unsigned long long)rs_random_bits(&random), exponent);
        rs_number number = parsed(text);
        const double nearest = strtod(text, NULL);
        assert_near(rs_number_get_d(&number), nearest, 0);
        const int digits = 1 + rs_random_below(&random, 12);
        char *printed = rs_format("%.*Le", digits - 1, strtold(text, NULL));
        rs_number_set_rounded(&number, number.value, digits);
        rs_number expected = parsed(printed), again = parsed(number.text);
        assert_true(fmpq_equal(number.value, expected.value));
        assert_true(fmpq_equal(number.value, again.value));
        assert_int_equal(number.digits, again.digits);
        rs_number_clear(&number);
        rs_number_clear(&expected);
        rs_number_clear(&again);
        free(printed);
        free(text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_exact_and_count_their_digits),
        cmocka_unit_test(a_closed_form_gives_any_precision),
        cmocka_unit_test(what_is_no_number_is_refused_and_changes_nothing),
        cmocka_unit_test(values_are_written_as_people_would),
        cmocka_unit_test(rounding_agrees_with_strtod_and_printf)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
