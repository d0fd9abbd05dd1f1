/* The report of a tuning as JSON. */
#include "derive/tune/tuned.h"
#include "report/cell_errors.h"
#include "rowsmith/tune_report.h"
#include "tableau/tableau.h"

enum { DIGITS = 6 };

static void put_numbers(rs_json_writer *json, const char *key, const double *values, int count) {
    rs_json_begin_array(json, key, RS_JSON_INLINE);
    for (int k = 0; k < count; k++)
        rs_json_put_real(json, NULL, values[k], DIGITS);
    rs_json_end(json);
}

static void put_costs(rs_json_writer *json, const rs_cost_model *costs) {
    rs_json_begin_object(json, "costs", RS_JSON_INLINE);
    rs_json_put_real(json, "jacobian", costs->jacobian, DIGITS);
    rs_json_put_real(json, "factor", costs->factor, DIGITS);
    rs_json_put_real(json, "solve", costs->solve, DIGITS);
    rs_json_put_real(json, "f", costs->f, DIGITS);
    rs_json_end(json);
}

static void put_sites(rs_json_writer *json, const rs_case *c) {
    const rs_cells *cells = c->test->cells;
    rs_json_put_int(json, "cells", c->cells.count);
    rs_json_begin_array(json, "sites", RS_JSON_INLINE);
    for (int site = 0; site < cells->site_count; site++)
        if (rs_case_has_site(c, site))
            rs_json_put_string(json, NULL, cells->site_names[site]);
    rs_json_end(json);
    rs_json_put_string(json, "remarks", cells->remarks.data);
}

static void put_cases(rs_json_writer *json, const char *key, const rs_tuned *tuned,
                      const rs_case_set *set) {
    rs_json_begin_array(json, key, RS_JSON_LINES);
    for (int k = 0; k < set->count; k++) {
        const rs_case *c = &set->items[k];
        rs_json_begin_object(json, NULL, RS_JSON_INLINE);
        rs_json_put_string(json, "problem", c->test->name);
        rs_json_put_int(json, "case", c->index);
        rs_json_put_string(json, "controller", rs_workload_controller(&tuned->workload, c->test));
        if (c->cells.count)
            put_sites(json, c);
        if (set == tuned->comparison.cases)
            put_costs(json, &tuned->comparison.costs[c->problem]);
        rs_json_end(json);
    }
    rs_json_end(json);
}

static void put_cell_runs(rs_json_writer *json, const rs_workload *workload, const rs_cells *cells,
                          const rs_case_sweep *sweep) {
    rs_json_begin_array(json, "worst_at_errors", RS_JSON_LINES);
    for (int k = 0; k < workload->error_count; k++) {
        const rs_worst_cases worst = rs_sweep_worst(sweep, workload->errors[k]);
        rs_json_begin_object(json, NULL, RS_JSON_INLINE);
        for (int kind = 0; rs_worst_name(cells, kind); kind++)
            rs_json_put_real(json, rs_worst_name(cells, kind), worst.of[kind], DIGITS);
        rs_json_end(json);
    }
    rs_json_end(json);
    rs_json_begin_array(json, "cells", RS_JSON_LINES);
    for (int k = 0; k < sweep->count; k++)
        rs_put_cell_errors(json, NULL, cells, &sweep->cells[k]);
    rs_json_end(json);
}

static void put_runs(rs_json_writer *json, const rs_comparison *comparison, int method, int at) {
    double costs[RS_MOST_RUNS], reached[RS_MOST_ERRORS];
    const rs_case_sweep *sweep = rs_comparison_costs(costs, comparison, method, at);
    const rs_cells *cells = comparison->cases->items[at].test->cells;
    for (int k = 0; k < comparison->workload->error_count; k++)
        reached[k] = rs_comparison_cost(comparison, method, at, k);
    rs_json_begin_object(json, NULL, RS_JSON_LINES);
    put_numbers(json, "cost_at_errors", reached, comparison->workload->error_count);
    put_numbers(json, "tolerances", sweep->tolerances, sweep->count);
    put_numbers(json, "errors", sweep->errors, sweep->count);
    put_numbers(json, "costs", costs, sweep->count);
    if (cells)
        put_cell_runs(json, comparison->workload, cells, sweep);
    rs_json_end(json);
}

static void put_method(rs_json_writer *json, const rs_comparison *comparison, int method) {
    static const char *const roles[] = {"tuned", "start", "rival"};
    const rs_verdict verdict = rs_comparison_verdict(comparison, method);
    const rs_run_tally tally = rs_comparison_tally(comparison, method);
    rs_json_begin_object(json, NULL, RS_JSON_LINES);
    rs_json_put_string(json, "name", comparison->methods[method].name);
    rs_json_put_string(json, "role", roles[FLINT_MIN(method, RS_FIRST_RIVAL)]);
    rs_json_put_real(json, "gain", verdict.gain.gain, DIGITS);
    put_numbers(json, "gain_interval", (const double[]){verdict.low, verdict.high}, 2);
    rs_json_put_string(json, "resampled", verdict.resampled);
    rs_json_put_string(json, "tuned_is_worse_in",
                       verdict.fails_more ? "failures" : verdict.worse.name);
    rs_json_put_bool(json, "beaten", verdict.beaten);
    if (method == RS_TUNED)
        rs_json_put_string(json, "broken_bound", verdict.broken.name);
    rs_json_put_int(json, "failed_runs", tally.failed);
    rs_json_put_real(json, "error_over_tolerance", tally.overshoot, DIGITS);
    rs_json_begin_array(json, "cases", RS_JSON_LINES);
    for (int at = 0; at < comparison->cases->count; at++)
        put_runs(json, comparison, method, at);
    rs_json_end(json);
    rs_json_end(json);
}

char *rs_tuned_json(const rs_tuned *tuned) {
    const rs_workload *workload = &tuned->workload;
    rs_text text = {0};
    rs_json_writer json = {.text = &text};
    rs_json_begin_object(&json, NULL, RS_JSON_LINES);
    rs_json_put_string(&json, "command", tuned->outcome.table->command);
    rs_json_put_string(&json, "kept", tuned->outcome.kept);
    rs_json_put_bool(&json, "validated", workload->validation.count);
    rs_json_put_bool(&json, "costs_measured", tuned->comparison.measured);
    put_numbers(&json, "errors", workload->errors, workload->error_count);
    put_cases(&json, "training", tuned, &workload->training);
    put_cases(&json, "validation", tuned, &workload->validation);
    rs_json_begin_array(&json, "tables", RS_JSON_LINES);
    for (int method = 0; method < tuned->comparison.count; method++)
        put_method(&json, &tuned->comparison, method);
    rs_json_end(&json);
    rs_json_end(&json);
    rs_text_add_char(&text, '\n');
    return rs_text_take(&text);
}
