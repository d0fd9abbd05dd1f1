/* What a tuned table records of its making, and what makes two tunings parts of one search. */
#ifndef RS_DERIVE_TUNE_PROVENANCE_H
#define RS_DERIVE_TUNE_PROVENANCE_H

#include "derive/search_log.h"
#include "derive/tune/evolution.h"

/* Names the table, and gives it the command that repeats start `number` up to its generation.
 * `start` is the user's name for the table or recipe. */
void rs_label_tuned(const rs_incumbent *result, int number, const char *start,
                    const rs_tune_options *options, const rs_evolution_settings *settings);

/* A hash of all that a start's result depends on, but for the plan's own members. */
void rs_fingerprint_tuning(rs_plan *plan, int generations, const rs_tune_options *options,
                           const rs_evolution_settings *settings);

#endif
