/* The one walk over the residuals of a report, which every view of them takes. */
#ifndef RS_REPORT_CHECK_RESIDUALS_H
#define RS_REPORT_CHECK_RESIDUALS_H

#include "check/report.h"
#include "rowsmith/residuals.h"

typedef struct {
    const rs_order_residuals *group;
    const rs_residual *residual;
    int weight; /* RS_WEIGHT_MAIN, RS_WEIGHT_EMBEDDED or RS_WEIGHT_DENSE */
    int sample; /* of dense weights: tau is sample / (group->dense_samples + 1) */
    rs_condition_residual described;
} rs_listed_residual;

/* False past the last. */
bool rs_list_residual(rs_listed_residual *listed, const rs_report *report, int index);

#endif
