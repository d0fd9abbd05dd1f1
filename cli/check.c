/* rowsmith check: audit a table. */
#include "rowsmith/check.h"
#include "cli/command.h"

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_tableau *table = NULL;
    rs_report *report = NULL;
    rs_check_options options = {.all_residuals = cli_value(arguments, "residuals") != NULL};
    rs_status status = cli_positive(&options.tolerance, arguments, "tol", &error);
    if (status == RS_OK)
        status = cli_load_table(&table, arguments, arguments->operands[0], &error);
    if (status == RS_OK)
        status = rs_check(&report, table, &options, &error);
    bool faulty = false;
    if (status == RS_OK) {
        char *text = cli_value(arguments, "json") ? rs_report_json(report) : rs_report_text(report);
        status = cli_write(arguments, text, &error);
        rs_free(text);
        faulty = rs_report_summary(report)->faults > 0;
    }
    rs_report_free(report);
    rs_tableau_free(table);
    return status == RS_OK && faulty ? CLI_FAULT : cli_finish(status, &error);
}

const cli_command cli_check = {
    .name = "check",
    .operands = "TABLE",
    .summary = "audit a table: orders, stability, and the repair of any wrong entry",
    .example = "rowsmith check tsit5da",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"json", NULL, "print the report as JSON"},
                {"tol", "X", "judge every residual by X instead of by the table's digits"},
                {"residuals", NULL, "list the residual of every condition"},
                CLI_TABLE_OPTIONS,
                CLI_OUTPUT_OPTION},
    .run = run};
