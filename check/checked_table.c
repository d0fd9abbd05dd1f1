#include "check/checked_table.h"

#include <math.h>

#include "base/memory.h"
#include "base/random.h"

/* Each of the two triangular inverses costs balls a few bits a stage. */
static slong working_precision(const rs_tableau *table, rs_accuracy accuracy) {
    const slong asked = accuracy.fixed > 0 ? (slong)-log10(accuracy.fixed) : 0;
    const slong digits = FLINT_MAX(FLINT_MAX(accuracy.digits, asked), RS_DOUBLE_DIGITS);
    return rs_bits_for_digits(digits) + 56 + 4 * table->stages;
}

static bool has_regular_diagonal(const rs_tableau *table) {
    if (!rs_tableau_has(table, RS_PART_COUPLING))
        return false;
    for (int i = 0; table->form == RS_FORM_CLASSICAL && i < table->stages; i++)
        if (fmpq_is_zero(rs_tableau_entry(table, RS_PART_COUPLING, i, i)->number.value))
            return false;
    return true;
}

void rs_checked_table_init(rs_checked_table *checked, const rs_tableau *table,
                           rs_accuracy accuracy) {
    *checked = (rs_checked_table){.table = table,
                                  .accuracy = accuracy,
                                  .precision = working_precision(table, accuracy),
                                  .has_dae = has_regular_diagonal(table)};
    const slong coarse = 512 + 16 * table->stages;
    checked->coarse_precision = checked->precision > 2 * coarse ? coarse : checked->precision;
    mag_init(checked->tolerance);
    mag_init(checked->ceiling);
    mag_init(checked->slack);
    rs_accuracy_limits(checked->tolerance, checked->ceiling, accuracy);
    rs_accuracy_slack(checked->slack, accuracy);
    mag_init_set(checked->least_allowance, checked->tolerance);
}

void rs_checked_allow(rs_checked_table *checked, double log10_residual) {
    if (log10_residual <= rs_mag_log10(checked->least_allowance))
        return;
    mag_set_ui_2exp_si(checked->least_allowance, 1, (slong)ceil(log10_residual / log10(2)));
    mag_min(checked->least_allowance, checked->least_allowance, checked->ceiling);
}

void rs_checked_table_clear(rs_checked_table *checked) {
    for (int k = 0; k < RS_VARIANTS; k++)
        if (checked->has_variant[k])
            rs_balls_clear(&checked->variants[k]);
    if (checked->has_fractions)
        rs_fractions_clear(&checked->fractions);
    mag_clear(checked->tolerance);
    mag_clear(checked->ceiling);
    mag_clear(checked->slack);
    mag_clear(checked->least_allowance);
}

/* Moves each entry that is not whole by about a unit in the last digit. */
static void perturb(rs_balls *values, const rs_checked_table *checked, int variant) {
    rs_random random = rs_random_stream(0, (uint64_t)variant);
    mag_t size, unit;
    arb_t step;
    mag_init(size);
    mag_init(unit);
    arb_init(step);
    rs_accuracy_unit(unit, checked->accuracy);
    for (rs_part part = 0; part < rs_tableau_part_count(checked->table); part++) {
        const rs_array *array = rs_tableau_array(checked->table, part);
        for (int k = 0; k < rs_array_size(array); k++) {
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
            arb_addmul_arf(entry, step, scale, checked->precision);
        }
    }
    mag_clear(size);
    mag_clear(unit);
    arb_clear(step);
}

const rs_balls *rs_checked_balls(rs_checked_table *checked, int variant) {
    rs_balls *values = &checked->variants[variant];
    if (!checked->has_variant[variant]) {
        rs_balls_init(values, checked->table, rs_checked_precision(checked, variant));
        if (variant != RS_AS_GIVEN && variant != RS_COARSE)
            perturb(values, checked, variant);
        rs_balls_convert(values, RS_FORM_CLASSICAL, rs_checked_precision(checked, variant));
        checked->has_variant[variant] = true;
    }
    return values;
}

const rs_fractions *rs_checked_fractions(rs_checked_table *checked) {
    if (!checked->has_fractions) {
        rs_fractions_init(&checked->fractions, checked->table);
        rs_fractions_convert(&checked->fractions, RS_FORM_CLASSICAL);
        checked->has_fractions = true;
    }
    return &checked->fractions;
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

static bool depends_on_allowance(const rs_checked_table *checked, const arb_t value) {
    return checked->accuracy.fixed == 0 && checked->accuracy.digits > 0 &&
           lies_within(value, checked->tolerance) != RS_YES &&
           lies_within(value, checked->ceiling) != RS_NO;
}

static void widen(mag_t allowance, const rs_checked_table *checked, const arb_t value,
                  const arb_t perturbed) {
    arb_t change;
    mag_t size;
    arb_init(change);
    mag_init(size);
    arb_sub(change, perturbed, value, checked->precision);
    arb_get_mag_lower(size, change);
    mag_mul(size, size, checked->slack);
    mag_min(size, size, checked->ceiling);
    mag_max(allowance, allowance, size);
    arb_clear(change);
    mag_clear(size);
}

/* A ball that more precision would change neither the verdict nor the printed digits of. */
static bool fails_plainly(const rs_checked_table *checked, const arb_t value, slong bits) {
    return lies_within(value, checked->ceiling) == RS_NO &&
           (arb_is_exact(value) || arb_rel_accuracy_bits(value) >= bits);
}

typedef bool residual_test(const rs_checked_table *checked, const arb_t residual);

static bool needs_more_digits(const rs_checked_table *checked, const arb_t residual) {
    return !arb_is_zero(residual) && !fails_plainly(checked, residual, 64);
}

/* Fractions can grow huge, so they decide only where balls cannot. */
static bool needs_fractions(const rs_checked_table *checked, const arb_t residual) {
    return rs_accuracy_is_exact(checked->accuracy) &&
           lies_within(residual, checked->tolerance) == RS_UNDECIDED;
}

/* Some of a program's conditions, and their places in it. It borrows the program's nodes. */
typedef struct {
    rs_program program;
    int *index, count;
    arb_ptr residuals;
} selection;

static selection select_conditions(const rs_verdicts *verdicts, const rs_checked_table *checked,
                                   const rs_program *program, residual_test *wanted) {
    selection s = {.program = *program, .index = RS_NEW(int, verdicts->count)};
    for (int k = 0; k < verdicts->count; k++)
        if (wanted(checked, verdicts->residuals + k))
            s.index[s.count++] = k;
    s.program.conditions = RS_NEW(rs_condition, s.count);
    s.program.condition_count = s.count;
    for (int k = 0; k < s.count; k++)
        s.program.conditions[k] = program->conditions[s.index[k]];
    s.residuals = _arb_vec_init(s.count + 1);
    return s;
}

static bool evaluate_selection(selection *s, rs_checked_table *checked, int variant) {
    return s->count && rs_evaluate_balls(s->residuals, &s->program,
                                         rs_checked_balls(checked, variant), checked->precision);
}

static void selection_clear(selection *s) {
    _arb_vec_clear(s->residuals, s->count + 1);
    free(s->program.conditions);
    free(s->index);
}

static void sharpen(rs_verdicts *verdicts, rs_checked_table *checked, const rs_program *program) {
    selection s = select_conditions(verdicts, checked, program, needs_more_digits);
    if (evaluate_selection(&s, checked, RS_AS_GIVEN))
        for (int k = 0; k < s.count; k++)
            arb_swap(verdicts->residuals + s.index[k], s.residuals + k);
    selection_clear(&s);
}

static void settle_exactly(rs_verdicts *verdicts, rs_checked_table *checked,
                           const rs_program *program) {
    selection s = select_conditions(verdicts, checked, program, needs_fractions);
    fmpq *exact = _fmpq_vec_init(s.count + 1);
    if (s.count && rs_evaluate_fractions(exact, &s.program, rs_checked_fractions(checked)))
        for (int k = 0; k < s.count; k++)
            arb_set_fmpq(verdicts->residuals + s.index[k], exact + k, checked->precision);
    _fmpq_vec_clear(exact, s.count + 1);
    selection_clear(&s);
}

static void widen_allowances(rs_verdicts *verdicts, rs_checked_table *checked,
                             const rs_program *program) {
    selection s = select_conditions(verdicts, checked, program, depends_on_allowance);
    for (int variant = RS_PERTURBED; variant < RS_COARSE; variant++)
        if (evaluate_selection(&s, checked, variant))
            for (int k = 0; k < s.count; k++)
                widen(verdicts->allowances + s.index[k], checked, verdicts->residuals + s.index[k],
                      s.residuals + k);
    selection_clear(&s);
}

void rs_verdicts_init(rs_verdicts *verdicts, rs_checked_table *checked, const rs_program *program) {
    const int count = program->condition_count, first = rs_first_variant(checked);
    *verdicts = (rs_verdicts){.count = count,
                              .residuals = _arb_vec_init(count + 1),
                              .allowances = _mag_vec_init(count + 1),
                              .met = RS_NEW(bool, count)};
    for (int k = 0; k < count; k++)
        mag_set(verdicts->allowances + k, checked->least_allowance);
    if (count && !rs_evaluate_balls(verdicts->residuals, program, rs_checked_balls(checked, first),
                                    rs_checked_precision(checked, first)))
        _arb_vec_indeterminate(verdicts->residuals, count);
    if (first == RS_COARSE)
        sharpen(verdicts, checked, program);
    settle_exactly(verdicts, checked, program);
    widen_allowances(verdicts, checked, program);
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

bool rs_checked_meets(rs_checked_table *checked, rs_program *program) {
    rs_verdicts verdicts;
    rs_verdicts_init(&verdicts, checked, program);
    const bool met = verdicts.failed == 0;
    rs_verdicts_clear(&verdicts);
    rs_program_clear(program);
    return met;
}

rs_answer rs_checked_vanishes(arb_t value, rs_checked_table *checked, rs_quantity *quantity,
                              void *context) {
    mag_t allowance;
    arb_t perturbed;
    mag_init_set(allowance, checked->least_allowance);
    arb_init(perturbed);
    quantity(value, checked, rs_first_variant(checked), context);
    if (rs_first_variant(checked) == RS_COARSE && !arb_is_zero(value) &&
        !fails_plainly(checked, value, 10))
        quantity(value, checked, RS_AS_GIVEN, context);
    for (int variant = RS_PERTURBED; variant < RS_COARSE && depends_on_allowance(checked, value);
         variant++) {
        quantity(perturbed, checked, variant, context);
        widen(allowance, checked, value, perturbed);
    }
    const rs_answer answer = lies_within(value, allowance);
    mag_clear(allowance);
    arb_clear(perturbed);
    return answer;
}
