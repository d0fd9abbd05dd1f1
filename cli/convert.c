/* rowsmith convert: any table that we can read, as clean JSON in either form. */
#include <string.h>

#include "check/report.h"
#include "cli/table_output.h"
#include "tableau/convert.h"
#include "tableau/values.h"

/* Only the order conditions tell whether 0.4358 is exact or rounded. The other form hides even the
 * length of the decimals, so it states the digits that the table is held to. */
static rs_status convert(rs_tableau **converted, const rs_tableau *table, rs_form form,
                         rs_error *error) {
    if (form == RS_FORM_AUTO || form == table->form || table->digits)
        return rs_tableau_convert(converted, table, form, error);
    rs_report *report = NULL;
    rs_status status = form == RS_FORM_TRANSFORMED ? rs_tableau_can_transform(table, error) : RS_OK;
    if (status == RS_OK)
        status = rs_check(&report, table, NULL, error);
    if (status == RS_OK)
        status = rs_tableau_convert_at(converted, table, form,
                                       report->given->checked.accuracy.digits, error);
    rs_report_free(report);
    return status;
}

static void print_reading(const rs_tableau *table) {
    int printed = 0;
    for (int k = 0; k < table->variable_count; k++) {
        const rs_file_variable *variable = &table->variables[k];
        if (!variable->role)
            continue;
        fprintf(stderr, "%s%s", printed++ ? ", " : "Read as: ", variable->name);
        if (strcmp(variable->name, variable->role) != 0)
            fprintf(stderr, " as %s", variable->role);
    }
    if (table->reading)
        fprintf(stderr, "%s%s", printed++ ? "; " : "Read as: ", table->reading);
    if (printed)
        fputc('\n', stderr);
}

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_tableau *table = NULL, *converted = NULL;
    const char *form = cli_value(arguments, "form");
    rs_status status = cli_load_table(&table, arguments, arguments->operands[0], &error);
    if (status == RS_OK) {
        print_reading(table);
        for (int k = 0; k < table->file_fault_count; k++)
            fprintf(stderr, "Warning: %s\n", table->file_faults[k].message);
        status = convert(&converted, table, form ? rs_form_named(form) : RS_FORM_AUTO, &error);
        if (status != RS_OK)
            rs_error_prefix(&error, "%s", arguments->operands[0]);
    }
    if (status == RS_OK)
        status = cli_write_table(arguments, converted, &error);
    rs_tableau_free(converted);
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
                CLI_OUTPUT_OPTION,
                CLI_TABLE_OPTIONS},
    .run = run};
