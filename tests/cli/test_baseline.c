/* rowsmith check --all --baseline: what is known passes, and what is new, lost or lower fails. */
#include "tests/support/support.h"

#define KUTTA(middle, node)                                                                        \
    "double a[3][3] = {{0, 0, 0}, {0.5, 0, 0}, {-1, 2, 0}};\n"                                     \
    "double b[3] = {1.0 / 6, " middle ", 1.0 / 6};\ndouble c[3] = {0, 0.5, " node "};\n"
#define SOUND KUTTA("2.0 / 3", "1")
#define FAULTY KUTTA("2.0 / 5", "1")
#define UNREAD KUTTA("measured(2)", "1")
#define HEUN "double a[2][2] = {{0, 0}, {1, 0}};\ndouble b[2] = {0.5, 0.5};\n"
#define UNEXPLAINED(last)                                                                          \
    "{\"alpha\": [[0, 0, 0], [0.5, 0, 0], [0.3, " last ", 0]], \"b\": [0.2, 0.5, 0.3], "           \
    "\"order\": 3}"

#define AUDIT "rowsmith check --all . --baseline known.txt"

/* NULL stands for no file. */
static outcome audit_change(const char *file, const char *before, const char *after,
                            const char *flags) {
    char *path = rs_format("project/%s", file);
    run("rm -rf $TMP/project && mkdir $TMP/project");
    if (before)
        scratch_file(path, before);
    assert_int_equal(run("cd $TMP/project && " AUDIT " --update-baseline").status, 0);
    run("cd $TMP/project && find . -type f ! -name known.txt -delete");
    if (after)
        scratch_file(path, after);
    free(path);
    return run("cd $TMP/project && " AUDIT " %s", flags);
}

TEST(only_a_table_that_is_worse_or_gone_fails) {
    static const struct {
        const char *before, *after, *change;
        int status;
    } cases[] = {{SOUND, "\n\n" SOUND, "known", 0},
                 {FAULTY, "\n\n" FAULTY, "known", 0},
                 {UNREAD, "\n\n" UNREAD, "known", 0},
                 {FAULTY, SOUND, "known", 0},
                 {UNREAD, SOUND, "known", 0},
                 {HEUN, SOUND, "known", 0},
                 {NULL, SOUND, "new", 0},
                 {NULL, FAULTY, "new-fault", 1},
                 {SOUND, FAULTY, "new-fault", 1},
                 {UNREAD, FAULTY, "new-fault", 1},
                 {FAULTY, KUTTA("2.0 / 5", "2"), "new-fault", 1},
                 {NULL, UNREAD, "newly-unread", 1},
                 {SOUND, UNREAD, "newly-unread", 1},
                 {FAULTY, UNREAD, "newly-unread", 1},
                 {SOUND, HEUN, "lost-order", 1},
                 {SOUND, "int main(void) { return 0; }\n", "gone", 1},
                 {SOUND, NULL, "gone", 1}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const outcome result = audit_change("rk.c", cases[k].before, cases[k].after, "--json");
        char *expected = rs_format("\"baseline\": \"%s\"", cases[k].change);
        assert_contains(result.out, expected);
        assert_int_equal(result.status, cases[k].status);
        free(expected);
    }
}

TEST(a_fault_without_an_entry_does_not_cover_for_another) {
    assert_int_equal(audit_change("t.json", UNEXPLAINED("0.11"), UNEXPLAINED("0.110"), "").status,
                     0);
    assert_int_equal(audit_change("t.json", UNEXPLAINED("0.11"), UNEXPLAINED("0.12"), "").status,
                     1);
}

TEST(only_what_is_new_is_printed) {
    assert_null(strstr(audit_change("rk.c", FAULTY, FAULTY, "").out, "error"));
    const char *out = audit_change("rk.c", FAULTY, KUTTA("2.0 / 5", "2"), "").out;
    assert_contains(out, "c[3]");
    assert_null(strstr(out, "b[2]"));
    assert_contains(audit_change("rk.c", SOUND, HEUN, "").out, "order 2 instead of 3");
}

TEST(odd_file_names_and_other_line_ends_read_back) {
    assert_int_equal(audit_change("#a\tb %41\n\351.c", FAULTY, FAULTY, "").status, 0);
    assert_int_equal(
        run("cd $TMP/project && awk '{printf \"%%s\\r\\n\", $0}' known.txt >../crlf && "
            "mv ../crlf known.txt && " AUDIT)
            .status,
        0);
    const outcome returns =
        run("cd $TMP/project && tr -d '\\n' <known.txt >../cr && mv ../cr known.txt && " AUDIT);
    assert_contains(returns.out, "no table is worse or gone\n");
}

TEST(the_working_folder_does_not_matter_and_a_partial_run_keeps_the_rest) {
    run("mkdir -p $TMP/wide/one $TMP/wide/one2 $TMP/wide/ci");
    scratch_file("wide/one/rk.c", FAULTY);
    scratch_file("wide/one2/rk.c", FAULTY);
    const outcome result =
        run("audit() { rowsmith check --all \"$@\" >/dev/null; echo $?; }; cd $TMP/wide;"
            "audit . --baseline ci/known --update-baseline; cut -f 1 ci/known | grep rk;"
            "audit $TMP/wide --baseline ci/known; cd one; audit . --baseline ../ci/known;"
            "audit rk.c --baseline ../ci/known --update-baseline; audit .. --baseline ../ci/known;"
            "rm -r ../one2; audit . --baseline ../ci/known");
    assert_string_equal(result.out, "0\n../one/rk.c\n../one2/rk.c\n0\n0\n0\n0\n1\n");
}

TEST(bad_use_is_refused_and_loses_nothing) {
    static const char *const cases[][2] = {
        {"--all . --baseline absent", "no such baseline"},
        {"--all . --update-baseline", "needs --baseline"},
        {"rk.c --baseline known.txt", "needs --all"},
        {"--all typo --baseline known.txt --update-baseline", "typo: cannot open"},
        {"--all . --baseline rk.c --update-baseline", "rk.c:1: this is no baseline"},
        {"--all . --baseline known.txt -o known.txt", "would overwrite"},
        {"--all . --baseline ../merged", "merged:4: expected a file, a name and a verdict"}};
    audit_change("rk.c", SOUND, SOUND, "");
    run("cd $TMP && cp -r project copy && { cat project/known.txt; echo '<<<<<<< HEAD'; } >merged");
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const outcome result = run("cd $TMP/project && rowsmith check %s", cases[k][0]);
        assert_contains(result.err, cases[k][1]);
        assert_int_equal(result.status, 2);
    }
    assert_int_equal(run("diff -r $TMP/project $TMP/copy").status, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_table_that_is_worse_or_gone_fails),
        cmocka_unit_test(a_fault_without_an_entry_does_not_cover_for_another),
        cmocka_unit_test(only_what_is_new_is_printed),
        cmocka_unit_test(odd_file_names_and_other_line_ends_read_back),
        cmocka_unit_test(the_working_folder_does_not_matter_and_a_partial_run_keeps_the_rest),
        cmocka_unit_test(bad_use_is_refused_and_loses_nothing)};
    scratch_path("");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
