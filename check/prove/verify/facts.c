#include "check/prove/verify/facts.h"

#include "base/memory.h"

void rs_facts_clear(rs_facts *facts) {
    for (int k = 0; k < facts->count; k++)
        rs_polynomial_clear(&facts->items[k].number);
    free(facts->items);
    free(facts->last);
}

static int size_of(const rs_algebra *algebra, int monomial) {
    const rs_node node = rs_monomial(algebra, monomial);
    if (node.op == RS_OP_PRODUCT)
        return size_of(algebra, node.first) + size_of(algebra, node.second);
    return rs_node_operands(&node) ? 1 + size_of(algebra, node.first) : 0;
}

/* Multiplying by a scalar keeps this order, and it has no endless descent, so division ends. */
static bool leads(const rs_algebra *algebra, const rs_term *first, const rs_term *second) {
    if (first->monomial != second->monomial) {
        const int more = size_of(algebra, first->monomial) - size_of(algebra, second->monomial);
        return more ? more > 0 : first->monomial > second->monomial;
    }
    int factors[RS_MOST_FACTORS], others[RS_MOST_FACTORS];
    int count = rs_monomial_factors(factors, algebra, first->scalar);
    const int more = count - rs_monomial_factors(others, algebra, second->scalar);
    while (!more && count-- > 0)
        if (factors[count] != others[count])
            return factors[count] > others[count];
    return more > 0;
}

void rs_facts_add(rs_facts *facts, rs_algebra *algebra, const rs_polynomial *number) {
    rs_fact fact = {0};
    for (int k = 1; k < number->count; k++)
        if (leads(algebra, number->terms + k, number->terms + fact.lead))
            fact.lead = k;
    const rs_term *lead = number->terms + fact.lead;
    while (facts->monomial_count <= lead->monomial) {
        RS_GROW(int, facts->last, facts->monomial_count);
        facts->last[facts->monomial_count++] = -1;
    }
    fact.next = facts->last[lead->monomial];
    facts->last[lead->monomial] = facts->count;
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_inv(factor, &lead->fraction);
    rs_polynomial_add(&fact.number, algebra, factor, RS_ONES, number);
    fmpq_clear(factor);
    RS_GROW(rs_fact, facts->items, facts->count);
    facts->items[facts->count++] = fact;
}

typedef struct {
    int fact, scalar;
    const rs_term *term; /* is its fraction times the scalar times the fact's leading term */
} divisor;

/* The earliest fact, so that a division that left nothing goes the same way with more facts. */
static divisor find_divisor(const rs_polynomial *number, const rs_facts *facts,
                            rs_algebra *algebra) {
    divisor found = {.fact = facts->count};
    for (int k = 0; k < number->count; k++) {
        const rs_term *term = &number->terms[k];
        int fact = term->monomial < facts->monomial_count ? facts->last[term->monomial] : -1;
        for (; fact >= 0; fact = facts->items[fact].next) {
            const rs_fact *item = &facts->items[fact];
            const int scalar = fact < found.fact
                                   ? rs_scalar_quotient(algebra, term->scalar,
                                                        item->number.terms[item->lead].scalar)
                                   : -1;
            if (scalar >= 0)
                found = (divisor){fact, scalar, term};
        }
    }
    return found;
}

void rs_facts_divide(rs_polynomial *quotient, rs_polynomial *number, const rs_facts *facts,
                     rs_algebra *algebra) {
    fmpq_t factor;
    fmpq_init(factor);
    for (divisor by; (by = find_divisor(number, facts, algebra)).term;) {
        if (quotient)
            rs_polynomial_add_term(quotient, &by.term->fraction, by.scalar, by.fact);
        fmpq_neg(factor, &by.term->fraction);
        rs_polynomial_add(number, algebra, factor, by.scalar, &facts->items[by.fact].number);
    }
    fmpq_clear(factor);
}

bool rs_facts_give(rs_polynomial *quotient, rs_polynomial *number, const rs_facts *facts,
                   rs_algebra *algebra) {
    rs_facts_divide(quotient, number, facts, algebra);
    const bool given = number->count == 0;
    rs_polynomial_clear(number);
    return given;
}

rs_stage_set rs_relation_vector(rs_polynomial *vector, const rs_polynomial *start, int power,
                                rs_algebra *algebra) {
    rs_stage_set support = 0;
    rs_polynomial_add(vector, algebra, NULL, RS_ONES, start);
    for (int k = 0; k < start->count; k++)
        support |= algebra->support[start->terms[k].monomial];
    for (int k = 0; k < power; k++) {
        rs_polynomial image = {0};
        rs_polynomial_add_image(&image, algebra, RS_OP_TRANSPOSED, RS_MATRIX_N, vector);
        rs_polynomial_clear(vector);
        *vector = image;
        support = rs_support_of_image(algebra, RS_OP_TRANSPOSED, RS_MATRIX_N, support);
    }
    return support;
}

bool rs_relation_init(rs_relation *relation, const rs_polynomial *start, int power,
                      const rs_facts *facts, rs_algebra *algebra) {
    *relation = (rs_relation){.power = power};
    if (power && !rs_layout_has_one_gamma(algebra->layout))
        return false;
    rs_polynomial_add(&relation->start, algebra, NULL, RS_ONES, start);
    const rs_stage_set support = rs_relation_vector(&relation->vector, start, power, algebra);
    bool given = true;
    for (int i = 0; given && i < algebra->layout->stages; i++) {
        rs_polynomial entry = {0};
        if (support >> i & 1)
            rs_polynomial_add_dot(&entry, algebra, &relation->vector, rs_monomial_unit(algebra, i));
        given = rs_facts_give(relation->entries + i, &entry, facts, algebra);
    }
    return given;
}

void rs_relation_clear(rs_relation *relation) {
    rs_polynomial_clear(&relation->start);
    rs_polynomial_clear(&relation->vector);
    for (int i = 0; i < RS_MAX_STAGES; i++)
        rs_polynomial_clear(relation->entries + i);
}

static void add_quotient(arb_ptr row, const arb_t factor, const rs_polynomial *quotient,
                         rs_values *values) {
    arb_t product;
    arb_init(product);
    for (int k = 0; k < quotient->count; k++) {
        const rs_term *term = &quotient->terms[k];
        arb_set_fmpq(product, &term->fraction, values->precision);
        arb_mul(product, product, rs_vector_value(values, term->scalar), values->precision);
        arb_addmul(row + term->monomial, product, factor, values->precision);
    }
    arb_clear(product);
}

/* multiple - scalar * divisor, as a quotient. */
static rs_polynomial overlap_of(const rs_identity *identity, const rs_facts *facts,
                                rs_algebra *algebra) {
    const rs_fact *multiple = &facts->items[identity->multiple],
                  *by = &facts->items[identity->divisor];
    const int scalar = rs_scalar_quotient(algebra, multiple->number.terms[multiple->lead].scalar,
                                          by->number.terms[by->lead].scalar);
    rs_polynomial overlap = {0};
    rs_polynomial_add_si(&overlap, 1, RS_ONES, identity->multiple);
    if (scalar >= 0)
        rs_polynomial_add_si(&overlap, -1, scalar, identity->divisor);
    return overlap;
}

rs_polynomial rs_left_side(const rs_identity *identity, const rs_relation *relations,
                           const rs_facts *facts, rs_algebra *algebra) {
    rs_polynomial left = {0};
    if (identity->relation != RS_OVERLAP) {
        rs_polynomial_add_dot(&left, algebra, &relations[identity->relation].vector,
                              identity->monomial);
        return left;
    }
    rs_polynomial overlap = overlap_of(identity, facts, algebra);
    for (int k = 0; k < overlap.count; k++)
        rs_polynomial_add(&left, algebra, &overlap.terms[k].fraction, overlap.terms[k].scalar,
                          &facts->items[overlap.terms[k].monomial].number);
    rs_polynomial_clear(&overlap);
    return left;
}

bool rs_add_identity(arb_ptr row, const rs_identity *identity, const rs_relation *relations,
                     const rs_facts *facts, rs_algebra *algebra, rs_values *values) {
    rs_polynomial left = rs_left_side(identity, relations, facts, algebra), quotient = {0};
    const bool given = rs_facts_give(&quotient, &left, facts, algebra);
    arb_t sign;
    arb_init(sign);
    arb_set_si(sign, -1);
    add_quotient(row, sign, &quotient, values);
    rs_polynomial_clear(&quotient);
    if (identity->relation == RS_OVERLAP) {
        quotient = overlap_of(identity, facts, algebra);
        arb_one(sign);
        add_quotient(row, sign, &quotient, values);
        rs_polynomial_clear(&quotient);
    } else {
        for (int i = 0; i < algebra->layout->stages; i++)
            add_quotient(row, rs_vector_value(values, identity->monomial) + i,
                         relations[identity->relation].entries + i, values);
    }
    arb_clear(sign);
    return given;
}
