#include "derive/initial_guess.h"

#include "base/memory.h"

static double uniform_in(rs_interval range, rs_random *random) {
    return range.least + (range.most - range.least) * rs_random_uniform(random);
}

static double *normal_entries(const rs_design *design, rs_random *random, double spread) {
    const rs_recipe *recipe = design->recipe;
    const int size = rs_packing_size(rs_design_packing(design));
    double *coefficients = RS_NEW(double, size);
    for (int k = 0; k < size; k++)
        coefficients[k] = recipe->start_mean + spread * rs_random_normal(random);
    coefficients[RS_AT_GAMMA] = uniform_in(recipe->gamma_range, random);
    return coefficients;
}

double *rs_guess_independent(const rs_design *design, rs_random *random) {
    return normal_entries(design, random, design->recipe->start_spread);
}

static void shift_to_sum(double *row, int length, double sum) {
    for (int j = 0; j < length; j++)
        sum -= row[j];
    for (int j = 0; j < length; j++)
        row[j] += sum / length;
}

double *rs_guess_consistent(const rs_design *design, rs_random *random) {
    static const double spread = 0.07;
    const rs_recipe *recipe = design->recipe;
    const rs_packing packing = rs_design_packing(design);
    const rs_interval bounds = recipe->tuning.abscissae;
    const rs_interval range = rs_interval_is_set(bounds) && bounds.least < 1 && bounds.most > 0
                                  ? (rs_interval){fmax(bounds.least, 0), fmin(bounds.most, 1)}
                                  : (rs_interval){0, 1};
    double *coefficients = normal_entries(design, random, spread);
    const double gamma = coefficients[RS_AT_GAMMA] + rs_number_get_d(&recipe->gamma);
    for (int i = 1; i < packing.stages; i++) {
        /* A row of B that the ties make a set of weights belongs to the end of the step. */
        bool last = false;
        for (int weight = 0; weight < RS_WEIGHT_DENSE; weight++) {
            const rs_linear *value = &design->unknowns.values[rs_at_weight(packing, weight, i)];
            last |= rs_recipe_has_gamma(recipe) && value->count == 1 &&
                    value->terms[0].coefficient <= RS_AT_GAMMA;
        }
        const double abscissa = last ? 1 : uniform_in(range, random);
        shift_to_sum(coefficients + rs_at_alpha(packing, i, 0), i, abscissa);
        shift_to_sum(coefficients + rs_at_beta(i, 0), i, abscissa - gamma);
    }
    /* The embedded methods of a parent may have weights of any size. */
    const double stretch = recipe->parent.table ? pow(1000, rs_random_uniform(random)) : 1;
    for (int j = 0; j < packing.stages; j++)
        coefficients[rs_at_weight(packing, RS_WEIGHT_EMBEDDED, j)] *= stretch;
    for (int weight = 0; weight < packing.weights; weight++) {
        const double tau = weight < RS_WEIGHT_DENSE ? 1
                                                    : (weight - RS_WEIGHT_DENSE + 1.0) /
                                                          (packing.weights - RS_WEIGHT_DENSE + 1);
        shift_to_sum(coefficients + rs_at_weight(packing, weight, 0), packing.stages, tau);
    }
    return coefficients;
}
