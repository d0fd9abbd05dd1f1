#include "conditions/formula.h"

#include <ctype.h>
#include <string.h>

#include "base/limits.h"
#include "base/status.h"

enum { MOST_NODES = 1 << 18, MOST_DEGREE = 64 };

typedef struct {
    rs_program *program;
    rs_cursor *cursor;
    int depth;
    fmpq *tau;  /* NULL unless the formula is about dense output */
    int degree; /* in tau, or more */
    bool has_point, uses_weights, uses_extra_stage;
} parser;

static int parse_sum(parser *p);

/* power = ["^" integer] */
static int parse_power(parser *p) {
    return rs_cursor_accept(p->cursor, "^") ? rs_cursor_integer(p->cursor, RS_MAX_STAGES) : 1;
}

/* The dense weights at tau, or their derivative, by Lagrange's formula from 0, the samples and b.
 */
static int dense_weights(parser *p, bool derivative) {
    rs_program *program = p->program;
    const int degree = program->dense_samples + 1;
    int node = rs_node_multiple(program, 0, rs_node_ones(program));
    fmpq_poly_t basis, factor;
    fmpq_t value;
    fmpq_poly_init(basis);
    fmpq_poly_init(factor);
    fmpq_init(value);
    for (int k = 1; k <= degree; k++) {
        fmpq_poly_one(basis);
        for (int j = 0; j <= degree; j++) {
            if (j == k)
                continue;
            fmpq_poly_set_si(factor, -j);
            fmpq_poly_set_coeff_si(factor, 1, degree);
            fmpq_poly_mul(basis, basis, factor);
            fmpq_poly_scalar_div_si(basis, basis, k - j);
        }
        if (derivative)
            fmpq_poly_derivative(basis, basis);
        fmpq_poly_evaluate_fmpq(value, basis, p->tau);
        const int sample =
            rs_node_weight(program, k < degree ? RS_WEIGHT_DENSE + k - 1 : RS_WEIGHT_MAIN);
        node = rs_node_sum(program, node, rs_node_scale(program, value, sample));
    }
    fmpq_poly_clear(basis);
    fmpq_poly_clear(factor);
    fmpq_clear(value);
    p->degree += degree;
    return node;
}

static bool accept_dense(parser *p, const char *word) {
    const bool accepted = rs_cursor_accept(p->cursor, word);
    if (accepted && !p->tau)
        p->cursor->status =
            rs_fail(p->cursor->error, RS_BAD_INPUT, "%s belongs in dense.conditions", word);
    return accepted && p->tau;
}

/* atom = number | "c" | "b" | "bhat" | "btau" | "dbtau" | "tau" | "gamma" | "e[" stage "]"
 *      | "(" sum ")" */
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
        p->uses_weights = true;
    } else if (rs_cursor_accept(p->cursor, "bhat")) {
        node = rs_node_weight(program, RS_WEIGHT_EMBEDDED);
        p->uses_weights = true;
    } else if (accept_dense(p, "btau")) {
        node = dense_weights(p, false);
    } else if (accept_dense(p, "dbtau")) {
        node = dense_weights(p, true);
    } else if (accept_dense(p, "tau")) {
        node = rs_node_scale(program, p->tau, node);
        p->degree++;
    } else if (rs_cursor_accept(p->cursor, "gamma")) {
        node = rs_node_diagonal(program);
    } else if (rs_cursor_accept(p->cursor, "e")) {
        rs_cursor_expect(p->cursor, "[");
        const int stage = rs_cursor_stage(p->cursor);
        node = rs_node_unit(program, stage);
        p->uses_extra_stage |= stage >= p->cursor->last_stage;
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

/* factor = matrix ["'"] power factor | atom power */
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
        const int before = p->degree, base = parse_atom(p), power = parse_power(p);
        for (int k = 0; k < power; k++)
            node = rs_node_product(p->program, node, base);
        p->degree = FLINT_MIN(before + (p->degree - before) * power, MOST_DEGREE + 1);
    }
    p->depth--;
    return node;
}

static bool factor_follows(parser *p) {
    const char next = rs_cursor_peek(p->cursor);
    return next == '(' || (isalnum((unsigned char)next) && strncmp(p->cursor->at, "for", 3) != 0 &&
                           strncmp(p->cursor->at, "at", 2) != 0);
}

/* product = factor {["*"] factor} */
static int parse_product(parser *p) {
    int node = parse_factor(p);
    while (rs_cursor_accept(p->cursor, "*") || factor_follows(p))
        node = rs_node_product(p->program, node, parse_factor(p));
    return node;
}

/* sum = ["-"] product {("+" | "-") product} */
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

/* dot product = sum "." sum "=" ["-"] (number | [number ["*"]] "tau" power) */
static void finish_dot_product(parser *p, int left) {
    const int right = parse_sum(p);
    rs_cursor_expect(p->cursor, "=");
    const bool negative = rs_cursor_accept(p->cursor, "-");
    fmpq *rhs = &rs_program_require(p->program, left, right, NULL)->rhs;
    fmpq_one(rhs);
    const bool number = rs_cursor_number(rhs, p->cursor);
    const bool times = number && p->tau && rs_cursor_accept(p->cursor, "*");
    if (accept_dense(p, "tau"))
        for (int k = parse_power(p); k > 0; k--, p->degree++)
            fmpq_mul(rhs, rhs, p->tau);
    else if (!number || times)
        rs_cursor_fail(p->cursor, times ? "tau" : "a number");
    if (negative)
        fmpq_neg(rhs, rhs);
}

/* vector equation = sum "=" sum ["for" range] */
static void finish_vector_equation(parser *p, int left) {
    rs_cursor_expect(p->cursor, "=");
    const int difference = rs_node_difference(p->program, left, parse_sum(p));
    const rs_range stages = rs_cursor_accept(p->cursor, "for")
                                ? rs_cursor_range(p->cursor)
                                : (rs_range){0, p->cursor->stages - 1};
    for (int i = stages.first; i <= stages.last; i++)
        rs_program_require(p->program, rs_node_unit(p->program, i), difference, NULL);
}

/* formula = (dot product | vector equation) ["at" number] */
static void parse_formula(parser *p) {
    const int left = parse_sum(p);
    if (rs_cursor_accept(p->cursor, "."))
        finish_dot_product(p, left);
    else
        finish_vector_equation(p, left);
    p->has_point = p->tau && rs_cursor_accept(p->cursor, "at");
    if (p->has_point && !rs_cursor_number(p->tau, p->cursor))
        rs_cursor_fail(p->cursor, "a value of tau");
    rs_cursor_expect_end(p->cursor);
}

void rs_require_formula(rs_program *program, rs_cursor *cursor) {
    parse_formula(&(parser){.program = program, .cursor = cursor});
}

/* A polynomial vanishes if it does so at more points than its degree. */
void rs_require_dense_formula(rs_program *program, rs_cursor *cursor) {
    const rs_cursor beginning = *cursor;
    rs_program scratch;
    rs_program_init(&scratch, program->dense_samples);
    fmpq_t tau;
    fmpq_init(tau);
    parser first = {.program = &scratch, .cursor = cursor, .tau = tau};
    parse_formula(&first);
    if (first.degree > MOST_DEGREE)
        rs_cursor_fail(cursor, "a lower degree in tau");
    if (cursor->status == RS_OK && first.uses_weights && !first.degree && !first.uses_extra_stage)
        cursor->status = rs_fail(cursor->error, RS_BAD_INPUT,
                                 "b and bhat are the weights of the step: write btau for those of "
                                 "the dense output, or move this to the recipe's own conditions");
    const int last = first.has_point ? 0 : first.degree;
    for (int k = 0; k <= last && cursor->status == RS_OK; k++) {
        if (last)
            fmpq_set_si(tau, k, (ulong)last);
        *cursor = beginning;
        parse_formula(&(parser){.program = program, .cursor = cursor, .tau = tau});
    }
    fmpq_clear(tau);
    rs_program_clear(&scratch);
}
