#include "derive/search_log.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"

static const char *const solver_names[] = {"lm", "minpack", "lm-plain", "lm-penalty"};

const char *rs_solver_name(rs_solver_kind solver) {
    return solver_names[solver];
}

rs_solver_kind rs_solver_named(const char *name) {
    for (int k = 0; name && k < RS_COUNT(solver_names); k++)
        if (strcmp(name, solver_names[k]) == 0)
            return (rs_solver_kind)k;
    return RS_SOLVER_LM;
}

void rs_record_clear(rs_record *record) {
    free(record->table);
    free(record->state);
    free(record->start.reason);
    *record = (rs_record){0};
}

void rs_search_log_clear(rs_search_log *log) {
    for (int k = 0; k < log->count; k++)
        rs_record_clear(&log->records[k]);
    free(log->records);
    *log = (rs_search_log){0};
}

static int position_of(const rs_search_log *log, int number) {
    int low = 0, high = log->count;
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (log->records[middle].start.number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const rs_record *rs_search_log_find(const rs_search_log *log, int number) {
    const int at = position_of(log, number);
    return at < log->count && log->records[at].start.number == number ? log->records + at : NULL;
}

void rs_search_log_insert(rs_search_log *log, rs_record record) {
    const int at = position_of(log, record.start.number);
    if (rs_search_log_find(log, record.start.number)) {
        const bool replace = log->records[at].state;
        rs_record_clear(replace ? &log->records[at] : &record);
        if (replace)
            log->records[at] = record;
        return;
    }
    RS_GROW(rs_record, log->records, log->count);
    memmove(log->records + at + 1, log->records + at, (size_t)(log->count++ - at) * sizeof record);
    log->records[at] = record;
}

rs_record rs_record_of(rs_start start) {
    rs_record record = {.start = start,
                        .table =
                            start.outcome == RS_START_FOUND ? rs_tableau_json(start.table) : NULL};
    rs_tableau_free(start.table);
    record.start.table = NULL;
    return record;
}

rs_status rs_plan_init(rs_plan *plan, const rs_derive_options *options, rs_error *error) {
    enum { DEFAULT_DIGITS = 100, LEAST_DIGITS = 16 };
    *plan = (rs_plan){.seed = options->seed,
                      .digits = options->digits ? options->digits : DEFAULT_DIGITS,
                      .solver = options->solver,
                      .shards = options->shards ? options->shards : 1,
                      .shard = options->shard,
                      .first_start = options->first_start,
                      .starts = options->starts};
    if (plan->digits < LEAST_DIGITS || plan->digits > RS_MAX_DIGITS)
        return rs_fail(error, RS_BAD_INPUT, "digits must be from %d to the limit of %d",
                       LEAST_DIGITS, RS_MAX_DIGITS);
    if (plan->shard < 0 || plan->shard >= plan->shards || plan->shards > RS_MAX_SHARDS ||
        plan->first_start < 0 || plan->first_start > RS_MAX_STARTS || plan->starts < 0 ||
        plan->starts > RS_MAX_STARTS || options->threads < 0 ||
        (int)plan->solver >= RS_COUNT(solver_names))
        return rs_fail(error, RS_BAD_INPUT,
                       "the shard, the starts, the threads or the solver are out of range");
    return RS_OK;
}

const char *rs_plan_conflict(const rs_plan *a, const rs_plan *b) {
    return strcmp(a->fingerprint, b->fingerprint) != 0 ? "recipe"
           : a->seed != b->seed                        ? "seed"
           : a->digits != b->digits                    ? "number of digits"
           : a->solver != b->solver                    ? "solver"
           : a->shards != b->shards                    ? "number of shards"
                                                       : NULL;
}

bool rs_plan_includes(const rs_plan *plan, int number) {
    return number >= plan->first_start && number % plan->shards == plan->shard &&
           (!plan->starts || number - plan->first_start < plan->starts);
}

int rs_plan_start(const rs_plan *plan, int index) {
    const int skipped =
        (plan->shard - plan->first_start % plan->shards + plan->shards) % plan->shards;
    return plan->first_start + skipped + index * plan->shards;
}

int rs_plan_size(const rs_plan *plan) {
    const int span = plan->first_start + plan->starts - rs_plan_start(plan, 0);
    return span > 0 ? (span + plan->shards - 1) / plan->shards : 0;
}

int rs_record_compare(const rs_record *a, const rs_record *b) {
    if (a->start.score != b->start.score)
        return a->start.score < b->start.score ? -1 : 1;
    return a->start.number - b->start.number;
}

rs_status rs_record_table(rs_tableau **table, const rs_record *record, rs_error *error) {
    return rs_tableau_load_text(table, record->table, strlen(record->table),
                                "the table in the checkpoint", NULL, error);
}
