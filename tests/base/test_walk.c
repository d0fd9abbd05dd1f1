/* A walk leaves out what git would. */
#include "base/random.h"
#include "base/walk.h"
#include "tests/support/support.h"

static void add_pattern(rs_text *text, rs_random *random) {
    static const char *const starts[] = {"", "", "", "!", "/", "!/", "#"};
    static const char *const names[] = {"a",    "b",   "*",   "**",    "?",
                                        "[ab]", "*.c", "x.c", "[!a]*", "\\a"};
    static const char *const ends[] = {"", "", "/", " ", "\r"};
    rs_text_add(text, starts[rs_random_below(random, RS_COUNT(starts))]);
    for (int k = rs_random_below(random, 3); k >= 0; k--)
        rs_text_printf(text, "%s%s", names[rs_random_below(random, RS_COUNT(names))], k ? "/" : "");
    rs_text_printf(text, "%s\n", ends[rs_random_below(random, RS_COUNT(ends))]);
}

static void write_patterns(const char *file, rs_random *random) {
    rs_text text = {0};
    for (int k = rs_random_below(random, 4); k > 0; k--)
        add_pattern(&text, random);
    scratch_file(file, rs_text_string(&text));
    rs_text_clear(&text);
}

static char *files_in(const char *folder) {
    rs_walk walk = {0};
    rs_text text = {0};
    rs_walk_folder(&walk, scratch_path(folder));
    for (int k = 0; k < walk.count; k++)
        rs_text_printf(&text, "%s\n", walk.paths[k] + strlen(scratch_path("repo/")));
    rs_walk_clear(&walk);
    return rs_text_take(&text);
}

TEST(random_patterns_leave_the_files_that_git_lists) {
    scratch_path("");
    run("git init -q $TMP/repo && cd $TMP/repo && mkdir -p a/a/b a/b b/a && "
        "for d in . a a/a a/a/b a/b b b/a; do touch $d/x.c $d/y.h; done; touch b/b");
    rs_random random = rs_random_stream(21, 0);
    for (int trial = 0; trial < 100; trial++) {
        write_patterns("repo/.gitignore", &random);
        write_patterns("repo/a/.gitignore", &random);
        char *files = files_in("repo");
        assert_string_equal(files,
                            run("cd $TMP/repo && git ls-files --others --exclude-per-directory"
                                "=.gitignore | grep -v gitignore")
                                .out);
        free(files);
    }
}

TEST(patterns_come_from_above_but_not_from_beyond_a_repository) {
    scratch_file("repo/.gitignore", "*.h\n/b/a/\n");
    char *files = files_in("repo/b");
    assert_string_equal(files, "b/b\nb/x.c\n");
    free(files);
    run("mkdir $TMP/repo/b/.git");
    files = files_in("repo/b");
    assert_string_equal(files, "b/a/x.c\nb/a/y.h\nb/b\nb/x.c\nb/y.h\n");
    free(files);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_patterns_leave_the_files_that_git_lists),
        cmocka_unit_test(patterns_come_from_above_but_not_from_beyond_a_repository)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
