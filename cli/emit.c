/* rowsmith emit */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/limits.h"
#include "base/memory.h"
#include "cli/form.h"
#include "rowsmith/emit.h"

static const char *choose_format(const cli_arguments *arguments) {
    static const char *const endings[][2] = {{".f90", "fortran"}, {".py", "python"},
                                             {".jl", "julia"},    {".m", "matlab"},
                                             {".rs", "rust"},     {".tex", "latex"}};
    const char *format = cli_value(arguments, "format"), *path = cli_value(arguments, "output");
    const char *ending = path ? strrchr(path, '.') : NULL;
    for (int k = 0; !format && ending && k < RS_COUNT(endings); k++)
        if (strcasecmp(ending, endings[k][0]) == 0)
            format = endings[k][1];
    return format ? format : "c";
}

static void print_notes(char *notes) {
    for (const char *line; (line = strsep(&notes, "\n"));)
        if (*line)
            fprintf(stderr, "%s%s\n", *line == ' ' ? "" : "rowsmith: note: ", line);
}

static int run_emit(const cli_arguments *arguments) {
    rs_emit_options options = {.form = cli_output_form(arguments),
                               .name = cli_value(arguments, "name"),
                               .force = cli_value(arguments, "force") != NULL};
    rs_error error;
    rs_tableau *table = NULL;
    char *text = NULL, *notes = NULL;
    rs_status status = cli_integer(&options.digits, arguments, "digits", 1, RS_MAX_DIGITS, &error);
    if (status == RS_OK)
        status = cli_load_table(&table, arguments, arguments->operands[0], &error);
    if (status == RS_OK) {
        status = rs_emit(&text, &notes, table, choose_format(arguments), &options, &error);
        if (status != RS_OK)
            rs_error_prefix(&error, "%s", arguments->operands[0]);
    }
    if (status == RS_OK)
        status = cli_write(arguments, text, &error);
    if (status == RS_OK)
        print_notes(notes);
    rs_free(text);
    rs_free(notes);
    rs_tableau_free(table);
    const int exit_status = cli_finish(status, &error);
    if (status == RS_FAULT)
        fputs(
            "Nothing was written. `rowsmith check` says more; --force emits the table as it is.\n",
            stderr);
    return exit_status;
}

const cli_command cli_emit = {
    .name = "emit",
    .operands = "TABLE",
    .summary = "write a table as code for a language or a solver",
    .example = "rowsmith emit tsit5da --format c -o tsit5da.h",
    .least_operands = 1,
    .most_operands = 1,
    .options =
        {{"format",
          "c|petsc|odeint|sundials|fortran|kpp|python|julia|matlab|rust|latex|kpp-c|micm|scipy|gsl",
          "what to write (default: by the ending of the output file, or else c)"},
         {"form", "classical|transformed",
          "the form to write (default: the target's, or else the table's own)"},
         {"name", "NAME", "begin identifiers with NAME (default: the table's name)"},
         {"digits", "D", "digits of the decimals in c, julia and latex"},
         {"force", NULL, "emit the table even if it has a fault, or reads back otherwise"},
         CLI_TABLE_OPTIONS,
         CLI_OUTPUT_OPTION},
    .run = run_emit};
