/* Holds today's library and command to each release: see the README in each folder below. */
#include <stdio.h>

#include "base/file.h"
#include "base/json.h"
#include "rowsmith/derive.h"
#include "tests/support/support.h"

#define FIRST "tests/data/release-0.1.0/"
#define SECOND "tests/data/release-0.2.0/"
#define COMPILE "${CC:-cc} -std=c99 -Wall -Wextra -Wpedantic -Werror $SANITIZE "
#define WITH_SHARED_LIBRARY                                                                        \
    "ln -sf ${ROWSMITH_BUILD:-$PWD/build}/librowsmith.so.$(rowsmith --version | sed 's/.* //;q') " \
    "$TMP/librowsmith.so.0; export LD_LIBRARY_PATH=$TMP; "

typedef struct {
    const char *folder;  /* commands see it as $RELEASE */
    const char *prepare; /* makes, in a copy of the folder, the further inputs of its commands */
    const char *emitted; /* the branches of a `case` that set the table that a format was given */
    int recipes;
} release;

static const release releases[] = {
    {FIRST,
     "formats=$OLDPWD/tests/data/formats; cp $formats/tableau-1.json table.json;"
     "cp $formats/recipe-1.json recipe.json; cp $formats/checkpoint-1.jsonl checkpoint.jsonl;"
     "rowsmith list --table fehlberg45 | sed 's|3544/2565|3554/2565|' >slip.json",
     "sundials) table=fehlberg45;; odeint) table=tests/data/emit/rodas-shape.json;;"
     "*) table=tests/data/formats/tableau-1.json;;",
     12},
    {SECOND,
     "${CC:-cc} -shared -fPIC -Iinclude problems/reactor.c -o reactor.so; gfortran -shared -fPIC "
     "problems/rowsmith_plugin.f90 problems/brusselator.f90 -o brusselator.so",
     "sundials) table=$RELEASE/pair.json;; odeint) table=smith4loose;; *) "
     "table=$RELEASE/table.json;;",
     8}};

static const release *current;

static void assert_silent(outcome result) {
    assert_string_equal(result.err, "");
    assert_string_equal(result.out, "");
    assert_int_equal(result.status, 0);
}

/* With the old headers this is what an old binary does; with today's, an old source file. */
TEST(the_examples_run_with_every_set_of_headers) {
    static const char *const headers[] = {FIRST "include", SECOND "include", "include"};
    for (int k = 0; k < RS_COUNT(headers); k++) {
        const outcome result =
            run("set -e; " WITH_SHARED_LIBRARY "for name in check_table solve_dae derive_method; "
                "do " COMPILE "-I%s " FIRST "examples/$name.c $TMP/librowsmith.so.0 -lm -o "
                "$TMP/$name; done; cd $TMP; ./solve_dae; ./derive_method >mine.json; "
                "./check_table mine.json; ./check_table tsit5da",
                headers[k]);
        assert_int_equal(result.status, 0);
        assert_contains(result.out, "x(3) = 0.87633");
        assert_contains(result.out, "Mine: 5 stages, order 3\nTsit5DA: 12 stages, order 5\n");
    }
}

/* Naming a function needs it declared, declaring it again needs the same type, and linking needs
 * it exported. The function rowsmith_problem is a plug-in's to define, and summary.h has none. */
TEST(each_header_still_gives_every_function_with_its_type) {
    assert_silent(
        run("set -e; " WITH_SHARED_LIBRARY
            "for header in $(ls $RELEASE/include/rowsmith | grep -v summary.h); do "
            "echo \"#include <rowsmith/$header>\" >$TMP/use.c; "
            "${CC:-cc} -E -P -I$RELEASE/include $TMP/use.c | tr -d '\\n' | tr ';' '\\n' | "
            "sed -n 's/.*visibility(\"default\")))\\(.*\\)/\\1;/p' | grep -v rowsmith_problem "
            ">$TMP/old; grep -q rs_free $TMP/old;"
            "{ echo 'void (*const used[])(void) = {'; "
            "sed 's/^[^(]*[ *]\\(rs_[a-z_]*\\)(.*/(void (*)(void))\\1,/' $TMP/old; "
            "echo '}; int main(void) { return 0; }'; cat $TMP/old; } >>$TMP/use.c; " COMPILE
            "-Iinclude $TMP/use.c $TMP/librowsmith.so.0 -o $TMP/use; done"));
}

TEST(structs_and_enums_keep_their_layout) {
    assert_silent(run("set -e; sh tests/release/layout.sh $RELEASE/include >$TMP/layout.c;" COMPILE
                      "-I$RELEASE/include $TMP/layout.c -o $TMP/old;" COMPILE
                      "-Iinclude $TMP/layout.c -o $TMP/new; $TMP/old >$TMP/old.txt;"
                      "grep -qx 'rs_problem.upper 64 4' $TMP/old.txt;"
                      "grep -qx 'RS_STEP_LIMIT 11' $TMP/old.txt; $TMP/new | diff $TMP/old.txt -"));
}

static void add_keys(rs_text *keys, const cJSON *node, const char *path) {
    char *line = rs_format("\n%s %s\n", path,
                           cJSON_IsObject(node)   ? "object"
                           : cJSON_IsArray(node)  ? "array"
                           : cJSON_IsString(node) ? "string"
                           : cJSON_IsNumber(node) ? "number"
                           : cJSON_IsBool(node)   ? "boolean"
                                                  : "null");
    if (!strstr(rs_text_string(keys), line))
        rs_text_add(keys, line + (keys->length > 0));
    free(line);
    for (const cJSON *child = node->child; child; child = child->next) {
        char *below = rs_format("%s/%s", path, child->string ? child->string : "*");
        add_keys(keys, child, below);
        free(below);
    }
}

TEST(its_flags_and_json_keys_still_work) {
    assert_silent(run("set -e; rm -rf $TMP/work; cp -r $RELEASE $TMP/work; cd $TMP/work; %s",
                      current->prepare));
    rs_text commands = {0}, released = {0}, keys = {0}, lost = {0};
    rs_text_add(&commands, run("cat $RELEASE/commands.txt").out);
    rs_text_add(&released, run("cat $RELEASE/keys.txt").out);
    require(commands.length && released.length);
    char *rest = commands.data;
    for (int number = 1; *rest; number++) {
        const char *line = strsep(&rest, "\n");
        const outcome result = run("cd $TMP/work && rowsmith %s", line + 2);
        if (result.status != line[0] - '0')
            rs_text_printf(&lost, "%s: exit %d: %s\n", line, result.status, result.err);
        cJSON *json = strchr("{[", result.out[0]) ? cJSON_Parse(result.out) : NULL;
        char path[16];
        snprintf(path, sizeof path, "%d:", number);
        if (json)
            add_keys(&keys, json, path);
        cJSON_Delete(json);
    }
    for (rest = released.data; *rest;) {
        char *line = rs_format("\n%s\n", strsep(&rest, "\n"));
        /* A solver leaves that list when we learn to serve it. */
        if (!strstr(rs_text_string(&keys), line) && !strstr(line, "/does_not_fit/"))
            rs_text_add(&lost, line + 1);
        free(line);
    }
    assert_string_equal(rs_text_string(&lost), "");
    rs_text_clear(&commands);
    rs_text_clear(&released);
    rs_text_clear(&keys);
}

TEST(its_bundled_tables_keep_their_names_and_values) {
    assert_silent(run("while read -r file rest; do rowsmith list --table $file >$TMP/table;"
                      "echo $file $(sed -n 's/^  \"name\": \"\\(.*\\)\",/\\1/p' $TMP/table) "
                      "$(sed -n '/\"alpha\"/,$p' $TMP/table | grep -oE '\"[-0-9][^\"]*\"' | cksum);"
                      "done <$RELEASE/tables.txt | diff $RELEASE/tables.txt -"));
}

TEST(its_recipes_open_and_keep_their_names) {
    char *names = rs_copy_string(run("ls $RELEASE/recipes | sed 's/.json$//'").out);
    int count = 0;
    for (char *rest = names; *rest; count++) {
        const char *name = strsep(&rest, "\n");
        char *path = rs_format("%srecipes/%s.json", current->folder, name);
        for (int bundled = 0; bundled < 2; bundled++) {
            rs_recipe *recipe = NULL;
            rs_error error = {0};
            rs_recipe_load(&recipe, bundled ? name : path, &error);
            assert_string_equal(error.message, "");
            rs_recipe_free(recipe);
        }
        free(path);
    }
    assert_int_equal(count, current->recipes);
    free(names);
}

TEST(the_first_tableau_and_checkpoint_files_open_whole) {
    assert_silent(run("set -e; cd tests/data/formats; rowsmith convert tableau-1.json | "
                      "diff tableau-1.json -; rowsmith merge checkpoint-1.jsonl 2>/dev/null | "
                      "diff tableau-1.json -; cp checkpoint-1.jsonl $TMP/old.jsonl;"
                      "rowsmith derive recipe-1.json --digits 20 --starts 4 --quiet "
                      "--checkpoint $TMP/old.jsonl | diff tableau-1.json -"));
}

TEST(the_second_tables_pairs_and_checkpoints_open_whole) {
    assert_silent(
        run("set -e; cp -r " SECOND " $TMP/files; cd $TMP/files; for table in table tuned pair; do "
            "rowsmith convert $table.json | diff $table.json -; done;"
            "rowsmith merge derive.jsonl 2>/dev/null | diff table.json -;"
            "rowsmith merge tune.jsonl 2>/dev/null | diff tuned.json -;"
            "rowsmith derive recipe.json --digits 20 --starts 4 --quiet --checkpoint derive.jsonl |"
            "diff table.json -; rowsmith tune table.json --problem problems/smog.json --cases 3 "
            "--cost jacobian=3,factor=5,solve=1,f=1 --generations 2 --starts 1 --digits 20 --quiet "
            "--checkpoint tune.jsonl -o resumed.json >/dev/null; diff tuned.json resumed.json"));
}

/* Recorded commands may have paths from before the folder data/. */
TEST(recorded_paths_still_lead_to_their_files) {
    assert_silent(
        run("rowsmith tune recipes/smith3air.json --problem mechanisms/ozone-layer.json "
            "--cases 1 --error 1e-2 --generations 1 --population 4 --starts 1 --digits 20 "
            "--quiet -o $TMP/tuned.json >/dev/null"));
}

TEST(what_it_emitted_reads_back_and_its_identifiers_are_still_emitted) {
    assert_silent(
        run("names() { grep -oiE '[a-z0-9_]*pinned[a-z0-9_]*' | sort -u; };"
            "for file in $RELEASE/emitted/*; do format=${file##*/}; format=${format%%.*};"
            "case $format in %s esac;"
            "rowsmith emit $table --format $format --name pinned 2>/dev/null | names >$TMP/names;"
            "names <$file | comm -23 - $TMP/names;"
            "[ $format != odeint ] || table=$RELEASE/odeint.json;"
            "rowsmith diff $file $table >$TMP/difference || cat $TMP/difference; done",
            current->emitted));
}

int main(void) {
    const struct CMUnitTest once[] = {
        cmocka_unit_test(the_examples_run_with_every_set_of_headers),
        cmocka_unit_test(the_first_tableau_and_checkpoint_files_open_whole),
        cmocka_unit_test(the_second_tables_pairs_and_checkpoints_open_whole),
        cmocka_unit_test(recorded_paths_still_lead_to_their_files)};
    const struct CMUnitTest for_each_release[] = {
        cmocka_unit_test(each_header_still_gives_every_function_with_its_type),
        cmocka_unit_test(structs_and_enums_keep_their_layout),
        cmocka_unit_test(its_flags_and_json_keys_still_work),
        cmocka_unit_test(its_bundled_tables_keep_their_names_and_values),
        cmocka_unit_test(its_recipes_open_and_keep_their_names),
        cmocka_unit_test(what_it_emitted_reads_back_and_its_identifiers_are_still_emitted)};
    int failed = cmocka_run_group_tests(once, NULL, NULL);
    for (current = releases; current < releases + RS_COUNT(releases); current++) {
        setenv("RELEASE", current->folder, 1);
        printf("%s\n", current->folder);
        failed += cmocka_run_group_tests(for_each_release, NULL, NULL);
    }
    return failed;
}
