/* rowsmith prove: that an exact method lies near a table's entries. */
#include "cli/table_output.h"
#include "rowsmith/report_text.h"

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_tableau *table = NULL;
    rs_proof *proof = NULL;
    rs_status status = cli_load_table(&table, arguments, arguments->operands[0], &error);
    if (status == RS_OK) {
        status = rs_prove(&proof, table, NULL, &error);
        if (status != RS_OK)
            rs_error_prefix(&error, "%s", cli_shown_name(arguments->operands[0]));
    }
    const bool proved = status == RS_OK && rs_proof_holds(proof);
    if (status == RS_OK) {
        char *report = (cli_value(arguments, "json") ? rs_proof_json : rs_proof_text)(proof);
        status = cli_print(report, &error);
        rs_free(report);
    }
    if (status == RS_OK && proved && cli_value(arguments, "output"))
        status = cli_write_table(arguments, rs_proof_centre(proof), &error);
    rs_proof_free(proof);
    rs_tableau_free(table);
    return status == RS_OK && !proved ? CLI_FAULT : cli_finish(status, &error);
}

const cli_command cli_prove = {
    .name = "prove",
    .operands = "TABLE",
    .summary = "prove that an exact method lies near a table's entries",
    .example = "rowsmith prove smith4petsc",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"json", NULL, "print one JSON object instead of text"},
                CLI_TABLE_OPTIONS,
                {"output", "FILE", "write the centre of the box to FILE as a table, if proved"}},
    .run = run};
