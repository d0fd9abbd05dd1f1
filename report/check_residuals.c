#include "report/check_residuals.h"

static rs_listed_residual describe(const rs_order_residuals *group, int index, int weight,
                                   int order) {
    static const char *const names[] = {"main", "embedded", "dense"};
    const rs_residual *residual = &group->residuals[index];
    const int sample = residual->weight >= RS_WEIGHT_DENSE ? residual->weight - RS_WEIGHT_DENSE + 1
                                                           : group->dense_samples + 1;
    const double log10_bound = rs_arb_log10(residual->value);
    const rs_condition_residual described = {.weights = names[weight],
                                             .tree = residual->tree,
                                             .order = order,
                                             .met = residual->met,
                                             .tau = sample / (group->dense_samples + 1.0),
                                             .value = rs_arb_midpoint(residual->value),
                                             .log10_bound = log10_bound};
    return (rs_listed_residual){group, residual, weight, sample, described};
}

bool rs_list_residual(rs_listed_residual *listed, const rs_report *report, int index) {
    const rs_order_residuals *group;
    for (int weight = RS_WEIGHT_MAIN; weight <= RS_WEIGHT_DENSE && index >= 0; weight++)
        for (int order = 1; (group = rs_residuals_of_order(&report->given->orders, weight, order));
             order++) {
            if (index < group->count) {
                *listed = describe(group, index, weight, order);
                return true;
            }
            index -= group->count;
        }
    return false;
}

bool rs_report_residual_at(rs_condition_residual *residual, const rs_report *report, int index) {
    rs_listed_residual listed;
    if (!rs_list_residual(&listed, report, index))
        return false;
    *residual = listed.described;
    return true;
}
