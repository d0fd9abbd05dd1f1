/* Grid cells for the small KPP model in tests/data/cells/. */
#ifndef RS_TESTS_SUPPORT_CELLS_H
#define RS_TESTS_SUPPORT_CELLS_H

#include "base/random.h"
#include "tests/support/support.h"

#define CELLS "tests/data/cells/"

/* Writes cells with random states and rates to a new scratch folder, and returns its path. */
static inline const char *write_cells(const char *name, int sites, int each, uint64_t seed) {
    static const struct {
        const char *name;
        double typical;
    } values[] = {{"NO", 5e9},   {"NO2", 1e10}, {"O3", 1e12},  {"OH", 2e6},   {"HO2", 1e8},
                  {"RH", 1e11},  {"POx", 0},    {"LRH", 0},    {"H2O", 2e17}, {"O2", 5e18},
                  {"R1", 3e-3},  {"R2", 1e-23}, {"R3", 2e-14}, {"R4", 5e-12}, {"R5", 8e-12},
                  {"R6", 1e-11}, {"R7", 5e-12}, {"R8", 2e-38}};
    require(run("mkdir $TMP/%s", name).status == 0);
    rs_random random = rs_random_stream(seed, 0);
    for (int cell = 0; cell < sites * each; cell++) {
        rs_text text = {0};
        rs_text_printf(&text, "Init KPP Timestep: %g\nName, Value\n",
                       900 * rs_random_uniform(&random));
        for (int k = 0; k < RS_COUNT(values); k++)
            rs_text_printf(&text, "%s, %g\n", values[k].name,
                           values[k].typical * exp(0.7 * rs_random_normal(&random)));
        char *file = rs_format("%s/site%d_%d.txt", name, cell / each, cell);
        scratch_file(file, text.data);
        free(file);
        rs_text_clear(&text);
    }
    return scratch_path(name);
}

/* The number behind the first `key` that follows `place`. */
static inline double number_after(const char *text, const char *place, const char *key) {
    assert_contains(text, place);
    assert_contains(strstr(text, place), key);
    return strtod(strstr(strstr(text, place), key) + strlen(key), NULL);
}

#endif
