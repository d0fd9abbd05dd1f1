#include "integrate/problems/mechanism_read.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "integrate/problems/plain_text.h"

enum { MOST_INTERVALS = 10000 };

typedef struct {
    const char *name;
    int index;
} species_name;

/* After a failure every function here does nothing. */
typedef struct {
    rs_mechanism *mechanism;
    const rs_json *json;
    species_name *species; /* sorted */
    rs_status status;
    rs_error *error;
} reader;

#define FAIL(r, node, ...)                                                                         \
    ((r)->status = (r)->status                                                                     \
                       ? (r)->status                                                               \
                       : (rs_status)rs_json_fail((r)->error, (r)->json, node, __VA_ARGS__))

typedef enum { ANY_SIGN, NOT_NEGATIVE, POSITIVE } sign;

static double number(reader *r, const cJSON *node, const char *name, sign wanted) {
    rs_number exact;
    rs_number_init(&exact);
    if (r->status == RS_OK)
        r->status = rs_json_number(&exact, r->json, node, name, r->error);
    const double value = rs_number_get_d(&exact);
    rs_number_clear(&exact);
    if (!isfinite(value))
        FAIL(r, node, "%.60s is too large for a double", name);
    else if ((wanted == POSITIVE && value <= 0) || (wanted == NOT_NEGATIVE && value < 0))
        FAIL(r, node, "%.60s is %g, but must %s", name, value,
             wanted == POSITIVE ? "be positive" : "not be negative");
    return value;
}

static double optional(reader *r, const cJSON *object, const char *key, sign wanted,
                       double fallback) {
    const cJSON *node = rs_json_member(object, key);
    return node ? number(r, node, key, wanted) : fallback;
}

/* The first element of a member that has to be a list or an object. */
static const cJSON *elements(reader *r, const cJSON *object, const char *key, bool list,
                             bool required) {
    const cJSON *node = rs_json_member(object, key);
    if (!node && required)
        FAIL(r, object, "\"%s\" is missing", key);
    else if (node && !(list ? cJSON_IsArray : cJSON_IsObject)(node))
        FAIL(r, node, "\"%s\" must be %s", key, list ? "a list" : "an object");
    return node && r->status == RS_OK ? node->child : NULL;
}

static bool is_text(const cJSON *node) {
    rs_number value;
    rs_number_init(&value);
    const bool text = cJSON_IsString(node) && rs_number_parse(&value, node->valuestring, NULL);
    rs_number_clear(&value);
    return text;
}

/* `keys` ends with NULL. Any other key may hold a remark in words. One that holds numbers is a
 * slip, or a setting that the user would wrongly believe to count. */
static void check_keys(reader *r, const cJSON *object, const char *what, const char *const *keys) {
    if (!cJSON_IsObject(object))
        FAIL(r, object, "%s must be an object", what);
    for (const cJSON *node = object->child; node && r->status == RS_OK; node = node->next) {
        rs_suggestion suggestion = {.typed = node->string};
        bool known = node->string[0] == '_' || strcasecmp(node->string, "name") == 0 ||
                     strcasecmp(node->string, "id") == 0;
        for (const char *const *key = keys; *key; key++) {
            known |= strcasecmp(*key, node->string) == 0;
            rs_suggest(&suggestion, *key);
        }
        if (!known && (!is_text(node) || (*suggestion.hint && suggestion.distance < 2)))
            FAIL(r, node, "%s has no key \"%.60s\"%s", what, node->string, suggestion.hint);
    }
}

static int compare_names(const void *first, const void *second) {
    return strcmp(((const species_name *)first)->name, ((const species_name *)second)->name);
}

static int find_species(reader *r, const cJSON *node, const char *name) {
    const int count = r->mechanism->species_count;
    const species_name *found =
        bsearch(&(species_name){name, 0}, r->species, (size_t)count, sizeof *found, compare_names);
    if (found)
        return found->index;
    rs_suggestion suggestion = {.typed = name};
    for (int k = 0; k < count; k++)
        rs_suggest(&suggestion, r->species[k].name);
    FAIL(r, node, "the species \"%.60s\" is not under \"start\"%s", name, suggestion.hint);
    return 0;
}

static void read_species(reader *r, rs_box_case *first) {
    rs_mechanism *m = r->mechanism;
    const cJSON *node = elements(r, r->json->root, "start", false, true);
    for (; node && r->status == RS_OK; node = node->next) {
        RS_GROW(species_name, r->species, m->species_count);
        RS_GROW(double, first->start, m->species_count);
        r->species[m->species_count] = (species_name){node->string, m->species_count};
        first->start[m->species_count++] = number(r, node, node->string, NOT_NEGATIVE);
        if (m->species_count > RS_MOST_SPECIES)
            FAIL(r, node, "more species than the limit of %d", RS_MOST_SPECIES);
    }
    if (r->species)
        qsort(r->species, (size_t)m->species_count, sizeof *r->species, compare_names);
    else
        FAIL(r, r->json->root, "\"start\" has no species");
}

/* Returns its rate constant. */
static double read_reaction(reader *r, rs_reaction *reaction, const cJSON *object) {
    rs_mechanism *m = r->mechanism;
    *reaction = (rs_reaction){0};
    check_keys(r, object, "a reaction",
               (const char *const[]){"k", "sunlit", "reactants", "changes", NULL});
    const cJSON *sunlit = rs_json_member(object, "sunlit"), *k = rs_json_member(object, "k");
    if (sunlit && !cJSON_IsBool(sunlit))
        FAIL(r, sunlit, "\"sunlit\" must be true or false");
    if (!k)
        FAIL(r, object, "\"k\" is missing");
    reaction->sunlit = cJSON_IsTrue(sunlit);
    const cJSON *node = elements(r, object, "reactants", true, true);
    for (; node && r->status == RS_OK; node = node->next)
        if (!cJSON_IsString(node))
            FAIL(r, node, "a reactant must be the name of a species");
        else if (reaction->order == RS_MOST_REACTANTS)
            FAIL(r, node, "more reactants than the limit of %d", RS_MOST_REACTANTS);
        else
            reaction->reactants[reaction->order++] = find_species(r, node, node->valuestring);
    node = elements(r, object, "changes", false, true);
    for (; node && r->status == RS_OK; node = node->next) {
        const int species = find_species(r, node, node->string);
        RS_GROW(rs_change, m->changes, m->change_count);
        m->changes[m->change_count++] =
            (rs_change){species, number(r, node, node->string, ANY_SIGN)};
        reaction->change_count++;
    }
    return number(r, k, "k", NOT_NEGATIVE);
}

static void read_chemistry(reader *r, rs_box_case *first) {
    rs_mechanism *m = r->mechanism;
    read_species(r, first);
    const cJSON *node = elements(r, r->json->root, "reactions", true, true);
    for (; node && r->status == RS_OK; node = node->next) {
        RS_GROW(rs_reaction, m->reactions, m->reaction_count);
        RS_GROW(double, first->rates, m->reaction_count);
        const int index = m->reaction_count++;
        first->rates[index] = read_reaction(r, &m->reactions[index], node);
    }
    if (!m->reaction_count)
        FAIL(r, r->json->root, "\"reactions\" is empty");
    if (!m->change_count)
        FAIL(r, r->json->root, "no reaction changes any species");
}

static void read_sky(reader *r, rs_box_case *one, const cJSON *object) {
    one->hour = optional(r, object, "hour", NOT_NEGATIVE, one->hour);
    one->sun = optional(r, object, "sun", NOT_NEGATIVE, one->sun);
    if (one->hour > 24)
        FAIL(r, rs_json_member(object, "hour"), "hour is %g, but must be from 0 to 24", one->hour);
}

static void read_case(reader *r, rs_box_case *one, const cJSON *object) {
    check_keys(r, object, "a case", (const char *const[]){"hour", "sun", "start", "scale", NULL});
    read_sky(r, one, object);
    const cJSON *node = elements(r, object, "scale", false, false);
    for (; node && r->status == RS_OK; node = node->next) {
        const double factor = number(r, node, node->string, NOT_NEGATIVE);
        const bool all = strcmp(node->string, "*") == 0;
        const int first = all ? 0 : find_species(r, node, node->string);
        for (int i = first; i < (all ? r->mechanism->species_count : first + 1); i++)
            one->start[i] *= factor;
    }
    node = elements(r, object, "start", false, false);
    for (; node && r->status == RS_OK; node = node->next)
        one->start[find_species(r, node, node->string)] =
            number(r, node, node->string, NOT_NEGATIVE);
}

/* The listed cases start as copies of the one that the file describes, and then replace it. */
static void read_cases(reader *r, const cJSON *root) {
    rs_mechanism *m = r->mechanism;
    const cJSON *node = elements(r, root, "cases", true, false);
    for (; node && r->status == RS_OK; node = node->next)
        if (m->case_count > RS_MOST_CASES)
            FAIL(r, node, "more cases than the limit of %d", RS_MOST_CASES);
        else
            read_case(r, rs_copy_case(m, 0), node);
    if (m->case_count > 1) {
        free(m->cases->start);
        free(m->cases->rates);
        memmove(m->cases, m->cases + 1, (size_t)--m->case_count * sizeof *m->cases);
    }
}

static void read_count(reader *r, int *count, const cJSON *object, const char *key, int least,
                       int most) {
    if (r->status == RS_OK)
        r->status = rs_json_get_int(count, r->json, object, key, least, most, r->error);
}

static void read_drawn_cases(reader *r, const cJSON *vary) {
    rs_mechanism *m = r->mechanism;
    int count = 0, seed = 0;
    check_keys(r, vary, "\"vary\"", (const char *const[]){"cases", "seed", "start", "rates", NULL});
    read_count(r, &count, vary, "cases", 1, RS_MOST_CASES);
    read_count(r, &seed, vary, "seed", 0, INT32_MAX);
    m->start_spread = optional(r, vary, "start", NOT_NEGATIVE, m->start_spread);
    m->rate_spread = optional(r, vary, "rates", NOT_NEGATIVE, m->rate_spread);
    if (r->status == RS_OK)
        rs_draw_cases(m, count, (uint64_t)seed);
}

static void read_settings(reader *r) {
    rs_mechanism *m = r->mechanism;
    const cJSON *root = r->json->root;
    read_sky(r, m->cases, root);
    read_count(r, &m->intervals, root, "intervals", 1, MOST_INTERVALS);
    m->interval = optional(r, root, "interval", POSITIVE, m->interval);
    m->first_step = optional(r, root, "first_step", POSITIVE, m->first_step);
    m->scale = optional(r, root, "error_scale", POSITIVE, m->scale);
    m->absolute_tolerance =
        optional(r, root, "absolute_tolerance", POSITIVE, m->absolute_tolerance);
    m->loosest = optional(r, root, "loosest_tolerance", POSITIVE, m->loosest);
    m->tightest = optional(r, root, "tightest_tolerance", POSITIVE, m->tightest);
    if (!isfinite(m->intervals * m->interval))
        FAIL(r, root, "the intervals together are too long for a double");
}

static rs_status parse_file(rs_json *json, const char *path, rs_error *error) {
    static const char *const species_lists[] = {"start", "changes", "scale", NULL};
    char *text = rs_read_plain_text(path, error);
    const rs_status status =
        text ? rs_json_parse_names(json, text, path, species_lists, error) : RS_BAD_INPUT;
    free(text);
    return status;
}

static void open_file(reader *r, rs_json *json, const char *path) {
    r->json = json;
    if (r->status == RS_OK)
        r->status = parse_file(json, path, r->error);
    if (r->status != RS_OK)
        return;
    if (!rs_json_member(json->root, "mechanism") && !rs_json_member(json->root, "start") &&
        !rs_json_member(json->root, "reactions"))
        FAIL(r, json->root, "not a mechanism, which has \"start\" and \"reactions\"");
    check_keys(r, json->root, "a mechanism",
               (const char *const[]){"start", "reactions", "mechanism", "hour", "sun", "interval",
                                     "intervals", "first_step", "absolute_tolerance", "error_scale",
                                     "loosest_tolerance", "tightest_tolerance", "cases", "vary",
                                     NULL});
}

/* The file that holds the chemistry, if this one holds only conditions. */
static char *included_path(reader *r, const char *path) {
    const cJSON *root = r->json->root, *node = rs_json_member(root, "mechanism");
    if (node && !cJSON_IsString(node))
        FAIL(r, node, "\"mechanism\" must be the path of another file");
    if (node && (rs_json_member(root, "start") || rs_json_member(root, "reactions")))
        FAIL(r, node, "give \"mechanism\", or \"start\" and \"reactions\", but not both");
    if (!node || r->status != RS_OK)
        return NULL;
    const char *slash = node->valuestring[0] == '/' ? NULL : strrchr(path, '/');
    return rs_format("%.*s%s", slash ? (int)(slash + 1 - path) : 0, path, node->valuestring);
}

rs_status rs_read_mechanism(rs_mechanism *m, const char *path, rs_error *error) {
    *m = (rs_mechanism){.intervals = 72,
                        .interval = 1200,
                        .first_step = 1e-5,
                        .absolute_tolerance = 1,
                        .scale = 1e6,
                        .loosest = 0.1,
                        .tightest = pow(10, -4.5),
                        .start_spread = 0.7,
                        .rate_spread = 0.2};
    RS_GROW(rs_box_case, m->cases, m->case_count);
    m->cases[m->case_count++] = (rs_box_case){.hour = 12, .sun = 1};
    reader r = {.mechanism = m, .error = error};
    rs_json json = {0}, included = {0};
    open_file(&r, &json, path);
    char *chemistry = included_path(&r, path);
    if (chemistry)
        open_file(&r, &included, rs_mechanism_add_file(m, chemistry));
    if (r.status == RS_OK)
        read_chemistry(&r, m->cases);
    if (chemistry)
        read_settings(&r);
    r.json = &json;
    read_settings(&r);
    read_cases(&r, json.root);
    if (rs_json_member(json.root, "vary"))
        read_drawn_cases(&r, rs_json_member(json.root, "vary"));
    m->name = rs_copy_string(cJSON_GetStringValue(rs_json_member(json.root, "name")));
    free(r.species);
    rs_json_clear(&json);
    rs_json_clear(&included);
    return r.status;
}
