/* The residuals of a table's order conditions, one by one. */
#ifndef ROWSMITH_RESIDUALS_H
#define ROWSMITH_RESIDUALS_H

#include "rowsmith/audit.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The strings are good until the report is freed. */
typedef struct {
    const char *weights; /* "main", "embedded" or "dense" */
    const char *tree;    /* such as "z(y,y(y))" */
    int order;           /* that adds the condition */
    bool met;
    double tau;         /* where the dense weights are taken; 1 for the others */
    double value;       /* the left side less the right, rounded to nearest */
    double log10_bound; /* proved, also below the range of a double; -INFINITY for an exact 0 */
    int reserved[4];
} rs_condition_residual;

/* Fills in number 0, 1, ..., and returns false past the last. They are those of the key "residuals"
 * in the JSON report: every order that is reached, and the first that fails. */
RS_API bool rs_report_residual_at(rs_condition_residual *residual, const rs_report *report,
                                  int index);

#ifdef __cplusplus
}
#endif
#endif
