/* What `prove` says of textbook, published and bundled tables, and what it refuses to say. */
#include <glob.h>

#include "base/file.h"
#include "rowsmith/report_text.h"
#include "tests/check/prove/proofs.h"

static rs_proof *proof_of_orders(const rs_tableau *table) {
    rs_proof *proof;
    require(rs_prove_some(&proof, table, false, NULL, NULL) == RS_OK);
    return proof;
}

static void assert_orders_and_stability(const char *path, double log10_radius) {
    rs_tableau *table = load_table("%s", path);
    rs_proof *proof = proof_of_orders(table);
    if (proof->reason)
        fail_at(__FILE__, __LINE__, path, proof->reason);
    for (rs_order_id id = 0; id < RS_DENSE_ODE; id++)
        assert_int_equal(proof->claim.order[id], proof->seen.order[id]);
    for (int weight = 0; weight < 2; weight++)
        if (proof->theorem.stability[weight] != proof->seen_stability[weight])
            fail_at(__FILE__, __LINE__, "the stability is proved", path);
    if (!(proof->theorem.log10_radius < log10_radius))
        fail_at(__FILE__, __LINE__, "the radius is small", path);
    if (proof->seen.order[RS_MAIN_ODE] == 6)
        confirm(proof, table, 300);
    rs_proof_free(proof);
    rs_tableau_free(table);
}

/* The sentence is "... of every table here, except `a` and `b`, that an exact method ...". */
TEST(the_readme_of_the_results_is_true) {
    rs_text readme = {0};
    require(rs_read_file(&readme, "results/README.md", NULL) == RS_OK);
    assert_contains(readme.data, "within 1e-20 of its entries");
    const char *exceptions = strstr(readme.data, "`rowsmith prove` shows of every table here");
    require(exceptions && strstr(exceptions, "that an exact"));
    *strstr(exceptions, "that an exact") = '\0';
    glob_t files;
    require(glob("results/*.json", 0, NULL, &files) == 0);
    for (size_t k = 0; k < files.gl_pathc; k++) {
        const char *name = files.gl_pathv[k] + strlen("results/");
        char *quoted = rs_format("`%.*s`", (int)(strlen(name) - strlen(".json")), name);
        if (!strstr(exceptions, quoted))
            assert_orders_and_stability(files.gl_pathv[k], -20);
        free(quoted);
    }
    globfree(&files);
    rs_text_clear(&readme);
}

TEST(every_published_table_is_proved_with_its_stability) {
    need_shared();
    glob_t files;
    require(glob(SHARED "tableaus/*.json", 0, NULL, &files) == 0);
    for (size_t k = 0; k < files.gl_pathc; k++)
        assert_orders_and_stability(files.gl_pathv[k], -9);
    globfree(&files);
}

TEST(a_faulty_table_is_not_proved) {
    const outcome result = run(
        "rowsmith convert fehlberg45 --form classical | sed 's|-3544/2565|-3554/2565|' | "
        "rowsmith prove - -o $TMP/none.json; status=$?; test ! -e $TMP/none.json && exit $status");
    assert_int_equal(result.status, 1);
    assert_contains(result.out, "NOT PROVED");
    assert_contains(result.out, "the table has a fault: alpha[6,3]");
    assert_contains(result.out, "An exact method may exist all the same.");
}

static rs_proved_stability proved_stability(const char *entries) {
    rs_tableau *table = table_from("{'scheme':'rk',%s}", entries);
    rs_proof *proof = proof_of(table);
    require(rs_proof_holds(proof));
    const rs_proved_stability stability = proof->theorem.stability[RS_WEIGHT_MAIN];
    rs_proof_free(proof);
    rs_tableau_free(table);
    return stability;
}

TEST(stability_has_no_excess) {
    static const struct {
        const char *entries;
        rs_proved_stability stability;
    } cases[] = {
        {"'alpha':[[1]],'b':[1]", RS_PROVED_L_STABLE},
        {"'alpha':[['1/2']],'b':[1]", RS_PROVED_A_STABLE},
        {"'alpha':[['499/1000']],'b':[1]", RS_STABILITY_UNPROVED},
        {"'alpha':[['999/1000']],'b':[1]", RS_PROVED_A_STABLE},
        {"'alpha':[[0,0],['1/2','1/2']],'b':['1/2','1/2']", RS_PROVED_A_STABLE},
        /* |R| <= 1 on the imaginary axis, with a pole at -1. */
        {"'alpha':[[-1,0],[0,2]],'b':['1/10','9/10']", RS_STABILITY_UNPROVED},
        /* Gauss, where |R| = 1 on the whole axis; Radau IIA; TR-BDF2; Crouzeix's two roots. */
        {"'alpha':[['1/4','1/4-sqrt(3)/6'],['1/4+sqrt(3)/6','1/4']],'b':['1/2','1/2']",
         RS_PROVED_A_STABLE},
        {"'alpha':[['(88-7*sqrt(6))/360','(296-169*sqrt(6))/1800','(-2+3*sqrt(6))/225'],"
         "['(296+169*sqrt(6))/1800','(88+7*sqrt(6))/360','(-2-3*sqrt(6))/225'],"
         "['(16-sqrt(6))/36','(16+sqrt(6))/36','1/9']],'b':['(16-sqrt(6))/36','(16+sqrt(6))/36','1/"
         "9']",
         RS_PROVED_L_STABLE},
        {"'alpha':[[0,0,0],['1-sqrt(2)/2','1-sqrt(2)/2',0],"
         "['sqrt(2)/4','sqrt(2)/4','1-sqrt(2)/2']],'b':['sqrt(2)/4','sqrt(2)/4','1-sqrt(2)/2']",
         RS_PROVED_L_STABLE},
        {"'alpha':[['1/2+sqrt(3)/6',0],['-sqrt(3)/3','1/2+sqrt(3)/6']],'b':['1/2','1/2']",
         RS_PROVED_A_STABLE},
        {"'alpha':[['1/2-sqrt(3)/6',0],['sqrt(3)/3','1/2-sqrt(3)/6']],'b':['1/2','1/2']",
         RS_STABILITY_UNPROVED}};
    for (int k = 0; k < RS_COUNT(cases); k++)
        if (proved_stability(cases[k].entries) != cases[k].stability)
            fail_at(__FILE__, __LINE__, "the stability is as expected", cases[k].entries);
}

/* Two explicit stages cannot have order 3, and a zero diagonal allows no DAE order. */
TEST(the_verifier_of_fractions_rejects_false_claims) {
    static const struct {
        const char *table;
        rs_claim claim;
        bool holds;
    } cases[] = {
        {"'scheme':'rk','alpha':[[],['2/3']],'b':['1/4','3/4']", {.order = {2}}, true},
        {"'scheme':'rk','alpha':[[],['2/3']],'b':['1/4','3/4']", {.order = {3}}, false},
        {"'scheme':'rk','alpha':[[],['2/3']],'b':['1/4','3/4']", {.order = {2, 0, 1}}, false},
        {"'scheme':'rk','alpha':[[],['2/3']],'b':['1/4','3/4'],'alpha_sums':[0,'3/5']",
         {.order = {2}},
         false},
        {"'scheme':'row','alpha':[[0]],'gamma':[[1]],'b':[1]", {.order = {1, 1}}, true},
        {"'scheme':'row','alpha':[[0]],'gamma':[[0]],'b':[1]", {.order = {1, 1}}, false}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_tableau *table = table_from("{'form':'classical',%s}", cases[k].table);
        rs_theorem theorem;
        assert_int_equal(rs_verify_fractions(&theorem, &cases[k].claim, table, table) == NULL,
                         cases[k].holds);
        rs_tableau_free(table);
    }
}

TEST(abscissae_that_are_no_row_sums_are_named_as_unproved) {
    static const char *const tables[] = {
        "'scheme':'rk','alpha':[[0.5,0],[0.5,0]],'b':[0.5,0.5],'alpha_sums':[0,1]",
        "'scheme':'ark','explicit':{'alpha':[[],[0],[0,1]],'b':[0,0.5,0.5],'alpha_sums':[0.5,0,1]},"
        "'implicit':{'alpha':[[0.5],[-0.5,0.5],[0,0.5,0.5]],'b':[0,0.5,0.5]}"};
    for (int k = 0; k < RS_COUNT(tables); k++) {
        rs_tableau *table = table_from("{%s}", tables[k]);
        rs_proof *proof = proof_of(table);
        char *json = rs_proof_json(proof);
        assert_contains(json, "\"not_proved\": [\"the orders with the stored abscissae");
        rs_free(json);
        rs_proof_free(proof);
        rs_tableau_free(table);
    }
}

TEST(the_report_says_what_is_proved) {
    outcome result = run("rowsmith prove fehlberg45 --json");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "\"order\": {\"ode\": 4, \"embedded_ode\": 5}");
    assert_contains(result.out, "\"radius\": 0,");
    require(!strstr(result.out, "stable"));
    result = run("rowsmith prove smith4loose");
    assert_contains(result.out, "ODE order 4(3) and DAE order 4(3); L-stability of the main");
    assert_contains(result.out, "Krawczyk's test");
}

TEST(the_centre_is_written_as_a_table_of_the_same_method) {
    const outcome result = run("rowsmith convert smith4loose | sed -E 's/([0-9]{16})[0-9]+/\\1/g; "
                               "/digits.: /d' >$TMP/short.json && "
                               "rowsmith prove $TMP/short.json -o $TMP/centre.json >/dev/null && "
                               "rowsmith diff $TMP/short.json $TMP/centre.json >/dev/null && "
                               "rowsmith check $TMP/centre.json --json");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "\"digits\": 50,");
    assert_contains(result.out, "\"l_stable\": true");
}

static bool stop_at_once(void *calls) {
    ++*(int *)calls;
    return false;
}

TEST(a_search_can_be_stopped) {
    rs_tableau *table = load_table("smith6p");
    rs_proof *proof;
    int calls = 0;
    const rs_prove_options options = {.keep_going = stop_at_once, .context = &calls};
    assert_int_equal(rs_prove(&proof, table, &options, NULL), RS_INTERRUPTED);
    require(proof == NULL && calls == 1);
    rs_tableau_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_readme_of_the_results_is_true),
        cmocka_unit_test(every_published_table_is_proved_with_its_stability),
        cmocka_unit_test(a_faulty_table_is_not_proved),
        cmocka_unit_test(stability_has_no_excess),
        cmocka_unit_test(the_verifier_of_fractions_rejects_false_claims),
        cmocka_unit_test(abscissae_that_are_no_row_sums_are_named_as_unproved),
        cmocka_unit_test(the_report_says_what_is_proved),
        cmocka_unit_test(the_centre_is_written_as_a_table_of_the_same_method),
        cmocka_unit_test(a_search_can_be_stopped)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
