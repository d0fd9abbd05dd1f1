/* Tables in our own JSON format. */
#include <string.h>
#include <strings.h>

#include "base/json.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "tableau/json.h"
#include "tableau/read_array.h"

typedef struct {
    rs_builder build;
    const rs_json *json;
    const cJSON *object;
} reader;

static const char *const description_keys[] = {
    "format", "name",           "source",    "command",     "parent", "scheme", "form",
    "order",  "embedded_order", "dae_order", "dense_order", "digits", "stages", RS_DENSE_P_KEY};

static bool is_required(rs_part part, rs_form form) {
    return part == RS_PART_STAGE || part == RS_PART_WEIGHTS ||
           (form == RS_FORM_TRANSFORMED && (part == RS_PART_COUPLING || part == RS_PART_DIAGONAL));
}

static rs_status read_arrays(reader *r, rs_form form) {
    const cJSON *nodes[RS_PART_COUNT] = {0};
    for (rs_part part = 0; part < RS_PART_COUNT; part++) {
        const char *key = rs_part_key(part, form);
        const cJSON *node = key ? rs_json_member(r->object, key) : NULL;
        if (!node && is_required(part, form))
            return rs_build_fail(&r->build, rs_json_line(r->object),
                                 "the %s form needs the key \"%s\"", rs_form_name(form), key);
        if (node && (is_required(part, form) || !cJSON_IsArray(node) || node->child))
            nodes[part] = node;
    }
    const char *key = rs_part_key(RS_PART_WEIGHTS, form);
    const int stages = rs_json_array_width(nodes[RS_PART_WEIGHTS]);
    const int line = rs_json_line(nodes[RS_PART_WEIGHTS]);
    if (stages < 1)
        return rs_build_fail(&r->build, line, "%s holds no numbers", key);
    if (stages > RS_MAX_STAGES)
        return rs_build_fail(&r->build, line, "%s has %d stages, more than the limit of %d", key,
                             stages, RS_MAX_STAGES);
    r->build.table = rs_tableau_new(RS_SCHEME_AUTO, form, stages);
    /* The weights come first, since the other arrays are measured against them. */
    rs_status status = rs_read_array(&r->build, RS_PART_WEIGHTS, nodes[RS_PART_WEIGHTS]);
    for (rs_part part = 0; part < RS_PART_COUNT && status == RS_OK; part++)
        if (nodes[part] && part != RS_PART_WEIGHTS)
            status = rs_read_array(&r->build, part, nodes[part]);
    return status;
}

static bool is_key_of(const char *key, rs_form form) {
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        if (rs_part_key(part, form) && strcasecmp(key, rs_part_key(part, form)) == 0)
            return true;
    for (int k = 0; k < RS_COUNT(description_keys); k++)
        if (strcasecmp(key, description_keys[k]) == 0)
            return true;
    return false;
}

static void suggest_if_absent(const reader *r, rs_suggestion *suggestion, const char *key) {
    if (key && strlen(key) > 1 && !cJSON_GetObjectItem(r->object, key))
        rs_suggest(suggestion, key);
}

/* Files may carry keys of their own, but a mistyped one of ours would go unchecked. */
static rs_status check_keys(reader *r, rs_form form) {
    enum { MOST_NOTED = 4 };
    const rs_form other = form == RS_FORM_CLASSICAL ? RS_FORM_TRANSFORMED : RS_FORM_CLASSICAL;
    int noted = 0;
    for (const cJSON *member = r->object->child; member; member = member->next) {
        const char *key = member->string;
        if (is_key_of(key, form) || cJSON_IsNull(member))
            continue;
        if (is_key_of(key, other))
            return rs_build_fail(&r->build, rs_json_line(member),
                                 "\"%s\" is a key of the %s form, but this table is read as %s",
                                 key, rs_form_name(other), rs_form_name(form));
        rs_suggestion suggestion = {.typed = key};
        if (cJSON_IsArray(member))
            suggest_if_absent(r, &suggestion, RS_DENSE_P_KEY);
        for (rs_part part = 0; part < RS_PART_COUNT && cJSON_IsArray(member); part++)
            suggest_if_absent(r, &suggestion, rs_part_key(part, form));
        for (int k = 0; k < RS_COUNT(description_keys) && cJSON_IsString(member); k++)
            if (strstr(description_keys[k], "order") || strcmp(description_keys[k], "scheme") == 0)
                suggest_if_absent(r, &suggestion, description_keys[k]);
        if (suggestion.hint[0])
            return rs_build_fail(&r->build, rs_json_line(member), "unknown key \"%s\"%s", key,
                                 suggestion.hint);
        if (cJSON_IsArray(member) && noted++ < MOST_NOTED)
            rs_build_note(&r->build, "the key \"%.40s\" is not used", key);
    }
    return RS_OK;
}

static int key_line(const reader *r, const char *key) {
    const cJSON *node = rs_json_member(r->object, key);
    return rs_json_line(node ? node : r->object);
}

static rs_status read_p_claims(reader *r) {
    const cJSON *list = rs_json_member(r->object, RS_DENSE_P_KEY);
    bool good = !list || cJSON_IsArray(list);
    for (const cJSON *item = list ? list->child : NULL; item && good; item = item->next) {
        char name[] = "P1";
        while (cJSON_IsString(item) && name[1] < '9' && !rs_is_keyword(item->valuestring, name))
            name[1]++;
        good = cJSON_IsString(item) && rs_is_keyword(item->valuestring, name);
        r->build.table->dense_p_claims |= rs_p_bit(name[1] - '0');
    }
    return good ? RS_OK
                : rs_build_fail(&r->build, rs_json_line(list),
                                RS_DENSE_P_KEY " must be a list of \"P1\" to \"P9\"");
}

static rs_status read_description(reader *r) {
    rs_tableau *table = r->build.table;
    const rs_json *json = r->json;
    const cJSON *object = r->object;
    rs_error *error = r->build.error;
    const char *name = object->string, *source = "", *command = NULL, *parent = NULL,
               *scheme = NULL;
    rs_claims *claims = &table->claims;
    int stages = table->stages;
    if (rs_json_get_string(&scheme, json, object, "scheme", error) ||
        rs_json_get_string(&name, json, object, "name", error) ||
        rs_json_get_string(&source, json, object, "source", error) ||
        rs_json_get_string(&command, json, object, "command", error) ||
        rs_json_get_string(&parent, json, object, "parent", error) ||
        rs_json_get_int(&claims->ode, json, object, "order", 0, RS_MAX_ORDER, error) ||
        rs_json_get_int(&claims->embedded_ode, json, object, "embedded_order", 0, RS_MAX_ORDER,
                        error) ||
        rs_json_get_int(&claims->dae, json, object, "dae_order", 0, RS_MAX_ORDER, error) ||
        rs_json_get_int(&claims->dense, json, object, "dense_order", 0, RS_MAX_ORDER, error) ||
        rs_json_get_int(&table->digits, json, object, "digits", 1, RS_MAX_DIGITS, error) ||
        rs_json_get_int(&stages, json, object, "stages", 1, RS_MAX_STAGES, error))
        return RS_BAD_INPUT;
    if (stages != table->stages)
        return rs_build_fail(&r->build, key_line(r, "stages"),
                             "stages is %d, but there are %d weights", stages, table->stages);
    if (scheme && (table->scheme = rs_scheme_named(scheme)) == RS_SCHEME_AUTO)
        return rs_build_fail(&r->build, key_line(r, "scheme"),
                             "scheme is \"%.40s\", but must be row, da, rk or ark", scheme);
    free(table->name);
    table->name = name ? rs_copy_string(name) : rs_name_from_origin(json->origin);
    rs_tableau_set_text(&table->source, source);
    rs_tableau_set_text(&table->command, command);
    rs_tableau_set_text(&table->parent, parent);
    table->line = rs_json_line(object);
    table->column = rs_json_column(object);
    return read_p_claims(r);
}

static bool is_described(const cJSON *node) {
    return rs_json_member(node, "format") || rs_json_member(node, "form");
}

static bool is_pair(const cJSON *node) {
    const char *scheme = cJSON_GetStringValue(rs_json_member(node, "scheme"));
    return (scheme && rs_scheme_named(scheme) == RS_SCHEME_ARK) ||
           (is_described(node) && cJSON_IsObject(rs_json_member(node, "explicit")) &&
            !rs_json_member(node, "alpha") && !rs_json_member(node, "a"));
}

static rs_status read_form(reader *r, rs_form *form) {
    const char *format = RS_TABLEAU_FORMAT, *stated = NULL;
    if (rs_json_get_string(&format, r->json, r->object, "format", r->build.error) ||
        rs_json_get_string(&stated, r->json, r->object, "form", r->build.error))
        return RS_BAD_INPUT;
    if (!rs_is_keyword(format, RS_TABLEAU_FORMAT))
        return rs_build_fail(&r->build, key_line(r, "format"),
                             "the format is \"%.40s\", but tables are read as \"%s\"", format,
                             RS_TABLEAU_FORMAT);
    if (stated && rs_form_named(stated) == RS_FORM_AUTO)
        return rs_build_fail(&r->build, key_line(r, "form"),
                             "form is \"%.40s\", but must be classical or transformed", stated);
    if (*form == RS_FORM_AUTO && stated)
        *form = rs_form_named(stated);
    if (*form == RS_FORM_AUTO)
        *form = rs_json_member(r->object, "alpha") || is_pair(r->object) ? RS_FORM_CLASSICAL
                                                                         : RS_FORM_TRANSFORMED;
    return RS_OK;
}

static rs_status read_member_of_pair(rs_tableau **table, reader *r, int which) {
    const cJSON *node = rs_json_member(r->object, rs_pair_key(which));
    if (!cJSON_IsObject(node) || is_pair(node))
        return rs_build_fail(&r->build, key_line(r, rs_pair_key(which)),
                             "the scheme ark needs an rk table under the key \"%s\"",
                             rs_pair_key(which));
    return rs_tableau_from_json(table, r->json, node, &(rs_load_options){0}, r->build.error);
}

/* An array or a mistyped claim beside the two tables would go unchecked. */
static rs_status check_keys_of_pair(reader *r) {
    for (rs_part part = 0; part < RS_PART_COUNT; part++) {
        const char *key = rs_part_key(part, RS_FORM_CLASSICAL);
        if (key && rs_json_member(r->object, key))
            return rs_build_fail(&r->build, key_line(r, key),
                                 "in a pair, \"%s\" belongs under \"explicit\" or \"implicit\"",
                                 key);
    }
    return check_keys(r, RS_FORM_CLASSICAL);
}

static rs_status read_pair(reader *r, const rs_load_options *options) {
    rs_form form = options->form;
    if (read_form(r, &form) != RS_OK || check_keys_of_pair(r) != RS_OK)
        return RS_BAD_INPUT;
    if (form != RS_FORM_CLASSICAL || (options->scheme && options->scheme != RS_SCHEME_ARK))
        return rs_build_fail(&r->build, key_line(r, "scheme"),
                             "this is a pair, which has the scheme ark and the classical form");
    rs_tableau *first = NULL, *second = NULL;
    if (read_member_of_pair(&first, r, RS_EXPLICIT) != RS_OK ||
        read_member_of_pair(&second, r, RS_IMPLICIT) != RS_OK) {
        rs_tableau_free(first);
        return RS_BAD_INPUT;
    }
    if (rs_tableau_pair(&r->build.table, first, second, r->build.error) != RS_OK) {
        rs_error_prefix(r->build.error, "%s:%d", r->json->origin, key_line(r, "explicit"));
        return RS_BAD_INPUT;
    }
    if (read_description(r) != RS_OK)
        return RS_BAD_INPUT;
    if (!rs_tableau_is_pair(r->build.table))
        return rs_build_fail(&r->build, key_line(r, "scheme"), "a pair has the scheme ark");
    for (int k = 0; k < 2; k++)
        if (!r->build.table->pair[k]->digits)
            r->build.table->pair[k]->digits = r->build.table->digits;
    return RS_OK;
}

static rs_status read_single(reader *r, const rs_load_options *options) {
    rs_form form = options->form;
    if (options->scheme == RS_SCHEME_ARK)
        return rs_build_fail(&r->build, key_line(r, "scheme"),
                             "this is one table, and the scheme ark needs two");
    const bool failed = read_form(r, &form) || check_keys(r, form) || read_arrays(r, form) ||
                        read_description(r) ||
                        rs_build_settle(&r->build, options->scheme, key_line(r, "scheme"));
    return failed ? RS_BAD_INPUT : RS_OK;
}

rs_status rs_tableau_from_json(rs_tableau **table, const rs_json *json, const cJSON *object,
                               const rs_load_options *options, rs_error *error) {
    reader r = {{.origin = json->origin, .error = error, .budget = RS_NUMBER_BUDGET}, json, object};
    const rs_status status = is_pair(object) ? read_pair(&r, options) : read_single(&r, options);
    return rs_build_finish(&r.build, table, status);
}

static bool is_table(const cJSON *node) {
    return is_described(node) || is_pair(node) ||
           rs_json_member(node, rs_json_member(node, "a") ? "m" : "alpha");
}

static void find_tables(rs_json_tables *tables, const cJSON *node) {
    if (!is_table(node)) {
        for (const cJSON *child = node->child; child; child = child->next)
            find_tables(tables, child);
        return;
    }
    const char *name = cJSON_GetStringValue(rs_json_member(node, "name"));
    if (!name)
        name = node->string ? node->string : "unnamed";
    RS_GROW(const cJSON *, tables->objects, tables->count);
    RS_GROW(rs_choice, tables->choices, tables->count);
    tables->objects[tables->count] = node;
    tables->choices[tables->count++] = (rs_choice){.name = name, .line = rs_json_line(node)};
}

void rs_json_tables_init(rs_json_tables *tables, const rs_json *json) {
    *tables = (rs_json_tables){0};
    find_tables(tables, json->root);
}

void rs_json_tables_clear(rs_json_tables *tables) {
    free((void *)tables->objects);
    free(tables->choices);
}

rs_status rs_tableau_read_json(rs_tableau **table, const char *text, const char *origin,
                               const rs_load_options *options, rs_error *error) {
    rs_json json;
    rs_status status = rs_json_parse(&json, text, origin, error);
    if (status == RS_OK)
        status = rs_tableau_from_json(table, &json, json.root, options, error);
    rs_json_clear(&json);
    return status;
}
