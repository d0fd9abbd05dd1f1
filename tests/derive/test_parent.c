/* Recipes that start from a table, and dense output that stays bounded. */
#include "tests/support/recipes.h"

static void assert_part_kept(const rs_tableau *child, const rs_tableau *parent, rs_part part,
                             double tolerance) {
    const rs_array *array = rs_tableau_array(parent, part);
    for (int i = 0; i < array->rows; i++)
        for (int j = 0; j < array->columns; j++)
            assert_near(value(child, part, i, j), value(parent, part, i, j), tolerance);
}

/* The largest |R(z, tau)| of a lower triangular table at z = -1e6, for tau = 0.1 to 0.9. */
static double stiff_dense_growth(const rs_tableau *table) {
    const double z = -1e6;
    double stages[RS_MAX_STAGES], largest = 0;
    for (int i = 0; i < table->stages; i++) {
        stages[i] = 1;
        for (int j = 0; j < i; j++)
            stages[i] += z * value(table, RS_PART_STAGE, i, j) * stages[j];
        stages[i] /= 1 - z * value(table, RS_PART_STAGE, i, i);
    }
    fmpq_t tau, basis;
    fmpq_init(tau);
    fmpq_init(basis);
    for (int k = 1; k < 10; k++) {
        double r = 1;
        fmpq_set_si(tau, k, 10);
        for (int j = 0; j < table->stages; j++) {
            r += z * stages[j] * value(table, RS_PART_WEIGHTS, 0, j) * k / 10;
            for (int row = 0; row < table->parts[RS_PART_DENSE].rows; row++) {
                rs_dense_basis(basis, tau, row);
                r += z * stages[j] * rs_fmpq_get_d(basis) * value(table, RS_PART_DENSE, row, j);
            }
        }
        largest = fmax(largest, fabs(r));
    }
    fmpq_clear(tau);
    fmpq_clear(basis);
    return largest;
}

#define CASH_KARP                                                                                  \
    "{'name': 'Cash-Karp', 'scheme': 'rk', 'alpha': [[0, 0, 0, 0, 0, 0], ['1/5', 0, 0, 0, 0, 0],"  \
    "['3/40', '9/40', 0, 0, 0, 0], ['3/10', '-9/10', '6/5', 0, 0, 0],"                             \
    "['-11/54', '5/2', '-70/27', '35/27', 0, 0],"                                                  \
    "['1631/55296', '175/512', '575/13824', '44275/110592', '253/4096', 0]],"                      \
    "'b': ['37/378', 0, '250/621', '125/594', 0, '512/1771'],"                                     \
    "'bhat': ['2825/27648', 0, '18575/48384', '13525/55296', '277/14336', '1/4']}"

TEST(dense_output_gets_the_extra_stages_that_it_needs_and_the_parent_keeps_its_fractions) {
    rs_tableau *parent = load_table("%s", quoted_file("parent.json", CASH_KARP));
    for (int order = 3; order <= 5; order++) {
        char *recipe = rs_format("{'from': 'parent.json', 'dense': {'order': %d}}", order);
        rs_tableau *table = derive(recipe, 40);
        const rs_summary summary = sound_summary(table);
        assert_true(summary.dense_order == order && summary.embedded_ode_order == 4);
        assert_int_equal(table->stages, order == 3 ? 6 : order == 4 ? 7 : 9);
        assert_int_equal(summary.stages_needed, 6);
        assert_string_equal(table->parent, "Cash-Karp");
        assert_string_equal(entry(table, RS_PART_STAGE, 5, 3), "44275/110592");
        for (rs_part part = RS_PART_STAGE; part <= RS_PART_EMBEDDED; part++)
            assert_part_kept(table, parent, part, 0);
        rs_tableau_free(table);
        free(recipe);
    }
    rs_tableau_free(parent);
}

TEST(a_condition_on_the_dense_weights_holds_and_may_name_an_extra_stage) {
    quoted_file("parent.json", CASH_KARP);
    rs_tableau *table = derive("{'from': 'parent.json', 'dense': {'order': 4, 'conditions': "
                               "['dbtau = e[1] at 0', 'dbtau = e[7] at 1']}}",
                               30);
    assert_int_equal(table->stages, 7);
    for (int j = 0; j < 7; j++) {
        double at_end = value(table, RS_PART_WEIGHTS, 0, j);
        assert_near(at_end - value(table, RS_PART_DENSE, 0, j), j == 0, 1e-14);
        for (int row = 0; row < 3; row++)
            at_end += value(table, RS_PART_DENSE, row, j);
        assert_near(at_end, j == 6, 1e-13);
    }
    rs_tableau_free(table);
}

TEST(a_new_embedded_method_leaves_the_method_its_form_and_its_dense_output_alone) {
    assert_int_equal(run("rowsmith convert smith5p --form transformed -o $TMP/p.json").status, 0);
    rs_tableau *parent = load_table("%s", scratch_path("p.json"));
    rs_tableau *table = derive("{'from': 'p.json', 'embedded_ode_order': 4}", 30);
    const rs_summary before = sound_summary(parent), after = sound_summary(table);
    assert_true(table->form == RS_FORM_TRANSFORMED && !after.blind);
    assert_true(after.dae_order == 5 && after.embedded_ode_order == 4 && after.dense_order == 4);
    assert_true(after.l_stable == RS_YES && after.p_conditions == before.p_conditions);
    assert_true(after.embedded_a_stable == RS_YES && fabs(after.embedded_r_infinity) <= 0.5);
    double change = 0;
    for (int j = 0; j < table->stages; j++)
        change +=
            fabs(value(table, RS_PART_EMBEDDED, 0, j) - value(parent, RS_PART_EMBEDDED, 0, j));
    assert_true(change > 0.01);
    for (rs_part part = 0; part <= RS_PART_DENSE; part++)
        if (part != RS_PART_EMBEDDED)
            assert_part_kept(table, parent, part, 1e-13);
    rs_tableau_free(table);
    rs_tableau_free(parent);
}

#define ESDIRK                                                                                     \
    "{'scheme': 'rk', 'structure': 'esdirk', 'stages': 6, 'order': 4, 'stage_order': 2, "          \
    "'gamma': '1/4', 'ties': ['b = alpha[s]'], 'stability': 'L'"

TEST(the_dense_output_of_an_esdirk_is_bounded_unless_the_recipe_says_otherwise) {
    assert_int_equal(run("rowsmith derive %s -o $TMP/esdirk.json", recipe_file(ESDIRK "}")).status,
                     0);
    const char *const recipes[] = {ESDIRK ", 'dense': {'order': 3}}",
                                   "{'from': 'esdirk.json', 'dense': {'order': 3}}",
                                   ESDIRK ", 'dense': {'order': 3, 'bounded': false}}"};
    for (int k = 0; k < RS_COUNT(recipes); k++) {
        rs_tableau *table = derive(recipes[k], 30);
        const rs_summary summary = sound_summary(table);
        const bool bounded = k < 2;
        assert_true(summary.l_stable == RS_YES && summary.dense_order == 3);
        assert_int_equal(stiff_dense_growth(table) < 20, bounded);
        assert_int_equal(summary.warnings, !bounded);
        rs_tableau_free(table);
    }
}

TEST(mistakes_about_a_parent_are_named) {
    static const char *const cases[][2] = {
        {"{'from': 'fehlberg45'}", "needs something to design"},
        {"{'from': 'absent.json', 'embedded_order': 3}", "absent.json"},
        {"{'from': 'fehlberg45', 'embedded_order': 3, 'order': 6}", "higher order"},
        {"{'from': 'fehlberg45', 'embedded_order': 3, 'scheme': 'row'}", "has the scheme rk"},
        {"{'from': 'fehlberg45', 'embedded_order': 3, 'stages': 2}", "the parent has 6"},
        {"{'from': 'smith5p', 'embedded_order': 3, 'gamma': 1}", "keeps its entries"},
        {"{'from': 'fehlberg45', 'dense': {'order': 3, 'conditions': ['b . c = 1/2']}}",
         "write btau"},
        {"{'from': 'fehlberg45', 'embedded_order': 3, 'conditions': ['btau . c = 1']}",
         "belongs in dense.conditions"},
        {"{'table': 'x'}", "needs \"from\""}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const outcome result = run("rowsmith derive %s", recipe_file(cases[k][0]));
        assert_int_equal(result.status, 2);
        assert_contains(result.err, cases[k][1]);
    }
}

TEST(the_result_never_replaces_its_parent) {
    quoted_file("parent.json", CASH_KARP);
    assert_int_equal(run("rowsmith derive %s -o $TMP/parent.json",
                         recipe_file("{'from': 'parent.json', 'dense': {'order': 3}}"))
                         .status,
                     2);
}

TEST(the_shared_recipes_that_tie_a_published_table_keep_its_properties) {
    need_shared();
    static const char *const names[] = {"verner6-every-entry-tied", "ties-of-100-digits",
                                        "approximate-loses-stability"};
    for (int k = 0; k < RS_COUNT(names); k++) {
        char *path = rs_format(SHARED "recipes/%s.json", names[k]);
        rs_tableau *table = derive(path, 100);
        const rs_summary summary = sound_summary(table);
        assert_int_equal(summary.ode_order, k ? 4 : 6);
        assert_true(k == 0 || (summary.l_stable == RS_YES && stiff_dense_growth(table) < 3));
        rs_tableau_free(table);
        free(path);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            dense_output_gets_the_extra_stages_that_it_needs_and_the_parent_keeps_its_fractions),
        cmocka_unit_test(a_condition_on_the_dense_weights_holds_and_may_name_an_extra_stage),
        cmocka_unit_test(
            a_new_embedded_method_leaves_the_method_its_form_and_its_dense_output_alone),
        cmocka_unit_test(the_dense_output_of_an_esdirk_is_bounded_unless_the_recipe_says_otherwise),
        cmocka_unit_test(mistakes_about_a_parent_are_named),
        cmocka_unit_test(the_result_never_replaces_its_parent),
        cmocka_unit_test(the_shared_recipes_that_tie_a_published_table_keep_its_properties)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
