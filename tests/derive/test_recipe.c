#include "base/bundle.h"
#include "derive/design.h"
#include "tests/support/support.h"

#define ROW3 "{\"scheme\": \"row\", \"stages\": 4, \"order\": 3, \"gamma\": 0.5,\n"
#define RK3 "{\"scheme\": \"rk\", \"stages\": 4, \"order\": 3,\n"

static rs_recipe *parse(const char *text) {
    rs_recipe *recipe;
    rs_error error;
    if (rs_recipe_load_text(&recipe, text, strlen(text), "r.json", &error) != RS_OK)
        fail_at(__FILE__, __LINE__, text, error.message);
    return recipe;
}

TEST(every_bundled_recipe_loads_and_describes_itself) {
    int count = 0;
    for (const rs_bundled *entry = rs_bundle; entry->name; entry++) {
        if (entry->kind != RS_BUNDLED_RECIPE)
            continue;
        rs_recipe *recipe = parse(entry->text);
        assert_true(strlen(recipe->description) > 10);
        assert_memory_equal(recipe->name, "Smith", 5);
        rs_recipe_free(recipe);
        count++;
    }
    assert_true(count >= 6);
}

TEST(mistakes_are_named_with_file_line_and_cause) {
    static const char *const cases[][2] = {
        {"", "r.json:1: the file is empty"},
        {"[1]", "a recipe is a JSON object"},
        {"{\"stages\": 3}", "needs a scheme"},
        {"{\"scheme\": \"row\", \"stages\": 3, \"order\": 2}", "needs \"gamma\""},
        {"{\"scheme\": \"row\",\n\"stages\": 65}", "r.json:2: stages is 65"},
        {"{\"format\": \"rowsmith-recipe/2\"}", "rowsmith-recipe/1"},
        {"{\"scheme\": \"da\", \"stages\": 64, \"order\": 12, \"gamma\": 1}", "limit of"},
        {"{\"scheme\": \"rk\", \"stages\": 2, \"order\": 2, \"conditions\": [\"W c = c\"]}",
         "uses W"},
        {"{\"scheme\": \"dirk\"}", "row, da, rk or ark, not \"dirk\""},
        {ROW3 "\"tise\": []}", "r.json:2: unknown key \"tise\"; did you mean 'ties'?"},
        {ROW3 "\"tune\": {\"eror\": 1}}", "did you mean 'error'?"},
        {ROW3 "\"tune\": {\"abscissae\": [1, 0]}}", "least below most"},
        {ROW3 "\"ties\": [\"b = beta[5]\"]}", "r.json:2: \"b = beta[5]\": there is no stage 5"},
        {ROW3 "\"ties\": [\"c[2] = 1\",\n\"alpha[2,1] = 2\"]}",
         "r.json:3: \"alpha[2,1] = 2\": it contradicts"},
        {ROW3 "\"ties\": [\"alpha[2,3] = 1\"]}", "triangular"},
        {ROW3 "\"ties\": [\"b[1..2] = bhat\"]}", "2 entries and another 4"},
        {ROW3 "\"ties\": [\"b[1] = 1/0\"]}", "division by zero"},
        {ROW3 "\"conditions\": [\"b . (c = 1\"]}", "expected ')'"},
        {ROW3 "\"conditions\": [\"b . Q c = 1\"]}", "at 'Q c = 1'"},
        {ROW3 "\"p_conditions\": [\"P10\"]}", "\"P1\" to \"P9\""},
        {ROW3 "\"ode_order\": 2}", "r.json:2: ode_order is 2, but order 3 already gives"},
        {ROW3 "\"stability\": \"B\"}", "r.json:2: stability is \"none\", \"A\", \"L\", or a bound"},
        {ROW3 "\"stability\": 1.5}", "a bound from 0 to 1"},
        {ROW3 "\"stability\": \"A\", \"l_stable\": true}", "contradicts l_stable"},
        {ROW3 "\"embedded_stability\": \"A\"}", "needs an embedded method"},
        {ROW3 "\"structure\": \"sdirk\"}", "structure needs the scheme rk"},
        {ROW3 "\"stage_order\": 2}", "stage_order needs the scheme rk"},
        {ROW3 "\"fits\": [\"pets\"]}", "r.json:2: fits: no solver 'pets'"},
        {ROW3 "\"fits\": [\"kpp\"]}", "KPP needs an embedded method"},
        {ROW3 "\"fits\": [\"odeint\"]}", "has exactly 6 stages"},
        {ROW3 "\"fits\": [\"petsc\"], \"dense\": {\"order\": 3, \"extra_stages\": 4}}",
         "PETSc holds 7 stages, and the recipe has 8"},
        {RK3 "\"structure\": \"dirk\"}", "explicit, sdirk or esdirk"},
        {RK3 "\"structure\": \"sdirk\"}", "needs \"gamma\""},
        {RK3 "\"stability\": \"A\"}", "row, or the structure sdirk or esdirk"},
        {RK3 "\"w_order\": 2}", "w_order needs the scheme row"},
        {RK3 "\"fits\": [\"kpp\"]}", "does not run the scheme rk"},
        {ROW3 "\"dense\": {\"order\": 4}}", "dense needs an order"},
        {ROW3 "\"search\": {\"rank\": \"solves\"}}", "needs a rival"},
        {ROW3 "\"search\": {\"problems\": [\"hirs\"]}}", "r.json:2: "}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_recipe *recipe;
        rs_error error;
        assert_int_equal(
            rs_recipe_load_text(&recipe, cases[k][0], strlen(cases[k][0]), "r.json", &error),
            RS_BAD_INPUT);
        assert_null(recipe);
        assert_contains(error.message, cases[k][1]);
    }
}

TEST(ties_are_eliminated_exactly) {
    rs_recipe *recipe =
        parse(ROW3 "\"ties\": [\"b = beta[s]\", \"c[s] = 1\", \"gamma[3,1..2] = -1/3 gamma\"]}");
    rs_design design;
    rs_design_init(&design, recipe, RS_PHASE_MAIN);
    const rs_packing packing = rs_design_packing(&design);
    require(design.unknowns.map.unknown_count == 9);
    const double x[9] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    double all[21];
    rs_unknowns_expand(all, &design.unknowns, x);
    assert_near(all[rs_at_weight(packing, RS_WEIGHT_MAIN, 1)], all[rs_at_beta(3, 1)], 0);
    assert_near(all[rs_at_weight(packing, RS_WEIGHT_MAIN, 3)], 0.5, 0);
    assert_near(all[rs_at_alpha(packing, 3, 2)], 1 - 8 - 9, 0);
    assert_near(all[rs_at_beta(2, 1)] - all[rs_at_alpha(packing, 2, 1)], -1.0 / 6, 1e-15);
    rs_design_clear(&design);
    rs_recipe_free(recipe);
}

static int condition_count(const char *text) {
    rs_recipe *recipe = parse(text);
    rs_design design;
    rs_design_init(&design, recipe, RS_PHASE_MAIN);
    const int count = design.equations.program.condition_count;
    rs_design_clear(&design);
    rs_recipe_free(recipe);
    return count;
}

TEST(conditions_that_the_ties_imply_are_dropped) {
#define ORDER6                                                                                     \
    "{\"scheme\": \"row\", \"stages\": 16, \"order\": 6, \"embedded_order\": 5, \"gamma\": 0.26, " \
    "\"ties\": [\"b = beta[s]\""
    assert_int_equal(condition_count(ORDER6 "]}"), 130 + 40);
    assert_int_equal(condition_count(ORDER6 ", \"alpha[s] = bhat\"]}"), 130 - 52 + 40);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_bundled_recipe_loads_and_describes_itself),
        cmocka_unit_test(mistakes_are_named_with_file_line_and_cause),
        cmocka_unit_test(ties_are_eliminated_exactly),
        cmocka_unit_test(conditions_that_the_ties_imply_are_dropped)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
