#include "import/roles/scheme.h"

#include "base/memory.h"
#include "base/text.h"

typedef struct {
    int ode, dae;
    bool repaired;
} orders;

static void load(double *values, const rs_tableau *table, rs_part part, rs_digit_range *range) {
    const rs_array *array = &table->parts[part];
    for (int k = 0; k < rs_array_size(array); k++) {
        values[k] = rs_number_get_d(&array->entries[k].number);
        rs_digit_range_add(range, &array->entries[k].number);
    }
}

static int order_reached(rs_trial *trial, const double *weights, bool *repaired) {
    enum { HIGHEST = 7 };
    const rs_weights_fit fit = rs_trial_fit(trial, weights, false, true);
    *repaired = fit.repaired > fit.order;
    return fit.order < RS_FIT_ORDER ? fit.repaired : rs_trial_order(trial, weights, false, HIGHEST);
}

static orders orders_as(const rs_tableau *table, rs_scheme scheme, rs_estimator *estimator) {
    double weights[RS_MAX_STAGES];
    rs_digit_range range = {0, 0};
    rs_trial trial;
    rs_trial_init(&trial, estimator, table->stages, scheme, table->form);
    load(trial.stage, table, RS_PART_STAGE, &range);
    load(trial.coupling, table, RS_PART_COUPLING, &range);
    load(&trial.diagonal, table, RS_PART_DIAGONAL, &range);
    load(weights, table, RS_PART_WEIGHTS, &range);
    trial.tolerance = rs_digit_range_tolerance(range);
    orders result;
    for (int dae = 1; dae >= 0; dae--) {
        trial.dae = dae;
        rs_trial_update(&trial);
        *(dae ? &result.dae : &result.ode) = order_reached(&trial, weights, &result.repaired);
    }
    rs_trial_clear(&trial);
    return result;
}

/* A W-method has its order under both schemes, and is a ROW method. */
static bool favours_da(orders da, orders row) {
    const bool comparable = !row.repaired || row.ode < RS_FIT_ORDER;
    return (comparable && da.ode > row.ode) ||
           (da.ode >= row.ode && da.dae > row.dae && da.dae > 2);
}

void rs_settle_scheme(rs_tableau *table, rs_estimator *estimator) {
    const orders row = orders_as(table, RS_SCHEME_ROW, estimator),
                 da = orders_as(table, RS_SCHEME_DA, estimator);
    const bool is_da = favours_da(da, row);
    const orders chosen = is_da ? da : row, other = is_da ? row : da;
    table->scheme = is_da ? RS_SCHEME_DA : RS_SCHEME_ROW;
    char *reading =
        rs_format("%s%staken as %s, with order %d%s against %d as %s (--scheme overrides)",
                  table->reading ? table->reading : "", table->reading ? "; " : "",
                  rs_scheme_name(table->scheme), chosen.ode,
                  !chosen.repaired            ? ""
                  : chosen.ode < RS_FIT_ORDER ? " once repaired"
                                              : " or more once repaired",
                  other.ode, is_da ? "row" : "da");
    free(table->reading);
    table->reading = reading;
}
