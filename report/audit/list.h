/* The tables of an audit as findings, as rows and as JSON. Each is put into words when it is added,
 * since the report of a table of high order takes megabytes. */
#ifndef RS_REPORT_AUDIT_LIST_H
#define RS_REPORT_AUDIT_LIST_H

#include "base/json_write.h"
#include "report/audit/regressions.h"

typedef struct {
    const char *file;
    rs_imported_table found;
    const rs_report *report; /* NULL if the table is unread, for `found.reason` */
    const rs_table_record *record, *accepted;
    rs_baseline_change change;
} rs_audited_table;

typedef struct rs_audit_row rs_audit_row;

/* It must not move once it is initialised. */
typedef struct {
    rs_text findings; /* less those that the baseline knows */
    rs_text json;
    rs_json_writer writer;
    rs_audit_row *rows;
    int row_count;
} rs_audit_list;

void rs_audit_list_init(rs_audit_list *list);
void rs_audit_list_add(rs_audit_list *list, const rs_audited_table *table);

/* Closes the JSON; nothing may be added afterwards. */
void rs_audit_list_finish(rs_audit_list *list);

/* A row for each table, and under it the roles of its variables. */
void rs_audit_list_add_rows(rs_text *text, const rs_audit_list *list);

void rs_audit_list_clear(rs_audit_list *list);

#endif
