/* The audit of a table, and its report as text and as JSON. */
#ifndef ROWSMITH_CHECK_H
#define ROWSMITH_CHECK_H

#include "rowsmith/audit.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What `rowsmith check` prints. Release the string with rs_free. */
RS_API char *rs_report_text(const rs_report *report);
RS_API char *rs_report_json(const rs_report *report);

#ifdef __cplusplus
}
#endif
#endif
