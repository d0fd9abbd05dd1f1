/* Derives a method from a recipe of its own and prints it as JSON: derive_method > mine.json */
#include <stdio.h>

#include <rowsmith/rowsmith.h>

/* Order 3(2) in five stages, both methods stiffly accurate. */
static const char text[] = "{\"name\": \"Mine\", \"scheme\": \"row\", \"stages\": 5,"
                           " \"order\": 3, \"embedded_order\": 2, \"gamma\": \"0.4\","
                           " \"ties\": [\"b = beta[s]\", \"bhat = beta[s-1]\","
                           "            \"alpha[s] = beta[s-1]\", \"c[s-1] = 1\"]}";

int main(void) {
    const rs_derive_options options = {.seed = 1, .digits = 40};
    rs_error error;
    rs_recipe *recipe = NULL;
    rs_tableau *table = NULL;
    rs_status status = rs_recipe_load_text(&recipe, text, sizeof text - 1, "my recipe", &error);
    if (status == RS_OK)
        status = rs_derive(&table, recipe, &options, &error);
    if (status == RS_OK) {
        char *json = rs_tableau_json(table);
        fputs(json, stdout);
        rs_free(json);
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    rs_tableau_free(table);
    rs_recipe_free(recipe);
    return status != RS_OK;
}
