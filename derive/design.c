#include "derive/design.h"

#include <math.h>

#include "base/memory.h"
#include "conditions/formula.h"
#include "conditions/p_conditions.h"
#include "derive/ties.h"

/* Terms in N^k are as small as gamma^k. Without these factors the solver settles for points where
 * the cut is merely small. P1 to P6, with W^2 in them, are large instead. */
static const double POWER_SCALE = 4, CUT_SCALE = 10, P_SCALE = 0.3;

rs_cursor rs_design_cursor(const rs_design *design, const rs_formula *formula, rs_error *error) {
    return (rs_cursor){.at = formula->text,
                       .last_stage = design->recipe->stages,
                       .stages = rs_design_packing(design).stages,
                       .error = error};
}

static rs_status add_formulas(rs_design *design, const rs_formulas *formulas, bool ties,
                              rs_error *error) {
    for (int k = 0; k < formulas->count; k++) {
        const rs_formula *formula = &formulas->items[k];
        rs_cursor cursor = rs_design_cursor(design, formula, error);
        if (ties)
            rs_impose_tie(&design->unknowns, &cursor);
        else
            rs_require_formula(&design->equations.program, &cursor);
        if (cursor.status != RS_OK) {
            rs_error_prefix(error, "%s:%d: \"%.80s\"", design->recipe->origin, formula->line,
                            formula->text);
            return cursor.status;
        }
    }
    rs_equations_scale(&design->equations, 1, 1);
    return RS_OK;
}

/* The entries that the recipe's shape fixes before any tie. */
static void fix_shape(rs_unknowns *unknowns, const rs_recipe *recipe) {
    const rs_packing packing = unknowns->map.packing;
    if (!rs_interval_is_set(recipe->gamma_range))
        rs_unknowns_fix(unknowns, RS_AT_GAMMA, recipe->gamma.value);
    for (int i = 0; i < packing.stages; i++) {
        if (i >= recipe->stages)
            rs_unknowns_fix(unknowns, rs_at_weight(packing, RS_WEIGHT_MAIN, i), NULL);
        if (i >= recipe->stages || !recipe->embedded_order)
            rs_unknowns_fix(unknowns, rs_at_weight(packing, RS_WEIGHT_EMBEDDED, i), NULL);
    }
    if (recipe->scheme == RS_SCHEME_RK) {
        rs_cursor no_coupling = {
            .at = "gamma[1..s] = 0", .last_stage = packing.stages, .stages = packing.stages};
        rs_impose_tie(unknowns, &no_coupling);
    }
}

/* If b is the last row of B, and the last row of A is bhat, then b . W (A u * A v) is
 * (bhat . u) (bhat . v): the conditions of z-rooted trees follow from the embedded method's. */
static bool fat_roots_follow(rs_unknowns *unknowns, const rs_recipe *recipe) {
    const rs_packing packing = unknowns->map.packing;
    const int last = recipe->stages - 1;
    bool follow = recipe->embedded_order >= recipe->main.order - 1;
    for (int j = 0; j <= last && follow; j++)
        follow = rs_unknowns_equal(unknowns, rs_at_weight(packing, RS_WEIGHT_MAIN, j),
                                   j < last ? rs_at_beta(last, j) : RS_AT_GAMMA) &&
                 rs_unknowns_equal(unknowns, rs_at_weight(packing, RS_WEIGHT_EMBEDDED, j),
                                   j < last ? rs_at_alpha(packing, last, j) : RS_AT_CONSTANT);
    return follow;
}

static void add_trees(rs_design *design, rs_forest *forest, int weight, int order, bool fat_roots) {
    rs_forest_grow(forest, order);
    for (int tree = 0; tree < forest->end[order]; tree++) {
        if (forest->trees[tree].fat && !fat_roots)
            continue;
        rs_require_tree(&design->equations.program, forest, tree, design->recipe->scheme, weight);
        rs_equations_scale(&design->equations, sqrt((double)forest->trees[tree].density), 1);
    }
}

static void add_p_conditions(rs_design *design, const rs_requirements *requirements, int weight,
                             int stages) {
    rs_equations *equations = &design->equations;
    for (int number = 1; number <= RS_P_COUNT; number++) {
        if (requirements->p_conditions >> number & 1)
            rs_require_p(&equations->program, number, weight,
                         requirements->cut ? requirements->cut : stages);
        rs_equations_scale(equations, number < RS_FIRST_SCHOLZ ? P_SCALE : 1, POWER_SCALE);
    }
    if (requirements->cut)
        rs_require_cut(&equations->program, weight, requirements->cut, stages);
    rs_equations_scale(equations, CUT_SCALE * pow(POWER_SCALE, requirements->cut), 1);
}

/* R(infinity) = 1 - weight . W 1. */
static void add_damping_at_infinity(rs_equations *equations, int weight) {
    rs_program *program = &equations->program;
    const int node = rs_node_apply(program, RS_MATRIX_W, rs_node_ones(program));
    rs_program_require_weight(program, weight, node, 0, 1, 1);
    rs_equations_scale(equations, P_SCALE, 1);
}

static void add_conditions(rs_design *design) {
    const rs_recipe *recipe = design->recipe;
    const rs_packing packing = rs_design_packing(design);
    rs_forest forest;
    rs_forest_init(&forest, rs_scheme_trees(recipe->scheme));
    add_trees(design, &forest, RS_WEIGHT_MAIN, recipe->main.order,
              !fat_roots_follow(&design->unknowns, recipe));
    add_trees(design, &forest, RS_WEIGHT_EMBEDDED, recipe->embedded_order, true);
    add_p_conditions(design, &recipe->main, RS_WEIGHT_MAIN, recipe->stages);
    if (recipe->l_stable)
        add_damping_at_infinity(&design->equations, RS_WEIGHT_MAIN);
    if (recipe->l_stable && recipe->embedded_order)
        add_damping_at_infinity(&design->equations, RS_WEIGHT_EMBEDDED);
    for (int weight = RS_WEIGHT_DENSE; weight < packing.weights; weight++) {
        add_trees(design, &forest, weight, recipe->dense.order, true);
        add_p_conditions(design, &recipe->dense, weight, packing.stages);
    }
    rs_forest_clear(&forest);
}

/* The unknowns, and the conditions that the recipe spells out. */
static rs_status init_formulas(rs_design *design, const rs_recipe *recipe, rs_phase phase,
                               rs_error *error) {
    const bool dense = phase != RS_PHASE_MAIN && recipe->dense.order;
    const int samples = dense ? recipe->dense.order - 1 : 0;
    *design = (rs_design){.recipe = recipe};
    rs_program_init(&design->equations.program, samples);
    rs_unknowns_init(&design->unknowns,
                     (rs_packing){.stages = recipe->stages + (dense ? recipe->extra_stages : 0),
                                  .weights = RS_WEIGHT_DENSE + samples});
    fix_shape(&design->unknowns, recipe);
    const struct {
        const rs_formulas *formulas;
        bool ties, wanted;
    } lists[] = {{&recipe->main.ties, true, true},
                 {&recipe->dense.ties, true, dense},
                 {&recipe->approximate, true, phase != RS_PHASE_EXACT},
                 {&recipe->main.conditions, false, true},
                 {&recipe->dense.conditions, false, dense}};
    rs_status status = RS_OK;
    for (int k = 0; k < RS_COUNT(lists) && status == RS_OK; k++)
        if (lists[k].wanted)
            status = add_formulas(design, lists[k].formulas, lists[k].ties, error);
    return status;
}

void rs_design_init(rs_design *design, const rs_recipe *recipe, rs_phase phase) {
    init_formulas(design, recipe, phase, NULL);
    add_conditions(design);
    rs_unknowns_finish(&design->unknowns);
}

void rs_design_clear(rs_design *design) {
    rs_unknowns_clear(&design->unknowns);
    rs_equations_clear(&design->equations);
}

/* The Jacobian is a dense matrix, so its size is what limits a recipe. */
static rs_status check_size(const rs_design *design, rs_error *error) {
    enum { MOST_ENTRIES = 100000000 };
    const rs_recipe *recipe = design->recipe;
    const rs_tuning *tuning = &recipe->tuning;
    const int beyond = tuning->next_ode_error > 0 || tuning->next_error > 0 ? 2 : tuning->enabled;
    const int order =
        FLINT_MAX(recipe->main.order + beyond, recipe->embedded_order + tuning->enabled);
    const rs_packing packing = rs_design_packing(design);
    rs_forest forest;
    rs_forest_init(&forest, rs_scheme_trees(recipe->scheme));
    double entries = 0;
    for (int p = 1; p <= order && entries <= MOST_ENTRIES; p++) {
        rs_forest_grow(&forest, p);
        /* A row costs as much again in nodes as a few hundred entries. */
        entries =
            (2.0 * forest.count + design->equations.program.condition_count +
             (packing.weights - RS_WEIGHT_DENSE) * forest.end[FLINT_MIN(p, recipe->dense.order)]) *
            (rs_packing_size(packing) + 500);
    }
    rs_forest_clear(&forest);
    if (entries > MOST_ENTRIES || order > RS_MAX_ORDER + 1)
        return rs_fail(error, RS_BAD_INPUT,
                       "%s: %d stages with conditions up to order %d pass the limit of %d Jacobian "
                       "entries",
                       recipe->origin, packing.stages, order, MOST_ENTRIES);
    return RS_OK;
}

rs_status rs_design_validate(const rs_recipe *recipe, rs_error *error) {
    rs_status status = RS_OK;
    for (rs_phase phase = RS_PHASE_MAIN; phase <= RS_PHASE_DENSE && status == RS_OK; phase++) {
        rs_design design;
        status = init_formulas(&design, recipe, phase, error);
        if (status == RS_OK)
            status = add_formulas(&design, &recipe->tuning.goals, false, error);
        if (status == RS_OK && recipe->scheme == RS_SCHEME_RK &&
            rs_program_uses(&design.equations.program, RS_MATRIX_W))
            status = rs_fail(error, RS_BAD_INPUT,
                             "%s: a formula uses W, but the scheme rk has none", recipe->origin);
        if (status == RS_OK)
            status = check_size(&design, error);
        rs_design_clear(&design);
    }
    return status;
}
