/* Ball arithmetic under the names that field_fmpq.h gives to exact arithmetic. A source file
 * includes one of the two and then a *_generic.h, so one algorithm serves both. */
#ifndef RS_BASE_FIELD_H
#define RS_BASE_FIELD_H

#include "base/flint.h"

typedef arb_struct scalar;
typedef arb_mat_struct matrix;

#define scalar_init arb_init
#define scalar_clear arb_clear
#define scalar_set arb_set
#define scalar_zero arb_zero
#define scalar_one arb_one
#define scalar_neg arb_neg
#define scalar_is_zero arb_is_zero
#define scalar_may_be_zero arb_contains_zero
#define scalar_set_fmpq arb_set_fmpq
#define scalar_add arb_add
#define scalar_sub arb_sub
#define scalar_mul arb_mul
#define scalar_inv arb_inv
#define matrix_init arb_mat_init
#define matrix_clear arb_mat_clear
#define matrix_set arb_mat_set
#define matrix_neg arb_mat_neg
#define matrix_add arb_mat_add
#define matrix_sub arb_mat_sub
#define matrix_mul arb_mat_mul_classical
#define matrix_transpose arb_mat_transpose
#define matrix_entry arb_mat_entry
#define matrix_rows arb_mat_nrows
#define matrix_columns arb_mat_ncols

static inline void scalar_dot(scalar *result, const scalar *x, const scalar *y, slong length,
                              slong precision) {
    arb_dot(result, NULL, 0, x, 1, y, 1, length, precision);
}

#endif
