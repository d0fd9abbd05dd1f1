#include "diagnose/probe.h"

#include "base/memory.h"

static const rs_level *clue_level(const rs_standing *standing, rs_clue clue) {
    return rs_series_frontier(&standing->orders.series[clue.series]);
}

arb_srcptr rs_clue_residual(const rs_standing *standing, rs_clue clue) {
    if (clue.series == RS_SERIES_COUNT)
        return standing->sum_verdicts.residuals + clue.sum;
    const rs_level *level = clue_level(standing, clue);
    return level->residuals[level->worst].value;
}

void rs_require_clue(rs_program *program, const rs_standing *standing, rs_clue clue) {
    const rs_tableau *table = standing->table;
    if (clue.series == RS_SERIES_COUNT) {
        rs_require_row_sum(program, table, standing->sums[clue.sum]);
        return;
    }
    const rs_level *level = clue_level(standing, clue);
    const rs_residual *worst = &level->residuals[level->worst];
    rs_forest forest;
    rs_forest_init(&forest,
                   rs_series_is_dae(clue.series) ? rs_scheme_trees(table->scheme) : RS_TREES_ODE);
    rs_forest_grow(&forest, rs_standing_order(standing, clue.series) + 1);
    if (level->dense_samples)
        program->dense_samples = level->dense_samples;
    rs_require_tree(program, &forest, worst->tree_index, table->scheme, worst->weight);
    rs_forest_clear(&forest);
}

void rs_probe_init(rs_probe *probe, const rs_standing *standing, int order) {
    const rs_tableau *table = standing->table;
    rs_program *program = &probe->program;
    *probe = (rs_probe){0};
    rs_program_init(program, rs_dense_samples(table, order));
    if (order == 0) {
        for (int k = 0; k < standing->sum_verdicts.count; k++)
            rs_require_row_sum(program, table, standing->sums[k]);
        return;
    }
    const bool dae = standing->subject.has_dae && order <= rs_probe_limit(RS_MAIN_DAE);
    rs_forest forest;
    rs_forest_init(&forest, dae ? rs_scheme_trees(table->scheme) : RS_TREES_ODE);
    for (int weight = 0; weight < RS_WEIGHT_DENSE + program->dense_samples; weight++)
        if (weight != RS_WEIGHT_EMBEDDED || rs_tableau_has(table, RS_PART_EMBEDDED))
            rs_require_orders(program, &forest, table->scheme, weight, order, order);
    probe->series = RS_NEW(rs_series_id, program->condition_count);
    for (int k = 0; k < program->condition_count; k++) {
        const rs_condition *condition = &program->conditions[k];
        probe->series[k] = (rs_series_id)(2 * FLINT_MIN(condition->weight, RS_WEIGHT_DENSE) +
                                          forest.trees[condition->tree].algebraic);
    }
    rs_forest_clear(&forest);
}

void rs_probe_clear(rs_probe *probe) {
    if (probe->verdicts.met)
        rs_verdicts_clear(&probe->verdicts);
    rs_program_clear(&probe->program);
    free(probe->series);
}

const rs_verdicts *rs_probe_verdicts(rs_probe *probe, rs_standing *standing) {
    if (!probe->verdicts.met)
        rs_verdicts_init(&probe->verdicts, &standing->subject, &probe->program);
    return &probe->verdicts;
}

bool rs_suspect_fills(const rs_suspect *suspect, rs_row_sum sum) {
    for (int k = 0; k < suspect->cell_count; k++)
        if (suspect->cells[k].part == sum.part && suspect->cells[k].column == sum.stage)
            return true;
    return false;
}
