#include <stdio.h>
#include <stdlib.h>

#include "base/limits.h"
#include "base/text.h"
#include "cli/table_output.h"
#include "rowsmith/derive.h"

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_tableau *table = NULL, *refined = NULL;
    char *account = NULL;
    int digits = 100;
    rs_status status = cli_integer(&digits, arguments, "digits", 16, RS_MAX_DIGITS, &error);
    if (status == RS_OK)
        status = cli_load_table(&table, arguments, arguments->operands[0], &error);
    if (status == RS_OK) {
        status = rs_refine(&refined, &account, table, digits, &error);
        if (status != RS_OK)
            rs_error_prefix(&error, "%s", arguments->operands[0]);
    }
    if (status == RS_OK) {
        char *command = rs_format("rowsmith refine %s --digits %d", arguments->operands[0], digits);
        rs_tableau_set_command(refined, command);
        free(command);
        fputs(account, stderr);
        status = cli_write_table(arguments, refined, &error);
    }
    rs_free(account);
    rs_tableau_free(refined);
    rs_tableau_free(table);
    return cli_finish(status, &error);
}

const cli_command cli_refine = {
    .name = "refine",
    .operands = "TABLE",
    .summary = "move a rounded table to a nearby one that holds to many digits",
    .example = "rowsmith refine tsit5da --digits 100 -o exact.json",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"digits", "D", "digits of the result (default 100)"},
                CLI_TABLE_OPTIONS,
                CLI_OUTPUT_OPTION},
    .run = run};
