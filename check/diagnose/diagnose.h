/* Finding a table's faults, and the accuracy at which it is fairly judged. */
#ifndef RS_CHECK_DIAGNOSE_DIAGNOSE_H
#define RS_CHECK_DIAGNOSE_DIAGNOSE_H

#include "check/assessment.h"
#include "check/diagnose/findings.h"
#include "rowsmith/audit.h"

typedef struct {
    rs_assessment *given;
    rs_findings faults; /* one for each cause: what a repair cures is not listed again */
    rs_findings warnings;
    int firm_faults; /* those that no shortage of digits would explain */
    int repairs;     /* of entries and conventions */

    /* With the repairs made: */
    int orders[RS_CLAIMABLE_ORDERS];
    int conditions_met;
    double log10_nearest_miss; /* of any order */
} rs_diagnosis;

rs_diagnosis rs_diagnose(const rs_tableau *table, const rs_check_options *options);
void rs_diagnosis_clear(rs_diagnosis *diagnosis);

#endif
