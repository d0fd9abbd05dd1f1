/* A race of two tables on grid cells, from reading the files to the last run. The model is made up
 * here, with about as many species, reactions and steps for a cell as GEOS-Chem's has. */
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/status.h"
#include "base/text.h"
#include "rowsmith/race.h"

/* The second size has ten times the species in a tenth of the cells, so the two take the same time
 * and memory if these grow linearly. A dense Jacobian would make them ten times larger. */
static const struct { int gases, cells; } sizes[] = {{142, 1000}, {1447, 100}};
static const double most_seconds = 60, most_growth = 2;

/* Organic gas k is Gk, with the peroxy radical Pk. In an equation, # stands for k, and @ for the
 * smaller gas that it breaks into. */
typedef struct {
    const char *text;
    double typical;
} item;

static const item common_species[] = {{"NO", 2e9}, {"NO2", 1e10}, {"O3", 1e12},
                                      {"OH", 2e6}, {"HO2", 1e8},  {"HNO3", 1e9}};
static const item common_equations[] = {
    {"NO2 + hv = NO + O3", 3e-3},   {"NO + O3 = NO2", 2e-14},   {"O3 + hv = 2OH", 2e-6},
    {"HO2 + NO = OH + NO2", 8e-12}, {"OH + NO2 = HNO3", 1e-11}, {"HO2 + HO2 = O3", 3e-12}};
static const item gas_species[] = {{"G#", 1e9}, {"P#", 1e6}};
static const item gas_equations[] = {
    {"G# + OH = P#", 1e-11},          {"G# + O3 = 0.5OH + G@", 1e-17},
    {"G# + hv = HO2 + P@", 1e-5},     {"P# + NO = NO2 + HO2 + G@", 8e-12},
    {"P# + HO2 = 0.4OH + G#", 1e-11}, {"P# = OH + G@", 1e-2}};

typedef struct {
    rs_text model, cell;
    rs_random random;
    int equations;
} writer;

static void add_item(writer *w, item it, int gas, bool equation) {
    rs_text text = {0};
    for (const char *at = it.text; *at; at++)
        if (*at == '#' || *at == '@')
            rs_text_printf(&text, "%d", *at == '#' ? gas : gas / 2);
        else
            rs_text_add_char(&text, *at);
    const double value = it.typical * exp(0.7 * rs_random_normal(&w->random));
    rs_text_printf(&w->model, equation ? "%s : 1;\n" : "%s = IGNORE;\n", text.data);
    if (equation)
        rs_text_printf(&w->cell, "R%d, %.16e\n", ++w->equations, value);
    else
        rs_text_printf(&w->cell, "%s, %.16e\n", text.data, value);
    rs_text_clear(&text);
}

/* Cell `number` as a sample, and the model, which is the same for every cell. */
static writer describe(int gases, int number) {
    writer w = {.random = rs_random_stream(0, (uint64_t)number)};
    rs_text_add(&w.model, "#DEFVAR\n");
    rs_text_add(&w.cell, "Init KPP Timestep: 300\nName, Value\n");
    for (int k = 0; k < RS_COUNT(common_species); k++)
        add_item(&w, common_species[k], 0, false);
    for (int gas = 0; gas < gases; gas++)
        for (int k = 0; k < RS_COUNT(gas_species); k++)
            add_item(&w, gas_species[k], gas, false);
    rs_text_add(&w.model, "#EQUATIONS\n");
    for (int k = 0; k < RS_COUNT(common_equations); k++)
        add_item(&w, common_equations[k], 0, true);
    for (int gas = 0; gas < gases; gas++)
        for (int k = 0; k < RS_COUNT(gas_equations); k++)
            add_item(&w, gas_equations[k], gas, true);
    return w;
}

static char *cell_path(const char *folder, int number) {
    return rs_format("%s/site_%d.txt", folder, number);
}

/* The files are not kept, so they need not be written safely. */
static void write_text(const char *path, const rs_text *text) {
    FILE *file = fopen(path, "w");
    if (file) {
        fputs(text->data, file);
        fclose(file);
    }
}

static int note_memory(int done, int total, void *data) {
    const struct mallinfo2 heap = mallinfo2();
    double *most = data;
    *most = fmax(*most, (double)(heap.uordblks + heap.hblkhd));
    return done > total;
}

typedef struct {
    double seconds, bytes;
} usage;

static rs_status measure(usage *used, const rs_tableau *const *tables, const char *folder, int size,
                         rs_error *error) {
    char *model = rs_format("%s/model.kpp", folder);
    for (int number = 0; number < sizes[size].cells; number++) {
        writer w = describe(sizes[size].gases, number);
        char *path = cell_path(folder, number);
        write_text(path, &w.cell);
        if (number == 0)
            write_text(model, &w.model);
        free(path);
        rs_text_clear(&w.cell);
        rs_text_clear(&w.model);
    }
    const rs_race_settings settings = {.problems = model,
                                       .cells = folder,
                                       .threads = 1,
                                       .progress = note_memory,
                                       .data = &used->bytes};
    rs_race_result *result = NULL;
    const double began = rs_thread_seconds();
    rs_status status = rs_race_tables(&result, tables, 2, &settings, error);
    used->seconds = rs_thread_seconds() - began;
    if (status == RS_OK && isnan(rs_race_mean_ratio(result, 1, NULL, 0)))
        status = rs_fail(error, RS_FAULT, "a table did not finish the cells");
    rs_race_result_free(result);
    for (int number = 0; number < sizes[size].cells; number++) {
        char *path = cell_path(folder, number);
        remove(path);
        free(path);
    }
    remove(model);
    free(model);
    return status;
}

static rs_status run(bool *met, const rs_tableau *const *tables, const char *folder,
                     rs_error *error) {
    usage used[2] = {0};
    printf("A race of two tables on one thread, references included\n%7s %6s %8s %6s\n", "species",
           "cells", "seconds", "MiB");
    for (int k = 0; k < 2; k++) {
        const rs_status status = measure(&used[k], tables, folder, k, error);
        if (status != RS_OK)
            return status;
        printf("%7d %6d %8.1f %6.0f\n", RS_COUNT(common_species) + 2 * sizes[k].gases,
               sizes[k].cells, used[k].seconds, used[k].bytes / (1 << 20));
    }
    *met = used[0].seconds <= most_seconds && used[1].seconds <= most_growth * used[0].seconds &&
           used[1].bytes <= most_growth * used[0].bytes;
    printf("Target, the first within %g s and the second within %g times its time and memory: %s\n",
           most_seconds, most_growth, *met ? "met" : "MISSED");
    return RS_OK;
}

int main(void) {
    char *folder = rs_format("%s/rowsmith-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    rs_tableau *tables[2] = {0};
    rs_error error;
    bool met = false;
    if (!mkdtemp(folder))
        perror(folder);
    else if (rs_tableau_load(&tables[0], "smith3air", NULL, &error) ||
             rs_tableau_load(&tables[1], "smith4loose", NULL, &error) ||
             run(&met, (const rs_tableau *const *)tables, folder, &error))
        fprintf(stderr, "%s\n", error.message);
    rmdir(folder);
    free(folder);
    rs_tableau_free(tables[0]);
    rs_tableau_free(tables[1]);
    return !met;
}
