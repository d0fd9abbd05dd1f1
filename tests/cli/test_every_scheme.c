/* Every kind of method goes through every command and every format, or is refused as listed here.
 */
#include "rowsmith/emit.h"
#include "tableau/tableau.h"
#include "tests/support/support.h"

#define DATA "tests/data/emit/"
#define ORDER_2 "\"stages\": 3, \"order\": 2, \"embedded_order\": 1"
#define IMPLICIT_2 "\"gamma\": 0.4, " ORDER_2
#define PAIR_2 "\"scheme\": \"ark\", \"structure\": \"esdirk\", " IMPLICIT_2

static const struct {
    const char *name, *table, *recipe;
} kinds[] = {
    {"row", DATA "rodas-shape.json", "\"scheme\": \"row\", " IMPLICIT_2},
    {"da", "smith4da", "\"scheme\": \"da\", " IMPLICIT_2},
    {"explicit", DATA "explicit-dense.json", "\"scheme\": \"rk\", " ORDER_2},
    {"dirk", DATA "sdirk.json", "\"scheme\": \"rk\", \"structure\": \"sdirk\", " IMPLICIT_2},
    {"full", DATA "gauss.json", "\"scheme\": \"rk\", \"structure\": \"full\", " ORDER_2},
    {"pair", DATA "pair.json", PAIR_2},
    {"ars", DATA "pair-dense.json", PAIR_2}}; /* a pair whose tables have different weights */

/* $T is the table, $R a recipe of its kind, and $F one that starts from the table. */
static const char *const commands[][2] = {
    {"check", "check $T"},
    {"prove", "prove $T"},
    {"convert", "convert $T -o $TMP/copy.json && rowsmith diff $T $TMP/copy.json"},
    {"refine", "refine $T --digits 30 -o $TMP/fine.json && rowsmith check $TMP/fine.json"},
    {"diff", "diff $T $T"},
    {"order", "order $T"},
    {"race", "race $T --problem nonlinear --untimed --tolerances 1e-2,1e-4"},
    {"report", "report $T --problem nonlinear -o $TMP/page.html"},
    {"tune", "tune $T --problem nonlinear --generations 1 --population 4 --digits 20 --threads 1 "
             "--cost jacobian=1,factor=1,solve=1,f=1"},
    {"from", "derive $F --digits 20 --threads 1 -o $TMP/new.json && rowsmith check $TMP/new.json"},
    {"derive",
     "derive $R --digits 20 --threads 1 -o $TMP/new.json && rowsmith check $TMP/new.json"}};

/* Each message says whose limit it is: the other solver's only if that has no such methods. */
static const struct {
    const char *uses, *kinds, *message;
} refusals[] = {
    {"derive", "full", "structure is explicit, sdirk or esdirk"},
    {"from", "full", "Rowsmith designs only lower triangular tables"},
    {"from", "ars", "Rowsmith designs only pairs whose tables have the same weights"},
    {"tune", "dirk full", "an implicit rk table cannot be tuned"},
    {"tune", "pair ars", "tuning takes no IMEX pair"},
    {"scipy gsl", "dirk full pair ars", "the solver that Rowsmith writes has no Newton iteration"},
    {"kpp kpp-c micm odeint", "da explicit dirk full pair ars", "Rowsmith serves"},
    {"petsc", "da", "Rowsmith serves"},
    {"petsc sundials", "full", "takes a user's table if it is explicit or diagonally implicit"},
    {"sundials", "row da", "ARKODE takes a Runge-Kutta table"}};

static bool lists(const char *words, const char *word) {
    char *all = rs_format(" %s ", words), *one = rs_format(" %s ", word);
    const bool found = strstr(all, one);
    free(all);
    free(one);
    return found;
}

static const char *refusal_of(const char *use, const char *kind) {
    for (int k = 0; k < RS_COUNT(refusals); k++)
        if (lists(refusals[k].uses, use) && lists(refusals[k].kinds, kind))
            return refusals[k].message;
    return NULL;
}

static void judge(rs_text *surprises, const char *use, const char *kind, outcome result) {
    const char *refusal = refusal_of(use, kind);
    const bool refused = refusal && (result.status == 1 || result.status == 2) &&
                         (strstr(result.err, refusal) || strstr(result.out, refusal));
    if (refusal ? !refused : result.status != 0)
        rs_text_printf(surprises, "%s of %s should %s, but exits with %d: %.300s\n", use, kind,
                       refusal ? "be refused as listed" : "work", result.status, result.err);
}

static void assert_none(const rs_text *surprises) {
    if (surprises->length)
        fail_at(__FILE__, __LINE__, "the listed outcomes", surprises->data);
}

TEST(every_kind_goes_through_every_command) {
    rs_text surprises = {0};
    scratch_file("from.json", "{\"from\": \"copy.json\", \"embedded_order\": 1}");
    for (int k = 0; k < RS_COUNT(kinds); k++) {
        char *recipe = rs_format("{%s}", kinds[k].recipe);
        const char *path = scratch_file("recipe.json", recipe);
        for (int n = 0; n < RS_COUNT(commands); n++)
            judge(&surprises, commands[n][0], kinds[k].name,
                  run("T=%s R=%s F=$TMP/from.json; rowsmith %s", kinds[k].table, path,
                      commands[n][1]));
        free(recipe);
    }
    assert_none(&surprises);
}

/* `emit` itself reads each file back. */
TEST(every_kind_goes_into_every_format) {
    rs_text surprises = {0};
    for (int k = 0; k < RS_COUNT(kinds); k++)
        for (int n = 0; rs_emit_format(n); n++)
            judge(&surprises, rs_emit_format(n), kinds[k].name,
                  run("rowsmith emit %s --format %s", kinds[k].table, rs_emit_format(n)));
    assert_none(&surprises);
}

TEST(no_scheme_and_no_command_is_missing_here) {
    unsigned schemes = 0;
    for (int k = 0; k < RS_COUNT(kinds); k++) {
        rs_tableau *table = load_table("%s", kinds[k].table);
        schemes |= 1U << (table->scheme - 1);
        rs_tableau_free(table);
    }
    assert_int_equal(schemes, (1U << rs_scheme_count()) - 1);
    rs_text tried = {0};
    for (int n = 0; n < RS_COUNT(commands); n++)
        rs_text_printf(&tried, " -e %s", commands[n][0]);
    assert_string_equal(
        run("for name in $(rowsmith --help | sed -n 's/^  \\([a-z]*\\)  .*/\\1/p'); do "
            "rowsmith $name --help; done | "
            "sed -En 's/^Usage: rowsmith ([a-z]*) [[]?(TABLE|RECIPE).*/\\1/p' | "
            "grep -vx%s",
            tried.data)
            .out,
        "emit\n");
    rs_text_clear(&tried);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_kind_goes_through_every_command),
                                       cmocka_unit_test(every_kind_goes_into_every_format),
                                       cmocka_unit_test(no_scheme_and_no_command_is_missing_here)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
