/* The order that a table reaches: the last order whose conditions all hold. */
#ifndef RS_CONDITIONS_REACHED_H
#define RS_CONDITIONS_REACHED_H

#include "conditions/order.h"
#include "tableau/tableau.h"

typedef enum {
    RS_ON_ODES, /* for a pair, with its coupling conditions */
    RS_ON_DAES,
    RS_AS_W_METHOD /* scheme row: with any matrix in place of the Jacobian */
} rs_order_kind;

/* `weight` is RS_WEIGHT_MAIN, RS_WEIGHT_EMBEDDED or RS_WEIGHT_DENSE throughout. */
bool rs_tableau_has_weights(const rs_tableau *table, int weight);

/* Enough sample points to prove dense output of this order; 0 without dense output. */
int rs_dense_samples(const rs_tableau *table, int order);

rs_tree_family rs_order_trees(rs_scheme scheme, rs_order_kind kind);

/* The highest order whose conditions are ever evaluated. */
int rs_order_limit(rs_scheme scheme, rs_order_kind kind);

/* Says whether the conditions that one order adds hold. Their trees are in `forest`. */
typedef bool rs_order_judge(void *context, const rs_program *conditions, const rs_forest *forest);

/* Hands the judge the conditions of order 1, 2, ... until it says no or has passed `highest` or
 * the limit, and returns the last order that it passed. */
int rs_order_judged(const rs_tableau *table, int weight, rs_order_kind kind, int highest,
                    rs_order_judge *judge, void *context);

/* The same with one absolute tolerance on every residual. It is 0 if the table lacks the weights,
 * or has a singular B and is asked about DAEs. Claims play no part. */
int rs_order_reached(const rs_tableau *table, int weight, rs_order_kind kind, int highest,
                     double tolerance);

#endif
