/* The number type, and writing values as text. Parsing is in number_parse.c. */
#include "base/number.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

void rs_number_init(rs_number *number) {
    *number = (rs_number){0};
    fmpq_init(number->value);
}

void rs_number_clear(rs_number *number) {
    free(number->text);
    fmpq_clear(number->value);
}

void rs_number_set(rs_number *result, const rs_number *number) {
    char *text = rs_copy_string(number->text);
    free(result->text);
    result->text = text;
    fmpq_set(result->value, number->value);
    result->irrational = number->irrational;
    result->digits = number->digits;
}

const char *rs_number_text(const rs_number *number) {
    return number->text ? number->text : "0";
}

double rs_fmpq_get_d(const fmpq_t value) {
    /* A last bit that records any remainder keeps a subnormal result from rounding twice. */
    MPFR_DECL_INIT(cut, 63);
    MPFR_DECL_INIT(sticky, 64);
    const bool inexact = fmpq_get_mpfr(cut, value, MPFR_RNDZ) != 0;
    mpfr_abs(sticky, cut, MPFR_RNDN);
    if (inexact)
        mpfr_nextabove(sticky);
    return fmpq_sgn(value) * mpfr_get_d(sticky, MPFR_RNDN);
}

double rs_number_get_d(const rs_number *number) {
    return rs_fmpq_get_d(number->value);
}

void rs_fmpq_power_of_ten(fmpq_t result, slong exponent) {
    fmpq_set_si(result, 10, 1);
    fmpq_pow_si(result, result, exponent);
}

/* Writes mantissa * 10^exponent without trailing zeros; returns its digits, 0 if it is whole. */
static int write_decimal(rs_text *text, const fmpz_t mantissa, slong exponent) {
    char *string = fmpz_get_str(NULL, 10, mantissa);
    const char *digits = string + (string[0] == '-');
    int length = (int)strlen(digits);
    for (; length > 1 && digits[length - 1] == '0'; length--)
        exponent++;
    const int point = fmpz_is_zero(mantissa) ? 1 : length + (int)exponent;
    rs_text_append(text, string, (size_t)(digits - string));
    if (point < -5 || point > length + 15) {
        rs_text_printf(text, "%c%s%.*se%d", digits[0], length > 1 ? "." : "", length - 1,
                       digits + 1, point - 1);
    } else if (point <= 0) {
        rs_text_printf(text, "0.%.*s%.*s", -point, "00000", length, digits);
    } else if (point >= length) {
        rs_text_printf(text, "%.*s%.*s", length, digits, point - length, "000000000000000");
    } else {
        rs_text_printf(text, "%.*s.%.*s", point, digits, length - point, digits + point);
    }
    flint_free(string);
    return point >= length ? 0 : length;
}

static void set_decimal(rs_number *number, const fmpz_t mantissa, slong exponent) {
    rs_text text = {0};
    number->digits = write_decimal(&text, mantissa, exponent);
    free(number->text);
    number->text = rs_text_take(&text);
    number->irrational = false;
    rs_fmpq_power_of_ten(number->value, exponent);
    fmpq_mul_fmpz(number->value, number->value, mantissa);
}

/* The decimal places that the value needs, or -1 if its expansion does not end. */
static slong decimal_places(const fmpq_t value) {
    fmpz_t rest, five;
    fmpz_init(rest);
    fmpz_init_set_ui(five, 5);
    const slong twos = (slong)fmpz_val2(fmpq_denref(value));
    fmpz_fdiv_q_2exp(rest, fmpq_denref(value), (ulong)twos);
    const slong fives = fmpz_remove(rest, rest, five);
    const bool ends = fmpz_is_one(rest);
    fmpz_clear(rest);
    fmpz_clear(five);
    return ends ? FLINT_MAX(twos, fives) : -1;
}

/* The nearest whole number to value * 10^places; halves round away from zero. */
static void scale_and_round(fmpz_t result, const fmpq_t value, slong places) {
    fmpq_t scaled;
    fmpq_init(scaled);
    rs_fmpq_power_of_ten(scaled, places);
    fmpq_mul(scaled, scaled, value);
    fmpz_abs(result, fmpq_numref(scaled));
    fmpz_mul_2exp(result, result, 1);
    fmpz_fdiv_q(result, result, fmpq_denref(scaled));
    fmpz_add_ui(result, result, 1);
    fmpz_fdiv_q_2exp(result, result, 1);
    if (fmpq_sgn(scaled) < 0)
        fmpz_neg(result, result);
    fmpq_clear(scaled);
}

static void set_to_places(rs_number *number, const fmpq_t value, slong places) {
    fmpz_t mantissa;
    fmpz_init(mantissa);
    scale_and_round(mantissa, value, places);
    set_decimal(number, mantissa, -places);
    fmpz_clear(mantissa);
}

void rs_number_set_fraction(rs_number *number, const fmpq_t value) {
    char *fraction = fmpq_get_str(NULL, 10, value);
    free(number->text);
    number->text = rs_copy_string(fraction);
    fmpq_set(number->value, value);
    number->irrational = false;
    number->digits = 0;
    flint_free(fraction);
}

bool rs_number_set_decimal(rs_number *number, const fmpq_t value) {
    const slong places = decimal_places(value);
    if (places >= 0)
        set_to_places(number, value, places);
    return places >= 0;
}

void rs_number_set_fmpq(rs_number *number, const fmpq_t value) {
    enum { SHORT_DECIMAL = 6 };
    const slong places = decimal_places(value);
    const slong denominator_digits = (slong)fmpz_sizeinbase(fmpq_denref(value), 10);
    /* A power of two such as 1/4096 stays a fraction: as a decimal it would look rounded. */
    if (places >= 0 && places <= FLINT_MAX(SHORT_DECIMAL, denominator_digits + SHORT_DECIMAL) &&
        (places <= SHORT_DECIMAL || denominator_digits > SHORT_DECIMAL))
        set_to_places(number, value, places);
    else
        rs_number_set_fraction(number, value);
}

void rs_number_add_signed(rs_number *result, const rs_number *first, int sign,
                          const rs_number *second) {
    const bool decimal = first->digits || second->digits;
    fmpq_t sum;
    fmpq_init(sum);
    fmpq_mul_si(sum, second->value, sign);
    fmpq_add(sum, sum, first->value);
    char *formula = first->irrational || second->irrational || (decimal && decimal_places(sum) < 0)
                        ? rs_format("%s%c(%s)", rs_number_text(first), sign < 0 ? '-' : '+',
                                    rs_number_text(second))
                        : NULL;
    if (!formula || rs_number_parse(result, formula, NULL) != RS_OK)
        rs_number_set_fmpq(result, sum);
    free(formula);
    fmpq_clear(sum);
}

/* The e with 10^e <= |value| < 10^(e+1). */
static slong decimal_exponent(const fmpq_t value) {
    fmpq_t size, power;
    fmpq_init(size);
    fmpq_init(power);
    fmpq_abs(size, value);
    slong exponent = (slong)fmpz_sizeinbase(fmpq_numref(value), 10) -
                     (slong)fmpz_sizeinbase(fmpq_denref(value), 10) + 2;
    do
        rs_fmpq_power_of_ten(power, --exponent);
    while (fmpq_cmp(power, size) > 0);
    fmpq_clear(size);
    fmpq_clear(power);
    return exponent;
}

void rs_number_set_rounded(rs_number *number, const fmpq_t value, int digits) {
    set_to_places(number, value, fmpq_is_zero(value) ? 0 : digits - 1 - decimal_exponent(value));
}

void rs_number_set_arb(rs_number *number, const arb_t value, int digits) {
    fmpq_t midpoint;
    fmpq_init(midpoint);
    if (!arb_contains_zero(value))
        arf_get_fmpq(midpoint, arb_midref(value));
    rs_number_set_rounded(number, midpoint, digits);
    fmpq_clear(midpoint);
}
