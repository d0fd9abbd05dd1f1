#include "import/find.h"

#include <string.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "import/notation.h"
#include "import/roles/collect.h"
#include "import/roles/merge.h"
#include "import/typeset/butcher.h"
#include "import/typeset/document.h"
#include "import/typeset/layout.h"
#include "import/typeset/lists.h"
#include "tableau/json.h"

static const char *skip_blanks_and_comments(const char *at) {
    for (;;) {
        at += strspn(at, " \t\n");
        const char *end = at[0] == '/' && at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (end)
            at = end + 2;
        else if (*at == '#' || (at[0] == '/' && at[1] == '/'))
            at += strcspn(at, "\n");
        else
            return at;
    }
}

/* A brace also opens a C block or a Python dictionary, so look at what follows it. */
static bool looks_like_json(const char *text) {
    const char *at = skip_blanks_and_comments(text);
    if (*at == '[')
        at = skip_blanks_and_comments(at + 1);
    if (*at != '{')
        return false;
    at = skip_blanks_and_comments(at + 1);
    return !*at || *at == '"' || *at == '}' ||
           at[strspn(at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_ ")] == ':';
}

static bool starts_as_latex(const char *text) {
    for (text += strspn(text, " \t\n"); *text == '%'; text += strspn(text, " \t\n"))
        text += strcspn(text, "\n");
    return *text == '\\' || *text == '$';
}

/* Text copied from a README comes with its code fences. */
static void blank_fences(char *text) {
    while (text) {
        const size_t length = strcspn(text, "\n");
        if (strncmp(text, "```", 3) == 0)
            memset(text, ' ', length);
        text = text[length] ? text + length + 1 : NULL;
    }
}

static rs_candidate *add_named(rs_candidate_list *list, const char *name, int line, bool listed) {
    rs_candidate *c = rs_candidate_add(list);
    c->name = rs_copy_string(name);
    c->tag = rs_copy_string("");
    c->place = (rs_place){line, 1};
    c->listed = listed;
    return c;
}

/* `error` starts with "origin:line: ". */
static void add_failure(rs_candidate_list *list, const char *origin, const rs_error *error,
                        bool listed) {
    const size_t length = strlen(origin);
    const long line = strncmp(error->message, origin, length) == 0
                          ? strtol(error->message + length + 1, NULL, 10)
                          : 1;
    char *name = rs_name_from_origin(origin);
    add_named(list, name, line > 0 ? (int)line : 1, listed)->reason =
        rs_copy_string(error->message);
    free(name);
}

/* Other programs' JSON has keys such as "format" and "alpha" too. */
static bool is_meant_as_table(const cJSON *object) {
    const char *format = cJSON_GetStringValue(rs_json_member(object, "format"));
    return format
               ? strstr(format, "tableau") != NULL
               : (cJSON_IsArray(rs_json_member(object, "alpha")) || rs_json_member(object, "a")) &&
                     (cJSON_IsArray(rs_json_member(object, "b")) || rs_json_member(object, "m"));
}

/* False if the JSON does not use our keys. */
static bool read_json(rs_candidate_list *list, const char *text, const char *origin,
                      const rs_import_options *options) {
    const rs_load_options load = {options->scheme, options->form, NULL};
    rs_json json;
    rs_json_tables tables = {0};
    rs_error error;
    if (rs_json_parse(&json, text, origin, &error) == RS_OK)
        rs_json_tables_init(&tables, &json);
    else
        add_failure(list, origin, &error,
                    strstr(text, "rowsmith-tableau") || strstr(text, "\"bhat\""));
    for (int k = 0; k < tables.count; k++) {
        rs_candidate *c = add_named(list, tables.choices[k].name, tables.choices[k].line, true);
        if (rs_tableau_from_json(&c->table, &json, tables.objects[k], &load, &error) != RS_OK) {
            c->reason = rs_copy_string(error.message);
            c->listed = is_meant_as_table(tables.objects[k]);
        } else {
            c->aliases[0] = c->name;
            c->name = rs_copy_string(c->table->name);
        }
    }
    rs_json_tables_clear(&tables);
    rs_json_clear(&json);
    return list->count > 0;
}

/* A name has one meaning in a file. Where btilde is the difference b - bhat in most of its tables,
 * it is a fault if in another it sums to 1. */
static char *name_for_differences(const rs_candidate_list *list) {
    enum { MOST_TRIED = 16 };
    int tried = 0;
    for (int k = 0; k < list->count && tried < MOST_TRIED; k++) {
        const rs_candidate *odd = &list->items[k];
        if (!*odd->ambiguous_name || odd->difference)
            continue;
        int balance = 0;
        for (int n = 0; n < list->count; n++)
            if (strcmp(list->items[n].ambiguous_name, odd->ambiguous_name) == 0)
                balance += list->items[n].difference ? 1 : -3;
        if (balance >= 0)
            return rs_copy_string(odd->ambiguous_name);
        tried++;
    }
    return NULL;
}

static void add_runaway(rs_candidate_list *list, const rs_source *source, const char *origin) {
    for (int k = 0; k < source->gap_count && !list->count; k++) {
        const rs_gap *gap = &source->gaps[k];
        if (gap->runaway)
            add_named(list, "", gap->place.line, false)->reason =
                rs_format("%s:%d: %s", origin, gap->place.line, gap->cause);
    }
}

/* Formulas and sketches of code in a text about tables have unknown entries. */
static void drop_unread(rs_candidate_list *list) {
    for (int k = 0; k < list->count; k++)
        list->items[k].dropped = !list->items[k].table;
    rs_candidate_list_compact(list);
}

static void read_code(rs_candidate_list *list, const char *text, rs_language language,
                      rs_collector collector) {
    char *joined = language == RS_LANGUAGE_FRAGMENT ? rs_join_wrapped_rows(text) : NULL;
    rs_source *source = rs_source_evaluate(joined ? joined : text, language);
    const bool pair = collector.marker->pair || collector.scheme == RS_SCHEME_ARK;
    rs_collect(list, source, &collector);
    rs_merge_candidates(list, pair);
    char *name = name_for_differences(list);
    if (name) {
        collector.difference_name = name;
        rs_candidate_list_clear(list);
        rs_collect(list, source, &collector);
        rs_merge_candidates(list, pair);
    }
    free(name);
    add_runaway(list, source, collector.origin);
    const char *extension = strrchr(collector.origin, '.');
    if (!collector.typeset && extension && rs_is_one_of(extension, ".md .rst"))
        drop_unread(list);
    rs_source_free(source);
    free(joined);
}

/* Takes over the tables that were found. */
static void append(rs_candidate_list *list, rs_candidate_list *found, const char *name) {
    for (int n = 0; n < found->count; n++) {
        if (name)
            rs_tableau_set_text(&found->items[n].name, name);
        *rs_candidate_add(list) = found->items[n];
    }
    free(found->items);
    *found = (rs_candidate_list){0};
}

static void add_cause(rs_candidate_list *list, const char *origin, const char *cause, bool listed) {
    rs_error error;
    rs_error_set(&error, RS_BAD_INPUT, "%s", cause);
    add_failure(list, origin, &error, listed);
    *list->items[list->count - 1].name = '\0'; /* it is numbered with the file's other tables */
}

/* Butcher arrays that follow each other under the titles "explicit" and "implicit" are a pair. */
static void join_titled_pair(rs_candidate_list *list) {
    rs_candidate *second = &list->items[list->count - 1], *first = second - 1;
    if (!first->table || !second->table || !rs_mentions(first->name, "explicit") ||
        !rs_mentions(second->name, "implicit"))
        return;
    rs_tableau *pair;
    if (rs_tableau_pair(&pair, rs_tableau_copy(first->table), rs_tableau_copy(second->table),
                        NULL) != RS_OK)
        return;
    pair->claims.ode = FLINT_MIN(first->table->claims.ode, second->table->claims.ode);
    pair->claims.embedded_ode =
        FLINT_MIN(first->table->claims.embedded_ode, second->table->claims.embedded_ode);
    rs_tableau_free(first->table);
    first->table = pair;
    rs_tableau_set_text(&first->name, "");
    second->dropped = true;
    rs_candidate_list_compact(list);
}

static void read_layout(rs_candidate_list *list, const char *text, rs_collector collector) {
    rs_layout_tables tables;
    rs_layout_to_assignments(&tables, text, collector.origin);
    for (const rs_layout_table *t = tables.items; t < tables.items + tables.count; t++) {
        rs_candidate_list found = {0};
        collector.typeset = t->evident;
        if (t->failure)
            add_cause(&found, collector.origin, t->failure, t->evident);
        else
            read_code(&found, rs_text_string(&t->assignments), RS_LANGUAGE_FRAGMENT, collector);
        append(list, &found, t->title);
        if (list->count > 1)
            join_titled_pair(list);
    }
    if (!list->count && tables.hint)
        add_cause(list, collector.origin, tables.hint, false);
    rs_layout_tables_clear(&tables);
}

static void read_equations(rs_candidate_list *list, const char *latex, rs_collector collector) {
    char *plain = rs_plain_from_latex(latex);
    rs_candidate_list found = {0};
    read_code(&found, plain, RS_LANGUAGE_FRAGMENT, collector);
    drop_unread(&found);
    append(list, &found, NULL);
    free(plain);
}

/* One method may fill several displays. Several methods must not inherit each other's entries. */
static void read_displays(rs_candidate_list *list, const char *latex, rs_collector collector) {
    enum { MOST_DISPLAYS = 1000 };
    read_equations(list, latex, collector);
    if (list->count < 2)
        return;
    rs_candidate_list_clear(list);
    const char *at = latex;
    char *display;
    for (int k = 0; k < MOST_DISPLAYS && (display = rs_latex_next_display(latex, &at)); k++) {
        read_equations(list, display, collector);
        free(display);
    }
}

/* Its listings, its arrays and its equations are read apart. */
static void read_document(rs_candidate_list *list, const char *text, rs_collector collector) {
    char *listings = rs_latex_listings(text), *prose = rs_latex_prose(text);
    char *plain = rs_plain_from_unicode(prose), *grids = rs_latex_grids(plain);
    char *cells = rs_plain_from_latex(grids);
    rs_candidate_list found = {0};
    read_code(list, listings, rs_language_of(collector.origin, listings), collector);
    read_layout(&found, cells, collector);
    append(list, &found, NULL);
    read_displays(&found, plain, collector);
    append(list, &found, NULL);
    for (int k = 0; k < list->count; k++)
        list->items[k].dropped |= !list->items[k].table && !list->items[k].listed;
    rs_candidate_list_compact(list);
    char *texts[] = {listings, prose, plain, grids, cells};
    for (int k = 0; k < RS_COUNT(texts); k++)
        free(texts[k]);
}

static bool read_list(rs_candidate_list *list, const char *text, rs_collector collector) {
    char *plain = rs_plain_from_unicode(text), *assignments = rs_assignments_from_list(plain);
    const bool found = assignments != NULL;
    collector.typeset = true;
    if (found)
        read_code(list, assignments, RS_LANGUAGE_FRAGMENT, collector);
    free(assignments);
    free(plain);
    return found;
}

static bool has_table(const rs_candidate_list *list) {
    return list->count && (list->items->listed || list->items->table);
}

/* Keeps the result of a later attempt if it is the better one. */
static void keep_better(rs_candidate_list *list, rs_candidate_list *later) {
    if (has_table(later) || !list->count) {
        rs_candidate_list_clear(list);
        *list = *later;
    } else {
        rs_candidate_list_clear(later);
    }
}

/* A list of entries that ends in a bare name, such as c2 or c(2, has been cut short. */
static void check_last_line(rs_candidate_list *list, const char *text, const char *origin) {
    const char *end = text + strlen(text), *last = end;
    int line = 1;
    while (last > text && last[-1] != '\n')
        last--;
    for (const char *at = text; at < last; at++)
        line += *at == '\n';
    const rs_label label = rs_parse_label(last + strspn(last, " \t"));
    rs_candidate *c = list->count ? &list->items[list->count - 1] : NULL;
    if (!c || !c->table || !label.word || !label.subscripted ||
        strpbrk(last + strspn(last, " \t"), " )]"))
        return;
    rs_tableau_free(c->table);
    c->table = NULL;
    c->reason = rs_format("%s:%d: the file ends before %.40s gets its value", origin, line, last);
}

/* Source code comes first, since its comments may hold anything. */
static void read_text(rs_candidate_list *list, const char *text, bool json,
                      rs_collector collector) {
    const bool known = json || rs_language_of_path(collector.origin) != RS_LANGUAGE_FRAGMENT;
    if (!known && !collector.marker->stages && rs_is_latex_document(text)) {
        read_document(list, text, collector);
        return;
    }
    if (!known && read_list(list, text, collector))
        return;
    const bool latex = !known && starts_as_latex(text);
    if (!latex)
        read_code(list, text, json ? RS_LANGUAGE_FRAGMENT : rs_language_of(collector.origin, text),
                  collector);
    if (known || has_table(list)) {
        check_last_line(list, text, collector.origin);
        return;
    }
    char *plain = rs_plain_from_unicode(text);
    rs_candidate_list later = {0};
    if (latex || rs_looks_like_latex(plain)) {
        char *converted = rs_plain_from_latex(plain);
        free(plain);
        plain = converted;
        read_code(&later, plain, RS_LANGUAGE_FRAGMENT, collector);
        keep_better(list, &later);
        later = (rs_candidate_list){0};
    }
    if (!has_table(list)) {
        read_layout(&later, plain, collector);
        keep_better(list, &later);
    }
    free(plain);
}

static rs_status check_map(const rs_role_map *map, const rs_candidate_list *list,
                           const char *origin, rs_error *error) {
    for (int k = 0; k < map->count && !list->count; k++)
        if (!map->items[k].found)
            return rs_fail(
                error, RS_BAD_INPUT,
                "%s:1: --map gives '%.40s' the role %s, but no numeric variable has that name",
                origin, map->items[k].name, map->items[k].role);
    return RS_OK;
}

static rs_status read_decoded(rs_candidate_list *list, const char *text, const char *origin,
                              const rs_import_options *options, rs_programs *programs,
                              rs_error *error) {
    rs_pool pool = {0};
    rs_role_map map;
    rs_marker marker = {0};
    rs_error failure;
    rs_status status = rs_role_map_parse(&map, options->map, &pool, error);
    const bool json = rs_language_of_path(origin) == RS_LANGUAGE_FRAGMENT && looks_like_json(text);
    if (status != RS_OK || (json && !map.count && read_json(list, text, origin, options))) {
        rs_pool_release(&pool);
        return status;
    }
    if (rs_marker_read(&marker, text, origin, &failure) != RS_OK) {
        add_failure(list, origin, &failure, true);
    } else {
        read_text(list, text, json,
                  (rs_collector){origin, options->scheme, options->form, &marker, &map, programs,
                                 false, NULL});
        rs_finish_names(list, origin, marker.name);
        status = check_map(&map, list, origin, error);
    }
    rs_marker_clear(&marker);
    rs_pool_release(&pool);
    return status;
}

rs_status rs_find_tables(rs_candidate_list *list, const char *bytes, size_t length,
                         const char *origin, const rs_import_options *options,
                         rs_programs *programs, rs_error *error) {
    *list = (rs_candidate_list){0};
    rs_text decoded = {0};
    rs_status status = rs_decode_text(&decoded, bytes, length, origin, error);
    blank_fences(decoded.data);
    const char *text = rs_text_string(&decoded);
    if (status == RS_OK && !text[strspn(text, " \t\n")])
        add_named(list, "", 1, false)->reason = rs_format("%s:1: the file is empty", origin);
    else if (status == RS_OK)
        status = read_decoded(list, text, origin, options, programs, error);
    rs_text_clear(&decoded);
    return status;
}
