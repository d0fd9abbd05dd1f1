/* Diagnosis: each kind of typo and of mix-up, as real solvers have shipped them. */
#include "rowsmith/check.h"
#include "tests/support/spoil.h"

/* Audits the table, expects exactly one fault, and returns the report. */
static rs_report *one_fault(rs_tableau *table, const char *kind, const char *words) {
    rs_report *report = audit(table);
    if (report->faults.count != 1)
        fail_msg("%d faults, not \"%s\": %s", report->faults.count, words,
                 rs_report_fault(report, 0));
    assert_contains(rs_report_fault(report, 0), words);
    assert_string_equal(report->faults.items->kind, kind);
    return report;
}

static rs_tableau *unclaimed(const char *name) {
    rs_tableau *table = load_table("%s", name);
    table->claims = (rs_claims){0};
    return table;
}

TEST(shipped_faults_get_their_known_diagnosis) {
    rs_json expected;
    read_shared_json(&expected, "faulty.expected.json");
    assert_int_equal(cJSON_GetArraySize(expected.root), 9);
    for (const cJSON *item = expected.root->child; item; item = item->next)
        for (int claims = 0; claims < 2; claims++) {
            const char *kind = rs_json_member(item, "kind")->valuestring;
            const cJSON *entry = rs_json_member(item, "entries")->child;
            rs_tableau *table = load_table(SHARED "faulty/%s.json", item->string);
            if (!claims && strcmp(kind, "order") != 0)
                table->claims = (rs_claims){0};
            rs_report *report = audit(table);
            assert_int_equal(report->faults.count,
                             FLINT_MAX(1, cJSON_GetArraySize(rs_json_member(item, "entries"))));
            for (int k = 0; k < report->faults.count; k++) {
                const rs_finding *fault = &report->faults.items[k];
                assert_string_equal(fault->kind, kind);
                assert_int_equal(fault->change_count, entry != NULL);
                if (!entry)
                    continue;
                assert_string_equal(fault->changes->entry, entry->string);
                assert_near(distance(fault->changes->suggested, entry->valuestring), 0, 1e-14);
                entry = entry->next;
            }
            rs_report_free(report);
        }
    rs_json_clear(&expected);
}

TEST(every_kind_of_typo_is_named) {
    static const struct {
        const char *table;
        rs_position position;
        const char *wrong, *words;
    } cases[] = {{"fehlberg45",
                  {RS_PART_STAGE, 3, 1},
                  "-7020/2197",
                  "should be -7200/2197: two digits are swapped"},
                 {"fehlberg45", {RS_PART_STAGE, 4, 3}, "845/4104", "should be -845/4104: the sign"},
                 {"fehlberg45",
                  {RS_PART_STAGE, 4, 2},
                  "3681/514",
                  "should be 3680/513: the fraction is a near miss"},
                 {"fehlberg45", {RS_PART_EMBEDDED, 0, 3}, "28561/5643", "should be 28561/56430"},
                 {"fehlberg45", {RS_PART_STAGE, 5, 2}, "0", "alpha[6,3] (line"},
                 {"fehlberg45", {RS_PART_STAGE, 1, 3}, "1/7", "is 1/7 and should perhaps be 0:"},
                 {"tsit5da",
                  {RS_PART_STAGE, 5, 4},
                  "43622954328695815",
                  "should be 4.3622954328695815: the decimal point"},
                 {"tsit5da",
                  {RS_PART_WEIGHTS, 0, 5},
                  "1.37908574103742",
                  "should be 1.379008574103742: a digit is missing"},
                 {"tsit5da", {RS_PART_COUPLING, 5, 2}, "1.34767", "it has too few digits"},
                 {"tsit5da", {RS_PART_COUPLING, 4, 4}, "0.16", "should be 0.15"},
                 {"tsit5da",
                  {RS_PART_DENSE, 1, 4},
                  "1.3736819248585004",
                  "should be 1.3736819148585004: one digit"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_tableau *table = unclaimed(cases[k].table);
        set_entry(table, cases[k].position, cases[k].wrong);
        rs_tableau_at(table, cases[k].position)->implied = false;
        rs_report_free(one_fault(table, "wrong-entry", cases[k].words));
    }
}

TEST(typos_are_found_at_any_number_of_digits) {
    const int places[][2] = {{6, 4}, {100, 3}, {100, 70}, {600, 500}};
    for (int k = 0; k < RS_COUNT(places); k++) {
        rs_tableau *table = rounded(unclaimed("fehlberg45"), RS_FORM_AUTO, places[k][0]);
        const rs_position position = {RS_PART_STAGE, 4, 2};
        char *right = rs_copy_string(rs_tableau_at(table, position)->number.text),
             *wrong = rs_copy_string(right);
        wrong[places[k][1]] = wrong[places[k][1]] < '5' ? '9' : '0';
        set_entry(table, position, wrong);
        rs_report *report = one_fault(table, "wrong-entry", "alpha[5,3]");
        assert_string_equal(report->faults.items->changes->suggested, right);
        rs_report_free(report);
        free(right);
        free(wrong);
    }
}

TEST(a_typo_in_an_implicit_table) {
    rs_report_free(
        one_fault(table_from("{'scheme':'rk','alpha':[['1/6','-1/3','1/6'],['1/6','5/12','1/12'],"
                             "['1/6','2/3','1/6']],'b':['1/6','2/3','1/6']}"),
                  "wrong-entry", "is 1/12 and should be -1/12"));
}

TEST(alternative_repairs_are_listed) {
    rs_report *report =
        one_fault(table_from("{'scheme':'rk','alpha':[[],[1]],'b':[0.5,0.5],'bhat':[1,0.2]}"),
                  "wrong-entry", "Other repairs fit too");
    assert_int_equal(report->faults.items->change_count, 2);
    char *json = rs_report_json(report);
    assert_contains(json, "\"alternatives\": [{\"entry\": \"bhat[");
    rs_free(json);
    rs_report_free(report);
}

TEST(separate_typos_are_separate_faults) {
    rs_tableau *table = unclaimed("tsit5da");
    set_entry(table, (rs_position){RS_PART_EMBEDDED, 0, 5}, "1.234297666930479");
    set_entry(table, (rs_position){RS_PART_DENSE, 0, 3}, "0.15789728749504028");
    rs_report *report = audit(table);
    assert_int_equal(report->faults.count, 2);
    assert_string_equal(report->faults.items[0].changes->entry, "bhat[6]");
    assert_string_equal(report->faults.items[1].changes->entry, "dense[1,4]");
    rs_report_free(report);
}

TEST(copies_of_one_number_move_together) {
    rs_tableau *table = unclaimed("tsit5da");
    for (int i = 0; i < table->stages; i++)
        set_entry(table, (rs_position){RS_PART_COUPLING, i, i}, "0.17");
    rs_report_free(one_fault(table, "wrong-entry", "should be 0.15, in all 12 places"));
    need_shared();
    outcome result =
        run("sed s/A52=-4.7416/A52=-4.7417/ " SHARED "typed/rodas4p.scalars.f | rowsmith check -");
    assert_int_equal(result.status, 1);
    assert_contains(result.out, "has 1 fault");
    assert_contains(result.out, "A52 (line 10) is -4.741736671481785");
    result =
        run("sed s/GAMMA=0.25/GAMMA=0.26/ " SHARED "typed/rodas4p.scalars.f | rowsmith check -");
    assert_contains(result.out, "has 1 fault");
    assert_contains(result.out, "GAMMA (line 2) is 0.26");
}

TEST(a_wrong_gamma_is_found_where_low_orders_do_not_feel_it) {
    need_shared();
    rs_tableau *table = unclaimed(SHARED "tableaus/ros34pw2.json");
    rs_tableau_shape(table, RS_PART_GAMMA_SUMS, 0);
    set_entry(table, (rs_position){RS_PART_DIAGONAL, 0, 0}, "0.434866521508459");
    rs_report_free(one_fault(table, "wrong-entry", "should be 0.435866521508459"));
}

TEST(a_wrong_row_sum_has_its_cost) {
    static const char rk4[] = "{'scheme':'rk','alpha':[[],[0.5],[0,0.5],[0,0,1]],"
                              "'b':['1/6','1/3','1/3','1/6'],'alpha_sums':[0,0.5,0.5001,1]}";
    rs_report_free(
        one_fault(table_from("%s", rk4), "row-sum", "order 1 instead of 4 when f depends on t"));
    /* The midpoint rule keeps order 2 at whatever time its first stage is taken. */
    rs_report *report = audit(table_from("{'alpha':[[],[0.5]],'b':[0,1],'alpha_sums':[0.25,0.5]}"));
    require(report->faults.count == 0 && report->warnings.count == 1);
    rs_report_free(report);
    rs_tableau *table = load_table("fehlberg45");
    rs_tableau_shape(table, RS_PART_ALPHA_SUMS, 1);
    const char *const sums[] = {"0", "1/3", "3/8", "12/13", "1", "1/2"};
    for (int j = 0; j < RS_COUNT(sums); j++)
        set_entry(table, (rs_position){RS_PART_ALPHA_SUMS, 0, j}, sums[j]);
    /* b_2 = 0 and b . A e_2 = 0 hide the second stage until order 4. */
    rs_report_free(
        one_fault(table, "row-sum", "sums to 1/4: one digit is wrong. Cost: order 3 instead of 4"));
}

TEST(a_failed_claim_is_a_fault_and_no_guess) {
    rs_tableau *table = load_table("fehlberg45");
    table->claims = (rs_claims){.ode = 6};
    rs_report *report = one_fault(table, "order", "order 6 is claimed, but only 4 is reached");
    assert_int_equal(report->faults.items->change_count, 0);
    rs_report_free(report);
    table = load_table("fehlberg45");
    table->claims = (rs_claims){.ode = 5, .embedded_ode = 4};
    rs_report_free(one_fault(table, "convention", "exchanged"));
    table = load_table("fehlberg45");
    table->claims.dense = 4;
    rs_report_free(one_fault(table, "order", "no such weights"));
}

static rs_tableau *combined(rs_tableau *table, rs_part part, int sign, int weight_factor,
                            bool diagonal) {
    fmpq_t value;
    fmpq_init(value);
    for (int i = 0; i < table->parts[part].rows; i++)
        for (int j = 0; j < table->stages; j++) {
            rs_number *number = &rs_tableau_entry(table, part, i, j)->number;
            if (part == RS_PART_COUPLING && (i == j) != diagonal)
                continue;
            fmpq_mul_si(value, number->value, sign);
            if (weight_factor)
                fmpq_add(value, value,
                         rs_tableau_entry(table, RS_PART_WEIGHTS, 0, j)->number.value);
            rs_number_set_rounded(number, value, 17);
        }
    fmpq_clear(value);
    return table;
}

static void expect_convention(rs_tableau *table, const char *words) {
    rs_report_free(one_fault(table, "convention", words));
}

TEST(mixed_up_conventions_in_a_da_table) {
    expect_convention(combined(unclaimed("tsit5da"), RS_PART_EMBEDDED, -1, 1, false),
                      "differences");
    expect_convention(combined(unclaimed("tsit5da"), RS_PART_DENSE, -1, 0, false),
                      "(dense) have the wrong sign");
    expect_convention(combined(unclaimed("tsit5da"), RS_PART_COUPLING, 0, 0, true),
                      "gamma = 0.15 is left off");
    rs_tableau *table = unclaimed("tsit5da");
    table->scheme = RS_SCHEME_ROW;
    expect_convention(table, "is one of scheme da");
}

static rs_tableau *rodas(rs_form form) {
    rs_tableau *table = unclaimed("tests/data/emit/rodas-shape.json");
    rs_fractions values;
    rs_fractions_init(&values, table);
    fmpq *sums = _fmpq_vec_init(table->stages);
    rs_fractions_row_sums(sums, &values, RS_PART_GAMMA_SUMS);
    rs_tableau_shape(table, RS_PART_GAMMA_SUMS, 1);
    for (int j = 0; j < table->stages; j++)
        rs_number_set_fmpq(&rs_tableau_entry(table, RS_PART_GAMMA_SUMS, 0, j)->number, sums + j);
    _fmpq_vec_clear(sums, table->stages);
    rs_fractions_clear(&values);
    return rounded(table, form, 17);
}

TEST(mixed_up_conventions_in_a_row_table) {
    expect_convention(combined(rodas(RS_FORM_TRANSFORMED), RS_PART_COUPLING, -1, 0, false),
                      "every entry of c");
    expect_convention(combined(rodas(RS_FORM_TRANSFORMED), RS_PART_DENSE, -1, 0, false),
                      "(h) have the wrong sign");
    expect_convention(combined(rodas(RS_FORM_TRANSFORMED), RS_PART_EMBEDDED, -1, 1, false),
                      "e holds the embedded weights");
    expect_convention(combined(rodas(RS_FORM_CLASSICAL), RS_PART_COUPLING, 0, 0, true),
                      "gamma = 0.25 is left off");
    expect_convention(combined(rodas(RS_FORM_CLASSICAL), RS_PART_GAMMA_SUMS, -1, 0, false),
                      "row sums of gamma have the wrong sign");
    for (rs_form form = RS_FORM_CLASSICAL; form <= RS_FORM_TRANSFORMED; form++) {
        rs_tableau *table = rodas(form);
        const bool classical = form == RS_FORM_CLASSICAL;
        table->form = classical ? RS_FORM_TRANSFORMED : RS_FORM_CLASSICAL;
        rs_tableau_shape(table, RS_PART_DIAGONAL, classical);
        for (int i = 0; i < table->stages; i++)
            set_entry(table, (rs_position){RS_PART_COUPLING, i, i}, classical ? "0" : "0.25");
        if (classical)
            set_entry(table, (rs_position){RS_PART_DIAGONAL, 0, 0}, "0.25");
        expect_convention(table, classical ? "those of the classical form"
                                           : "those of the transformed form");
    }
}

/* The Bogacki-Shampine pair, whose file gives sign * (b - bhat). */
static rs_tableau *with_error_weights(const char *weights, int sign) {
    rs_tableau *table = table_from("{'alpha':[[],['1/2'],[0,'3/4'],['2/9','1/3','4/9']],"
                                   "'b':['2/9','1/3','4/9',0],\n'bhat':[%s]}",
                                   weights);
    rs_tableau_derive_embedded(table, sign);
    return table;
}

TEST(error_weights_must_sum_to_zero) {
    rs_tableau *table = with_error_weights("'5/72','-1/12','-1/9','1/8'", -1);
    assert_string_equal(rs_tableau_entry(table, RS_PART_EMBEDDED, 0, 0)->number.text, "7/24");
    rs_report *report = audit(table);
    assert_int_equal(report->summary.faults, 0);
    assert_int_equal(report->summary.embedded_ode_order, 2);
    rs_report_free(report);
    report = one_fault(with_error_weights("'-5/72','1/21','1/9','-1/8'", 1), "wrong-entry",
                       "e[2] (line 2) is 1/21 and should be 1/12: two digits are swapped. As "
                       "given, the error weights do not sum to 0");
    assert_int_equal(report->faults.items->column, 17);
    rs_report_free(report);
    rs_report_free(one_fault(with_error_weights("'3/7','2/11','5/13','1/17'", 1), "order",
                             "the error weights do not sum to 0, but to 1.05"));
    expect_convention(with_error_weights("'7/24','1/4','1/3','1/8'", 1),
                      "the error weights hold the embedded weights");
    expect_convention(table_from("{'alpha':[[],['1/2'],[0,'3/4'],['2/9','1/3','4/9']],"
                                 "'b':['2/9','1/3','4/9',0],'bhat':['-5/72','1/12','1/9','-1/8']}"),
                      "bhat holds the differences");
    /* A wrong weight moves bhat with it, and is still one fault. */
    table = table_from("{'alpha':[[],['1/2'],[0,'3/4'],['2/9','1/3','4/9']],"
                       "'b':['2/9','1/3','5/9',0],'bhat':['-5/72','1/12','1/9','-1/8']}");
    rs_tableau_derive_embedded(table, 1);
    rs_report_free(one_fault(table, "wrong-entry", "b[3] (line 1) is 5/9 and should be 4/9"));
    /* Once bhat is changed, the file's error weights no longer count. */
    table = with_error_weights("'-5/72','1/21','1/9','-1/8'", 1);
    set_entry(table, (rs_position){RS_PART_EMBEDDED, 0, 1}, "1/4");
    report = audit(table);
    assert_int_equal(report->summary.faults, 0);
    rs_report_free(report);
}

TEST(one_number_that_gains_two_orders_is_a_fault_without_a_claim) {
    rs_report_free(
        one_fault(table_from("{'alpha':[[],['1/2'],[-1,'37/11']],'b':['1/6','2/3','1/6']}"),
                  "wrong-entry", "should be 2"));
}

TEST(a_named_constant_is_one_candidate) {
    rs_tableau *table = rodas(RS_FORM_TRANSFORMED);
    for (int i = 4; i < 6; i++) {
        set_entry(table, (rs_position){RS_PART_STAGE, i, 1}, "0.7");
        rs_tableau_set_text(&rs_tableau_entry(table, RS_PART_STAGE, i, 1)->label, "A52");
    }
    set_entry(table, (rs_position){RS_PART_WEIGHTS, 0, 1}, "0.7");
    rs_tableau_set_text(&rs_tableau_entry(table, RS_PART_WEIGHTS, 0, 1)->label, "A52");
    rs_report_free(one_fault(table, "wrong-entry", "A52 is 0.7 and should be"));
    table = rodas(RS_FORM_TRANSFORMED);
    set_entry(table, (rs_position){RS_PART_DIAGONAL, 0, 0}, "0.26");
    rs_report_free(one_fault(table, "wrong-entry", "gamma is 0.26 and should be 0.25"));
}

TEST(dense_weights_in_powers_of_tau) {
    static const char rk4[] =
        "{'scheme':'rk','alpha':[[],[0.5],[0,0.5],[0,0,1]],'b':['1/6','1/3','1/3','1/6'],"
        "'dense':[[1,0,0,0],[-1.5,1,1,-0.5],['2/3','-2/3','%s','2/3']]}";
    expect_convention(table_from(rk4, "-2/3"), "weights of tau, tau^2");
    rs_report_free(one_fault(table_from(rk4, "-1/3"), "dense", "miss b at tau = 1 in stage 3"));
}

TEST(the_scheme_is_settled_despite_a_typo) {
    const char *const typos[] = {"", "s/4.36229543/4.36229643/", "s/1.34767135/1.44767135/"};
    for (int k = 0; k < RS_COUNT(typos); k++) {
        const outcome result = run(
            "grep -v '\"scheme\"' data/tables/tsit5da.json | sed '%s' | rowsmith check - --json",
            typos[k]);
        assert_int_equal(result.status, k > 0);
        assert_contains(result.out, "\"scheme\": \"da\"");
        assert_contains(result.out, "taken as da");
    }
    need_shared();
    rs_tableau *table = load_table(SHARED "typed/tsit5da.paper.txt");
    assert_int_equal(table->scheme, RS_SCHEME_DA);
    rs_tableau_free(table);
    /* A W-method keeps its order as da when an entry of gamma is wrong. */
    table = rounded(unclaimed(SHARED "tableaus/ros34pw2.json"), RS_FORM_CLASSICAL, 17);
    set_entry(table, (rs_position){RS_PART_COUPLING, 2, 1}, "0.3");
    table->scheme = RS_SCHEME_AUTO;
    char *json = rs_tableau_json(table);
    rs_tableau_free(table);
    require(rs_tableau_load_text(&table, json, strlen(json), "test", NULL, NULL) == RS_OK);
    rs_free(json);
    assert_int_equal(table->scheme, RS_SCHEME_ROW);
    rs_tableau_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(error_weights_must_sum_to_zero),
        cmocka_unit_test(one_number_that_gains_two_orders_is_a_fault_without_a_claim),
        cmocka_unit_test(a_named_constant_is_one_candidate),
        cmocka_unit_test(shipped_faults_get_their_known_diagnosis),
        cmocka_unit_test(every_kind_of_typo_is_named),
        cmocka_unit_test(typos_are_found_at_any_number_of_digits),
        cmocka_unit_test(a_typo_in_an_implicit_table),
        cmocka_unit_test(alternative_repairs_are_listed),
        cmocka_unit_test(separate_typos_are_separate_faults),
        cmocka_unit_test(copies_of_one_number_move_together),
        cmocka_unit_test(a_wrong_gamma_is_found_where_low_orders_do_not_feel_it),
        cmocka_unit_test(a_wrong_row_sum_has_its_cost),
        cmocka_unit_test(a_failed_claim_is_a_fault_and_no_guess),
        cmocka_unit_test(mixed_up_conventions_in_a_da_table),
        cmocka_unit_test(mixed_up_conventions_in_a_row_table),
        cmocka_unit_test(dense_weights_in_powers_of_tau),
        cmocka_unit_test(the_scheme_is_settled_despite_a_typo)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
