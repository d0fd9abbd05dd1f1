/* What is worth saying of a table without being a fault. */
#ifndef RS_CHECK_DIAGNOSE_WARNINGS_H
#define RS_CHECK_DIAGNOSE_WARNINGS_H

#include "check/report.h"

/* Adds the warnings to a report that has its faults and its summary. */
void rs_add_warnings(rs_report *report);

#endif
