#include "import/roles/attempts.h"

#include <string.h>

#include "import/roles/merge.h"

/* Two readings bear on each other only if they are near, which keeps the time linear. */
enum { NEAR = 64 };

static rs_attempt *first_near(const rs_attempts *all, const rs_attempt *a) {
    return all->items + FLINT_MAX(0, a - all->items - NEAR);
}

static rs_attempt *end_of_near(const rs_attempts *all, const rs_attempt *a) {
    return all->items + FLINT_MIN(all->count, a - all->items + NEAR + 1);
}

static bool is_pair_of_tags(const rs_attempt *a, const rs_attempt *b) {
    const rs_file_array *first = a->companions.matrix, *second = b->companions.matrix;
    const bool named = a->companions.letter || rs_name_suggests_method(first->name);
    return a->companions.letter == b->companions.letter && named &&
           rs_tags_make_pair(first->parsed.matrix_tag, second->parsed.matrix_tag);
}

void rs_find_unnamed_pair(const rs_attempts *all, rs_attempt *a) {
    const rs_reading *r = &a->reading;
    for (rs_attempt *b = first_near(all, a); b < end_of_near(all, a); b++) {
        const rs_reading *other = &b->reading;
        if (!a->read || !b->read || a->part || b->part || !r->arrays[RS_PART_ALPHA_SUMS] ||
            r->arrays[RS_PART_ALPHA_SUMS] != other->arrays[RS_PART_ALPHA_SUMS] ||
            r->rows != other->rows || !rs_reading_is_explicit(r) || rs_reading_is_explicit(other) ||
            FLINT_MAX(r->sums_missed, other->sums_missed) > 1 ||
            r->sums_matched + other->sums_matched < 2 || is_pair_of_tags(a, b))
            continue;
        /* A predictor has the same nodes, and a lower order. */
        if (r->fit.but_for_one < FLINT_MIN(other->fit.order, 3) &&
            a->companions.letter != RS_WORD_A)
            continue;
        a->part = rs_pair_key(RS_EXPLICIT);
        b->part = rs_pair_key(RS_IMPLICIT);
    }
}

static bool have_one_size(const rs_attempt *a, const rs_attempt *b) {
    const rs_file_array *first = a->companions.matrix, *second = b->companions.matrix;
    return a->reading.rows == b->reading.rows ||
           (!first->sparse && first->rows == second->rows && first->columns == second->columns);
}

const rs_attempt *rs_partner_of(const rs_attempts *all, const rs_attempt *a) {
    for (const rs_attempt *b = first_near(all, a); b < end_of_near(all, a) && a->read; b++)
        if (b->read && have_one_size(a, b) &&
            rs_reading_is_explicit(&b->reading) != rs_reading_is_explicit(&a->reading) &&
            (is_pair_of_tags(a, b) || (a->part && b->part)))
            return b;
    return NULL;
}

static bool is_preferred(const rs_attempt *a, const rs_attempt *b) {
    if (a->recognition != b->recognition)
        return a->recognition > b->recognition;
    const int gain = rs_compare_readings(&a->reading, &b->reading);
    return gain ? gain > 0 : a < b;
}

/* A matrix of predictors or of dense output makes no second table with the vectors of the first. */
static bool takes_its_place(const rs_attempt *better, const rs_attempt *a) {
    const rs_reading *r = &a->reading;
    bool shares = false;
    for (rs_part part = RS_PART_WEIGHTS; part < RS_PART_COUNT; part++)
        shares |= r->arrays[part] && rs_reading_uses(&better->reading, r->arrays[part]);
    const bool own_weights = r->weights_named && r->arrays[RS_PART_WEIGHTS] &&
                             !rs_reading_uses(&better->reading, r->arrays[RS_PART_WEIGHTS]);
    if (strcmp(a->companions.matrix->parsed.matrix_tag,
               better->companions.matrix->parsed.matrix_tag) == 0)
        return shares || (r->fit.but_for_one < 2 && !own_weights);
    if (is_pair_of_tags(a, better) || a->part || own_weights)
        return false;
    return shares && r->fit.but_for_one < 2;
}

/* Among several matrices and vectors, some two reach order 2. */
static bool is_chance_beside(const rs_attempt *a, const rs_attempt *table) {
    return table->recognition && table->companions.letter == RS_WORD_A &&
           table->companions.matrix->rank == 2 && a->companions.letter != RS_WORD_A && !a->part &&
           a->assembly.reading && !a->reading.weights_named && a->reading.fit.but_for_one < 3;
}

bool rs_is_absorbed(const rs_attempts *all, const rs_attempt *a) {
    const rs_file_array *matrix = a->companions.matrix;
    for (const rs_attempt *b = first_near(all, a); b < end_of_near(all, a); b++) {
        if (b == a)
            continue;
        /* One half of a Nystrom or stochastic method may be a Runge-Kutta table. */
        if (b->other.several_matrices && (!a->other.kind || b < a) &&
            (b->companions.matrix->rows == matrix->rows || !a->companions.letter) &&
            (strlen(matrix->parsed.matrix_tag) < 4 || all->count <= 6 ||
             (a->read && !a->reading.weights_named && a->reading.fit.order < 2)))
            return true;
        if (is_chance_beside(a, b))
            return true;
        if (!b->assembly.reading || !b->reading.has_weights)
            continue;
        const bool used = rs_assembly_uses(&b->assembly, matrix);
        if (a->assembly.reading ? (used || takes_its_place(b, a)) && is_preferred(b, a)
                                : used && b->recognition && !a->other.several_matrices)
            return true;
    }
    return false;
}

bool rs_has_role_nearby(const rs_attempts *all, const rs_attempt *a, const rs_file_array *array) {
    for (const rs_attempt *b = first_near(all, a); b < end_of_near(all, a); b++)
        if (b->assembly.reading && !b->absorbed && b->recognition &&
            rs_assembly_uses(&b->assembly, array))
            return true;
    return false;
}
