/* Writing a table as a subcommand's result. */
#ifndef RS_CLI_TABLE_OUTPUT_H
#define RS_CLI_TABLE_OUTPUT_H

#include "cli/command.h"

static inline rs_status cli_write_table(const cli_arguments *arguments, const rs_tableau *table,
                                        rs_error *error) {
    char *json = rs_tableau_json(table);
    const rs_status status = cli_write(arguments, json, error);
    rs_free(json);
    return status;
}

#endif
