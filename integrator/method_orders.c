/* The orders to expect of a method whose table does not claim them. */
#include <math.h>

#include "conditions/evaluate.h"
#include "conditions/order.h"
#include "integrator/method.h"

enum { PRECISION = 192, HIGHEST_DAE_ORDER = 8 };

/* Above the rounding of a table of ten digits, and below any method's leading error. */
static const double met = 1e-7;

/* The largest |residual - centre|, or infinity if there are none. Clears the program. */
static double largest_residual(rs_program *program, const rs_balls *values, double centre) {
    arb_ptr residuals = _arb_vec_init(program->condition_count);
    double largest = rs_evaluate_balls(residuals, program, values, PRECISION) ? 0 : INFINITY;
    for (int k = 0; k < program->condition_count; k++)
        largest = fmax(largest, fabs(rs_arb_midpoint(residuals + k) - centre));
    _arb_vec_clear(residuals, program->condition_count);
    rs_program_clear(program);
    return largest;
}

static int order_reached(const rs_method *method, const rs_balls *values, rs_tree_family family,
                         int weight, int highest) {
    const int samples = weight == RS_WEIGHT_DENSE ? method->dense_rows : 0;
    rs_forest forest;
    rs_forest_init(&forest, family);
    int order = 0;
    for (; order < highest; order++) {
        rs_program program;
        rs_program_init(&program, samples);
        for (int k = 0; k < FLINT_MAX(samples, 1); k++)
            rs_require_orders(&program, &forest, method->table->scheme, weight + k, order + 1,
                              order + 1);
        if (largest_residual(&program, values, 0) > met)
            break;
    }
    rs_forest_clear(&forest);
    return order;
}

/* The DAE conditions mean convergence only if |R(infinity)| = |1 - b W 1| < 1, and close to 1 it
 * takes more steps to show than a test has. */
static int dae_order(const rs_method *method, const rs_balls *values, int weight, int ode_order) {
    if (method->table->scheme == RS_SCHEME_RK)
        return 0;
    rs_program program;
    rs_program_init(&program, 0);
    const int node = rs_node_apply(&program, RS_MATRIX_W, rs_node_ones(&program));
    rs_program_require(&program, rs_node_weight(&program, weight), node, NULL);
    if (largest_residual(&program, values, 1) > 0.9)
        return 0;
    return order_reached(method, values, rs_scheme_trees(method->table->scheme), weight,
                         FLINT_MIN(ode_order, HIGHEST_DAE_ORDER));
}

static void init_classical(rs_balls *values, const rs_method *method) {
    rs_balls_init(values, method->table, PRECISION);
    rs_balls_convert(values, RS_FORM_CLASSICAL, PRECISION);
}

rs_expected_orders rs_method_ode_orders(const rs_method *method) {
    const rs_claims *claims = &method->table->claims;
    rs_expected_orders orders = {.ode = claims->ode,
                                 .embedded_ode = method->has_estimate ? claims->embedded_ode : 0};
    if (orders.ode && (orders.embedded_ode || !method->has_estimate))
        return orders;
    rs_balls values;
    init_classical(&values, method);
    if (!orders.ode)
        orders.ode = order_reached(method, &values, RS_TREES_ODE, RS_WEIGHT_MAIN, RS_MAX_ORDER);
    if (!orders.embedded_ode && method->has_estimate)
        orders.embedded_ode =
            order_reached(method, &values, RS_TREES_ODE, RS_WEIGHT_EMBEDDED, RS_MAX_ORDER);
    rs_balls_clear(&values);
    return orders;
}

rs_expected_orders rs_method_orders(const rs_method *method) {
    const rs_tableau *table = method->table;
    rs_expected_orders orders = rs_method_ode_orders(method);
    rs_balls values;
    init_classical(&values, method);
    orders.dae = table->claims.dae && table->scheme != RS_SCHEME_RK
                     ? table->claims.dae
                     : dae_order(method, &values, RS_WEIGHT_MAIN, orders.ode);
    if (method->has_estimate)
        orders.embedded_dae = dae_order(method, &values, RS_WEIGHT_EMBEDDED, orders.embedded_ode);
    if (method->dense_rows)
        orders.dense =
            table->claims.dense
                ? table->claims.dense
                : order_reached(method, &values, rs_scheme_trees(table->scheme), RS_WEIGHT_DENSE,
                                FLINT_MIN(orders.ode, HIGHEST_DAE_ORDER));
    rs_balls_clear(&values);
    return orders;
}
