/* rowsmith check: audit a table, or every table in files and folders. */
#include "rowsmith/check.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/walk.h"
#include "cli/overwrite.h"
#include "cli/progress_bar.h"
#include "rowsmith/audit_files.h"

static bool has_extension(const char *file, const char *const *extensions) {
    const char *dot = strrchr(file, '.');
    while (dot && *extensions && strcmp(dot, *extensions) != 0)
        extensions++;
    return dot && *extensions;
}

/* For source code, unless the message only asks which table is meant. */
static void point_to_probe(const char *file, const rs_error *error) {
    static const char *const data[] = {".json", ".csv", ".tsv", ".tex", ".txt", NULL};
    if (error->status == RS_BAD_INPUT && !strstr(error->message, "--table") &&
        !strstr(error->message, "rowsmith probe") && !has_extension(file, data))
        fputs("rowsmith: `rowsmith probe` finds the order of a running solver without reading its "
              "source\n",
              stderr);
}

static int check_one(const cli_arguments *arguments, const rs_check_options *options) {
    const char *file = arguments->operands[0];
    rs_error error;
    rs_tableau *table = NULL;
    if (cli_load_table(&table, arguments, file, &error) != RS_OK) {
        const int exit_status = cli_finish(error.status, &error);
        point_to_probe(file, &error);
        return exit_status;
    }
    rs_report *report = NULL;
    rs_status status = rs_check(&report, table, options, &error);
    const bool faulty = status == RS_OK && rs_report_summary(report)->faults > 0;
    if (status == RS_OK) {
        const bool json = cli_value(arguments, "json");
        char *body = json ? rs_report_json(report) : rs_report_text(report);
        char *lines = rs_report_fault_lines(report, cli_shown_name(file));
        char *text = faulty && !json ? rs_format("%s\n%s", body, lines) : rs_copy_string(body);
        status = cli_write(arguments, text, &error);
        free(text);
        rs_free(lines);
        rs_free(body);
    }
    rs_report_free(report);
    rs_tableau_free(table);
    return status == RS_OK && faulty ? CLI_FAULT : cli_finish(status, &error);
}

typedef struct {
    const cli_arguments *arguments;
    bool bar;
    rs_error error;
} watcher;

static int after_file(const rs_audit_counts *counts, const char *file, int tables, void *context) {
    watcher *w = context;
    if (w->bar) {
        cli_draw_bar((double)counts->files_done / counts->files);
        fprintf(stderr, "%d of %d files, %d sound, %d faulty", counts->files_done, counts->files,
                counts->sound, counts->faulty);
    }
    /* The report of an earlier run may lie in the tree, and may be replaced. */
    static const char *const reports[] = {".json", ".txt", ".md", NULL};
    const bool may_be_report =
        !tables && (!rs_import_reads_path(file) || has_extension(file, reports));
    return !may_be_report && cli_protect_input(w->arguments, file, &w->error) != RS_OK;
}

static rs_status audit_operands(rs_audit **audit, const cli_arguments *arguments,
                                const rs_check_options *check, rs_error *error) {
    const char *exclude[CLI_MAX_LISTED + 1] = {0}, *const * patterns;
    for (int k = cli_values(&patterns, arguments, "exclude"); k-- > 0;)
        exclude[k] = patterns[k];
    const rs_import_options import = cli_import_options(arguments);
    watcher w = {.arguments = arguments,
                 .bar = isatty(STDERR_FILENO) && !cli_value(arguments, "quiet")};
    const rs_audit_options options = {.import = &import,
                                      .check = check,
                                      .exclude = exclude,
                                      .baseline = cli_value(arguments, "baseline"),
                                      .update_baseline = cli_value(arguments, "update-baseline"),
                                      .no_ignore = cli_value(arguments, "no-ignore"),
                                      .progress = after_file,
                                      .context = &w};
    const rs_status status = rs_audit_files(audit, (const char *const *)arguments->operands,
                                            arguments->operand_count, &options, error);
    if (w.bar)
        cli_erase_bar();
    if (status == RS_INTERRUPTED)
        *error = w.error;
    return status == RS_INTERRUPTED ? error->status : status;
}

static int check_all(const cli_arguments *arguments, const rs_check_options *options) {
    rs_error error;
    rs_audit *audit = NULL;
    rs_status status = audit_operands(&audit, arguments, options, &error);
    if (status != RS_OK)
        return cli_finish(status, &error);
    char *text = cli_value(arguments, "json")
                     ? rs_audit_json(audit)
                     : rs_audit_text(audit, cli_value(arguments, "verbose"));
    status = cli_write(arguments, text, &error);
    rs_free(text);
    const int exit_status = rs_audit_exit_status(audit);
    if (status == RS_OK && exit_status == CLI_BAD_USAGE && !rs_audit_totals(audit)->unread)
        status = rs_fail(&error, RS_BAD_INPUT, "no table was found");
    rs_audit_free(audit);
    return status == RS_OK ? exit_status : cli_finish(status, &error);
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
    if (cli_value(arguments, "baseline") || cli_value(arguments, "update-baseline"))
        status = rs_fail(&error, RS_BAD_INPUT, "check: a baseline needs --all");
    else if (arguments->operand_count > 1)
        status = rs_fail(&error, RS_BAD_INPUT,
                         "check: unexpected argument '%s'; --all checks several files",
                         arguments->operands[1]);
    else if (rs_is_folder(arguments->operands[0]))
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
                {"no-ignore", NULL, "with --all, also read what .gitignore names"},
                {"baseline", "FILE", "with --all, fail only on what is worse than FILE records"},
                {"update-baseline", NULL, "record the present verdicts in the baseline"},
                {"verbose", NULL, "with --all, list every table and how it was read"},
                {"quiet", NULL, "show no progress"},
                {"json", NULL, "print the report as JSON"},
                {"tol", "X", "judge every residual by X instead of by the table's digits"},
                {"residuals", NULL, "list the residual of every condition"},
                CLI_TABLE_OPTIONS,
                CLI_OUTPUT_OPTION},
    .run = run};
