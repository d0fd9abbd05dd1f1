#include "tests/support/imported.h"

#include "rowsmith/audit.h"
#include "tableau/tableau.h"
#include "tests/support/support.h"

static void describe_table(rs_text *text, const rs_tableau *table) {
    rs_report *report;
    require(rs_check(&report, table, NULL, NULL) == RS_OK);
    const rs_summary *summary = rs_report_summary(report);
    rs_text_printf(text, " %s %d", rs_scheme_name(table->scheme), summary->ode_order);
    if (summary->embedded_ode_order >= 0)
        rs_text_printf(text, "(%d)", summary->embedded_ode_order);
    rs_diagnostic fault;
    for (int k = 0; rs_report_fault_at(&fault, report, k); k++)
        rs_text_printf(text, " %s", fault.kind);
    rs_text_add(text, summary->faults ? "" : " sound");
    rs_report_free(report);
}

char *describe_tables(const char *file, const char *text, const char *map) {
    rs_import *import;
    rs_error error;
    if (rs_import_text(&import, text, strlen(text), file, &(rs_import_options){.map = map}, &error))
        return rs_copy_string(error.message);
    rs_text description = {0};
    for (int k = 0; k < rs_import_count(import); k++) {
        const rs_imported_table *found = rs_import_at(import, k);
        rs_text_printf(&description, "%s%s", k ? "; " : "", found->name);
        if (found->table)
            describe_table(&description, found->table);
        else
            rs_text_printf(&description, " unread: %s", found->reason);
    }
    rs_import_free(import);
    return rs_text_take(&description);
}

void assert_cases(const import_case *cases, int count) {
    rs_text failures = {0};
    for (const import_case *c = cases; c < cases + count; c++) {
        char *found = describe_tables(c->file, c->text, NULL);
        const size_t length = strlen(c->expected);
        const bool start = length > 3 && strcmp(c->expected + length - 3, "...") == 0;
        if (strncmp(found, c->expected, start ? length - 3 : length + 1) != 0)
            rs_text_printf(&failures, "\n%s is: %s\n  instead of: %s", c->file, found, c->expected);
        free(found);
    }
    if (failures.length)
        fail_at(__FILE__, __LINE__, "the expected tables", failures.data);
}
