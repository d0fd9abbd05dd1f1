/* What emit refuses, what it notes, and the values that it writes. */
#include "base/flint.h"
#include "rowsmith/emit.h"
#include "tests/support/support.h"

#define RODAS_SHAPE "tests/data/emit/rodas-shape.json"
#define PAIR "tests/data/emit/pair.json"
#define SDIRK "tests/data/emit/sdirk.json"

/* A Rosenbrock method of order 2 whose second stage repeats the argument of the first. */
static const char repeating[] =
    "{\"scheme\": \"row\", \"form\": \"classical\", \"alpha\": [[0, 0], [0, 0]],"
    "\"gamma\": [[\"1/3\", 0], [\"1/3\", \"1/3\"]], \"b\": [0.5, 0.5], \"bhat\": [1, 0]}";
static const char no_estimate[] = "{\"scheme\": \"row\", \"form\": \"classical\", \"alpha\": [[0]],"
                                  "\"gamma\": [[0.5]], \"b\": [1]}";

static void assert_refused(const char *table, const char *options, const char *reason) {
    const outcome result = run("rowsmith emit %s --force %s", table, options);
    assert_int_equal(result.status, 2);
    assert_string_equal(result.out, "");
    assert_contains(result.err, table);
    assert_contains(result.err, reason);
}

TEST(a_target_refuses_another_scheme_or_form) {
    assert_refused("tsit5da", "--format petsc", "PETSc with the schemes row, rk and ark only");
    assert_refused("tsit5da", "--format micm", "has scheme da");
    assert_refused("fehlberg45", "--format kpp-c", "has scheme rk");
    assert_refused(RODAS_SHAPE, "--format sundials", "takes a Runge-Kutta table");
    assert_refused(RODAS_SHAPE, "--format petsc --form transformed", "the classical form only");
    assert_refused("fehlberg45", "--form transformed", "has no transformed form");
}

TEST(a_target_refuses_a_shape_it_cannot_hold) {
    assert_refused("smith6p19", "--format odeint", "exactly 6 stages, and this table has 19");
    assert_refused(scratch_file("one.json", no_estimate), "--format kpp", "embedded method");
    assert_refused(scratch_file("radau.json",
                                "{\"scheme\": \"rk\", \"form\": \"classical\", \"alpha\": "
                                "[[\"5/12\", \"-1/12\"], [0.75, 0.25]], \"b\": [0.75, 0.25]}"),
                   "--format sundials", "alpha[1,2] lies above the diagonal");
    assert_refused(scratch_file("unequal.json",
                                "{\"scheme\": \"row\", \"form\": \"classical\", \"alpha\": [[0, 0],"
                                "[1, 0]], \"gamma\": [[1, 0], [0, 2]], \"b\": [1, 0]}"),
                   "--format julia", "gamma[2,2] differs");
    assert_refused(scratch_file("huge.json", "{\"scheme\": \"rk\", \"form\": \"classical\","
                                             "\"alpha\": [[0, 0], [\"1e400\", 0]], \"b\": [1, 0]}"),
                   "--format rust", "row 2, column 1 of alpha is outside the range of a double");
    run("sed 's/\"bhat\": .*\\]/\"bhat\": [1, 0, 0, 0, 0, 0]/' " RODAS_SHAPE " >$TMP/euler.json");
    assert_refused(scratch_path("euler.json"), "--format odeint", "e is (0, 0, 0, 0, 0, 1)");
}

static void assert_noted(const char *table, const char *options, const char *note) {
    const outcome result = run("rowsmith emit %s %s", table, options);
    assert_int_equal(result.status, 0);
    assert_contains(result.err, note);
    assert_contains(result.out, " Note: ");
}

TEST(notes_say_what_to_enlarge_and_what_is_lost) {
    assert_noted("smith6p19", "--format kpp", "enlarge ros_A and ros_C to 171, and ros_M");
    assert_noted("smith6p19", "--format petsc",
                 "holds 7 stages, and this table has 19. No version");
    assert_noted(RODAS_SHAPE, "--format petsc", "leaves out the term in f_t");
    assert_noted(RODAS_SHAPE, "--format odeint", "stage 6. Without it the table's has order 3");
    assert_noted(RODAS_SHAPE, "--format kpp", "no dense output");
    assert_noted(scratch_file("one.json", no_estimate), "--format petsc", "-ts_adapt_type none");
    assert_noted("fehlberg45", "--name 'my method*/'", "they use my_method");
    assert_string_equal(run("rowsmith emit tsit5da").err, "");
}

TEST(notes_give_the_change_that_each_solver_needs) {
    assert_noted("smith5p", "--format kpp-c", "write #define Smax 8.");
    assert_noted("smith5p", "--format micm", "enlarge a_ and c_ to 28, and m_");
    assert_noted("smith5p", "--format petsc", "\n    GammaInv[j * s + j] = 1. / GammaInv");
    assert_noted("smith6da", "--format julia", "change Val(12) to Val(14)");
    assert_contains(run("rowsmith emit smith5p --format kpp").out, "rosenbrock_autoreduce.f90");
}

/* Whatever is named must be emitted in turn without a word of a misfit. */
TEST(a_misfit_names_a_bundled_method_that_fits) {
    static const char *const formats[] = {"kpp",   "kpp-c", "micm",  "petsc",   "odeint",
                                          "julia", "gsl",   "scipy", "sundials"};
    for (int k = 0; k < RS_COUNT(formats); k++) {
        const bool takes_da = strstr("julia gsl scipy", formats[k]);
        const outcome result =
            run("rowsmith emit $(rowsmith emit %s --format %s 2>&1 | "
                "sed -n 's/.*The bundled methods* \\([^ ,]*\\).*/\\1/p') --format %s",
                !takes_da            ? "tsit5da"
                : *formats[k] == 'j' ? "tests/data/emit/unequal-diagonal.json"
                                     : "tests/data/emit/sdirk.json",
                formats[k], formats[k]);
        if (result.status != 0 || strstr(result.err, "bundled"))
            fail_at(__FILE__, __LINE__, formats[k], result.err);
    }
    assert_noted("smith6p", "--format petsc", "without a change");
}

TEST(a_claim_that_understates_does_not_set_the_exponent) {
    run("sed 's/^  \"order\": 4/  \"order\": 2/; s/\"embedded_order\": 3/\"embedded_order\": "
        "1/' " RODAS_SHAPE " >%s",
        scratch_path("modest.json"));
    assert_contains(run("cat $TMP/modest.json").out, "\"embedded_order\": 1");
    assert_contains(run("rowsmith emit $TMP/modest.json --format kpp").out, "ros_ELO = 4.0_dp");
    assert_contains(run("rowsmith emit $TMP/modest.json --format petsc --name m").out,
                    "TSRosWRegister(\"m\", 4, 6,");
}

TEST(a_pair_is_written_as_two_tables) {
    const outcome result = run("rowsmith emit " PAIR " --format sundials --name m");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "ARKodeButcherTable m_explicit_table(void)");
    assert_contains(result.out, "ARKodeButcherTable m_implicit_table(void)");
    assert_contains(run("rowsmith emit " PAIR " --format python").out,
                    "implicit_alpha = np.array([\n    [0.0, 0.0],\n    [0.5, 0.5]])");
    run("sed '$!s/\\]},$/], \"dense\": [[-0.5, 0.5]]},/' " PAIR " >$TMP/half.json");
    assert_noted("$TMP/half.json", "--format c", "Only the explicit table has dense output");
}

TEST(latex_draws_a_butcher_array_with_fractions_and_roots) {
    assert_contains(run("rowsmith emit fehlberg45 --format latex").out,
                    "\\begin{array}{c|*{6}{c}}\n0 &  \\\\\n\\frac{1}{4} & \\frac{1}{4} \\\\\n"
                    "\\frac{3}{8} & \\frac{3}{32} & \\frac{9}{32} \\\\\n");
    assert_contains(run("rowsmith emit tests/data/emit/gauss.json --format latex").out,
                    "\\frac{1}{4} & 1/4-\\sqrt{3}/6 \\\\\n");
    assert_contains(run("rowsmith emit " PAIR " --format latex").out, "Implicit table\n\\[");
    assert_noted("smith6p", "--format latex", "the entries are listed");
    assert_contains(run("rowsmith emit smith6p --format latex --digits 7").out, "\\Gamma = ");
}

TEST(a_table_cut_short_states_the_digits_that_hold) {
    const outcome result = run("rowsmith emit tsit5da --digits 12 | rowsmith check -");
    assert_int_equal(result.status, 0);
    assert_contains(result.err, "Rounded to 12 digits, the table is good for only");
}

TEST(whole_solvers_bear_the_name_given) {
    assert_contains(run("rowsmith emit smith5p --format scipy").out, "\nclass Smith5P(");
    assert_contains(run("rowsmith emit smith5p --format scipy --name np").out,
                    "\nclass np_method(");
    const outcome result = run("rowsmith emit smith5p --format gsl --name Mine");
    assert_contains(result.out, "const gsl_odeiv2_step_type *Mine_step = &Mine_gsl_type;");
    assert_null(strstr(result.out, "METHOD_"));
    assert_refused("tests/data/emit/sdirk.json", "--format gsl", "no Newton iteration");
    run("sed 's/\"bhat\": \\[1, 0]/\"bhat\": [0.5, 0.5]/' %s >$TMP/blind.json",
        scratch_file("r.json", repeating));
    assert_contains(run("rowsmith emit $TMP/blind.json --format scipy --force").out,
                    "halves_steps = True");
    assert_noted("tsit5da", "--format gsl", "explicit Runge-Kutta method");
}

TEST(a_fault_needs_force) {
    run("sed 's|3544/2565|3554/2565|' data/tables/fehlberg45.json >%s", scratch_path("slip.json"));
    const char *path = scratch_file("kept.h", "mine\n");
    outcome result = run("rowsmith emit $TMP/slip.json -o %s", path);
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "alpha[6,3]");
    assert_contains(result.err, "--force");
    assert_string_equal(run("cat %s", path).out, "mine\n");
    result = run("rowsmith emit $TMP/slip.json --force");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "// FAULT, emitted by force: \"");
    assert_contains(result.err, "The table has a fault");
}

TEST(orders_that_are_not_claimed_are_found) {
    const outcome result = run("rowsmith emit %s --format kpp", scratch_file("r.json", repeating));
    assert_contains(result.out, " order=2 embedded_order=1 ");
    assert_contains(result.out, "ros_ELO = 2.0_dp\n");
    assert_contains(result.out, "ros_C(1) = 3.0_dp\n");
    assert_contains(result.out, "ros_Gamma(2) = 0.6666666666666666_dp\n");
    assert_contains(result.out, "ros_NewF(1) = .TRUE.\n  ros_NewF(2) = .FALSE.\n");
}

/* Julia may not be installed, so its text is held to values worked out from the definitions. */
TEST(julia_gets_the_fields_of_a_rodas_tableau) {
    outcome result = run("rowsmith emit %s --format julia --digits 5 --force | "
                         "sed -n 's/^ *\\(.*\\) = parse(BigFloat, \"\\(.*\\)\")/\\1=\\2/p' | xargs",
                         scratch_file("r.json", repeating));
    assert_string_equal(result.out, "gamma=0.33333 C[2, 1]=3.0 c[1]=0.0 c[2]=0.0 "
                                    "d[1]=0.33333 d[2]=0.66667 b[1]=0.0 b[2]=1.5 "
                                    "btilde[1]=-3.0 btilde[2]=1.5\n");
    result = run("rowsmith emit %s --format julia", scratch_file("one.json", no_estimate));
    assert_contains(result.out, " nothing)\n");
}

TEST(julia_gets_an_override_and_only_rows_that_it_interpolates) {
    assert_contains(run("rowsmith emit smith6p --format julia").out,
                    "tabtype(::Rodas6P) = smith6p_tableau\n#   solve(problem, Rodas6P())");
    assert_contains(run("rowsmith emit smith7p --format julia").out, "alg_order(::Rodas6P) = 7");
    outcome result = run("rowsmith emit tsit5da --format julia --digits 16");
    assert_contains(result.out,
                    "return Tsit5DATableau(value(A), value(C), time(gamma), value(b), ");
    assert_contains(result.out, "tabtype(::HybridExplicitImplicitRK{typeof(tsit5da_tableau)})");
    assert_contains(result.out, "C[1, 1] = parse(BigFloat, \"0.15\")");
    assert_contains(result.out, "H[1, 1] = parse(BigFloat, \"0.8556749116393667\")");
    assert_contains(run("rowsmith emit smith4da --format julia").out, "H = zeros(BigFloat, 2, 6)");
    scratch_file("r.json", repeating);
    const char *with_rows = "sed 's/}$/, \"dense\": [[1, -1]%s]}/' $TMP/r.json | "
                            "rowsmith emit - --format julia --force";
    assert_contains(run(with_rows, "").out, "H = zeros(BigFloat, 2, 2)");
    result = run(with_rows, ", [1, -1], [1, -1], [1, -1], [1, -1]");
    assert_contains(result.out, "H = zeros(BigFloat, 0, 2)");
    assert_contains(result.err, "would misread this table's 5");
}

TEST(zeros_of_a_long_table_stay_zeros_in_the_other_form) {
    const outcome result = run("rowsmith emit " RODAS_SHAPE " --format python --form transformed");
    assert_contains(result.out, "e = np.array([\n    0.0, 0.0, 0.0, 0.0, 0.0, 1.0])");
    assert_contains(result.out, ", 1.0, 1.0])\n\ngamma_sums");
    assert_contains(result.out, ", 0.0, 0.0])\n");
}

TEST(closed_forms_are_evaluated_to_the_digits_asked) {
    const outcome result =
        run("rowsmith emit " SDIRK " --digits 300 | grep -m1 -o '\"-0.577[0-9]*'");
    MPFR_DECL_INIT(root, 2000);
    mpfr_set_ui(root, 3, MPFR_RNDN);
    mpfr_rec_sqrt(root, root, MPFR_RNDN);
    char expected[320];
    mpfr_snprintf(expected, sizeof expected, "\"-%.300Rf\n", root);
    assert_string_equal(result.out, expected);
}

TEST(the_ending_of_the_output_picks_the_format) {
    assert_contains(run("rowsmith emit tsit5da -o $TMP/t.py && cat $TMP/t.py").out, "import numpy");
    assert_contains(run("rowsmith emit tsit5da --format c -o $TMP/t.py && cat $TMP/t.py").out,
                    "#ifndef TSIT5DA_TABLEAU_H");
}

TEST(the_library_gives_the_text_of_the_command) {
    rs_tableau *table = load_table("tsit5da");
    char *text, *notes;
    rs_error error;
    assert_int_equal(rs_emit(&text, &notes, table, "c", NULL, &error), RS_OK);
    assert_string_equal(text, run("rowsmith emit tsit5da --format c").out);
    assert_string_equal(notes, "");
    rs_free(text);
    rs_free(notes);
    assert_int_equal(rs_emit(&text, &notes, table, "pyton", NULL, &error), RS_BAD_INPUT);
    assert_contains(error.message, "did you mean 'python'");
    assert_true(!text && !notes);
    const rs_emit_options too_long = {.digits = 10001};
    assert_int_equal(rs_emit(&text, NULL, table, "c", &too_long, NULL), RS_BAD_INPUT);
    rs_tableau_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_target_refuses_another_scheme_or_form),
        cmocka_unit_test(a_target_refuses_a_shape_it_cannot_hold),
        cmocka_unit_test(notes_say_what_to_enlarge_and_what_is_lost),
        cmocka_unit_test(notes_give_the_change_that_each_solver_needs),
        cmocka_unit_test(a_misfit_names_a_bundled_method_that_fits),
        cmocka_unit_test(a_claim_that_understates_does_not_set_the_exponent),
        cmocka_unit_test(a_pair_is_written_as_two_tables),
        cmocka_unit_test(latex_draws_a_butcher_array_with_fractions_and_roots),
        cmocka_unit_test(a_table_cut_short_states_the_digits_that_hold),
        cmocka_unit_test(whole_solvers_bear_the_name_given),
        cmocka_unit_test(julia_gets_an_override_and_only_rows_that_it_interpolates),
        cmocka_unit_test(a_fault_needs_force),
        cmocka_unit_test(orders_that_are_not_claimed_are_found),
        cmocka_unit_test(julia_gets_the_fields_of_a_rodas_tableau),
        cmocka_unit_test(zeros_of_a_long_table_stay_zeros_in_the_other_form),
        cmocka_unit_test(closed_forms_are_evaluated_to_the_digits_asked),
        cmocka_unit_test(the_ending_of_the_output_picks_the_format),
        cmocka_unit_test(the_library_gives_the_text_of_the_command)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
