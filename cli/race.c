/* rowsmith race: work for equal error, table against table. */
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "cli/tables.h"
#include "report/race_figure.h"
#include "report/race_text.h"

static const char *why_idle(const rs_race *race) {
    const char *reason = NULL;
    for (int problem = 0; problem < RS_RACE_SWEEPS; problem++) {
        if (race->sweeps[problem].count)
            return NULL;
        reason = reason ? reason : race->sweeps[problem].skipped;
    }
    return reason;
}

static rs_status run_races(rs_race *races, const cli_arguments *arguments,
                           const rs_race_options *options, rs_error *error) {
    const int count = arguments->operand_count;
    rs_tableau **tables = RS_NEW(rs_tableau *, count);
    rs_status status = cli_load_tables(tables, arguments, error);
    for (int k = 0; k < count && status == RS_OK; k++) {
        status = rs_race_table(&races[k], tables[k], options, error);
        /* The first table is the yardstick: without it there is nothing to compare. */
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
    const char *svg = cli_value(arguments, "svg"), *work = cli_value(arguments, "work");
    const rs_work kind = !work || strcmp(work, "solves") == 0 ? RS_WORK_STAGES
                         : strcmp(work, "time") == 0          ? RS_WORK_SECONDS
                                                              : RS_WORK_EVALUATIONS;
    const int count = arguments->operand_count;
    rs_race_options options = {.timed = !cli_value(arguments, "untimed"),
                               .dense = cli_value(arguments, "dense") != NULL};
    rs_error error;
    rs_race *races = RS_NEW(rs_race, count);
    rs_text text = {0};
    rs_problem_list list = {0};
    options.list = &list;
    rs_status status = cli_value(arguments, "problem")
                           ? rs_open_problems(&list, cli_value(arguments, "problem"), NULL, &error)
                           : RS_OK;
    if (status == RS_OK && kind == RS_WORK_SECONDS && !options.timed)
        status = rs_fail(&error, RS_BAD_INPUT, "--work time cannot go with --untimed");
    if (status == RS_OK && svg)
        status = rs_check_writable(svg, &error);
    if (status == RS_OK)
        status = run_races(races, arguments, &options, &error);
    if (status == RS_OK) {
        (cli_value(arguments, "json") ? rs_race_add_json : rs_race_add_text)(
            &text, &(rs_race_view){races, count, NULL, 0});
        status = cli_write(arguments, rs_text_string(&text), &error);
    }
    if (status == RS_OK && svg)
        status = write_figure(svg, races, count, kind, &error);
    rs_text_clear(&text);
    free(races);
    rs_problem_list_clear(&list);
    return cli_finish(status, &error);
}

const cli_command cli_race = {
    .name = "race",
    .operands = "TABLE...",
    .summary = "compare the work that tables need for equal error on twelve problems",
    .example = "rowsmith race tsit5da fehlberg45 --problem pendulum --svg race.svg",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .options = {{"problem", "NAME", "race only this problem, or these, separated by commas"},
                {"dense", NULL, "take errors through dense output, and count its stages"},
                {"untimed", NULL, "leave out the times: quicker, and the same on every run"},
                {"json", NULL, "print one JSON object, with every run"},
                {"svg", "FILE", "draw work against precision"},
                {"work", "solves|evaluations|time", "the work to draw (default: solves)"},
                CLI_TABLE_OPTIONS,
                CLI_OUTPUT_OPTION},
    .run = run};
