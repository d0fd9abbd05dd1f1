#include "check/row_sums.h"

#include "conditions/order.h"

/* The true sums less the stored ones. */
static int node_sum_errors(rs_program *program, rs_part part) {
    const int c = rs_node_abscissae(program, 1);
    int sums = c;
    if (part != RS_PART_ALPHA_SUMS)
        sums = rs_node_apply(program, RS_MATRIX_B, rs_node_ones(program));
    if (part == RS_PART_GAMMA_SUMS)
        sums = rs_node_difference(program, sums, c);
    return rs_node_difference(program, sums, rs_node_stored_row(program, (int)part));
}

void rs_require_row_sum(rs_program *program, rs_row_sum sum) {
    rs_program_require(program, rs_node_unit(program, sum.stage),
                       node_sum_errors(program, sum.part), NULL);
}

int rs_require_row_sums(rs_row_sum *sums, rs_program *program, const rs_tableau *table) {
    int count = 0;
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++) {
        if (rs_part_within(part) < RS_PART_ALPHA_SUMS || !rs_tableau_has(table, part))
            continue;
        for (int i = 0; i < table->stages; i++)
            if (!rs_tableau_entry(table, part, 0, i)->implied) {
                sums[count] = (rs_row_sum){part, i};
                rs_require_row_sum(program, sums[count++]);
            }
    }
    return count;
}

/* A leaf of a tree may stand for t instead of y. The stored sums then replace A 1 and B 1; and
 * where a constraint depends on t, a leaf may be a z whose value is W times the stored B 1. */
typedef struct {
    rs_program *program;
    const rs_forest *forest;
    rs_scheme scheme;
    int stored_a, stored_b; /* nodes */
    bool in_constraint;
    int chosen_leaf, next_leaf; /* the leaf that stands for t; -1 for all */
} timed_tree;

static int node_timed_edge(timed_tree *t, int tree, rs_matrix edge);

static int node_timed_tree(timed_tree *t, int tree) {
    const rs_tree *root = &t->forest->trees[tree];
    int product = rs_node_ones(t->program);
    for (int k = 0; k < root->child_count; k++)
        product = rs_node_product(t->program, product,
                                  node_timed_edge(t, rs_tree_child(t->forest, tree, k),
                                                  rs_tree_edge(t->forest, tree, k, t->scheme)));
    return root->colour == RS_COLOUR_Z ? rs_node_apply(t->program, RS_MATRIX_W, product) : product;
}

static int node_timed_edge(timed_tree *t, int tree, rs_matrix edge) {
    const bool leaf = t->forest->trees[tree].child_count == 0;
    if (!leaf || (t->chosen_leaf >= 0 && t->next_leaf++ != t->chosen_leaf))
        return rs_node_apply(t->program, edge, node_timed_tree(t, tree));
    if (t->in_constraint)
        return rs_node_apply(t->program, edge, rs_node_apply(t->program, RS_MATRIX_W, t->stored_b));
    return edge == RS_MATRIX_A ? t->stored_a : t->stored_b;
}

static void set_stored_nodes(timed_tree *t, rs_row_sum sum) {
    rs_program *program = t->program;
    const int error = rs_node_product(program, rs_node_unit(program, sum.stage),
                                      node_sum_errors(program, sum.part));
    t->stored_a = rs_node_abscissae(program, 1);
    if (sum.part == RS_PART_ALPHA_SUMS)
        t->stored_a = rs_node_difference(program, t->stored_a, error);
    t->stored_b = rs_node_difference(
        program, rs_node_apply(program, RS_MATRIX_B, rs_node_ones(program)), error);
}

static void require_timed_tree(timed_tree *t, int tree) {
    const rs_tree *root = &t->forest->trees[tree];
    for (t->chosen_leaf = -1; t->chosen_leaf < root->rho; t->chosen_leaf++) {
        t->next_leaf = 0;
        rs_program_require_weight(t->program, RS_WEIGHT_MAIN, node_timed_tree(t, tree), 0, 1,
                                  root->density);
    }
}

int rs_order_with_stored_sum(rs_checked_table *checked, rs_row_sum sum, int order) {
    const rs_tableau *table = checked->table;
    const bool constrained =
        rs_descriptor(table)->linearises == RS_LINEARISES_ALGEBRAIC && checked->has_dae;
    rs_forest forest;
    rs_forest_init(&forest, constrained ? RS_TREES_DA : RS_TREES_ODE);
    int reached = 1;
    for (; reached < FLINT_MIN(order, RS_HIGHEST_TIMED_ORDER); reached++) {
        rs_program program;
        rs_program_init(&program, 0);
        rs_forest_grow(&forest, reached + 1);
        timed_tree t = {.program = &program, .forest = &forest, .scheme = table->scheme};
        set_stored_nodes(&t, sum);
        for (int kind = 0; kind <= constrained; kind++) {
            t.in_constraint = kind;
            for (int tree = forest.end[reached]; tree < forest.end[reached + 1]; tree++)
                require_timed_tree(&t, tree);
        }
        if (constrained && reached == 1)
            rs_program_require_weight(&program, RS_WEIGHT_MAIN,
                                      rs_node_apply(&program, RS_MATRIX_W, t.stored_b), 0, 1, 1);
        if (!rs_checked_meets(checked, &program))
            break;
    }
    rs_forest_clear(&forest);
    return reached == RS_HIGHEST_TIMED_ORDER ? order : FLINT_MIN(reached, order);
}
