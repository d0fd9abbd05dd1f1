/* The report of a tuning as text. */
#include <math.h>
#include <string.h>

#include "derive/tune/tuned.h"
#include "report/cell_errors.h"
#include "report/diagnostic_line.h"
#include "report/tune_plot.h"
#include "rowsmith/tune_report.h"
#include "tableau/tableau.h"

static void add_gain(rs_text *text, const rs_verdict *v) {
    rs_text_printf(text, "a factor of %.2f", v->gain.gain);
    if (isnan(v->low))
        rs_text_printf(text, ", with too few %s for an interval", v->resampled);
    else
        rs_text_printf(text, " (95%% interval %.2f to %.2f, from resampling %d %s)", v->low,
                       v->high, v->groups, v->resampled);
    if (v->gain.compared > 1)
        rs_text_printf(text, "; the tuned table is cheaper in %d of %d comparisons", v->gain.won,
                       v->gain.compared);
    rs_text_add(text, ".");
}

static void add_worse_case(rs_text *text, rs_worse_case worse, const char *limit) {
    if (!worse.name)
        return;
    if (worse.kind == RS_NEGATIVES)
        rs_text_add(text, " Its negative concentrations in a cell number");
    else
        rs_text_printf(text, " Its error in %s%s is", worse.kind < RS_NEGATIVES ? "the worst " : "",
                       worse.name);
    rs_text_printf(text, " %.3g, against %s %.3g.", worse.value, limit, worse.limit);
}

static void add_verdict(rs_text *text, const rs_comparison *comparison, int other) {
    const rs_verdict v = rs_comparison_verdict(comparison, other);
    const bool validated = comparison->workload->validation.count;
    rs_text_printf(text, "%s %s%s: ",
                   !v.gain.compared ? "No comparison with"
                   : !v.beaten      ? "No gain over"
                   : validated      ? "Validated gain over"
                                    : "Gain, not validated, over",
                   other == RS_TUNING_START ? "the start, " : "", comparison->methods[other].name);
    if (v.gain.compared)
        add_gain(text, &v);
    else
        rs_text_add(text, "no error is reached by both.");
    if (v.gain.lost)
        rs_text_printf(text, " In %d, the tuned table alone misses the error.", v.gain.lost);
    if (v.gain.saved)
        rs_text_printf(text, " In %d, only the tuned table reaches the error.", v.gain.saved);
    if (v.fails_more)
        rs_text_add(text, " The tuned table fails more often.");
    add_worse_case(text, v.worse, "the other's");
    add_worse_case(text, v.broken, "your bound of");
    if (other == RS_TUNING_START && !v.beaten && !v.gain.saved)
        rs_text_add(text, " Keep the start, or search for longer or on more cases.");
    rs_text_add(text, "\n");
}

static void add_sites(rs_text *text, const rs_case *c) {
    enum { MOST_NAMED = 12 };
    const rs_cells *cells = c->test->cells;
    rs_text_printf(text, " (%d of %d cells, at", c->cells.count, cells->usable.count);
    int count = 0;
    for (int site = 0; site < cells->site_count; site++)
        if (rs_case_has_site(c, site) && count++ < MOST_NAMED)
            rs_add_printable(text, "%s%s", count > 1 ? "," : " ", cells->site_names[site]);
    if (count > MOST_NAMED)
        rs_text_printf(text, " and %d more sites", count - MOST_NAMED);
    rs_text_add(text, ")");
}

static void add_cases(rs_text *text, const char *label, const rs_case_set *set) {
    rs_text_printf(text, "%-11s", label);
    for (int at = 0, end; at < set->count; at = end) {
        const rs_case *c = &set->items[at];
        end = rs_case_set_problem_end(set, at);
        rs_text_printf(text, "%s%s", at ? ", " : "", c->test->name);
        if (c->cells.count)
            add_sites(text, c);
        else if (rs_case_count(c->test) > 1)
            rs_text_printf(text, " (%d of %d cases)", end - at, rs_case_count(c->test));
    }
    rs_text_add(text, set->count ? "\n"
                                 : "nothing, as there is only one case or site; the figures are "
                                   "from training, so name other problems with --validate\n");
}

static void add_setting(rs_text *text, const rs_tuned *tuned) {
    const rs_case_set *training = &tuned->workload.training;
    rs_text_printf(text, "kept       %s\n", tuned->outcome.kept);
    add_cases(text, "trained", training);
    add_cases(text, "validated", &tuned->workload.validation);
    for (int at = 0; at < training->count; at = rs_case_set_problem_end(training, at))
        if (training->items[at].test->validation)
            rs_text_printf(text,
                           "warning    %s is of the validation set, whose figures no longer "
                           "judge this table\n",
                           training->items[at].test->name);
    rs_text_printf(text, "searched   %d start%s; to repeat the best: %s\n", tuned->outcome.starts,
                   tuned->outcome.starts == 1 ? "" : "s", tuned->outcome.table->command);
}

/* The geometric mean over the cases from `first` to `end`; NaN unless all reach the error. */
static double mean_cost(const rs_comparison *comparison, int method, int first, int end,
                        int error) {
    double sum = 0;
    for (int at = first; at < end; at++)
        sum += log(rs_comparison_cost(comparison, method, at, error));
    return exp(sum / (end - first));
}

static int name_width(const rs_comparison *comparison) {
    size_t width = 6;
    for (int method = 0; method < comparison->count; method++)
        width = FLINT_MAX(width, strlen(comparison->methods[method].name));
    return (int)FLINT_MIN(width, 60);
}

static void add_costs_row(rs_text *text, const rs_comparison *comparison, int method, int first) {
    const int end = rs_case_set_problem_end(comparison->cases, first);
    const int problem = comparison->cases->items[first].problem;
    rs_text_printf(text, "  %-*s", name_width(comparison), comparison->methods[method].name);
    for (int k = 0; k < comparison->workload->error_count; k++) {
        const double cost = mean_cost(comparison, method, first, end, k);
        const double gain = rs_comparison_gain(comparison, method, problem, k).gain;
        if (isnan(cost))
            rs_text_printf(text, " %17s", "not reached");
        else if (method == RS_TUNED || isnan(gain))
            rs_text_printf(text, " %17.5g", cost);
        else
            rs_text_printf(text, "  (%4.2f) %9.5g", gain, cost);
    }
    rs_text_add(text, "\n");
}

static void add_worst_cases(rs_text *text, const rs_comparison *comparison, int at, double error) {
    const rs_cells *cells = comparison->cases->items[at].test->cells;
    const int width = name_width(comparison);
    rs_text_printf(text, "  The worst cases at a mean error of %g:\n  %*s", error, width, "");
    for (int kind = 0; rs_worst_name(cells, kind); kind++)
        rs_text_printf(text, " %10s", rs_worst_name(cells, kind));
    for (int method = 0; method < comparison->count; method++) {
        const rs_worst_cases worst = rs_sweep_worst(&comparison->methods[method].sweeps[at], error);
        rs_text_printf(text, "\n  %-*s", width, comparison->methods[method].name);
        for (int kind = 0; rs_worst_name(cells, kind) && !isnan(worst.of[kind]); kind++)
            rs_text_printf(text, " %10.2e", worst.of[kind]);
    }
    rs_text_add(text, "\n");
}

static void add_cell_runs(rs_text *text, const rs_comparison *comparison, int at) {
    const rs_cells *cells = comparison->cases->items[at].test->cells;
    for (int k = 0; k < comparison->workload->error_count; k++)
        add_worst_cases(text, comparison, at, comparison->workload->errors[k]);
    for (int method = 0; method < comparison->count; method++) {
        double costs[RS_MOST_RUNS];
        const rs_case_sweep *sweep = rs_comparison_costs(costs, comparison, method, at);
        if (sweep->count)
            rs_add_cell_headings(text, cells, comparison->methods[method].name);
        for (int k = 0; k < sweep->count; k++)
            rs_add_cell_row(text, cells, sweep->tolerances[k],
                            sweep->counters[k].accepted + sweep->counters[k].rejected, costs[k],
                            &sweep->cells[k]);
    }
    rs_add_cell_notes(text, cells);
}

static void add_problem(rs_text *text, const rs_comparison *comparison, int first) {
    const rs_case *c = &comparison->cases->items[first];
    const rs_cost_model *costs = &comparison->costs[c->problem];
    rs_text_printf(text,
                   "\n%s: controller %s, costs jacobian=%.3g,factor=%.3g,solve=%.3g,f=%.3g%s\n",
                   c->test->name, rs_workload_controller(comparison->workload, c->test),
                   costs->jacobian, costs->factor, costs->solve, costs->f,
                   comparison->measured ? " (measured, in microseconds)" : "");
    rs_text_printf(text, "  %-*s", name_width(comparison), "error");
    for (int k = 0; k < comparison->workload->error_count; k++)
        rs_text_printf(text, " %17g", comparison->workload->errors[k]);
    rs_text_add(text, "\n");
    for (int method = 0; method < comparison->count; method++)
        add_costs_row(text, comparison, method, first);
    if (c->cells.count)
        add_cell_runs(text, comparison, first);
}

static void add_reliability(rs_text *text, const rs_comparison *comparison) {
    const int width = name_width(comparison);
    rs_text_printf(text, "\n  %-*s  runs  failed  true error over tolerance\n", width, "");
    for (int method = 0; method < comparison->count; method++) {
        const rs_run_tally tally = rs_comparison_tally(comparison, method);
        rs_text_printf(text, "  %-*s  %4d  %6d", width, comparison->methods[method].name,
                       tally.runs, tally.failed);
        if (!isnan(tally.overshoot))
            rs_text_printf(text, "  %.2g", tally.overshoot);
        rs_text_add(text, "\n");
    }
}

char *rs_tuned_text(const rs_tuned *tuned) {
    const rs_comparison *comparison = &tuned->comparison;
    const rs_case_set *cases = comparison->cases;
    rs_text text = {0};
    rs_text_printf(&text, "%s, refined to %d digits and confirmed by the check\n",
                   tuned->outcome.table->name, tuned->outcome.table->digits);
    for (int other = RS_TUNING_START; other < comparison->count; other++)
        add_verdict(&text, comparison, other);
    rs_text_add(&text, "\n");
    add_setting(&text, tuned);
    rs_text_add(&text, "\nThe cost of reaching each error follows, with its ratio to the tuned "
                       "table's in brackets.\n");
    for (int at = 0; at < cases->count; at = rs_case_set_problem_end(cases, at))
        add_problem(&text, comparison, at);
    add_reliability(&text, comparison);
    rs_comparison_draw(&text, comparison);
    return rs_text_take(&text);
}
