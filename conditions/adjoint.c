#include "conditions/adjoint.h"

#include "base/memory.h"
#include "base/number.h"

typedef struct {
    int node, adjoint;
} pending;

typedef struct {
    rs_program *program;
    int implicit_stages; /* a node with ones where A has gamma on its diagonal, or -1 */
    pending *queue; /* sorted by node, so that a node is complete when it is taken from the end */
    int queued;
    rs_term *terms[RS_TERM_KINDS];
    int counts[RS_TERM_KINDS];
} sweep;

static bool is_constant(const rs_program *program, int node) {
    return program->nodes[node].op == RS_OP_ONES || program->nodes[node].op == RS_OP_UNIT;
}

static void send(sweep *s, int node, int adjoint) {
    if (is_constant(s->program, node))
        return;
    for (int k = 0; k < s->queued; k++)
        if (s->queue[k].node == node) {
            s->queue[k].adjoint = rs_node_sum(s->program, s->queue[k].adjoint, adjoint);
            return;
        }
    int at = s->queued++;
    for (; at > 0 && s->queue[at - 1].node > node; at--)
        s->queue[at] = s->queue[at - 1];
    s->queue[at] = (pending){node, adjoint};
}

static void add_term(sweep *s, rs_term_kind kind, int left, int right) {
    s->terms[kind][s->counts[kind]++] = (rs_term){left, right};
}

/* For out = M in, dM gets adjoint in^T. For M = W, dW = -W dB W gives dB -(W^T adjoint) out^T.
 * A transposed product swaps the two sides. */
static void pull_back_matrix(sweep *s, int out, rs_node node, int adjoint) {
    const rs_matrix which = (rs_matrix)node.second;
    const bool transposed = node.op == RS_OP_TRANSPOSED;
    int left = adjoint, right = node.first;
    if (which == RS_MATRIX_W || !is_constant(s->program, node.first)) {
        const int back =
            (transposed ? rs_node_apply : rs_node_transposed)(s->program, which, adjoint);
        send(s, node.first, back);
        if (which == RS_MATRIX_W) {
            left = back;
            right = rs_node_multiple(s->program, -1, out);
        }
    }
    add_term(s, which == RS_MATRIX_A ? RS_TERM_ALPHA : RS_TERM_BETA, transposed ? right : left,
             transposed ? left : right);
    if (which == RS_MATRIX_B || which == RS_MATRIX_W)
        add_term(s, RS_TERM_GAMMA, left, right);
    else if (which == RS_MATRIX_A && s->implicit_stages >= 0)
        add_term(s, RS_TERM_GAMMA, left, rs_node_product(s->program, s->implicit_stages, right));
}

static void pull_back(sweep *s, pending item) {
    rs_program *program = s->program;
    const rs_node node = program->nodes[item.node];
    if (node.op == RS_OP_WEIGHT) {
        add_term(s, RS_TERM_WEIGHT, item.adjoint, node.first);
    } else if (node.op == RS_OP_PRODUCT) {
        send(s, node.first, rs_node_product(program, item.adjoint, node.second));
        send(s, node.second, rs_node_product(program, item.adjoint, node.first));
    } else if (node.op == RS_OP_SUM) {
        send(s, node.first, item.adjoint);
        send(s, node.second, item.adjoint);
    } else if (node.op == RS_OP_SCALE) {
        send(s, node.first, rs_node_scale(program, &program->constants[node.second], item.adjoint));
    } else {
        pull_back_matrix(s, item.node, node, item.adjoint);
    }
}

static void finish_row(rs_tape *tape, rs_tape_row *row, sweep *s) {
    for (int kind = 0; kind < RS_TERM_KINDS; kind++) {
        row->terms[kind] = tape->term_count;
        for (int k = 0; k < s->counts[kind]; k++) {
            RS_GROW(rs_term, tape->terms, tape->term_count);
            tape->terms[tape->term_count++] = s->terms[kind][k];
        }
        s->counts[kind] = 0;
    }
    row->terms[RS_TERM_KINDS] = tape->term_count;
}

static int implicit_stages(const rs_tape *tape, rs_program *program) {
    if (tape->first_implicit == tape->stages)
        return -1;
    int node = rs_node_ones(program);
    for (int i = 0; i < tape->first_implicit; i++)
        node = rs_node_difference(program, node, rs_node_unit(program, i));
    return node;
}

void rs_tape_differentiate(rs_tape *tape, rs_program *program) {
    sweep s = {.program = program,
               .implicit_stages = implicit_stages(tape, program),
               .queue = RS_NEW(pending, program->node_count)};
    for (int kind = 0; kind < RS_TERM_KINDS; kind++)
        s.terms[kind] = RS_NEW(rs_term, program->node_count);
    tape->row_count = program->condition_count;
    tape->rows = RS_NEW(rs_tape_row, tape->row_count);
    for (int k = 0; k < tape->row_count; k++) {
        const rs_condition *condition = &program->conditions[k];
        tape->rows[k] = (rs_tape_row){.left = condition->left,
                                      .right = condition->right,
                                      .rhs = rs_fmpq_get_d(&condition->rhs)};
        send(&s, condition->left, condition->right);
        send(&s, condition->right, condition->left);
        while (s.queued > 0)
            pull_back(&s, s.queue[--s.queued]);
        finish_row(tape, &tape->rows[k], &s);
    }
    for (int kind = 0; kind < RS_TERM_KINDS; kind++)
        free(s.terms[kind]);
    free(s.queue);
}
