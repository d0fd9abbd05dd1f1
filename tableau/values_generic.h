/* The change of form, over the field included before this file. The formulas are in tableau.h. */
#ifndef RS_TABLEAU_VALUES_GENERIC_H
#define RS_TABLEAU_VALUES_GENERIC_H

#include "base/triangular_generic.h"
#include "tableau/values.h"

static inline void init_parts(matrix *part, rs_error_signs *signs, const rs_tableau *table) {
    *signs = (rs_error_signs){{table->embedded_as_error}};
    for (int k = 0; k < 2 && table->pair[k]; k++)
        signs->of[k] = table->pair[k]->embedded_as_error;
    for (rs_part p = 0; p < RS_PAIR_PART_COUNT; p++)
        matrix_init(part + p,
                    p < rs_tableau_part_count(table) ? rs_tableau_array(table, p)->rows : 0,
                    p == RS_PART_DIAGONAL ? 1 : table->stages);
}

static inline void copy_parts(matrix *copy, const matrix *part) {
    for (rs_part p = 0; p < RS_PAIR_PART_COUNT; p++) {
        matrix_init(copy + p, matrix_rows(part + p), matrix_columns(part + p));
        matrix_set(copy + p, part + p);
    }
}

static inline void clear_parts(matrix *part) {
    for (rs_part p = 0; p < RS_PAIR_PART_COUNT; p++)
        matrix_clear(part + p);
}

static inline void sum_rows(scalar *sums, const matrix *part, rs_part which, slong precision) {
    const matrix *summed = part + rs_part_summed(which);
    for (slong i = 0; i < matrix_columns(summed); i++) {
        scalar_zero(sums + i);
        for (slong j = 0; i < matrix_rows(summed) && j < matrix_columns(summed); j++)
            scalar_add(sums + i, sums + i, matrix_entry(summed, i, j), precision);
    }
}

/* Both directions multiply by one matrix and replace the embedded row by its difference. */
static inline void multiply_parts(matrix *part, const matrix *factor, slong precision) {
    const rs_part multiplied[] = {RS_PART_STAGE, RS_PART_WEIGHTS, RS_PART_EMBEDDED, RS_PART_DENSE};
    if (matrix_rows(part + RS_PART_EMBEDDED))
        matrix_sub(part + RS_PART_EMBEDDED, part + RS_PART_WEIGHTS, part + RS_PART_EMBEDDED,
                   precision);
    matrix_neg(part + RS_PART_DENSE, part + RS_PART_DENSE);
    for (int k = 0; k < 4; k++) {
        matrix *target = part + multiplied[k], product;
        if (!matrix_rows(target))
            continue;
        matrix_init(&product, matrix_rows(target), matrix_columns(target));
        matrix_mul(&product, target, factor, precision);
        matrix_set(target, &product);
        matrix_clear(&product);
    }
}

static inline bool to_transformed(matrix *part, matrix *inverse, slong precision) {
    matrix *coupling = part + RS_PART_COUPLING, *diagonal = part + RS_PART_DIAGONAL;
    if (!invert_lower(inverse, coupling, precision))
        return false;
    multiply_parts(part, inverse, precision);
    matrix_clear(diagonal);
    matrix_init(diagonal, 1, 1);
    scalar_set(matrix_entry(diagonal, 0, 0), matrix_entry(coupling, 0, 0));
    matrix_neg(coupling, inverse);
    for (slong i = 0; i < matrix_rows(coupling); i++)
        scalar_zero(matrix_entry(coupling, i, i));
    return true;
}

static inline bool to_classical(matrix *part, matrix *gamma, slong precision) {
    matrix *coupling = part + RS_PART_COUPLING, *diagonal = part + RS_PART_DIAGONAL;
    if (scalar_may_be_zero(matrix_entry(diagonal, 0, 0)))
        return false;
    matrix_neg(coupling, coupling);
    for (slong i = 0; i < matrix_rows(coupling); i++)
        scalar_inv(matrix_entry(coupling, i, i), matrix_entry(diagonal, 0, 0), precision);
    invert_lower(gamma, coupling, precision);
    for (slong i = 0; i < matrix_rows(gamma); i++)
        scalar_set(matrix_entry(gamma, i, i), matrix_entry(diagonal, 0, 0));
    multiply_parts(part, gamma, precision);
    matrix_set(coupling, gamma);
    matrix_clear(diagonal);
    matrix_init(diagonal, 0, 1);
    return true;
}

static inline bool convert_parts(matrix *part, rs_error_signs *signs, rs_form *current,
                                 rs_form form, slong precision) {
    for (int k = 0; k < 2; k++) {
        matrix *weights = part + k * RS_PART_IMPLICIT + RS_PART_WEIGHTS, *embedded = weights + 1;
        if (signs->of[k] > 0)
            matrix_sub(embedded, weights, embedded, precision);
        else if (signs->of[k] < 0)
            matrix_add(embedded, weights, embedded, precision);
        signs->of[k] = 0;
    }
    if (form == *current || form == RS_FORM_AUTO)
        return true;
    const slong stages = matrix_rows(part + RS_PART_COUPLING);
    if (stages == 0)
        return false;
    matrix factor;
    matrix_init(&factor, stages, stages);
    const bool done = form == RS_FORM_TRANSFORMED ? to_transformed(part, &factor, precision)
                                                  : to_classical(part, &factor, precision);
    matrix_clear(&factor);
    if (done)
        *current = form;
    return done;
}

#endif
