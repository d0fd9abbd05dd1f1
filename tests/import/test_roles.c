/* Which array is what: the idioms in which programs keep their tables. */
#include "tableau/tableau.h"
#include "tests/support/imported.h"
#include "tests/support/support.h"

#define KUTTA_A "A = [[0, 0, 0], [1/2, 0, 0], [-1, 2, 0]]\n"
#define KUTTA KUTTA_A "b = [1/6, 2/3, 1/6]\n"
#define BOGACKI "A = [[], [1/2], [0, 3/4], [2/9, 1/3, 4/9]]\nb = [2/9, 1/3, 4/9, 0]\n"
#define BOGACKI_ROWS "a21 = 1/2; a32 = 3/4; a41 = 2/9; a42 = 1/3; a43 = 4/9\n"
#define BOGACKI_ERRORS "btilde1 = 5/72; btilde2 = -1/12; btilde3 = -1/9; btilde4 = 1/8\n"
#define SDIRK_ROWS                                                                                 \
    "a21 = 1/2; a31 = 17/50; a32 = -1/25; a41 = 371/1360; a42 = -137/2720; a43 = 15/544\n"         \
    "a51 = 25/24; a52 = -49/48; a53 = 125/16; a54 = -85/12\n"
#define SSP43_BETA "beta = [[1/2, 0, 0, 0], [0, 1/2, 0, 0], [0, 0, 1/6, 0], [0, 0, 0, 1/2]]"
#define RODAS3_C "c21 = 4; c31 = 1; c32 = -1; c41 = 1; c42 = -1; c43 = -8/3\n"

TEST(the_numbers_tell_nodes_from_weights) {
    static const import_case cases[] = {
        {"letters.py", "a = [0, 1/2, 1]\nb = [[], [1/2], [-1, 2]]\nc = [1/6, 2/3, 1/6]",
         "letters rk 3 sound"},
        {"alpha.py", KUTTA_A "alpha = [1/6, 2/3, 1/6]\nc = [0, 1/2, 1]", "alpha rk 3 sound"},
        {"nameless.py",
         "t = Method([0, .5, 1], [[0, 0, 0], [.5, 0, 0], [-1, 2, 0]], [1/6, 2/3, 1/6])",
         "nameless rk 3 sound"},
        {"short.py", "alpha = [1/2, 1]\nbeta = [[1/2], [-1, 2]]\nc_sol = [1/6, 2/3, 1/6]",
         "short rk 3 sound"},
        {"node.py", KUTTA "c = [0, 1/2, 0.9]", "node rk 3 row-sum"},
        {"nodes.py", KUTTA "c = [0, 1/3, 2/3]", "nodes rk 3 row-sum..."}};
    assert_cases(cases, RS_COUNT(cases));
}

TEST(the_numbers_tell_embedded_weights_from_differences) {
    static const import_case cases[] = {
        {"minus.py", KUTTA "e = [-1/12, 1/6, -1/12]", "minus rk 3(2) sound"},
        {"plus.py", KUTTA "delta = [1/12, -1/6, 1/12]", "plus rk 3(2) sound"},
        {"tilde.py", KUTTA "btilde = [1/4, 1/2, 1/4]", "tilde rk 3(2) sound"},
        {"lower.py", KUTTA_A "second = [1/4, 1/2, 1/4]\nthird = [1/6, 2/3, 1/6]",
         "lower rk 3(2) sound"},
        {"named.py", KUTTA_A "b = [1/4, 1/2, 1/4]\nbhat = [1/6, 2/3, 1/6]", "named rk 2(3) sound"},
        {"offset.c",
         "double a2[] = {.5}, a3[] = {-1, 2}, b[] = {1. / 6, 2. / 3, 1. / 6};\n"
         "double ec[] = {0, -1. / 12, 1. / 6, -1. / 12};",
         "offset rk 3(2) sound"}};
    assert_cases(cases, RS_COUNT(cases));
}

TEST(the_last_row_of_an_implicit_table_is_not_always_its_weights) {
    static const import_case cases[] = {
        {"lobatto.py", "A = [[1/6, -1/3, 1/6], [1/6, 5/12, -1/12], [1/6, 2/3, 1/6]]",
         "lobatto rk 4 sound"},
        {"dirk.py", "A = [[0, 0, 0], [1/4, 1/4, 0], [0, 1, 0]]\nc = [0, 1/2, 1]",
         "dirk unread: dirk.py:1: the table that starts with A has no weights..."},
        {"full.py",
         "A = [[1/30, -1/15, 1/30], [5/24, 1/3, -1/24], [2/15, 11/15, 2/15]]\nc = [0, 1/2, 1]",
         "full unread: full.py:1: the table that starts with A has no weights..."}};
    assert_cases(cases, RS_COUNT(cases));
}

TEST(weights_under_a_second_order_table_are_not_taken_for_an_estimate) {
    static const import_case cases[] = {
        {"under.py",
         "butcher_imp = [[0, 0, 0], [1/4, 1/4, 0], [1/3, 1/3, 1/3], [1/3, 1/3, 1/3]]\n"
         "butcher_exp = [[0, 0, 0], [1/2, 0, 0], [1/2, 1/2, 0], [1/3, 1/3, 1/3]]",
         "under ark 2 sound"},
        {"repeated.py",
         "butcher_matrix = [[0, 0, 0, 0], [1, 0, 0, 0], [1/2, 1/2, 0, 0], [1/2, 0, 1/2, 0],\n"
         "                  [1/2, 0, 1/2, 0]]",
         "butcher rk 2 sound"}};
    assert_cases(cases, RS_COUNT(cases));
}

TEST(a_reading_hides_no_fault) {
    static const import_case cases[] = {
        {"hat.py", BOGACKI "bhat = [-5/72, 1/12, 1/9, -1/8]", "hat rk 3(0) convention"},
        {"errors.py", KUTTA "error_weights = [1/4, 1/2, 1/4]", "errors rk 3(0) ..."},
        {"weight.py", KUTTA_A "b = [1/6, 2/3, 1/5]\nlow = [1/4, 1/2, 1/4]",
         "weight rk 0(2) wrong-entry"},
        {"last.py",
         "A = [[0, 0, 0, 0], [1/2, 0, 0, 0], [0, 3/4, 0, 0], [2/9, 1/3, 4/9, 0]]\n"
         "b = [2/9, 1/3, 5/9, 0]",
         "last rk 0 wrong-entry"},
        {"two.jl",
         BOGACKI_ROWS BOGACKI_ERRORS "bhat1 = 7/24; bhat2 = 1/4; bhat3 = 1/3; bhat4 = 1/9",
         "two rk 3(0) wrong-entry"},
        {"turned.m", "A = [0 1/2 -1; 0 0 2; 0 0 0]; b = [1/6 2/3 1/6];",
         "turned unread: turned.m:1: A makes a method only with its rows and columns exchanged..."},
        {"swapped.py",
         "def make(A, b, c):\n    return Tableau(A=A, b=b, c=c)\n" KUTTA
         "c = [0, 1/2, 1]\nt = Tableau(A=A, b=c, c=b)",
         "swapped rk 0..."},
        {"whole.c", "double A[] = {1 / 2, -1, 2}, b[] = {1. / 6, 2. / 3, 1. / 6};",
         "whole rk 1 ..."}};
    assert_cases(cases, RS_COUNT(cases));
}

TEST(a_name_has_one_meaning_in_a_file) {
    rs_text text = {0};
    for (int k = 0; k < 4; k++)
        rs_text_printf(&text,
                       "def m%d():\n    " KUTTA_A "    b = [1/6, 2/3, 1/6]\n    btilde = [%s]\n", k,
                       k < 3 ? "-1/12, 1/6, -1/12" : "1/4, 1/2, 1/4");
    char *found = describe_tables("many.py", text.data, NULL);
    assert_contains(found, "m2 rk 3(2) sound; m3 rk 3(0) ");
    free(found);
    rs_text_clear(&text);
}

TEST(storage) {
    static const import_case cases[] = {
        {"flat.c", "double A[] = {0, 0, 0, .5, 0, 0, -1, 2, 0}, b[] = {1. / 6, 2. / 3, 1. / 6};",
         "flat rk 3 sound"},
        {"columns.c", "double A[] = {0, .5, -1, 0, 0, 2, 0, 0, 0}, b[] = {1. / 6, 2. / 3, 1. / 6};",
         "columns rk 3 sound"},
        {"padded.c", "double A[8][8] = {{0}, {.5}, {-1, 2}}, b[8] = {1. / 6, 2. / 3, 1. / 6};",
         "padded rk 3 sound"},
        {"unused.c",
         "double A[4][4] = {{0}, {0}, {0, .5}, {0, -1, 2}}, b[4] = {0, 1. / 6, 2. / 3, 1. / 6};",
         "unused rk 3 sound"},
        {"butcher.m", "T = [0 0 0 0; 1/2 1/2 0 0; 1 -1 2 0; 0 1/6 2/3 1/6; 0 1/4 1/2 1/4];",
         "butcher rk 3(2) sound"},
        {"under.py", "A = [[1/2], [-1, 2], [1/6, 2/3, 1/6]]", "under rk 3 sound"},
        {"zero.py", "a10 = 1/2; a20 = -1; a21 = 2; b0 = 1/6; b1 = 2/3; b2 = 1/6",
         "zero rk 3 sound"},
        {"node.c", "double c[] = {.5, 1}, a3[] = {-1, 2}, a4[] = {1. / 6, 2. / 3, 1. / 6};",
         "node rk 3 sound"},
        {"ssp.py",
         "alpha = [[1, 0, 0], [3/4, 1/4, 0], [1/3, 0, 2/3]]\nbeta = [[1, 0, 0], [0, 1/4, 0], [0, "
         "0, 2/3]]",
         "ssp rk 3 sound"},
        {"convex.py",
         "alpha = [[1, 0, 0, 0], [0, 1, 0, 0], [2/5, 0, 1/3, 0], [0, 0, 0, 1]]\n" SSP43_BETA,
         "convex rk 3 row-sum"},
        {"share.py",
         "alpha = [[1, 0, 0], [0, 1/4, 0], [0, 0, 2/3]]\n"
         "beta = [[1, 0, 0], [0, 1/4, 0], [0, 0, 2/3]]",
         "share rk 3 sound"},
        {"ratio.c",
         "int A_num[3][3] = {{0}, {1}, {-1, 2}}, A_den[] = {1, 2, 1}, b_num[] = {1, 4, 1}, b_den = "
         "6;",
         "ratio rk 3 sound"}};
    assert_cases(cases, RS_COUNT(cases));
}

TEST(what_a_program_leaves_out) {
    static const import_case cases[] = {
        {"fsal.jl", BOGACKI_ROWS BOGACKI_ERRORS "c1 = 1/2; c2 = 3/4", "fsal rk 3(2) sound"},
        {"extra.jl",
         BOGACKI_ROWS BOGACKI_ERRORS "a51 = 1/4; a52 = 1/4; a61 = 1/8; a65 = 1/8\n"
                                     "c1 = 1/2; c2 = 3/4; c3 = 1/2; c4 = 1/4",
         "extra rk 3(2) sound"},
        {"sdirk.jl", "gamma = 1/4\n" SDIRK_ROWS, "sdirk rk 4 sound"},
        {"esdirk.jl",
         "γ = 1 - sqrt(2) / 2; a31 = sqrt(2) / 4; a32 = a31; c3 = 1\n"
         "btilde1 = (1 - sqrt(2)) / 3; btilde2 = 1/3; btilde3 = (sqrt(2) - 2) / 3",
         "esdirk rk 2(3) sound"},
        {"rodas.jl", "gamma = 1/2; a31 = 2; a41 = 2\n" RODAS3_C, "rodas row 3(2) sound"},
        {"repeat.jl",
         "gamma = 1/2; a21 = 2; a31 = 48/25; a32 = 6/25; c21 = -8; c31 = 372/25; c32 = 12/5\n"
         "c41 = -112/125; c42 = -54/125; c43 = -2/5; b1 = 19/9; b2 = 1/2; b3 = 25/108; b4 = "
         "125/108",
         "repeat row 4 sound"},
        {"cut.py",
         "A = [[0, 0, 0, 0], [1/2, 0, 0, 0], [0, 1/2, 0, 0], [0, 0, 1, 0]]\nc = [0, 1/2, 1/2, 1]",
         "cut unread: cut.py:1: the table that starts with A has no weights..."}};
    assert_cases(cases, RS_COUNT(cases));
}

TEST(tables_spread_over_scopes_and_calls) {
    static const import_case cases[] = {
        {"Getters.java",
         "class Kutta { double[][] getA() { return new double[][] {{.5}, {-1, 2}}; }\n"
         "double[] getB() { return new double[] {1. / 6, 2. / 3, 1. / 6}; }\n"
         "int getOrder() { return 4; } }",
         "Kutta rk 3 ..."},
        {"calls.py",
         KUTTA "M['kutta'] = Method(A, b)\nA = [[0, 0], [1, 0]]\nb = [1/2, 1/2]\nM['heun'] = "
               "Method(A, b)",
         "kutta rk 3 sound; heun rk 2 sound"},
        {"tags.c",
         "double HEUNA[2][2] = {{0}, {1}}, HEUNb[] = {.5, .5}, HEUNc[] = {0, 1};\n"
         "double MIDA[2][2] = {{0}, {.5}}, MIDb[] = {0, 1}, MIDc[] = {0, .5};",
         "HEUN rk 2 sound; MID rk 2 sound"},
        {"predictor.py", KUTTA "a_predictor = [[], [1], [.4, .6]]", "predictor rk 3 sound"},
        {"types.jl",
         "function Third(::Type{Float64})\nA = [0 0; 0.6666666666666666 0]; b = [0.25, 0.75]\nend\n"
         "function Third(T)\nA = [0 0; 2//3 0]; b = [1//4, 3//4]\nend",
         "Third rk 2 sound"},
        {"changed.py", KUTTA "rescale(A, b)", "changed unread: changed.py:3: ..."}};
    assert_cases(cases, RS_COUNT(cases));
}

#define IMPLICIT "[[0, 0, 0], [0, g, 0], [0, 1 - g, g]]"
#define EXPLICIT "[[0, 0, 0], [g, 0, 0], [1/4, 3/4, 0]]"

TEST(imex_pairs) {
    static const import_case cases[] = {
        {"tags.py", "g = 1 - 2**-0.5\nAi = " IMPLICIT "\nAe = " EXPLICIT "\nb = [0, 1 - g, g]",
         "tags ark 2 sound"},
        {"implied.py", "g = 1 - 2**-0.5\nAt = " IMPLICIT "\nA = " EXPLICIT "\norder = 2",
         "implied ark 2 sound"},
        {"calls.py",
         "g = 1 - 2**-0.5\nb = [0, 1 - g, g]\nars_explicit = T(a=" EXPLICIT ", b=b)\n"
         "ars_implicit = T(a=" IMPLICIT ", b=b)",
         "ars ark 2 sound"},
        {"apart.py",
         "heun_a = [[0, 0], [1, 0]]\nheun_b = [.5, .5]\ntrap_a = [[0, 0], [.5, .5]]\ntrap_b = [.5, "
         ".5]",
         "heun rk 2 sound; trap rk 2 sound"}};
    assert_cases(cases, RS_COUNT(cases));
}

TEST(other_methods_are_named_and_refused) {
    static const import_case cases[] = {
        {"rkn.py",
         "c = [0, 1/2, 1]\nA = [[0, 0, 0], [1/8, 0, 0], [0, 1/2, 0]]\nb = [1/6, 2/3, 1/6]",
         "rkn unread: rkn.py:2: A is the matrix of a Runge-Kutta-Nystrom method..."},
        {"ls.py", "A = [0, -5/9, -153/128]\nB = [1/3, 15/16, 8/15]\nC = [0, 1/3, 3/4]",
         "ls rk 3 sound"},
        {"ab.py", "w = [23/12, -16/12, 5/12]",
         "ab unread: ab.py:1: w holds the coefficients of a linear multistep method..."},
        {"bdf.py", "alpha = [1/2, -2, 3/2]\nbeta = [0, 0, 1]",
         "bdf unread: bdf.py:1: alpha and beta are the coefficients of a linear multistep..."}};
    assert_cases(cases, RS_COUNT(cases));
}

TEST(other_arrays_are_no_table) {
    static const import_case cases[] = {
        {"system.py", "A = [[4, 1], [1, 3]]\nb = [1, 2]\nc = [5, 4]", ""},
        {"chain.py", "A = [[.9, .1], [.2, .8]]\nb = [.5, .5]", ""},
        {"rotation.c", "double a11 = .6, a12 = -.8, a21 = .8, a22 = .6, b1 = 1.5, b2 = 2.5;", ""},
        {"stepper.py",
         "def rk_step(f, A, b, c):\n    return sum(b[i] * f(c[i]) for i in range(len(b)))", ""},
        {"package.json", "{\"format\": \"esm\", \"alpha\": 0.5}", ""},
        {"first.txt", "A = [0 0; 1/3 0]; b = [1/2 1/2]",
         "first unread: first.txt:1: A and its weights reach only order 1 and claim no order..."},
        {"claimed.py", "order = 1\nA = [[0, 0], [1/3, 0]]\nb = [1/2, 1/2]", "claimed rk 1 sound"},
        {"one.py", "def forward_euler():\n    return Tableau(A=[[0]], b=[1], c=[0])",
         "forward_euler rk 1 sound"}};
    assert_cases(cases, RS_COUNT(cases));
}

TEST(a_map_settles_what_is_left_open) {
    static const char *const cases[][3] = {
        {"A = [[0, 0, 0], [1/2, 0, 0], [-1, 2, 0]]\nu = [1/4, 1/2, 1/4]\nv = [0, 1, 0]", "",
         "m unread: m.py:3: both v and u (line 2) could be the weights; settle it with --map b=u"},
        {"A = [[0, 0, 0], [1/2, 0, 0], [-1, 2, 0]]\nu = [1/4, 1/2, 1/4]\nv = [0, 1, 0]",
         "b=u, bhat=none", "m rk 2"},
        {"A = [[0, 1/2, -1], [0, 0, 2], [0, 0, 0]]\nb = [1/6, 2/3, 1/6]", "alpha=A.T",
         "m rk 3 sound"},
        {KUTTA "bhat = lower(b)", "", "bhat is unknown"},
        {KUTTA "bhat = lower(b)", "bhat=none", "m rk 3 sound"},
        {BOGACKI "z = [-5/72, 1/12, 1/9, -1/8]", "bhat=z", "m rk 3(0) convention"},
        {"x21 = 1/3; y1 = 1/2; y2 = 1/2", "alpha=x,b=y,order=1", "m rk 1 sound"},
        {KUTTA, "b=w", "m.py:1: --map gives 'w' the role b, but no numeric variable has that name"},
        {KUTTA, "bhatt=b", "did you mean 'bhat'?"},
        {KUTTA, "b", "--map: expected ROLE=NAME, not 'b'"},
        {KUTTA, "b=b,B=A", "--map: the role B is given twice"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        char *found = describe_tables("m.py", cases[k][0], cases[k][1]);
        assert_contains(found, cases[k][2]);
        free(found);
    }
}

TEST(the_report_names_the_roles_and_what_went_unchecked) {
    const outcome result =
        run("rowsmith check %s --json",
            scratch_file("roles.py",
                         "beta = [[1/2], [-1, 2]]\nw = [1/6, 2/3, 1/6]\nmid = [.3, .1, .1]"));
    assert_int_equal(result.status, 0);
    rs_tableau *table = load_table("%s", scratch_path("roles.py"));
    static const char *const expected[][2] = {{"alpha", "beta"}, {"b", "w"}, {NULL, "mid"}};
    require(table->variable_count == RS_COUNT(expected));
    for (int k = 0; k < RS_COUNT(expected); k++) {
        const rs_file_variable *variable = &table->variables[k];
        assert_true(expected[k][0] ? strcmp(variable->role, expected[k][0]) == 0 : !variable->role);
        assert_string_equal(variable->name, expected[k][1]);
        assert_int_equal(variable->line, k + 1);
        assert_contains(result.out, expected[k][1]);
    }
    rs_tableau_free(table);
}

/* Each number of each table is changed in turn. */
TEST(no_wrong_entry_is_explained_away) {
    static const char *const texts[] = {
        KUTTA "c = [0, 1/2, 1]\ne = [-1/12, 1/6, -1/12]", BOGACKI_ROWS BOGACKI_ERRORS,
        "gamma = 1/4\n" SDIRK_ROWS, "gamma = 1/2; a31 = 2; a41 = 2; order = 3\n" RODAS3_C,
        "x = [[1/2], [0, 1/2], [0, 0, 1]]\ny = [1/6, 1/3, 1/3, 1/6]\nz = [1/2, 1/2, 1]"};
    for (int k = 0; k < RS_COUNT(texts); k++)
        for (const char *at = texts[k]; (at = strchr(at + 1, '/'));) {
            char *text = rs_format("%.*s*1.25%s", (int)(at - texts[k]), texts[k], at);
            char *found = describe_tables("spoiled.py", text, NULL);
            if (!*found || strstr(found, "sound") || strstr(found, "unread"))
                fail_at(__FILE__, __LINE__, text, found);
            free(found);
            free(text);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_numbers_tell_nodes_from_weights),
        cmocka_unit_test(the_numbers_tell_embedded_weights_from_differences),
        cmocka_unit_test(the_last_row_of_an_implicit_table_is_not_always_its_weights),
        cmocka_unit_test(weights_under_a_second_order_table_are_not_taken_for_an_estimate),
        cmocka_unit_test(a_reading_hides_no_fault),
        cmocka_unit_test(a_name_has_one_meaning_in_a_file),
        cmocka_unit_test(storage),
        cmocka_unit_test(what_a_program_leaves_out),
        cmocka_unit_test(tables_spread_over_scopes_and_calls),
        cmocka_unit_test(imex_pairs),
        cmocka_unit_test(other_methods_are_named_and_refused),
        cmocka_unit_test(other_arrays_are_no_table),
        cmocka_unit_test(a_map_settles_what_is_left_open),
        cmocka_unit_test(the_report_names_the_roles_and_what_went_unchecked),
        cmocka_unit_test(no_wrong_entry_is_explained_away)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
