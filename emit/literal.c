#include "emit/literal.h"

#include <float.h>
#include <string.h>

#include "base/memory.h"

enum { DOUBLE_BITS = 53, QUAD_BITS = 113, DOUBLE_ROUND_TRIP = 17, QUAD_ROUND_TRIP = 36 };

static void round_to_bits(fmpq_t result, const fmpq_t value, int bits) {
    arf_t rounded;
    arf_init(rounded);
    arf_set_fmpq(rounded, value, bits, ARF_RND_NEAR);
    arf_get_fmpq(result, rounded);
    arf_clear(rounded);
}

static bool round_alike(const fmpq_t x, const fmpq_t y, int bits) {
    fmpq_t first, second;
    fmpq_init(first);
    fmpq_init(second);
    round_to_bits(first, x, bits);
    round_to_bits(second, y, bits);
    const bool alike = fmpq_equal(first, second);
    fmpq_clear(first);
    fmpq_clear(second);
    return alike;
}

/* A short decimal keeps its author's digits. Any other value is rounded to binary first, since
 * its own first 17 digits may lie on the other side of a tie. */
static void for_double(rs_number *literal, const fmpq_t value) {
    rs_number_set_rounded(literal, value, DOUBLE_ROUND_TRIP);
    if (fmpq_equal(literal->value, value))
        return;
    fmpq_t nearest;
    fmpq_init(nearest);
    round_to_bits(nearest, value, DOUBLE_BITS);
    int digits = DBL_DIG;
    do
        rs_number_set_rounded(literal, nearest, digits++);
    while (!round_alike(literal->value, nearest, DOUBLE_BITS));
    fmpq_clear(nearest);
}

static bool suits_every_type(const fmpq_t literal, const fmpq_t value) {
    static const int widths[] = {24, DOUBLE_BITS, 64, QUAD_BITS};
    for (int k = 0; k < RS_COUNT(widths); k++)
        if (!round_alike(literal, value, widths[k]))
            return false;
    return true;
}

/* This ends: a tie is a finite decimal, and any other value keeps a distance from all ties. */
static void for_any_type(rs_number *literal, const fmpq_t value) {
    int digits = QUAD_ROUND_TRIP;
    do {
        rs_number_set_rounded(literal, value, digits);
        digits += digits / 8;
    } while (!suits_every_type(literal->value, value));
}

void rs_literal_add(rs_text *text, const fmpq_t value, rs_real type, int digits) {
    rs_number literal;
    rs_number_init(&literal);
    if (type == RS_REAL_DOUBLE)
        for_double(&literal, value);
    else if (type == RS_REAL_ANY)
        for_any_type(&literal, value);
    else
        rs_number_set_rounded(&literal, value, digits);
    const char *written = rs_number_text(&literal);
    rs_text_printf(text, "%s%s", written, strpbrk(written, ".e") ? "" : ".0");
    rs_number_clear(&literal);
}

bool rs_literal_fits_double(const fmpq_t value) {
    const double rounded = rs_fmpq_get_d(value), size = rounded < 0 ? -rounded : rounded;
    return fmpq_is_zero(value) || (size >= DBL_MIN && size <= DBL_MAX);
}
