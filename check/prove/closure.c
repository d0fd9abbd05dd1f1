#include "check/prove/closure.h"

#include <math.h>

#include "base/memory.h"

rs_monomial_notes *rs_notes_on(rs_search *search, int monomial) {
    while (search->note_count <= monomial) {
        RS_GROW(rs_monomial_notes, search->notes, search->note_count);
        search->notes[search->note_count++] = (rs_monomial_notes){0};
    }
    return &search->notes[monomial];
}

static void add_work(rs_search *search, double work) {
    search->work += work + 0.03 * (double)search->algebra->steps;
    search->algebra->steps = 0;
    search->gave_up |= search->work > search->work_limit;
}

static bool has_scalars(const rs_polynomial *polynomial) {
    for (int k = 0; k < polynomial->count; k++)
        if (polynomial->terms[k].scalar != RS_ONES)
            return true;
    return false;
}

/* Multipliers are known to double precision only. */
static bool seems_to_vanish(rs_search *search, const rs_polynomial *number) {
    arb_t value;
    arb_init(value);
    rs_number_value(value, &search->values, number);
    const double size = fabs(rs_arb_midpoint(value));
    arb_clear(value);
    return size <= (has_scalars(number) ? search->dependent : search->tiny);
}

/* The function factor * tau^degree that a monomial approximates at tau = c, where A and B
 * integrate and W differentiates. Returns the degree, or -1 if there is no such function. */
static int exact_function(fmpq_t factor, const rs_algebra *algebra, int monomial) {
    const rs_node node = rs_monomial(algebra, monomial);
    fmpq_one(factor);
    if (node.op != RS_OP_PRODUCT && node.op != RS_OP_APPLY)
        return node.op == RS_OP_ONES ? 0 : -1;
    const int first = exact_function(factor, algebra, node.first);
    fmpq_t other;
    fmpq_init(other);
    int second = 1;
    if (node.op == RS_OP_PRODUCT)
        second = exact_function(other, algebra, node.second);
    else if (node.second == RS_MATRIX_W)
        fmpq_set_si(other, first, 1);
    else
        fmpq_set_si(other, 1, (ulong)FLINT_MAX(first, 0) + 1);
    fmpq_mul(factor, factor, other);
    fmpq_clear(other);
    if (first < 0 || second < 0)
        return -1;
    return node.op == RS_OP_APPLY && node.second == RS_MATRIX_W ? first - 1 : first + second;
}

static int abscissae(rs_algebra *algebra) {
    return rs_monomial_apply(algebra, RS_OP_APPLY, RS_MATRIX_A, RS_ONES);
}

/* Whether entry `stage` of monomial - factor * other seems to vanish. */
static bool entries_agree(rs_search *search, int stage, int monomial, const fmpq_t factor,
                          int other) {
    arb_t difference;
    arb_init(difference);
    arb_set_fmpq(difference, factor, search->values.precision);
    arb_mul(difference, difference, rs_vector_value(&search->values, other) + stage,
            search->values.precision);
    arb_sub(difference, difference, rs_vector_value(&search->values, monomial) + stage,
            search->values.precision);
    const bool agree = fabs(rs_arb_midpoint(difference)) <= search->tiny;
    arb_clear(difference);
    return agree;
}

bool rs_likely_entry(fmpq_t value, rs_search *search, int monomial, int stage) {
    fmpq_zero(value);
    if (entries_agree(search, stage, monomial, value, RS_ONES))
        return true;
    fmpq_one(value);
    return entries_agree(search, stage, abscissae(search->algebra), value, RS_ONES) &&
           exact_function(value, search->algebra, monomial) >= 0 &&
           entries_agree(search, stage, monomial, value, RS_ONES);
}

/* For a side e_i * factor, where stage i seems to be exact on the factor. */
static void relate_entry(rs_search *search, int side, int unit, int factor) {
    rs_algebra *algebra = search->algebra;
    const int stage = rs_monomial(algebra, unit).first;
    fmpq_t value;
    fmpq_init(value);
    int power = RS_ONES;
    bool exact = rs_likely_entry(value, search, factor, stage);
    if (!exact) {
        const int degree = exact_function(value, algebra, factor);
        for (int k = 0; k < degree; k++)
            power = rs_monomial_product(algebra, power, abscissae(algebra));
        exact = degree > 0 && power != factor && entries_agree(search, stage, factor, value, power);
    }
    if (exact) {
        rs_polynomial vector = {0};
        fmpq_neg(value, value);
        rs_polynomial_add_si(&vector, 1, RS_ONES, side);
        rs_polynomial_add_term(&vector, value, RS_ONES, rs_monomial_product(algebra, unit, power));
        rs_notes_on(search, side)->at_one_stage = true;
        rs_assume_relation(search, side, &vector);
    }
    fmpq_clear(value);
}

static void enqueue(rs_identity_queue *queue, rs_identity identity) {
    RS_GROW(rs_identity, queue->items, queue->count);
    queue->items[queue->count++] = identity;
}

static void apply_relation(rs_search *search, int side, rs_cut cut) {
    const rs_monomial_notes notes = *rs_notes_on(search, side);
    if (notes.relation <= 0 || (notes.at_one_stage && cut.other == RS_ONES))
        return;
    rs_notes_on(search, cut.number)->reducible |= !notes.is_image;
    enqueue(search->waiting, (rs_identity){.relation = notes.relation - 1, .monomial = cut.other});
}

static void note_cut(rs_search *search, int side, rs_cut cut) {
    rs_monomial_notes *notes = rs_notes_on(search, side);
    add_work(search, 0.5);
    RS_GROW(rs_cut, notes->cuts, notes->cut_count);
    notes->cuts[notes->cut_count++] = cut;
    int factors[RS_MOST_FACTORS];
    if (notes->relation) {
        apply_relation(search, side, cut);
    } else if (cut.other != RS_ONES && rs_monomial_factors(factors, search->algebra, side) == 2) {
        const int unit = rs_monomial(search->algebra, factors[1]).op == RS_OP_UNIT;
        if (rs_monomial(search->algebra, factors[unit]).op == RS_OP_UNIT)
            relate_entry(search, side, factors[unit], factors[!unit]);
    }
}

/* Shares the factors between the two sides, in every way that differs. */
static void share_factors(rs_search *search, const int *factors, int count, int side, rs_cut cut) {
    if (count == 0 || search->gave_up) {
        note_cut(search, side, cut);
        return;
    }
    int equal = 1;
    while (equal < count && factors[equal] == factors[0])
        equal++;
    for (int taken = 0; taken <= equal; taken++) {
        int sides[2] = {side, cut.other};
        for (int k = 0; k < equal; k++)
            sides[k >= taken] = rs_monomial_product(search->algebra, sides[k >= taken], *factors);
        share_factors(search, factors + equal, count - equal, sides[0],
                      (rs_cut){sides[1], cut.number});
    }
}

/* A y child has W B = I where a z child has W, so that the two share a side only if cut in there.
 */
static void cut_inside_identity(rs_search *search, int number, int above, int below) {
    const rs_node child = rs_monomial(search->algebra, below);
    if (child.op == RS_OP_APPLY && child.second == RS_MATRIX_W)
        return;
    const int left = rs_monomial_apply(search->algebra, RS_OP_TRANSPOSED, RS_MATRIX_W, above);
    const int right = rs_monomial_apply(search->algebra, RS_OP_APPLY, RS_MATRIX_B, below);
    note_cut(search, left, (rs_cut){right, number});
    note_cut(search, right, (rs_cut){left, number});
}

/* The number is above . below. Cuts it at this vertex, and at those further down. */
static void cut_at_vertices(rs_search *search, int number, int above, int below) {
    rs_algebra *algebra = search->algebra;
    int factors[RS_MOST_FACTORS];
    const int count =
        rs_monomial_factors(factors, algebra, rs_monomial_product(algebra, above, below));
    share_factors(search, factors, count, RS_ONES, (rs_cut){RS_ONES, number});
    for (int k = 0; k < count; k++) {
        const rs_node node = rs_monomial(algebra, factors[k]);
        if (node.op != RS_OP_APPLY || (k > 0 && factors[k] == factors[k - 1]))
            continue;
        int rest = RS_ONES;
        for (int j = 0; j < count; j++)
            rest = j == k ? rest : rs_monomial_product(algebra, rest, factors[j]);
        const int edge = rs_monomial_apply(algebra, RS_OP_TRANSPOSED, (rs_matrix)node.second, rest);
        cut_at_vertices(search, number, edge, node.first);
        if (node.second == RS_MATRIX_A && search->uses_w &&
            rs_monomial(algebra, node.first).op != RS_OP_UNIT)
            cut_inside_identity(search, number, edge, node.first);
    }
}

/* A product of three monomials must stay within RS_MOST_FACTORS. */
static bool is_too_long(const rs_search *search, int monomial) {
    int factors[RS_MOST_FACTORS];
    return rs_monomial_factors(factors, search->algebra, monomial) > RS_MOST_FACTORS / 3;
}

static void visit_terms(rs_search *search, const rs_polynomial *number) {
    for (int k = 0; k < number->count && !search->gave_up; k++) {
        const int monomial = number->terms[k].monomial;
        search->gave_up =
            is_too_long(search, monomial) || is_too_long(search, number->terms[k].scalar);
        if (search->gave_up || monomial == RS_CONSTANT || rs_notes_on(search, monomial)->visited)
            continue;
        rs_notes_on(search, monomial)->visited = true;
        cut_at_vertices(search, monomial, RS_ONES, monomial);
        search->gave_up |= search->algebra->count > RS_MOST_MONOMIALS;
    }
}

/* Divides by each unknown that all terms have, since it is the rest that vanishes. */
static void cancel_common_unknowns(rs_search *search, rs_polynomial *number) {
    int factors[RS_MOST_FACTORS];
    const int count = rs_monomial_factors(factors, search->algebra, number->terms->scalar);
    for (int j = 0; j < count; j++) {
        rs_polynomial rest = {0};
        for (int k = 0; k < number->count; k++) {
            const rs_term *term = &number->terms[k];
            const int scalar = rs_scalar_quotient(search->algebra, term->scalar, factors[j]);
            if (scalar >= 0)
                rs_polynomial_add_term(&rest, &term->fraction, scalar, term->monomial);
        }
        const bool common = rest.count == number->count && seems_to_vanish(search, &rest);
        rs_polynomial_clear(common ? number : &rest);
        if (common)
            *number = rest;
    }
}

/* The last fact may divide earlier ones. */
static void ask_for_overlaps(rs_search *search) {
    const rs_facts *facts = &search->certificate->facts;
    const rs_fact *last = &facts->items[facts->count - 1];
    for (int k = last->next; k >= 0; k = facts->items[k].next) {
        const rs_fact *earlier = &facts->items[k];
        if (rs_scalar_quotient(search->algebra, earlier->number.terms[earlier->lead].scalar,
                               last->number.terms[last->lead].scalar) >= 0)
            enqueue(search->waiting,
                    (rs_identity){RS_OVERLAP, .multiple = k, .divisor = facts->count - 1});
    }
}

void rs_assume(rs_search *search, rs_polynomial *number) {
    rs_facts *facts = &search->certificate->facts;
    visit_terms(search, number);
    rs_facts_divide(NULL, number, facts, search->algebra);
    add_work(search, 0);
    search->gave_up |= facts->count >= search->most_facts;
    if (number->count && !search->gave_up) {
        cancel_common_unknowns(search, number);
        rs_facts_add(facts, search->algebra, number);
        ask_for_overlaps(search);
    }
    rs_polynomial_clear(number);
}

bool rs_assume_if_true(rs_search *search, rs_polynomial *number) {
    const bool vanishes = seems_to_vanish(search, number);
    if (vanishes)
        rs_assume(search, number);
    rs_polynomial_clear(number);
    return vanishes;
}

/* Division finds more if the factor of each scalar is a fact by itself, where it vanishes. */
static void assume_parts(rs_search *search, const rs_polynomial *number) {
    for (int k = 0; k < number->count; k++) {
        rs_polynomial part = {0};
        int first = -1;
        for (int j = number->count - 1; j >= 0; j--)
            if (number->terms[j].scalar == number->terms[k].scalar) {
                rs_polynomial_add_term(&part, &number->terms[j].fraction, RS_ONES,
                                       number->terms[j].monomial);
                first = j;
            }
        if (first == k)
            rs_assume_if_true(search, &part);
        rs_polynomial_clear(&part);
    }
}

void rs_assume_power(rs_search *search, int side, rs_polynomial *start, int power) {
    rs_certificate *certificate = search->certificate;
    rs_algebra *algebra = search->algebra;
    rs_polynomial vector = {0};
    const rs_stage_set support = rs_relation_vector(&vector, start, power, algebra);
    rs_notes_on(search, side)->relation = -1;
    for (int i = 0; i < algebra->layout->stages; i++) {
        rs_polynomial entry = {0};
        if (support >> i & 1)
            rs_polynomial_add_dot(&entry, algebra, &vector, rs_monomial_unit(algebra, i));
        if (has_scalars(&vector)) {
            visit_terms(search, &entry);
            rs_close(search);
        }
        rs_assume(search, &entry);
    }
    RS_GROW(rs_relation, certificate->relations, certificate->relation_count);
    const int index = certificate->relation_count++;
    search->gave_up |= !rs_relation_init(certificate->relations + index, start, power,
                                         &certificate->facts, algebra);
    rs_polynomial_clear(&vector);
    rs_polynomial_clear(start);
    rs_notes_on(search, side)->relation = index + 1;
    for (int k = 0; k < rs_notes_on(search, side)->cut_count; k++)
        apply_relation(search, side, rs_notes_on(search, side)->cuts[k]);
}

void rs_assume_relation(rs_search *search, int side, rs_polynomial *vector) {
    rs_assume_power(search, side, vector, 0);
}

void rs_ask_for_identity(rs_search *search, int side, int monomial) {
    const int relation = rs_notes_on(search, side)->relation;
    if (relation > 0)
        enqueue(search->waiting, (rs_identity){.relation = relation - 1, .monomial = monomial});
}

static void add_identity(rs_search *search, rs_identity identity) {
    rs_certificate *certificate = search->certificate;
    const int count = certificate->facts.count;
    const bool holds = rs_add_identity(search->row, &identity, certificate->relations,
                                       &certificate->facts, search->algebra, &search->values);
    double *row = RS_NEW(double, count + 1);
    for (int k = 0; k < count; k++)
        if (!arb_is_zero(search->row + k)) {
            const double factor = rs_arb_midpoint(search->row + k);
            row[k] = holds && fabs(factor) > search->tiny ? factor : 0;
            arb_zero(search->row + k);
        }
    identity.fact = rs_eliminate_fact(&search->elimination, row, count, 100 * search->dependent);
    free(row);
    if (identity.fact >= 0) {
        RS_GROW(rs_identity, certificate->identities, certificate->identity_count);
        certificate->identities[certificate->identity_count++] = identity;
    }
}

/* An identity with scalars waits for the others, which may give its monomials values. */
void rs_close(rs_search *search) {
    const rs_prove_options *options = search->plan.options;
    while (!search->gave_up) {
        const int late = search->waiting[0].done == search->waiting[0].count;
        rs_identity_queue *queue = &search->waiting[late];
        if (queue->done == queue->count)
            return;
        const rs_identity identity = queue->items[queue->done++];
        rs_polynomial left = rs_left_side(&identity, search->certificate->relations,
                                          &search->certificate->facts, search->algebra);
        if (!late && has_scalars(&left)) {
            visit_terms(search, &left);
            assume_parts(search, &left);
            rs_polynomial_clear(&left);
            enqueue(&search->waiting[1], identity);
            continue;
        }
        rs_assume(search, &left);
        add_work(search, 30 + 0.02 * search->certificate->facts.count);
        add_identity(search, identity);

        search->gave_up |= options->keep_going && !options->keep_going(options->context);
    }
}

bool rs_known_dot(fmpq_t value, rs_search *search, int first, int second) {
    rs_polynomial vector = {0}, number = {0};
    rs_polynomial_add_si(&vector, 1, RS_ONES, first);
    rs_polynomial_add_dot(&number, search->algebra, &vector, second);
    rs_facts_divide(NULL, &number, &search->certificate->facts, search->algebra);
    const bool known = number.count == 0 || (number.terms->monomial == RS_CONSTANT &&
                                             number.terms->scalar == RS_ONES && number.count == 1);
    fmpq_zero(value);
    if (known && number.count)
        fmpq_set(value, &number.terms->fraction);
    rs_polynomial_clear(&vector);
    rs_polynomial_clear(&number);
    return known;
}
