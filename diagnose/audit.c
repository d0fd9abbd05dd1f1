/* The audit: diagnosis, then the properties of the table as given, then what to warn of. */
#include <math.h>

#include "base/memory.h"
#include "diagnose/audit.h"
#include "diagnose/diagnose.h"
#include "diagnose/faults.h"
#include "diagnose/scheme.h"

static double error_norm(const rs_measured_order *measured) {
    const rs_order_residuals *failing = rs_failing_residuals(measured);
    return failing ? failing->norm : NAN;
}

static double limit_of(const rs_stability *stability) {
    return stability->present ? rs_arb_midpoint(stability->r_infinity) : NAN;
}

static void bound_residuals(rs_report *report) {
    rs_summary *summary = &report->summary;
    summary->log10_residual = -INFINITY;
    summary->log10_tolerance = rs_mag_log10(report->given->checked.tolerance);
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++) {
        const rs_measured_order *measured = &report->given->orders.of[id];
        for (int p = 0; p < measured->order; p++) {
            const rs_order_residuals *group = &measured->by_order[p];
            summary->log10_residual =
                fmax(summary->log10_residual, rs_arb_log10(group->residuals[group->worst].value));
            summary->log10_tolerance = fmax(summary->log10_tolerance, group->log10_allowance);
        }
    }
    for (int k = 0; k < RS_P_COUNT; k++)
        if (report->p.met[k] == RS_YES) {
            summary->p_conditions |= rs_p_bit(k + 1);
            summary->log10_residual =
                fmax(summary->log10_residual, rs_arb_log10(report->p.residual + k));
        }
    summary->log10_tolerance = fmax(summary->log10_tolerance, summary->log10_residual);
    const int digits = report->given->checked.accuracy.digits;
    if (isfinite(summary->log10_residual) || (digits && summary->ode_order > 0))
        report->good_digits = (int)fmin(-summary->log10_residual, digits ? digits : RS_MAX_DIGITS);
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
                     .stage_order = -1,
                     .stiffly_accurate = report->structure.stiffly_accurate[RS_WEIGHT_MAIN],
                     .ode_order_at_least = orders->of[RS_MAIN_ODE].at_least,
                     .embedded_ode_order_at_least = orders->of[RS_EMBEDDED_ODE].at_least,
                     .dae_order_at_least = orders->of[RS_MAIN_DAE].at_least,
                     .dense_order_at_least = rs_strictest_order(orders, RS_WEIGHT_DENSE)->at_least};
    bound_residuals(report);
}

static void warn_of_digits(rs_report *report) {
    enum { FEW_DIGITS = 10 };
    const rs_accuracy used = report->given->checked.accuracy;
    char *message = NULL;
    if (!report->good_digits || report->faults.count)
        return;
    if (report->written.digits > used.digits)
        message = rs_format("the entries have %d digits, but the conditions hold to only %d",
                            report->written.digits, report->good_digits);
    else if (report->good_digits < FEW_DIGITS)
        message = rs_format("the conditions hold to only %d digits, which limits the accuracy of "
                            "a solver that uses the table",
                            report->good_digits);
    else if (report->written.digits != used.digits)
        message = rs_format("the fractions are not exact: the conditions hold to %d digits",
                            report->good_digits);
    if (message)
        rs_findings_add(&report->warnings, "few-digits", message);
}

/* Only a claim tells a table that is good for few digits from one of lower order. */
static void warn_of_orders(rs_report *report) {
    static const double near_miss = -7; /* log10; error terms are far larger */
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS && !report->faults.count; id++) {
        const rs_measured_order *measured = &report->given->orders.of[id];
        const rs_order_residuals *group = rs_failing_residuals(measured);
        rs_text text = {0};
        if (measured->at_least && measured->order < rs_assessment_claim(report->given, id)) {
            rs_text_printf(&text, "%s %d is claimed, and can be neither proved nor refuted",
                           rs_order_name(id), rs_assessment_claim(report->given, id));
            rs_findings_add(&report->warnings, "undecided", rs_text_take(&text));
            return;
        }
        const double miss = group ? rs_arb_log10(group->residuals[group->worst].value) : 0;
        if (miss < near_miss && measured->order < 8) {
            rs_text_printf(&text, "%s %d is missed by only ", rs_order_name(id),
                           measured->order + 1);
            rs_text_add_bound(&text, miss);
            rs_text_add(&text, ": the entries may be good for fewer digits than they show");
            rs_findings_add(&report->warnings, "few-digits", rs_text_take(&text));
            return;
        }
    }
}

static void warn(rs_report *report) {
    if (report->summary.blind)
        rs_findings_add(&report->warnings, "blind-estimate",
                        rs_copy_string("the error estimate is blind: it is zero on every linear "
                                       "problem with constant coefficients"));
    warn_of_digits(report);
    warn_of_orders(report);
    const double limit = fabs(report->summary.r_infinity);
    if (report->given->checked.has_dae && !report->faults.count &&
        limit >= 1 - pow(10, report->summary.log10_tolerance))
        rs_findings_add(&report->warnings, "r-infinity",
                        rs_format("|R(inf)| = %.6g is not below 1, so the DAE order does not "
                                  "mean convergence",
                                  limit));
    report->summary.warnings = report->warnings.count;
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
    if (rs_tableau_refuse_pair(table, "the check", error) != RS_OK)
        return RS_BAD_INPUT;
    if (!(options->tolerance >= 0 && options->tolerance < 1))
        return rs_fail(error, RS_BAD_INPUT, "the tolerance must lie between 0 and 1");
    if (table->form == RS_FORM_TRANSFORMED &&
        fmpq_is_zero(rs_tableau_entry(table, RS_PART_DIAGONAL, 0, 0)->number.value))
        return rs_fail(error, RS_BAD_INPUT, "the transformed form needs a non-zero gamma");
    return RS_OK;
}

rs_status rs_check(rs_report **result, const rs_tableau *table, const rs_check_options *options,
                   rs_error *error) {
    const rs_check_options defaults = {0};
    options = options ? options : &defaults;
    *result = NULL;
    if (validate(table, options, error) != RS_OK)
        return RS_BAD_INPUT;
    rs_report *report = RS_NEW(rs_report, 1);
    rs_accuracy accuracies[RS_MOST_ACCURACIES];
    rs_accuracies(accuracies, table, options->tolerance);
    report->written = accuracies[0];
    report->all_residuals = options->all_residuals;
    const rs_diagnosis diagnosis = rs_diagnose(table, options);
    report->given = diagnosis.given;
    report->faults = diagnosis.faults;
    rs_add_scheme_fault(&report->faults, &diagnosis);
    rs_add_file_faults(&report->faults, &report->warnings, table);
    rs_checked_table *checked = &report->given->checked;
    allow_for_noise(report->given);
    rs_orders_add_w(&report->given->orders, checked);
    for (int weight = 0; weight < RS_COUNT(report->stability); weight++)
        rs_stability_init(&report->stability[weight], checked, weight);
    rs_p_verdicts_init(&report->p, checked);
    report->structure = rs_structure_of(checked);
    summarise(report);
    warn(report);
    *result = report;
    return RS_OK;
}

void rs_report_free(rs_report *report) {
    if (!report)
        return;
    for (int weight = 0; weight < RS_COUNT(report->stability); weight++)
        rs_stability_clear(&report->stability[weight]);
    rs_p_verdicts_clear(&report->p);
    rs_findings_clear(&report->faults);
    rs_findings_clear(&report->warnings);
    rs_assessment_free(report->given);
    free(report);
}

const rs_summary *rs_report_summary(const rs_report *report) {
    return &report->summary;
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
