#include <string.h>

#include "cli/command.h"
#include "rowsmith/catalogue.h"

static rs_status list_kind(rs_text *out, rs_bundled_kind kind, rs_error *error) {
    int width = 0;
    const char *name;
    for (int k = 0; (name = rs_catalogue_name(kind, k)); k++)
        if ((int)strlen(name) > width)
            width = (int)strlen(name);
    for (int k = 0; (name = rs_catalogue_name(kind, k)); k++) {
        char *line;
        const rs_status status = rs_catalogue_description(&line, kind, name, error);
        if (status != RS_OK)
            return status;
        rs_text_printf(out, "  %-*s  %s\n", width, name, line);
        rs_free(line);
    }
    return RS_OK;
}

static rs_status list_all(rs_text *out, rs_error *error) {
    rs_text_add(out, "Tables (print one with: rowsmith list --table NAME)\n");
    const rs_status status = list_kind(out, RS_BUNDLED_TABLE, error);
    rs_text_add(out, "\nRecipes (copy one with: rowsmith list --recipe NAME -o mine.json)\n");
    return status == RS_OK ? list_kind(out, RS_BUNDLED_RECIPE, error) : status;
}

static int run(const cli_arguments *arguments) {
    const char *table = cli_value(arguments, "table"), *recipe = cli_value(arguments, "recipe");
    rs_error error;
    rs_text out = {0};
    if (table && recipe)
        return cli_finish(rs_fail(&error, RS_BAD_INPUT, "list takes --table or --recipe, not both"),
                          &error);
    const char *json = NULL;
    rs_status status = table    ? rs_catalogue_json(&json, RS_BUNDLED_TABLE, table, &error)
                       : recipe ? rs_catalogue_json(&json, RS_BUNDLED_RECIPE, recipe, &error)
                                : list_all(&out, &error);
    if (status == RS_OK)
        status = cli_write(arguments, json ? json : rs_text_string(&out), &error);
    rs_text_clear(&out);
    return cli_finish(status, &error);
}

const cli_command cli_list = {
    .name = "list",
    .operands = "",
    .summary = "list the bundled tables and recipes, or print one",
    .example = "rowsmith list --recipe rodas6p -o mine.json",
    .options = {{"table", "NAME", "print this bundled table"},
                {"recipe", "NAME", "print this bundled recipe, to copy and change"},
                CLI_OUTPUT_OPTION},
    .run = run};
