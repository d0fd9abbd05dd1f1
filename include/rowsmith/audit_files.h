/* Checking every table in files and folders: what `rowsmith check --all` does. */
#ifndef ROWSMITH_AUDIT_FILES_H
#define ROWSMITH_AUDIT_FILES_H

#include "rowsmith/audit.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rs_audit rs_audit;

/* Only the library makes one, and it may grow. */
typedef struct {
    int files, files_done;
    int sound, faulty, unread; /* tables */
    int other_kinds;           /* methods that are not judged, such as multistep methods */
    int regressions;           /* tables that are worse than the baseline says, or gone */
    int other_languages;       /* source files in languages that are not read */
    int ignored;               /* files and folders that a .gitignore names */
} rs_audit_counts;

/* Zero it, or pass NULL, for the defaults. */
typedef struct {
    const rs_import_options *import; /* or NULL */
    const rs_check_options *check;   /* or NULL */
    const char *const *exclude;      /* shell patterns for a path or its end, then NULL; or NULL */
    const char *baseline;            /* the path of a file of accepted verdicts, or NULL */
    bool update_baseline;            /* write that file, instead of comparing with it */
    bool no_ignore;                  /* also read what a .gitignore names */
    /* Called after each file, with the number of tables in it. Anything but 0 stops the audit with
     * RS_INTERRUPTED. */
    int (*progress)(const rs_audit_counts *counts, const char *file, int tables, void *context);
    void *context;
    size_t reserved[8]; /* leave zero */
} rs_audit_options;

/* A path is a folder, or a name as for rs_tableau_load. RS_OK also when tables are faulty or
 * unread. It fails on bad options, and on a baseline that cannot be read or written. */
RS_API rs_status rs_audit_files(rs_audit **audit, const char *const *paths, int count,
                                const rs_audit_options *options, rs_error *error);

/* Safe on NULL. */
RS_API void rs_audit_free(rs_audit *audit);

/* Good until the audit is freed. */
RS_API const rs_audit_counts *rs_audit_totals(const rs_audit *audit);

/* The exit status of the command. With a baseline it is 1 after a regression. Without one it is 1
 * if a table is faulty, and 2 if one is unread or no method is found. Otherwise it is 0. */
RS_API int rs_audit_exit_status(const rs_audit *audit);

/* The findings and a summary; with `verbose`, every table too. Release the string with rs_free. */
RS_API char *rs_audit_text(const rs_audit *audit, bool verbose);

/* An array with an object for each table. Release the string with rs_free. */
RS_API char *rs_audit_json(const rs_audit *audit);

/* The faults of one report, each on a line that starts with "file:line:column: error: ". Release
 * the string with rs_free. */
RS_API char *rs_report_fault_lines(const rs_report *report, const char *file);

#ifdef __cplusplus
}
#endif
#endif
