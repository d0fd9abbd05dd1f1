#include "check/diagnose/faults.h"

#include <string.h>

#include "base/memory.h"
#include "check/ball_text.h"
#include "check/diagnose/fit_entry.h"

static void suggest(rs_finding *finding, const rs_tableau *table, const rs_repair *repair) {
    const rs_entry *entry = repair->candidate->entry;
    const rs_position at = repair->candidate->positions[0];
    const char *value = rs_number_text(&repair->value);
    if (repair->candidate->slopes)
        rs_finding_add_change(finding, entry->label ? entry->label : "a stored coefficient",
                              rs_number_text(&entry->number), value, entry->line, entry->column);
    else
        rs_finding_suggest(finding, table, at.part, at.row, at.column, value);
}

static void add_name(rs_text *text, const rs_change *change) {
    rs_text_add(text, change->entry);
    if (change->part)
        rs_text_printf(text, " of the %s table", change->part);
    if (change->line)
        rs_text_printf(text, " (line %d)", change->line);
}

static void add_change(rs_text *text, const rs_finding *finding) {
    add_name(text, finding->changes);
    rs_text_printf(text, " is %s and should %sbe %s", finding->changes->given,
                   finding->certain ? "" : "perhaps ", finding->changes->suggested);
}

static void add_typo(rs_text *text, rs_typo typo) {
    if (rs_typo_text(typo))
        rs_text_printf(text, ": %s", rs_typo_text(typo));
}

/* Ends the message with the cost, which the finding takes over, and the other repairs. */
static void finish(rs_finding *finding, rs_text *text, char *cost, const char *alternative) {
    finding->cost = cost;
    rs_text_printf(text, ". Cost: %s.", cost);
    for (int k = 1; k < finding->change_count; k++) {
        rs_text_add(text, k == 1 ? " Other repairs fit too: " : ", or ");
        add_name(text, &finding->changes[k]);
        rs_text_printf(text, " = %s%s", finding->changes[k].suggested,
                       k + 1 == finding->change_count ? "." : "");
    }
    if (alternative)
        rs_text_printf(text, " Or else %s.", alternative);
    finding->message = rs_text_take(text);
}

static bool has_error_weights(const rs_tableau *table) {
    return table->pair[0] ? has_error_weights(table->pair[0]) || has_error_weights(table->pair[1])
                          : table->embedded_as_error != 0;
}

void rs_add_entry_fault(rs_findings *faults, const rs_assessment *before, const rs_repairs *repairs,
                        const char *alternative) {
    const rs_repair *best = &repairs->items[0];
    rs_finding *finding = rs_findings_add(faults, "wrong-entry", NULL);
    for (int k = 0; k < repairs->count; k++)
        suggest(finding, before->table, &repairs->items[k]);
    finding->certain = best->certain && repairs->count == 1 && !alternative;
    rs_text text = {0};
    add_change(&text, finding);
    if (best->candidate->copies > 1)
        rs_text_printf(&text, ", in all %d places that hold this number", best->candidate->copies);
    add_typo(&text, best->typo);
    if (best->spoils_sums)
        rs_text_add(&text, ". The stored row sums fit the wrong value, and must change with it");
    if (has_error_weights(before->table) && rs_assessment_order(before, RS_MAIN_ODE) > 0 &&
        rs_assessment_order(before, RS_EMBEDDED_ODE) == 0)
        rs_text_add(&text, ". As given, the error weights do not sum to 0");
    finish(finding, &text, rs_assessment_loss(before, best->after), alternative);
}

void rs_add_row_repair_faults(rs_findings *faults, const rs_assessment *before,
                              const rs_row_repair *repair) {
    for (int k = 0; k < repair->count; k++) {
        const rs_position at = repair->changes[k].position;
        rs_finding *finding = rs_findings_add(faults, "wrong-entry", NULL);
        rs_finding_suggest(finding, before->table, at.part, at.row, at.column,
                           rs_number_text(&repair->changes[k].value));
        finding->certain = repair->certain;
        rs_text text = {0};
        add_change(&text, finding);
        add_typo(&text, repair->changes[k].typo);
        rs_text_printf(&text, ". Row %d then sums to its abscissa", at.row + 1);
        if (repair->count > 1)
            rs_text_printf(&text, ", and this is one of %d changes that are needed together",
                           repair->count);
        finish(finding, &text, rs_assessment_loss(before, repair->after), NULL);
    }
}

void rs_add_wrong_rows_fault(rs_findings *faults, const rs_assessment *assessment, rs_part sums,
                             bool sums_confirmed) {
    rs_text rows = {0};
    const rs_entry *first = NULL;
    int count = 0;
    for (int k = 0; k < assessment->sum_verdicts.count; k++) {
        const rs_row_sum sum = assessment->sums[k];
        if (assessment->sum_verdicts.met[k] || sum.part != sums)
            continue;
        rs_text_printf(&rows, "%s%d", count++ ? ", " : "", sum.stage + 1);
        first = first ? first : rs_tableau_entry(assessment->table, sums, 0, sum.stage);
    }
    if (!first)
        return;
    rs_finding *finding = rs_findings_add(
        faults, "row-sum",
        rs_format(
            "%s does not have its stored sums in row%s %s. %s",
            sums == RS_PART_ALPHA_SUMS ? "alpha" : "gamma", count > 1 ? "s" : "",
            rs_text_string(&rows),
            sums_confirmed
                ? "The abscissae fit the weights, so entries of the matrix are wrong or missing."
                : "The order is low too, so the matrix is likelier to be wrong than the sums."));
    finding->line = first->line;
    finding->column = first->column;
    rs_text_clear(&rows);
}

void rs_add_convention_fault(rs_findings *faults, const rs_assessment *before,
                             const rs_convention *convention) {
    rs_text text = {0};
    rs_text_add(&text, convention->message);
    finish(rs_findings_add(faults, "convention", NULL), &text,
           rs_assessment_loss(before, convention->after), NULL);
}

/* The true sum, as a ball as wide as the table's rounding leaves it. */
static void true_sum(arb_t result, rs_assessment *assessment, int sum) {
    const rs_row_sum where = assessment->sums[sum];
    const slong precision = rs_repair_precision(assessment);
    arb_ptr sums = _arb_vec_init(assessment->table->stages);
    rs_balls values;
    rs_balls_init(&values, assessment->table, precision);
    rs_balls_convert(&values, RS_FORM_CLASSICAL, precision);
    rs_balls_row_sums(sums, &values, where.part, precision);
    arb_swap(result, sums + where.stage);
    _arb_vec_clear(sums, assessment->table->stages);
    arb_add_error_mag(result, assessment->sum_verdicts.allowances + sum);
    arb_add_error_2exp_si(result, 32 - precision);
    rs_balls_clear(&values);
}

static char *row_sum_cost(rs_assessment *assessment, int sum) {
    const bool dae = rs_descriptor(assessment->table)->linearises == RS_LINEARISES_ALGEBRAIC &&
                     assessment->checked.has_dae;
    const int order = rs_assessment_order(assessment, dae ? RS_MAIN_DAE : RS_MAIN_ODE);
    const int left = rs_order_with_stored_sum(&assessment->checked, assessment->sums[sum], order);
    if (left == order)
        return rs_format(
            "none to the order of the main weights%s, but the stage is wrong when f depends on t",
            order > RS_HIGHEST_TIMED_ORDER ? " in the low orders that were tried" : "");
    return rs_format("%sorder %d instead of %d when %s on t", dae ? "DAE " : "", left, order,
                     dae ? "the equations depend" : "f depends");
}

static rs_typo restore_sum(rs_number *meant, rs_assessment *assessment, int sum) {
    const rs_row_sum where = assessment->sums[sum];
    const rs_entry *stored = rs_tableau_entry(assessment->table, where.part, 0, where.stage);
    arb_t estimate;
    arb_init(estimate);
    true_sum(estimate, assessment, sum);
    const rs_typo typo = arb_is_finite(estimate) ? rs_restore(meant, &stored->number, estimate,
                                                              assessment->checked.accuracy)
                                                 : RS_TYPO_NONE;
    arb_clear(estimate);
    return typo;
}

rs_typo rs_add_row_sum_fault(rs_findings *faults, rs_assessment *assessment, int sum,
                             const rs_repairs *alternatives, bool matrix_confirmed) {
    const rs_row_sum where = assessment->sums[sum];
    const rs_tableau *table = assessment->table;
    rs_number meant;
    rs_number_init(&meant);
    const rs_typo typo = restore_sum(&meant, assessment, sum);
    /* A typo in the row is likelier than a sum that no typo explains. */
    if (alternatives->count && alternatives->items->typo < RS_TYPO_FRACTION &&
        typo >= RS_TYPO_FRACTION) {
        rs_add_entry_fault(faults, assessment, alternatives, "the row's stored sum is wrong");
        rs_number_clear(&meant);
        return alternatives->items->typo;
    }
    rs_finding *finding = rs_findings_add(faults, "row-sum", NULL);
    rs_finding_suggest(finding, table, where.part, 0, where.stage, rs_number_text(&meant));
    for (int k = 0; k < alternatives->count; k++)
        suggest(finding, table, &alternatives->items[k]);
    finding->certain = !alternatives->count && (matrix_confirmed || typo < RS_TYPO_FRACTION);
    rs_text text = {0};
    add_name(&text, finding->changes);
    rs_text_printf(&text, " is %s, but row %d of %s sums to %s", finding->changes->given,
                   where.stage + 1, where.part == RS_PART_ALPHA_SUMS ? "alpha" : "gamma",
                   finding->changes->suggested);
    add_typo(&text, typo);
    if (!finding->certain && !alternatives->count)
        rs_text_add(&text, ". The row may be wrong instead");
    finish(finding, &text, row_sum_cost(assessment, sum), NULL);
    rs_number_clear(&meant);
    return typo;
}

static void describe_shortfall(rs_text *text, const rs_assessment *assessment, rs_order_id id) {
    static const char *const weights[] = {"weights", "embedded weights", "dense weights"};
    const rs_measured_order *measured = &assessment->orders.of[id];
    const int claim = rs_assessment_claim(assessment, id);
    if (measured->order < 0) {
        rs_text_printf(text, "%s %d is claimed, but %s", rs_order_name(id), claim,
                       rs_order_is_dae(id) ? "the table has no regular matrix gamma, so it has none"
                                           : "the table has no such weights");
        return;
    }
    const rs_order_residuals *group = rs_failing_residuals(measured);
    if (id == RS_EMBEDDED_ODE && measured->order == 0 && assessment->table->embedded_as_error &&
        rs_assessment_order(assessment, RS_MAIN_ODE) > 0) {
        arb_t sum;
        arb_init(sum);
        arb_mul_si(sum, group->residuals->value, -assessment->table->embedded_as_error, 64);
        rs_text_add(text, "the error weights do not sum to 0, but to ");
        rs_text_add_midpoint(text, sum, 3);
        rs_text_add(text, ", so the error estimate does not vanish even for a constant f");
        arb_clear(sum);
        return;
    }
    if (claim)
        rs_text_printf(text, "%s %d is claimed, but only %d is reached", rs_order_name(id), claim,
                       measured->order);
    else
        rs_text_printf(text, "the %s do not even have order 1", weights[rs_order_weight(id)]);
    const char *tree = group->residuals[group->worst].tree;
    if (group->failed == 1)
        rs_text_printf(text, ": the condition %s has the residual ", tree);
    else
        rs_text_printf(
            text,
            ": %d of the %d conditions of order %d fail, and the worst, %s, has the residual ",
            group->failed, group->count, measured->order + 1, tree);
    rs_text_add_midpoint(text, group->residuals[group->worst].value, 3);
}

/* Dense rows that are weights of tau, tau^2, ... sum to b. Returns the first stage at which they do
 * not, if they do at most of those with a weight; otherwise -1. */
static int stage_that_misses_b(rs_assessment *assessment) {
    rs_checked_table *checked = &assessment->checked;
    const arb_mat_struct *part = rs_checked_balls(checked, 0)->part;
    int missed = -1, balance = 0;
    arb_t miss;
    arb_init(miss);
    for (int j = assessment->table->stages - 1; j >= 0; j--) {
        arb_srcptr weight = arb_mat_entry(part + RS_PART_WEIGHTS, 0, j);
        arb_neg(miss, weight);
        for (slong k = 0; k < arb_mat_nrows(part + RS_PART_DENSE); k++)
            arb_add(miss, miss, arb_mat_entry(part + RS_PART_DENSE, k, j), checked->precision);
        const bool hits =
            arb_contains_zero(miss) || rs_arb_log10(miss) < rs_mag_log10(checked->ceiling);
        balance += hits ? !arb_contains_zero(weight) : -1;
        missed = hits ? missed : j;
    }
    arb_clear(miss);
    return balance > 0 ? missed : -1;
}

static bool claims_are_exchanged(const rs_assessment *assessment) {
    const rs_claims *claims = &assessment->table->claims;
    return claims->ode > rs_assessment_order(assessment, RS_MAIN_ODE) && claims->embedded_ode &&
           claims->ode == rs_assessment_order(assessment, RS_EMBEDDED_ODE) &&
           claims->embedded_ode == rs_assessment_order(assessment, RS_MAIN_ODE);
}

static void add_order_fault(rs_findings *faults, rs_assessment *assessment, rs_order_id id,
                            bool searched) {
    const bool dense = rs_order_weight(id) == RS_WEIGHT_DENSE;
    const int missed =
        dense && !rs_tableau_is_pair(assessment->table) ? stage_that_misses_b(assessment) : -1;
    const char *kind =
        dense && (missed >= 0 || !rs_assessment_claim(assessment, id)) ? "dense" : "order";
    rs_text text = {0};
    describe_shortfall(&text, assessment, id);
    rs_text_add_char(&text, '.');
    if (missed >= 0) {
        rs_text_printf(&text,
                       " Taken as the weights of tau, tau^2, ..., the dense rows miss b at tau = 1 "
                       "in stage %d.",
                       missed + 1);
    } else if (id == RS_MAIN_ODE && claims_are_exchanged(assessment)) {
        kind = "convention";
        rs_text_add(&text, " The main and the embedded weights, or their claims, are exchanged.");
    } else if (searched && rs_assessment_order(assessment, id) >= 0) {
        rs_text_add(&text, " No single entry and no known mix-up of conventions explains it.");
    }
    rs_finding *finding = rs_findings_add(faults, kind, rs_text_take(&text));
    const rs_array *weights =
        rs_tableau_array(assessment->table, (rs_part)(RS_PART_WEIGHTS + rs_order_weight(id)));
    if (id >= RS_EMBEDDED_ODE && weights->rows) {
        finding->line = weights->entries->line;
        finding->column = weights->entries->column;
    }
}

void rs_add_order_faults(rs_findings *faults, rs_assessment *assessment, bool searched) {
    bool main_fails = false;
    for (rs_order_id ode = 0; ode < RS_CLAIMABLE_ORDERS; ode += 2) {
        const rs_order_id id = rs_assessment_fails(assessment, ode) ? ode : ode + 1;
        /* Dense output goes down with the method. */
        const bool follows =
            ode == RS_DENSE_ODE && main_fails &&
            rs_assessment_order(assessment, id) == rs_assessment_order(assessment, id - ode);
        if (!rs_assessment_fails(assessment, id) || follows)
            continue;
        main_fails |= ode == RS_MAIN_ODE;
        add_order_fault(faults, assessment, id, searched);
    }
}

void rs_add_dense_p_findings(rs_findings *faults, rs_findings *warnings, const rs_tableau *table,
                             const rs_p_verdicts *p) {
    if (faults->count)
        return; /* a wrong entry would spoil them all */
    for (int number = 1; number <= RS_P_COUNT; number++) {
        const rs_answer met = p->met[number - 1];
        if (!(table->dense_p_claims & rs_p_bit(number)) || met == RS_YES)
            continue;
        rs_text text = {0};
        rs_text_printf(&text, "P%d is claimed for the dense output, ", number);
        if (met == RS_UNDECIDED) {
            rs_text_add(&text, "and can be neither proved nor refuted");
            rs_findings_add(warnings, "undecided", rs_text_take(&text));
            continue;
        }
        if (met == RS_NOT_APPLICABLE) {
            rs_text_add(&text,
                        "which needs dense rows, the scheme row and a regular matrix gamma.");
            rs_findings_add(faults, "dense", rs_text_take(&text));
            return;
        }
        rs_text_printf(&text, "but at tau = %.3g ", p->tau[number - 1]);
        if (number < RS_FIRST_SCHOLZ)
            rs_text_add(&text, "its residual is ");
        else
            rs_text_printf(&text, "|C_%d(iy)| reaches ", rs_scholz_degree(number));
        rs_text_add_midpoint(&text, p->residual + number - 1, 3);
        rs_text_add_char(&text, '.');
        rs_findings_add(faults, "dense", rs_text_take(&text));
    }
}

static bool is_named(const rs_findings *faults, const char *entry) {
    for (int k = 0; k < faults->count; k++)
        if (faults->items[k].change_count && strcmp(faults->items[k].changes->entry, entry) == 0)
            return true;
    return false;
}

/* The reader notes a low order, and stored coefficients that do not sum to 1, before any repair. */
static bool is_explained(const rs_file_fault *fault, const rs_findings *faults,
                         const rs_tableau *table) {
    const bool symptom = strcmp(fault->kind, "order") == 0 ||
                         (table->stored_form && strcmp(fault->kind, "row-sum") == 0);
    for (int k = 0; k < faults->count && symptom; k++)
        if (strcmp(faults->items[k].kind, "wrong-entry") == 0 ||
            strcmp(faults->items[k].kind, "convention") == 0)
            return true;
    return fault->entry && is_named(faults, fault->entry);
}

void rs_add_file_faults(rs_findings *faults, rs_findings *warnings, const rs_tableau *table) {
    for (int k = 0; k < table->file_fault_count; k++) {
        const rs_file_fault *fault = &table->file_faults[k];
        if (is_explained(fault, faults, table))
            continue;
        rs_finding *finding = rs_findings_add(fault->warning ? warnings : faults, fault->kind,
                                              rs_copy_string(fault->message));
        finding->certain = !table->stored_form || strcmp(fault->kind, "row-sum") != 0;
        finding->line = fault->line;
        finding->column = fault->column;
        if (fault->entry)
            rs_finding_add_change(finding, fault->entry, fault->given, fault->suggested,
                                  fault->line, fault->column);
    }
}
