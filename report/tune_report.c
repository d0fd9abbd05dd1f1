#include "report/tune_report.h"

#include <math.h>
#include <string.h>

#include "base/json_write.h"
#include "report/tune_plot.h"
#include "tableau/tableau.h"

static void add_verdict(rs_text *text, const rs_comparison *comparison, int other) {
    const rs_gain g = rs_comparison_gain(comparison, other, RS_ALL, RS_ALL);
    const bool validated = comparison->workload->validation.count;
    rs_text_printf(text, "%s %s%s: ",
                   !g.compared           ? "No comparison with"
                   : !rs_gain_is_real(g) ? "No gain over"
                   : validated           ? "Validated gain over"
                                         : "Gain, not validated, over",
                   other == RS_TUNING_START ? "the start, " : "", comparison->methods[other].name);
    if (g.compared)
        rs_text_printf(text,
                       "a factor of %.2f; the tuned table is cheaper in %d of %d comparisons.",
                       g.gain, g.won, g.compared);
    else
        rs_text_add(text, "no error is reached by both.");
    if (g.lost)
        rs_text_printf(text, " In %d, the tuned table alone misses the error.", g.lost);
    if (g.saved)
        rs_text_printf(text, " In %d, only the tuned table reaches the error.", g.saved);
    if (other == RS_TUNING_START && !rs_gain_is_real(g) && !g.saved)
        rs_text_add(text, " Keep the start, or search for longer or on more cases.");
    rs_text_add(text, "\n");
}

static void add_cases(rs_text *text, const char *label, const rs_case_set *set) {
    rs_text_printf(text, "%-11s", label);
    for (int at = 0, end; at < set->count; at = end) {
        end = rs_case_set_problem_end(set, at);
        rs_text_printf(text, "%s%s", at ? ", " : "", set->items[at].test->name);
        if (rs_case_count(set->items[at].test) > 1)
            rs_text_printf(text, " (%d of %d cases)", end - at, rs_case_count(set->items[at].test));
    }
    rs_text_add(text, set->count ? "\n"
                                 : "nothing, as there is only one case; the figures are from "
                                   "training, so name other problems with --validate\n");
}

static const char *controller_of(const rs_workload *workload, const rs_test_problem *test) {
    const bool kpp = workload->control == RS_CONTROL_OF_PROBLEM
                         ? test->kpp_controller
                         : workload->control == RS_CONTROL_KPP;
    return kpp ? "kpp" : "rowsmith";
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

static void add_problem(rs_text *text, const rs_comparison *comparison, int first) {
    const rs_case *c = &comparison->cases->items[first];
    const rs_cost_model *costs = &comparison->costs[c->problem];
    rs_text_printf(
        text, "\n%s: controller %s, costs jacobian=%.3g,factor=%.3g,solve=%.3g,f=%.3g%s\n",
        c->test->name, controller_of(comparison->workload, c->test), costs->jacobian, costs->factor,
        costs->solve, costs->f, comparison->measured ? " (measured, in microseconds)" : "");
    rs_text_printf(text, "  %-*s", name_width(comparison), "error");
    for (int k = 0; k < comparison->workload->error_count; k++)
        rs_text_printf(text, " %17g", comparison->workload->errors[k]);
    rs_text_add(text, "\n");
    for (int method = 0; method < comparison->count; method++)
        add_costs_row(text, comparison, method, first);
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

static void add_json_number(rs_text *json, double value) {
    if (isfinite(value))
        rs_text_printf(json, "%.6g", value);
    else
        rs_text_add(json, "null");
}

static void add_numbers(rs_text *json, const char *key, const double *values, int count) {
    rs_text_printf(json, "\"%s\": [", key);
    for (int k = 0; k < count; k++) {
        rs_text_add(json, k ? ", " : "");
        add_json_number(json, values[k]);
    }
    rs_text_add(json, "]");
}

static void add_json_cases(rs_text *json, const char *key, const rs_tuned *tuned,
                           const rs_case_set *set) {
    rs_text_printf(json, ",\n  \"%s\": [", key);
    for (int k = 0; k < set->count; k++) {
        const rs_case *c = &set->items[k];
        rs_text_printf(json, "%s\n    {\"problem\": ", c > set->items ? "," : "");
        rs_json_add_string(json, c->test->name);
        rs_text_printf(json, ", \"case\": %d, \"controller\": \"%s\"", c->index,
                       controller_of(&tuned->workload, c->test));
        const rs_cost_model *costs = &tuned->comparison.costs[c->problem];
        if (set == tuned->comparison.cases)
            rs_text_printf(json,
                           ", \"costs\": {\"jacobian\": %g, \"factor\": %g, \"solve\": %g, "
                           "\"f\": %g}",
                           costs->jacobian, costs->factor, costs->solve, costs->f);
        rs_text_add(json, "}");
    }
    rs_text_add(json, "]");
}

static void add_json_runs(rs_text *json, const rs_comparison *comparison, int method, int at) {
    double costs[RS_MOST_RUNS], reached[RS_MOST_ERRORS];
    const rs_case_sweep *sweep = rs_comparison_costs(costs, comparison, method, at);
    for (int k = 0; k < comparison->workload->error_count; k++)
        reached[k] = rs_comparison_cost(comparison, method, at, k);
    rs_text_printf(json, "%s\n      {", at ? "," : "");
    add_numbers(json, "cost_at_errors", reached, comparison->workload->error_count);
    const char *const keys[] = {"tolerances", "errors", "costs"};
    const double *const lists[] = {sweep->tolerances, sweep->errors, costs};
    for (int k = 0; k < 3; k++) {
        rs_text_add(json, ",\n       ");
        add_numbers(json, keys[k], lists[k], sweep->count);
    }
    rs_text_add(json, "}");
}

static void add_json_method(rs_text *json, const rs_comparison *comparison, int method) {
    static const char *const roles[] = {"tuned", "start", "rival"};
    const rs_gain gain = rs_comparison_gain(comparison, method, RS_ALL, RS_ALL);
    const rs_run_tally tally = rs_comparison_tally(comparison, method);
    rs_text_printf(json, "%s\n    {\"name\": ", method ? "," : "");
    rs_json_add_string(json, comparison->methods[method].name);
    rs_text_printf(json,
                   ", \"role\": \"%s\", \"gain\": ", roles[FLINT_MIN(method, RS_FIRST_RIVAL)]);
    add_json_number(json, gain.gain);
    rs_text_printf(json, ", \"beaten\": %s, \"failed_runs\": %d, \"error_over_tolerance\": ",
                   rs_gain_is_real(gain) ? "true" : "false", tally.failed);
    add_json_number(json, tally.overshoot);
    rs_text_add(json, ", \"cases\": [");
    for (int at = 0; at < comparison->cases->count; at++)
        add_json_runs(json, comparison, method, at);
    rs_text_add(json, "]}");
}

char *rs_tuned_json(const rs_tuned *tuned) {
    const rs_workload *workload = &tuned->workload;
    rs_text json = {0};
    rs_text_add(&json, "{\n  \"command\": ");
    rs_json_add_string(&json, tuned->outcome.table->command);
    rs_text_add(&json, ",\n  \"kept\": ");
    rs_json_add_string(&json, tuned->outcome.kept);
    rs_text_printf(&json, ",\n  \"validated\": %s,\n  \"costs_measured\": %s,\n  ",
                   workload->validation.count ? "true" : "false",
                   tuned->comparison.measured ? "true" : "false");
    add_numbers(&json, "errors", workload->errors, workload->error_count);
    add_json_cases(&json, "training", tuned, &workload->training);
    add_json_cases(&json, "validation", tuned, &workload->validation);
    rs_text_add(&json, ",\n  \"tables\": [");
    for (int method = 0; method < tuned->comparison.count; method++)
        add_json_method(&json, &tuned->comparison, method);
    rs_text_add(&json, "]\n}\n");
    return rs_text_take(&json);
}
