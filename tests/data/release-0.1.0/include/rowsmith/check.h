/* Auditing a table: its orders and stability, with proved bounds, and the repair of its faults. */
#ifndef ROWSMITH_CHECK_H
#define ROWSMITH_CHECK_H

#include <stdbool.h>

#include "rowsmith/tableau.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rs_report rs_report;

/* Zero it, or pass NULL, for the defaults. */
typedef struct {
    double tolerance; /* on every residual, below 1; 0 derives it from the table's digits */
    /* Skips the search for repairs. Failed claims, wrong row sums and weights that do not sum to 1
     * are still faults, but a slip in a table that claims no order may pass. */
    bool skip_diagnosis;
    bool all_residuals; /* the text and the JSON list every order condition */
    int reserved[8];    /* leave zero */
} rs_check_options;

typedef enum { RS_NOT_APPLICABLE = 0, RS_NO, RS_YES, RS_UNDECIDED } rs_answer;

/* Describes the table as given, not as repaired. Only the library makes one, and it may grow. */
typedef struct {
    int faults, warnings;
    int ode_order, embedded_ode_order, dae_order, embedded_dae_order, dense_order; /* -1: none */
    int w_order;           /* as a W-method; -1 unless the scheme is row */
    unsigned p_conditions; /* bit k - 1 is set if Pk holds */
    rs_answer a_stable, l_stable, embedded_a_stable, embedded_l_stable;
    bool blind;                              /* the error estimate is zero on linear problems */
    double r_infinity, embedded_r_infinity;  /* INFINITY if R is unbounded; NAN without weights */
    double error_norm, embedded_error_norm;  /* of the DAE conditions; NAN without a DAE order */
    double ode_error_norm;                   /* of the ODE conditions */
    int function_evaluations, stages_needed; /* for a step without dense output */
    double log10_residual;  /* proved bound over the conditions met; -INFINITY if they are exact */
    double log10_tolerance; /* the widest that a condition met was held to; -INFINITY likewise */
} rs_summary;

/* RS_OK also when faults are found. The report keeps no pointer to the table. */
RS_API rs_status rs_check(rs_report **report, const rs_tableau *table,
                          const rs_check_options *options, rs_error *error);

/* Safe on NULL. */
RS_API void rs_report_free(rs_report *report);

/* Good until the report is freed. */
RS_API const rs_summary *rs_report_summary(const rs_report *report);

/* The message of fault 0, 1, ..., or NULL past the last. Good until the report is freed. */
RS_API const char *rs_report_fault(const rs_report *report, int index);

/* What `rowsmith check` prints. Release the string with rs_free. */
RS_API char *rs_report_text(const rs_report *report);
RS_API char *rs_report_json(const rs_report *report);

#ifdef __cplusplus
}
#endif
#endif
