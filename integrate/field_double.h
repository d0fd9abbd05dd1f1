/* Double arithmetic under the names that field_mpfr.h gives to MPFR. A source file includes one
 * of the two and then the *_generic.h files, so one algorithm serves both. */
#ifndef RS_INTEGRATE_FIELD_H
#define RS_INTEGRATE_FIELD_H

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "integrate/system.h"
#include "integrate/vectorised.h"

typedef double scalar;

#define STEP_ATTRIBUTES RS_VECTORISED
#define scalar_set(r, a) (*(r) = *(a))
#define scalar_set_d(r, d) (*(r) = (d))
#define scalar_get_d(a) (*(a))
#define scalar_add(r, a, b) (*(r) = *(a) + *(b))
#define scalar_sub(r, a, b) (*(r) = *(a) - *(b))
#define scalar_mul(r, a, b) (*(r) = *(a) * *(b))
#define scalar_div(r, a, b) (*(r) = *(a) / *(b))
#define scalar_add_d(r, a, d) (*(r) = *(a) + (d))
#define scalar_mul_d(r, a, d) (*(r) = *(a) * (d))
#define scalar_div_d(r, a, d) (*(r) = *(a) / (d))
#define scalar_fma(r, a, b, c) (*(r) = *(a) * *(b) + *(c))
#define scalar_equal(a, b) (*(a) == *(b))
#define vector_is_finite rs_all_finite

/* Zeros, or NULL if memory runs out. */
static inline scalar *vector_new(size_t length, long precision) {
    (void)precision;
    return calloc(length ? length : 1, sizeof(scalar));
}

static inline void vector_free(scalar *vector, size_t length) {
    (void)length;
    free(vector);
}

/* With `width` constant, the sums stay in registers while the vectors go by. */
static inline void combine_block(double *restrict out, const double *weights,
                                 const double *restrict vectors, int count, int size, int width) {
    double sums[16] = {0};
    for (int j = 0; j < count; j++, vectors += size) {
#pragma GCC unroll 16
        for (int k = 0; k < width; k++)
            sums[k] += weights[j] * vectors[k];
    }
#pragma GCC unroll 16
    for (int k = 0; k < width; k++)
        out[k] = sums[k];
}

/* The weighted sum of `count` consecutive vectors of `size` entries. */
static inline void vector_combine(scalar *out, const scalar *weights, const scalar *vectors,
                                  int count, int size) {
    int i = 0;
    for (; i + 16 <= size; i += 16)
        combine_block(out + i, weights, vectors + i, count, size, 16);
    for (; i + 4 <= size; i += 4)
        combine_block(out + i, weights, vectors + i, count, size, 4);
    for (; i + 2 <= size; i += 2)
        combine_block(out + i, weights, vectors + i, count, size, 2);
    if (i < size)
        combine_block(out + i, weights, vectors + i, count, size, 1);
}

#endif
