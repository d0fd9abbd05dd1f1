/* Reading a recipe from JSON. */
#include <string.h>
#include <strings.h>

#include "base/bundle.h"
#include "base/encoding.h"
#include "base/json.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "conditions/p_conditions.h"
#include "derive/design.h"
#include "derive/parent.h"
#include "derive/recipe_fits.h"
#include "integrate/problems/catalogue.h"
#include "tableau/tableau.h"

enum { MOST_FORMULAS = 1000, MOST_ITERATIONS = 1000000, MOST_KEYS = 40 };

/* One JSON object being read. After a failure every call does nothing. */
typedef struct {
    const rs_json *json;
    const cJSON *object;
    rs_status *status;
    rs_error *error;
    const char *known[MOST_KEYS];
    int known_count;
} section;

#define FAIL(s, node, ...) (*(s)->status = rs_json_fail((s)->error, (s)->json, node, __VA_ARGS__))

static const cJSON *member(section *s, const char *key) {
    s->known[s->known_count++] = key;
    return *s->status == RS_OK ? rs_json_member(s->object, key) : NULL;
}

static section open_section(section *parent, const char *key) {
    const cJSON *node = member(parent, key);
    if (node && !cJSON_IsObject(node))
        FAIL(parent, node, "%s must be an object", key);
    return (section){
        .json = parent->json, .object = node, .status = parent->status, .error = parent->error};
}

static void close_section(section *s) {
    for (const cJSON *node = s->object ? s->object->child : NULL; node && *s->status == RS_OK;
         node = node->next) {
        rs_suggestion suggestion = {.typed = node->string};
        bool known = false;
        for (int k = 0; k < s->known_count; k++) {
            known |= strcasecmp(node->string, s->known[k]) == 0;
            rs_suggest(&suggestion, s->known[k]);
        }
        if (!known)
            FAIL(s, node, "unknown key \"%.60s\"%s", node->string, suggestion.hint);
    }
}

static void get_int(int *value, section *s, const char *key, int least, int most) {
    if (member(s, key))
        *s->status = rs_json_get_int(value, s->json, s->object, key, least, most, s->error);
}

static bool get_bool(section *s, const char *key) {
    const cJSON *node = member(s, key);
    if (node && !cJSON_IsBool(node))
        FAIL(s, node, "%s must be true or false", key);
    return cJSON_IsTrue(node);
}

static const char *get_string(section *s, const char *key, const char *otherwise) {
    if (member(s, key))
        *s->status = rs_json_get_string(&otherwise, s->json, s->object, key, s->error);
    return otherwise;
}

static double real_of(section *s, const cJSON *node, const char *key, double least) {
    static const double most = 1e6;
    if (*s->status != RS_OK)
        return 0;
    rs_number number;
    rs_number_init(&number);
    *s->status = rs_json_number(&number, s->json, node, key, s->error);
    const double value = rs_number_get_d(&number);
    if (*s->status == RS_OK && (value < least || value > most))
        FAIL(s, node, "%s must lie between %g and %g", key, least, most);
    rs_number_clear(&number);
    return value;
}

static void get_real(double *value, section *s, const char *key, double least) {
    const cJSON *node = member(s, key);
    if (node)
        *value = real_of(s, node, key, least);
}

static rs_interval interval_of(section *s, const cJSON *node, const char *key, double least) {
    rs_interval interval = {0};
    if (!node)
        return interval;
    if (cJSON_IsArray(node) && cJSON_GetArraySize(node) == 2) {
        interval.least = real_of(s, node->child, key, least);
        interval.most = real_of(s, node->child->next, key, least);
    }
    if (*s->status == RS_OK && interval.least >= interval.most)
        FAIL(s, node, "%s must be [least, most], with least below most", key);
    return interval;
}

static rs_interval get_interval(section *s, const char *key, double least) {
    return interval_of(s, member(s, key), key, least);
}

/* A list of strings, or with `weighted` an object that maps each string to its weight. */
static void get_formulas(rs_formulas *formulas, section *s, const char *key, bool weighted) {
    const cJSON *list = member(s, key);
    if (!list)
        return;
    if (!(weighted ? cJSON_IsObject(list) : cJSON_IsArray(list)) ||
        cJSON_GetArraySize(list) > MOST_FORMULAS) {
        FAIL(s, list, "%s must be %s, up to the limit of %d", key,
             weighted ? "an object of formulas and their weights" : "a list of formulas",
             MOST_FORMULAS);
        return;
    }
    formulas->items = RS_NEW(rs_formula, cJSON_GetArraySize(list));
    for (const cJSON *node = list->child; node && *s->status == RS_OK; node = node->next) {
        if (!weighted && !cJSON_IsString(node))
            FAIL(s, node, "each of %s must be a string", key);
        else
            formulas->items[formulas->count++] =
                (rs_formula){rs_copy_string(weighted ? node->string : node->valuestring),
                             rs_json_line(node), weighted ? real_of(s, node, key, 0) : 1};
    }
}

static unsigned get_p_conditions(section *s, const rs_recipe *recipe) {
    const cJSON *list = member(s, "p_conditions");
    if (list && (!cJSON_IsArray(list) || !rs_recipe_is_rosenbrock(recipe)))
        FAIL(s, list, "p_conditions must be a list, and needs the scheme row");
    unsigned set = 0;
    for (const cJSON *node = list ? list->child : NULL; node && *s->status == RS_OK;
         node = node->next) {
        const char *name = cJSON_IsString(node) ? node->valuestring : "";
        name += *name == 'P' || *name == 'p';
        if (*name < '1' || *name > '0' + RS_P_COUNT || name[1])
            FAIL(s, node, "a P condition is one of \"P1\" to \"P9\"");
        else
            set |= rs_p_bit(*name - '0');
    }
    return set;
}

static void read_requirements(rs_requirements *requirements, section *s, const rs_recipe *recipe) {
    requirements->p_conditions = get_p_conditions(s, recipe);
    get_int(&requirements->cut, s, "cut", 1, RS_MAX_STAGES);
    get_formulas(&requirements->ties, s, "ties", false);
    get_formulas(&requirements->conditions, s, "conditions", false);
}

/* The keys that a parent settles. The orders and the stability may be stated, and are checked. */
static void read_parent(rs_recipe *recipe, section *s) {
    static const char *const settled[] = {"gamma", "structure", "stage_order", "cut",
                                          "approximate"};
    const char *name = get_string(s, "from", NULL), *which = get_string(s, "table", NULL);
    if (which && !name)
        FAIL(s, rs_json_member(s->object, "table"), "table needs \"from\", which names its file");
    if (!name)
        return;
    for (int k = 0; k < RS_COUNT(settled) && *s->status == RS_OK; k++)
        if (rs_json_member(s->object, settled[k]))
            FAIL(s, rs_json_member(s->object, settled[k]),
                 "%s cannot be given with \"from\", as the parent keeps its entries", settled[k]);
    if (*s->status != RS_OK)
        return;
    *s->status = rs_parent_load(recipe, name, which, rs_json_member(s->object, "dense"), s->error);
    if (*s->status != RS_OK)
        rs_error_prefix(s->error, "%s:%d: from", s->json->origin,
                        rs_json_line(rs_json_member(s->object, "from")));
}

static void read_scheme(rs_recipe *recipe, section *s) {
    const char *inherited = rs_scheme_name(recipe->scheme),
               *name = get_string(s, "scheme", inherited);
    const cJSON *node = rs_json_member(s->object, "scheme");
    if (*s->status != RS_OK)
        return;
    recipe->scheme = rs_scheme_named(name);
    if (!*name)
        FAIL(s, node, "a recipe needs a scheme: row, da, rk or ark");
    else if (!*rs_scheme_name(recipe->scheme))
        FAIL(s, node, "a recipe needs a scheme: row, da, rk or ark, not \"%.40s\"", name);
    else if (*inherited && strcmp(inherited, rs_scheme_name(recipe->scheme)) != 0)
        FAIL(s, node, "the parent has the scheme %s", inherited);
}

static void read_structure(rs_recipe *recipe, section *s) {
    static const char *const names[] = {"explicit", "sdirk", "esdirk"};
    const rs_scheme_descriptor *scheme = rs_recipe_scheme(recipe);
    if (scheme->paired && !recipe->parent.table)
        recipe->structure = RS_STRUCTURE_ESDIRK;
    const char *name = get_string(s, "structure", names[recipe->structure]);
    const cJSON *node = rs_json_member(s->object, "structure");
    recipe->structure = RS_STRUCTURE_EXPLICIT;
    while (recipe->structure < RS_STRUCTURE_ESDIRK &&
           strcasecmp(name, names[recipe->structure]) != 0)
        recipe->structure++;
    if (strcasecmp(name, names[recipe->structure]) != 0)
        FAIL(s, node, "structure is explicit, sdirk or esdirk, not \"%.40s\"", name);
    get_int(&recipe->stage_order, s, "stage_order", 1, RS_MAX_ORDER);
    if (*s->status != RS_OK)
        return;
    if (scheme->coupled && (node || recipe->stage_order))
        FAIL(s, node ? node : rs_json_member(s->object, "stage_order"),
             "%s needs the scheme rk or ark", node ? "structure" : "stage_order");
    else if (scheme->paired && recipe->structure == RS_STRUCTURE_EXPLICIT)
        FAIL(s, node, "the structure of a pair is that of its implicit table: sdirk or esdirk");
    else if (recipe->structure == RS_STRUCTURE_ESDIRK && recipe->stages == 1)
        FAIL(s, node, "an esdirk needs 2 stages or more, as its first is explicit");
}

typedef struct {
    const char *order, *ode_order, *w_order, *stability;
} method_keys;

static void read_orders(rs_method_goal *goal, section *s, method_keys keys,
                        const rs_recipe *recipe) {
    const rs_scheme_descriptor *scheme = rs_recipe_scheme(recipe);
    int order = 0;
    get_int(&order, s, keys.order, 1, rs_family_limit(scheme->trees));
    get_int(&goal->ode_order, s, keys.ode_order, 1, rs_family_limit(scheme->ode_trees));
    get_int(&goal->w_order, s, keys.w_order, 1, rs_family_limit(RS_TREES_ROW));
    if (*s->status != RS_OK)
        return;
    const int implied = FLINT_MAX(order, goal->w_order);
    if (goal->w_order && !rs_recipe_is_rosenbrock(recipe))
        FAIL(s, rs_json_member(s->object, keys.w_order), "%s needs the scheme row", keys.w_order);
    else if (goal->ode_order && goal->ode_order < implied)
        FAIL(s, rs_json_member(s->object, keys.ode_order),
             "%s is %d, but %s %d already gives that order on ODEs", keys.ode_order,
             goal->ode_order, implied == order ? keys.order : keys.w_order, implied);
    goal->ode_order = FLINT_MAX(goal->ode_order, implied);
    goal->dae_order = scheme->coupled ? order : 0;
}

/* `l_stable` is the key that asks L-stability of both methods. */
static void read_stability(rs_method_goal *goal, section *s, const char *key, bool l_stable,
                           const rs_recipe *recipe) {
    const cJSON *node = member(s, key);
    goal->a_stable = l_stable && goal->ode_order;
    goal->stability_stated = node || l_stable;
    if (*s->status != RS_OK || (!node && !goal->a_stable))
        return;
    if (node) {
        const char *word = cJSON_IsString(node) ? node->valuestring : "";
        goal->a_stable = strcasecmp(word, "none") != 0;
        goal->r_infinity = strcasecmp(word, "A") == 0;
        if (goal->a_stable && goal->r_infinity == 0 && strcasecmp(word, "L") != 0)
            goal->r_infinity = real_of(s, node, key, 0);
        if (*s->status != RS_OK || goal->r_infinity > 1)
            FAIL(s, node, "%s is \"none\", \"A\", \"L\", or a bound from 0 to 1 on |R(infinity)|",
                 key);
        else if (l_stable && (!goal->a_stable || goal->r_infinity > 0))
            FAIL(s, node, "%s contradicts l_stable, which asks \"L\" of both methods", key);
        else if (goal->a_stable && !goal->ode_order && goal != recipe->methods)
            FAIL(s, node, "%s needs an embedded method: give embedded_order or embedded_ode_order",
                 key);
    }
    if (*s->status == RS_OK && goal->a_stable && !rs_recipe_is_rosenbrock(recipe) &&
        recipe->structure == RS_STRUCTURE_EXPLICIT)
        FAIL(s, node ? node : rs_json_member(s->object, "l_stable"),
             "%s needs the scheme row, or the structure sdirk or esdirk", node ? key : "l_stable");
}

static void read_methods(rs_recipe *recipe, section *s) {
    static const method_keys keys[] = {
        {"order", "ode_order", "w_order", "stability"},
        {"embedded_order", "embedded_ode_order", "embedded_w_order", "embedded_stability"}};
    const bool l_stable = get_bool(s, "l_stable");
    for (int weight = 0; weight < RS_COUNT(keys); weight++) {
        read_orders(&recipe->methods[weight], s, keys[weight], recipe);
        read_stability(&recipe->methods[weight], s, keys[weight].stability, l_stable, recipe);
    }
}

/* Call it last, as it compares the rest of the recipe with each solver's limits. */
static void read_fits(rs_recipe *recipe, section *s, const cJSON *list) {
    if (list && !cJSON_IsArray(list))
        FAIL(s, list, "fits must be a list of solvers, such as [\"petsc\"]");
    for (const cJSON *node = list ? list->child : NULL; node && *s->status == RS_OK;
         node = node->next) {
        *s->status =
            rs_recipe_require_fit(recipe, cJSON_IsString(node) ? node->valuestring : "", s->error);
        if (*s->status != RS_OK)
            rs_error_prefix(s->error, "%s:%d: fits", s->json->origin, rs_json_line(node));
    }
}

static void read_gamma(rs_recipe *recipe, section *s) {
    static const double least = 1e-6;
    const cJSON *node = member(s, "gamma");
    if (node && !rs_recipe_has_gamma(recipe)) {
        FAIL(s, node, "the scheme rk has no gamma, unless its structure is sdirk or esdirk");
    } else if (cJSON_IsArray(node)) {
        recipe->gamma_range = interval_of(s, node, "gamma", least);
    } else if (node) {
        real_of(s, node, "gamma", least);
        if (*s->status == RS_OK)
            *s->status = rs_json_number(&recipe->gamma, s->json, node, "gamma", s->error);
    }
}

static void read_tuning(rs_tuning *tuning, section *parent) {
    section s = open_section(parent, "tune");
    tuning->enabled = s.object != NULL;
    tuning->iterations = 100;
    get_int(&tuning->iterations, &s, "iterations", 1, MOST_ITERATIONS);
    tuning->guesses = 60;
    get_int(&tuning->guesses, &s, "guesses", 0, MOST_ITERATIONS);
    tuning->pull = 0.1;
    get_real(&tuning->pull, &s, "pull", 1e-9);
    get_real(&tuning->error, &s, "error", 0);
    tuning->ode_error = tuning->error;
    get_real(&tuning->ode_error, &s, "ode_error", 0);
    get_real(&tuning->w_error, &s, "w_error", 0);
    get_real(&tuning->next_error, &s, "next_error", 0);
    tuning->next_ode_error = tuning->next_error;
    get_real(&tuning->next_ode_error, &s, "next_ode_error", 0);
    get_real(&tuning->prothero_robinson, &s, "prothero_robinson", 0);
    get_real(&tuning->dense_error, &s, "dense_error", 0);
    get_real(&tuning->dense_stiff_limit, &s, "dense_stiff_limit", 0);
    get_real(&tuning->embedded_next_error, &s, "embedded_next_error", 0);
    get_real(&tuning->size, &s, "size", 0);
    get_formulas(&tuning->goals, &s, "goals", true);
    tuning->abscissae = get_interval(&s, "abscissae", -1e6);
    tuning->embedded_error = get_interval(&s, "embedded_error", 0);
    tuning->embedded_dae_error = get_interval(&s, "embedded_dae_error", 0);
    tuning->embedded_linear_error = get_interval(&s, "embedded_linear_error", 0);
    get_real(&tuning->largest, &s, "largest", 0);
    get_real(&tuning->real_interval, &s, "real_interval", 0);
    get_real(&tuning->imaginary_interval, &s, "imaginary_interval", 0);
    close_section(&s);
}

/* The validation set judges tables, and so must not choose them. */
static bool is_problem(rs_suggestion *suggestion) {
    bool known = false;
    for (const rs_problem_set *set = rs_problem_sets; set->name; set++) {
        if (strcmp(set->name, "validation") == 0)
            continue;
        known |= strcasecmp(suggestion->typed, set->name) == 0;
        for (int k = 0; k < set->count; k++) {
            known |= strcasecmp(suggestion->typed, set->problems[k].name) == 0;
            rs_suggest(suggestion, set->problems[k].name);
        }
    }
    return known;
}

static char *get_problems(section *s, const rs_recipe *recipe) {
    const cJSON *list = member(s, "problems");
    if (list && !cJSON_IsArray(list))
        FAIL(s, list, "problems must be a list of the race's problems");
    rs_text names = {0};
    for (const cJSON *node = list ? list->child : NULL; node && *s->status == RS_OK;
         node = node->next) {
        rs_suggestion suggestion = {.typed = cJSON_IsString(node) ? node->valuestring : ""};
        if (!is_problem(&suggestion))
            FAIL(s, node, "no built-in problem outside the validation set is called \"%.60s\"%s",
                 suggestion.typed, suggestion.hint);
        rs_text_printf(&names, "%s%s", names.length ? "," : "", suggestion.typed);
    }
    if (!names.length)
        rs_text_add(&names, rs_recipe_scheme(recipe)->paired ? "split" : "ranking");
    return rs_text_take(&names);
}

static void read_search(rs_recipe *recipe, section *parent) {
    section s = open_section(parent, "search");
    recipe->start_mean = 0.05;
    recipe->start_spread = 0.15;
    recipe->iterations = 2000;
    recipe->finalists = recipe->parent.table && rs_recipe_has_embedded(recipe) ? 8 : 1;
    get_real(&recipe->start_mean, &s, "mean", -1e6);
    get_real(&recipe->start_spread, &s, "spread", 1e-6);
    recipe->start_stated = rs_json_member(s.object, "mean") || rs_json_member(s.object, "spread");
    get_int(&recipe->iterations, &s, "iterations", 1, MOST_ITERATIONS);
    get_int(&recipe->finalists, &s, "finalists", 1, MOST_ITERATIONS);
    get_int(&recipe->give_up, &s, "give_up", 1, MOST_ITERATIONS);
    recipe->give_up_stated = recipe->give_up > 0;
    if (!recipe->give_up_stated)
        recipe->give_up = 5000;
    get_real(&recipe->overshoot, &s, "overshoot", 0);
    recipe->problems = get_problems(&s, recipe);
    const char *rank = get_string(&s, "rank", "error-norm");
    recipe->rival = rs_copy_string(get_string(&s, "rival", NULL));
    recipe->rank = strcmp(rank, "solves") == 0        ? RS_RANK_SOLVES
                   : strcmp(rank, "evaluations") == 0 ? RS_RANK_EVALUATIONS
                                                      : RS_RANK_ERROR_NORM;
    if (recipe->rank == RS_RANK_ERROR_NORM && strcmp(rank, "error-norm") != 0)
        FAIL(&s, rs_json_member(s.object, "rank"), "rank is error-norm, solves or evaluations");
    else if (recipe->rank != RS_RANK_ERROR_NORM &&
             (!recipe->rival || !(rs_recipe_has_embedded(recipe) || recipe->parent.table)))
        FAIL(&s, s.object, "ranking by %s needs a rival to race and an embedded_order", rank);
    close_section(&s);
}

static void read_design(rs_recipe *recipe, section *s) {
    const char *format = get_string(s, "format", RS_RECIPE_FORMAT);
    if (strcmp(format, RS_RECIPE_FORMAT) != 0)
        FAIL(s, rs_json_member(s->object, "format"),
             "the format is \"%.40s\", but a recipe for this release has \"%s\"", format,
             RS_RECIPE_FORMAT);
    read_parent(recipe, s);
    char *name = recipe->parent.table ? rs_format("%s-derived", recipe->parent.table->name)
                                      : rs_copy_string("derived");
    recipe->name = rs_copy_string(get_string(s, "name", name));
    free(name);
    recipe->description = rs_copy_string(get_string(s, "description", ""));
    read_scheme(recipe, s);
    get_int(&recipe->stages, s, "stages", 1, RS_MAX_STAGES);
    read_structure(recipe, s);
    read_methods(recipe, s);
    read_gamma(recipe, s);
    read_requirements(&recipe->main, s, recipe);
    get_formulas(&recipe->approximate, s, "approximate", false);
    const cJSON *fits = member(s, "fits");

    section dense = open_section(s, "dense");
    get_int(&recipe->dense_order, &dense, "order", 1, RS_MAX_ORDER);
    read_requirements(&recipe->dense, &dense, recipe);
    get_int(&recipe->extra_stages, &dense, "extra_stages", 0, RS_MAX_STAGES - recipe->stages);
    if (recipe->parent.table && dense.object && !rs_json_member(dense.object, "extra_stages"))
        recipe->most_extra_stages =
            FLINT_MIN(recipe->dense_order + 2, RS_MAX_STAGES - recipe->stages);
    recipe->drop_unused = get_bool(&dense, "drop_unused");
    const bool bounded = get_bool(&dense, "bounded");
    recipe->bounded_dense = dense.object && recipe->structure == RS_STRUCTURE_ESDIRK &&
                            (bounded || !rs_json_member(dense.object, "bounded"));
    close_section(&dense);
    read_tuning(&recipe->tuning, s);
    read_search(recipe, s);
    close_section(s);
    if (*s->status == RS_OK && recipe->parent.table) {
        *s->status = rs_parent_complete(recipe, s->error);
        if (*s->status != RS_OK)
            rs_error_prefix(s->error, "%s:%d", s->json->origin,
                            rs_json_line(rs_json_member(s->object, "from")));
    }
    if (*s->status != RS_OK)
        return;
    const int order = recipe->methods[RS_WEIGHT_MAIN].ode_order;
    if (!recipe->stages || !order)
        FAIL(s, s->object, "a recipe needs %s",
             recipe->stages ? "\"order\", \"ode_order\" or \"w_order\"" : "\"stages\"");
    else if (rs_recipe_has_gamma(recipe) && !recipe->parent.table &&
             !rs_json_member(s->object, "gamma"))
        FAIL(s, s->object, "a recipe needs \"gamma\": a number, or [least, most] to leave it free");
    else if (dense.object && (recipe->dense_order < 2 || recipe->dense_order > order))
        FAIL(s, dense.object, "dense needs an order from 2 to the method's");
    else if (recipe->structure != RS_STRUCTURE_EXPLICIT && !rs_recipe_scheme(recipe)->paired &&
             (recipe->tuning.real_interval > 0 || recipe->tuning.imaginary_interval > 0))
        FAIL(s, rs_json_member(s->object, "tune"),
             "real_interval and imaginary_interval are for explicit methods; use stability");
    else
        read_fits(recipe, s, fits);
}

static uint64_t fingerprint_of(cJSON *root) {
    cJSON_DeleteItemFromObject(root, "description");
    char *text = cJSON_PrintUnformatted(root);
    const uint64_t hash = rs_hash(text);
    cJSON_free(text);
    return hash;
}

/* Ties and conditions may name extra stages, which then are the fewest to try. */
static rs_status validate(rs_recipe *recipe, rs_error *error) {
    while (recipe->extra_stages < recipe->most_extra_stages &&
           rs_design_validate(recipe, NULL) != RS_OK)
        recipe->extra_stages++;
    return rs_design_validate(recipe, error);
}

rs_status rs_recipe_read(rs_recipe **result, rs_json *json, rs_error *error) {
    *result = NULL;
    if (!cJSON_IsObject(json->root))
        return rs_json_fail(error, json, json->root, "a recipe is a JSON object");
    rs_recipe *recipe = RS_NEW(rs_recipe, 1);
    recipe->origin = rs_copy_string(json->origin);
    rs_number_init(&recipe->gamma);
    rs_status status = RS_OK;
    read_design(recipe,
                &(section){.json = json, .object = json->root, .status = &status, .error = error});
    if (status == RS_OK) {
        recipe->fingerprint = fingerprint_of(json->root) ^ rs_parent_fingerprint(&recipe->parent);
        status = validate(recipe, error);
    }
    if (status == RS_OK)
        *result = recipe;
    else
        rs_recipe_free(recipe);
    return status;
}

rs_status rs_recipe_load_text(rs_recipe **recipe, const char *bytes, size_t length,
                              const char *origin, rs_error *error) {
    *recipe = NULL;
    rs_text text = {0};
    rs_json json = {0};
    rs_status status = rs_decode_text(&text, bytes, length, origin, error);
    if (status == RS_OK)
        status = rs_json_parse(&json, rs_text_string(&text), origin, error);
    if (status == RS_OK)
        status = rs_recipe_read(recipe, &json, error);
    rs_json_clear(&json);
    rs_text_clear(&text);
    return status;
}

rs_status rs_recipe_load(rs_recipe **recipe, const char *name, rs_error *error) {
    *recipe = NULL;
    rs_text bytes = {0};
    rs_status status = rs_read_input(&bytes, name, RS_BUNDLED_RECIPE, error);
    if (status == RS_OK)
        status = rs_recipe_load_text(recipe, rs_text_string(&bytes), bytes.length, name, error);
    rs_text_clear(&bytes);
    return status;
}

const char *rs_recipe_input(const rs_recipe *recipe, int index) {
    const char *const inputs[] = {recipe->parent.input, recipe->rival};
    for (int k = 0; k < RS_COUNT(inputs); k++)
        if (inputs[k] && index-- == 0)
            return inputs[k];
    return NULL;
}

void rs_recipe_free(rs_recipe *recipe) {
    if (!recipe)
        return;
    const rs_formulas lists[] = {recipe->main.ties,   recipe->main.conditions,
                                 recipe->dense.ties,  recipe->dense.conditions,
                                 recipe->approximate, recipe->tuning.goals};
    for (int list = 0; list < RS_COUNT(lists); list++) {
        for (int k = 0; k < lists[list].count; k++)
            free(lists[list].items[k].text);
        free(lists[list].items);
    }
    rs_number_clear(&recipe->gamma);
    rs_tableau_free(recipe->parent.table);
    free(recipe->parent.input);
    free(recipe->origin);
    free(recipe->name);
    free(recipe->description);
    free(recipe->rival);
    free(recipe->problems);
    free(recipe);
}
