/* Choosing among the guesses. Each is tried, and kept if it leaves fewer dependent equations. */
#ifndef RS_CHECK_PROVE_REDUCE_H
#define RS_CHECK_PROVE_REDUCE_H

#include "check/prove/state.h"

/* Sets the certificate's equations and solved unknowns. Returns by how much the rank of their
 * Jacobian still falls short, or INT_MAX if the search has given up. */
int rs_reduce_to_independent(rs_search *search);

#endif
