#include "diagnose/faults.h"

#include <string.h>

#include "base/memory.h"
#include "check/figures.h"
#include "diagnose/polish.h"

static void suggest(rs_finding *finding, const rs_tableau *table, const rs_repair *repair) {
    rs_finding_suggest(finding, table, repair->cell.part, repair->cell.row, repair->cell.column,
                       rs_number_text(&repair->value));
}

static void add_name(rs_text *text, const rs_change *change) {
    rs_text_add(text, change->entry);
    if (change->line)
        rs_text_printf(text, " (line %d)", change->line);
}

static void add_slip(rs_text *text, rs_slip slip) {
    if (rs_slip_text(slip))
        rs_text_printf(text, ": %s", rs_slip_text(slip));
}

/* Ends the message with the cost, which the finding takes over, and the other repairs. */
static void finish(rs_finding *finding, rs_text *text, char *cost, const char *rival) {
    finding->cost = cost;
    rs_text_printf(text, ". Cost: %s.", cost);
    for (int k = 1; k < finding->change_count; k++) {
        rs_text_add(text, k == 1 ? " Other repairs fit too: " : ", or ");
        add_name(text, &finding->changes[k]);
        rs_text_printf(text, " = %s%s", finding->changes[k].suggested,
                       k + 1 == finding->change_count ? "." : "");
    }
    if (rival)
        rs_text_printf(text, " Or else %s.", rival);
    finding->message = rs_text_take(text);
}

void rs_add_entry_fault(rs_findings *faults, const rs_standing *before, const rs_repairs *repairs,
                        const char *rival) {
    const rs_repair *best = &repairs->items[0];
    rs_finding *finding = rs_findings_add(faults, "wrong-entry", NULL);
    for (int k = 0; k < repairs->count; k++)
        suggest(finding, before->table, &repairs->items[k]);
    rs_text text = {0};
    add_name(&text, finding->changes);
    rs_text_printf(&text, " is %s and should %sbe %s", finding->changes->given,
                   repairs->count > 1 || rival ? "perhaps " : "", finding->changes->suggested);
    if (best->copies > 1)
        rs_text_printf(&text, ", in all %d places that hold this number", best->copies);
    add_slip(&text, best->slip);
    finish(finding, &text, rs_standing_loss(before, best->after), rival);
}

void rs_add_convention_fault(rs_findings *faults, const rs_standing *before,
                             const rs_convention *convention) {
    rs_text text = {0};
    rs_text_add(&text, convention->message);
    finish(rs_findings_add(faults, "convention", NULL), &text,
           rs_standing_loss(before, convention->after), NULL);
}

/* The true sum, as a ball as wide as the table's rounding leaves it. */
static void true_sum(arb_t result, rs_standing *standing, int sum) {
    const rs_row_sum where = standing->sums[sum];
    const rs_part part = where.part == RS_PART_ALPHA_SUMS ? RS_PART_STAGE : RS_PART_COUPLING;
    const slong precision = rs_repair_precision(standing);
    rs_balls values;
    rs_balls_init(&values, standing->table, precision);
    rs_balls_convert(&values, RS_FORM_CLASSICAL, precision);
    for (int j = 0; arb_mat_nrows(values.part + part) && j < standing->table->stages; j++)
        arb_add(result, result, arb_mat_entry(values.part + part, where.stage, j), precision);
    arb_add_error_mag(result, standing->sum_verdicts.allowances + sum);
    arb_add_error_2exp_si(result, 32 - precision);
    rs_balls_clear(&values);
}

static char *row_sum_cost(rs_standing *standing, int sum) {
    const bool dae = standing->table->scheme == RS_SCHEME_DA && standing->subject.has_dae;
    const int order = rs_standing_order(standing, dae ? RS_MAIN_DAE : RS_MAIN_ODE);
    const int left = rs_order_with_stored_sum(&standing->subject, standing->sums[sum], order);
    if (left == order)
        return rs_copy_string("none to the order of the main weights, but the stage is wrong when "
                              "f depends on t");
    return rs_format("%sorder %d instead of %d when %s on t", dae ? "DAE " : "", left, order,
                     dae ? "the equations depend" : "f depends");
}

rs_slip rs_add_row_sum_fault(rs_findings *faults, rs_standing *standing, int sum,
                             const rs_repairs *rivals) {
    const rs_row_sum where = standing->sums[sum];
    const rs_tableau *table = standing->table;
    arb_t estimate;
    rs_number meant;
    arb_init(estimate);
    rs_number_init(&meant);
    true_sum(estimate, standing, sum);
    rs_slip slip = RS_SLIP_NONE;
    if (arb_is_finite(estimate))
        slip = rs_restore(&meant, &rs_tableau_entry(table, where.part, 0, where.stage)->number,
                          estimate, standing->subject.standard);
    rs_finding *finding = rs_findings_add(faults, "row-sum", NULL);
    rs_finding_suggest(finding, table, where.part, 0, where.stage, rs_number_text(&meant));
    for (int k = 0; k < rivals->count; k++)
        suggest(finding, table, &rivals->items[k]);
    rs_text text = {0};
    add_name(&text, finding->changes);
    rs_text_printf(&text, " is %s, but row %d of %s sums to %s", finding->changes->given,
                   where.stage + 1, where.part == RS_PART_ALPHA_SUMS ? "alpha" : "gamma",
                   finding->changes->suggested);
    add_slip(&text, slip);
    finish(finding, &text, row_sum_cost(standing, sum), NULL);
    arb_clear(estimate);
    rs_number_clear(&meant);
    return slip;
}

static void describe_shortfall(rs_text *text, const rs_standing *standing, rs_series_id id) {
    static const char *const weights[] = {"weights", "embedded weights", "dense weights"};
    const rs_series *series = &standing->orders.series[id];
    const int claim = rs_standing_claim(standing, id);
    if (series->order < 0) {
        rs_text_printf(text, "%s %d is claimed, but %s", rs_series_name(id), claim,
                       rs_series_is_dae(id)
                           ? "the table has no regular matrix gamma, so it has none"
                           : "the table has no such weights");
        return;
    }
    const rs_level *level = rs_series_frontier(series);
    if (claim)
        rs_text_printf(text, "%s %d is claimed, but only %d is reached", rs_series_name(id), claim,
                       series->order);
    else
        rs_text_printf(text, "the %s do not even have order 1", weights[rs_series_weight(id)]);
    const char *tree = level->residuals[level->worst].tree;
    if (level->failed == 1)
        rs_text_printf(text, ": the condition %s has the residual ", tree);
    else
        rs_text_printf(
            text,
            ": %d of the %d conditions of order %d fail, and the worst, %s, has the residual ",
            level->failed, level->count, series->order + 1, tree);
    rs_text_add_midpoint(text, level->residuals[level->worst].value, 3);
}

/* Dense rows that are weights of tau, tau^2, ... sum to b. Returns the first stage at which they do
 * not, if they do at most of those with a weight; otherwise -1. */
static int stage_that_misses_b(rs_standing *standing) {
    rs_subject *subject = &standing->subject;
    const arb_mat_struct *part = rs_subject_balls(subject, 0)->part;
    int missed = -1, balance = 0;
    arb_t miss;
    arb_init(miss);
    for (int j = standing->table->stages - 1; j >= 0; j--) {
        arb_srcptr weight = arb_mat_entry(part + RS_PART_WEIGHTS, 0, j);
        arb_neg(miss, weight);
        for (slong k = 0; k < arb_mat_nrows(part + RS_PART_DENSE); k++)
            arb_add(miss, miss, arb_mat_entry(part + RS_PART_DENSE, k, j), subject->precision);
        const bool hits =
            arb_contains_zero(miss) || rs_arb_log10(miss) < rs_mag_log10(subject->ceiling);
        balance += hits ? !arb_contains_zero(weight) : -1;
        missed = hits ? missed : j;
    }
    arb_clear(miss);
    return balance > 0 ? missed : -1;
}

static bool claims_are_exchanged(const rs_standing *standing) {
    const rs_claims *claims = &standing->table->claims;
    return claims->ode > rs_standing_order(standing, RS_MAIN_ODE) && claims->embedded_ode &&
           claims->ode == rs_standing_order(standing, RS_EMBEDDED_ODE) &&
           claims->embedded_ode == rs_standing_order(standing, RS_MAIN_ODE);
}

static void add_order_fault(rs_findings *faults, rs_standing *standing, rs_series_id id,
                            bool searched) {
    const bool dense = rs_series_weight(id) == RS_WEIGHT_DENSE;
    const int missed = dense ? stage_that_misses_b(standing) : -1;
    const char *kind =
        dense && (missed >= 0 || !rs_standing_claim(standing, id)) ? "dense" : "order";
    rs_text text = {0};
    describe_shortfall(&text, standing, id);
    rs_text_add_char(&text, '.');
    if (missed >= 0) {
        rs_text_printf(&text,
                       " Taken as the weights of tau, tau^2, ..., the dense rows miss b at tau = 1 "
                       "in stage %d.",
                       missed + 1);
    } else if (id == RS_MAIN_ODE && claims_are_exchanged(standing)) {
        kind = "convention";
        rs_text_add(&text, " The main and the embedded weights, or their claims, are exchanged.");
    } else if (searched && rs_standing_order(standing, id) >= 0) {
        rs_text_add(&text, " No single entry and no known mix-up of conventions explains it.");
    }
    rs_findings_add(faults, kind, rs_text_take(&text));
}

void rs_add_order_faults(rs_findings *faults, rs_standing *standing, bool searched) {
    bool main_fails = false;
    for (rs_series_id ode = 0; ode < RS_TREE_SERIES; ode += 2) {
        const rs_series_id id = rs_standing_fails(standing, ode) ? ode : ode + 1;
        /* Dense output goes down with the method. */
        const bool follows =
            ode == RS_DENSE_ODE && main_fails &&
            rs_standing_order(standing, id) == rs_standing_order(standing, id - ode);
        if (!rs_standing_fails(standing, id) || follows)
            continue;
        main_fails |= ode == RS_MAIN_ODE;
        add_order_fault(faults, standing, id, searched);
    }
}

static bool is_named(const rs_findings *faults, const char *entry) {
    for (int k = 0; k < faults->count; k++)
        if (faults->items[k].change_count && strcmp(faults->items[k].changes->entry, entry) == 0)
            return true;
    return false;
}

void rs_add_file_faults(rs_findings *faults, rs_findings *warnings, const rs_tableau *table) {
    for (int k = 0; k < table->file_fault_count; k++) {
        const rs_file_fault *fault = &table->file_faults[k];
        if (fault->entry && is_named(faults, fault->entry))
            continue;
        rs_finding *finding = rs_findings_add(fault->warning ? warnings : faults, fault->kind,
                                              rs_copy_string(fault->message));
        finding->line = fault->line;
        finding->column = fault->column;
        if (fault->entry)
            rs_finding_add_change(finding, fault->entry, fault->given, fault->suggested,
                                  fault->line, fault->column);
    }
}
