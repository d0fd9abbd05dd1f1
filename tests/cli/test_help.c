/* --help, --version, suggestions, the man page and the completion. */
#include <stdio.h>

#include "rowsmith/emit.h"
#include "tests/support/support.h"

#define COMMANDS "$(rowsmith --help | sed -n '/^Commands:/,/^$/s/^  \\([a-z][a-z]*\\) .*/\\1/p')"

TEST(version_names_the_libraries) {
    const outcome result = run("rowsmith --version");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "rowsmith " RS_VERSION "\ncompiled against FLINT ");
}

TEST(the_overview_lists_every_command) {
    assert_string_equal(
        run("echo " COMMANDS).out,
        "check prove probe diff convert derive tune merge refine emit order race report "
        "conditions list help\n");
    const outcome bare = run("rowsmith");
    assert_int_equal(bare.status, 2);
    assert_contains(bare.err, "Usage: rowsmith COMMAND");
}

TEST(every_command_has_help_with_an_example) {
    const outcome result =
        run("for c in " COMMANDS "; do rowsmith $c --help >$TMP/help || echo $c fails;"
            "rowsmith help $c | cmp - $TMP/help;"
            "grep -A1 '^Example:' $TMP/help | grep -q \"rowsmith $c\" || echo $c has no example;"
            "done");
    assert_string_equal(result.out, "");
    assert_string_equal(result.err, "");
}

TEST(the_manual_and_the_completion_know_every_option) {
    const outcome result =
        run("rowsmith help --man | sed 's/\\\\[&]//g; s/\\\\-/-/g' >$TMP/man;"
            "rowsmith help --completion >$TMP/bash;"
            "for c in " COMMANDS "; do"
            "  for o in $(rowsmith $c -h | sed -n 's/^  \\(-o, \\)*\\(--[a-z-]*\\).*/\\2/p'); do"
            "    sed -n \"/^.SS rowsmith $c /,/^Example/p\" $TMP/man | grep -q -e $o || echo $c $o;"
            "    grep -A1 \"^    $c)\" $TMP/bash | grep -q -e $o || echo $c $o;"
            "    echo $o >>$TMP/seen;"
            "done; done; grep -q -e --force $TMP/seen");
    assert_string_equal(result.out, "");
    assert_int_equal(result.status, 0);
}

static const char *completed(const char *words) {
    return run("cd $TMP; mkdir -p here; cd here; touch 'my table.json';"
               "bash -c '. <(rowsmith help --completion); COMP_WORDS=(rowsmith %s);"
               "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _rowsmith; IFS=,; printf %%s "
               "\"${COMPREPLY[*]}\"'",
               words)
        .out;
}

TEST(bash_completes_commands_options_values_and_names) {
    assert_string_equal(completed("em"), "emit");
    assert_string_equal(completed("emit --forc"), "--force");
    assert_string_equal(completed("emit --format p"), "petsc,python");
    assert_string_equal(completed("emit --format = ru"), "rust");
    assert_string_equal(completed("emit --form = "), "classical,transformed");
    assert_string_equal(completed("emit --name my"), "");
    assert_string_equal(completed("emit -o my"), "my table.json");
    assert_string_equal(completed("check fehl"), "fehlberg45");
    assert_string_equal(completed("check my"), "my table.json");
    assert_string_equal(completed("derive rodas6"), "rodas6p");
    assert_string_equal(completed("help em"), "emit");
}

static void assert_suggests(const char *words, const char *meant) {
    const outcome result = run("rowsmith %s", words);
    assert_int_equal(result.status, 2);
    assert_string_equal(result.out, "");
    assert_contains(result.err, "did you mean");
    assert_contains(result.err, meant);
}

TEST(a_recipe_and_a_table_are_told_apart) {
    assert_contains(run("rowsmith check rodas6p").err, "that is a recipe");
    assert_contains(run("rowsmith derive smith6p19").err, "that is a table");
}

TEST(a_mistyped_name_gets_a_suggestion) {
    assert_suggests("emti tsit5da", "'emit'");
    assert_suggests("help emti", "'emit'");
    assert_suggests("--verison", "'--version'");
    assert_suggests("emit tsit5da --fromat c", "'--format'");
    assert_suggests("emit tsit5da --hlep", "'--help'");
    assert_suggests("emit tsit5da --format pyhton", "'python'");
    assert_suggests("emit fehlberg54", "'fehlberg45'");
    assert_contains(run("rowsmith xyzzy").err, "rowsmith --help");
}

TEST(the_command_offers_the_formats_of_the_library) {
    rs_text choices = {0};
    for (int k = 0; rs_emit_format(k); k++)
        rs_text_printf(&choices, "%s%s", k ? "|" : "--format ", rs_emit_format(k));
    rs_text_add_char(&choices, '\n');
    assert_contains(run("rowsmith emit --help").out, choices.data);
    rs_text_clear(&choices);
}

TEST(a_full_disk_is_an_error) {
    assert_int_equal(run("rowsmith --help >/dev/full").status, 2);
    assert_int_equal(run("rowsmith emit fehlberg45 >/dev/full").status, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_names_the_libraries),
        cmocka_unit_test(the_overview_lists_every_command),
        cmocka_unit_test(every_command_has_help_with_an_example),
        cmocka_unit_test(the_manual_and_the_completion_know_every_option),
        cmocka_unit_test(bash_completes_commands_options_values_and_names),
        cmocka_unit_test(a_recipe_and_a_table_are_told_apart),
        cmocka_unit_test(a_mistyped_name_gets_a_suggestion),
        cmocka_unit_test(the_command_offers_the_formats_of_the_library),
        cmocka_unit_test(a_full_disk_is_an_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
