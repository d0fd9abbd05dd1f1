/* Putting each kind of fault into words. */
#ifndef RS_CHECK_DIAGNOSE_FAULTS_H
#define RS_CHECK_DIAGNOSE_FAULTS_H

#include "check/diagnose/conventions.h"
#include "check/diagnose/findings.h"
#include "check/diagnose/repairs.h"
#include "check/diagnose/rows.h"
#include "check/p_verdicts.h"

/* `alternative` is a convention that would do as well, or NULL. */
void rs_add_entry_fault(rs_findings *faults, const rs_assessment *before, const rs_repairs *repairs,
                        const char *alternative);

/* One fault for each changed entry. */
void rs_add_row_repair_faults(rs_findings *faults, const rs_assessment *before,
                              const rs_row_repair *repair);

/* One fault for all the rows that miss their stored sums. It blames no entry. */
void rs_add_wrong_rows_fault(rs_findings *faults, const rs_assessment *assessment, rs_part sums,
                             bool sums_confirmed);

void rs_add_convention_fault(rs_findings *faults, const rs_assessment *before,
                             const rs_convention *convention);

/* `alternatives` are entries whose change would make the stored sum right. Returns the typo, if
 * any, that explains the stored sum. */
rs_typo rs_add_row_sum_fault(rs_findings *faults, rs_assessment *assessment, int sum,
                             const rs_repairs *alternatives, bool matrix_confirmed);

/* One fault for each weight vector that falls short. `searched`: no repair was found. */
void rs_add_order_faults(rs_findings *faults, rs_assessment *assessment, bool searched);

/* A fault for the P conditions that the dense output claims and misses, or a warning if undecided.
 */
void rs_add_dense_p_findings(rs_findings *faults, rs_findings *warnings, const rs_tableau *table,
                             const rs_p_verdicts *p);

/* Faults that the reader saw in the file itself, unless their entry is named already. */
void rs_add_file_faults(rs_findings *faults, rs_findings *warnings, const rs_tableau *table);

#endif
