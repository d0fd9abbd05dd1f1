#include "check/diagnose/harm.h"

#include <math.h>

static const fmpq *value_at(const rs_tableau *table, rs_part part, int row, int column) {
    return rs_tableau_entry(table, part, row, column)->number.value;
}

static bool is_square(const rs_tableau *table, rs_part part) {
    return rs_part_within(part) <= RS_PART_COUPLING && rs_tableau_has(table, part);
}

static bool estimate_vanishes(const rs_tableau *table) {
    static const double noise = 1e-12;
    const bool differences = table->form == RS_FORM_TRANSFORMED || table->embedded_as_error;
    for (int j = 0; j < table->stages; j++)
        if (fabs(fmpq_get_d(value_at(table, RS_PART_EMBEDDED, 0, j)) -
                 (differences ? 0 : fmpq_get_d(value_at(table, RS_PART_WEIGHTS, 0, j)))) > noise)
            return false;
    return true;
}

/* Zeroing the one entry of e raises the embedded order of any Rodas method. Embedded weights of the
 * main order are right only where those given fail, and an estimate is left. */
static bool ruins_the_estimate(const rs_assessment *after, const rs_assessment *before) {
    const int main = rs_assessment_order(after, RS_MAIN_ODE);
    if (rs_assessment_order(after, RS_EMBEDDED_ODE) != main ||
        rs_assessment_order(before, RS_MAIN_ODE) != main ||
        rs_assessment_order(before, RS_EMBEDDED_ODE) >= main ||
        rs_assessment_claim(before, RS_EMBEDDED_ODE) == main)
        return false;
    const rs_tableau *table = after->table;
    return rs_assessment_order(before, RS_EMBEDDED_ODE) > 0 ||
           estimate_vanishes(rs_tableau_is_pair(table) ? table->pair[RS_EXPLICIT] : table);
}

/* Stages with equal rows have equal values. */
static bool is_copy(const rs_tableau *table, int stage, int earlier) {
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++)
        for (int j = 0; j < table->stages && is_square(table, part); j++) {
            const int twin = j == stage ? earlier : j == earlier ? stage : j;
            if (!fmpq_equal(value_at(table, part, stage, j), value_at(table, part, earlier, twin)))
                return false;
        }
    return true;
}

static bool is_unused(const rs_tableau *table, int stage) {
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++) {
        if (rs_part_within(part) == RS_PART_DIAGONAL || rs_part_within(part) >= RS_PART_ALPHA_SUMS)
            continue;
        for (int i = 0; i < rs_tableau_array(table, part)->rows; i++)
            if (!(is_square(table, part) && i == stage) &&
                !fmpq_is_zero(value_at(table, part, i, stage)))
                return false;
    }
    return true;
}

/* The last stage of a method that is first same as last has no weight, and is not redundant. */
static int count_redundant_stages(const rs_tableau *table) {
    int count = 0;
    for (int i = 0; i < table->stages; i++) {
        bool redundant = i + 1 < table->stages && is_unused(table, i);
        for (int earlier = 0; earlier < i && !redundant; earlier++)
            redundant = is_copy(table, i, earlier);
        count += redundant;
    }
    return count;
}

int rs_gain_of_tables_alone(const rs_assessment *after, const rs_assessment *before) {
    int total = 0;
    for (int k = 0; k < 2 && total >= 0; k++) {
        const rs_accuracy accuracy = before->checked.accuracy;
        rs_assessment *old = rs_assessment_new(rs_tableau_copy(before->table->pair[k]), accuracy),
                      *changed =
                          rs_assessment_new(rs_tableau_copy(after->table->pair[k]), accuracy);
        const int gain = rs_assessment_gain(changed, old);
        total = gain < 0 ? -1 : total + gain;
        rs_assessment_free(old);
        rs_assessment_free(changed);
    }
    return total;
}

bool rs_outweighs_row_sums(const rs_assessment *before, int order) {
    const int given = rs_assessment_order(before, RS_MAIN_ODE);
    const int claim = rs_assessment_claim(before, RS_MAIN_ODE);
    return !before->sum_verdicts.failed && !rs_tableau_is_pair(before->table) &&
           (claim ? given < claim && order >= claim : order >= given + 2) && order >= 3;
}

bool rs_change_does_harm(const rs_assessment *after, const rs_assessment *before) {
    return after->sum_verdicts.failed > before->sum_verdicts.failed ||
           ruins_the_estimate(after, before) ||
           count_redundant_stages(after->table) > count_redundant_stages(before->table) ||
           (rs_tableau_is_pair(after->table) && rs_gain_of_tables_alone(after, before) < 0);
}
