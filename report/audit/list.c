#include "report/audit/list.h"

#include <string.h>

#include "base/memory.h"
#include "report/check_json.h"
#include "report/diagnostic_line.h"

enum { STATUS, NAME, SCHEME, STAGES, ORDER, PLACE, COLUMNS };

struct rs_audit_row {
    rs_text cells[COLUMNS];
    rs_text roles;
};

static void put_object(rs_json_writer *json, const rs_audited_table *table) {
    rs_json_begin_object(json, NULL, RS_JSON_LINES);
    rs_json_put_string(json, "file", table->file);
    rs_json_put_int(json, "line", FLINT_MAX(table->found.line, 1));
    rs_json_put_string(json, "name", table->found.name);
    rs_json_put_string(json, "status", rs_table_status_name(table->record->status));
    if (table->found.kind)
        rs_json_put_string(json, "kind", table->found.kind);
    if (table->change != RS_NO_BASELINE)
        rs_json_put_string(json, "baseline", rs_baseline_change_name(table->change));
    if (table->report)
        rs_report_put_json(json, table->report, false);
    else
        rs_json_put_string(json, "reason", table->found.reason);
    rs_json_end(json);
}

/* A reason starts with the place of its cause, which may not be where the table starts. */
static void add_unread_line(rs_text *text, const rs_audited_table *table) {
    const rs_imported_table *found = &table->found;
    const char *file = table->file, *reason = found->reason;
    int place[2] = {found->line, found->column};
    if (strncmp(reason, file, strlen(file)) == 0 && reason[strlen(file)] == ':') {
        reason += strlen(file) + 1;
        for (int k = 0; k < 2; k++) {
            char *end;
            const long number = strtol(reason, &end, 10);
            if (end == reason || *end != ':')
                break;
            if (k == 0 && number != place[0])
                place[1] = 0;
            place[k] = (int)number;
            reason = end + 1;
        }
        reason += strspn(reason, " ");
    }
    const bool regression = rs_is_regression(table->change);
    rs_add_diagnostic_line(text, file, place[0], place[1], "%s: %s%s%s [%s]",
                           regression ? "error" : "warning", found->name, *found->name ? ": " : "",
                           reason, regression ? rs_baseline_change_name(table->change) : "unread");
}

static void add_findings(rs_text *text, const rs_audited_table *table) {
    const rs_imported_table *found = &table->found;
    if (table->change == RS_KNOWN || (table->found.kind && !rs_is_regression(table->change)))
        return;
    if (!table->report) {
        add_unread_line(text, table);
        return;
    }
    rs_diagnostic finding;
    for (int k = 0; rs_report_fault_at(&finding, table->report, k); k++)
        if (!rs_table_record_has_fault(table->accepted, table->record, k))
            rs_add_finding_line(text, table->file, "error", found->name, &finding);
    if (table->change == RS_LOST_ORDER) {
        char *lost = rs_table_record_lost_orders(table->accepted, table->record);
        rs_add_diagnostic_line(text, table->file, found->line, found->column,
                               "error: %s: it has %s, which the baseline records [%s]", found->name,
                               lost, rs_baseline_change_name(table->change));
        free(lost);
    }
    for (int k = 0; rs_report_warning_at(&finding, table->report, k); k++)
        rs_add_finding_line(text, table->file, "warning", found->name, &finding);
}

static void describe_roles(rs_text *text, const rs_tableau *table) {
    for (int unchecked = 0; unchecked < 2; unchecked++)
        for (int k = 0, listed = 0; k < table->variable_count; k++) {
            const rs_file_variable *variable = &table->variables[k];
            if ((variable->role == NULL) != unchecked)
                continue;
            rs_text_add(text, listed ? ", " : text->length ? "; " : "");
            if (unchecked)
                rs_add_printable(text, "%s%s", listed ? "" : "unchecked: ", variable->name);
            else
                rs_add_printable(text, "%s = %s", variable->role, variable->name);
            listed++;
        }
}

static void add_row(rs_audit_list *list, const rs_audited_table *table) {
    const rs_imported_table *found = &table->found;
    rs_audit_row row = {0};
    rs_text_add(&row.cells[STATUS], rs_table_status_name(table->record->status));
    rs_add_printable(&row.cells[NAME], "%s", found->name);
    rs_add_printable(&row.cells[PLACE], "%s:%d", table->file, FLINT_MAX(found->line, 1));
    if (table->found.kind)
        rs_text_add(&row.cells[SCHEME], table->found.kind);
    if (table->report) {
        const rs_summary *summary = rs_report_summary(table->report);
        rs_text_add(&row.cells[SCHEME], rs_descriptor(found->table)->name);
        rs_text_printf(&row.cells[STAGES], "%d", found->table->stages);
        rs_text_printf(&row.cells[ORDER], "%d", summary->ode_order);
        if (summary->embedded_ode_order >= 0)
            rs_text_printf(&row.cells[ORDER], "(%d)", summary->embedded_ode_order);
        describe_roles(&row.roles, found->table);
    }
    RS_GROW(rs_audit_row, list->rows, list->row_count);
    list->rows[list->row_count++] = row;
}

void rs_audit_list_init(rs_audit_list *list) {
    *list = (rs_audit_list){.writer.text = &list->json};
    rs_json_begin_array(&list->writer, NULL, RS_JSON_LINES);
}

void rs_audit_list_add(rs_audit_list *list, const rs_audited_table *table) {
    put_object(&list->writer, table);
    add_findings(&list->findings, table);
    if (table->change != RS_GONE)
        add_row(list, table);
}

void rs_audit_list_finish(rs_audit_list *list) {
    rs_json_end(&list->writer);
    rs_text_add_char(&list->json, '\n');
}

static int characters(const char *utf8) {
    int count = 0;
    for (; *utf8; utf8++)
        count += (*utf8 & 0xc0) != 0x80;
    return count;
}

static void add_cell(rs_text *text, const char *cell, int column, const int widths[COLUMNS]) {
    if (column == COLUMNS - 1)
        rs_text_printf(text, "%s\n", cell);
    else
        rs_text_printf(text, "%s%*s", cell, widths[column] - characters(cell) + 2, "");
}

void rs_audit_list_add_rows(rs_text *text, const rs_audit_list *list) {
    static const char *const headings[] = {"status", "table", "scheme", "stages", "order", "place"};
    int widths[COLUMNS];
    for (int c = 0; c < COLUMNS; c++) {
        widths[c] = characters(headings[c]);
        for (int k = 0; k < list->row_count; k++)
            widths[c] = FLINT_MAX(widths[c], characters(rs_text_string(&list->rows[k].cells[c])));
        add_cell(text, headings[c], c, widths);
    }
    for (int k = 0; k < list->row_count; k++) {
        const rs_audit_row *row = &list->rows[k];
        for (int c = 0; c < COLUMNS; c++)
            add_cell(text, rs_text_string(&row->cells[c]), c, widths);
        if (row->roles.length)
            rs_text_printf(text, "%*s%s\n", widths[STATUS] + 4, "", rs_text_string(&row->roles));
    }
    rs_text_add_char(text, '\n');
}

void rs_audit_list_clear(rs_audit_list *list) {
    for (int k = 0; k < list->row_count; k++) {
        for (int c = 0; c < COLUMNS; c++)
            rs_text_clear(&list->rows[k].cells[c]);
        rs_text_clear(&list->rows[k].roles);
    }
    free(list->rows);
    rs_text_clear(&list->findings);
    rs_text_clear(&list->json);
}
