#include "check/structure.h"

#include "base/limits.h"
#include "check/rational.h"

static bool is_negligible(const rs_checked_table *checked, const arb_t value) {
    return arb_contains_zero(value) || rs_arb_log10(value) <= rs_mag_log10(checked->tolerance);
}

static bool rows_agree(const rs_checked_table *checked, arb_srcptr first, arb_srcptr second) {
    arb_t difference;
    arb_init(difference);
    bool agree = true;
    for (int j = 0; agree && j < checked->table->stages; j++) {
        arb_sub(difference, first + j, second + j, checked->precision);
        agree = is_negligible(checked, difference);
    }
    arb_clear(difference);
    return agree;
}

void rs_mark_needed(bool *needed, rs_checked_table *checked, rs_part part, int row) {
    const arb_mat_struct *values =
        rs_checked_balls(checked, rs_first_variant(checked))->part + part;
    for (int j = 0; row < arb_mat_nrows(values) && j < checked->table->stages; j++)
        if (!needed[j] && !is_negligible(checked, arb_mat_entry(values, row, j))) {
            needed[j] = true;
            rs_mark_needed(needed, checked, RS_PART_STAGE, j);
            rs_mark_needed(needed, checked, RS_PART_COUPLING, j);
        }
}

static rs_cost cost_of(const bool *needed, rs_checked_table *checked) {
    const arb_mat_struct *alpha =
        rs_checked_balls(checked, rs_first_variant(checked))->part + RS_PART_STAGE;
    rs_cost cost = {0};
    for (int i = 0; i < checked->table->stages; i++) {
        bool repeats = false;
        for (int k = 0; k < i && !repeats; k++)
            repeats = needed[k] &&
                      rows_agree(checked, arb_mat_entry(alpha, i, 0), arb_mat_entry(alpha, k, 0));
        cost.stages += needed[i];
        cost.evaluations += needed[i] && !repeats;
    }
    return cost;
}

static bool is_row_of_beta(rs_checked_table *checked, int weight, int stage) {
    rs_program program;
    rs_program_init(&program, 0);
    const int unit = rs_node_unit(&program, stage);
    const int difference = rs_node_difference(&program, rs_node_weight(&program, weight),
                                              rs_node_transposed(&program, RS_MATRIX_B, unit));
    for (int j = 0; j < checked->table->stages; j++)
        rs_program_require(&program, difference, rs_node_unit(&program, j), NULL);
    fmpq_one(&rs_program_require(&program, unit, rs_node_abscissae(&program, 1), NULL)->rhs);
    return rs_checked_meets(checked, &program);
}

/* The stage whose value is the step's result, or -1. */
static int final_stage(rs_checked_table *checked, int weight) {
    rs_program program;
    rs_program_init(&program, 0);
    for (int i = 0; i < checked->table->stages; i++)
        fmpq_one(&rs_program_require(&program, rs_node_unit(&program, i),
                                     rs_node_abscissae(&program, 1), NULL)
                      ->rhs);
    rs_verdicts at_end;
    rs_verdicts_init(&at_end, checked, &program);
    int stage = checked->table->stages - 1;
    while (stage >= 0 && !(at_end.met[stage] && is_row_of_beta(checked, weight, stage)))
        stage--;
    rs_verdicts_clear(&at_end);
    rs_program_clear(&program);
    return stage;
}

/* R - Rhat has a numerator of degree s at most, so s Taylor coefficients decide. */
static bool is_blind(rs_checked_table *checked) {
    rs_program program;
    rs_program_init(&program, 0);
    const int difference = rs_node_difference(&program, rs_node_weight(&program, RS_WEIGHT_MAIN),
                                              rs_node_weight(&program, RS_WEIGHT_EMBEDDED));
    rs_require_powers(&program, difference,
                      rs_descriptor(checked->table)->linearises == RS_LINEARISES_ALGEBRAIC
                          ? RS_MATRIX_A
                          : RS_MATRIX_B,
                      rs_node_ones(&program), checked->table->stages);
    return rs_checked_meets(checked, &program);
}

static bool starts_at_the_old_value(const rs_tableau *table) {
    for (int j = 0; j < table->stages; j++)
        if (!fmpq_is_zero(rs_tableau_entry(table, RS_PART_STAGE, 0, j)->number.value))
            return false;
    return !rs_descriptor(table)->coupled;
}

/* k A c^(k-1) - c^k. */
static int stage_defects(rs_program *program, int k) {
    const int integrals = rs_node_apply(program, RS_MATRIX_A, rs_node_abscissae(program, k - 1));
    return rs_node_difference(program, rs_node_multiple(program, k, integrals),
                              rs_node_abscissae(program, k));
}

int rs_weak_stage_order(rs_checked_table *checked) {
    const int stages = checked->table->stages;
    int q = 1;
    for (; q < 2 * stages; q++) {
        rs_program program;
        rs_program_init(&program, 0);
        rs_require_powers(&program, rs_node_weight(&program, RS_WEIGHT_MAIN), RS_MATRIX_A,
                          stage_defects(&program, q + 1), stages);
        if (!rs_checked_meets(checked, &program))
            break;
    }
    return q;
}

/* The simplifying assumptions B(q) and C(q): b . c^(k-1) = 1/k and A c^(k-1) = c^k / k to k = q. */
static int stage_order(rs_checked_table *checked, int order) {
    int q = FLINT_MIN(order, 1);
    for (; q < order; q++) {
        rs_program program;
        rs_program_init(&program, 0);
        const int defects = stage_defects(&program, q + 1);
        for (int i = 0; i < checked->table->stages; i++)
            rs_program_require(&program, rs_node_unit(&program, i), defects, NULL);
        if (!rs_checked_meets(checked, &program))
            break;
    }
    return q;
}

/* The largest q with B(q), up to the number of stages, which no stage order exceeds. */
static int quadrature_order(rs_checked_table *checked) {
    rs_program program;
    rs_program_init(&program, 0);
    for (int k = 0; k < checked->table->stages; k++)
        rs_program_require_weight(&program, RS_WEIGHT_MAIN, rs_node_abscissae(&program, k), 0, 1,
                                  (ulong)k + 1);
    rs_verdicts verdicts;
    rs_verdicts_init(&verdicts, checked, &program);
    int order = 0;
    while (order < verdicts.count && verdicts.met[order])
        order++;
    rs_verdicts_clear(&verdicts);
    rs_program_clear(&program);
    return order;
}

rs_structure rs_structure_of(rs_checked_table *checked) {
    const rs_tableau *table = checked->table;
    const bool implicit = rs_descriptor(table)->implicit_stages && !rs_tableau_is_explicit(table);
    rs_structure structure = {.stage_order =
                                  implicit ? stage_order(checked, quadrature_order(checked)) : -1};
    bool needed[RS_MAX_STAGES] = {false};
    rs_mark_needed(needed, checked, RS_PART_WEIGHTS, 0);
    rs_mark_needed(needed, checked, RS_PART_EMBEDDED, 0);
    const int last = final_stage(checked, RS_WEIGHT_MAIN);
    structure.first_same_as_last = last > 0 && needed[0] && starts_at_the_old_value(table);
    structure.step = cost_of(needed, checked);
    structure.step.evaluations -= structure.first_same_as_last && needed[last];
    for (int k = 0; k < table->parts[RS_PART_DENSE].rows; k++)
        rs_mark_needed(needed, checked, RS_PART_DENSE, k);
    structure.dense_step = cost_of(needed, checked);
    structure.dense_step.evaluations -= structure.first_same_as_last && needed[last];
    structure.stiffly_accurate[RS_WEIGHT_MAIN] = last >= 0 ? RS_YES : RS_NO;
    if (rs_tableau_has(table, RS_PART_EMBEDDED)) {
        structure.stiffly_accurate[RS_WEIGHT_EMBEDDED] =
            final_stage(checked, RS_WEIGHT_EMBEDDED) >= 0 ? RS_YES : RS_NO;
        structure.blind = is_blind(checked) ? RS_YES : RS_NO;
    }
    return structure;
}
