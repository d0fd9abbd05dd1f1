#include "derive/tune/family.h"

#include <string.h>

#include "base/bundle.h"
#include "base/encoding.h"
#include "base/json.h"
#include "base/memory.h"
#include "check/fits.h"
#include "derive/recipe_fits.h"
#include "derive/refine_unknowns.h"
#include "derive/scoring.h"
#include "derive/tune/coefficients.h"
#include "solvers/tangent.h"

enum { TRIAL_DIGITS = 30 };

static const rs_design *design_of(const rs_family *family) {
    return &family->workspace.designs[RS_PHASE_DENSE];
}

static double *coefficients_at(const rs_family *family, const double *x) {
    double *coefficients = RS_NEW(double, rs_packing_size(rs_design_packing(design_of(family))));
    rs_unknowns_expand(coefficients, &design_of(family)->unknowns, x);
    return coefficients;
}

static bool is_of_step(rs_packing packing, int stages, int at) {
    return at < rs_at_beta(stages, 0) ||
           (at >= rs_at_alpha(packing, 0, 0) && at < rs_at_alpha(packing, stages, 0)) ||
           (at >= rs_at_weight(packing, 0, 0) && at < rs_at_weight(packing, RS_WEIGHT_DENSE, 0));
}

/* An A-stable method stays so, and any other table keeps the angle that it has. */
static void find_angles(rs_family *family) {
    const rs_packing packing = rs_design_packing(design_of(family));
    double *given = family->table ? rs_coefficients_of_table(family->table, packing) : NULL;
    for (int weight = 0; weight < RS_WEIGHT_DENSE; weight++) {
        int *angle = &family->angles[weight];
        *angle = family->recipe->methods[weight].a_stable ? 90 : 0;
        if (*angle || !given || rs_recipe_scheme(family->recipe)->linearises != RS_LINEARISES_ALL)
            continue;
        while (*angle < 89 && rs_coefficients_seem_stable(given, packing, weight, *angle + 1))
            ++*angle;
    }
    free(given);
}

static rs_status require_fits(const rs_family *family, const char *fits, rs_error *error) {
    char *copy = rs_copy_string(fits), *rest = copy;
    rs_status status = RS_OK;
    while (rest && status == RS_OK) {
        const char *name = strsep(&rest, ",");
        rs_host host;
        status = rs_host_named(&host, name, error);
        if (status == RS_OK && family->table) {
            const rs_fit fit =
                rs_fit_of(family->table, rs_tableau_written_digits(family->table), host);
            if (fit.misfit)
                status = rs_fail(error, RS_BAD_INPUT,
                                 "tuning keeps a table's shape, and %s; start from a recipe",
                                 fit.reason);
        }
        if (status == RS_OK)
            status = rs_recipe_require_fit(family->recipe, name, error);
    }
    free(copy);
    return status == RS_OK && fits ? rs_design_validate(family->recipe, error) : status;
}

static void compile(rs_family *family, bool (*cancelled)(const void *context),
                    const void *context) {
    rs_search_workspace_init(&family->workspace, family->recipe, RS_SOLVER_LM_PENALTY, cancelled,
                             context);
    const rs_design *design = design_of(family);
    family->conditions = rs_objective_new(design, RS_OBJECTIVE_CONDITIONS);
    family->bounds = rs_objective_new(design, RS_OBJECTIVE_TUNING);
    family->equations = rs_objective_problem(family->conditions, 0);
    family->unknowns = family->equations->unknowns;
    family->affects_step = RS_NEW(bool, family->unknowns);
    for (int k = 0; k < family->unknowns; k++)
        family->affects_step[k] = is_of_step(rs_design_packing(design), family->recipe->stages,
                                             design->unknowns.map.home[k]);
    find_angles(family);
}

static void drop_recipe(rs_family *family) {
    if (family->conditions)
        rs_search_workspace_clear(&family->workspace);
    rs_objective_free(family->conditions);
    rs_objective_free(family->bounds);
    free(family->affects_step);
    rs_recipe_free(family->recipe);
    *family = (rs_family){.table = family->table};
}

static bool table_can_move(rs_family *family) {
    rs_random random = rs_random_stream(0, 0);
    double *x = RS_NEW(double, family->unknowns);
    const bool can =
        rs_family_point(x, family, family->table) && rs_family_make_regular(x, family, &random);
    free(x);
    return can;
}

/* Solutions of high order are singular without their ties and simplifying assumptions, so a table
 * keeps as little as lets its neighbours refine. */
static rs_status init_from_table(rs_family *family, const char *name, const char *fits,
                                 rs_error *error) {
    for (rs_likeness likeness = 0; likeness <= RS_LIKE_IN_STRUCTURE; likeness++) {
        drop_recipe(family);
        family->likeness = likeness;
        rs_status status =
            rs_recipe_of_table(&family->recipe, family->table, name, likeness, error);
        if (status == RS_OK)
            status = require_fits(family, fits, error);
        if (status != RS_OK)
            return status;
        compile(family, NULL, NULL);
        if (table_can_move(family))
            return RS_OK;
    }
    return rs_fail(error, RS_NOT_FOUND,
                   "%s: no table near this one refines with the same orders and stability; tune "
                   "from a recipe instead",
                   name);
}

/* A recipe states its format, or is JSON with a number of stages and no weights. */
static bool is_recipe(const rs_text *bytes) {
    rs_text text = {0};
    rs_json json;
    rs_decode_text(&text, rs_text_string(bytes), bytes->length, "", NULL);
    const bool parsed =
        rs_json_parse(&json, rs_text_string(&text), "", NULL) == RS_OK && cJSON_IsObject(json.root);
    const bool stated = strstr(rs_text_string(&text), "rowsmith-recipe/");
    const bool recipe = parsed
                            ? (stated || rs_json_member(json.root, "stages")) &&
                                  !rs_json_member(json.root, "b") && !rs_json_member(json.root, "m")
                            : stated;
    rs_json_clear(&json);
    rs_text_clear(&text);
    return recipe;
}

/* Where a bundled table and a bundled recipe have one name, it is the table's. */
static rs_status load(rs_family *family, const char *name, rs_error *error) {
    rs_text bytes = {0};
    rs_status status = rs_read_input(&bytes, name, RS_BUNDLED_TABLE, error);
    if (status != RS_OK && rs_read_input(&bytes, name, RS_BUNDLED_RECIPE, NULL) == RS_OK)
        status = RS_OK;
    const char *text = rs_text_string(&bytes);
    if (status == RS_OK)
        status = is_recipe(&bytes)
                     ? rs_recipe_load_text(&family->recipe, text, bytes.length, name, error)
                     : rs_tableau_load_text(&family->table, text, bytes.length, name, NULL, error);
    rs_text_clear(&bytes);
    return status;
}

static const char *why_not_tunable(const rs_recipe *recipe) {
    if (recipe->parent.table)
        return "a recipe with \"from\" cannot be tuned; derive it, and tune the table";
    if (!rs_recipe_has_embedded(recipe))
        return "tuning needs an embedded order, as it measures steps under error control";
    if (recipe->structure != RS_STRUCTURE_EXPLICIT)
        return "a recipe for an implicit rk table or an IMEX pair cannot be tuned";
    return NULL;
}

rs_status rs_family_init(rs_family *family, const char *name, const char *fits,
                         bool (*cancelled)(const void *context), const void *context,
                         rs_error *error) {
    *family = (rs_family){0};
    rs_status status = load(family, name, error);
    if (status != RS_OK || family->table)
        return status == RS_OK ? init_from_table(family, name, fits, error) : status;
    const char *obstacle = why_not_tunable(family->recipe);
    if (obstacle)
        return rs_fail(error, RS_UNSUPPORTED, "%s: %s", name, obstacle);
    status = require_fits(family, fits, error);
    if (status == RS_OK)
        compile(family, cancelled, context);
    return status;
}

void rs_family_clear(rs_family *family) {
    drop_recipe(family);
    rs_tableau_free(family->table);
}

static void describe_stability(rs_text *text, const rs_family *family, int weight) {
    const rs_method_goal goal = family->recipe->methods[weight];
    const char *whose = weight == RS_WEIGHT_MAIN ? "" : "embedded ";
    if (goal.a_stable)
        rs_text_printf(text, ", %s%c-stability", whose, goal.r_infinity == 0 ? 'L' : 'A');
    else if (family->angles[weight])
        rs_text_printf(text, ", %sA(%d deg)-stability at sample points", whose,
                       family->angles[weight]);
}

char *rs_family_describe(const rs_family *family) {
    static const char *const more[] = {"", ", tied rows", ", tied rows, simplifying assumptions"};
    const rs_recipe *recipe = family->recipe;
    const rs_method_goal *goals = recipe->methods;
    rs_text text = {0};
    rs_text_printf(&text, "order %d(%d)", goals[0].ode_order, goals[1].ode_order);
    if (goals[0].dae_order)
        rs_text_printf(&text, ", DAE order %d(%d)", goals[0].dae_order, goals[1].dae_order);
    if (goals[0].w_order)
        rs_text_printf(&text, ", W order %d", goals[0].w_order);
    if (recipe->dense_order)
        rs_text_printf(&text, ", dense order %d", recipe->dense_order);
    for (int weight = 0; weight < RS_WEIGHT_DENSE; weight++)
        describe_stability(&text, family, weight);
    for (rs_host host = 0; host < RS_HOST_COUNT; host++)
        if (recipe->fits >> host & 1)
            rs_text_printf(&text, ", fit to %s", rs_host_title(host));
    rs_text_printf(&text, "%s, %s", more[family->likeness],
                   family->table ? "shared evaluations" : "the rest of the recipe");
    return rs_text_take(&text);
}

bool rs_family_point(double *x, rs_family *family, const rs_tableau *table) {
    double *coefficients = rs_coefficients_of_table(table, rs_design_packing(design_of(family)));
    rs_unknowns_select(x, &design_of(family)->unknowns, coefficients);
    free(coefficients);
    return rs_project_to_solution(x, family->equations);
}

bool rs_family_make_regular(double *x, rs_family *family, rs_random *random) {
    enum { TRIES = 24 };
    static const double kicks[] = {1e-3, 3e-3, 3e-4, 1e-2};
    double *trial = RS_NEW(double, family->unknowns);
    rs_tableau *table = NULL;
    for (int k = 0; k < TRIES && !table; k++) {
        for (int j = 0; j < family->unknowns; j++)
            trial[j] = x[j] + kicks[k % RS_COUNT(kicks)] * rs_random_normal(random);
        if (rs_project_to_solution(trial, family->equations) && rs_family_admits(family, trial))
            table = rs_family_table(family, trial, TRIAL_DIGITS);
    }
    const bool found = table;
    if (found)
        memcpy(x, trial, (size_t)family->unknowns * sizeof *x);
    rs_tableau_free(table);
    free(trial);
    return found;
}

bool rs_family_admits(rs_family *family, const double *x) {
    const rs_interval range = family->recipe->gamma_range;
    double *coefficients = coefficients_at(family, x);
    bool admitted = !rs_interval_is_set(range) || rs_excess(coefficients[RS_AT_GAMMA], range) == 0;
    for (int weight = 0; weight < RS_WEIGHT_DENSE && admitted; weight++)
        admitted = !family->angles[weight] ||
                   rs_coefficients_seem_stable(coefficients, rs_design_packing(design_of(family)),
                                               weight, family->angles[weight]);
    free(coefficients);
    return admitted && !rs_objective_broken_bound(family->bounds, x).key;
}

rs_method *rs_family_method(const rs_family *family, const double *x) {
    double *coefficients = coefficients_at(family, x);
    rs_method *method =
        rs_coefficients_method(coefficients, rs_design_packing(design_of(family)), family->recipe);
    free(coefficients);
    return method;
}

rs_tableau *rs_family_table(rs_family *family, const double *x, int digits) {
    double *coefficients = coefficients_at(family, x), reached, error_norm;
    rs_tableau *table =
        rs_refine_unknowns(&reached, &family->workspace.designs[RS_PHASE_EXACT],
                           family->workspace.plain[RS_PHASE_EXACT], coefficients, digits, NULL);
    free(coefficients);
    char *lack = table ? rs_confirm_recipe(&error_norm, table, family->recipe) : NULL;
    if (lack) {
        rs_tableau_free(table);
        table = NULL;
    }
    free(lack);
    return table;
}
