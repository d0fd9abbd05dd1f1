#include "check/prove/reduce.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "check/prove/closure.h"
#include "check/prove/relations.h"

/* A state of the search to go back to. All its lists only grow. */
typedef struct {
    int facts, relations, identities, unknowns, note_count;
    rs_monomial_notes *notes;
} mark;

static mark set_mark(const rs_search *search) {
    const rs_certificate *c = search->certificate;
    mark m = {c->facts.count,     c->relation_count,
              c->identity_count,  c->unknown_count,
              search->note_count, RS_NEW(rs_monomial_notes, search->note_count + 1)};
    memcpy(m.notes, search->notes, (size_t)m.note_count * sizeof *m.notes);
    return m;
}

/* A multiplier's index is used again, with another value. */
static void forget_scalars(rs_search *search) {
    const rs_layout *layout = search->algebra->layout;
    for (int k = 0; k < search->values.vector_count; k++) {
        rs_node node = rs_monomial(search->algebra, k);
        while (search->values.vectors[k] && node.op == RS_OP_PRODUCT)
            node = rs_monomial(search->algebra, node.first);
        if (search->values.vectors[k] && node.op == RS_OP_WEIGHT && node.first >= layout->rows) {
            _arb_vec_clear(search->values.vectors[k], layout->stages);
            search->values.vectors[k] = NULL;
        }
    }
}

static void go_back(rs_search *search, const mark *m) {
    rs_certificate *c = search->certificate;
    while (c->facts.count > m->facts) {
        rs_fact *fact = &c->facts.items[--c->facts.count];
        c->facts.last[fact->number.terms[fact->lead].monomial] = fact->next;
        rs_polynomial_clear(&fact->number);
    }
    while (c->relation_count > m->relations)
        rs_relation_clear(&c->relations[--c->relation_count]);
    c->identity_count = m->identities;
    search->unknowns_named = FLINT_MAX(search->unknowns_named, c->unknown_count);
    c->unknown_count = m->unknowns;
    rs_fact_elimination_undo(&search->elimination, m->identities, m->facts);
    forget_scalars(search);
    for (int k = 0; k < search->note_count; k++) {
        rs_cut *cuts = search->notes[k].cuts;
        search->notes[k] = k < m->note_count ? m->notes[k] : (rs_monomial_notes){0};
        search->notes[k].cuts = cuts;
    }
    for (int k = 0; k < RS_COUNT(search->waiting); k++)
        search->waiting[k].count = search->waiting[k].done = 0;
    search->gave_up = false;
    search->work += 0.02 * search->note_count;
}

/* Takes the open facts for the equations. */
static int count_dependent(rs_search *search) {
    rs_certificate *c = search->certificate;
    const int count = c->equation_count =
        rs_open_facts(c->equations, &search->elimination, c->facts.count);
    search->work += 1e-3 * count * FLINT_MIN(count, c->unknown_count) * c->unknown_count;
    return count - rs_jacobian_rank(c->solved, &search->elimination, c->equations, count, &c->facts,
                                    &search->values, c->unknown_count, search->entry_count,
                                    search->dependent);
}

static bool may_go_on(const rs_search *search) {
    const rs_prove_options *options = search->plan.options;
    return search->work < search->plan.most_work && search->algebra->count < RS_MOST_MONOMIALS &&
           (!options->keep_going || options->keep_going(options->context));
}

/* Returns the number of dependent equations with the guess assumed, or INT_MAX. */
static int try_guess(rs_search *search, const rs_guess *guess) {
    search->most_facts = FLINT_MIN(RS_MOST_FACTS, 2 * search->certificate->facts.count + 200);
    search->work_limit = search->work + 5000 + 200.0 * search->certificate->facts.count;
    return rs_assume_guess(search, guess) && !search->gave_up ? count_dependent(search) : INT_MAX;
}

typedef struct {
    rs_guess *items;
    int count;
} guess_list;

/* Short relations come first: a long one holds for want of dimensions, and explains little. */
static double cost(rs_search *search, const rs_guess *guess) {
    return (guess->count + 1) / pow(guess->partner_count, search->strategy.weight_of_partners) *
           exp(search->strategy.shuffles ? rs_random_normal(&search->random) : 0);
}

static guess_list list_guesses(rs_search *search) {
    int *sides;
    const int side_count = rs_list_sides(&sides, search);
    guess_list list = {0};
    for (int k = 0; k < side_count && may_go_on(search); k++) {
        rs_guess guesses[RS_MOST_GUESSES];
        const int count = rs_guess_relations(guesses, search, sides, k);
        for (int j = 0; j < count; j++) {
            guesses[j].cost = cost(search, guesses + j);
            RS_GROW(rs_guess, list.items, list.count);
            int at = list.count++;
            for (; at > 0 && list.items[at - 1].cost > guesses[j].cost; at--)
                list.items[at] = list.items[at - 1];
            list.items[at] = guesses[j];
        }
        search->work += 20 + 30 * count;
    }
    free(sides);
    return list;
}

/* Keeps the first guess that leaves fewer dependent equations, and returns their number. */
static int improve(rs_search *search, int dependent) {
    const guess_list list = list_guesses(search);
    const mark start = set_mark(search);
    int left = dependent;
    for (int k = 0; k < list.count && left >= dependent && may_go_on(search); k++) {
        left = try_guess(search, list.items + k);
        if (left >= dependent)
            go_back(search, &start);
    }
    free(start.notes);
    free(list.items);
    return FLINT_MIN(left, dependent);
}

int rs_reduce_to_independent(rs_search *search) {
    if (search->gave_up)
        return INT_MAX;
    for (int dependent = count_dependent(search); dependent;) {
        const int left = improve(search, dependent);
        if (left == dependent && search->strategy.all_partners)
            break;
        search->strategy.all_partners |= left == dependent;
        dependent = left;
    }
    return count_dependent(search);
}
