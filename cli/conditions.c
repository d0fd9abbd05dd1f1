#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "cli/command.h"
#include "report/listing.h"
#include "tableau/tableau.h"

static rs_status read_request(rs_listing_request *request, const cli_arguments *arguments,
                              rs_error *error) {
    const char *scheme = cli_value(arguments, "scheme");
    *request = (rs_listing_request){.scheme = scheme ? rs_scheme_named(scheme) : RS_SCHEME_ROW,
                                    .lowest = 1,
                                    .ode_only = cli_value(arguments, "ode"),
                                    .p_conditions = cli_value(arguments, "p-conditions")};
    const int limit = rs_family_limit(rs_listing_family(request));
    if (cli_integer(&request->highest, arguments, "order", 1, limit, error) != RS_OK ||
        cli_integer(&request->lowest, arguments, "from", 1, limit, error) != RS_OK)
        return RS_BAD_INPUT;
    if (!request->highest && (!request->p_conditions || cli_value(arguments, "from")))
        return rs_fail(error, RS_BAD_INPUT, "conditions needs --order, as in: %s",
                       arguments->command->example);
    if (request->highest && request->lowest > request->highest)
        return rs_fail(error, RS_BAD_INPUT, "--from %d is above --order %d", request->lowest,
                       request->highest);
    if (request->p_conditions && request->scheme != RS_SCHEME_ROW)
        return rs_fail(error, RS_BAD_INPUT, "P1 to P9 belong to the row scheme, not to %s", scheme);
    return RS_OK;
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
    rs_listing_request request;
    if (read_request(&request, arguments, &error) != RS_OK)
        return cli_finish(RS_BAD_INPUT, &error);
    const char *format = cli_value(arguments, "format");
    rs_listing listing;
    rs_listing_init(&listing, &request, rs_listing_format_named(format ? format : "text"));
    const rs_status status = cli_value(arguments, "count")
                                 ? write_count(arguments, rs_listing_count(&listing), &error)
                                 : write_listing(arguments, &listing, &error);
    rs_listing_clear(&listing);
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
                {"format", "text|tsv|latex|json|svg", "text by default; svg draws the trees"},
                CLI_OUTPUT_OPTION},
    .run = run};
