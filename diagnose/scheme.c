#include "diagnose/scheme.h"

#include "base/memory.h"

typedef struct {
    int ode, dae;
    bool repaired;
} reach;

static reach reach_as(rs_tableau *table, rs_scheme scheme, bool repair) {
    const rs_check_options options = {.skip_diagnosis = !repair};
    table->scheme = scheme;
    rs_diagnosis diagnosis = rs_diagnose(table, &options);
    const reach result = {diagnosis.orders[RS_MAIN_ODE], diagnosis.orders[RS_MAIN_DAE],
                          diagnosis.repairs > 0};
    rs_diagnosis_clear(&diagnosis);
    return result;
}

/* A W-method has its order under both schemes, and is a ROW method. */
static bool favours_da(reach da, reach row) {
    return da.ode > row.ode || (da.ode == row.ode && da.dae > row.dae && da.dae > 2);
}

static bool can_be_judged(const rs_tableau *table) {
    return table->form != RS_FORM_TRANSFORMED ||
           !fmpq_is_zero(rs_tableau_entry(table, RS_PART_DIAGONAL, 0, 0)->number.value);
}

void rs_settle_scheme(rs_tableau *table) {
    enum { BEYOND_LUCK = 3 };
    table->scheme = RS_SCHEME_ROW;
    if (!can_be_judged(table))
        return;
    reach row = reach_as(table, RS_SCHEME_ROW, false), da = reach_as(table, RS_SCHEME_DA, false);
    if (favours_da(da, row) || row.ode < BEYOND_LUCK) {
        row = reach_as(table, RS_SCHEME_ROW, true);
        if (da.ode < BEYOND_LUCK && row.ode < BEYOND_LUCK)
            da = reach_as(table, RS_SCHEME_DA, true);
    }
    const bool is_da = favours_da(da, row);
    const reach chosen = is_da ? da : row, other = is_da ? row : da;
    table->scheme = is_da ? RS_SCHEME_DA : RS_SCHEME_ROW;
    char *reading =
        rs_format("%s%staken as %s, with order %d%s against %d as %s (--scheme overrides)",
                  table->reading ? table->reading : "", table->reading ? "; " : "",
                  rs_scheme_name(table->scheme), chosen.ode,
                  chosen.repaired ? " once repaired" : "", other.ode, is_da ? "row" : "da");
    free(table->reading);
    table->reading = reading;
}

void rs_add_scheme_fault(rs_findings *faults, const rs_diagnosis *diagnosis) {
    const rs_assessment *given = diagnosis->given;
    const int ode = diagnosis->orders[RS_MAIN_ODE];
    if (!given->checked.has_dae || diagnosis->repairs || ode > 2)
        return;
    rs_tableau *table = rs_tableau_copy(given->table);
    table->scheme = table->scheme == RS_SCHEME_ROW ? RS_SCHEME_DA : RS_SCHEME_ROW;
    rs_assessment *other = rs_assessment_new(table, given->checked.accuracy);
    if (rs_assessment_order(other, RS_MAIN_DAE) > ode + 1 ||
        (rs_assessment_fails(given, RS_MAIN_ODE) && !rs_assessment_failures(other))) {
        rs_findings_clear(faults); /* what failed under the wrong scheme says nothing */
        char *cost = rs_assessment_loss(given, other);
        rs_findings_add(
            faults, "convention",
            rs_format("the table is given as scheme %s, but is one of scheme %s. Cost: %s.",
                      rs_scheme_name(given->table->scheme), rs_scheme_name(table->scheme), cost))
            ->cost = cost;
    }
    rs_assessment_free(other);
}
