/* Mixed-up conventions: every number is right, but an array means something else. */
#ifndef RS_CHECK_DIAGNOSE_CONVENTIONS_H
#define RS_CHECK_DIAGNOSE_CONVENTIONS_H

#include "check/assessment.h"

typedef struct {
    rs_assessment *after; /* the table read the other way; NULL if no convention helps */
    char *message;
    int gain;
} rs_convention;

/* The other reading that gains most, if any gains too much for chance. */
rs_convention rs_find_convention(const rs_assessment *assessment);
void rs_convention_clear(rs_convention *convention);

#endif
