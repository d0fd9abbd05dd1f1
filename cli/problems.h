/* The problems that a command line names. */
#ifndef RS_CLI_PROBLEMS_H
#define RS_CLI_PROBLEMS_H

#include "cli/command.h"

/* The library's `approve_input` for the cli_arguments in `data`. It refuses an output that would
 * replace a file that a problem was read from. */
rs_status cli_approve_input(const char *path, void *data, rs_error *error);

/* Between these two, whatever a plug-in prints goes to standard error, and so does whatever its
 * runtime holds back until the program ends. Write results only after the second. */
void cli_divert_stdout(void);
void cli_restore_stdout(void);

/* Reads an option that holds up to `most` numbers between 0 and 1, with commas between them. */
rs_status cli_fractions(double *values, int *count, int most, const cli_arguments *arguments,
                        const char *name, rs_error *error);

#endif
