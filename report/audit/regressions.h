/* Comparing the tables that an audit finds with a baseline file, and bringing it up to date. */
#ifndef RS_REPORT_AUDIT_REGRESSIONS_H
#define RS_REPORT_AUDIT_REGRESSIONS_H

#include "report/audit/baseline.h"

typedef enum {
    RS_NO_BASELINE,
    RS_KNOWN,
    RS_NEW_TABLE, /* and sound, or of another kind */
    /* The regressions: */
    RS_NEW_FAULT,
    RS_NEWLY_UNREAD,
    RS_LOST_ORDER,
    RS_GONE
} rs_baseline_change;

const char *rs_baseline_change_name(rs_baseline_change change);

static inline bool rs_is_regression(rs_baseline_change change) {
    return change >= RS_NEW_FAULT;
}

typedef struct {
    char *folder; /* of the baseline file: absolute, with a last slash */
    rs_baseline accepted;
    bool *matched; /* for each accepted record */
} rs_baseline_file;

/* Call rs_baseline_file_clear whether or not it succeeds. */
rs_status rs_baseline_file_read(rs_baseline_file *baseline, const char *path, bool may_be_missing,
                                rs_error *error);
void rs_baseline_file_clear(rs_baseline_file *baseline);

/* A path as the baseline records it, whatever the working folder. The caller frees it. */
char *rs_baseline_path(const rs_baseline_file *baseline, const char *path);

/* Sets the accepted record of the same file and name, or NULL. Each is matched only once. */
rs_baseline_change rs_baseline_match(const rs_table_record **accepted, rs_baseline_file *baseline,
                                     const rs_table_record *present);

/* Whether an audit of these paths would have found the record's table if it were still there. */
bool rs_baseline_covers(const rs_baseline_file *baseline, const rs_table_record *record,
                        const char *const *paths, int count);

#endif
