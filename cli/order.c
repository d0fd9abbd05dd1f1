/* rowsmith order: errors and observed orders with fixed steps. */
#include "base/limits.h"
#include "cli/problems.h"
#include "rowsmith/convergence.h"

static rs_status measure(rs_convergence **result, cli_arguments arguments, rs_error *error) {
    rs_convergence_options options = {.problems = cli_value(&arguments, "problem"),
                                      .approve_input = cli_approve_input,
                                      .data = &arguments};
    if (cli_integer(&options.digits, &arguments, "digits", RS_LEAST_CONVERGENCE_DIGITS,
                    RS_MAX_DIGITS, error) ||
        cli_integer(&options.halvings, &arguments, "halvings", 0, RS_MOST_HALVINGS, error))
        return RS_BAD_INPUT;
    rs_tableau *table = NULL;
    rs_status status = cli_load_table(&table, &arguments, arguments.operands[0], error);
    cli_divert_stdout();
    if (status == RS_OK)
        status = rs_convergence_measure(result, table, &options, error);
    cli_restore_stdout();
    if (status == RS_UNSUPPORTED && table)
        rs_error_prefix(error, "%s", arguments.operands[0]);
    rs_tableau_free(table);
    return status;
}

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_convergence *result = NULL;
    rs_status status = measure(&result, *arguments, &error);
    if (status != RS_OK)
        return cli_finish(status, &error);
    char *text = (cli_value(arguments, "json") ? rs_convergence_json : rs_convergence_text)(result);
    status = cli_write(arguments, text, &error);
    const bool passed = rs_convergence_passed(result);
    rs_free(text);
    rs_convergence_free(result);
    return status == RS_OK && !passed ? CLI_FAULT : cli_finish(status, &error);
}

const cli_command cli_order = {
    .name = "order",
    .operands = "TABLE",
    .summary = "measure errors and orders with fixed steps, on our problems or yours",
    .example = "rowsmith order tsit5da --problem prothero",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"problem", "PROBLEM", "names, plug-ins or mechanisms (default: our order tests)"},
                {"digits", "D", "compute in MPFR with D digits instead of double"},
                {"halvings", "N", "halve the smallest step N more times"},
                {"json", NULL, "print one JSON object"},
                CLI_TABLE_OPTIONS,
                CLI_OUTPUT_OPTION},
    .run = run};
