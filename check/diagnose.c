#include "check/diagnose.h"

rs_standing *rs_diagnose(rs_findings *faults, const rs_tableau *table,
                         const rs_check_options *options) {
    rs_standard standards[RS_MOST_STANDARDS];
    rs_standards(standards, table, options->tolerance);
    rs_standing *given = rs_standing_new(rs_tableau_copy(table), standards[0]);
    for (rs_series_id id = 0; id < RS_TREE_SERIES; id++)
        if (rs_standing_fails(given, id))
            rs_findings_add(
                faults, "order",
                rs_format("%s is only %d", rs_series_name(id), rs_standing_order(given, id)));
    if (given->sum_verdicts.failed)
        rs_findings_add(faults, "row-sum", rs_format("a stored row sum is wrong"));
    return given;
}
