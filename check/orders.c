#include "check/orders.h"

#include <math.h>

#include "base/memory.h"

static bool is_worse(const rs_residual *first, const rs_residual *second) {
    if (first->met != second->met)
        return second->met;
    return arf_cmpabs(arb_midref(first->value), arb_midref(second->value)) > 0;
}

/* Returns how many conditions would also be met by a tenth more or less on the right. */
static int fill_level(rs_level *level, rs_subject *subject, const rs_program *program,
                      const rs_forest *forest) {
    rs_verdicts verdicts;
    rs_verdicts_init(&verdicts, subject, program);
    const double tolerance = rs_mag_log10(subject->tolerance);
    *level = (rs_level){.residuals = RS_NEW(rs_residual, verdicts.count),
                        .count = verdicts.count,
                        .failed = verdicts.failed,
                        .dense_samples = program->dense_samples,
                        .log10_allowance = tolerance};
    int vague = 0;
    for (int k = 0; k < level->count; k++) {
        const rs_condition *condition = &program->conditions[k];
        const rs_tree *tree = &forest->trees[condition->tree];
        rs_residual *residual = &level->residuals[k];
        *residual = (rs_residual){.tree = rs_copy_string(rs_tree_text(forest, condition->tree)),
                                  .tree_index = condition->tree,
                                  .weight = condition->weight,
                                  .met = verdicts.met[k]};
        arb_init(residual->value);
        arb_swap(residual->value, verdicts.residuals + k);
        if (is_worse(residual, &level->residuals[level->worst]))
            level->worst = k;
        const double allowance = rs_mag_log10(verdicts.allowances + k);
        if (residual->met && rs_arb_log10(residual->value) > tolerance)
            level->log10_allowance = fmax(level->log10_allowance, allowance);
        vague += allowance > -1 - log10((double)tree->density);
        level->norm = hypot(level->norm, rs_arb_midpoint(residual->value) / (double)tree->symmetry);
    }
    rs_verdicts_clear(&verdicts);
    return vague;
}

typedef struct {
    rs_series *series;
    rs_subject *subject;
    int limit;
} measurement;

static bool judge_order(void *context, const rs_program *conditions, const rs_forest *forest) {
    const measurement *m = context;
    rs_series *series = m->series;
    rs_level *level = &series->levels[series->level_count++];
    const int vague = fill_level(level, m->subject, conditions, forest);
    series->at_least =
        !level->failed && (series->level_count == m->limit || 2 * vague > level->count);
    return !level->failed && !series->at_least;
}

static void measure_series(rs_series *series, rs_subject *subject, rs_series_id id) {
    const rs_order_kind kind = id == RS_MAIN_W        ? RS_AS_W_METHOD
                               : rs_series_is_dae(id) ? RS_ON_DAES
                                                      : RS_ON_ODES;
    measurement m = {series, subject, rs_order_limit(subject->table->scheme, kind)};
    series->order =
        rs_order_judged(subject->table, rs_series_weight(id), kind, m.limit, judge_order, &m);
}

void rs_orders_init(rs_orders *orders, rs_subject *subject) {
    for (rs_series_id id = 0; id < RS_SERIES_COUNT; id++) {
        orders->series[id] = (rs_series){.order = -1};
        if (id != RS_MAIN_W && rs_tableau_has_weights(subject->table, rs_series_weight(id)) &&
            (subject->has_dae || !rs_series_is_dae(id)))
            measure_series(&orders->series[id], subject, id);
    }
}

void rs_orders_add_w(rs_orders *orders, rs_subject *subject) {
    if (subject->table->scheme == RS_SCHEME_ROW)
        measure_series(&orders->series[RS_MAIN_W], subject, RS_MAIN_W);
}

void rs_orders_clear(rs_orders *orders) {
    for (rs_series_id id = 0; id < RS_SERIES_COUNT; id++)
        for (int p = 0; p < orders->series[id].level_count; p++) {
            rs_level *level = &orders->series[id].levels[p];
            for (int k = 0; k < level->count; k++) {
                arb_clear(level->residuals[k].value);
                free(level->residuals[k].tree);
            }
            free(level->residuals);
        }
}

const rs_series *rs_fullest_series(const rs_orders *orders, int weight) {
    const rs_series *ode = &orders->series[2 * weight], *dae = ode + 1;
    return dae->order >= 0 ? dae : ode;
}

const rs_level *rs_series_frontier(const rs_series *series) {
    return series->order < 0 || series->at_least ? NULL : &series->levels[series->order];
}

const rs_level *rs_orders_level(const rs_orders *orders, int weight, int order) {
    const rs_series *series = rs_fullest_series(orders, weight);
    if (order > series->level_count)
        series = &orders->series[2 * weight];
    return order <= series->level_count ? &series->levels[order - 1] : NULL;
}

const char *rs_series_name(rs_series_id id) {
    static const char *const names[RS_SERIES_COUNT] = {
        "order",       "DAE order",       "embedded order",     "embedded DAE order",
        "dense order", "dense DAE order", "order as a W-method"};
    return names[id];
}
