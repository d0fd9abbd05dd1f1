#include "report/difference_text.h"

#include <math.h>

#include "base/json_write.h"
#include "check/ball_text.h"
#include "report/diagnostic_line.h"

enum { MOST_LISTED = 20 };

static const char *const ordinals[] = {"first", "second"};

static void add_verdict(rs_text *text, const rs_difference *difference) {
    const int count = difference->entry_count;
    const rs_tableau *const *tables = difference->tables;
    if (rs_same_method(difference))
        rs_text_add(text, "SAME: the tables are one method, within the digits of both\n");
    else if (count)
        rs_text_printf(text, "DIFFERENT: %d %s in the %s form\n", count,
                       count == 1 ? "entry differs" : "entries differ",
                       rs_form_name(difference->form));
    else if (tables[0]->scheme != tables[1]->scheme)
        rs_text_printf(text, "DIFFERENT: the schemes are %s and %s\n",
                       rs_scheme_name(tables[0]->scheme), rs_scheme_name(tables[1]->scheme));
    else
        rs_text_add(text, "DIFFERENT: neither table can be put in the form of the other\n");
}

static void add_entry(rs_text *text, const rs_different_entry *entry, const char *const files[2]) {
    const int k = entry->in[1].line > 0 || entry->in[0].line == 0; /* the side with a place */
    rs_text other = {0};
    rs_text_printf(&other, "%s", files[!k]);
    if (entry->in[!k].line)
        rs_text_printf(&other, ":%d", entry->in[!k].line);
    rs_add_diagnostic_line(text, files[k], entry->in[k].line, entry->in[k].column,
                           "error: %s is %s, but %s in %s",
                           entry->in[k].label ? entry->in[k].label : entry->key, entry->in[k].value,
                           entry->in[!k].value, rs_text_string(&other));
    rs_text_clear(&other);
}

void rs_difference_add_text(rs_text *text, const rs_difference *difference,
                            const char *const files[2]) {
    add_verdict(text, difference);
    for (int k = 0; k < 2; k++) {
        const rs_tableau *table = difference->tables[k];
        rs_add_printable(text, "%-8s%s in %s: %s form, %d stages, ", ordinals[k], table->name,
                         files[k], rs_form_name(table->form), table->stages);
        if (difference->digits[k])
            rs_text_printf(text, "%d digits\n", difference->digits[k]);
        else
            rs_text_add(text, "exact\n");
    }
    if (difference->same_scheme) {
        rs_text_add(text, "gap     the largest between two entries is ");
        rs_text_add_bound(text, difference->log10_largest_gap);
        rs_text_add_char(text, '\n');
    }
    for (int k = 0; k < difference->note_count; k++)
        rs_text_printf(text, "note    %s\n", difference->notes[k]);
    for (int k = 0; k < difference->entry_count && k < MOST_LISTED; k++)
        add_entry(text, &difference->entries[k], files);
    if (difference->entry_count > MOST_LISTED)
        rs_text_printf(text, "and %d more, which --json lists\n",
                       difference->entry_count - MOST_LISTED);
}

static void add_entry_json(rs_text *text, const rs_different_entry *entry) {
    rs_text_printf(text, "\n    {\"entry\": \"%s\"", entry->key);
    for (int k = 0; k < 2; k++) {
        rs_text_printf(text, ", \"%s\": {\"value\": ", ordinals[k]);
        rs_json_add_string(text, entry->in[k].value);
        if (entry->in[k].label) {
            rs_text_add(text, ", \"name\": ");
            rs_json_add_string(text, entry->in[k].label);
        }
        if (entry->in[k].line)
            rs_text_printf(text, ", \"line\": %d", entry->in[k].line);
        rs_text_add_char(text, '}');
    }
    rs_text_add_char(text, '}');
}

void rs_difference_add_json(rs_text *text, const rs_difference *difference,
                            const char *const files[2]) {
    rs_text_printf(text, "{\n  \"same\": %s", rs_same_method(difference) ? "true" : "false");
    for (int k = 0; k < 2; k++) {
        const rs_tableau *table = difference->tables[k];
        rs_text_printf(text, ",\n  \"%s\": {\"file\": ", ordinals[k]);
        rs_json_add_string(text, files[k]);
        rs_text_add(text, ", \"name\": ");
        rs_json_add_string(text, table->name);
        rs_text_printf(text, ", \"scheme\": \"%s\", \"form\": \"%s\", \"stages\": %d, ",
                       rs_scheme_name(table->scheme), rs_form_name(table->form), table->stages);
        if (difference->digits[k])
            rs_text_printf(text, "\"exact\": false, \"digits\": %d}", difference->digits[k]);
        else
            rs_text_add(text, "\"exact\": true}");
    }
    if (difference->same_scheme) {
        rs_text_printf(text, ",\n  \"form\": \"%s\",\n  \"largest_gap\": \"",
                       rs_form_name(difference->form));
        rs_text_add_bound(text, difference->log10_largest_gap);
        rs_text_add_char(text, '"');
    }
    rs_text_add(text, ",\n  \"notes\": [");
    for (int k = 0; k < difference->note_count; k++) {
        rs_text_add(text, k ? ", " : "");
        rs_json_add_string(text, difference->notes[k]);
    }
    rs_text_add(text, "],\n  \"differences\": [");
    for (int k = 0; k < difference->entry_count; k++) {
        rs_text_add(text, k ? "," : "");
        add_entry_json(text, &difference->entries[k]);
    }
    rs_text_add(text, "]\n}\n");
}
