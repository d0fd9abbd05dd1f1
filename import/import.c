/* Loading one table, or all, from a path, a bundled name or memory. */
#include "rowsmith/import.h"

#include <string.h>
#include <strings.h>

#include "base/bundle.h"
#include "base/memory.h"
#include "import/find.h"
#include "import/roles/scheme.h"
#include "tableau/choose.h"

struct rs_import {
    rs_candidate_list list;
    rs_imported_table *tables;
};

static const rs_import_options defaults;

static bool goes_by(const rs_candidate *c, const char *name, bool alias) {
    if (!alias)
        return strcasecmp(c->name, name) == 0;
    for (int k = 0; k < RS_COUNT(c->aliases); k++)
        if (c->aliases[k] && strcasecmp(c->aliases[k], name) == 0)
            return true;
    return c->tag && strcasecmp(c->tag, name) == 0;
}

/* Drops all but the tables that go by `name`, if there are any. */
static bool keep_named(rs_candidate_list *list, const char *name) {
    for (int alias = 0; alias < 2; alias++) {
        bool any = false;
        for (int k = 0; k < list->count; k++)
            any |= goes_by(&list->items[k], name, alias);
        for (int k = 0; k < list->count && any; k++)
            list->items[k].dropped = !goes_by(&list->items[k], name, alias);
        if (any)
            return true;
    }
    return false;
}

static rs_status keep_one(rs_candidate_list *list, const char *wanted, const char *origin,
                          rs_error *error) {
    if (list->count == 0)
        return rs_fail(error, RS_BAD_INPUT,
                       "%s:1: found no table: no JSON, no arrays that make a Runge-Kutta or "
                       "Rosenbrock method, and no rows in Butcher's layout",
                       origin);
    if (list->count == 1 && !list->items->listed)
        return rs_fail(error, RS_BAD_INPUT, "%s:1: found no table; %s", origin,
                       list->items->reason);
    rs_choice *choices = RS_NEW(rs_choice, list->count);
    int kept = 0, chosen = 0;
    const bool named = wanted && keep_named(list, wanted);
    for (int k = 0; k < list->count; k++) {
        choices[k] = (rs_choice){list->items[k].name, list->items[k].place.line};
        kept += !list->items[k].dropped;
    }
    const bool settled = named && kept == 1;
    const rs_status status =
        settled ? RS_OK : rs_choose_table(&chosen, choices, list->count, wanted, origin, error);
    for (int k = 0; k < list->count && !settled; k++)
        list->items[k].dropped = k != chosen;
    free(choices);
    return status;
}

static void keep_all(rs_candidate_list *list, const char *wanted) {
    char *end = NULL;
    const long position = wanted ? strtol(wanted, &end, 10) : 0;
    if (wanted && !keep_named(list, wanted))
        for (int k = 0; k < list->count; k++)
            list->items[k].dropped = *end || position != k + 1;
    for (int k = 0; k < list->count; k++)
        list->items[k].dropped |= !list->items[k].listed;
}

/* The names "explicit" and "implicit" choose that table of each pair. */
static void take_part_of_pairs(rs_candidate_list *list, const char *wanted) {
    for (int k = RS_EXPLICIT; k <= RS_IMPLICIT && wanted; k++)
        for (int n = 0; n < list->count; n++) {
            rs_candidate *c = &list->items[n];
            if (!c->table || !c->table->pair[k] || strcasecmp(wanted, rs_pair_key(k)) != 0)
                continue;
            rs_tableau *part = rs_tableau_copy(c->table->pair[k]);
            rs_tableau_free(c->table);
            c->table = part;
            rs_tableau_set_text(&c->tag, rs_pair_key(k));
        }
}

static rs_status read_tables(rs_candidate_list *list, const char *bytes, size_t length,
                             const char *origin, const rs_import_options *options, bool one,
                             rs_error *error) {
    rs_programs programs = {0};
    options = options ? options : &defaults;
    rs_status status = rs_find_tables(list, bytes, length, origin, options, &programs, error);
    take_part_of_pairs(list, options->table);
    if (status == RS_OK && one)
        status = keep_one(list, options->table, origin, error);
    else if (status == RS_OK)
        keep_all(list, options->table);
    rs_candidate_list_compact(list);
    for (int k = 0; k < list->count && status == RS_OK; k++) {
        if (list->items[k].table && list->items[k].table->scheme == RS_SCHEME_AUTO)
            rs_settle_scheme(list->items[k].table, &programs);
    }
    rs_programs_clear(&programs);
    return status;
}

static rs_status read_one(rs_tableau **table, const char *bytes, size_t length, const char *origin,
                          const rs_import_options *options, rs_error *error) {
    rs_candidate_list list;
    rs_status status = read_tables(&list, bytes, length, origin, options, true, error);
    *table = status == RS_OK ? list.items->table : NULL;
    if (*table)
        list.items->table = NULL;
    else if (status == RS_OK)
        status = rs_fail(error, RS_BAD_INPUT, "%s", list.items->reason);
    rs_candidate_list_clear(&list);
    return status;
}

static const char *origin_of(const char *name) {
    return strcmp(name, "-") == 0 ? "<stdin>" : name;
}

static rs_import_options widened(const rs_load_options *options) {
    return options ? (rs_import_options){.scheme = options->scheme,
                                         .form = options->form,
                                         .table = options->table}
                   : defaults;
}

rs_status rs_tableau_import(rs_tableau **table, const char *name, const rs_import_options *options,
                            rs_error *error) {
    *table = NULL;
    rs_text bytes = {0};
    rs_status status = rs_read_input(&bytes, name, RS_BUNDLED_TABLE, error);
    if (status == RS_OK)
        status =
            read_one(table, rs_text_string(&bytes), bytes.length, origin_of(name), options, error);
    rs_text_clear(&bytes);
    return status;
}

rs_status rs_tableau_load(rs_tableau **table, const char *name, const rs_load_options *options,
                          rs_error *error) {
    const rs_import_options all = widened(options);
    return rs_tableau_import(table, name, &all, error);
}

rs_status rs_tableau_load_text(rs_tableau **table, const char *bytes, size_t length,
                               const char *origin, const rs_load_options *options,
                               rs_error *error) {
    const rs_import_options all = widened(options);
    return read_one(table, bytes, length, origin, &all, error);
}

rs_status rs_import_text(rs_import **import, const char *bytes, size_t length, const char *origin,
                         const rs_import_options *options, rs_error *error) {
    rs_import *found = RS_NEW(rs_import, 1);
    const rs_status status =
        read_tables(&found->list, bytes, length, origin, options, false, error);
    found->tables = RS_NEW(rs_imported_table, found->list.count);
    for (int k = 0; k < found->list.count; k++) {
        const rs_candidate *c = &found->list.items[k];
        found->tables[k] = (rs_imported_table){c->name,  c->place.line, c->place.column,
                                               c->table, c->reason,     c->kind};
    }
    *import = status == RS_OK ? found : NULL;
    if (!*import)
        rs_import_free(found);
    return status;
}

rs_status rs_import_file(rs_import **import, const char *name, const rs_import_options *options,
                         rs_error *error) {
    *import = NULL;
    rs_text bytes = {0};
    rs_status status = rs_read_input(&bytes, name, RS_BUNDLED_TABLE, error);
    if (status == RS_OK)
        status = rs_import_text(import, rs_text_string(&bytes), bytes.length, origin_of(name),
                                options, error);
    rs_text_clear(&bytes);
    return status;
}

int rs_import_count(const rs_import *import) {
    return import->list.count;
}

const rs_imported_table *rs_import_at(const rs_import *import, int index) {
    return index >= 0 && index < import->list.count ? &import->tables[index] : NULL;
}

void rs_import_free(rs_import *import) {
    if (!import)
        return;
    rs_candidate_list_clear(&import->list);
    free(import->tables);
    free(import);
}

bool rs_import_reads_path(const char *path) {
    const char *dot = strrchr(path, '.');
    return rs_language_of_path(path) != RS_LANGUAGE_FRAGMENT ||
           (dot && rs_is_one_of(dot, ".json .def .inc .csv .tsv .tex .txt .dat .md .rst"));
}
