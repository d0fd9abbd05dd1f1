/* Putting each kind of fault into words. */
#ifndef RS_DIAGNOSE_FAULTS_H
#define RS_DIAGNOSE_FAULTS_H

#include "diagnose/conventions.h"
#include "diagnose/findings.h"
#include "diagnose/repairs.h"

/* `rival` is a convention that would do as well, or NULL. */
void rs_add_entry_fault(rs_findings *faults, const rs_standing *before, const rs_repairs *repairs,
                        const char *rival);

void rs_add_convention_fault(rs_findings *faults, const rs_standing *before,
                             const rs_convention *convention);

/* `rivals` are entries whose change would make the stored sum right. Returns the slip, if any,
 * that explains the stored sum. */
rs_slip rs_add_row_sum_fault(rs_findings *faults, rs_standing *standing, int sum,
                             const rs_repairs *rivals);

/* One fault for each weight vector that falls short. `searched`: no repair was found. */
void rs_add_order_faults(rs_findings *faults, rs_standing *standing, bool searched);

/* Faults that the reader saw in the file itself, unless their entry is named already. */
void rs_add_file_faults(rs_findings *faults, rs_findings *warnings, const rs_tableau *table);

#endif
