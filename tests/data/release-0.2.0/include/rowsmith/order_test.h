/* Testing the order of convergence that a method shows. */
#ifndef ROWSMITH_ORDER_TEST_H
#define ROWSMITH_ORDER_TEST_H

#include "rowsmith/solver.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Halves a fixed step until the error nears round-off. RS_OK if it falls at the expected orders,
 * else RS_FAULT with the first that does not. NULL expects what the table claims and, where it
 * claims nothing, what its order conditions promise. */
RS_API rs_status rs_order_test(const rs_method *method, const rs_expected_orders *expected,
                               rs_error *error);

#ifdef __cplusplus
}
#endif
#endif
