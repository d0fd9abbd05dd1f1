/* The help, the man page and the bash completion, all made from the table of commands. */
#ifndef RS_CLI_HELP_H
#define RS_CLI_HELP_H

#include "base/text.h"
#include "cli/command.h"

/* Command 0, 1, ..., or NULL past the last. */
const cli_command *cli_command_at(int index);

/* Fails with a suggestion if there is none of that name. */
rs_status cli_find_command(const cli_command **command, const char *name, rs_error *error);

/* What the program is for; what its operands mean; its exit statuses. One sentence a line. */
extern const char cli_purpose[], cli_operands_help[], cli_exit_help[];

void cli_add_overview(rs_text *text);
void cli_add_help(rs_text *text, const cli_command *command);
void cli_add_manual(rs_text *text);
void cli_add_completion(rs_text *text);

#endif
