#include "rowsmith/arrays.h"

#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "tableau/build.h"

/* What follows "explicit." or "implicit." in a key, or NULL if it does not start so. */
static const char *key_within(const char *key, int which) {
    const size_t length = strlen(rs_pair_key(which));
    return strncmp(key, rs_pair_key(which), length) == 0 && key[length] == '.' ? key + length + 1
                                                                               : NULL;
}

/* RS_PART_COUNT if the form has no such key. */
static rs_part part_named(const char *key, rs_form form) {
    rs_part part = 0;
    while (part < RS_PART_COUNT &&
           !(rs_part_key(part, form) && strcmp(rs_part_key(part, form), key) == 0))
        part++;
    return part;
}

static const rs_array *array_named(const rs_tableau *table, const char *key) {
    if (rs_tableau_is_pair(table)) {
        const int which = key_within(key, RS_IMPLICIT) ? RS_IMPLICIT : RS_EXPLICIT;
        const char *inner = key_within(key, which);
        return inner ? array_named(table->pair[which], inner) : NULL;
    }
    const rs_part part = part_named(key, table->form);
    return part < RS_PART_COUNT ? &table->parts[part] : NULL;
}

int rs_tableau_rows(const rs_tableau *table, const char *key) {
    const rs_array *array = array_named(table, key);
    return array ? array->rows : 0;
}

static const rs_number *number_at(const rs_tableau *table, const char *key, int row, int column) {
    const rs_array *array = array_named(table, key);
    if (!array || row < 0 || row >= array->rows || column < 0 || column >= array->columns)
        return NULL;
    return &array->entries[row * array->columns + column].number;
}

const char *rs_tableau_entry_text(const rs_tableau *table, const char *key, int row, int column) {
    const rs_number *number = number_at(table, key, row, column);
    return number ? rs_number_text(number) : NULL;
}

double rs_tableau_entry_value(const rs_tableau *table, const char *key, int row, int column) {
    const rs_number *number = number_at(table, key, row, column);
    return number ? rs_number_get_d(number) : NAN;
}

char *rs_tableau_entry_fraction(const rs_tableau *table, const char *key, int row, int column) {
    const rs_number *number = number_at(table, key, row, column);
    if (!number || number->irrational)
        return NULL;
    char *digits = fmpq_get_str(NULL, 10, number->value), *copy = rs_copy_string(digits);
    flint_free(digits);
    return copy;
}

static rs_status set_shortest(rs_number *number, double value, rs_error *error) {
    if (!isfinite(value))
        return rs_fail(error, RS_BAD_INPUT, "%g is not a finite number", value);
    rs_status status = RS_OK;
    for (int digits = 15; digits <= 17 && status == RS_OK; digits++) {
        char *text = rs_format("%.*g", digits, value);
        status = rs_number_parse(number, text, error);
        free(text);
        if (rs_number_get_d(number) == value)
            break;
    }
    return status;
}

static rs_status fill_part(rs_builder *builder, const char *key, const rs_named_array *given) {
    rs_tableau *table = builder->table;
    rs_error *error = builder->error;
    const rs_part part = part_named(key, table->form);
    if (part == RS_PART_COUNT || rs_tableau_has(table, part))
        return rs_fail(error, RS_BAD_INPUT, "\"%s\" is no key of the %s form, or is given twice",
                       given->key, rs_form_name(table->form));
    const int most = part == RS_PART_DENSE     ? RS_MAX_STAGES
                     : rs_part_is_matrix(part) ? table->stages
                                               : 1;
    if (given->rows > most || given->rows < (part == RS_PART_DENSE ? 1 : most))
        return rs_fail(error, RS_BAD_INPUT, "%s has %d rows, and needs %s%d", given->key,
                       given->rows, part == RS_PART_DENSE ? "1 to " : "", most);
    if (!given->values == !given->texts)
        return rs_fail(error, RS_BAD_INPUT, "%s needs either values or texts", given->key);
    rs_tableau_shape(table, part, given->rows);
    const rs_array *array = &table->parts[part];
    for (int k = 0; k < rs_array_size(array); k++) {
        rs_number *number = &array->entries[k].number;
        if ((given->texts ? rs_number_parse_within(number, given->texts[k], &builder->budget, error)
                          : set_shortest(number, given->values[k], error)) != RS_OK) {
            rs_error_prefix(error, "%s[%d,%d]", given->key, k / array->columns + 1,
                            k % array->columns + 1);
            return RS_BAD_INPUT;
        }
    }
    return RS_OK;
}

typedef struct {
    const char *name;
    int stages, count;
    const rs_named_array *arrays;
} request;

/* One table, or with `which` not negative that table of a pair. */
static rs_status create_single(rs_tableau **table, const request *r, rs_scheme scheme, int which,
                               rs_error *error) {
    rs_form form = RS_FORM_CLASSICAL;
    for (int k = 0; k < r->count; k++)
        if (part_named(r->arrays[k].key, RS_FORM_TRANSFORMED) == RS_PART_STAGE)
            form = RS_FORM_TRANSFORMED;
    rs_builder builder = {.table = rs_tableau_new(scheme, form, r->stages),
                          .origin = r->name,
                          .error = error,
                          .budget = RS_NUMBER_BUDGET};
    rs_tableau_set_text(&builder.table->name, r->name);
    rs_status status = RS_OK;
    for (int k = 0; k < r->count && status == RS_OK; k++) {
        const char *key = r->arrays[k].key, *inner = which < 0 ? key : key_within(key, which);
        if (inner)
            status = fill_part(&builder, inner, &r->arrays[k]);
        else if (!key_within(key, !which))
            status =
                rs_fail(error, RS_BAD_INPUT,
                        "in a pair, \"%s\" must start with \"explicit.\" or \"implicit.\"", key);
    }
    for (rs_part part = 0; part <= RS_PART_WEIGHTS && status == RS_OK; part++) {
        const bool needed = part == RS_PART_COUPLING ? rs_scheme_of(scheme)->coupled
                                                     : rs_part_key(part, form) != NULL;
        if (needed && !rs_tableau_has(builder.table, part))
            status = rs_fail(error, RS_BAD_INPUT, "the %s table needs the array \"%s\"",
                             which < 0 ? rs_scheme_name(scheme) : rs_pair_key(which),
                             rs_part_key(part, form));
    }
    if (status == RS_OK)
        status = rs_build_settle(&builder, RS_SCHEME_AUTO, 0);
    return rs_build_finish(&builder, table, status);
}

rs_status rs_tableau_create(rs_tableau **table, const char *name, rs_scheme scheme, int stages,
                            const rs_named_array *arrays, int count, rs_error *error) {
    *table = NULL;
    const request r = {name ? name : "unnamed", stages, count, arrays};
    if (scheme < 1 || (int)scheme > rs_scheme_count())
        return rs_fail(error, RS_BAD_INPUT, "a table from arrays needs its scheme");
    if (stages < 1 || stages > RS_MAX_STAGES)
        return rs_fail(error, RS_BAD_INPUT, "a table has 1 to %d stages, not %d", RS_MAX_STAGES,
                       stages);
    if (!rs_scheme_of(scheme)->paired)
        return create_single(table, &r, scheme, -1, error);
    rs_tableau *members[2] = {0};
    for (int which = RS_EXPLICIT; which <= RS_IMPLICIT; which++)
        if (create_single(&members[which], &r, RS_SCHEME_RK, which, error)) {
            rs_tableau_free(members[RS_EXPLICIT]);
            return RS_BAD_INPUT;
        }
    return rs_tableau_pair(table, members[RS_EXPLICIT], members[RS_IMPLICIT], error);
}
