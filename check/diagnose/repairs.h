/* Changes of one number in the user's file that are confirmed to mend the table. */
#ifndef RS_CHECK_DIAGNOSE_REPAIRS_H
#define RS_CHECK_DIAGNOSE_REPAIRS_H

#include "check/diagnose/locate.h"
#include "check/diagnose/typos.h"

enum { RS_MOST_REPAIRS = 8 };

typedef struct {
    const rs_candidate_entry *candidate; /* it belongs to the locator */
    rs_number value;
    rs_typo typo;
    rs_assessment *after;
    int gain;
    double log10_misfit;
    bool spoils_sums; /* the stored sums fit the wrong value, and `after` is without them */
    bool certain;     /* the evidence is plain, and the repair leaves no claim half met */
    bool convincing;  /* too good to be chance; if not, it is listed only beside one that is */
} rs_repair;

/* All gain equally much. The likeliest comes first. */
typedef struct {
    rs_repair items[RS_MOST_REPAIRS];
    int count;
} rs_repairs;

void rs_repairs_for_condition(rs_repairs *repairs, rs_locator *locator, rs_failed_condition failed);

/* The repairs for the first failing order condition that has any, trying low orders first. */
void rs_repairs_for_orders(rs_repairs *repairs, rs_locator *locator);

void rs_repairs_clear(rs_repairs *repairs);

#endif
