#include "base/json_write.h"
#include "tableau/json.h"

static void put_text(rs_json_writer *json, const char *key, const char *value) {
    if (value && *value)
        rs_json_put_string(json, key, value);
}

static void put_count(rs_json_writer *json, const char *key, int value) {
    if (value)
        rs_json_put_int(json, key, value);
}

static void put_p_claims(rs_json_writer *json, unsigned claims) {
    if (!claims)
        return;
    rs_json_begin_array(json, RS_DENSE_P_KEY, RS_JSON_INLINE);
    for (int number = 1; rs_p_bit(number) <= claims; number++)
        if (claims & rs_p_bit(number))
            rs_json_put_string(json, NULL, (const char[]){'P', (char)('0' + number), '\0'});
    rs_json_end(json);
}

static void put_row(rs_json_writer *json, const char *key, const rs_array *array, int row) {
    rs_json_begin_array(json, key, RS_JSON_INLINE);
    for (int k = row * array->columns; k < (row + 1) * array->columns; k++)
        rs_json_put_string(json, NULL, rs_number_text(&array->entries[k].number));
    rs_json_end(json);
}

static void put_part(rs_json_writer *json, const rs_tableau *table, rs_part part) {
    const char *key = rs_part_key(part, table->form);
    const rs_array *array = &table->parts[part];
    if (!rs_part_is_matrix(part)) {
        put_row(json, key, array, 0);
        return;
    }
    rs_json_begin_array(json, key, RS_JSON_LINES);
    for (int i = 0; i < array->rows; i++)
        put_row(json, NULL, array, i);
    rs_json_end(json);
}

/* `key` is NULL for the file's own table. */
static void put_table(rs_json_writer *json, const char *key, const rs_tableau *table) {
    rs_json_begin_object(json, key, RS_JSON_LINES);
    put_text(json, "format", key ? NULL : RS_TABLEAU_FORMAT);
    put_text(json, "name", table->name);
    put_text(json, "source", table->source);
    put_text(json, "command", table->command);
    put_text(json, "parent", table->parent);
    put_text(json, "scheme", rs_scheme_name(table->scheme));
    put_text(json, "form", rs_form_name(table->form));
    put_count(json, "order", table->claims.ode);
    put_count(json, "embedded_order", table->claims.embedded_ode);
    put_count(json, "dae_order", table->claims.dae);
    put_count(json, "dense_order", table->claims.dense);
    put_p_claims(json, table->dense_p_claims);
    put_count(json, "digits", table->digits);
    if (table->parts[RS_PART_DIAGONAL].rows)
        put_text(json, "gamma", rs_number_text(&table->parts[RS_PART_DIAGONAL].entries->number));
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        if (part != RS_PART_DIAGONAL && table->parts[part].rows)
            put_part(json, table, part);
    for (int k = 0; k < 2 && table->pair[k]; k++)
        put_table(json, rs_pair_key(k), table->pair[k]);
    rs_json_end(json);
}

char *rs_tableau_json(const rs_tableau *table) {
    rs_text text = {0};
    put_table(&(rs_json_writer){.text = &text}, NULL, table);
    rs_text_add_char(&text, '\n');
    return rs_text_take(&text);
}
