/* The small source files of ../shared, each with the verdict that it must get. */
#include "base/file.h"
#include "base/json.h"
#include "rowsmith/audit.h"
#include "tests/support/support.h"

static double number(const cJSON *node) {
    return strtod(node->valuestring, NULL);
}

static bool has_figures(const rs_summary *summary, const cJSON *expected) {
    const cJSON *ode = rs_json_member(expected, "ode"),
                *embedded = rs_json_member(expected, "embedded_ode"),
                *norm = rs_json_member(expected, "error_norm");
    return (!ode || summary->ode_order == number(ode)) &&
           (!embedded || summary->embedded_ode_order == number(embedded)) &&
           (!norm || fabs((summary->dae_order > 0 ? summary->error_norm : summary->ode_error_norm) /
                              number(norm) -
                          1) < 1e-3);
}

static bool is_judged_rightly(const cJSON *expected) {
    char *path = rs_format(SHARED "sources/%s", expected->string);
    rs_tableau *table;
    rs_report *report = NULL;
    if (rs_tableau_load(&table, path, NULL, NULL) == RS_OK)
        require(rs_check(&report, table, NULL, NULL) == RS_OK);
    const int status = !report ? 2 : rs_report_summary(report)->faults > 0;
    bool right = false;
    for (const cJSON *allowed = rs_json_member(expected, "exit")->child; allowed;
         allowed = allowed->next)
        right |= status == number(allowed);
    right = right && (!report || has_figures(rs_report_summary(report), expected));
    rs_report_free(report);
    rs_tableau_free(table);
    free(path);
    return right;
}

TEST(every_source_gets_its_verdict) {
    need_shared();
    rs_text text = {0}, wrong = {0};
    rs_json json;
    require(rs_read_file(&text, SHARED "sources.expected.json", NULL) == RS_OK);
    require(rs_json_parse(&json, text.data, "sources.expected.json", NULL) == RS_OK &&
            json.root->child);
    for (const cJSON *expected = json.root->child; expected; expected = expected->next)
        if (!is_judged_rightly(expected))
            rs_text_printf(&wrong, " %s", expected->string);
    if (wrong.length)
        fail_at(__FILE__, __LINE__, "the expected verdicts", wrong.data);
    rs_json_clear(&json);
    rs_text_clear(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_source_gets_its_verdict)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
