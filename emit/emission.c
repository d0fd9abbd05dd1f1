#include "emit/emission.h"

#include "base/limits.h"

enum {
    EXACT_BUDGET = 20000, /* stages times bits of an entry, for a change of form in fractions */
    EXACT_STRING_DIGITS = 100, /* for a table of fractions and roots */
    LEAST_STRING_DIGITS = 45,  /* so that a string decides the binary128 value */
    GUARD_DIGITS = 8,          /* so that the other form restores the digits given */
    NOISE_FREE_DIGITS = 50,    /* from here on, rounding noise lies far below any binary type */
    NOISE_DIGITS = 6           /* how far sums and a change of form may lift that noise */
};

static int string_digits(const rs_emission *emission) {
    if (emission->asked_digits)
        return emission->asked_digits;
    const int given = FLINT_MAX(rs_tableau_written_digits(emission->table), emission->digits);
    const int least = emission->digits ? LEAST_STRING_DIGITS : EXACT_STRING_DIGITS;
    return FLINT_MIN(FLINT_MAX(given + GUARD_DIGITS, least), RS_MAX_DIGITS);
}

void rs_emission_limit_digits(rs_emission *emission, int digits) {
    if (!emission->digits || digits < emission->digits)
        emission->digits = digits;
}

/* Cuts a part, or pads it with zeros. */
static void set_rows(rs_emission *emission, rs_part part, int rows) {
    fmpq_mat_t resized;
    fmpq_mat_init(resized, rows, emission->stages);
    for (int i = 0; i < FLINT_MIN(rows, rs_emission_rows(emission, part)); i++)
        for (int j = 0; j < emission->stages; j++)
            fmpq_set(fmpq_mat_entry(resized, i, j), rs_emission_entry(emission, part, i, j));
    fmpq_mat_swap(resized, emission->values.part + part);
    fmpq_mat_clear(resized);
}

static void leave_out(rs_emission *emission, rs_part part) {
    set_rows(emission, part, 0);
    set_rows(emission, RS_PART_IMPLICIT + part, 0);
    emission->left_out |= 1U << part;
}

void rs_emission_drop_dense(rs_emission *emission) {
    leave_out(emission, RS_PART_DENSE);
    emission->orders.dense = emission->claims.dense = 0;
}

/* The weights are s b + (s^2 - s) (dense_1 + s dense_2 + ...). */
void rs_emission_init_powers(fmpq_mat_t weights, const rs_emission *emission, rs_part first) {
    const int rows = rs_emission_rows(emission, first + RS_PART_DENSE);
    fmpq_mat_init(weights, emission->stages, rows + 1);
    for (int i = 0; i < emission->stages; i++) {
        fmpq *powers = fmpq_mat_entry(weights, i, 0);
        fmpq_set(powers, rs_emission_entry(emission, first + RS_PART_WEIGHTS, 0, i));
        for (int k = 0; k < rows; k++) {
            const fmpq *dense = rs_emission_entry(emission, first + RS_PART_DENSE, k, i);
            fmpq_sub(powers + k, powers + k, dense);
            fmpq_set(powers + k + 1, dense);
        }
    }
}

bool rs_emission_repeats_argument(const rs_emission *emission, int stage) {
    for (int j = 0; j < stage; j++)
        if (rs_fmpq_get_d(rs_emission_entry(emission, RS_PART_STAGE, stage, j)) !=
            rs_fmpq_get_d(rs_emission_entry(emission, RS_PART_STAGE, stage - 1, j)))
            return false;
    return stage > 0;
}

void rs_emission_note(rs_emission *emission, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&emission->notes, format, arguments);
    va_end(arguments);
    rs_text_add_char(&emission->notes, '\n');
}

static bool suits_fractions(const rs_tableau *table) {
    ulong bits = 0;
    rs_position cursor = {0};
    for (const rs_entry *entry; (entry = rs_tableau_next(table, &cursor));)
        bits = FLINT_MAX(bits, fmpq_height_bits(entry->number.value));
    return rs_tableau_is_rational(table) && bits * (ulong)table->stages <= EXACT_BUDGET;
}

static int working_digits(const rs_emission *emission) {
    const int needed = FLINT_MAX(emission->string_digits, emission->digits);
    return FLINT_MAX(needed, EXACT_STRING_DIGITS);
}

/* Roots and very long entries go through balls far narrower than any digit that is written. */
static void init_from_balls(rs_fractions *values, const rs_emission *emission,
                            const rs_tableau *table, rs_form form) {
    const slong precision =
        rs_bits_for_digits(working_digits(emission)) + 256 + 16 * emission->stages;
    rs_balls balls;
    rs_balls_init(&balls, table, precision);
    rs_balls_convert(&balls, form, precision);
    values->form = form;
    for (rs_part p = 0; p < RS_PAIR_PART_COUNT; p++) {
        const arb_mat_struct *part = balls.part + p;
        fmpq_mat_init(values->part + p, arb_mat_nrows(part), arb_mat_ncols(part));
        for (slong i = 0; i < arb_mat_nrows(part); i++)
            for (slong j = 0; j < arb_mat_ncols(part); j++)
                if (!arb_contains_zero(arb_mat_entry(part, i, j)))
                    arf_get_fmpq(fmpq_mat_entry(values->part + p, i, j),
                                 arb_midref(arb_mat_entry(part, i, j)));
    }
    rs_balls_clear(&balls);
}

static void init_values(rs_fractions *values, const rs_emission *emission, const rs_tableau *table,
                        rs_form form) {
    if (suits_fractions(table) || (form == table->form && rs_tableau_is_rational(table))) {
        rs_fractions_init(values, table);
        rs_fractions_convert(values, form);
    } else {
        init_from_balls(values, emission, table, form);
    }
}

/* Makes zero of what is below 10^-digits. Returns the digits that this leaves good. */
static int clear_noise(fmpq_mat_t matrix, int digits) {
    fmpq_t size, bound;
    fmpq_init(size);
    fmpq_init(bound);
    int good = digits;
    for (slong i = 0; i < fmpq_mat_nrows(matrix); i++)
        for (slong j = 0; j < fmpq_mat_ncols(matrix); j++) {
            fmpq_abs(size, fmpq_mat_entry(matrix, i, j));
            for (int kept = digits; kept >= digits - NOISE_DIGITS; kept--) {
                rs_fmpq_power_of_ten(bound, -kept);
                if (fmpq_cmp(size, bound) < 0) {
                    fmpq_zero(fmpq_mat_entry(matrix, i, j));
                    good = FLINT_MIN(good, kept);
                    break;
                }
            }
        }
    fmpq_clear(size);
    fmpq_clear(bound);
    return good;
}

/* Stored sums stay as they are: they are part of the table that was checked. `first` is the first
 * part of the table, which may be the second of a pair. */
static void complete_row_sums(rs_emission *emission, const rs_tableau *table, rs_part first) {
    rs_fractions classical;
    init_values(&classical, emission, table, RS_FORM_CLASSICAL);
    const rs_part last = rs_descriptor(table)->coupled ? RS_PART_GAMMA_SUMS : RS_PART_ALPHA_SUMS;
    for (rs_part which = RS_PART_ALPHA_SUMS; which <= last; which++) {
        fmpq_mat_struct *sums = emission->values.part + first + which;
        if (rs_tableau_has(table, which))
            continue;
        fmpq_mat_clear(sums);
        fmpq_mat_init(sums, 1, table->stages);
        rs_fractions_row_sums(fmpq_mat_entry(sums, 0, 0), &classical, which);
    }
    rs_fractions_clear(&classical);
}

/* A step of a pair needs both tables, so they get arrays of the same shapes. */
static void match_pair(rs_emission *emission, rs_part part, const char *noun) {
    const int first = rs_emission_rows(emission, part);
    const int second = rs_emission_rows(emission, RS_PART_IMPLICIT + part);
    if (!first != !second) {
        rs_emission_note(emission, "Only the %s table has %s, which is therefore left out.",
                         rs_pair_key(first ? RS_EXPLICIT : RS_IMPLICIT), noun);
        leave_out(emission, part);
    } else {
        set_rows(emission, first < second ? part : RS_PART_IMPLICIT + part,
                 FLINT_MAX(first, second));
    }
}

/* In a long table, a computed entry that vanishes to the table's digits is a zero of the method,
 * which solvers test for, and not 1e-101. */
void rs_emission_set_values(rs_emission *emission, rs_form form) {
    const rs_tableau *table = emission->table;
    emission->string_digits = string_digits(emission);
    init_values(&emission->values, emission, table, form);
    if (rs_tableau_is_pair(table)) {
        complete_row_sums(emission, table->pair[RS_EXPLICIT], 0);
        complete_row_sums(emission, table->pair[RS_IMPLICIT], RS_PART_IMPLICIT);
        match_pair(emission, RS_PART_EMBEDDED, "an embedded method");
        match_pair(emission, RS_PART_DENSE, "dense output");
    } else {
        complete_row_sums(emission, table, 0);
    }
    const int digits = emission->digits ? emission->digits : working_digits(emission);
    if (digits < NOISE_FREE_DIGITS || (!emission->digits && rs_tableau_is_rational(table)))
        return;
    for (rs_part p = 0; p < rs_tableau_part_count(table); p++) {
        if (rs_tableau_has(table, p) &&
            (form == table->form || rs_part_within(p) >= RS_PART_ALPHA_SUMS))
            continue;
        const int good = clear_noise(emission->values.part + p, digits);
        if (emission->digits)
            rs_emission_limit_digits(emission, good);
    }
}
