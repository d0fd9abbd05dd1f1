#include "derive/properties.h"

#include <math.h>

#include "base/memory.h"
#include "conditions/formula.h"
#include "conditions/order.h"
#include "conditions/p_conditions.h"
#include "conditions/reached.h"
#include "conditions/w_method.h"

enum { ALL_DENSE = -1 };

typedef enum { TREE, W_ORDER, P_CONDITION, CUT, FORMULA } property_kind;

typedef struct {
    property_kind kind;
    rs_keep priority;
    int weight, number; /* the tree, order, P condition or power */
    char *formula;
} property;

struct rs_properties {
    const rs_tableau *table;
    rs_forest forest;
    rs_balls classical;
    slong precision;
    double tolerance, gamma;
    int member, samples, count;
    bool explicit_first_stage;
    property *items;
};

static void append_for_weight(rs_equations *equations, const rs_properties *all,
                              const property *item, int weight) {
    rs_program *program = &equations->program;
    const int stages = all->table->stages;
    /* On the imaginary axis, the power k of N comes with a factor of up to gamma^-k. */
    const double growth = 1 / all->gamma;
    if (item->kind == TREE) {
        rs_require_tree(program, &all->forest, item->number, all->table->scheme, weight);
    } else if (item->kind == W_ORDER) {
        rs_forest plain;
        rs_forest_init(&plain, RS_TREES_ODE);
        for (int order = 2; order <= item->number; order++)
            rs_require_w_order(program, &plain, weight, order);
        rs_forest_clear(&plain);
    } else if (item->kind == P_CONDITION) {
        rs_require_p(program, item->number, weight, stages);
        rs_equations_scale(equations, 1, growth);
    } else if (item->kind == CUT) {
        rs_require_cut(program, weight, item->number, stages);
        rs_equations_scale(equations, pow(growth, item->number), 1);
    } else {
        rs_require_formula(
            program, &(rs_cursor){.at = item->formula, .last_stage = stages, .stages = stages});
    }
    rs_equations_scale(equations, 1, 1);
}

static void append(rs_equations *equations, const rs_properties *all, const property *item) {
    if (item->weight != ALL_DENSE)
        append_for_weight(equations, all, item, item->weight);
    for (int k = 0; item->weight == ALL_DENSE && k < all->samples; k++)
        append_for_weight(equations, all, item, RS_WEIGHT_DENSE + k);
}

static void init_equations(rs_equations *equations, const rs_properties *all) {
    *equations =
        (rs_equations){.member = all->member, .explicit_first_stage = all->explicit_first_stage};
    rs_program_init(&equations->program, all->samples);
}

void rs_properties_equations(rs_equations *equations, const rs_properties *properties,
                             rs_keep priority) {
    init_equations(equations, properties);
    for (int k = 0; k < properties->count; k++)
        if (properties->items[k].priority <= priority)
            append(equations, properties, &properties->items[k]);
}

static void propose(rs_properties *all, property item) {
    RS_GROW(property, all->items, all->count);
    all->items[all->count++] = item;
}

static void propose_formula(rs_properties *all, rs_keep priority, char *formula) {
    propose(all, (property){.kind = FORMULA, .priority = priority, .formula = formula});
}

/* Drops those of the proposals from `first` on that fail. The orders are the check's to decide. */
static void keep_those_met(rs_properties *all, int first) {
    rs_equations equations;
    init_equations(&equations, all);
    int *ends = RS_NEW(int, all->count);
    for (int k = first; k < all->count; k++) {
        append(&equations, all, &all->items[k]);
        ends[k] = equations.scaled;
    }
    arb_ptr residuals = _arb_vec_init(equations.scaled + 1);
    const bool defined =
        rs_equations_enclose(residuals, &equations, &all->classical, all->precision);
    int kept = first;
    for (int k = first, at = 0; k < all->count; k++) {
        bool met = defined;
        for (; at < ends[k]; at++)
            met &= fabs(rs_arb_midpoint(residuals + at)) * equations.scales[at] <= all->tolerance;
        if (met || all->items[k].priority == RS_KEEP_ORDERS)
            all->items[kept++] = all->items[k];
        else
            free(all->items[k].formula);
    }
    all->count = kept;
    _arb_vec_clear(residuals, equations.scaled + 1);
    free(ends);
    rs_equations_clear(&equations);
}

static void propose_trees(rs_properties *all, int weight, int ode_order, int dae_order) {
    const int highest = FLINT_MIN(ode_order + 1, rs_family_limit(all->forest.family));
    rs_forest_grow(&all->forest, highest);
    for (int t = 0; ode_order >= 0 && t < all->forest.end[highest]; t++) {
        const rs_tree *tree = &all->forest.trees[t];
        const bool needed = tree->order <= (tree->algebraic ? dae_order : ode_order);
        if (!tree->algebraic || tree->order <= dae_order + 1)
            propose(all, (property){TREE, needed ? RS_KEEP_ORDERS : RS_KEEP_CONDITIONS, weight, t,
                                    NULL});
    }
}

static void propose_p_conditions(rs_properties *all, int weight, bool invertible) {
    for (int number = 1; number <= RS_P_COUNT; number++)
        if (invertible || number == 4)
            propose(all, (property){P_CONDITION, RS_KEEP_CONDITIONS, weight, number, NULL});
}

/* Without the cut that lies behind them, P7 to P9 would make the root singular. */
static void find_cut(rs_properties *all, int weight) {
    bool wanted = false;
    for (int k = 0; k < all->count; k++)
        wanted |= all->items[k].kind == P_CONDITION && all->items[k].weight == weight &&
                  all->items[k].number >= RS_FIRST_SCHOLZ;
    const int before = all->count;
    for (int power = 1; wanted && power < all->table->stages && all->count == before; power++) {
        propose(all, (property){CUT, RS_KEEP_CONDITIONS, weight, power, NULL});
        keep_those_met(all, before);
    }
}

static void propose_row_ties(rs_properties *all, int i) {
    static const char *const weights[] = {"b", "bhat"};
    for (int k = 0; k < 1 + rs_tableau_has(all->table, RS_PART_EMBEDDED); k++) {
        propose_formula(all, RS_KEEP_CONDITIONS, rs_format("B' e[%d] = %s", i, weights[k]));
        propose_formula(all, RS_KEEP_CONDITIONS, rs_format("A' e[%d] = %s", i, weights[k]));
    }
    for (int j = 1; j < i; j++) {
        propose_formula(all, RS_KEEP_CONDITIONS, rs_format("A' e[%d] = A' e[%d]", i, j));
        propose_formula(all, RS_KEEP_CONDITIONS, rs_format("A' e[%d] = B' e[%d]", i, j));
    }
}

static void propose_structure(rs_properties *all, int i, bool invertible) {
    static const char *const assumptions[] = {"A c = 1/2 c^2", "A B 1 = 1/2 c^2", "B 1 = c",
                                              "W c^2 = 2 c",   "W c^2 = 2 B 1",   "A W c^2 = c^2"};
    for (int k = 0; k < (invertible ? RS_COUNT(assumptions) : 3); k++)
        propose_formula(all, RS_KEEP_STRUCTURE, rs_format("%s for %d", assumptions[k], i));
    for (int j = 1; j < i; j++)
        propose_formula(all, RS_KEEP_STRUCTURE, rs_format("e[%d] . B e[%d] = 0", i, j));
    double abscissa = 0;
    for (int j = 0; j < all->table->stages; j++)
        abscissa += rs_arb_midpoint(arb_mat_entry(
            all->classical.part + (all->member == 1 + RS_IMPLICIT ? RS_PART_IMPLICIT : 0) +
                RS_PART_STAGE,
            i - 1, j));
    /* Few enough places that a match is no accident. */
    propose_formula(all, RS_KEEP_STRUCTURE,
                    rs_format("e[%d] . c = %.*f", i, all->tolerance < 1e-9 ? 4 : 1, abscissa));
}

/* A diagonally implicit rk table has a W if no diagonal entry but the first is zero. */
static bool is_invertible_dirk(const rs_tableau *table) {
    bool invertible = rs_descriptor(table)->implicit_stages;
    for (int i = 0; invertible && i < table->stages; i++)
        for (int j = i; j < table->stages; j++) {
            const bool zero =
                fmpq_is_zero(rs_tableau_entry(table, RS_PART_STAGE, i, j)->number.value);
            invertible &= j > i ? zero : !zero || (i == 0 && table->stages > 1);
        }
    return invertible;
}

/* With an explicit first stage, R is bounded if b . W e_1 = 0, and its limit is then
 * 1 - b . W (1 - W e_1); see rs_node_stability_vector. */
static void propose_limits_at_infinity(rs_properties *all) {
    static const char *const weights[] = {"b", "bhat"};
    for (int k = 0; k < 1 + rs_tableau_has(all->table, RS_PART_EMBEDDED); k++) {
        if (all->explicit_first_stage)
            propose_formula(all, RS_KEEP_CONDITIONS, rs_format("%s . W e[1] = 0", weights[k]));
        propose_formula(all, RS_KEEP_CONDITIONS,
                        rs_format("%s . W (1%s) = 1", weights[k],
                                  all->explicit_first_stage ? " - W e[1]" : ""));
    }
}

static void propose_all(rs_properties *all, const rs_summary *summary) {
    const rs_tableau *table = all->table;
    const bool invertible = summary->dae_order >= 0,
               row = rs_descriptor(table)->linearises == RS_LINEARISES_ALL;
    propose_trees(all, RS_WEIGHT_MAIN, summary->ode_order, summary->dae_order);
    propose_trees(all, RS_WEIGHT_EMBEDDED, summary->embedded_ode_order,
                  summary->embedded_dae_order);
    propose_trees(all, ALL_DENSE, summary->dense_order, invertible ? summary->dense_order : -1);
    for (int weight = ALL_DENSE; row && weight <= RS_WEIGHT_EMBEDDED; weight++)
        if (weight == ALL_DENSE ? all->samples
                                : weight == RS_WEIGHT_MAIN || summary->embedded_ode_order >= 0)
            propose_p_conditions(all, weight, invertible);
    if (summary->w_order > 1)
        propose(all,
                (property){W_ORDER, RS_KEEP_CONDITIONS, RS_WEIGHT_MAIN, summary->w_order, NULL});
    if (row && summary->embedded_ode_order > 1) {
        const int order = rs_order_reached(table, RS_WEIGHT_EMBEDDED, RS_AS_W_METHOD,
                                           summary->embedded_ode_order, all->tolerance);
        propose(all, (property){W_ORDER, RS_KEEP_CONDITIONS, RS_WEIGHT_EMBEDDED, order, NULL});
    }
    /* The two tables of a pair have their own properties besides their common abscissae. */
    if (rs_tableau_is_pair(table)) {
        for (int i = 1; i <= table->stages; i++)
            propose_formula(all, RS_KEEP_CONDITIONS, rs_format("B 1 = c for %d", i));
        return;
    }
    if (rs_descriptor(table)->implicit_stages ? is_invertible_dirk(table) : invertible)
        propose_limits_at_infinity(all);
    for (int q = 2; rs_descriptor(table)->implicit_stages && q <= summary->ode_order; q++)
        propose_formula(all, RS_KEEP_CONDITIONS, rs_format("A c^%d = 1/%d c^%d", q - 1, q, q));
    for (int i = 1; i <= table->stages; i++) {
        propose_row_ties(all, i);
        propose_structure(all, i, invertible);
    }
}

rs_properties *rs_properties_find(const rs_tableau *whole, int member, const rs_summary *summary,
                                  double tolerance) {
    const rs_tableau *table = member ? whole->pair[member - 1] : whole;
    rs_properties *all = RS_NEW(rs_properties, 1);
    *all = (rs_properties){.table = table, .tolerance = tolerance, .gamma = 1, .member = member};
    all->explicit_first_stage =
        is_invertible_dirk(table) &&
        fmpq_is_zero(rs_tableau_entry(table, RS_PART_STAGE, 0, 0)->number.value);
    all->precision = (slong)-log2(tolerance) + 128;
    if (summary->dense_order >= 0)
        all->samples = FLINT_MAX(rs_dense_samples(table, 1), summary->dense_order);
    rs_forest_init(&all->forest, summary->dae_order >= 0 ? rs_scheme_of(table->scheme)->trees
                                                         : rs_scheme_of(table->scheme)->ode_trees);
    rs_balls_init(&all->classical, whole, all->precision);
    rs_balls_convert(&all->classical, RS_FORM_CLASSICAL, all->precision);
    if (rs_tableau_has(table, RS_PART_COUPLING)) {
        const double gamma =
            rs_arb_midpoint(arb_mat_entry(all->classical.part + RS_PART_COUPLING, 0, 0));
        all->gamma = fmin(fmax(fabs(gamma), 0.1), 1);
    }
    propose_all(all, summary);
    keep_those_met(all, 0);
    for (int weight = ALL_DENSE; weight <= RS_WEIGHT_EMBEDDED; weight++)
        find_cut(all, weight);
    return all;
}

void rs_properties_free(rs_properties *properties) {
    for (int k = 0; k < properties->count; k++)
        free(properties->items[k].formula);
    free(properties->items);
    rs_balls_clear(&properties->classical);
    rs_forest_clear(&properties->forest);
    free(properties);
}

const char *rs_properties_formula(const rs_properties *properties, rs_keep priority, int index) {
    for (int k = 0; k < properties->count; k++) {
        const property *item = &properties->items[k];
        if (item->kind == FORMULA && item->priority == priority && index-- == 0)
            return item->formula;
    }
    return NULL;
}
