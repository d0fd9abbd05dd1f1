/* rowsmith diff: whether two tables are the same method. */
#include "cli/command.h"
#include "rowsmith/compare.h"

/* --table applies to each file that needs it, unless the second has a name of its own. */
static rs_status load(rs_tableau **table, const cli_arguments *arguments, int side,
                      rs_error *error) {
    const char *file = arguments->operands[side];
    rs_import_options options = cli_import_options(arguments);
    const char *name = cli_value(arguments, "second-table");
    if (side == 1) {
        options.map = cli_value(arguments, "second-map");
        options.table = name ? name : options.table;
    }
    const rs_status status = rs_tableau_import(table, file, &options, error);
    if (status == RS_OK || !options.table || name || cli_shown_name(file) != file)
        return status;
    options.table = NULL;
    return rs_tableau_import(table, file, &options, NULL) == RS_OK ? RS_OK : status;
}

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_tableau *tables[2] = {NULL, NULL};
    rs_compare_options options = {.first_file = cli_shown_name(arguments->operands[0]),
                                  .second_file = cli_shown_name(arguments->operands[1])};
    rs_status status = cli_positive(&options.tolerance, arguments, "tol", &error);
    for (int side = 0; side < 2 && status == RS_OK; side++)
        status = load(&tables[side], arguments, side, &error);
    rs_comparison *comparison = NULL;
    if (status == RS_OK)
        status = rs_compare(&comparison, tables[0], tables[1], &options, &error);
    const bool same = status == RS_OK && rs_comparison_same(comparison);
    if (status == RS_OK) {
        char *text = cli_value(arguments, "json") ? rs_comparison_json(comparison)
                                                  : rs_comparison_text(comparison);
        status = cli_write(arguments, text, &error);
        rs_free(text);
    }
    rs_comparison_free(comparison);
    rs_tableau_free(tables[0]);
    rs_tableau_free(tables[1]);
    return status == RS_OK && !same ? CLI_FAULT : cli_finish(status, &error);
}

const cli_command cli_diff = {
    .name = "diff",
    .operands = "TABLE TABLE",
    .summary = "say whether two tables are one method, across forms and precisions",
    .example = "rowsmith diff tsit5da tsit5da-100",
    .least_operands = 2,
    .most_operands = 2,
    .options = {{"json", NULL, "print the comparison as JSON"},
                {"tol", "X", "let entries differ by X, or by X times their size if that exceeds 1"},
                CLI_TABLE_OPTIONS,
                {"second-table", "NAME", "pick the second table by another name than the first"},
                {"second-map", "ROLE=NAME,ROLE=NAME", "as --map, for the second file"},
                CLI_OUTPUT_OPTION},
    .run = run};
