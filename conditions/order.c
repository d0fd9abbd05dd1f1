#include "conditions/order.h"

rs_matrix rs_tree_edge(const rs_forest *forest, int tree, int k, rs_scheme scheme) {
    const bool implicit = rs_scheme_of(scheme)->linearises == RS_LINEARISES_ALL
                              ? forest->trees[tree].child_count == 1
                              : forest->trees[rs_tree_child(forest, tree, k)].colour == RS_COLOUR_I;
    return implicit ? RS_MATRIX_B : RS_MATRIX_A;
}

static int child_factor(rs_program *program, const rs_forest *forest, int tree, int k,
                        rs_scheme scheme) {
    return rs_node_apply(program, rs_tree_edge(forest, tree, k, scheme),
                         rs_node_tree(program, forest, rs_tree_child(forest, tree, k), scheme));
}

int rs_node_tree(rs_program *program, const rs_forest *forest, int tree, rs_scheme scheme) {
    const rs_tree *root = &forest->trees[tree];
    int product = rs_node_ones(program);
    for (int k = 0; k < root->child_count; k++)
        product = rs_node_product(program, product, child_factor(program, forest, tree, k, scheme));
    return root->colour == RS_COLOUR_Z ? rs_node_apply(program, RS_MATRIX_W, product) : product;
}

rs_condition *rs_require_tree(rs_program *program, const rs_forest *forest, int tree,
                              rs_scheme scheme, int weight) {
    const rs_tree *root = &forest->trees[tree];
    const int phi = rs_node_tree(program, forest, tree, scheme);
    rs_condition *condition =
        rs_program_require_weight(program, weight, phi, root->rho, 1, root->density);
    condition->tree = tree;
    if (root->colour == RS_COLOUR_I)
        condition->left = rs_node_implicit_weight(program, weight);
    return condition;
}

void rs_require_orders(rs_program *program, rs_forest *forest, rs_scheme scheme, int weight,
                       int lowest, int highest) {
    rs_forest_grow(forest, highest);
    for (int tree = forest->end[lowest - 1]; tree < forest->end[highest]; tree++)
        rs_require_tree(program, forest, tree, scheme, weight);
}

/* Walks from the root towards the largest child, by left . (u * M v) = M^T (left * u) . v, until no
 * child holds more than half of the tree. The children there are then shared out. */
void rs_require_tree_in_halves(rs_program *program, const rs_forest *forest, int tree,
                               rs_scheme scheme, int weight) {
    const rs_tree *root = &forest->trees[tree];
    int left =
        (root->colour == RS_COLOUR_I ? rs_node_implicit_weight : rs_node_weight)(program, weight);
    int right = rs_node_ones(program);
    for (int vertex = tree, size = 0; size == 0 && forest->trees[vertex].child_count;) {
        int k = forest->trees[vertex].child_count - 1;
        const int last = k;
        for (; k >= 0; k--) {
            const int rho = forest->trees[rs_tree_child(forest, vertex, k)].rho;
            if (2 * (size + rho) > root->rho)
                break;
            size += rho;
            right =
                rs_node_product(program, right, child_factor(program, forest, vertex, k, scheme));
        }
        for (int j = 0; j <= k && j < last; j++)
            left = rs_node_product(program, left, child_factor(program, forest, vertex, j, scheme));
        if (size == 0) {
            left = rs_node_transposed(program, rs_tree_edge(forest, vertex, last, scheme), left);
            vertex = rs_tree_child(forest, vertex, last);
        }
    }
    rs_condition *condition =
        rs_program_require_weight(program, weight, right, root->rho, 1, root->density);
    condition->left = left;
    condition->tree = tree;
}
