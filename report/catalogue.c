#include "rowsmith/catalogue.h"

#include <string.h>
#include <strings.h>

#include "base/bundle.h"
#include "base/json.h"
#include "base/suggest.h"
#include "rowsmith/import.h"
#include "tableau/tableau.h"

const char *rs_catalogue_name(rs_bundled_kind kind, int index) {
    for (const rs_bundled *entry = rs_bundle; entry->name; entry++) {
        int earlier = 0;
        for (const rs_bundled *other = rs_bundle; other->name; other++)
            earlier += other->kind == kind && strcmp(other->name, entry->name) < 0;
        if (entry->kind == kind && earlier == index)
            return entry->name;
    }
    return NULL;
}

rs_status rs_catalogue_json(const char **json, rs_bundled_kind kind, const char *name,
                            rs_error *error) {
    const char *const nouns[] = {[RS_BUNDLED_TABLE] = "table", [RS_BUNDLED_RECIPE] = "recipe"};
    rs_suggestion suggestion = {.typed = name};
    const rs_bundled *namesake = NULL;
    for (const rs_bundled *entry = rs_bundle; entry->name; entry++) {
        const bool same = strcasecmp(entry->name, name) == 0;
        if (same && entry->kind == kind) {
            *json = entry->text;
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

rs_status rs_catalogue_description(char **line, rs_bundled_kind kind, const char *name,
                                   rs_error *error) {
    rs_bundled entry = {kind, name, NULL};
    rs_text text = {0};
    rs_status status = rs_catalogue_json(&entry.text, kind, name, error);
    if (status == RS_OK)
        status = kind == RS_BUNDLED_TABLE ? describe_table(&text, &entry, error)
                                          : describe_recipe(&text, &entry, error);
    *line = status == RS_OK ? rs_text_take(&text) : NULL;
    rs_text_clear(&text);
    return status;
}
