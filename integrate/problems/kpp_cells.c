#include "integrate/problems/kpp_cells.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/path.h"
#include "integrate/problems/kpp_sample.h"
#include "integrate/problems/plain_text.h"

/* Fixed species never change, so each cell has them multiplied into its rate constants. */
static rs_status add_reaction(rs_mechanism *m, const rs_kpp_model *model, int number,
                              const int *components, rs_error *error) {
    const rs_kpp_equation *equation = &model->equations[number];
    rs_reaction *reaction = &m->reactions[number];
    for (const rs_kpp_term *t = equation->terms; t < equation->terms + equation->count; t++) {
        if (model->species[t->species].fixed)
            continue;
        if (reaction->order + t->left > RS_MOST_REACTANTS)
            return rs_fail(error, RS_BAD_INPUT,
                           "%s:%d: more variable reactants than the limit of %d",
                           model->files[equation->file], equation->line, RS_MOST_REACTANTS);
        for (int k = 0; k < t->left; k++)
            reaction->reactants[reaction->order++] = components[t->species];
        if (t->right != t->left) {
            RS_GROW(rs_change, m->changes, m->change_count);
            m->changes[m->change_count++] = (rs_change){components[t->species], t->right - t->left};
            reaction->change_count++;
        }
    }
    return RS_OK;
}

static bool is_variable(const rs_kpp_model *model, int species) {
    return model->species[species].used && !model->species[species].fixed;
}

static rs_status add_chemistry(rs_mechanism *m, rs_cells *cells, const rs_kpp_model *model,
                               const char *path, rs_error *error) {
    int *components = RS_NEW(int, model->species_count);
    for (int k = 0; k < model->species_count; k++)
        if (is_variable(model, k)) {
            components[k] = m->species_count++;
            rs_cells_add_species(cells, model->species[k].name);
        }
    m->reaction_count = model->equation_count;
    m->reactions = RS_NEW(rs_reaction, m->reaction_count);
    rs_status status = RS_OK;
    for (int k = 0; k < m->reaction_count && status == RS_OK; k++)
        status = add_reaction(m, model, k, components, error);
    free(components);
    if (status == RS_OK && !m->change_count)
        return rs_fail(error, RS_BAD_INPUT, "%s: no equation changes any variable species", path);
    return status;
}

/* GEOS-Chem names a sample SITE_LEVEL_DATE_TIME.txt, and SITETwilight_... at dawn and dusk. */
static char *site_of(const char *file) {
    static const char suffix[] = "Twilight";
    size_t length = strcspn(file, "_.");
    if (length > strlen(suffix) && !strncmp(file + length - strlen(suffix), suffix, strlen(suffix)))
        length -= strlen(suffix);
    return rs_format("%.*s", (int)length, file);
}

static void add_file(rs_cells *files, const char *name) {
    char *site = site_of(name);
    rs_cells_add(files, name, site);
    free(site);
}

static int is_text_file(const struct dirent *entry) {
    return entry->d_name[0] != '.' && rs_has_extension(entry->d_name, "txt") &&
           !strstr(entry->d_name, "_NAMES.");
}

static int compare_entries(const struct dirent **first, const struct dirent **second) {
    return strcmp((*first)->d_name, (*second)->d_name);
}

/* Sets `folder`, which the caller frees, to where the files are. */
static rs_status list_files(rs_cells *files, char **folder, const char *path, rs_error *error) {
    struct dirent **entries;
    const int count = scandir(path, &entries, is_text_file, compare_entries);
    if (count < 0 && errno != ENOTDIR)
        return rs_fail_errno(error, path, "cannot open the folder of cells");
    *folder = count < 0 ? rs_path_folder(path) : rs_copy_string(path);
    if (count < 0) {
        add_file(files, strrchr(path, '/') ? strrchr(path, '/') + 1 : path);
        return RS_OK;
    }
    for (int k = 0; k < count; k++) {
        add_file(files, entries[k]->d_name);
        free(entries[k]);
    }
    free((void *)entries);
    return RS_OK;
}

/* Those of the sites asked for, or a sample of them. */
static rs_cell_list choose_files(const rs_cells *files, const rs_problem_options *options) {
    rs_cell_list all = {0};
    for (int k = 0; k < files->count; k++)
        if (!options->sites || rs_is_listed(files->site_names[files->sites[k]], options->sites))
            rs_cell_list_add(&all, k);
    rs_random random = rs_random_stream(options->seed, 0);
    const rs_cell_list chosen =
        rs_cell_list_draw(&all, options->cases ? options->cases : all.count, &random);
    rs_cell_list_clear(&all);
    return chosen;
}

static void add_case(rs_mechanism *m, const rs_kpp_sample *sample) {
    const rs_kpp_model *model = sample->model;
    RS_GROW(rs_box_case, m->cases, m->case_count);
    rs_box_case *one = &m->cases[m->case_count++];
    *one = (rs_box_case){.start = RS_NEW(double, m->species_count),
                         .rates = RS_NEW(double, m->reaction_count),
                         .first_step = sample->first_step};
    for (int k = 0, i = 0; k < model->species_count; k++)
        if (is_variable(model, k))
            one->start[i++] = sample->concentrations[k];
    for (int r = 0; r < m->reaction_count; r++) {
        const rs_kpp_equation *equation = &model->equations[r];
        one->rates[r] = sample->rates[r];
        for (const rs_kpp_term *t = equation->terms; t < equation->terms + equation->count; t++)
            for (int k = 0; model->species[t->species].fixed && k < t->left; k++)
                one->rates[r] *= sample->concentrations[t->species];
    }
}

/* The first cell sets the duration and the absolute tolerances. False if a later one has others. */
static bool share_settings(rs_mechanism *m, const rs_kpp_sample *sample) {
    const bool first = !m->absolute;
    if (first) {
        m->absolute = RS_NEW(double, m->species_count);
        m->interval = sample->duration;
    }
    bool same = m->interval == sample->duration;
    for (int k = 0, i = 0; k < sample->model->species_count; k++)
        if (is_variable(sample->model, k)) {
            if (first)
                m->absolute[i] = sample->tolerances[k];
            same &= m->absolute[i++] == sample->tolerances[k];
        }
    return same;
}

typedef struct {
    int count;
    const char *first;
} left_out;

static void add_remark(rs_cells *cells, left_out files, const char *cause) {
    if (files.count)
        rs_text_printf(&cells->remarks, "Files left out because %s: %d, such as %s\n", cause,
                       files.count, files.first);
}

static rs_status read_samples(rs_mechanism *m, rs_cells *cells, rs_kpp_sample *sample,
                              const rs_cells *files, const rs_problem_options *options,
                              rs_error *error) {
    rs_cell_list chosen = choose_files(files, options);
    left_out kinds[RS_SAMPLE_OTHER_TEXT + 1] = {0};
    rs_status status = RS_OK;
    int families = 0;
    for (int k = 0; k < chosen.count && status == RS_OK; k++) {
        const char *name = files->names[chosen.items[k]];
        const char *path = rs_mechanism_add_file(m, rs_format("%s/%s", sample->folder, name));
        status = rs_opening_stopped(options, k, chosen.count)
                     ? rs_fail(error, RS_INTERRUPTED, "stopped while reading the cells")
                     : rs_read_kpp_sample(sample, path, error);
        if (!kinds[sample->kind].count++)
            kinds[sample->kind].first = name;
        if (status != RS_OK || sample->kind != RS_SAMPLE_USABLE)
            continue;
        if (!share_settings(m, sample))
            status = rs_fail(error, RS_BAD_INPUT,
                             "%s: its operator time step or absolute tolerances differ from those "
                             "of %s; keep the cells of each run in a folder of their own",
                             path, cells->names[0]);
        add_case(m, sample);
        add_file(cells, name);
        families = sample->families;
    }
    add_remark(cells, kinds[RS_SAMPLE_NOT_FINITE], "a value in them is not finite");
    add_remark(cells, kinds[RS_SAMPLE_OTHER_TEXT], "they are not samples");
    if (families)
        rs_text_printf(&cells->remarks,
                       "Species left out because the .eqn file lacks them: %d; name the .kpp file "
                       "if it has them under #FAMILIES\n",
                       families);
    rs_cell_list_clear(&chosen);
    return status;
}

static rs_status read_folder(rs_mechanism *m, rs_cells *cells, const rs_kpp_model *model,
                             const char *path, const rs_problem_options *options, rs_error *error) {
    rs_cells files = {0};
    char *folder = NULL;
    rs_status status = list_files(&files, &folder, options->cells, error);
    if (status == RS_OK && options->sites && files.count)
        status = rs_cells_check_sites(&files, options->sites, error);
    rs_kpp_sample sample;
    rs_kpp_sample_init(&sample, model, path, folder);
    if (status == RS_OK && files.count)
        status = read_samples(m, cells, &sample, &files, options, error);
    if (sample.order.path)
        rs_mechanism_add_file(m, rs_copy_string(sample.order.path));
    if (status == RS_OK && !m->case_count)
        status = rs_fail(error, RS_BAD_INPUT,
                         "%s: no usable cell; --cells takes a folder of the .txt samples that "
                         "GEOS-Chem saves for KPP-Standalone. %.*s",
                         options->cells, (int)strcspn(rs_text_string(&cells->remarks), "\n"),
                         rs_text_string(&cells->remarks));
    rs_kpp_sample_clear(&sample);
    rs_cells_clear(&files);
    free(folder);
    return status;
}

rs_status rs_read_kpp_cells(rs_mechanism *m, rs_cells *cells, const char *path,
                            const rs_problem_options *options, rs_error *error) {
    if (!options->cells)
        return rs_fail(
            error, RS_BAD_INPUT,
            "%s: Rowsmith evaluates no rate law, so a KPP model needs saved cells: give "
            "`race` or `tune` a folder of KPP-Standalone samples with --cells FOLDER. "
            "Without any, wrap the model as a plug-in, as in examples/problems/kpp_box.f90",
            path);
    *m = (rs_mechanism){.intervals = 1, .scale = 1e6, .loosest = 1e-1, .tightest = 1e-4};
    rs_kpp_model model;
    rs_status status = rs_read_kpp_model(&model, path, error);
    for (int k = 0; k < model.file_count; k++)
        rs_mechanism_add_file(m, rs_copy_string(model.files[k]));
    if (status == RS_OK)
        status = add_chemistry(m, cells, &model, path, error);
    if (status == RS_OK)
        status = read_folder(m, cells, &model, path, options, error);
    rs_kpp_model_clear(&model);
    return status;
}
