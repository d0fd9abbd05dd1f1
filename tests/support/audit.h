/* The check's verdict on a table, for tests of what makes tables. */
#ifndef RS_TESTS_AUDIT_H
#define RS_TESTS_AUDIT_H

#include "rowsmith/check.h"
#include "tests/support/support.h"

/* Fails the test if the table has a fault. */
static inline rs_summary sound_summary(const rs_tableau *table) {
    rs_report *report;
    require(rs_check(&report, table, NULL, NULL) == RS_OK);
    const rs_summary summary = *rs_report_summary(report);
    if (summary.faults)
        fail_at(__FILE__, __LINE__, rs_tableau_name(table), rs_report_fault(report, 0));
    rs_report_free(report);
    return summary;
}

#endif
