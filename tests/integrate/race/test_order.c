/* Fixed steps, the order test and `rowsmith order`. */
#include "base/json.h"
#include "integrate/race/order.h"
#include "tests/integrate/implicit_tables.h"
#include "tests/support/methods.h"
#include "tools/bench/paper_printed.h"

static void assert_matches_the_paper(const char *name, int paper_column) {
    rs_method *method = load_method("%s", name);
    for (int problem = 0; problem < RS_ORDER_PROBLEMS; problem++) {
        rs_order_table table;
        require(rs_order_run(&table, method, rs_order_tests[problem], 0, 0, NULL) == RS_OK);
        assert_int_equal(table.rows, problem ? 7 : 5);
        for (int column = RS_ORDER_MAIN; column <= RS_ORDER_EMBEDDED; column++)
            for (int row = 0; row < table.rows; row++) {
                const double printed = printed_errors[problem][column][row][paper_column];
                if (!agrees_with_print(table.error[column][row], printed))
                    fail_msg("%s: %.4e where the paper has %.2e", name, table.error[column][row],
                             printed);
            }
    }
    rs_method_free(method);
}

TEST(tsit5da_gives_the_papers_errors) {
    assert_matches_the_paper("tsit5da", TSIT5DA);
}

TEST(the_rodas_methods_give_the_papers_errors) {
    need_shared();
    assert_matches_the_paper(SHARED "tableaus/rodas3p.json", RODAS3P);
    assert_matches_the_paper(SHARED "tableaus/rodas4p.json", RODAS4P);
    assert_matches_the_paper(SHARED "tableaus/rodas5p.json", RODAS5P);
    assert_matches_the_paper(SHARED "tableaus/rodas6p.json", RODAS6P);
}

static void assert_precise_order(const char *name, rs_order_column column, int order) {
    rs_method *method = load_method("%s", name);
    const double coarse =
        rs_fixed_step_error(method, rs_order_tests[RS_PROBLEM_INDEX1], column, 0x1p-7, false, 40);
    const double fine =
        rs_fixed_step_error(method, rs_order_tests[RS_PROBLEM_INDEX1], column, 0x1p-8, false, 40);
    assert_near(log2(coarse / fine), order, 0.1);
    for (int problem = 0; problem < RS_ORDER_PROBLEMS; problem++)
        assert_near(rs_fixed_step_error(method, rs_order_tests[problem], column, 0.125, false, 40),
                    rs_fixed_step_error(method, rs_order_tests[problem], column, 0.125, false, 0),
                    1e-13);
    rs_method_free(method);
}

TEST(mpfr_agrees_with_double_and_keeps_the_order_below_its_round_off) {
    assert_precise_order("smith6p19", RS_ORDER_MAIN, 6);
    assert_precise_order("smith6p19", RS_ORDER_EMBEDDED, 5);
    assert_precise_order("smith6p19", RS_ORDER_DENSE, 5);
    assert_precise_order("tsit5da-100", RS_ORDER_MAIN, 5);
}

static rs_method_arrays arrays_of(const rs_tableau *table, double values[][19 * 19]) {
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < table->parts[part].rows * table->parts[part].columns; k++)
            values[part][k] = rs_number_get_d(&table->parts[part].entries[k].number);
    return (rs_method_arrays){.scheme = table->scheme,
                              .form = table->form,
                              .stages = table->stages,
                              .dense_rows = table->parts[RS_PART_DENSE].rows,
                              .gamma = values[RS_PART_DIAGONAL][0],
                              .stage = values[RS_PART_STAGE],
                              .coupling = values[RS_PART_COUPLING],
                              .weights = values[RS_PART_WEIGHTS],
                              .embedded = values[RS_PART_EMBEDDED],
                              .dense = values[RS_PART_DENSE]};
}

static rs_status test_arrays(const rs_method_arrays *arrays, int order) {
    rs_method *method;
    require(rs_method_from_arrays(&method, arrays, NULL) == RS_OK);
    const rs_expected_orders expected = {.ode = order,
                                         .embedded_ode = order - 1,
                                         .dae = order,
                                         .embedded_dae = order - 1,
                                         .dense = order - 1};
    const rs_status status = rs_order_test(method, &expected, NULL);
    rs_method_free(method);
    return status;
}

static void assert_arrays_are_judged(const char *name, rs_form form, int order) {
    rs_tableau *loaded = load_table("%s", name), *table;
    require(rs_tableau_convert(&table, loaded, form, NULL) == RS_OK);
    double values[RS_PART_COUNT][19 * 19] = {0};
    rs_method_arrays arrays = arrays_of(table, values);
    assert_int_equal(test_arrays(&arrays, order), RS_OK);
    assert_int_equal(test_arrays(&arrays, order + 2), RS_FAULT);
    for (rs_part part = 0; part <= RS_PART_DENSE; part++) {
        if (!rs_tableau_has(table, part))
            continue;
        /* Not the first column: in a da table, no order depends on that of gamma. */
        const int index = part <= RS_PART_COUPLING ? 5 * table->stages + 3 : 0;
        double *entry = part == RS_PART_DIAGONAL ? &arrays.gamma : values[part] + index;
        const double kept = *entry;
        *entry += 1e-5;
        assert_int_equal(test_arrays(&arrays, order), RS_FAULT);
        *entry = kept;
    }
    rs_tableau_free(table);
    rs_tableau_free(loaded);
}

TEST(arrays_in_either_form_pass_and_fail_with_one_digit_changed) {
    for (rs_form form = RS_FORM_CLASSICAL; form <= RS_FORM_TRANSFORMED; form++) {
        assert_arrays_are_judged("smith6p19", form, 6);
        assert_arrays_are_judged("tsit5da", form, 5);
    }
}

TEST(bad_arrays_are_refused_by_entry) {
    rs_method_arrays arrays = {.scheme = RS_SCHEME_ROW,
                               .form = RS_FORM_TRANSFORMED,
                               .stages = 2,
                               .stage = (const double[]){0, 1, 0, 0},
                               .weights = (const double[]){1, 0}};
    rs_method *method;
    rs_error error;
    assert_int_equal(rs_method_from_arrays(&method, &arrays, &error), RS_BAD_INPUT);
    assert_contains(error.message, "'coupling' is missing");
    arrays.coupling = (const double[]){0, 0, NAN, 0};
    assert_int_equal(rs_method_from_arrays(&method, &arrays, &error), RS_BAD_INPUT);
    assert_contains(error.message, "a[1,2] must be 0");
    arrays.stage = (const double[]){0, 0, 1, 0};
    assert_int_equal(rs_method_from_arrays(&method, &arrays, &error), RS_BAD_INPUT);
    assert_contains(error.message, "c[2,1] is not finite");
    arrays.coupling = arrays.stage;
    assert_int_equal(rs_method_from_arrays(&method, &arrays, &error), RS_BAD_INPUT);
    assert_contains(error.message, "gamma is 0");
}

TEST(published_tables_pass_and_shipped_faults_fail) {
    need_shared();
    const char *loop =
        "for f in " SHARED "%s/*.json; do rowsmith order $f >/dev/null; echo $?; done | sort -u";
    assert_string_equal(run(loop, "tableaus").out, "0\n");
    assert_string_equal(run(loop, "faulty").out, "1\n");
}

TEST(the_command_prints_errors_orders_and_a_verdict) {
    outcome result = run("rowsmith order tsit5da");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "6.25e-02    4.03e-09   5.22    4.13e-05   5.59");
    assert_contains(result.out, "Passed: ODE order 5(4), DAE order 5(4), dense order 4.");
    result = run("rowsmith order tsit5da --problem index1 --digits 30 --halvings 1 --json");
    cJSON *json = cJSON_Parse(result.out);
    assert_true(cJSON_IsTrue(cJSON_GetObjectItem(json, "passed")));
    const cJSON *problems = cJSON_GetObjectItem(json, "problems");
    assert_int_equal(cJSON_GetArraySize(problems), 1);
    assert_int_equal(cJSON_GetArraySize(cJSON_GetObjectItem(problems->child, "steps")), 6);
    cJSON_Delete(json);
    assert_contains(run("rowsmith order fehlberg45").out, "Skipped: index1 is a DAE");
    assert_contains(run("rowsmith order %s", scratch_file("t.json", UNEQUAL_DIAGONAL)).out,
                    "Passed: ODE order 2(1).");
}

TEST(the_command_refuses_what_it_cannot_run) {
    outcome result = run("rowsmith order tsit5da --problem protero");
    assert_int_equal(result.status, 2);
    assert_contains(result.err, "did you mean 'prothero'");
    assert_int_equal(run("rowsmith order fehlberg45 --problem index1").status, 2);
    assert_int_equal(run("rowsmith order tsit5da --digits 10001").status, 2);
    result = run("rowsmith order %s",
                 scratch_file("full.json", PAIR("", "\"alpha\": [[0, 0], [1, 0]], \"b\": [1, 0]",
                                                "\"alpha\": [[0, 1], [0, 1]], \"b\": [0, 1]")));
    assert_int_equal(result.status, 2);
    assert_contains(result.err, "full.json: our integrator takes a pair only if");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tsit5da_gives_the_papers_errors),
        cmocka_unit_test(the_rodas_methods_give_the_papers_errors),
        cmocka_unit_test(mpfr_agrees_with_double_and_keeps_the_order_below_its_round_off),
        cmocka_unit_test(arrays_in_either_form_pass_and_fail_with_one_digit_changed),
        cmocka_unit_test(bad_arrays_are_refused_by_entry),
        cmocka_unit_test(published_tables_pass_and_shipped_faults_fail),
        cmocka_unit_test(the_command_prints_errors_orders_and_a_verdict),
        cmocka_unit_test(the_command_refuses_what_it_cannot_run)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
