/* What is true of a table, in brief. */
#ifndef ROWSMITH_SUMMARY_H
#define ROWSMITH_SUMMARY_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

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
    int digits;             /* that the entries were taken to be good for; 0 if they are exact */
    unsigned dense_p_conditions; /* as p_conditions, for those that the dense output claims */
    int stage_order;             /* -1 unless the table is an implicit rk table */
    rs_answer stiffly_accurate;
    /* A limit, or the table's few digits, left the next order undecided: the true order may be
     * higher than the one above. */
    bool ode_order_at_least, embedded_ode_order_at_least, dae_order_at_least, dense_order_at_least;
} rs_summary;

#ifdef __cplusplus
}
#endif
#endif
