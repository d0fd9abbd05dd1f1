#include "check/diagnose/doubles.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

/* Plain doubles under the names of base/field_arb.h. Precisions are ignored. */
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

static void scalar_set_fmpq(scalar *result, const fmpq_t x, slong precision) {
    (void)precision;
    const bool small = !COEFF_IS_MPZ(*fmpq_numref(x)) && !COEFF_IS_MPZ(*fmpq_denref(x));
    *result = small ? (double)*fmpq_numref(x) / (double)*fmpq_denref(x) : rs_fmpq_get_d(x);
}

static void scalar_dot(scalar *result, const scalar *x, const scalar *y, slong length,
                       slong precision) {
    (void)precision;
    double sum = 0;
    for (slong i = 0; i < length; i++)
        sum += x[i] * y[i];
    *result = sum;
}

static void matrix_init(matrix *m, slong rows, slong columns) {
    *m = (matrix){RS_NEW(double, rows *columns), rows, columns};
}

static void matrix_clear(matrix *m) {
    free(m->entries);
}

static void matrix_set(matrix *result, const matrix *x) {
    memcpy(result->entries, x->entries, (size_t)(x->rows * x->columns) * sizeof(double));
}

static void matrix_neg(matrix *result, const matrix *x) {
    for (slong k = 0; k < x->rows * x->columns; k++)
        result->entries[k] = -x->entries[k];
}

static void matrix_combine(matrix *result, const matrix *x, double sign, const matrix *y) {
    for (slong k = 0; k < x->rows * x->columns; k++)
        result->entries[k] = x->entries[k] + sign * y->entries[k];
}

static void matrix_transpose(matrix *result, const matrix *x) {
    for (slong i = 0; i < x->rows; i++)
        for (slong j = 0; j < x->columns; j++)
            *matrix_entry(result, j, i) = *matrix_entry(x, i, j);
}

/* Only a change of form multiplies matrices: `result` is zero and `y` is lower triangular. */
static void matrix_mul(matrix *result, const matrix *x, const matrix *y, slong precision) {
    (void)precision;
    for (slong i = 0; i < x->rows; i++)
        for (slong k = 0; k < x->columns; k++) {
            const double factor = *matrix_entry(x, i, k);
            for (slong j = 0; factor != 0 && j <= k; j++)
                *matrix_entry(result, i, j) += factor * *matrix_entry(y, k, j);
        }
}

#include "conditions/evaluate_generic.h"
#include "tableau/values_generic.h"

void rs_doubles_init(rs_doubles *doubles, const rs_tableau *table) {
    doubles->form = table->form;
    init_parts(doubles->part, &doubles->error_signs, table);
    for (rs_part p = 0; p < rs_tableau_part_count(table); p++)
        for (int k = 0; k < rs_array_size(rs_tableau_array(table, p)); k++)
            doubles->part[p].entries[k] =
                rs_number_get_d(&rs_tableau_array(table, p)->entries[k].number);
}

void rs_doubles_clear(rs_doubles *doubles) {
    clear_parts(doubles->part);
}

void rs_doubles_try(double *residuals, const rs_doubles *doubles, const rs_program *program,
                    const rs_candidate_entry *candidate, double value) {
    rs_doubles changed = *doubles;
    copy_parts(changed.part, doubles->part);
    for (int k = 0; k < candidate->position_count; k++) {
        double *entry = rs_doubles_at(&changed, candidate->positions[k]);
        *entry = candidate->slopes
                     ? *entry + (value - candidate->value) * fmpq_get_d(candidate->slopes + k)
                     : value;
    }
    if (!convert_parts(changed.part, &changed.error_signs, &changed.form, RS_FORM_CLASSICAL, 0) ||
        !run_program(residuals, program, changed.part, 0))
        for (int k = 0; k < program->condition_count; k++)
            residuals[k] = NAN;
    clear_parts(changed.part);
}
