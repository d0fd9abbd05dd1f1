/* Joining the checkpoints of a search's shards. */
#include "base/memory.h"
#include "derive/checkpoint.h"

struct rs_ranking {
    rs_search_log log;
    rs_text gaps;
    rs_record *found; /* best first; their texts are the log's */
    int count;
};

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

static rs_status merge(rs_search_log *all, rs_text *gaps, const char *const *paths, int count,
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

rs_status rs_merge_checkpoints(rs_ranking **result, const char *const *paths, int count,
                               rs_error *error) {
    *result = NULL;
    if (count < 1)
        return rs_fail(error, RS_BAD_INPUT, "there is no checkpoint to merge");
    rs_ranking *ranking = RS_NEW(rs_ranking, 1);
    const rs_status status = merge(&ranking->log, &ranking->gaps, paths, count, error);
    if (status != RS_OK) {
        rs_ranking_free(ranking);
        return status;
    }
    ranking->found = RS_NEW(rs_record, ranking->log.count);
    for (int k = 0; k < ranking->log.count; k++)
        if (ranking->log.records[k].table)
            ranking->found[ranking->count++] = ranking->log.records[k];
    qsort(ranking->found, (size_t)ranking->count, sizeof *ranking->found, compare);
    *result = ranking;
    return RS_OK;
}

void rs_ranking_free(rs_ranking *ranking) {
    if (!ranking)
        return;
    rs_search_log_clear(&ranking->log);
    rs_text_clear(&ranking->gaps);
    free(ranking->found);
    free(ranking);
}

const char *rs_ranking_gaps(const rs_ranking *ranking) {
    return rs_text_string(&ranking->gaps);
}

int rs_ranking_starts(const rs_ranking *ranking) {
    return ranking->log.count;
}

int rs_ranking_count(const rs_ranking *ranking) {
    return ranking->count;
}

static bool has_rank(const rs_ranking *ranking, int rank) {
    return rank >= 1 && rank <= ranking->count;
}

int rs_ranking_start(const rs_ranking *ranking, int rank) {
    return has_rank(ranking, rank) ? ranking->found[rank - 1].start.number : -1;
}

double rs_ranking_score(const rs_ranking *ranking, int rank) {
    return has_rank(ranking, rank) ? ranking->found[rank - 1].start.score : NAN;
}

rs_status rs_ranking_table(rs_tableau **table, const rs_ranking *ranking, int rank,
                           rs_error *error) {
    *table = NULL;
    if (!has_rank(ranking, rank))
        return rs_fail(error, RS_NOT_FOUND, "no table of rank %d", rank);
    return rs_record_table(table, &ranking->found[rank - 1], error);
}
