/* A race as JSON, with every run. */
#include <math.h>

#include "base/json_write.h"
#include "report/cell_errors.h"
#include "report/race_text.h"

static const char *const work_keys[RS_WORK_KINDS] = {"stage_solves", "evaluations", "seconds",
                                                     "cost"};

/* A member that follows another, left out if it does not apply. */
static void add_member(rs_text *text, const char *key, double value) {
    if (isfinite(value))
        rs_text_printf(text, ", \"%s\": %.7g", key, value);
}

/* A writer for members that follow others. */
#define WITHIN_OBJECT(text) (&(rs_json_writer){text, .depth = 1, .open = {{.has_items = true}}})

static void add_work(rs_text *text, const double *work) {
    for (rs_work kind = 0; kind < RS_WORK_KINDS; kind++)
        add_member(text, work_keys[kind], work[kind]);
}

static void add_reliability(rs_text *text, rs_reliability reliability) {
    rs_text_printf(text,
                   "\"error_over_tolerance\": {\"finished\": %d, \"failed\": %d, \"limited\": %d",
                   reliability.finished, reliability.failed, reliability.limited);
    add_member(text, "typical", reliability.typical);
    add_member(text, "worst", reliability.worst);
    rs_text_add_char(text, '}');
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
    default:
        return "not-finite";
    }
}

static void add_work_at_errors(rs_text *text, const rs_race_view *view,
                               const rs_race_sweep *sweep) {
    for (int k = 0; k < view->error_count; k++) {
        rs_text_printf(text, "%s{\"error\": %g", k ? ", " : ",\n       \"work_at\": [",
                       view->errors[k]);
        for (rs_work kind = 0; kind < RS_WORK_KINDS; kind++)
            add_member(text, work_keys[kind], rs_sweep_work(sweep, kind, view->errors[k]));
        rs_text_add(text, k + 1 < view->error_count ? "}" : "}]");
    }
}

static void add_sweep(rs_text *text, const rs_race_view *view, const rs_race_sweep *sweep,
                      const rs_race_sweep *base) {
    add_reliability(text, rs_race_reliability(sweep, 1));
    add_work_at_errors(text, view, sweep);
    rs_sweep_ratio versus;
    if (rs_sweep_compare(&versus, sweep, base)) {
        rs_text_printf(text, ",\n       \"ratio\": {\"errors\": [%.3g, %.3g]", versus.best,
                       versus.worst);
        add_work(text, versus.ratio);
        rs_text_add_char(text, '}');
    }
    rs_text_add(text, ",\n       \"runs\": [");
    for (int k = 0; k < sweep->count; k++) {
        const rs_race_run *run = &sweep->runs[k];
        rs_text_printf(text, "%s\n        {\"tolerance\": %.3g, \"status\": \"%s\"", k ? "," : "",
                       run->tolerance, status_name(run->status));
        add_member(text, "error", run->error);
        rs_text_printf(text, ", \"accepted\": %ld, \"rejected\": %ld", run->accepted,
                       run->rejected);
        add_work(text, run->work);
        if (sweep->test->cells)
            rs_put_cell_errors(WITHIN_OBJECT(text), sweep->test->cells, &run->cells);
        rs_text_add_char(text, '}');
    }
    rs_text_add_char(text, ']');
}

static void add_mean(rs_text *text, rs_race_ratio mean) {
    rs_text_printf(text, "\"problems\": %d, \"lost\": %d", mean.problems, mean.lost);
    add_work(text, mean.ratio);
    rs_text_add_char(text, '}');
}

static void add_race(rs_text *text, const rs_race_view *view, const rs_race *race) {
    const rs_race *base = view->races;
    rs_text_add(text, "\n  {\"name\": ");
    rs_json_add_string(text, race->name);
    rs_text_add(text, ",\n   \"mean_ratio\": {");
    add_mean(text, rs_race_compare(race, base));
    for (int k = 0; k < view->error_count; k++) {
        rs_text_printf(text, "%s{\"error\": %g, ", k ? ", " : ",\n   \"mean_ratio_at\": [",
                       view->errors[k]);
        add_mean(text, rs_race_compare_at(race, base, view->errors[k]));
        rs_text_add(text, k + 1 < view->error_count ? "" : "]");
    }
    rs_text_add(text, ",\n   ");
    add_reliability(text, rs_race_reliability(race->sweeps, RS_RACE_SWEEPS));
    rs_text_add(text, ",\n   \"problems\": [");
    for (int problem = 0, written = 0; problem < RS_RACE_SWEEPS; problem++) {
        const rs_race_sweep *sweep = &race->sweeps[problem];
        if (!sweep->count && !sweep->skipped)
            continue;
        rs_text_printf(text, "%s\n     {\"problem\": ", written++ ? "," : "");
        rs_json_add_string(text, sweep->test->name);
        if (sweep->test->reference_error > 0)
            add_member(text, "reference_error", sweep->test->reference_error);
        if (sweep->test->cells)
            rs_put_cell_counts(WITHIN_OBJECT(text), sweep->test->cells);
        rs_text_add(text, ", ");
        if (sweep->skipped)
            rs_text_printf(text, "\"skipped\": \"%s\"", sweep->skipped);
        else
            add_sweep(text, view, sweep, &base->sweeps[problem]);
        rs_text_add_char(text, '}');
    }
    rs_text_add(text, "]}");
}

void rs_race_add_json(rs_text *text, const rs_race_view *view) {
    rs_text_add(text, "{\"methods\": [");
    for (int k = 0; k < view->count; k++) {
        rs_text_add(text, k ? "," : "");
        add_race(text, view, &view->races[k]);
    }
    rs_text_add(text, "\n]}\n");
}
