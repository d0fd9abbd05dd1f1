#include "check/diagnose/fit_entry.h"

#include <math.h>

slong rs_repair_precision(const rs_assessment *assessment) {
    enum { MOST_BITS = 1000 };
    const slong bits =
        assessment->checked.accuracy.digits ? 0 : rs_tableau_height_bits(assessment->table);
    return assessment->checked.precision + 64 + 6 * FLINT_MIN(bits, MOST_BITS);
}

static void compile(rs_program *program, const rs_assessment *assessment,
                    const rs_candidate_repair *trial, rs_failed_condition failed) {
    const rs_tableau *table = assessment->table;
    rs_program_init(program, rs_dense_samples(table, 0));
    rs_require_failed(program, assessment, failed);
    rs_forest forests[2];
    rs_forest_init(&forests[0], rs_scheme_of(table->scheme)->ode_trees);
    rs_forest_init(&forests[1], rs_scheme_of(table->scheme)->trees);
    for (int weight = 0; weight < RS_WEIGHT_DENSE + program->dense_samples; weight++) {
        const int *orders = trial->orders + 2 * FLINT_MIN(weight, RS_WEIGHT_DENSE);
        for (int order = 1; order <= orders[0]; order++)
            rs_require_orders(program, &forests[order <= orders[1]], table->scheme, weight, order,
                              order);
    }
    rs_forest_clear(&forests[0]);
    rs_forest_clear(&forests[1]);
}

typedef struct {
    rs_program program;
    rs_balls given;
    const rs_candidate_entry *candidate;
    slong count, precision;
    arb_ptr residuals, slopes;
} fitting;

static void evaluate_at(arb_ptr residuals, const fitting *f, const arb_t value) {
    rs_balls changed;
    rs_balls_init_copy(&changed, &f->given);
    arb_t step, slope;
    arb_init(step);
    arb_init(slope);
    rs_number_get_arb(step, &f->candidate->entry->number, f->precision);
    arb_sub(step, value, step, f->precision);
    for (int k = 0; k < f->candidate->position_count; k++) {
        const rs_position at = f->candidate->positions[k];
        arb_ptr entry = arb_mat_entry(changed.part + at.part, at.row, at.column);
        if (f->candidate->slopes) {
            arb_set_fmpq(slope, f->candidate->slopes + k, f->precision);
            arb_addmul(entry, step, slope, f->precision);
        } else {
            arb_set(entry, value);
        }
    }
    arb_clear(step);
    arb_clear(slope);
    if (!rs_balls_convert(&changed, RS_FORM_CLASSICAL, f->precision) ||
        !rs_evaluate_balls(residuals, &f->program, &changed, f->precision))
        _arb_vec_indeterminate(residuals, f->count);
    rs_balls_clear(&changed);
}

static double log10_largest(arb_srcptr values, slong count) {
    double largest = -INFINITY;
    for (slong k = 0; k < count; k++)
        largest = fmax(largest, rs_arb_log10(values + k));
    return largest;
}

/* Takes a Gauss-Newton step, and returns log10 of its length. */
static double take_step(arb_t value, fitting *f) {
    const slong shift = f->precision / 2;
    arb_t step, norm;
    arb_init(step);
    arb_init(norm);
    arb_one(step);
    arb_mul_2exp_si(step, step, -shift);
    arb_add(step, step, value, f->precision);
    evaluate_at(f->residuals, f, value);
    evaluate_at(f->slopes, f, step);
    _arb_vec_sub(f->slopes, f->slopes, f->residuals, f->count, f->precision);
    _arb_vec_scalar_mul_2exp_si(f->slopes, f->slopes, f->count, shift);
    arb_dot(step, NULL, 0, f->slopes, 1, f->residuals, 1, f->count, f->precision);
    arb_dot(norm, NULL, 0, f->slopes, 1, f->slopes, 1, f->count, f->precision);
    arb_div(step, step, norm, f->precision);
    arb_sub(value, value, step, f->precision);
    arb_get_mid_arb(value, value);
    const double length = rs_arb_log10(step);
    arb_clear(step);
    arb_clear(norm);
    return length;
}

bool rs_fit_entry(arb_t estimate, rs_fit_residuals *fit, const rs_assessment *assessment,
                  const rs_candidate_repair *trial, rs_failed_condition failed) {
    enum { MOST_STEPS = 14 };
    fitting f = {.candidate = trial->candidate, .precision = rs_repair_precision(assessment)};
    compile(&f.program, assessment, trial, failed);
    f.count = f.program.condition_count;
    f.residuals = _arb_vec_init(2 * f.count);
    f.slopes = f.residuals + f.count;
    rs_balls_init(&f.given, assessment->table, f.precision);
    rs_number_get_arb(estimate, &f.candidate->entry->number, f.precision);
    evaluate_at(f.residuals, &f, estimate);
    fit->before = log10_largest(f.residuals, f.count);
    if (!trial->fine)
        arb_set_d(estimate, trial->value);

    const double tolerance =
        fmax(rs_mag_log10(assessment->checked.tolerance),
             rs_accuracy_is_exact(assessment->checked.accuracy) ? -0.15 * (double)f.precision
                                                                : -INFINITY);
    double length = INFINITY;
    for (int k = 0; k < MOST_STEPS && length > tolerance - 5 && arb_is_finite(estimate); k++)
        length = take_step(estimate, &f);
    fit->after = log10_largest(f.residuals, f.count);
    const double radius =
        0.5 + fmax(tolerance, fit->after + 0.5) - log10_largest(f.slopes, f.count);
    const bool settled = length <= tolerance - 5 && isfinite(radius) && arb_is_finite(estimate);
    if (settled)
        mag_set_ui_2exp_si(arb_radref(estimate), 1, (slong)ceil(radius / log10(2)));
    _arb_vec_clear(f.residuals, 2 * f.count);
    rs_balls_clear(&f.given);
    rs_program_clear(&f.program);
    return settled;
}
