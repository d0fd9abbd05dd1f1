/* MPFR arithmetic under the names of field_double.h. */
#ifndef RS_INTEGRATE_FIELD_H
#define RS_INTEGRATE_FIELD_H

#include <stdbool.h>

#include "base/flint.h"
#include "base/memory.h"

typedef __mpfr_struct scalar;

#define STEP_ATTRIBUTES
#define scalar_set(r, a) (mpfr_set)(r, a, MPFR_RNDN)
#define scalar_set_d(r, d) mpfr_set_d(r, d, MPFR_RNDN)
#define scalar_get_d(a) mpfr_get_d(a, MPFR_RNDN)
#define scalar_add(r, a, b) mpfr_add(r, a, b, MPFR_RNDN)
#define scalar_sub(r, a, b) mpfr_sub(r, a, b, MPFR_RNDN)
#define scalar_mul(r, a, b) mpfr_mul(r, a, b, MPFR_RNDN)
#define scalar_div(r, a, b) mpfr_div(r, a, b, MPFR_RNDN)
#define scalar_add_d(r, a, d) mpfr_add_d(r, a, d, MPFR_RNDN)
#define scalar_mul_d(r, a, d) mpfr_mul_d(r, a, d, MPFR_RNDN)
#define scalar_div_d(r, a, d) mpfr_div_d(r, a, d, MPFR_RNDN)
#define scalar_equal mpfr_equal_p

/* Rounded twice, as in double: at a few limbs mpfr_fma takes several times as long. */
static inline void scalar_fma(scalar *result, const scalar *a, const scalar *b, const scalar *c) {
    const mpfr_prec_t precision = mpfr_get_prec(result);
    MPFR_DECL_INIT(product, precision);
    scalar_mul(product, a, b);
    scalar_add(result, product, c);
}

static inline scalar *vector_new(size_t length, long precision) {
    scalar *vector = RS_NEW(scalar, length);
    for (size_t i = 0; i < length; i++) {
        mpfr_init2(vector + i, precision);
        mpfr_set_zero(vector + i, 1);
    }
    return vector;
}

static inline void vector_free(scalar *vector, size_t length) {
    for (size_t i = 0; vector && i < length; i++)
        mpfr_clear(vector + i);
    free(vector);
}

static inline bool vector_is_finite(const scalar *x, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (!mpfr_number_p(x + i))
            return false;
    return true;
}

static inline void vector_combine(scalar *out, const scalar *weights, const scalar *vectors,
                                  int count, int size) {
    for (int i = 0; i < size; i++) {
        mpfr_set_zero(out + i, 1);
        for (int j = 0; j < count; j++)
            scalar_fma(out + i, weights + j, vectors + j * size + i, out + i);
    }
}

#endif
