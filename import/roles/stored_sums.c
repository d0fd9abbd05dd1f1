#include "import/roles/stored_sums.h"

#include <math.h>

#include "base/memory.h"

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

void rs_take_sums(rs_reading *reading, rs_part sums, const rs_file_array *vector) {
    alignment a = best_alignment(reading, sums, vector);
    align(reading, sums, vector, &a, reading->terms[sums]);
    reading->arrays[sums] = vector;
    reading->sums_matched += a.matched;
    reading->sums_missed += a.missed;
    if (a.shift > 0)
        rs_reading_note(reading,
                        rs_pool_format(reading->pool, "%s starts at stage 2", vector->name));
}

/* 2 if the name says so, 1 if some authors use it so, 0 if it says nothing, -1 if it denies it. */
static int name_support(const rs_reading *r, rs_part sums, const rs_companion *c) {
    const rs_word word = c->word;
    if (sums == RS_PART_GAMMA_SUMS)
        return word == RS_WORD_GAMMA_SUMS || word == RS_WORD_GAMMA ? 2
               : word == RS_WORD_D ? 1 + (r->trial.form == RS_FORM_TRANSFORMED)
               : word == RS_WORD_NONE || word == RS_WORD_C ? 0
                                                           : -1;
    /* Fehlberg calls the matrix beta and the nodes alpha. */
    const bool fehlberg_letters =
        r->companions->letter == RS_WORD_BETA || r->companions->letter == RS_WORD_B;
    /* Where b holds the nodes, c holds the weights; but no parameter b is passed a c. */
    if (word == RS_WORD_B)
        return rs_companion_named(r->companions, RS_WORD_C, 1, 1) && !c->array->passed_as ? 0 : -1;
    return word == RS_WORD_NODES || word == RS_WORD_C ||
                   (word == RS_WORD_ALPHA && r->trial.scheme != RS_SCHEME_RK) ||
                   (fehlberg_letters && (word == RS_WORD_ALPHA || word == RS_WORD_A))
               ? 2
           : word == RS_WORD_ALPHA || word == RS_WORD_A ||
                   (word == RS_WORD_GAMMA && r->trial.scheme == RS_SCHEME_RK)
               ? 1
           : word == RS_WORD_NONE || word > RS_WORD_NEW_F || word == RS_WORD_GAMMA ||
                   word == RS_WORD_H || word == RS_WORD_BETA || word == RS_WORD_D
               ? 0
               : -1;
}

static bool is_free_vector(const rs_reading *r, const rs_file_array *array, bool lends_gamma) {
    return (array->rank == 1 || (array->rank == 0 && r->rows == 1)) && array->terms &&
           !array->logical && !array->opaque && (lends_gamma || !rs_reading_uses(r, array));
}

/* One entry may be wrong, if the others could not be the nodes of some other table. */
static bool matches_without_name(const rs_reading *r, const rs_companion *c, alignment a) {
    const bool spans = c->array->columns + a.shift == r->rows && !c->array->outer;
    const bool no_other_use =
        r->companions->alone && !c->word && spans && !rs_vector_sums_to(c->array, 1);
    return a.matched >= 2 && a.missed <= (a.matched > 2 || no_other_use);
}

void rs_find_sums(rs_reading *reading, rs_part sums) {
    const rs_companions *all = reading->companions;
    const rs_file_array *best = NULL;
    int best_rank = 0;
    for (int k = 0; k < all->count; k++) {
        const rs_companion *c = &all->items[k];
        const int support = name_support(reading, sums, c);
        if (support < 0 || !is_free_vector(reading, c->array, false) ||
            (c->array->mapped && support < 2))
            continue;
        const alignment a = best_alignment(reading, sums, c->array);
        const bool named = support > 0 && c->affinity > RS_REMOTE;
        if (named ? a.matched < 1 || a.missed > (support + a.matched) / 3
                  : !matches_without_name(reading, c, a))
            continue;
        const int rank =
            1000 * (named ? support + (int)c->affinity : 0) + 100 + a.matched - a.missed;
        if (rank > best_rank) {
            best_rank = rank;
            best = c->array;
        }
    }
    if (best)
        rs_take_sums(reading, sums, best);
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
                               (all->alone && rs_fit_is_method(reading->fit)) ||
                               reading->trial.scheme != RS_SCHEME_RK;
    for (int n = 0; n < all->count; n++) {
        const rs_companion *c = &all->items[n];
        const rs_file_array *array = c->array;
        if (reading->arrays[sums] || name_support(reading, sums, c) < 2 ||
            c->affinity < (all->alone ? RS_COMMON : RS_OWN) || c->numbered ||
            !is_free_vector(reading, array, false))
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
            rs_take_sums(reading, sums, array);
    }
}
