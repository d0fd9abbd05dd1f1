#include <limits.h>
#include <math.h>
#include <stdio.h>

#include "base/limits.h"
#include "base/text.h"
#include "cli/interrupt.h"
#include "cli/overwrite.h"
#include "cli/search_options.h"
#include "cli/table_output.h"
#include "rowsmith/derive.h"

typedef struct {
    cli_progress progress;
    double time_limit;
} display;

static int show(const rs_progress *progress, void *context) {
    display *d = context;
    double done = d->time_limit > 0 ? progress->seconds / d->time_limit : 0;
    if (progress->planned)
        done = fmax(done, (double)progress->finished / progress->planned);
    if (progress->wanted)
        done = (double)progress->found / progress->wanted;
    rs_text state = {0};
    rs_text_printf(&state, "%d starts, %d found", progress->finished, progress->found);
    if (!progress->found && isfinite(progress->least_residual))
        rs_text_printf(&state, ", least residual %.0e", progress->least_residual);
    cli_progress_show(&d->progress, progress->event, progress->seconds, done, state.data);
    rs_text_clear(&state);
    return cli_interrupted();
}

static rs_status read_options(rs_derive_options *options, const cli_arguments *arguments,
                              rs_error *error) {
    options->solver = rs_solver_named(cli_value(arguments, "solver"));
    options->checkpoint = cli_value(arguments, "checkpoint");
    if (cli_integer(&options->seed, arguments, "seed", 0, INT_MAX, error) ||
        cli_integer(&options->digits, arguments, "digits", 16, RS_MAX_DIGITS, error) ||
        cli_integer(&options->threads, arguments, "threads", 1, 1024, error) ||
        cli_integer(&options->starts, arguments, "starts", 1, RS_MAX_STARTS, error) ||
        cli_integer(&options->first_start, arguments, "first-start", 0, RS_MAX_STARTS, error) ||
        cli_positive(&options->seconds, arguments, "time", error) ||
        cli_read_shard(&options->shard, &options->shards, arguments, error))
        return RS_BAD_INPUT;
    return cli_check_output(arguments, error);
}

static rs_status write_result(const cli_arguments *arguments, const rs_tableau *table,
                              const char *what, rs_error *error) {
    const rs_status status = cli_write_table(arguments, table, error);
    if (status == RS_OK && !cli_value(arguments, "quiet"))
        fprintf(stderr, "%s, %s. To repeat it: %s\n", rs_tableau_name(table), what,
                rs_tableau_command(table));
    return status;
}

static int run(const cli_arguments *arguments) {
    rs_error error;
    display shown = {.progress = cli_progress_begin(arguments)};
    rs_recipe *recipe = NULL;
    rs_tableau *table = NULL, *best_so_far = NULL;
    rs_derive_options options = {.progress = show, .context = &shown, .best_so_far = &best_so_far};
    rs_status status = read_options(&options, arguments, &error);
    if (status == RS_OK)
        status = rs_recipe_load(&recipe, arguments->operands[0], &error);
    for (int k = 0; status == RS_OK && rs_recipe_input(recipe, k); k++)
        status = cli_protect_input(arguments, rs_recipe_input(recipe, k), &error);
    if (status == RS_OK) {
        cli_catch_interrupts();
        shown.time_limit = options.seconds;
        status = rs_derive(&table, recipe, &options, &error);
        cli_progress_end(&shown.progress);
    }
    if (status == RS_OK)
        status = write_result(arguments, table, "confirmed by the check", &error);
    int exit_status = cli_finish(status, &error);
    if (best_so_far) {
        status = write_result(arguments, best_so_far, "the best so far, is written", &error);
        exit_status = status == RS_OK ? exit_status : cli_finish(status, &error);
    }
    rs_tableau_free(table);
    rs_tableau_free(best_so_far);
    rs_recipe_free(recipe);
    return exit_status;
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
                {"threads", "N", "worker threads (default: the processors this job may use)"},
                {"solver", "lm|lm-penalty|lm-plain|minpack",
                 "the solver of the search in double (default lm)"},
                {"starts", "N", "run exactly N starts, over all shards, and keep the best table"},
                {"first-start", "K", "begin with start K (default 0)"},
                {"time", "SECONDS", "search this long, and keep the best table"},
                {"shard", "I/N", "run only part I of N, counted from 1"},
                {"checkpoint", "FILE", "record each finished start in FILE, and resume from it"},
                {"quiet", NULL, "show no progress"},
                CLI_OUTPUT_OPTION},
    .run = run};
