#include "import/roles/layouts.h"

#include "import/roles/placement.h"

bool rs_names_weights(const rs_companion *c, rs_form form) {
    return c->affinity > RS_REMOTE && (c->word == RS_WORD_B || c->word == RS_WORD_WEIGHTS ||
                                       (c->word == RS_WORD_M && form == RS_FORM_TRANSFORMED));
}

/* With c for the nodes, nothing else is left for a vector alpha to be. */
static bool is_alpha_beside_a_and_c(const rs_reading *r, const rs_companion *c) {
    return c->word == RS_WORD_ALPHA && c->affinity > RS_REMOTE && !c->array->family &&
           !rs_reading_is_coupled(r) && r->companions->letter == RS_WORD_A &&
           rs_companion_named(r->companions, RS_WORD_C, 1, 1);
}

typedef enum {
    UNNAMED,
    BY_EXCLUSION,
    COMMON_NUMBERED,
    COMMON,
    OWN_NUMBERED,
    OWN,
    MAPPED
} name_of_weights;

static name_of_weights name_of(const rs_reading *r, const rs_companion *c) {
    if (!rs_names_weights(c, r->trial.form))
        return is_alpha_beside_a_and_c(r, c) ? BY_EXCLUSION : UNNAMED;
    if (c->array->mapped)
        return MAPPED;
    if (c->affinity == RS_OWN)
        return c->numbered ? OWN_NUMBERED : OWN;
    return c->numbered ? COMMON_NUMBERED : COMMON;
}

/* A wrong entry of the matrix leaves the weights one condition, so that has to do for a vector
 * that stands with the matrix and has its length. */
static bool may_be_unnamed_weights(const rs_reading *r, const rs_companion *c,
                                   const rs_placement *p) {
    const rs_file_array *vector = c->array;
    const bool beside = !vector->outer && (!vector->family || r->companions->matrix->family) &&
                        !p->shift && vector->columns + 1 >= r->rows &&
                        rs_fraction_count(vector) > 1 &&
                        (r->companions->alone || c->affinity == RS_OWN);
    return rs_fit_equations(p->fit) >= (beside                                         ? 1
                                        : vector->columns >= r->rows || vector->sparse ? 2
                                                                                       : 3);
}

/* Between equal names, the conditions choose. Arguments without names are taken in their order. */
static int compare_weights(rs_reading *r, const rs_placement *p, const rs_placement *best) {
    if (p->vector->positional && best->vector->positional &&
        (best->fit.but_for_one + 1 >= p->fit.but_for_one || r->sums_missed))
        return -1;
    const int gain = p->fit.but_for_one - best->fit.but_for_one;
    if (gain || p->fit.order != best->fit.order)
        return gain ? gain : p->fit.order - best->fit.order;
    return rs_placement_order(r, p) - rs_placement_order(r, best);
}

static bool is_rival(rs_reading *r, const rs_placement *p, const rs_placement *best) {
    bool differs = false;
    for (int j = 0; j < r->size; j++)
        differs |= p->x[j] != best->x[j];
    return differs && p->fit.order >= 2 && rs_placement_order(r, p) < RS_HIGHEST_ORDER;
}

bool rs_weights_in_vector(rs_reading *r, int variant, const rs_search *search) {
    (void)variant;
    const rs_companions *all = search->companions;
    const rs_file_array *misfit = NULL, *rival = NULL;
    rs_placement best = {0}, p;
    name_of_weights best_name = UNNAMED;
    for (const rs_companion *c = all->items; c < all->items + all->count; c++) {
        const name_of_weights name = name_of(r, c);
        if (name < best_name || !rs_is_free_vector(r, c->array) ||
            !(name || rs_has_neutral_name(c)) || !(c->array->oversized || rs_rows_extent(c->array)))
            continue;
        if (!rs_place_vector(&p, r, c->array, false, rs_room_for_weights(r))) {
            misfit = name > BY_EXCLUSION && !c->numbered ? c->array : misfit;
            continue;
        }
        if (!name && !may_be_unnamed_weights(r, c, &p))
            continue;
        const int gain = name > best_name || !best.vector ? 1 : compare_weights(r, &p, &best);
        if (gain == 0 && is_rival(r, &p, &best))
            rival = c->array;
        if (gain > 0) {
            best = p;
            best_name = name;
            rival = NULL;
            r->weights_named = name != UNNAMED;
        }
    }
    if (misfit && !best_name) {
        r->weights_named = true;
        rs_refuse_length(r, misfit);
    } else if (best.vector) {
        rs_take_placement(r, RS_PART_WEIGHTS, &best);
        if (rival && !r->sums_missed) /* or else it is faulty with either */
            rs_reading_refuse(
                r, rival->place,
                "both %s and %s (line %d) could be the weights; settle it with --map b=%s",
                rival->name, best.vector->name, best.vector->place.line, best.vector->name);
    }
    return true;
}

/* Even unknown weights forbid us to take others. */
static bool has_named_weights(const rs_reading *r) {
    const rs_companions *all = r->companions;
    for (const rs_companion *c = all->items; c < all->items + all->count; c++)
        if (name_of(r, c) && !rs_reading_uses(r, c->array) &&
            (c->array->opaque ? !c->array->terms->value->symbol
                              : c->array->rank == 1 && rs_row_extent(c->array, 0)))
            return true;
    return false;
}

static bool take_vector(rs_reading *r, const rs_file_array *vector) {
    rs_placement p;
    if (!rs_place_vector(&p, r, vector, false, rs_room_for_weights(r)))
        return false;
    rs_take_placement(r, RS_PART_WEIGHTS, &p);
    return true;
}

bool rs_weights_of_partner(rs_reading *r, int variant, const rs_search *search) {
    (void)variant;
    if (!search->partner_weights || has_named_weights(r) || !rs_reading_is_explicit(r))
        return false;
    r->weights_named = true;
    rs_reading_note(r, "the weights are those of the implicit table");
    return take_vector(r, search->partner_weights);
}

static void take_row(rs_reading *r, int row, bool followed_by_one) {
    double x[RS_MAX_SIDE + 4];
    for (int j = 0; j < r->size; j++) {
        r->terms[RS_PART_WEIGHTS][j] = followed_by_one && j == row
                                           ? rs_implied_one()
                                           : rs_implied(*rs_reading_term(r, RS_PART_STAGE, row, j));
        x[j] = r->terms[RS_PART_WEIGHTS][j].x;
    }
    r->fit = rs_trial_fit(&r->trial, x, false, r->rows);
    r->has_weights = r->weights_from_row = true;
}

bool rs_weights_in_last_row(rs_reading *r, int variant, const rs_search *search) {
    const rs_companions *all = search->companions;
    int longest = 0;
    for (const rs_companion *c = all->items; c < all->items + all->count; c++)
        if (rs_word_is_embedded(c->word) && c->affinity > RS_REMOTE && c->array->rank == 1)
            longest = FLINT_MAX(longest, rs_row_extent(c->array, 0));
    const bool goes_on = longest >= 2 && longest + 1 < r->rows;
    if (r->rows < 2 || has_named_weights(r) || (variant && !goes_on) || r->unpacked->nodes.terms ||
        (search->null_weights && search->partner_weights))
        return false;
    const int row = goes_on ? longest - 1 + variant : r->rows - 1;
    take_row(r, row, false);
    rs_reading_note(r, "the weights are row %d of the stage matrix", row + 1);
    return true;
}

/* Moves the rows from `stages` on out of the stage matrix. */
static void end_stages(rs_reading *r, int stages) {
    for (int k = stages * r->size; k < r->size * r->size; k++)
        r->terms[RS_PART_STAGE][k] = (rs_term){0};
    r->rows = r->most_stages = stages;
    rs_reading_update(r);
}

static const rs_file_array *row_of(const rs_reading *r, int row, int length) {
    const rs_file_array *matrix = &r->unpacked->matrix;
    rs_file_array *vector = RS_POOL_NEW(r->pool, rs_file_array, 1);
    *vector = rs_file_array_slice(matrix, row, 0, length, false, r->pool);
    vector->name = rs_pool_format(r->pool, "row %d of %s", row + 1, matrix->name);
    vector->whole = r->companions->matrix;
    return vector;
}

bool rs_weights_under_matrix(rs_reading *r, int variant, const rs_search *search) {
    const rs_file_array *matrix = &r->unpacked->matrix;
    const int stages = r->rows - 1 - variant, width = rs_columns_extent(matrix);
    const bool padded = matrix->sparse && matrix->rows > r->rows;
    if (stages < 1 || width > stages || width + 1 < stages ||
        (r->companions->matrix->family && !r->arrays[RS_PART_DIAGONAL]) ||
        (matrix->columns > stages && !padded) || has_named_weights(r) || search->partner_weights)
        return false;
    end_stages(r, stages);
    r->second_row = variant ? row_of(r, stages + 1, stages) : NULL;
    /* An explicit matrix without its last column has the same shape, and ends in that corner. */
    r->weights_from_row =
        !variant && !r->unpacked->nodes.terms && rs_reading_is_explicit(r) && width == stages;
    return take_vector(r, row_of(r, stages, stages));
}

bool rs_weights_as_in_rodas(rs_reading *r, int variant, const rs_search *search) {
    (void)variant, (void)search;
    if (r->rows < 2 || has_named_weights(r))
        return false;
    take_row(r, r->rows - 1, true);
    rs_reading_note(r, "m is row %d of a followed by 1, as in RODAS", r->rows);
    return true;
}

bool rs_weights_of_stored_form(rs_reading *r, int variant, const rs_search *search) {
    (void)variant, (void)search;
    const int stages = r->unpacked->stored.columns;
    if (r->rows != stages + 1)
        return false;
    end_stages(r, stages);
    r->weights_named = r->unpacked->stored_named;
    return take_vector(r, row_of(r, stages, stages));
}
