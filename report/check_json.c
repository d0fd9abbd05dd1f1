/* The report as one JSON object. Keys that do not apply are left out. */
#include "report/check_json.h"

#include <math.h>
#include <string.h>

#include "base/json_write.h"
#include "check/report.h"
#include "rowsmith/report_text.h"

/* Starts a member or, with no key, an element, after a comma if one is due. A newline before the
 * key, or in its place, starts a line. */
static void add_key(rs_text *text, const char *key) {
    const char last = text->data[text->length - 1];
    if (last != '{' && last != '[')
        rs_text_add(text, key && *key == '\n' ? "," : ", ");
    if (key && *key == '\n')
        rs_text_add(text, "\n  ");
    if (key && key[*key == '\n'])
        rs_text_printf(text, "\"%s\": ", key + (*key == '\n'));
}

static void begin(rs_text *text, const char *key, char bracket) {
    add_key(text, key);
    rs_text_add_char(text, bracket);
}

static void add_string(rs_text *text, const char *key, const char *value) {
    if (!value || !*value)
        return;
    add_key(text, key);
    rs_json_add_string(text, value);
}

static void add_count(rs_text *text, const char *key, int value) {
    if (value < 0)
        return;
    add_key(text, key);
    rs_text_printf(text, "%d", value);
}

static void add_real(rs_text *text, const char *key, double value) {
    if (!isfinite(value))
        return;
    add_key(text, key);
    rs_text_printf(text, "%.10g", value);
}

static void add_bound(rs_text *text, const char *key, double exponent) {
    if (!(exponent < 300))
        return;
    add_key(text, key);
    rs_text_add_bound(text, exponent);
}

static void add_tolerance(rs_text *text, const char *key, double exponent) {
    add_key(text, key);
    rs_text_add_tolerance(text, exponent);
}

static void add_interval(rs_text *text, const char *key, double end) {
    if (!isfinite(end))
        return;
    add_key(text, key);
    rs_text_add_floor(text, end, end == floor(end) ? 0 : 9);
}

static void add_answer(rs_text *text, const char *key, rs_answer answer) {
    if (answer == RS_NOT_APPLICABLE)
        return;
    add_key(text, key);
    rs_text_add(text, answer == RS_YES ? "true" : answer == RS_NO ? "false" : "\"undecided\"");
}

static void add_ball(rs_text *text, const char *key, const arb_t ball) {
    add_key(text, key);
    rs_text_add_char(text, '"');
    rs_text_add_ball(text, ball, 6);
    rs_text_add_char(text, '"');
}

static void add_polynomial(rs_text *text, const char *key, const arb_poly_t poly) {
    begin(text, key, '[');
    for (slong k = 0; k < poly->length; k++) {
        add_key(text, NULL);
        rs_text_add_char(text, '"');
        if (arb_contains_zero(poly->coeffs + k))
            rs_text_add_char(text, '0');
        else
            rs_text_add_midpoint(text, poly->coeffs + k, RS_DOUBLE_DIGITS);
        rs_text_add_char(text, '"');
    }
    rs_text_add_char(text, ']');
}

static void add_change(rs_text *text, const rs_change *change) {
    add_string(text, "part", change->part);
    add_string(text, "entry", change->entry);
    add_count(text, "line", change->line ? change->line : -1);
    add_count(text, "column", change->column ? change->column : -1);
    add_string(text, "given", change->given);
    add_string(text, "suggested", change->suggested);
}

static void add_findings(rs_text *text, const char *key, const rs_findings *findings) {
    begin(text, key, '[');
    for (int k = 0; k < findings->count; k++) {
        const rs_finding *finding = &findings->items[k];
        begin(text, "\n", '{');
        add_string(text, "kind", finding->kind);
        add_change(text, finding->change_count ? finding->changes
                                               : &(rs_change){.line = finding->line,
                                                              .column = finding->column,
                                                              .part = finding->part});
        if (finding->change_count > 1) {
            begin(text, "alternatives", '[');
            for (int j = 1; j < finding->change_count; j++) {
                begin(text, NULL, '{');
                add_change(text, &finding->changes[j]);
                rs_text_add_char(text, '}');
            }
            rs_text_add_char(text, ']');
        }
        add_string(text, "cost", finding->cost);
        add_string(text, "message", finding->message);
        rs_text_add_char(text, '}');
    }
    rs_text_add_char(text, ']');
}

static void add_orders(rs_text *text, const rs_report *report) {
    static const char *const keys[RS_ORDER_IDS] = {
        "ode", "dae", "embedded_ode", "embedded_dae", "dense_ode", "dense", "w"};
    const rs_measured_order *measured = report->given->orders.of;
    begin(text, "\norder", '{');
    for (rs_order_id id = 0; id < RS_DENSE_ODE; id++)
        add_count(text, keys[id], measured[id].order);
    add_count(text, "dense", report->summary.dense_order);
    rs_text_add_char(text, '}');
    add_count(text, "w_order", measured[RS_MAIN_W].order);
    add_count(text, "dense_ode_order", measured[RS_DENSE_ODE].order);
    begin(text, "orders_at_least", '[');
    for (rs_order_id id = 0; id < RS_ORDER_IDS; id++)
        if (measured[id].at_least)
            add_string(text, NULL, keys[id]);
    rs_text_add_char(text, ']');
}

static void add_method(rs_text *text, const rs_report *report, int weight) {
    const rs_stability *s = &report->stability[weight];
    const rs_measured_order *ode = &report->given->orders.of[2 * weight];
    const rs_order_residuals *ode_next = rs_failing_residuals(ode),
                             *dae_next = rs_failing_residuals(ode + 1);
    const bool explicit_rk = s->is_explicit && report->given->table->scheme == RS_SCHEME_RK;
    add_real(text, "\node_error_norm", ode_next ? ode_next->norm : NAN);
    add_real(text, "error_norm", dae_next ? dae_next->norm : NAN);
    if (!s->present)
        return;
    if (!explicit_rk) {
        add_real(text, "r_infinity",
                 weight == RS_WEIGHT_MAIN ? report->summary.r_infinity
                                          : report->summary.embedded_r_infinity);
        add_bound(text, "r_infinity_bound", s->log10_r_infinity);
        add_answer(text, "stiffly_accurate", report->structure.stiffly_accurate[weight]);
    }
    add_answer(text, "\na_stable", s->a_stable);
    add_answer(text, "l_stable", s->l_stable);
    add_real(text, "stability_angle", s->angle);
    const bool dropped = isfinite(s->log10_dropped);
    if (!s->is_explicit)
        add_bound(text, dropped ? "truncated_r_excess_bound" : "r_excess_bound",
                  rs_arb_log10(s->excess));
    if (dropped)
        add_bound(text, "r_dropped_bound", s->log10_dropped);
    add_interval(text, "\nreal_interval", s->real_interval);
    add_interval(text, "imaginary_interval", s->imaginary_interval);
    if (isfinite(s->log10_margin))
        add_bound(text, "stability_margin", s->log10_margin);
    add_polynomial(text, "\nr_numerator", s->r.numerator);
    add_polynomial(text, "\nr_denominator", s->r.denominator);
    if (s->is_explicit && !explicit_rk)
        add_polynomial(text, "\nexplicit_r", s->explicit_r.numerator);
}

static void add_p_conditions(rs_text *text, const char *met_key, const char *bounds_key,
                             const rs_p_verdicts *p) {
    static const char *const names[RS_P_COUNT] = {"P1", "P2", "P3", "P4", "P5",
                                                  "P6", "P7", "P8", "P9"};
    if (!memcmp(p->met, (rs_answer[RS_P_COUNT]){RS_NOT_APPLICABLE}, sizeof p->met))
        return;
    begin(text, met_key, '[');
    for (int k = 0; k < RS_P_COUNT; k++)
        if (p->met[k] == RS_YES)
            add_string(text, NULL, names[k]);
    rs_text_add_char(text, ']');
    begin(text, bounds_key, '{');
    for (int k = 0; k < RS_P_COUNT; k++)
        if (p->met[k] != RS_NOT_APPLICABLE)
            add_bound(text, names[k], rs_arb_log10(p->residual + k));
    rs_text_add_char(text, '}');
}

static void add_fits(rs_text *text, const rs_report *report) {
    begin(text, "\nfits", '[');
    for (rs_host host = 0; host < RS_HOST_COUNT; host++)
        if (report->fits[host].misfit == RS_FITS)
            add_string(text, NULL, rs_host_name(host));
    rs_text_add_char(text, ']');
    begin(text, "does_not_fit", '{');
    for (rs_host host = 0; host < RS_HOST_COUNT; host++)
        add_string(text, rs_host_name(host), report->fits[host].reason);
    rs_text_add_char(text, '}');
}

static void add_residual(rs_text *text, const rs_order_residuals *group, int index, int weight,
                         int order) {
    static const char *const names[] = {"main", "embedded", "dense"};
    const rs_residual *residual = &group->residuals[index];
    begin(text, "\n", '{');
    add_string(text, "weights", names[weight]);
    add_count(text, "order", order);
    if (residual->weight >= RS_WEIGHT_DENSE)
        add_real(text, "tau",
                 (residual->weight - RS_WEIGHT_DENSE + 1.0) / (group->dense_samples + 1));
    else if (weight == RS_WEIGHT_DENSE)
        add_real(text, "tau", 1);
    add_string(text, "tree", residual->tree);
    add_ball(text, "residual", residual->value);
    add_answer(text, "met", residual->met ? RS_YES : RS_NO);
    rs_text_add_char(text, '}');
}

static void add_residuals(rs_text *text, const char *key, const rs_orders *orders, bool all) {
    begin(text, key, '[');
    for (int weight = RS_WEIGHT_MAIN; weight <= RS_WEIGHT_DENSE; weight++) {
        const rs_order_residuals *group;
        for (int order = 1; (group = rs_residuals_of_order(orders, weight, order)); order++)
            for (int k = 0; k < group->count; k++)
                if (all || k == group->worst)
                    add_residual(text, group, k, weight, order);
    }
    rs_text_add_char(text, ']');
}

static void add_variables(rs_text *text, const rs_tableau *table) {
    for (int used = 1; used >= 0 && table->variable_count; used--) {
        begin(text, used ? "\nroles" : "\nunchecked", '[');
        for (int k = 0; k < table->variable_count; k++) {
            const rs_file_variable *variable = &table->variables[k];
            if ((variable->role != NULL) != used)
                continue;
            begin(text, NULL, '{');
            add_string(text, "role", variable->role);
            add_string(text, "variable", variable->name);
            add_count(text, "line", variable->line ? variable->line : -1);
            rs_text_add_char(text, '}');
        }
        rs_text_add_char(text, ']');
    }
}

static void add_description(rs_text *text, const rs_report *report) {
    const rs_tableau *table = report->given->table;
    const rs_checked_table *checked = &report->given->checked;
    add_string(text, "\nscheme", rs_scheme_name(table->scheme));
    add_string(text, "form", rs_form_name(table->form));
    add_count(text, "stages", table->stages);
    add_string(text, "\nreading", table->reading);
    add_variables(text, table);
    add_answer(text, "\nexact", rs_accuracy_is_exact(checked->accuracy) ? RS_YES : RS_NO);
    add_count(text, "digits", checked->accuracy.digits ? checked->accuracy.digits : -1);
    add_count(text, "good_digits", report->good_digits ? report->good_digits : -1);
    if (checked->accuracy.fixed > 0)
        add_real(text, "tolerance", checked->accuracy.fixed);
    else
        add_tolerance(text, "tolerance", rs_mag_log10(checked->tolerance));
    add_tolerance(text, "widest_tolerance", report->summary.log10_tolerance);
    add_bound(text, "residual_bound", report->summary.log10_residual);
}

void rs_report_add_json(rs_text *text, const rs_report *report, bool with_name) {
    const rs_structure *structure = &report->structure;
    add_answer(text, "\nsound", report->faults.count ? RS_NO : RS_YES);
    add_findings(text, "\nfaults", &report->faults);
    add_findings(text, "\nwarnings", &report->warnings);
    add_string(text, "\nname", with_name ? report->given->table->name : NULL);
    add_description(text, report);
    add_orders(text, report);
    add_p_conditions(text, "\np_conditions_met", "\np_residual_bounds", &report->p);
    add_p_conditions(text, "\ndense_p_conditions_met", "\ndense_p_residual_bounds",
                     &report->dense_p);
    add_fits(text, report);
    add_count(text, "\nfunction_evaluations", structure->step.evaluations);
    add_count(text, "stages_needed", structure->step.stages);
    add_count(text, "stage_order", structure->stage_order);
    if (structure->dense_step.stages && rs_tableau_has(report->given->table, RS_PART_DENSE))
        add_count(text, "dense_function_evaluations", structure->dense_step.evaluations);
    add_answer(text, "blind", structure->blind);
    add_method(text, report, RS_WEIGHT_MAIN);
    if (report->summary.embedded_ode_order >= 0) {
        begin(text, "\nembedded", '{');
        add_method(text, report, RS_WEIGHT_EMBEDDED);
        rs_text_add_char(text, '}');
    }
    add_residuals(text, "\nworst_residuals", &report->given->orders, false);
    if (report->all_residuals)
        add_residuals(text, "\nresiduals", &report->given->orders, true);
    for (int k = 0; k < 2 && report->pair[k]; k++) {
        begin(text, k == RS_EXPLICIT ? "\nexplicit" : "\nimplicit", '{');
        rs_report_add_json(text, report->pair[k], true);
        rs_text_add_char(text, '}');
    }
}

char *rs_report_json(const rs_report *report) {
    rs_text text = {0};
    rs_text_add_char(&text, '{');
    rs_report_add_json(&text, report, true);
    rs_text_add(&text, "\n}\n");
    return rs_text_take(&text);
}
