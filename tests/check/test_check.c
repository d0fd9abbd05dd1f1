/* The properties that `check` reports, against published and textbook values. */
#include "conditions/w_method.h"
#include "rowsmith/check.h"
#include "tableau/values.h"
#include "tests/support/spoil.h"

static void assert_same(const cJSON *found, const cJSON *expected, const char *name) {
    if (!found)
        fail_at(__FILE__, __LINE__, expected->string, name);
    if (cJSON_IsString(expected) && strchr(expected->valuestring, '.')) {
        const double value = strtod(expected->valuestring, NULL);
        assert_near(strtod(found->valuestring, NULL), value, 6e-4 * fabs(value));
    } else if (!cJSON_Compare(found, expected, true)) {
        fail_msg("%s: %s differs", name, expected->string);
    }
}

TEST(published_tables_have_their_known_properties) {
    rs_json expected, found;
    read_shared_json(&expected, "tableaus.expected.json");
    assert_int_equal(cJSON_GetArraySize(expected.root), 41);
    for (const cJSON *table = expected.root->child; table; table = table->next) {
        rs_report *report = audit(load_table(SHARED "tableaus/%s.json", table->string));
        assert_int_equal(report->summary.faults, 0);
        assert_int_equal(report->summary.warnings, report->summary.blind);
        char *json = rs_report_json(report), *text = rs_report_text(report);
        require(rs_json_parse(&found, json, "report", NULL) == RS_OK);
        for (const cJSON *key = table->child; key; key = key->next)
            assert_same(rs_json_member(found.root, key->string), key, table->string);
        int lines = 0;
        for (const char *line = text; *line; line = strchr(line, '\n') + 1, lines++)
            assert_true(strcspn(line, "\n") <= 100);
        assert_true(lines <= 24);
        rs_json_clear(&found);
        rs_free(json);
        rs_free(text);
        rs_report_free(report);
    }
    rs_json_clear(&expected);
}

TEST(converted_and_rounded_tables_stay_sound) {
    rs_json expected;
    read_shared_json(&expected, "tableaus.expected.json");
    const rs_check_options quick = {.skip_diagnosis = true};
    for (const cJSON *item = expected.root->child; item; item = item->next) {
        rs_tableau *table = load_table(SHARED "tableaus/%s.json", item->string), *converted;
        const bool swaps =
            table->form == RS_FORM_CLASSICAL && rs_tableau_can_transform(table, NULL) == RS_OK;
        const rs_form form = swaps ? RS_FORM_TRANSFORMED : RS_FORM_CLASSICAL;
        rs_report *given;
        require(rs_check(&given, table, &quick, NULL) == RS_OK);
        require(rs_tableau_convert(&converted, table, form, NULL) == RS_OK);
        rs_tableau *copies[] = {converted, rounded(rs_tableau_copy(table), form, 17),
                                rounded(table, RS_FORM_AUTO, 8)};
        for (int k = 0; k < RS_COUNT(copies); k++) {
            copies[k]->claims = (rs_claims){0};
            rs_report *report = audit(copies[k]);
            if (report->faults.count)
                fail_msg("%s, copy %d: %s", item->string, k, rs_report_fault(report, 0));
            assert_int_equal(report->summary.ode_order, given->summary.ode_order);
            assert_int_equal(report->summary.embedded_ode_order, given->summary.embedded_ode_order);
            /* With a singular B, eight digits leave R unbounded. */
            if (k < 2 || given->summary.dae_order >= 0)
                assert_int_equal(report->summary.a_stable, given->summary.a_stable);
            if (k < 2) {
                assert_int_equal(report->summary.dae_order, given->summary.dae_order);
                assert_int_equal(report->summary.dense_order, given->summary.dense_order);
                assert_int_equal(report->summary.p_conditions, given->summary.p_conditions);
            }
            rs_report_free(report);
        }
        rs_report_free(given);
    }
    rs_json_clear(&expected);
}

TEST(w_methods_and_stability_angles_match_the_literature) {
    need_shared();
    rs_report *report = audit(load_table(SHARED "tableaus/ros34pw2.json"));
    assert_int_equal(report->summary.w_order, 3);
    assert_int_equal(report->summary.l_stable, RS_YES);
    rs_report_free(report);
    report = audit(load_table(SHARED "tableaus/grk4t.json"));
    assert_int_equal(report->summary.w_order, 1);
    assert_near(report->stability[0].angle, 89.3, 0.1);
    assert_int_equal(report->summary.function_evaluations, 3);
    rs_report_free(report);
    report = audit(load_table(SHARED "tableaus/rodas6p.json"));
    assert_int_equal(report->summary.stages_needed, 16);
    assert_int_equal(report->structure.dense_step.stages, 19);
    assert_near(rs_arb_midpoint(report->p.residual + 6), 6e-7, 0.5e-7);
    assert_near(rs_arb_midpoint(report->p.residual + 8), 2e-4, 0.5e-4);
    rs_report_free(report);
}

TEST(a_w_method_and_a_stability_angle) {
    rs_report *report = audit(
        table_from("{'scheme':'row','alpha':[[],[1]],'gamma':[[0.5],[-1,0.5]],'b':[0.5,0.5]}"));
    assert_int_equal(report->summary.w_order, 2);
    rs_report_free(report);
    /* Alexander's three-stage SDIRK formulas, with the smallest root for gamma. */
    const double g = 0.15898389998867654, b1 = -(6 * g * g - 16 * g + 1) / 4,
                 b2 = (6 * g * g - 20 * g + 5) / 4;
    report = audit(table_from("{'alpha':[[%.17g],[%.17g,%.17g],[%.17g,%.17g,%.17g]],"
                              "'b':[%.17g,%.17g,%.17g]}",
                              g, (1 - g) / 2, g, b1, b2, g, b1, b2, g));
    assert_int_equal(report->summary.ode_order, 3);
    assert_int_equal(report->summary.a_stable, RS_NO);
    assert_near(report->stability[0].angle, 75.6, 0.05);
    rs_report_free(report);
}

TEST(dense_output_is_held_to_the_p_conditions_that_it_claims) {
    const unsigned two = rs_p_bit(7) | rs_p_bit(8);
    rs_tableau *table = load_table("smith5p");
    table->dense_p_claims = two;
    char *json = rs_tableau_json(table);
    assert_contains(json, "\"dense_p_conditions\": [\"P7\", \"P8\"]");
    scratch_file("dense.json", json);
    rs_free(json);
    assert_contains(run("rowsmith check $TMP/dense.json --json").out,
                    "\"dense_p_conditions_met\": [\"P7\", \"P8\"]");
    assert_contains(run("sed 's/\"P8\"]/\"P10\"]/' $TMP/dense.json | rowsmith check -").err,
                    "a list of \"P1\" to \"P9\"");
    table->dense_p_claims |= rs_p_bit(9);
    rs_report *report = audit(table);
    require(report->faults.count == 1);
    assert_contains(rs_report_fault(report, 0), "P9 is claimed for the dense output, but at tau");
    assert_int_equal(report->summary.dense_p_conditions, two);
    rs_report_free(report);
    /* b(tau) = tau b meets P7 at tau = 1, where b does, and nowhere else. */
    table = load_table("smith5p");
    rs_tableau_shape(table, RS_PART_DENSE, 1);
    table->claims.dense = 0;
    table->dense_p_claims = rs_p_bit(7);
    report = audit(table);
    assert_true(report->summary.p_conditions & rs_p_bit(7));
    assert_contains(rs_report_fault(report, 0), "|C_2(iy)| reaches");
    rs_report_free(report);
}

TEST(mixed_precisions_are_no_fault) {
    static const char *const tables[] = {
        /* Fractions that approximate 1 - 1/sqrt(2), to 22 digits and to 9. */
        "'alpha':[['76069501249/259717522849',0],['183648021600/259717522849',"
        "'76069501249/259717522849']],'b':['183648021600/259717522849','76069501249/259717522849']",
        "'alpha':[['13860/47321',0],['33461/47321','13860/47321']],'b':['33461/47321','13860/"
        "47321']",
        /* Fourteen digits from an optimiser that stopped at 3e-10. */
        "'alpha':[[],[0.71234567890123],[0.31234567890123,0.21234567890123]],"
        "'b':[0.19296986074250,0.40797494083429,0.39905519874321]",
        /* Doubles beside a constant of nine digits, and beside exact fractions. */
        "'alpha':[[0.292893219,0],[0.7071067811865476,0.292893219]],"
        "'b':[0.7071067811865476,0.2928932188134524]",
        "'alpha':[[],['2/3']],'b':[0.25,0.7500000000000001],'alpha_sums':[0,0.6666666666666666]"};
    for (int k = 0; k < RS_COUNT(tables); k++) {
        rs_report *report = audit(table_from("{'order':2,%s}", tables[k]));
        if (report->faults.count)
            fail_msg("table %d: %s", k, rs_report_fault(report, 0));
        assert_int_equal(report->summary.ode_order, 2);
        rs_report_free(report);
    }
}

TEST(a_stored_closed_form_is_taken_to_every_digit) {
    rs_report *report =
        audit(table_from("{'digits':300,'alpha':[[],['sqrt(2)']],"
                         "'b':['1-sqrt(2)/4','sqrt(2)/4'],'alpha_sums':[0,'sqrt(2)']}"));
    assert_int_equal(report->summary.faults, 0);
    rs_report_free(report);
}

TEST(the_report_says_what_the_reader_saw) {
    rs_tableau *table = load_table("smith5p");
    rs_tableau_add_variable(table, "b", "weights", 7);
    rs_tableau_add_variable(table, NULL, "spare", 9);
    rs_tableau_add_file_fault(
        table, &(rs_file_fault){
                   .kind = "integer-division", .message = "1/2 is 0", .line = 3, .column = 14});
    rs_report *report = audit(table);
    char *text = rs_report_text(report), *json = rs_report_json(report);
    assert_contains(text, "roles      b = weights (line 7)\nunchecked  spare (line 9)");
    assert_contains(json, "\"unchecked\": [{\"variable\": \"spare\", \"line\": 9}]");
    assert_contains(json, "\"fits\": [\"julia\"]");
    rs_diagnostic fault;
    require(rs_report_fault_at(&fault, report, 0));
    assert_string_equal(fault.kind, "integer-division");
    assert_true(fault.line == 3 && fault.column == 14);
    assert_false(rs_report_fault_at(&fault, report, 1));
    rs_free(text);
    rs_free(json);
    rs_report_free(report);
}

TEST(w_method_conditions_are_counted_once) {
    const int totals[] = {1, 3, 8, 21, 58, 166};
    rs_forest forest;
    rs_program program;
    rs_forest_init(&forest, RS_TREES_ODE);
    rs_program_init(&program, 0);
    for (int order = 1; order <= RS_COUNT(totals); order++) {
        rs_require_w_order(&program, &forest, RS_WEIGHT_MAIN, order);
        assert_int_equal(program.condition_count, totals[order - 1]);
    }
    rs_program_clear(&program);
    rs_forest_clear(&forest);
}

TEST(implicit_runge_kutta_methods) {
    static const struct {
        const char *alpha, *b;
        int order;
        rs_answer a_stable, l_stable;
        double r_infinity;
    } cases[] = {
        {"[[1]]", "[1]", 1, RS_YES, RS_YES, 0},
        {"[[0,0],[0.5,0.5]]", "[0.5,0.5]", 2, RS_YES, RS_NO, -1},
        {"[[0.25]]", "[1]", 1, RS_NO, RS_NO, -3},
        {"[['5/12','-1/12'],['3/4','1/4']]", "['3/4','1/4']", 3, RS_YES, RS_YES, 0},
        {"[['1/4','1/4-sqrt(3)/6'],['1/4+sqrt(3)/6','1/4']]", "[0.5,0.5]", 4, RS_YES, RS_NO, 1},
        {"[[0.25,-0.03867513459481287],[0.5386751345948129,0.25]]", "[0.5,0.5]", 4, RS_YES, RS_NO,
         1},
        {"[[0,0,0],['5/24','1/3','-1/24'],['1/6','2/3','1/6']]", "['1/6','2/3','1/6']", 4, RS_YES,
         RS_NO, 1},
        /* TR-BDF2, whose R is bounded only up to rounding. */
        {"[[0,0,0],[0.2928932188134524,0.2928932188134524,0],[0.3535533905932738,0."
         "3535533905932738,0.2928932188134524]]",
         "[0.3535533905932737,0.3535533905932738,0.2928932188134525]", 2, RS_YES, RS_YES, 0},
        /* A pole at z = -2. */
        {"[[-0.5,0],[0,1.5]]", "[-0.125,1.125]", 1, RS_NO, RS_NO, 0}};
    static const int stage_orders[RS_COUNT(cases)] = {1, 2, 1, 2, 2, 2, 3, 2, 1};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_report *report =
            audit(table_from("{'scheme':'rk','alpha':%s,'b':%s}", cases[k].alpha, cases[k].b));
        assert_int_equal(report->summary.stage_order, stage_orders[k]);
        assert_int_equal(report->summary.stiffly_accurate == RS_YES,
                         k == 0 || k == 1 || k == 3 || k == 6 || k == 7);
        assert_int_equal(report->summary.faults, 0);
        assert_int_equal(report->summary.ode_order, cases[k].order);
        assert_int_equal(report->summary.a_stable, cases[k].a_stable);
        assert_int_equal(report->summary.l_stable, cases[k].l_stable);
        assert_near(report->summary.r_infinity, cases[k].r_infinity, 1e-14);
        rs_report_free(report);
    }
}

TEST(explicit_stability_intervals) {
    rs_report *report = audit(table_from(
        "{'scheme':'rk','alpha':[[],[0.5],[0,0.5],[0,0,1]],'b':['1/6','1/3','1/3','1/6']}"));
    assert_near(report->stability[0].real_interval, 2.785293563405282, 1e-9);
    assert_near(report->stability[0].imaginary_interval, sqrt(8), 1e-9);
    assert_int_equal(report->summary.a_stable, RS_NOT_APPLICABLE);
    assert_true(report->summary.log10_residual == -INFINITY);
    rs_report_free(report);
    report = audit(table_from("{'scheme':'rk','alpha':[[],[1]],'b':[0.5,0.5]}"));
    assert_near(report->stability[0].real_interval, 2, 1e-9);
    assert_near(report->stability[0].imaginary_interval, 0, 0);
    rs_report_free(report);
    report = audit(load_table("tsit5da"));
    assert_near(report->stability[0].real_interval, 3.5068, 1e-4);
    assert_near(report->summary.ode_error_norm, 1.385e-4, 1e-7);
    assert_near(report->summary.error_norm, 0.1992, 1e-4);
    assert_int_equal(report->structure.stiffly_accurate[0], RS_YES);
    rs_report_free(report);
}

static bool warns_of(const rs_report *report, const char *kind) {
    for (int k = 0; k < report->warnings.count; k++)
        if (strcmp(report->warnings.items[k].kind, kind) == 0)
            return true;
    return false;
}

TEST(unequal_diagonals_and_warnings) {
    rs_report *report = audit(table_from(
        "{'scheme':'row','alpha':[[0,0],[0,0]],'gamma':[[0.25],[0,0.75]],'b':[0.5,0.5]}"));
    assert_int_equal(report->summary.ode_order, 2);
    assert_near(report->summary.r_infinity, 1 - 2 - 2.0 / 3, 1e-15);
    assert_true(warns_of(report, "r-infinity"));
    rs_report_free(report);
    /* Both stages are the same on a linear problem. */
    report = audit(table_from(
        "{'scheme':'row','alpha':[[0,0],[1,0]],'gamma':[[1],[-1,1]],'b':[1,0],'bhat':[0.5,0.5]}"));
    assert_true(report->summary.blind && warns_of(report, "blind-estimate"));
    assert_int_equal(report->summary.faults, 0);
    rs_report_free(report);
}

TEST(the_tolerance_follows_the_digits) {
    for (int digits = 5; digits <= 45; digits += digits < 17 ? 1 : 14) {
        rs_report *report = audit(rounded(load_table("fehlberg45"), RS_FORM_AUTO, digits));
        assert_int_equal(report->summary.faults, 0);
        assert_int_equal(report->summary.ode_order, 4);
        assert_int_equal(report->summary.embedded_ode_order, 5);
        assert_in_range(report->good_digits, digits - 2, digits + 1);
        assert_true(report->summary.log10_tolerance <= 6 - digits);
        if (digits < 10 || digits > 11)
            assert_int_equal(warns_of(report, "few-digits"), digits < 10);
        rs_report_free(report);
    }
}

TEST(small_error_coefficients_are_not_taken_for_rounding) {
    /* Weights a little way from b towards bhat have order 5, and nearly order 6. */
    rs_tableau *table = load_table("smith6p");
    fmpq_t step, share;
    fmpq_init(step);
    fmpq_init(share);
    fmpq_set_si(share, 1, 10000000);
    for (int j = 0; j < table->stages; j++) {
        rs_number *b = &rs_tableau_entry(table, RS_PART_WEIGHTS, 0, j)->number;
        fmpq_sub(step, rs_tableau_entry(table, RS_PART_EMBEDDED, 0, j)->number.value, b->value);
        fmpq_mul(step, step, share);
        fmpq_add(step, step, b->value);
        rs_number_set_rounded(b, step, 100);
    }
    fmpq_clear(step);
    fmpq_clear(share);
    rs_tableau_shape(table, RS_PART_DENSE, 0);
    table = rounded(table, RS_FORM_AUTO, 17);
    table->claims = (rs_claims){0};
    table->digits = 0;
    rs_report *report = audit(table);
    assert_int_equal(report->summary.faults, 0);
    assert_int_equal(report->summary.ode_order, 5);
    rs_report_free(report);
}

TEST(stated_digits_are_binding_and_written_ones_are_not) {
    rs_tableau *table = rounded(load_table("fehlberg45"), RS_FORM_AUTO, 17);
    for (int i = 0; i < table->stages; i++)
        for (int j = 0; j < i; j++) {
            rs_number *number = &rs_tableau_entry(table, RS_PART_STAGE, i, j)->number;
            char *exact_double = rs_format("%.39e", rs_number_get_d(number));
            set_entry(table, (rs_position){RS_PART_STAGE, i, j}, exact_double);
            rs_tableau_entry(table, RS_PART_STAGE, i, j)->implied = false;
            free(exact_double);
        }
    rs_tableau_shape(table, RS_PART_EMBEDDED, 0);
    table->claims.embedded_ode = 0;
    rs_report *report = audit(rs_tableau_copy(table));
    assert_int_equal(report->summary.faults, 0);
    assert_int_equal(report->summary.ode_order, 4);
    assert_true(warns_of(report, "few-digits"));
    rs_report_free(report);
    table->digits = 40;
    report = audit(table);
    assert_true(report->summary.faults > 0);
    rs_report_free(report);
}

TEST(the_command_reports_by_its_exit_status) {
    outcome result = run("rowsmith check tsit5da");
    assert_int_equal(result.status, 0);
    assert_memory_equal(result.out, "OK: Tsit5DA has order 5(4)", 26);
    assert_contains(result.out, "tolerance  1e-12 for 16 digits");
    result = run("rowsmith check tsit5da --tol 1e-30");
    assert_int_equal(result.status, 1);
    assert_memory_equal(result.out, "FAULTY", 6);
    result = run("rowsmith check fehlberg45 --residuals | grep -c '^main  *[0-9]'");
    assert_string_equal(result.out, "17\n");
    result = run("rowsmith check fehlberg45 --json --tol 1e-9");
    assert_contains(result.out, "\"tolerance\": 1e-09");
    result = run("rowsmith check fehlberg45 --tol 2");
    assert_int_equal(result.status, 2);
    assert_contains(result.err, "between 0 and 1");
}

TEST(absurd_entries_are_a_fault_and_no_trouble) {
    rs_report *report =
        audit(table_from("{'scheme':'row','form':'transformed','gamma':0.25,'a':[[],['1e99999'],['"
                         "3e-99999','7e50000']],"
                         "'c':[[],['3e-70000'],['1e90000',2]],'m':[1,'1e-99999',3]}"));
    assert_int_equal(report->summary.ode_order, 0);
    assert_true(report->summary.faults > 0);
    rs_json json;
    char *text = rs_report_json(report);
    assert_int_equal(rs_json_parse(&json, text, "report", NULL), RS_OK);
    rs_json_clear(&json);
    rs_free(text);
    rs_report_free(report);
}

TEST(a_name_cannot_drive_the_terminal) {
    rs_tableau *table = load_table("fehlberg45");
    rs_tableau_set_text(&table->name, "a\x1b[2J\nOK");
    rs_report *report = audit(table);
    char *text = rs_report_text(report);
    assert_contains(text, "OK: a [2J OK has order");
    rs_free(text);
    rs_report_free(report);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_w_method_and_a_stability_angle),
        cmocka_unit_test(dense_output_is_held_to_the_p_conditions_that_it_claims),
        cmocka_unit_test(mixed_precisions_are_no_fault),
        cmocka_unit_test(a_stored_closed_form_is_taken_to_every_digit),
        cmocka_unit_test(the_report_says_what_the_reader_saw),
        cmocka_unit_test(published_tables_have_their_known_properties),
        cmocka_unit_test(converted_and_rounded_tables_stay_sound),
        cmocka_unit_test(w_methods_and_stability_angles_match_the_literature),
        cmocka_unit_test(w_method_conditions_are_counted_once),
        cmocka_unit_test(implicit_runge_kutta_methods),
        cmocka_unit_test(explicit_stability_intervals),
        cmocka_unit_test(unequal_diagonals_and_warnings),
        cmocka_unit_test(the_tolerance_follows_the_digits),
        cmocka_unit_test(small_error_coefficients_are_not_taken_for_rounding),
        cmocka_unit_test(stated_digits_are_binding_and_written_ones_are_not),
        cmocka_unit_test(the_command_reports_by_its_exit_status),
        cmocka_unit_test(absurd_entries_are_a_fault_and_no_trouble),
        cmocka_unit_test(a_name_cannot_drive_the_terminal)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
