#include <limits.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/limits.h"
#include "base/memory.h"
#include "cli/interrupt.h"
#include "cli/table_output.h"
#include "derive/search_log.h"
#include "tableau/tableau.h"

typedef struct {
    bool terminal, quiet;
    double time_limit, last_shown;
} display;

static void print_state(const rs_progress *progress) {
    fprintf(stderr, "%.0f s, %d starts, %d found", progress->seconds, progress->finished,
            progress->found);
    if (!progress->found && isfinite(progress->least_residual))
        fprintf(stderr, ", least residual %.0e", progress->least_residual);
}

static void print_bar(const display *d, const rs_progress *progress) {
    enum { WIDTH = 24 };
    double done = d->time_limit > 0 ? progress->seconds / d->time_limit : 0;
    if (progress->planned)
        done = fmax(done, (double)progress->finished / progress->planned);
    if (progress->wanted)
        done = (double)progress->found / progress->wanted;
    fputc('[', stderr);
    for (int k = 0; k < WIDTH; k++)
        fputc(k < done * WIDTH ? '#' : '.', stderr);
    fputs("] ", stderr);
    print_state(progress);
}

static int show(const rs_progress *progress, void *context) {
    enum { LOG_SECONDS = 10 };
    display *d = context;
    if (d->quiet)
        return cli_interrupted();
    fprintf(stderr, "%s%s", d->terminal ? "\r\033[K" : "", progress->event ? progress->event : "");
    if (d->terminal) {
        print_bar(d, progress);
    } else if (progress->seconds >= d->last_shown + LOG_SECONDS) {
        d->last_shown = progress->seconds;
        print_state(progress);
        fputc('\n', stderr);
    }
    return cli_interrupted();
}

static rs_status read_shard(rs_derive_options *options, const char *text, rs_error *error) {
    if (!text)
        return RS_OK;
    char *end;
    const long shard = strtol(text, &end, 10), shards = *end == '/' ? strtol(end + 1, &end, 10) : 0;
    if (*end || shard < 1 || shard > shards || shards > RS_MAX_SHARDS)
        return rs_fail(
            error, RS_BAD_INPUT,
            "--shard takes I/N with I from 1 to N, and N up to the limit of %d, not '%s'",
            RS_MAX_SHARDS, text);
    options->shard = (int)shard - 1;
    options->shards = (int)shards;
    return RS_OK;
}

static rs_status read_options(rs_derive_options *options, const cli_arguments *arguments,
                              rs_error *error) {
    const char *solver = cli_value(arguments, "solver"), *output = cli_value(arguments, "output");
    options->solver = solver && strcmp(solver, "minpack") == 0 ? RS_SOLVER_MINPACK : RS_SOLVER_LM;
    options->checkpoint = cli_value(arguments, "checkpoint");
    if (cli_integer(&options->seed, arguments, "seed", 0, INT_MAX, error) ||
        cli_integer(&options->digits, arguments, "digits", 16, RS_MAX_DIGITS, error) ||
        cli_integer(&options->threads, arguments, "threads", 1, 1024, error) ||
        cli_integer(&options->starts, arguments, "starts", 1, RS_MAX_STARTS, error) ||
        cli_integer(&options->first_start, arguments, "first-start", 0, RS_MAX_STARTS, error) ||
        cli_positive(&options->seconds, arguments, "time", error) ||
        read_shard(options, cli_value(arguments, "shard"), error))
        return RS_BAD_INPUT;
    if (output && options->checkpoint && strcmp(output, options->checkpoint) == 0)
        return rs_fail(error, RS_BAD_INPUT, "%s: the table would overwrite the checkpoint", output);
    return output && strcmp(output, "-") != 0 ? rs_check_writable(output, error) : RS_OK;
}

static int run(const cli_arguments *arguments) {
    rs_error error;
    display shown = {.terminal = isatty(STDERR_FILENO), .quiet = cli_value(arguments, "quiet")};
    rs_derive_options options = {.progress = show, .context = &shown};
    rs_recipe *recipe = NULL;
    rs_tableau *table = NULL;
    rs_status status = read_options(&options, arguments, &error);
    if (status == RS_OK)
        status = rs_recipe_load(&recipe, arguments->operands[0], &error);
    if (status == RS_OK) {
        cli_catch_interrupts();
        shown.time_limit = options.seconds;
        status = rs_derive(&table, recipe, &options, &error);
        if (shown.terminal && !shown.quiet)
            fputs("\r\033[K", stderr);
    }
    if (status == RS_OK)
        status = cli_write_table(arguments, table, &error);
    if (status == RS_OK && !shown.quiet)
        fprintf(stderr, "%s, confirmed by the check. To repeat it: %s\n", table->name,
                table->command);
    rs_tableau_free(table);
    rs_recipe_free(recipe);
    return cli_finish(status, &error);
}

const cli_command cli_derive = {
    .name = "derive",
    .operands = "RECIPE",
    .summary = "search for a new table from random numbers, and refine it",
    .example = "rowsmith derive rodas6p --seed 7 -o mine.json",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"seed", "N", "the seed of the random starts (default 0)"},
                {"digits", "D", "digits of the table (default 100)"},
                {"threads", "N", "worker threads (default: all processors)"},
                {"solver", "lm|minpack", "the solver of the search in double (default lm)"},
                {"starts", "N", "run exactly N starts, over all shards, and keep the best table"},
                {"first-start", "K", "begin with start K (default 0)"},
                {"time", "SECONDS", "search this long, and keep the best table"},
                {"shard", "I/N", "run only part I of N, counted from 1"},
                {"checkpoint", "FILE", "record each finished start in FILE, and resume from it"},
                {"quiet", NULL, "show no progress"},
                CLI_OUTPUT_OPTION},
    .run = run};
