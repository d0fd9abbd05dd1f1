#include "report/audit_list.h"

#include <string.h>

#include "base/json_write.h"
#include "base/memory.h"
#include "report/check_json.h"
#include "report/diagnostic_line.h"
#include "tableau/tableau.h"

enum { STATUS, NAME, SCHEME, STAGES, ORDER, PLACE, COLUMNS };

struct rs_audit_row {
    rs_text cells[COLUMNS];
    rs_text roles;
};

static const char *const status_names[] = {"sound", "faulty", "unread"};

static void add_object(rs_text *text, const char *file, const rs_imported_table *found,
                       rs_audit_status status, const rs_report *report) {
    rs_text_add(text, text->length ? ",\n{\"file\": " : "\n{\"file\": ");
    rs_json_add_string(text, file);
    rs_text_printf(text, ", \"line\": %d, \"name\": ", found->line > 0 ? found->line : 1);
    rs_json_add_string(text, found->name);
    rs_text_printf(text, ", \"status\": \"%s\"", status_names[status]);
    if (report) {
        rs_report_add_json(text, report, false);
    } else {
        rs_text_add(text, ", \"reason\": ");
        rs_json_add_string(text, found->reason);
    }
    rs_text_add_char(text, '}');
}

/* A reason starts with the place of its cause, which may not be where the table starts. */
static void add_unread_line(rs_text *text, const char *file, const rs_imported_table *found) {
    const char *reason = found->reason;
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
    rs_add_diagnostic_line(text, file, place[0], place[1], "warning: %s%s%s [unread]", found->name,
                           *found->name ? ": " : "", reason);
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

static void add_row(rs_audit_list *list, const char *file, const rs_imported_table *found,
                    rs_audit_status status, const rs_report *report) {
    rs_audit_row row = {0};
    rs_text_add(&row.cells[STATUS], status_names[status]);
    rs_add_printable(&row.cells[NAME], "%.40s", found->name);
    rs_add_printable(&row.cells[PLACE], "%s:%d", file, found->line > 0 ? found->line : 1);
    if (report) {
        const rs_summary *summary = rs_report_summary(report);
        rs_text_add(&row.cells[SCHEME], rs_scheme_name(found->table->scheme));
        rs_text_printf(&row.cells[STAGES], "%d", found->table->stages);
        rs_text_printf(&row.cells[ORDER], "%d", summary->ode_order);
        if (summary->embedded_ode_order >= 0)
            rs_text_printf(&row.cells[ORDER], "(%d)", summary->embedded_ode_order);
        describe_roles(&row.roles, found->table);
    }
    RS_GROW(rs_audit_row, list->rows, list->row_count);
    list->rows[list->row_count++] = row;
}

void rs_audit_list_add(rs_audit_list *list, const char *file, const rs_imported_table *found,
                       const rs_report *report) {
    const rs_audit_status status = !report                             ? RS_UNREAD
                                   : rs_report_summary(report)->faults ? RS_FAULTY
                                                                       : RS_SOUND;
    list->counts[status]++;
    if (list->json) {
        add_object(&list->body, file, found, status, report);
        return;
    }
    if (report)
        rs_report_add_diagnostic_lines(&list->body, report, file, found->name, true);
    else
        add_unread_line(&list->body, file, found);
    add_row(list, file, found, status, report);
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

static void add_summary_table(rs_text *text, const rs_audit_list *list) {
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

void rs_audit_list_finish(rs_text *text, rs_audit_list *list, int files_read) {
    if (list->json) {
        rs_text_printf(text, "[%s\n]\n", rs_text_string(&list->body));
    } else {
        rs_text_printf(text, "%s%s", rs_text_string(&list->body), list->body.length ? "\n" : "");
        if (list->row_count)
            add_summary_table(text, list);
        rs_text_printf(text, "%d table%s in %d file%s: %d sound, %d faulty, %d unread\n",
                       list->row_count, list->row_count == 1 ? "" : "s", files_read,
                       files_read == 1 ? "" : "s", list->counts[RS_SOUND], list->counts[RS_FAULTY],
                       list->counts[RS_UNREAD]);
    }
    for (int k = 0; k < list->row_count; k++) {
        for (int c = 0; c < COLUMNS; c++)
            rs_text_clear(&list->rows[k].cells[c]);
        rs_text_clear(&list->rows[k].roles);
    }
    free(list->rows);
    rs_text_clear(&list->body);
}
