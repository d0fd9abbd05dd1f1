#include "cli/command.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/suggest.h"

int cli_option_count(const cli_command *command) {
    int count = 0;
    while (count < CLI_MAX_OPTIONS && command->options[count].name)
        count++;
    return count;
}

static int option_index(const cli_command *command, const char *name, size_t length) {
    for (int k = 0; k < cli_option_count(command); k++)
        if (strlen(command->options[k].name) == length &&
            strncmp(command->options[k].name, name, length) == 0)
            return k;
    return -1;
}

static rs_status unknown_option(const cli_command *command, const char *word, rs_error *error) {
    char *name = rs_format("%.*s", (int)strcspn(word, "="), word);
    rs_suggestion suggestion = {.typed = name};
    for (int k = 0; k < cli_option_count(command); k++) {
        char *candidate = rs_format("--%s", command->options[k].name);
        rs_suggest(&suggestion, candidate);
        free(candidate);
    }
    rs_suggest(&suggestion, "--help");
    rs_error_set(error, RS_BAD_INPUT, "%s has no option '%s'%s", command->name, name,
                 suggestion.hint);
    free(name);
    return RS_BAD_INPUT;
}

static rs_status check_choice(const cli_option *option, const char *value, rs_error *error) {
    if (!strchr(option->value, '|'))
        return RS_OK;
    char *choices = rs_copy_string(option->value), *rest = choices;
    rs_suggestion suggestion = {.typed = value};
    bool found = false;
    for (const char *choice; (choice = strsep(&rest, "|"));) {
        found |= strcmp(choice, value) == 0;
        rs_suggest(&suggestion, choice);
    }
    free(choices);
    return found ? RS_OK
                 : rs_fail(error, RS_BAD_INPUT, "--%s takes %s, not '%s'%s", option->name,
                           option->value, value, suggestion.hint);
}

static bool is_option(const char *word) {
    return word[0] == '-' && word[1];
}

static rs_status add_listed(cli_arguments *arguments, int index, const char *value,
                            rs_error *error) {
    const int end = arguments->listed_end[index], all = arguments->listed_end[CLI_MAX_OPTIONS - 1];
    if (all == CLI_MAX_LISTED)
        return rs_fail(error, RS_BAD_INPUT, "--%s: more than the limit of %d values",
                       arguments->command->options[index].name, CLI_MAX_LISTED);
    memmove(&arguments->listed[end + 1], &arguments->listed[end],
            (size_t)(all - end) * sizeof *arguments->listed);
    arguments->listed[end] = value;
    for (int k = index; k < CLI_MAX_OPTIONS; k++)
        arguments->listed_end[k]++;
    return RS_OK;
}

/* Not getopt_long: it accepts abbreviations, which a new option could later take away. */
static rs_status parse_option(cli_arguments *arguments, char *const *argv, int *at,
                              rs_error *error) {
    const cli_command *command = arguments->command;
    const char *word = argv[*at], *equals = strchr(word, '=');
    const char *name = strcmp(word, "-o") == 0 ? "output" : word[1] == '-' ? word + 2 : "";
    const int index = option_index(command, name, strcspn(name, "="));
    if (index < 0)
        return unknown_option(command, word, error);
    const cli_option *option = &command->options[index];
    if (!option->value) {
        arguments->values[index] = "";
        return equals ? rs_fail(error, RS_BAD_INPUT, "--%s takes no value", option->name) : RS_OK;
    }
    const char *value = equals ? equals + 1 : argv[++*at];
    if (!value)
        return rs_fail(error, RS_BAD_INPUT, "--%s needs a value: %s", option->name, option->value);
    arguments->values[index] = value;
    if (!strstr(option->value, "..."))
        return check_choice(option, value, error);
    rs_status status = add_listed(arguments, index, value, error);
    while (status == RS_OK && !equals && argv[*at + 1] && !is_option(argv[*at + 1]))
        status = add_listed(arguments, index, argv[++*at], error);
    return status;
}

rs_status cli_parse(cli_arguments *arguments, const cli_command *command, int argc, char **argv,
                    rs_error *error) {
    *arguments = (cli_arguments){.command = command, .operands = argv};
    bool options_ended = false;
    for (int at = 1; at < argc; at++) {
        const char *word = argv[at];
        if (options_ended || !is_option(word))
            argv[arguments->operand_count++] = argv[at];
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0)
            arguments->help = true;
        else if (parse_option(arguments, argv, &at, error) != RS_OK)
            return RS_BAD_INPUT;
    }
    if (arguments->help)
        return RS_OK;
    if (arguments->operand_count < command->least_operands)
        return rs_fail(error, RS_BAD_INPUT, "%s needs %s, as in: %s", command->name,
                       command->operands, command->example);
    if (arguments->operand_count > command->most_operands)
        return rs_fail(error, RS_BAD_INPUT, "%s: unexpected argument '%s'", command->name,
                       argv[command->most_operands]);
    return RS_OK;
}

const char *cli_value(const cli_arguments *arguments, const char *name) {
    const int index = option_index(arguments->command, name, strlen(name));
    return index < 0 ? NULL : arguments->values[index];
}

int cli_values(const char *const **values, const cli_arguments *arguments, const char *name) {
    const int index = option_index(arguments->command, name, strlen(name));
    const int first = index > 0 ? arguments->listed_end[index - 1] : 0;
    *values = &arguments->listed[first];
    return index < 0 ? 0 : arguments->listed_end[index] - first;
}

rs_status cli_integer(int *result, const cli_arguments *arguments, const char *name, int least,
                      int most, rs_error *error) {
    const char *text = cli_value(arguments, name);
    if (!text)
        return RS_OK;
    char *end;
    const long value = strtol(text, &end, 10);
    if (end == text || *end || value < least || value > most)
        return rs_fail(error, RS_BAD_INPUT,
                       "--%s takes a whole number from %d to the limit of %d, not '%s'", name,
                       least, most, text);
    *result = (int)value;
    return RS_OK;
}

rs_status cli_positive(double *result, const cli_arguments *arguments, const char *name,
                       rs_error *error) {
    const char *text = cli_value(arguments, name);
    if (!text)
        return RS_OK;
    char *end;
    const double value = strtod(text, &end);
    if (end == text || *end || !isfinite(value) || value <= 0)
        return rs_fail(error, RS_BAD_INPUT, "--%s takes a positive number, not '%s'", name, text);
    *result = value;
    return RS_OK;
}

const char *cli_shown_name(const char *operand) {
    return strcmp(operand, "-") == 0 ? "<stdin>" : operand;
}

rs_import_options cli_import_options(const cli_arguments *arguments) {
    const char *scheme = cli_value(arguments, "scheme"), *form = cli_value(arguments, "input-form");
    return (rs_import_options){.scheme = scheme ? rs_scheme_named(scheme) : RS_SCHEME_AUTO,
                               .form = form ? rs_form_named(form) : RS_FORM_AUTO,
                               .table = cli_value(arguments, "table"),
                               .map = cli_value(arguments, "map")};
}

rs_status cli_load_table(rs_tableau **table, const cli_arguments *arguments, const char *name,
                         rs_error *error) {
    const rs_import_options options = cli_import_options(arguments);
    return rs_tableau_import(table, name, &options, error);
}

rs_status cli_print(const char *text, rs_error *error) {
    if (fputs(text, stdout) == EOF || fflush(stdout) == EOF)
        return rs_fail_errno(error, "standard output", "cannot write");
    return RS_OK;
}

rs_status cli_write(const cli_arguments *arguments, const char *text, rs_error *error) {
    const char *path = cli_value(arguments, "output");
    if (path && strcmp(path, "-") != 0)
        return rs_write_file(path, text, error);
    return cli_print(text, error);
}

int cli_finish(rs_status status, const rs_error *error) {
    if (status == RS_OK)
        return CLI_DONE;
    fprintf(stderr, "rowsmith: %s\n", error->message);
    const bool usage = status == RS_BAD_INPUT || status == RS_IO_ERROR || status == RS_UNSUPPORTED;
    return usage ? CLI_BAD_USAGE : CLI_FAULT;
}
