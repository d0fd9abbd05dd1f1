#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/overwrite.h"
#include "cli/problems.h"
#include "cli/progress_bar.h"
#include "cli/tables.h"
#include "rowsmith/report.h"

static bool writes_page(const cli_arguments *arguments) {
    return !cli_value(arguments, "svg-dir") || cli_value(arguments, "output");
}

/* Before the long work. */
static rs_status prepare_output(const cli_arguments *arguments, rs_error *error) {
    const char *path = cli_value(arguments, "output"), *folder = cli_value(arguments, "svg-dir");
    if (folder && mkdir(folder, 0777) != 0 && errno != EEXIST)
        return rs_fail_errno(error, folder, "cannot create the folder");
    char *probe = folder ? rs_format("%s/residuals.svg", folder) : NULL;
    rs_status status = probe ? rs_check_writable(probe, error) : RS_OK;
    free(probe);
    if (status == RS_OK && path && strcmp(path, "-") != 0)
        status = rs_check_writable(path, error);
    return status;
}

/* Before anything is written. */
static rs_status protect_inputs(const rs_page *page, const cli_arguments *arguments,
                                rs_error *error) {
    const char *folder = cli_value(arguments, "svg-dir"), *name;
    rs_status status = RS_OK;
    for (int k = 0; folder && status == RS_OK && rs_page_figure(page, k, &name); k++) {
        char *path = rs_format("%s/%s", folder, name);
        status = cli_protect_from(arguments, path, error);
        free(path);
    }
    return status;
}

static rs_status write_figures(const rs_page *page, const char *folder, rs_error *error) {
    rs_status status = RS_OK;
    const char *name, *svg;
    for (int k = 0; status == RS_OK && (svg = rs_page_figure(page, k, &name)); k++) {
        char *path = rs_format("%s/%s", folder, name);
        status = rs_write_file(path, svg, error);
        free(path);
    }
    return status;
}

static rs_status make_page(rs_page **page, const cli_arguments *arguments, rs_error *error) {
    cli_arguments protected = *arguments;
    rs_page_options options = {.problems = cli_value(arguments, "problem"),
                               .skip_race = cli_value(arguments, "no-race"),
                               .skip_proofs =
                                   cli_value(arguments, "no-proof") || !writes_page(arguments),
                               .timed = cli_value(arguments, "timed"),
                               .progress = cli_show_progress,
                               .approve_input = cli_approve_input,
                               .data = &protected};
    if (options.skip_race && (options.timed || options.problems))
        return rs_fail(error, RS_BAD_INPUT, "--no-race cannot go with --timed or --problem");
    const int count = arguments->operand_count;
    rs_tableau **tables = RS_NEW(rs_tableau *, count);
    rs_status status = cli_positive(&options.tolerance, arguments, "tol", error);
    if (status == RS_OK)
        status = cli_load_tables(tables, arguments, error);
    if (status == RS_OK)
        status = prepare_output(arguments, error);
    cli_divert_stdout();
    if (status == RS_OK)
        status = rs_page_create(page, (const rs_tableau *const *)tables, count, &options, error);
    cli_restore_stdout();
    cli_end_progress();
    for (int k = 0; k < count; k++)
        rs_tableau_free(tables[k]);
    free(tables);
    return status;
}

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_page *page = NULL;
    const char *folder = cli_value(arguments, "svg-dir");
    rs_status status = make_page(&page, arguments, &error);
    if (status == RS_OK)
        status = protect_inputs(page, arguments, &error);
    if (status == RS_OK && writes_page(arguments))
        status = cli_write(arguments, rs_page_html(page), &error);
    if (status == RS_OK && folder)
        status = write_figures(page, folder, &error);
    if (status == RS_OK && rs_page_faulty_tables(page))
        status = rs_fail(&error, RS_FAULT, "the report is written; faulty tables in it: %d of %d",
                         rs_page_faulty_tables(page), arguments->operand_count);
    rs_page_free(page);
    return cli_finish(status, &error);
}

const cli_command cli_report = {
    .name = "report",
    .operands = "TABLE...",
    .summary = "audit, test and race tables, and show it all on one HTML page",
    .example = "rowsmith report tsit5da fehlberg45 -o report.html",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .options = {{"svg-dir", "DIR", "write each figure to this folder; without -o, write no page"},
                {"problem", "PROBLEM", "race on these names, plug-ins or mechanisms, with commas"},
                {"timed", NULL, "time the race too; the page then differs from run to run"},
                {"no-race", NULL, "leave out the race, which takes most of the time"},
                {"no-proof", NULL, "do not try to prove that an exact method lies near each table"},
                {"tol", "X", "hold every residual to X instead of judging by the digits"},
                CLI_TABLE_OPTIONS,
                CLI_OUTPUT_OPTION},
    .run = run};
