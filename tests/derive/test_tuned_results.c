/* The bundled tuned tables meet the figures of docs/tuning.md. */
#include "integrate/problems/open.h"
#include "integrate/race/cost.h"
#include "integrate/race/run.h"
#include "tests/support/support.h"

static const rs_cost_model BOX_COSTS = {.jacobian = 3, .factor = 5, .solve = 1, .f = 1};

/* The costs of reaching 1e-2, 1e-3 and 1e-4, from tolerances 1e-1 to 10^-4.5. */
static void measure(double reached[3], const char *name, const rs_test_problem *test,
                    rs_cost_model model) {
    enum { RUNS = 8 };
    rs_tableau *table = load_table("%s", name);
    rs_method *method;
    require(rs_method_from_table(&method, table, NULL) == RS_OK);
    double errors[RUNS], costs[RUNS];
    for (int k = 0; k < RUNS; k++) {
        const rs_run result = rs_run_case(method, test, 0, pow(10, -1 - k / 2.0), NULL);
        errors[k] = result.error;
        costs[k] = rs_cost_of_run(&model, method, &result.counters);
    }
    for (int k = 0; k < 3; k++)
        reached[k] = rs_cost_at_error(errors, costs, RUNS, pow(10, -2 - k));
    rs_method_free(method);
    rs_tableau_free(table);
}

static void assert_chemistry_gain(const char *problem, const char *rival, double least) {
    rs_problem_list list = {0};
    require(rs_open_problems(&list, problem, NULL, NULL) == RS_OK);
    double ours[3], theirs[3];
    measure(ours, "smith3air", list.items[0], BOX_COSTS);
    measure(theirs, rival, list.items[0], BOX_COSTS);
    assert_true(sqrt(theirs[0] * theirs[1] / (ours[0] * ours[1])) >= least);
    assert_true(ours[2] <= theirs[2]);
    rs_problem_list_clear(&list);
}

TEST(smith3air_beats_rodas3_1_on_the_box_model) {
    need_shared();
    assert_chemistry_gain(SHARED "saprc99.json", SHARED "faulty/kpp-rodas3-1.json", 1.25);
}

TEST(smith3air_beats_our_general_method_on_a_mechanism_that_it_never_saw) {
    assert_chemistry_gain("examples/problems/smog.json", "smith4loose", 1.25);
}

/* The ring modulator is left to `race`, since it takes seconds. */
TEST(smith4loose_needs_less_work_than_rodas4_and_rodas5p_on_the_validation_set) {
    need_shared();
    static const char *const names[] = {"smith4loose", SHARED "tableaus/rodas4.json",
                                        SHARED "tableaus/rodas5p.json"};
    const rs_cost_model models[] = {{.solve = 1}, {.f = 1}};
    rs_problem_list list = {0};
    require(rs_open_problems(&list, "pollution,beam,akzo,medical-akzo", NULL, NULL) == RS_OK);
    for (int model = 0; model < RS_COUNT(models); model++) {
        double products[] = {1, 1, 1}, reached[3];
        for (int k = 0; k < RS_COUNT(names); k++)
            for (int problem = 0; problem < list.count; problem++) {
                measure(reached, names[k], list.items[problem], models[model]);
                products[k] *= reached[1];
            }
        assert_true(products[0] < products[1] && products[0] < products[2]);
    }
    rs_problem_list_clear(&list);
}

TEST(both_fit_the_solvers_that_they_are_for) {
    const char *report = run("rowsmith check smith3air").out;
    assert_contains(report, "3 evaluations of f a step");
    assert_contains(report, "fits kpp, micm");
    assert_contains(run("rowsmith check smith4loose").out, "odeint, openfoam");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smith3air_beats_rodas3_1_on_the_box_model),
        cmocka_unit_test(smith3air_beats_our_general_method_on_a_mechanism_that_it_never_saw),
        cmocka_unit_test(smith4loose_needs_less_work_than_rodas4_and_rodas5p_on_the_validation_set),
        cmocka_unit_test(both_fit_the_solvers_that_they_are_for)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
