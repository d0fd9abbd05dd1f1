/* The one place that knows where FLINT 2.9 with Arb, and FLINT 3, keep their headers. */
#ifndef RS_BASE_FLINT_H
#define RS_BASE_FLINT_H

/* These come first: FLINT and MPFR declare their FILE, GMP and MPFR interfaces only after them. */
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>

#if __FLINT_RELEASE >= 30000
#include <flint/acb.h>
#include <flint/acb_poly.h>
#include <flint/arb.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#else
#include <acb.h>
#include <acb_poly.h>
#include <arb.h>
#include <arb_fmpz_poly.h>
#include <arb_mat.h>
#include <arb_poly.h>
#endif

/* Bits that hold `digits` decimal digits. */
static inline slong rs_bits_for_digits(slong digits) {
    return digits * 3322 / 1000 + 1;
}

static inline double rs_arb_midpoint(const arb_t x) {
    return arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

#endif
