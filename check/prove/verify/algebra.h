/* Expressions in the unknowns of a layout, and the exact rules that rewrite them.
 *
 * A monomial is a vector with an entry for each stage. It is the vector of ones, a unit vector, a
 * row of weights or an unknown times the ones; or A, B, W = B^-1 or a transpose times a monomial;
 * or an element-wise product of monomials. It is a node of a program, so equal ones have one index.
 *
 * A polynomial is a sum of terms fraction * scalar * monomial, where the scalar is a product of
 * unknowns. It stands for a vector, or for a number: the sum of that vector's entries. As a number,
 * a unit vector is the constant 1.
 *
 * Every function keeps the value of an expression, for all values of the unknowns at which B is
 * regular, or for all values if W does not occur. */
#ifndef RS_CHECK_PROVE_VERIFY_ALGEBRA_H
#define RS_CHECK_PROVE_VERIFY_ALGEBRA_H

#include "base/limits.h"
#include "check/prove/verify/layout.h"
#include "conditions/program.h"

enum { RS_ONES, RS_CONSTANT }; /* the first two monomials */
enum { RS_MOST_FACTORS = 4 * RS_MAX_STAGES };

typedef uint64_t rs_stage_set;

typedef struct {
    const rs_layout *layout;
    rs_program monomials;
    int count;
    rs_stage_set *support; /* for each monomial, the entries that the layout does not make 0 */
    rs_stage_set pattern[RS_MATRIX_COUNT][RS_MAX_STAGES]; /* the same for the rows of a matrix */
    long steps; /* spent on dividing scalars, which the search counts as work */
} rs_algebra;

void rs_algebra_init(rs_algebra *algebra, const rs_layout *layout);
void rs_algebra_clear(rs_algebra *algebra);

/* Takes the monomials of another algebra under the same indices, and finds their supports anew. */
void rs_algebra_init_copy(rs_algebra *algebra, const rs_layout *layout, const rs_program *from);

static inline rs_node rs_monomial(const rs_algebra *algebra, int monomial) {
    return algebra->monomials.nodes[monomial];
}

int rs_monomial_unit(rs_algebra *algebra, int stage);
int rs_monomial_row(rs_algebra *algebra, int row);
int rs_monomial_unknown(rs_algebra *algebra, int unknown);

/* `op` is RS_OP_APPLY or RS_OP_TRANSPOSED, and `which` is A, B or W. */
int rs_monomial_apply(rs_algebra *algebra, rs_op op, rs_matrix which, int monomial);
int rs_monomial_product(rs_algebra *algebra, int first, int second);

/* Lists the factors of a product, in rising order, and returns how many there are. */
int rs_monomial_factors(int *factors, const rs_algebra *algebra, int monomial);

/* The scalar that `divisor` must be multiplied by to give `scalar`, or -1 if there is none. */
int rs_scalar_quotient(rs_algebra *algebra, int scalar, int divisor);

/* Where a matrix times a vector may be other than 0. `which` may also be N. */
rs_stage_set rs_support_of_image(const rs_algebra *algebra, rs_op op, rs_matrix which,
                                 rs_stage_set support);

typedef struct {
    int monomial, scalar;
    fmpq fraction;
} rs_term;

/* Zero it to start. The terms fall by monomial, then by scalar. */
typedef struct {
    rs_term *terms;
    int count;
} rs_polynomial;

/* Leaves 0. */
void rs_polynomial_clear(rs_polynomial *polynomial);

void rs_polynomial_add_term(rs_polynomial *sum, const fmpq_t fraction, int scalar, int monomial);
void rs_polynomial_add_si(rs_polynomial *sum, slong whole, int scalar, int monomial);

/* sum += fraction * scalar * other. A NULL fraction is 1. */
void rs_polynomial_add(rs_polynomial *sum, rs_algebra *algebra, const fmpq_t fraction, int scalar,
                       const rs_polynomial *other);

/* sum += a matrix, or its transpose, times a vector. If the layout has one gamma, `which` may also
 * be N, which is B - gamma I. */
void rs_polynomial_add_image(rs_polynomial *sum, rs_algebra *algebra, rs_op op, rs_matrix which,
                             const rs_polynomial *vector);

/* sum += the number vector . monomial. */
void rs_polynomial_add_dot(rs_polynomial *sum, rs_algebra *algebra, const rs_polynomial *vector,
                           int monomial);

/* The monomial whose entries add up to first . second, with transposes moved to the other side. */
int rs_monomial_dot(rs_algebra *algebra, int first, int second);

#endif
