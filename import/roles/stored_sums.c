#include <math.h>

#include "base/memory.h"
#include "import/roles/placement.h"

/* Entry k of a vector belongs to stage k + shift. Where the stages with node 1 have no number,
 * as in c1 ... c6 for a table whose stages 7 and 8 are at t + h, `skips` passes over them. */
typedef struct {
    int shift;
    bool skips;
    int matched, missed;
} alignment;

static bool is_at_end_of_step(const rs_reading *r, rs_part sums, int stage) {
    return stage < r->rows &&
           rs_trial_agrees(&r->trial, rs_trial_row_sum(&r->trial, sums, stage), 1);
}

/* Counts the matches, and stores the terms if `terms` is given. */
static void align(const rs_reading *r, rs_part sums, const rs_file_array *vector, alignment *a,
                  rs_term *terms) {
    a->matched = a->missed = 0;
    for (int k = 0, stage = a->shift; k < vector->columns && stage < r->size; k++, stage++) {
        const rs_term *term = &vector->terms[k];
        while (a->skips && stage >= 0 && term->x != 1 && term->state == RS_TERM_KNOWN &&
               is_at_end_of_step(r, sums, stage))
            stage++;
        if (stage < 0)
            a->missed += 2 * rs_term_counts(term);
        if (stage < 0 || stage >= r->size || term->state == RS_TERM_ABSENT)
            continue;
        if (terms)
            terms[stage] = *term;
        if (stage >= r->rows || (stage > 0 && rs_reading_lacks_row(r, stage)))
            continue;
        const bool agrees =
            rs_trial_agrees(&r->trial, term->x, rs_trial_row_sum(&r->trial, sums, stage));
        a->matched += agrees && term->x != 0;
        a->missed += !agrees && term->state != RS_TERM_UNKNOWN;
    }
}

static alignment best_alignment(const rs_reading *r, rs_part sums, const rs_file_array *vector) {
    const bool short_list = !vector->sparse && vector->columns == r->rows - 1 &&
                            sums == RS_PART_ALPHA_SUMS && vector->terms->x != 0;
    const alignment choices[] = {{short_list, false, 0, 0},
                                 {!short_list, false, 0, 0},
                                 {-1, false, 0, 0},
                                 {1, true, 0, 0},
                                 {0, true, 0, 0}};
    alignment best = {0};
    for (int k = 0; k < RS_COUNT(choices); k++) {
        alignment a = choices[k];
        /* A list with an entry for every stage has only one alignment. */
        if ((a.skips && !vector->family) ||
            (a.shift < 0 && !vector->sparse && vector->columns <= r->rows))
            continue;
        align(r, sums, vector, &a, NULL);
        if (k == 0 || (a.matched > best.matched && a.missed <= best.missed))
            best = a;
    }
    return best;
}

static void take_sums(rs_reading *reading, rs_part sums, const rs_file_array *vector) {
    alignment a = vector == &reading->unpacked->nodes ? (alignment){0}
                                                      : best_alignment(reading, sums, vector);
    align(reading, sums, vector, &a, reading->terms[sums]);
    reading->arrays[sums] = vector;
    reading->sums_matched += a.matched;
    reading->sums_missed += a.missed;
    if (a.shift > 0)
        rs_reading_note(reading, "%s starts at stage 2", vector->name);
}

typedef enum { DENIES, SAYS_NOTHING, ALLOWS, SAYS_SO } name_of_sums;

static name_of_sums name_of_gamma_sums(const rs_reading *r, rs_word word) {
    if (word == RS_WORD_GAMMA_SUMS || word == RS_WORD_GAMMA)
        return SAYS_SO;
    if (word == RS_WORD_D)
        return r->trial.form == RS_FORM_TRANSFORMED ? SAYS_SO : ALLOWS;
    return word == RS_WORD_NONE || word == RS_WORD_C ? SAYS_NOTHING : DENIES;
}

static name_of_sums name_of(const rs_reading *r, rs_part sums, const rs_companion *c) {
    /* Fehlberg calls the matrix beta and the nodes alpha. */
    const bool fehlberg =
        r->companions->letter == RS_WORD_BETA || r->companions->letter == RS_WORD_B;
    if (sums == RS_PART_GAMMA_SUMS)
        return name_of_gamma_sums(r, c->word);
    switch (c->word) {
    case RS_WORD_NODES:
    case RS_WORD_C:
        return SAYS_SO;
    case RS_WORD_ALPHA:
        return fehlberg || rs_reading_is_coupled(r) ? SAYS_SO : ALLOWS;
    case RS_WORD_A:
        return fehlberg ? SAYS_SO : ALLOWS;
    case RS_WORD_GAMMA:
        return rs_reading_is_coupled(r) ? SAYS_NOTHING : ALLOWS;
    case RS_WORD_B: /* then c holds the weights; but no parameter b is passed a c */
        return rs_companion_named(r->companions, RS_WORD_C, 1, 1) && !c->array->passed_as
                   ? SAYS_NOTHING
                   : DENIES;
    case RS_WORD_NONE:
    case RS_WORD_H:
    case RS_WORD_BETA:
    case RS_WORD_D:
        return SAYS_NOTHING;
    default:
        return c->word > RS_WORD_NEW_F ? SAYS_NOTHING : DENIES;
    }
}

/* Wrong entries may spoil some sums, if the vector could not be the nodes of another table. */
static bool are_sums(const rs_reading *r, const rs_companion *c, name_of_sums name, alignment a) {
    const bool no_other_use = r->companions->alone && !c->word && !c->array->outer &&
                              c->array->columns + a.shift == r->rows &&
                              !rs_vector_sums_to(c->array, 1);
    if (name > SAYS_NOTHING || (no_other_use && (c->array->positional || a.matched > 1)))
        return a.matched > 0 && a.missed <= a.matched - (name == ALLOWS);
    return a.matched >= 2 && a.missed <= (a.matched > 2);
}

void rs_find_sums(rs_reading *reading, rs_part sums, const rs_file_array *given) {
    const rs_companions *all = reading->companions;
    const rs_companion *best = NULL;
    name_of_sums best_name = DENIES;
    int most_matched = 0;
    for (const rs_companion *c = all->items; c < all->items + all->count && !given; c++) {
        name_of_sums name = name_of(reading, sums, c);
        if (name == DENIES || !c->array->terms || !rs_is_free_vector(reading, c->array) ||
            (c->array->mapped && name < SAYS_SO))
            continue;
        name = c->affinity > RS_REMOTE ? name : SAYS_NOTHING;
        const alignment a = best_alignment(reading, sums, c->array);
        const bool better = name != best_name ? name > best_name
                            : name > SAYS_NOTHING && c->affinity != best->affinity
                                ? c->affinity > best->affinity
                                : a.matched > most_matched;
        if (better && are_sums(reading, c, name, a)) {
            best = c;
            best_name = name;
            most_matched = a.matched;
        }
    }
    if (given || best)
        take_sums(reading, sums, given ? given : best->array);
}

/* The entries are the sums in order, but one in the middle is left out. */
static bool lacks_one_sum(const rs_reading *r, rs_part sums, const rs_file_array *vector) {
    int stage = vector->terms->x != 0 && rs_trial_row_sum(&r->trial, sums, 0) == 0, skipped = 0,
        matched = 0;
    for (int k = 0; k < vector->columns && stage < r->rows && skipped < 2; stage++) {
        const bool agrees = rs_trial_agrees(&r->trial, vector->terms[k].x,
                                            rs_trial_row_sum(&r->trial, sums, stage));
        matched += agrees;
        skipped += !agrees;
        k += agrees;
    }
    return !vector->sparse && skipped == 1 && matched > 2;
}

void rs_take_named_sums(rs_reading *reading, rs_part sums) {
    const rs_companions *all = reading->companions;
    /* Where neither the matrix nor the weights have their usual letter, c need not have either. */
    const bool usual_letters = all->letter == RS_WORD_A || reading->weights_named ||
                               (all->alone && reading->fit.but_for_one >= 2) ||
                               rs_reading_is_coupled(reading);
    for (int n = 0; n < all->count; n++) {
        const rs_companion *c = &all->items[n];
        const rs_file_array *array = c->array;
        if (reading->arrays[sums] || name_of(reading, sums, c) < SAYS_SO ||
            c->affinity < (all->alone ? RS_COMMON : RS_OWN) || c->numbered || !array->terms ||
            !rs_is_free_vector(reading, array))
            continue;
        const bool spelled_out = c->word == RS_WORD_NODES || c->word == RS_WORD_GAMMA_SUMS;
        const int length = rs_row_length(array, 0);
        const bool fits = array->sparse
                              ? rs_row_extent(array, 0) <= reading->stages
                              : length == reading->stages || length + 1 == reading->stages;
        bool given = false;
        for (int k = 0; k < array->columns; k++)
            given |= array->terms[k].state == RS_TERM_KNOWN &&
                     (array->terms[k].x != 0 || reading->stages == 1 || spelled_out);
        /* Papers use the letter c for a row of dense output too, and those sum to zero. */
        const bool dense = !spelled_out && sums == RS_PART_ALPHA_SUMS && reading->stages > 1 &&
                           rs_trial_agrees(&reading->trial, rs_row_sum_of(array, 0), 0);
        if ((fits && given && !dense && (usual_letters || spelled_out)) || array->mapped ||
            lacks_one_sum(reading, sums, array))
            take_sums(reading, sums, array);
    }
}
