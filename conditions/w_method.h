/* Order conditions of a W-method: a ROW method whose Jacobian may be any matrix.
 *
 * They are the Runge-Kutta conditions with either A or B on each edge to an only child, which
 * makes 1, 3, 8, 21, 58, ... up to order 1, 2, ... Subtracting two that differ in one edge gives
 * the usual ones, with G on that edge and 0 on the right. */
#ifndef RS_CONDITIONS_W_METHOD_H
#define RS_CONDITIONS_W_METHOD_H

#include "conditions/order.h"

/* Appends the conditions that `order` adds. The forest is of the family RS_TREES_ODE. */
void rs_require_w_order(rs_program *program, rs_forest *forest, int weight, int order);

#endif
