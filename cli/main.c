/* Finds the subcommand and runs it. */
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/flint.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "cli/help.h"
#include "cli/overwrite.h"

extern const cli_command cli_conditions, cli_check, cli_diff, cli_convert, cli_derive, cli_tune,
    cli_probe, cli_prove, cli_merge, cli_refine, cli_emit, cli_order, cli_race, cli_report,
    cli_list, cli_help;

static const cli_command *const commands[] = {&cli_check,   &cli_prove,      &cli_probe, &cli_diff,
                                              &cli_convert, &cli_derive,     &cli_tune,  &cli_merge,
                                              &cli_refine,  &cli_emit,       &cli_order, &cli_race,
                                              &cli_report,  &cli_conditions, &cli_list,  &cli_help};

const cli_command *cli_command_at(int index) {
    return index < RS_COUNT(commands) ? commands[index] : NULL;
}

rs_status cli_find_command(const cli_command **command, const char *name, rs_error *error) {
    rs_suggestion suggestion = {.typed = name};
    for (int k = 0; (*command = cli_command_at(k)); k++) {
        if (strcmp(name, (*command)->name) == 0)
            return RS_OK;
        rs_suggest(&suggestion, (*command)->name);
    }
    rs_suggest(&suggestion, "--help");
    rs_suggest(&suggestion, "--version");
    return rs_fail(error, RS_BAD_INPUT, "no command '%s'%s", name,
                   *suggestion.hint ? suggestion.hint : "; `rowsmith --help` lists them");
}

static void add_version(rs_text *text) {
    rs_text_printf(text, "rowsmith %s\ncompiled against FLINT %s", rs_version(), FLINT_VERSION);
#ifdef ARB_VERSION
    rs_text_add(text, " with Arb " ARB_VERSION);
#endif
    rs_text_add(text, " and MPFR " MPFR_VERSION_STRING "\n");
}

/* Prints the text and releases it. */
static int print(rs_text *text) {
    rs_error error;
    const rs_status status = cli_print(rs_text_string(text), &error);
    rs_text_clear(text);
    return cli_finish(status, &error);
}

/* Tables of release 0.2 record commands with paths such as recipes/smith3air.json, and those files
 * are now under data/. A path that is rewritten lasts until the process ends. */
static void find_moved_inputs(const char **words, int count) {
    for (int k = 0; k < count && words[k]; k++) {
        char *moved = rs_format("data/%s", words[k]);
        const bool old = strncmp(words[k], "recipes/", 8) == 0 ||
                         strncmp(words[k], "tables/", 7) == 0 ||
                         strncmp(words[k], "mechanisms/", 11) == 0;
        if (old && access(words[k], F_OK) != 0 && access(moved, F_OK) == 0)
            words[k] = moved;
        else
            free(moved);
    }
}

/* argv[0] names the subcommand. */
static int run(int argc, char **argv) {
    rs_error error;
    const cli_command *command;
    static cli_arguments arguments;
    rs_status status = cli_find_command(&command, argv[0], &error);
    if (status == RS_OK)
        status = cli_parse(&arguments, command, argc, argv, &error);
    if (status != RS_OK)
        return cli_finish(status, &error);
    if (arguments.help) {
        rs_text text = {0};
        cli_add_help(&text, command);
        return print(&text);
    }
    find_moved_inputs((const char **)arguments.operands, arguments.operand_count);
    find_moved_inputs(arguments.listed, CLI_MAX_LISTED);
    if (cli_protect_inputs(&arguments, &error) != RS_OK)
        return cli_finish(RS_BAD_INPUT, &error);
    const int exit_status = command->run(&arguments);
    rs_thread_cleanup();
    return exit_status;
}

int main(int argc, char **argv) {
    /* A write past `ulimit -f` then fails like any other, with a message and the clean-up. */
    signal(SIGXFSZ, SIG_IGN);
    rs_text text = {0};
    if (argc < 2) {
        cli_add_overview(&text);
        fputs(rs_text_string(&text), stderr);
        rs_text_clear(&text);
        return CLI_BAD_USAGE;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)
        cli_add_overview(&text);
    else if (strcmp(argv[1], "--version") == 0)
        add_version(&text);
    else
        return run(argc - 1, argv + 1);
    return print(&text);
}
