#include "import/roles/trial.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "conditions/evaluate.h"
#include "conditions/order.h"

enum { PRECISION = 64 };

/* Short fractions that stand for real numbers are good to about this. Chance is not. */
static const double LEAST_COUNTED_TOLERANCE = 1e-5;

void rs_programs_clear(rs_programs *programs) {
    for (int scheme = 0; scheme < RS_COUNT(programs->of); scheme++)
        for (int dae = 0; dae < 2; dae++)
            for (int order = 0; order <= RS_HIGHEST_ORDER; order++)
                rs_program_clear(&programs->of[scheme][dae][order]);
}

bool rs_programs_exhausted(const rs_programs *programs) {
    enum { MOST_WORK = 1 << 29 };
    return programs->work > MOST_WORK;
}

static const rs_program *conditions_of(const rs_trial *trial, int order) {
    rs_program *program = &trial->programs->of[trial->scheme][trial->dae][order];
    if (program->condition_count == 0) {
        rs_forest forest;
        rs_forest_init(&forest, trial->dae ? rs_scheme_of(trial->scheme)->trees : RS_TREES_ODE);
        rs_program_init(program, 0);
        rs_require_orders(program, &forest, trial->scheme, RS_WEIGHT_MAIN, order, order);
        rs_forest_clear(&forest);
    }
    return program;
}

void rs_trial_init(rs_trial *trial, rs_programs *programs, int stages, rs_scheme scheme,
                   rs_form form) {
    *trial = (rs_trial){programs, stages, scheme, form, .values = {.form = form}};
    const int rows[RS_PAIR_PART_COUNT] = {[RS_PART_STAGE] = stages,
                                          [RS_PART_COUPLING] =
                                              rs_scheme_of(scheme)->coupled ? stages : 0,
                                          [RS_PART_DIAGONAL] = 1,
                                          [RS_PART_WEIGHTS] = 1};
    for (rs_part part = 0; part < RS_PAIR_PART_COUNT; part++)
        arb_mat_init(trial->values.part + part, rows[part], part == RS_PART_DIAGONAL ? 1 : stages);
}

void rs_trial_convert(rs_trial *trial) {
    const slong s = trial->stages;
    trial->programs->work += s * s * (trial->form == RS_FORM_TRANSFORMED ? s : 1);
    if (!rs_programs_exhausted(trial->programs))
        rs_balls_convert(&trial->values, RS_FORM_CLASSICAL, PRECISION);
}

void rs_trial_clear(rs_trial *trial) {
    rs_balls_clear(&trial->values);
}

void rs_trial_classical(arb_ptr result, const rs_trial *trial, const double *weights) {
    arb_mat_t row;
    arb_mat_init(row, 1, trial->stages);
    for (int j = 0; j < trial->stages; j++)
        arb_set_d(arb_mat_entry(row, 0, j), weights[j]);
    if (trial->form == RS_FORM_TRANSFORMED)
        arb_mat_mul(row, row, trial->values.part + RS_PART_COUPLING, PRECISION);
    _arb_vec_set(result, arb_mat_entry(row, 0, 0), trial->stages);
    arb_mat_clear(row);
}

double rs_trial_row_sum(const rs_trial *trial, rs_part sums, int row) {
    const arb_mat_struct *matrix = trial->values.part + rs_part_summed(sums);
    double sum = 0;
    for (int j = 0; row < arb_mat_nrows(matrix) && j < trial->stages; j++)
        sum += rs_arb_midpoint(arb_mat_entry(matrix, row, j));
    return sum;
}

bool rs_trial_agrees(const rs_trial *trial, double x, double y) {
    return fabs(x - y) <= fmax(trial->tolerance, LEAST_COUNTED_TOLERANCE) * fmax(1, fabs(y));
}

double rs_trial_residual(rs_trial *trial, const double *weights, bool difference, int order) {
    enum { SETUP = 8 }; /* the evaluator's matrices cost about as much as this many nodes */
    if (trial->values.form != RS_FORM_CLASSICAL || rs_programs_exhausted(trial->programs))
        return INFINITY;
    const rs_program *program = conditions_of(trial, order);
    rs_trial_classical(arb_mat_entry(trial->values.part + RS_PART_WEIGHTS, 0, 0), trial, weights);
    trial->programs->work +=
        (slong)trial->stages * trial->stages * (SETUP + program->condition_count / 2);
    arb_ptr residuals = _arb_vec_init(program->condition_count);
    double largest =
        rs_evaluate_balls(residuals, program, &trial->values, PRECISION) ? 0 : INFINITY;
    for (int k = 0; k < program->condition_count; k++) {
        const double residual = rs_arb_midpoint(residuals + k) +
                                (difference ? rs_fmpq_get_d(&program->conditions[k].rhs) : 0);
        if (isnan(residual) || fabs(residual) > fabs(largest))
            largest = residual;
    }
    _arb_vec_clear(residuals, program->condition_count);
    return largest;
}

int rs_trial_order(rs_trial *trial, const double *weights, bool difference, int most) {
    for (int order = 1; order <= most; order++) {
        const double residual = rs_trial_residual(trial, weights, difference, order);
        if (!(order <= RS_COUNTED_ORDER ? rs_trial_agrees(trial, residual, 0)
                                        : fabs(residual) <= trial->tolerance))
            return order - 1;
    }
    return most;
}

/* One entry can undo a difference of one or two, or make weights into one stage's. */
static bool are_several_others(const double *weights, int stages, int but) {
    int count = 0;
    for (int j = 0; j < stages; j++)
        count += j != but && weights[j] != 0;
    return count > 1 || (count == 1 && stages == 2);
}

rs_weights_fit rs_trial_fit(rs_trial *trial, const double *weights, bool difference, int stages) {
    const int order = rs_trial_order(trial, weights, difference, RS_COUNTED_ORDER);
    rs_weights_fit fit = {order, order};
    const double excess = order ? 0 : rs_trial_residual(trial, weights, difference, 1);
    double others[RS_MAX_STAGES + 8];
    /* The condition of order 1 fixes one entry from the others. */
    for (int j = 0; !order && j < stages && fit.but_for_one < RS_COUNTED_ORDER; j++) {
        const double factor =
            trial->form == RS_FORM_TRANSFORMED ? rs_trial_row_sum(trial, RS_PART_GAMMA_SUMS, j) : 1;
        if (rs_trial_agrees(trial, factor, 0) || !isfinite(excess) ||
            !are_several_others(weights, stages, j))
            continue;
        memcpy(others, weights, sizeof(double) * (size_t)trial->stages);
        others[j] -= excess / factor;
        const int allowed = rs_trial_order(trial, others, difference, RS_COUNTED_ORDER);
        if (allowed >= 2)
            fit.but_for_one = FLINT_MAX(fit.but_for_one, allowed);
    }
    return fit;
}

int rs_fit_equations(rs_weights_fit fit) {
    static const int conditions[RS_COUNTED_ORDER + 1] = {0, 1, 2, 4, 8};
    return fit.but_for_one > FLINT_MAX(fit.order, 2) ? conditions[fit.but_for_one] - 1
                                                     : conditions[fit.order];
}

void rs_digit_range_add(rs_digit_range *range, const rs_number *number) {
    /* 0.375 is meant exactly. */
    if (!number || !number->digits ||
        (fmpz_cmp_ui(fmpq_denref(number->value), 1024) <= 0 &&
         1024 % fmpz_get_ui(fmpq_denref(number->value)) == 0))
        return;
    range->most = FLINT_MAX(range->most, number->digits);
    if (number->digits >= RS_LONGEST_EXACT_DECIMAL &&
        (!range->fewest_long || number->digits < range->fewest_long))
        range->fewest_long = number->digits;
}

double rs_digit_range_tolerance(rs_digit_range range) {
    const int digits = range.fewest_long ? range.fewest_long : range.most;
    return digits < 3 ? 1e-8 : fmax(1e-8, fmin(3e-3, 5 * pow(10, 1 - digits)));
}
