/* The random coefficients that a start begins with. */
#ifndef RS_DERIVE_INITIAL_GUESS_H
#define RS_DERIVE_INITIAL_GUESS_H

#include "base/random.h"
#include "derive/design.h"

/* Each returns coefficients in the design's packing, for the caller to free. */

/* Independent normal entries, with the recipe's mean and spread. */
double *rs_guess_independent(const rs_design *design, rs_random *random);

/* Small normal entries, shifted so that each stage has a random abscissa within the recipe's
 * bounds, or in [0, 1], and so that its rows of A and B both sum to that. */
double *rs_guess_consistent(const rs_design *design, rs_random *random);

#endif
