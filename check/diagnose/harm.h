/* Changes that raise an order and yet are no repair. */
#ifndef RS_CHECK_DIAGNOSE_HARM_H
#define RS_CHECK_DIAGNOSE_HARM_H

#include "check/assessment.h"

/* Whether the change spoils a row sum, ruins the error estimate, makes a stage redundant, or lowers
 * the order of one table of a pair, which a later repair would then have to undo. */
bool rs_change_does_harm(const rs_assessment *after, const rs_assessment *before);

/* Stored sums that all agree may have been computed from a wrong entry. Whether a change that gives
 * the main weights this order is the better evidence. */
bool rs_outweighs_row_sums(const rs_assessment *before, int order);

/* For a pair: rs_assessment_gain of its two tables, without the coupling conditions. */
int rs_gain_of_tables_alone(const rs_assessment *after, const rs_assessment *before);

#endif
