/* rowsmith check: audit a table, or every table in files and folders. */
#include "rowsmith/check.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/overwrite.h"
#include "cli/progress_bar.h"
#include "cli/walk.h"
#include "report/audit_list.h"
#include "report/diagnostic_line.h"

static int check_one(const cli_arguments *arguments, const rs_check_options *options) {
    const char *file = arguments->operands[0];
    rs_error error;
    rs_tableau *table = NULL;
    rs_report *report = NULL;
    rs_status status = cli_load_table(&table, arguments, file, &error);
    if (status == RS_OK)
        status = rs_check(&report, table, options, &error);
    const bool faulty = status == RS_OK && rs_report_summary(report)->faults > 0;
    if (status == RS_OK) {
        const bool json = cli_value(arguments, "json");
        char *body = json ? rs_report_json(report) : rs_report_text(report);
        rs_text text = {0};
        rs_text_add(&text, body);
        if (faulty && !json) {
            rs_text_add_char(&text, '\n');
            rs_report_add_diagnostic_lines(&text, report, cli_shown_name(file),
                                           rs_tableau_name(table), false);
        }
        status = cli_write(arguments, rs_text_string(&text), &error);
        rs_text_clear(&text);
        rs_free(body);
    }
    rs_report_free(report);
    rs_tableau_free(table);
    return status == RS_OK && faulty ? CLI_FAULT : cli_finish(status, &error);
}

static void check_file(rs_audit_list *list, const cli_arguments *arguments, const char *path,
                       const rs_check_options *options) {
    const rs_import_options reading = cli_import_options(arguments);
    const char *file = cli_shown_name(path);
    rs_error error;
    rs_import *import = NULL;
    if (rs_import_file(&import, path, &reading, &error) != RS_OK)
        rs_audit_list_add(list, file, &(rs_imported_table){.name = "", .reason = error.message},
                          NULL);
    for (int k = 0; import && k < rs_import_count(import); k++) {
        rs_imported_table found = *rs_import_at(import, k);
        rs_report *report = NULL;
        if (found.table && rs_check(&report, found.table, options, &error) != RS_OK)
            found.reason = error.message;
        rs_audit_list_add(list, file, &found, report);
        rs_report_free(report);
    }
    rs_import_free(import);
}

static int check_all(const cli_arguments *arguments, const rs_check_options *options) {
    const bool bar = isatty(STDERR_FILENO) && !cli_value(arguments, "quiet");
    rs_error error;
    rs_audit_list list = {.json = cli_value(arguments, "json") != NULL};
    cli_files files = cli_find_files(arguments);
    rs_status status = RS_OK;
    for (int k = 0; k < files.count && status == RS_OK; k++) {
        if (bar) {
            cli_draw_bar((double)k / files.count);
            fprintf(stderr, "%d of %d files, %d sound, %d faulty", k, files.count,
                    list.counts[RS_SOUND], list.counts[RS_FAULTY]);
        }
        const int before = list.counts[RS_SOUND] + list.counts[RS_FAULTY] + list.counts[RS_UNREAD];
        check_file(&list, arguments, files.paths[k], options);
        /* The report of an earlier run may lie in the tree, and may be replaced. */
        const bool listed =
            list.counts[RS_SOUND] + list.counts[RS_FAULTY] + list.counts[RS_UNREAD] > before;
        if (listed || !strstr(files.paths[k], ".json"))
            status = cli_protect_input(arguments, files.paths[k], &error);
    }
    if (bar)
        cli_erase_bar();
    rs_text text = {0};
    rs_audit_list_finish(&text, &list, files.count);
    if (status == RS_OK)
        status = cli_write(arguments, rs_text_string(&text), &error);
    rs_text_clear(&text);
    cli_files_clear(&files);
    if (status != RS_OK)
        return cli_finish(status, &error);
    if (list.counts[RS_FAULTY])
        return CLI_FAULT;
    if (!list.counts[RS_SOUND] && !list.counts[RS_UNREAD])
        return cli_finish(rs_fail(&error, RS_BAD_INPUT, "no table was found"), &error);
    return list.counts[RS_UNREAD] ? CLI_BAD_USAGE : CLI_DONE;
}

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_check_options options = {.all_residuals = cli_value(arguments, "residuals") != NULL};
    rs_status status = cli_positive(&options.tolerance, arguments, "tol", &error);
    if (status == RS_OK && options.tolerance >= 1)
        status = rs_fail(&error, RS_BAD_INPUT, "the tolerance must lie between 0 and 1");
    if (status != RS_OK)
        return cli_finish(status, &error);
    if (cli_value(arguments, "all"))
        return check_all(arguments, &options);
    if (arguments->operand_count > 1)
        status = rs_fail(&error, RS_BAD_INPUT,
                         "check: unexpected argument '%s'; --all checks several files",
                         arguments->operands[1]);
    else if (cli_is_folder(arguments->operands[0]))
        status = rs_fail(&error, RS_BAD_INPUT, "%s is a directory; --all checks the files in it",
                         arguments->operands[0]);
    return status == RS_OK ? check_one(arguments, &options) : cli_finish(status, &error);
}

const cli_command cli_check = {
    .name = "check",
    .operands = "TABLE | --all PATH...",
    .summary = "audit a table: orders, stability, and the repair of any wrong entry",
    .example = "rowsmith check tsit5da",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .options = {{"all", NULL, "check every table in these files and folders"},
                {"exclude", "PATTERN...", "with --all, pass over matching files and folders"},
                {"quiet", NULL, "show no progress"},
                {"json", NULL, "print the report as JSON"},
                {"tol", "X", "judge every residual by X instead of by the table's digits"},
                {"residuals", NULL, "list the residual of every condition"},
                CLI_TABLE_OPTIONS,
                CLI_OUTPUT_OPTION},
    .run = run};
