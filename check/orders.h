/* The orders that a table reaches, and its residuals order by order. */
#ifndef RS_CHECK_ORDERS_H
#define RS_CHECK_ORDERS_H

#include "check/checked_table.h"
#include "conditions/reached.h"

/* The orders that a table has: one for each weight vector and family of conditions. Each DAE order
 * follows the ODE order whose conditions it includes. */
typedef enum {
    RS_MAIN_ODE,
    RS_MAIN_DAE,
    RS_EMBEDDED_ODE,
    RS_EMBEDDED_DAE,
    RS_DENSE_ODE,
    RS_DENSE_DAE,
    RS_MAIN_W,
    RS_ORDER_IDS,
    RS_CLAIMABLE_ORDERS = RS_MAIN_W
} rs_order_id;

typedef struct {
    arb_t value;
    char *tree;
    int tree_index, weight; /* as in the rs_condition */
    bool met;
} rs_residual;

/* The conditions that one order adds. */
typedef struct {
    rs_residual *residuals;
    int count, failed;
    int worst;              /* index of the largest that fails, or of the largest */
    int dense_samples;      /* as in the rs_program */
    double log10_bound;     /* proved, on all of them */
    double log10_allowance; /* the widest that any residual met needed */
    double norm;            /* 2-norm of residual / symmetry */
} rs_order_residuals;

typedef struct {
    int order;     /* -1 if the table has no such order */
    bool at_least; /* a limit, or the table's few digits, leave the next order undecided */
    int evaluated; /* the orders reached, and the one that fails */
    rs_order_residuals by_order[RS_MAX_ORDER + 1]; /* order p is at p - 1 */
} rs_measured_order;

typedef struct {
    rs_measured_order of[RS_ORDER_IDS];
} rs_orders;

/* Measures all but RS_MAIN_W, which diagnosis has no use for. */
void rs_orders_init(rs_orders *orders, rs_checked_table *checked);
void rs_orders_add_w(rs_orders *orders, rs_checked_table *checked);
void rs_orders_clear(rs_orders *orders);

static inline bool rs_order_is_dae(rs_order_id id) {
    return id % 2 == 1;
}

/* RS_WEIGHT_MAIN, RS_WEIGHT_EMBEDDED or RS_WEIGHT_DENSE. */
static inline int rs_order_weight(rs_order_id id) {
    return id == RS_MAIN_W ? RS_WEIGHT_MAIN : (int)id / 2;
}

/* The DAE order of a weight vector if it has one, or else its ODE order. */
const rs_measured_order *rs_strictest_order(const rs_orders *orders, int weight);

/* The residuals of the first order that fails, or NULL. */
const rs_order_residuals *rs_failing_residuals(const rs_measured_order *measured);

/* The residuals that `order` adds, with the DAE conditions if they were evaluated; or NULL. */
const rs_order_residuals *rs_residuals_of_order(const rs_orders *orders, int weight, int order);

/* Such as "embedded DAE order". */
const char *rs_order_name(rs_order_id id);

#endif
