#include "check/diagnose/warnings.h"

#include <math.h>

#include "base/memory.h"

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
        message = rs_format("the table is good for only %d digits, which limits the accuracy of "
                            "a solver that uses it",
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

static void warn_of_coupling(rs_report *report) {
    const int order = report->summary.ode_order;
    const int alone = FLINT_MIN(report->pair[RS_EXPLICIT]->summary.ode_order,
                                report->pair[RS_IMPLICIT]->summary.ode_order);
    if (order < alone && !report->summary.ode_order_at_least && !report->faults.count &&
        !report->given->table->claims.ode)
        rs_findings_add(&report->warnings, "coupling",
                        rs_format("each table alone has at least order %d, but the coupling "
                                  "conditions hold only to order %d",
                                  alone, order));
}

/* In a pair it is the implicit table that meets the stiff terms. */
static void warn_of_dense_growth(rs_report *report) {
    rs_report *stiff = report->pair[RS_IMPLICIT] ? report->pair[RS_IMPLICIT] : report;
    const double growth = rs_dense_growth(&stiff->given->checked, stiff->stability);
    if (growth > 0)
        rs_findings_add(&report->warnings, "unbounded-dense",
                        rs_format("the dense output%s is unbounded on stiff problems: inside a "
                                  "step, |R(z, tau)| grows like %.2g |z| or faster",
                                  stiff == report ? "" : " of the implicit table", growth));
}

void rs_add_warnings(rs_report *report) {
    if (report->pair[RS_EXPLICIT])
        warn_of_coupling(report);
    if (report->summary.blind)
        rs_findings_add(&report->warnings, "blind-estimate",
                        rs_copy_string("the error estimate is blind: it is zero on every linear "
                                       "problem with constant coefficients"));
    warn_of_dense_growth(report);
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
