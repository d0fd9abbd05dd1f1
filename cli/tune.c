#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/limits.h"
#include "base/memory.h"
#include "cli/interrupt.h"
#include "cli/overwrite.h"
#include "cli/problems.h"
#include "cli/search_options.h"
#include "cli/table_output.h"
#include "rowsmith/tune_report.h"

typedef struct {
    const cli_arguments *arguments;
    cli_progress progress;
    double time_limit;
    bool searching;
} display;

static void show_preparation(display *d, const rs_tune_progress *progress) {
    char *state = rs_format("preparing cell %d of %d", progress->prepared, progress->to_prepare);
    cli_progress_show(&d->progress, NULL, progress->seconds,
                      (double)progress->prepared / progress->to_prepare, state);
    free(state);
}

static int show(const rs_tune_progress *progress, void *context) {
    display *d = context;
    if (progress->to_prepare) {
        show_preparation(d, progress);
        return 0;
    }
    /* Until the search begins there is nothing to keep, so Ctrl-C ends the program at once. */
    if (!d->searching) {
        cli_catch_interrupts();
        d->progress = cli_progress_begin(d->arguments);
    }
    d->searching = true;
    const double part = (double)progress->generation / fmax(progress->generations, 1);
    double done = d->time_limit > 0 ? progress->seconds / d->time_limit : 0;
    if (progress->planned || d->time_limit == 0)
        done =
            fmax(done, progress->planned ? (progress->finished + part) / progress->planned : part);
    rs_text state = {0};
    rs_text_printf(&state, "start %d", progress->start);
    if (progress->gain > 0)
        rs_text_printf(&state, ", generation %d, gain %.2f in training", progress->generation,
                       progress->gain);
    cli_progress_show(&d->progress, progress->event, progress->seconds, done, state.data);
    rs_text_clear(&state);
    return cli_interrupted();
}

static rs_status protect(const char *path, void *context, rs_error *error) {
    return cli_protect_input(((const display *)context)->arguments, path, error);
}

static rs_status read_options(rs_tune_options *o, const cli_arguments *arguments, rs_error *error) {
    o->problem_count = cli_values(&o->problems, arguments, "problem");
    o->validation_count = cli_values(&o->validation, arguments, "validate");
    o->rival_count = cli_values(&o->rivals, arguments, "rival");
    o->errors = cli_value(arguments, "error");
    o->costs = cli_value(arguments, "cost");
    o->controller = cli_value(arguments, "controller");
    o->fits = cli_value(arguments, "fits");
    o->cells = cli_value(arguments, "cells");
    o->hold_out = cli_value(arguments, "hold-out");
    o->worst = cli_value(arguments, "worst");
    o->first_step = cli_value(arguments, "first-step");
    o->name = cli_value(arguments, "name");
    o->checkpoint = cli_value(arguments, "checkpoint");
    if (cli_integer(&o->seed, arguments, "seed", 0, INT_MAX, error) ||
        cli_integer(&o->digits, arguments, "digits", 16, RS_MAX_DIGITS, error) ||
        cli_integer(&o->threads, arguments, "threads", 1, 1024, error) ||
        cli_integer(&o->starts, arguments, "starts", 1, RS_MAX_STARTS, error) ||
        cli_integer(&o->first_start, arguments, "first-start", 0, RS_MAX_STARTS, error) ||
        cli_integer(&o->generations, arguments, "generations", 0, 1000000, error) ||
        cli_integer(&o->population, arguments, "population", 4, 1000, error) ||
        cli_integer(&o->cases, arguments, "cases", 1, 1000000, error) ||
        cli_integer(&o->batch, arguments, "batch", 1, 100000, error) ||
        cli_positive(&o->overshoot, arguments, "overshoot", error) ||
        cli_positive(&o->seconds, arguments, "time", error) ||
        cli_read_shard(&o->shard, &o->shards, arguments, error))
        return RS_BAD_INPUT;
    o->keep_start = cli_value(arguments, "generations") && !o->generations;
    const char *svg = cli_value(arguments, "svg");
    const rs_status status = svg ? rs_check_writable(svg, error) : RS_OK;
    return status == RS_OK ? cli_check_output(arguments, error) : status;
}

/* The table comes first, and keeps standard output to itself if it goes there. */
static rs_status write_results(const cli_arguments *arguments, const rs_tuned *tuned,
                               rs_error *error) {
    const char *output = cli_value(arguments, "output"), *figure = cli_value(arguments, "svg");
    rs_status status = cli_write_table(arguments, rs_tuned_table(tuned), error);
    char *report = cli_value(arguments, "json") ? rs_tuned_json(tuned) : rs_tuned_text(tuned);
    if (status == RS_OK && output && strcmp(output, "-") != 0)
        status = cli_print(report, error);
    else
        fputs(report, stderr);
    free(report);
    if (status == RS_OK && figure) {
        char *svg = rs_tuned_svg(tuned);
        status = rs_write_file(figure, svg, error);
        free(svg);
    }
    return status;
}

static int run(const cli_arguments *arguments) {
    rs_error error, writing;
    display shown = {arguments, .progress = cli_progress_begin(arguments)};
    rs_tune_options options = {.progress = show, .approve_input = protect, .context = &shown};
    rs_tuned *tuned = NULL;
    rs_status status = read_options(&options, arguments, &error);
    if (status == RS_OK) {
        shown.time_limit = options.seconds;
        cli_divert_stdout();
        status = rs_tune(&tuned, arguments->operands[0], &options, &error);
        cli_restore_stdout();
        cli_progress_end(&shown.progress);
    }
    const rs_status written = tuned ? write_results(arguments, tuned, &writing) : RS_OK;
    rs_tuned_free(tuned);
    return written == RS_OK ? cli_finish(status, &error) : cli_finish(written, &writing);
}

const cli_command cli_tune = {
    .name = "tune",
    .operands = "TABLE|RECIPE",
    .summary = "tune a table to your own problems, for the least cost at given errors",
    .example = "rowsmith tune smith4p6 --problem mechanism.json --time 60 -o tuned.json",
    .least_operands = 1,
    .most_operands = 1,
    .options =
        {{"problem", "P...", "train on these: names, plug-ins, mechanisms or a KPP model"},
         {"cells", "FOLDER", "the saved grid cells of a KPP model"},
         {"hold-out", "SITE,SITE", "validate on the cells of these sites (default: every second)"},
         {"worst", "BOUNDS", "cell=X,species=X,negatives=X,NAME=X (default: the start's own)"},
         {"first-step", "H", "start with a step of H, not the problem's or each cell's own"},
         {"validate", "P...", "judge on these (default: every third case is held out)"},
         {"error", "E,E", "the true errors to reach cheaply (default 1e-2,1e-3; cells 4e-4)"},
         {"cost", "COSTS", "jacobian=X,factor=X,solve=X,f=X (default: measured)"},
         {"controller", "rowsmith|kpp", "the step controller (default: the problem's own)"},
         {"fits", "SOLVER", "the result must run in kpp, micm, petsc, odeint, openfoam or julia"},
         {"rival", "TABLE...", "compare the result with these too"},
         {"time", "SECONDS", "search this long, and keep the best table"},
         {"seed", "N", "the seed of the search (default 0)"},
         {"name", "NAME", "the name of the result"},
         {"svg", "FILE", "draw work against precision"},
         {"json", NULL, "give the report as JSON"},
         {"cases", "N", "vary each mechanism to N cases (default 9), or draw N cells"},
         {"overshoot", "X", "penalise true errors of more than X times the tolerance (default 1)"},
         {"generations", "N", "generations in a start (default 100)"},
         {"population", "N", "candidates in a generation (default 12 or more)"},
         {"batch", "N", "cases of each problem in a generation (default 1; cells 100)"},
         {"digits", "D", "digits of the table (default 100)"},
         {"threads", "N", "worker threads (default: the processors this job may use)"},
         {"starts", "N", "run exactly N starts, over all shards, and keep the best table"},
         {"first-start", "K", "begin with start K (default 0)"},
         {"shard", "I/N", "run only part I of N, counted from 1"},
         {"checkpoint", "FILE", "record the search in FILE, and resume from it"},
         {"quiet", NULL, "show no progress"},
         CLI_OUTPUT_OPTION},
    .run = run};
