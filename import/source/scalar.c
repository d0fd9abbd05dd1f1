#include "import/source/scalar.h"

#include <float.h>
#include <math.h>

#include "base/limits.h"
#include "base/memory.h"

enum {
    MAX_BITS = 4 * RS_MAX_DIGITS + 20000, /* of a numerator or denominator */
    MAX_MAGNITUDE = 20000,                /* of a binary exponent */
    MAX_TERMS = 48,
    SINGLE_DIGITS = 9, /* enough to write any single */
    CANCELLED_BITS = RS_SCALAR_BITS - 64
};

static rs_scalar *fail(rs_calculator *c, const char *cause) {
    c->failure = cause;
    return NULL;
}

static slong magnitude(const fmpq *x) {
    return (slong)fmpz_bits(fmpq_numref(x)) - (slong)fmpz_bits(fmpq_denref(x));
}

bool rs_fits_single(const fmpq *x) {
    const fmpz *n = fmpq_numref(x), *d = fmpq_denref(x);
    return fmpz_is_zero(n) ||
           (fmpz_bits(d) == fmpz_val2(d) + 1 && fmpz_bits(n) - fmpz_val2(n) <= 24);
}

static double compiled(const rs_scalar *x) {
    const double value = rs_fmpq_get_d(x->value) + x->single_error;
    return x->type == RS_SINGLE && fabs(value) < FLT_MAX ? (float)value : value;
}

/* Notes how far the program is off, if it has `value` before rounding to the type of z. */
static void set_single_error(rs_scalar *z, double value) {
    const double exact = rs_fmpq_get_d(z->value);
    if (fabs(value) < FLT_MAX && fabs(exact) < FLT_MAX)
        z->single_error = (float)((z->type == RS_SINGLE ? (float)value : value) - exact);
}

/* Repeats in hardware the operation that made z. A function's result is taken to be off by as much
 * as its argument, relatively. */
static void follow_single_error(rs_scalar *z, const rs_scalar *x, const rs_scalar *y) {
    if (z->type < RS_SINGLE || (z->type > RS_SINGLE && !x->single_error && !y->single_error))
        return;
    const double a = compiled(x), b = compiled(y), exact = rs_fmpq_get_d(z->value);
    const rs_scalar *off = x->single_error ? x : y;
    set_single_error(z, z->operation == '+'   ? a + b
                        : z->operation == '-' ? a - b
                        : z->operation == '*' ? a * b
                        : z->operation == '/' ? a / b
                        : z->operation == 'r' ? sqrt(a)
                        : off->single_error   ? exact * compiled(off) / rs_fmpq_get_d(off->value)
                                              : exact);
}

static bool is_rounded(const fmpq *x, rs_numeric type) {
    return type >= RS_SINGLE && fmpz_bits(fmpq_denref(x)) != fmpz_val2(fmpq_denref(x)) + 1;
}

static void charge(rs_calculator *c, const fmpq *x) {
    const long words = (long)fmpq_height_bits(x) / 64;
    c->steps -= words + words * words / 32;
}

static rs_scalar *copy_of(rs_calculator *c, const rs_scalar *x) {
    rs_scalar *copy = RS_TAKE(c->arena, rs_scalar, 1);
    *copy = *x;
    copy->shown = NULL;
    return copy;
}

rs_scalar *rs_scalar_whole(rs_calculator *c, long value, rs_place place) {
    fmpq *fraction = rs_arena_fraction(c->arena);
    fmpq_set_si(fraction, value, 1);
    return copy_of(c, &(rs_scalar){fraction, RS_INTEGER, .place = place});
}

rs_scalar *rs_scalar_parse(rs_calculator *c, const char *text, rs_numeric type, rs_place place) {
    /* Refused before it is expanded, since a huge exponent costs time. */
    for (const char *at = text; (at = strpbrk(at, "eEdDqQ")); at++)
        if (labs(strtol(at + 1, NULL, 10) / 2) > MAX_MAGNITUDE / 8)
            return fail(c, "its exponent passes the limit of 5000");
    rs_number number;
    rs_error error;
    rs_number_init(&number);
    slong budget = 4 * (slong)MAX_BITS;
    rs_scalar *x = NULL;
    if (rs_number_parse_within(&number, text, &budget, &error) == RS_OK) {
        fmpq *value = rs_arena_fraction(c->arena);
        fmpq_swap(value, number.value);
        x = copy_of(c, &(rs_scalar){value, type, place, number.irrational, .literal = true,
                                    .digits = number.digits, .text = text});
        if (type == RS_SINGLE)
            set_single_error(x, rs_fmpq_get_d(value));
        x->rounded = is_rounded(value, type);
    } else {
        c->failure = rs_arena_format(c->arena, "%s", error.message);
    }
    c->steps -= (4 * (slong)MAX_BITS - budget) / 64;
    rs_number_clear(&number);
    return x;
}

bool rs_scalar_get_int(int *result, const rs_scalar *x) {
    if (!rs_scalar_is_whole(x) || fmpz_bits(fmpq_numref(x->value)) > 30)
        return false;
    *result = (int)fmpz_get_si(fmpq_numref(x->value));
    return true;
}

/* Keeps the first remark of each kind, and a few more of those that tell of a wrong value. */
static void add_remark(rs_calculator *c, rs_scalar *z, rs_remark_kind kind, rs_place place,
                       const char *text) {
    enum { MAX_OF_A_KIND = 3 };
    int alike = 0;
    for (const rs_remark *r = z->remarks; r; r = r->next)
        if (r->kind == kind && (++alike == MAX_OF_A_KIND || rs_same(r->text, text)))
            return;
    z->remarks = RS_MAKE(rs_arena_lasting(c->arena), rs_remark, kind, place, text, z->remarks);
}

const rs_scalar *rs_scalar_remark(rs_calculator *c, const rs_scalar *x, rs_remark_kind kind,
                                  rs_place place, const char *text) {
    rs_scalar *copy = copy_of(c, x);
    add_remark(c, copy, kind, place, text);
    return copy;
}

static void round_to_working_bits(fmpq *value) {
    arf_t rounded;
    arf_init(rounded);
    arf_set_fmpq(rounded, value, RS_SCALAR_BITS, ARF_RND_NEAR);
    arf_get_fmpq(value, rounded);
    arf_clear(rounded);
}

static int terms_of(const rs_scalar *x) {
    return x->irrational ? x->terms : fmpq_height_bits(x->value) < 1000;
}

/* The result of an operation on x and y, which may be x again. */
static rs_scalar *derive(rs_calculator *c, fmpq *value, char operation, const rs_scalar *x,
                         const rs_scalar *y, rs_place place) {
    charge(c, value);
    if (labs(magnitude(value)) > MAX_MAGNITUDE)
        return fail(c, "a number passes the limit of size");
    rs_scalar *z = copy_of(c, &(rs_scalar){value, FLINT_MAX(x->type, y->type), place,
                                           .operation = operation, .left = x, .right = y});
    if (RS_HAS(c, RS_SINGLE_PREVAILS) && FLINT_MIN(x->type, y->type) == RS_SINGLE)
        z->type = RS_SINGLE;
    z->irrational = (x->irrational || y->irrational) && !fmpq_is_zero(value);
    z->digits = FLINT_MAX(x->digits, y->digits);
    z->rounded = (x->rounded || y->rounded || is_rounded(value, z->type)) && z->type >= RS_SINGLE &&
                 !fmpq_is_zero(value);
    z->filled = (x->filled || y->filled) && fmpq_is_zero(value) &&
                (operation == '*' || operation == '/' || x->filled == y->filled);
    follow_single_error(z, x, y);
    z->terms = operation && terms_of(x) && terms_of(y)
                   ? terms_of(x) + (strchr("nr", operation) ? 1 : terms_of(y))
                   : 0;
    const bool too_long =
        fmpq_height_bits(value) > FLINT_MAX(RS_EXACT_BITS, (flint_bitcnt_t)z->digits * 4);
    z->terms = too_long || z->terms > MAX_TERMS ? 0 : z->terms;
    z->irrational |= too_long;
    if (z->irrational)
        round_to_working_bits(value);
    z->remarks = x->remarks;
    for (const rs_remark *r = y->remarks; r && y->remarks != x->remarks; r = r->next)
        add_remark(c, z, r->kind, r->place, r->text);
    return z;
}

static const rs_scalar *as_exact(rs_calculator *c, const rs_scalar *x) {
    rs_scalar *copy = copy_of(c, x->meant ? x->meant : x);
    copy->type = FLINT_MAX(copy->type, RS_RATIONAL);
    return copy;
}

static const char *brief(rs_calculator *c, const rs_scalar *x) {
    char *digits = fmpq_height_bits(x->value) < 200 ? fmpq_get_str(NULL, 10, x->value) : NULL;
    const char *text = rs_arena_format(c->arena, "%s", x->text ? x->text : digits ? digits : "...");
    flint_free(digits);
    return text;
}

static const rs_scalar *negative_of(rs_calculator *c, const rs_scalar *x, rs_place place) {
    fmpq *value = rs_arena_fraction(c->arena);
    if (x->type == RS_INTEGER && x->width <= -32 && !fmpq_is_zero(x->value))
        return fail(c, "the integer overflows");
    fmpq_neg(value, x->value);
    rs_scalar *z = derive(c, value, 'n', x, x, place);
    if (z)
        z->width = FLINT_MAX(x->width, 0);
    if (z && x->literal && x->text && *x->text != '-' && !strpbrk(x->text, "*(") &&
        strcspn(x->text, "+-") >= strcspn(x->text, "eE")) {
        char *text = RS_TAKE(c->arena, char, strlen(x->text) + 2);
        *text = '-';
        memcpy(text + 1, x->text, strlen(x->text) + 1);
        z->text = text;
        /* The negative of a variable is computed, though its text stays a literal's. */
        z->literal = place.line == x->place.line && place.column < x->place.column;
    }
    if (z && x->meant)
        z->meant = negative_of(c, x->meant, place);
    return z;
}

static rs_scalar *field_operation(rs_calculator *c, char operation, const rs_scalar *x,
                                  const rs_scalar *y, rs_place place) {
    if (operation == '/' && fmpq_is_zero(y->value))
        return fail(c, "it is a division by zero");
    fmpq *value = rs_arena_fraction(c->arena);
    (operation == '+'   ? fmpq_add
     : operation == '-' ? fmpq_sub
     : operation == '*' ? fmpq_mul
                        : fmpq_div)(value, x->value, y->value);
    if ((x->irrational || y->irrational) && strchr("+-", operation) && !fmpq_is_zero(x->value) &&
        magnitude(value) < magnitude(x->value) - CANCELLED_BITS)
        fmpq_zero(value);
    return derive(c, value, operation, x, y, place);
}

static rs_scalar *whole_quotient(rs_calculator *c, const char *symbol, const rs_scalar *x,
                                 const rs_scalar *y, rs_place place) {
    if (fmpq_is_zero(y->value))
        return fail(c, "it is a division by zero");
    fmpq *value = rs_arena_fraction(c->arena);
    fmpq_div(value, x->value, y->value);
    const bool exact = fmpz_is_one(fmpq_denref(value)), remainder = rs_among(symbol, "% mod");
    (rs_among(symbol, "floor mod") ? fmpz_fdiv_q : fmpz_tdiv_q)(
        fmpq_numref(value), fmpq_numref(value), fmpq_denref(value));
    fmpz_one(fmpq_denref(value));
    if (remainder) {
        fmpq_mul(value, value, y->value);
        fmpq_sub(value, x->value, value);
    }
    rs_scalar *z = derive(c, value, 0, x, y, place);
    if (z && !exact && !remainder) {
        const char *sign = *symbol == 'f' ? "//" : *symbol == 'd' ? "÷" : "/";
        add_remark(c, z, RS_REMARK_INTEGER_DIVISION, place,
                   rs_arena_format(c->arena, "%s %s %s", brief(c, x), sign, brief(c, y)));
        z->meant = rs_scalar_combine(c, "//", as_exact(c, x), as_exact(c, y), place);
    }
    return z;
}

static rs_scalar *from_ball(rs_calculator *c, const arb_t ball, const rs_scalar *x,
                            const rs_scalar *y, rs_place place) {
    c->steps -= 40;
    arf_t middle;
    arf_init(middle);
    arf_set(middle, &ball->mid);
    const bool finite = arb_is_finite(ball);
    const bool vanishes =
        finite && arf_cmpabs_2exp_si(middle, -CANCELLED_BITS) < 0 && labs(magnitude(x->value)) < 8;
    const bool usable = finite && arb_rel_accuracy_bits(ball) >= CANCELLED_BITS &&
                        arf_cmpabs_2exp_si(middle, MAX_MAGNITUDE) < 0 &&
                        (arf_is_zero(middle) || arf_cmpabs_2exp_si(middle, -MAX_MAGNITUDE) > 0);
    fmpq *value = rs_arena_fraction(c->arena);
    if (usable && !vanishes)
        arf_get_fmpq(value, middle);
    arf_clear(middle);
    if (!usable && !vanishes)
        return fail(c, "a function has no real value there, or one beyond the limit of size");
    rs_scalar *z = derive(c, value, 0, x, y, place);
    if (z) {
        z->irrational |= !vanishes && !arb_is_exact(ball);
        z->type = z->type == RS_SINGLE ? RS_SINGLE : RS_REAL;
    }
    return z;
}

/* The n-th root, exact where there is one. */
static rs_scalar *root_of(rs_calculator *c, const rs_scalar *x, int n, rs_place place) {
    if (fmpq_sgn(x->value) < 0 && n % 2 == 0)
        return fail(c, "it is the root of a negative number");
    fmpq *value = rs_arena_fraction(c->arena), *power = rs_arena_fraction(c->arena);
    fmpz_root(fmpq_numref(value), fmpq_numref(x->value), n);
    fmpz_root(fmpq_denref(value), fmpq_denref(x->value), n);
    fmpq_pow_si(power, value, n);
    const bool exact = !x->irrational && fmpq_equal(power, x->value);
    if (!exact) {
        arb_t ball;
        arb_init(ball);
        arb_set_fmpq(ball, x->value, RS_SCALAR_BITS);
        arb_abs(ball, ball);
        arb_root_ui(ball, ball, (ulong)n, RS_SCALAR_BITS);
        arf_get_fmpq(value, arb_midref(ball));
        if (fmpq_sgn(x->value) < 0)
            fmpq_neg(value, value);
        arb_clear(ball);
    }
    c->steps -= 10;
    rs_scalar *z = derive(c, value, n == 2 ? 'r' : 0, x, x, place);
    if (z) {
        z->irrational |= !exact;
        z->type = z->type == RS_SINGLE ? RS_SINGLE : RS_REAL;
    }
    return z;
}

static rs_scalar *whole_power(rs_calculator *c, const rs_scalar *x, int n, const rs_scalar *y,
                              rs_place place) {
    enum { MAX_FACTORS = 8 };
    if (n < 0 && fmpq_is_zero(x->value))
        return fail(c, "it is a division by zero");
    if ((slong)fmpq_height_bits(x->value) * abs(n) > MAX_BITS && !fmpq_is_pm1(x->value) &&
        !fmpq_is_zero(x->value))
        return fail(c, "a number passes the limit of size");
    if (x->irrational && n > 1 && n <= MAX_FACTORS) {
        const rs_scalar *lower = n > 2 ? whole_power(c, x, n - 1, y, place) : x;
        return lower ? field_operation(c, '*', lower, x, place) : NULL;
    }
    fmpq *value = rs_arena_fraction(c->arena);
    fmpq_pow_si(value, x->value, n);
    return derive(c, value, 0, x, y, place);
}

static rs_scalar *power_of(rs_calculator *c, const rs_scalar *x, const rs_scalar *y,
                           rs_place place) {
    enum { MAX_ROOT_BITS = 6 };
    int n;
    if (rs_scalar_get_int(&n, y)) {
        rs_scalar *z = whole_power(c, x, n, y, place);
        if (!z || n >= 0 || z->type > RS_UNDECLARED)
            return z;
        if (c->profile->integer_division)
            return whole_quotient(c, "/", rs_scalar_whole(c, 1, place),
                                  whole_power(c, x, -n, y, place), place);
        z->type = RS_REAL;
        return z;
    }
    if (fmpq_sgn(x->value) < 0)
        return fail(c, "it is the root of a negative number");
    if (fmpq_height_bits(y->value) <= MAX_ROOT_BITS) {
        const rs_scalar *root = root_of(c, x, (int)fmpz_get_si(fmpq_denref(y->value)), place);
        n = (int)fmpz_get_si(fmpq_numref(y->value));
        rs_scalar *z = !root ? NULL : n == 1 ? copy_of(c, root) : whole_power(c, root, n, y, place);
        if (z && FLINT_MAX(x->type, y->type) == RS_SINGLE)
            z->type = RS_SINGLE;
        if (z && (z->type == RS_SINGLE || y->single_error))
            set_single_error(z, pow(compiled(x), compiled(y)));
        return z;
    }
    arb_t base, exponent;
    arb_init(base);
    arb_init(exponent);
    arb_set_fmpq(base, x->value, RS_SCALAR_BITS);
    arb_set_fmpq(exponent, y->value, RS_SCALAR_BITS);
    if (magnitude(y->value) > 12)
        arb_indeterminate(base);
    arb_pow(base, base, exponent, RS_SCALAR_BITS);
    rs_scalar *z = from_ball(c, base, y, x, place);
    arb_clear(base);
    arb_clear(exponent);
    return z;
}

static rs_scalar *bit_operation(rs_calculator *c, char operation, const rs_scalar *x,
                                const rs_scalar *y, rs_place place) {
    int n = 0;
    const bool shift = operation == '<' || operation == '>';
    if (x->type > RS_UNDECLARED || y->type > RS_UNDECLARED ||
        (shift && (!rs_scalar_get_int(&n, y) || n < 0 || n > RS_EXACT_BITS / 2)))
        return fail(c, operation == '^' ? "^ is exclusive or in this language, and needs integers"
                                        : "an operation on bits needs integers");
    fmpq *value = rs_arena_fraction(c->arena);
    if (shift)
        (operation == '<' ? fmpz_mul_2exp : fmpz_fdiv_q_2exp)(fmpq_numref(value),
                                                              fmpq_numref(x->value), (ulong)n);
    else
        (operation == '&' ? fmpz_and
         : operation == '|'
             ? fmpz_or
             : fmpz_xor)(fmpq_numref(value), fmpq_numref(x->value), fmpq_numref(y->value));
    rs_scalar *z = derive(c, value, 0, x, y, place);
    if (z && operation == '^') {
        add_remark(c, z, RS_REMARK_XOR, place,
                   rs_arena_format(c->arena, "%s ^ %s", brief(c, x), brief(c, y)));
        z->meant = power_of(c, as_exact(c, x), as_exact(c, y), place);
    }
    return z;
}

static rs_scalar *quotient_of(rs_calculator *c, bool exact, const rs_scalar *x, const rs_scalar *y,
                              rs_place place) {
    const rs_numeric type = FLINT_MAX(x->type, y->type);
    const bool truncates = !exact && c->profile->integer_division;
    if (truncates && type == RS_INTEGER)
        return whole_quotient(c, "/", x, y, place);
    rs_scalar *z = field_operation(c, '/', x, y, place);
    if (z && truncates && type == RS_UNDECLARED)
        return rs_scalar_is_whole(z)
                   ? z
                   : fail(c, "the division depends on a type that another file declares");
    if (z && type < RS_RATIONAL)
        z->type = exact ? RS_RATIONAL : RS_REAL;
    return z;
}

static bool fits_width(const rs_scalar *x, int width) {
    const int bits = (int)fmpz_bits(fmpq_numref(x->value));
    return width > 0 ? bits < width : bits <= -width && fmpq_sgn(x->value) >= 0;
}

/* A literal too large for a plain integer has a wider type, and narrow types are widened. */
static int width_of(const rs_calculator *c, const rs_scalar *x) {
    int width = abs(x->width) >= 32 ? x->width : c->profile->integer_bits;
    while (!x->width && width < RS_EXACT_BITS && !fits_width(x, width))
        width = width < 128 ? 2 * width : RS_EXACT_BITS;
    return width;
}

static int common_width(const rs_calculator *c, const rs_scalar *x, const rs_scalar *y) {
    const int a = width_of(c, x), b = width_of(c, y);
    return abs(a) == abs(b) ? FLINT_MIN(a, b) : abs(a) > abs(b) ? a : b;
}

const rs_scalar *rs_scalar_narrow(rs_calculator *c, const rs_scalar *x, int width) {
    if (!width || (x->width == width && rs_scalar_is_whole(x) && fits_width(x, width)))
        return x;
    if (!rs_scalar_is_whole(x) || !fits_width(x, width))
        return fail(c, "the value does not fit its integer type");
    rs_scalar *z = copy_of(c, x);
    z->width = width;
    return z;
}

const rs_scalar *rs_scalar_combine(rs_calculator *c, const char *symbol, const rs_scalar *x,
                                   const rs_scalar *y, rs_place place) {
    rs_scalar *z = rs_same(symbol, "**")      ? power_of(c, x, y, place)
                   : *symbol == '/'           ? quotient_of(c, symbol[1] == '/', x, y, place)
                   : strchr("+-*", *symbol)   ? field_operation(c, *symbol, x, y, place)
                   : strchr("<>&|^", *symbol) ? bit_operation(c, *symbol, x, y, place)
                                              : whole_quotient(c, symbol, x, y, place);
    if (z && z->type == RS_INTEGER && c->profile->integer_bits) {
        z->width = common_width(c, x, y);
        const bool divides = !strchr("+-*", *symbol);
        if (!fits_width(z, z->width) ||
            (divides && !(fits_width(x, z->width) && fits_width(y, z->width))))
            return fail(c, "the integer overflows");
    }
    if (z && !z->meant && (x->meant || y->meant))
        z->meant = rs_scalar_combine(c, rs_among(symbol, "floor div") ? "/" : symbol,
                                     as_exact(c, x), as_exact(c, y), place);
    return z;
}

const rs_scalar *rs_scalar_convert(rs_calculator *c, const rs_scalar *x, rs_numeric type) {
    /* A variable of another file may be a single, but not if it is given the digits of a double. */
    if (x->type == RS_SINGLE && (type == RS_UNDECLARED || type == RS_SOME_REAL))
        type = RS_HAS(c, RS_SINGLE_LITERALS) && x->digits > SINGLE_DIGITS ? RS_REAL : RS_SINGLE;
    type = FLINT_MIN(type, RS_REAL);
    if (type == RS_UNTYPED || type == x->type || (type == RS_UNDECLARED && x->type > type))
        return x;
    if (type == RS_INTEGER && x->rounded && rs_scalar_is_whole(x))
        return fail(c, "the integer depends on how doubles are rounded");
    if (type == RS_INTEGER && !rs_scalar_is_whole(x)) {
        rs_scalar *z = whole_quotient(c, "/", x, rs_scalar_whole(c, 1, x->place), x->place);
        if (z) {
            z->remarks = x->remarks;
            add_remark(c, z, RS_REMARK_INTEGER_DIVISION, x->place,
                       rs_arena_format(c->arena, "%s as an integer", brief(c, x)));
            z->type = RS_INTEGER;
            z->irrational = z->rounded = false;
        }
        return z;
    }
    rs_scalar *z = copy_of(c, x);
    z->type = type;
    if (type == RS_SINGLE)
        set_single_error(z, compiled(x));
    return z;
}

static rs_scalar *rounded(rs_calculator *c, const char *name, const rs_scalar *x, rs_place place) {
    fmpq *value = rs_arena_fraction(c->arena);
    fmpq_set(value, x->value);
    if (rs_same(name, "round") && fmpz_equal_si(fmpq_denref(value), 2))
        return fail(c, "languages differ in rounding a half");
    if (rs_same(name, "round"))
        fmpz_ndiv_qr(fmpq_numref(value), fmpq_denref(value), fmpq_numref(x->value),
                     fmpq_denref(x->value));
    else
        (*name == 'f'   ? fmpz_fdiv_q
         : *name == 'c' ? fmpz_cdiv_q
                        : fmpz_tdiv_q)(fmpq_numref(value), fmpq_numref(value), fmpq_denref(value));
    fmpz_one(fmpq_denref(value));
    rs_scalar *z = derive(c, value, 0, x, x, place);
    if (z) {
        z->rounded = false;
        z->single_error = 0;
    }
    if (z && RS_IN(c, RS_FORTRAN | RS_PYTHON | (*name == 'r' ? RS_JAVA : 0)))
        z->type = RS_INTEGER;
    else if (z && RS_HAS(c, RS_PROMOTION))
        z->type = z->type == RS_SINGLE ? RS_SINGLE : RS_REAL;
    return z;
}

static void log10_of(arb_t y, const arb_t x, slong precision) {
    arb_log_base_ui(y, x, 10, precision);
}

static void log2_of(arb_t y, const arb_t x, slong precision) {
    arb_log_base_ui(y, x, 2, precision);
}

static rs_scalar *transcendental(rs_calculator *c, const char *name, const rs_scalar *x,
                                 rs_place place) {
    static const struct {
        const char *name;
        void (*apply)(arb_t, const arb_t, slong);
    } functions[] = {{"exp", arb_exp},      {"log", arb_log},     {"log10", log10_of},
                     {"log2", log2_of},     {"log1p", arb_log1p}, {"expm1", arb_expm1},
                     {"sin", arb_sin},      {"cos", arb_cos},     {"tan", arb_tan},
                     {"asin", arb_asin},    {"acos", arb_acos},   {"atan", arb_atan},
                     {"sinh", arb_sinh},    {"cosh", arb_cosh},   {"tanh", arb_tanh},
                     {"sinpi", arb_sin_pi}, {"cospi", arb_cos_pi}};
    int k = 0;
    while (k < RS_COUNT(functions) && !rs_same(functions[k].name, name))
        k++;
    if (k == RS_COUNT(functions) || (magnitude(x->value) > 12 && *name != 'l'))
        return fail(c, "a function's argument passes the limit of size");
    arb_t ball;
    arb_init(ball);
    arb_set_fmpq(ball, x->value, RS_SCALAR_BITS);
    functions[k].apply(ball, ball, RS_SCALAR_BITS);
    rs_scalar *z = from_ball(c, ball, x, x, place);
    arb_clear(ball);
    return z;
}

const rs_scalar *rs_scalar_function(rs_calculator *c, const char *name, const rs_scalar *x,
                                    rs_place place) {
    if (rs_among(name, "- abs"))
        return *name == '-' || fmpq_sgn(x->value) < 0 ? negative_of(c, x, place) : x;
    rs_scalar *z = rs_among(name, "sqrt cbrt") ? root_of(c, x, *name == 's' ? 2 : 3, place)
                   : rs_among(name, "floor ceil trunc round") ? rounded(c, name, x, place)
                                                              : transcendental(c, name, x, place);
    if (z && x->meant)
        z->meant = rs_scalar_function(c, name, x->meant, place);
    return z;
}

const rs_scalar *rs_scalar_pi(rs_calculator *c, rs_place place) {
    const rs_scalar *one = rs_scalar_whole(c, 1, place);
    arb_t ball;
    arb_init(ball);
    arb_const_pi(ball, RS_SCALAR_BITS);
    const rs_scalar *pi = from_ball(c, ball, one, one, place);
    arb_clear(ball);
    return pi;
}

int rs_scalar_compare(const rs_scalar *x, const rs_scalar *y) {
    const bool single = x->single_error || y->single_error;
    const int sure_bits = single ? 20 : 48;
    const int sign = fmpq_cmp(x->value, y->value);
    const bool computed = (x->rounded && x->operation && x->operation != 'n') ||
                          (y->rounded && y->operation && y->operation != 'n');
    if (sign == 0 && ((computed && x->value != y->value) || x->single_error != y->single_error))
        return 2;
    /* C makes a negative integer unsigned, to compare it with an unsigned one. */
    if (FLINT_MAX(x->type, y->type) <= RS_UNDECLARED && FLINT_MIN(x->width, y->width) <= -32 &&
        FLINT_MIN(fmpq_sgn(x->value), fmpq_sgn(y->value)) < 0)
        return 2;
    if (sign == 0 || (x->type <= RS_RATIONAL && y->type <= RS_RATIONAL) || fmpq_is_zero(x->value))
        return (sign > 0) - (sign < 0);
    fmpq_t difference;
    fmpq_init(difference);
    fmpq_sub(difference, x->value, y->value);
    const bool close = magnitude(difference) < magnitude(x->value) - sure_bits;
    fmpq_clear(difference);
    return close ? 2 : sign > 0 ? 1 : -1;
}
