/* Reusable MPFR numbers for the intermediate results of a formula. */
#ifndef RS_INTEGRATE_POOL_H
#define RS_INTEGRATE_POOL_H

#include "base/flint.h"

/* Set the precision and zero the rest. Setting `used` to 0 takes every number back. */
typedef struct {
    mpfr_prec_t precision;
    mpfr_ptr *numbers;
    int used, count;
} rs_pool;

mpfr_ptr rs_pool_take(rs_pool *pool);
void rs_pool_clear(rs_pool *pool);

/* The counterpart of rs_function. */
typedef int (*rs_precise_function)(mpfr_srcptr t, mpfr_srcptr y, mpfr_ptr out, rs_pool *pool);

#endif
