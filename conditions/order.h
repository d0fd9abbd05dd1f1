/* Order conditions from trees: weight . Phi(t) = tau^rho(t) / density(t). */
#ifndef RS_CONDITIONS_ORDER_H
#define RS_CONDITIONS_ORDER_H

#include "conditions/program.h"
#include "rowsmith/tableau_type.h"
#include "trees/forest.h"

/* The trees of the scheme's DAE conditions. Its ODE conditions use RS_TREES_ODE. */
rs_tree_family rs_scheme_trees(rs_scheme scheme);

/* The matrix on the edges from a vertex to its children: B for an only child in `row`, else A. */
rs_matrix rs_tree_edge(const rs_tree *tree, rs_scheme scheme);

/* The node Phi(t). */
int rs_node_tree(rs_program *program, const rs_forest *forest, int tree, rs_scheme scheme);

rs_condition *rs_require_tree(rs_program *program, const rs_forest *forest, int tree,
                              rs_scheme scheme, int weight);

/* Appends the conditions of orders `lowest` to `highest`, growing the forest as needed. */
void rs_require_orders(rs_program *program, rs_forest *forest, rs_scheme scheme, int weight,
                       int lowest, int highest);

#endif
