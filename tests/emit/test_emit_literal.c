/* Literals against the C library's conversions and MPFR's rounding; users' text in comments. */
#include "base/json.h"
#include "emit/literal.h"
#include "emit/quote.h"
#include "tests/support/support.h"

static char *literal(const fmpq_t value, rs_real type, int digits) {
    rs_text text = {0};
    rs_literal_add(&text, value, type, digits);
    return rs_text_take(&text);
}

static void assert_correctly_rounded(const fmpq_t value) {
    char *narrow = literal(value, RS_REAL_DOUBLE, 0), *wide = literal(value, RS_REAL_ANY, 0);
    assert_true(strtod(narrow, NULL) == rs_fmpq_get_d(value));
    rs_number written;
    rs_number_init(&written);
    require(rs_number_parse(&written, narrow, NULL) == RS_OK);
    assert_in_range(written.digits, 0, 17);
    rs_number_clear(&written);
    static const int widths[] = {24, 53, 64, 113};
    for (int k = 0; k < RS_COUNT(widths); k++) {
        mpfr_t expected, found;
        mpfr_inits2(widths[k], expected, found, (mpfr_ptr)NULL);
        fmpq_get_mpfr(expected, value, MPFR_RNDN);
        assert_int_equal(mpfr_set_str(found, wide, 10, MPFR_RNDN), 0);
        assert_true(mpfr_equal_p(expected, found));
        mpfr_clears(expected, found, (mpfr_ptr)NULL);
    }
    free(narrow);
    free(wide);
}

TEST(random_fractions_round_correctly) {
    gmp_randstate_t random;
    gmp_randinit_default(random);
    mpq_t drawn;
    mpq_init(drawn);
    fmpq_t value;
    fmpq_init(value);
    for (int k = 0; k < 2000; k++) {
        mpz_rrandomb(mpq_numref(drawn), random, 1 + gmp_urandomm_ui(random, 400));
        mpz_rrandomb(mpq_denref(drawn), random, 1 + gmp_urandomm_ui(random, 400));
        mpz_mul_si(mpq_numref(drawn), mpq_numref(drawn), k % 2 ? -1 : 1);
        mpq_canonicalize(drawn);
        fmpq_set_mpq(value, drawn);
        assert_correctly_rounded(value);
    }
    fmpq_clear(value);
    mpq_clear(drawn);
    gmp_randclear(random);
}

/* A fixed number of decimal digits puts these on the wrong side. */
TEST(values_at_and_beside_ties_round_correctly) {
    static const int widths[] = {24, 53, 64, 113};
    fmpq_t value, nudge;
    fmpq_init(value);
    fmpq_init(nudge);
    for (int k = 0; k < RS_COUNT(widths); k++)
        for (int odd = 1; odd < 16; odd += 2)
            for (int side = -1; side <= 1; side++) {
                fmpq_set_si(value, odd, 1);
                fmpq_div_2exp(value, value, widths[k]);
                fmpq_add_si(value, value, 1);
                rs_fmpq_power_of_ten(nudge, -130);
                fmpq_mul_si(nudge, nudge, side);
                fmpq_add(value, value, nudge);
                assert_correctly_rounded(value);
            }
    fmpq_clear(value);
    fmpq_clear(nudge);
}

static void assert_literal(const char *given, rs_real type, int digits, const char *expected) {
    rs_number number;
    rs_number_init(&number);
    require(rs_number_parse(&number, given, NULL) == RS_OK);
    char *found = literal(number.value, type, digits);
    assert_string_equal(found, expected);
    free(found);
    rs_number_clear(&number);
}

TEST(literals_are_short_and_never_integers) {
    assert_literal("0", RS_REAL_DOUBLE, 0, "0.0");
    assert_literal("-8", RS_REAL_ANY, 0, "-8.0");
    assert_literal("1e30", RS_REAL_DOUBLE, 0, "1e30");
    assert_literal("0.26", RS_REAL_ANY, 0, "0.26");
    assert_literal("1/3", RS_REAL_DOUBLE, 0, "0.3333333333333333");
    assert_literal("0.10000000000000001", RS_REAL_DOUBLE, 0, "0.10000000000000001");
    assert_literal("2/3", RS_REAL_DECIMAL, 5, "0.66667");
}

static void assert_identifier(const char *given, bool lower_case, const char *expected) {
    char *found = rs_quote_identifier(given, lower_case);
    assert_string_equal(found, expected);
    free(found);
}

TEST(any_name_gives_an_identifier) {
    assert_identifier("Rodas5P", true, "rodas5p");
    assert_identifier("Rodas5P", false, "Rodas5P");
    assert_identifier("__a--b  \"c\"*/", true, "a_b_c");
    assert_identifier("4(3)", true, "method_4_3");
    assert_identifier("\xce\xb3", true, "method");
    assert_identifier("", true, "method");
    assert_identifier("abcdefghi abcdefghi abcdefghi abcdefghi abc", true,
                      "abcdefghi_abcdefghi_abcdefghi_abcdefghi");
}

/* Joins the quoted pieces, and has the JSON reader undo the escapes. */
static void assert_survives(const char *string) {
    rs_text comment = {0}, document = {0};
    rs_quote_comment(&comment, "#", "name", string, 0);
    static const char *const marks[] = {"*/", "/*",        "??",          "\\\n",
                                        "\r", "rowsmith:", "\xe2\x80\xa8"};
    for (int k = 0; k < RS_COUNT(marks); k++)
        assert_null(strstr(comment.data, marks[k]));
    rs_text_add(&document, "{\"name\": \"");
    for (const char *line = comment.data, *end; (end = strchr(line, '\n')); line = end + 1) {
        const char *piece = strchr(line, '"');
        require(line[0] == '#' && piece && piece < end && end[-1] == '"' && end - line < 132);
        rs_text_append(&document, piece + 1, (size_t)(end - piece - 2));
    }
    rs_text_add(&document, "\"}");
    rs_json json;
    require(rs_json_parse(&json, document.data, "comment", NULL) == RS_OK);
    assert_string_equal(rs_json_member(json.root, "name")->valuestring, string);
    rs_json_clear(&json);
    rs_text_clear(&comment);
    rs_text_clear(&document);
}

TEST(quoted_text_stays_in_its_comment_and_loses_nothing) {
    static const char *const pieces[] = {"*",  "/",  "?", "\\", "\"",           "\n",
                                         "\r", "\t", " ", ":",  "rowsmith",     "\x01",
                                         "x",  "'",  "%", "ü",  "\xe2\x80\xa8", "\xf0\x9f\x98\x80"};
    unsigned draw = 1;
    for (int k = 0; k < 300; k++) {
        rs_text string = {0};
        for (int j = 0; j <= k; j++) {
            draw = draw * 1664525 + 1013904223;
            rs_text_add(&string, pieces[(draw >> 16) % RS_COUNT(pieces)]);
        }
        assert_survives(string.data);
        rs_text_clear(&string);
    }
}

TEST(stray_bytes_become_valid_text) {
    rs_text text = {0};
    rs_quote_comment(&text, "#", "name", "a\xff\xc0\x8a\xe2\x80", 0);
    assert_string_equal(text.data, "# name: \"a\\ufffd\\ufffd\\ufffd\\ufffd\"\n");
    rs_text_clear(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_fractions_round_correctly),
        cmocka_unit_test(values_at_and_beside_ties_round_correctly),
        cmocka_unit_test(literals_are_short_and_never_integers),
        cmocka_unit_test(any_name_gives_an_identifier),
        cmocka_unit_test(quoted_text_stays_in_its_comment_and_loses_nothing),
        cmocka_unit_test(stray_bytes_become_valid_text)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
