#include "derive/parent.h"

#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"
#include "check/report.h"
#include "tableau/values.h"

static const fmpq *value_at(const rs_tableau *table, rs_part part, int row, int column) {
    return rs_tableau_entry(table, part, row, column)->number.value;
}

/* A name that is no file beside the recipe is left for the bundled tables. */
static char *locate(const char *name, const char *origin) {
    char *folder = rs_path_folder(origin);
    const bool here = *name == '/' || strcmp(folder, ".") == 0;
    char *path = here ? rs_copy_string(name) : rs_format("%s/%s", folder, name);
    free(folder);
    if (access(path, F_OK) == 0 || strpbrk(name, "./"))
        return path;
    free(path);
    return rs_copy_string(name);
}

/* False unless the table is lower triangular with one gamma, which the first stage may lack. */
static bool find_structure(rs_structure_kind *structure, const rs_tableau *table) {
    const int last = table->stages - 1;
    const fmpq *gamma = value_at(table, RS_PART_STAGE, last, last);
    *structure = fmpq_is_zero(gamma)                                  ? RS_STRUCTURE_EXPLICIT
                 : fmpq_is_zero(value_at(table, RS_PART_STAGE, 0, 0)) ? RS_STRUCTURE_ESDIRK
                                                                      : RS_STRUCTURE_SDIRK;
    bool regular = true;
    for (int i = 0; i <= last; i++)
        for (int j = i; j <= last; j++) {
            const fmpq *entry = value_at(table, RS_PART_STAGE, i, j);
            const bool zero = j > i || (i == 0 && *structure == RS_STRUCTURE_ESDIRK);
            regular &= zero ? fmpq_is_zero(entry) : fmpq_equal(entry, gamma);
        }
    return regular;
}

static bool shares_weights(const rs_tableau *pair) {
    bool equal = true;
    for (int j = 0; j < pair->stages; j++)
        equal &= fmpq_equal(value_at(pair->pair[RS_EXPLICIT], RS_PART_WEIGHTS, 0, j),
                            value_at(pair->pair[RS_IMPLICIT], RS_PART_WEIGHTS, 0, j));
    return equal;
}

static bool has_weight(const rs_tableau *table, int stage) {
    bool weight = false;
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++)
        if (rs_part_within(part) == RS_PART_WEIGHTS || rs_part_within(part) == RS_PART_EMBEDDED)
            weight |= rs_tableau_has(table, part) && !fmpq_is_zero(value_at(table, part, 0, stage));
    return weight;
}

/* Whether the table has a stage whose row of A is b. */
static bool has_end_stage(const rs_tableau *table, int stages) {
    bool found = false;
    for (int i = 0; i < stages && !found; i++) {
        found = true;
        for (int j = 0; j < stages; j++)
            found &= fmpq_equal(value_at(table, RS_PART_STAGE, i, j),
                                value_at(table, RS_PART_WEIGHTS, 0, j));
    }
    return found;
}

rs_status rs_parent_load(rs_recipe *recipe, const char *name, const char *which,
                         bool new_dense_output, rs_error *error) {
    rs_parent *parent = &recipe->parent;
    parent->input = locate(name, recipe->origin);
    if (strcmp(name, "-") == 0)
        return rs_fail(error, RS_BAD_INPUT, "the parent must be a file or a bundled table");
    const rs_status status =
        rs_tableau_load(&parent->table, parent->input, &(rs_load_options){.table = which}, error);
    if (status != RS_OK && error && strstr(error->message, "--table"))
        rs_error_prefix(error, "in a recipe, the key \"table\" stands for --table");
    if (status != RS_OK)
        return status;
    const rs_tableau *table = parent->table;
    const bool pair = rs_tableau_is_pair(table);
    if (rs_descriptor(table)->coupled
            ? rs_tableau_can_transform(table, NULL) != RS_OK
            : !find_structure(&recipe->structure, pair ? table->pair[RS_IMPLICIT] : table))
        return rs_fail(error, RS_UNSUPPORTED,
                       "Rowsmith designs only lower triangular tables with one gamma on the "
                       "diagonal, and %.80s is not one",
                       table->name);
    if (pair && !shares_weights(table))
        return rs_fail(error, RS_UNSUPPORTED,
                       "Rowsmith designs only pairs whose tables have the same weights, and those "
                       "of %.80s differ",
                       table->name);
    /* The last stages may serve only the parent's own dense output. */
    parent->stages = table->stages;
    while (rs_tableau_has(table, RS_PART_DENSE) && parent->stages > 1 &&
           !has_weight(table, parent->stages - 1) &&
           !(new_dense_output && has_end_stage(table, parent->stages) &&
             !has_end_stage(table, parent->stages - 1)))
        parent->stages--;
    recipe->scheme = table->scheme;
    recipe->stages = parent->stages;
    return RS_OK;
}

/* Without a lower bound on its error, bhat = b would do for an embedded method. The estimate
 * should be as large as the method's error, but from a half to the whole of the one that it
 * replaces, which is known to be attainable. */
static void set_default_tuning(rs_recipe *recipe, const rs_report *report) {
    rs_tuning *tuning = &recipe->tuning;
    if (!tuning->enabled) {
        tuning->enabled = true;
        tuning->dense_error = recipe->dense_order ? 1 : 0;
        tuning->dense_stiff_limit = recipe->dense_order ? 1e-3 : 0;
        tuning->embedded_next_error = rs_recipe_has_embedded(recipe);
        tuning->size = 1e-5;
        tuning->abscissae = (rs_interval){0, 1};
    }
    const rs_order_residuals *own =
        rs_failing_residuals(&report->given->orders.of[RS_EMBEDDED_ODE]);
    const double error = report->summary.ode_error_norm;
    const double least = own ? fmin(fmax(error, own->norm / 2), 0.999 * own->norm) : error;
    if (!rs_interval_is_set(tuning->embedded_error) &&
        !rs_interval_is_set(tuning->embedded_dae_error) &&
        !rs_interval_is_set(tuning->embedded_linear_error) && least > 0)
        tuning->embedded_error = (rs_interval){least, 1e6};
}

/* `stiff` describes the parent, or the implicit table of a pair. An L-stable embedded method
 * is often the parent's own, so the default asks only for |R(infinity)| <= 1/2. */
static void inherit_stability(rs_recipe *recipe, const rs_summary *stiff) {
    rs_method_goal *embedded = &recipe->methods[RS_WEIGHT_EMBEDDED];
    recipe->bounded_dense &= isfinite(stiff->r_infinity) != 0;
    if (!embedded->ode_order || embedded->stability_stated)
        return;
    const bool had_one = rs_tableau_has(recipe->parent.table, RS_PART_EMBEDDED);
    embedded->a_stable = (had_one ? stiff->embedded_a_stable : stiff->a_stable) == RS_YES;
    embedded->r_infinity =
        fmin(1, fmax(0.5, fabs(had_one ? stiff->embedded_r_infinity : stiff->r_infinity)));
}

static rs_status hold_against(rs_recipe *recipe, const rs_report *report, rs_error *error) {
    const rs_tableau *table = recipe->parent.table;
    const rs_summary *summary = rs_report_summary(report);
    rs_method_goal *goal = &recipe->methods[RS_WEIGHT_MAIN];
    if (summary->faults)
        return rs_fail(error, RS_FAULT, "repair the parent first: %s", rs_report_fault(report, 0));
    if (!rs_recipe_has_embedded(recipe) && !recipe->dense_order)
        return rs_fail(error, RS_BAD_INPUT,
                       "a recipe with \"from\" needs something to design: an embedded order, or "
                       "dense with an order");
    if (goal->ode_order > summary->ode_order || goal->dae_order > FLINT_MAX(summary->dae_order, 0))
        return rs_fail(
            error, RS_BAD_INPUT,
            "the parent keeps its weights, so it cannot reach a higher order than it has");
    if (recipe->stages < recipe->parent.stages)
        return rs_fail(error, RS_BAD_INPUT, "stages is %d, but the parent has %d", recipe->stages,
                       recipe->parent.stages);
    if (recipe->stages > recipe->parent.stages && recipe->parent.stages < table->stages &&
        !recipe->dense_order)
        return rs_fail(error, RS_BAD_INPUT,
                       "further stages would replace those of the parent's dense output, so design "
                       "that anew with \"dense\"");
    goal->ode_order = summary->ode_order;
    goal->dae_order = rs_descriptor(table)->coupled ? FLINT_MAX(summary->dae_order, 0) : 0;
    const rs_report *implicit = rs_report_of_part(report, true);
    inherit_stability(recipe, rs_report_summary(implicit ? implicit : report));
    set_default_tuning(recipe, report);
    return RS_OK;
}

rs_status rs_parent_complete(rs_recipe *recipe, rs_error *error) {
    rs_report *report;
    rs_status status = rs_check(&report, recipe->parent.table, NULL, error);
    if (status == RS_OK)
        status = hold_against(recipe, report, error);
    rs_report_free(report);
    return status;
}

uint64_t rs_parent_fingerprint(const rs_parent *parent) {
    char *json = parent->table ? rs_tableau_json(parent->table) : NULL;
    const uint64_t hash = json ? rs_hash(json) : 0;
    free(json);
    return hash;
}

void rs_parent_fix_entries(rs_unknowns *unknowns, const rs_recipe *recipe) {
    const rs_packing packing = unknowns->map.packing;
    const rs_tableau *table = recipe->parent.table;
    const int stages = recipe->parent.stages;
    rs_fractions values;
    rs_fractions_init(&values, table);
    rs_fractions_convert(&values, RS_FORM_CLASSICAL);
    const fmpq_mat_struct *part = values.part;
    fmpq_mat_t beta;
    fmpq_mat_init_set(beta, part + (packing.paired ? RS_PART_IMPLICIT : 0) + RS_PART_STAGE);
    if (rs_descriptor(table)->coupled)
        fmpq_mat_add(beta, beta, part + RS_PART_COUPLING);
    rs_unknowns_fix(unknowns, RS_AT_GAMMA, fmpq_mat_entry(beta, stages - 1, stages - 1));
    for (int i = 0; i < recipe->stages; i++) {
        for (int j = 0; j < i && i < stages; j++) {
            rs_unknowns_fix(unknowns, rs_at_beta(i, j), fmpq_mat_entry(beta, i, j));
            rs_unknowns_fix(unknowns, rs_at_alpha(packing, i, j),
                            fmpq_mat_entry(part + RS_PART_STAGE, i, j));
        }
        rs_unknowns_fix(unknowns, rs_at_weight(packing, RS_WEIGHT_MAIN, i),
                        i < stages ? fmpq_mat_entry(part + RS_PART_WEIGHTS, 0, i) : NULL);
        const bool given = i < stages && rs_tableau_has(table, RS_PART_EMBEDDED);
        if (!rs_recipe_has_embedded(recipe))
            rs_unknowns_fix(unknowns, rs_at_weight(packing, RS_WEIGHT_EMBEDDED, i),
                            given ? fmpq_mat_entry(part + RS_PART_EMBEDDED, 0, i) : NULL);
    }
    fmpq_mat_clear(beta);
    rs_fractions_clear(&values);
}

bool rs_parent_wants_end_stage(const rs_recipe *recipe) {
    return recipe->parent.table && !rs_recipe_has_gamma(recipe) && !recipe->dense.ties.count &&
           recipe->stages == recipe->parent.stages &&
           !has_end_stage(recipe->parent.table, recipe->stages);
}
