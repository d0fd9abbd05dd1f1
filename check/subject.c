#include "check/subject.h"

#include <math.h>

#include "base/memory.h"
#include "base/random.h"

/* Each of the two triangular inverses costs balls a few bits a stage. */
static slong working_precision(const rs_tableau *table, rs_standard standard) {
    const slong asked = standard.fixed > 0 ? (slong)-log10(standard.fixed) : 0;
    const slong digits = FLINT_MAX(FLINT_MAX(standard.digits, asked), RS_DOUBLE_DIGITS);
    return rs_bits_for_digits(digits) + 56 + 4 * table->stages;
}

static bool has_regular_diagonal(const rs_tableau *table) {
    if (table->scheme == RS_SCHEME_RK)
        return false;
    for (int i = 0; table->form == RS_FORM_CLASSICAL && i < table->stages; i++)
        if (fmpq_is_zero(rs_tableau_entry(table, RS_PART_COUPLING, i, i)->number.value))
            return false;
    return true;
}

void rs_subject_init(rs_subject *subject, const rs_tableau *table, rs_standard standard) {
    *subject = (rs_subject){.table = table,
                            .standard = standard,
                            .precision = working_precision(table, standard),
                            .has_dae = has_regular_diagonal(table)};
    mag_init(subject->tolerance);
    mag_init(subject->ceiling);
    mag_init(subject->slack);
    rs_standard_limits(subject->tolerance, subject->ceiling, standard);
    rs_standard_slack(subject->slack, standard);
    mag_init_set(subject->least_allowance, subject->tolerance);
}

void rs_subject_allow(rs_subject *subject, double log10_residual) {
    if (log10_residual <= rs_mag_log10(subject->least_allowance))
        return;
    mag_set_ui_2exp_si(subject->least_allowance, 1, (slong)ceil(log10_residual / log10(2)));
    mag_min(subject->least_allowance, subject->least_allowance, subject->ceiling);
}

void rs_subject_clear(rs_subject *subject) {
    for (int k = 0; k < subject->variant_count; k++)
        rs_balls_clear(&subject->variants[k]);
    if (subject->has_fractions)
        rs_fractions_clear(&subject->fractions);
    mag_clear(subject->tolerance);
    mag_clear(subject->ceiling);
    mag_clear(subject->slack);
    mag_clear(subject->least_allowance);
}

/* Moves each entry that is not whole by about a unit in the last digit. */
static void shake(rs_balls *values, const rs_subject *subject, int variant) {
    rs_random random = rs_random_stream(0, (uint64_t)variant);
    mag_t size, unit;
    arb_t step;
    mag_init(size);
    mag_init(unit);
    arb_init(step);
    rs_standard_unit(unit, subject->standard);
    for (rs_part part = 0; part < RS_PART_COUNT; part++) {
        const rs_array *array = &subject->table->parts[part];
        for (int k = 0; k < array->rows * array->columns; k++) {
            arb_ptr entry =
                arb_mat_entry(values->part + part, k / array->columns, k % array->columns);
            if (arb_is_int(entry))
                continue;
            arb_get_mag(size, entry);
            if (mag_cmp_2exp_si(size, -1) < 0)
                mag_set_ui_2exp_si(size, 1, -1);
            mag_mul(size, size, unit);
            const double factor = 0.5 + rs_random_uniform(&random);
            arb_set_d(step, rs_random_below(&random, 2) ? factor : -factor);
            arf_t scale;
            arf_init_set_mag_shallow(scale, size);
            arb_addmul_arf(entry, step, scale, subject->precision);
        }
    }
    mag_clear(size);
    mag_clear(unit);
    arb_clear(step);
}

const rs_balls *rs_subject_balls(rs_subject *subject, int variant) {
    for (; subject->variant_count <= variant; subject->variant_count++) {
        rs_balls *values = &subject->variants[subject->variant_count];
        rs_balls_init(values, subject->table, subject->precision);
        if (subject->variant_count > 0)
            shake(values, subject, subject->variant_count);
        rs_balls_convert(values, RS_FORM_CLASSICAL, subject->precision);
    }
    return &subject->variants[variant];
}

const rs_fractions *rs_subject_fractions(rs_subject *subject) {
    if (!subject->has_fractions) {
        rs_fractions_init(&subject->fractions, subject->table);
        rs_fractions_convert(&subject->fractions, RS_FORM_CLASSICAL);
        subject->has_fractions = true;
    }
    return &subject->fractions;
}

static rs_answer lies_within(const arb_t value, mag_srcptr limit) {
    mag_t size;
    mag_init(size);
    arb_get_mag(size, value);
    const bool inside = mag_cmp(size, limit) <= 0;
    arb_get_mag_lower(size, value);
    const bool outside = mag_cmp(size, limit) > 0;
    mag_clear(size);
    return inside ? RS_YES : outside ? RS_NO : RS_UNDECIDED;
}

static bool depends_on_allowance(const rs_subject *subject, const arb_t value) {
    return subject->standard.fixed == 0 && subject->standard.digits > 0 &&
           lies_within(value, subject->tolerance) != RS_YES &&
           lies_within(value, subject->ceiling) != RS_NO;
}

static void widen(mag_t allowance, const rs_subject *subject, const arb_t value,
                  const arb_t shaken) {
    arb_t change;
    mag_t size;
    arb_init(change);
    mag_init(size);
    arb_sub(change, shaken, value, subject->precision);
    arb_get_mag_lower(size, change);
    mag_mul(size, size, subject->slack);
    mag_min(size, size, subject->ceiling);
    mag_max(allowance, allowance, size);
    arb_clear(change);
    mag_clear(size);
}

static void widen_allowances(rs_verdicts *verdicts, rs_subject *subject,
                             const rs_program *program) {
    bool needed = false;
    for (int k = 0; k < verdicts->count; k++)
        needed |= depends_on_allowance(subject, verdicts->residuals + k);
    if (!needed)
        return;
    arb_ptr shaken = _arb_vec_init(verdicts->count);
    for (int variant = 1; variant < RS_VARIANTS; variant++)
        if (rs_evaluate_balls(shaken, program, rs_subject_balls(subject, variant),
                              subject->precision))
            for (int k = 0; k < verdicts->count; k++)
                widen(verdicts->allowances + k, subject, verdicts->residuals + k, shaken + k);
    _arb_vec_clear(shaken, verdicts->count);
}

/* Fractions can grow huge, so they decide only where balls cannot. */
static void settle_exactly(rs_verdicts *verdicts, rs_subject *subject, const rs_program *program) {
    bool needed = false;
    for (int k = 0; k < verdicts->count; k++)
        needed |= lies_within(verdicts->residuals + k, subject->tolerance) == RS_UNDECIDED;
    if (!needed)
        return;
    fmpq *exact = _fmpq_vec_init(verdicts->count);
    if (rs_evaluate_fractions(exact, program, rs_subject_fractions(subject)))
        for (int k = 0; k < verdicts->count; k++)
            arb_set_fmpq(verdicts->residuals + k, exact + k, subject->precision);
    _fmpq_vec_clear(exact, verdicts->count);
}

void rs_verdicts_init(rs_verdicts *verdicts, rs_subject *subject, const rs_program *program) {
    const int count = program->condition_count;
    *verdicts = (rs_verdicts){.count = count,
                              .residuals = _arb_vec_init(count + 1),
                              .allowances = _mag_vec_init(count + 1),
                              .met = RS_NEW(bool, count)};
    for (int k = 0; k < count; k++)
        mag_set(verdicts->allowances + k, subject->least_allowance);
    if (!rs_evaluate_balls(verdicts->residuals, program, rs_subject_balls(subject, 0),
                           subject->precision))
        _arb_vec_indeterminate(verdicts->residuals, count);
    else if (rs_standard_is_exact(subject->standard))
        settle_exactly(verdicts, subject, program);
    else
        widen_allowances(verdicts, subject, program);
    for (int k = 0; k < count; k++) {
        verdicts->met[k] = lies_within(verdicts->residuals + k, verdicts->allowances + k) == RS_YES;
        verdicts->failed += !verdicts->met[k];
    }
}

void rs_verdicts_clear(rs_verdicts *verdicts) {
    _arb_vec_clear(verdicts->residuals, verdicts->count + 1);
    _mag_vec_clear(verdicts->allowances, verdicts->count + 1);
    free(verdicts->met);
}

bool rs_subject_meets(rs_subject *subject, rs_program *program) {
    rs_verdicts verdicts;
    rs_verdicts_init(&verdicts, subject, program);
    const bool met = verdicts.failed == 0;
    rs_verdicts_clear(&verdicts);
    rs_program_clear(program);
    return met;
}

rs_answer rs_subject_vanishes(arb_t value, rs_subject *subject, rs_quantity *quantity, int which) {
    mag_t allowance;
    arb_t shaken;
    mag_init_set(allowance, subject->least_allowance);
    arb_init(shaken);
    quantity(value, subject, 0, which);
    for (int variant = 1; variant < RS_VARIANTS && depends_on_allowance(subject, value);
         variant++) {
        quantity(shaken, subject, variant, which);
        widen(allowance, subject, value, shaken);
    }
    const rs_answer answer = lies_within(value, allowance);
    mag_clear(allowance);
    arb_clear(shaken);
    return answer;
}
