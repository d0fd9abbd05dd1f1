/* Whatever `convert` or `emit` writes reads back as the same method, with the same verdict. The
 * tables are source code that computes its entries from a few random constants. */
#include "base/random.h"
#include "emit/read_back.h"
#include "rowsmith/audit.h"
#include "rowsmith/emit.h"
#include "tests/support/support.h"
#include "tests/support/tables.h"

enum { SEED = 16, TABLES = 36 };

/* In MATLAB. Each has its order for all u and v. */
static const struct {
    const char *arrays;
    int order;
} families[] = {
    {"w = (v - u) / (u * (2 - 3*u));\n"
     "A = [0 0 0; u 0 0; v - v*w, v*w, 0];\n"
     "b = [1 - (3*u + 3*v - 2)/(6*u*v), (3*v - 2)/(6*u*(v - u)), (2 - 3*u)/(6*v*(v - u))];\n",
     3},
    {"w = (1/2 - u) / v;\nA = [u 0; v u];\nb = [1 - w, w];\n", 2},
    {"w = (1/2 - u) / (v - u*u);\n"
     "alpha = [0 0; v 0];\nGamma = [u 0; -u*u u];\nb = [1 - w, w];\nbhat = [1 0];\n",
     2},
    {"A_explicit = [0 0 0; u 0 0; 1 - 1/(2*u), 1/(2*u), 0];\n"
     "b_explicit = [1 - 1/(2*u), 1/(2*u), 0];\n"
     "w = (1/2 - v) / u;\n"
     "A_implicit = [0 0 0; u - v, v, 0; 1 - v - w, w, v];\n"
     "b_implicit = [1 - v - w, w, v];\n",
     2}};

/* Between `tenths` / 10 and a tenth more, in one of the ways that people write constants. */
static void add_constant(rs_text *text, const char *name, int tenths, rs_random *random) {
    static const int lengths[] = {2, 4, 9, 16, 33};
    const int kind = rs_random_below(random, RS_COUNT(lengths) + 2);
    rs_text_printf(text, "%s = ", name);
    if (kind < RS_COUNT(lengths)) {
        rs_text_printf(text, "0.%d", tenths);
        for (int k = 1; k < lengths[kind]; k++)
            rs_text_printf(text, "%d", 1 + rs_random_below(random, 9));
    } else {
        rs_text_printf(text, kind % 2 ? "%d.0/10 + 1.0/%d" : "%d/10 + sqrt(2)/%d", tenths,
                       15 + rs_random_below(random, 50));
    }
    rs_text_add(text, ";\n");
}

static rs_tableau *read_named(const char *text, const char *origin) {
    rs_tableau *table;
    rs_error error;
    if (rs_tableau_load_text(&table, text, strlen(text), origin, NULL, &error) != RS_OK)
        fail_at(__FILE__, __LINE__, error.message, text);
    return table;
}

static rs_summary summary_of(const rs_tableau *table) {
    rs_report *report;
    require(rs_check(&report, table, NULL, NULL) == RS_OK);
    const rs_summary summary = *rs_report_summary(report);
    rs_report_free(report);
    return summary;
}

/* Returns the copy's digits. */
static int assert_same_verdict(const char *text, const rs_summary *given, const char *source) {
    rs_tableau *copy = read_named(text, "copy");
    const rs_summary found = summary_of(copy);
    if (found.faults || found.ode_order != given->ode_order ||
        found.embedded_ode_order != given->embedded_ode_order || found.a_stable != given->a_stable)
        fail_at(__FILE__, __LINE__, source, text);
    rs_tableau_free(copy);
    return found.digits;
}

static void assert_converts(const rs_tableau *table, rs_form form, const rs_summary *given,
                            const char *source) {
    char *json;
    rs_error error;
    if (rs_convert(&json, NULL, table, &(rs_emit_options){.form = form}, &error) != RS_OK)
        fail_at(__FILE__, __LINE__, error.message, source);
    const int digits = assert_same_verdict(json, given, source);
    if (given->digits && (!digits || digits > given->digits))
        fail_at(__FILE__, __LINE__, "no more digits than the table has", json);
    rs_tableau *copy = read_named(json, "copy");
    rs_position at = {0}, same = {0};
    for (const rs_entry *entry; form == table->form && (entry = rs_tableau_next(table, &at));)
        if (!fmpq_equal(rs_tableau_next(copy, &same)->number.value, entry->number.value) &&
            !entry->number.irrational)
            fail_at(__FILE__, __LINE__, rs_number_text(&entry->number), json);
    rs_tableau_free(copy);
    rs_free(json);
}

static void assert_emits(const rs_tableau *table, const char *format, const rs_summary *given,
                         const char *source) {
    char *text;
    rs_error error;
    if (rs_emit(&text, NULL, table, format, NULL, &error) != RS_OK)
        fail_at(__FILE__, __LINE__, error.message, source);
    assert_same_verdict(text, given, source);
    rs_free(text);
}

TEST(computed_entries_keep_their_values_and_their_verdict) {
    static const char *const formats[] = {"c",     "petsc",  "fortran", "python",
                                          "julia", "matlab", "latex"};
    for (int k = 0; k < (getenv("ROWSMITH_EXHAUSTIVE") ? 30 * TABLES : TABLES); k++) {
        rs_random random = rs_random_stream(SEED, (uint64_t)k);
        rs_text source = {0};
        add_constant(&source, "u", 2, &random);
        add_constant(&source, "v", 7, &random);
        rs_text_add(&source, families[k % RS_COUNT(families)].arrays);
        rs_tableau *table = read_named(source.data, "random.m");
        const rs_summary given = summary_of(table);
        if (given.faults || given.ode_order < families[k % RS_COUNT(families)].order)
            fail_at(__FILE__, __LINE__, "a sound table", source.data);
        assert_converts(table, RS_FORM_CLASSICAL, &given, source.data);
        if (rs_descriptor(table)->coupled)
            assert_converts(table, RS_FORM_TRANSFORMED, &given, source.data);
        assert_emits(table, formats[k % RS_COUNT(formats)], &given, source.data);
        rs_tableau_free(table);
        rs_text_clear(&source);
    }
}

TEST(an_entry_computed_from_a_short_constant_is_not_rounded) {
    const outcome result =
        run("rowsmith convert %s",
            scratch_file("g.m", "g = 1.0/4;\nA = [g 0; 1 - g, g];\nb = [2/3, 1/3];\n"));
    assert_int_equal(result.status, 0);
    assert_true(strstr(result.out, "[\"0.75\", \"0.25\"]") ||
                strstr(result.out, "[\"3/4\", \"1/4\"]"));
    assert_null(strstr(result.out, "digits"));
}

static void assert_refused(const char *text, const char *reason) {
    rs_tableau *table = read_table("A = [0 0; 1 0]; b = [1/2 1/2]", NULL);
    const rs_summary verdict = summary_of(table);
    const rs_original original = {.table = table, .verdict = &verdict, .digits = 16};
    rs_text notes = {0};
    rs_error error;
    assert_int_equal(rs_read_back(&notes, text, &original, false, &error), RS_UNSUPPORTED);
    assert_contains(error.message, reason);
    assert_int_equal(rs_read_back(&notes, text, &original, true, &error), RS_OK);
    assert_contains(notes.data, reason);
    rs_text_clear(&notes);
    rs_tableau_free(table);
}

TEST(text_that_reads_back_otherwise_is_refused) {
    assert_refused("nothing", "as no table");
    assert_refused("{\"alpha\": [[0]], \"b\": [1]}", "of 1 stages");
    assert_refused("{\"alpha\": [[], [0.5]], \"b\": [0, 1]}", "row 2, column 1 of alpha");
    assert_refused("{\"alpha\": [[], [1]], \"b\": [0.5, 0.5], \"order\": 3}", "with a fault");
}

/* Two copies of b differ, and a tableau file has room for one. */
TEST(a_fault_is_not_lost_in_silence) {
    const char *path = scratch_path("miss.h");
    run("rowsmith emit fehlberg45 | sed '0,/0.5489278752436/s//0.5489278852436/' >%s", path);
    assert_int_equal(run("rowsmith check %s", path).status, 1);
    outcome result = run("rowsmith convert %s -o $TMP/miss.json", path);
    assert_int_equal(result.status, 2);
    assert_contains(result.err, "nothing was written");
    assert_int_equal(run("test -e $TMP/miss.json").status, 1);
    result = run("rowsmith convert %s --force", path);
    assert_int_equal(result.status, 0);
    assert_contains(result.err, "reads back as sound");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(computed_entries_keep_their_values_and_their_verdict),
        cmocka_unit_test(an_entry_computed_from_a_short_constant_is_not_rounded),
        cmocka_unit_test(text_that_reads_back_otherwise_is_refused),
        cmocka_unit_test(a_fault_is_not_lost_in_silence)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
