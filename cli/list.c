#include <string.h>
#include <strings.h>

#include "base/bundle.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "cli/command.h"
#include "tableau/tableau.h"

static rs_status describe_table(rs_text *out, const rs_bundled *entry, rs_error *error) {
    rs_tableau *table;
    const rs_status status =
        rs_tableau_load_text(&table, entry->text, strlen(entry->text), entry->name, NULL, error);
    if (status != RS_OK)
        return status;
    const int digits = table->digits ? table->digits : rs_tableau_written_digits(table);
    rs_text_printf(out, "%-3s  %2d stages", rs_scheme_name(table->scheme), table->stages);
    if (table->claims.ode)
        rs_text_printf(out, ", order %d", table->claims.ode);
    if (table->claims.embedded_ode)
        rs_text_printf(out, "(%d)", table->claims.embedded_ode);
    if (table->claims.dense)
        rs_text_printf(out, ", dense output of order %d", table->claims.dense);
    if (digits)
        rs_text_printf(out, ", %d digits", digits);
    else
        rs_text_add(out, ", exact");
    rs_text_add(out, table->command ? ", made by Rowsmith" : ", as published");
    rs_tableau_free(table);
    return RS_OK;
}

static rs_status describe_recipe(rs_text *out, const rs_bundled *entry, rs_error *error) {
    rs_json json;
    const char *description = "";
    rs_status status = rs_json_parse(&json, entry->text, entry->name, error);
    if (status == RS_OK)
        status = rs_json_get_string(&description, &json, json.root, "description", error);
    rs_text_add(out, description);
    rs_json_clear(&json);
    return status;
}

static int by_name(const void *first, const void *second) {
    return strcmp(((const rs_bundled *)first)->name, ((const rs_bundled *)second)->name);
}

static rs_status list_kind(rs_text *out, rs_bundled_kind kind, rs_error *error) {
    rs_bundled *entries = NULL;
    int count = 0, width = 0;
    for (const rs_bundled *entry = rs_bundle; entry->name; entry++) {
        if ((int)strlen(entry->name) > width)
            width = (int)strlen(entry->name);
        if (entry->kind == kind) {
            RS_GROW(rs_bundled, entries, count);
            entries[count++] = *entry;
        }
    }
    if (entries)
        qsort(entries, (size_t)count, sizeof *entries, by_name);
    rs_status status = RS_OK;
    for (int k = 0; k < count && status == RS_OK; k++) {
        rs_text_printf(out, "  %-*s  ", width, entries[k].name);
        status = kind == RS_BUNDLED_TABLE ? describe_table(out, &entries[k], error)
                                          : describe_recipe(out, &entries[k], error);
        rs_text_add_char(out, '\n');
    }
    free(entries);
    return status;
}

static rs_status list_all(rs_text *out, rs_error *error) {
    rs_text_add(out, "Tables (print one with: rowsmith list --table NAME)\n");
    const rs_status status = list_kind(out, RS_BUNDLED_TABLE, error);
    rs_text_add(out, "\nRecipes (copy one with: rowsmith list --recipe NAME -o mine.json)\n");
    return status == RS_OK ? list_kind(out, RS_BUNDLED_RECIPE, error) : status;
}

/* Not rs_read_input, where a file of the same name would win. */
static rs_status add_file(rs_text *out, const char *name, rs_bundled_kind kind, rs_error *error) {
    const char *const nouns[] = {[RS_BUNDLED_TABLE] = "table", [RS_BUNDLED_RECIPE] = "recipe"};
    rs_suggestion suggestion = {.typed = name};
    const rs_bundled *namesake = NULL;
    for (const rs_bundled *entry = rs_bundle; entry->name; entry++) {
        const bool same = strcasecmp(entry->name, name) == 0;
        if (same && entry->kind == kind) {
            rs_text_add(out, entry->text);
            return RS_OK;
        }
        if (same)
            namesake = entry;
        else if (entry->kind == kind)
            rs_suggest(&suggestion, entry->name);
    }
    if (namesake)
        return rs_fail(error, RS_BAD_INPUT, "no bundled %s '%s'; did you mean --%s %s?",
                       nouns[kind], name, nouns[namesake->kind], namesake->name);
    return rs_fail(error, RS_BAD_INPUT, "no bundled %s '%s'%s", nouns[kind], name,
                   *suggestion.hint ? suggestion.hint : "; `rowsmith list` shows them all");
}

static int run(const cli_arguments *arguments) {
    const char *table = cli_value(arguments, "table"), *recipe = cli_value(arguments, "recipe");
    rs_error error;
    rs_text out = {0};
    if (table && recipe)
        return cli_finish(rs_fail(&error, RS_BAD_INPUT, "list takes --table or --recipe, not both"),
                          &error);
    rs_status status = table    ? add_file(&out, table, RS_BUNDLED_TABLE, &error)
                       : recipe ? add_file(&out, recipe, RS_BUNDLED_RECIPE, &error)
                                : list_all(&out, &error);
    if (status == RS_OK)
        status = cli_write(arguments, rs_text_string(&out), &error);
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
