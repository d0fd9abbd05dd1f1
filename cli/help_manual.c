/* The man page. */
#include <string.h>

#include "cli/help.h"

/* Text that roff prints as it is, with the hyphens and quotes that a shell understands. */
static void add_roff(rs_text *text, const char *string) {
    rs_text_add(text, "\\&");
    for (; *string; string++) {
        const char *escape = *string == '-'    ? "\\-"
                             : *string == '\\' ? "\\e"
                             : *string == '\'' ? "\\(aq"
                             : *string == '`'  ? "\\(ga"
                             : *string == '|'  ? "|\\:"
                             : *string == '\n' ? "\n\\&"
                                               : NULL;
        if (escape)
            rs_text_add(text, escape);
        else
            rs_text_add_char(text, *string);
    }
}

static void add_line(rs_text *text, const char *requests, const char *string) {
    rs_text_add(text, requests);
    add_roff(text, string);
    rs_text_add_char(text, '\n');
}

static void add_option(rs_text *text, const cli_option *option) {
    rs_text_printf(text, ".TP\n\\fB%s\\-\\-", strcmp(option->name, "output") == 0 ? "\\-o, " : "");
    add_roff(text, option->name);
    if (option->value) {
        rs_text_add(text, " \\fI");
        add_roff(text, option->value);
    }
    add_line(text, "\\fR\n", option->help);
}

static void add_command(rs_text *text, const cli_command *command) {
    rs_text_printf(text, ".SS rowsmith %s ", command->name);
    add_line(text, "", command->operands ? command->operands : "");
    add_line(text, "", command->summary);
    for (int k = 0; k < cli_option_count(command); k++)
        add_option(text, &command->options[k]);
    add_line(text, ".TP\nExample:\n", command->example);
}

void cli_add_manual(rs_text *text) {
    rs_text_printf(text,
                   ".TH ROWSMITH 1 \"\" \"Rowsmith %s\" \"User Commands\"\n.nh\n.ad l\n"
                   ".SH NAME\nrowsmith \\- %s\n"
                   ".SH SYNOPSIS\n.B rowsmith\n.I COMMAND\n.RI [ OPTIONS ]\n.br\n"
                   ".B rowsmith\n.I COMMAND\n.B \\-\\-help\n.br\n.B rowsmith \\-\\-version\n",
                   RS_VERSION, cli_purpose);
    add_line(text, ".SH DESCRIPTION\n", cli_operands_help);
    rs_text_add(text, ".SH COMMANDS\n");
    for (int k = 0; cli_command_at(k); k++)
        add_command(text, cli_command_at(k));
    add_line(text, ".SH EXIT STATUS\n", cli_exit_help);
    add_line(text, ".SH SEE ALSO\n",
             "The manual and the example programs in share/doc/rowsmith, under the prefix that "
             "the program was installed to.");
}
