/* Changes of one number in the user's file that are confirmed to mend the table. */
#ifndef RS_DIAGNOSE_REPAIRS_H
#define RS_DIAGNOSE_REPAIRS_H

#include "diagnose/locate.h"
#include "diagnose/slips.h"

enum { RS_MOST_REPAIRS = 8 };

typedef struct {
    rs_cell cell;
    int copies; /* as in the rs_suspect */
    rs_number value;
    rs_slip slip;
    rs_standing *after;
    int gain;
    double log10_misfit;
    bool convincing; /* too good to be chance; if not, it is listed only beside one that is */
} rs_repair;

/* All gain equally much. The likeliest comes first. */
typedef struct {
    rs_repair items[RS_MOST_REPAIRS];
    int count;
} rs_repairs;

void rs_repairs_for_clue(rs_repairs *repairs, rs_locator *locator, rs_clue clue);

/* The repairs for the first failing order condition that has any, trying low orders first. */
void rs_repairs_for_orders(rs_repairs *repairs, rs_locator *locator);

void rs_repairs_clear(rs_repairs *repairs);

#endif
