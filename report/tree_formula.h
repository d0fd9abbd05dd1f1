/* A tree's elementary weight b . Phi(t) as a formula. */
#ifndef RS_REPORT_TREE_FORMULA_H
#define RS_REPORT_TREE_FORMULA_H

#include "conditions/order.h"

/* In vectors, such as "b . W (c * B c)". A power binds tightest, then a matrix, then "*". */
void rs_tree_formula(rs_text *out, const rs_forest *forest, int tree, rs_scheme scheme);

/* As a LaTeX sum, such as "\sum b_{i} w_{ij} \alpha_{jk} \alpha_{jl}". No index is used twice:
 * a tree that would run out of letters numbers them all instead. */
void rs_tree_sum(rs_text *out, const rs_forest *forest, int tree, rs_scheme scheme);

#endif
