#include "check/prove/relations.h"

#include <math.h>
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
    for (int k = 0; k < search->note_count; k++) {
        rs_monomial_notes *notes = &search->notes[k];
        int open = 0;
        for (int j = 0; j < notes->cut_count; j++)
            open +=
                search->strategy.all_partners || !search->notes[notes->cuts[j].number].reducible;
        notes->rank = 0;
        if (open && !notes->relation && rs_monomial(search->algebra, k).op != RS_OP_UNIT)
            (*sides)[count++] = k;
    }
    sort_by_complexity(*sides, count, search->algebra);
    for (int k = 0; k < count; k++)
        search->notes[(*sides)[k]].rank = k + 1;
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
        if ((search->strategy.all_partners || !rs_notes_on(search, cut.number)->reducible) &&
            index_of(cut.other, partners, count) == count && has_value(search, cut.number))
            partners[count++] = cut.other;
    }
    return count;
}

static bool dot_value(fmpq_t value, rs_search *search, int partner, int monomial) {
    const rs_node node = rs_monomial(search->algebra, monomial);
    return node.op == RS_OP_UNIT ? rs_likely_entry(value, search, partner, node.first)
                                 : rs_known_dot(value, search, partner, monomial);
}

static rs_stage_set likely_entries(rs_search *search, int monomial) {
    if (!rs_notes_on(search, monomial)->has_likely_entries) {
        rs_stage_set stages = 0;
        fmpq_t value;
        fmpq_init(value);
        for (int i = 0; i < search->algebra->layout->stages; i++)
            stages |= (rs_stage_set)rs_likely_entry(value, search, monomial, i) << i;
        fmpq_clear(value);
        rs_notes_on(search, monomial)->likely_entries = stages;
        rs_notes_on(search, monomial)->has_likely_entries = true;
    }
    return rs_notes_on(search, monomial)->likely_entries;
}

typedef uint64_t partner_set;

typedef struct {
    int monomial;
    partner_set partners; /* with which its product is known */
} stand_in;

typedef struct {
    stand_in *items;
    int count;
} stand_ins;

/* The unit vectors, then the sides before `sides[place]`. */
static stand_ins list_stand_ins(rs_search *search, const int *sides, int place, const int *partners,
                                int partner_count) {
    const int stages = search->algebra->layout->stages;
    stand_in *all = RS_NEW(stand_in, stages + place);
    for (int k = 0; k < partner_count; k++) {
        const rs_stage_set likely = likely_entries(search, partners[k]);
        search->work += 0.006 * search->notes[partners[k]].cut_count;
        for (int i = 0; i < stages; i++)
            all[i].partners |= (likely >> i & 1) << k;
        for (int j = 0; j < search->notes[partners[k]].cut_count; j++) {
            const rs_cut cut = search->notes[partners[k]].cuts[j];
            const int rank = search->notes[cut.other].rank;
            if (rank && rank <= place && has_value(search, cut.number))
                all[stages + rank - 1].partners |= (partner_set)1 << k;
        }
    }
    search->work += 0.006 * place;
    stand_ins list = {all, 0};
    for (int k = 0; k < stages + place; k++)
        if (all[k].partners)
            all[list.count++] =
                (stand_in){k < stages ? rs_monomial_unit(search->algebra, k) : sides[k - stages],
                           all[k].partners};
    return list;
}

/* All the partners, then the largest sets of them that one stand-in has. */
static int list_classes(partner_set *classes, const stand_ins *list, int partner_count) {
    int count = 1;
    classes[0] = ~(partner_set)0 >> (RS_MOST_PARTNERS - partner_count);
    for (; count < RS_MOST_GUESSES; count++) {
        partner_set largest = 0;
        for (int k = 0; k < list->count; k++) {
            const partner_set set = list->items[k].partners;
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
        if ((list->items[k].partners & class) == class) {
            const int before = span->count;
            rs_span_add(span, list->items[k].monomial);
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

static bool has_weights(const rs_algebra *algebra, int monomial) {
    const rs_node node = rs_monomial(algebra, monomial);
    return node.op == RS_OP_PRODUCT
               ? has_weights(algebra, node.first) || has_weights(algebra, node.second)
               : node.op == RS_OP_WEIGHT || node.op == RS_OP_TRANSPOSED;
}

int rs_guess_relations(rs_guess guesses[RS_MOST_GUESSES], rs_search *search, const int *sides,
                       int place) {
    const int side = sides[place];
    int partners[RS_MOST_PARTNERS], count = 0;
    const int partner_count = list_partners(partners, search, side);
    if (partner_count < 2 ||
        (search->strategy.without_weights && has_weights(search->algebra, side)))
        return 0;
    stand_ins list = list_stand_ins(search, sides, place, partners, partner_count);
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
    free(list.items);
    return count;
}

/* Whether a factor seems to be a small fraction, which it then sets. */
static bool is_fraction(fmpq_t fraction, const rs_search *search, double factor) {
    enum { DENOMINATOR = 12, LARGEST = 20 };
    const double whole = round(factor * DENOMINATOR);
    if (!(fabs(factor) <= LARGEST && fabs(factor - whole / DENOMINATOR) <= 1e3 * search->dependent))
        return false;
    fmpq_set_si(fraction, (slong)whole, DENOMINATOR);
    return whole != 0;
}

/* Returns a scalar that gives the factor of monomial k, together with `fraction`. */
static int choose_factor(fmpq_t fraction, rs_search *search, const rs_guess *guess, int k) {
    rs_certificate *certificate = search->certificate;
    if (k < guess->count && !search->strategy.free_factors &&
        is_fraction(fraction, search, -guess->factors[k]))
        return RS_ONES;
    fmpq_one(fraction);
    if (k == guess->count)
        return RS_ONES;
    arb_set_d(certificate->centre + certificate->unknown_count, -guess->factors[k]);
    return rs_monomial_unknown(search->algebra, certificate->unknown_count++);
}

/* A vector of the system's null space in which the side has the factor 1. Each other column without
 * a pivot brings a scalar. */
static void set_relation(rs_polynomial *vector, rs_search *search, const rs_guess *guess,
                         const fmpq_mat_t system, int rank, const int *pivots) {
    fmpq_t fraction, factor;
    fmpq_init(fraction);
    fmpq_init(factor);
    for (int k = 0; k <= guess->count; k++) {
        if (index_of(k, pivots, rank) < rank)
            continue;
        const int scalar = choose_factor(fraction, search, guess, k);
        rs_polynomial_add_term(vector, fraction, scalar, guess->monomials[k]);
        for (int i = 0; i < rank; i++) {
            fmpq_mul(factor, fraction, fmpq_mat_entry(system, i, k));
            fmpq_neg(factor, factor);
            rs_polynomial_add_term(vector, factor, scalar, guess->monomials[pivots[i]]);
        }
    }
    fmpq_clear(fraction);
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

/* A relation for B u says the same as W times it, in which B u no longer shows; and so with B and W
 * exchanged. That image rewrites its own most complex monomial. */
static void assume_image(rs_search *search, int side) {
    rs_algebra *algebra = search->algebra;
    const rs_node node = rs_monomial(algebra, side);
    if (rs_node_operands(&node) != 1 || node.second == RS_MATRIX_A || search->gave_up)
        return;
    const rs_matrix inverse = node.second == RS_MATRIX_B ? RS_MATRIX_W : RS_MATRIX_B;
    const rs_polynomial *vector =
        &search->certificate->relations[rs_notes_on(search, side)->relation - 1].vector;
    rs_polynomial image = {0};
    complexity most = complexity_of(algebra, node.first);
    bool is_plain = true;
    for (int k = 0; k < vector->count; k++) {
        const rs_term *term = &vector->terms[k];
        const complexity key =
            complexity_of(algebra, rs_monomial_apply(algebra, node.op, inverse, term->monomial));
        rs_polynomial_add_term(&image, &term->fraction, term->scalar, key.monomial);
        if (compare_complexities(&key, &most) > 0) {
            most = key;
            is_plain = term->scalar == RS_ONES;
        }
    }
    const rs_op other_way = node.op == RS_OP_APPLY ? RS_OP_TRANSPOSED : RS_OP_APPLY;
    const rs_monomial_notes notes = *rs_notes_on(search, most.monomial);
    if (is_plain && !notes.relation && notes.rank) {
        for (int i = 0; i < algebra->layout->stages; i++)
            rs_ask_for_identity(
                search, side,
                rs_monomial_apply(algebra, other_way, inverse, rs_monomial_unit(algebra, i)));
        rs_notes_on(search, most.monomial)->is_image = true;
        rs_assume_relation(search, most.monomial, &image);
    }
    rs_polynomial_clear(&image);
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
        if (search->uses_w)
            assume_image(search, guess->monomials[guess->count]);
        rs_close(search);
    }
    fmpq_mat_clear(dots);
    fmpq_mat_clear(system);
    return consistent;
}
