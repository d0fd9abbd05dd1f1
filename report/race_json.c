/* A race as JSON, with every run. */
#include <math.h>

#include "base/json_write.h"
#include "report/cell_errors.h"
#include "report/race_text.h"

static const char *const work_keys[RS_WORK_KINDS] = {"stage_solves", "evaluations", "seconds",
                                                     "cost"};

/* A member that does not apply is left out. */
static void put_finite(rs_json_writer *json, const char *key, double value) {
    if (isfinite(value))
        rs_json_put_real(json, key, value, 7);
}

static void put_work(rs_json_writer *json, const double *work) {
    for (rs_work kind = 0; kind < RS_WORK_KINDS; kind++)
        put_finite(json, work_keys[kind], work[kind]);
}

static void put_reliability(rs_json_writer *json, rs_reliability reliability) {
    rs_json_begin_object(json, "error_over_tolerance", RS_JSON_INLINE);
    rs_json_put_int(json, "finished", reliability.finished);
    rs_json_put_int(json, "failed", reliability.failed);
    rs_json_put_int(json, "limited", reliability.limited);
    put_finite(json, "typical", reliability.typical);
    put_finite(json, "worst", reliability.worst);
    rs_json_end(json);
}

static const char *status_name(rs_status status) {
    switch (status) {
    case RS_OK:
        return "ok";
    case RS_SINGULAR:
        return "singular";
    case RS_STEP_UNDERFLOW:
        return "step-underflow";
    case RS_INCONSISTENT:
        return "inconsistent";
    case RS_INTERRUPTED:
        return "interrupted";
    case RS_STEP_LIMIT:
        return "step-limit";
    case RS_NOT_FOUND:
        return "no-convergence";
    case RS_FAULT:
        return "diverged";
    default:
        return "not-finite";
    }
}

static void put_work_at_errors(rs_json_writer *json, const rs_race_view *view,
                               const rs_race_sweep *sweep) {
    rs_json_begin_array(json, "work_at", RS_JSON_INLINE);
    for (int k = 0; k < view->error_count; k++) {
        rs_json_begin_object(json, NULL, RS_JSON_INLINE);
        put_finite(json, "error", view->errors[k]);
        for (rs_work kind = 0; kind < RS_WORK_KINDS; kind++)
            put_finite(json, work_keys[kind], rs_sweep_work(sweep, kind, view->errors[k]));
        rs_json_end(json);
    }
    rs_json_end(json);
}

static void put_ratio(rs_json_writer *json, const rs_sweep_ratio *versus) {
    rs_json_begin_object(json, "ratio", RS_JSON_INLINE);
    rs_json_begin_array(json, "errors", RS_JSON_INLINE);
    rs_json_put_real(json, NULL, versus->best, 3);
    rs_json_put_real(json, NULL, versus->worst, 3);
    rs_json_end(json);
    put_work(json, versus->ratio);
    rs_json_end(json);
}

static void put_run(rs_json_writer *json, const rs_test_problem *test, const rs_race_run *run) {
    rs_json_begin_object(json, NULL, RS_JSON_INLINE);
    rs_json_put_real(json, "tolerance", run->tolerance, 3);
    rs_json_put_string(json, "status", status_name(run->status));
    put_finite(json, "error", run->error);
    rs_json_put_int(json, "accepted", run->accepted);
    rs_json_put_int(json, "rejected", run->rejected);
    if (run->iterations) {
        rs_json_put_int(json, "newton_iterations", run->iterations);
        rs_json_put_int(json, "factorisations", run->factorisations);
    }
    put_work(json, run->work);
    if (test->cells)
        rs_put_cell_errors(json, "cells", test->cells, &run->cells);
    rs_json_end(json);
}

static void put_runs(rs_json_writer *json, const rs_race_view *view, const rs_race_sweep *sweep,
                     const rs_race_sweep *base) {
    if (sweep->unsplit)
        rs_json_put_bool(json, "implicit_table_alone", true);
    put_reliability(json, rs_race_reliability(sweep, 1));
    if (view->error_count)
        put_work_at_errors(json, view, sweep);
    rs_sweep_ratio versus;
    if (rs_sweep_compare(&versus, sweep, base))
        put_ratio(json, &versus);
    rs_json_begin_array(json, "runs", RS_JSON_LINES);
    for (int k = 0; k < sweep->count; k++)
        put_run(json, sweep->test, &sweep->runs[k]);
    rs_json_end(json);
}

static void put_sweep(rs_json_writer *json, const rs_race_view *view, const rs_race_sweep *sweep,
                      const rs_race_sweep *base) {
    rs_json_begin_object(json, NULL, sweep->skipped ? RS_JSON_INLINE : RS_JSON_LINES);
    rs_json_put_string(json, "problem", sweep->test->name);
    if (sweep->test->reference_error > 0)
        put_finite(json, "reference_error", sweep->test->reference_error);
    if (sweep->test->cells)
        rs_put_cell_counts(json, sweep->test->cells);
    if (sweep->skipped)
        rs_json_put_string(json, "skipped", sweep->skipped);
    else
        put_runs(json, view, sweep, base);
    rs_json_end(json);
}

/* `error` is 0 for the mean over a range of errors. */
static void put_mean(rs_json_writer *json, const char *key, const rs_race_view *view,
                     const rs_race *race, double error) {
    const rs_race_ratio mean = rs_race_compare_at(race, view->races, error);
    rs_json_begin_object(json, key, RS_JSON_INLINE);
    if (error > 0)
        put_finite(json, "error", error);
    rs_json_put_int(json, "problems", mean.problems);
    rs_json_put_int(json, "lost", mean.lost);
    put_work(json, mean.ratio);
    rs_json_end(json);
}

static void put_race(rs_json_writer *json, const rs_race_view *view, const rs_race *race) {
    rs_json_begin_object(json, NULL, RS_JSON_LINES);
    rs_json_put_string(json, "name", race->name);
    put_mean(json, "mean_ratio", view, race, 0);
    if (view->error_count) {
        rs_json_begin_array(json, "mean_ratio_at", RS_JSON_INLINE);
        for (int k = 0; k < view->error_count; k++)
            put_mean(json, NULL, view, race, view->errors[k]);
        rs_json_end(json);
    }
    put_reliability(json, rs_race_reliability(race->sweeps, RS_RACE_SWEEPS));
    rs_json_begin_array(json, "problems", RS_JSON_LINES);
    for (int k = 0; k < RS_RACE_SWEEPS; k++)
        if (race->sweeps[k].count || race->sweeps[k].skipped)
            put_sweep(json, view, &race->sweeps[k], &view->races->sweeps[k]);
    rs_json_end(json);
    rs_json_end(json);
}

void rs_race_add_json(rs_text *text, const rs_race_view *view) {
    rs_json_writer json = {.text = text};
    rs_json_begin_object(&json, NULL, RS_JSON_INLINE);
    rs_json_begin_array(&json, "methods", RS_JSON_LINES);
    for (int k = 0; k < view->count; k++)
        put_race(&json, view, &view->races[k]);
    rs_json_end(&json);
    rs_json_end(&json);
    rs_text_add_char(text, '\n');
}
