/* Exact numbers that remember how they were written, and each language's arithmetic on them. */
#ifndef RS_IMPORT_SOURCE_SCALAR_H
#define RS_IMPORT_SOURCE_SCALAR_H

#include "import/source/arena.h"
#include "import/source/profile.h"

/* An irrational number is held as a fraction that is good to about RS_SCALAR_BITS. A result longer
 * than RS_EXACT_BITS is rounded likewise. */
enum { RS_SCALAR_BITS = 448, RS_EXACT_BITS = 8192 };

/* Never changed once made, except for `shown`. */
typedef struct rs_scalar {
    const fmpq *value;
    rs_numeric type;
    rs_place place;
    float single_error; /* what rounding to single precision added on the way */
    bool irrational, literal, filled;
    bool rounded;   /* a double holds it, or a number that went into it, only nearly */
    char operation; /* of a closed form: + - * /, n for a negative, r for a square root */
    int width; /* an integer's bits, negative if unsigned; 0 for the language's plain integer */
    int digits;
    int terms;        /* in an irrational number's closed form; 0 if it has none */
    const char *text; /* of a literal */
    const struct rs_scalar *left, *right, *meant;
    const rs_remark *remarks;
    const rs_source_number *shown;
} rs_scalar;

/* The functions below return NULL when they fail, and leave the cause here. */
typedef struct {
    rs_arena *arena;
    const rs_profile *profile;
    long steps; /* work on long numbers is taken from these */
    const char *failure;
} rs_calculator;

rs_scalar *rs_scalar_parse(rs_calculator *c, const char *text, rs_numeric type, rs_place place);
rs_scalar *rs_scalar_whole(rs_calculator *c, long value, rs_place place);

static inline bool rs_scalar_is_whole(const rs_scalar *x) {
    return fmpz_is_one(fmpq_denref(x->value));
}

/* False unless it is a whole number below 2^30 in size. */
bool rs_scalar_get_int(int *result, const rs_scalar *x);

/* `symbol` is + - * / ** % << >> & | ^, or // for an exact quotient, floor or div for a quotient
 * rounded down or towards zero, and mod for the remainder of floor. */
const rs_scalar *rs_scalar_combine(rs_calculator *c, const char *symbol, const rs_scalar *x,
                                   const rs_scalar *y, rs_place place);

const rs_scalar *rs_scalar_convert(rs_calculator *c, const rs_scalar *x, rs_numeric type);

/* As an integer of this width. It fails where the program's value would wrap round. */
const rs_scalar *rs_scalar_narrow(rs_calculator *c, const rs_scalar *x, int width);

/* sqrt, cbrt, exp, log, sin, floor and their like, by their names in C; or "-". */
const rs_scalar *rs_scalar_function(rs_calculator *c, const char *name, const rs_scalar *x,
                                    rs_place place);
const rs_scalar *rs_scalar_pi(rs_calculator *c, rs_place place);

const rs_scalar *rs_scalar_remark(rs_calculator *c, const rs_scalar *x, rs_remark_kind kind,
                                  rs_place place, const char *text);

/* The sign of x - y, or 2 if they differ so little that rounding decides. */
int rs_scalar_compare(const rs_scalar *x, const rs_scalar *y);

bool rs_fits_single(const fmpq *x);

/* Made once for each scalar. */
const rs_source_number *rs_scalar_show(rs_calculator *c, const rs_scalar *x);

#endif
