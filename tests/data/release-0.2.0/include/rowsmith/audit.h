/* Auditing a table: its orders and stability, with proved bounds, and the repair of its faults. */
#ifndef ROWSMITH_AUDIT_H
#define ROWSMITH_AUDIT_H

#include "rowsmith/summary.h"
#include "rowsmith/tableau.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rs_report rs_report;

/* Zero it, or pass NULL, for the defaults. */
typedef struct {
    double tolerance; /* on every residual, below 1; 0 derives it from the table's digits */
    /* Skips the search for repairs. Failed claims, wrong row sums and weights that do not sum to 1
     * are still faults, but a typo in a table that claims no order may pass. */
    bool skip_diagnosis;
    bool all_residuals; /* the text and the JSON list every order condition */
    int reserved[8];    /* leave zero */
} rs_check_options;

/* RS_OK also when faults are found. The report keeps no pointer to the table. */
RS_API rs_status rs_check(rs_report **report, const rs_tableau *table,
                          const rs_check_options *options, rs_error *error);

/* Safe on NULL. */
RS_API void rs_report_free(rs_report *report);

/* Good until the report is freed. */
RS_API const rs_summary *rs_report_summary(const rs_report *report);

/* In the report of an IMEX pair, the report of one of its tables alone; otherwise NULL. Good until
 * the report of the pair is freed. */
RS_API const rs_report *rs_report_of_part(const rs_report *report, bool implicit);

/* The message of fault 0, 1, ..., or NULL past the last. Good until the report is freed. */
RS_API const char *rs_report_fault(const rs_report *report, int index);

/* A fault or a warning, with its place in the table's file. The strings are good until the report
 * is freed. */
typedef struct {
    const char *kind; /* as in the JSON report, such as "wrong-entry" */
    const char *message;
    int line, column; /* from 1, of the entry to blame or else of the table; 0 if unknown */
    int reserved[4];
} rs_diagnostic;

/* Each fills in number 0, 1, ..., and returns false past the last. */
RS_API bool rs_report_fault_at(rs_diagnostic *fault, const rs_report *report, int index);
RS_API bool rs_report_warning_at(rs_diagnostic *warning, const rs_report *report, int index);

#ifdef __cplusplus
}
#endif
#endif
