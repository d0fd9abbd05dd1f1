#include "check/accuracy.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

enum {
    SHORTEST_ROUNDED = 3, /* 0.17 is never taken for 1/6 */
    LONGEST_PRINTED_DOUBLE = 19,
    NOISY_DOUBLE_DIGITS = 11, /* what a badly conditioned search in double leaves */
    LONG_FRACTION = 14,       /* characters; such a one may approximate an irrational number */
    CLOSED_FORM_DIGITS = 50,
    MOST_EXACT_BITS = 20000 /* in an entry, times the stages; beyond, fractions take minutes */
};

typedef struct {
    int *long_digits, long_count; /* of the decimals too long to be exact */
    int most_digits, most_places;
    flint_bitcnt_t most_bits;
    bool long_fraction;
} digit_counts;

static int compare_ints(const void *first, const void *second) {
    return *(const int *)first - *(const int *)second;
}

static void count_number(digit_counts *c, const rs_number *number) {
    const char *text = rs_number_text(number);
    const double size = fabs(rs_number_get_d(number));
    c->most_bits = FLINT_MAX(c->most_bits, fmpq_height_bits(number->value));
    c->long_fraction |= !number->digits && strchr(text, '/') && strlen(text) > LONG_FRACTION;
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
    digit_counts c = {0};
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

int rs_accuracies(rs_accuracy accuracies[RS_MOST_ACCURACIES], const rs_tableau *table,
                  double fixed) {
    const digit_counts c = count_digits(table);
    int digits[RS_MOST_ACCURACIES], count = 1;
    if (table->digits)
        digits[0] = true_digits(table->digits);
    else if (c.long_count)
        digits[0] = true_digits(c.long_digits[c.long_count / 2]);
    else if (rs_tableau_is_rational(table) &&
             c.most_bits * (flint_bitcnt_t)table->stages <= MOST_EXACT_BITS)
        digits[0] = 0;
    else
        digits[0] = CLOSED_FORM_DIGITS;
    free(c.long_digits);

    /* Tables are cut to so many digits or to so many places; the smaller count fits both. */
    const int short_digits = FLINT_MIN(c.most_digits, c.most_places);
    if (!table->digits && !c.long_count) {
        if (c.long_fraction)
            digits[count++] = RS_DOUBLE_DIGITS;
        if (short_digits >= SHORTEST_ROUNDED)
            digits[count++] = short_digits;
    } else if (!table->digits || digits[0] == RS_DOUBLE_DIGITS) {
        if (digits[0] > RS_DOUBLE_DIGITS)
            digits[count++] = RS_DOUBLE_DIGITS;
        if (digits[0] > NOISY_DOUBLE_DIGITS)
            digits[count++] = NOISY_DOUBLE_DIGITS;
    }
    for (int k = 0; k < count; k++)
        accuracies[k] = (rs_accuracy){digits[k], fixed};
    return fixed > 0 ? 1 : count;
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
