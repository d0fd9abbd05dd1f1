#include "import/roles/scheme.h"

#include <math.h>

#include "base/text.h"

typedef struct {
    int ode, dae;
    double miss; /* of the first order that fails on ODEs */
} orders;

/* The conditions of scheme da leave Gamma out, so a W-method with a wrong entry there would pass
 * for such a table. The condition of order 2, which fails by `miss`, gives that entry. */
static int order_but_for_one_of_gamma(rs_trial *trial, const double *weights, double miss) {
    int best = 1;
    for (int k = 0; k < trial->stages * trial->stages; k++) {
        const int i = k / trial->stages, j = k % trial->stages;
        arb_ptr entry = arb_mat_entry(trial->values.part + RS_PART_COUPLING, i, j);
        const double given = rs_arb_midpoint(entry);
        if (j > i || weights[i] == 0)
            continue;
        arb_set_d(entry, given - miss / weights[i]);
        const int order = rs_trial_order(trial, weights, false, RS_COUNTED_ORDER);
        best = order > FLINT_MAX(best, 2) ? order : best;
        arb_set_d(entry, given);
    }
    return best;
}

static orders orders_as(const rs_tableau *table, rs_scheme scheme, rs_programs *programs) {
    enum { HIGHEST = 7 };
    double weights[RS_MAX_STAGES] = {0};
    rs_digit_range range = {0, 0};
    rs_position cursor = {0};
    for (const rs_entry *entry; (entry = rs_tableau_next(table, &cursor));)
        rs_digit_range_add(&range, cursor.part <= RS_PART_WEIGHTS ? &entry->number : NULL);
    for (int j = 0; j < table->stages; j++)
        weights[j] = rs_number_get_d(&rs_tableau_entry(table, RS_PART_WEIGHTS, 0, j)->number);
    rs_trial trial = {programs, table->stages, scheme, table->form,
                      .tolerance = rs_digit_range_tolerance(range)};
    rs_balls_init(&trial.values, table, 128);
    programs->work = 0;
    rs_trial_convert(&trial);
    orders result = {.ode = rs_trial_order(&trial, weights, false, HIGHEST)};
    result.miss = rs_trial_residual(&trial, weights, false, result.ode + 1);
    if (result.ode == 1 && scheme == RS_SCHEME_ROW && table->form == RS_FORM_CLASSICAL)
        result.ode = order_but_for_one_of_gamma(&trial, weights, result.miss);
    trial.dae = true;
    result.dae = rs_trial_order(&trial, weights, false, FLINT_MIN(result.ode, HIGHEST - 1));
    rs_trial_clear(&trial);
    return result;
}

/* A W-method has its order under both schemes, and its explicit part may have one more; it is a ROW
 * method. A wrong entry may leave order 1 under both, and then the nearer miss of order 2 tells. */
static bool favours_da(orders da, orders row) {
    if (da.ode == 1 && row.ode == 1)
        return 4 * fabs(da.miss) < fabs(row.miss);
    return da.ode > row.ode + (row.ode >= 2) ||
           (da.ode >= row.ode && da.dae > row.dae && da.dae > 2);
}

void rs_settle_scheme(rs_tableau *table, rs_programs *programs) {
    const orders row = orders_as(table, RS_SCHEME_ROW, programs),
                 da = orders_as(table, RS_SCHEME_DA, programs);
    const bool is_da = favours_da(da, row);
    table->scheme = is_da ? RS_SCHEME_DA : RS_SCHEME_ROW;
    char *reading = rs_format(
        "%s%staken as %s, whose conditions fit to order %d, against %d as %s (--scheme overrides)",
        table->reading ? table->reading : "", table->reading ? "; " : "",
        rs_scheme_name(table->scheme), is_da ? da.ode : row.ode, is_da ? row.ode : da.ode,
        is_da ? "row" : "da");
    free(table->reading);
    table->reading = reading;
}
