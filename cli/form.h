/* The option --form of the subcommands that write a table. */
#ifndef RS_CLI_FORM_H
#define RS_CLI_FORM_H

#include <string.h>

#include "cli/command.h"

static inline rs_form cli_output_form(const cli_arguments *arguments) {
    const char *form = cli_value(arguments, "form");
    if (!form)
        return RS_FORM_AUTO;
    return strcmp(form, "classical") == 0 ? RS_FORM_CLASSICAL : RS_FORM_TRANSFORMED;
}

#endif
