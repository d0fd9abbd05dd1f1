/* No output destroys an input, a log or an older result, and none leaves a temporary file. */
#include "tests/support/support.h"

#define IN_FOLDER                                                                                  \
    "cd $(mktemp -d -p $TMP) && rowsmith list --table tsit5da -o t.json && cp t.json before && "   \
    "rowsmith list --recipe rodas3p -o r.json && "

TEST(no_command_writes_onto_its_input) {
    static const char *const commands[] = {
        "rowsmith emit t.json -o t.json",
        "rowsmith check t.json -o ./t.json",
        "rowsmith order t.json -o $PWD/t.json",
        "rowsmith report tsit5da t.json -o t.json",
        "rowsmith race t.json --svg t.json",
        "rowsmith race tsit5da --problem pendulum,t.json -o t.json",
        "rowsmith merge r.json t.json -o t.json",
        "rowsmith derive t.json -o t.json",
        "rowsmith derive t.json --checkpoint t.json",
        "rowsmith derive r.json --checkpoint t.json -o ./t.json",
        "rowsmith emit - -o t.json <t.json",
        "rowsmith emit t.json -o /dev/stdout >>t.json",
        "rowsmith convert t.json --table 1 -o t.json",
        "ln -s t.json soft && rowsmith emit t.json -o soft",
        "ln -s t.json soft && rowsmith emit soft -o t.json",
        "ln t.json hard && rowsmith emit t.json -o hard",
        "ln -s . here && rowsmith emit t.json -o here/t.json",
        "rowsmith race t.json -o new --svg ./new",
        "ln -s new soft && rowsmith derive r.json --checkpoint new -o soft"};
    for (int k = 0; k < RS_COUNT(commands); k++) {
        const outcome result =
            run(IN_FOLDER "{ %s; echo $?; cmp t.json before; test ! -e new || echo new; }",
                commands[k]);
        assert_contains(result.err, "would overwrite");
        assert_string_equal(result.out, "2\n");
    }
}

TEST(a_table_file_may_be_converted_in_place_but_source_code_may_not) {
    outcome result = run(IN_FOLDER "rowsmith convert t.json --form transformed -o t.json && "
                                   "rowsmith check t.json >/dev/null && cat t.json");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "\"transformed\"");
    result = run(IN_FOLDER "rowsmith emit t.json -o t.py && cp t.py before && "
                           "{ rowsmith convert t.py -o t.py; echo $?; cmp t.py before; }");
    assert_string_equal(result.out, "2\n");
}

TEST(a_log_behind_a_descriptor_is_kept) {
    static const char *const paths[] = {"/dev/stdout", "/dev/fd/1", "/proc/self/fd/1",
                                        "/dev/stderr", "link"};
    for (int k = 0; k < RS_COUNT(paths); k++)
        for (int appending = 0; appending < 2; appending++) {
            const outcome result =
                run(IN_FOLDER "ln -s /dev/stdout link && { echo first; rowsmith list --table "
                              "tsit5da -o %s; echo last; } %s log 2>&1 && "
                              "{ echo first; cat before; echo last; } | cmp - log",
                    paths[k], appending ? ">>" : ">");
            assert_int_equal(result.status, 0);
        }
}

TEST(pipes_and_links_stay_what_they_are) {
    const outcome result =
        run(IN_FOLDER "mkfifo pipe && { rowsmith list --table tsit5da -o pipe & cmp pipe before; } "
                      "&& test -p pipe && ln -s later link && rowsmith list --table tsit5da -o "
                      "link && test -L link && cmp later before");
    assert_int_equal(result.status, 0);
}

TEST(a_failed_write_leaves_the_old_file_and_no_other) {
    outcome result = run(IN_FOLDER "{ (ulimit -f 2; rowsmith emit smith6p -o t.json); echo $?; "
                                   "cmp t.json before; ls -A; }");
    assert_string_equal(result.out, "2\nbefore\nr.json\nt.json\n");
    assert_contains(result.err, "t.json: cannot write: File too large");
    result = run("rowsmith emit smith6p -o /dev/full");
    assert_int_equal(result.status, 2);
    assert_contains(result.err, "/dev/full: cannot write: No space left");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_command_writes_onto_its_input),
        cmocka_unit_test(a_table_file_may_be_converted_in_place_but_source_code_may_not),
        cmocka_unit_test(a_log_behind_a_descriptor_is_kept),
        cmocka_unit_test(pipes_and_links_stay_what_they_are),
        cmocka_unit_test(a_failed_write_leaves_the_old_file_and_no_other)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
