/* The report as one JSON object. Keys that do not apply are left out. */
#include "report/check_json.h"

#include <math.h>
#include <string.h>

#include "report/check_residuals.h"
#include "rowsmith/report_text.h"

static void add_string(rs_json_writer *json, const char *key, const char *value) {
    if (value && *value)
        rs_json_put_string(json, key, value);
}

static void add_count(rs_json_writer *json, const char *key, int value) {
    if (value >= 0)
        rs_json_put_int(json, key, value);
}

static void add_real(rs_json_writer *json, const char *key, double value) {
    if (isfinite(value))
        rs_json_put_real(json, key, value, 10);
}

static void add_bound(rs_json_writer *json, const char *key, double exponent) {
    if (exponent < 300)
        rs_text_add_bound(rs_json_put(json, key), exponent);
}

static void add_tolerance(rs_json_writer *json, const char *key, double exponent) {
    rs_text_add_tolerance(rs_json_put(json, key), exponent);
}

static void add_interval(rs_json_writer *json, const char *key, double end) {
    if (isfinite(end))
        rs_text_add_floor(rs_json_put(json, key), end, end == floor(end) ? 0 : 9);
}

static void add_answer(rs_json_writer *json, const char *key, rs_answer answer) {
    if (answer == RS_UNDECIDED)
        rs_json_put_string(json, key, "undecided");
    else if (answer != RS_NOT_APPLICABLE)
        rs_json_put_bool(json, key, answer == RS_YES);
}

static void add_ball(rs_json_writer *json, const char *key, const arb_t ball) {
    rs_text digits = {0};
    rs_text_add_ball(&digits, ball, 6);
    rs_json_put_string(json, key, rs_text_string(&digits));
    rs_text_clear(&digits);
}

static void add_polynomial(rs_json_writer *json, const char *key, const arb_poly_t poly) {
    rs_json_begin_array(json, key, RS_JSON_INLINE);
    for (slong k = 0; k < poly->length; k++) {
        rs_text digits = {0};
        if (!arb_contains_zero(poly->coeffs + k))
            rs_text_add_midpoint(&digits, poly->coeffs + k, RS_DOUBLE_DIGITS);
        rs_json_put_string(json, NULL, digits.length ? rs_text_string(&digits) : "0");
        rs_text_clear(&digits);
    }
    rs_json_end(json);
}

static void add_change(rs_json_writer *json, const rs_change *change) {
    add_string(json, "part", change->part);
    add_string(json, "entry", change->entry);
    add_count(json, "line", change->line ? change->line : -1);
    add_count(json, "column", change->column ? change->column : -1);
    add_string(json, "given", change->given);
    add_string(json, "suggested", change->suggested);
}

static void add_findings(rs_json_writer *json, const char *key, const rs_findings *findings) {
    rs_json_begin_array(json, key, RS_JSON_LINES);
    for (int k = 0; k < findings->count; k++) {
        const rs_finding *finding = &findings->items[k];
        rs_json_begin_object(json, NULL, RS_JSON_INLINE);
        add_string(json, "kind", finding->kind);
        add_change(json, finding->change_count ? finding->changes
                                               : &(rs_change){.line = finding->line,
                                                              .column = finding->column,
                                                              .part = finding->part});
        if (finding->change_count > 1) {
            rs_json_begin_array(json, "alternatives", RS_JSON_INLINE);
            for (int j = 1; j < finding->change_count; j++) {
                rs_json_begin_object(json, NULL, RS_JSON_INLINE);
                add_change(json, &finding->changes[j]);
                rs_json_end(json);
            }
            rs_json_end(json);
        }
        if (finding->change_count)
            rs_json_put_bool(json, "certain", finding->certain);
        add_string(json, "cost", finding->cost);
        add_string(json, "message", finding->message);
        rs_json_end(json);
    }
    rs_json_end(json);
}

static void add_orders(rs_json_writer *json, const rs_report *report) {
    static const char *const keys[RS_ORDER_IDS] = {
        "ode", "dae", "embedded_ode", "embedded_dae", "dense_ode", "dense", "w"};
    const rs_measured_order *measured = report->given->orders.of;
    rs_json_begin_object(json, "order", RS_JSON_INLINE);
    for (rs_order_id id = 0; id < RS_DENSE_ODE; id++)
        add_count(json, keys[id], measured[id].order);
    add_count(json, "dense", report->summary.dense_order);
    rs_json_end(json);
    add_count(json, "w_order", measured[RS_MAIN_W].order);
    add_count(json, "dense_ode_order", measured[RS_DENSE_ODE].order);
    rs_json_begin_array(json, "orders_at_least", RS_JSON_INLINE);
    for (rs_order_id id = 0; id < RS_ORDER_IDS; id++)
        if (measured[id].at_least)
            add_string(json, NULL, keys[id]);
    rs_json_end(json);
}

static void add_method(rs_json_writer *json, const rs_report *report, int weight) {
    const rs_stability *s = &report->stability[weight];
    const rs_measured_order *ode = &report->given->orders.of[2 * weight];
    const rs_order_residuals *ode_next = rs_failing_residuals(ode),
                             *dae_next = rs_failing_residuals(ode + 1);
    add_real(json, "ode_error_norm", ode_next ? ode_next->norm : NAN);
    add_real(json, "error_norm", dae_next ? dae_next->norm : NAN);
    if (!s->present)
        return;
    if (!s->is_polynomial) {
        add_real(json, "r_infinity",
                 weight == RS_WEIGHT_MAIN ? report->summary.r_infinity
                                          : report->summary.embedded_r_infinity);
        add_bound(json, "r_infinity_bound", s->log10_r_infinity);
        add_answer(json, "stiffly_accurate", report->structure.stiffly_accurate[weight]);
    }
    add_answer(json, "a_stable", s->a_stable);
    add_answer(json, "l_stable", s->l_stable);
    add_real(json, "stability_angle", s->angle);
    const bool dropped = isfinite(s->log10_dropped);
    if (!s->is_explicit)
        add_bound(json, dropped ? "truncated_r_excess_bound" : "r_excess_bound",
                  rs_arb_log10(s->excess));
    if (dropped)
        add_bound(json, "r_dropped_bound", s->log10_dropped);
    add_interval(json, "real_interval", s->real_interval);
    add_interval(json, "imaginary_interval", s->imaginary_interval);
    if (isfinite(s->log10_margin))
        add_bound(json, "stability_margin", s->log10_margin);
    add_polynomial(json, "r_numerator", s->r.numerator);
    add_polynomial(json, "r_denominator", s->r.denominator);
    if (s->is_explicit && !s->is_polynomial)
        add_polynomial(json, "explicit_r", s->explicit_r.numerator);
}

static void add_p_conditions(rs_json_writer *json, const char *met_key, const char *bounds_key,
                             const rs_p_verdicts *p) {
    static const char *const names[RS_P_COUNT] = {"P1", "P2", "P3", "P4", "P5",
                                                  "P6", "P7", "P8", "P9"};
    if (!memcmp(p->met, (rs_answer[RS_P_COUNT]){RS_NOT_APPLICABLE}, sizeof p->met))
        return;
    rs_json_begin_array(json, met_key, RS_JSON_INLINE);
    for (int k = 0; k < RS_P_COUNT; k++)
        if (p->met[k] == RS_YES)
            add_string(json, NULL, names[k]);
    rs_json_end(json);
    rs_json_begin_object(json, bounds_key, RS_JSON_INLINE);
    for (int k = 0; k < RS_P_COUNT; k++)
        if (p->met[k] != RS_NOT_APPLICABLE)
            add_bound(json, names[k], rs_arb_log10(p->residual + k));
    rs_json_end(json);
}

static void add_fits(rs_json_writer *json, const rs_report *report) {
    rs_json_begin_array(json, "fits", RS_JSON_INLINE);
    for (rs_host host = 0; host < RS_HOST_COUNT; host++)
        if (report->fits[host].misfit == RS_FITS)
            add_string(json, NULL, rs_host_name(host));
    rs_json_end(json);
    rs_json_begin_object(json, "does_not_fit", RS_JSON_INLINE);
    for (rs_host host = 0; host < RS_HOST_COUNT; host++)
        add_string(json, rs_host_name(host), report->fits[host].reason);
    rs_json_end(json);
}

static void add_residuals(rs_json_writer *json, const char *key, const rs_report *report,
                          bool all) {
    rs_json_begin_array(json, key, RS_JSON_LINES);
    rs_listed_residual listed;
    for (int k = 0; rs_list_residual(&listed, report, k); k++) {
        if (!all && listed.residual != &listed.group->residuals[listed.group->worst])
            continue;
        rs_json_begin_object(json, NULL, RS_JSON_INLINE);
        add_string(json, "weights", listed.described.weights);
        add_count(json, "order", listed.described.order);
        add_real(json, "tau", listed.weight == RS_WEIGHT_DENSE ? listed.described.tau : NAN);
        add_string(json, "tree", listed.described.tree);
        add_ball(json, "residual", listed.residual->value);
        rs_json_put_bool(json, "met", listed.described.met);
        rs_json_end(json);
    }
    rs_json_end(json);
}

static void add_property(rs_json_writer *json, const rs_property *property,
                         const rs_property_value *value) {
    switch (property->kind) {
    case RS_VALUE_ANSWER:
        add_answer(json, property->key, value->answer);
        break;
    case RS_VALUE_COUNT:
        rs_json_put_int(json, property->key, value->count);
        break;
    case RS_VALUE_LOWER_BOUND:
        rs_json_put_real(json, property->key, (double)value->count / 1e6, 13);
        break;
    case RS_VALUE_FIGURES:
        rs_json_begin_object(json, property->key, RS_JSON_INLINE);
        for (int k = 0; k < RS_MOST_FIGURES && property->figure_names[k]; k++)
            add_real(json, property->figure_names[k], value->figures[k]);
        rs_json_end(json);
        break;
    }
}

static void add_variables(rs_json_writer *json, const rs_tableau *table) {
    for (int used = 1; used >= 0 && table->variable_count; used--) {
        rs_json_begin_array(json, used ? "roles" : "unchecked", RS_JSON_INLINE);
        for (int k = 0; k < table->variable_count; k++) {
            const rs_file_variable *variable = &table->variables[k];
            if ((variable->role != NULL) != used)
                continue;
            rs_json_begin_object(json, NULL, RS_JSON_INLINE);
            add_string(json, "role", variable->role);
            add_string(json, "variable", variable->name);
            add_count(json, "line", variable->line ? variable->line : -1);
            rs_json_end(json);
        }
        rs_json_end(json);
    }
}

static void add_description(rs_json_writer *json, const rs_report *report) {
    const rs_tableau *table = report->given->table;
    const rs_checked_table *checked = &report->given->checked;
    add_string(json, "scheme", rs_scheme_name(table->scheme));
    add_string(json, "form", rs_form_name(table->form));
    add_count(json, "stages", table->stages);
    add_string(json, "reading", table->reading);
    add_variables(json, table);
    add_answer(json, "exact", rs_accuracy_is_exact(checked->accuracy) ? RS_YES : RS_NO);
    add_count(json, "digits", checked->accuracy.digits ? checked->accuracy.digits : -1);
    add_count(json, "good_digits", report->good_digits ? report->good_digits : -1);
    if (checked->accuracy.fixed > 0)
        add_real(json, "tolerance", checked->accuracy.fixed);
    else
        add_tolerance(json, "tolerance", rs_mag_log10(checked->tolerance));
    add_tolerance(json, "widest_tolerance", report->summary.log10_tolerance);
    add_bound(json, "residual_bound", report->summary.log10_residual);
}

void rs_report_put_json(rs_json_writer *json, const rs_report *report, bool with_name) {
    add_answer(json, "sound", report->faults.count ? RS_NO : RS_YES);
    add_findings(json, "faults", &report->faults);
    add_findings(json, "warnings", &report->warnings);
    add_string(json, "name", with_name ? report->given->table->name : NULL);
    add_description(json, report);
    add_orders(json, report);
    add_p_conditions(json, "p_conditions_met", "p_residual_bounds", &report->p);
    add_p_conditions(json, "dense_p_conditions_met", "dense_p_residual_bounds", &report->dense_p);
    add_fits(json, report);
    for (int k = 0; rs_property_at(k); k++)
        if (report->properties[k].answer != RS_NOT_APPLICABLE)
            add_property(json, rs_property_at(k), &report->properties[k]);
    add_method(json, report, RS_WEIGHT_MAIN);
    if (report->summary.embedded_ode_order >= 0) {
        rs_json_begin_object(json, "embedded", RS_JSON_LINES);
        add_method(json, report, RS_WEIGHT_EMBEDDED);
        rs_json_end(json);
    }
    add_residuals(json, "worst_residuals", report, false);
    if (report->all_residuals)
        add_residuals(json, "residuals", report, true);
    for (int k = 0; k < 2 && report->pair[k]; k++) {
        rs_json_begin_object(json, rs_pair_key(k), RS_JSON_LINES);
        rs_report_put_json(json, report->pair[k], true);
        rs_json_end(json);
    }
}

char *rs_report_json(const rs_report *report) {
    rs_text text = {0};
    rs_json_writer json = {.text = &text};
    rs_json_begin_object(&json, NULL, RS_JSON_LINES);
    rs_report_put_json(&json, report, true);
    rs_json_end(&json);
    rs_text_add_char(&text, '\n');
    return rs_text_take(&text);
}
