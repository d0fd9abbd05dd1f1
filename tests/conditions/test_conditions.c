#include "conditions/evaluate.h"
#include "conditions/order.h"
#include "conditions/p_conditions.h"
#include "tests/support/support.h"

static double worst_residual(const rs_program *program, const rs_tableau *table) {
    rs_balls values;
    rs_balls_init(&values, table, 200);
    assert_true(rs_balls_convert(&values, RS_FORM_CLASSICAL, 200));
    arb_ptr residuals = _arb_vec_init(program->condition_count);
    assert_true(rs_evaluate_balls(residuals, program, &values, 200));
    double worst = 0;
    for (int k = 0; k < program->condition_count; k++)
        worst = fmax(worst, fabs(rs_arb_midpoint(residuals + k)));
    _arb_vec_clear(residuals, program->condition_count);
    rs_balls_clear(&values);
    return worst;
}

static void assert_order_with_dense_output(const char *name, int order, int p_conditions) {
    rs_tableau *table = load_table("%s", name);
    const rs_scheme scheme = rs_tableau_scheme(table);
    rs_forest forest;
    rs_program program;
    rs_forest_init(&forest, rs_scheme_of(scheme)->trees);
    rs_program_init(&program, order - 2);
    rs_require_orders(&program, &forest, scheme, RS_WEIGHT_MAIN, 1, order);
    for (int weight = RS_WEIGHT_EMBEDDED; weight < order; weight++)
        rs_require_orders(&program, &forest, scheme, weight, 1, order - 1);
    for (int p = 1; p <= p_conditions; p++)
        rs_require_p(&program, p, RS_WEIGHT_MAIN, rs_tableau_stages(table));
    assert_near(worst_residual(&program, table), 0, 1e-10);
    rs_require_orders(&program, &forest, scheme, RS_WEIGHT_EMBEDDED, order, order);
    assert_true(worst_residual(&program, table) > 1e-3);
    rs_program_clear(&program);
    rs_forest_clear(&forest);
    rs_tableau_free(table);
}

TEST(the_papers_tsit5da_meets_the_da_conditions) {
    assert_order_with_dense_output("tsit5da", 5, 0);
}

TEST(published_rodas_tables_meet_the_row_and_p_conditions) {
    assert_order_with_dense_output("smith5p", 5, 8);
    need_shared();
    assert_order_with_dense_output(SHARED "tableaus/rodas5p.json", 5, 8);
    assert_order_with_dense_output(SHARED "tableaus/rodas6p.json", 6, 6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_tsit5da_meets_the_da_conditions),
        cmocka_unit_test(published_rodas_tables_meet_the_row_and_p_conditions)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
