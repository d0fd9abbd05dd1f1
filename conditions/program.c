#include "conditions/program.h"

#include "base/memory.h"

void rs_program_init(rs_program *program, int dense_samples) {
    enum { FIRST_SLOTS = 256 };
    *program = (rs_program){.dense_samples = dense_samples,
                            .slots = RS_NEW(int, FIRST_SLOTS),
                            .slot_count = FIRST_SLOTS};
}

void rs_program_clear(rs_program *program) {
    for (int k = 0; k < program->condition_count; k++)
        fmpq_clear(&program->conditions[k].rhs);
    for (int k = 0; k < program->constant_count; k++)
        fmpq_clear(&program->constants[k]);
    free(program->nodes);
    free(program->conditions);
    free(program->constants);
    free(program->slots);
}

/* The slot that holds the node, or the empty one where it belongs. */
static int *find_slot(const rs_program *program, rs_node node) {
    uint64_t hash = ((uint64_t)node.first << 32 | (uint64_t)node.second << 3 | node.op);
    hash = (hash ^ hash >> 29) * 0x9e3779b97f4a7c15U >> 32;
    for (;; hash++) {
        int *slot = &program->slots[hash & (uint64_t)(program->slot_count - 1)];
        if (*slot == 0)
            return slot;
        const rs_node *held = &program->nodes[*slot - 1];
        if (held->op == node.op && held->first == node.first && held->second == node.second)
            return slot;
    }
}

static int intern(rs_program *program, rs_op op, int first, int second) {
    if (2 * program->node_count >= program->slot_count) {
        free(program->slots);
        program->slot_count *= 2;
        program->slots = RS_NEW(int, program->slot_count);
        for (int k = 0; k < program->node_count; k++)
            *find_slot(program, program->nodes[k]) = k + 1;
    }
    const rs_node node = {op, first, second};
    int *slot = find_slot(program, node);
    if (*slot == 0) {
        RS_GROW(rs_node, program->nodes, program->node_count);
        program->nodes[program->node_count++] = node;
        *slot = program->node_count;
    }
    return *slot - 1;
}

static int intern_constant(rs_program *program, const fmpq_t value) {
    for (int k = 0; k < program->constant_count; k++)
        if (fmpq_equal(&program->constants[k], value))
            return k;
    RS_GROW(fmpq, program->constants, program->constant_count);
    fmpq_init(&program->constants[program->constant_count]);
    fmpq_set(&program->constants[program->constant_count], value);
    return program->constant_count++;
}

void rs_program_init_copy(rs_program *copy, const rs_program *program) {
    rs_program_init(copy, program->dense_samples);
    copy->explicit_first_stage = program->explicit_first_stage;
    for (int k = 0; k < program->constant_count; k++)
        intern_constant(copy, &program->constants[k]);
    for (int k = 0; k < program->node_count; k++)
        intern(copy, program->nodes[k].op, program->nodes[k].first, program->nodes[k].second);
    for (int k = 0; k < program->condition_count; k++) {
        const rs_condition *from = &program->conditions[k];
        rs_condition *to = rs_program_require(copy, from->left, from->right, &from->rhs);
        to->weight = from->weight;
        to->tree = from->tree;
        to->p_number = from->p_number;
    }
}

void rs_program_tau(fmpq_t tau, const rs_program *program, int weight) {
    if (weight < RS_WEIGHT_DENSE)
        fmpq_one(tau);
    else
        fmpq_set_si(tau, weight - RS_WEIGHT_DENSE + 1, (ulong)program->dense_samples + 1);
}

int rs_node_ones(rs_program *program) {
    return intern(program, RS_OP_ONES, 0, 0);
}

int rs_node_unit(rs_program *program, int stage) {
    return intern(program, RS_OP_UNIT, stage, 0);
}

int rs_node_weight(rs_program *program, int weight) {
    return intern(program, RS_OP_WEIGHT, weight, RS_FROM_TABLE);
}

int rs_node_implicit_weight(rs_program *program, int weight) {
    return intern(program, RS_OP_WEIGHT, weight, RS_FROM_IMPLICIT_TABLE);
}

int rs_node_stored_row(rs_program *program, int part) {
    return intern(program, RS_OP_WEIGHT, part, RS_FROM_STORED_ROW);
}

/* Zeroes the first entry if that row of the matrix is to count as zero. */
static int mask(rs_program *program, rs_matrix which, int node) {
    if (which != RS_MATRIX_B || !program->explicit_first_stage)
        return node;
    const int ones = rs_node_ones(program);
    return rs_node_product(program, rs_node_difference(program, ones, rs_node_unit(program, 0)),
                           node);
}

int rs_node_apply(rs_program *program, rs_matrix which, int node) {
    return mask(program, which, intern(program, RS_OP_APPLY, node, (int)which));
}

int rs_node_transposed(rs_program *program, rs_matrix which, int node) {
    return intern(program, RS_OP_TRANSPOSED, mask(program, which, node), (int)which);
}

int rs_node_product(rs_program *program, int first, int second) {
    if (program->nodes[first].op == RS_OP_ONES)
        return second;
    if (program->nodes[second].op == RS_OP_ONES)
        return first;
    return intern(program, RS_OP_PRODUCT, FLINT_MIN(first, second), FLINT_MAX(first, second));
}

int rs_node_sum(rs_program *program, int first, int second) {
    return intern(program, RS_OP_SUM, FLINT_MIN(first, second), FLINT_MAX(first, second));
}

int rs_node_difference(rs_program *program, int first, int second) {
    return rs_node_sum(program, first, rs_node_multiple(program, -1, second));
}

int rs_node_scale(rs_program *program, const fmpq_t factor, int node) {
    if (fmpq_is_one(factor))
        return node;
    return intern(program, RS_OP_SCALE, node, intern_constant(program, factor));
}

int rs_node_multiple(rs_program *program, int factor, int node) {
    fmpq_t exact;
    fmpq_init(exact);
    fmpq_set_si(exact, factor, 1);
    const int result = rs_node_scale(program, exact, node);
    fmpq_clear(exact);
    return result;
}

int rs_node_abscissae(rs_program *program, int power) {
    int result = rs_node_ones(program);
    const int c = rs_node_apply(program, RS_MATRIX_A, result);
    while (power-- > 0)
        result = rs_node_product(program, result, c);
    return result;
}

int rs_node_diagonal(rs_program *program) {
    const int ones = rs_node_ones(program);
    const int sums = intern(program, RS_OP_APPLY, ones, RS_MATRIX_B);
    return rs_node_difference(program, sums, rs_node_apply(program, RS_MATRIX_N, ones));
}

rs_condition *rs_program_require(rs_program *program, int left, int right, const fmpq *rhs) {
    RS_GROW(rs_condition, program->conditions, program->condition_count);
    rs_condition *condition = &program->conditions[program->condition_count++];
    *condition = (rs_condition){.left = left, .right = right, .weight = -1, .tree = -1};
    fmpq_init(&condition->rhs);
    if (rhs)
        fmpq_set(&condition->rhs, rhs);
    return condition;
}

rs_condition *rs_program_require_weight(rs_program *program, int weight, int node, int degree,
                                        slong numerator, ulong denominator) {
    rs_condition *condition =
        rs_program_require(program, rs_node_weight(program, weight), node, NULL);
    condition->weight = weight;
    fmpq_t power;
    fmpq_init(power);
    rs_program_tau(power, program, weight);
    fmpq_pow_si(power, power, degree);
    fmpq_set_si(&condition->rhs, numerator, denominator);
    fmpq_mul(&condition->rhs, &condition->rhs, power);
    fmpq_clear(power);
    return condition;
}

bool rs_program_uses(const rs_program *program, rs_matrix which) {
    for (int k = 0; k < program->node_count; k++) {
        const rs_node *node = &program->nodes[k];
        if ((node->op == RS_OP_APPLY || node->op == RS_OP_TRANSPOSED) && node->second == (int)which)
            return true;
    }
    return false;
}

typedef struct {
    int *vectors, *uses; /* for each node */
    int *idle, idle_count;
} assignment;

static void release(assignment *a, int node) {
    if (--a->uses[node] == 0)
        a->idle[a->idle_count++] = a->vectors[node];
}

int rs_program_assign_vectors(int *vectors, const rs_program *program) {
    int *uses = RS_NEW(int, 2 * program->node_count), count = 0, next = 0;
    assignment a = {vectors, uses, uses + program->node_count, 0};
    for (int k = 0; k < program->condition_count; k++) {
        uses[program->conditions[k].left]++;
        uses[program->conditions[k].right]++;
    }
    for (int k = program->node_count - 1; k >= 0; k--) {
        const rs_node *node = &program->nodes[k];
        vectors[k] = -1;
        for (int j = 0; uses[k] && j < rs_node_operands(node); j++)
            uses[j ? node->second : node->first]++;
    }
    for (int k = 0; k < program->condition_count; k++) {
        const rs_condition *condition = &program->conditions[k];
        for (; next <= FLINT_MAX(condition->left, condition->right); next++) {
            const rs_node *node = &program->nodes[next];
            if (!uses[next])
                continue;
            vectors[next] = a.idle_count ? a.idle[--a.idle_count] : count++;
            for (int j = 0; j < rs_node_operands(node); j++)
                release(&a, j ? node->second : node->first);
        }
        release(&a, condition->left);
        release(&a, condition->right);
    }
    free(uses);
    return count;
}

int rs_node_operands(const rs_node *node) {
    if (node->op == RS_OP_PRODUCT || node->op == RS_OP_SUM)
        return 2;
    return node->op == RS_OP_APPLY || node->op == RS_OP_TRANSPOSED || node->op == RS_OP_SCALE;
}
