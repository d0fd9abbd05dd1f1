/* Expressions in MPFR, under the names of formula_double.h. A formula has the type
 * rs_precise_function. Constants are the same doubles in both, and so the problem is the same. */
#ifndef RS_INTEGRATE_PROBLEMS_FORMULA_MPFR_H
#define RS_INTEGRATE_PROBLEMS_FORMULA_MPFR_H

#include "integrate/pool.h"

typedef mpfr_srcptr value;

static inline value constant(rs_pool *pool, double number) {
    mpfr_ptr result = rs_pool_take(pool);
    mpfr_set_d(result, number, MPFR_RNDN);
    return result;
}

static inline value unary(rs_pool *pool, int (*function)(mpfr_ptr, value, mpfr_rnd_t), value a) {
    mpfr_ptr result = rs_pool_take(pool);
    function(result, a, MPFR_RNDN);
    return result;
}

static inline value binary(rs_pool *pool, int (*function)(mpfr_ptr, value, value, mpfr_rnd_t),
                           value a, value b) {
    mpfr_ptr result = rs_pool_take(pool);
    function(result, a, b, MPFR_RNDN);
    return result;
}

#define FORMULA(name)                                                                              \
    int rs_precise_##name(mpfr_srcptr t __attribute__((unused)),                                   \
                          mpfr_srcptr y __attribute__((unused)), mpfr_ptr out, rs_pool *pool)
#define FORMULA_ARGUMENTS mpfr_srcptr y, mpfr_ptr out, rs_pool *pool
#define PASS_ARGUMENTS y, out, pool
#define IN(i) (y + (i))
#define OUT(i, a) (mpfr_set)(out + (i), a, MPFR_RNDN)
#define NUMBER(d) constant(pool, d)
#define ADD(a, b) binary(pool, mpfr_add, a, b)
#define SUB(a, b) binary(pool, mpfr_sub, a, b)
#define MUL(a, b) binary(pool, mpfr_mul, a, b)
#define DIV(a, b) binary(pool, mpfr_div, a, b)
#define SCALE(d, a) MUL(NUMBER(d), a)
#define EXP(a) unary(pool, mpfr_exp, a)
#define LOG(a) unary(pool, mpfr_log, a)

#endif
