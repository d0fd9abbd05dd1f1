/* Plain doubles under the names of base/field_arb.h. Precisions are ignored. */
#ifndef RS_DIAGNOSE_FIELD_DOUBLE_H
#define RS_DIAGNOSE_FIELD_DOUBLE_H

#include <string.h>

#include "base/memory.h"
#include "diagnose/doubles.h"

typedef double scalar;
typedef rs_double_matrix matrix;

#define scalar_init(x) (*(x) = 0)
#define scalar_clear(x) ((void)(x))
#define scalar_set(r, x) (*(r) = *(x))
#define scalar_zero(x) (*(x) = 0)
#define scalar_one(x) (*(x) = 1)
#define scalar_neg(r, x) (*(r) = -*(x))
#define scalar_is_zero(x) (*(x) == 0)
#define scalar_may_be_zero(x) (*(x) == 0)
#define scalar_add(r, x, y, precision) ((void)(precision), *(r) = *(x) + *(y))
#define scalar_sub(r, x, y, precision) ((void)(precision), *(r) = *(x) - *(y))
#define scalar_mul(r, x, y, precision) ((void)(precision), *(r) = *(x) * *(y))
#define scalar_inv(r, x, precision) ((void)(precision), *(r) = 1 / *(x))
#define matrix_entry(m, i, j) ((m)->entries + (i) * (m)->columns + (j))
#define matrix_rows(m) ((m)->rows)
#define matrix_columns(m) ((m)->columns)
#define matrix_add(r, x, y, precision) ((void)(precision), matrix_combine(r, x, 1, y))
#define matrix_sub(r, x, y, precision) ((void)(precision), matrix_combine(r, x, -1, y))

static inline void scalar_set_fmpq(scalar *result, const fmpq_t x, slong precision) {
    (void)precision;
    const bool small = !COEFF_IS_MPZ(*fmpq_numref(x)) && !COEFF_IS_MPZ(*fmpq_denref(x));
    *result = small ? (double)*fmpq_numref(x) / (double)*fmpq_denref(x) : rs_fmpq_get_d(x);
}

static inline void scalar_dot(scalar *result, const scalar *x, const scalar *y, slong length,
                              slong precision) {
    (void)precision;
    double sum = 0;
    for (slong i = 0; i < length; i++)
        sum += x[i] * y[i];
    *result = sum;
}

static inline void matrix_init(matrix *m, slong rows, slong columns) {
    *m = (matrix){RS_NEW(double, rows *columns), rows, columns};
}

static inline void matrix_clear(matrix *m) {
    free(m->entries);
}

static inline void matrix_set(matrix *result, const matrix *x) {
    memcpy(result->entries, x->entries, (size_t)(x->rows * x->columns) * sizeof(double));
}

static inline void matrix_neg(matrix *result, const matrix *x) {
    for (slong k = 0; k < x->rows * x->columns; k++)
        result->entries[k] = -x->entries[k];
}

static inline void matrix_combine(matrix *result, const matrix *x, double sign, const matrix *y) {
    for (slong k = 0; k < x->rows * x->columns; k++)
        result->entries[k] = x->entries[k] + sign * y->entries[k];
}

static inline void matrix_transpose(matrix *result, const matrix *x) {
    for (slong i = 0; i < x->rows; i++)
        for (slong j = 0; j < x->columns; j++)
            *matrix_entry(result, j, i) = *matrix_entry(x, i, j);
}

/* Only a change of form multiplies matrices: `result` is zero and `y` is lower triangular. */
static inline void matrix_mul(matrix *result, const matrix *x, const matrix *y, slong precision) {
    (void)precision;
    for (slong i = 0; i < x->rows; i++)
        for (slong k = 0; k < x->columns; k++) {
            const double factor = *matrix_entry(x, i, k);
            for (slong j = 0; factor != 0 && j <= k; j++)
                *matrix_entry(result, i, j) += factor * *matrix_entry(y, k, j);
        }
}

#endif
