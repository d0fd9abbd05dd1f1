#include "check/prove/verify/claim.h"

#include "base/memory.h"
#include "conditions/p_conditions.h"

/* Dense output is asked for at each sample point and at tau = 1, where it is b. */
static int weight_at(const rs_program *program, int weight, int sample) {
    return weight != RS_WEIGHT_DENSE         ? weight
           : sample < program->dense_samples ? RS_WEIGHT_DENSE + sample
                                             : RS_WEIGHT_MAIN;
}

bool rs_compile_claim(rs_program *program, const rs_claim *claim, const rs_tableau *table) {
    const int degree = FLINT_MAX(FLINT_MAX(claim->order[RS_DENSE_ODE], claim->order[RS_DENSE_DAE]),
                                 claim->dense_p ? rs_scholz_degree(RS_P_COUNT) : 0);
    rs_program_init(program, rs_dense_samples(table, degree));
    const rs_scheme_descriptor *scheme = rs_descriptor(table);
    if ((claim->p || claim->dense_p) && scheme->linearises != RS_LINEARISES_ALL)
        return false;
    for (rs_order_id id = 0; id < RS_CLAIMABLE_ORDERS; id++) {
        const int weight = rs_order_weight(id);
        const unsigned p = id == RS_MAIN_DAE ? claim->p : id == RS_DENSE_DAE ? claim->dense_p : 0;
        if (claim->order[id] <= 0 && !p)
            continue;
        if (!rs_tableau_has_weights(table, weight) || (rs_order_is_dae(id) && !scheme->coupled))
            return false;
        if (rs_order_is_dae(id)) /* a DAE order needs a regular B, also where no tree has W */
            rs_node_apply(program, RS_MATRIX_W, rs_node_ones(program));
        rs_forest forest;
        rs_forest_init(&forest, rs_order_is_dae(id) ? scheme->trees : scheme->ode_trees);
        for (int k = 0; k <= (weight == RS_WEIGHT_DENSE ? program->dense_samples : 0); k++) {
            const int at = weight_at(program, weight, k);
            if (claim->order[id] > 0)
                rs_require_orders(program, &forest, table->scheme, at, 1, claim->order[id]);
            for (int number = 1; number <= RS_P_COUNT; number++)
                if (p & rs_p_bit(number))
                    rs_require_p(program, number, at, table->stages);
        }
        rs_forest_clear(&forest);
    }
    return true;
}

/* A node of the program. Its support may be smaller than that of its terms, as N is B - gamma I. */
typedef struct {
    rs_polynomial vector;
    rs_stage_set support;
} translation;

static void translate_weights(translation *to, rs_algebra *algebra, const rs_program *program,
                              rs_node node, const rs_tableau *table) {
    const rs_part half = node.second == RS_FROM_IMPLICIT_TABLE ? RS_PART_IMPLICIT : 0;
    const int *first_row = algebra->layout->first_row + half;
    const int row =
        first_row[node.first == RS_WEIGHT_EMBEDDED ? RS_PART_EMBEDDED : RS_PART_WEIGHTS];
    fmpq_t tau, factor;
    fmpq_init(tau);
    fmpq_init(factor);
    rs_program_tau(tau, program, node.first);
    rs_polynomial_add_term(&to->vector, tau, RS_ONES, rs_monomial_row(algebra, row));
    const int dense_rows = rs_tableau_array(table, half + RS_PART_DENSE)->rows;
    for (int k = 0; node.first >= RS_WEIGHT_DENSE && k < dense_rows; k++) {
        rs_dense_basis(factor, tau, k);
        rs_polynomial_add_term(&to->vector, factor, RS_ONES,
                               rs_monomial_row(algebra, first_row[RS_PART_DENSE] + k));
    }
    for (int k = 0; k < to->vector.count; k++)
        to->support |= algebra->support[to->vector.terms[k].monomial];
    fmpq_clear(tau);
    fmpq_clear(factor);
}

static void translate_product(translation *to, rs_algebra *algebra, const translation *first,
                              const translation *second) {
    fmpq_t product;
    fmpq_init(product);
    to->support = first->support & second->support;
    for (int i = 0; to->support && i < first->vector.count; i++)
        for (int j = 0; j < second->vector.count; j++) {
            const rs_term *u = &first->vector.terms[i], *v = &second->vector.terms[j];
            fmpq_mul(product, &u->fraction, &v->fraction);
            const int scalar = rs_monomial_product(algebra, u->scalar, v->scalar);
            rs_polynomial_add_term(&to->vector, product, scalar,
                                   rs_monomial_product(algebra, u->monomial, v->monomial));
        }
    fmpq_clear(product);
}

static void translate_node(translation *nodes, int index, rs_algebra *algebra,
                           const rs_program *program, const rs_tableau *table) {
    const rs_node node = program->nodes[index];
    translation *to = nodes + index;
    if (node.op == RS_OP_ONES || node.op == RS_OP_UNIT) {
        const int monomial =
            node.op == RS_OP_ONES ? RS_ONES : rs_monomial_unit(algebra, node.first);
        rs_polynomial_add_si(&to->vector, 1, RS_ONES, monomial);
        to->support = algebra->support[monomial];
    } else if (node.op == RS_OP_WEIGHT) {
        translate_weights(to, algebra, program, node, table);
    } else if (node.op == RS_OP_PRODUCT) {
        translate_product(to, algebra, nodes + node.first, nodes + node.second);
    } else if (node.op == RS_OP_SCALE) {
        rs_polynomial_add(&to->vector, algebra, &program->constants[node.second], RS_ONES,
                          &nodes[node.first].vector);
        to->support = nodes[node.first].support;
    } else if (node.op == RS_OP_SUM) {
        rs_polynomial_add(&to->vector, algebra, NULL, RS_ONES, &nodes[node.first].vector);
        rs_polynomial_add(&to->vector, algebra, NULL, RS_ONES, &nodes[node.second].vector);
        to->support = nodes[node.first].support | nodes[node.second].support;
    } else {
        const rs_matrix which = (rs_matrix)node.second;
        rs_polynomial_add_image(&to->vector, algebra, node.op, which, &nodes[node.first].vector);
        to->support = rs_support_of_image(algebra, node.op, which, nodes[node.first].support);
    }
}

rs_polynomial *rs_translate_conditions(rs_algebra *algebra, const rs_program *program,
                                       const rs_tableau *table) {
    if (rs_program_uses(program, RS_MATRIX_N) && !rs_layout_has_one_gamma(algebra->layout))
        return NULL;
    translation *nodes = RS_NEW(translation, program->node_count);
    for (int k = 0; k < program->node_count; k++)
        translate_node(nodes, k, algebra, program, table);
    rs_polynomial *numbers = RS_NEW(rs_polynomial, program->condition_count);
    fmpq_t constant;
    fmpq_init(constant);
    for (int k = 0; k < program->condition_count; k++) {
        const rs_condition *condition = &program->conditions[k];
        translation product = {0};
        translate_product(&product, algebra, nodes + condition->left, nodes + condition->right);
        rs_polynomial_add_dot(numbers + k, algebra, &product.vector, RS_ONES);
        rs_polynomial_clear(&product.vector);
        fmpq_neg(constant, &condition->rhs);
        rs_polynomial_add_term(numbers + k, constant, RS_ONES, RS_CONSTANT);
    }
    fmpq_clear(constant);
    for (int k = 0; k < program->node_count; k++)
        rs_polynomial_clear(&nodes[k].vector);
    free(nodes);
    return numbers;
}
