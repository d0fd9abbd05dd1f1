/* Finding the entries whose change alone might put a failing condition right.
 *
 * For each suspect, the clue is solved for its value. Every other condition, linearised there,
 * then allows an interval of values; the suspect climbs order by order while these overlap.
 * A gross slip is solved for in double. A slip too fine for double is linear, so exact residuals
 * and slopes in double find it, in whichever digit it is. */
#ifndef RS_DIAGNOSE_LOCATE_H
#define RS_DIAGNOSE_LOCATE_H

#include "diagnose/probe.h"
#include "diagnose/sketch.h"

typedef struct {
    const rs_suspect *suspect;
    bool fine;                  /* the slip is small: start from the given value */
    double value;               /* otherwise, from here */
    int orders[RS_TREE_SERIES]; /* that it seems to reach, up to the probes' limits */
    int merit;                  /* the conditions and row sums that it seems to meet */
    double misfit;              /* their least sum of squares, in allowances */
} rs_lead;

typedef struct {
    rs_standing *standing; /* borrowed */
    rs_suspects suspects;
    rs_sketch sketch;
    rs_probe probes[RS_HIGHEST_PROBE + 1];
    int probe_count;
    rs_answer *pinned; /* for each suspect, once asked: the conditions met leave it no freedom */
} rs_locator;

void rs_locator_init(rs_locator *locator, rs_standing *standing);
void rs_locator_clear(rs_locator *locator);

/* Sets an array that the caller frees, best lead first, and returns its length. */
int rs_locate(rs_lead **leads, rs_locator *locator, rs_clue clue);

#endif
