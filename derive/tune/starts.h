/* A tuning as a numbered list of starts, with the plan, log and checkpoint of any other search. */
#ifndef RS_DERIVE_TUNE_STARTS_H
#define RS_DERIVE_TUNE_STARTS_H

#include "derive/tune/workload.h"

typedef struct rs_tuning_search rs_tuning_search;

/* Loads the table or recipe. The name and the options must outlive the search. Call
 * rs_tuning_search_free whether or not it succeeds. */
rs_status rs_tuning_search_new(rs_tuning_search **search, const char *start,
                               const rs_tune_options *options, rs_error *error);
void rs_tuning_search_free(rs_tuning_search *search);

int rs_tuning_search_threads(const rs_tuning_search *search);

typedef struct {
    rs_tableau *table, *start; /* the best, and the one that it was tuned from; owned */
    char *kept;                /* what all the tables of the search share; owned */
    int starts;                /* that gave a table, in this run or one before it */
    int threads;
} rs_tuning_outcome;

/* Runs the starts one after another, each on all the threads. After RS_INTERRUPTED the outcome has
 * the best table so far, if there is one. */
rs_status rs_tuning_search_run(rs_tuning_outcome *outcome, rs_tuning_search *search,
                               const rs_workload *workload, rs_error *error);

#endif
