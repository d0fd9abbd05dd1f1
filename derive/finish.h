/* The second half of a start: onto the solutions, down to a local minimum, and to many digits. */
#ifndef RS_DERIVE_FINISH_H
#define RS_DERIVE_FINISH_H

#include "derive/outcome.h"
#include "derive/workspace.h"

/* `coefficients` are near a solution of RS_PHASE_DENSE, or NULL if the start has found none. Sets
 * the outcome, and the table if there is one. */
void rs_finish_start(rs_start *start, rs_search_workspace *workspace, const double *coefficients,
                     rs_random *random, int digits);

#endif
