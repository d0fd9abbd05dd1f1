#include "check/prove/verify/facts.h"

#include "base/memory.h"

void rs_facts_clear(rs_facts *facts) {
    for (int k = 0; k < facts->count; k++)
        rs_polynomial_clear(&facts->items[k].number);
    free(facts->items);
    free(facts->last);
}

void rs_facts_add(rs_facts *facts, rs_algebra *algebra, const rs_polynomial *number) {
    const int monomial = number->terms->monomial;
    while (facts->monomial_count <= monomial) {
        RS_GROW(int, facts->last, facts->monomial_count);
        facts->last[facts->monomial_count++] = -1;
    }
    rs_fact fact = {.next = facts->last[monomial]};
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_inv(factor, &number->terms->fraction);
    rs_polynomial_add(&fact.number, algebra, factor, RS_ONES, number);
    fmpq_clear(factor);
    RS_GROW(rs_fact, facts->items, facts->count);
    facts->last[monomial] = facts->count;
    facts->items[facts->count++] = fact;
}

static int fact_starting_with(const rs_facts *facts, int scalar, int monomial) {
    int fact = monomial < facts->monomial_count ? facts->last[monomial] : -1;
    while (fact >= 0 && facts->items[fact].number.terms->scalar != scalar)
        fact = facts->items[fact].next;
    return fact;
}

/* A step removes term `at` and changes only later terms, so the division ends. */
void rs_facts_divide(rs_polynomial *quotient, rs_polynomial *number, const rs_facts *facts,
                     rs_algebra *algebra) {
    fmpq_t factor;
    fmpq_init(factor);
    for (int at = 0; at < number->count;) {
        const rs_term *term = &number->terms[at];
        int fact = fact_starting_with(facts, term->scalar, term->monomial), scalar = RS_ONES;
        if (fact < 0) {
            fact = fact_starting_with(facts, RS_ONES, term->monomial);
            scalar = term->scalar;
        }
        if (fact < 0) {
            at++;
            continue;
        }
        if (quotient)
            rs_polynomial_add_term(quotient, &term->fraction, scalar, fact);
        fmpq_neg(factor, &term->fraction);
        rs_polynomial_add(number, algebra, factor, scalar, &facts->items[fact].number);
    }
    fmpq_clear(factor);
}

bool rs_facts_give(const rs_facts *facts, rs_algebra *algebra, rs_polynomial *number) {
    rs_facts_divide(NULL, number, facts, algebra);
    const bool given = number->count == 0;
    rs_polynomial_clear(number);
    return given;
}

static bool divide_dot(rs_polynomial *quotient, const rs_polynomial *vector, int monomial,
                       const rs_facts *facts, rs_algebra *algebra) {
    rs_polynomial number = {0};
    rs_polynomial_add_dot(&number, algebra, vector, monomial);
    rs_facts_divide(quotient, &number, facts, algebra);
    const bool given = number.count == 0;
    rs_polynomial_clear(&number);
    return given;
}

bool rs_relation_init(rs_relation *relation, const rs_polynomial *vector, const rs_facts *facts,
                      rs_algebra *algebra) {
    *relation = (rs_relation){0};
    rs_polynomial_add(&relation->vector, algebra, NULL, RS_ONES, vector);
    bool given = true;
    for (int i = 0; given && i < algebra->layout->stages; i++)
        given =
            divide_dot(relation->entries + i, vector, rs_monomial_unit(algebra, i), facts, algebra);
    return given;
}

void rs_relation_clear(rs_relation *relation) {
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

bool rs_add_identity(arb_ptr row, const rs_relation *relation, int monomial, const rs_facts *facts,
                     rs_algebra *algebra, rs_values *values) {
    rs_polynomial left = {0};
    const bool given = divide_dot(&left, &relation->vector, monomial, facts, algebra);
    arb_t minus_one;
    arb_init(minus_one);
    arb_set_si(minus_one, -1);
    add_quotient(row, minus_one, &left, values);
    for (int i = 0; i < algebra->layout->stages; i++)
        if (relation->entries[i].count)
            add_quotient(row, rs_vector_value(values, monomial) + i, relation->entries + i, values);
    arb_clear(minus_one);
    rs_polynomial_clear(&left);
    return given;
}
