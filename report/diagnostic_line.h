/* Lines in the form that compilers print, which editors and CI systems pick up. */
#ifndef RS_REPORT_DIAGNOSTIC_LINE_H
#define RS_REPORT_DIAGNOSTIC_LINE_H

#include "base/text.h"
#include "rowsmith/audit.h"

/* Control characters become spaces, so that users' text can neither start a line of its own nor
 * drive the terminal. */
RS_PRINTF(2) void rs_add_printable(rs_text *text, const char *format, ...);

/* "file:line:column: " and the message, on one line. An unknown line or column (0) becomes 1. */
RS_PRINTF(5)
void rs_add_diagnostic_line(rs_text *text, const char *file, int line, int column,
                            const char *format, ...);

/* `severity` is "error" or "warning". */
void rs_add_finding_line(rs_text *text, const char *file, const char *severity,
                         const char *table_name, const rs_diagnostic *finding);

#endif
