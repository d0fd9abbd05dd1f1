/* The orders that a table reaches, and its residuals order by order. */
#ifndef RS_CHECK_ORDERS_H
#define RS_CHECK_ORDERS_H

#include "check/subject.h"
#include "conditions/reached.h"

/* A series is one weight vector against one family of conditions. Each DAE series follows the ODE
 * series whose conditions it includes. */
typedef enum {
    RS_MAIN_ODE,
    RS_MAIN_DAE,
    RS_EMBEDDED_ODE,
    RS_EMBEDDED_DAE,
    RS_DENSE_ODE,
    RS_DENSE_DAE,
    RS_MAIN_W,
    RS_SERIES_COUNT,
    RS_TREE_SERIES = RS_MAIN_W
} rs_series_id;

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
    double log10_allowance; /* the widest that any residual met needed */
    double norm;            /* 2-norm of residual / symmetry */
} rs_level;

typedef struct {
    int order;       /* -1 if the series does not apply */
    bool at_least;   /* a limit, or the table's few digits, leave the next order undecided */
    int level_count; /* the orders reached, and the one that fails */
    rs_level levels[RS_MAX_ORDER + 1]; /* order p is at p - 1 */
} rs_series;

typedef struct {
    rs_series series[RS_SERIES_COUNT];
} rs_orders;

/* Measures all but RS_MAIN_W, which diagnosis has no use for. */
void rs_orders_init(rs_orders *orders, rs_subject *subject);
void rs_orders_add_w(rs_orders *orders, rs_subject *subject);
void rs_orders_clear(rs_orders *orders);

static inline bool rs_series_is_dae(rs_series_id id) {
    return id % 2 == 1;
}

/* RS_WEIGHT_MAIN, RS_WEIGHT_EMBEDDED or RS_WEIGHT_DENSE. */
static inline int rs_series_weight(rs_series_id id) {
    return id == RS_MAIN_W ? RS_WEIGHT_MAIN : (int)id / 2;
}

/* The DAE series of a weight vector if there is one, or else its ODE series. */
const rs_series *rs_fullest_series(const rs_orders *orders, int weight);

/* The level that fails, or NULL. */
const rs_level *rs_series_frontier(const rs_series *series);

/* The level of `order` in the fullest series that has one, or NULL. */
const rs_level *rs_orders_level(const rs_orders *orders, int weight, int order);

/* Such as "embedded DAE order". */
const char *rs_series_name(rs_series_id id);

#endif
