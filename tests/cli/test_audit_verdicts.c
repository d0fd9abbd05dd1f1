/* The audit of a folder against the check of each file, and against the verdicts in ../shared. */
#include "base/walk.h"
#include "rowsmith/audit_files.h"
#include "tests/support/spoil.h"

static const char *text_of(const cJSON *object, const char *key) {
    const cJSON *member = rs_json_member(object, key);
    return member && member->valuestring ? member->valuestring : "";
}

static void audit_folder(rs_json *json, const char *folder) {
    rs_audit *audit;
    require(rs_audit_files(&audit, &folder, 1, NULL, NULL) == RS_OK);
    char *text = rs_audit_json(audit);
    require(rs_json_parse(json, text, "audit", NULL) == RS_OK);
    rs_free(text);
    rs_audit_free(audit);
}

/* What `check FILE --table NAME` comes to. `name` may be NULL. */
static const char *status_alone(const char *file, const char *name) {
    rs_tableau *table;
    rs_error error;
    if (rs_tableau_import(&table, file, &(rs_import_options){.table = name}, &error) != RS_OK)
        return strstr(error.message, "found no table") ? "none"
               : strstr(error.message, "--table")      ? "several"
                                                       : "unread";
    rs_report *report = NULL;
    rs_check(&report, table, NULL, NULL);
    const char *status = !report ? "unread" : report->faults.count ? "faulty" : "sound";
    rs_report_free(report);
    rs_tableau_free(table);
    return status;
}

/* Returns the number of tables. */
static int assert_nothing_is_dropped(const char *folder) {
    rs_json json;
    rs_walk walk = {0};
    rs_text wrong = {0};
    audit_folder(&json, folder);
    rs_walk_folder(&walk, folder);
    for (int k = 0; k < walk.count; k++) {
        const char *file = walk.paths[k], *alone = status_alone(file, NULL);
        int listed = 0;
        for (const cJSON *table = json.root->child; table; table = table->next) {
            if (strcmp(text_of(table, "file"), file) != 0)
                continue;
            const char *name = text_of(table, "name");
            if (strcmp(status_alone(file, *name ? name : NULL), text_of(table, "status")) != 0)
                rs_text_printf(&wrong, "\n%s --table '%s' is not %s", file, name,
                               text_of(table, "status"));
            listed++;
        }
        if ((listed == 0) != (strcmp(alone, "none") == 0))
            rs_text_printf(&wrong, "\n%s is %s alone, and has %d tables", file, alone, listed);
    }
    if (wrong.length)
        fail_msg("%s", wrong.data);
    const int count = cJSON_GetArraySize(json.root);
    rs_walk_clear(&walk);
    rs_json_clear(&json);
    return count;
}

/* Each sample as it is, with one number unknown, with one wrong, and cut short. */
static void plant_variants(const char *samples) {
    run("rm -rf $TMP/variants; for v in whole unknown wrong short; do mkdir -p $TMP/variants/$v; "
        "done;"
        "for path in %s; do test -f $path || continue; f=${path##*/}; to=$TMP/variants; cp $path "
        "$to/whole/$f;"
        "awk '!done && NR > 1 && sub(/[0-9]*\\.[0-9]+/, \"other(1)\") {done = 1} 1' $path "
        ">$to/unknown/$f;"
        "awk '!done && NR > 1 && sub(/[2-8]/, \"97\") {done = 1} 1' $path >$to/wrong/$f;"
        "sed '$d' $path >$to/short/$f; done",
        samples);
}

TEST(a_folder_has_every_table_that_its_files_have_and_each_name_picks_one) {
    plant_variants("tests/data/fuzz/source/* tests/data/fuzz/table/*");
    assert_true(assert_nothing_is_dropped(scratch_path("variants")) > 50);
}

TEST(so_has_a_folder_of_the_shared_files) {
    need_shared();
    plant_variants(SHARED "audit/[a-su-z]* " SHARED "audit/t[yw][op]* " SHARED "sources/*");
    assert_true(assert_nothing_is_dropped(scratch_path("variants")) > 200);
}

static bool is_among(const char *word, const cJSON *list) {
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next)
        if (strcmp(item->valuestring, word) == 0)
            return true;
    return false;
}

static bool has_figures(const cJSON *table, const cJSON *expected) {
    const cJSON *order = rs_json_member(table, "order");
    for (const char *const *key = (const char *const[]){"ode", "embedded_ode", "scheme", NULL};
         *key; key++)
        if (*text_of(expected, *key) &&
            strcmp(text_of(**key == 's' ? table : order, *key), text_of(expected, *key)) != 0)
            return false;
    return true;
}

typedef struct {
    bool allowed, figures, repaired, blamed;
    int tables, sound;
} file_verdict;

static void judge_table(file_verdict *v, const cJSON *table, const cJSON *expected) {
    const char *status = text_of(table, "status");
    const bool other_kind = *text_of(table, "kind"), sound = strcmp(status, "sound") == 0;
    const cJSON *statuses = rs_json_member(expected, "status"),
                *faults = rs_json_member(table, "faults");
    v->tables += !other_kind;
    v->sound += sound;
    v->figures |= sound && has_figures(table, expected);
    v->allowed &= is_among(status, statuses) || (other_kind && is_among("none", statuses)) ||
                  (sound && strcmp(expected->string, "both_arms_of_ifdef.c") == 0);
    v->repaired |= strcmp(status, "faulty") == 0 && !*text_of(expected, "repair");
    for (const cJSON *fault = faults ? faults->child : NULL; fault; fault = fault->next) {
        v->blamed |= is_among(text_of(fault, "entry"), rs_json_member(expected, "never_blame"));
        v->repaired |= *text_of(expected, "repair") && *text_of(fault, "suggested") &&
                       distance(text_of(fault, "suggested"), text_of(expected, "repair")) < 1e-15;
    }
}

static bool is_as_expected(const cJSON *tables, const cJSON *expected) {
    const cJSON *statuses = rs_json_member(expected, "status");
    file_verdict v = {.allowed = true};
    bool listed = false;
    for (const cJSON *table = tables->child; table; table = table->next)
        if (strncmp(text_of(table, "file") + strlen(SHARED "audit/"), expected->string,
                    strlen(expected->string)) == 0) {
            judge_table(&v, table, expected);
            listed = true;
        }
    if (is_among("none", statuses))
        return v.tables == 0;
    const bool must_be_faulty = cJSON_GetArraySize(statuses) == 1 && is_among("faulty", statuses);
    return listed && v.allowed && !v.blamed &&
           (must_be_faulty ? v.repaired : v.figures || !v.sound);
}

TEST(every_shared_file_gets_its_verdict) {
    rs_json expected, found;
    rs_text wrong = {0};
    read_shared_json(&expected, "audit.expected.json");
    audit_folder(&found, SHARED "audit");
    require(expected.root->child);
    for (const cJSON *item = expected.root->child; item; item = item->next)
        if (!is_as_expected(found.root, item))
            rs_text_printf(&wrong, " %s", item->string);
    if (wrong.length)
        fail_msg("%s", wrong.data);
    rs_json_clear(&found);
    rs_json_clear(&expected);
}

TEST(the_paper_holds_tsit5da) {
    need_shared();
    assert_int_equal(run("rowsmith diff tsit5da " SHARED "paper.tex").status, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_folder_has_every_table_that_its_files_have_and_each_name_picks_one),
        cmocka_unit_test(so_has_a_folder_of_the_shared_files),
        cmocka_unit_test(every_shared_file_gets_its_verdict),
        cmocka_unit_test(the_paper_holds_tsit5da)};
    scratch_path("");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
