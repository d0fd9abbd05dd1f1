/* Recipes for ODE methods, W-methods and DIRK methods, and what a search says when it fails. */
#include "check/fits.h"
#include "conditions/reached.h"
#include "tests/support/recipes.h"

TEST(an_ode_method_of_order_five_in_six_stages_claims_only_its_ode_orders) {
    rs_tableau *table = derive("smith5ode", 100);
    const rs_summary summary = sound_summary(table);
    assert_true(table->stages == 6 && summary.ode_order == 5 && summary.embedded_ode_order == 4);
    assert_true(summary.dae_order < 5 && summary.l_stable == RS_YES &&
                summary.log10_residual < -90);
    assert_true(summary.embedded_a_stable == RS_YES && fabs(summary.embedded_r_infinity) <= 0.5);
    assert_true(table->claims.ode == 5 && table->claims.embedded_ode == 4 &&
                table->claims.dae == 0);
    rs_tableau_free(table);
}

TEST(ode_orders_may_exceed_dae_orders_also_in_dense_output) {
    rs_tableau *table =
        derive("{'scheme': 'row', 'stages': 5, 'ode_order': 4, 'order': 2, 'gamma': 0.4, "
               "'stability': 'A', 'dense': {'order': 3}, 'tune': {'error': 1}}",
               30);
    const rs_summary summary = sound_summary(table);
    assert_true(summary.ode_order == 4 && summary.dae_order >= 2 && summary.a_stable == RS_YES);
    assert_true(table->claims.ode == 4 && table->claims.dae == 2);
    assert_int_equal(rs_order_reached(table, RS_WEIGHT_DENSE, RS_ON_ODES, 3, 1e-20), 3);
    rs_tableau_free(table);
}

TEST(a_w_method_keeps_both_orders_with_any_jacobian) {
    rs_tableau *table = derive("smith3w", 100);
    const rs_summary summary = sound_summary(table);
    assert_true(table->stages == 4 && summary.w_order == 3 && summary.l_stable == RS_YES);
    assert_int_equal(rs_order_reached(table, RS_WEIGHT_EMBEDDED, RS_AS_W_METHOD, 3, 1e-90), 2);
    assert_string_equal(entry(table, RS_PART_WEIGHTS, 0, 3), entry(table, RS_PART_COUPLING, 3, 3));
    rs_tableau_free(table);
}

TEST(an_esdirk_method_has_its_diagonal_stage_order_and_stability) {
    rs_tableau *table = derive("smith4esdirk", 100);
    const rs_summary summary = sound_summary(table);
    assert_true(summary.ode_order == 4 && summary.embedded_ode_order == 3);
    assert_true(summary.l_stable == RS_YES && summary.embedded_l_stable == RS_YES);
    for (int i = 0; i < 6; i++) {
        assert_string_equal(entry(table, RS_PART_STAGE, i, i), i ? "0.25" : "0");
        assert_string_equal(entry(table, RS_PART_STAGE, 5, i), entry(table, RS_PART_WEIGHTS, 0, i));
    }
    double c[6] = {0};
    for (int i = 0; i < 6; i++) {
        double integral = 0;
        for (int j = 0; j <= i; j++)
            c[i] += rs_number_get_d(&rs_tableau_entry(table, RS_PART_STAGE, i, j)->number);
        for (int j = 0; j <= i; j++)
            integral +=
                rs_number_get_d(&rs_tableau_entry(table, RS_PART_STAGE, i, j)->number) * c[j];
        assert_near(integral, c[i] * c[i] / 2, 1e-14);
    }
    rs_tableau_free(table);
}

TEST(an_esdirk_method_needs_no_stiff_accuracy_for_a_bounded_r) {
    rs_tableau *table = derive("{'scheme': 'rk', 'structure': 'esdirk', 'stages': 4, 'order': 3, "
                               "'gamma': [0.3, 0.9], 'stability': 0.1}",
                               30);
    const rs_summary summary = sound_summary(table);
    assert_true(summary.a_stable == RS_YES && fabs(summary.r_infinity) <= 0.1);
    rs_tableau_free(table);
}

TEST(fits_imposes_the_shape_of_rodas) {
    rs_tableau *table = derive("{'scheme': 'row', 'stages': 6, 'order': 4, 'embedded_order': 3, "
                               "'gamma': 0.25, 'fits': ['odeint', 'openfoam']}",
                               30);
    assert_int_equal(rs_fit_of(table, 30, RS_HOST_ODEINT).misfit, RS_FITS);
    rs_tableau_free(table);
}

#define SDIRK3 "{'scheme': 'rk', 'structure': 'sdirk', 'stages': 3, 'order': 3, 'stability': 'L', "

/* The root of 6 g^3 - 18 g^2 + 9 g - 1 between 1/6 and 1/2. */
TEST(a_typed_algebraic_gamma_is_released_and_a_free_choice_is_not) {
    const outcome result =
        run("rowsmith derive %s", recipe_file(SDIRK3 "'gamma': 0.4358665215084590}"));
    assert_contains(result.err, "released gamma");
    assert_contains(result.out, "gamma was released from the typed 0.4358665215084590");
    assert_contains(result.out, "0.435866521508458999416019451193556842529");
    rs_tableau *table =
        derive("{'scheme': 'row', 'stages': 4, 'order': 3, 'gamma': 0.4358665215084590}", 30);
    assert_string_equal(entry(table, RS_PART_COUPLING, 0, 0), "0.435866521508459");
    assert_string_equal(table->source, "Derived by Rowsmith from random numbers");
    rs_tableau_free(table);
}

TEST(the_source_says_that_a_recipe_pins_entries) {
    rs_tableau *table =
        derive("{'scheme': 'rk', 'stages': 2, 'order': 2, 'ties': ['b[1] = 1/4']}", 20);
    assert_string_equal(
        table->source,
        "Derived by Rowsmith; its recipe fixes 1 entry, and the search found the rest");
    rs_tableau_free(table);
}

TEST(a_failed_search_says_why_and_ends_early) {
    static const char *const cases[][3] = {
        {"{'scheme': 'rk', 'stages': 5, 'order': 5}", "no table in 10 starts",
         "order 5 needs at least 6 stages"},
        {"{'scheme': 'rk', 'stages': 2, 'order': 3}",
         "order 3: ", "by up to 1.7e-01 for the tree y(y(y))"},
        {"{'scheme': 'row', 'stages': 3, 'w_order': 4, 'gamma': 1}", "impossible",
         "a W-method of order 4"},
        {SDIRK3 "'gamma': 0.4, 'stage_order': 2}", "impossible", "of an SDIRK method is at most 1"},
        {SDIRK3 "'gamma': 0.4358}", "no table in 200 starts", "Try gamma = 0.4358665215"},
        {SDIRK3 "'gamma': 0.43586652151234}", "lost in refinement", "stopped early"},
        {"{'scheme': 'row', 'stages': 3, 'ode_order': 3, 'gamma': 0.2, 'stability': 'A'}",
         "missed stability, the closest by 1.7", "another gamma"},
        {"{'scheme': 'rk', 'stages': 2, 'order': 2, 'ties': ['c[2] = 2'], 'tune': {'abscissae': "
         "[0, 1]}}",
         "missed abscissae, the closest by 1:", "widen"},
        {"{'scheme': 'rk', 'stages': 4, 'order': 4, 'dense': {'order': 4}}", "of the dense output",
         "extra_stages"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_tableau *table;
        rs_error error;
        assert_int_equal(try_derive(&table, cases[k][0], 20, &error), RS_NOT_FOUND);
        assert_contains(error.message, cases[k][1]);
        assert_contains(error.message, cases[k][2]);
    }
}

TEST(the_most_digits_give_a_table_that_reads_back) {
    rs_tableau *table =
        derive("{'scheme': 'rk', 'stages': 3, 'order': 3, 'ties': ['c[2] = 1.5']}", RS_MAX_DIGITS);
    assert_true(sound_summary(table).log10_residual < 10 - RS_MAX_DIGITS);
    rs_tableau_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ode_method_of_order_five_in_six_stages_claims_only_its_ode_orders),
        cmocka_unit_test(ode_orders_may_exceed_dae_orders_also_in_dense_output),
        cmocka_unit_test(a_w_method_keeps_both_orders_with_any_jacobian),
        cmocka_unit_test(an_esdirk_method_has_its_diagonal_stage_order_and_stability),
        cmocka_unit_test(an_esdirk_method_needs_no_stiff_accuracy_for_a_bounded_r),
        cmocka_unit_test(fits_imposes_the_shape_of_rodas),
        cmocka_unit_test(a_typed_algebraic_gamma_is_released_and_a_free_choice_is_not),
        cmocka_unit_test(the_source_says_that_a_recipe_pins_entries),
        cmocka_unit_test(a_failed_search_says_why_and_ends_early),
        cmocka_unit_test(the_most_digits_give_a_table_that_reads_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
