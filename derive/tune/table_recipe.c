#include "derive/tune/table_recipe.h"

#include "base/json.h"
#include "base/memory.h"
#include "derive/properties.h"
#include "derive/tune/coefficients.h"
#include "integrate/method.h"

typedef struct {
    const rs_tableau *table;
    const rs_summary *summary;
    const rs_method *method;
    rs_packing packing;
    int stages, dense_order; /* of a step, and 0 for none */
    double *coefficients, tolerance;
    const rs_scheme_descriptor *scheme;
    cJSON *root, *ties, *conditions;
} description;

typedef enum { ALPHA, BETA, MAIN, EMBEDDED } row_kind;

typedef struct {
    row_kind kind;
    int index;
} row;

static double entry(const description *d, row r, int column) {
    if (r.kind >= MAIN)
        return d->coefficients[rs_at_weight(d->packing, (int)(r.kind - MAIN), column)];
    if (column >= r.index)
        return r.kind == BETA && column == r.index ? d->coefficients[RS_AT_GAMMA] : 0;
    return d->coefficients[r.kind == BETA ? rs_at_beta(r.index, column)
                                          : rs_at_alpha(d->packing, r.index, column)];
}

/* A recipe's tree holds numbers as text. `key` is NULL in an array. */
RS_PRINTF(3) static void add(cJSON *parent, const char *key, const char *format, ...) {
    rs_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&text, format, arguments);
    va_end(arguments);
    if (key)
        cJSON_AddStringToObject(parent, key, rs_text_string(&text));
    else
        cJSON_AddItemToArray(parent, cJSON_CreateString(rs_text_string(&text)));
    rs_text_clear(&text);
}

static char *row_name(row r) {
    static const char *const names[] = {"alpha", "beta", "b", "bhat"};
    return r.kind < MAIN ? rs_format("%s[%d]", names[r.kind], r.index + 1)
                         : rs_copy_string(names[r.kind]);
}

static void tie(description *d, row first, row second) {
    char *left = row_name(first), *right = row_name(second);
    add(d->ties, NULL, "%s = %s", left, right);
    free(left);
    free(right);
}

static void tie_if_equal(description *d, row first, row second) {
    for (int j = 0; j < d->packing.stages; j++)
        if (fabs(entry(d, first, j) - entry(d, second, j)) > d->tolerance)
            return;
    tie(d, first, second);
}

/* Evaluations are shared where the integrator shares them, so a step costs what it did. */
static void add_ties(description *d, rs_likeness likeness) {
    d->ties = cJSON_AddArrayToObject(d->root, "ties");
    for (int i = 1; i < d->stages; i++) {
        if (d->method->f_stage[i] < i)
            tie(d, (row){ALPHA, i}, (row){ALPHA, d->method->f_stage[i]});
        if (d->method->end_stage == i)
            tie(d, (row){MAIN, 0}, (row){ALPHA, i});
        if (likeness < RS_LIKE_IN_TIES || !d->scheme->coupled)
            continue;
        tie_if_equal(d, (row){MAIN, 0}, (row){BETA, i});
        tie_if_equal(d, (row){EMBEDDED, 0}, (row){BETA, i});
        tie_if_equal(d, (row){EMBEDDED, 0}, (row){ALPHA, i});
        for (int j = 1; j < i; j++)
            tie_if_equal(d, (row){ALPHA, i}, (row){BETA, j});
    }
}

/* Returns whether R(infinity) = 0 is left to ask for as a condition. */
static bool add_method(description *d, bool embedded, int ode_order, int dae_order,
                       rs_answer a_stable, double r_infinity) {
    add(d->root, embedded ? "embedded_ode_order" : "ode_order", "%d", ode_order);
    if (d->scheme->coupled && dae_order > 0)
        add(d->root, embedded ? "embedded_order" : "order", "%d", dae_order);
    /* Rounded up, so that the table itself lies inside its bound. */
    const double bound = r_infinity == 0 ? 0 : fmin(1, ceil(100 * fabs(r_infinity) + 0.5) / 100);
    if (a_stable == RS_YES)
        add(d->root, embedded ? "embedded_stability" : "stability", "%g", bound);
    return a_stable != RS_YES && r_infinity == 0 && d->scheme->coupled;
}

static void add_structure(description *d) {
    rs_properties *properties = rs_properties_find(d->table, 0, d->summary, d->tolerance);
    const char *formula;
    for (int k = 0; (formula = rs_properties_formula(properties, RS_KEEP_STRUCTURE, k)); k++)
        add(d->conditions, NULL, "%s", formula);
    rs_properties_free(properties);
}

/* Tuning may not push the abscissae further out of the step, nor make the entries much larger. */
static void add_bounds(description *d) {
    double least = 0, most = 1, largest = 2;
    for (int i = 0; i < d->packing.stages; i++) {
        double abscissa = 0;
        for (int j = 0; j < i; j++)
            abscissa += entry(d, (row){ALPHA, i}, j);
        least = fmin(least, abscissa);
        most = fmax(most, abscissa);
    }
    for (int k = 0; k < rs_packing_size(d->packing); k++)
        largest = fmax(largest, fabs(d->coefficients[k]));
    cJSON *tune = cJSON_AddObjectToObject(d->root, "tune");
    cJSON *abscissae = cJSON_AddArrayToObject(tune, "abscissae");
    add(abscissae, NULL, "%.3f", least);
    add(abscissae, NULL, "%.3f", most);
    add(tune, "largest", "%.3f", 2 * largest);
}

/* A checkpoint holds a hash of this tree, so its keys keep their order and their digits. */
static void describe(description *d, rs_likeness likeness) {
    const rs_summary *s = d->summary;
    add(d->root, "name", "%s", d->table->name);
    add(d->root, "scheme", "%s", d->scheme->name);
    add(d->root, "stages", "%d", d->stages);
    if (d->scheme->coupled) {
        cJSON *range = cJSON_AddArrayToObject(d->root, "gamma");
        add(range, NULL, "%.3g", d->coefficients[RS_AT_GAMMA] / 4);
        add(range, NULL, "%.3g", 4 * d->coefficients[RS_AT_GAMMA]);
    }
    if (s->w_order > 1)
        add(d->root, "w_order", "%d", s->w_order);
    if (d->dense_order) {
        cJSON *dense = cJSON_AddObjectToObject(d->root, "dense");
        add(dense, "order", "%d", d->dense_order);
        add(dense, "extra_stages", "%d", d->packing.stages - d->stages);
    }
    const bool damped =
        add_method(d, false, s->ode_order, s->dae_order, s->a_stable, s->r_infinity);
    const bool embedded_damped = add_method(d, true, s->embedded_ode_order, s->embedded_dae_order,
                                            s->embedded_a_stable, s->embedded_r_infinity);
    add_ties(d, likeness);
    d->conditions = cJSON_AddArrayToObject(d->root, "conditions");
    if (damped)
        add(d->conditions, NULL, "b . W 1 = 1");
    if (embedded_damped)
        add(d->conditions, NULL, "bhat . W 1 = 1");
    if (likeness == RS_LIKE_IN_STRUCTURE)
        add_structure(d);
    add_bounds(d);
}

static rs_status refuse_unfit(const rs_tableau *table, const rs_report *report, rs_error *error) {
    const rs_summary *summary = rs_report_summary(report);
    if (summary->faults)
        return rs_fail(error, RS_FAULT,
                       "repair the table before tuning it, or name it as a --rival: %s",
                       rs_report_fault(report, 0));
    if (summary->embedded_ode_order < 1)
        return rs_fail(error, RS_UNSUPPORTED,
                       "tuning needs embedded weights, as it measures steps under error control");
    if (rs_descriptor(table)->coupled && rs_tableau_can_transform(table, NULL) != RS_OK)
        return rs_fail(error, RS_UNSUPPORTED, "tuning needs one non-zero gamma in every stage");
    for (int i = 0; i < table->stages; i++)
        for (int j = i; j < table->stages; j++)
            if (!fmpq_is_zero(rs_tableau_entry(table, RS_PART_STAGE, i, j)->number.value))
                return rs_fail(error, RS_UNSUPPORTED, "an implicit rk table cannot be tuned");
    return RS_OK;
}

rs_status rs_recipe_of_table(rs_recipe **recipe, const rs_tableau *table, const char *origin,
                             rs_likeness likeness, rs_error *error) {
    rs_report *report = NULL;
    rs_method *method = NULL;
    rs_status status = rs_tableau_refuse_pair(table, "tuning", error);
    if (status == RS_OK)
        status = rs_check(&report, table, NULL, error);
    if (status == RS_OK)
        status = refuse_unfit(table, report, error);
    if (status == RS_OK)
        status = rs_method_from_table(&method, table, error);
    if (status == RS_OK) {
        const rs_summary *summary = rs_report_summary(report);
        const int dense_order = FLINT_MIN(summary->dense_order, summary->ode_order);
        description d = {.table = table,
                         .summary = summary,
                         .method = method,
                         .scheme = rs_descriptor(table),
                         .root = cJSON_CreateObject(),
                         .stages = summary->stages_needed,
                         .dense_order = dense_order > 1 ? dense_order : 0,
                         .tolerance = pow(10, fmax(summary->log10_tolerance, -13))};
        d.packing = (rs_packing){.stages = d.dense_order ? table->stages : d.stages,
                                 .weights = RS_WEIGHT_DENSE + FLINT_MAX(0, d.dense_order - 1)};
        d.coefficients = rs_coefficients_of_table(table, d.packing);
        describe(&d, likeness);
        status = rs_recipe_read(recipe, &(rs_json){.root = d.root, .origin = "its recipe"}, error);
        free(d.coefficients);
        cJSON_Delete(d.root);
    }
    if (status != RS_OK)
        rs_error_prefix(error, "%s", origin);
    rs_method_free(method);
    rs_report_free(report);
    return status;
}
