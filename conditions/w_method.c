#include "conditions/w_method.h"

static int count_only_children(const rs_forest *forest, int tree) {
    int count = forest->trees[tree].child_count == 1;
    for (int k = 0; k < forest->trees[tree].child_count; k++)
        count += count_only_children(forest, rs_tree_child(forest, tree, k));
    return count;
}

/* Phi(t) with B on the edges whose bits are set in `edges`, in depth-first order. Equal subtrees
 * take their choices in rising order, so that no condition comes twice; otherwise -1. */
static int node_for_choice(rs_program *program, const rs_forest *forest, int tree, unsigned edges) {
    const int children = forest->trees[tree].child_count;
    const rs_matrix edge = children == 1 && (edges & 1U) ? RS_MATRIX_B : RS_MATRIX_A;
    edges >>= children == 1;
    int product = rs_node_ones(program), previous_child = -1;
    unsigned previous_choice = 0;
    for (int k = 0; k < children; k++) {
        const int child = rs_tree_child(forest, tree, k);
        const int bits = count_only_children(forest, child);
        const unsigned choice = edges & ((1U << bits) - 1);
        if (child == previous_child && choice < previous_choice)
            return -1;
        const int node = node_for_choice(program, forest, child, choice);
        if (node < 0)
            return -1;
        product = rs_node_product(program, product, rs_node_apply(program, edge, node));
        edges >>= bits;
        previous_child = child;
        previous_choice = choice;
    }
    return product;
}

void rs_require_w_order(rs_program *program, rs_forest *forest, int weight, int order) {
    rs_forest_grow(forest, order);
    for (int tree = forest->end[order - 1]; tree < forest->end[order]; tree++) {
        const unsigned choices = 1U << count_only_children(forest, tree);
        for (unsigned edges = 0; edges < choices; edges++) {
            const int node = node_for_choice(program, forest, tree, edges);
            if (node >= 0)
                rs_program_require_weight(program, weight, node, order, 1,
                                          forest->trees[tree].density)
                    ->tree = tree;
        }
    }
}
