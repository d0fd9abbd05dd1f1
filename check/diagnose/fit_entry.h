/* A candidate repair's value to full precision: least squares in one unknown, in balls. */
#ifndef RS_CHECK_DIAGNOSE_FIT_ENTRY_H
#define RS_CHECK_DIAGNOSE_FIT_ENTRY_H

#include "check/diagnose/locate.h"

/* log10 of the largest residual among the conditions that the repair seems to meet. */
typedef struct {
    double before, after;
} rs_fit_residuals;

/* The radius of `estimate` is how far the conditions leave the value open; it is no proof. False
 * if the iteration does not settle. */
bool rs_fit_entry(arb_t estimate, rs_fit_residuals *fit, const rs_assessment *assessment,
                  const rs_candidate_repair *trial, rs_failed_condition failed);

/* Bits enough to recognise any fraction that an exact table might hold. */
slong rs_repair_precision(const rs_assessment *assessment);

#endif
