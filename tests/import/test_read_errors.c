/* Input that must be refused, with its place and cause. */
#include "base/limits.h"
#include "base/random.h"
#include "rowsmith/import.h"
#include "tests/support/support.h"
#include "tests/support/tables.h"

static void assert_all_rejected(const char *const cases[][2], int count) {
    rs_text failures = {0};
    for (int k = 0; k < count; k++) {
        rs_tableau *table;
        rs_error error = {0};
        const rs_status status =
            rs_tableau_load_text(&table, cases[k][0], strlen(cases[k][0]), "in", NULL, &error);
        if (status != RS_BAD_INPUT || table || !strstr(error.message, cases[k][1]))
            rs_text_printf(&failures, "\n%s\n  instead of: %s", error.message, cases[k][1]);
        rs_tableau_free(table);
    }
    if (failures.length)
        fail_at(__FILE__, __LINE__, "the expected refusals", failures.data);
}

TEST(bad_json) {
    static const char *const cases[][2] = {
        {"", "in:1: the file is empty"},
        {" \n"
         "\n",
         "in:1: the file is empty"},
        {"{}", "in:1: found no table"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"bhat\": [1,",
         "in:2: the file ends before its brackets close"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5]}\n"
         "}",
         "in:2: not valid JSON"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"B\": [1, 0]}",
         "in:2: duplicate key \"B\", first given on line 1"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"bhat\": [NaN, 0]}",
         "in:2: bhat[1]: cannot read 'NaN'"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"bhat\": [1, \"1/0\"]}",
         "in:2: bhat[2]: cannot read '1/0' as a number: division by zero"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"bhat\": [1, null]}",
         "in:2: bhat[2] must be a number"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"bhat\": [1]}",
         "in:2: bhat has 1 entries, but the table has 2 stages"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"bhat\": [[1, 0]]}",
         "in:2: bhat must be one row"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"b_hat\": [1, 0]}",
         "in:2: unknown key \"b_hat\"; did you mean 'bhat'?"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"oder\": 2}",
         "did you mean 'order'?"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"e\": [1, 0]}",
         "in:2: \"e\" is a key of the transformed form"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"dense\": [[1, 0], [1]]}",
         "row 2 of dense has 1 entries, but needs 2"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"format\": \"rowsmith-tableau/2\"}",
         "in:2: the format is \"rowsmith-tableau/2\""},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"form\": \"clasical\"}",
         "in:2: form is \"clasical\""},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"scheme\": \"erk\"}",
         "in:2: scheme is \"erk\""},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"scheme\": \"row\"}",
         "in:2: the scheme row needs a matrix gamma"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"order\": 15}",
         "in:2: order is 15, but must be a whole number from 0 to the limit of 14"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"order\": 2.5}",
         "in:2: order is 2.5"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"stages\": 3}",
         "in:2: stages is 3"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"gamma\": 0.5}",
         "in:2: gamma must be a matrix in the classical form"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5],\n"
         "\"gamma\": [[1, 2], [0, 1]]}",
         "in:2: gamma[1,2] is 2, but row 1, column 2 lies above the diagonal"},
        {"{\"alpha\": [[], [1]], \"b\": [0.5, 0.5], \"gamma\": [[1], [0, 1]],\n"
         "\"scheme\": \"rk\"}",
         "in:2: the scheme rk has no gamma"},
        {"{\"alpha\": [[1]], \"b\": [1], \"gamma\": [[1]]}",
         "alpha[1,1] is 1, but row 1, column 1 lies on the diagonal"},
        {"{\"alpha\": [[0, 0, 0], [1, 0, 0]], \"b\": [1, 0, 0]}",
         "alpha has 2 rows, but the weights have 3 stages"},
        {"{\"alpha\": [[0, 0, 0], [1, 0, 0],\n"
         "[1, 0]], \"b\": [1, 0, 0]}",
         "in:2: row 3 of alpha has 2 entries, but needs 3"},
        {"{\"alpha\": [[], 1], \"b\": [1, 0]}", "row 2 of alpha must be a list"},
        {"{\"alpha\": [], \"b\": []}", "in:1: b holds no numbers"},
        {"{\"alpha\": [[0]]}", "in:1: the classical form needs the key \"b\""},
        {"{\"a\": [[], [1]], \"c\": [[], [2]], \"m\": [1, 1]}",
         "the transformed form needs the key \"gamma\""},
        {"{\"a\": [[], [1]], \"c\": [[], [2]], \"m\": [1, 1],\n"
         "\"gamma\": \"0.0\"}",
         "in:2: gamma is 0"},
        {"{\"a\": [[], [1]], \"c\": [[], [2]], \"m\": [1, 1],\n"
         "\"gamma\": [1, 1]}",
         "in:2: gamma must be one number"}};
    assert_all_rejected(cases, RS_COUNT(cases));
}

#define HEUN_A "A = [0 0; 1 0]\n"
#define HEUN HEUN_A "b = [.5 .5]\n"

TEST(bad_source_text) {
    static const char *const cases[][2] = {
        {"Dear colleague,\nsee you.", "in:1: found no table"},
        {"A = [0 0\n1 0", "in:1: A is unknown"},
        {HEUN "bhat = [1", "in:3: bhat is unknown"},
        {HEUN "bhat =", "in:3: bhat is unknown"},
        {HEUN_A, "has no weights"},
        {HEUN "c(1) = 0\nc(2", "in:4: the file ends before c(2 gets its value"},
        {"a21 = 1; b1 = .5; b2 = .5\nc2", "in:2: the file ends before c2 gets its value"},
        {"A = [0 0;\nNaN 0]; b = [.5 .5]", "in:2: A[2,1] is unknown"},
        {HEUN "bhat = [np.nan 0]", "in:3: bhat[1] is unknown"},
        {HEUN_A "b = [1/0 .5]", "in:2: b[1] is unknown: it is a division by zero"},
        {HEUN_A "b = [0.5O .5]", "in:2: b[1] is unknown: O is not defined"},
        {HEUN_A "b = [0.5.1 .5]", "in:2: b is unknown"},
        {HEUN_A "b = [.5,, .5]", "in:2: b is unknown"},
        {HEUN_A "b = [system(\"true\") .5]", "in:2: b[1] is unknown: the call to system"},
        {HEUN_A "b = [.5, None, .5]", "has no weights"},
        {HEUN_A "b = solve(A)", "in:2: b is unknown: the call to solve"},
        {HEUN "b = normalise(b)", "in:3: b is unknown: the call to normalise"},
        {"A = [0 0 0; 1 0 0\n; 1 1]\nb = [1 0 0]", "in:2: row 3 of A has 2 entries, but needs 3"},
        {HEUN_A "b = [.5 .25 .25]", "in:2: b has 3 entries, but A has 2 stages"},
        {"A = [1 2 3 4 5]\nb = [1 0 0]", "A has 5 entries, which make no square or triangular"}};
    assert_all_rejected(cases, RS_COUNT(cases));
}

TEST(source_text_that_makes_no_one_table) {
    static const char *const cases[][2] = {
        {HEUN_A "b = [1 0]", "in:1: A and its weights reach only order 1 and claim no order"},
        {"a21 = 1\na31 = x\nb3 = 1", "in:2: a31 is unknown: x is not defined"},
        {"A(2,1) = 1\nA(3,1) = Inf\nb(3) = 1", "in:2: A[3,1] is unknown"},
        {"a21 = 1; c21 = 2; m1 = 1; m2 = 1", "has no gamma"},
        {"ros_S = 6\nros_A(1) = 1; ros_C(1) = 1; ros_Gamma(1) = 1; ros_M(1) = 1",
         "said to have 6 stages"},
        {"gamma = 1; a21 = 1; a31 = 1; a32 = 1; c21 = 1; c31 = 1", "has no weights"},
        {"A = [0 0; 1/2 0; -1 2]; b = [1 4 1]", "weights only once divided by 6"},
        {"order = 15\n" HEUN, "in:1: order is 15, more than the limit of 14"},
        {"A(65,1) = 1; b(65) = 1", "more than the limit of 64"},
        {"A(2,1) = 1; b(2) = 1\nA(99999,1) = 1", "in:2: A[1,1] is unknown"}};
    assert_all_rejected(cases, RS_COUNT(cases));
}

TEST(bad_layouts) {
    static const char *const cases[][2] = {
        {"0 |\n"
         "1/2 | 1/2\n"
         "1 | -1 2",
         "in:3: expected Butcher's layout, but no row of weights"},
        {"0 |\n"
         "1/2 | 1/2\n"
         "1 | -1\n"
         " | 1/6 2/3 1/6",
         "in:3: stage 3 has 1 coefficients, but needs 2"},
        {"0 |\n"
         "1/2 | 1/2\n"
         "1 | -1 2\n"
         " | 1/6 2/3",
         "in:4: this row of weights has 2 entries, but there are 3 stages"},
        {"0;;\n"
         "1;#DIV/0!;\n"
         "b;0,5;0,5",
         "in:2: cannot read '#DIV/0!'"},
        {"0,,\n"
         "1,NaN,\n"
         ",0.5,0.5",
         "in:2: cannot read 'NaN'"},
        {"0,,\n"
         "1,1,\n"
         ",0.5,0.5\n"
         ",NaN,0",
         "in:4: cannot read 'NaN'"},
        {"0,,\n"
         "1,1,\n"
         ",0.5,0.5\n"
         ",1,oops",
         "in:4: cannot read 'oops'"},
        {"1/2\n"
         "-1 2\n"
         "1/6 2/3 1/6\n"
         "1/4 1/2 1/4",
         "in:3: this row could be the last stage or the first row of weights"},
        {"0 |\n"
         "1 | 1\n"
         " | 1/2 1/2\n"
         "Page 2\n"
         " | 1 0",
         "in:5: these numbers belong to no array"},
        {"0;;\n"
         "1;02-Jan;\n"
         "b;0,5;0,5",
         "in:2: cannot read '02-Jan'"},
        {"0;;\n"
         "1;1;\n"
         "b;1 2;0,5",
         "in:3: b[1] is unknown"}};
    assert_all_rejected(cases, RS_COUNT(cases));
}

typedef struct {
    const char *before, *repeated;
    int count;
    const char *after, *cause;
} flood;

static const char *write_flood(const flood *f) {
    rs_text text = {0};
    rs_text_add(&text, f->before);
    for (int k = 0; k < f->count; k++)
        rs_text_add(&text, f->repeated);
    rs_text_add(&text, f->after);
    const char *path = scratch_file("flood", text.data);
    rs_text_clear(&text);
    return path;
}

/* The sanitizers reserve more address space than any cap allows. */
TEST(the_limits_hold_under_a_cap_on_memory_and_time) {
    static const flood floods[] = {
        {"{\"alpha\": [], \"b\": [", "1,", 65, "]}", "65 stages, more than the limit of 64"},
        {"A = [1]; b = [", "1 ", 65, "]", "65 stages, more than the limit of 64"},
        {"", "0 | 1\n", 70, "", "limit of 64 stages"},
        {"{\"alpha\": [[0]], \"b\": [0.", "3", RS_MAX_DIGITS + 1, "]}", "limit of 10000"},
        {"A = [0]; b = [0.", "3", RS_MAX_DIGITS + 1, "]", "limit of 10000"},
        {"{\"alpha\": [[0]], \"b\": [1e", "9", 30, "]}", "limit of 100000"},
        {"A = [0]; b = [1D-100001", "", 0, "]", "exponent passes the limit"},
        {"{\"alpha\": ", "[", 100000, "", "limit of 64"},
        {"A = ", "[", 100000, "", "A is unknown"},
        {"A = [0]; b = [2", "^2", 100000, "]", "b is unknown"},
        {"\\[ A = ", "{", 100000, "", "A is unknown"},
        {"", "                                ", (RS_MAX_INPUT_BYTES >> 5) + 1, "",
         "limit of 16 MiB"},
        {"{\"alpha\": [], \"b\": [", "1,", 300000, "]}", "more values than the limit"},
        {"A = [", "1,", 600000, "]", "limit of size"},
        {"", "1;", 210000, "", "cells than the limit"},
        {"x = 1.5\n", "x = x * x\n", 60, "A = [x]; b = [1]", "is unknown"},
        {"x = [1]\n", "x = [x x]\n", 60, "A = x; b = [1]", "is unknown"}};
    const char *sanitize = getenv("SANITIZE");
    const char *cap = sanitize && *sanitize ? "" : "ulimit -v 1000000; ulimit -t 5;";
    for (int k = 0; k < RS_COUNT(floods); k++) {
        const outcome result =
            run("%s OPENBLAS_NUM_THREADS=1 rowsmith convert %s", cap, write_flood(&floods[k]));
        assert_contains(result.err, floods[k].cause);
        assert_contains(result.err, "/flood:");
        assert_int_equal(result.status, 2);
        assert_string_equal(result.out, "");
    }
}

/* Whatever is cut off or overwritten, the reader gives a table or names a place. */
TEST(damaged_text_is_read_or_refused) {
    static const char *const samples[] = {
        "{\"gamma\": 0.5, \"a\": [[], [2]], \"c\": [[], [\"-4/3\"]], \"m\": [1.5, 0.25]}",
        "function f(T)\n g = 1//2; A = T[0 0; 2g 0]; C21 = -inv(g)^2\n b = [A[2,1], 1]'\nend",
        "x_a[2][2] = {{0}, {(double)1/2}}, x_b[] = {.5, .5}; x_a_l = [.5]; x_b_l = [.5 .5]",
        "\\begin{array}{c|cc} 0 \\\\ 1 & \\frac{\\sqrt{4}}{2} \\\\ \\hline & .5 & .5 \\end{array}",
        "Heun;;\n0;;\n1;1;\nb;0,5;0,5\nbhat;1;0"};
    static const char symbols[] = "()[]{}=,;:|&\\'\"#%!/*^-._ \n019abceA";
    rs_random random = rs_random_stream(1, 0);
    for (int trial = 0; trial < 3000; trial++) {
        char *text = rs_copy_string(samples[trial % RS_COUNT(samples)]);
        const int length = (int)strlen(text);
        for (int k = trial % 4; k > 0; k--)
            text[rs_random_below(&random, length)] =
                symbols[rs_random_below(&random, sizeof symbols - 1)];
        rs_tableau *table;
        rs_error error;
        if (rs_tableau_load_text(&table, text,
                                 trial % 4 ? length : rs_random_below(&random, length), "in",
                                 &(rs_load_options){0}, &error) != RS_OK)
            require(error.status == RS_BAD_INPUT && strncmp(error.message, "in:", 3) == 0 &&
                    !table);
        rs_tableau_free(table);
        free(text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_json),
        cmocka_unit_test(bad_source_text),
        cmocka_unit_test(source_text_that_makes_no_one_table),
        cmocka_unit_test(bad_layouts),
        cmocka_unit_test(the_limits_hold_under_a_cap_on_memory_and_time),
        cmocka_unit_test(damaged_text_is_read_or_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
