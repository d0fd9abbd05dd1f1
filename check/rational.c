#include "check/rational.h"

#include <string.h>

#include "base/limits.h"
#include "conditions/p_conditions.h"
#include "conditions/reached.h"

enum { MOST_EXACT_BITS = 320000 }; /* in all entries together, times the stages */

void rs_rational_init(rs_rational *function) {
    arb_poly_init(function->numerator);
    arb_poly_init(function->denominator);
    function->precision = 0;
}

void rs_rational_clear(rs_rational *function) {
    arb_poly_clear(function->numerator);
    arb_poly_clear(function->denominator);
}

void rs_require_powers(rs_program *program, int left, rs_matrix which, int right, int terms) {
    for (int k = 0; k < terms; k++) {
        if (k > 0)
            right = rs_node_apply(program, which, right);
        rs_program_require(program, left, right, NULL);
    }
}

static bool is_lower_triangular(const arb_mat_t square) {
    for (slong i = 0; i < arb_mat_nrows(square); i++)
        for (slong j = i + 1; j < arb_mat_ncols(square); j++)
            if (!arb_is_zero(arb_mat_entry(square, i, j)))
                return false;
    return true;
}

/* The matrix with the diagonal of B: in the triangular case nothing else counts. */
static rs_part implicit_part(const rs_tableau *table, rs_matrix which) {
    return which == RS_MATRIX_B && rs_descriptor(table)->coupled ? RS_PART_COUPLING : RS_PART_STAGE;
}

/* The rows and columns that remain when those of zeros are struck out in pairs, again and again.
 * Each pair is an eigenvalue that is exactly 0. */
static slong strike_out_zeros(slong *kept, const arb_mat_t square) {
    slong count = arb_mat_nrows(square);
    for (slong i = 0; i < count; i++)
        kept[i] = i;
    for (slong i = 0; i < count; i++) {
        bool row = true, column = true;
        for (slong j = 0; j < count; j++) {
            row &= arb_is_zero(arb_mat_entry(square, kept[i], kept[j])) != 0;
            column &= arb_is_zero(arb_mat_entry(square, kept[j], kept[i])) != 0;
        }
        if (row || column) {
            kept[i] = kept[--count];
            i = -1;
        }
    }
    return count;
}

/* det(I - zM) is the characteristic polynomial, reversed. */
void rs_set_determinant(arb_poly_t result, const arb_mat_t square, slong precision) {
    slong kept[RS_MAX_STAGES] = {0}, size = arb_mat_nrows(square);
    if (is_lower_triangular(square)) {
        arb_ptr diagonal = _arb_vec_init(size);
        for (slong i = 0; i < size; i++)
            arb_set(diagonal + i, arb_mat_entry(square, i, i));
        arb_poly_product_roots(result, diagonal, size, precision);
        _arb_vec_clear(diagonal, size);
    } else {
        size = strike_out_zeros(kept, square);
        arb_mat_t rest;
        arb_mat_init(rest, size, size);
        for (slong k = 0; k < size * size; k++)
            arb_set(arb_mat_entry(rest, k / size, k % size),
                    arb_mat_entry(square, kept[k / size], kept[k % size]));
        arb_mat_charpoly(result, rest, precision);
        arb_mat_clear(rest);
    }
    for (slong k = 0; 2 * k < size; k++)
        arb_swap(result->coeffs + k, result->coeffs + size - k);
    _arb_poly_normalise(result);
}

static bool are_same_number(const rs_number *first, const rs_number *second) {
    if (first->irrational || second->irrational)
        return strcmp(rs_number_text(first), rs_number_text(second)) == 0;
    return fmpq_equal(first->value, second->value);
}

/* The numerator of R is det(I - z(A - 1 b)). If b is a row of A, or a column of A is constant and
 * equal to its weight, that matrix is singular and the degree is below the number of stages. */
static bool lacks_top_term(const rs_tableau *table, int weight) {
    const rs_part part = (rs_part)(RS_PART_WEIGHTS + weight);
    if (rs_descriptor(table)->coupled || weight >= RS_WEIGHT_DENSE ||
        (weight != RS_WEIGHT_MAIN && table->embedded_as_error))
        return false;
    for (int i = 0; i < table->stages; i++) {
        bool row = true, column = true;
        for (int j = 0; j < table->stages && (row || column); j++) {
            row &= are_same_number(&rs_tableau_entry(table, RS_PART_STAGE, i, j)->number,
                                   &rs_tableau_entry(table, part, 0, j)->number);
            column &= are_same_number(&rs_tableau_entry(table, RS_PART_STAGE, j, i)->number,
                                      &rs_tableau_entry(table, part, 0, i)->number);
        }
        if (row || column)
            return true;
    }
    return false;
}

/* The program's residuals are the Taylor coefficients. Clears it. */
static void from_taylor(rs_rational *function, rs_checked_table *checked, int variant,
                        rs_matrix which, rs_program *program) {
    const rs_balls *values = rs_checked_balls(checked, variant);
    const slong terms = program->condition_count;
    function->precision = rs_checked_precision(checked, variant);
    arb_poly_t taylor;
    arb_poly_init2(taylor, terms);
    rs_evaluate_balls(taylor->coeffs, program, values, function->precision);
    _arb_poly_set_length(taylor, terms);
    _arb_poly_normalise(taylor);
    rs_set_determinant(function->denominator, values->part + implicit_part(checked->table, which),
                       function->precision);
    arb_poly_mullow_classical(function->numerator, taylor, function->denominator, terms,
                              function->precision);
    arb_poly_clear(taylor);
    rs_program_clear(program);
}

static void compile_stability(rs_program *program, const rs_tableau *table, int weight,
                              rs_matrix which) {
    rs_program_init(program, rs_dense_samples(table, 1));
    const int first = rs_node_unit(program, 0);
    rs_program_require(program, first, first, NULL); /* the constant term, 1 */
    rs_require_powers(program, rs_node_weight(program, weight), which, rs_node_ones(program),
                      table->stages);
}

void rs_stability_function(rs_rational *function, rs_checked_table *checked, int variant,
                           int weight, rs_matrix which) {
    rs_program program;
    compile_stability(&program, checked->table, weight, which);
    from_taylor(function, checked, variant, which, &program);
    if (lacks_top_term(checked->table, weight))
        arb_poly_truncate(function->numerator, checked->table->stages);
}

void rs_compile_scholz(rs_program *program, rs_scholz which, int stages) {
    rs_program_init(program, which.dense_samples);
    rs_require_scholz(program, which.q, which.weight, 0);
    rs_require_powers(program, rs_node_weight(program, which.weight), RS_MATRIX_B,
                      rs_node_scholz_v(program, which.q), stages);
}

void rs_scholz_function(rs_rational *function, rs_checked_table *checked, int variant,
                        rs_scholz which) {
    rs_program program;
    rs_compile_scholz(&program, which, checked->table->stages);
    from_taylor(function, checked, variant, RS_MATRIX_B, &program);
}

static bool is_moderate(const rs_tableau *table) {
    flint_bitcnt_t bits = 0;
    for (rs_part part = 0; part <= RS_PART_EMBEDDED; part++)
        for (int k = 0; k < table->parts[part].rows * table->parts[part].columns; k++)
            bits += fmpq_height_bits(table->parts[part].entries[k].number.value);
    return bits * (flint_bitcnt_t)table->stages <= MOST_EXACT_BITS;
}

/* Sets `result` to poly times the denominators of both, and returns its size in bits. */
static slong clear_denominators(arb_poly_t result, const fmpq_poly_t poly,
                                const fmpq_poly_t other) {
    fmpz_poly_t whole;
    fmpz_poly_init(whole);
    fmpq_poly_get_numerator(whole, poly);
    fmpz_poly_scalar_mul_fmpz(whole, whole, fmpq_poly_denref(other));
    const slong bits = FLINT_ABS(fmpz_poly_max_bits(whole));
    arb_poly_set_fmpz_poly(result, whole, bits + 2);
    fmpz_poly_clear(whole);
    return bits;
}

bool rs_exact_stability_function(rs_rational *function, rs_checked_table *checked, int weight,
                                 rs_matrix which) {
    const rs_tableau *table = checked->table;
    if (!rs_tableau_is_rational(table) || !is_moderate(table))
        return false;
    const rs_fractions *values = rs_checked_fractions(checked);
    const slong terms = table->stages + 1;
    rs_program program;
    compile_stability(&program, table, weight, which);
    fmpq *taylor = _fmpq_vec_init(terms);
    rs_evaluate_fractions(taylor, &program, values);
    fmpq_poly_t top, bottom;
    fmpq_poly_init(top);
    fmpq_poly_init(bottom);
    for (slong k = 0; k < terms; k++)
        fmpq_poly_set_coeff_fmpq(top, k, taylor + k);
    fmpq_mat_charpoly(bottom, values->part + implicit_part(table, which));
    fmpq_poly_reverse(bottom, bottom, terms);
    fmpq_poly_mullow(top, top, bottom, terms);
    const slong bits = clear_denominators(function->numerator, top, bottom) +
                       clear_denominators(function->denominator, bottom, top);
    function->precision = 2 * bits + 64 * terms + 128;
    fmpq_poly_clear(top);
    fmpq_poly_clear(bottom);
    _fmpq_vec_clear(taylor, terms);
    rs_program_clear(&program);
    return true;
}

slong rs_find_poles(acb_ptr poles, rs_checked_table *checked, const rs_rational *function) {
    const arb_mat_struct *square = rs_checked_balls(checked, rs_first_variant(checked))->part +
                                   implicit_part(checked->table, RS_MATRIX_B);
    slong count = 0;
    if (is_lower_triangular(square)) {
        for (slong i = 0; i < arb_mat_nrows(square); i++)
            if (!arb_is_zero(arb_mat_entry(square, i, i))) {
                acb_set_arb(poles + count, arb_mat_entry(square, i, i));
                acb_inv(poles + count, poles + count, checked->coarse_precision);
                count++;
            }
        return count;
    }
    enum { MOST_ITERATIONS = 400, MOST_BITS = 512 };
    const slong degree = arb_poly_degree(function->denominator);
    acb_poly_t complex_poly;
    acb_poly_init(complex_poly);
    acb_poly_set_arb_poly(complex_poly, function->denominator);
    if (degree > 0)
        count = acb_poly_find_roots(poles, complex_poly, NULL, MOST_ITERATIONS,
                                    FLINT_MIN(checked->precision, MOST_BITS));
    acb_poly_clear(complex_poly);
    return count == degree ? count : -1;
}
