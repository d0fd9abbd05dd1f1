/* Bounds as penalties beside the conditions, which leave a solution near a bound, not within it. */
#ifndef RS_DERIVE_PENALTIES_H
#define RS_DERIVE_PENALTIES_H

#include "derive/bounds.h"

/* How far an abscissa or an entry may end up beyond its bound. */
#define RS_BOUND_SLACK 0.02

rs_bound_function rs_penalty;

/* The first bound that fails by more than the slack that a penalty leaves. Stability on
 * the whole axis is left for the check to prove. */
rs_broken_bound rs_penalties_broken(const rs_bounds *penalties, const double *probes);

#endif
