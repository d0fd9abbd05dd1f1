#include "tableau/tableau.h"

#include <strings.h>

#include "base/memory.h"
#include "base/text.h"

rs_tableau *rs_tableau_new(rs_scheme scheme, rs_form form, int stages) {
    rs_tableau *table = RS_NEW(rs_tableau, 1);
    table->name = rs_copy_string("");
    table->source = rs_copy_string("");
    table->scheme = scheme;
    table->form = form;
    table->stages = stages;
    return table;
}

void rs_tableau_set_text(char **field, const char *value) {
    char *copy = rs_copy_string(value);
    free(*field);
    *field = copy;
}

rs_tableau *rs_tableau_like(const rs_tableau *table, rs_form form) {
    rs_tableau *like = rs_tableau_new(table->scheme, form, table->stages);
    rs_tableau_set_text(&like->name, table->name);
    rs_tableau_set_text(&like->source, table->source);
    rs_tableau_set_text(&like->command, table->command);
    like->digits = table->digits;
    like->claims = table->claims;
    return like;
}

void rs_tableau_add_conflict(rs_tableau *table, bool dense, const char *entry, const char *given,
                             const char *suggested, const char *message) {
    RS_GROW(rs_conflict, table->conflicts, table->conflict_count);
    table->conflicts[table->conflict_count++] =
        (rs_conflict){dense, rs_copy_string(entry), rs_copy_string(given),
                      rs_copy_string(suggested), rs_copy_string(message)};
}

static int entry_count(const rs_array *array) {
    return array->rows * array->columns;
}

rs_tableau *rs_tableau_copy(const rs_tableau *table) {
    rs_tableau *copy = rs_tableau_like(table, table->form);
    rs_tableau_set_text(&copy->reading, table->reading);
    for (rs_part part = 0; part < RS_PART_COUNT; part++) {
        rs_tableau_shape(copy, part, table->parts[part].rows);
        for (int k = 0; k < entry_count(&copy->parts[part]); k++) {
            const rs_entry *from = &table->parts[part].entries[k];
            rs_entry *to = &copy->parts[part].entries[k];
            rs_number_set(&to->number, &from->number);
            to->label = rs_copy_string(from->label);
            to->line = from->line;
            to->implied = from->implied;
        }
    }
    for (int k = 0; k < table->conflict_count; k++) {
        const rs_conflict *from = &table->conflicts[k];
        rs_tableau_add_conflict(copy, from->dense, from->entry, from->given, from->suggested,
                                from->message);
    }
    return copy;
}

static void array_clear(rs_array *array) {
    for (int k = 0; k < entry_count(array); k++) {
        rs_number_clear(&array->entries[k].number);
        free(array->entries[k].label);
    }
    free(array->entries);
}

void rs_tableau_shape(rs_tableau *table, rs_part part, int rows) {
    rs_array *array = &table->parts[part];
    array_clear(array);
    array->rows = rows;
    array->columns = part == RS_PART_DIAGONAL ? 1 : table->stages;
    array->entries = RS_NEW(rs_entry, entry_count(array));
    for (int k = 0; k < entry_count(array); k++)
        rs_number_init(&array->entries[k].number);
}

void rs_tableau_free(rs_tableau *table) {
    if (!table)
        return;
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        array_clear(&table->parts[part]);
    for (int k = 0; k < table->conflict_count; k++) {
        free(table->conflicts[k].entry);
        free(table->conflicts[k].given);
        free(table->conflicts[k].suggested);
        free(table->conflicts[k].message);
    }
    free(table->conflicts);
    free(table->name);
    free(table->source);
    free(table->reading);
    free(table->command);
    free(table);
}

const char *rs_tableau_name(const rs_tableau *table) {
    return table->name;
}

rs_scheme rs_tableau_scheme(const rs_tableau *table) {
    return table->scheme;
}

int rs_tableau_stages(const rs_tableau *table) {
    return table->stages;
}

char *rs_tableau_entry_name(const rs_tableau *table, rs_part part, int row, int column) {
    const char *label = rs_tableau_entry(table, part, row, column)->label;
    const char *key = rs_part_key(part, table->form);
    if (label || part == RS_PART_DIAGONAL)
        return rs_copy_string(label ? label : key);
    if (rs_part_is_matrix(part))
        return rs_format("%s[%d,%d]", key, row + 1, column + 1);
    return rs_format("%s[%d]", key, column + 1);
}

int rs_tableau_written_digits(const rs_tableau *table) {
    int digits = 0;
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < entry_count(&table->parts[part]); k++)
            digits = FLINT_MAX(digits, table->parts[part].entries[k].number.digits);
    return digits;
}

bool rs_tableau_is_rational(const rs_tableau *table) {
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < entry_count(&table->parts[part]); k++)
            if (table->parts[part].entries[k].number.irrational)
                return false;
    return true;
}

bool rs_part_is_matrix(rs_part part) {
    return part == RS_PART_STAGE || part == RS_PART_COUPLING || part == RS_PART_DENSE;
}

const char *rs_part_key(rs_part part, rs_form form) {
    static const char *const keys[RS_PART_COUNT][2] = {{"alpha", "a"},
                                                       {"gamma", "c"},
                                                       {NULL, "gamma"},
                                                       {"b", "m"},
                                                       {"bhat", "e"},
                                                       {"dense", "h"},
                                                       {"alpha_sums", "alpha_sums"},
                                                       {"gamma_sums", "gamma_sums"}};
    return keys[part][form == RS_FORM_TRANSFORMED];
}

static const char *const scheme_names[] = {"auto", "row", "da", "rk"};
static const char *const form_names[] = {"auto", "classical", "transformed"};

const char *rs_scheme_name(rs_scheme scheme) {
    return scheme_names[scheme];
}

const char *rs_form_name(rs_form form) {
    return form_names[form];
}

static int index_of(const char *name, const char *const *names, int count) {
    while (--count > 0 && strcasecmp(name, names[count]) != 0)
        continue;
    return count;
}

rs_scheme rs_scheme_named(const char *name) {
    return (rs_scheme)index_of(name, scheme_names, RS_COUNT(scheme_names));
}

rs_form rs_form_named(const char *name) {
    return (rs_form)index_of(name, form_names, RS_COUNT(form_names));
}
