#include "derive/tune/coefficients.h"

#include <complex.h>

#include "base/limits.h"
#include "base/memory.h"
#include "conditions/evaluate.h"
#include "tableau/values.h"

/* 0 outside the part. */
static double entry(const rs_balls *values, rs_part part, int row, int column) {
    const arb_mat_struct *matrix = values->part + part;
    return row < arb_mat_nrows(matrix) && column < arb_mat_ncols(matrix)
               ? rs_arb_midpoint(arb_mat_entry(matrix, row, column))
               : 0;
}

static double weight_at(const rs_balls *values, int sample, int samples, int stage) {
    fmpq_t tau, factor;
    fmpq_init(tau);
    fmpq_init(factor);
    fmpq_set_si(tau, sample + 1, (ulong)samples + 1);
    double weight = rs_fmpq_get_d(tau) * entry(values, RS_PART_WEIGHTS, 0, stage);
    for (int row = 0; row < arb_mat_nrows(values->part + RS_PART_DENSE); row++) {
        rs_dense_basis(factor, tau, row);
        weight += rs_fmpq_get_d(factor) * entry(values, RS_PART_DENSE, row, stage);
    }
    fmpq_clear(tau);
    fmpq_clear(factor);
    return weight;
}

double *rs_coefficients_of_table(const rs_tableau *table, rs_packing packing) {
    enum { PRECISION = 256 };
    const int samples = packing.weights - RS_WEIGHT_DENSE;
    double *to = RS_NEW(double, rs_packing_size(packing));
    rs_balls values;
    rs_balls_init(&values, table, PRECISION);
    rs_balls_convert(&values, RS_FORM_CLASSICAL, PRECISION);
    to[RS_AT_GAMMA] = entry(&values, RS_PART_COUPLING, 0, 0);
    for (int i = 0; i < packing.stages; i++) {
        for (int j = 0; j < i; j++) {
            const double alpha = entry(&values, RS_PART_STAGE, i, j);
            to[rs_at_alpha(packing, i, j)] = alpha;
            to[rs_at_beta(i, j)] = alpha + entry(&values, RS_PART_COUPLING, i, j);
        }
        to[rs_at_weight(packing, RS_WEIGHT_MAIN, i)] = entry(&values, RS_PART_WEIGHTS, 0, i);
        to[rs_at_weight(packing, RS_WEIGHT_EMBEDDED, i)] = entry(&values, RS_PART_EMBEDDED, 0, i);
        for (int k = 0; k < samples; k++)
            to[rs_at_weight(packing, RS_WEIGHT_DENSE + k, i)] = weight_at(&values, k, samples, i);
    }
    rs_balls_clear(&values);
    return to;
}

rs_method *rs_coefficients_method(const double *coefficients, rs_packing packing,
                                  const rs_recipe *recipe) {
    const int s = recipe->stages;
    double *alpha = RS_NEW(double, 2 * s * s), *gamma = alpha + s * s;
    for (int i = 0; i < s; i++) {
        for (int j = 0; j < i; j++) {
            alpha[i * s + j] = coefficients[rs_at_alpha(packing, i, j)];
            gamma[i * s + j] = coefficients[rs_at_beta(i, j)] - alpha[i * s + j];
        }
        gamma[i * s + i] = coefficients[RS_AT_GAMMA];
    }
    const rs_method_arrays arrays = {
        .scheme = recipe->scheme,
        .form = RS_FORM_CLASSICAL,
        .stages = s,
        .order = recipe->methods[RS_WEIGHT_MAIN].ode_order,
        .embedded_order = recipe->methods[RS_WEIGHT_EMBEDDED].ode_order,
        .stage = alpha,
        .coupling = rs_recipe_scheme(recipe)->coupled ? gamma : NULL,
        .weights = coefficients + rs_at_weight(packing, RS_WEIGHT_MAIN, 0),
        .embedded = coefficients + rs_at_weight(packing, RS_WEIGHT_EMBEDDED, 0)};
    rs_method *method = NULL;
    rs_method_from_arrays(&method, &arrays, NULL);
    free(alpha);
    return method;
}

bool rs_coefficients_seem_stable(const double *coefficients, rs_packing packing, int weight,
                                 int degrees) {
    enum { SAMPLES = 160 }; /* of |z| from 0.03 to 1e5 */
    static const double rounding = 1e-10;
    double complex z = -0.03 * cexp(I * M_PI * degrees / 180), stages[RS_MAX_STAGES];
    for (int k = 0; k < SAMPLES; k++) {
        const double complex factor = z / (1 - coefficients[RS_AT_GAMMA] * z);
        double complex r = 1;
        for (int i = 0; i < packing.stages; i++) {
            double complex sum = 1;
            for (int j = 0; j < i; j++)
                sum += coefficients[rs_at_beta(i, j)] * stages[j];
            stages[i] = factor * sum;
            r += coefficients[rs_at_weight(packing, weight, i)] * stages[i];
        }
        if (!(cabs(r) <= 1 + rounding))
            return false;
        z *= 1.1;
    }
    return true;
}
