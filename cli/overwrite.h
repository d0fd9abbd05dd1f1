/* Keeping a subcommand's outputs off its inputs and off each other. */
#ifndef RS_CLI_OVERWRITE_H
#define RS_CLI_OVERWRITE_H

#include "cli/command.h"

/* Covers every file that the command line names. It runs before each subcommand. */
rs_status cli_protect_inputs(const cli_arguments *arguments, rs_error *error);

/* For an input that the command line does not name, such as a file found in a folder. */
rs_status cli_protect_input(const cli_arguments *arguments, const char *input, rs_error *error);

/* For an output that the command line does not name, such as a figure within a folder. */
rs_status cli_protect_from(const cli_arguments *arguments, const char *output, rs_error *error);

#endif
