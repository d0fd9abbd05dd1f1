#include "check/embedding.h"

#include <math.h>

/* The error terms of one order, a pair for each tree: those of the weights `lower`, then of the
 * others. Returns the number of trees. */
static int error_terms(arb_ptr *terms, rs_checked_table *checked, int lower, int order) {
    const rs_scheme scheme = checked->table->scheme;
    const int variant = rs_first_variant(checked);
    rs_forest forest;
    rs_program program;
    rs_forest_init(&forest, rs_order_trees(scheme, RS_ON_ODES));
    rs_forest_grow(&forest, order);
    rs_program_init(&program, 0);
    for (int tree = forest.end[order - 1]; tree < forest.end[order]; tree++) {
        rs_require_tree_in_halves(&program, &forest, tree, scheme, lower);
        rs_require_tree_in_halves(&program, &forest, tree, scheme, RS_WEIGHT_EMBEDDED - lower);
    }
    const int count = program.condition_count;
    *terms = _arb_vec_init(count);
    rs_evaluate_balls(*terms, &program, rs_checked_balls(checked, variant),
                      rs_checked_precision(checked, variant));
    for (int k = 0; k < count; k++)
        arb_div_ui(*terms + k, *terms + k, forest.trees[program.conditions[k].tree].symmetry, 128);
    rs_program_clear(&program);
    rs_forest_clear(&forest);
    return count / 2;
}

bool rs_embedding_ratios(double ratios[3], rs_checked_table *checked, const rs_orders *orders) {
    const rs_measured_order *main = &orders->of[RS_MAIN_ODE], *embedded = main + RS_EMBEDDED_ODE;
    const rs_measured_order *lower = embedded->order <= main->order ? embedded : main;
    const rs_order_residuals *leading = rs_failing_residuals(lower);
    if (!leading || lower->order + 2 >= rs_order_limit(checked->table->scheme, RS_ON_ODES))
        return false;
    arb_ptr terms;
    const int trees = error_terms(
        &terms, checked, lower == main ? RS_WEIGHT_MAIN : RS_WEIGHT_EMBEDDED, lower->order + 2);
    ratios[0] = ratios[1] = ratios[2] = 0;
    for (int k = 0; k < trees; k++) {
        const double low = rs_arb_midpoint(terms + 2 * k) / leading->norm;
        const double high = rs_arb_midpoint(terms + 2 * k + 1) / leading->norm;
        ratios[0] = hypot(ratios[0], low);
        ratios[1] = hypot(ratios[1], low - high);
        ratios[2] = hypot(ratios[2], high);
    }
    _arb_vec_clear(terms, 2 * trees);
    return isfinite(ratios[0] + ratios[1] + ratios[2]);
}
