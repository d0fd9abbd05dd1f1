#include "conditions/formula.h"

#include <ctype.h>
#include <string.h>

#include "base/limits.h"

enum { MOST_NODES = 1 << 18 };

typedef struct {
    rs_program *program;
    rs_cursor *cursor;
    int depth;
} parser;

static int parse_sum(parser *p);

static int parse_power(parser *p) {
    return rs_cursor_accept(p->cursor, "^") ? rs_cursor_integer(p->cursor, RS_MAX_STAGES) : 1;
}

static int parse_atom(parser *p) {
    rs_program *program = p->program;
    int node = rs_node_ones(program);
    fmpq_t number;
    fmpq_init(number);
    if (rs_cursor_number(number, p->cursor)) {
        node = rs_node_scale(program, number, node);
    } else if (rs_cursor_accept(p->cursor, "c")) {
        node = rs_node_abscissae(program, 1);
    } else if (rs_cursor_accept(p->cursor, "b")) {
        node = rs_node_weight(program, RS_WEIGHT_MAIN);
    } else if (rs_cursor_accept(p->cursor, "bhat")) {
        node = rs_node_weight(program, RS_WEIGHT_EMBEDDED);
    } else if (rs_cursor_accept(p->cursor, "gamma")) {
        node = rs_node_diagonal(program);
    } else if (rs_cursor_accept(p->cursor, "e")) {
        rs_cursor_expect(p->cursor, "[");
        node = rs_node_unit(program, rs_cursor_stage(p->cursor));
        rs_cursor_expect(p->cursor, "]");
    } else if (rs_cursor_accept(p->cursor, "(")) {
        node = parse_sum(p);
        rs_cursor_expect(p->cursor, ")");
    } else {
        rs_cursor_fail(p->cursor, "a number, A, B, W, N, c, b, bhat, gamma, e[i] or '('");
    }
    fmpq_clear(number);
    return node;
}

static int parse_factor(parser *p) {
    static const char matrices[] = "ABWN";
    if (++p->depth > RS_MAX_NESTING || p->program->node_count > MOST_NODES)
        rs_cursor_fail(p->cursor, "a shorter formula (the limit of nesting is 64)");
    const char next = rs_cursor_peek(p->cursor);
    const char *matrix = next ? strchr(matrices, next) : NULL;
    int node = rs_node_ones(p->program);
    if (matrix) {
        p->cursor->at++;
        const bool transposed = rs_cursor_accept(p->cursor, "'");
        const int power = parse_power(p);
        node = parse_factor(p);
        for (int k = 0; k < power; k++)
            node = (transposed ? rs_node_transposed
                               : rs_node_apply)(p->program, (rs_matrix)(matrix - matrices), node);
    } else {
        const int base = parse_atom(p);
        for (int k = parse_power(p); k > 0; k--)
            node = rs_node_product(p->program, node, base);
    }
    p->depth--;
    return node;
}

static bool factor_follows(parser *p) {
    const char next = rs_cursor_peek(p->cursor);
    return next == '(' || (isalnum((unsigned char)next) && strncmp(p->cursor->at, "for", 3) != 0);
}

static int parse_product(parser *p) {
    int node = parse_factor(p);
    while (rs_cursor_accept(p->cursor, "*") || factor_follows(p))
        node = rs_node_product(p->program, node, parse_factor(p));
    return node;
}

static int parse_sum(parser *p) {
    const int sign = rs_cursor_accept(p->cursor, "-") ? -1 : 1;
    int node = rs_node_multiple(p->program, sign, parse_product(p));
    for (;;) {
        if (rs_cursor_accept(p->cursor, "+"))
            node = rs_node_sum(p->program, node, parse_product(p));
        else if (rs_cursor_accept(p->cursor, "-"))
            node = rs_node_difference(p->program, node, parse_product(p));
        else
            return node;
    }
}

static void finish_dot_product(parser *p, int left) {
    const int right = parse_sum(p);
    rs_cursor_expect(p->cursor, "=");
    const bool negative = rs_cursor_accept(p->cursor, "-");
    fmpq *rhs = &rs_program_require(p->program, left, right, NULL)->rhs;
    if (!rs_cursor_number(rhs, p->cursor))
        rs_cursor_fail(p->cursor, "a number");
    if (negative)
        fmpq_neg(rhs, rhs);
}

static void finish_vector_equation(parser *p, int left) {
    rs_cursor_expect(p->cursor, "=");
    const int difference = rs_node_difference(p->program, left, parse_sum(p));
    const rs_range stages = rs_cursor_accept(p->cursor, "for")
                                ? rs_cursor_range(p->cursor)
                                : (rs_range){0, p->cursor->stages - 1};
    for (int i = stages.first; i <= stages.last; i++)
        rs_program_require(p->program, rs_node_unit(p->program, i), difference, NULL);
}

void rs_require_formula(rs_program *program, rs_cursor *cursor) {
    parser p = {.program = program, .cursor = cursor};
    const int left = parse_sum(&p);
    if (rs_cursor_accept(cursor, "."))
        finish_dot_product(&p, left);
    else
        finish_vector_equation(&p, left);
    rs_cursor_expect_end(cursor);
}
