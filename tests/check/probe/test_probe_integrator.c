/* The probe, the check and the integrator must agree on every bundled table. */
#include <glob.h>

#include "rowsmith/catalogue.h"
#include "rowsmith/check.h"
#include "tests/check/probe/stepping.h"
#include "tests/support/methods.h"

static int jacobian(double t, const double *y, double *out, void *data) {
    const rs_probe *probe = data;
    for (int i = 0; i < probe->size; i++) {
        out[i + i * probe->size] = -probe->components[i].algebraic;
        for (int k = 0; k < probe->components[i].child_count; k++)
            if (child_of(probe, i, k) >= 0)
                out[i + child_of(probe, i, k) * probe->size] += product_without(probe, i, k, t, y);
    }
    return 0;
}

static int time_derivative(double t, const double *y, double *out, void *data) {
    const rs_probe *probe = data;
    for (int i = 0; i < probe->size; i++) {
        out[i] = 0;
        for (int k = 0; k < probe->components[i].child_count; k++)
            if (child_of(probe, i, k) < 0)
                out[i] += product_without(probe, i, k, t, y);
    }
    return 0;
}

/* The order at time `at` of one step of length 1, which must be decided and not depend on t. */
static int probed_order(const rs_tableau *table, rs_probe_options options, double at) {
    rs_probe *probe = new_probe(options);
    const int size = probe->size;
    double *y = RS_NEW(double, size), *mass = options.dae ? RS_NEW(double, size *size) : NULL;
    for (int i = 0; i < size && mass; i++)
        mass[i + i * size] = !probe->components[i].algebraic;
    const rs_problem problem = {size, tree_f, jacobian, time_derivative, probe, .mass = mass};
    rs_method *method;
    rs_solver *solver;
    require(rs_method_from_table(&method, table, NULL) == RS_OK);
    require(rs_solver_new(&solver, method, &problem, NULL, 0, y, NULL) == RS_OK);
    require(rs_solver_advance_fixed(solver, 1, 1, NULL) == RS_OK);
    require(at == 1 || rs_solver_interpolate(solver, at, y, NULL) == RS_OK);
    rs_probe_result *result =
        judge_printed(probe, at == 1 ? rs_solver_state(solver) : y, "%.17g\n", at);
    const int order = rs_probe_order(result, options.dae ? "dae" : "ode");
    char *text = rs_probe_text(result);
    if (strstr(text, "UNDECIDED") || has_cause(result, "several_steps") ||
        order != rs_probe_order(result, options.dae ? "time_dependent_dae" : "time_dependent"))
        fail_at(__FILE__, __LINE__, rs_tableau_name(table), text);
    rs_free(text);
    rs_probe_result_free(result);
    rs_solver_free(solver);
    rs_method_free(method);
    rs_probe_free(probe);
    free(y);
    free(mass);
    return order;
}

static int at_most(int limit, int order) {
    return order < limit ? order : limit;
}

static void assert_agrees(const char *name) {
    enum { HIGHEST_ODE = 7, HIGHEST_DAE = 6 };
    rs_tableau *table = load_table("%s", name);
    rs_report *report;
    require(rs_check(&report, table, NULL, NULL) == RS_OK);
    const rs_summary *found = rs_report_summary(report);
    if (rs_tableau_scheme(table) == RS_SCHEME_ROW || rs_tableau_scheme(table) == RS_SCHEME_DA) {
        const rs_probe_options ode = {.order = at_most(HIGHEST_ODE, found->ode_order + 1)};
        const rs_probe_options dae = {at_most(HIGHEST_DAE, found->dae_order + 1), .dae = true};
        assert_int_equal(probed_order(table, ode, 1), at_most(HIGHEST_ODE, found->ode_order));
        if (found->dae_order > 0)
            assert_int_equal(probed_order(table, dae, 1), at_most(HIGHEST_DAE, found->dae_order));
        if (found->dense_order > 0)
            assert_in_range(probed_order(table, ode, 0.375), found->dense_order, found->ode_order);
    }
    rs_report_free(report);
    rs_tableau_free(table);
}

TEST(a_step_of_each_bundled_table_has_the_orders_that_the_check_proves) {
    const char *name;
    for (int k = 0; (name = rs_catalogue_name(RS_BUNDLED_TABLE, k)); k++)
        assert_agrees(name);
}

TEST(so_has_a_step_of_each_published_table) {
    need_shared();
    glob_t files;
    require(glob(SHARED "tableaus/*.json", 0, NULL, &files) == 0);
    for (size_t k = 0; k < files.gl_pathc; k++)
        assert_agrees(files.gl_pathv[k]);
    globfree(&files);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_of_each_bundled_table_has_the_orders_that_the_check_proves),
        cmocka_unit_test(so_has_a_step_of_each_published_table)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
