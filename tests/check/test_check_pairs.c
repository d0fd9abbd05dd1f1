/* IMEX pairs: their JSON, their coupling conditions, and faults in either table. */
#include "conditions/reached.h"
#include "rowsmith/check.h"
#include "tests/support/spoil.h"

/* ARS(4,4,3) of Ascher, Ruuth and Spiteri, Appl. Numer. Math. 25 (1997). */
#define ARS_EXPLICIT                                                                               \
    "'explicit':{'alpha':[[],['1/2'],['11/18','1/18'],['5/6','-5/6','1/2'],"                       \
    "['1/4','7/4','3/4','-7/4']],'b':['1/4','7/4','3/4','-7/4',0]}"
#define ARS_IMPLICIT                                                                               \
    "'implicit':{'alpha':[[0],[0,'1/2'],[0,'1/6','1/2'],[0,'-1/2','1/2','1/2'],"                   \
    "[0,'3/2','-3/2','1/2','1/2']],'b':[0,'3/2','-3/2','1/2','1/2']}"

static rs_tableau *ars(const char *claims) {
    return table_from("{'scheme':' ARK ',%s\n" ARS_EXPLICIT ",\n" ARS_IMPLICIT "}", claims);
}

TEST(a_pair_has_orders_of_its_own_and_a_report_for_each_table) {
    rs_tableau *table = ars("'order':3,");
    assert_int_equal(rs_order_reached(table, RS_WEIGHT_MAIN, RS_ON_ODES, RS_MAX_ORDER, 1e-9), 3);
    rs_report *report = audit(table);
    assert_int_equal(report->summary.faults + report->summary.warnings, 0);
    assert_int_equal(report->summary.ode_order, 3);
    assert_int_equal(report->given->orders.of[RS_MAIN_ODE].by_order[3].count, 72 - 20);
    assert_int_equal(rs_report_summary(rs_report_of_part(report, true))->l_stable, RS_YES);
    assert_null(rs_report_of_part(rs_report_of_part(report, false), false));
    char *text = rs_report_json(report);
    rs_json json;
    require(rs_json_parse(&json, text, "report", NULL) == RS_OK);
    const cJSON *implicit = rs_json_member(json.root, "implicit");
    assert_string_equal(rs_json_member(implicit, "stage_order")->valuestring, "1");
    assert_true(cJSON_IsTrue(rs_json_member(implicit, "stiffly_accurate")));
    assert_non_null(rs_json_member(rs_json_member(json.root, "explicit"), "real_interval"));
    rs_json_clear(&json);
    rs_free(text);
    rs_report_free(report);
}

/* Heun's method beside the implicit midpoint rule: bE . cI = 1/2 but bI . cE = 1. */
TEST(two_sound_tables_may_couple_badly) {
    static const char pair[] = "{'scheme':'ark',%s'explicit':{'alpha':[[],[1]],'b':[0.5,0.5]},"
                               "'implicit':{'alpha':[[0.5,0],[0,0.5]],'b':[0,1]}}";
    rs_report *report = audit(table_from(pair, ""));
    assert_int_equal(report->summary.ode_order, 1);
    require(report->faults.count == 0 && report->warnings.count == 1);
    assert_string_equal(report->warnings.items->kind, "coupling");
    rs_report_free(report);
    report = audit(table_from(pair, "'order':2,"));
    require(report->faults.count == 1);
    assert_contains(rs_report_fault(report, 0), "the condition i(e) has the residual 0.5");
    assert_int_equal(
        report->pair[RS_EXPLICIT]->faults.count + report->pair[RS_IMPLICIT]->faults.count, 0);
    rs_report_free(report);
}

TEST(a_wrong_entry_is_repaired_in_either_table) {
    static const struct {
        rs_position position;
        const char *wrong, *words;
    } cases[] = {{{RS_PART_STAGE, 2, 0},
                  "11/19",
                  "alpha[3,1] of the explicit table (line 2) is 11/19 and should be 11/18"},
                 {{RS_PART_IMPLICIT + RS_PART_STAGE, 3, 1},
                  "1/2",
                  "alpha[4,2] of the implicit table (line 3) is 1/2 and should perhaps be -1/2"},
                 {{RS_PART_IMPLICIT + RS_PART_WEIGHTS, 0, 1}, "5/2", "b[2] of the implicit table"},
                 /* The explicit table alone never uses its last stage. */
                 {{RS_PART_STAGE, 4, 1},
                  "7/5",
                  "alpha[5,2] of the explicit table (line 2) is 7/5 and should perhaps be 7/4"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_tableau *table = ars("");
        set_entry(table, cases[k].position, cases[k].wrong);
        rs_report *report = audit(table);
        require(report->faults.count == 1);
        assert_contains(rs_report_fault(report, 0), cases[k].words);
        rs_report_free(report);
    }
}

TEST(embedded_weights_are_coupled_too) {
    static const char pair[] =
        "{'scheme':'ark','embedded_order':1,'explicit':{'alpha':[[],[1]],'b':[0.5,0.5],'bhat':[1,0]"
        "},"
        "'implicit':{'alpha':[[0,0],[0.5,0.5]],'b':[0.5,0.5],'bhat':[%s],'alpha_sums':[0,%s]}}";
    rs_report *report = audit(table_from(pair, "0,1", "1"));
    assert_int_equal(report->summary.faults, 0);
    assert_int_equal(report->summary.ode_order, 2);
    assert_int_equal(report->summary.embedded_ode_order, 1);
    rs_report_free(report);
    report = audit(table_from(pair, "0,1", "0.9"));
    require(report->faults.count == 1);
    assert_contains(rs_report_fault(report, 0), "in the implicit table, alpha_sums[2]");
    assert_string_equal(report->faults.items->part, "implicit");
    rs_report_free(report);
}

TEST(a_pair_survives_json_and_is_refused_where_it_cannot_serve) {
    rs_tableau *table = ars("'name':'ARS','order':3,");
    char *json = rs_tableau_json(table);
    scratch_file("pair.json", json);
    assert_string_equal(run("rowsmith convert $TMP/pair.json").out, json);
    assert_contains(run("rowsmith check $TMP/pair.json").out, "The implicit table alone:");
    assert_contains(run("rowsmith check $TMP/pair.json --table implicit").out, "stage order 1");
    static const char *const refused[] = {"convert --form transformed", "check --scheme row"};
    for (int k = 0; k < RS_COUNT(refused); k++)
        assert_int_equal(run("rowsmith %s $TMP/pair.json", refused[k]).status, 2);
    rs_free(json);
    rs_tableau_free(table);
}

TEST(malformed_pairs_are_named) {
    static const char *const cases[][2] = {
        {ARS_EXPLICIT, "needs an rk table under the key \"implicit\""},
        {ARS_EXPLICIT ",'implicit':{'alpha':[[1]],'b':[1]}",
         "5 stages, but the implicit table has 1"},
        {"'explicit':{'alpha':[[1]],'b':[1]},'implicit':{'alpha':[[1]],'b':[1]}",
         "on or above its diagonal"},
        {"'b':[1]," ARS_EXPLICIT "," ARS_IMPLICIT, "\"b\" belongs under"},
        {"'oder':3," ARS_EXPLICIT "," ARS_IMPLICIT, "did you mean 'order'"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const outcome result =
            run("echo \"{'scheme':'ark',%s}\" | tr \"'\" '\"' | rowsmith check -", cases[k][0]);
        assert_int_equal(result.status, 2);
        assert_contains(result.err, cases[k][1]);
    }
}

TEST(coupling_conditions_are_listed) {
    static const char *const counts[] = {"2\n", "6\n", "20\n", "72\n", "286\n"};
    for (int k = 0; k < RS_COUNT(counts); k++)
        assert_string_equal(run("rowsmith conditions --scheme ark --order %d --count", k + 1).out,
                            counts[k]);
    assert_contains(run("rowsmith conditions --scheme ark --order 3").out,
                    "i(e(i))  bI . AE cI = 1/6");
    assert_contains(run("rowsmith conditions --scheme ark --order 3 --format latex").out,
                    "\\sum b^E_{i} a^E_{ij} a^I_{ik} = \\frac{1}{3}");
    assert_int_equal(run("rowsmith conditions --scheme ark --order 11").status, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pair_has_orders_of_its_own_and_a_report_for_each_table),
        cmocka_unit_test(two_sound_tables_may_couple_badly),
        cmocka_unit_test(a_wrong_entry_is_repaired_in_either_table),
        cmocka_unit_test(embedded_weights_are_coupled_too),
        cmocka_unit_test(a_pair_survives_json_and_is_refused_where_it_cannot_serve),
        cmocka_unit_test(malformed_pairs_are_named),
        cmocka_unit_test(coupling_conditions_are_listed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
