/* The inverse of a lower triangular matrix, over the field included before this file. */
#ifndef RS_BASE_TRIANGULAR_GENERIC_H
#define RS_BASE_TRIANGULAR_GENERIC_H

#include <stdbool.h>

/* False if a diagonal entry may be zero. `inverse` must be zero on entry. */
static inline bool invert_lower(matrix *inverse, const matrix *lower, slong precision) {
    const slong size = matrix_rows(lower);
    for (slong i = 0; i < size; i++)
        if (scalar_may_be_zero(matrix_entry(lower, i, i)))
            return false;
    matrix columns;
    matrix_init(&columns, size, size);
    for (slong i = 0; i < size; i++) {
        scalar *pivot = matrix_entry(&columns, i, i);
        scalar_inv(pivot, matrix_entry(lower, i, i), precision);
        for (slong j = 0; j < i; j++) {
            scalar *entry = matrix_entry(&columns, j, i);
            scalar_dot(entry, matrix_entry(lower, i, j), matrix_entry(&columns, j, j), i - j,
                       precision);
            scalar_mul(entry, entry, pivot, precision);
            scalar_neg(entry, entry);
        }
    }
    matrix_transpose(inverse, &columns);
    matrix_clear(&columns);
    return true;
}

#endif
