/* What an rk table preserves on nonlinear problems. An exact table is judged exactly, and any other
 * within its tolerance, since these properties hold with equality in the best methods. */
#ifndef RS_CHECK_NONLINEAR_H
#define RS_CHECK_NONLINEAR_H

#include "check/checked_table.h"

/* The radius of absolute monotonicity, rounded down and cut off at a million: the largest r with
 * (I + rK)^-1 [K 1] >= 0, where K is A with b as one more row (Kraaijevanger, BIT 31, 1991).
 * Stages on which b does not depend are left out. */
long long rs_ssp_millionths(rs_checked_table *checked);

/* With M_ij = b_i a_ij + b_j a_ji - b_i b_j: b >= 0, and M is positive semidefinite. */
rs_answer rs_is_algebraically_stable(rs_checked_table *checked);

/* M = 0. */
rs_answer rs_is_symplectic(rs_checked_table *checked);

#endif
