#include "base/json.h"
#include "base/limits.h"
#include "base/memory.h"
#include "tableau/read.h"

static rs_status read_row(rs_tableau *table, rs_part part, int row, const rs_json *json,
                          const cJSON *node, rs_error *error) {
    if (!cJSON_IsArray(node) || cJSON_GetArraySize(node) > table->stages)
        return rs_json_fail(error, json, node, "%s needs rows of %d numbers",
                            rs_part_key(part, table->form), table->stages);
    rs_status status = RS_OK;
    int column = 0;
    for (const cJSON *item = node->child; item && status == RS_OK; item = item->next, column++) {
        rs_entry *entry = rs_tableau_entry(table, part, row, column);
        char *name = rs_tableau_entry_name(table, part, row, column);
        entry->line = rs_json_line(item);
        status = rs_json_number(&entry->number, json, item, name, error);
        free(name);
    }
    return status;
}

static rs_status read_part(rs_tableau *table, rs_part part, const rs_json *json, rs_error *error) {
    const char *key = rs_part_key(part, table->form);
    const cJSON *node = key ? rs_json_member(json->root, key) : NULL;
    if (!node)
        return RS_OK;
    rs_tableau_shape(table, part, rs_part_is_matrix(part) ? cJSON_GetArraySize(node) : 1);
    if (part == RS_PART_DIAGONAL)
        return rs_json_number(&rs_tableau_entry(table, part, 0, 0)->number, json, node, key, error);
    if (!rs_part_is_matrix(part))
        return read_row(table, part, 0, json, node, error);
    rs_status status = RS_OK;
    int row = 0;
    for (const cJSON *item = node->child; item && status == RS_OK; item = item->next)
        status = read_row(table, part, row++, json, item, error);
    return status;
}

static rs_status read_table(rs_tableau **result, const rs_json *json,
                            const rs_load_options *options, rs_error *error) {
    const cJSON *root = json->root;
    const rs_form form = rs_json_member(root, "m") ? RS_FORM_TRANSFORMED : RS_FORM_CLASSICAL;
    const int stages = cJSON_GetArraySize(rs_json_member(root, rs_part_key(RS_PART_WEIGHTS, form)));
    const char *scheme = "", *name = "", *source = "", *command = NULL;
    if (stages < 1 || stages > RS_MAX_STAGES)
        return rs_json_fail(error, json, root, "a table needs 1 to %d weights", RS_MAX_STAGES);
    rs_tableau *table = *result = rs_tableau_new(options->scheme, form, stages);
    rs_claims *claims = &table->claims;
    if (rs_json_get_string(&scheme, json, root, "scheme", error) ||
        rs_json_get_string(&name, json, root, "name", error) ||
        rs_json_get_string(&source, json, root, "source", error) ||
        rs_json_get_string(&command, json, root, "command", error) ||
        rs_json_get_int(&claims->ode, json, root, "order", 0, RS_MAX_ORDER, error) ||
        rs_json_get_int(&claims->embedded_ode, json, root, "embedded_order", 0, RS_MAX_ORDER,
                        error) ||
        rs_json_get_int(&claims->dae, json, root, "dae_order", 0, RS_MAX_ORDER, error) ||
        rs_json_get_int(&claims->dense, json, root, "dense_order", 0, RS_MAX_ORDER, error) ||
        rs_json_get_int(&table->digits, json, root, "digits", 1, RS_MAX_DIGITS, error))
        return RS_BAD_INPUT;
    rs_tableau_set_text(&table->name, name);
    rs_tableau_set_text(&table->source, source);
    rs_tableau_set_text(&table->command, command);
    if (table->scheme == RS_SCHEME_AUTO)
        table->scheme = rs_scheme_named(scheme);
    rs_status status = RS_OK;
    for (rs_part part = 0; part < RS_PART_COUNT && status == RS_OK; part++)
        status = read_part(table, part, json, error);
    return status;
}

rs_status rs_tableau_read(rs_tableau **table, const char *bytes, size_t length, const char *origin,
                          const rs_load_options *options, rs_error *error) {
    *table = NULL;
    rs_text text = {0};
    rs_text_append(&text, bytes, length);
    rs_json json;
    rs_status status = rs_json_parse(&json, rs_text_string(&text), origin, error);
    if (status == RS_OK)
        status = read_table(table, &json, options, error);
    if (status != RS_OK) {
        rs_tableau_free(*table);
        *table = NULL;
    }
    rs_json_clear(&json);
    rs_text_clear(&text);
    return status;
}
