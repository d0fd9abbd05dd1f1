#include "check/diagnose/rows.h"

#include <math.h>

#include "base/memory.h"
#include "check/diagnose/doubles.h"
#include "check/diagnose/fit_entry.h"
#include "check/diagnose/harm.h"
#include "check/diagnose/trial_conditions.h"

enum { HIGHEST_ORDER = 6, MOST_CHOICES = 5000 };

static bool is_missed_abscissa(const rs_assessment *assessment, int sum) {
    return !assessment->sum_verdicts.met[sum] && assessment->sums[sum].part == RS_PART_ALPHA_SUMS;
}

static int count_missed_abscissae(const rs_assessment *assessment) {
    int count = 0;
    for (int k = 0; k < assessment->sum_verdicts.count; k++)
        count += is_missed_abscissa(assessment, k);
    return count;
}

static int quadrature_conditions_met(rs_assessment *assessment, bool stored) {
    rs_program program;
    rs_program_init(&program, 0);
    const int c =
        stored ? rs_node_stored_row(&program, RS_PART_ALPHA_SUMS) : rs_node_abscissae(&program, 1);
    for (int k = 1, power = c; k < HIGHEST_ORDER; k++, power = rs_node_product(&program, power, c))
        rs_program_require_weight(&program, RS_WEIGHT_MAIN, power, 0, 1, (ulong)k + 1);
    rs_verdicts verdicts;
    rs_verdicts_init(&verdicts, &assessment->checked, &program);
    const int met = verdicts.count - verdicts.failed;
    rs_verdicts_clear(&verdicts);
    rs_program_clear(&program);
    return met;
}

rs_answer rs_abscissae_are_right(rs_assessment *assessment) {
    if (!count_missed_abscissae(assessment))
        return RS_NOT_APPLICABLE;
    const int lead =
        quadrature_conditions_met(assessment, true) - quadrature_conditions_met(assessment, false);
    return lead > 0 ? RS_YES : lead < 0 ? RS_NO : RS_UNDECIDED;
}

typedef struct {
    const rs_assessment *assessment;
    rs_doubles doubles;
    rs_trial_conditions conditions[HIGHEST_ORDER]; /* of the orders 1, 2, ... */
    int sums[RS_MOST_REPAIRED_ROWS], widths[RS_MOST_REPAIRED_ROWS], row_count;
    int columns[RS_MOST_REPAIRED_ROWS], best_columns[RS_MOST_REPAIRED_ROWS];
    int best_order, ties;
    double allowance;
} row_search;

static int order_in_double(const row_search *s) {
    for (int order = 0; order < HIGHEST_ORDER; order++) {
        const rs_trial_conditions *conditions = &s->conditions[order];
        double *residuals = RS_NEW(double, conditions->program.condition_count);
        rs_doubles_try(residuals, &s->doubles, &conditions->program, &(rs_candidate_entry){0}, 0);
        bool met = true;
        for (int k = 0; k < conditions->program.condition_count; k++)
            met &= conditions->ids[k] != RS_MAIN_ODE || fabs(residuals[k]) <= s->allowance;
        free(residuals);
        if (!met)
            return order;
    }
    return HIGHEST_ORDER;
}

static rs_position position_in(const row_search *s, int row, int column) {
    return (rs_position){RS_PART_STAGE, s->assessment->sums[s->sums[row]].stage, column};
}

/* Tries every column of this row with every choice in the rows after it. */
static void try_columns(row_search *s, int row) {
    if (row == s->row_count) {
        const int order = order_in_double(s);
        s->ties = order > s->best_order ? 0 : s->ties + (order == s->best_order);
        for (int k = 0; k < s->row_count && order > s->best_order; k++)
            s->best_columns[k] = s->columns[k];
        s->best_order = FLINT_MAX(order, s->best_order);
        return;
    }
    const double excess = rs_arb_midpoint(s->assessment->sum_verdicts.residuals + s->sums[row]);
    for (s->columns[row] = 0; s->columns[row] < s->widths[row]; s->columns[row]++) {
        double *entry = rs_doubles_at(&s->doubles, position_in(s, row, s->columns[row]));
        const double given = *entry;
        *entry -= excess;
        try_columns(s, row + 1);
        *entry = given;
    }
}

/* False if there are too many choices. */
static bool choose_columns(row_search *s) {
    const rs_assessment *assessment = s->assessment;
    const int reach = rs_stage_reach(assessment->table, RS_PART_STAGE);
    int choices = 1;
    for (int k = 0; k < assessment->sum_verdicts.count; k++)
        if (is_missed_abscissa(assessment, k)) {
            s->sums[s->row_count] = k;
            s->widths[s->row_count] =
                FLINT_MIN(assessment->sums[k].stage + reach + 1, assessment->table->stages);
            choices *= s->widths[s->row_count++];
        }
    if (choices == 0 || choices > MOST_CHOICES)
        return false;
    s->allowance = fmax(1e-11, 30 * mag_get_d(assessment->checked.tolerance));
    rs_doubles_init(&s->doubles, assessment->table);
    for (int k = 0; k < HIGHEST_ORDER; k++)
        rs_trial_conditions_init(&s->conditions[k], assessment, k + 1);
    try_columns(s, 0);
    for (int k = 0; k < HIGHEST_ORDER; k++)
        rs_trial_conditions_clear(&s->conditions[k]);
    rs_doubles_clear(&s->doubles);
    return true;
}

/* Sets the entry to the abscissa less the rest of its row. */
static rs_typo complete_row(rs_number *value, const rs_assessment *assessment, rs_position at,
                            int sum) {
    const rs_tableau *table = assessment->table;
    const slong precision = rs_repair_precision(assessment);
    arb_t estimate, term;
    arb_init(estimate);
    arb_init(term);
    rs_number_get_arb(estimate, &rs_tableau_entry(table, RS_PART_ALPHA_SUMS, 0, at.row)->number,
                      precision);
    for (int j = 0; j < table->stages; j++) {
        rs_number_get_arb(term, &rs_tableau_entry(table, at.part, at.row, j)->number, precision);
        if (j != at.column)
            arb_sub(estimate, estimate, term, precision);
    }
    arb_add_error_mag(estimate, assessment->sum_verdicts.allowances + sum);
    arb_add_error_2exp_si(estimate, 32 - precision);
    const rs_number *given = &rs_tableau_at(table, at)->number;
    const rs_typo typo = rs_restore(value, given, estimate, assessment->checked.accuracy);
    arb_clear(estimate);
    arb_clear(term);
    return fmpq_is_zero(given->value) ? RS_TYPO_NONE : typo;
}

/* The row sums alone give order 2, whichever entries change. Only a higher order confirms them. */
rs_row_repair rs_repair_rows(rs_assessment *assessment) {
    const rs_tableau *table = assessment->table;
    const int missed = count_missed_abscissae(assessment);
    const int order = FLINT_MAX(2, rs_assessment_order(assessment, RS_MAIN_ODE));
    rs_row_repair repair = {0};
    row_search s = {.assessment = assessment};
    if (missed == 0 || missed > RS_MOST_REPAIRED_ROWS || rs_tableau_is_pair(table) ||
        table->form != RS_FORM_CLASSICAL || table->stored_form || !choose_columns(&s) ||
        s.best_order <= order || s.ties)
        return repair;
    rs_tableau *changed = rs_tableau_copy(table);
    for (; repair.count < s.row_count; repair.count++) {
        const rs_position at = position_in(&s, repair.count, s.best_columns[repair.count]);
        rs_number *value = &repair.changes[repair.count].value;
        rs_number_init(value);
        repair.changes[repair.count].position = at;
        repair.changes[repair.count].typo =
            complete_row(value, assessment, at, s.sums[repair.count]);
        rs_number_set(&rs_tableau_at(changed, at)->number, value);
    }
    repair.after = rs_assessment_new(changed, assessment->checked.accuracy);
    repair.gain = rs_assessment_gain(repair.after, assessment);
    const int reached = rs_assessment_order(repair.after, RS_MAIN_ODE);
    repair.certain = reached > 3 && !rs_assessment_fails(repair.after, RS_MAIN_ODE);
    if (reached <= order || rs_change_does_harm(repair.after, assessment))
        rs_row_repair_clear(&repair);
    return repair;
}

void rs_row_repair_clear(rs_row_repair *repair) {
    for (int k = 0; k < repair->count; k++)
        rs_number_clear(&repair->changes[k].value);
    rs_assessment_free(repair->after);
    *repair = (rs_row_repair){0};
}
