#include "derive/tune/provenance.h"

#include <inttypes.h>
#include <string.h>

#include "base/memory.h"
#include "tableau/tableau.h"

/* Appends a space and the word, quoted for the shell if it needs to be. */
static void add_word(rs_text *command, const char *word) {
    static const char plain[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+=.,/:@";
    if (*word && !word[strspn(word, plain)]) {
        rs_text_printf(command, " %s", word);
        return;
    }
    rs_text_add(command, " '");
    for (; *word; word++)
        if (*word == '\'')
            rs_text_add(command, "'\\''");
        else
            rs_text_add_char(command, *word);
    rs_text_add_char(command, '\'');
}

static void add_option(rs_text *command, const char *name, const char *const *words, int count) {
    if (count && *words)
        rs_text_printf(command, " --%s", name);
    for (int k = 0; k < count && words[k]; k++)
        add_word(command, words[k]);
}

static void add_count(rs_text *command, const char *name, int value) {
    if (value)
        rs_text_printf(command, " --%s %d", name, value);
}

/* The options that steer the strategy, apart from the workload. */
static void add_settings(rs_text *command, const rs_tune_options *options) {
    add_option(command, "fits", &options->fits, 1);
    add_option(command, "name", &options->name, 1);
    add_option(command, "worst", &options->worst, 1);
    add_option(command, "first-step", &options->first_step, 1);
    add_count(command, "batch", options->batch);
    add_count(command, "population", options->population);
    if (options->overshoot > 0)
        rs_text_printf(command, " --overshoot %.15g", options->overshoot);
}

void rs_label_tuned(const rs_incumbent *result, int number, const char *start,
                    const rs_tune_options *options, const rs_evolution_settings *settings) {
    rs_tableau *table = result->table;
    const rs_tableau *given = settings->family->table;
    const rs_case_set *training = &settings->workload->training;
    rs_text text = {0};
    if (options->name || given) {
        rs_text_printf(&text, "%s%s", options->name ? options->name : given->name,
                       options->name ? "" : "-tuned");
        rs_tableau_set_text(&table->name, text.data);
        rs_text_clear(&text);
    }

    if (given)
        rs_text_printf(&text, "%s%s%s%s, tuned by Rowsmith to", given->name,
                       *given->source ? " (" : "", given->source, *given->source ? ")" : "");
    else
        rs_text_add(&text, "Derived by Rowsmith from a recipe, and tuned to");
    for (int at = 0; at < training->count; at = rs_case_set_problem_end(training, at))
        rs_text_printf(&text, "%s %s", at ? "," : "", training->items[at].test->name);
    rs_tableau_set_text(&table->source, text.data);
    rs_text_clear(&text);

    rs_text_add(&text, "rowsmith tune");
    add_word(&text, start);
    add_option(&text, "problem", options->problems, options->problem_count);
    add_option(&text, "cells", &options->cells, 1);
    add_option(&text, "hold-out", &options->hold_out, 1);
    add_option(&text, "validate", options->validation, options->validation_count);
    add_option(&text, "error", &options->errors, 1);
    add_option(&text, "controller", &options->controller, 1);
    add_count(&text, "cases", options->cases);
    add_settings(&text, options);
    rs_text_printf(&text, " --seed %d --first-start %d --starts 1 --generations %d --digits %d",
                   settings->seed, number, result->generation, settings->digits);
    rs_tableau_set_text(&table->command, text.data);
    rs_text_clear(&text);
}

void rs_fingerprint_tuning(rs_plan *plan, int generations, const rs_tune_options *options,
                           const rs_evolution_settings *settings) {
    const rs_family *family = settings->family;
    char *table = family->table ? rs_tableau_json(family->table) : NULL;
    rs_text text = {0};
    rs_text_printf(&text, "tune %d %" PRIx64 " %s", generations, family->recipe->fingerprint,
                   table ? table : "");
    add_settings(&text, options);
    rs_workload_describe(&text, settings->workload);
    snprintf(plan->fingerprint, sizeof plan->fingerprint, "%016" PRIx64, rs_hash(text.data));
    rs_text_clear(&text);
    free(table);
}
