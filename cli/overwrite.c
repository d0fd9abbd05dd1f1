#include "cli/overwrite.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/path.h"

/* The file that option `k` writes, or NULL. */
static const char *output_of(const cli_arguments *arguments, int k) {
    const char *kind = arguments->command->options[k].value, *path = arguments->values[k];
    return path && kind && strcmp(kind, "FILE") == 0 && strcmp(path, "-") != 0 ? path : NULL;
}

static bool is_json(const char *path) {
    const char *ending = strrchr(path, '.');
    if (ending && strcasecmp(ending, ".json") == 0)
        return true;
    rs_text bytes = {0};
    rs_read_file(&bytes, path, NULL);
    const char *text = rs_text_string(&bytes);
    const bool json = text[strspn(text, " \t\r\n")] == '{' && strstr(text, "\"rowsmith-tableau/");
    rs_text_clear(&bytes);
    return json;
}

/* These commands write the table that they read, so a file that holds nothing else loses nothing.
 */
static bool rewrites_table(const cli_arguments *arguments, const char *input) {
    const char *command = arguments->command->name;
    return (strcmp(command, "convert") == 0 || strcmp(command, "refine") == 0) &&
           !cli_value(arguments, "table") && !cli_value(arguments, "map") && is_json(input);
}

static rs_status keep_apart(const cli_arguments *arguments, const char *output, const char *input,
                            rs_error *error) {
    const bool piped = strcmp(input, "-") == 0;
    const char *path = piped ? "/dev/stdin" : input;
    if (access(path, F_OK) != 0 || !rs_path_same_file(path, output) ||
        rewrites_table(arguments, output))
        return RS_OK;
    return rs_fail(error, RS_BAD_INPUT,
                   "%s: the output would overwrite the input %s; nothing was written", output,
                   piped ? "on standard input" : input);
}

/* A value may itself be a list with commas. */
static rs_status keep_from_list(const cli_arguments *arguments, const char *output,
                                const char *value, rs_error *error) {
    rs_status status = keep_apart(arguments, output, value, error);
    char *copy = rs_copy_string(value), *rest = copy;
    for (const char *item; status == RS_OK && (item = strsep(&rest, ","));)
        status = keep_apart(arguments, output, item, error);
    free(copy);
    return status;
}

/* Only the first `outputs` options count as outputs, so that none is compared with itself. */
static rs_status protect_from(const cli_arguments *arguments, const char *output, int outputs,
                              rs_error *error) {
    const char *problem = cli_value(arguments, "problem");
    rs_status status = problem ? keep_from_list(arguments, output, problem, error) : RS_OK;
    for (int k = 0; k < arguments->operand_count && status == RS_OK; k++)
        status = keep_apart(arguments, output, arguments->operands[k], error);
    for (int k = 0; k < arguments->listed_end[CLI_MAX_OPTIONS - 1] && status == RS_OK; k++)
        status = keep_from_list(arguments, output, arguments->listed[k], error);
    for (int k = 0; k < outputs && status == RS_OK; k++) {
        const char *other = output_of(arguments, k), *name = arguments->command->options[k].name;
        if (!other || !rs_path_same_file(other, output))
            continue;
        /* Two outputs may follow each other on one descriptor, as in a log. */
        char *target = rs_path_target(output), *other_target = rs_path_target(other);
        if (!rs_path_is_descriptor(target) || !rs_path_is_descriptor(other_target))
            status = rs_fail(error, RS_BAD_INPUT,
                             "%s: the output would overwrite the %s file; nothing was written",
                             output, name);
        free(target);
        free(other_target);
    }
    return status;
}

rs_status cli_protect_from(const cli_arguments *arguments, const char *output, rs_error *error) {
    return protect_from(arguments, output, cli_option_count(arguments->command), error);
}

rs_status cli_protect_input(const cli_arguments *arguments, const char *input, rs_error *error) {
    rs_status status = RS_OK;
    for (int k = 0; k < cli_option_count(arguments->command) && status == RS_OK; k++)
        if (output_of(arguments, k))
            status = keep_apart(arguments, output_of(arguments, k), input, error);
    return status;
}

rs_status cli_protect_inputs(const cli_arguments *arguments, rs_error *error) {
    rs_status status = RS_OK;
    for (int k = 0; k < cli_option_count(arguments->command) && status == RS_OK; k++)
        if (output_of(arguments, k))
            status = protect_from(arguments, output_of(arguments, k), k, error);
    return status;
}
