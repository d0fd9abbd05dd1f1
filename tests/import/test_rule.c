/* The rule that accepts a reading: what is a table, what is faulty, and what is of another kind. */
#include <sys/stat.h>

#include "rowsmith/import.h"
#include "tests/support/imported.h"
#include "tests/support/support.h"

#define RK4_ROWS "[[0, 0, 0, 0], [1/2, 0, 0, 0], [0, 1/2, 0, 0], [0, 0, 1, 0]]\n"
#define RK4_WEIGHTS "[1/6, 1/3, 1/3, 1/6]\n"
#define KUTTA_ROWS "[[0, 0, 0], [1/2, 0, 0], [-1, 2, 0]]\n"

TEST(a_name_makes_nothing_sound) {
    static const char *const names[] = {"A", "butcher_A", "rk4_tableau", "runge_kutta_matrix"};
    for (int k = 0; k < RS_COUNT(names); k++) {
        char *text = rs_format("%s = " RK4_ROWS, names[k]);
        char *found = describe_tables("rk4.py", text, NULL);
        assert_contains(found, "unread: rk4.py:1: the table that starts with");
        free(found);
        free(text);
    }
}

static void assert_faulty(char *text) {
    char *found = describe_tables("spoiled.py", text, NULL);
    if (!*found || strstr(found, "sound") || strstr(found, "unread"))
        fail_at(__FILE__, __LINE__, text, found);
    free(found);
    free(text);
}

/* Each fraction is made far too large, and each two are changed together. */
TEST(a_badly_wrong_entry_or_two_typos_leave_a_faulty_table) {
    static const char *const texts[] = {
        "A = " RK4_ROWS "b = " RK4_WEIGHTS, "A = [1/2, 0, 1/2, 0, 0, 1]\nb = " RK4_WEIGHTS,
        "a21 = 1/3; a31 = -1/3; a32 = 1; a41 = 1; a42 = -1; a43 = 1\n"
        "b1 = 1/8; b2 = 3/8; b3 = 3/8; b4 = 1/8; c2 = 1/3; c3 = 2/3; c4 = 1",
        "A = [[5/12, -1/12], [3/4, 1/4]]\nb = [3/4, 1/4]\nc = [1/3, 1]\norder = 3"};
    for (int k = 0; k < RS_COUNT(texts); k++)
        for (const char *text = texts[k], *at = text; (at = strchr(at + 1, '/'));) {
            assert_faulty(rs_format("%.*s*1000%s", (int)(at - text), text, at));
            for (const char *next = at; (next = strchr(next + 1, '/'));)
                assert_faulty(rs_format("%.*s*1.25%.*s*1.125%s", (int)(at - text), text,
                                        (int)(next - at), at, next));
        }
}

TEST(small_and_unnamed_tables_are_read_whole) {
    static const import_case cases[] = {
        {"dense.cpp", "Scheme s{{1.0}, {{1.0}}, {0.5, 0.5}, {1.0, 0.0}, {{0.0, 0.5}, {0.0, 0.5}}};",
         "dense rk 2(1) sound"},
        {"short.cpp",
         "Scheme s{{0, 1, .5}, {{0}, {0, 1}, {0, .25, .25}}, {0, 1. / 6, 1. / 6, 2. / 3}};",
         "short rk 3 sound"},
        {"rows.cpp",
         "Scheme s{{0, 0, 1, .5}, {{0}, {0}, {0, 0, 1}, {0, 0, .25, .25}},\n"
         "         {0, 0, 1. / 6, 1. / 6, 2. / 3}};",
         "rows rk 3 sound"},
        {"copies.c",
         "double A[2][2] = {{0}, {.25}}, b[] = {.5, .5}, c[] = {0, .25};\n"
         "long double A_l[2][2] = {{0}, {.26L}}, b_l[] = {.5L, .5L}, c_l[] = {0, .26L};",
         "copies rk 1 wrong-entry..."},
        {"estimate.jl",
         "t = RK(A = [0 0 0; 1/2 0 0; -1 2 0], b = [1/6, 2/3, 1/6], bEEst = [1/5, 1/2, 1/4])",
         "estimate rk 3(0) wrong-entry"},
        {"powers.cpp",
         "Scheme s{{.5, 1}, {{.5}, {-1, 2}}, {1. / 6, 2. / 3, 1. / 6},\n"
         "         {{0, 1, -5. / 6}, {0, 0, .7}, {0, 0, 1. / 6}}};",
         "powers rk 3 wrong-entry dense"},
        {"half.jl",
         "t = IMEXTableau(a_exp = [0 0 0; 1/2 0 0; 0 1 0], a_imp = [0 0 0; 0 1/2 0; 1/3 0 1/2])",
         "half ark 0..."},
        {"pair.jl", "t = IMEXTableau(a_exp = [0 0; 1 0], a_imp = [0 0; 0 1])", "pair ark 1 sound"}};
    assert_cases(cases, RS_COUNT(cases));
}

TEST(equations_met_by_chance_make_no_table) {
    static const import_case cases[] = {
        {"noise.jl", "b_n = [0.3 0.1 0.2; 0.1 0.3 0.2]\ntspan_n = (0.0, 1.0)", ""},
        {"program.py",
         "A_ub = [[.5, 0, 0], [1, .5, 0], [2, 1, 3]]\nb_ub = [0, 0, 1]\nc = [2, 3, 4]", ""},
        {"control.py", "a = [[.5, 0], [0, .25]]\nb = [[1, 0], [0, 1]]\nc = [[1, 1]]", ""},
        {"split.py", "a = [2/3, -2/3, 1]\nb = [7/24, 3/4, -1/24]", ""},
        {"modes.py", "expected = [[.5, 0], [0, .5]]\nmode = [0, 1]", ""},
        {"gas.py", "density = [.1, .2, .3, .4]\nheat = [.1, .1, .1, .1, .1, .1, .2, .1, .1, .1]",
         ""}};
    assert_cases(cases, RS_COUNT(cases));
}

TEST(other_methods_have_a_kind_and_no_table) {
    static const char *const cases[][2] = {
        {"multistep", "w = [23/12, -16/12, 5/12]"},
        {"nystrom", "c = [0, 1/2, 1]\nA = [[0, 0, 0], [1/8, 0, 0], [0, 1/2, 0]]\n"
                    "b = [1/6, 2/3, 1/6]"},
        {"stochastic", "A0 = " KUTTA_ROWS "B0 = [[0, 0, 0], [1, 0, 0], [1/2, 1/4, 0]]\n"
                       "alpha = [1/6, 2/3, 1/6]"},
        {"stochastic", "a021 = 1/2; a031 = -1; a032 = 2; a121 = 1; a131 = 1; b021 = 1; b121 = 1\n"
                       "b131 = -1; b221 = 1; alpha1 = 1/6; alpha2 = 2/3; alpha3 = 1/6"},
        {"stochastic", "w = Coeffs(a=[[1/2], [0, 1]], b=[1/4, 1/2, 1/4])\n"
                       "t = StochasticTableau(a=[[1/2], [-1, 2]], b=[1/6, 2/3, 1/6], noise=w)"},
        {"exponential", "A = [['0', '0'], ['phi_1', '0']]\nb = ['phi_1 - phi_2', 'phi_2']\n"
                        "c = [0, 1]\nrk = Tableau(A, b, c)"},
        {"partitioned", "alpha00 = " KUTTA_ROWS "alpha0j = " KUTTA_ROWS "alphaj0 = " KUTTA_ROWS
                        "alphajj = " KUTTA_ROWS "c0 = [1/6, 2/3, 1/6]"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_import *import;
        const char *text = cases[k][1];
        require(rs_import_text(&import, text, strlen(text), "m.py", NULL, NULL) == RS_OK);
        if (rs_import_count(import) == 0)
            fail_at(__FILE__, __LINE__, text, "nothing is listed");
        for (int n = 0; n < rs_import_count(import); n++) {
            const rs_imported_table *found = rs_import_at(import, n);
            if (found->table || !found->kind || strcmp(found->kind, cases[k][0]) != 0)
                fail_at(__FILE__, __LINE__, text, found->table ? "a table" : found->reason);
        }
        rs_import_free(import);
    }
}

TEST(a_drift_table_in_a_stochastic_package_is_not_judged) {
    static const char text[] = "a21 = 1/2; a31 = -1; a32 = 2; b1 = 1/6; b2 = 2/3; b3 = 1/6\n"
                               "n21 = -2.5; n32 = 1.75";
    static const char *const folders[] = {"Plain", "StochasticSolvers"};
    for (int k = 0; k < RS_COUNT(folders); k++) {
        require(mkdir(scratch_path(folders[k]), 0700) == 0);
        char *name = rs_format("%s/m.jl", folders[k]);
        char *found = describe_tables(scratch_file(name, text), text, NULL);
        assert_non_null(strstr(found, k ? "of the kind stochastic" : "rk 3 sound"));
        free(found);
        free(name);
    }
}

TEST(coefficients_in_no_known_layout_are_listed) {
    static const import_case cases[] = {
        {"own.jl",
         "BandTableau(alpha, d, e) = expand(alpha, d, e)\n"
         "mine = BandTableau((1/5, 1/3, 1/2, 1), (0, 0, 0.3, 1), (0, 0.2, 0.2))",
         "mine unread: own.jl:2: alpha seems to belong to a method..."},
        {"band.jl",
         "Band(alpha, d, e) = expand(alpha, d, e)\n"
         "mine = Band((1/5, 1/3, 1/2, 1), (0, 0, 0.3, 1), (0, 0.2, 0.2))",
         ""}};
    assert_cases(cases, RS_COUNT(cases));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_name_makes_nothing_sound),
        cmocka_unit_test(a_badly_wrong_entry_or_two_typos_leave_a_faulty_table),
        cmocka_unit_test(small_and_unnamed_tables_are_read_whole),
        cmocka_unit_test(equations_met_by_chance_make_no_table),
        cmocka_unit_test(a_drift_table_in_a_stochastic_package_is_not_judged),
        cmocka_unit_test(coefficients_in_no_known_layout_are_listed),
        cmocka_unit_test(other_methods_have_a_kind_and_no_table)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
