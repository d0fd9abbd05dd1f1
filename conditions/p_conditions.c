#include "conditions/p_conditions.h"

#include <string.h>

static const rs_p_description descriptions[RS_P_COUNT] = {
    {"index 2", "b . W W c^2 = 2", "b^T W^2 c^2 = 2"},
    {"index 2", "b . (c * A W W c^2) = 2/3", "b^T (c \\circ A W^2 c^2) = \\frac{2}{3}"},
    {"index 2", "b . W (c * A W W c^2) = 2", "b^T W (c \\circ A W^2 c^2) = 2"},
    {"inexact Jacobian", "b . c = 1/2", "b^T c = \\frac{1}{2}"},
    {"inexact Jacobian", "b . A W c = 1/2", "b^T A W c = \\frac{1}{2}"},
    {"inexact Jacobian", "b . W c = 1", "b^T W c = 1"},
    {"Prothero-Robinson", "b . (I - zB)^-1 (2 B 1 - z c^2) = 1 for all z",
     "b^T (I - zB)^{-1} (2 B \\mathbf{1} - z c^2) \\equiv 1"},
    {"Prothero-Robinson", "b . (I - zB)^-1 (3 c^2 - z c^3) = 1 for all z",
     "b^T (I - zB)^{-1} (3 c^2 - z c^3) \\equiv 1"},
    {"Prothero-Robinson", "b . (I - zB)^-1 (4 c^3 - z c^4) = 1 for all z",
     "b^T (I - zB)^{-1} (4 c^3 - z c^4) \\equiv 1"}};

/* P1 to P6. The factors act on the ones from the right: a matrix, or c element by element.
 * `degree` is the power of tau on the right-hand side for dense output. */
static const struct {
    const char *factors;
    int degree, numerator;
    unsigned denominator;
} chains[RS_FIRST_SCHOLZ - 1] = {{"WWcc", 1, 2, 1}, {"cAWWcc", 3, 2, 3}, {"WcAWWcc", 2, 2, 1},
                                 {"c", 2, 1, 2},    {"AWc", 2, 1, 2},    {"Wc", 1, 1, 1}};

const rs_p_description *rs_p_describe(int number) {
    return &descriptions[number - 1];
}

static int chain_node(rs_program *program, const char *factors) {
    int node = rs_node_ones(program);
    for (size_t k = strlen(factors); k-- > 0;)
        node = factors[k] == 'c'
                   ? rs_node_product(program, rs_node_abscissae(program, 1), node)
                   : rs_node_apply(program, factors[k] == 'A' ? RS_MATRIX_A : RS_MATRIX_W, node);
    return node;
}

int rs_node_scholz_r(rs_program *program, int q) {
    const int power = q == 2 ? rs_node_apply(program, RS_MATRIX_B, rs_node_ones(program))
                             : rs_node_abscissae(program, q - 1);
    return rs_node_multiple(program, q, power);
}

int rs_node_scholz_v(rs_program *program, int q) {
    const int integral = rs_node_apply(program, RS_MATRIX_B, rs_node_scholz_r(program, q));
    return rs_node_difference(program, integral, rs_node_abscissae(program, q));
}

void rs_require_scholz(rs_program *program, int q, int weight, int terms) {
    rs_program_require_weight(program, weight, rs_node_scholz_r(program, q), q, 1, 1);
    int node = rs_node_scholz_v(program, q);
    for (int k = 0; k < terms; k++) {
        if (k > 0)
            node = rs_node_apply(program, RS_MATRIX_N, node);
        rs_program_require_weight(program, weight, node, 0, 0, 1);
    }
}

void rs_require_p(rs_program *program, int number, int weight, int terms) {
    const int first = program->condition_count;
    if (number >= RS_FIRST_SCHOLZ)
        rs_require_scholz(program, rs_scholz_degree(number), weight, terms);
    else
        rs_program_require_weight(program, weight, chain_node(program, chains[number - 1].factors),
                                  chains[number - 1].degree, chains[number - 1].numerator,
                                  chains[number - 1].denominator);
    for (int k = first; k < program->condition_count; k++)
        program->conditions[k].p_number = number;
}

void rs_require_cut(rs_program *program, int weight, int power, int stages) {
    int row = rs_node_weight(program, weight);
    for (int k = 0; k < power; k++)
        row = rs_node_transposed(program, RS_MATRIX_N, row);
    for (int j = 0; j < stages - power; j++)
        rs_program_require(program, row, rs_node_unit(program, j), NULL)->weight = weight;
}
