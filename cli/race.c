/* rowsmith race: work for equal error, table against table. */
#include <math.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "cli/problems.h"
#include "cli/progress_bar.h"
#include "cli/tables.h"
#include "rowsmith/race.h"

enum { MOST_ERRORS = 12, MOST_CASES = 1000000, MOST_THREADS = 1024 };

static rs_status read_settings(rs_race_settings *settings, double *errors,
                               const cli_arguments *arguments, rs_error *error) {
    *settings = (rs_race_settings){.problems = cli_value(arguments, "problem"),
                                   .controller = cli_value(arguments, "controller"),
                                   .costs = cli_value(arguments, "cost"),
                                   .errors = errors,
                                   .dense = cli_value(arguments, "dense") != NULL,
                                   .timed = !cli_value(arguments, "untimed"),
                                   .cells = cli_value(arguments, "cells"),
                                   .sites = cli_value(arguments, "sites"),
                                   .watch = cli_value(arguments, "watch"),
                                   .progress = cli_show_progress,
                                   .approve_input = cli_approve_input};
    const char *work = cli_value(arguments, "work");
    if (work && strcmp(work, "time") == 0 && !settings->timed)
        return rs_fail(error, RS_BAD_INPUT, "--work time cannot go with --untimed");
    if (work && strcmp(work, "cost") == 0 && !settings->costs && !settings->cells)
        return rs_fail(error, RS_BAD_INPUT, "--work cost needs --cost");
    double range[2] = {0};
    int ends;
    if (cli_fractions(errors, &settings->error_count, MOST_ERRORS, arguments, "error", error) ||
        cli_fractions(range, &ends, 2, arguments, "tolerances", error) ||
        cli_integer(&settings->threads, arguments, "threads", 1, MOST_THREADS, error) ||
        cli_positive(&settings->first_step, arguments, "first-step", error) ||
        cli_integer(&settings->cases, arguments, "cases", 1, MOST_CASES, error))
        return RS_BAD_INPUT;
    settings->loosest = fmax(range[0], range[1]);
    settings->tightest = ends == 2 ? fmin(range[0], range[1]) : range[0];
    return RS_OK;
}

static rs_status race(rs_race_result **result, cli_arguments arguments, rs_error *error) {
    const int count = arguments.operand_count;
    const char *svg = cli_value(&arguments, "svg");
    rs_race_settings settings;
    double errors[MOST_ERRORS];
    rs_tableau **tables = RS_NEW(rs_tableau *, count);
    rs_status status = read_settings(&settings, errors, &arguments, error);
    settings.data = &arguments;
    if (status == RS_OK && svg)
        status = rs_check_writable(svg, error);
    if (status == RS_OK)
        status = cli_load_tables(tables, &arguments, error);
    cli_divert_stdout();
    if (status == RS_OK)
        status = rs_race_tables(result, (const rs_tableau *const *)tables, count, &settings, error);
    cli_restore_stdout();
    cli_end_progress();
    for (int k = 0; k < count; k++)
        rs_tableau_free(tables[k]);
    free(tables);
    return status;
}

static int run(const cli_arguments *arguments) {
    const char *figure = cli_value(arguments, "svg");
    rs_error error;
    rs_race_result *result = NULL;
    char *text = NULL, *svg = NULL;
    rs_status status = race(&result, *arguments, &error);
    if (status == RS_OK) {
        text = (cli_value(arguments, "json") ? rs_race_json : rs_race_text)(result);
        status = cli_write(arguments, text, &error);
    }
    if (status == RS_OK && figure)
        status = rs_race_svg(&svg, result, cli_value(arguments, "work"), &error);
    if (status == RS_OK && figure)
        status = rs_write_file(figure, svg, &error);
    rs_free(text);
    rs_free(svg);
    rs_race_result_free(result);
    return cli_finish(status, &error);
}

const cli_command cli_race = {
    .name = "race",
    .operands = "TABLE...",
    .summary = "compare the work that tables need for equal error, on our problems or yours",
    .example = "rowsmith race tsit5da fehlberg45 --problem pendulum --svg race.svg",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .options = {{"problem", "PROBLEM", "names, plug-ins (.so) or mechanisms (.json), with commas"},
                {"error", "E1,E2", "compare at each of these errors, not over a range"},
                {"tolerances", "A,B", "run relative tolerances from A to B, not the problem's"},
                {"controller", "rowsmith|kpp", "the step controller (default: the problem's)"},
                {"cost", "COSTS", "also count a cost, given as jacobian=X,factor=X,solve=X,f=X"},
                {"cases", "N", "run each mechanism under N conditions, drawn around its own"},
                {"cells", "FOLDER",
                 "the saved grid cells of a KPP model; --cases N draws N of them"},
                {"sites", "A,B", "take only the cells of these sites"},
                {"watch", "SPECIES,SPECIES", "report these species' errors in the cells"},
                {"first-step", "H", "start with a step of H, not the problem's or each cell's own"},
                {"threads", "N", "threads for references and cells (default: all processors)"},
                {"dense", NULL, "take errors through dense output, and count its stages"},
                {"untimed", NULL, "leave out the times: quicker, and the same on every run"},
                {"json", NULL, "print one JSON object, with every run"},
                {"svg", "FILE", "draw work against precision"},
                {"work", "solves|evaluations|time|cost", "the work to draw (default: solves)"},
                CLI_TABLE_OPTIONS,
                CLI_OUTPUT_OPTION},
    .run = run};
