/* Releasing a recipe's approximate entries without losing what they give the method. */
#ifndef RS_DERIVE_APPROXIMATE_H
#define RS_DERIVE_APPROXIMATE_H

#include "derive/objective.h"

/* As rs_refine_unknowns. It also keeps those of a bounded R, R(infinity) = 0, stiff accuracy, stage
 * order and P1 to P6 that hold at `coefficients`, though the recipe may not ask for them. */
rs_tableau *rs_refine_keeping_properties(double *reached, const rs_design *design, bool hold_zeros,
                                         const double *coefficients, int digits,
                                         const rs_solve_options *options);

#endif
