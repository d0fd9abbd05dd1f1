#include "conditions/reached.h"

#include <math.h>

#include "conditions/evaluate.h"
#include "conditions/w_method.h"

bool rs_tableau_has_weights(const rs_tableau *table, int weight) {
    const rs_part part = (rs_part)(RS_PART_WEIGHTS + weight);
    return rs_tableau_has(table, part) &&
           (!rs_tableau_is_pair(table) || rs_tableau_has(table->pair[RS_IMPLICIT], part));
}

int rs_dense_samples(const rs_tableau *table, int order) {
    if (!rs_tableau_has_weights(table, RS_WEIGHT_DENSE))
        return 0;
    int samples = order - 1;
    for (rs_part part = RS_PART_DENSE; part < rs_tableau_part_count(table); part += RS_PART_COUNT)
        samples = FLINT_MAX(samples, rs_tableau_array(table, part)->rows);
    return samples;
}

rs_tree_family rs_order_trees(rs_scheme scheme, rs_order_kind kind) {
    return kind == RS_ON_DAES ? rs_scheme_of(scheme)->trees : rs_scheme_of(scheme)->ode_trees;
}

/* Order 10 would add 56,870 DAE conditions and order 9 would add 89,894 for a pair. No method
 * comes near either. */
int rs_order_limit(rs_scheme scheme, rs_order_kind kind) {
    if (kind == RS_AS_W_METHOD || rs_scheme_of(scheme)->paired)
        return 8;
    return rs_order_trees(scheme, kind) == RS_TREES_ODE ? RS_MAX_ORDER + 1 : 9;
}

static void require_order(rs_program *program, rs_forest *forest, rs_scheme scheme, int weight,
                          rs_order_kind kind, int order) {
    enum { FEW_TREES = 200 };
    rs_forest_grow(forest, order);
    if (kind == RS_AS_W_METHOD)
        rs_require_w_order(program, forest, weight, order);
    else if (kind == RS_ON_DAES || forest->end[order] < FEW_TREES)
        rs_require_orders(program, forest, scheme, weight, order, order);
    else
        for (int tree = forest->end[order - 1]; tree < forest->end[order]; tree++)
            rs_require_tree_in_halves(program, forest, tree, scheme, weight);
}

int rs_order_judged(const rs_tableau *table, int weight, rs_order_kind kind, int highest,
                    rs_order_judge *judge, void *context) {
    const bool dense = weight == RS_WEIGHT_DENSE;
    highest = FLINT_MIN(highest, rs_order_limit(table->scheme, kind));
    rs_forest forest;
    rs_forest_init(&forest, rs_order_trees(table->scheme, kind));
    int order = 0;
    for (bool met = true; met && order < highest; order += met) {
        rs_program program;
        rs_program_init(&program, dense ? rs_dense_samples(table, order + 1) : 0);
        for (int k = 0; k < program.dense_samples; k++)
            require_order(&program, &forest, table->scheme, weight + k, kind, order + 1);
        require_order(&program, &forest, table->scheme, dense ? RS_WEIGHT_MAIN : weight, kind,
                      order + 1);
        met = judge(context, &program, &forest);
        rs_program_clear(&program);
    }
    rs_forest_clear(&forest);
    return order;
}

typedef struct {
    rs_balls classical;
    slong precision;
    double tolerance;
} fixed_tolerance;

static bool is_within_tolerance(void *context, const rs_program *conditions,
                                const rs_forest *forest) {
    (void)forest;
    const fixed_tolerance *f = context;
    arb_ptr residuals = _arb_vec_init(conditions->condition_count);
    bool met = rs_evaluate_balls(residuals, conditions, &f->classical, f->precision);
    for (int k = 0; met && k < conditions->condition_count; k++)
        met = fabs(rs_arb_midpoint(residuals + k)) <= f->tolerance;
    _arb_vec_clear(residuals, conditions->condition_count);
    return met;
}

int rs_order_reached(const rs_tableau *table, int weight, rs_order_kind kind, int highest,
                     double tolerance) {
    if (!rs_tableau_has_weights(table, weight))
        return 0;
    const double bits = -log2(fmax(tolerance, 1e-300));
    fixed_tolerance f = {.precision = 64 + 4 * table->stages + (slong)fmax(bits, 0),
                         .tolerance = tolerance};
    rs_balls_init(&f.classical, table, f.precision);
    const int order = rs_balls_convert(&f.classical, RS_FORM_CLASSICAL, f.precision)
                          ? rs_order_judged(table, weight, kind, highest, is_within_tolerance, &f)
                          : 0;
    rs_balls_clear(&f.classical);
    return order;
}
