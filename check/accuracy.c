#include "check/accuracy.h"

#include <math.h>

#include "base/limits.h"
#include "base/memory.h"

enum {
    SHORTEST_ROUNDED = 3, /* 0.17 is never taken for 1/6 */
    LONGEST_PRINTED_DOUBLE = 19,
    NOISY_DOUBLE_DIGITS = 11, /* what a badly conditioned search in double leaves */
    OPTIMISED_DIGITS = 10,    /* what an optimiser that stops at residuals of 1e-9 leaves */
    LONG_FRACTION = 9,        /* digits in all; such a one may approximate an irrational number */
    CLOSED_FORM_DIGITS = 50,
    MOST_EXACT_BITS = 20000 /* in an entry, times the stages; beyond, fractions take minutes */
};

typedef struct {
    int *long_digits, long_count; /* of the decimals that are taken as rounded from the start */
    int most_digits, most_places; /* of any decimal */
    int fewest_rounded;           /* of any decimal that is too long to be exact */
    int fraction_digits;          /* most of any fraction, above and below together */
} digit_counts;

static int compare_ints(const void *first, const void *second) {
    return *(const int *)first - *(const int *)second;
}

static void count_number(digit_counts *c, const rs_number *number) {
    const double size = fabs(rs_number_get_d(number));
    if (!number->digits && !number->irrational && !fmpz_is_one(fmpq_denref(number->value)))
        c->fraction_digits =
            FLINT_MAX(c->fraction_digits, (int)(fmpz_sizeinbase(fmpq_numref(number->value), 10) +
                                                fmpz_sizeinbase(fmpq_denref(number->value), 10)));
    if (number->digits > RS_LONGEST_EXACT_DECIMAL)
        c->fewest_rounded = FLINT_MIN(c->fewest_rounded, number->digits);
    if (number->digits >= NOISY_DOUBLE_DIGITS) {
        RS_GROW(int, c->long_digits, c->long_count);
        c->long_digits[c->long_count++] = number->digits;
    }
    if (number->digits && isnormal(size)) {
        c->most_digits = FLINT_MAX(c->most_digits, number->digits);
        c->most_places = FLINT_MAX(c->most_places, number->digits - 1 - (int)floor(log10(size)));
    }
}

static digit_counts count_digits(const rs_tableau *table) {
    digit_counts c = {.fewest_rounded = RS_MAX_DIGITS};
    rs_position cursor = {0};
    for (const rs_entry *entry; (entry = rs_tableau_next(table, &cursor));)
        count_number(&c, &entry->number);
    if (c.long_count)
        qsort(c.long_digits, (size_t)c.long_count, sizeof(int), compare_ints);
    return c;
}

/* A double printed with 15 to 19 digits is still a double. */
static int true_digits(int written) {
    return written >= RS_DOUBLE_DIGITS - 1 && written <= LONGEST_PRINTED_DOUBLE ? RS_DOUBLE_DIGITS
                                                                                : written;
}

static int apparent_digits(const rs_tableau *table, const digit_counts *c) {
    if (table->digits)
        return true_digits(table->digits);
    if (c->long_count)
        return true_digits(c->long_digits[c->long_count / 2]);
    const bool small = rs_tableau_height_bits(table) * table->stages <= MOST_EXACT_BITS;
    return small && rs_tableau_is_rational(table) ? 0 : CLOSED_FORM_DIGITS;
}

/* Appends an accuracy if it is looser than the last. */
static int add_looser(rs_accuracy *accuracies, int count, int digits) {
    const int last = accuracies[count - 1].digits;
    if (last && digits >= last)
        return count;
    accuracies[count] = (rs_accuracy){.digits = digits};
    return count + 1;
}

int rs_accuracies(rs_accuracy accuracies[RS_MOST_ACCURACIES], const rs_tableau *table,
                  double fixed) {
    const digit_counts c = count_digits(table);
    accuracies[0] = (rs_accuracy){apparent_digits(table, &c), fixed};
    free(c.long_digits);
    if (fixed > 0 || (table->digits && accuracies[0].digits != RS_DOUBLE_DIGITS))
        return 1;
    int count = 1;
    if (table->digits || c.long_count || c.fraction_digits > NOISY_DOUBLE_DIGITS + 2) {
        count = add_looser(accuracies, count, RS_DOUBLE_DIGITS);
        count = add_looser(accuracies, count, NOISY_DOUBLE_DIGITS);
        if (!table->digits)
            count = add_looser(accuracies, count, OPTIMISED_DIGITS);
    } else if (c.fraction_digits >= LONG_FRACTION) {
        count = add_looser(accuracies, count, c.fraction_digits - 2);
    }
    /* Tables are cut to so many digits or to so many places; the smaller count fits both. */
    const int short_digits = FLINT_MIN(c.most_digits, c.most_places);
    if (!table->digits && !c.long_count && short_digits >= SHORTEST_ROUNDED)
        count = add_looser(accuracies, count, short_digits);
    if (!table->digits && c.fewest_rounded < NOISY_DOUBLE_DIGITS)
        count = add_looser(accuracies, count, c.fewest_rounded);
    return count;
}

static void power_of_ten(mag_t result, int exponent) {
    arb_t power;
    arb_init(power);
    arb_ui_pow_ui(power, 10, (ulong)abs(exponent), 64);
    if (exponent < 0)
        arb_inv(power, power, 64);
    arb_get_mag(result, power);
    arb_clear(power);
}

/* Up to 12 digits, rounding is the only error. Beyond, the arithmetic that made the table shows:
 * published tables in double have residuals of a thousand rounding errors. */
static int slack_digits(int digits) {
    return digits <= 12 ? 1 : digits < 15 ? 2 : FLINT_MAX(4, digits / 16);
}

void rs_accuracy_slack(mag_t slack, rs_accuracy accuracy) {
    power_of_ten(slack, FLINT_MAX(1, slack_digits(accuracy.digits) - 1));
}

void rs_accuracy_unit(mag_t unit, rs_accuracy accuracy) {
    if (accuracy.digits)
        power_of_ten(unit, -accuracy.digits);
    else
        mag_zero(unit);
}

void rs_accuracy_limits(mag_t tolerance, mag_t ceiling, rs_accuracy accuracy) {
    if (accuracy.fixed > 0 || !accuracy.digits) {
        mag_set_d(tolerance, accuracy.fixed);
        mag_set(ceiling, tolerance);
        return;
    }
    const int exponent = slack_digits(accuracy.digits) - accuracy.digits;
    power_of_ten(tolerance, exponent);
    power_of_ten(ceiling, exponent + FLINT_MAX(2, accuracy.digits / 4));
}

double rs_mag_log10(const mag_t size) {
    if (mag_is_special(size))
        return mag_is_zero(size) ? -INFINITY : INFINITY;
    return log10((double)MAG_MAN(size)) + (fmpz_get_d(MAG_EXPREF(size)) - MAG_BITS) * log10(2);
}

double rs_arb_log10(const arb_t value) {
    mag_t size;
    mag_init(size);
    arb_get_mag(size, value);
    const double result = rs_mag_log10(size);
    mag_clear(size);
    return result;
}
