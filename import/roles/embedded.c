#include <math.h>
#include <string.h>

#include "import/roles/placement.h"

static bool has_explicit_first_stage(const rs_reading *r) {
    for (int j = 0; j < r->size; j++)
        if (rs_term_counts(rs_reading_term(r, RS_PART_STAGE, 0, j)))
            return false;
    return true;
}

/* The stage that is the next step's first may be left out of A, as its row is b. */
static int omitted_stage(const rs_reading *r) {
    const int stage = rs_reading_extent(r, RS_PART_WEIGHTS);
    if (rs_reading_is_coupled(r) || !has_explicit_first_stage(r))
        return -1;
    if (stage < r->rows && stage > 1 && rs_reading_lacks_row(r, stage))
        return stage;
    return stage <= r->rows && r->rows < r->size && rs_reading_lacks_row(r, r->rows) ? r->rows : -1;
}

static void set_omitted_stage(rs_reading *r, int stage, bool present) {
    for (int j = 0; j < stage; j++)
        *rs_reading_term(r, RS_PART_STAGE, stage, j) =
            present ? rs_implied(r->terms[RS_PART_WEIGHTS][j]) : (rs_term){0};
    rs_reading_update(r);
}

/* As weights or as differences: by the name if that leaves no doubt, else by the numbers. */
static bool place_embedded(rs_placement *p, rs_reading *r, const rs_companion *c, int room,
                           const char *difference_name) {
    const bool said_different =
        c->word == RS_WORD_DIFFERENCE ||
        (difference_name && strcmp(c->array->parsed.plain, difference_name) == 0);
    /* A low-storage stepper has no b to subtract bhat from, and may store the difference as bhat.
     */
    if (said_different || (c->word == RS_WORD_EMBEDDED && !r->unpacked->stored_form))
        return rs_place_vector(p, r, c->array, said_different, room);
    rs_placement other;
    if (!rs_place_vector(p, r, c->array, false, room))
        return rs_place_vector(p, r, c->array, true, room);
    if (p->fit.order > 0 || !rs_place_vector(&other, r, c->array, true, room))
        return true;
    const int gain = other.fit.but_for_one - p->fit.but_for_one;
    const bool usually_different =
        c->word == RS_WORD_ERROR ||
        (r->trial.form == RS_FORM_TRANSFORMED ? c->word == RS_WORD_SECOND
                                              : rs_row_sum_of(c->array, 0) < 0.5);
    /* A wrong entry hardly makes the sum exactly 0. */
    if (other.fit.order > 0 || gain > 0 || (gain == 0 && usually_different))
        *p = other;
    return true;
}

/* Implicit codes often keep b A^-1 or (b - bhat) A^-1, the weights of the stage increments. */
static bool acts_on_increments(rs_reading *r, const rs_placement *p) {
    double x[RS_MAX_SIDE + 4] = {0};
    if (rs_reading_is_coupled(r) || rs_reading_is_explicit(r))
        return false;
    for (int k = 0; k < r->size * r->size; k++)
        x[k % r->size] += p->x[k / r->size] * r->terms[RS_PART_STAGE][k].x;
    return rs_trial_order(&r->trial, x, true, 1) || rs_trial_order(&r->trial, x, false, 1);
}

static bool is_row_of_matrix(const rs_reading *r, const rs_placement *p) {
    for (int i = 0; i < r->rows; i++)
        if (rs_placement_equals(r, p, rs_reading_term(r, RS_PART_STAGE, i, 0)))
            return true;
    return false;
}

typedef struct {
    double least, greatest;
} range;

static range range_of(const rs_reading *r, const rs_placement *p) {
    range result = {0, 0};
    for (int j = 0; j < r->size; j++)
        result = (range){fmin(result.least, p->x[j]), fmax(result.greatest, p->x[j])};
    return result;
}

/* Why a vector is taken. Of several, the last in this list is checked, so that none hides a fault.
 */
typedef enum { NOT_EMBEDDED, BY_NAME, BY_NUMBERS, BY_BOTH, BUT_FOR_ONE_ENTRY, MAPPED } ground;

/* For a vector with a name such as bhat, btilde or e. */
static ground ground_with_name(rs_reading *r, const rs_companion *c, const rs_placement *p) {
    const rs_companion *closest = rs_companion_named(r->companions, c->word, 1, 1);
    const range size = range_of(r, p);
    const bool zero = rs_trial_agrees(&r->trial, size.greatest, size.least);
    if (rs_first_unknown(c->array) && !(c->array->family && zero))
        return BUT_FOR_ONE_ENTRY;
    if ((closest && closest->affinity > c->affinity) || zero ||
        (c->word != RS_WORD_EMBEDDED && !p->difference &&
         rs_placement_equals(r, p, r->terms[RS_PART_WEIGHTS])) ||
        (!p->fit.order && rs_placement_equals(r, p, r->terms[RS_PART_ALPHA_SUMS])))
        return NOT_EMBEDDED;
    /* An error estimate in the increments of an implicit table takes many forms. */
    if (c->word == RS_WORD_ERROR && !rs_reading_is_coupled(r) && !rs_reading_is_explicit(r) &&
        (acts_on_increments(r, p)
             ? p->fit.order == 0 || rs_companion_named(r->companions, RS_WORD_EMBEDDED, 1, 1)
             : p->fit.but_for_one == 0 && !has_explicit_first_stage(r)))
        return NOT_EMBEDDED;
    if (p->fit.but_for_one > p->fit.order && p->fit.but_for_one >= r->fit.but_for_one - 1)
        return BUT_FOR_ONE_ENTRY;
    if (p->fit.but_for_one > 0 || c->word == RS_WORD_EMBEDDED)
        return BY_BOTH;
    /* A list of errors that a script measured has one sign throughout. */
    const bool measured = c->word == RS_WORD_ERROR && r->trial.form == RS_FORM_CLASSICAL &&
                          size.least * size.greatest == 0 &&
                          !rs_group_is_gathered(r->companions->group);
    return measured ? NOT_EMBEDDED : BY_NAME;
}

static ground ground_without_name(rs_reading *r, const rs_companion *c, const rs_placement *p) {
    const rs_file_array *vector = c->array;
    const range size = range_of(r, p);
    const bool usual_letter =
        c->affinity > RS_REMOTE && (c->word == RS_WORD_B || c->word == RS_WORD_D);
    if ((!p->difference && rs_placement_equals(r, p, r->terms[RS_PART_WEIGHTS])) ||
        rs_trial_agrees(&r->trial, size.greatest, size.least) || !vector->rank ||
        (!usual_letter && !vector->positional && is_row_of_matrix(r, p)) ||
        (c->word == RS_WORD_D && p->fit.order < 2 && r->fit.order > 2 && acts_on_increments(r, p)))
        return NOT_EMBEDDED;
    /* Coefficients of dense output meet the conditions of differences too. */
    if (p->difference && c->word <= RS_WORD_H && c->word != RS_WORD_B &&
        ((fmax(size.greatest, -size.least) > 1 && (c->word || p->fit.order < RS_COUNTED_ORDER)) ||
         rs_reading_is_coupled(r)))
        return NOT_EMBEDDED;
    /* All but one of one or two numbers say nothing. */
    if (p->fit.but_for_one > p->fit.order && (rs_fraction_count(vector) > 2 || usual_letter) &&
        !p->shift && p->fit.but_for_one >= FLINT_MIN(r->fit.order - 2, 3))
        return BUT_FOR_ONE_ENTRY;
    if (p->fit.order >= 2)
        return BY_NUMBERS;
    if (!vector->sparse && vector->columns != r->rows)
        return NOT_EMBEDDED;
    /* The estimate of a method of order 2 has only one condition to meet. */
    const bool beside = !c->word && !vector->outer && !vector->family && r->companions->alone &&
                        (vector->positional || rs_fraction_count(vector) > 1);
    if (p->fit.order == 1 &&
        ((beside && (r->fit.order <= 2 || (vector->positional && !p->difference))) ||
         (usual_letter && !p->difference)))
        return BY_NUMBERS;
    return usual_letter && c->word == RS_WORD_B && !vector->family && !p->difference &&
                   r->trial.form == RS_FORM_CLASSICAL
               ? BY_NAME
               : NOT_EMBEDDED;
}

static ground ground_of(rs_reading *r, const rs_companion *c, const rs_placement *p) {
    if (c->array->mapped)
        return MAPPED;
    return c->affinity > RS_REMOTE && rs_word_is_embedded(c->word) ? ground_with_name(r, c, p)
                                                                   : ground_without_name(r, c, p);
}

static bool may_be_embedded(const rs_reading *r, const rs_companion *c) {
    /* An implicit method's estimate may have a first weight for f(t, y), which is no stage. */
    const bool weighs_start = !has_explicit_first_stage(r) && !c->array->mapped &&
                              rs_row_extent(c->array, 0) == r->rows + 1 &&
                              rs_term_counts(c->array->terms);
    return rs_is_free_vector(r, c->array) && (c->array->oversized || rs_rows_extent(c->array)) &&
           (rs_has_neutral_name(c) || rs_word_is_embedded(c->word)) && !weighs_start;
}

/* For a vector of the wrong length: whether it is plainly meant as this table's embedded weights.
 */
static bool is_misfit(const rs_reading *r, const rs_companion *c) {
    const rs_file_array *vector = c->array;
    rs_placement p = {.vector = vector};
    for (int j = 0; j < r->size; j++)
        p.x[j] = rs_term_or_absent(vector, 0, j).x;
    const bool named = rs_word_is_embedded(c->word) || (c->word == RS_WORD_B && c->numbered);
    const bool lacks_entry = vector->columns < r->rows && vector->columns + 2 >= r->rows &&
                             !vector->family && !vector->whole && rs_fraction_count(vector) > 0 &&
                             !is_row_of_matrix(r, &p);
    return c->affinity > RS_REMOTE && (c->word == RS_WORD_EMBEDDED || (named && lacks_entry));
}

static void imply_rodas_estimate(rs_reading *r) {
    r->terms[RS_PART_EMBEDDED][r->rows - 1] = rs_implied_one();
    r->has_embedded = r->difference = true;
    const int order = rs_reading_order(r, RS_PART_EMBEDDED, RS_COUNTED_ORDER);
    r->embedded_fit = (rs_weights_fit){order, order};
    rs_reading_note(r, "e is (0, ..., 0, 1)");
}

bool rs_find_embedded(rs_reading *r, const char *difference_name) {
    const rs_file_array *second = r->second_row;
    const rs_companions *all = r->companions;
    const rs_companion under = {second, RS_WORD_SECOND, false, RS_OWN};
    const int omitted = omitted_stage(r), room = FLINT_MAX(rs_room_for_weights(r), omitted + 1);
    if (omitted > 0)
        set_omitted_stage(r, omitted, true);
    rs_placement best = {0}, p;
    ground best_ground = NOT_EMBEDDED;
    const rs_file_array *misfit = NULL;
    for (int k = second ? -1 : 0; k < all->count; k++) {
        const rs_companion *c = k < 0 ? &under : &all->items[k];
        if (k >= 0 && !may_be_embedded(r, c))
            continue;
        if (!place_embedded(&p, r, c, room, k < 0 ? NULL : difference_name)) {
            misfit = is_misfit(r, c) ? c->array : misfit;
            continue;
        }
        const ground found = ground_of(r, c, &p);
        if (found && r->weights_from_row && rs_has_neutral_name(c) && !p.difference &&
            p.fit.but_for_one >= r->fit.order)
            return false;
        if (found > best_ground || (found && found == best_ground &&
                                    rs_placement_order(r, &p) > rs_placement_order(r, &best))) {
            best = p;
            best_ground = found;
            r->embedded_word = c->word;
        }
    }
    if (best.vector)
        rs_take_placement(r, RS_PART_EMBEDDED, &best);
    else if (misfit)
        rs_refuse_length(r, misfit);
    else if (r->weights_from_row && r->trial.form == RS_FORM_TRANSFORMED)
        imply_rodas_estimate(r);
    if (omitted > 0 && rs_reading_extent(r, RS_PART_EMBEDDED) <= omitted)
        set_omitted_stage(r, omitted, false);
    else if (omitted > 0)
        rs_reading_note(r, "stage %d repeats the weights (first same as last)", omitted + 1);
    return best.vector || !second;
}
