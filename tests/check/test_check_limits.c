/* Tables at the limits: order 14, and thousands of digits. */
#include "base/random.h"
#include "conditions/reached.h"
#include "tests/support/spoil.h"

static fmpq *value_at(const rs_tableau *table, rs_part part, int row, int column) {
    return rs_tableau_entry(table, part, row, column)->number.value;
}

/* The weight of the result with 2j steps in the extrapolation of those with 2, 4, ..., 2k. */
static void extrapolation_weight(fmpq_t weight, int j, int k) {
    fmpq_one(weight);
    for (int i = 1; i <= k; i++)
        if (i != j) {
            fmpq_mul_si(weight, weight, j * j);
            fmpq_div_fmpz(weight, weight, &(fmpz){j * j - i * i});
        }
}

/* The extrapolated explicit midpoint rule, which has order 2k and k^2 + 1 stages. */
static rs_tableau *extrapolated_midpoint(int k) {
    rs_tableau *table = rs_tableau_new(RS_SCHEME_RK, RS_FORM_CLASSICAL, k * k + 1);
    rs_tableau_shape(table, RS_PART_STAGE, table->stages);
    rs_tableau_shape(table, RS_PART_WEIGHTS, 1);
    for (int j = 1; j <= k; j++) {
        const int before = (j - 1) * (j - 1); /* the stage of step n is before + n */
        for (int n = 1; n < 2 * j; n++) {
            fmpq_set_si(value_at(table, RS_PART_STAGE, before + n, 0), n % 2, 2 * (ulong)j);
            for (int m = n - 1; m > 0; m -= 2)
                fmpq_set_si(value_at(table, RS_PART_STAGE, before + n, before + m), 1, (ulong)j);
            fmpq *weight = value_at(table, RS_PART_WEIGHTS, 0, before + n);
            extrapolation_weight(weight, j, k);
            fmpq_mul_si(weight, weight, n % 2);
            fmpq_div_fmpz(weight, weight, &(fmpz){j});
        }
    }
    rs_position cursor = {0};
    for (rs_entry *entry; (entry = rs_tableau_next(table, &cursor));)
        rs_number_set_fmpq(&entry->number, entry->number.value);
    return table;
}

TEST(order_14_is_judged_and_no_higher_claim_is_taken) {
    rs_tableau *table = rounded(extrapolated_midpoint(7), RS_FORM_AUTO, 25);
    table->claims.ode = 14;
    rs_report *report;
    require(rs_check(&report, table, &(rs_check_options){.skip_diagnosis = true}, NULL) == RS_OK);
    assert_int_equal(report->summary.faults + report->summary.warnings, 0);
    assert_int_equal(report->summary.ode_order, 14);
    assert_false(report->summary.ode_order_at_least);
    rs_report_free(report);
    rs_tableau_free(table);
    const outcome result =
        run("echo '{\"order\":16,\"alpha\":[[0.5]],\"b\":[1]}' | rowsmith emit -");
    assert_int_equal(result.status, 2);
    assert_contains(result.err, "14");
}

TEST(a_typo_is_repaired_at_high_order) {
    rs_tableau *table = extrapolated_midpoint(5);
    assert_int_equal(rs_order_reached(table, RS_WEIGHT_MAIN, RS_ON_ODES, RS_MAX_ORDER, 1e-20), 10);
    set_entry(table, (rs_position){RS_PART_STAGE, 22, 19}, "1/6");
    rs_report *report = audit(table);
    require(report->faults.count == 1);
    assert_contains(rs_report_fault(report, 0), "alpha[23,20] is 1/6 and should be 1/5");
    assert_contains(rs_report_fault(report, 0), "instead of 10");
    rs_report_free(report);
}

static void assert_same_residuals(const rs_tableau *table, int order) {
    rs_forest forest;
    rs_program program;
    rs_fractions values;
    rs_forest_init(&forest, rs_scheme_of(table->scheme)->ode_trees);
    rs_forest_grow(&forest, order);
    rs_program_init(&program, 0);
    for (int tree = 0; tree < forest.count; tree++) {
        rs_require_tree(&program, &forest, tree, table->scheme, RS_WEIGHT_MAIN);
        rs_require_tree_in_halves(&program, &forest, tree, table->scheme, RS_WEIGHT_MAIN);
    }
    fmpq *residuals = _fmpq_vec_init(program.condition_count);
    rs_fractions_init(&values, table);
    require(rs_evaluate_fractions(residuals, &program, &values));
    for (int k = 0; k < program.condition_count; k += 2)
        assert_true(fmpq_equal(residuals + k, residuals + k + 1));
    _fmpq_vec_clear(residuals, program.condition_count);
    rs_fractions_clear(&values);
    rs_program_clear(&program);
    rs_forest_clear(&forest);
}

TEST(a_tree_in_halves_is_the_same_condition) {
    rs_tableau *tables[] = {
        table_from("{'alpha':[[1,2,3],[5,7,11],[13,17,19]],'b':[2,3,5]}"),
        table_from(
            "{'scheme':'row','alpha':[[],[2],[3,5]],'gamma':[[7],[11,7],[13,17,7]],'b':[2,3,5]}"),
        table_from("{'scheme':'ark','explicit':{'alpha':[[],[2],[3,5]],'b':[7,11,13]},"
                   "'implicit':{'alpha':[[1,2,3],[5,7,11],[13,17,19]],'b':[2,3,5]}}")};
    for (int k = 0; k < RS_COUNT(tables); k++) {
        assert_same_residuals(tables[k], k < 2 ? 9 : 6);
        rs_tableau_free(tables[k]);
    }
}

TEST(a_long_table_is_judged_to_its_last_digits) {
    static const char radau[] = "{'alpha':[['5/12','-1/12'],['3/4','1/4']],'b':['3/4','1/4']}";
    rs_report *report = audit(rounded(table_from("%s", radau), RS_FORM_AUTO, RS_MAX_DIGITS));
    assert_int_equal(report->summary.faults, 0);
    assert_int_equal(report->summary.ode_order, 3);
    assert_int_equal(report->summary.stage_order, 2);
    assert_int_equal(report->summary.l_stable, RS_YES);
    assert_true(report->good_digits >= RS_MAX_DIGITS - 1);
    rs_report_free(report);
}

TEST(a_long_table_that_fails_early_is_never_taken_at_full_length) {
    rs_tableau *table = extrapolated_midpoint(3);
    rs_random random = rs_random_stream(3, 0);
    rs_position cursor = {0};
    for (rs_entry *entry; (entry = rs_tableau_next(table, &cursor));) {
        fmpq_mul_si(entry->number.value, entry->number.value, 1 + rs_random_below(&random, 90));
        fmpq_div_fmpz(entry->number.value, entry->number.value, &(fmpz){97});
        rs_number_set_rounded(&entry->number, entry->number.value, 9900);
    }
    rs_report *report = audit(table);
    assert_int_equal(report->summary.ode_order, 0);
    assert_int_equal(report->summary.digits, 9900);
    assert_false(report->given->checked.has_variant[RS_AS_GIVEN]);
    rs_report_free(report);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(order_14_is_judged_and_no_higher_claim_is_taken),
        cmocka_unit_test(a_typo_is_repaired_at_high_order),
        cmocka_unit_test(a_tree_in_halves_is_the_same_condition),
        cmocka_unit_test(a_long_table_is_judged_to_its_last_digits),
        cmocka_unit_test(a_long_table_that_fails_early_is_never_taken_at_full_length)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
