/* The finished starts of a search. */
#ifndef RS_DERIVE_SEARCH_LOG_H
#define RS_DERIVE_SEARCH_LOG_H

#include "derive/start.h"

/* As in --solver and in checkpoints. */
const char *rs_solver_name(rs_solver_kind solver);

/* What makes two runs parts of one search, then which part this one is. */
typedef struct {
    char fingerprint[17];
    int seed, digits;
    rs_solver_kind solver;
    int shards, shard, first_start, starts;
} rs_plan;

typedef struct {
    rs_start start; /* with no table */
    char *table;    /* as JSON, which takes a tenth of the memory */
    char *
        state; /* NULL once the start has finished; until then, what its owner needs to resume it */
} rs_record;

void rs_record_clear(rs_record *record);

/* Zero it to start. */
typedef struct {
    rs_plan plan;
    rs_record *records; /* by rising number */
    int count;
} rs_search_log;

void rs_search_log_clear(rs_search_log *log);

/* Turns a start into a record, which takes over its reason, and frees its table. */
rs_record rs_record_of(rs_start start);

/* Takes over a record and its texts. It replaces an unfinished record of the same start. */
void rs_search_log_insert(rs_search_log *log, rs_record record);

/* NULL if that start has no record. */
const rs_record *rs_search_log_find(const rs_search_log *log, int number);

/* All but the fingerprint. Fails on options that are out of range. */
rs_status rs_plan_init(rs_plan *plan, const rs_derive_options *options, rs_error *error);

/* The first thing, such as "seed", in which two plans are not of one search; NULL if none. */
const char *rs_plan_conflict(const rs_plan *a, const rs_plan *b);

bool rs_plan_includes(const rs_plan *plan, int number);

/* The number of the shard's start `index`, counted from 0. */
int rs_plan_start(const rs_plan *plan, int index);

/* How many starts the shard has; 0 also if there is no fixed number. */
int rs_plan_size(const rs_plan *plan);

/* Orders found starts by score, then by number. */
int rs_record_compare(const rs_record *a, const rs_record *b);

rs_status rs_record_table(rs_tableau **table, const rs_record *record, rs_error *error);

#endif
