/* rowsmith check --all over a source tree. */
#include <cJSON.h>

#include "tests/support/support.h"

#define KUTTA(middle)                                                                              \
    "static const double a[3][3] = {{0, 0, 0}, {0.5, 0, 0}, {-1, 2, 0}};\n"                        \
    "static const double b[3] = {1.0 / 6, " middle ", 1.0 / 6};\n"                                 \
    "static const double c[3] = {0, 0.5, 1};\n"

static int plant_tree(void **state) {
    (void)state;
    scratch_path("");
    run("cd $TMP && mkdir -p tree/good/deep tree/bad tree/odd tree/.git tree/none && "
        "ln -s .. tree/good/loop && rowsmith list --table tsit5da -o tree/good/deep/t.json");
    scratch_file("tree/good/kutta.c", KUTTA("2.0 / 3"));
    scratch_file("tree/bad/kutta.c", KUTTA("2.0 / 5"));
    scratch_file("tree/.git/kutta.c", KUTTA("2.0 / 5"));
    scratch_file("tree/odd/kutta.c", KUTTA("measured(2)"));
    scratch_file("tree/none/main.c", "int main(void) { return 0; }\n");
    scratch_file("tree/none/package.json", "{\"name\": \"other\", \"version\": \"1.0\"}\n");
    return 0;
}

TEST(the_exit_status_is_that_of_the_worst_table) {
    static const struct {
        const char *operands;
        int status;
    } cases[] = {{".", 1},
                 {"good", 0},
                 {"good none", 0},
                 {"good odd", 2},
                 {"odd bad", 1},
                 {"none", 2},
                 {"good missing", 2},
                 {"good/kutta.c none/main.c", 0},
                 {". --exclude bad 'odd/*.c'", 0}};
    for (int k = 0; k < RS_COUNT(cases); k++)
        assert_int_equal(run("cd $TMP/tree && rowsmith check --all %s", cases[k].operands).status,
                         cases[k].status);
}

TEST(faults_are_lines_that_editors_read_and_a_summary_follows) {
    const char *out = run("cd $TMP && rowsmith check --all tree").out;
    assert_contains(out, "tree/bad/kutta.c:2:38: error: ");
    assert_contains(out, "\ntree/odd/kutta.c:2:");
    assert_contains(out, "[unread]\n");
    assert_null(strstr(out, "good/"));
    assert_contains(out, "4 tables in 6 files: 2 sound, 1 faulty, 1 unread\n");
    out = run("cd $TMP && rowsmith check --all tree --verbose").out;
    assert_contains(out, "\nstatus  table");
    assert_contains(out, "alpha = a");
    assert_contains(run("cd $TMP && rowsmith check tree/bad/kutta.c").out,
                    "\ntree/bad/kutta.c:2:38: error: ");
}

TEST(the_json_has_one_object_for_each_table) {
    static const char *const expected[][3] = {{"bad/kutta.c", "faulty", "faults"},
                                              {"good/deep/t.json", "sound", "residual_bound"},
                                              {"good/kutta.c", "sound", "stages"},
                                              {"odd/kutta.c", "unread", "reason"}};
    cJSON *list = cJSON_Parse(run("cd $TMP/tree && rowsmith check --all . --json").out);
    assert_int_equal(cJSON_GetArraySize(list), RS_COUNT(expected));
    for (int k = 0; k < RS_COUNT(expected); k++) {
        const cJSON *table = cJSON_GetArrayItem(list, k);
        assert_string_equal(cJSON_GetStringValue(cJSON_GetObjectItem(table, "file")),
                            expected[k][0]);
        assert_string_equal(cJSON_GetStringValue(cJSON_GetObjectItem(table, "status")),
                            expected[k][1]);
        assert_true(cJSON_IsNumber(cJSON_GetObjectItem(table, "line")));
        assert_true(cJSON_IsString(cJSON_GetObjectItem(table, "name")));
        assert_true(cJSON_HasObjectItem(table, expected[k][2]));
    }
    cJSON_Delete(list);
    assert_string_equal(run("rowsmith check --all $TMP/tree/none --json").out, "[]\n");
}

TEST(the_report_does_not_replace_a_file_of_the_tree) {
    const outcome result = run("cd $TMP && rowsmith check --all tree -o tree/none/main.c; "
                               "echo $?; cat tree/none/main.c");
    assert_string_equal(result.out, "2\nint main(void) { return 0; }\n");
    assert_contains(result.err, "would overwrite");
}

TEST(a_folder_or_a_second_file_needs_the_flag) {
    assert_contains(run("rowsmith check $TMP/tree").err, "--all");
    assert_contains(run("rowsmith check tsit5da smith5p").err, "--all");
}

TEST(the_manuals_hook_stops_a_commit_that_adds_a_fault_or_deletes_a_table) {
    const outcome result =
        run("git init -q $TMP/repo && sed -n '/^#!.bin.sh/,/^END/p' docs/auditing.md | sed '$d' "
            ">$TMP/repo/.git/hooks/pre-commit && cd $TMP/repo && chmod +x .git/hooks/pre-commit;"
            "commit() { git add -A; git -c user.name=n -c user.email=n@example.org commit -qm m; "
            "echo $?; }; cp -r ../tree/good/kutta.c ../tree/odd .;"
            "rowsmith check --all . --baseline rowsmith.baseline --update-baseline >/dev/null;"
            "commit; cp -r ../tree/none .; commit; cp -r ../tree/bad .; commit;"
            "rm -r bad kutta.c; commit");
    assert_string_equal(result.out, "0\n0\n1\n1\n");
    assert_contains(result.err, "bad/kutta.c:2:38: error: ");
    assert_contains(result.err, "kutta.c:1:1: error: kutta: the baseline records this table");
}

TEST(the_summary_counts_what_was_not_read) {
    const outcome result =
        run("cd $TMP && mkdir -p mixed/build && cd mixed && cp ../tree/good/kutta.c . && "
            "cp ../tree/bad/kutta.c build && echo build/ >.gitignore && touch a.go b.go c.R && "
            "rowsmith check --all .");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "3 source files in another language (2 Go, 1 R)\n");
    assert_contains(result.out, "1 path that .gitignore names\n");
    assert_int_equal(run("cd $TMP/mixed && rowsmith check --all . --no-ignore").status, 1);
    assert_int_equal(run("cd $TMP/mixed && rowsmith check --all build").status, 1);
}

TEST(a_method_of_another_kind_alone_does_not_fail_the_run) {
    scratch_file("adams.py", "adams_bashforth_4 = [55 / 24, -59 / 24, 37 / 24, -9 / 24]\n");
    const outcome result = run("rowsmith check --all $TMP/adams.py");
    assert_contains(result.out, "1 multistep");
    assert_int_equal(result.status, 0);
}

TEST(a_file_that_cannot_be_read_points_to_probe) {
    assert_contains(run("rowsmith check $TMP/tree/odd/kutta.c").err, "`rowsmith probe`");
    assert_contains(run("rowsmith check --all $TMP/tree/odd").out, "`rowsmith probe`");
    assert_null(strstr(run("rowsmith check $TMP/missing.c").err, "probe"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_exit_status_is_that_of_the_worst_table),
        cmocka_unit_test(faults_are_lines_that_editors_read_and_a_summary_follows),
        cmocka_unit_test(the_json_has_one_object_for_each_table),
        cmocka_unit_test(the_report_does_not_replace_a_file_of_the_tree),
        cmocka_unit_test(the_manuals_hook_stops_a_commit_that_adds_a_fault_or_deletes_a_table),
        cmocka_unit_test(the_summary_counts_what_was_not_read),
        cmocka_unit_test(a_method_of_another_kind_alone_does_not_fail_the_run),
        cmocka_unit_test(a_file_that_cannot_be_read_points_to_probe),
        cmocka_unit_test(a_folder_or_a_second_file_needs_the_flag)};
    return cmocka_run_group_tests(tests, plant_tree, NULL);
}
