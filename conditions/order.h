/* Order conditions from trees: weight . Phi(t) = tau^rho(t) / density(t). */
#ifndef RS_CONDITIONS_ORDER_H
#define RS_CONDITIONS_ORDER_H

#include "conditions/program.h"
#include "tableau/scheme.h"

/* The matrix on the edge from a vertex to its child k: B for an only child in `row` and for an
 * implicit child in `ark`, else A. */
rs_matrix rs_tree_edge(const rs_forest *forest, int tree, int k, rs_scheme scheme);

/* The node Phi(t). */
int rs_node_tree(rs_program *program, const rs_forest *forest, int tree, rs_scheme scheme);

rs_condition *rs_require_tree(rs_program *program, const rs_forest *forest, int tree,
                              rs_scheme scheme, int weight);

/* The same condition, for a tree without z, as the product of two vectors that each stand for about
 * half of the tree. The 87,811 trees of order 15 then share a few thousand vectors. */
void rs_require_tree_in_halves(rs_program *program, const rs_forest *forest, int tree,
                               rs_scheme scheme, int weight);

/* Appends the conditions of orders `lowest` to `highest`, growing the forest as needed. */
void rs_require_orders(rs_program *program, rs_forest *forest, rs_scheme scheme, int weight,
                       int lowest, int highest);

#endif
