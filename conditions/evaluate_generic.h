/* The multiprecision interpreter, over the field included before this file. */
#ifndef RS_CONDITIONS_EVALUATE_GENERIC_H
#define RS_CONDITIONS_EVALUATE_GENERIC_H

#include "base/memory.h"
#include "base/triangular_generic.h"
#include "conditions/evaluate.h"

typedef struct {
    const rs_program *program;
    const matrix *part;
    slong stages, precision;
    bool explicit_rows; /* B is lower triangular, so half of each product can be skipped */
    matrix plain[RS_MATRIX_COUNT], transposed[RS_MATRIX_COUNT];
    matrix vectors;
    int *rows; /* for each node, its row of `vectors` */
    scalar factor;
} machine;

static inline bool build_matrices(machine *m) {
    const matrix *alpha = m->part + RS_PART_STAGE;
    matrix *beta = m->plain + RS_MATRIX_B, *strict = m->plain + RS_MATRIX_N;
    matrix_set(m->plain + RS_MATRIX_A, alpha);
    const matrix *implicit = m->part + RS_PART_IMPLICIT + RS_PART_STAGE;
    matrix_set(beta, matrix_rows(implicit) ? implicit : alpha);
    if (matrix_rows(m->part + RS_PART_COUPLING))
        matrix_add(beta, beta, m->part + RS_PART_COUPLING, m->precision);
    matrix_set(strict, beta);
    m->explicit_rows = true;
    for (slong i = 0; i < m->stages; i++) {
        scalar_zero(matrix_entry(strict, i, i));
        for (slong j = i + 1; j < m->stages; j++)
            m->explicit_rows &= scalar_is_zero(matrix_entry(beta, i, j)) != 0;
    }
    if (rs_program_uses(m->program, RS_MATRIX_W) &&
        !(m->explicit_rows && invert_lower(m->plain + RS_MATRIX_W, beta, m->precision)))
        return false;
    for (int k = 0; k < RS_MATRIX_COUNT; k++)
        matrix_transpose(m->transposed + k, m->plain + k);
    return true;
}

static inline void add_multiple(machine *m, scalar *out, const fmpq_t factor, const scalar *row) {
    scalar term;
    scalar_init(&term);
    scalar_set_fmpq(&m->factor, factor, m->precision);
    for (slong i = 0; i < m->stages; i++) {
        scalar_mul(&term, &m->factor, row + i, m->precision);
        scalar_add(out + i, out + i, &term, m->precision);
    }
    scalar_clear(&term);
}

static inline void load_weights(machine *m, scalar *out, const rs_node *node) {
    const int weight = node->first;
    if (node->second == RS_FROM_STORED_ROW) {
        for (slong i = 0; i < m->stages; i++)
            scalar_set(out + i, matrix_entry(m->part + node->first, 0, i));
        return;
    }
    const matrix *part = m->part + (node->second == RS_FROM_IMPLICIT_TABLE ? RS_PART_IMPLICIT : 0);
    const matrix *row = part + (weight == RS_WEIGHT_EMBEDDED ? RS_PART_EMBEDDED : RS_PART_WEIGHTS);
    const matrix *dense = part + RS_PART_DENSE;
    fmpq_t tau, factor;
    fmpq_init(tau);
    fmpq_init(factor);
    rs_program_tau(tau, m->program, weight);
    if (matrix_rows(row))
        add_multiple(m, out, tau, matrix_entry(row, 0, 0));
    for (int k = 0; weight >= RS_WEIGHT_DENSE && k < matrix_rows(dense); k++) {
        rs_dense_basis(factor, tau, k);
        add_multiple(m, out, factor, matrix_entry(dense, k, 0));
    }
    fmpq_clear(tau);
    fmpq_clear(factor);
}

static inline scalar *vector_of(const machine *m, int node) {
    return matrix_entry(&m->vectors, m->rows[node], 0);
}

static inline void multiply(const machine *m, scalar *out, const rs_node *node) {
    const bool transposed = node->op == RS_OP_TRANSPOSED;
    const matrix *factor = (transposed ? m->transposed : m->plain) + node->second;
    for (slong i = 0; i < m->stages; i++) {
        const slong from = m->explicit_rows && transposed ? i : 0;
        const slong to = m->explicit_rows && !transposed ? i + 1 : m->stages;
        scalar_dot(out + i, matrix_entry(factor, i, from), vector_of(m, node->first) + from,
                   to - from, m->precision);
    }
}

static inline void run_node(machine *m, scalar *out, const rs_node *node) {
    if (node->op == RS_OP_UNIT || node->op == RS_OP_WEIGHT || node->op == RS_OP_SCALE)
        for (slong i = 0; i < m->stages; i++)
            scalar_zero(out + i);
    switch (node->op) {
    case RS_OP_ONES:
        for (slong i = 0; i < m->stages; i++)
            scalar_one(out + i);
        break;
    case RS_OP_UNIT:
        scalar_one(out + node->first);
        break;
    case RS_OP_WEIGHT:
        load_weights(m, out, node);
        break;
    case RS_OP_APPLY:
    case RS_OP_TRANSPOSED:
        multiply(m, out, node);
        break;
    case RS_OP_PRODUCT:
        for (slong i = 0; i < m->stages; i++)
            scalar_mul(out + i, vector_of(m, node->first) + i, vector_of(m, node->second) + i,
                       m->precision);
        break;
    case RS_OP_SUM:
        for (slong i = 0; i < m->stages; i++)
            scalar_add(out + i, vector_of(m, node->first) + i, vector_of(m, node->second) + i,
                       m->precision);
        break;
    case RS_OP_SCALE:
        add_multiple(m, out, &m->program->constants[node->second], vector_of(m, node->first));
        break;
    }
}

static inline bool run_program(scalar *residuals, const rs_program *program, const matrix *part,
                               slong precision) {
    const slong stages = matrix_rows(part + RS_PART_STAGE);
    machine m = {.program = program, .part = part, .stages = stages, .precision = precision};
    scalar_init(&m.factor);
    m.rows = RS_NEW(int, program->node_count);
    matrix_init(&m.vectors, rs_program_assign_vectors(m.rows, program), stages);
    for (int k = 0; k < RS_MATRIX_COUNT; k++) {
        matrix_init(m.plain + k, stages, stages);
        matrix_init(m.transposed + k, stages, stages);
    }
    const bool regular = build_matrices(&m);
    for (int k = 0, next = 0; regular && k < program->condition_count; k++) {
        const rs_condition *condition = &program->conditions[k];
        for (; next <= FLINT_MAX(condition->left, condition->right); next++)
            if (m.rows[next] >= 0)
                run_node(&m, vector_of(&m, next), &program->nodes[next]);
        scalar_dot(residuals + k, vector_of(&m, condition->left), vector_of(&m, condition->right),
                   stages, precision);
        scalar_set_fmpq(&m.factor, &condition->rhs, precision);
        scalar_sub(residuals + k, residuals + k, &m.factor, precision);
    }
    for (int k = 0; k < RS_MATRIX_COUNT; k++) {
        matrix_clear(m.plain + k);
        matrix_clear(m.transposed + k);
    }
    matrix_clear(&m.vectors);
    scalar_clear(&m.factor);
    free(m.rows);
    return regular;
}

#endif
