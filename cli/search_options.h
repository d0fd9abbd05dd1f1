/* What the subcommands that run a long search share: --shard, the output, and progress. */
#ifndef RS_CLI_SEARCH_OPTIONS_H
#define RS_CLI_SEARCH_OPTIONS_H

#include "cli/command.h"

/* Reads --shard I/N, giving a shard from 0. Leaves both alone if it was not given. */
rs_status cli_read_shard(int *shard, int *shards, const cli_arguments *arguments, rs_error *error);

/* Fails now, not after the search, if --output cannot be written. */
rs_status cli_check_output(const cli_arguments *arguments, rs_error *error);

/* Progress on standard error: a bar on a terminal, and a line every ten seconds elsewhere. */
typedef struct {
    bool terminal, quiet;
    double last_shown;
} cli_progress;

cli_progress cli_progress_begin(const cli_arguments *arguments);

/* `events` are whole lines or NULL, `done` runs from 0 to 1, and `state` goes beside the bar. */
void cli_progress_show(cli_progress *progress, const char *events, double seconds, double done,
                       const char *state);
void cli_progress_end(const cli_progress *progress);

#endif
