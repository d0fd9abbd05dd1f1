/* Which solvers a table fits, and why not the others. */
#include "check/fits.h"
#include "tests/support/support.h"

#define RODAS_SHAPE "tests/data/emit/rodas-shape.json"

/* Takes over the table. The expected text lists the solvers that fit, each after a space. */
static void assert_fits(rs_tableau *table, int digits, const char *expected) {
    rs_text names = {0};
    for (rs_host host = 0; host < RS_HOST_COUNT; host++) {
        const rs_fit fit = rs_fit_of(table, digits, host);
        assert_int_equal(fit.misfit == RS_FITS, fit.reason[0] == '\0');
        if (fit.misfit == RS_FITS)
            rs_text_printf(&names, " %s", rs_host_name(host));
    }
    assert_string_equal(rs_text_string(&names), expected);
    rs_text_clear(&names);
    rs_tableau_free(table);
}

static void assert_misfit(rs_tableau *table, rs_host host, rs_misfit misfit, const char *reason) {
    const rs_fit fit = rs_fit_of(table, 0, host);
    assert_int_equal(fit.misfit, misfit);
    assert_contains(fit.reason, reason);
    rs_tableau_free(table);
}

static rs_tableau *two_stages(const char *gamma, const char *more) {
    char *text = rs_format("{\"scheme\": \"row\", \"form\": \"classical\", \"alpha\": [[0, 0], "
                           "[1, 0]], \"gamma\": %s, \"b\": [0.5, 0.5]%s}",
                           gamma, more);
    rs_tableau *table = load_table("%s", scratch_file("two.json", text));
    free(text);
    return table;
}

TEST(bundled_tables_fit_by_scheme_and_size) {
    assert_fits(load_table(RODAS_SHAPE), 0, " kpp micm petsc odeint openfoam julia");
    assert_fits(load_table("smith6p19"), 0, " julia");
    assert_fits(load_table("tsit5da"), 16, " julia");
    assert_fits(load_table("fehlberg45"), 0, " petsc julia");
    assert_fits(load_table("tests/data/emit/sdirk.json"), 0, " petsc");
    assert_fits(load_table("tests/data/emit/pair.json"), 0, " petsc");
    assert_fits(load_table("tests/data/emit/gauss.json"), 0, "");
    assert_fits(load_table("tests/data/emit/unequal-diagonal.json"), 0, "");
    assert_fits(two_stages("[[0, 0], [-0.5, 0.5]]", ", \"bhat\": [1, 0]"), 0, " petsc");
    assert_fits(two_stages("[[0.5, 0], [-1, 0.5]]", ""), 0, " petsc julia");
}

TEST(a_misfit_comes_with_its_reason) {
    assert_misfit(load_table("tsit5da"), RS_HOST_PETSC, RS_MISFIT_SCHEME, "has scheme da");
    assert_misfit(load_table("smith6p19"), RS_HOST_MICM, RS_MISFIT_STAGES,
                  "MICM holds 6 stages, and this table has 19");
    assert_misfit(load_table("smith6p19"), RS_HOST_OPENFOAM, RS_MISFIT_SHAPE, "exactly 6 stages");
    assert_misfit(two_stages("[[1, 0], [-1, 2]]", ""), RS_HOST_JULIA, RS_MISFIT_DIAGONAL,
                  "gamma[2,2] differs");
    assert_misfit(two_stages("[[1, 0], [-1, 0]]", ""), RS_HOST_PETSC, RS_MISFIT_DIAGONAL,
                  "keeps the first stage's matrix for all stages, but gamma[2,2] is 0");
    assert_misfit(
        load_table("%s", scratch_file("late.json",
                                      "{\"alpha\": [[0.5, 0], [0.5, 0]], \"b\": [0.5, 0.5]}")),
        RS_HOST_PETSC, RS_MISFIT_DIAGONAL, "alpha[2,2] is 0");
    assert_misfit(two_stages("[[1, 0], [-2, 1]]", ""), RS_HOST_KPP, RS_MISFIT_ESTIMATE, "embedded");
    assert_misfit(two_stages("[[1, 0], [-2, 1]]",
                             ", \"dense\": [[1, -1], [1, -1], [1, -1], [1, -1], [1, -1]]"),
                  RS_HOST_JULIA, RS_MISFIT_DENSE_ROWS, "at most 4 rows");
    run("sed 's/\"bhat\": .*\\]/\"bhat\": [1, 0, 0, 0, 0, 0]/' " RODAS_SHAPE " >%s",
        scratch_path("euler.json"));
    assert_misfit(load_table("%s", scratch_path("euler.json")), RS_HOST_ODEINT, RS_MISFIT_SHAPE,
                  "e is (0, 0, 0, 0, 0, 1)");
}

TEST(published_tables_fit_the_solvers_that_ship_them) {
    need_shared();
    assert_fits(load_table(SHARED "tableaus/rodas4.json"), 16,
                " kpp micm petsc odeint openfoam julia");
    assert_fits(load_table(SHARED "tableaus/rodas4p2.json"), 16,
                " kpp micm petsc odeint openfoam julia");
    assert_fits(load_table(SHARED "tableaus/kpp-ros3.json"), 16, " kpp micm petsc julia");
    assert_fits(load_table(SHARED "tableaus/petsc-assp3p3s1c.json"), 16, " petsc");
    assert_fits(load_table(SHARED "tableaus/rodas6p.json"), 16, " julia");
}

TEST(the_text_report_says_why_a_solver_does_not_fit) {
    const char *report = run("rowsmith check smith6p19 | tr -s ' \\n' ' '").out;
    assert_contains(report, "solvers fits julia.");
    assert_contains(report, "MICM holds 6 stages, and this table has 19");
}

TEST(solvers_are_found_by_name) {
    rs_host host;
    rs_error error;
    assert_int_equal(rs_host_named(&host, "petsc", &error), RS_OK);
    assert_int_equal(rs_host_limits_for(host, RS_SCHEME_ROW).most_stages, 7);
    assert_int_equal(rs_host_limits_for(host, RS_SCHEME_DA).most_stages, 0);
    assert_int_equal(rs_host_named(&host, "boost", &error), RS_BAD_INPUT);
    assert_contains(error.message, "kpp, micm, petsc, odeint, openfoam, julia");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bundled_tables_fit_by_scheme_and_size),
        cmocka_unit_test(a_misfit_comes_with_its_reason),
        cmocka_unit_test(published_tables_fit_the_solvers_that_ship_them),
        cmocka_unit_test(the_text_report_says_why_a_solver_does_not_fit),
        cmocka_unit_test(solvers_are_found_by_name)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
