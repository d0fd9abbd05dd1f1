/* rowsmith help, and what --help prints. */
#include "cli/help.h"

#include <string.h>

enum { WIDTH = 80, OPTION_COLUMN = 24, COMMAND_COLUMN = 14 };

const char cli_purpose[] = "check, derive, refine and emit Rosenbrock methods";
const char cli_operands_help[] =
    "A TABLE or RECIPE is a path, - for standard input, or the name of a bundled one; `rowsmith "
    "list` shows those. Results go to standard output or to the file of -o, and progress to "
    "standard error.";
const char cli_exit_help[] =
    "0 if done and no fault was found; 1 if a table has a fault, two tables differ, or a search, "
    "proof or probe does not succeed; 2 for bad usage or unreadable input.";

static int column(const rs_text *text) {
    const char *string = rs_text_string(text), *line = strrchr(string, '\n');
    return (int)strlen(line ? line + 1 : string);
}

/* Goes on from the present column, and ends the last line. */
static void add_wrapped(rs_text *text, const char *words, int indent) {
    for (bool first = true; *words; first = false) {
        const int length = (int)strcspn(words, " ");
        if (!first && column(text) + 1 + length > WIDTH)
            rs_text_printf(text, "\n%*s", indent, "");
        else if (!first)
            rs_text_add_char(text, ' ');
        rs_text_append(text, words, (size_t)length);
        words += length + (int)strspn(words + length, " ");
    }
    rs_text_add_char(text, '\n');
}

/* The second column of a list, on the next line if the first is too wide. */
static void add_description(rs_text *text, const char *words, int indent) {
    if (column(text) + 2 > indent)
        rs_text_add_char(text, '\n');
    rs_text_printf(text, "%*s", indent - column(text), "");
    add_wrapped(text, words, indent);
}

void cli_add_overview(rs_text *text) {
    rs_text_printf(text,
                   "rowsmith: %s\n\nUsage: rowsmith COMMAND [OPTIONS]\n"
                   "       rowsmith COMMAND --help\n       rowsmith --version\n\nCommands:\n",
                   cli_purpose);
    const cli_command *command;
    for (int k = 0; (command = cli_command_at(k)); k++) {
        rs_text_printf(text, "  %s", command->name);
        add_description(text, command->summary, COMMAND_COLUMN);
    }
    rs_text_add_char(text, '\n');
    add_wrapped(text, cli_operands_help, 0);
    rs_text_add(text, "\nExit status: ");
    add_wrapped(text, cli_exit_help, 0);
    rs_text_add(text, "\nExample:\n  rowsmith check tsit5da\n");
}

void cli_add_help(rs_text *text, const cli_command *command) {
    const char *operands = command->operands ? command->operands : "";
    rs_text_printf(text, "rowsmith %s: ", command->name);
    add_wrapped(text, command->summary, 0);
    rs_text_printf(text, "\nUsage: rowsmith %s%s%s [OPTIONS]\n\n", command->name,
                   *operands ? " " : "", operands);
    if (strstr(operands, "TABLE") || strstr(operands, "RECIPE")) {
        add_wrapped(text, cli_operands_help, 0);
        rs_text_add_char(text, '\n');
    }
    rs_text_add(text, "Options:\n");
    for (int k = 0; k < cli_option_count(command); k++) {
        const cli_option *option = &command->options[k];
        rs_text_printf(text, "  %s--%s", strcmp(option->name, "output") == 0 ? "-o, " : "",
                       option->name);
        if (option->value)
            rs_text_printf(text, " %s", option->value);
        add_description(text, option->help, OPTION_COLUMN);
    }
    rs_text_add(text, "  -h, --help");
    add_description(text, "print this help", OPTION_COLUMN);
    rs_text_printf(text, "\nExample:\n  %s\n", command->example);
}

static int run_help(const cli_arguments *arguments) {
    rs_error error;
    rs_text text = {0};
    rs_status status = RS_OK;
    const cli_command *command;
    if (cli_value(arguments, "man"))
        cli_add_manual(&text);
    else if (cli_value(arguments, "completion"))
        cli_add_completion(&text);
    else if (arguments->operand_count == 0)
        cli_add_overview(&text);
    else if ((status = cli_find_command(&command, arguments->operands[0], &error)) == RS_OK)
        cli_add_help(&text, command);
    if (status == RS_OK)
        status = cli_write(arguments, rs_text_string(&text), &error);
    rs_text_clear(&text);
    return cli_finish(status, &error);
}

const cli_command cli_help = {
    .name = "help",
    .operands = "[COMMAND]",
    .summary = "explain the program or one command",
    .example = "rowsmith help emit",
    .most_operands = 1,
    .options = {{"man", NULL, "print the source of the man page"},
                {"completion", NULL, "print the script for completion in bash"}},
    .run = run_help};
