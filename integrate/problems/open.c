#include "integrate/problems/open.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/suggest.h"
#include "integrate/problems/catalogue.h"
#include "integrate/problems/kpp_cells.h"
#include "integrate/problems/kpp_model.h"
#include "integrate/problems/mechanism_read.h"
#include "integrate/problems/plugin.h"
#include "integrate/problems/reference.h"

enum { LONGEST_NAME = 60 };

typedef struct rs_open_problem {
    rs_test_problem test;
    const rs_test_problem *built_in;
    char *path, *name, *title;
    rs_mechanism mechanism;
    rs_loaded_plugin plugin;
    rs_cells cells;
    double *reference;
} open_problem;

static void free_problem(open_problem *p) {
    rs_mechanism_clear(&p->mechanism);
    rs_plugin_clear(&p->plugin);
    rs_cells_clear(&p->cells);
    free(p->path);
    free(p->name);
    free(p->title);
    free(p->reference);
    free(p);
}

static bool is_shared_object(const char *path) {
    const char *extension = strrchr(path, '.');
    if (extension && (strcmp(extension, ".so") == 0 || strcmp(extension, ".dylib") == 0))
        return true;
    struct stat status;
    char magic[4] = "";
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    const bool elf = file && fread(magic, 1, 4, file) == 4 && memcmp(magic, "\177ELF", 4) == 0;
    if (file)
        fclose(file);
    return elf;
}

static bool name_is_taken(const rs_problem_list *list, const char *name) {
    for (int k = 0; k < list->count; k++)
        if (strcmp(list->items[k]->name, name) == 0)
            return true;
    return false;
}

/* The name that the problem gives itself, or else its file's; short, on one line, and unique. */
static char *make_name(const rs_problem_list *list, const char *own, const char *path) {
    const char *slash = strrchr(path, '/'), *source = own && *own ? own : slash ? slash + 1 : path;
    const char *dot = source == own ? NULL : strrchr(source, '.');
    size_t length = strnlen(source, LONGEST_NAME);
    if (dot && dot > source && (size_t)(dot - source) < length)
        length = (size_t)(dot - source);
    while (length > 0 && ((unsigned char)source[length] & 0xC0) == 0x80)
        length--;
    char *name = rs_format("%.*s", (int)length, source);
    for (int number = 2; name_is_taken(list, name); number++) {
        free(name);
        name = rs_format("%.*s (%d)", (int)length, source, number);
    }
    for (char *c = name; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7F || *c == '|')
            *c = ' ';
    return name;
}

static rs_status read_plugin(open_problem *p, rs_error *error) {
    const rs_status status = rs_load_plugin(&p->test, &p->plugin, p->path, error);
    if (status != RS_OK)
        rs_error_prefix(error, "%s", p->path);
    else if (p->plugin.plugin.cells)
        rs_plugin_cells(&p->cells, &p->plugin.plugin);
    return status;
}

static rs_status read_chemistry(open_problem *p, const rs_problem_options *options,
                                rs_error *error) {
    const bool kpp = rs_is_kpp_path(p->path);
    if (!kpp && options->cases > RS_MOST_CASES)
        return rs_fail(error, RS_BAD_INPUT, "%s: more cases than the limit of %d", p->path,
                       RS_MOST_CASES);
    const rs_status status =
        kpp ? rs_read_kpp_cells(&p->mechanism, &p->cells, p->path, options, error)
            : rs_read_mechanism(&p->mechanism, p->path, error);
    if (status != RS_OK)
        return status;
    if (!kpp)
        rs_draw_cases(&p->mechanism, options->cases ? options->cases : options->usual_cases,
                      options->seed);
    return rs_box_model(&p->test, &p->mechanism, error);
}

static char *make_title(const open_problem *p) {
    rs_text title = {0};
    const rs_test_problem *test = &p->test;
    if (p->mechanism.reaction_count)
        rs_text_printf(&title, "%d species, %d reactions", test->problem.size,
                       p->mechanism.reaction_count);
    else
        rs_text_printf(&title, "Plug-in of size %d", test->problem.size);
    if (test->cells)
        rs_text_printf(&title, ", %d cell%s", p->cells.usable.count,
                       p->cells.usable.count == 1 ? "" : "s");
    else if (rs_case_count(test) > 1)
        rs_text_printf(&title, ", %d cases", test->cases);
    if (rs_mechanism_below_scale(&p->mechanism))
        rs_text_add(&title, ", all starting below the error scale (are the units right?)");
    return rs_text_take(&title);
}

static rs_status read_problem(open_problem *p, const rs_problem_list *list,
                              const rs_problem_options *options, rs_error *error) {
    const rs_status status =
        is_shared_object(p->path) ? read_plugin(p, error) : read_chemistry(p, options, error);
    if (status != RS_OK)
        return status;
    p->test.name = p->name = make_name(list, p->test.name, p->path);
    p->test.path = p->path;
    p->test.cells = p->cells.count ? &p->cells : NULL;
    return RS_OK;
}

static rs_status watch_species(rs_cells *cells, const char *names, rs_error *error) {
    char *copy = rs_copy_string(names), *rest = copy;
    rs_status status = RS_OK;
    for (int place; rest && status == RS_OK;)
        status = rs_cells_watch(&place, cells, strsep(&rest, ","), error);
    free(copy);
    return status;
}

static void hint_at_units(const rs_mechanism *m, rs_error *error) {
    if (!error || !rs_mechanism_below_scale(m))
        return;
    char *cause = rs_copy_string(error->message);
    rs_error_set(error, error->status,
                 "%s. Every concentration starts below the error scale, %g. The defaults suit "
                 "molecules/cm3; in other units, set a mechanism's \"error_scale\" and "
                 "\"absolute_tolerance\", which for mol/m3 are about 2e-12 and 2e-18",
                 cause, m->scale);
    free(cause);
}

static rs_status complete(open_problem *p, const rs_problem_options *options, rs_error *error) {
    rs_test_problem *test = &p->test;
    if (options->loosest != 0)
        test->loosest = options->loosest;
    if (options->tightest != 0)
        test->tightest = options->tightest;
    if (!(test->loosest < 1 && test->tightest <= test->loosest && test->tightest >= 1e-14))
        return rs_fail(error, RS_BAD_INPUT,
                       "its tolerances go from %g to %g, but must fall, from below 1 to at least "
                       "1e-14",
                       test->loosest, test->tightest);
    rs_status status = test->cells ? watch_species(test->cells, options->watch, error) : RS_OK;
    if (status == RS_OK && !test->exact && !test->reference)
        status = rs_compute_reference(&p->reference, test, options, error);
    if (status == RS_OK && rs_mechanism_below_scale(&p->mechanism) && rs_problem_at_rest(test))
        status = rs_fail(error, RS_BAD_INPUT, "nothing changes in it by enough to count");
    if (status == RS_BAD_INPUT)
        hint_at_units(&p->mechanism, error);
    if (options->first_step > 0) {
        test->first_step = options->first_step;
        test->first_steps = NULL;
    }
    if (p->path)
        test->title = p->title = make_title(p);
    return status;
}

/* One of `built_in` and `path` is NULL. */
static rs_status append(rs_problem_list *list, const rs_test_problem *built_in, const char *path,
                        const rs_problem_options *options, rs_error *error) {
    for (int k = 0; k < list->count; k++) {
        const open_problem *p = list->owned[k];
        if (built_in ? p->built_in == built_in : p->path && rs_path_same_file(p->path, path))
            return RS_OK;
    }
    if (list->count == RS_MOST_PROBLEMS)
        return rs_fail(error, RS_BAD_INPUT, "more problems than the limit of %d", RS_MOST_PROBLEMS);
    open_problem *p = RS_NEW(open_problem, 1);
    p->built_in = built_in;
    p->path = rs_copy_string(path);
    if (built_in)
        p->test = *built_in;
    rs_status status = built_in ? RS_OK : read_problem(p, list, options, error);
    if (status == RS_OK) {
        status = complete(p, options, error);
        if (status != RS_OK)
            rs_error_prefix(error, "%s", built_in ? built_in->name : path);
    }
    if (status != RS_OK) {
        free_problem(p);
        return status;
    }
    list->items[list->count] = &p->test;
    list->owned[list->count++] = p;
    return RS_OK;
}

static rs_status unknown_name(const char *name, rs_error *error) {
    rs_suggestion suggestion = {.typed = name};
    rs_text names = {0};
    for (const rs_problem_set *set = rs_problem_sets; set->name; set++) {
        rs_suggest(&suggestion, set->name);
        rs_text_printf(&names, "%s%s (", names.length ? ", " : "", set->name);
        for (int k = 0; k < set->count; k++) {
            rs_suggest(&suggestion, set->problems[k].name);
            rs_text_printf(&names, "%s%s", set->problems[k].name, k + 1 < set->count ? ", " : ")");
        }
    }
    rs_error_set(error, RS_BAD_INPUT, "no problem '%.100s': it is not a file, nor among %s%s", name,
                 rs_text_string(&names), suggestion.hint);
    rs_text_clear(&names);
    return RS_BAD_INPUT;
}

static rs_status open_one(rs_problem_list *list, const char *name,
                          const rs_problem_options *options, rs_error *error) {
    bool found = false;
    for (const rs_problem_set *set = rs_problem_sets; set->name; set++)
        for (int k = 0; k < set->count; k++) {
            if (strcasecmp(name, set->name) != 0 && strcasecmp(name, set->problems[k].name) != 0)
                continue;
            found = true;
            const rs_status status = append(list, &set->problems[k], NULL, options, error);
            if (status != RS_OK)
                return status;
        }
    struct stat file;
    if (found || stat(name, &file) == 0)
        return found ? RS_OK : append(list, NULL, name, options, error);
    return strpbrk(name, "./") ? rs_fail_errno(error, name, "cannot open")
                               : unknown_name(name, error);
}

rs_status rs_add_problems(rs_problem_list *list, const char *names,
                          const rs_problem_options *options, rs_error *error) {
    struct stat file;
    if (stat(names, &file) == 0) /* a file's name may hold a comma */
        return open_one(list, names, options, error);
    char *copy = rs_copy_string(names), *rest = copy;
    rs_status status = RS_OK;
    for (const char *name; status == RS_OK && (name = strsep(&rest, ","));)
        status = open_one(list, name, options, error);
    free(copy);
    return status;
}

void rs_problem_list_clear(rs_problem_list *list) {
    while (list->count)
        free_problem(list->owned[--list->count]);
}

rs_status rs_check_cell_options(const rs_problem_list *list, const rs_problem_options *options,
                                rs_error *error) {
    bool model = false, cells = false;
    for (int k = 0; k < list->count; k++) {
        cells |= list->items[k]->cells != NULL;
        model |= list->items[k]->cells && list->owned[k]->mechanism.reaction_count;
    }
    if (!model && (options->cells || options->sites))
        return rs_fail(error, RS_BAD_INPUT, "--%s needs a KPP model: --problem MODEL.kpp",
                       options->cells ? "cells" : "sites");
    if (!cells && options->watch)
        return rs_fail(error, RS_BAD_INPUT, "--watch needs a problem with grid cells");
    return RS_OK;
}

rs_status rs_open_problems(rs_problem_list *list, const char *names,
                           const rs_problem_options *options, rs_error *error) {
    const rs_problem_options defaults = {0};
    options = options ? options : &defaults;
    const rs_status status = rs_add_problems(list, names, options, error);
    return status == RS_OK ? rs_check_cell_options(list, options, error) : status;
}

const char *rs_problem_file(const rs_problem_list *list, int index) {
    for (int k = 0; k < list->count; k++) {
        const open_problem *p = list->owned[k];
        if (p->path && index-- == 0)
            return p->path;
        if (index < p->mechanism.file_count)
            return p->mechanism.files[index];
        index -= p->mechanism.file_count;
    }
    return NULL;
}

rs_status rs_approve_problem_files(const rs_problem_list *list,
                                   rs_status (*approve)(const char *, void *, rs_error *),
                                   void *data, rs_error *error) {
    rs_status status = RS_OK;
    for (int k = 0; approve && status == RS_OK && rs_problem_file(list, k); k++)
        status = approve(rs_problem_file(list, k), data, error);
    return status;
}
