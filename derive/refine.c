/* Refining tries to keep everything, and gives things up in a fixed order until a table turns up.
 */
#include <math.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/threads.h"
#include "conditions/p_conditions.h"
#include "derive/properties.h"
#include "derive/refine_entries.h"
#include "rowsmith/derive.h"

static const struct {
    rs_keep priority;
    rs_holds holds;
    const char *given_up;
} attempts[] = {
    {RS_KEEP_STRUCTURE, {true, true, 6, true, true}, NULL},
    {RS_KEEP_STRUCTURE, {true, true, 6, false, true}, NULL},
    {RS_KEEP_STRUCTURE, {true, true, 3, false, true}, "short entries of more than 3 digits"},
    {RS_KEEP_STRUCTURE,
     {true, true, 3, false, false},
     "gamma, and short entries of more than 3 digits"},
    {RS_KEEP_CONDITIONS, {true, true, 0, false, true}, "short entries and short abscissae"},
    {RS_KEEP_CONDITIONS, {true, true, 0, false, false}, "gamma, short entries and short abscissae"},
    {RS_KEEP_CONDITIONS, {false, false, 0, false, false}, "zeros, equal entries and short entries"},
    {RS_KEEP_ORDERS,
     {true, true, 0, false, true},
     "short entries, and all conditions but the orders"},
    {RS_KEEP_ORDERS, {false, false, 0, false, false}, "everything but the orders"}};

static void add_p_list(rs_text *text, const char *before, unsigned set, const char *after) {
    if (!set)
        return;
    rs_text_add(text, before);
    for (int number = 1; number <= RS_P_COUNT; number++)
        if (set & rs_p_bit(number))
            rs_text_printf(text, " P%d", number);
    rs_text_add(text, after);
}

static void add_orders(rs_text *text, const rs_summary *summary) {
    static const char *const names[] = {"ODE order", "embedded", "DAE order", "embedded",
                                        "dense output"};
    const int orders[] = {summary->ode_order, summary->embedded_ode_order, summary->dae_order,
                          summary->embedded_dae_order, summary->dense_order};
    for (int k = 0; k < RS_COUNT(orders); k++)
        if (orders[k] >= 0)
            rs_text_printf(text, "%s %s %d", k ? "," : "", names[k], orders[k]);
}

static char *describe(const rs_tableau *table, const rs_summary *before, const rs_summary *after,
                      const rs_movement *movement, const char *given_up) {
    rs_text text = {0};
    if (isfinite(after->log10_residual))
        rs_text_printf(&text, "Refined: every residual is below 1e%.0f.\n",
                       ceil(after->log10_residual));
    else
        rs_text_add(&text, "Refined: every residual is zero.\n");
    rs_text_add(&text, "Kept:");
    add_orders(&text, after);
    if (after->stage_order > 1)
        rs_text_printf(&text, ", stage order %d", after->stage_order);
    if (after->l_stable == RS_YES)
        rs_text_add(&text, "; L-stability");
    add_p_list(&text, ";", after->p_conditions, "");
    rs_text_printf(&text, "; %d zeros and short entries, %d ties between entries.\n",
                   movement->held, movement->tied);
    if (movement->distance > 0) {
        char *name = rs_tableau_entry_name(table, movement->part, movement->row, movement->column);
        rs_text_printf(&text, "Moved: %d entries, by at most %.1e (%s; relative above 1).\n",
                       movement->moved, movement->distance, name);
        free(name);
    } else {
        rs_text_add(&text, "Moved: nothing.\n");
    }
    if (before->l_stable == RS_YES && after->l_stable != RS_YES)
        rs_text_add(&text, "Could not keep: L-stability.\n");
    if (given_up)
        rs_text_printf(&text, "Could not keep: %s.\n", given_up);
    add_p_list(&text, "Could not keep:", before->p_conditions & ~after->p_conditions, ".\n");
    if (rs_descriptor(table)->linearises == RS_LINEARISES_ALL && before->p_conditions)
        add_p_list(&text, "Not kept, as the table meets them only roughly or not at all:",
                   ~(before->p_conditions | after->p_conditions) & ((1U << RS_P_COUNT) - 1), ".\n");
    return rs_text_take(&text);
}

static bool keeps_orders(const rs_summary *before, const rs_summary *after) {
    return !after->faults && after->ode_order >= before->ode_order &&
           after->embedded_ode_order >= before->embedded_ode_order &&
           after->dae_order >= before->dae_order &&
           after->embedded_dae_order >= before->embedded_dae_order &&
           after->dense_order >= before->dense_order;
}

/* Those of the table, and for a pair then those of its two tables. Returns how many. */
static int find_properties(rs_properties **properties, const rs_tableau *table,
                           const rs_summary *summary) {
    /* The floor keeps the tolerance of an exact or very long table within a double. */
    const double tolerance = pow(10, fmax(summary->log10_tolerance, -200));
    int count = 0;
    properties[count++] = rs_properties_find(table, 0, summary, tolerance);
    for (int which = RS_EXPLICIT; rs_tableau_is_pair(table) && which <= RS_IMPLICIT; which++) {
        rs_report *report = NULL;
        if (rs_check(&report, table->pair[which],
                     &(rs_check_options){.tolerance = fmin(tolerance, 0.5), .skip_diagnosis = true},
                     NULL) == RS_OK)
            properties[count++] =
                rs_properties_find(table, 1 + which, rs_report_summary(report), tolerance);
        rs_report_free(report);
    }
    return count;
}

static rs_status try_attempts(rs_tableau **result, char **account, const rs_tableau *table,
                              const rs_summary *before, int digits, rs_error *error) {
    enum { MOST_SETS = 3 };
    rs_properties *properties[MOST_SETS];
    const int sets = find_properties(properties, table, before);
    double best = INFINITY;
    for (int k = 0; k < RS_COUNT(attempts) && !*result; k++) {
        rs_equations equations[MOST_SETS];
        rs_movement movement;
        for (int set = 0; set < sets; set++)
            rs_properties_equations(&equations[set], properties[set], attempts[k].priority);
        rs_tableau *refined =
            rs_refine_entries(&movement, table, equations, sets, attempts[k].holds, digits);
        for (int set = 0; set < sets; set++)
            rs_equations_clear(&equations[set]);
        best = fmin(best, movement.log10_residual);
        rs_report *report = NULL;
        if (refined &&
            rs_check(&report, refined, &(rs_check_options){.skip_diagnosis = true}, NULL) ==
                RS_OK &&
            keeps_orders(before, rs_report_summary(report))) {
            *result = refined;
            if (account)
                *account = describe(table, before, rs_report_summary(report), &movement,
                                    attempts[k].given_up);
        } else {
            rs_tableau_free(refined);
        }
        rs_report_free(report);
    }
    for (int set = 0; set < sets; set++)
        rs_properties_free(properties[set]);
    return *result
               ? RS_OK
               : rs_fail(error, RS_NOT_FOUND,
                         "no exact table turned up nearby: the residuals stall near 1e%.0f", best);
}

rs_status rs_refine(rs_tableau **result, char **account, const rs_tableau *table, int digits,
                    rs_error *error) {
    *result = NULL;
    if (account)
        *account = NULL;
    if (digits < 16 || digits > RS_MAX_DIGITS)
        return rs_fail(error, RS_BAD_INPUT, "digits must be from 16 to the limit of %d",
                       RS_MAX_DIGITS);
    rs_use_serial_blas();
    rs_report *report;
    rs_status status = rs_check(&report, table, NULL, error);
    if (status != RS_OK)
        return status;
    if (rs_report_summary(report)->faults)
        status = rs_fail(error, RS_FAULT, "repair the table before refining it: %s",
                         rs_report_fault(report, 0));
    else
        status = try_attempts(result, account, table, rs_report_summary(report), digits, error);
    if (status == RS_OK) {
        char *source = rs_format("%s%srefined to %d digits by Rowsmith", table->source,
                                 *table->source ? "; " : "", digits);
        free((*result)->source);
        (*result)->source = source;
    }
    rs_report_free(report);
    return status;
}
