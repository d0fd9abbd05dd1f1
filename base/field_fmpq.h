/* Exact arithmetic under the names of field_arb.h. Precisions are ignored. */
#ifndef RS_BASE_FIELD_H
#define RS_BASE_FIELD_H

#include "base/flint.h"

typedef fmpq scalar;
typedef fmpq_mat_struct matrix;

#define scalar_init fmpq_init
#define scalar_clear fmpq_clear
#define scalar_set fmpq_set
#define scalar_zero fmpq_zero
#define scalar_one fmpq_one
#define scalar_neg fmpq_neg
#define scalar_is_zero fmpq_is_zero
#define scalar_may_be_zero fmpq_is_zero
#define scalar_set_fmpq(r, x, precision) ((void)(precision), fmpq_set(r, x))
#define scalar_add(r, x, y, precision) ((void)(precision), fmpq_add(r, x, y))
#define scalar_sub(r, x, y, precision) ((void)(precision), fmpq_sub(r, x, y))
#define scalar_mul(r, x, y, precision) ((void)(precision), fmpq_mul(r, x, y))
#define scalar_inv(r, x, precision) ((void)(precision), fmpq_inv(r, x))
#define matrix_init fmpq_mat_init
#define matrix_clear fmpq_mat_clear
#define matrix_set fmpq_mat_set
#define matrix_neg fmpq_mat_neg
#define matrix_add(r, x, y, precision) ((void)(precision), fmpq_mat_add(r, x, y))
#define matrix_sub(r, x, y, precision) ((void)(precision), fmpq_mat_sub(r, x, y))
#define matrix_mul(r, x, y, precision) ((void)(precision), fmpq_mat_mul(r, x, y))
#define matrix_transpose fmpq_mat_transpose
#define matrix_entry fmpq_mat_entry
#define matrix_rows fmpq_mat_nrows
#define matrix_columns fmpq_mat_ncols

static inline void scalar_dot(scalar *result, const scalar *x, const scalar *y, slong length,
                              slong precision) {
    (void)precision;
    fmpq_zero(result);
    for (slong i = 0; i < length; i++)
        fmpq_addmul(result, x + i, y + i);
}

#endif
