#include "check/prove/verify/algebra.h"

#include <string.h>

#include "base/memory.h"

static rs_stage_set only(int stage) {
    return (rs_stage_set)1 << stage;
}

static rs_stage_set row_support(const rs_layout *layout, int row) {
    rs_stage_set support = 0;
    for (int j = 0; j < layout->stages; j++)
        if (row >= layout->rows || *rs_layout_entry(layout, row, j) != RS_ZERO_ENTRY)
            support |= only(j);
    return support;
}

/* W is a polynomial in B, so its pattern lies in the transitive closure of I + B. */
static void set_patterns(rs_algebra *algebra) {
    const rs_layout *layout = algebra->layout;
    rs_stage_set *w = algebra->pattern[RS_MATRIX_W];
    for (int i = 0; i < layout->stages; i++) {
        const rs_stage_set b = row_support(layout, layout->b_row + i);
        algebra->pattern[RS_MATRIX_A][i] = row_support(layout, i);
        algebra->pattern[RS_MATRIX_B][i] = b;
        algebra->pattern[RS_MATRIX_N][i] = b & ~only(i);
        w[i] = b | only(i);
    }
    for (int k = 0; k < layout->stages; k++)
        for (int i = 0; i < layout->stages; i++)
            w[i] |= w[i] & only(k) ? w[k] : 0;
}

rs_stage_set rs_support_of_image(const rs_algebra *algebra, rs_op op, rs_matrix which,
                                 rs_stage_set support) {
    const rs_stage_set *rows = algebra->pattern[which];
    rs_stage_set image = 0;
    for (int i = 0; i < algebra->layout->stages; i++)
        if (op == RS_OP_APPLY ? rows[i] & support : only(i) & support)
            image |= op == RS_OP_APPLY ? only(i) : rows[i];
    return image;
}

static rs_stage_set support_of(const rs_algebra *algebra, rs_node node) {
    switch (node.op) {
    case RS_OP_UNIT:
        return only(node.first);
    case RS_OP_WEIGHT:
        return row_support(algebra->layout, node.first);
    case RS_OP_PRODUCT:
        return algebra->support[node.first] & algebra->support[node.second];
    case RS_OP_APPLY:
    case RS_OP_TRANSPOSED:
        return rs_support_of_image(algebra, node.op, (rs_matrix)node.second,
                                   algebra->support[node.first]);
    default:
        return row_support(algebra->layout, algebra->layout->rows);
    }
}

/* Every new node passes through here before the next is made. */
static int noted(rs_algebra *algebra, int monomial) {
    if (monomial == algebra->count) {
        RS_GROW(rs_stage_set, algebra->support, algebra->count);
        algebra->support[algebra->count++] = support_of(algebra, rs_monomial(algebra, monomial));
    }
    return monomial;
}

void rs_algebra_init(rs_algebra *algebra, const rs_layout *layout) {
    *algebra = (rs_algebra){.layout = layout};
    set_patterns(algebra);
    rs_program_init(&algebra->monomials, 0);
    noted(algebra, rs_node_ones(&algebra->monomials));
    rs_monomial_unit(algebra, 0);
}

void rs_algebra_init_copy(rs_algebra *algebra, const rs_layout *layout, const rs_program *from) {
    *algebra = (rs_algebra){.layout = layout};
    set_patterns(algebra);
    rs_program_init_copy(&algebra->monomials, from);
    for (int k = 0; k < from->node_count; k++)
        noted(algebra, k);
}

void rs_algebra_clear(rs_algebra *algebra) {
    rs_program_clear(&algebra->monomials);
    free(algebra->support);
}

int rs_monomial_unit(rs_algebra *algebra, int stage) {
    return noted(algebra, rs_node_unit(&algebra->monomials, stage));
}

int rs_monomial_row(rs_algebra *algebra, int row) {
    return noted(algebra, rs_node_stored_row(&algebra->monomials, row));
}

int rs_monomial_unknown(rs_algebra *algebra, int unknown) {
    return rs_monomial_row(algebra, algebra->layout->rows + unknown);
}

/* B W = W B = I. */
int rs_monomial_apply(rs_algebra *algebra, rs_op op, rs_matrix which, int monomial) {
    const int b = algebra->layout->b_row ? RS_MATRIX_B : RS_MATRIX_A;
    const int matrix = which == RS_MATRIX_B ? b : (int)which;
    const rs_node inner = rs_monomial(algebra, monomial);
    if (inner.op == op && ((matrix == b && inner.second == RS_MATRIX_W) ||
                           (matrix == RS_MATRIX_W && inner.second == b)))
        return inner.first;
    return noted(algebra, (op == RS_OP_APPLY ? rs_node_apply : rs_node_transposed)(
                              &algebra->monomials, (rs_matrix)matrix, monomial));
}

static int insert_factors(int *factors, int count, const rs_algebra *algebra, int monomial) {
    const rs_node node = rs_monomial(algebra, monomial);
    if (node.op == RS_OP_PRODUCT)
        return insert_factors(factors, insert_factors(factors, count, algebra, node.first), algebra,
                              node.second);
    if (node.op == RS_OP_ONES)
        return count;
    if (count == RS_MOST_FACTORS)
        abort(); /* the limits on orders and stages keep products far shorter */
    int at = count;
    for (; at > 0 && factors[at - 1] > monomial; at--)
        factors[at] = factors[at - 1];
    factors[at] = monomial;
    return count + 1;
}

int rs_monomial_factors(int *factors, const rs_algebra *algebra, int monomial) {
    return insert_factors(factors, 0, algebra, monomial);
}

/* A unit vector is its own square. */
static int product_of(rs_algebra *algebra, const int *factors, int count) {
    int product = RS_ONES;
    for (int k = 0; k < count; k++)
        if (k == 0 || factors[k] != factors[k - 1] ||
            rs_monomial(algebra, factors[k]).op != RS_OP_UNIT)
            product = noted(algebra, rs_node_product(&algebra->monomials, product, factors[k]));
    return product;
}

int rs_monomial_product(rs_algebra *algebra, int first, int second) {
    if (first == RS_ONES || second == RS_ONES)
        return first == RS_ONES ? second : first;
    int factors[RS_MOST_FACTORS];
    const int count = rs_monomial_factors(factors, algebra, first);
    return product_of(algebra, factors, insert_factors(factors, count, algebra, second));
}

int rs_scalar_quotient(rs_algebra *algebra, int scalar, int divisor) {
    if (divisor == RS_ONES || scalar == RS_ONES || scalar == divisor)
        return divisor == RS_ONES ? scalar : scalar == divisor ? RS_ONES : -1;
    int factors[RS_MOST_FACTORS], removed[RS_MOST_FACTORS], kept = 0, matched = 0;
    const int count = rs_monomial_factors(factors, algebra, scalar);
    const int wanted = rs_monomial_factors(removed, algebra, divisor);
    algebra->steps += count + wanted;
    for (int k = 0; k < count; k++)
        if (matched < wanted && factors[k] == removed[matched])
            matched++;
        else
            factors[kept++] = factors[k];
    return matched == wanted ? product_of(algebra, factors, kept) : -1;
}

/* (M^T u) . v = u . (M v). */
int rs_monomial_dot(rs_algebra *algebra, int first, int second) {
    int factors[RS_MOST_FACTORS];
    const int count =
        insert_factors(factors, rs_monomial_factors(factors, algebra, first), algebra, second);
    for (int k = 0; k < count; k++) {
        const rs_node factor = rs_monomial(algebra, factors[k]);
        if (factor.op != RS_OP_TRANSPOSED)
            continue;
        memmove(factors + k, factors + k + 1, (size_t)(count - k - 1) * sizeof(int));
        const int rest = product_of(algebra, factors, count - 1);
        return rs_monomial_dot(
            algebra, factor.first,
            rs_monomial_apply(algebra, RS_OP_APPLY, (rs_matrix)factor.second, rest));
    }
    return product_of(algebra, factors, count);
}

void rs_polynomial_clear(rs_polynomial *polynomial) {
    for (int k = 0; k < polynomial->count; k++)
        fmpq_clear(&polynomial->terms[k].fraction);
    free(polynomial->terms);
    *polynomial = (rs_polynomial){0};
}

void rs_polynomial_add_term(rs_polynomial *sum, const fmpq_t fraction, int scalar, int monomial) {
    int at = 0;
    while (at < sum->count &&
           (sum->terms[at].monomial != monomial ? sum->terms[at].monomial > monomial
                                                : sum->terms[at].scalar > scalar))
        at++;
    if (at == sum->count || sum->terms[at].monomial != monomial ||
        sum->terms[at].scalar != scalar) {
        sum->terms = rs_reallocate(sum->terms, (size_t)(sum->count + 1) * sizeof(rs_term));
        memmove(sum->terms + at + 1, sum->terms + at,
                (size_t)(sum->count++ - at) * sizeof(rs_term));
        sum->terms[at] = (rs_term){.monomial = monomial, .scalar = scalar};
        fmpq_init(&sum->terms[at].fraction);
    }
    rs_term *term = sum->terms + at;
    fmpq_add(&term->fraction, &term->fraction, fraction);
    if (fmpq_is_zero(&term->fraction))
        memmove(term, term + 1, (size_t)(--sum->count - at) * sizeof(rs_term));
}

void rs_polynomial_add_si(rs_polynomial *sum, slong whole, int scalar, int monomial) {
    fmpq_t fraction;
    fmpq_init(fraction);
    fmpq_set_si(fraction, whole, 1);
    rs_polynomial_add_term(sum, fraction, scalar, monomial);
    fmpq_clear(fraction);
}

void rs_polynomial_add(rs_polynomial *sum, rs_algebra *algebra, const fmpq_t fraction, int scalar,
                       const rs_polynomial *other) {
    fmpq_t product;
    fmpq_init(product);
    for (int k = 0; k < other->count; k++) {
        const rs_term *term = &other->terms[k];
        fmpq_set(product, &term->fraction);
        if (fraction)
            fmpq_mul(product, product, fraction);
        rs_polynomial_add_term(sum, product, rs_monomial_product(algebra, scalar, term->scalar),
                               term->monomial);
    }
    fmpq_clear(product);
}

void rs_polynomial_add_image(rs_polynomial *sum, rs_algebra *algebra, rs_op op, rs_matrix which,
                             const rs_polynomial *vector) {
    for (int k = 0; k < vector->count; k++) {
        const rs_term *term = &vector->terms[k];
        const int image = rs_monomial_apply(algebra, op, which == RS_MATRIX_N ? RS_MATRIX_B : which,
                                            term->monomial);
        rs_polynomial_add_term(sum, &term->fraction, term->scalar, image);
    }
    if (which != RS_MATRIX_N)
        return;
    const int gamma = *rs_layout_entry(algebra->layout, algebra->layout->b_row, 0);
    fmpq_t minus_one;
    fmpq_init(minus_one);
    fmpq_set_si(minus_one, -1, 1);
    rs_polynomial_add(sum, algebra, minus_one, rs_monomial_unknown(algebra, gamma), vector);
    fmpq_clear(minus_one);
}

/* The unknown that a number is, if it has the form e_i . row, e_i . A e_j or e_i . B e_j. */
static int entry_of(const rs_algebra *algebra, int monomial) {
    const rs_layout *layout = algebra->layout;
    const rs_node node = rs_monomial(algebra, monomial);
    for (int swap = 0; node.op == RS_OP_PRODUCT && swap < 2; swap++) {
        const rs_node unit = rs_monomial(algebra, swap ? node.second : node.first);
        const rs_node other = rs_monomial(algebra, swap ? node.first : node.second);
        if (unit.op == RS_OP_UNIT && other.op == RS_OP_WEIGHT && other.first < layout->rows)
            return *rs_layout_entry(layout, other.first, unit.first);
        if (unit.op == RS_OP_UNIT && other.op == RS_OP_APPLY && other.second != RS_MATRIX_W &&
            rs_monomial(algebra, other.first).op == RS_OP_UNIT)
            return *rs_layout_entry(layout,
                                    (other.second == RS_MATRIX_B ? layout->b_row : 0) + unit.first,
                                    rs_monomial(algebra, other.first).first);
    }
    return RS_ZERO_ENTRY;
}

void rs_polynomial_add_dot(rs_polynomial *sum, rs_algebra *algebra, const rs_polynomial *vector,
                           int monomial) {
    for (int k = 0; k < vector->count; k++) {
        const rs_term *term = &vector->terms[k];
        if (!(algebra->support[term->monomial] & algebra->support[monomial]))
            continue;
        int number = rs_monomial_dot(algebra, term->monomial, monomial), scalar = term->scalar;
        if (!algebra->support[number])
            continue;
        const int unknown = entry_of(algebra, number);
        if (unknown != RS_ZERO_ENTRY)
            scalar = rs_monomial_product(algebra, scalar, rs_monomial_unknown(algebra, unknown));
        if (unknown != RS_ZERO_ENTRY || rs_monomial(algebra, number).op == RS_OP_UNIT)
            number = RS_CONSTANT;
        rs_polynomial_add_term(sum, &term->fraction, scalar, number);
    }
}
