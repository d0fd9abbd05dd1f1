#include <string.h>

#include "base/file.h"
#include "base/limits.h"
#include "base/memory.h"
#include "cli/command.h"
#include "rowsmith/conditions.h"

static rs_status create_listing(rs_listing **listing, const cli_arguments *arguments,
                                rs_error *error) {
    rs_listing_options options = {.scheme = cli_import_options(arguments).scheme,
                                  .ode_only = cli_value(arguments, "ode"),
                                  .p_conditions = cli_value(arguments, "p-conditions"),
                                  .format = cli_value(arguments, "format")};
    if (cli_integer(&options.order, arguments, "order", 1, RS_MAX_ORDER, error) != RS_OK ||
        cli_integer(&options.from, arguments, "from", 1, RS_MAX_ORDER, error) != RS_OK)
        return RS_BAD_INPUT;
    if (!options.order && (!options.p_conditions || options.from))
        return rs_fail(error, RS_BAD_INPUT, "conditions needs --order, as in: %s",
                       arguments->command->example);
    return rs_listing_create(listing, &options, error);
}

static rs_status write_count(const cli_arguments *arguments, int count, rs_error *error) {
    char *line = rs_format("%d\n", count);
    const rs_status status = cli_write(arguments, line, error);
    free(line);
    return status;
}

static const char *next_piece(void *listing) {
    return rs_listing_next(listing);
}

static rs_status write_listing(const cli_arguments *arguments, rs_listing *listing,
                               rs_error *error) {
    const char *path = cli_value(arguments, "output");
    if (path && strcmp(path, "-") != 0)
        return rs_write_pieces(path, next_piece, listing, error);
    rs_status status = RS_OK;
    for (const char *piece; status == RS_OK && (piece = rs_listing_next(listing));)
        status = cli_write(arguments, piece, error);
    return status;
}

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_listing *listing = NULL;
    rs_status status = create_listing(&listing, arguments, &error);
    if (status == RS_OK)
        status = cli_value(arguments, "count")
                     ? write_count(arguments, rs_listing_count(listing), &error)
                     : write_listing(arguments, listing, &error);
    rs_listing_free(listing);
    return cli_finish(status, &error);
}

const cli_command cli_conditions = {
    .name = "conditions",
    .operands = "",
    .summary = "print the order conditions of a scheme",
    .example = "rowsmith conditions --scheme row --order 4",
    .options = {{"scheme", "row|da|rk|ark",
                 "Rosenbrock (the default), DA, Runge-Kutta, or IMEX pair"},
                {"order", "P", "all conditions that order P needs; at most 12 (rk: 14, ark: 10)"},
                {"from", "Q", "leave out the orders below Q"},
                {"ode", NULL, "leave out the conditions that only DAEs need"},
                {"p-conditions", NULL, "add P1 to P9 (a reconstruction); alone without --order"},
                {"count", NULL, "print only how many there are"},
                {"format", "text|tsv|latex|json|svg",
                 "text by default; latex and svg draw the trees"},
                CLI_OUTPUT_OPTION},
    .run = run};
