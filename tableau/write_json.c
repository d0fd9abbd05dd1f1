#include "base/json.h"
#include "tableau/json.h"

static void add_string(rs_text *text, const char *key, const char *value) {
    if (!value || !*value)
        return;
    rs_text_printf(text, ",\n  \"%s\": ", key);
    rs_json_add_string(text, value);
}

static void add_count(rs_text *text, const char *key, int value) {
    if (value)
        rs_text_printf(text, ",\n  \"%s\": %d", key, value);
}

static void add_row(rs_text *text, const rs_tableau *table, rs_part part, int row) {
    for (int j = 0; j < table->stages; j++) {
        rs_text_add(text, j ? ", " : "[");
        rs_json_add_string(text, rs_number_text(&rs_tableau_entry(table, part, row, j)->number));
    }
    rs_text_add_char(text, ']');
}

static void add_part(rs_text *text, const rs_tableau *table, rs_part part) {
    rs_text_printf(text, ",\n  \"%s\": ", rs_part_key(part, table->form));
    if (!rs_part_is_matrix(part)) {
        add_row(text, table, part, 0);
        return;
    }
    for (int i = 0; i < table->parts[part].rows; i++) {
        rs_text_add(text, i ? ",\n    " : "[\n    ");
        add_row(text, table, part, i);
    }
    rs_text_add(text, "\n  ]");
}

char *rs_tableau_json(const rs_tableau *table) {
    rs_text text = {0};
    rs_text_add(&text, "{\n  \"format\": \"" RS_TABLEAU_FORMAT "\"");
    add_string(&text, "name", table->name);
    add_string(&text, "source", table->source);
    add_string(&text, "command", table->command);
    if (table->scheme != RS_SCHEME_AUTO)
        add_string(&text, "scheme", rs_scheme_name(table->scheme));
    add_string(&text, "form", rs_form_name(table->form));
    add_count(&text, "order", table->claims.ode);
    add_count(&text, "embedded_order", table->claims.embedded_ode);
    add_count(&text, "dae_order", table->claims.dae);
    add_count(&text, "dense_order", table->claims.dense);
    add_count(&text, "digits", table->digits);
    if (rs_tableau_has(table, RS_PART_DIAGONAL))
        add_string(&text, "gamma",
                   rs_number_text(&rs_tableau_entry(table, RS_PART_DIAGONAL, 0, 0)->number));
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        if (part != RS_PART_DIAGONAL && rs_tableau_has(table, part))
            add_part(&text, table, part);
    rs_text_add(&text, "\n}\n");
    return rs_text_take(&text);
}
