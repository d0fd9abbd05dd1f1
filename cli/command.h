/* What every subcommand shares: its description, its parsed arguments, and its output. */
#ifndef RS_CLI_COMMAND_H
#define RS_CLI_COMMAND_H

#include <stdbool.h>

#include "base/status.h"
#include "rowsmith/tableau.h"

enum { CLI_DONE = 0, CLI_FAULT = 1, CLI_BAD_USAGE = 2 };
enum { CLI_MAX_OPTIONS = 32, CLI_MAX_LISTED = 256, CLI_ANY_NUMBER = 1 << 20 };

typedef struct {
    const char *name; /* without dashes; "output" is also -o */
    /* NULL for a switch. "FILE" and "DIR" are written to. "a|b|c" are choices, which the parser
     * enforces. "X..." takes every word up to the next option, and may be repeated. */
    const char *value;
    const char *help;
} cli_option;

typedef struct cli_arguments cli_arguments;

typedef struct {
    const char *name, *operands, *summary, *example;
    int least_operands, most_operands;
    cli_option options[CLI_MAX_OPTIONS]; /* ends at the first without a name */
    int (*run)(const cli_arguments *arguments);
} cli_command;

struct cli_arguments {
    const cli_command *command;
    const char *values[CLI_MAX_OPTIONS];
    const char *listed[CLI_MAX_LISTED]; /* the values of "X..." options, grouped by option */
    int listed_end[CLI_MAX_OPTIONS];
    char *const *operands;
    int operand_count;
    bool help;
};

/* clang-format off */
#define CLI_OUTPUT_OPTION {"output", "FILE", "write to FILE instead of standard output"}

/* The options that cli_load_table reads. */
#define CLI_TABLE_OPTIONS \
    {"scheme", "row|da|rk|ark", "read the table as this scheme"}, \
    {"input-form", "classical|transformed", "read the table as this form"}, \
    {"table", "NAME", "pick one table from a file that holds several"}, \
    {"map", "ROLE=NAME,ROLE=NAME", "say which variable of a source file holds which key of a tableau file"}
/* clang-format on */

int cli_option_count(const cli_command *command);

/* argv[0] is the subcommand. */
rs_status cli_parse(cli_arguments *arguments, const cli_command *command, int argc, char **argv,
                    rs_error *error);

/* An option's text, "" for a switch, or NULL if it was not given. */
const char *cli_value(const cli_arguments *arguments, const char *name);

/* The values of an "X..." option, in the order given. Returns how many there are. */
int cli_values(const char *const **values, const cli_arguments *arguments, const char *name);

/* Each leaves the result alone if the option was not given. */
rs_status cli_integer(int *result, const cli_arguments *arguments, const char *name, int least,
                      int most, rs_error *error);
rs_status cli_positive(double *result, const cli_arguments *arguments, const char *name,
                       rs_error *error);

/* The operand itself, or "<stdin>" for "-". */
const char *cli_shown_name(const char *operand);

rs_import_options cli_import_options(const cli_arguments *arguments);
rs_status cli_load_table(rs_tableau **table, const cli_arguments *arguments, const char *name,
                         rs_error *error);

/* Writes to standard output, and fails if that is full or closed. */
rs_status cli_print(const char *text, rs_error *error);

/* Writes to the file of --output, or to standard output. */
rs_status cli_write(const cli_arguments *arguments, const char *text, rs_error *error);

/* Prints the message of a failure, and returns the exit status for `status`. */
int cli_finish(rs_status status, const rs_error *error);

#endif
