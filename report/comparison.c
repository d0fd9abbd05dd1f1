/* The comparison of two tables, as text and as JSON. */
#include <math.h>

#include "base/json_write.h"
#include "base/memory.h"
#include "check/ball_text.h"
#include "check/diagnose/difference.h"
#include "report/diagnostic_line.h"
#include "rowsmith/compare.h"

enum { MOST_LISTED = 20 };

static const char *const ordinals[] = {"first", "second"};

struct rs_comparison {
    rs_tableau *tables[2];
    char *files[2];
    rs_difference difference;
};

rs_status rs_compare(rs_comparison **comparison, const rs_tableau *first, const rs_tableau *second,
                     const rs_compare_options *options, rs_error *error) {
    const rs_compare_options given = options ? *options : (rs_compare_options){0};
    *comparison = NULL;
    if (!(given.tolerance >= 0 && isfinite(given.tolerance)))
        return rs_fail(error, RS_BAD_INPUT, "the tolerance must be finite and not negative");
    rs_comparison *c = RS_NEW(rs_comparison, 1);
    *c = (rs_comparison){
        .tables = {rs_tableau_copy(first), rs_tableau_copy(second)},
        .files = {rs_copy_string(given.first_file ? given.first_file : first->name),
                  rs_copy_string(given.second_file ? given.second_file : second->name)}};
    rs_difference_init(&c->difference, c->tables[0], c->tables[1], given.tolerance);
    *comparison = c;
    return RS_OK;
}

void rs_comparison_free(rs_comparison *comparison) {
    if (!comparison)
        return;
    rs_difference_clear(&comparison->difference);
    for (int k = 0; k < 2; k++) {
        rs_tableau_free(comparison->tables[k]);
        free(comparison->files[k]);
    }
    free(comparison);
}

bool rs_comparison_same(const rs_comparison *comparison) {
    return rs_same_method(&comparison->difference);
}

static void add_verdict(rs_text *text, const rs_difference *difference) {
    const int count = difference->entry_count;
    const rs_tableau *const *tables = difference->tables;
    if (rs_same_method(difference) && difference->disagreement)
        rs_text_printf(text, "CLOSE: the entries agree within the tolerance, but %s\n",
                       difference->disagreement);
    else if (rs_same_method(difference))
        rs_text_add(text, "SAME: the tables are one method, within the digits of both\n");
    else if (count)
        rs_text_printf(text, "DIFFERENT: %d %s in the %s form\n", count,
                       count == 1 ? "entry differs" : "entries differ",
                       rs_form_name(difference->form));
    else if (difference->disagreement)
        rs_text_printf(text, "DIFFERENT: %s\n", difference->disagreement);
    else if (tables[0]->scheme != tables[1]->scheme)
        rs_text_printf(text, "DIFFERENT: the schemes are %s and %s\n",
                       rs_scheme_name(tables[0]->scheme), rs_scheme_name(tables[1]->scheme));
    else
        rs_text_add(text, "DIFFERENT: neither table can be put in the form of the other\n");
}

static void add_entry(rs_text *text, const rs_different_entry *entry, char *const files[2]) {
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

static void add_text(rs_text *text, const rs_difference *difference, char *const files[2]) {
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
    if (difference->disagreement && difference->entry_count)
        rs_text_printf(text, "note    %s\n", difference->disagreement);
    for (int k = 0; k < difference->note_count; k++)
        rs_text_printf(text, "note    %s\n", difference->notes[k]);
    for (int k = 0; k < difference->entry_count && k < MOST_LISTED; k++)
        add_entry(text, &difference->entries[k], files);
    if (difference->entry_count > MOST_LISTED)
        rs_text_printf(text, "and %d more, which --json lists\n",
                       difference->entry_count - MOST_LISTED);
}

char *rs_comparison_text(const rs_comparison *comparison) {
    rs_text text = {0};
    add_text(&text, &comparison->difference, comparison->files);
    return rs_text_take(&text);
}

static void put_entry(rs_json_writer *json, const rs_different_entry *entry) {
    rs_json_begin_object(json, NULL, RS_JSON_INLINE);
    rs_json_put_string(json, "entry", entry->key);
    for (int k = 0; k < 2; k++) {
        rs_json_begin_object(json, ordinals[k], RS_JSON_INLINE);
        rs_json_put_string(json, "value", entry->in[k].value);
        if (entry->in[k].label)
            rs_json_put_string(json, "name", entry->in[k].label);
        if (entry->in[k].line)
            rs_json_put_int(json, "line", entry->in[k].line);
        rs_json_end(json);
    }
    rs_json_end(json);
}

static void put_table(rs_json_writer *json, const rs_comparison *comparison, int side) {
    const rs_tableau *table = comparison->tables[side];
    const int digits = comparison->difference.digits[side];
    rs_json_begin_object(json, ordinals[side], RS_JSON_INLINE);
    rs_json_put_string(json, "file", comparison->files[side]);
    rs_json_put_string(json, "name", table->name);
    rs_json_put_string(json, "scheme", rs_descriptor(table)->name);
    rs_json_put_string(json, "form", rs_form_name(table->form));
    rs_json_put_int(json, "stages", table->stages);
    rs_json_put_bool(json, "exact", !digits);
    if (digits)
        rs_json_put_int(json, "digits", digits);
    rs_json_end(json);
}

char *rs_comparison_json(const rs_comparison *comparison) {
    const rs_difference *difference = &comparison->difference;
    rs_text text = {0}, gap = {0};
    rs_json_writer json = {.text = &text};
    rs_json_begin_object(&json, NULL, RS_JSON_LINES);
    rs_json_put_bool(&json, "same", rs_same_method(difference));
    put_table(&json, comparison, 0);
    put_table(&json, comparison, 1);
    if (difference->same_scheme) {
        rs_json_put_string(&json, "form", rs_form_name(difference->form));
        rs_text_add_bound(&gap, difference->log10_largest_gap);
        rs_json_put_string(&json, "largest_gap", rs_text_string(&gap));
    }
    rs_json_begin_array(&json, "notes", RS_JSON_INLINE);
    if (difference->disagreement)
        rs_json_put_string(&json, NULL, difference->disagreement);
    for (int k = 0; k < difference->note_count; k++)
        rs_json_put_string(&json, NULL, difference->notes[k]);
    rs_json_end(&json);
    rs_json_begin_array(&json, "differences", RS_JSON_LINES);
    for (int k = 0; k < difference->entry_count; k++)
        put_entry(&json, &difference->entries[k]);
    rs_json_end(&json);
    rs_json_end(&json);
    rs_text_add_char(&text, '\n');
    rs_text_clear(&gap);
    return rs_text_take(&text);
}
