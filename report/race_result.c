/* The public race: it opens the problems, races each table and keeps the runs for the views. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/threads.h"
#include "report/race_figure.h"
#include "report/race_text.h"
#include "rowsmith/race.h"

struct rs_race_result {
    rs_problem_list problems;
    rs_race *races;
    double *errors;
    rs_race_view view;
};

static rs_status check_settings(const rs_race_settings *settings, int count, rs_error *error) {
    if (count < 1)
        return rs_fail(error, RS_BAD_INPUT, "a race needs at least one table");
    if (settings->cases < 0 || settings->error_count < 0 || settings->threads < 0 ||
        !(settings->first_step >= 0))
        return rs_fail(error, RS_BAD_INPUT,
                       "'cases', 'error_count', 'threads' and 'first_step' cannot be negative");
    if (settings->error_count && !settings->errors)
        return rs_fail(error, RS_BAD_INPUT, "the array 'errors' is missing");
    for (int k = 0; k < settings->error_count; k++)
        if (!(settings->errors[k] > 0 && settings->errors[k] < 1))
            return rs_fail(error, RS_BAD_INPUT, "an error to compare at is between 0 and 1, not %g",
                           settings->errors[k]);
    return RS_OK;
}

static rs_status read_settings(rs_race_options *options, rs_cost_model *costs,
                               const rs_race_settings *settings, rs_error *error) {
    const char *controller = settings->controller;
    if (controller && strcmp(controller, "kpp") != 0 && strcmp(controller, "rowsmith") != 0)
        return rs_fail(error, RS_BAD_INPUT, "the controller is rowsmith or kpp, not '%.40s'",
                       controller);
    if (controller)
        options->control = strcmp(controller, "kpp") == 0 ? RS_CONTROL_KPP : RS_CONTROL_ROWSMITH;
    options->threads = settings->threads ? settings->threads : rs_available_processors();
    options->timed = settings->timed;
    options->dense = settings->dense;
    options->costs = settings->costs ? costs : NULL;
    /* A cost is read from the runs on both sides of an error. */
    for (int k = 0; k < settings->error_count && !settings->costs && !settings->cells; k++)
        options->smallest_error =
            k ? fmin(options->smallest_error, settings->errors[k]) : settings->errors[k];
    return settings->costs ? rs_cost_parse(costs, settings->costs, error) : RS_OK;
}

static rs_status open_problems(rs_problem_list *list, const char *usual, int threads,
                               const rs_race_settings *settings, rs_error *error) {
    const rs_problem_options options = {.cases = settings->cases,
                                        .loosest = settings->loosest,
                                        .tightest = settings->tightest,
                                        .first_step = settings->first_step,
                                        .cells = settings->cells,
                                        .sites = settings->sites,
                                        .watch = settings->watch,
                                        .threads = threads,
                                        .progress = settings->progress,
                                        .data = settings->data};
    const rs_status status =
        rs_open_problems(list, settings->problems ? settings->problems : usual, &options, error);
    return status == RS_OK
               ? rs_approve_problem_files(list, settings->approve_input, settings->data, error)
               : status;
}

typedef struct {
    const rs_race_settings *settings;
    int done, total;
    bool stopped;
} progress;

static bool tell_progress(void *context) {
    progress *p = context;
    if (!p->stopped && p->settings->progress)
        p->stopped = p->settings->progress(p->done++, p->total, p->settings->data);
    return p->stopped;
}

static const char *why_idle(const rs_race *race) {
    const char *reason = NULL;
    for (int problem = 0; problem < RS_RACE_SWEEPS; problem++) {
        if (race->sweeps[problem].count)
            return NULL;
        reason = reason ? reason : race->sweeps[problem].skipped;
    }
    return reason;
}

static rs_status run_races(rs_race_result *result, const rs_tableau *const *tables,
                           rs_race_options options, const rs_race_settings *settings,
                           rs_error *error) {
    int runs = 0;
    for (int k = 0; k < result->problems.count; k++)
        runs += rs_race_tolerances(result->problems.items[k]);
    progress p = {.settings = settings, .total = runs * result->view.count};
    options.list = &result->problems;
    options.stops_before_run = tell_progress;
    options.context = &p;
    rs_status status = RS_OK;
    for (int k = 0; k < result->view.count && status == RS_OK && !p.stopped; k++) {
        status = rs_race_table(&result->races[k], tables[k], &options, error);
        p.done = runs * (k + 1);
        /* The first table is the one compared with: without it there is nothing to compare. */
        const char *idle = status == RS_OK && k == 0 ? why_idle(result->races) : NULL;
        if (idle)
            status = rs_fail(error, RS_UNSUPPORTED, "no problem to race on: %s", idle);
        if (status != RS_OK && *tables[k]->name)
            rs_error_prefix(error, "%s", tables[k]->name);
    }
    return status == RS_OK && tell_progress(&p)
               ? rs_fail(error, RS_INTERRUPTED, "the race was stopped")
               : status;
}

rs_status rs_race_tables(rs_race_result **result, const rs_tableau *const *tables, int count,
                         const rs_race_settings *settings, rs_error *error) {
    const rs_race_settings defaults = {0};
    settings = settings ? settings : &defaults;
    *result = NULL;
    rs_race_options options = {0};
    rs_cost_model costs;
    if (check_settings(settings, count, error) || read_settings(&options, &costs, settings, error))
        return RS_BAD_INPUT;
    rs_race_result *r = RS_NEW(rs_race_result, 1);
    r->races = RS_NEW(rs_race, count);
    r->errors = RS_NEW(double, settings->error_count);
    for (int k = 0; k < settings->error_count; k++)
        r->errors[k] = settings->errors[k];
    r->view = (rs_race_view){r->races, count, r->errors, settings->error_count};
    rs_status status = open_problems(&r->problems, rs_usual_problems(tables, count),
                                     options.threads, settings, error);
    if (status == RS_OK)
        status = run_races(r, tables, options, settings, error);
    if (status == RS_OK)
        *result = r;
    else
        rs_race_result_free(r);
    return status;
}

void rs_race_result_free(rs_race_result *result) {
    if (!result)
        return;
    rs_problem_list_clear(&result->problems);
    free(result->races);
    free(result->errors);
    free(result);
}

char *rs_race_text(const rs_race_result *result) {
    rs_text text = {0};
    rs_race_add_text(&text, &result->view);
    return rs_text_take(&text);
}

char *rs_race_json(const rs_race_result *result) {
    rs_text text = {0};
    rs_race_add_json(&text, &result->view);
    return rs_text_take(&text);
}

/* RS_WORK_KINDS if the name is none. */
static rs_work work_named(const rs_race_result *result, const char *name) {
    static const char *const names[RS_WORK_KINDS] = {"solves", "evaluations", "time", "cost"};
    if (!name)
        return rs_race_measured(result->races, RS_WORK_COST) ? RS_WORK_COST : RS_WORK_STAGES;
    rs_work kind = 0;
    while (kind < RS_WORK_KINDS && strcmp(name, names[kind]) != 0)
        kind++;
    return kind;
}

rs_status rs_race_svg(char **svg, const rs_race_result *result, const char *work, rs_error *error) {
    *svg = NULL;
    const rs_work kind = work_named(result, work);
    if (kind == RS_WORK_KINDS)
        return rs_fail(error, RS_BAD_INPUT,
                       "the work to draw is solves, evaluations, time or cost, not '%.40s'", work);
    if (!rs_race_measured(result->races, kind))
        return rs_fail(error, RS_BAD_INPUT, "the race did not measure the %s", work);
    rs_figure figure;
    rs_race_figure(&figure, result->races, result->view.count, kind);
    *svg = rs_figure_svg(&figure);
    rs_figure_clear(&figure);
    return RS_OK;
}

double rs_race_mean_ratio(const rs_race_result *result, int table, const char *work, double error) {
    const rs_work kind = work_named(result, work);
    if (kind == RS_WORK_KINDS || table < 0 || table >= result->view.count || !(error >= 0))
        return NAN;
    return rs_race_compare_at(&result->races[table], result->races, error).ratio[kind];
}
