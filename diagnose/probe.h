/* The conditions against which changes to a table are tried. */
#ifndef RS_DIAGNOSE_PROBE_H
#define RS_DIAGNOSE_PROBE_H

#include "check/standing.h"
#include "diagnose/suspects.h"

/* A failing condition that a repair must put right: the worst at the frontier of a series, or
 * else a row sum. */
typedef struct {
    rs_series_id series; /* RS_SERIES_COUNT for a row sum */
    int sum;             /* its index in the standing */
} rs_clue;

void rs_require_clue(rs_program *program, const rs_standing *standing, rs_clue clue);
arb_srcptr rs_clue_residual(const rs_standing *standing, rs_clue clue);

/* Higher orders tell nothing more about one entry, and there are many of their conditions. */
enum { RS_HIGHEST_PROBE = 8 };

static inline int rs_probe_limit(rs_series_id id) {
    return rs_series_is_dae(id) ? 6 : RS_HIGHEST_PROBE;
}

/* What one order adds, for every weight vector of the table; order 0 is the stored row sums. */
typedef struct {
    rs_program program;
    rs_series_id *series; /* of each condition; an ODE condition counts for the ODE series only */
    rs_verdicts verdicts; /* on the table as it stands; made by rs_probe_verdicts */
} rs_probe;

void rs_probe_init(rs_probe *probe, const rs_standing *standing, int order);
void rs_probe_clear(rs_probe *probe);
const rs_verdicts *rs_probe_verdicts(rs_probe *probe, rs_standing *standing);

/* Whether a change of the suspect also changes this stored row sum. */
bool rs_suspect_fills(const rs_suspect *suspect, rs_row_sum sum);

#endif
