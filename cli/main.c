/* Finds the subcommand and runs it. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/suggest.h"
#include "cli/command.h"

extern const cli_command __attribute__((weak)) cli_conditions, cli_check, cli_convert, cli_derive,
    cli_merge, cli_refine, cli_emit, cli_order, cli_race, cli_report, cli_list;

static const cli_command *const commands[] = {
    &cli_conditions, &cli_check, &cli_convert, &cli_derive, &cli_merge, &cli_refine,
    &cli_emit,       &cli_order, &cli_race,    &cli_report, &cli_list};

static void print_overview(FILE *stream) {
    fputs("usage: rowsmith COMMAND [OPTIONS]\n\n", stream);
    for (int k = 0; k < RS_COUNT(commands); k++)
        if (commands[k])
            fprintf(stream, "  %-11s %s\n", commands[k]->name, commands[k]->summary);
}

static void print_help(const cli_command *command) {
    printf("usage: rowsmith %s %s [OPTIONS]\n\n%s\n\n", command->name, command->operands,
           command->summary);
    for (const cli_option *option = command->options; option->name; option++)
        printf("  --%s %s\n      %s\n", option->name, option->value ? option->value : "",
               option->help);
    printf("\nExample: %s\n", command->example);
}

static int run(const cli_command *command, int argc, char **argv) {
    rs_error error;
    cli_arguments arguments;
    const rs_status status = cli_parse(&arguments, command, argc, argv, &error);
    if (status != RS_OK)
        return cli_finish(status, &error);
    if (arguments.help) {
        print_help(command);
        return CLI_DONE;
    }
    const int exit_status = command->run(&arguments);
    rs_thread_cleanup();
    return exit_status;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_overview(stderr);
        return CLI_BAD_USAGE;
    }
    rs_suggestion suggestion = {.typed = argv[1]};
    for (int k = 0; k < RS_COUNT(commands); k++) {
        if (!commands[k])
            continue;
        if (strcmp(argv[1], commands[k]->name) == 0)
            return run(commands[k], argc - 1, argv + 1);
        rs_suggest(&suggestion, commands[k]->name);
    }
    fprintf(stderr, "rowsmith: no command '%s'%s\n", argv[1], suggestion.hint);
    return CLI_BAD_USAGE;
}
