/* The number formatter that all emitters share: decimal literals that a compiler turns into the
 * correctly rounded value of an exact one. */
#ifndef RS_EMIT_LITERAL_H
#define RS_EMIT_LITERAL_H

#include "base/number.h"
#include "base/text.h"

typedef enum {
    RS_REAL_DOUBLE,  /* IEEE binary64 */
    RS_REAL_ANY,     /* whichever of binary32, binary64, x87 extended and binary128 reads it */
    RS_REAL_DECIMAL, /* a decimal of a given number of digits */
} rs_real;

/* The digits that a literal is good for. */
enum { RS_DOUBLE_LITERAL_DIGITS = 16, RS_ANY_LITERAL_DIGITS = 34 };

/* Appends a literal that has a point or an exponent. `digits` counts for RS_REAL_DECIMAL only;
 * for the binary types the value must fit a double. */
void rs_literal_add(rs_text *text, const fmpq_t value, rs_real type, int digits);

/* The value is zero or rounds to a normal double. */
bool rs_literal_fits_double(const fmpq_t value);

#endif
