/* Everything that an audit finds out. */
#ifndef RS_CHECK_REPORT_H
#define RS_CHECK_REPORT_H

#include "check/assessment.h"
#include "check/ball_text.h"
#include "check/diagnose/findings.h"
#include "check/fits.h"
#include "check/p_verdicts.h"
#include "check/properties.h"
#include "check/stability.h"
#include "check/structure.h"
#include "rowsmith/audit.h"

struct rs_report {
    rs_assessment *given; /* a copy of the table, its accuracy, its orders and its residuals */
    rs_accuracy written;  /* what the text suggests, which may be more than `given` was held to */
    rs_stability stability[2]; /* by RS_WEIGHT_MAIN and RS_WEIGHT_EMBEDDED */
    rs_p_verdicts p, dense_p;  /* the latter only of those that are claimed */
    rs_fit fits[RS_HOST_COUNT];
    rs_structure structure;
    rs_property_value *properties; /* one for each rs_property_at */
    rs_findings faults, warnings;
    rs_summary summary;
    int good_digits; /* to which the conditions met hold; 0 if they are exact, or there are none */
    bool all_residuals;
    /* For a pair, the reports of its two tables. It has no stability or P conditions of its own. */
    rs_report *pair[2];
};

#endif
