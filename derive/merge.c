#include "derive/merge.h"

#include "base/memory.h"
#include "derive/checkpoint.h"

static void note_unfinished(rs_text *gaps, const rs_search_log *shard, const char *path) {
    int finished = 0;
    for (int k = 0; k < shard->count; k++)
        finished += !shard->records[k].state &&
                    rs_plan_includes(&shard->plan, shard->records[k].start.number);
    const int planned = rs_plan_size(&shard->plan);
    if (finished < planned)
        rs_text_printf(gaps, "%s: %d of its %d starts have not finished\n", path,
                       planned - finished, planned);
}

static rs_status add_shard(rs_search_log *all, const char **sources, rs_search_log *shard,
                           const char *path, const char *first_path, rs_error *error) {
    const rs_plan *plan = &shard->plan;
    const char *conflict = rs_plan_conflict(plan, &all->plan);
    if (!conflict &&
        (plan->first_start != all->plan.first_start || plan->starts != all->plan.starts))
        conflict = "range of starts";
    if (conflict)
        return rs_fail(error, RS_BAD_INPUT, "%s:1: not of the same search as %s: it has another %s",
                       path, first_path, conflict);
    if (sources[plan->shard])
        return rs_fail(error, RS_BAD_INPUT, "%s:1: shard %d/%d is also in %s", path,
                       plan->shard + 1, plan->shards, sources[plan->shard]);
    sources[plan->shard] = path;
    for (int k = 0; k < shard->count; k++)
        if (rs_plan_includes(plan, shard->records[k].start.number)) {
            rs_search_log_insert(all, shard->records[k]);
            shard->records[k] = (rs_record){0};
        }
    return RS_OK;
}

rs_status rs_merge(rs_search_log *all, rs_text *gaps, const char *const *paths, int count,
                   rs_error *error) {
    const char **sources = RS_NEW(const char *, RS_MAX_SHARDS);
    rs_status status = RS_OK;
    for (int k = 0; k < count && status == RS_OK; k++) {
        rs_search_log shard = {0};
        status = rs_checkpoint_read(&shard, paths[k], error);
        if (k == 0)
            all->plan = shard.plan;
        if (status == RS_OK) {
            note_unfinished(gaps, &shard, paths[k]);
            status = add_shard(all, sources, &shard, paths[k], paths[0], error);
        }
        rs_search_log_clear(&shard);
    }
    for (int shard = 0; shard < all->plan.shards && status == RS_OK; shard++)
        if (!sources[shard])
            rs_text_printf(gaps, "shard %d/%d is missing\n", shard + 1, all->plan.shards);
    free(sources);
    return status;
}

static int compare(const void *a, const void *b) {
    return rs_record_compare(a, b);
}

rs_record *rs_search_log_ranking(const rs_search_log *log, int *count) {
    rs_record *ranking = RS_NEW(rs_record, log->count);
    *count = 0;
    for (int k = 0; k < log->count; k++)
        if (log->records[k].table)
            ranking[(*count)++] = log->records[k];
    qsort(ranking, (size_t)*count, sizeof *ranking, compare);
    return ranking;
}
