/* rowsmith diff: whether two tables are the same method. */
#include "cli/command.h"
#include "report/difference_text.h"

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
    double tolerance = 0;
    rs_status status = cli_positive(&tolerance, arguments, "tol", &error);
    for (int side = 0; side < 2 && status == RS_OK; side++)
        status = load(&tables[side], arguments, side, &error);
    bool same = false;
    if (status == RS_OK) {
        const char *const files[] = {cli_shown_name(arguments->operands[0]),
                                     cli_shown_name(arguments->operands[1])};
        rs_difference difference;
        rs_text text = {0};
        rs_difference_init(&difference, tables[0], tables[1], tolerance);
        same = rs_same_method(&difference);
        (cli_value(arguments, "json") ? rs_difference_add_json
                                      : rs_difference_add_text)(&text, &difference, files);
        status = cli_write(arguments, rs_text_string(&text), &error);
        rs_text_clear(&text);
        rs_difference_clear(&difference);
    }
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
