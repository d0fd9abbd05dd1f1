/* The audit: diagnosis, then the properties of the table as given, then what to warn of. */
#include <math.h>

#include "base/memory.h"
#include "check/diagnose/diagnose.h"
#include "check/diagnose/faults.h"
#include "check/diagnose/warnings.h"
#include "check/report.h"

static double error_norm(const rs_measured_order *measured) {
    const rs_order_residuals *failing = rs_failing_residuals(measured);
    return failing ? failing->norm : NAN;
}

static double limit_of(const rs_stability *stability) {
    if (!stability->present)
        return NAN;
    return arb_is_finite(stability->r_infinity) ? rs_arb_midpoint(stability->r_infinity) : INFINITY;
}

static void bound_residuals(rs_report *report) {
    rs_summary *summary = &report->summary;
    summary->log10_residual = -INFINITY;
    summary->log10_tolerance = rs_mag_log10(report->given->checked.tolerance);
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++) {
        const rs_measured_order *measured = &report->given->orders.of[id];
        for (int p = 0; p < measured->order; p++) {
            const rs_order_residuals *group = &measured->by_order[p];
            summary->log10_residual = fmax(summary->log10_residual, group->log10_bound);
            summary->log10_tolerance = fmax(summary->log10_tolerance, group->log10_allowance);
        }
    }
    for (int k = 0; k < 2 * RS_P_COUNT; k++) {
        const rs_p_verdicts *p = k < RS_P_COUNT ? &report->p : &report->dense_p;
        if (p->met[k % RS_P_COUNT] == RS_YES)
            summary->log10_residual =
                fmax(summary->log10_residual, rs_arb_log10(p->residual + k % RS_P_COUNT));
    }
    summary->log10_tolerance = fmax(summary->log10_tolerance, summary->log10_residual);
    const int digits = report->given->checked.accuracy.digits;
    const int written = report->written.digits ? report->written.digits : RS_MAX_DIGITS;
    if (isfinite(summary->log10_residual))
        report->good_digits = (int)fmin(-summary->log10_residual, written);
    else if (summary->ode_order > 0)
        report->good_digits = digits;
}

static void summarise(rs_report *report) {
    const rs_orders *orders = &report->given->orders;
    const rs_stability *main = report->stability, *embedded = main + RS_WEIGHT_EMBEDDED;
    report->summary =
        (rs_summary){.faults = report->faults.count,
                     .ode_order = orders->of[RS_MAIN_ODE].order,
                     .embedded_ode_order = orders->of[RS_EMBEDDED_ODE].order,
                     .dae_order = orders->of[RS_MAIN_DAE].order,
                     .embedded_dae_order = orders->of[RS_EMBEDDED_DAE].order,
                     .dense_order = rs_strictest_order(orders, RS_WEIGHT_DENSE)->order,
                     .w_order = orders->of[RS_MAIN_W].order,
                     .a_stable = main->a_stable,
                     .l_stable = main->l_stable,
                     .embedded_a_stable = embedded->a_stable,
                     .embedded_l_stable = embedded->l_stable,
                     .blind = report->structure.blind == RS_YES,
                     .r_infinity = limit_of(main),
                     .embedded_r_infinity = limit_of(embedded),
                     .error_norm = error_norm(&orders->of[RS_MAIN_DAE]),
                     .embedded_error_norm = error_norm(&orders->of[RS_EMBEDDED_DAE]),
                     .ode_error_norm = error_norm(&orders->of[RS_MAIN_ODE]),
                     .function_evaluations = report->structure.step.evaluations,
                     .stages_needed = report->structure.step.stages,
                     .digits = report->given->checked.accuracy.digits,
                     .stage_order = report->structure.stage_order,
                     .p_conditions = rs_p_met(&report->p),
                     .dense_p_conditions = rs_p_met(&report->dense_p),
                     .stiffly_accurate = report->structure.stiffly_accurate[RS_WEIGHT_MAIN],
                     .ode_order_at_least = orders->of[RS_MAIN_ODE].at_least,
                     .embedded_ode_order_at_least = orders->of[RS_EMBEDDED_ODE].at_least,
                     .dae_order_at_least = orders->of[RS_MAIN_DAE].at_least,
                     .dense_order_at_least = rs_strictest_order(orders, RS_WEIGHT_DENSE)->at_least};
    bound_residuals(report);
}

/* The other properties cannot hold much more closely than the order conditions do. */
static void allow_for_noise(rs_assessment *assessment) {
    const rs_measured_order *measured = rs_strictest_order(&assessment->orders, RS_WEIGHT_MAIN);
    const double margin = assessment->checked.accuracy.digits >= RS_DOUBLE_DIGITS ? 2 : 1;
    for (const rs_order_residuals *group = measured->by_order;
         group < measured->by_order + measured->order; group++)
        rs_checked_allow(&assessment->checked,
                         rs_arb_log10(group->residuals[group->worst].value) + margin);
}

static rs_status validate(const rs_tableau *table, const rs_check_options *options,
                          rs_error *error) {
    if (!(options->tolerance >= 0 && options->tolerance < 1))
        return rs_fail(error, RS_BAD_INPUT, "the tolerance must lie between 0 and 1");
    if (table->form == RS_FORM_TRANSFORMED &&
        fmpq_is_zero(rs_tableau_entry(table, RS_PART_DIAGONAL, 0, 0)->number.value))
        return rs_fail(error, RS_BAD_INPUT, "the transformed form needs a non-zero gamma");
    return RS_OK;
}

/* Each table of a pair must reach the orders that the pair claims, and the pair is good for no more
 * digits than either states. */
static void share_claims(rs_tableau *pair) {
    for (int k = 0; k < 2; k++) {
        rs_tableau *table = pair->pair[k];
        table->claims.ode = FLINT_MAX(table->claims.ode, pair->claims.ode);
        table->claims.embedded_ode =
            FLINT_MAX(table->claims.embedded_ode, pair->claims.embedded_ode);
        table->claims.dense = FLINT_MAX(table->claims.dense, pair->claims.dense);
        if (table->digits && (!pair->digits || table->digits < pair->digits))
            pair->digits = table->digits;
    }
    for (int k = 0; k < 2; k++) /* one that states none may be a double beside 50 digits */
        if (!pair->pair[k]->digits && rs_tableau_written_digits(pair->pair[k]))
            pair->digits = 0;
}

static void find_faults(rs_report *report, const rs_tableau *table,
                        const rs_check_options *options) {
    rs_accuracy accuracies[RS_MOST_ACCURACIES];
    rs_tableau *written = rs_tableau_copy_as_written(table);
    rs_accuracies(accuracies, written, options->tolerance);
    report->written = accuracies[0];
    for (int k = 0; k < 2 && report->pair[k]; k++) { /* a short table limits the pair */
        const int digits = report->pair[k]->summary.digits;
        if (digits && digits < RS_DOUBLE_DIGITS && (!written->digits || digits < written->digits))
            written->digits = digits;
    }
    const rs_diagnosis diagnosis = rs_diagnose(written, options);
    rs_tableau_free(written);
    report->given = diagnosis.given;
    report->faults = diagnosis.faults;
    report->warnings = diagnosis.warnings;
    rs_add_file_faults(&report->faults, &report->warnings, table);
    for (int k = 0; k < 2 && table->pair[k]; k++) {
        const int first = report->faults.count;
        rs_add_file_faults(&report->faults, &report->warnings, table->pair[k]);
        if (report->faults.count > first)
            rs_findings_blame_part(
                &(rs_findings){report->faults.items + first, report->faults.count - first}, k);
    }
}

/* A step needs what the costlier table needs. */
static rs_structure structure_of_pair(rs_report *const *pair) {
    const rs_structure *first = &pair[RS_EXPLICIT]->structure,
                       *second = &pair[RS_IMPLICIT]->structure;
    const rs_cost step = {FLINT_MAX(first->step.stages, second->step.stages),
                          FLINT_MAX(first->step.evaluations, second->step.evaluations)};
    return (rs_structure){.step = step, .stage_order = -1};
}

static rs_report *audit(const rs_tableau *table, const rs_check_options *options) {
    rs_report *report = RS_NEW(rs_report, 1);
    report->all_residuals = options->all_residuals;
    for (int k = 0; k < 2 && table->pair[k]; k++)
        report->pair[k] = audit(table->pair[k], options);
    find_faults(report, table, options);
    rs_checked_table *checked = &report->given->checked;
    allow_for_noise(report->given);
    rs_orders_add_w(&report->given->orders, checked);
    for (int weight = 0; weight < RS_COUNT(report->stability); weight++)
        rs_stability_init(&report->stability[weight], checked, weight);
    rs_p_verdicts_init(&report->p, checked, RS_WEIGHT_MAIN, RS_ALL_P);
    rs_p_verdicts_init(&report->dense_p, checked, RS_WEIGHT_DENSE, table->dense_p_claims);
    rs_add_dense_p_findings(&report->faults, &report->warnings, table, &report->dense_p);
    report->structure =
        report->pair[0] ? structure_of_pair(report->pair) : rs_structure_of(checked);
    for (rs_host host = 0; host < RS_HOST_COUNT; host++)
        report->fits[host] = rs_fit_of(table, checked->accuracy.digits, host);
    report->properties = rs_measure_properties(report->given, &report->structure);
    summarise(report);
    rs_add_warnings(report);
    return report;
}

rs_status rs_check(rs_report **report, const rs_tableau *table, const rs_check_options *options,
                   rs_error *error) {
    const rs_check_options defaults = {0};
    options = options ? options : &defaults;
    *report = NULL;
    if (validate(table, options, error) != RS_OK)
        return RS_BAD_INPUT;
    rs_tableau *pair = rs_tableau_is_pair(table) ? rs_tableau_copy(table) : NULL;
    if (pair)
        share_claims(pair);
    *report = audit(pair ? pair : table, options);
    rs_tableau_free(pair);
    return RS_OK;
}

void rs_report_free(rs_report *report) {
    if (!report)
        return;
    for (int k = 0; k < 2; k++) {
        rs_stability_clear(&report->stability[k]);
        rs_report_free(report->pair[k]);
    }
    rs_p_verdicts_clear(&report->p);
    rs_p_verdicts_clear(&report->dense_p);
    rs_findings_clear(&report->faults);
    rs_findings_clear(&report->warnings);
    free(report->properties);
    rs_assessment_free(report->given);
    free(report);
}

const rs_summary *rs_report_summary(const rs_report *report) {
    return &report->summary;
}

const rs_report *rs_report_of_part(const rs_report *report, bool implicit) {
    return report->pair[implicit ? RS_IMPLICIT : RS_EXPLICIT];
}

const char *rs_report_fault(const rs_report *report, int index) {
    return index >= 0 && index < report->faults.count ? report->faults.items[index].message : NULL;
}

static bool describe_finding(rs_diagnostic *diagnostic, const rs_findings *findings, int index,
                             const rs_tableau *table) {
    if (index < 0 || index >= findings->count)
        return false;
    const rs_finding *finding = &findings->items[index];
    *diagnostic = (rs_diagnostic){.kind = finding->kind,
                                  .message = finding->message,
                                  .line = finding->line ? finding->line : table->line,
                                  .column = finding->line ? finding->column : table->column};
    return true;
}

bool rs_report_fault_at(rs_diagnostic *fault, const rs_report *report, int index) {
    return describe_finding(fault, &report->faults, index, report->given->table);
}

bool rs_report_warning_at(rs_diagnostic *warning, const rs_report *report, int index) {
    return describe_finding(warning, &report->warnings, index, report->given->table);
}
