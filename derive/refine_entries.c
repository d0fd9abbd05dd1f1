#include "derive/refine_entries.h"

#include <math.h>

#include "base/memory.h"
#include "derive/refine_unknowns.h"
#include "solvers/multiprecision.h"

enum { SLOW_STEPS = 3, HELD = -1, LONGEST_SHORT = 6, LONGEST_SHORT_BITS = 24 };

/* A stored entry, and the unknown that it follows. */
typedef struct {
    rs_part part;
    int row, column, unknown, sign;
    const rs_number *given;
} slot;

typedef struct {
    const rs_tableau *table;
    const rs_equations *equations;
    slot *slots;
    int equation_sets, rows, slot_count, unknown_count;
    double *jacobian;
} fitting;

static bool is_shaped_zero(const rs_tableau *table, const slot *s) {
    if (rs_part_within(s->part) == RS_PART_STAGE)
        return s->column >= s->row && fmpq_is_zero(s->given->value);
    return s->part == RS_PART_COUPLING && s->column + (table->form == RS_FORM_TRANSFORMED) > s->row;
}

static bool is_gamma(const slot *s) {
    return s->part == RS_PART_DIAGONAL ||
           (rs_part_within(s->part) <= RS_PART_COUPLING && s->row == s->column);
}

static bool is_long_fraction(const rs_number *number) {
    return !number->digits && !number->irrational &&
           fmpz_bits(fmpq_denref(number->value)) > LONGEST_SHORT_BITS;
}

static bool is_held(const rs_tableau *table, const slot *s, rs_holds holds) {
    if (is_shaped_zero(table, s))
        return true;
    if (fmpq_is_zero(s->given->value))
        return holds.zeros || is_gamma(s);
    if (is_long_fraction(s->given) && !holds.long_fractions)
        return false;
    if (is_gamma(s))
        return holds.gamma && s->given->digits <= LONGEST_SHORT;
    return holds.short_digits && s->given->digits <= holds.short_digits;
}

static bool equal_in_size(const rs_number *a, const rs_number *b) {
    return fmpz_equal(fmpq_denref(a->value), fmpq_denref(b->value)) &&
           fmpz_cmpabs(fmpq_numref(a->value), fmpq_numref(b->value)) == 0;
}

static void add_slot(fitting *f, slot s, rs_holds holds, rs_movement *movement) {
    s.given = &rs_tableau_entry(f->table, s.part, s.row, s.column)->number;
    s.sign = fmpq_sgn(s.given->value) < 0 ? -1 : 1;
    s.unknown = is_held(f->table, &s, holds) ? HELD : f->unknown_count;
    for (int k = 0; k < f->slot_count && s.unknown == f->unknown_count; k++) {
        const slot *other = &f->slots[k];
        if (other->unknown != HELD && (holds.ties || (is_gamma(&s) && is_gamma(other))) &&
            equal_in_size(s.given, other->given))
            s.unknown = other->unknown;
    }
    movement->held += s.unknown == HELD && !is_shaped_zero(f->table, &s);
    movement->tied += s.unknown != HELD && s.unknown < f->unknown_count;
    f->unknown_count += s.unknown == f->unknown_count;
    RS_GROW(slot, f->slots, f->slot_count);
    f->slots[f->slot_count++] = s;
}

static void init_values(rs_balls *values, const fitting *f, mpfr_srcptr x, slong precision) {
    rs_balls_init(values, f->table, precision);
    for (const slot *s = f->slots; s < f->slots + f->slot_count; s++) {
        if (s->unknown == HELD)
            continue;
        arb_ptr entry = arb_mat_entry(values->part + s->part, s->row, s->column);
        arf_set_mpfr(arb_midref(entry), x + s->unknown);
        mag_zero(arb_radref(entry));
        arb_mul_si(entry, entry, s->sign, precision);
    }
}

static bool residuals_of(void *context, mpfr_ptr residuals, mpfr_srcptr x, slong precision) {
    const fitting *f = context;
    rs_balls values;
    init_values(&values, f, x, precision);
    bool defined = rs_balls_convert(&values, RS_FORM_CLASSICAL, precision);
    for (int k = 0; defined && k < f->equation_sets; residuals += f->equations[k++].scaled)
        defined = rs_equations_residuals(residuals, &f->equations[k], &values, precision);
    rs_balls_clear(&values);
    return defined;
}

/* The entries may be transformed and A may be full, which the tape does not cover. A difference
 * over 2^-60 in 128-bit arithmetic is as good as a double can hold. */
static const double *jacobian_of(void *context, mpfr_srcptr x) {
    enum { PRECISION = 128, STEP_BITS = 60 };
    const fitting *f = context;
    const int rows = f->rows, count = f->unknown_count;
    mpfr_ptr point = rs_mpfr_vector_new(count, PRECISION);
    mpfr_ptr base = rs_mpfr_vector_new(2 * rows, PRECISION), moved = base + rows;
    for (int j = 0; j < count; j++)
        mpfr_set(point + j, x + j, MPFR_RNDN);
    residuals_of(context, base, point, PRECISION);
    for (int j = 0; j < count; j++) {
        mpfr_add_d(point + j, point + j, ldexp(1, -STEP_BITS), MPFR_RNDN);
        residuals_of(context, moved, point, PRECISION);
        mpfr_set(point + j, x + j, MPFR_RNDN);
        for (int i = 0; i < rows; i++) {
            mpfr_sub(moved + i, moved + i, base + i, MPFR_RNDN);
            f->jacobian[i * count + j] = ldexp(mpfr_get_d(moved + i, MPFR_RNDN), STEP_BITS);
        }
    }
    rs_mpfr_vector_free(point, count);
    rs_mpfr_vector_free(base, 2 * rows);
    return f->jacobian;
}

/* Below the last digit that was solved for, a value is a zero that was not held. */
static void set_entry(rs_number *number, arb_t value, int digits) {
    arb_add_error_2exp_si(value, -rs_bits_for_digits(digits + RS_GUARD_DIGITS / 2));
    rs_number_set_arb(number, value, digits);
}

/* `classical` has this table's parts from `first` on. */
static void recompute_row_sums(rs_tableau *table, const rs_balls *classical, rs_part first,
                               slong precision) {
    rs_balls own = {.form = RS_FORM_CLASSICAL}; /* shares the entries */
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        own.part[part] = classical->part[first + part];
    arb_ptr sums = _arb_vec_init(table->stages);
    for (rs_part part = RS_PART_ALPHA_SUMS; part <= RS_PART_GAMMA_SUMS; part++) {
        rs_balls_row_sums(sums, &own, part, precision);
        for (int i = 0; rs_tableau_has(table, part) && i < table->stages; i++)
            set_entry(&rs_tableau_entry(table, part, 0, i)->number, sums + i, table->digits);
    }
    _arb_vec_clear(sums, table->stages);
}

static rs_tableau *to_table(rs_movement *movement, const fitting *f, mpfr_srcptr x, int digits) {
    const slong precision = rs_root_precision(digits + RS_GUARD_DIGITS);
    rs_tableau *result = rs_tableau_copy(f->table);
    rs_tableau_set_text(&result->reading, NULL);
    rs_tableau_set_text(&result->command, NULL);
    result->digits = digits;
    rs_balls values;
    init_values(&values, f, x, precision);
    fmpq_t change;
    fmpq_init(change);
    for (const slot *s = f->slots; s < f->slots + f->slot_count; s++) {
        rs_number *number = &rs_tableau_entry(result, s->part, s->row, s->column)->number;
        if (s->unknown == HELD && !number->irrational) {
            rs_number_set_fmpq(number, s->given->value);
            continue;
        }
        set_entry(number, arb_mat_entry(values.part + s->part, s->row, s->column), digits);
        fmpq_sub(change, number->value, s->given->value);
        const double distance =
            fabs(rs_fmpq_get_d(change)) / fmax(1, fabs(rs_number_get_d(s->given)));
        movement->moved += s->unknown != HELD;
        if (distance > movement->distance) {
            movement->distance = distance;
            movement->part = s->part;
            movement->row = s->row;
            movement->column = s->column;
        }
    }
    fmpq_clear(change);
    rs_balls_convert(&values, RS_FORM_CLASSICAL, precision);
    for (rs_part first = 0; first < rs_tableau_part_count(result); first += RS_PART_COUNT) {
        rs_tableau *member =
            rs_tableau_is_pair(result) ? result->pair[first / RS_PART_COUNT] : result;
        member->digits = digits;
        recompute_row_sums(member, &values, first, precision);
    }
    rs_balls_clear(&values);
    return result;
}

rs_tableau *rs_refine_entries(rs_movement *movement, const rs_tableau *table,
                              const rs_equations *equations, int count, rs_holds holds,
                              int digits) {
    const int goal = digits + RS_GUARD_DIGITS;
    fitting f = {.table = table, .equations = equations, .equation_sets = count};
    for (int k = 0; k < count; k++)
        f.rows += equations[k].scaled;
    *movement = (rs_movement){0};
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++)
        for (int i = 0;
             rs_part_within(part) < RS_PART_ALPHA_SUMS && i < rs_tableau_array(table, part)->rows;
             i++)
            for (int j = 0; j < rs_tableau_array(table, part)->columns; j++)
                add_slot(&f, (slot){.part = part, .row = i, .column = j}, holds, movement);
    f.jacobian = RS_NEW(double, f.rows *f.unknown_count);
    mpfr_ptr x = rs_mpfr_vector_new(f.unknown_count, rs_root_precision(goal));
    for (const slot *s = f.slots; s < f.slots + f.slot_count; s++)
        if (s->unknown != HELD) {
            fmpq_get_mpfr(x + s->unknown, s->given->value, MPFR_RNDN);
            mpfr_abs(x + s->unknown, x + s->unknown, MPFR_RNDN);
        }
    const rs_root_problem problem = {f.rows, f.unknown_count, f.unknown_count,
                                     &f,     residuals_of,    jacobian_of};
    movement->log10_residual = rs_solve_root(x, &problem, goal, SLOW_STEPS);
    rs_tableau *result =
        movement->log10_residual <= -goal ? to_table(movement, &f, x, digits) : NULL;
    rs_mpfr_vector_free(x, f.unknown_count);
    free(f.jacobian);
    free(f.slots);
    return result;
}
