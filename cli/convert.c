/* rowsmith convert: any table that we can read, as clean JSON in either form. */
#include <stdio.h>

#include "cli/form.h"
#include "rowsmith/emit.h"

static int run(const cli_arguments *arguments) {
    const rs_emit_options options = {.form = cli_output_form(arguments),
                                     .force = cli_value(arguments, "force") != NULL};
    rs_error error;
    rs_tableau *table = NULL;
    char *json = NULL, *notes = NULL;
    rs_status status = cli_load_table(&table, arguments, arguments->operands[0], &error);
    if (status == RS_OK) {
        status = rs_convert(&json, &notes, table, &options, &error);
        if (status != RS_OK)
            rs_error_prefix(&error, "%s", arguments->operands[0]);
    }
    if (status == RS_OK) {
        fputs(notes, stderr);
        status = cli_write(arguments, json, &error);
    }
    rs_free(json);
    rs_free(notes);
    rs_tableau_free(table);
    return cli_finish(status, &error);
}

const cli_command cli_convert = {
    .name = "convert",
    .operands = "TABLE",
    .summary = "write a table as clean JSON, in either form",
    .example = "rowsmith convert tsit5da --form transformed -o tsit5da.json",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"form", "classical|transformed", "the form to write (default: the table's own)"},
                {"force", NULL, "write the copy even if it reads back with another verdict"},
                CLI_OUTPUT_OPTION,
                CLI_TABLE_OPTIONS},
    .run = run};
