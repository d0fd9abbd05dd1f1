/* Includes run one way: a folder includes only itself, those before it, and the public headers. */
#include <glob.h>
#include <stdbool.h>
#include <stdio.h>

#include "tests/support/support.h"

static const char *const layers[] = {
    "base",       "trees",    "tableau",   "conditions", "solvers", "import", "check",  "diagnose",
    "integrator", "problems", "benchmark", "derive",     "emit",    "plot",   "report", "cli"};

/* A public header belongs to the layer that implements it. */
static const char *const owners[][2] = {
    {"rowsmith/base.h", "base/"},           {"rowsmith/tableau_type.h", "tableau/"},
    {"rowsmith/import.h", "import/"},       {"rowsmith/tableau.h", "import/"},
    {"rowsmith/summary.h", "check/"},       {"rowsmith/audit.h", "diagnose/"},
    {"rowsmith/solver.h", "integrator/"},   {"rowsmith/order_test.h", "benchmark/"},
    {"rowsmith/integrate.h", "benchmark/"}, {"rowsmith/problem.h", "problems/"},
    {"rowsmith/derive.h", "derive/"},       {"rowsmith/tune.h", "derive/"},
    {"rowsmith/emit.h", "emit/"},           {"rowsmith/check.h", "report/"},
    {"rowsmith/report.h", "report/"},       {"rowsmith/rowsmith.h", "cli/"}};

/* -1 for a path in no layer. */
static int layer_of(const char *path) {
    for (int k = 0; k < RS_COUNT(owners); k++)
        if (strcmp(path, owners[k][0]) == 0)
            path = owners[k][1];
    for (int k = 0; k < RS_COUNT(layers); k++)
        if (strncmp(path, layers[k], strlen(layers[k])) == 0 && path[strlen(layers[k])] == '/')
            return k;
    return -1;
}

static bool may_include(const char *file, const char *header) {
    const char *public = strncmp(file, "include/", 8) == 0 ? file + 8 : NULL;
    if (strstr(header, "..") || (public && strncmp(header, "rowsmith/", 9) != 0))
        return false;
    return layer_of(header) >= 0 && layer_of(header) <= layer_of(public ? public : file);
}

static void check_folder(rs_text *offences, const char *folder) {
    char pattern[100], line[400], header[200];
    snprintf(pattern, sizeof pattern, "%s/*.[ch]", folder);
    glob_t files;
    require(glob(pattern, 0, NULL, &files) == 0);
    snprintf(pattern, sizeof pattern, "%s/*/*.[ch]", folder);
    require(glob(pattern, GLOB_APPEND, NULL, &files) != GLOB_ABORTED);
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
    assert_false(may_include("base/text.c", "trees/forest.h"));
    assert_false(may_include("base/text.c", "base/../cli/command.h"));
    assert_false(may_include("cli/main.c", "tests/support/support.h"));
    assert_false(may_include("include/rowsmith/emit.h", "base/text.h"));
}

TEST(includes_run_one_way) {
    rs_text offences = {0};
    for (int k = 0; k < RS_COUNT(layers); k++)
        check_folder(&offences, layers[k]);
    check_folder(&offences, "include/rowsmith");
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
        "done | xargs nm -A | sed -nE 's|.*/obj/([a-z]+/).* T (rs_[a-z0-9_]+)$|\\2 \\1|p' | sort "
        ">$TMP/defined; grep -roE --include='*.h' '^[a-zA-Z][^(]*[ *]rs_[a-z0-9_]+\\(' $folders "
        "include | sed -E 's|^(include/)?([^:]*):.*[ *](rs_[a-z0-9_]+)\\($|\\3 \\2|' | sort | "
        "join - $TMP/defined");
    rs_text offences = {0};
    char name[200], header[200], folder[200];
    int count = 0, length = 0;
    for (const char *at = result.out;
         sscanf(at, "%199s %199s %199s%n", name, header, folder, &length) == 3;
         at += length, count++)
        if (layer_of(header) != layer_of(folder))
            rs_text_printf(&offences, "%s of %s is defined in %s\n", name, header, folder);
    assert_true(count > 100);
    assert_string_equal(rs_text_string(&offences), "");
}

TEST(the_build_has_the_same_layers) {
    rs_text line = {0};
    for (int k = 0; k < RS_COUNT(layers) - 1; k++)
        rs_text_printf(&line, " %s", layers[k]);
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
        cmocka_unit_test(the_build_has_the_same_layers),
        cmocka_unit_test(the_library_neither_prints_nor_exits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
