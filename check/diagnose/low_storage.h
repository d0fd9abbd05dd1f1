/* Butcher tables that have the structure of a low-storage method. One wrong coefficient of such a
 * stepper spoils many entries of its table, and leaves the structure. */
#ifndef RS_CHECK_DIAGNOSE_LOW_STORAGE_H
#define RS_CHECK_DIAGNOSE_LOW_STORAGE_H

#include "check/assessment.h"

/* A copy of the table whose A and b are computed from coefficients of the form 2N or 2R, or NULL if
 * it has neither structure at the accuracy of the assessment. */
rs_tableau *rs_infer_low_storage(const rs_assessment *assessment);

/* What the names of those coefficients mean, to open a message with. */
const char *rs_low_storage_legend(const rs_tableau *inferred);

#endif
