/* The problems that a command line names. */
#ifndef RS_CLI_PROBLEMS_H
#define RS_CLI_PROBLEMS_H

#include "cli/command.h"
#include "integrate/problems/open.h"

/* Opens those of --problem, or else `fallback` unless that is NULL, and refuses an output that
 * would replace a file they were read from. Call rs_problem_list_clear in any case. */
rs_status cli_open_problems(rs_problem_list *list, const cli_arguments *arguments,
                            const char *fallback, const rs_problem_options *options,
                            rs_error *error);

/* That refusal alone. */
rs_status cli_protect_problems(const cli_arguments *arguments, const rs_problem_list *list,
                               rs_error *error);

/* Between these two, whatever a plug-in prints goes to standard error, and so does whatever its
 * runtime holds back until the program ends. Write results only after the second. */
void cli_divert_stdout(void);
void cli_restore_stdout(void);

/* Reads an option that holds up to `most` numbers between 0 and 1, with commas between them. */
rs_status cli_fractions(double *values, int *count, int most, const cli_arguments *arguments,
                        const char *name, rs_error *error);

#endif
