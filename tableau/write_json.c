#include "base/json_write.h"
#include "tableau/json.h"

typedef struct {
    rs_text text;
    int indent;
} writer;

static void add_key(writer *w, const char *key) {
    const bool first = w->text.data[w->text.length - 1] == '{';
    rs_text_printf(&w->text, "%s\n%*s\"%s\": ", first ? "" : ",", w->indent, "", key);
}

static void add_string(writer *w, const char *key, const char *value) {
    if (!value || !*value)
        return;
    add_key(w, key);
    rs_json_add_string(&w->text, value);
}

static void add_count(writer *w, const char *key, int value) {
    if (!value)
        return;
    add_key(w, key);
    rs_text_printf(&w->text, "%d", value);
}

static void add_p_claims(writer *w, unsigned claims) {
    if (!claims)
        return;
    add_key(w, RS_DENSE_P_KEY);
    for (int number = 1; rs_p_bit(number) <= claims; number++)
        if (claims & rs_p_bit(number))
            rs_text_printf(&w->text, "%s\"P%d\"", claims % rs_p_bit(number) ? ", " : "[", number);
    rs_text_add_char(&w->text, ']');
}

static void add_row(rs_text *text, const rs_tableau *table, rs_part part, int row) {
    for (int j = 0; j < table->stages; j++) {
        rs_text_add(text, j ? ", " : "[");
        rs_json_add_string(text, rs_number_text(&rs_tableau_entry(table, part, row, j)->number));
    }
    rs_text_add_char(text, ']');
}

static void add_part(writer *w, const rs_tableau *table, rs_part part) {
    add_key(w, rs_part_key(part, table->form));
    if (!rs_part_is_matrix(part)) {
        add_row(&w->text, table, part, 0);
        return;
    }
    for (int i = 0; i < table->parts[part].rows; i++) {
        rs_text_printf(&w->text, "%c\n%*s", i ? ',' : '[', w->indent + 2, "");
        add_row(&w->text, table, part, i);
    }
    rs_text_printf(&w->text, "\n%*s]", w->indent, "");
}

static void add_table(writer *w, const rs_tableau *table) {
    rs_text_add_char(&w->text, '{');
    if (!w->indent)
        rs_text_add(&w->text, "\n  \"format\": \"" RS_TABLEAU_FORMAT "\"");
    w->indent += 2;
    add_string(w, "name", table->name);
    add_string(w, "source", table->source);
    add_string(w, "command", table->command);
    if (table->scheme != RS_SCHEME_AUTO)
        add_string(w, "scheme", rs_scheme_name(table->scheme));
    add_string(w, "form", rs_form_name(table->form));
    add_count(w, "order", table->claims.ode);
    add_count(w, "embedded_order", table->claims.embedded_ode);
    add_count(w, "dae_order", table->claims.dae);
    add_count(w, "dense_order", table->claims.dense);
    add_p_claims(w, table->dense_p_claims);
    add_count(w, "digits", table->digits);
    if (table->parts[RS_PART_DIAGONAL].rows)
        add_string(w, "gamma",
                   rs_number_text(&rs_tableau_entry(table, RS_PART_DIAGONAL, 0, 0)->number));
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        if (part != RS_PART_DIAGONAL && table->parts[part].rows)
            add_part(w, table, part);
    for (int k = 0; k < 2 && table->pair[k]; k++) {
        add_key(w, rs_pair_key(k));
        add_table(w, table->pair[k]);
    }
    w->indent -= 2;
    rs_text_printf(&w->text, "\n%*s}", w->indent, "");
}

char *rs_tableau_json(const rs_tableau *table) {
    writer w = {0};
    add_table(&w, table);
    rs_text_add_char(&w.text, '\n');
    return rs_text_take(&w.text);
}
