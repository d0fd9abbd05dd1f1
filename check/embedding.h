/* How well an embedded pair estimates its error: the ratios B, C and E of Kennedy and Carpenter.
 *
 * Let the method of lower order have order q and the error terms that, and the other the terms t,
 * each being residual / symmetry over the ODE trees of one order. With 2-norms,
 *     B = |that(q+2)| / |that(q+1)|,  C = |that(q+2) - t(q+2)| / |that(q+1)|,
 *     E = |t(q+2)| / |that(q+1)|. */
#ifndef RS_CHECK_EMBEDDING_H
#define RS_CHECK_EMBEDDING_H

#include "check/orders.h"

/* False if there is no embedded method, or order q + 2 cannot be evaluated. */
bool rs_embedding_ratios(double ratios[3], rs_checked_table *checked, const rs_orders *orders);

#endif
