/* `rowsmith check` reads back every format, with the verdict that it gives the table itself. */
#include <glob.h>

#include "check/report.h"
#include "rowsmith/emit.h"
#include "tests/support/support.h"

/* The caller frees it. Fault kinds stand for faults, whose messages name entries as the file does.
 */
static char *verdict(const rs_tableau *table, bool with_dense) {
    rs_report *report;
    require(rs_check(&report, table, NULL, NULL) == RS_OK);
    const rs_summary *s = rs_report_summary(report);
    rs_text text = {0};
    rs_text_printf(
        &text, "%s, %d stages, orders %d %d %d %d %d, P %x, A %d, L %d, blind %d, faults",
        rs_scheme_name(table->scheme), table->stages, s->ode_order, s->embedded_ode_order,
        s->dae_order, s->embedded_dae_order, with_dense ? s->dense_order : -1, s->p_conditions,
        s->a_stable, s->l_stable, s->blind);
    for (int k = 0; k < report->faults.count; k++)
        rs_text_printf(&text, " %s", report->faults.items[k].kind);
    rs_report_free(report);
    return rs_text_take(&text);
}

/* The two shipped faults that some files cannot hold. */
static bool loses_fault(const rs_tableau *table, const char *format, const char *text) {
    const bool in_a_row_sum = strcmp(table->name, "rosenbrock4") == 0;
    const bool in_the_27th_digit = strcmp(table->name, "TSROSWARK3") == 0;
    return (in_a_row_sum && strcmp(format, "petsc") == 0) ||
           (in_the_27th_digit && !strstr(text, " digits=5"));
}

/* In the other form one wrong entry makes many, so the faults need only be there. */
static bool agree(const char *found, const char *wanted, bool same_form) {
    const char *faults = strstr(wanted, "faults ");
    return same_form || !faults
               ? strcmp(found, wanted) == 0
               : strncmp(found, wanted, (size_t)(faults - wanted) + strlen("faults ")) == 0;
}

/* False if the format refuses the table. */
static bool read_back(rs_text *differences, const rs_tableau *table, char *const expected[2],
                      const char *format, rs_form form) {
    const rs_emit_options options = {.form = form, .force = true};
    rs_error error;
    char *text, *notes;
    const rs_status status = rs_emit(&text, &notes, table, format, &options, &error);
    if (status == RS_UNSUPPORTED)
        return false;
    require(status == RS_OK);
    if (strstr(notes, "reads back") && !strstr(expected[0], "faults "))
        rs_text_printf(differences, "%.20s as %s: %s", table->name, format, notes);
    const char *wanted = expected[!strstr(notes, "left out")];
    rs_tableau *copy;
    char *found = rs_tableau_load_text(&copy, text, strlen(text), "emitted", NULL, &error) == RS_OK
                      ? verdict(copy, true)
                      : rs_copy_string(error.message);
    if (!agree(found, wanted, form == table->form) && !loses_fault(table, format, text))
        rs_text_printf(differences, "%.20s as %s, form %s:\n  %s\n  instead of %s\n", table->name,
                       format, rs_form_name(form), found, wanted);
    rs_tableau_free(copy);
    free(found);
    rs_free(text);
    rs_free(notes);
    return true;
}

/* Tries every `stride`th pair of format and form from `first`. Returns the formats used, as bits.
 */
static unsigned try_table(rs_text *differences, const char *name, int first, int stride) {
    rs_tableau *table = load_table("%s", name);
    char *expected[] = {verdict(table, false), verdict(table, true)};
    unsigned used = 0;
    for (int k = first % stride; rs_emit_format(k / 2); k += stride)
        if (read_back(differences, table, expected, rs_emit_format(k / 2),
                      k % 2 ? RS_FORM_TRANSFORMED : RS_FORM_CLASSICAL))
            used |= 1U << k / 2;
    free(expected[0]);
    free(expected[1]);
    rs_tableau_free(table);
    return used;
}

static void assert_none(const rs_text *differences) {
    if (differences->length)
        fail_at(__FILE__, __LINE__, "the same verdict", differences->data);
}

/* ROWSMITH_EXHAUSTIVE=1 tries every format on every table. */
static int sampling(int stride) {
    return getenv("ROWSMITH_EXHAUSTIVE") ? 1 : stride;
}

/* The first two have names and sources that imitate assignments and the describing line. */
TEST(our_tables_read_back_from_every_format) {
    rs_text differences = {0};
    unsigned used = try_table(&differences, "tests/data/emit/rodas-shape.json", 0, 1);
    used |= try_table(&differences, "tests/data/emit/sdirk.json", 0, 1);
    try_table(&differences, "fehlberg45", 0, 1);
    try_table(&differences, "tests/data/emit/explicit-dense.json", 0, 1);
    try_table(&differences, "tests/data/emit/gauss.json", 0, 1);
    try_table(&differences, "tests/data/emit/pair.json", 0, 1);
    try_table(&differences, "tests/data/emit/pair-dense.json", 0, 1);
    try_table(&differences, "tests/data/emit/pair-nodes.json", 0, 1);
    try_table(&differences, "tsit5da", 0, sampling(3));
    try_table(&differences, "smith6p19", 1, sampling(14));
    assert_none(&differences);
    for (int k = 0; rs_emit_format(k); k++)
        assert_true(used >> k & 1);
}

/* The C header holds gamma once for each precision, and only the last has all its digits. */
TEST(a_long_gamma_reads_back_under_a_plain_name) {
    const outcome result = run("rowsmith emit smith6p --format c --form transformed --name m");
    assert_string_equal(result.err, "");
    assert_int_equal(result.status, 0);
}

TEST(a_digit_in_the_name_is_no_subscript) {
    assert_null(strstr(run("rowsmith emit smith4p6 --form transformed | rowsmith check -").out,
                       "unchecked"));
}

/* So few numbers give a reader the least evidence. */
TEST(the_smallest_tables_read_back) {
    static const char imex_euler[] =
        "{\"scheme\": \"ark\", \"explicit\": {\"alpha\": [[0, 0], [1, 0]], \"b\": [1, 0]}, "
        "\"implicit\": {\"alpha\": [[0, 0], [0, 1]], \"b\": [0, 1]}}";
    static const char *const tables[] = {
        "{\"alpha\": [[0]], \"b\": [1]}",
        "{\"alpha\": [[1]], \"b\": [1]}",
        "{\"alpha\": [[0.5]], \"b\": [1]}",
        "{\"alpha\": [[\"1/3\"]], \"b\": [1]}",
        "{\"scheme\": \"row\", \"alpha\": [[0]], \"gamma\": [[1]], \"b\": [1]}",
        imex_euler};
    rs_text differences = {0};
    for (int k = 0; k < RS_COUNT(tables); k++)
        try_table(&differences, scratch_file("small.json", tables[k]), 0, 1);
    assert_none(&differences);
}

TEST(a_forced_fault_reads_back_as_that_fault) {
    rs_text differences = {0};
    run("sed 's|3544/2565|3554/2565|' data/tables/fehlberg45.json >%s", scratch_path("slip.json"));
    try_table(&differences, scratch_path("slip.json"), 0, 1);
    assert_none(&differences);
    const outcome result = run("rowsmith emit $TMP/slip.json --force | rowsmith check -");
    assert_int_equal(result.status, 1);
    assert_contains(result.out, "fehlberg45_alpha_str[6,3]");
}

static void try_shared(const char *pattern, int stride) {
    need_shared();
    rs_text differences = {0};
    glob_t files;
    require(glob(pattern, 0, NULL, &files) == 0);
    for (size_t k = 0; k < files.gl_pathc; k++)
        try_table(&differences, files.gl_pathv[k], (int)k, sampling(stride));
    globfree(&files);
    assert_none(&differences);
}

TEST(published_tables_read_back) {
    try_shared(SHARED "tableaus/*.json", 7);
}

TEST(shipped_faults_read_back) {
    try_shared(SHARED "faulty/*.json", 11);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(our_tables_read_back_from_every_format),
                                       cmocka_unit_test(a_long_gamma_reads_back_under_a_plain_name),
                                       cmocka_unit_test(a_digit_in_the_name_is_no_subscript),
                                       cmocka_unit_test(the_smallest_tables_read_back),
                                       cmocka_unit_test(a_forced_fault_reads_back_as_that_fault),
                                       cmocka_unit_test(published_tables_read_back),
                                       cmocka_unit_test(shipped_faults_read_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
