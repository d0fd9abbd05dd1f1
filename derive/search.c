/* The multi-start search: workers take starts in order, and the caller's thread reports. */
#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>

#include "base/clock.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/threads.h"
#include "derive/barriers.h"
#include "derive/checkpoint.h"
#include "derive/extension.h"
#include "derive/failure.h"
#include "derive/scoring.h"

enum { MOST_THREADS = 1024 };

typedef struct {
    const rs_recipe *recipe;
    const rs_derive_options *options;
    rs_scorer *scorer;
    int limit;       /* starts of this shard to run at most */
    int wanted;      /* tables that end the search, or 0 */
    bool impossible; /* by a theorem */
    double began;
    atomic_bool stop;

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t changed;
    rs_search_log log;
    rs_checkpoint_file checkpoint;
    rs_progress progress;
    rs_text events; /* lines not yet reported */
    int next, workers;
    /* Only an unbroken run of starts counts toward `wanted`, so that timing cannot matter. */
    int settled;
    rs_tally tally; /* of those starts */
    bool gave_up;
    rs_status status;
    rs_error error;
} search;

static bool is_stopped(const void *context) {
    return atomic_load(&((const search *)context)->stop);
}

static void count(search *s, const rs_record *record) {
    s->progress.finished++;
    s->progress.found += record->table != NULL;
    if (record->start.outcome < RS_START_REJECTED)
        s->progress.least_residual = fmin(s->progress.least_residual, record->start.residual);
}

/* A few starts of an impossible recipe still show which conditions stay unmet. */
static bool should_give_up(const search *s) {
    enum { IMPOSSIBLE_STARTS = 10 };
    if (s->log.plan.starts || s->tally.counts[RS_START_FOUND])
        return false;
    if (s->impossible)
        return s->settled >= IMPOSSIBLE_STARTS;
    return s->wanted && !s->recipe->give_up_stated && rs_tally_is_conclusive(&s->tally);
}

static void settle(search *s) {
    const rs_record *record;
    while (s->settled < s->limit &&
           (record = rs_search_log_find(&s->log, rs_plan_start(&s->log.plan, s->settled)))) {
        s->settled++;
        rs_tally_add(&s->tally, &record->start);
        s->gave_up = should_give_up(s);
        if (s->gave_up || (s->wanted && s->tally.counts[RS_START_FOUND] == s->wanted)) {
            s->limit = s->settled;
            atomic_store(&s->stop, true);
        }
    }
}

/* -1 when there is none left. */
static int take_start(search *s) {
    int number = -1;
    pthread_mutex_lock(&s->lock);
    while (number < 0 && s->next < s->limit && !is_stopped(s)) {
        number = rs_plan_start(&s->log.plan, s->next++);
        if (rs_search_log_find(&s->log, number))
            number = -1;
    }
    pthread_mutex_unlock(&s->lock);
    return number;
}

static void finish_start(search *s, rs_record record, const char *remark) {
    pthread_mutex_lock(&s->lock);
    if (s->checkpoint.file && s->status == RS_OK)
        s->status = rs_checkpoint_append(&s->checkpoint, &record, &s->error);
    if (s->status != RS_OK)
        atomic_store(&s->stop, true);
    if (*remark)
        rs_text_printf(&s->events, "start %d: %s\n", record.start.number, remark);
    count(s, &record);
    rs_search_log_insert(&s->log, record);
    settle(s);
    pthread_cond_signal(&s->changed);
    pthread_mutex_unlock(&s->lock);
}

static void *work(void *context) {
    search *s = context;
    const rs_plan plan = s->log.plan;
    pthread_mutex_lock(&s->lock);
    rs_use_serial_blas();
    pthread_mutex_unlock(&s->lock);
    rs_search_workspace workspace;
    rs_search_workspace_init(&workspace, s->recipe, plan.solver, is_stopped, s);
    for (int number; (number = take_start(s)) >= 0;) {
        rs_start start = rs_run_start(&workspace, plan.seed, number, plan.digits);
        rs_text remark = {0};
        if (is_stopped(s)) {
            rs_tableau_free(start.table);
            free(start.reason);
            break;
        }
        if (start.outcome == RS_START_OUT_OF_BOUNDS)
            rs_text_printf(&remark, "solved, but tuning left it outside %s", start.reason);
        if (start.table)
            rs_score_start(s->scorer, &start, &remark, &plan);
        finish_start(s, rs_record_of(start), rs_text_string(&remark));
        rs_text_clear(&remark);
    }
    rs_search_workspace_clear(&workspace);
    rs_thread_cleanup();
    pthread_mutex_lock(&s->lock);
    s->workers--;
    pthread_cond_signal(&s->changed);
    pthread_mutex_unlock(&s->lock);
    return NULL;
}

/* Waits for news, reports it, and tells whether any worker is left. */
static bool watch(search *s, bool *interrupted) {
    enum { TICK_NS = 100000000, SECOND_NS = 1000000000 };
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + TICK_NS) / SECOND_NS;
    until.tv_nsec = (until.tv_nsec + TICK_NS) % SECOND_NS;
    pthread_mutex_lock(&s->lock);
    if (s->workers > 0 && !s->events.length)
        pthread_cond_timedwait(&s->changed, &s->lock, &until);
    rs_progress progress = s->progress;
    char *events = rs_text_take(&s->events);
    const bool running = s->workers > 0;
    pthread_mutex_unlock(&s->lock);

    progress.seconds = rs_wall_seconds() - s->began;
    progress.event = *events ? events : NULL;
    const rs_derive_options *options = s->options;
    if (options->progress && options->progress(&progress, options->context) && running)
        *interrupted = true;
    if (*interrupted || (options->seconds > 0 && progress.seconds >= options->seconds))
        atomic_store(&s->stop, true);
    free(events);
    return running;
}

static rs_status run_workers(search *s, rs_error *error) {
    const int wish = s->options->threads ? s->options->threads : rs_available_processors();
    const int threads = (int)FLINT_MAX(1, FLINT_MIN(FLINT_MIN(wish, MOST_THREADS), s->limit));
    pthread_t *workers = RS_NEW(pthread_t, threads);
    pthread_mutex_lock(&s->lock);
    while (s->workers < threads && pthread_create(&workers[s->workers], NULL, work, s) == 0)
        s->workers++;
    const int started = s->workers;
    pthread_mutex_unlock(&s->lock);
    bool interrupted = false;
    while (watch(s, &interrupted))
        continue;
    for (int k = 0; k < started; k++)
        pthread_join(workers[k], NULL);
    free(workers);
    if (started == 0)
        return rs_fail(error, RS_NO_MEMORY, "cannot start a thread");
    if (s->status != RS_OK)
        return rs_fail(error, s->status, "%s", s->error.message);
    return interrupted ? RS_INTERRUPTED : RS_OK;
}

/* Whether a record is of one of the starts that the result rests on. */
static bool counts(const search *s, const rs_record *record) {
    const rs_plan *plan = &s->log.plan;
    return rs_plan_includes(plan, record->start.number) &&
           (record->start.number - plan->first_start) / plan->shards < s->limit;
}

static const rs_record *best_record(const search *s) {
    const rs_record *best = NULL;
    for (int k = 0; k < s->log.count; k++) {
        const rs_record *record = &s->log.records[k];
        if (record->table && counts(s, record) && (!best || rs_record_compare(record, best) < 0))
            best = record;
    }
    return best;
}

static rs_status report_interruption(const search *s, rs_error *error) {
    const rs_plan *plan = &s->log.plan;
    const rs_record *best = best_record(s);
    if (best && s->options->best_so_far &&
        rs_record_table(s->options->best_so_far, best, error) != RS_OK)
        return RS_BAD_INPUT;
    const int next = rs_plan_start(plan, s->settled),
              left = plan->first_start + plan->starts - next;
    rs_text advice = {0};
    if (s->checkpoint.file) {
        rs_text_add(&advice, "the same command resumes the search");
    } else {
        rs_text_printf(&advice, "to resume the search, run the command with --first-start %d",
                       next);
        if (plan->starts && left > 0)
            rs_text_printf(&advice, " --starts %d", left);
        rs_text_printf(
            &advice, "%s. With --checkpoint FILE, a search keeps every table and resumes by itself",
            best ? " and another output file" : "");
    }
    rs_error_set(error, RS_INTERRUPTED, "stopped after %d starts, with %d found; %s",
                 s->progress.finished, s->progress.found, advice.data);
    rs_text_clear(&advice);
    return RS_INTERRUPTED;
}

static rs_status take_best(rs_tableau **table, const search *s, rs_error *error) {
    const rs_record *best = best_record(s);
    if (best)
        return rs_record_table(table, best, error);
    rs_start *starts = RS_NEW(rs_start, s->log.count);
    int count = 0;
    for (int k = 0; k < s->log.count; k++)
        if (counts(s, &s->log.records[k]))
            starts[count++] = s->log.records[k].start;
    rs_text text = {0};
    rs_explain_failure(&text, s->recipe, &s->log.plan, starts, count);
    if (s->gave_up && !s->impossible)
        rs_text_add(&text, "\nThe starts kept ending alike, so the search stopped early; "
                           "search.give_up or --starts makes it go on.");
    rs_error_set(error, RS_NOT_FOUND, "%s: %s", s->recipe->origin, text.data);
    rs_text_clear(&text);
    free(starts);
    return RS_NOT_FOUND;
}

static rs_status make_plan(search *s, rs_error *error) {
    const rs_derive_options *options = s->options;
    rs_plan *plan = &s->log.plan;
    if (rs_plan_init(plan, options, error) != RS_OK)
        return RS_BAD_INPUT;
    snprintf(plan->fingerprint, sizeof plan->fingerprint, "%016" PRIx64, s->recipe->fingerprint);
    char *barrier = rs_order_barrier(s->recipe);
    s->impossible = barrier != NULL;
    free(barrier);
    s->wanted = plan->starts || options->seconds > 0 ? 0 : s->recipe->finalists;
    s->limit = plan->starts ? rs_plan_size(plan) : RS_MAX_STARTS / plan->shards;
    if (s->wanted)
        s->limit = FLINT_MIN(s->limit, s->recipe->give_up);
    s->progress = (rs_progress){
        .planned = rs_plan_size(plan), .wanted = s->wanted, .least_residual = INFINITY};
    return RS_OK;
}

static bool has_solution(search *s, const rs_recipe *recipe, bool *interrupted) {
    enum { STARTS = 8, DIGITS = 20 };
    rs_search_workspace workspace;
    rs_search_workspace_init(&workspace, recipe, s->log.plan.solver, NULL, NULL);
    bool found = false;
    for (int number = 0; number < STARTS && !found && !*interrupted; number++) {
        rs_record record = rs_record_of(rs_run_start(&workspace, 0, number, DIGITS));
        found = record.table;
        rs_record_clear(&record);
        const rs_derive_options *options = s->options;
        s->progress.seconds = rs_wall_seconds() - s->began;
        *interrupted = options->progress && options->progress(&s->progress, options->context);
    }
    rs_search_workspace_clear(&workspace);
    return found;
}

/* A copy of the recipe that owns only its parent, which is refined. The extra stages that it leaves
 * open become the fewest with which a few starts find a table, whatever the seed. */
static rs_status prepare_parent(rs_recipe *prepared, search *s, const rs_recipe *recipe,
                                rs_error *error) {
    *prepared = *recipe;
    const rs_status status =
        rs_parent_refine(&prepared->parent.table, &s->events, recipe, s->log.plan.digits, error);
    if (status != RS_OK)
        return status;
    bool interrupted = false;
    while (prepared->extra_stages < recipe->most_extra_stages &&
           !has_solution(s, prepared, &interrupted) && !interrupted)
        prepared->extra_stages++;
    return interrupted ? RS_INTERRUPTED : RS_OK;
}

rs_status rs_derive(rs_tableau **table, const rs_recipe *recipe, const rs_derive_options *options,
                    rs_error *error) {
    static const rs_derive_options defaults = {0};
    *table = NULL;
    if (options && options->best_so_far)
        *options->best_so_far = NULL;
    search s = {.recipe = recipe,
                .options = options ? options : &defaults,
                .began = rs_wall_seconds(),
                .lock = PTHREAD_MUTEX_INITIALIZER,
                .changed = PTHREAD_COND_INITIALIZER};
    rs_use_serial_blas();
    rs_status status = make_plan(&s, error);
    rs_recipe prepared = {0};
    if (status == RS_OK && recipe->parent.table) {
        s.recipe = &prepared;
        status = prepare_parent(&prepared, &s, recipe, error);
    }
    if (status == RS_OK)
        status = rs_scorer_new(&s.scorer, s.recipe, error);
    if (status == RS_OK && s.options->checkpoint)
        status = rs_checkpoint_open(&s.checkpoint, &s.log, s.options->checkpoint, error);
    if (status == RS_OK) {
        for (int k = 0; k < s.log.count; k++)
            if (rs_plan_includes(&s.log.plan, s.log.records[k].start.number))
                count(&s, &s.log.records[k]);
        settle(&s);
        status = run_workers(&s, error);
    }
    if (status == RS_INTERRUPTED)
        status = report_interruption(&s, error);
    if (status == RS_OK)
        status = take_best(table, &s, error);
    rs_checkpoint_close(&s.checkpoint);
    rs_search_log_clear(&s.log);
    rs_scorer_free(s.scorer);
    rs_tableau_free(prepared.parent.table);
    rs_text_clear(&s.events);
    return status;
}
