/* The verdicts that a project has accepted, as a text file, and what counts as worse than them.
 *
 * After the first line, each line is a table, in fields between tabs: its file, its name, its
 * verdict, its orders, and one field for each fault. A control character or a % is written as %XX.
 */
#ifndef RS_REPORT_AUDIT_BASELINE_H
#define RS_REPORT_AUDIT_BASELINE_H

#include "base/status.h"
#include "check/report.h"

typedef enum { RS_SOUND, RS_FAULTY, RS_UNREAD, RS_TABLE_STATUS_COUNT } rs_table_status;

const char *rs_table_status_name(rs_table_status status);

enum { RS_RECORDED_ORDERS = 7 };

/* What is recorded of one table. It holds no line number. */
typedef struct {
    char *file; /* from the folder of the baseline */
    char *name;
    rs_table_status status;
    int orders[RS_RECORDED_ORDERS]; /* -1: none */
    char **faults;                  /* each as its kind and what identifies it */
    int fault_count;
} rs_table_record;

typedef struct {
    rs_table_record *records;
    int count;
} rs_baseline;

/* Without a report the table is unread. */
rs_table_record rs_table_record_of(const char *file, const char *name, const rs_report *report);
void rs_table_record_clear(rs_table_record *record);

/* Whether the accepted record, which may be NULL, has fault number `index` of the present one. */
bool rs_table_record_has_fault(const rs_table_record *accepted, const rs_table_record *present,
                               int index);

/* Such as "order 3 instead of 4", or NULL if no order is lower. The caller frees it. */
char *rs_table_record_lost_orders(const rs_table_record *accepted, const rs_table_record *present);

/* Copies the record. */
void rs_baseline_add(rs_baseline *baseline, const rs_table_record *record);

/* An empty text is an empty baseline. Call rs_baseline_clear whether or not it succeeds. */
rs_status rs_baseline_parse(rs_baseline *baseline, const char *text, const char *origin,
                            rs_error *error);

/* The lines are sorted, so that moving a table in its file changes nothing. The caller frees it. */
char *rs_baseline_text(const rs_baseline *baseline);

void rs_baseline_clear(rs_baseline *baseline);

#endif
