#include "check/prove/relations.h"

#include <string.h>

#include "base/memory.h"
#include "check/prove/closure.h"
#include "check/prove/span.h"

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

int rs_list_sides(int **sides, rs_search *search) {
    int count = 0;
    *sides = RS_NEW(int, search->note_count + 1);
    for (int k = RS_CONSTANT; k < search->note_count; k++)
        if (search->notes[k].cut_count > 1 && !search->notes[k].relation &&
            rs_monomial(search->algebra, k).op != RS_OP_UNIT)
            (*sides)[count++] = k;
    sort_by_complexity(*sides, count, search->algebra);
    return count;
}

static bool has_value(rs_search *search, int number) {
    if (!rs_notes_on(search, number)->has_value) {
        fmpq_t value;
        fmpq_init(value);
        const bool known = rs_known_dot(value, search, number, RS_ONES);
        rs_notes_on(search, number)->has_value = known;
        fmpq_clear(value);
    }
    return rs_notes_on(search, number)->has_value;
}

static int index_of(int value, const int *list, int count) {
    int k = 0;
    while (k < count && list[k] != value)
        k++;
    return k;
}

/* The other sides that a side has in numbers of known value that no relation rewrites. */
static int list_partners(int *partners, rs_search *search, int side) {
    int count = 0;
    for (int k = 0; k < rs_notes_on(search, side)->cut_count && count < RS_MOST_PARTNERS; k++) {
        const rs_cut cut = rs_notes_on(search, side)->cuts[k];
        if (!rs_notes_on(search, cut.number)->reducible &&
            index_of(cut.other, partners, count) == count && has_value(search, cut.number))
            partners[count++] = cut.other;
    }
    return count;
}

/* Whether a relation rewrites every number that has this side. */
static bool is_reducible(rs_search *search, int side) {
    for (int k = 0; k < rs_notes_on(search, side)->cut_count; k++)
        if (!rs_notes_on(search, rs_notes_on(search, side)->cuts[k].number)->reducible)
            return false;
    return true;
}

static bool dot_value(fmpq_t value, rs_search *search, int partner, int monomial) {
    const rs_node node = rs_monomial(search->algebra, monomial);
    return node.op == RS_OP_UNIT ? rs_likely_entry(value, search, partner, node.first)
                                 : rs_known_dot(value, search, partner, monomial);
}

typedef uint64_t partner_set;

/* The unit vectors, then the simpler sides that some partner has, with the partners of each. */
typedef struct {
    int *monomials, count;
    partner_set *partners; /* by monomial */
} stand_ins;

static void add_stand_in(stand_ins *list, int monomial, int partner) {
    if (!list->partners[monomial]) {
        RS_GROW(int, list->monomials, list->count);
        list->monomials[list->count++] = monomial;
    }
    list->partners[monomial] |= (partner_set)1 << partner;
}

static stand_ins list_stand_ins(rs_search *search, int side, const int *partners, int count) {
    rs_algebra *algebra = search->algebra;
    stand_ins list = {.partners = RS_NEW(partner_set, algebra->count + RS_MAX_STAGES)};
    fmpq_t value;
    fmpq_init(value);
    for (int i = 0; i < algebra->layout->stages; i++)
        for (int k = 0; k < count; k++)
            if (rs_likely_entry(value, search, partners[k], i))
                add_stand_in(&list, rs_monomial_unit(algebra, i), k);
    fmpq_clear(value);
    const int units = list.count;
    const complexity limit = complexity_of(algebra, side);
    for (int k = 0; k < count; k++)
        for (int j = 0; j < rs_notes_on(search, partners[k])->cut_count; j++) {
            const rs_cut cut = rs_notes_on(search, partners[k])->cuts[j];
            const complexity key = complexity_of(algebra, cut.other);
            if (compare_complexities(&key, &limit) < 0 &&
                rs_monomial(algebra, cut.other).op != RS_OP_UNIT &&
                !is_reducible(search, cut.other) && has_value(search, cut.number))
                add_stand_in(&list, cut.other, k);
        }
    if (list.count)
        sort_by_complexity(list.monomials + units, list.count - units, algebra);
    return list;
}

/* All the partners, then the largest sets of them that one stand-in has. */
static int list_classes(partner_set *classes, const stand_ins *list, int partner_count) {
    int count = 1;
    classes[0] = ~(partner_set)0 >> (RS_MOST_PARTNERS - partner_count);
    for (; count < RS_MOST_GUESSES; count++) {
        partner_set largest = 0;
        for (int k = 0; k < list->count; k++) {
            const partner_set set = list->partners[list->monomials[k]];
            bool fresh = __builtin_popcountll(set) > FLINT_MAX(1, __builtin_popcountll(largest));
            for (int j = 0; j < count; j++)
                fresh &= set != classes[j];
            largest = fresh ? set : largest;
        }
        if (!largest)
            break;
        classes[count] = largest;
    }
    return count;
}

static bool express(rs_guess *guess, rs_span *span, int side, const stand_ins *list,
                    partner_set class) {
    span->count = 0;
    bool found = rs_span_holds(span, side);
    for (int k = 0; k < list->count && !found; k++)
        if ((list->partners[list->monomials[k]] & class) == class) {
            const int before = span->count;
            rs_span_add(span, list->monomials[k]);
            found = span->count > before && rs_span_holds(span, side);
        }
    if (!found)
        return false;
    *guess = (rs_guess){0};
    rs_span_express(guess->factors, span, side);
    guess->count = span->count;
    memcpy(guess->monomials, span->monomials, (size_t)(span->count + 1) * sizeof(int));
    return true;
}

int rs_guess_relations(rs_guess guesses[RS_MOST_GUESSES], rs_search *search, int side) {
    int partners[RS_MOST_PARTNERS], count = 0;
    const int partner_count =
        rs_notes_on(search, side)->relation ? 0 : list_partners(partners, search, side);
    if (partner_count < 2)
        return 0;
    stand_ins list = list_stand_ins(search, side, partners, partner_count);
    partner_set classes[RS_MOST_GUESSES];
    const int class_count = list_classes(classes, &list, partner_count);
    rs_span span;
    span.search = search;
    for (int k = 0; k < class_count; k++) {
        rs_guess *guess = guesses + count;
        bool fresh = express(guess, &span, side, &list, classes[k]);
        for (int j = 0; fresh && j < count; j++)
            fresh = memcmp(guess->monomials, guesses[j].monomials, sizeof guess->monomials) != 0;
        for (int j = 0; fresh && j < partner_count; j++)
            if (classes[k] >> j & 1)
                guess->partners[guess->partner_count++] = partners[j];
        count += fresh;
    }
    free(list.monomials);
    free(list.partners);
    return count;
}

static int new_multiplier(rs_search *search, double value) {
    rs_certificate *certificate = search->certificate;
    arb_set_d(certificate->centre + certificate->unknown_count, value);
    return rs_monomial_unknown(search->algebra, certificate->unknown_count++);
}

/* A vector of the system's null space in which the side has the factor 1. Each other column without
 * a pivot brings an unknown. */
static void set_relation(rs_polynomial *vector, rs_search *search, const rs_guess *guess,
                         const fmpq_mat_t system, int rank, const int *pivots) {
    fmpq_t factor;
    fmpq_init(factor);
    for (int k = 0; k <= guess->count; k++) {
        if (index_of(k, pivots, rank) < rank)
            continue;
        const int scalar = k == guess->count ? RS_ONES : new_multiplier(search, -guess->factors[k]);
        rs_polynomial_add_si(vector, 1, scalar, guess->monomials[k]);
        for (int i = 0; i < rank; i++) {
            fmpq_neg(factor, fmpq_mat_entry(system, i, k));
            rs_polynomial_add_term(vector, factor, scalar, guess->monomials[pivots[i]]);
        }
    }
    fmpq_clear(factor);
}

/* The entries of partners that were only likely become facts. */
static void assume_entries(rs_search *search, const rs_guess *guess, const fmpq_mat_t dots) {
    fmpq_t constant;
    fmpq_init(constant);
    for (int k = 0; k < guess->count; k++)
        for (int i = 0; i < guess->partner_count; i++) {
            rs_polynomial partner = {0}, number = {0};
            fmpq_neg(constant, fmpq_mat_entry(dots, i, k));
            rs_polynomial_add_si(&partner, 1, RS_ONES, guess->partners[i]);
            rs_polynomial_add_dot(&number, search->algebra, &partner, guess->monomials[k]);
            rs_polynomial_add_term(&number, constant, RS_ONES, RS_CONSTANT);
            rs_assume(search, &number);
            rs_polynomial_clear(&partner);
        }
    fmpq_clear(constant);
}

/* The product of the relation with each partner must be 0, which is a linear system in fractions
 * for its factors. */
bool rs_assume_guess(rs_search *search, const rs_guess *guess) {
    fmpq_mat_t dots, system;
    fmpq_mat_init(dots, guess->partner_count, guess->count + 1);
    fmpq_mat_init(system, guess->partner_count, guess->count + 1);
    for (int i = 0; i < guess->partner_count; i++)
        for (int k = 0; k <= guess->count; k++)
            dot_value(fmpq_mat_entry(dots, i, k), search, guess->partners[i], guess->monomials[k]);
    const int rank = (int)fmpq_mat_rref(system, dots);
    int pivots[RS_MAX_STAGES + 1] = {0};
    for (int i = 0; i < rank; i++)
        while (fmpq_is_zero(fmpq_mat_entry(system, i, pivots[i])))
            pivots[i]++;
    const bool consistent =
        index_of(guess->count, pivots, rank) == rank &&
        search->certificate->unknown_count + guess->count <= search->most_unknowns;
    if (consistent) {
        rs_polynomial vector = {0};
        set_relation(&vector, search, guess, system, rank, pivots);
        assume_entries(search, guess, dots);
        rs_assume_relation(search, guess->monomials[guess->count], &vector);
        rs_close(search);
    }
    fmpq_mat_clear(dots);
    fmpq_mat_clear(system);
    return consistent;
}
