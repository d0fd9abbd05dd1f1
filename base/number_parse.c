/* Recursive descent over a number's text, carrying an exact value and a ball side by side. */
#include <ctype.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"

enum {
    WORKING_BITS = 320,
    /* Room for the largest literal over the smallest, and a bound on the work of one operation. */
    MAX_VALUE_BITS = 8 * (RS_MAX_EXPONENT + RS_MAX_DIGITS),
    MAX_BINARY_EXPONENT = (RS_MAX_EXPONENT + 1L) * 332193 / 100000 + 1, /* log2(10) = 3.32193 */
    MAX_OPERANDS = 256
};

typedef struct {
    fmpq_t exact;
    arb_t ball;
    bool irrational;
} value;

typedef struct {
    const char *at;
    slong precision, budget;
    int depth, operands, digits;
    rs_error *error;
} parser;

static void value_init(value *v) {
    fmpq_init(v->exact);
    arb_init(v->ball);
    v->irrational = false;
}

static void value_clear(value *v) {
    fmpq_clear(v->exact);
    arb_clear(v->ball);
}

static char peek(parser *p) {
    while (isspace((unsigned char)*p->at))
        p->at++;
    return *p->at;
}

static rs_status unexpected(parser *p, const char *wanted) {
    if (!peek(p))
        return rs_fail(p->error, RS_BAD_INPUT, "it ends where %s should follow", wanted);
    return rs_fail(p->error, RS_BAD_INPUT, "expected %s at '%.12s'", wanted, p->at);
}

static rs_status check_limits(parser *p, const value *v) {
    const slong bits = (slong)fmpq_height_bits(v->exact);
    const fmpz *exponent = ARF_EXPREF(arb_midref(v->ball));
    if (bits > MAX_VALUE_BITS || fmpz_cmp_si(exponent, MAX_BINARY_EXPONENT) > 0 ||
        fmpz_cmp_si(exponent, -MAX_BINARY_EXPONENT) < 0)
        return rs_fail(p->error, RS_BAD_INPUT, "exponent beyond the limit of %d", RS_MAX_EXPONENT);
    p->budget -= bits;
    return p->budget >= 0 ? RS_OK
                          : rs_fail(p->error, RS_BAD_INPUT,
                                    "written out, the numbers so far pass the limit of %d MiB",
                                    RS_MAX_INPUT_BYTES >> 20);
}

static rs_status parse_exponent(slong *exponent, parser *p) {
    if (!*p->at || !strchr("eEdDqQ", *p->at))
        return RS_OK;
    p->at++;
    const slong sign = *p->at == '-' ? -1 : 1;
    p->at += *p->at == '-' || *p->at == '+';
    if (!isdigit((unsigned char)*p->at))
        return unexpected(p, "an exponent");
    slong size = 0;
    for (; isdigit((unsigned char)*p->at) && size <= RS_MAX_EXPONENT; p->at++)
        size = 10 * size + (*p->at - '0');
    *exponent += sign * size;
    return size <= RS_MAX_EXPONENT ? RS_OK
                                   : rs_fail(p->error, RS_BAD_INPUT,
                                             "exponent beyond the limit of %d", RS_MAX_EXPONENT);
}

static rs_status parse_literal(value *v, parser *p) {
    rs_text mantissa = {0};
    slong exponent = 0;
    bool point = false, any = false;
    for (; isdigit((unsigned char)*p->at) || (*p->at == '.' && !point); p->at++) {
        if (*p->at == '.') {
            point = true;
            continue;
        }
        any = true;
        exponent -= point;
        if (mantissa.length || *p->at != '0')
            rs_text_add_char(&mantissa, *p->at);
    }
    rs_status status = any ? RS_OK : unexpected(p, "a digit");
    if (mantissa.length > RS_MAX_DIGITS || exponent < -(RS_MAX_EXPONENT + RS_MAX_DIGITS))
        status = rs_fail(p->error, RS_BAD_INPUT, "more digits than the limit of %d", RS_MAX_DIGITS);
    if (status == RS_OK)
        status = parse_exponent(&exponent, p);
    if (status == RS_OK && mantissa.length) {
        for (; mantissa.data[mantissa.length - 1] == '0'; exponent++)
            mantissa.data[--mantissa.length] = '\0';
        if (exponent < 0)
            p->digits = FLINT_MAX(p->digits, (int)mantissa.length);
        fmpz_t whole;
        fmpz_init(whole);
        fmpz_set_str(whole, mantissa.data, 10);
        rs_fmpq_power_of_ten(v->exact, exponent);
        fmpq_mul_fmpz(v->exact, v->exact, whole);
        arb_set_fmpq(v->ball, v->exact, p->precision);
        fmpz_clear(whole);
        status = check_limits(p, v);
    }
    rs_text_clear(&mantissa);
    return status;
}

static rs_status take_root(value *v, const parser *p) {
    if (v->irrational ? !arb_is_positive(v->ball) : fmpq_sgn(v->exact) < 0)
        return rs_fail(p->error, RS_BAD_INPUT, "square root of a number that is not positive");
    arb_sqrtpos(v->ball, v->ball, p->precision);
    if (fmpz_is_square(fmpq_numref(v->exact)) && fmpz_is_square(fmpq_denref(v->exact))) {
        fmpz_sqrt(fmpq_numref(v->exact), fmpq_numref(v->exact));
        fmpz_sqrt(fmpq_denref(v->exact), fmpq_denref(v->exact));
    } else {
        v->irrational = true;
    }
    return RS_OK;
}

static rs_status combine(value *v, char symbol, const value *w, parser *p) {
    if (symbol == '/' && (w->irrational ? arb_contains_zero(w->ball) : fmpq_is_zero(w->exact)))
        return rs_fail(p->error, RS_BAD_INPUT, "division by zero");
    v->irrational |= w->irrational;
    if (v->irrational) {
        (symbol == '+'   ? arb_add
         : symbol == '-' ? arb_sub
         : symbol == '*' ? arb_mul
                         : arb_div)(v->ball, v->ball, w->ball, p->precision);
    } else {
        (symbol == '+'   ? fmpq_add
         : symbol == '-' ? fmpq_sub
         : symbol == '*' ? fmpq_mul
                         : fmpq_div)(v->exact, v->exact, w->exact);
        arb_set_fmpq(v->ball, v->exact, p->precision);
    }
    return check_limits(p, v);
}

static rs_status parse_chain(value *v, parser *p, bool sum);

static rs_status parse_bracket(value *v, parser *p) {
    if (peek(p) != '(')
        return unexpected(p, "'('");
    if (++p->depth > RS_MAX_NESTING)
        return rs_fail(p->error, RS_BAD_INPUT, "nested deeper than the limit of %d",
                       RS_MAX_NESTING);
    p->at++;
    const rs_status status = parse_chain(v, p, true);
    p->depth--;
    if (status != RS_OK)
        return status;
    if (peek(p) != ')')
        return unexpected(p, "')'");
    p->at++;
    return RS_OK;
}

static rs_status parse_factor(value *v, parser *p) {
    if (++p->operands > MAX_OPERANDS)
        return rs_fail(p->error, RS_BAD_INPUT, "more terms than the limit of %d", MAX_OPERANDS);
    bool negative = false;
    for (; peek(p) == '-' || peek(p) == '+'; p->at++)
        negative ^= *p->at == '-';
    rs_status status;
    if (strncmp(p->at, "sqrt", 4) == 0) {
        p->at += 4;
        status = parse_bracket(v, p);
        if (status == RS_OK)
            status = take_root(v, p);
    } else {
        status = *p->at == '(' ? parse_bracket(v, p) : parse_literal(v, p);
    }
    if (negative) {
        fmpq_neg(v->exact, v->exact);
        arb_neg(v->ball, v->ball);
    }
    return status;
}

/* A sum of products, or a product of factors. */
static rs_status parse_chain(value *v, parser *p, bool sum) {
    rs_status status = sum ? parse_chain(v, p, false) : parse_factor(v, p);
    while (status == RS_OK && peek(p) && strchr(sum ? "+-" : "*/", *p->at)) {
        const char symbol = *p->at++;
        value next;
        value_init(&next);
        status = sum ? parse_chain(&next, p, false) : parse_factor(&next, p);
        if (status == RS_OK)
            status = combine(v, symbol, &next, p);
        value_clear(&next);
    }
    return status;
}

rs_status rs_number_parse(rs_number *number, const char *text, rs_error *error) {
    slong budget = RS_NUMBER_BUDGET;
    return rs_number_parse_within(number, text, &budget, error);
}

rs_status rs_number_parse_within(rs_number *number, const char *text, slong *budget,
                                 rs_error *error) {
    parser p = {.at = text, .precision = WORKING_BITS, .budget = *budget, .error = error};
    value v;
    value_init(&v);
    rs_status status = parse_chain(&v, &p, true);
    *budget = p.budget;
    if (status == RS_OK && peek(&p))
        status = unexpected(&p, "an operator");
    if (status == RS_OK) {
        char *copy = rs_copy_string(text);
        free(number->text);
        number->text = copy;
        number->irrational = v.irrational;
        number->digits = p.digits;
        if (v.irrational)
            arf_get_fmpq(number->value, arb_midref(v.ball));
        else
            fmpq_swap(number->value, v.exact);
    } else {
        rs_error_prefix(error, "cannot read '%.40s%s' as a number", text,
                        strlen(text) > 40 ? "..." : "");
    }
    value_clear(&v);
    return status;
}

void rs_number_get_arb(arb_t result, const rs_number *number, slong precision) {
    if (!number->irrational) {
        arb_set_fmpq(result, number->value, precision);
        return;
    }
    parser p = {.at = number->text, .precision = precision + WORKING_BITS, .budget = WORD_MAX};
    value v;
    value_init(&v);
    if (parse_chain(&v, &p, true) == RS_OK)
        arb_set_round(result, v.ball, precision);
    else
        arb_indeterminate(result);
    value_clear(&v);
}
