#include "check/diagnose/trial_conditions.h"

#include "base/memory.h"

static const rs_order_residuals *failing_group(const rs_assessment *assessment,
                                               rs_failed_condition failed) {
    return rs_failing_residuals(&assessment->orders.of[failed.id]);
}

arb_srcptr rs_failed_residual(const rs_assessment *assessment, rs_failed_condition failed) {
    if (failed.id == RS_ORDER_IDS)
        return assessment->sum_verdicts.residuals + failed.sum;
    const rs_order_residuals *group = failing_group(assessment, failed);
    return group->residuals[group->worst].value;
}

void rs_require_failed(rs_program *program, const rs_assessment *assessment,
                       rs_failed_condition failed) {
    const rs_tableau *table = assessment->table;
    if (failed.id == RS_ORDER_IDS) {
        rs_require_row_sum(program, assessment->sums[failed.sum]);
        return;
    }
    const rs_order_residuals *group = failing_group(assessment, failed);
    const rs_residual *worst = &group->residuals[group->worst];
    rs_forest forest;
    rs_forest_init(&forest, rs_order_is_dae(failed.id) ? rs_scheme_of(table->scheme)->trees
                                                       : rs_scheme_of(table->scheme)->ode_trees);
    rs_forest_grow(&forest, rs_assessment_order(assessment, failed.id) + 1);
    if (group->dense_samples)
        program->dense_samples = group->dense_samples;
    rs_require_tree(program, &forest, worst->tree_index, table->scheme, worst->weight);
    rs_forest_clear(&forest);
}

void rs_trial_conditions_init(rs_trial_conditions *conditions, const rs_assessment *assessment,
                              int order) {
    const rs_tableau *table = assessment->table;
    rs_program *program = &conditions->program;
    *conditions = (rs_trial_conditions){0};
    rs_program_init(program, rs_dense_samples(table, order));
    if (order == 0) {
        for (int k = 0; k < assessment->sum_verdicts.count; k++)
            rs_require_row_sum(program, assessment->sums[k]);
        return;
    }
    const bool dae =
        assessment->checked.has_dae && order <= rs_trial_order_limit(table, RS_MAIN_DAE);
    rs_forest forest;
    rs_forest_init(&forest, dae ? rs_scheme_of(table->scheme)->trees
                                : rs_scheme_of(table->scheme)->ode_trees);
    for (int weight = 0; weight < RS_WEIGHT_DENSE + program->dense_samples; weight++)
        if (rs_tableau_has_weights(table, FLINT_MIN(weight, RS_WEIGHT_DENSE)))
            rs_require_orders(program, &forest, table->scheme, weight, order, order);
    conditions->ids = RS_NEW(rs_order_id, program->condition_count);
    for (int k = 0; k < program->condition_count; k++) {
        const rs_condition *condition = &program->conditions[k];
        conditions->ids[k] = (rs_order_id)(2 * FLINT_MIN(condition->weight, RS_WEIGHT_DENSE) +
                                           forest.trees[condition->tree].algebraic);
    }
    rs_forest_clear(&forest);
}

void rs_trial_conditions_clear(rs_trial_conditions *conditions) {
    if (conditions->verdicts.met)
        rs_verdicts_clear(&conditions->verdicts);
    rs_program_clear(&conditions->program);
    free(conditions->ids);
}

const rs_verdicts *rs_trial_verdicts(rs_trial_conditions *conditions, rs_assessment *assessment) {
    if (!conditions->verdicts.met)
        rs_verdicts_init(&conditions->verdicts, &assessment->checked, &conditions->program);
    return &conditions->verdicts;
}

bool rs_candidate_entry_fills(const rs_candidate_entry *candidate, rs_row_sum sum) {
    for (int k = 0; k < candidate->position_count; k++)
        if (candidate->positions[k].part == sum.part && candidate->positions[k].column == sum.stage)
            return true;
    return false;
}
