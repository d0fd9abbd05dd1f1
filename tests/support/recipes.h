/* Deriving tables in tests. */
#ifndef RS_TESTS_RECIPES_H
#define RS_TESTS_RECIPES_H

#include "base/limits.h"
#include "conditions/evaluate.h"
#include "rowsmith/derive.h"
#include "tests/support/audit.h"

/* A scratch file of JSON that is written with ' for ". */
static inline const char *quoted_file(const char *name, const char *text) {
    char *json = rs_copy_string(text);
    for (char *at = json; (at = strchr(at, '\'')) != NULL;)
        *at = '"';
    const char *path = scratch_file(name, json);
    free(json);
    return path;
}

static inline const char *recipe_file(const char *text) {
    return quoted_file("recipe.json", text);
}

/* `name` is a recipe's text if it starts with a brace. */
static inline rs_status try_derive(rs_tableau **table, const char *name, int digits,
                                   rs_error *error) {
    rs_recipe *recipe;
    if (rs_recipe_load(&recipe, *name == '{' ? recipe_file(name) : name, error) != RS_OK)
        fail_at(__FILE__, __LINE__, name, error->message);
    const rs_status status =
        rs_derive(table, recipe, &(rs_derive_options){.digits = digits, .threads = 1}, error);
    rs_recipe_free(recipe);
    return status;
}

static inline rs_tableau *derive(const char *name, int digits) {
    rs_tableau *table;
    rs_error error;
    if (try_derive(&table, name, digits, &error) != RS_OK)
        fail_at(__FILE__, __LINE__, name, error.message);
    return table;
}

static inline const char *entry(const rs_tableau *table, rs_part part, int row, int column) {
    return rs_number_text(&rs_tableau_entry(table, part, row, column)->number);
}

static inline double value(const rs_tableau *table, rs_part part, int row, int column) {
    return rs_number_get_d(&rs_tableau_entry(table, part, row, column)->number);
}

#endif
