/* Numbers as people write them, with every digit kept: decimals, fractions, and closed forms with
 * + - * / ( ) sqrt. */
#ifndef RS_BASE_NUMBER_H
#define RS_BASE_NUMBER_H

#include <stdbool.h>

#include "base/flint.h"
#include "base/status.h"

typedef struct {
    char *text;      /* as written; NULL for a zero that was never set */
    fmpq_t value;    /* exact, unless `irrational`: then good to about 70 digits */
    bool irrational; /* an inexact square root occurs */
    int digits;      /* most significant digits in any decimal literal, less trailing zeros;
                        0 if all literals are whole numbers */
} rs_number;

void rs_number_init(rs_number *number);
void rs_number_clear(rs_number *number);
void rs_number_set(rs_number *result, const rs_number *number);

/* On failure the number is unchanged, and the message gives the cause but no place. */
rs_status rs_number_parse(rs_number *number, const char *text, rs_error *error);

/* The bits of arithmetic that all the numbers of one file may cost: what the largest file of plain
 * digits takes. Without it a few kilobytes of huge exponents would use minutes and gigabytes. */
enum { RS_NUMBER_BUDGET = 1 << 26 };

/* The same, drawing on `budget`, which starts at RS_NUMBER_BUDGET. */
rs_status rs_number_parse_within(rs_number *number, const char *text, slong *budget,
                                 rs_error *error);

/* Exactly `value`, written as a decimal where that is short or no longer than the fraction. */
void rs_number_set_fmpq(rs_number *number, const fmpq_t value);

/* Exactly `value`, as a fraction or a whole number. */
void rs_number_set_fraction(rs_number *number, const fmpq_t value);

/* Exactly `value`, as a decimal. False, with the number unchanged, if its expansion does not end.
 */
bool rs_number_set_decimal(rs_number *number, const fmpq_t value);

/* first + sign * second, where sign is 1 or -1. Fractions give a fraction, decimals a decimal and
 * closed forms a closed form. `result` may be either operand. */
void rs_number_add_signed(rs_number *result, const rs_number *first, int sign,
                          const rs_number *second);

/* `value` rounded to nearest at `digits` significant digits. */
void rs_number_set_rounded(rs_number *number, const fmpq_t value, int digits);

/* The midpoint rounded likewise, or 0 if the ball contains zero. */
void rs_number_set_arb(rs_number *number, const arb_t value, int digits);

const char *rs_number_text(const rs_number *number);
void rs_number_get_arb(arb_t result, const rs_number *number, slong precision);
double rs_number_get_d(const rs_number *number);

/* Correctly rounded to the nearest double. */
double rs_fmpq_get_d(const fmpq_t value);

/* 10^exponent. */
void rs_fmpq_power_of_ten(fmpq_t result, slong exponent);

#endif
