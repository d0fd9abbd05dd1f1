/* The script for completion in bash. It needs nothing but bash itself. */
#include <string.h>

#include "base/bundle.h"
#include "cli/help.h"

static void add_command_names(rs_text *text) {
    for (int k = 0; cli_command_at(k); k++)
        rs_text_printf(text, " %s", cli_command_at(k)->name);
}

static void add_operand_words(rs_text *text, const char *operands) {
    if (strstr(operands, "COMMAND"))
        add_command_names(text);
    for (const rs_bundled *file = rs_bundle; file->name; file++)
        if (strstr(operands, file->kind == RS_BUNDLED_RECIPE ? "RECIPE" : "TABLE"))
            rs_text_printf(text, " %s", file->name);
}

static void add_value_case(rs_text *text, const cli_option *option) {
    rs_text_printf(text, "        --%s%s) ", option->name,
                   strcmp(option->name, "output") == 0 ? " | -o" : "");
    if (strchr(option->value, '|')) {
        rs_text_add(text, "words='");
        for (const char *c = option->value; *c; c++)
            rs_text_add_char(text, (char)(*c == '|' ? ' ' : *c));
        rs_text_add(text, "' ");
    } else if (strstr(option->value, "FILE")) {
        rs_text_add(text, "files=yes ");
    }
    rs_text_add(text, ";;\n");
}

static void add_command_case(rs_text *text, const cli_command *command) {
    const char *operands = command->operands ? command->operands : "";
    rs_text_printf(text, "    %s)\n        options='--help", command->name);
    for (int k = 0; k < cli_option_count(command); k++)
        rs_text_printf(text, " --%s", command->options[k].name);
    rs_text_add(text, "'\n        case $previous in\n");
    for (int k = 0; k < cli_option_count(command); k++)
        if (command->options[k].value)
            add_value_case(text, &command->options[k]);
    const bool takes_files = command->most_operands > 0 && !strstr(operands, "COMMAND");
    rs_text_printf(text, "        *) %swords='", takes_files ? "files=yes " : "");
    add_operand_words(text, operands);
    rs_text_add(text, "' ;;\n        esac ;;\n");
}

void cli_add_completion(rs_text *text) {
    rs_text_add(text, "# Completion for rowsmith, written by `rowsmith help --completion`.\n"
                      "_rowsmith() {\n"
                      "    local word=${COMP_WORDS[COMP_CWORD]} "
                      "previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
                      "    local command=${COMP_WORDS[1]} options= words= files=\n"
                      "    # bash splits --option=value at the sign.\n"
                      "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
                      "    [[ $word == = ]] && word=\n"
                      "    ((COMP_CWORD == 1)) && command=\n"
                      "    case $command in\n"
                      "    '') options='--help --version' words='");
    add_command_names(text);
    rs_text_add(text, "' ;;\n");
    for (int k = 0; cli_command_at(k); k++)
        add_command_case(text, cli_command_at(k));
    rs_text_add(text, "    esac\n"
                      "    [[ $word == -* ]] && words=$options files=\n"
                      "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\"\n"
                      "        [[ $files ]] && compgen -f -- \"$word\")\n"
                      "}\n"
                      "complete -o filenames -F _rowsmith rowsmith\n");
}
