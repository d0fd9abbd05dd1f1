#include "import/roles/rule.h"

#include <math.h>

#include "base/memory.h"

static int arrays_with_usual_names(const rs_reading *r) {
    int count = r->weights_named + (r->has_embedded && rs_word_is_embedded(r->embedded_word));
    const rs_file_array *gamma =
        r->arrays[rs_reading_is_coupled(r) ? RS_PART_COUPLING : RS_PART_DIAGONAL];
    return count + (gamma && gamma->parsed.word);
}

/* Among arrays without names, some meet a few equations by chance. Those of an unnamed matrix count
 * only with a vector of weights. A list that we cut into rows, a row that we take for the weights
 * and a full matrix need an order beyond chance. */
static int equations_that_count(const rs_reading *r, const rs_reading *partner) {
    const bool full = !rs_reading_is_triangular(r, false), flat = r->companions->matrix->rank < 2;
    const rs_word letter = r->companions->letter;
    const bool named = (letter && (letter != RS_WORD_B || (r->sums_matched && !full))) ||
                       r->unpacked->stored_named;
    const int needed = full || r->weights_from_row || (flat && !r->sums_matched) ? 3 : 1 + flat;
    const rs_file_array *weights = r->arrays[RS_PART_WEIGHTS];
    const bool by_nodes = r->sums_matched > 2 && r->sums_missed < 3 && weights &&
                          (weights->whole != r->companions->matrix || r->unpacked->nodes.terms);
    if (!named && !partner && r->fit.but_for_one < needed && !by_nodes)
        return 0;
    return rs_reading_equations(r) + (partner && r->fit.order ? rs_reading_equations(partner) : 0);
}

static bool is_known(const rs_term *term) {
    return term->state == RS_TERM_KNOWN && !term->implied;
}

static bool is_fraction(const rs_term *term) {
    return term->x != floor(term->x);
}

/* The matrices of graphs and of chains of integrators are triangular too. */
static bool is_coefficient(const rs_term *term) {
    return term->x != 0 && fabs(term->x) != 1;
}

static bool has_empty_stage(const rs_reading *r) {
    int empty = 0;
    for (int i = 1; i < r->rows; i++)
        empty += !rs_row_extent(&r->unpacked->matrix, i);
    return empty > (r->rows > 3 || rs_reading_is_coupled(r));
}

static bool has_equal_diagonal(const rs_reading *r) {
    const double last = rs_reading_term(r, RS_PART_STAGE, r->rows - 1, r->rows - 1)->x;
    for (int i = 1; i < r->rows; i++)
        if (rs_reading_term(r, RS_PART_STAGE, i, i)->x != last)
            return false;
    return r->rows > 2 && last != floor(last);
}

/* In a low-storage form the first weight may enter every node. If it is wrong, they all miss by as
 * much as the weights miss 1. */
static bool nodes_miss_as_weights_do(const rs_reading *r) {
    const double excess = rs_row_sum_of(&r->unpacked->matrix, r->unpacked->matrix.rows - 1) - 1;
    int count = 0;
    for (int i = 1; i < r->rows; i++)
        count += rs_trial_agrees(&r->trial, r->terms[RS_PART_ALPHA_SUMS][i].x + excess,
                                 rs_trial_row_sum(&r->trial, RS_PART_ALPHA_SUMS, i));
    return count > 1 && count >= r->sums_missed;
}

/* The signs of 2N, the five vectors of 3S* and the row sums of Shu and Osher's form are shapes. Any
 * two lists fit 2R, so there one wrong number must be able to explain what fails. */
static bool has_shape_of_stored_form(const rs_reading *r) {
    return r->unpacked->stored_named && rs_reading_find_term(r, is_fraction) &&
           (!r->unpacked->any_lists_fit || nodes_miss_as_weights_do(r) ||
            (r->sums_matched > 0 && (r->fit.order == 0 || r->sums_missed < 2)));
}

/* The matrix has a matrix's letter, and the weights theirs. Weights that the layout implies have
 * no name, so then an error estimate or a gamma must have its own. */
static bool has_names_of_table(const rs_reading *r) {
    if (r->unpacked->stored_form)
        return has_shape_of_stored_form(r);
    return r->companions->letter &&
           (r->weights_named || (r->weights_from_row && arrays_with_usual_names(r) > 0));
}

/* The matrices of Markov chains and the lists of splitting methods go with vectors of sum 1. */
static bool sums_to_one(const rs_file_array *matrix, rs_pool *pool) {
    const rs_file_array turned = rs_file_array_transposed(matrix, pool);
    bool rows = true, columns = matrix->rank == 2;
    for (int i = 0; i < matrix->rows; i++) {
        rows &= fabs(rs_row_sum_of(matrix, i) - 1) < 1e-6;
        columns &= fabs(rs_row_sum_of(&turned, i) - 1) < 1e-6;
    }
    return rows || columns;
}

/* It is explicit or singly diagonally implicit, and not merely because any short list makes a
 * triangle. Any other square needs the names, weights of sum 1, and nodes or a method's name. */
static bool has_shape_of_table(const rs_reading *r, bool names, bool context) {
    const rs_file_array *matrix = r->companions->matrix;
    if (r->unpacked->stored_form)
        return has_shape_of_stored_form(r);
    if (r->rows < 2 || has_empty_stage(r) || (matrix->family && !r->companions->letter) ||
        (matrix->rank < 2 && (matrix->columns < 6 || !names || !r->has_weights) &&
         !rs_reading_is_coupled(r)))
        return false;
    const bool numbers = names ? rs_reading_find_term(r, is_coefficient) != NULL
                               : rs_fraction_count(matrix) > !r->companions->letter;
    const bool square = names && r->fit.order > 0 && r->stages == r->rows &&
                        (context || r->sums_matched) && rs_fraction_count(matrix) &&
                        !sums_to_one(matrix, r->pool);
    return numbers && (square || rs_reading_is_explicit(r) ||
                       (rs_reading_is_triangular(r, false) && has_equal_diagonal(r)));
}

/* Such as the further stages of an interpolant, which are kept apart from the first. */
static bool is_fragment(const rs_reading *r) {
    enum { FIRST_ROWS = 3 };
    for (int i = 0; i < FIRST_ROWS; i++)
        if (r->rows <= FIRST_ROWS || !rs_reading_lacks_row(r, i))
            return false;
    return r->weights_from_row || !r->has_weights;
}

/* A reading that passes over a named matrix, or has no weights, explains no table. */
int rs_compare_readings(const rs_reading *a, const rs_reading *b) {
    const int gains[] = {a->second_matrix - b->second_matrix,
                         a->has_weights - b->has_weights,
                         equations_that_count(a, NULL) - equations_that_count(b, NULL),
                         rs_reading_equations(a) - rs_reading_equations(b),
                         (a->problem == NULL) - (b->problem == NULL),
                         b->shifted - a->shifted,
                         arrays_with_usual_names(a) - arrays_with_usual_names(b),
                         has_shape_of_table(a, false, false) - has_shape_of_table(b, false, false)};
    for (int k = 0; k < RS_COUNT(gains); k++)
        if (gains[k])
            return gains[k];
    return 0;
}

/* What falls short of the rule, and would still be a table to a reader. */
static bool looks_like_table(const rs_reading *r, bool names, bool shape, bool context) {
    const rs_file_array *matrix = r->companions->matrix;
    const bool nodes = r->arrays[RS_PART_ALPHA_SUMS] != NULL;
    const bool fractions = rs_reading_find_term(r, is_fraction);
    if (!r->companions->letter)
        return shape && matrix->rank == 2 && rs_name_suggests_method(matrix->name);
    if (names || (r->unpacked->stored_named && nodes))
        return shape ||
               (context && (fractions || (!matrix->family && matrix->rank == 2 &&
                                          rs_reading_is_triangular(r, false)))) ||
               (fractions &&
                (matrix->rank == 2 ? r->fit.but_for_one >= 1 || nodes
                                   : r->fit.but_for_one >= 1 && !*matrix->parsed.tag) &&
                !sums_to_one(matrix, r->pool));
    return (shape && context) || (matrix->rank == 2 && fractions && r->sums_matched >= 2);
}

/* Linear programs, control systems and splitting methods have A, b and c too. Their b is of whole
 * numbers and their c no row sums, or their a is a list of sum 1. */
static bool is_other_data(const rs_reading *r, bool shape) {
    const rs_file_array *matrix = r->companions->matrix;
    if (matrix->rank == 1 && matrix->columns > 2 && r->fit.but_for_one < 3 && !r->sums_matched &&
        sums_to_one(matrix, r->pool))
        return true;
    for (int j = 0; j < r->size; j++)
        if (is_fraction(&r->terms[RS_PART_WEIGHTS][j]))
            return false;
    return r->sums_missed > FLINT_MAX(1, r->sums_matched / 2) ||
           !(shape || r->sums_matched || rs_reading_is_explicit(r));
}

rs_recognition rs_recognise_reading(const rs_reading *r, const rs_reading *partner,
                                    const rs_group *group, bool stated) {
    const rs_file_array *matrix = r->companions->matrix;
    const int equations = equations_that_count(r, partner);
    const bool context = group->suggests_method || rs_name_suggests_method(matrix->name);
    const bool names = has_names_of_table(r) || (partner && r->companions->letter == RS_WORD_A);
    if (r->stages == 1 && r->rows == 1) /* any number is such a table, with the weight 1 */
        return r->weights_named && r->companions->letter &&
                       (stated || (context && equations > 0) ||
                        (matrix->rank == 2 && (context || (equations > 1 && !*matrix->parsed.tag))))
                   ? RS_IS_TABLE
                   : RS_NO_TABLE;
    const bool shape =
        has_shape_of_table(r, names, context) || (names && partner && partner->fit.order > 1) ||
        (stated && r->companions->letter && (matrix->rank == 2 || !*matrix->parsed.tag) &&
         rs_reading_find_term(r, is_known));
    /* A linear system in whole numbers may well store its row sums. */
    const bool numbers = shape || context || partner || rs_reading_find_term(r, is_fraction);
    if (is_fragment(r) || !numbers || (!context && !stated && !partner && is_other_data(r, shape)))
        return RS_NO_TABLE;
    if (equations >= 3 || (equations >= 2 && names) || (equations >= 1 && shape) ||
        (names && shape && (r->companions->alone || partner || *matrix->parsed.tag)))
        return RS_IS_TABLE;
    return looks_like_table(r, names, shape, context) ? RS_LOOKS_LIKE_TABLE : RS_NO_TABLE;
}

bool rs_has_vectors_of_table(const rs_file_array *matrix, const rs_group *group) {
    bool weights = false, others = group->suggests_method || rs_name_suggests_method(matrix->name);
    for (int k = 0; k < group->arrays.count; k++) {
        const rs_file_array *array = group->arrays.items[k];
        bool numbered;
        const rs_word word = array->rank == 1 && !array->outer
                                 ? rs_name_with_tag(&array->parsed, &matrix->parsed, &numbered)
                                 : RS_WORD_NONE;
        const bool too_short = matrix->rank == 1 && matrix->columns <= array->columns + 1;
        weights |= (word == RS_WORD_B || word == RS_WORD_WEIGHTS) && !too_short &&
                   rs_vector_sums_to(array, 1);
        others |= (word == RS_WORD_C || word == RS_WORD_NODES || rs_word_is_embedded(word)) &&
                  rs_fraction_count(array);
    }
    return weights && others;
}
