#include "import/roles/layouts.h"

#include "base/memory.h"

static bool is_usable(const rs_companion *c) {
    return c && c->array->terms && !c->array->logical && !c->array->opaque &&
           rs_row_extent(c->array, 0);
}

/* A scalar, or else with `or_first_sum` a vector of the row sums of Gamma; or NULL. */
static const rs_file_array *find_gamma(const rs_companions *all, bool or_first_sum) {
    static const rs_word sums[] = {RS_WORD_GAMMA_SUMS, RS_WORD_GAMMA, RS_WORD_D};
    const rs_companion *c = rs_companion_named(all, RS_WORD_GAMMA, 0, 0);
    /* A short name such as g may be a helper beside the row sums. */
    const bool helper = is_usable(c) && !c->array->name[1];
    if (!is_usable(c))
        c = rs_companion_named(all, RS_WORD_DIAGONAL, 0, 0);
    for (int k = 0; k < RS_COUNT(sums) && or_first_sum && (!is_usable(c) || helper); k++) {
        const rs_companion *vector = rs_companion_named(all, sums[k], 1, 1);
        if (is_usable(vector) && vector->array->terms->state != RS_TERM_ABSENT)
            return vector->array;
    }
    return is_usable(c) ? c->array : NULL;
}

static bool has_diagonal(const rs_reading *r, rs_part part) {
    for (int i = 0; i < r->rows; i++)
        if (rs_term_counts(rs_reading_term(r, part, i, i)))
            return true;
    return false;
}

static bool fill_diagonal(rs_reading *r, rs_part part, const rs_file_array *diagonal, int first) {
    if (!diagonal || has_diagonal(r, part) || first >= r->rows)
        return false;
    if (diagonal->rank)
        r->rows = FLINT_MAX(r->rows, FLINT_MIN(rs_row_extent(diagonal, 0), r->size - 1));
    for (int i = first; i < r->rows; i++)
        *rs_reading_term(r, part, i, i) = rs_term_or_absent(diagonal, 0, diagonal->rank ? i : 0);
    r->arrays[RS_PART_DIAGONAL] = diagonal;
    return true;
}

static bool lacks_second_row(const rs_reading *r) {
    return r->companions->matrix->family && r->rows > 2 && rs_reading_lacks_row(r, 1);
}

bool rs_complete_diagonal(rs_reading *r) {
    const rs_companion *vector = rs_companion_named(r->companions, RS_WORD_DIAGONAL, 1, 1);
    if (is_usable(vector))
        return fill_diagonal(r, RS_PART_STAGE, vector->array, 0);
    const rs_file_array *gamma = find_gamma(r->companions, false);
    /* An array that starts with gamma holds the diagonal itself. */
    return gamma && !lacks_second_row(r) && r->companions->matrix->terms->x != gamma->terms->x &&
           fill_diagonal(r, RS_PART_STAGE, gamma, 0);
}

bool rs_complete_diagonal_after_first(rs_reading *r) {
    const rs_file_array *gamma = find_gamma(r->companions, false);
    const bool lacks_a21 = lacks_second_row(r);
    if (!gamma || !fill_diagonal(r, RS_PART_STAGE, gamma, 1))
        return false;
    if (lacks_a21) {
        *rs_reading_term(r, RS_PART_STAGE, 1, 0) = *gamma->terms;
        rs_reading_note(r, "a21 equals the diagonal");
    }
    rs_reading_note(r, "the first stage is explicit");
    return true;
}

bool rs_complete_gamma(rs_reading *r) {
    const rs_file_array *coupling = r->arrays[RS_PART_COUPLING];
    const bool given = has_diagonal(r, RS_PART_COUPLING);
    if (r->trial.form == RS_FORM_CLASSICAL)
        return given || (coupling->parsed.word != RS_WORD_C &&
                         (fill_diagonal(r, RS_PART_COUPLING, find_gamma(r->companions, false), 0) ||
                          coupling->rank == 2));
    const rs_file_array *gamma = find_gamma(r->companions, true);
    if (given || !gamma || gamma == coupling)
        return false;
    *r->terms[RS_PART_DIAGONAL] = *gamma->terms;
    r->arrays[gamma->rank ? RS_PART_GAMMA_SUMS : RS_PART_DIAGONAL] = gamma;
    return true;
}

/* The last row may lack no more than its 1. */
static bool lacks_only_one(const rs_reading *r, int row) {
    for (int j = 0; j + 1 < row; j++)
        if (rs_reading_term(r, RS_PART_STAGE, row, j)->x !=
            rs_reading_term(r, RS_PART_STAGE, row - 1, j)->x)
            return false;
    return rs_reading_term(r, RS_PART_STAGE, row, row - 1)->state == RS_TERM_ABSENT;
}

static bool complete_rows(rs_reading *r, bool followed_by_one) {
    int first = FLINT_MAX(rs_rows_extent(&r->unpacked->matrix), 2);
    if (followed_by_one && first > 2 && first == r->rows && lacks_only_one(r, first - 1))
        first--;
    else if (first >= r->rows || !rs_reading_lacks_row(r, first))
        return false;
    for (int i = first; i < r->rows; i++) {
        for (int j = 0; j + 1 < i; j++)
            if (rs_reading_term(r, RS_PART_STAGE, i, j)->state == RS_TERM_ABSENT)
                *rs_reading_term(r, RS_PART_STAGE, i, j) =
                    rs_implied(*rs_reading_term(r, RS_PART_STAGE, i - 1, j));
        if (followed_by_one)
            *rs_reading_term(r, RS_PART_STAGE, i, i - 1) = rs_implied_one();
    }
    rs_reading_note(r, "from row %d on, each row of a is the one before%s", first + 1,
                    followed_by_one ? " followed by 1, as in RODAS" : "");
    return true;
}

bool rs_complete_repeated_rows(rs_reading *r) {
    return rs_complete_gamma(r) && complete_rows(r, false);
}

bool rs_complete_rodas_rows(rs_reading *r) {
    return rs_complete_gamma(r) && complete_rows(r, true);
}
