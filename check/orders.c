#include "check/orders.h"

#include <math.h>

#include "base/memory.h"

static bool is_worse(const rs_residual *first, const rs_residual *second) {
    if (first->met != second->met)
        return second->met;
    return arf_cmpabs(arb_midref(first->value), arb_midref(second->value)) > 0;
}

/* Returns how many conditions would also be met by a tenth more or less on the right. */
static int fill_residuals(rs_order_residuals *group, rs_checked_table *checked,
                          const rs_program *program, const rs_forest *forest) {
    rs_verdicts verdicts;
    rs_verdicts_init(&verdicts, checked, program);
    const double tolerance = rs_mag_log10(checked->tolerance);
    *group = (rs_order_residuals){.residuals = RS_NEW(rs_residual, verdicts.count),
                                  .count = verdicts.count,
                                  .failed = verdicts.failed,
                                  .dense_samples = program->dense_samples,
                                  .log10_bound = -INFINITY,
                                  .log10_allowance = tolerance};
    int inconclusive = 0;
    for (int k = 0; k < group->count; k++) {
        const rs_condition *condition = &program->conditions[k];
        const rs_tree *tree = &forest->trees[condition->tree];
        rs_residual *residual = &group->residuals[k];
        *residual = (rs_residual){.tree = rs_copy_string(rs_tree_text(forest, condition->tree)),
                                  .tree_index = condition->tree,
                                  .weight = condition->weight,
                                  .met = verdicts.met[k]};
        arb_init(residual->value);
        arb_swap(residual->value, verdicts.residuals + k);
        if (is_worse(residual, &group->residuals[group->worst]))
            group->worst = k;
        const double allowance = rs_mag_log10(verdicts.allowances + k);
        const double size = rs_arb_log10(residual->value);
        group->log10_bound = fmax(group->log10_bound, size);
        if (residual->met && size > tolerance)
            group->log10_allowance = fmax(group->log10_allowance, allowance);
        inconclusive += allowance > -1 - log10((double)tree->density);
        group->norm = hypot(group->norm, rs_arb_midpoint(residual->value) / (double)tree->symmetry);
    }
    rs_verdicts_clear(&verdicts);
    return inconclusive;
}

typedef struct {
    rs_measured_order *measured;
    rs_checked_table *checked;
    int limit;
} measurement;

static bool judge_order(void *context, const rs_program *conditions, const rs_forest *forest) {
    const measurement *m = context;
    rs_measured_order *measured = m->measured;
    rs_order_residuals *group = &measured->by_order[measured->evaluated++];
    const int inconclusive = fill_residuals(group, m->checked, conditions, forest);
    measured->at_least =
        !group->failed && (measured->evaluated == m->limit || 2 * inconclusive > group->count);
    return !group->failed && !measured->at_least;
}

static void measure_order(rs_measured_order *measured, rs_checked_table *checked, rs_order_id id) {
    const rs_order_kind kind = id == RS_MAIN_W       ? RS_AS_W_METHOD
                               : rs_order_is_dae(id) ? RS_ON_DAES
                                                     : RS_ON_ODES;
    measurement m = {measured, checked, rs_order_limit(checked->table->scheme, kind)};
    measured->order =
        rs_order_judged(checked->table, rs_order_weight(id), kind, m.limit, judge_order, &m);
}

void rs_orders_init(rs_orders *orders, rs_checked_table *checked) {
    for (rs_order_id id = 0; id < RS_ORDER_IDS; id++) {
        orders->of[id] = (rs_measured_order){.order = -1};
        if (id != RS_MAIN_W && rs_tableau_has_weights(checked->table, rs_order_weight(id)) &&
            (checked->has_dae || !rs_order_is_dae(id)))
            measure_order(&orders->of[id], checked, id);
    }
}

void rs_orders_add_w(rs_orders *orders, rs_checked_table *checked) {
    if (rs_descriptor(checked->table)->linearises == RS_LINEARISES_ALL)
        measure_order(&orders->of[RS_MAIN_W], checked, RS_MAIN_W);
}

void rs_orders_clear(rs_orders *orders) {
    for (rs_order_id id = 0; id < RS_ORDER_IDS; id++)
        for (int p = 0; p < orders->of[id].evaluated; p++) {
            rs_order_residuals *group = &orders->of[id].by_order[p];
            for (int k = 0; k < group->count; k++) {
                arb_clear(group->residuals[k].value);
                free(group->residuals[k].tree);
            }
            free(group->residuals);
        }
}

const rs_measured_order *rs_strictest_order(const rs_orders *orders, int weight) {
    const rs_measured_order *ode = &orders->of[2 * weight], *dae = ode + 1;
    return dae->order >= 0 ? dae : ode;
}

const rs_order_residuals *rs_failing_residuals(const rs_measured_order *measured) {
    return measured->order < 0 || measured->at_least ? NULL : &measured->by_order[measured->order];
}

const rs_order_residuals *rs_residuals_of_order(const rs_orders *orders, int weight, int order) {
    const rs_measured_order *measured = rs_strictest_order(orders, weight);
    if (order > measured->evaluated)
        measured = &orders->of[2 * weight];
    return order <= measured->evaluated ? &measured->by_order[order - 1] : NULL;
}

const char *rs_order_name(rs_order_id id) {
    static const char *const names[RS_ORDER_IDS] = {
        "order",       "DAE order",       "embedded order",     "embedded DAE order",
        "dense order", "dense DAE order", "order as a W-method"};
    return names[id];
}
