#include "check/prove/verify/values.h"

#include "base/field_arb.h"
#include "base/memory.h"
#include "base/triangular_generic.h"

static void load_row(arb_ptr vector, const rs_values *values, int row) {
    const rs_layout *layout = values->algebra->layout;
    for (int j = 0; j < layout->stages; j++) {
        const int unknown =
            row < layout->rows ? *rs_layout_entry(layout, row, j) : row - layout->rows;
        if (unknown != RS_ZERO_ENTRY)
            arb_set_round(vector + j, values->unknowns + unknown, values->precision);
    }
}

void rs_values_init(rs_values *values, const rs_algebra *algebra, arb_srcptr unknowns,
                    slong precision) {
    const int stages = algebra->layout->stages;
    *values = (rs_values){algebra, unknowns, precision,
                          .triangular = rs_layout_is_triangular(algebra->layout)};
    arb_mat_struct *plain = values->matrix[0], *w = plain + RS_MATRIX_W;
    for (int k = 0; k < RS_MATRIX_N; k++) {
        arb_mat_init(plain + k, stages, stages);
        arb_mat_init(values->matrix[1] + k, stages, stages);
    }
    for (int i = 0; i < stages; i++) {
        load_row(arb_mat_entry(plain + RS_MATRIX_A, i, 0), values, i);
        load_row(arb_mat_entry(plain + RS_MATRIX_B, i, 0), values, algebra->layout->b_row + i);
    }
    values->regular = values->triangular ? invert_lower(w, plain + RS_MATRIX_B, precision)
                                         : arb_mat_inv(w, plain + RS_MATRIX_B, precision);
    for (int i = 0; !values->regular && i < stages; i++)
        _arb_vec_indeterminate(arb_mat_entry(w, i, 0), stages);
    for (int k = 0; k < RS_MATRIX_N; k++)
        arb_mat_transpose(values->matrix[1] + k, plain + k);
}

void rs_values_clear(rs_values *values) {
    for (int k = 0; k < RS_MATRIX_N; k++) {
        arb_mat_clear(values->matrix[0] + k);
        arb_mat_clear(values->matrix[1] + k);
    }
    for (int k = 0; k < values->vector_count; k++)
        if (values->vectors[k])
            _arb_vec_clear(values->vectors[k], values->algebra->layout->stages);
    free(values->vectors);
}

static void multiply(arb_ptr result, const rs_values *values, bool transposed, int which,
                     arb_srcptr vector) {
    const int stages = values->algebra->layout->stages;
    for (int i = 0; i < stages; i++)
        arb_dot(result + i, NULL, 0, arb_mat_entry(values->matrix[transposed] + which, i, 0), 1,
                vector, 1, stages, values->precision);
}

static void multiply_entries(arb_ptr result, const rs_values *values, arb_srcptr first,
                             arb_srcptr second) {
    for (int i = 0; i < values->algebra->layout->stages; i++)
        arb_mul(result + i, first + i, second + i, values->precision);
}

arb_srcptr rs_vector_value(rs_values *values, int monomial) {
    while (values->vector_count <= monomial) {
        RS_GROW(arb_ptr, values->vectors, values->vector_count);
        values->vectors[values->vector_count++] = NULL;
    }
    if (values->vectors[monomial])
        return values->vectors[monomial];
    const int stages = values->algebra->layout->stages;
    const rs_node node = rs_monomial(values->algebra, monomial);
    arb_ptr vector = values->vectors[monomial] = _arb_vec_init(stages);
    if (node.op == RS_OP_ONES || node.op == RS_OP_UNIT) {
        for (int i = 0; i < stages; i++)
            arb_set_ui(vector + i, node.op == RS_OP_ONES || i == node.first);
    } else if (node.op == RS_OP_WEIGHT) {
        load_row(vector, values, node.first);
    } else if (node.op == RS_OP_PRODUCT) {
        multiply_entries(vector, values, rs_vector_value(values, node.first),
                         rs_vector_value(values, node.second));
    } else {
        multiply(vector, values, node.op == RS_OP_TRANSPOSED, node.second,
                 rs_vector_value(values, node.first));
    }
    return vector;
}

/* fraction * (the sum of the entries of the term's monomial). */
static void sum_of_term(arb_t sum, rs_values *values, const rs_term *term) {
    arb_dot(sum, NULL, 0, rs_vector_value(values, term->monomial), 1,
            rs_vector_value(values, RS_ONES), 1, values->algebra->layout->stages,
            values->precision);
    arb_mul_fmpz(sum, sum, fmpq_numref(&term->fraction), values->precision);
    arb_div_fmpz(sum, sum, fmpq_denref(&term->fraction), values->precision);
}

void rs_number_value(arb_t value, rs_values *values, const rs_polynomial *number) {
    arb_t sum;
    arb_init(sum);
    arb_zero(value);
    for (int k = 0; k < number->count; k++) {
        sum_of_term(sum, values, &number->terms[k]);
        arb_addmul(value, sum, rs_vector_value(values, number->terms[k].scalar), values->precision);
    }
    arb_clear(sum);
}

/* The gradient of factor * (row . vector) by the entries of the row. */
static void add_to_row(arb_ptr gradient, const rs_values *values, int row, const arb_t factor,
                       arb_srcptr vector) {
    const rs_layout *layout = values->algebra->layout;
    for (int j = 0; j < layout->stages && !arb_is_zero(factor); j++) {
        const int unknown =
            row < layout->rows ? *rs_layout_entry(layout, row, j) : row - layout->rows;
        if (unknown != RS_ZERO_ENTRY)
            arb_addmul(gradient + unknown, factor, vector + j, values->precision);
    }
}

static void add_gradient_of_dot(arb_ptr gradient, rs_values *values, arb_srcptr fixed,
                                int monomial);

/* d(u . M v) = u . dM v + (M^T u) . dv, and u . dW v = -(W^T u) . dB (W v). With M^T in place of M,
 * the two vectors around dM change sides. */
static void add_gradient_of_image(arb_ptr gradient, rs_values *values, arb_srcptr fixed,
                                  int monomial) {
    const rs_layout *layout = values->algebra->layout;
    const rs_node node = rs_monomial(values->algebra, monomial);
    const bool transposed = node.op == RS_OP_TRANSPOSED, inverse = node.second == RS_MATRIX_W;
    arb_ptr inner = _arb_vec_init(layout->stages);
    multiply(inner, values, !transposed, node.second, fixed);
    add_gradient_of_dot(gradient, values, inner, node.first);
    _arb_vec_neg(inner, inner, layout->stages);
    arb_srcptr left = inverse ? inner : fixed;
    arb_srcptr right = rs_vector_value(values, inverse ? monomial : node.first);
    for (int i = 0; i < layout->stages; i++)
        add_to_row(gradient, values, (node.second == RS_MATRIX_A ? 0 : layout->b_row) + i,
                   (transposed ? right : left) + i, transposed ? left : right);
    _arb_vec_clear(inner, layout->stages);
}

/* The gradient of fixed . monomial, where `fixed` counts as constant. */
static void add_gradient_of_dot(arb_ptr gradient, rs_values *values, arb_srcptr fixed,
                                int monomial) {
    const int stages = values->algebra->layout->stages;
    const rs_node node = rs_monomial(values->algebra, monomial);
    if (node.op == RS_OP_WEIGHT) {
        add_to_row(gradient, values, node.first, rs_vector_value(values, RS_ONES), fixed);
    } else if (node.op == RS_OP_PRODUCT) {
        arb_ptr inner = _arb_vec_init(stages);
        multiply_entries(inner, values, fixed, rs_vector_value(values, node.second));
        add_gradient_of_dot(gradient, values, inner, node.first);
        multiply_entries(inner, values, fixed, rs_vector_value(values, node.first));
        add_gradient_of_dot(gradient, values, inner, node.second);
        _arb_vec_clear(inner, stages);
    } else if (node.op == RS_OP_APPLY || node.op == RS_OP_TRANSPOSED) {
        add_gradient_of_image(gradient, values, fixed, monomial);
    }
}

void rs_add_gradient(arb_ptr gradient, rs_values *values, const rs_polynomial *number) {
    const int stages = values->algebra->layout->stages;
    arb_ptr fixed = _arb_vec_init(stages);
    for (int k = 0; k < number->count; k++) {
        const rs_term *term = &number->terms[k];
        arb_set_fmpq(fixed, &term->fraction, values->precision);
        arb_mul(fixed, fixed, rs_vector_value(values, term->scalar), values->precision);
        for (int i = 1; i < stages; i++)
            arb_set(fixed + i, fixed);
        add_gradient_of_dot(gradient, values, fixed, term->monomial);
        _arb_vec_zero(fixed, stages);
        sum_of_term(fixed, values, term);
        add_gradient_of_dot(gradient, values, fixed, term->scalar);
    }
    _arb_vec_clear(fixed, stages);
}
