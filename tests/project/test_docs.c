/* Runs the fenced `sh` blocks of README.md and docs/: each under bash -e, in an empty folder that
 * the blocks of one page share. Also follows the pages' links. */
#include <glob.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#include "base/file.h"
#include "tests/support/support.h"

/* Appends the output of a failing block to `failures`. */
static void run_block(rs_text *failures, const char *folder, const char *block, int line) {
    const outcome result = run("mkdir -p \"$TMP/%s\" && cd \"$TMP/%s\" && bash -e %s", folder,
                               folder, scratch_file("block.sh", block));
    if (result.status != 0)
        rs_text_printf(failures, "the block at line %d exits with %d:\n%s%s\n", line, result.status,
                       block, result.err);
}

/* Returns the number of blocks. A fence may be indented, as in a list. */
static int run_page(rs_text *failures, const char *folder, const char *page) {
    rs_text block = {0};
    int count = 0, opened_at = 0;
    size_t indent = 0;
    bool runs = false;
    for (int number = 1; *page; number++) {
        const size_t length = strcspn(page, "\n"), spaces = strspn(page, " ");
        const bool fence = strncmp(page + spaces, "```", 3) == 0;
        if (fence && !opened_at) {
            opened_at = number;
            indent = spaces;
            runs = strncmp(page + spaces, "```sh", 5) == 0 && strchr(" \n", page[spaces + 5]);
        } else if (fence) {
            if (runs)
                run_block(failures, folder, rs_text_string(&block), opened_at);
            count += runs;
            opened_at = 0;
            rs_text_clear(&block);
        } else if (opened_at) {
            const size_t skipped = spaces < indent ? spaces : indent;
            rs_text_printf(&block, "%.*s\n", (int)(length - skipped), page + skipped);
        }
        page += length + (page[length] != '\0');
    }
    if (opened_at)
        rs_text_printf(failures, "the block at line %d is not closed\n", opened_at);
    rs_text_clear(&block);
    return count;
}

static void follow_links(rs_text *failures, const char *path, const char *page) {
    const char *slash = strrchr(path, '/');
    for (const char *link = page; (link = strstr(link, "](")); link += 2) {
        char *target = rs_format("%.*s%.*s", slash ? (int)(slash + 1 - path) : 0, path,
                                 (int)strcspn(link + 2, ")# \n"), link + 2);
        if (link[2] != '#' && !strchr(target, ':') && access(target, F_OK) != 0)
            rs_text_printf(failures, "the link to %s leads nowhere\n", target);
        free(target);
    }
}

TEST(only_sh_blocks_run_and_a_failure_is_seen) {
    rs_text failures = {0};
    assert_int_equal(run_page(&failures, "sample",
                              "```sh\ntouch made\n```\n```console\nfalse\n```\n"
                              "  ```sh\n  test -e made\n  ```\n```sh\nfalse\ntrue\n```\n"),
                     3);
    assert_string_equal(rs_text_string(&failures),
                        "the block at line 10 exits with 1:\nfalse\ntrue\n\n");
    rs_text_clear(&failures);
}

TEST(the_page_on_the_library_names_every_public_function) {
    const outcome result = run(
        "grep -ho 'RS_API.* \\**rs_[a-z0-9_]*(' include/rowsmith/*.h | grep -o 'rs_[a-z0-9_]*($' |"
        "tr -d '(' >$TMP/names; grep -q rs_emit $TMP/names || echo no names;"
        "for name in $(cat $TMP/names); do grep -qw $name docs/api.md || echo $name; done");
    assert_string_equal(result.out, "");
}

static void page_works(void **state) {
    const char *path = (const char *)*state;
    rs_text page = {0}, failures = {0};
    require(rs_read_file(&page, path, NULL) == RS_OK);
    run_page(&failures, path, rs_text_string(&page));
    follow_links(&failures, path, rs_text_string(&page));
    assert_string_equal(rs_text_string(&failures), "");
    rs_text_clear(&page);
}

int main(void) {
    glob_t pages;
    if (glob("README.md", GLOB_NOCHECK, NULL, &pages) != 0 ||
        glob("docs/*.md", GLOB_APPEND, NULL, &pages) != 0)
        return 1;
    struct CMUnitTest *tests = RS_NEW(struct CMUnitTest, pages.gl_pathc + 2);
    tests[0] = (struct CMUnitTest)cmocka_unit_test(only_sh_blocks_run_and_a_failure_is_seen);
    tests[1] =
        (struct CMUnitTest)cmocka_unit_test(the_page_on_the_library_names_every_public_function);
    for (size_t k = 0; k < pages.gl_pathc; k++)
        tests[k + 2] = (struct CMUnitTest){
            .name = pages.gl_pathv[k], .test_func = page_works, .initial_state = pages.gl_pathv[k]};
    const int failed = _cmocka_run_group_tests("docs", tests, pages.gl_pathc + 2, NULL, NULL);
    free(tests);
    globfree(&pages);
    return failed;
}
