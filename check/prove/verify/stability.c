#include "check/prove/verify/stability.h"

#include <math.h>

#include "check/bounds.h"

int rs_stability_row(const rs_layout *layout, const rs_tableau *table, int weight) {
    if (rs_descriptor(table)->linearises == RS_LINEARISES_ALGEBRAIC)
        return -1;
    const int half = rs_tableau_is_pair(table) ? RS_PART_IMPLICIT : 0;
    return layout->first_row[half + RS_PART_WEIGHTS + weight];
}

/* The coefficient of z^power in R: 1, and then row . B^(power-1) 1. */
static rs_polynomial taylor_term(rs_algebra *algebra, int row, int power) {
    rs_polynomial weights = {0}, term = {0};
    rs_polynomial_add_si(&weights, 1, RS_ONES, power ? rs_monomial_row(algebra, row) : RS_CONSTANT);
    int vector = RS_ONES;
    for (int k = 1; k < power; k++)
        vector = rs_monomial_apply(algebra, RS_OP_APPLY, RS_MATRIX_B, vector);
    rs_polynomial_add_dot(&term, algebra, &weights, vector);
    rs_polynomial_clear(&weights);
    return term;
}

void rs_add_linear_defect(rs_polynomial *number, rs_algebra *algebra, int row, int power) {
    rs_polynomial term = taylor_term(algebra, row, power);
    rs_polynomial_add(number, algebra, NULL, RS_ONES, &term);
    rs_polynomial_clear(&term);
    fmpq_t exact;
    fmpq_init(exact);
    fmpz_set_si(fmpq_numref(exact), -1);
    fmpz_fac_ui(fmpq_denref(exact), (ulong)power);
    rs_polynomial_add_term(number, exact, RS_ONES, RS_CONSTANT);
    fmpq_clear(exact);
}

/* For a triangular B, multiplies the series of R by each factor 1 - z B_ii of Q. */
static bool add_coefficient(rs_polynomial *number, rs_algebra *algebra, int row, int power) {
    enum { MOST_TERMS = 256 }; /* unequal diagonal entries double them at each stage */
    const rs_layout *layout = algebra->layout;
    rs_polynomial series[RS_MAX_STAGES + 1] = {0};
    fmpq_t minus_one;
    fmpq_init(minus_one);
    fmpq_set_si(minus_one, -1, 1);
    for (int k = 0; k <= power; k++)
        series[k] = taylor_term(algebra, row, k);
    int i = 0;
    for (; i < layout->stages && series[power].count < MOST_TERMS; i++) {
        const int gamma = *rs_layout_entry(layout, layout->b_row + i, i);
        for (int k = power; gamma != RS_ZERO_ENTRY && k > 0; k--)
            rs_polynomial_add(series + k, algebra, minus_one, rs_monomial_unknown(algebra, gamma),
                              series + k - 1);
    }
    rs_polynomial_add(number, algebra, NULL, RS_ONES, series + power);
    for (int k = 0; k <= power; k++)
        rs_polynomial_clear(series + k);
    fmpq_clear(minus_one);
    return i == layout->stages;
}

/* P = det(I - z(B - 1 b)). Its term z^s is 0 if b is a row of B, and is that of Q times 1 - b . W 1
 * if B is regular. */
bool rs_add_numerator_term(rs_polynomial *number, rs_algebra *algebra, const rs_values *values,
                           int row, int power) {
    const rs_layout *layout = algebra->layout;
    for (int i = 0; power == layout->stages && i < layout->stages; i++)
        if (rs_layout_rows_are_tied(layout, row, layout->b_row + i))
            return true;
    if (!values->regular)
        return values->triangular && add_coefficient(number, algebra, row, power);
    rs_polynomial weights = {0};
    rs_polynomial_add_si(&weights, 1, RS_ONES, rs_monomial_row(algebra, row));
    rs_polynomial_add_dot(number, algebra, &weights,
                          rs_monomial_apply(algebra, RS_OP_APPLY, RS_MATRIX_W, RS_ONES));
    rs_polynomial_add_si(number, -1, RS_ONES, RS_CONSTANT);
    rs_polynomial_clear(&weights);
    return power == layout->stages;
}

/* Routh's test on Q(-z): all its zeros have Re z < 0 if the leading coefficients stay positive. */
static bool has_zeros_on_the_right(const arb_poly_t q, slong precision) {
    const slong length = q->length;
    arb_ptr p = _arb_vec_init(length);
    arb_t ratio;
    arb_init(ratio);
    for (slong k = 0; k < length; k++)
        arb_mul_si(p + k, q->coeffs + k, k % 2 ? -1 : 1, precision);
    slong n = length - 1;
    for (; n > 0 && arb_is_positive(p + n); n--) {
        arb_div(ratio, p + n, p + n - 1, precision);
        for (slong k = n - 2; k > 0; k -= 2)
            arb_submul(p + k, ratio, p + k - 1, precision);
    }
    const bool stable = n == 0 && arb_is_positive(p);
    arb_clear(ratio);
    _arb_vec_clear(p, length);
    return stable;
}

rs_proved_stability rs_prove_ratio_stable(const rs_rational *r, int order) {
    if (r->numerator->length > r->denominator->length ||
        !has_zeros_on_the_right(r->denominator, r->precision))
        return RS_STABILITY_UNPROVED;
    arb_poly_t growth, bottom; /* -E, and |Q|^2, in powers of y^2 */
    arb_poly_init(growth);
    arb_poly_init(bottom);
    rs_modulus_on_axis(growth, r->numerator, r->precision);
    rs_modulus_on_axis(bottom, r->denominator, r->precision);
    arb_poly_sub(growth, growth, bottom, r->precision);
    arb_poly_shift_right(growth, growth, order / 2 + 1);
    const bool bounded = rs_nonpositive_until(growth, r->precision) == INFINITY;
    arb_poly_clear(growth);
    arb_poly_clear(bottom);
    if (!bounded)
        return RS_STABILITY_UNPROVED;
    return r->numerator->length < r->denominator->length ? RS_PROVED_L_STABLE : RS_PROVED_A_STABLE;
}

rs_proved_stability rs_prove_stability(const rs_facts *facts, rs_algebra *algebra,
                                       rs_values *values, int row) {
    const int stages = algebra->layout->stages;
    rs_rational r;
    rs_rational_init(&r);
    r.precision = values->precision;
    rs_set_determinant(r.denominator, values->matrix[0] + RS_MATRIX_B, r.precision);
    arb_t value;
    arb_init(value);
    for (int k = 0; k <= stages; k++) {
        rs_polynomial term = taylor_term(algebra, row, k);
        rs_number_value(value, values, &term);
        arb_poly_set_coeff_arb(r.numerator, k, value);
        rs_polynomial_clear(&term);
    }
    arb_clear(value);
    arb_poly_mullow_classical(r.numerator, r.numerator, r.denominator, stages + 1, r.precision);
    rs_polynomial number = {0};
    for (int k = stages; k >= arb_poly_degree(r.denominator) && k > 0; k--) {
        if (rs_add_numerator_term(&number, algebra, values, row, k) &&
            rs_facts_give(NULL, &number, facts, algebra))
            arb_poly_set_coeff_si(r.numerator, k, 0);
        rs_polynomial_clear(&number);
    }
    int order = 0;
    for (; order < 2 * stages; order++) {
        rs_add_linear_defect(&number, algebra, row, order + 1);
        if (!rs_facts_give(NULL, &number, facts, algebra))
            break;
    }
    const rs_proved_stability proved = rs_prove_ratio_stable(&r, order);
    rs_rational_clear(&r);
    return proved;
}
