/* Loading the tables of a command that compares several. */
#ifndef RS_CLI_TABLES_H
#define RS_CLI_TABLES_H

#include "cli/command.h"

/* Loads one table for each operand into a zeroed array; the caller frees them, also on failure.
 * A table without a name, or with the name of an earlier one, goes by its file's name. */
rs_status cli_load_tables(rs_tableau **tables, const cli_arguments *arguments, rs_error *error);

#endif
