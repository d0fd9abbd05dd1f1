#include "import/roles/assemble.h"

#include <math.h>

#include "base/memory.h"

/* The array with a column for each stage and without leading or trailing empty rows, as d21 ...
 * d35 has. It has no terms if it has no such shape. */
static rs_file_array shaped(const rs_reading *r, const rs_file_array *array, bool stage_rows) {
    const int s = r->stages;
    rs_file_array matrix = *array;
    if (array->rank < 2 && array->columns % s == 0) {
        matrix = rs_file_array_like(array, 2, stage_rows ? s : array->columns / s,
                                    stage_rows ? array->columns / s : s, r->pool);
        for (int k = 0; k < array->columns; k++)
            matrix.terms[k] = array->terms[k];
    }
    if (stage_rows)
        matrix = rs_file_array_transposed(&matrix, r->pool);
    int first = 0;
    const int end = rs_rows_extent(&matrix);
    while (array->family && !stage_rows && first < end && !rs_row_length(&matrix, first))
        first++;
    first +=
        stage_rows && !array->family && !rs_row_extent(&matrix, 0); /* the coefficients of tau^0 */
    bool fits =
        end > first && end - first <= RS_MAX_ORDER && (array->sparse || matrix.columns >= s);
    for (int i = first; i < end; i++)
        fits &= rs_row_extent(&matrix, i) <= s;
    if (!fits)
        return (rs_file_array){0};
    rs_file_array rows = rs_file_array_like(&matrix, 2, end - first, s, r->pool);
    for (int k = 0; k < rows.rows * s; k++)
        rows.terms[k] = rs_term_or_absent(&matrix, first + k / s, k % s);
    return rows;
}

static int row_order(rs_reading *r, const rs_file_array *rows, int row, bool difference) {
    double x[RS_MAX_SIDE + 4];
    for (int j = 0; j < r->size; j++)
        x[j] = rs_term_or_absent(rows, row, j).x;
    return rs_trial_order(&r->trial, x, difference, 1);
}

/* The rows of the classical form sum to 0. */
static bool are_dense_rows(rs_reading *r, const rs_file_array *rows) {
    int good = 0;
    for (int i = 0; i < rows->rows; i++)
        good += row_order(r, rows, i, true);
    return 2 * good >= rows->rows || r->fit.order < 2 || rs_reading_is_damaged(r);
}

/* The second condition asks that the rows, summed with b(tau)'s signs, give 1/2 with the nodes. */
static bool has_opposite_sign(const rs_reading *r, const rs_file_array *rows) {
    double moment = 0;
    for (int j = 0; j < r->stages; j++) {
        const double coupled = r->trial.scheme == RS_SCHEME_ROW;
        moment += rows->terms[j].x * (rs_trial_row_sum(&r->trial, RS_PART_ALPHA_SUMS, j) +
                                      coupled * rs_trial_row_sum(&r->trial, RS_PART_GAMMA_SUMS, j));
    }
    return moment < 0;
}

static int stages_that_reach_weights(const rs_reading *r, const rs_file_array *rows) {
    int count = 0;
    for (int j = 0; j < r->stages; j++) {
        double sum = 0;
        for (int i = 0; i < rows->rows; i++)
            sum += rs_term_at(rows, i, j)->x;
        count += fabs(sum - r->terms[RS_PART_WEIGHTS][j].x) < 1e-5;
    }
    return count;
}

static bool take_powers(rs_found_dense *found, rs_reading *r, const rs_companion *c) {
    const bool named =
        (c->word == RS_WORD_POWERS || (c->word == RS_WORD_P && c->array->rank == 2)) &&
        c->affinity > RS_REMOTE;
    for (int turn = 0; turn < 2 && (c->array->rank == 2 || named); turn++) {
        const rs_file_array rows = shaped(r, c->array, turn == 0);
        if (!rows.terms || (rows.rows < 2 && !named) || rs_first_unknown(&rows) ||
            (turn && c->array->rank < 2))
            continue;
        const int reaching = stages_that_reach_weights(r, &rows);
        const bool linear_first = row_order(r, &rows, 0, false);
        if (named ? linear_first ||
                        (reaching + 1 >= r->stages && !row_order(r, &rows, rows.rows - 1, false))
                  : linear_first && reaching + (r->stages > 2) >= r->stages) {
            *found = (rs_found_dense){rows, true, false, {c->array}};
            return true;
        }
    }
    return false;
}

static bool take_rows(rs_found_dense *found, rs_reading *r, const rs_companion *c, bool stated) {
    const bool transformed = r->trial.form == RS_FORM_TRANSFORMED;
    const bool named = c->word == RS_WORD_DENSE ||
                       (c->word == RS_WORD_H && r->trial.scheme != RS_SCHEME_RK) ||
                       (c->word == RS_WORD_D && (r->trial.scheme != RS_SCHEME_RK || stated) &&
                        c->array->rank == 2);
    if (!named || c->affinity == RS_REMOTE || c->array->rank == 0)
        return false;
    rs_file_array rows = shaped(r, c->array, false);
    if (!rows.terms || !(stated || c->array->mapped || are_dense_rows(r, &rows)))
        return false;
    const bool negated = !transformed && c->word == RS_WORD_H && has_opposite_sign(r, &rows);
    *found = (rs_found_dense){rows, false, negated, {c->array}};
    return true;
}

/* Papers on Rosenbrock methods give the rows as vectors c, d, e and f. */
static void take_lettered_rows(rs_found_dense *found, rs_reading *r) {
    static const rs_word letters[RS_MOST_DENSE_ARRAYS] = {RS_WORD_C, RS_WORD_D, RS_WORD_ERROR,
                                                          RS_WORD_F};
    rs_file_array rows =
        rs_file_array_like(r->companions->matrix, 2, RS_MOST_DENSE_ARRAYS, r->stages, r->pool);
    for (rows.rows = 0; rows.rows < RS_MOST_DENSE_ARRAYS; rows.rows++) {
        const rs_companion *c = rs_companion_named(r->companions, letters[rows.rows], 1, 1);
        if (!c || !c->array->terms || rs_reading_uses(r, c->array) ||
            rs_row_extent(c->array, 0) > r->stages || !rs_row_extent(c->array, 0) ||
            (rows.rows == 0 && !row_order(r, c->array, 0, true)))
            break;
        for (int j = 0; j < r->stages; j++)
            *rs_term_at(&rows, rows.rows, j) = rs_term_or_absent(c->array, 0, j);
        found->arrays[rows.rows] = c->array;
    }
    if (rows.rows)
        found->rows = rows;
}

rs_found_dense rs_find_dense(rs_reading *r, bool stated) {
    const rs_companions *all = r->companions;
    const bool classical = r->trial.form == RS_FORM_CLASSICAL;
    rs_found_dense found = {0};
    for (int affinity = RS_OWN; affinity >= RS_REMOTE; affinity--)
        for (int k = 0; k < all->count; k++) {
            const rs_companion *c = &all->items[k];
            const rs_file_array *array = c->array;
            if ((int)c->affinity != affinity || !array->terms || array->logical || array->opaque ||
                array->outer || rs_reading_uses(r, array))
                continue;
            if ((classical && !(stated && c->word == RS_WORD_DENSE) && take_powers(&found, r, c)) ||
                take_rows(&found, r, c, stated))
                return found;
        }
    if (classical && r->trial.scheme != RS_SCHEME_RK)
        take_lettered_rows(&found, r);
    return found;
}
