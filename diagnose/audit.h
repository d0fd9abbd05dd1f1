/* Everything that an audit finds out. */
#ifndef RS_DIAGNOSE_AUDIT_H
#define RS_DIAGNOSE_AUDIT_H

#include "check/figures.h"
#include "check/p_verdicts.h"
#include "check/stability.h"
#include "check/standing.h"
#include "check/structure.h"
#include "diagnose/findings.h"
#include "rowsmith/audit.h"

struct rs_report {
    rs_standing *given;        /* a copy of the table, its standard, its orders and its residuals */
    rs_standard written;       /* the standard that the text asked for, if a looser one had to do */
    rs_stability stability[2]; /* by RS_WEIGHT_MAIN and RS_WEIGHT_EMBEDDED */
    rs_p_verdicts p;
    rs_structure structure;
    rs_findings faults, warnings;
    rs_summary summary;
    int good_digits; /* to which the conditions met hold; 0 if they are exact, or there are none */
    bool all_residuals;
};

#endif
