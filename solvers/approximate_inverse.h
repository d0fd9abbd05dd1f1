/* A preconditioner for interval tests, which need no accuracy of it to be valid. */
#ifndef RS_SOLVERS_APPROXIMATE_INVERSE_H
#define RS_SOLVERS_APPROXIMATE_INVERSE_H

#include "base/flint.h"

/* The inverse of the midpoints in double precision, with exact entries; 0 if that fails. */
void rs_approximate_inverse(arb_mat_t inverse, const arb_mat_t square);

#endif
