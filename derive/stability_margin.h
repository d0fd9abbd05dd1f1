/* By how much a stability function keeps or breaks |R| <= 1 on a piece of an axis, in double. */
#ifndef RS_DERIVE_STABILITY_MARGIN_H
#define RS_DERIVE_STABILITY_MARGIN_H

#include "derive/bounds.h"

/* The peak on the bound's piece of a multiple of |R|^2 - 1, or of +-R - 1 on the real axis. The
 * multiple is positive, and does not let the value vanish at 0 as |R|^2 - 1 does. */
rs_bound_function rs_stability_peak;

/* |R| - 1 where that peak is. */
double rs_stability_excess(const rs_bound *bound, const double *probes, double gamma);

#endif
