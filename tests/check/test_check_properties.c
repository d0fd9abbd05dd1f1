/* The figures that a paper gives, against published values. */
#include "base/json.h"
#include "rowsmith/check.h"
#include "tests/support/spoil.h"

#define RK4 "'alpha':[[],['1/2'],[0,'1/2'],[0,0,1]],'b':['1/6','1/3','1/3','1/6']"
#define GAUSS2 "'alpha':[['1/4','1/4-sqrt(3)/6'],['1/4+sqrt(3)/6','1/4']],'b':['1/2','1/2']"
#define RADAU2 "'alpha':[['5/12','-1/12'],['3/4','1/4']],'b':['3/4','1/4']"
#define TRAPEZOID "'alpha':[[0,0],['1/2','1/2']],'b':['1/2','1/2']"
#define MIDPOINT "'alpha':[['1/2']],'b':[1]"

/* One key, or one member of it, in the report of an rk table; NAN if it is absent. */
static double figure(const char *entries, const char *key, const char *member) {
    rs_report *report = audit(table_from("{'scheme':'rk',%s}", entries));
    char *text = rs_report_json(report);
    cJSON *root = cJSON_Parse(text);
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(root, key);
    if (member)
        item = cJSON_GetObjectItemCaseSensitive(item, member);
    const double value = cJSON_IsBool(item) ? cJSON_IsTrue(item) : cJSON_GetNumberValue(item);
    cJSON_Delete(root);
    rs_free(text);
    rs_report_free(report);
    return value;
}

TEST(ssp_coefficients_are_the_published_ones) {
    static const struct {
        const char *entries;
        double coefficient;
    } cases[] = {
        {RK4, 0},
        {GAUSS2, 0},
        {MIDPOINT, 2},
        {TRAPEZOID, 2},
        {"'alpha':[[1]],'b':[1]", 1e6},
        {"'alpha':[[],['2/3']],'b':['1/4','3/4']", 0.5},
        {"'alpha':[[],[1],['1/4','1/4']],'b':['1/6','1/6','2/3']", 1},
        {"'alpha':[[],[1],['1/4','1/4'],[-1,1,1]],'b':['1/6','1/6','2/3',0]", 1},
        {"'alpha':[[],[0.5],[0.5,0.5],[0.1666666666666667,0.1666666666666667,0.1666666666666667]],"
         "'b':[0.1666666666666667,0.1666666666666667,0.1666666666666667,0.5]",
         2},
        {"'alpha':[[],[0.5],[0,0.5],[0,0,1]],'b':[0.16667,0.33333,0.33333,0.16667]", 0},
        /* TR-BDF2 has 1 + sqrt(2). */
        {"'alpha':[[0,0,0],['1-sqrt(2)/2','1-sqrt(2)/2',0],['sqrt(2)/4','sqrt(2)/4','1-sqrt(2)/"
         "2']],"
         "'b':['sqrt(2)/4','sqrt(2)/4','1-sqrt(2)/2']",
         2.414213}};
    for (int k = 0; k < RS_COUNT(cases); k++)
        assert_near(figure(cases[k].entries, "ssp_coefficient", NULL), cases[k].coefficient, 1e-12);
    /* Spiteri and Ruuth's method of five stages and order 4. */
    assert_near(figure("'alpha':[[],[0.39175222700392],[0.21766909633821,0.36841059262959],"
                       "[0.08269208670950,0.13995850206999,0.25189177424738],[0.06796628370320,"
                       "0.11503469844438,0.20703489864929,0.54497475021237]],'b':[0.14681187618661,"
                       "0.24848290924556,0.10425883036650,0.27443890091960,0.22600748319395]",
                       "ssp_coefficient", NULL),
                1.508, 5e-4);
}

TEST(algebraic_stability_and_symplecticity_are_those_of_the_textbooks) {
    static const struct {
        const char *entries;
        bool stable, symplectic;
    } cases[] = {
        {GAUSS2, true, true},
        {MIDPOINT, true, true},
        {RADAU2, true, false},
        {TRAPEZOID, false, false},
        {RK4, false, false},
        {"'alpha':[[0.25,-0.03867513459481288],[0.5386751345948129,0.25]],'b':[0.5,0.5]", true,
         true},
        {"'alpha':[['1/2','-1/2'],['1/2','1/2']],'b':['1/2','1/2']", true, false},
        /* The two SDIRK methods of order 3: gamma must be at least 1/4. */
        {"'alpha':[['1/2+sqrt(3)/6',0],['-sqrt(3)/3','1/2+sqrt(3)/6']],'b':[0.5,0.5]", true, false},
        {"'alpha':[['1/2-sqrt(3)/6',0],['sqrt(3)/3','1/2-sqrt(3)/6']],'b':[0.5,0.5]", false, false},
        /* Midpoint steps, one of them backwards. */
        {"'alpha':[[1,0],[2,'-1/2']],'b':[2,-1]", false, true}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        assert_near(figure(cases[k].entries, "algebraically_stable", NULL), cases[k].stable, 0);
        assert_near(figure(cases[k].entries, "symplectic", NULL), cases[k].symplectic, 0);
    }
}

TEST(weak_stage_order_may_exceed_stage_order) {
    /* Ketcheson, Seibold, Shirokoff and Zhou: four stages, order 3, weak stage order 3. */
#define LAST "0.59761291500,-0.43420997584,-0.05305815322,0.88965521406"
    static const char dirk[] =
        "'alpha':[[0.13756543551],[0.56695122794,0.23483888782],"
        "[-1.08354072813,2.96618223864,0.44915521951],[" LAST "]],'b':[" LAST "]";
    assert_near(figure(dirk, "stage_order", NULL), 1, 0);
    assert_near(figure(dirk, "weak_stage_order", NULL), 3, 0);
    assert_near(figure(RADAU2, "weak_stage_order", NULL), 2, 0);
    assert_near(figure(MIDPOINT, "weak_stage_order", NULL), 1, 0);
    assert_true(isnan(figure(RK4, "weak_stage_order", NULL)));
}

TEST(embedding_ratios_are_the_published_ones) {
#define LAST_ROW "'35/384',0,'500/1113','125/192','-2187/6784','11/84'"
    static const char dormand_prince[] =
        "'alpha':[[],['1/5'],['3/40','9/40'],['44/45','-56/15','32/9'],['19372/6561','-25360/2187',"
        "'64448/6561','-212/729'],['9017/3168','-355/33','46732/5247','49/176','-5103/"
        "18656'],[" LAST_ROW "]],'b':[" LAST_ROW
        ",0],'bhat':['5179/57600',0,'7571/16695','393/640',"
        "'-92097/339200','187/2100','1/40']";
    assert_near(figure(dormand_prince, "embedding_ratios", "B"), 1.54, 0.005);
    assert_near(figure(dormand_prince, "embedding_ratios", "C"), 1.67, 0.005);
    assert_near(figure(dormand_prince, "embedding_ratios", "E"), 3.99e-4 / 1.183e-3, 0.001);
    assert_true(isnan(figure(RK4, "embedding_ratios", "B")));
    assert_contains(run("rowsmith check fehlberg45").out, "ratios B = 3.156, C = 1.364");
}

static int dense_warnings(const char *entries) {
    rs_report *report = audit(table_from("{'scheme':'rk',%s}", entries));
    int count = 0;
    for (int k = 0; k < report->warnings.count; k++)
        count += strcmp(report->warnings.items[k].kind, "unbounded-dense") == 0;
    rs_report_free(report);
    return count;
}

/* Collocation on the trapezoidal rule uses f at the old value; the straight line does not. */
TEST(an_interpolant_that_is_unbounded_on_stiff_problems_gets_a_warning) {
    assert_int_equal(dense_warnings(TRAPEZOID ",'dense':[['-1/2','1/2']]"), 1);
    assert_int_equal(dense_warnings(TRAPEZOID ",'dense':[[0,0]]"), 0);
    assert_int_equal(dense_warnings(RADAU2 ",'dense':[['-3/4','3/4']]"), 0);
    assert_int_equal(dense_warnings("'alpha':[[],[1]],'b':[0.5,0.5],'dense':[[-0.5,0.5]]"), 0);
}

TEST(long_fractions_are_said_to_hold_as_far_as_their_residuals_show) {
    rs_report *report =
        audit(table_from("{'scheme':'rk','order':3,'alpha':[['%s',0],['-%s','%s']],'b':[0.5,0.5]}",
                         "7141075053842/9054520347609", "4122901604639/7141075053842",
                         "7141075053842/9054520347609"));
    require(report->faults.count == 0 && report->warnings.count == 1);
    assert_int_equal(report->good_digits, (int)-report->summary.log10_residual);
    assert_contains(report->warnings.items->message, "hold to 2");
    rs_report_free(report);
}

TEST(a_program_reads_the_residuals_one_by_one) {
    rs_report *report = audit(table_from("{'scheme':'rk'," RK4 "}"));
    rs_condition_residual residual;
    int count = 0, quadratures = 0;
    for (; rs_report_residual_at(&residual, report, count); count++) {
        assert_int_equal(residual.met, residual.order <= 4);
        if (strcmp(residual.tree, "y(y,y,y,y)") == 0 && ++quadratures)
            assert_near(residual.value, 1.0 / 120, 1e-17);
    }
    assert_int_equal(count, 17);
    assert_int_equal(quadratures, 1);
    assert_false(rs_report_residual_at(&residual, report, -1));
    rs_report_free(report);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ssp_coefficients_are_the_published_ones),
        cmocka_unit_test(algebraic_stability_and_symplecticity_are_those_of_the_textbooks),
        cmocka_unit_test(weak_stage_order_may_exceed_stage_order),
        cmocka_unit_test(embedding_ratios_are_the_published_ones),
        cmocka_unit_test(an_interpolant_that_is_unbounded_on_stiff_problems_gets_a_warning),
        cmocka_unit_test(long_fractions_are_said_to_hold_as_far_as_their_residuals_show),
        cmocka_unit_test(a_program_reads_the_residuals_one_by_one)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
