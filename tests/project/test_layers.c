/* Includes run one way: a folder includes only itself, those before it, and the public headers. */
#include <glob.h>
#include <stdbool.h>
#include <stdio.h>

#include "tests/support/support.h"

/* A subfolder comes after its parent, except report/plot/, which knows no table. */
static const char *const layers[] = {
    "base/",           "report/plot/",    "trees/",       "tableau/",
    "conditions/",     "solvers/",        "import/",      "import/source/",
    "import/roles/",   "import/typeset/", "check/",       "check/diagnose/",
    "check/prove/",    "check/probe/",    "integrate/",   "integrate/problems/",
    "integrate/race/", "derive/",         "derive/tune/", "emit/",
    "report/",         "report/audit/",   "cli/"};

/* A public header belongs to the layer that implements it. So does a folder's entry point, which
 * calls on its subfolders. */
static const char *const owners[][2] = {{"rowsmith/base.h", "base/"},
                                        {"rowsmith/tableau_type.h", "tableau/"},
                                        {"rowsmith/arrays.h", "tableau/"},
                                        {"rowsmith/import.h", "import/typeset/"},
                                        {"rowsmith/tableau.h", "import/typeset/"},
                                        {"import/import.", "import/typeset/"},
                                        {"import/find.", "import/typeset/"},
                                        {"rowsmith/summary.h", "check/"},
                                        {"rowsmith/audit.h", "check/diagnose/"},
                                        {"check/check.", "check/diagnose/"},
                                        {"check/report.h", "check/diagnose/"},
                                        {"rowsmith/prove.h", "check/prove/"},
                                        {"rowsmith/probe_step.h", "check/probe/"},
                                        {"rowsmith/probe_source.h", "emit/"},
                                        {"rowsmith/solver.h", "integrate/"},
                                        {"rowsmith/problem.h", "integrate/problems/"},
                                        {"rowsmith/order_test.h", "integrate/race/"},
                                        {"rowsmith/integrate.h", "integrate/race/"},
                                        {"rowsmith/derive.h", "derive/"},
                                        {"rowsmith/tune.h", "derive/tune/"},
                                        {"rowsmith/emit.h", "emit/"},
                                        {"rowsmith/rowsmith.h", "cli/"},
                                        {"rowsmith/", "report/"}};

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* -1 for a path in no layer. */
static int layer_of(const char *path) {
    int layer = -1;
    for (int k = 0; k < RS_COUNT(owners); k++)
        if (starts_with(path, owners[k][0]))
            path = owners[k][1];
    for (int k = 0; k < RS_COUNT(layers); k++)
        if (starts_with(path, layers[k]) && (layer < 0 || starts_with(layers[k], layers[layer])))
            layer = k;
    return layer;
}

static bool may_include(const char *file, const char *header) {
    const char *public = starts_with(file, "include/") ? file + 8 : NULL;
    if (strstr(header, "..") || (public && !starts_with(header, "rowsmith/")))
        return false;
    if (starts_with(header, "report/plot/") && !starts_with(file, "report/") &&
        !starts_with(file, "cli/"))
        return false;
    return layer_of(header) >= 0 && layer_of(header) <= layer_of(public ? public : file);
}

static void check_folder(rs_text *offences, const char *folder) {
    char pattern[100], line[400], header[200];
    snprintf(pattern, sizeof pattern, "%s*.[ch]", folder);
    glob_t files = {0};
    require(glob(pattern, 0, NULL, &files) != GLOB_ABORTED);
    for (size_t k = 0; k < files.gl_pathc; k++) {
        FILE *file = fopen(files.gl_pathv[k], "r");
        require(file);
        while (fgets(line, sizeof line, file)) {
            const bool ours =
                sscanf(line, " # include \"%199[^\"]", header) == 1 ||
                (sscanf(line, " # include <%199[^>]", header) == 1 && layer_of(header) >= 0);
            if (ours && !may_include(files.gl_pathv[k], header))
                rs_text_printf(offences, "%s includes %s\n", files.gl_pathv[k], header);
        }
        fclose(file);
    }
    globfree(&files);
}

TEST(the_rule_tells_up_from_down) {
    assert_true(may_include("emit/emit.c", "rowsmith/audit.h"));
    assert_false(may_include("check/orders.c", "rowsmith/emit.h"));
    assert_false(may_include("check/orders.c", "check/diagnose/typos.h"));
    assert_false(may_include("report/plot/svg.c", "tableau/tableau.h"));
    assert_false(may_include("base/text.c", "trees/forest.h"));
    assert_false(may_include("base/text.c", "base/../cli/command.h"));
    assert_false(may_include("cli/main.c", "tests/support/support.h"));
    assert_false(may_include("include/rowsmith/emit.h", "base/text.h"));
}

TEST(includes_run_one_way) {
    rs_text offences = {0};
    for (int k = 0; k < RS_COUNT(layers); k++)
        check_folder(&offences, layers[k]);
    check_folder(&offences, "include/rowsmith/");
    assert_string_equal(rs_text_string(&offences), "");
}

/* A module is a source file with its header. tsort names the members of any circle. */
TEST(no_modules_include_each_other) {
    const outcome result =
        run("grep -r --include='*.[ch]' '^#include \"' $(sed -n 's/^LAYERS := //p' Makefile) cli |"
            "sed -E 's/\\.[ch]:#include \"/ /; s/\\.h\".*//' | tsort | grep -c base/text");
    assert_string_equal(result.err, "");
    assert_string_equal(result.out, "1\n");
}

/* Includes alone would miss a function that is declared in one layer and defined in a later one. */
TEST(a_function_is_defined_in_the_layer_of_its_header) {
    const outcome result = run(
        "folders=$(sed -n 's/^LAYERS := //p' Makefile);"
        "for file in $(find $folders -name '*.c'); do echo "
        "${ROWSMITH_BUILD:-build}/obj/${file%%.c}.o;"
        "done | xargs nm -A | sed -nE 's|.*/obj/([a-z_0-9/]+\\.)o:.* T (rs_[a-z0-9_]+)$|\\2 \\1|p' "
        "| sort "
        ">$TMP/defined; grep -roE --include='*.h' '^[a-zA-Z][^(]*[ *]rs_[a-z0-9_]+\\(' $folders "
        "include | sed -E 's|^(include/)?([^:]*):.*[ *](rs_[a-z0-9_]+)\\($|\\3 \\2|' | sort | "
        "join - $TMP/defined");
    rs_text offences = {0};
    char name[200], header[200], folder[200];
    int count = 0, length = 0;
    for (const char *at = result.out;
         sscanf(at, "%199s %199s %199s%n", name, header, folder, &length) == 3;
         at += length, count++)
        if (strncmp(layers[layer_of(header)], folder, strcspn(folder, "/")) != 0)
            rs_text_printf(&offences, "%s of %s is defined in %s\n", name, header, folder);
    assert_true(count > 100);
    assert_string_equal(rs_text_string(&offences), "");
}

/* So a program can do all that the command does. */
TEST(the_command_includes_only_public_headers_and_base) {
    assert_string_equal(run("grep '^#include \"' cli/* | grep -vE '\"(rowsmith|base|cli)/'").out,
                        "");
    assert_contains(run("grep -h '^#include \"' cli/*").out, "rowsmith/probe.h");
}

/* A few more files must name one, such as a format that holds one scheme only. */
TEST(few_files_but_the_descriptors_and_readers_name_a_scheme) {
    const outcome result = run("grep -rlE 'RS_SCHEME_(ROW|DA|RK|ARK)' cli $(sed -n 's/^LAYERS := "
                               "//p' Makefile) | grep -vE '^(tableau|import)/' | wc -l");
    assert_in_range(strtol(result.out, NULL, 10), 1, 12);
}

TEST(the_build_has_the_same_layers) {
    rs_text line = {0};
    for (int k = 0; k < RS_COUNT(layers) - 1; k++)
        if (!strchr(layers[k], '/')[1])
            rs_text_printf(&line, " %.*s", (int)strlen(layers[k]) - 1, layers[k]);
    assert_int_equal(run("grep -x 'LAYERS :=%s' Makefile", line.data).status, 0);
    rs_text_clear(&line);
}

TEST(the_library_neither_prints_nor_exits) {
    const outcome result = run("nm -u ${ROWSMITH_BUILD:-build}/librowsmith.a >$TMP/used || exit;"
                               "grep -Ew 'U (printf|puts|putchar|perror|stdout|stderr|exit|"
                               "setlocale|strtok|rand)' $TMP/used");
    assert_string_equal(result.out, "");
    assert_string_equal(result.err, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rule_tells_up_from_down),
        cmocka_unit_test(includes_run_one_way),
        cmocka_unit_test(no_modules_include_each_other),
        cmocka_unit_test(a_function_is_defined_in_the_layer_of_its_header),
        cmocka_unit_test(the_command_includes_only_public_headers_and_base),
        cmocka_unit_test(few_files_but_the_descriptors_and_readers_name_a_scheme),
        cmocka_unit_test(the_build_has_the_same_layers),
        cmocka_unit_test(the_library_neither_prints_nor_exits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
