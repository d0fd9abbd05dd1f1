/* Finding a table's faults, and the standard by which it is fairly judged. */
#ifndef RS_CHECK_DIAGNOSE_H
#define RS_CHECK_DIAGNOSE_H

#include "check/findings.h"
#include "check/standing.h"

/* Returns the standing of the table as given, and adds its faults. Each cause is one fault: what a
 * repair cures is not listed again. */
rs_standing *rs_diagnose(rs_findings *faults, const rs_tableau *table,
                         const rs_check_options *options);

#endif
