#include <stdbool.h>

#include "base/bundle.h"
#include "tests/support/markup.h"

TEST(every_bundled_file_has_one_line_and_can_be_printed) {
    const outcome listed = run("cd $TMP && rowsmith list");
    assert_int_equal(listed.status, 0);
    char *lines = rs_copy_string(listed.out);
    int count = 0;
    for (const rs_bundled *entry = rs_bundle; entry->name; entry++, count++) {
        const bool table = entry->kind == RS_BUNDLED_TABLE;
        char *start = rs_format("\n  %s  ", entry->name);
        const char *line = strstr(table ? lines : strstr(lines, "\nRecipes"), start);
        require(line);
        line += strlen(start);
        require(line[strspn(line, " ")] != '\n');
        free(start);
        assert_string_equal(
            run("rowsmith list --%s %s", table ? "table" : "recipe", entry->name).out, entry->text);
    }
    assert_int_equal(count_occurrences(lines, "\n  "), count);
    assert_contains(lines, "rk    6 stages, order ");
    assert_contains(lines, "da   12 stages, order 5(4), dense output of order 4");
    free(lines);
}

TEST(a_file_of_the_same_name_does_not_hide_the_bundled_one) {
    const outcome result =
        run("cp data/tables/tsit5da.json $TMP/expected && cd $TMP && echo x > Tsit5DA"
            " && rowsmith list --table Tsit5DA -o copy && cmp copy expected");
    assert_int_equal(result.status, 0);
}

TEST(a_wrong_name_gets_a_hint) {
    const char *cases[][2] = {{"--table fehlberg54", "did you mean 'fehlberg45'?"},
                              {"--recipe fehlberg45", "did you mean --table fehlberg45?"},
                              {"--recipe qqqqqqqq", "`rowsmith list` shows them all"},
                              {"--recipe a --table b", "not both"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const outcome result = run("rowsmith list %s", cases[k][0]);
        assert_int_equal(result.status, 2);
        assert_contains(result.err, cases[k][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_bundled_file_has_one_line_and_can_be_printed),
        cmocka_unit_test(a_file_of_the_same_name_does_not_hide_the_bundled_one),
        cmocka_unit_test(a_wrong_name_gets_a_hint)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
