#include "tableau/tableau.h"

#include <string.h>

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
    rs_tableau_set_text(&like->parent, table->parent);
    like->digits = table->digits;
    like->claims = table->claims;
    like->dense_p_claims = table->dense_p_claims;
    return like;
}

void rs_tableau_add_file_fault(rs_tableau *table, const rs_file_fault *fault) {
    RS_GROW(rs_file_fault, table->file_faults, table->file_fault_count);
    rs_file_fault *copy = &table->file_faults[table->file_fault_count++];
    *copy = *fault;
    copy->entry = rs_copy_string(fault->entry);
    copy->given = rs_copy_string(fault->given);
    copy->suggested = rs_copy_string(fault->suggested);
    copy->message = rs_copy_string(fault->message);
}

void rs_tableau_add_variable(rs_tableau *table, const char *role, const char *name, int line) {
    RS_GROW(rs_file_variable, table->variables, table->variable_count);
    table->variables[table->variable_count++] =
        (rs_file_variable){rs_copy_string(role), rs_copy_string(name), line};
}

static void array_init(rs_array *array, int rows, int columns) {
    *array = (rs_array){rows, columns, RS_NEW(rs_entry, rows * columns)};
    for (int k = 0; k < rs_array_size(array); k++)
        rs_number_init(&array->entries[k].number);
}

static void array_clear(rs_array *array) {
    for (int k = 0; k < rs_array_size(array); k++) {
        rs_number_clear(&array->entries[k].number);
        free(array->entries[k].label);
    }
    free(array->entries);
    *array = (rs_array){0};
}

static void array_set(rs_array *copy, const rs_array *array) {
    array_clear(copy);
    array_init(copy, array->rows, array->columns);
    for (int k = 0; k < rs_array_size(array); k++) {
        rs_entry *entry = &copy->entries[k];
        *entry = array->entries[k];
        entry->label = rs_copy_string(entry->label);
        rs_number_init(&entry->number);
        rs_number_set(&entry->number, &array->entries[k].number);
    }
}

rs_tableau *rs_tableau_copy(const rs_tableau *table) {
    rs_tableau *copy = rs_tableau_like(table, table->form);
    rs_tableau_set_text(&copy->reading, table->reading);
    copy->line = table->line;
    copy->column = table->column;
    copy->error_sign = table->error_sign;
    copy->embedded_as_error = table->embedded_as_error;
    copy->stored_form = table->stored_form;
    array_set(&copy->stored, &table->stored);
    array_set(&copy->error_weights, &table->error_weights);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        array_set(&copy->parts[part], &table->parts[part]);
    for (int k = 0; k < table->file_fault_count; k++)
        rs_tableau_add_file_fault(copy, &table->file_faults[k]);
    for (int k = 0; k < table->variable_count; k++)
        rs_tableau_add_variable(copy, table->variables[k].role, table->variables[k].name,
                                table->variables[k].line);
    for (int k = 0; k < 2 && table->pair[k]; k++)
        copy->pair[k] = rs_tableau_copy(table->pair[k]);
    return copy;
}

void rs_tableau_shape(rs_tableau *table, rs_part part, int rows) {
    array_clear(&table->parts[part]);
    array_init(&table->parts[part], rows, part == RS_PART_DIAGONAL ? 1 : table->stages);
    if (part == RS_PART_EMBEDDED)
        array_clear(&table->error_weights);
}

void rs_tableau_shape_stored(rs_tableau *table, rs_stored_form form, int rows, int columns) {
    table->stored_form = form;
    array_clear(&table->stored);
    array_init(&table->stored, rows, columns);
}

void rs_tableau_free(rs_tableau *table) {
    if (!table)
        return;
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        array_clear(&table->parts[part]);
    array_clear(&table->stored);
    array_clear(&table->error_weights);
    for (int k = 0; k < table->file_fault_count; k++) {
        free(table->file_faults[k].entry);
        free(table->file_faults[k].given);
        free(table->file_faults[k].suggested);
        free(table->file_faults[k].message);
    }
    for (int k = 0; k < table->variable_count; k++) {
        free(table->variables[k].role);
        free(table->variables[k].name);
    }
    rs_tableau_free(table->pair[RS_EXPLICIT]);
    rs_tableau_free(table->pair[RS_IMPLICIT]);
    free(table->file_faults);
    free(table->variables);
    free(table->name);
    free(table->source);
    free(table->reading);
    free(table->command);
    free(table->parent);
    free(table);
}

static rs_status check_pair(const rs_tableau *first, const rs_tableau *second, rs_error *error) {
    if (first->scheme != RS_SCHEME_RK || second->scheme != RS_SCHEME_RK)
        return rs_fail(error, RS_BAD_INPUT, "both tables of a pair must have the scheme rk");
    if (first->stages != second->stages)
        return rs_fail(error, RS_BAD_INPUT,
                       "the explicit table has %d stages, but the implicit table has %d",
                       first->stages, second->stages);
    if (!rs_tableau_is_explicit(first))
        return rs_fail(error, RS_BAD_INPUT,
                       "the explicit table of the pair has an entry on or above its diagonal");
    return RS_OK;
}

rs_status rs_tableau_pair(rs_tableau **pair, rs_tableau *explicit_table, rs_tableau *implicit_table,
                          rs_error *error) {
    *pair = NULL;
    if (check_pair(explicit_table, implicit_table, error) != RS_OK) {
        rs_tableau_free(explicit_table);
        rs_tableau_free(implicit_table);
        return RS_BAD_INPUT;
    }
    *pair = rs_tableau_new(RS_SCHEME_ARK, RS_FORM_CLASSICAL, explicit_table->stages);
    rs_tableau_set_text(&(*pair)->name, explicit_table->name);
    (*pair)->line = explicit_table->line;
    (*pair)->column = explicit_table->column;
    (*pair)->pair[RS_EXPLICIT] = explicit_table;
    (*pair)->pair[RS_IMPLICIT] = implicit_table;
    return RS_OK;
}

rs_status rs_tableau_refuse_pair(const rs_tableau *table, const char *user, rs_error *error) {
    if (!rs_tableau_is_pair(table))
        return RS_OK;
    return rs_fail(error, RS_UNSUPPORTED,
                   "%s takes no IMEX pair (scheme ark); --table explicit or --table implicit picks "
                   "one of its two tables",
                   user);
}

void rs_tableau_derive_embedded(rs_tableau *table, int sign) {
    array_set(&table->error_weights, &table->parts[RS_PART_EMBEDDED]);
    table->error_sign = sign;
    for (int j = 0; j < table->stages; j++) {
        rs_entry *entry = rs_tableau_entry(table, RS_PART_EMBEDDED, 0, j);
        rs_number_add_signed(&entry->number,
                             &rs_tableau_entry(table, RS_PART_WEIGHTS, 0, j)->number, -sign,
                             &entry->number);
        rs_tableau_set_text(&entry->label, NULL);
    }
}

/* False once someone has changed b or bhat, as refinement does. */
static bool has_current_error_weights(const rs_tableau *table) {
    bool current = table->error_weights.rows > 0;
    rs_number derived;
    rs_number_init(&derived);
    for (int j = 0; current && j < table->stages; j++) {
        rs_number_add_signed(&derived, &rs_tableau_entry(table, RS_PART_WEIGHTS, 0, j)->number,
                             -table->error_sign, &table->error_weights.entries[j].number);
        current = fmpq_equal(derived.value,
                             rs_tableau_entry(table, RS_PART_EMBEDDED, 0, j)->number.value);
    }
    rs_number_clear(&derived);
    return current;
}

static void restore_error_weights(rs_tableau *table) {
    if (!has_current_error_weights(table))
        return;
    array_set(&table->parts[RS_PART_EMBEDDED], &table->error_weights);
    array_clear(&table->error_weights);
    table->embedded_as_error = table->error_sign;
}

rs_tableau *rs_tableau_copy_as_written(const rs_tableau *table) {
    rs_tableau *copy = rs_tableau_copy(table);
    restore_error_weights(copy);
    for (int k = 0; k < 2 && copy->pair[k]; k++)
        restore_error_weights(copy->pair[k]);
    return copy;
}

const char *rs_tableau_name(const rs_tableau *table) {
    return table->name;
}

void rs_tableau_rename(rs_tableau *table, const char *name) {
    rs_tableau_set_text(&table->name, name ? name : "");
}

rs_scheme rs_tableau_scheme(const rs_tableau *table) {
    return table->scheme;
}

int rs_tableau_stages(const rs_tableau *table) {
    return table->stages;
}

rs_entry *rs_tableau_next(const rs_tableau *table, rs_position *cursor) {
    for (; cursor->part < rs_tableau_part_count(table); cursor->part++, cursor->column = 0) {
        const rs_array *array = rs_tableau_array(table, cursor->part);
        if (cursor->column < rs_array_size(array))
            return &array->entries[cursor->column++];
    }
    return NULL;
}

char *rs_tableau_entry_name(const rs_tableau *table, rs_part part, int row, int column) {
    if (rs_tableau_is_pair(table))
        return rs_tableau_entry_name(table->pair[part / RS_PART_COUNT], rs_part_within(part), row,
                                     column);
    const char *label = rs_tableau_entry(table, part, row, column)->label;
    const bool error = part == RS_PART_EMBEDDED && table->embedded_as_error;
    const char *key = error ? "e" : rs_part_key(part, table->form);
    if (label || part == RS_PART_DIAGONAL)
        return rs_copy_string(label ? label : key);
    if (rs_part_is_matrix(part))
        return rs_format("%s[%d,%d]", key, row + 1, column + 1);
    return rs_format("%s[%d]", key, column + 1);
}

bool rs_tableau_is_explicit(const rs_tableau *table) {
    for (int i = 0; i < table->stages; i++)
        for (int j = i; j < table->stages; j++)
            if (!fmpq_is_zero(rs_tableau_entry(table, RS_PART_STAGE, i, j)->number.value))
                return false;
    return true;
}

int rs_tableau_written_digits(const rs_tableau *table) {
    int digits = 0;
    rs_position cursor = {0};
    for (const rs_entry *entry; (entry = rs_tableau_next(table, &cursor));)
        digits = FLINT_MAX(digits, entry->number.digits);
    return digits;
}

slong rs_tableau_height_bits(const rs_tableau *table) {
    slong bits = 0;
    rs_position cursor = {0};
    for (const rs_entry *entry; (entry = rs_tableau_next(table, &cursor));)
        bits = FLINT_MAX(bits, (slong)fmpq_height_bits(entry->number.value));
    return bits;
}

bool rs_tableau_is_rational(const rs_tableau *table) {
    rs_position cursor = {0};
    for (const rs_entry *entry; (entry = rs_tableau_next(table, &cursor));)
        if (entry->number.irrational)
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

static const char *const form_names[] = {"auto", "classical", "transformed"};

const char *rs_pair_key(int which) {
    return which == RS_EXPLICIT ? "explicit" : "implicit";
}

const char *rs_form_name(rs_form form) {
    return (unsigned)form < (unsigned)RS_COUNT(form_names) ? form_names[form] : "";
}

rs_form rs_form_named(const char *name) {
    int k = RS_COUNT(form_names) - 1;
    while (k > 0 && !rs_is_keyword(name, form_names[k]))
        k--;
    return (rs_form)k;
}
