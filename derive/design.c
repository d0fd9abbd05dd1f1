#include "derive/design.h"

#include <math.h>

#include "base/memory.h"
#include "conditions/formula.h"
#include "conditions/p_conditions.h"
#include "conditions/w_method.h"
#include "derive/parent.h"
#include "derive/ties.h"
#include "tableau/tableau.h"

/* Terms in N^k are as small as gamma^k. Without these factors the solver settles for points where
 * the cut is merely small. P1 to P6, with W^2 in them, are large instead. */
static const double POWER_SCALE = 4, CUT_SCALE = 10, P_SCALE = 0.3;

rs_cursor rs_design_cursor(const rs_design *design, const rs_formula *formula, rs_error *error) {
    return (rs_cursor){.at = formula->text,
                       .last_stage = design->recipe->stages,
                       .stages = rs_design_packing(design).stages,
                       .error = error};
}

/* Scales and names the conditions added since the last call, and frees `group`. */
static void finish_group(rs_design *design, double scale, double growth, char *group) {
    rs_equations_scale(&design->equations, scale, growth);
    while (design->named < design->equations.scaled) {
        RS_GROW(rs_condition_name, design->names, design->named);
        design->names[design->named++] = (rs_condition_name){.group = rs_copy_string(group)};
    }
    free(group);
}

static const char *owner_of(int weight) {
    return weight == RS_WEIGHT_MAIN       ? ""
           : weight == RS_WEIGHT_EMBEDDED ? " of the embedded method"
                                          : " of the dense output";
}

/* The same for conditions that each come from a tree of the forest. */
static void finish_trees(rs_design *design, const rs_forest *forest, const char *kind) {
    rs_equations *equations = &design->equations;
    for (int k = design->named; k < equations->program.condition_count; k++) {
        const rs_condition *condition = &equations->program.conditions[k];
        const rs_tree *tree = &forest->trees[condition->tree];
        RS_GROW(double, equations->scales, equations->scaled);
        equations->scales[equations->scaled++] = sqrt((double)tree->density);
        RS_GROW(rs_condition_name, design->names, design->named);
        design->names[design->named++] =
            (rs_condition_name){rs_format("%s %d%s", tree->algebraic ? "DAE order" : kind,
                                          tree->order, owner_of(condition->weight)),
                                rs_copy_string(rs_tree_text(forest, condition->tree)), tree->order};
    }
}

typedef enum { TIES, CONDITIONS, DENSE_CONDITIONS } formula_kind;

static rs_status add_formulas(rs_design *design, const rs_formulas *formulas, formula_kind kind,
                              rs_error *error) {
    for (int k = 0; k < formulas->count; k++) {
        const rs_formula *formula = &formulas->items[k];
        rs_cursor cursor = rs_design_cursor(design, formula, error);
        if (kind == TIES)
            rs_impose_tie(&design->unknowns, &cursor);
        else
            (kind == CONDITIONS ? rs_require_formula
                                : rs_require_dense_formula)(&design->equations.program, &cursor);
        if (cursor.status != RS_OK) {
            rs_error_prefix(error, "%s:%d: \"%.80s\"", design->recipe->origin, formula->line,
                            formula->text);
            return cursor.status;
        }
        finish_group(design, 1, 1, rs_format("\"%.80s\"", formula->text));
    }
    return RS_OK;
}

static bool impose(rs_unknowns *unknowns, const char *tie, int last_stage) {
    rs_cursor cursor = {
        .at = tie, .last_stage = last_stage, .stages = unknowns->map.packing.stages};
    rs_impose_tie(unknowns, &cursor);
    return cursor.status == RS_OK;
}

/* The rows of both tables of a pair sum to one abscissa, from stage `first` on. */
static void share_abscissae(rs_unknowns *unknowns, int first) {
    fmpq_t sign;
    fmpq_init(sign);
    for (int i = FLINT_MAX(first, 1); i < unknowns->map.packing.stages; i++) {
        for (int j = 0; j <= i; j++) {
            fmpq_set_si(sign, 1, 1);
            rs_unknowns_add_term(unknowns, j < i ? rs_at_beta(i, j) : RS_AT_GAMMA, sign);
            fmpq_neg(sign, sign);
            if (j < i)
                rs_unknowns_add_term(unknowns, rs_at_alpha(unknowns->map.packing, i, j), sign);
        }
        rs_unknowns_impose(unknowns);
    }
    fmpq_clear(sign);
}

/* The entries that the recipe's shape fixes before any tie. */
static void fix_shape(rs_unknowns *unknowns, const rs_recipe *recipe, bool free_gamma) {
    const rs_packing packing = unknowns->map.packing;
    if (recipe->parent.table)
        rs_parent_fix_entries(unknowns, recipe);
    else if (!rs_recipe_has_gamma(recipe) ||
             !(free_gamma || rs_interval_is_set(recipe->gamma_range)))
        rs_unknowns_fix(unknowns, RS_AT_GAMMA, recipe->gamma.value);
    for (int i = 0; i < packing.stages; i++) {
        if (i >= recipe->stages)
            rs_unknowns_fix(unknowns, rs_at_weight(packing, RS_WEIGHT_MAIN, i), NULL);
        if (i >= recipe->stages || !(rs_recipe_has_embedded(recipe) || recipe->parent.table))
            rs_unknowns_fix(unknowns, rs_at_weight(packing, RS_WEIGHT_EMBEDDED, i), NULL);
    }
    if (rs_recipe_scheme(recipe)->implicit_stages && packing.stages > 1)
        impose(unknowns, "alpha[2..s] = beta[2..s]", packing.stages);
    if (rs_is_esdirk_pair(packing))
        share_abscissae(unknowns, recipe->parent.stages);
}

/* The ties that keys of the recipe stand for. They come after its own. */
static rs_status add_implied_ties(rs_unknowns *unknowns, const rs_recipe *recipe, rs_error *error) {
    static const char *const rodas_shape[] = {"b = beta[s]", "bhat = beta[s-1]",
                                              "alpha[s] = beta[s-1]", "c[s-1] = 1"};
    if (rs_parent_wants_end_stage(recipe) && unknowns->map.packing.stages > recipe->stages)
        impose(unknowns, "alpha[s+1] = b", recipe->stages);
    for (int k = 0; recipe->rodas_shape && !recipe->parent.table && k < RS_COUNT(rodas_shape); k++)
        if (!impose(unknowns, rodas_shape[k], recipe->stages))
            return rs_fail(
                error, RS_BAD_INPUT,
                "%s: fits: the shape of RODAS needs \"%s\", which contradicts the recipe's ties",
                recipe->origin, rodas_shape[k]);
    return RS_OK;
}

/* If b is the last row of B, and the last row of A is bhat, then b . W (A u * A v) is
 * (bhat . u) (bhat . v): the conditions of z-rooted trees follow from the embedded method's. */
static bool fat_roots_follow(rs_unknowns *unknowns, const rs_recipe *recipe) {
    const rs_packing packing = unknowns->map.packing;
    const int last = recipe->stages - 1;
    bool follow = recipe->methods[RS_WEIGHT_EMBEDDED].dae_order >=
                  recipe->methods[RS_WEIGHT_MAIN].dae_order - 1;
    for (int j = 0; j <= last && follow; j++)
        follow = rs_unknowns_equal(unknowns, rs_at_weight(packing, RS_WEIGHT_MAIN, j),
                                   j < last ? rs_at_beta(last, j) : RS_AT_GAMMA) &&
                 rs_unknowns_equal(unknowns, rs_at_weight(packing, RS_WEIGHT_EMBEDDED, j),
                                   j < last ? rs_at_alpha(packing, last, j) : RS_AT_CONSTANT);
    return follow;
}

double rs_tree_multiplicity(const rs_tree *tree) {
    return tree->colour == RS_COLOUR_I ? 0 : tree->colour == RS_COLOUR_E ? 2 : 1;
}

/* The trees in their own sequence: all up to the DAE order, then those without z. */
static void add_orders(rs_design *design, int weight, rs_method_goal goal, bool fat_roots) {
    rs_program *program = &design->equations.program;
    const rs_scheme scheme = design->recipe->scheme;
    rs_forest forest;
    rs_forest_init(&forest, rs_scheme_of(scheme)->trees);
    rs_forest_grow(&forest, goal.dae_order);
    for (int t = 0; t < forest.end[goal.dae_order]; t++) {
        const rs_tree *tree = &forest.trees[t];
        if ((fat_roots || tree->colour != RS_COLOUR_Z) &&
            (tree->algebraic || tree->order > goal.w_order))
            rs_require_tree(program, &forest, t, scheme, weight);
    }
    finish_trees(design, &forest, "order");
    rs_forest_clear(&forest);

    rs_forest_init(&forest, rs_scheme_of(scheme)->ode_trees);
    for (int order = 1; order <= goal.w_order; order++)
        rs_require_w_order(program, &forest, weight, order);
    finish_trees(design, &forest, "W order");
    rs_forest_grow(&forest, goal.ode_order);
    for (int t = forest.end[FLINT_MAX(goal.dae_order, goal.w_order)];
         t < forest.end[goal.ode_order]; t++)
        if (rs_tree_multiplicity(&forest.trees[t]) > 0)
            rs_require_tree(program, &forest, t, scheme, weight);
    finish_trees(design, &forest, "order");
    rs_forest_clear(&forest);
}

static void add_p_conditions(rs_design *design, const rs_requirements *requirements, int weight,
                             int stages) {
    rs_program *program = &design->equations.program;
    const int cut = requirements->cut;
    for (int number = 1; number <= RS_P_COUNT; number++) {
        if (requirements->p_conditions & rs_p_bit(number))
            rs_require_p(program, number, weight, cut ? cut : stages);
        finish_group(design, number < RS_FIRST_SCHOLZ ? P_SCALE : 1, POWER_SCALE,
                     rs_format("P%d%s", number, owner_of(weight)));
    }
    if (cut)
        rs_require_cut(program, weight, cut, stages);
    finish_group(design, CUT_SCALE * pow(POWER_SCALE, cut), 1,
                 rs_format("the cut%s", owner_of(weight)));
}

int rs_node_stability_vector(rs_program *program, rs_structure_kind structure) {
    const int ones = rs_node_ones(program);
    if (structure != RS_STRUCTURE_ESDIRK)
        return ones;
    const int column = rs_node_apply(program, RS_MATRIX_W, rs_node_unit(program, 0));
    return rs_node_difference(program, ones,
                              rs_node_product(program, rs_node_diagonal(program), column));
}

/* With an explicit first stage, R grows like z unless this holds. */
static void add_boundedness(rs_design *design, int weight) {
    rs_program *program = &design->equations.program;
    const int column = rs_node_apply(program, RS_MATRIX_W, rs_node_unit(program, 0));
    rs_program_require_weight(program, weight, column, 0, 0, 1);
    finish_group(design, P_SCALE, 1, rs_format("a bounded R%s", owner_of(weight)));
}

/* The part of stability that is an equation. R(infinity) = 1 - weight . W v. */
static void add_limit_at_infinity(rs_design *design, int weight) {
    const rs_recipe *recipe = design->recipe;
    const rs_method_goal goal = recipe->methods[weight];
    rs_program *program = &design->equations.program;
    if (recipe->structure == RS_STRUCTURE_ESDIRK &&
        (goal.a_stable || (weight == RS_WEIGHT_MAIN && recipe->bounded_dense)))
        add_boundedness(design, weight);
    if (goal.a_stable && goal.r_infinity == 0) {
        const int v = rs_node_stability_vector(program, recipe->structure);
        rs_program_require_weight(program, weight, rs_node_apply(program, RS_MATRIX_W, v), 0, 1, 1);
        finish_group(design, P_SCALE, 1, rs_format("R(infinity) = 0%s", owner_of(weight)));
    }
}

static void add_stage_order(rs_design *design) {
    const int stages = design->recipe->stages;
    for (int q = 2; q <= design->recipe->stage_order; q++) {
        char *text = rs_format("%c c^%d = 1/%d c^%d for 1..s",
                               rs_design_packing(design).paired ? 'B' : 'A', q - 1, q, q);
        rs_require_formula(&design->equations.program,
                           &(rs_cursor){.at = text, .last_stage = stages, .stages = stages});
        finish_group(design, 1, 1, rs_format("stage order %d", q));
        free(text);
    }
}

static void add_conditions(rs_design *design) {
    const rs_recipe *recipe = design->recipe;
    const rs_packing packing = rs_design_packing(design);
    const rs_method_goal *methods = recipe->methods;
    const bool own_method = !recipe->parent.table;
    if (own_method)
        add_orders(design, RS_WEIGHT_MAIN, methods[RS_WEIGHT_MAIN],
                   !fat_roots_follow(&design->unknowns, recipe));
    add_orders(design, RS_WEIGHT_EMBEDDED, methods[RS_WEIGHT_EMBEDDED], true);
    if (own_method) {
        add_stage_order(design);
        add_p_conditions(design, &recipe->main, RS_WEIGHT_MAIN, recipe->stages);
        add_limit_at_infinity(design, RS_WEIGHT_MAIN);
    }
    add_limit_at_infinity(design, RS_WEIGHT_EMBEDDED);
    for (int weight = RS_WEIGHT_DENSE; weight < packing.weights; weight++) {
        add_orders(design, weight, rs_recipe_dense_goal(recipe), true);
        add_p_conditions(design, &recipe->dense, weight, packing.stages);
        if (recipe->bounded_dense)
            add_boundedness(design, weight);
    }
}

/* The unknowns, and the conditions that the recipe spells out. */
static rs_status init_formulas(rs_design *design, const rs_recipe *recipe, rs_phase phase,
                               bool free_gamma, rs_error *error) {
    const bool dense = phase != RS_PHASE_MAIN && recipe->dense_order;
    const int samples = dense ? recipe->dense_order - 1 : 0;
    *design = (rs_design){.recipe = recipe};
    rs_program_init(&design->equations.program, samples);
    rs_unknowns_init(&design->unknowns,
                     (rs_packing){.stages = recipe->stages + (dense ? recipe->extra_stages : 0),
                                  .weights = RS_WEIGHT_DENSE + samples,
                                  .structure = recipe->structure,
                                  .paired = rs_recipe_scheme(recipe)->paired});
    design->equations.program.explicit_first_stage = rs_is_esdirk_pair(rs_design_packing(design));
    fix_shape(&design->unknowns, recipe, free_gamma);
    const struct {
        const rs_formulas *formulas;
        formula_kind kind;
        bool wanted;
    } lists[] = {{&recipe->main.ties, TIES, true},
                 {&recipe->dense.ties, TIES, dense},
                 {&recipe->approximate, TIES, phase < RS_PHASE_EXACT},
                 {&recipe->main.conditions, CONDITIONS, true},
                 {&recipe->dense.conditions, DENSE_CONDITIONS, dense}};
    rs_status status = RS_OK;
    for (int k = 0; k < RS_COUNT(lists) && status == RS_OK; k++)
        if (lists[k].wanted)
            status = add_formulas(design, lists[k].formulas, lists[k].kind, error);
    return status == RS_OK ? add_implied_ties(&design->unknowns, recipe, error) : status;
}

void rs_design_init(rs_design *design, const rs_recipe *recipe, rs_phase phase) {
    init_formulas(design, recipe, phase, phase == RS_PHASE_FREE_GAMMA, NULL);
    /* Stage order 2 leaves c_2 = 2 gamma, or a c_2 = 0 that wastes the stage. */
    if (recipe->structure == RS_STRUCTURE_ESDIRK && recipe->stage_order > 1 &&
        !design->unknowns.tied[rs_at_beta(1, 0)])
        impose(&design->unknowns, "c[2] = 2 gamma", recipe->stages);
    add_conditions(design);
    rs_unknowns_finish(&design->unknowns);
}

void rs_design_clear(rs_design *design) {
    rs_unknowns_clear(&design->unknowns);
    rs_equations_clear(&design->equations);
    for (int k = 0; k < design->named; k++) {
        free(design->names[k].group);
        free(design->names[k].tree);
    }
    free(design->names);
}

int rs_design_pinned_entries(const rs_recipe *recipe) {
    rs_design design;
    init_formulas(&design, recipe, RS_PHASE_DENSE, true, NULL);
    rs_unknowns_finish(&design.unknowns);
    const rs_packing packing = rs_design_packing(&design);
    int count = 0;
    for (int at = rs_recipe_scheme(recipe)->implicit_stages ? rs_at_alpha(packing, 0, 0)
                                                            : rs_at_beta(0, 0);
         at < rs_packing_size(packing); at++) {
        const rs_linear *value = &design.unknowns.values[at];
        count += value->count == 1 && value->terms[0].coefficient == RS_AT_CONSTANT;
    }
    rs_design_clear(&design);
    return count;
}

/* Of all trees up to an order, or some more than `enough`. With `edges`, a tree counts as often as
 * a W-method may have conditions for it. */
static double count_trees(rs_tree_family family, int order, bool edges, double enough) {
    rs_forest forest;
    rs_forest_init(&forest, family);
    double count = 0;
    for (int p = 1; p <= order && count <= enough; p++) {
        rs_forest_grow(&forest, p);
        count = forest.count * (edges ? pow(1.5, p) : 1);
    }
    rs_forest_clear(&forest);
    return count;
}

/* The Jacobian is a dense matrix, so its size is what limits a recipe. */
static rs_status check_size(const rs_design *design, rs_error *error) {
    enum { MOST_ENTRIES = 100000000 };
    const rs_recipe *recipe = design->recipe;
    const rs_tuning *tuning = &recipe->tuning;
    const rs_packing packing = rs_design_packing(design);
    /* A row costs as much again in nodes as a few hundred entries. */
    const double most_rows = (double)MOST_ENTRIES / (rs_packing_size(packing) + 500);
    const int beyond[] = {tuning->next_ode_error > 0 || tuning->next_error > 0 ? 2
                                                                               : tuning->enabled,
                          tuning->embedded_next_error > 0 ? 2 : tuning->enabled, 0};
    double rows = design->equations.program.condition_count;
    int highest = 0;
    for (int weight = 0; weight < packing.weights && rows <= most_rows; weight++) {
        const rs_method_goal goal =
            weight < RS_WEIGHT_DENSE ? recipe->methods[weight] : rs_recipe_dense_goal(recipe);
        const int more = beyond[FLINT_MIN(weight, RS_WEIGHT_DENSE)];
        highest = FLINT_MAX(highest, goal.ode_order + more);
        if (highest > RS_MAX_ORDER + 1)
            break;
        rows += count_trees(rs_recipe_scheme(recipe)->ode_trees, goal.ode_order + more, false,
                            most_rows) +
                count_trees(rs_scheme_of(recipe->scheme)->trees, goal.dae_order + more, false,
                            most_rows) +
                count_trees(RS_TREES_ODE, goal.w_order + (tuning->w_error > 0), true, most_rows);
    }
    if (rows > most_rows || highest > RS_MAX_ORDER + 1)
        return rs_fail(error, RS_BAD_INPUT,
                       "%s: %d stages with conditions up to order %d pass the limit of %d Jacobian "
                       "entries",
                       recipe->origin, packing.stages, highest, MOST_ENTRIES);
    return RS_OK;
}

rs_status rs_design_validate(const rs_recipe *recipe, rs_error *error) {
    rs_status status = RS_OK;
    for (rs_phase phase = RS_PHASE_MAIN; phase <= RS_PHASE_DENSE && status == RS_OK; phase++) {
        rs_design design;
        status = init_formulas(&design, recipe, phase, false, error);
        if (status == RS_OK)
            status = add_formulas(&design, &recipe->tuning.goals, CONDITIONS, error);
        if (status == RS_OK && !rs_recipe_has_gamma(recipe) &&
            rs_program_uses(&design.equations.program, RS_MATRIX_W))
            status =
                rs_fail(error, RS_BAD_INPUT,
                        "%s: a formula uses W, but an explicit method has none", recipe->origin);
        if (status == RS_OK)
            status = check_size(&design, error);
        rs_design_clear(&design);
    }
    return status;
}
