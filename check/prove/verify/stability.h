/* A- and L-stability of the exact method, with no excess.
 *
 * R = P / Q is A-stable if Q has no zero with Re z <= 0 and E(y) = |Q(iy)|^2 - |P(iy)|^2 >= 0.
 * Balls cannot show that a coefficient is 0, so facts must: if R(z) - exp(z) = O(z^(q+1)), then E
 * has no term up to y^q. The leading terms of P that vanish come from facts too. */
#ifndef RS_CHECK_PROVE_VERIFY_STABILITY_H
#define RS_CHECK_PROVE_VERIFY_STABILITY_H

#include "check/prove/verify/facts.h"
#include "check/rational.h"

typedef enum { RS_STABILITY_UNPROVED, RS_PROVED_A_STABLE, RS_PROVED_L_STABLE } rs_proved_stability;

/* The row of the weights that R belongs to, or -1 if A-stability does not apply. In a pair they are
 * those of the implicit table. `weight` is RS_WEIGHT_MAIN or RS_WEIGHT_EMBEDDED. */
int rs_stability_row(const rs_layout *layout, const rs_tableau *table, int weight);

/* Adds to `number` the coefficient of z^power in R(z) - exp(z), for a positive power. */
void rs_add_linear_defect(rs_polynomial *number, rs_algebra *algebra, int row, int power);

/* Adds to `number` one whose vanishing implies that P has no term z^power. False if none is known.
 */
bool rs_add_numerator_term(rs_polynomial *number, rs_algebra *algebra, const rs_values *values,
                           int row, int power);

/* For every method among the values at which the facts vanish. */
rs_proved_stability rs_prove_stability(const rs_facts *facts, rs_algebra *algebra,
                                       rs_values *values, int row);

/* The same from enclosures of P and Q, given that R(z) - exp(z) = O(z^(order+1)). */
rs_proved_stability rs_prove_ratio_stable(const rs_rational *r, int order);

#endif
