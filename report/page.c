/* Gathering the results that a report shows. */
#include <string.h>

#include "base/memory.h"
#include "report/page.h"

enum { LONGEST_LABEL = 28, DOUBLE_IS_ENOUGH = 20, CONVERGENCE_DIGITS = 40, MORE_HALVINGS = 1 };

static bool label_is_taken(const rs_page *page, int count, const char *label) {
    for (int k = 0; k < count; k++)
        if (strcmp(page->tables[k].label, label) == 0)
            return true;
    return false;
}

/* Cut before it is numbered, so that no legend cuts the number off. */
static char *make_label(const rs_page *page, int index, const char *name) {
    name += strspn(name, " \t\r\n");
    if (!*name)
        name = "unnamed";
    size_t length = strnlen(name, LONGEST_LABEL);
    while (length > 0 && (name[length] & 0xC0) == 0x80)
        length--;
    const char *ellipsis = name[length] ? "…" : "";
    char *label = rs_format("%.*s%s", (int)length, name, ellipsis);
    for (int number = 2; label_is_taken(page, index, label); number++) {
        free(label);
        label = rs_format("%.*s%s (%d)", (int)length, name, ellipsis, number);
    }
    return label;
}

/* In MPFR where the table has the digits for it, so that round-off hides no order. */
static void test_convergence(rs_page_table *entry, const rs_tableau *table) {
    const int held = entry->audit->summary.digits;
    const int digits = held == 0 || held > DOUBLE_IS_ENOUGH ? CONVERGENCE_DIGITS : 0;
    rs_error error;
    rs_status status = rs_method_from_table(&entry->method, table, &error);
    for (int k = 0; entry->method && k < RS_ORDER_TESTS; k++)
        if (rs_is_usual_order_test(entry->method, rs_order_tests[k]) &&
            rs_order_run(&entry->convergence[k], entry->method, rs_order_tests[k], MORE_HALVINGS,
                         digits, &error) != RS_OK)
            status = error.status;
    if (status != RS_OK)
        entry->untested = rs_copy_string(error.message);
}

static rs_status tell_progress(const rs_page_options *options, int done, int total,
                               rs_error *error) {
    if (options->progress && options->progress(done, total, options->data))
        return rs_fail(error, RS_INTERRUPTED, "the report was stopped");
    return RS_OK;
}

static rs_status examine(rs_page *page, int index, const rs_tableau *table,
                         const rs_page_options *options, rs_error *error) {
    rs_page_table *entry = &page->tables[index];
    entry->label = make_label(page, index, table->name);
    rs_status status =
        rs_check(&entry->audit, table, &(rs_check_options){.tolerance = options->tolerance}, error);
    if (status == RS_OK && !entry->audit->faults.count && !options->skip_proofs)
        status = rs_prove(&entry->proof, table, NULL, error);
    if (status != RS_OK) {
        rs_error_prefix(error, "table %d", index + 1);
        return status;
    }
    test_convergence(entry, table);
    if (page->races) {
        const rs_race_options race = {.list = &page->problems, .timed = page->timed};
        /* A table that cannot race has the reason in its sweeps. */
        rs_race_table(&page->races[index], table, &race, NULL);
        snprintf(page->races[index].name, sizeof page->races[index].name, "%s", entry->label);
    }
    return RS_OK;
}

rs_status rs_page_create(rs_page **result, const rs_tableau *const *tables, int count,
                         const rs_page_options *options, rs_error *error) {
    const rs_page_options defaults = {0};
    options = options ? options : &defaults;
    *result = NULL;
    if (count < 1)
        return rs_fail(error, RS_BAD_INPUT, "a report needs at least one table");
    rs_page *page = RS_NEW(rs_page, 1);
    *page = (rs_page){.count = count,
                      .tables = RS_NEW(rs_page_table, count),
                      .races = options->skip_race ? NULL : RS_NEW(rs_race, count),
                      .timed = options->timed};
    const char *problems = options->problems ? options->problems : rs_usual_problems(tables, count);
    rs_status status =
        page->races ? rs_open_problems(&page->problems, problems, NULL, error) : RS_OK;
    if (status == RS_OK)
        status =
            rs_approve_problem_files(&page->problems, options->approve_input, options->data, error);
    if (status == RS_OK)
        status = tell_progress(options, 0, count, error);
    for (int k = 0; k < count && status == RS_OK; k++) {
        status = examine(page, k, tables[k], options, error);
        if (status == RS_OK)
            status = tell_progress(options, k + 1, count, error);
    }
    if (status != RS_OK) {
        rs_page_free(page);
        return status;
    }
    rs_page_write(page);
    *result = page;
    return RS_OK;
}

void rs_page_free(rs_page *page) {
    if (!page)
        return;
    for (int k = 0; k < page->count; k++) {
        free(page->tables[k].label);
        rs_report_free(page->tables[k].audit);
        rs_proof_free(page->tables[k].proof);
        rs_method_free(page->tables[k].method);
        free(page->tables[k].untested);
    }
    for (int k = 0; k < page->drawing_count; k++)
        free(page->drawings[k].svg);
    free(page->drawings);
    free(page->tables);
    free(page->races);
    rs_problem_list_clear(&page->problems);
    rs_text_clear(&page->html);
    free(page);
}

const char *rs_page_html(const rs_page *page) {
    return rs_text_string(&page->html);
}

const char *rs_page_figure(const rs_page *page, int index, const char **file_name) {
    if (index < 0 || index >= page->drawing_count)
        return NULL;
    if (file_name)
        *file_name = page->drawings[index].file_name;
    return page->drawings[index].svg;
}

int rs_page_faulty_tables(const rs_page *page) {
    int count = 0;
    for (int k = 0; k < page->count; k++)
        count += page->tables[k].audit->faults.count > 0;
    return count;
}
