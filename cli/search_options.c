#include "cli/search_options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "cli/progress_bar.h"
#include "rowsmith/derive.h"

rs_status cli_read_shard(int *shard, int *shards, const cli_arguments *arguments, rs_error *error) {
    const char *text = cli_value(arguments, "shard");
    if (!text)
        return RS_OK;
    char *end;
    const long part = strtol(text, &end, 10), parts = *end == '/' ? strtol(end + 1, &end, 10) : 0;
    if (*end || part < 1 || part > parts || parts > RS_MAX_SHARDS)
        return rs_fail(
            error, RS_BAD_INPUT,
            "--shard takes I/N with I from 1 to N, and N up to the limit of %d, not '%s'",
            RS_MAX_SHARDS, text);
    *shard = (int)part - 1;
    *shards = (int)parts;
    return RS_OK;
}

rs_status cli_check_output(const cli_arguments *arguments, rs_error *error) {
    const char *output = cli_value(arguments, "output");
    return output && strcmp(output, "-") != 0 ? rs_check_writable(output, error) : RS_OK;
}

cli_progress cli_progress_begin(const cli_arguments *arguments) {
    return (cli_progress){.terminal = isatty(STDERR_FILENO),
                          .quiet = cli_value(arguments, "quiet")};
}

void cli_progress_show(cli_progress *progress, const char *events, double seconds, double done,
                       const char *state) {
    enum { LOG_SECONDS = 10 };
    if (progress->quiet)
        return;
    if (progress->terminal)
        cli_erase_bar();
    fputs(events ? events : "", stderr);
    if (progress->terminal) {
        cli_draw_bar(done);
        fprintf(stderr, "%.0f s, %s", seconds, state);
    } else if (seconds >= progress->last_shown + LOG_SECONDS) {
        progress->last_shown = seconds;
        fprintf(stderr, "%.0f s, %s\n", seconds, state);
    }
}

void cli_progress_end(const cli_progress *progress) {
    if (progress->terminal && !progress->quiet)
        cli_erase_bar();
}
