#include "derive/tune/starts.h"

#include <math.h>

#include "base/clock.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/threads.h"
#include "derive/checkpoint.h"
#include "derive/failure.h"
#include "derive/scoring.h"
#include "derive/tune/provenance.h"
#include "tableau/tableau.h"

enum { DEFAULT_GENERATIONS = 100, MOST_THREADS = 1024, MOST_COUNT = 1000000 };
static const double REPORT_SECONDS = 0.1, CHECKPOINT_SECONDS = 20;

struct rs_tuning_search {
    const char *start;
    const rs_tune_options *options;
    rs_tuning_search *self; /* for the solvers' callback, whose context is const */
    rs_family family;
    rs_evolution_settings settings;
    rs_search_log log;
    rs_checkpoint_file checkpoint;
    rs_tune_progress progress;
    rs_text events;
    double began, last_report;
    bool running, stopped, interrupted;
};

static void report(rs_tuning_search *s) {
    const rs_tune_options *options = s->options;
    s->progress.event = s->events.length ? s->events.data : NULL;
    s->last_report = s->progress.seconds;
    s->interrupted |= options->progress && options->progress(&s->progress, options->context);
    rs_text_clear(&s->events);
}

static bool should_stop(void *context) {
    rs_tuning_search *s = context;
    if (!s->running)
        return false;
    s->progress.seconds = rs_wall_seconds() - s->began;
    if (s->events.length || s->progress.seconds >= s->last_report + REPORT_SECONDS)
        report(s);
    s->stopped |=
        s->interrupted || (s->options->seconds > 0 && s->progress.seconds >= s->options->seconds);
    return s->stopped;
}

static bool is_cancelled(const void *context) {
    return should_stop(((const rs_tuning_search *)context)->self);
}

static bool is_count(int value) {
    return value >= 0 && value <= MOST_COUNT;
}

rs_status rs_tuning_search_new(rs_tuning_search **search, const char *start,
                               const rs_tune_options *options, rs_error *error) {
    rs_tuning_search *s = *search = RS_NEW(rs_tuning_search, 1);
    *s = (rs_tuning_search){.start = start, .options = options, .self = s};
    const rs_derive_options planned = {.seed = options->seed,
                                       .digits = options->digits,
                                       .threads = options->threads,
                                       .first_start = options->first_start,
                                       .starts = options->starts,
                                       .shard = options->shard,
                                       .shards = options->shards};
    if (rs_plan_init(&s->log.plan, &planned, error) != RS_OK)
        return RS_BAD_INPUT;
    if (!is_count(options->generations) || !is_count(options->batch) || !is_count(options->cases) ||
        !is_count(options->population) || (options->population && options->population < 4))
        return rs_fail(error, RS_BAD_INPUT,
                       "the generations, batch, cases or population are out of range");
    const int threads = options->threads ? options->threads : rs_available_processors();
    s->settings =
        (rs_evolution_settings){.family = &s->family,
                                .tasks = {FLINT_MIN(threads, MOST_THREADS), should_stop, s},
                                .seed = options->seed,
                                .digits = s->log.plan.digits,
                                .population = options->population,
                                .batch = options->batch,
                                .overshoot = options->overshoot};
    s->progress = (rs_tune_progress){.planned = rs_plan_size(&s->log.plan),
                                     .generations = options->keep_start    ? 0
                                                    : options->generations ? options->generations
                                                                           : DEFAULT_GENERATIONS};
    rs_use_serial_blas();
    return rs_family_init(&s->family, start, options->fits, is_cancelled, s, error);
}

int rs_tuning_search_threads(const rs_tuning_search *s) {
    return s->settings.tasks.threads;
}

void rs_tuning_search_free(rs_tuning_search *s) {
    rs_checkpoint_close(&s->checkpoint);
    rs_search_log_clear(&s->log);
    rs_family_clear(&s->family);
    rs_text_clear(&s->events);
    free(s);
}

/* The given table, or what the same start of `rowsmith derive` finds. */
static rs_start first_table(rs_tuning_search *s, int number) {
    if (s->family.table)
        return (rs_start){
            .number = number, .outcome = RS_START_FOUND, .table = rs_tableau_copy(s->family.table)};
    rs_start start =
        rs_run_start(&s->family.workspace, s->settings.seed, number, s->settings.digits);
    if (start.table)
        start.reason = rs_confirm_recipe(&start.score, start.table, s->family.recipe);
    if (start.table && start.reason)
        start.outcome = RS_START_REJECTED;
    return start;
}

static rs_status log_record(rs_tuning_search *s, rs_record record, rs_error *error) {
    const rs_status status =
        s->checkpoint.file ? rs_checkpoint_append(&s->checkpoint, &record, error) : RS_OK;
    s->progress.finished += !record.state;
    rs_search_log_insert(&s->log, record);
    return status;
}

static bool is_finished(const rs_tuning_search *s, const rs_evolution *e) {
    return !e->cma || e->generation >= s->progress.generations;
}

static rs_status log_evolution(rs_tuning_search *s, const rs_evolution *e, rs_error *error) {
    const rs_incumbent result = rs_evolution_result(e);
    rs_label_tuned(&result, e->number, s->start, s->options, &s->settings);
    rs_record record = rs_record_of((rs_start){.number = e->number,
                                               .outcome = RS_START_FOUND,
                                               .score = exp(result.score),
                                               .table = result.table});
    if (!is_finished(s, e))
        record.state = rs_evolution_save(e);
    if (!e->cma)
        rs_text_printf(&s->events,
                       "start %d: score %.4g; its conditions leave it no room to move\n", e->number,
                       exp(result.score));
    else if (is_finished(s, e) || s->stopped)
        rs_text_printf(
            &s->events, "start %d: score %.4g to %.4g, in %d generations of %d directions\n",
            e->number, exp(e->first_score), exp(result.score), e->generation, e->tangent.dimension);
    return log_record(s, record, error);
}

static rs_status evolve(rs_tuning_search *s, rs_evolution *e, rs_error *error) {
    const rs_record *earlier = rs_search_log_find(&s->log, e->number);
    if (earlier && !rs_evolution_restore(e, earlier->state))
        return rs_fail(error, RS_BAD_INPUT,
                       "%s: the state of start %d is damaged; without its lines, that start runs "
                       "again",
                       s->options->checkpoint, e->number);
    double last_saved = s->progress.seconds;
    rs_status status = RS_OK;
    while (status == RS_OK && !is_finished(s, e)) {
        s->progress.generation = e->generation;
        s->progress.gain = exp(e->first_score - e->best.score);
        report(s);
        if (!rs_evolution_advance(e))
            break;
        if (s->checkpoint.file && !is_finished(s, e) &&
            s->progress.seconds >= last_saved + CHECKPOINT_SECONDS) {
            status = log_evolution(s, e, error);
            last_saved = rs_wall_seconds() - s->began;
        }
    }
    return status == RS_OK ? log_evolution(s, e, error) : status;
}

static rs_status refuse_unrunnable(const rs_tuning_search *s, const rs_tableau *table,
                                   rs_error *error) {
    const rs_problem_list *problems = &s->settings.workload->problems;
    rs_method *method;
    rs_status status = rs_method_from_table(&method, table, error);
    for (int k = 0; k < problems->count && status == RS_OK; k++) {
        const char *reason = rs_cannot_run(method, problems->items[k], false);
        if (reason)
            status = rs_fail(error, RS_UNSUPPORTED, "%s cannot run the problem %s: %s", s->start,
                             problems->items[k]->name, reason);
    }
    rs_method_free(method);
    return status;
}

static rs_status run_start(rs_tuning_search *s, int number, rs_error *error) {
    s->progress.start = number;
    s->progress.generation = 0;
    s->progress.gain = 0;
    rs_start start = first_table(s, number);
    rs_evolution evolution = {0};
    rs_status status = RS_OK;
    if (!s->stopped && start.outcome == RS_START_FOUND) {
        status = refuse_unrunnable(s, start.table, error);
        if (status == RS_OK && rs_evolution_init(&evolution, &s->settings, number, start.table))
            status = evolve(s, &evolution, error);
        else if (status == RS_OK)
            start.outcome = RS_START_UNREFINED;
    }
    rs_evolution_clear(&evolution);
    if (!s->stopped && start.outcome != RS_START_FOUND)
        return log_record(s, rs_record_of(start), error);
    rs_tableau_free(start.table);
    free(start.reason);
    return status;
}

/* With neither a number of starts nor a time, the first start that gives a table is the last. */
static rs_status run_starts(rs_tuning_search *s, rs_error *error) {
    const rs_plan *plan = &s->log.plan;
    const bool until_found = !plan->starts && !(s->options->seconds > 0);
    const int limit = plan->starts  ? rs_plan_size(plan)
                      : until_found ? (s->family.table ? 1 : s->family.recipe->give_up)
                                    : RS_MAX_STARTS / plan->shards;
    rs_status status = RS_OK;
    for (int k = 0; k < limit && status == RS_OK && !(k && should_stop(s)); k++) {
        const int number = rs_plan_start(plan, k);
        const rs_record *record = rs_search_log_find(&s->log, number);
        if (!record || record->state)
            status = run_start(s, number, error);
        else
            s->progress.finished++;
        record = rs_search_log_find(&s->log, number);
        if (until_found && record && record->table)
            break;
    }
    return status;
}

static rs_status explain_no_table(const rs_tuning_search *s, rs_error *error) {
    rs_start *starts = RS_NEW(rs_start, s->log.count);
    for (int k = 0; k < s->log.count; k++)
        starts[k] = s->log.records[k].start;
    rs_text text = {0};
    rs_explain_failure(&text, s->family.recipe, &s->log.plan, starts, s->log.count);
    rs_error_set(error, RS_NOT_FOUND, "%s: %s", s->start, text.data);
    rs_text_clear(&text);
    free(starts);
    return RS_NOT_FOUND;
}

static rs_status take_best(rs_tuning_outcome *outcome, rs_tuning_search *s, rs_error *error) {
    const rs_record *best = NULL;
    for (int k = 0; k < s->log.count; k++) {
        const rs_record *r = &s->log.records[k];
        if (r->table && rs_plan_includes(&s->log.plan, r->start.number)) {
            outcome->starts++;
            best = !best || rs_record_compare(r, best) < 0 ? r : best;
        }
    }
    if (!best)
        return s->interrupted ? RS_OK : explain_no_table(s, error);
    const rs_start start = first_table(s, best->start.number);
    outcome->start = start.table;
    free(start.reason);
    if (!start.table)
        return rs_fail(error, RS_NOT_FOUND,
                       "%s: start %d does not repeat on this machine; `rowsmith merge` writes its "
                       "table",
                       s->options->checkpoint, start.number);
    if (!s->family.table)
        rs_tableau_set_text(&outcome->start->name, "untuned");
    return rs_record_table(&outcome->table, best, error);
}

rs_status rs_tuning_search_run(rs_tuning_outcome *outcome, rs_tuning_search *s,
                               const rs_workload *workload, rs_error *error) {
    const char *checkpoint = s->options->checkpoint;
    *outcome = (rs_tuning_outcome){.kept = rs_family_describe(&s->family),
                                   .threads = s->settings.tasks.threads};
    s->settings.workload = workload;
    rs_fingerprint_tuning(&s->log.plan, s->progress.generations, s->options, &s->settings);
    rs_status status =
        checkpoint ? rs_checkpoint_open(&s->checkpoint, &s->log, checkpoint, error) : RS_OK;
    if (status != RS_OK)
        return status;
    s->began = rs_wall_seconds();
    s->running = true;
    status = run_starts(s, error);
    s->running = false;
    const bool interrupted = s->interrupted;
    report(s);
    s->interrupted = interrupted;
    if (status == RS_OK)
        status = take_best(outcome, s, error);
    if (status == RS_OK && interrupted)
        return rs_fail(error, RS_INTERRUPTED, "stopped in generation %d of start %d; %s",
                       s->progress.generation, s->progress.start,
                       checkpoint ? "the same command resumes the search"
                                  : "with --checkpoint FILE, a search can be resumed");
    return status;
}
