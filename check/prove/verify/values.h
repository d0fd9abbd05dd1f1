/* The values and the derivatives of expressions, enclosed for all unknowns in given balls. */
#ifndef RS_CHECK_PROVE_VERIFY_VALUES_H
#define RS_CHECK_PROVE_VERIFY_VALUES_H

#include "check/prove/verify/algebra.h"

typedef struct {
    const rs_algebra *algebra;
    arb_srcptr unknowns; /* borrowed; none may change once it has been read */
    slong precision;
    bool triangular, regular; /* B is lower triangular; B is proved regular, else W is unbounded */
    arb_mat_struct matrix[2][RS_MATRIX_N]; /* A, B and W; then their transposes */
    arb_ptr *vectors;                      /* for each monomial, made on first use */
    int vector_count;
} rs_values;

void rs_values_init(rs_values *values, const rs_algebra *algebra, arb_srcptr unknowns,
                    slong precision);
void rs_values_clear(rs_values *values);

/* The entries of a monomial. Those of a scalar are all the same. */
arb_srcptr rs_vector_value(rs_values *values, int monomial);

void rs_number_value(arb_t value, rs_values *values, const rs_polynomial *number);

/* Adds the derivative by each unknown to its place in `gradient`. */
void rs_add_gradient(arb_ptr gradient, rs_values *values, const rs_polynomial *number);

#endif
