/* The report for a terminal: the verdict first, and all of it on one screen. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "report/check_residuals.h"
#include "report/paragraph.h"
#include "rowsmith/report_text.h"

enum { EMBEDDED_COLUMN = 53 };

static void add_order(rs_text *line, const rs_measured_order *measured) {
    rs_text_printf(line, "%s%d", measured->at_least ? ">=" : "", measured->order);
}

static void add_order_pair(rs_text *line, const rs_orders *orders, rs_order_id main) {
    add_order(line, &orders->of[main]);
    if (orders->of[main + RS_EMBEDDED_ODE].order >= 0) {
        rs_text_add_char(line, '(');
        add_order(line, &orders->of[main + RS_EMBEDDED_ODE]);
        rs_text_add_char(line, ')');
    }
}

/* None of these solvers runs an `rk` table or a pair, which is not worth six sentences. */
static void describe_fits(rs_text *line, const rs_report *report) {
    if (!rs_descriptor(report->given->table)->coupled)
        return;
    for (rs_host host = 0; host < RS_HOST_COUNT; host++)
        if (report->fits[host].misfit == RS_FITS)
            rs_text_printf(line, "%s%s", line->length ? ", " : "fits ", rs_host_name(host));
    rs_text_add(line, line->length ? "." : "fits none.");
    int other_schemes = 0;
    for (rs_host host = 0; host < RS_HOST_COUNT; host++) {
        const rs_fit *fit = &report->fits[host];
        if (fit->misfit == RS_MISFIT_SCHEME)
            other_schemes++;
        else if (fit->misfit != RS_FITS)
            rs_text_printf(line, " %s.", fit->reason);
    }
    if (other_schemes)
        rs_text_add(line, " The other solvers do not run this scheme.");
}

static void add_verdict(rs_text *text, const rs_report *report) {
    const rs_tableau *table = report->given->table;
    const int faults = report->faults.count, warnings = report->warnings.count;
    rs_text line = {0};
    rs_text_printf(&line, "%s: %s ", faults ? "FAULTY" : "OK",
                   *table->name ? table->name : "the table");
    if (faults) {
        rs_text_printf(&line, "has %d fault%s", faults, faults > 1 ? "s" : "");
    } else {
        rs_text_add(&line, "has order ");
        add_order_pair(&line, &report->given->orders, RS_MAIN_ODE);
        rs_text_add(&line, ", and no fault was found");
    }
    if (warnings)
        rs_text_printf(&line, " (%d warning%s)", warnings, warnings > 1 ? "s" : "");
    rs_add_labelled_line(text, "", &line);
    for (int k = 0; k < faults; k++)
        rs_add_paragraph(text, "fault", report->faults.items[k].message);
    for (int k = 0; k < warnings; k++)
        rs_add_paragraph(text, "warning", report->warnings.items[k].message);
    rs_text_add_char(text, '\n');
}

static void describe_digits(rs_text *line, const rs_report *report) {
    const rs_checked_table *checked = &report->given->checked;
    if (rs_accuracy_is_exact(checked->accuracy)) {
        rs_text_add(line, "0: the entries are exact, and are judged exactly");
        return;
    }
    const double tolerance = rs_mag_log10(checked->tolerance);
    rs_text_add_tolerance(line, tolerance);
    if (checked->accuracy.fixed > 0)
        rs_text_add(line, " as asked");
    else
        rs_text_printf(line, "%s for %d digits",
                       report->written.digits == checked->accuracy.digits ? "" : ", as",
                       checked->accuracy.digits);
    if (report->summary.log10_tolerance > tolerance) {
        rs_text_add(line, ", up to ");
        rs_text_add_tolerance(line, report->summary.log10_tolerance);
        rs_text_add(line, " where rounding is amplified");
    }
    if (report->good_digits && !report->faults.count)
        rs_text_printf(line, "; good for %d digits", report->good_digits);
}

static void describe_orders(rs_text *line, const rs_report *report) {
    const rs_orders *orders = &report->given->orders;
    const rs_measured_order *dense = rs_strictest_order(orders, RS_WEIGHT_DENSE);
    rs_text_add(line, "ODE ");
    add_order_pair(line, orders, RS_MAIN_ODE);
    if (orders->of[RS_MAIN_DAE].order >= 0) {
        rs_text_add(line, ", DAE ");
        add_order_pair(line, orders, RS_MAIN_DAE);
    }
    if (dense->order >= 0) {
        rs_text_add(line, ", dense output ");
        add_order(line, dense);
        if (orders->of[RS_DENSE_ODE].order > dense->order)
            rs_text_printf(line, " (%d on ODEs)", orders->of[RS_DENSE_ODE].order);
    }
    if (orders->of[RS_MAIN_W].order >= 0) {
        rs_text_add(line, ", as a W-method ");
        add_order(line, &orders->of[RS_MAIN_W]);
    }
    if (report->pair[0])
        rs_text_add(line, ", coupling conditions included");
}

static void describe_p(rs_text *line, const rs_report *report) {
    if (report->p.met[0] == RS_NOT_APPLICABLE)
        return;
    for (int k = 0; k < RS_P_COUNT; k++)
        if (report->p.met[k] == RS_YES)
            rs_text_printf(line, "%sP%d", line->length ? " " : "", k + 1);
    if (!line->length)
        rs_text_add(line, "none of P1-P9");
    for (int k = 0; k < RS_P_COUNT; k++)
        if (report->p.met[k] == RS_UNDECIDED)
            rs_text_printf(line, "; P%d undecided", k + 1);
    for (int k = RS_FIRST_SCHOLZ - 1; k < RS_P_COUNT; k++) {
        rs_text_add(line, k == RS_FIRST_SCHOLZ - 1 ? "; |C_2|, |C_3|, |C_4| (P7-P9) <= " : ", ");
        rs_text_add_bound(line, rs_arb_log10(report->p.residual + k));
    }
    const unsigned met = report->summary.dense_p_conditions;
    for (int number = 1; number <= RS_P_COUNT; number++)
        if (met & rs_p_bit(number))
            rs_text_printf(line, "%s P%d", met % rs_p_bit(number) ? "" : "; dense output", number);
}

static void add_margin(rs_text *line, const rs_stability *s) {
    if (!isfinite(s->log10_margin))
        return;
    rs_text_add(line, " with |R| <= 1 + ");
    rs_text_add_bound(line, s->log10_margin);
}

static void describe_implicit(rs_text *line, const rs_stability *s) {
    if (s->a_stable == RS_YES)
        rs_text_add(line, s->l_stable == RS_YES  ? "L-stable"
                          : s->l_stable == RS_NO ? "A-stable"
                                                 : "A-stable, L-stability undecided");
    else
        rs_text_add(line, s->a_stable == RS_NO ? "not A-stable" : "A-stability undecided");
    if (s->a_stable != RS_YES && !isnan(s->angle))
        rs_text_printf(line, ", A(%g deg)-stable", s->angle);
    add_margin(line, s);
    if (arb_is_finite(s->excess)) {
        rs_text_add(line, ", |R(iy)| <= 1");
        if (!arb_is_zero(s->excess)) {
            rs_text_add(line, " + ");
            rs_text_add_bound(line, rs_arb_log10(s->excess));
        }
    }
}

static void describe_stability(rs_text *line, const rs_report *report, int weight) {
    const rs_stability *s = &report->stability[weight];
    if (!s->present)
        return;
    if (isfinite(s->log10_dropped)) {
        rs_text_add(line,
                    "R as written may be unbounded; without its leading terms, which are at most ");
        rs_text_add_bound(line, s->log10_dropped);
        rs_text_add(line, " and taken for rounding: ");
    }
    if (s->is_explicit) {
        rs_text_add(line, "stable on [-");
        rs_text_add_floor(line, s->real_interval, 4);
        rs_text_add(line, ", 0] and on [0, ");
        rs_text_add_floor(line, s->imaginary_interval, 4);
        rs_text_add(line, "]i");
        add_margin(line, s);
    } else {
        describe_implicit(line, s);
    }
    if (s->is_polynomial)
        return;
    if (arb_is_finite(s->r_infinity)) {
        rs_text_add(line, ", R(inf) = ");
        rs_text_add_midpoint(line, s->r_infinity, 6);
    } else {
        rs_text_add(line,
                    arb_is_positive(s->r_infinity) ? ", R is unbounded" : ", R may be unbounded");
    }
    if (arb_is_zero(s->r_infinity) && isfinite(s->log10_r_infinity)) {
        rs_text_add(line, " +/- ");
        rs_text_add_bound(line, s->log10_r_infinity);
    }
    rs_text_printf(line, ", %sstiffly accurate",
                   report->structure.stiffly_accurate[weight] == RS_YES ? "" : "not ");
}

static void describe_main(rs_text *line, const rs_report *report) {
    describe_stability(line, report, RS_WEIGHT_MAIN);
}

static void describe_embedded(rs_text *line, const rs_report *report) {
    describe_stability(line, report, RS_WEIGHT_EMBEDDED);
}

static void describe_norms(rs_text *line, const rs_report *report) {
    const rs_orders *orders = &report->given->orders;
    for (rs_order_id id = RS_MAIN_ODE; id <= RS_MAIN_DAE; id++) {
        const rs_order_residuals *main = rs_failing_residuals(&orders->of[id]);
        const rs_order_residuals *embedded =
            rs_failing_residuals(&orders->of[id + RS_EMBEDDED_ODE]);
        if (main)
            rs_text_printf(line, "%s%s %.4g", line->length ? ", " : "",
                           id == RS_MAIN_ODE ? "ODE" : "DAE", main->norm);
        if (main && embedded)
            rs_text_printf(line, " (embedded %.4g)", embedded->norm);
    }
}

static void describe_cost(rs_text *line, const rs_report *report) {
    if (report->pair[0])
        return;
    const rs_structure *structure = &report->structure;
    const rs_cost step = structure->step, dense = structure->dense_step;
    rs_text_printf(line, "%d stage%s and %d evaluation%s of f a step%s", step.stages,
                   step.stages == 1 ? "" : "s", step.evaluations, step.evaluations == 1 ? "" : "s",
                   structure->first_same_as_last ? " (first same as last)" : "");
    if (dense.stages > step.stages)
        rs_text_printf(line, "; %d and %d with dense output", dense.stages, dense.evaluations);
}

static void describe_variables(rs_text *line, const rs_tableau *table, bool used) {
    for (int k = 0; k < table->variable_count; k++) {
        const rs_file_variable *variable = &table->variables[k];
        if ((variable->role != NULL) != used)
            continue;
        rs_text_printf(line, "%s%s%s%s", line->length ? ", " : "", used ? variable->role : "",
                       used ? " = " : "", variable->name);
        if (variable->line)
            rs_text_printf(line, " (line %d)", variable->line);
    }
}

static void describe_roles(rs_text *line, const rs_report *report) {
    describe_variables(line, report->given->table, true);
}

static void describe_unchecked(rs_text *line, const rs_report *report) {
    describe_variables(line, report->given->table, false);
}

static void describe_reading(rs_text *line, const rs_report *report) {
    const rs_tableau *table = report->given->table;
    rs_text_printf(line, "scheme %s, %s form, %d stage%s", rs_scheme_name(table->scheme),
                   rs_form_name(table->form), table->stages, table->stages == 1 ? "" : "s");
    if (table->reading)
        rs_text_printf(line, "; %s", table->reading);
}

static void describe_property(rs_text *line, const rs_property *property,
                              const rs_property_value *value) {
    rs_text_printf(line, "%s%s%s", line->length ? ", " : "",
                   value->answer == RS_NO          ? "not "
                   : value->answer == RS_UNDECIDED ? "undecided whether "
                                                   : "",
                   property->name);
    if (property->kind == RS_VALUE_COUNT)
        rs_text_printf(line, " %lld", value->count);
    if (property->kind == RS_VALUE_LOWER_BOUND)
        rs_text_printf(line, " %.13g", (double)value->count / 1e6);
    for (int k = 0; k < RS_MOST_FIGURES && property->figure_names[k]; k++)
        rs_text_printf(line, "%s %s = %.4g", k ? "," : "", property->figure_names[k],
                       value->figures[k]);
}

/* Each line ends with the properties that name its label. An empty one is left out. */
static void add_properties(rs_text *text, const rs_report *report) {
    static const struct {
        const char *label;
        void (*describe)(rs_text *line, const rs_report *report);
    } lines[] = {{"read as", describe_reading},
                 {"roles", describe_roles},
                 {"unchecked", describe_unchecked},
                 {"tolerance", describe_digits},
                 {"orders", describe_orders},
                 {"meets", describe_p},
                 {"main", describe_main},
                 {"embedded", describe_embedded},
                 {"nonlinear", NULL},
                 {"error norm", describe_norms},
                 {"embedding", NULL},
                 {"cost", describe_cost},
                 {"solvers", describe_fits}};
    for (int k = 0; k < RS_COUNT(lines); k++) {
        rs_text line = {0};
        if (lines[k].describe)
            lines[k].describe(&line, report);
        const rs_property *property;
        for (int j = 0; (property = rs_property_at(j)); j++)
            if (property->line && strcmp(property->line, lines[k].label) == 0 &&
                report->properties[j].answer != RS_NOT_APPLICABLE)
                describe_property(&line, property, &report->properties[j]);
        rs_add_labelled_line(text, lines[k].label, &line);
    }
}

static void add_residual(rs_text *text, const rs_residual *residual, size_t column) {
    enum { BALL_WIDTH = 25 };
    rs_pad_to(text, column - 2);
    rs_text_add(text, residual->met ? "  " : " *");
    rs_text_add_ball(text, residual->value, 2);
    rs_pad_to(text, column + BALL_WIDTH - 1);
    rs_text_printf(text, " %s", residual->tree);
}

static void add_worst_residuals(rs_text *text, const rs_orders *orders) {
    enum { MAIN_COLUMN = 7 };
    rs_text_add(text, "\norder  worst residual (* fails) and its tree");
    if (orders->of[RS_EMBEDDED_ODE].order >= 0) {
        rs_pad_to(text, EMBEDDED_COLUMN);
        rs_text_add(text, "embedded");
    }
    for (int order = 1;; order++) {
        const rs_order_residuals *main = rs_residuals_of_order(orders, RS_WEIGHT_MAIN, order);
        const rs_order_residuals *embedded =
            rs_residuals_of_order(orders, RS_WEIGHT_EMBEDDED, order);
        rs_text_add_char(text, '\n');
        if (!main && !embedded)
            return;
        rs_text_printf(text, "%3d", order);
        if (main)
            add_residual(text, &main->residuals[main->worst], MAIN_COLUMN);
        if (embedded)
            add_residual(text, &embedded->residuals[embedded->worst], EMBEDDED_COLUMN);
    }
}

static void add_all_residuals(rs_text *text, const rs_report *report) {
    enum { COLUMN = 24 };
    rs_text_add(text, "\nweights       order     residual (* fails) and its tree\n");
    rs_listed_residual listed;
    for (int k = 0; rs_list_residual(&listed, report, k); k++) {
        if (listed.weight != RS_WEIGHT_DENSE)
            rs_text_add(text, listed.described.weights);
        else if (listed.described.tau < 1)
            rs_text_printf(text, "tau = %d/%d", listed.sample, listed.group->dense_samples + 1);
        else
            continue;
        rs_pad_to(text, RS_LABEL_WIDTH + 3);
        rs_text_printf(text, "%3d", listed.described.order);
        add_residual(text, listed.residual, COLUMN);
        rs_text_add_char(text, '\n');
    }
    for (int k = 0; k < RS_P_COUNT && report->p.met[k] != RS_NOT_APPLICABLE; k++) {
        rs_text_printf(text, "main           P%d     %s", k + 1,
                       report->p.met[k] == RS_YES ? "  " : " *");
        rs_text_add_ball(text, report->p.residual + k, 2);
        rs_text_add_char(text, '\n');
    }
}

static void add_report(rs_text *text, const rs_report *report) {
    add_properties(text, report);
    add_worst_residuals(text, &report->given->orders);
    if (report->all_residuals)
        add_all_residuals(text, report);
}

/* The faults of a pair include those of its tables, which are therefore only counted. */
static void add_table_of_pair(rs_text *text, const rs_report *report, int which) {
    const int faults = report->faults.count;
    rs_text_printf(text, "\nThe %s table alone", rs_pair_key(which));
    if (faults)
        rs_text_printf(text, " has %d fault%s", faults, faults > 1 ? "s" : "");
    rs_text_add(text, ":\n");
    for (int k = 0; k < report->warnings.count; k++)
        rs_add_paragraph(text, "warning", report->warnings.items[k].message);
    add_report(text, report);
}

char *rs_report_text(const rs_report *report) {
    rs_text text = {0};
    add_verdict(&text, report);
    add_report(&text, report);
    for (int k = 0; k < 2 && report->pair[k]; k++)
        add_table_of_pair(&text, report->pair[k], k);
    return rs_text_take(&text);
}
