#include "check/prove/relations.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "check/prove/closure.h"

/* Monomials are compared by their order in h, then by their nesting, and then by their age. */
typedef struct {
    int order, nesting, monomial;
} complexity;

static complexity complexity_of(const rs_algebra *algebra, int monomial) {
    const rs_node node = rs_monomial(algebra, monomial);
    complexity result = {0};
    if (rs_node_operands(&node) > 0)
        result = complexity_of(algebra, node.first);
    if (node.op == RS_OP_PRODUCT) {
        const complexity second = complexity_of(algebra, node.second);
        result.order += second.order;
        result.nesting += second.nesting;
    } else if (node.op == RS_OP_APPLY || node.op == RS_OP_TRANSPOSED) {
        result.order += node.second == RS_MATRIX_W ? -1 : 1;
        result.nesting = FLINT_MIN(2 * result.nesting + 1, 1 << 20);
    }
    result.monomial = monomial;
    return result;
}

static int compare_complexities(const void *first, const void *second) {
    const complexity *a = first, *b = second;
    return a->order != b->order       ? a->order - b->order
           : a->nesting != b->nesting ? a->nesting - b->nesting
                                      : a->monomial - b->monomial;
}

static void sort_by_complexity(int *monomials, int count, const rs_algebra *algebra) {
    complexity *keys = RS_NEW(complexity, count + 1);
    for (int k = 0; k < count; k++)
        keys[k] = complexity_of(algebra, monomials[k]);
    qsort(keys, (size_t)count, sizeof *keys, compare_complexities);
    for (int k = 0; k < count; k++)
        monomials[k] = keys[k].monomial;
    free(keys);
}

/* The other sides that a side has in numbers of known value that no relation rewrites. */
static int list_partners(int **partners, rs_search *search, int side) {
    const int cuts = rs_notes_on(search, side)->cut_count;
    int count = 0;
    *partners = RS_NEW(int, cuts + 1);
    fmpq_t value;
    fmpq_init(value);
    for (int k = 0; k < cuts; k++) {
        const rs_cut cut = rs_notes_on(search, side)->cuts[k];
        bool wanted = !rs_notes_on(search, cut.number)->reducible;
        for (int j = 0; wanted && j < count; j++)
            wanted = (*partners)[j] != cut.other;
        if (wanted && rs_known_dot(value, search, cut.number, RS_ONES))
            (*partners)[count++] = cut.other;
    }
    fmpq_clear(value);
    return count;
}

int rs_list_sides(int **sides, rs_search *search) {
    int count = 0;
    *sides = RS_NEW(int, search->note_count + 1);
    for (int k = 0; k < search->note_count; k++)
        if (search->notes[k].cut_count && !search->notes[k].relation &&
            rs_monomial(search->algebra, k).op != RS_OP_UNIT)
            (*sides)[count++] = k;
    sort_by_complexity(*sides, count, search->algebra);
    return count;
}

/* Gram-Schmidt on the entries in `support`. Vector k is the sum of r[k][j] q[j] over j <= k. */
typedef struct {
    rs_search *search;
    rs_stage_set support;
    int count, monomials[RS_MAX_STAGES + 1];
    double q[RS_MAX_STAGES + 1][RS_MAX_STAGES], r[RS_MAX_STAGES + 1][RS_MAX_STAGES + 1];
} span;

/* Fills the place after the last, and returns whether the monomial lies in the span. */
static bool project(span *s, int monomial) {
    const int stages = s->search->algebra->layout->stages;
    double *rest = s->q[s->count], *r = s->r[s->count], length = 0, left = 0;
    arb_srcptr entries = rs_vector_value(&s->search->values, monomial);
    for (int i = 0; i < stages; i++) {
        rest[i] = s->support >> i & 1 ? rs_arb_midpoint(entries + i) : 0;
        length = hypot(length, rest[i]);
    }
    memset(r, 0, sizeof s->r[0]);
    for (int step = 0; step < 2 * s->count; step++) {
        const double *q = s->q[step % s->count];
        double dot = 0;
        for (int i = 0; i < stages; i++)
            dot += q[i] * rest[i];
        for (int i = 0; i < stages; i++)
            rest[i] -= dot * q[i];
        r[step % s->count] += dot;
    }
    for (int i = 0; i < stages; i++)
        left = hypot(left, rest[i]);
    for (int i = 0; left > 0 && i < stages; i++)
        rest[i] /= left;
    r[s->count] = left;
    s->monomials[s->count] = monomial;
    return s->count == stages || left <= fmax(s->search->dependent * length, s->search->tiny);
}

static void extend(span *s, int monomial) {
    if (!project(s, monomial))
        s->count++;
}

static bool is_span_of(span *s, int monomial, const int *basis, int count, int left_out) {
    s->count = 0;
    for (int k = 0; k < count; k++)
        if (k != left_out)
            extend(s, basis[k]);
    return project(s, monomial);
}

typedef struct {
    rs_search *search;
    int side, *partners, partner_count;
    span span;
} guess;

static bool dot_value(fmpq_t value, rs_search *search, int partner, int monomial) {
    const rs_node node = rs_monomial(search->algebra, monomial);
    return node.op == RS_OP_UNIT ? rs_likely_entry(value, search, partner, node.first)
                                 : rs_known_dot(value, search, partner, monomial);
}

static bool can_stand_in(const guess *g, int monomial) {
    fmpq_t value;
    fmpq_init(value);
    int k = 0;
    while (k < g->partner_count && dot_value(value, g->search, g->partners[k], monomial))
        k++;
    fmpq_clear(value);
    return k == g->partner_count;
}

/* Whether a relation rewrites every number that has this side. */
static bool is_reducible(rs_search *search, int side) {
    for (int k = 0; k < rs_notes_on(search, side)->cut_count; k++)
        if (!rs_notes_on(search, rs_notes_on(search, side)->cuts[k].number)->reducible)
            return false;
    return true;
}

/* The unit vectors, and the simpler sides of the partner that has the fewest. */
static int list_stand_ins(int **monomials, const guess *g) {
    rs_search *search = g->search;
    int partner = g->partners[0], count = 0;
    for (int k = 1; k < g->partner_count; k++)
        if (partner == RS_ONES ||
            (g->partners[k] != RS_ONES && rs_notes_on(search, g->partners[k])->cut_count <
                                              rs_notes_on(search, partner)->cut_count))
            partner = g->partners[k];
    const int stages = search->algebra->layout->stages;
    const int cuts = rs_notes_on(search, partner)->cut_count;
    *monomials = RS_NEW(int, stages + cuts);
    for (; count < stages; count++)
        (*monomials)[count] = rs_monomial_unit(search->algebra, count);
    const complexity limit = complexity_of(search->algebra, g->side);
    for (int k = 0; k < cuts; k++) {
        const int other = rs_notes_on(search, partner)->cuts[k].other;
        const complexity key = complexity_of(search->algebra, other);
        if (compare_complexities(&key, &limit) < 0 && !is_reducible(search, other))
            (*monomials)[count++] = other;
    }
    sort_by_complexity(*monomials + stages, count - stages, search->algebra);
    return count;
}

/* Leaves in the span the fewest simple stand-ins that give the side. */
static bool find_basis(guess *g) {
    span *s = &g->span;
    int *candidates;
    const int count = list_stand_ins(&candidates, g);
    bool found = project(s, g->side);
    for (int k = 0; k < count && !found; k++)
        if (!project(s, candidates[k]) && can_stand_in(g, candidates[k])) {
            s->count++;
            found = project(s, g->side);
        }
    free(candidates);
    int basis[RS_MAX_STAGES], size = s->count;
    memcpy(basis, s->monomials, (size_t)size * sizeof(int));
    for (int k = size - 1; found && k >= 0; k--)
        if (is_span_of(s, g->side, basis, size, k))
            memmove(basis + k, basis + k + 1, (size_t)(--size - k) * sizeof(int));
    return found && is_span_of(s, g->side, basis, size, -1);
}

/* Conditions y . x can depend on each other only if the partners y do. */
static bool partners_are_dependent(const guess *g) {
    span *s = RS_NEW(span, 1);
    *s = (span){.search = g->search};
    for (int k = 0; k <= g->span.count; k++)
        s->support |= g->search->algebra->support[g->span.monomials[k]];
    for (int k = 0; k < g->partner_count; k++)
        extend(s, g->partners[k]);
    const bool dependent = s->count < g->partner_count;
    free(s);
    return dependent;
}

/* With x = sum of lambda_k u_k, each partner y gives y . x = sum of lambda_k (y . u_k) in
 * fractions. Starts that system in reduced row echelon form, and returns its rank. */
static int init_constraints(fmpq_mat_t system, const guess *g) {
    fmpq_mat_init(system, g->partner_count, g->span.count + 1);
    for (int i = 0; i < g->partner_count; i++)
        for (int k = 0; k <= g->span.count; k++)
            dot_value(fmpq_mat_entry(system, i, k), g->search, g->partners[i],
                      g->span.monomials[k]);
    return (int)fmpq_mat_rref(system, system);
}

static int new_multiplier(rs_search *search, double value) {
    rs_certificate *certificate = search->certificate;
    arb_set_d(certificate->centre + certificate->unknown_count, value);
    return rs_monomial_unknown(search->algebra, certificate->unknown_count++);
}

/* x - sum of lambda_k u_k, where the constraints give the lambda of their pivots. */
static void set_relation(rs_polynomial *vector, guess *g, const fmpq_mat_t system, int rank,
                         const int *pivots) {
    const span *s = &g->span;
    double lambda[RS_MAX_STAGES];
    for (int k = s->count - 1; k >= 0; k--) {
        lambda[k] = s->r[s->count][k];
        for (int j = k + 1; j < s->count; j++)
            lambda[k] -= s->r[j][k] * lambda[j];
        lambda[k] /= s->r[k][k];
    }
    fmpq_t factor;
    fmpq_init(factor);
    for (int k = 0, passed = 0; k <= s->count; k++) {
        if (passed < rank && pivots[passed] == k) {
            passed++;
            continue;
        }
        const int scalar = k == s->count ? RS_ONES : new_multiplier(g->search, -lambda[k]);
        rs_polynomial_add_si(vector, 1, scalar, s->monomials[k]);
        for (int i = 0; i < rank; i++) {
            fmpq_neg(factor, fmpq_mat_entry(system, i, k));
            rs_polynomial_add_term(vector, factor, scalar, s->monomials[pivots[i]]);
        }
    }
    fmpq_clear(factor);
}

/* The entries of partners that were only likely become facts. */
static void assume_entries(const guess *g) {
    fmpq_t value;
    fmpq_init(value);
    for (int k = 0; k < g->span.count; k++)
        for (int i = 0; i < g->partner_count; i++) {
            rs_polynomial partner = {0}, number = {0};
            dot_value(value, g->search, g->partners[i], g->span.monomials[k]);
            fmpq_neg(value, value);
            rs_polynomial_add_si(&partner, 1, RS_ONES, g->partners[i]);
            rs_polynomial_add_dot(&number, g->search->algebra, &partner, g->span.monomials[k]);
            rs_polynomial_add_term(&number, value, RS_ONES, RS_CONSTANT);
            rs_assume(g->search, &number);
            rs_polynomial_clear(&partner);
        }
    fmpq_clear(value);
}

static bool assume_guess(guess *g) {
    fmpq_mat_t system;
    const int rank = init_constraints(system, g);
    int pivots[RS_MAX_STAGES + 1] = {0};
    for (int i = 0; i < rank; i++)
        while (fmpq_is_zero(fmpq_mat_entry(system, i, pivots[i])))
            pivots[i]++;
    const bool consistent = rank == 0 || pivots[rank - 1] < g->span.count;
    if (consistent) {
        rs_polynomial vector = {0};
        set_relation(&vector, g, system, rank, pivots);
        assume_entries(g);
        rs_assume_relation(g->search, g->side, &vector);
        rs_close(g->search);
    }
    fmpq_mat_clear(system);
    return consistent;
}

bool rs_find_relation(rs_search *search, int side) {
    if (rs_notes_on(search, side)->relation ||
        search->certificate->unknown_count + RS_MAX_STAGES > search->most_unknowns)
        return false;
    int *partners;
    const int count = list_partners(&partners, search, side);
    bool found = false;
    if (count > 0) {
        guess *g = RS_NEW(guess, 1);
        g->search = g->span.search = search;
        g->side = side;
        g->partners = partners;
        g->partner_count = count;
        g->span.support = ~(rs_stage_set)0;
        found = find_basis(g) &&
                (partners_are_dependent(g) || (search->plan.all_relations && count > 1)) &&
                assume_guess(g);
        free(g);
    }
    free(partners);
    return found;
}
