#include "emit/verdict.h"

#include "base/memory.h"
#include "conditions/order.h"

enum { CLOSED_FORM_DIGITS = 50 }; /* to which the check takes roots that are exact */

static int order_to_emit(int claimed, int found, bool trust_claim) {
    return claimed && trust_claim ? claimed : FLINT_MAX(claimed, found);
}

int rs_good_digits(const rs_tableau *table, const rs_report *report) {
    const int judged = rs_report_summary(report)->digits;
    const int written = rs_tableau_written_digits(table);
    if (table->digits)
        return FLINT_MIN(table->digits, judged);
    if (judged >= CLOSED_FORM_DIGITS && judged > written && !rs_tableau_is_rational(table))
        return 0;
    return written == judged - 1 ? written : judged;
}

static rs_status find_orders(rs_emission *emission, rs_error *error) {
    const rs_claims *claims = &emission->table->claims;
    rs_report *report;
    const rs_status status = rs_check(&report, emission->table, NULL, error);
    if (status != RS_OK)
        return status;
    const rs_summary *found = rs_report_summary(report);
    /* A claim may understate, as when a method for ODEs is labelled with its order on DAEs. A da
     * method is meant for DAEs, so there that label is the one to control steps by. */
    const bool trust = found->faults > 0 || rs_emission_is_da(emission);
    emission->orders =
        (rs_claims){order_to_emit(claims->ode, found->ode_order, trust),
                    order_to_emit(claims->embedded_ode, found->embedded_ode_order, trust),
                    order_to_emit(claims->dae, found->dae_order, trust),
                    order_to_emit(claims->dense, found->dense_order, trust)};
    emission->found = *found;
    emission->digits = rs_good_digits(emission->table, report);
    emission->fault = rs_copy_string(rs_report_fault(report, 0));
    rs_report_free(report);
    return RS_OK;
}

/* Where the check stopped before it found a condition that fails, and the table claims nothing, the
 * order found is only a lower bound. At the check's limit it may be far too low. */
static rs_status settle_undecided_order(rs_emission *emission, const rs_output_format *format,
                                        int *order, const char *key, rs_error *error) {
    if (*order < rs_family_limit(rs_descriptor(emission->table)->trees)) {
        rs_emission_note(emission,
                         "The table's digits show %s %d and cannot decide the next. If it is "
                         "higher, state it in the table.",
                         key, *order);
        return RS_OK;
    }
    if (format->target)
        return rs_fail(error, RS_UNSUPPORTED,
                       "%s needs the method's %s, which is %d or more: the check stops there. "
                       "State it in the table",
                       format->target, key, *order);
    rs_emission_note(emission, "The %s is %d or more, where the check stops, so none is given.",
                     key, *order);
    *order = 0;
    return RS_OK;
}

rs_status rs_emission_check(rs_emission *emission, const rs_output_format *format,
                            rs_error *error) {
    const rs_claims *claims = &emission->table->claims;
    rs_status status = find_orders(emission, error);
    if (status == RS_OK && !claims->ode && emission->found.ode_order_at_least)
        status = settle_undecided_order(emission, format, &emission->orders.ode, "order", error);
    if (status == RS_OK && !claims->embedded_ode && emission->found.embedded_ode_order_at_least)
        status = settle_undecided_order(emission, format, &emission->orders.embedded_ode,
                                        "embedded_order", error);
    /* A faulty table passes on its claims alone, so that reading it back finds the same fault. */
    emission->claims = emission->fault ? *claims : emission->orders;
    return status;
}
