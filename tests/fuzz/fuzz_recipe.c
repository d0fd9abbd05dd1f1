#include "rowsmith/derive.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    rs_recipe *recipe;
    rs_error error;
    if (rs_recipe_load_text(&recipe, (const char *)data, size, "in", &error) == RS_OK)
        rs_recipe_free(recipe);
    else
        promise(!recipe && strncmp(error.message, "in:", 3) == 0, error.message);
    return 0;
}
