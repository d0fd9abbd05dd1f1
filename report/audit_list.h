/* The audits of many tables: diagnostic lines and a summary table, or one JSON array. */
#ifndef RS_REPORT_AUDIT_LIST_H
#define RS_REPORT_AUDIT_LIST_H

#include "base/text.h"
#include "rowsmith/audit.h"

typedef enum { RS_SOUND, RS_FAULTY, RS_UNREAD, RS_AUDIT_STATUS_COUNT } rs_audit_status;

typedef struct rs_audit_row rs_audit_row;

/* Zero it and set `json` to start. */
typedef struct {
    bool json;
    int counts[RS_AUDIT_STATUS_COUNT];
    rs_text body; /* the objects, or the diagnostic lines */
    rs_audit_row *rows;
    int row_count;
} rs_audit_list;

/* `report` is that of `found->table`. Without one the table is unread, for `found->reason`. */
void rs_audit_list_add(rs_audit_list *list, const char *file, const rs_imported_table *found,
                       const rs_report *report);

/* Appends everything, and releases all of the list but its counts. */
void rs_audit_list_finish(rs_text *text, rs_audit_list *list, int files_read);

#endif
