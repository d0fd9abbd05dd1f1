/* The emitted C header, compiled against the integrator by tools/scripts/validate-header.sh. */
#include "base/file.h"
#include "tests/support/support.h"

static outcome validate(const char *file) {
    return run("sh tools/scripts/validate-header.sh ${ROWSMITH_BUILD:-build} $TMP/%s m", file);
}

static void emit(const char *arguments) {
    assert_int_equal(run("rowsmith emit %s --name m -o $TMP/m.h", arguments).status, 0);
}

static void assert_passes(const char *arguments, const char *summary) {
    emit(arguments);
    const outcome result = validate("m.h");
    assert_contains(result.out, summary);
    assert_string_equal(result.err, "");
    assert_int_equal(result.status, 0);
}

TEST(headers_of_every_scheme_pass_in_either_form) {
    assert_passes("smith6p19 --form transformed", "passes the order test at order 6(5)");
    assert_passes("tsit5da --form classical", "passes the order test at order 5(4)");
    assert_passes("fehlberg45 --digits 25", "passes the order test at order 4(5)");
    assert_passes("tests/data/emit/sdirk.json", "passes the order test at order 3(1)");
    assert_passes("tests/data/emit/pair-dense.json", "passes the order test at order 2(1)");
}

/* Changes one decimal place of the first long number of an array. */
static void assert_slip_fails(const char *array, int place, const char *cause) {
    rs_text header = {0};
    require(rs_read_file(&header, scratch_path("m.h"), NULL) == RS_OK);
    char *point = strstr(header.data, array);
    while (point && (point = strchr(point + 1, '.')) && strspn(point + 1, "0123456789") < 14)
        continue;
    require(point);
    point[place] = (char)('0' + (point[place] - '0' + 5) % 10);
    scratch_file("slip.h", header.data);
    rs_text_clear(&header);
    const outcome result = validate("slip.h");
    assert_contains(result.out, cause);
    assert_int_equal(result.status, 1);
}

TEST(one_changed_digit_fails) {
    emit("tests/data/emit/rodas-shape.json --form classical");
    assert_slip_fails(" m_b[", 4, "FAILED: order test");
    assert_slip_fails(" m_gamma[", 14, "as double is not its string");
    assert_slip_fails(" m_dense_l[", 18, "as long double is not its string");
#ifdef __SIZEOF_FLOAT128__
    assert_slip_fails(" m_bhat_q[", 32, "as __float128 is not its string");
#endif
    assert_slip_fails(" m_b_str[", 48, "FAILED: check of the strings");
    emit("tests/data/emit/pair-dense.json");
    assert_slip_fails(" m_implicit_alpha[", 3, "FAILED: order test");
}

TEST(the_header_is_guarded_and_quiet_in_the_gnu_dialect_of_cpp) {
    emit("tsit5da --form transformed");
    scratch_file("twice.cpp", "#include \"m.h\"\n#include \"m.h\"\n"
                              "int main() { return m_gamma > 1; }\n");
    const outcome result = run("c++ -std=gnu++17 -Wall -Wextra -Wpedantic -Wunused-const-variable "
                               "-fsyntax-only $TMP/twice.cpp");
    assert_string_equal(result.err, "");
    assert_int_equal(result.status, 0);
}

TEST(a_wrong_name_is_bad_usage) {
    scratch_file("empty.h", "");
    const outcome result = validate("empty.h");
    assert_int_equal(result.status, 2);
    assert_contains(result.err, "defines no M_STAGES");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(headers_of_every_scheme_pass_in_either_form),
        cmocka_unit_test(one_changed_digit_fails),
        cmocka_unit_test(the_header_is_guarded_and_quiet_in_the_gnu_dialect_of_cpp),
        cmocka_unit_test(a_wrong_name_is_bad_usage)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
