/* rowsmith race: work for equal error, table against table. */
#include <math.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/threads.h"
#include "cli/problems.h"
#include "cli/tables.h"
#include "report/race_figure.h"
#include "report/race_text.h"

enum { MOST_ERRORS = 12, MOST_CASES = 1000000 };

typedef struct {
    rs_race_options race;
    rs_problem_options problems;
    rs_cost_model costs;
    rs_work drawn;
    double errors[MOST_ERRORS];
    int error_count;
} request;

static rs_status read_request(request *r, const cli_arguments *arguments, rs_error *error) {
    static const char *const works[RS_WORK_KINDS] = {"solves", "evaluations", "time", "cost"};
    const char *work = cli_value(arguments, "work"), *costs = cli_value(arguments, "cost");
    const char *controller = cli_value(arguments, "controller");
    r->race.timed = !cli_value(arguments, "untimed");
    r->race.dense = cli_value(arguments, "dense") != NULL;
    r->race.costs = costs ? &r->costs : NULL;
    if (controller)
        r->race.control = strcmp(controller, "kpp") == 0 ? RS_CONTROL_KPP : RS_CONTROL_ROWSMITH;
    r->drawn = costs ? RS_WORK_COST : RS_WORK_STAGES;
    for (rs_work kind = 0; work && kind < RS_WORK_KINDS; kind++)
        r->drawn = strcmp(work, works[kind]) == 0 ? kind : r->drawn;
    if (r->drawn == RS_WORK_SECONDS && !r->race.timed)
        return rs_fail(error, RS_BAD_INPUT, "--work time cannot go with --untimed");
    if (r->drawn == RS_WORK_COST && !costs)
        return rs_fail(error, RS_BAD_INPUT, "--work cost needs --cost");
    r->problems.cells = cli_value(arguments, "cells");
    r->problems.sites = cli_value(arguments, "sites");
    r->problems.watch = cli_value(arguments, "watch");
    r->race.threads = rs_available_processors();
    if (cli_integer(&r->race.threads, arguments, "threads", 1, 1024, error) ||
        cli_positive(&r->problems.first_step, arguments, "first-step", error))
        return RS_BAD_INPUT;
    r->problems.threads = r->race.threads;
    double range[2] = {0};
    int ends;
    if ((costs && rs_cost_parse(&r->costs, costs, error)) ||
        cli_fractions(r->errors, &r->error_count, MOST_ERRORS, arguments, "error", error) ||
        cli_fractions(range, &ends, 2, arguments, "tolerances", error) ||
        cli_integer(&r->problems.cases, arguments, "cases", 1, MOST_CASES, error))
        return RS_BAD_INPUT;
    r->problems.loosest = fmax(range[0], range[1]);
    r->problems.tightest = ends == 2 ? fmin(range[0], range[1]) : range[0];
    for (int k = 0; k < r->error_count && !costs && !r->problems.cells; k++)
        r->race.smallest_error = k ? fmin(r->race.smallest_error, r->errors[k]) : r->errors[k];
    return RS_OK;
}

static const char *why_idle(const rs_race *race) {
    const char *reason = NULL;
    for (int problem = 0; problem < RS_RACE_SWEEPS; problem++) {
        if (race->sweeps[problem].count)
            return NULL;
        reason = reason ? reason : race->sweeps[problem].skipped;
    }
    return reason;
}

static rs_status run_races(rs_race *races, rs_problem_list *list, const cli_arguments *arguments,
                           const request *asked, rs_error *error) {
    const int count = arguments->operand_count;
    rs_tableau **tables = RS_NEW(rs_tableau *, count);
    rs_race_options options = asked->race;
    options.list = list;
    rs_status status = cli_load_tables(tables, arguments, error);
    if (status == RS_OK)
        status = cli_open_problems(list, arguments, "ranking", &asked->problems, error);
    for (int k = 0; k < count && status == RS_OK; k++) {
        status = rs_race_table(&races[k], tables[k], &options, error);
        /* The first table is the one compared with: without it there is nothing to compare. */
        if (status == RS_OK && k == 0 && why_idle(races))
            status = rs_fail(error, RS_UNSUPPORTED, "no problem to race on: %s", why_idle(races));
        if (status != RS_OK)
            rs_error_prefix(error, "%s", arguments->operands[k]);
    }
    for (int k = 0; k < count; k++)
        rs_tableau_free(tables[k]);
    free(tables);
    return status;
}

static rs_status write_figure(const char *path, const rs_race *races, int count, rs_work kind,
                              rs_error *error) {
    rs_figure figure;
    rs_race_figure(&figure, races, count, kind);
    char *svg = rs_figure_svg(&figure);
    const rs_status status = rs_write_file(path, svg, error);
    free(svg);
    rs_figure_clear(&figure);
    return status;
}

static int run(const cli_arguments *arguments) {
    const char *svg = cli_value(arguments, "svg");
    const int count = arguments->operand_count;
    rs_error error;
    request asked = {0};
    rs_problem_list list = {0};
    rs_race *races = RS_NEW(rs_race, count);
    rs_text text = {0};
    rs_status status = read_request(&asked, arguments, &error);
    if (status == RS_OK && svg)
        status = rs_check_writable(svg, &error);
    cli_divert_stdout();
    if (status == RS_OK)
        status = run_races(races, &list, arguments, &asked, &error);
    cli_restore_stdout();
    if (status == RS_OK) {
        const rs_race_view view = {races, count, asked.errors, asked.error_count};
        (cli_value(arguments, "json") ? rs_race_add_json : rs_race_add_text)(&text, &view);
        status = cli_write(arguments, rs_text_string(&text), &error);
    }
    if (status == RS_OK && svg)
        status = write_figure(svg, races, count, asked.drawn, &error);
    rs_text_clear(&text);
    free(races);
    rs_problem_list_clear(&list);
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
