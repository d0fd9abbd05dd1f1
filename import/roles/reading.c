#include "import/roles/reading.h"

#include "base/memory.h"

static void copy_matrix(rs_reading *r, rs_part part, const rs_unpacked *unpacked) {
    const rs_file_array *matrix = &unpacked->matrix;
    for (int i = 0; i < FLINT_MIN(r->size, matrix->rows); i++)
        for (int j = 0; j < FLINT_MIN(r->size, matrix->columns); j++)
            *rs_reading_term(r, part, i, j) = *rs_term_at(matrix, i, j);
    if (unpacked->note && matrix->rows > 2)
        rs_reading_note(r, "%s: %s", matrix->name, unpacked->note);
}

static double find_tolerance(const rs_companions *all) {
    rs_digit_range range = {0, 0};
    for (int k = -1; k < all->count; k++) {
        const rs_file_array *array = k < 0 ? all->matrix : all->items[k].array;
        if (k >= 0 && (all->items[k].affinity == RS_REMOTE || !array->rank ||
                       !rs_word_is_coefficient(all->items[k].word)))
            continue;
        for (int n = 0; array->terms && n < array->rows * array->columns; n++)
            rs_digit_range_add(&range, array->terms[n].number);
    }
    return rs_digit_range_tolerance(range);
}

void rs_reading_init(rs_reading *r, const rs_search *search, const rs_unpacked *stage,
                     const rs_unpacked *coupling, rs_scheme scheme, rs_form form) {
    enum { SPARE_ROWS = 3 };
    const rs_file_array *last = coupling ? &coupling->matrix : &stage->matrix;
    *r = (rs_reading){search->companions, search->pool, .unpacked = stage};
    r->rows = FLINT_MAX(1, FLINT_MAX(rs_rows_extent(&stage->matrix), rs_rows_extent(last)));
    r->most_stages = FLINT_MAX(rs_most_rows(last), r->rows);
    r->size = FLINT_MIN(r->most_stages, r->rows + SPARE_ROWS) + 1;
    r->in_pair = search->partner_weights != NULL;
    r->arrays[RS_PART_STAGE] = search->companions->matrix;
    rs_trial_init(&r->trial, search->programs, r->size, scheme, form);
    r->trial.tolerance = find_tolerance(search->companions);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        r->terms[part] = RS_NEW(rs_term, part <= RS_PART_COUPLING ? r->size * r->size : r->size);
    copy_matrix(r, RS_PART_STAGE, stage);
    if (coupling)
        copy_matrix(r, RS_PART_COUPLING, coupling);
}

void rs_reading_clear(rs_reading *reading) {
    rs_trial_clear(&reading->trial);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        free(reading->terms[part]);
    *reading = (rs_reading){0};
}

void rs_reading_update(rs_reading *r) {
    rs_trial old = r->trial;
    rs_trial_init(&r->trial, old.programs, r->size, old.scheme, old.form);
    r->trial.tolerance = old.tolerance;
    rs_trial_clear(&old);
    for (rs_part part = 0; part <= RS_PART_DIAGONAL; part++) {
        arb_mat_struct *matrix = r->trial.values.part + part;
        for (int i = 0; i < arb_mat_nrows(matrix); i++)
            for (int j = 0; j < arb_mat_ncols(matrix); j++)
                arb_set_d(arb_mat_entry(matrix, i, j), rs_reading_term(r, part, i, j)->x);
    }
    rs_trial_convert(&r->trial);
}

int rs_reading_order(rs_reading *r, rs_part part, int most) {
    double x[RS_MAX_SIDE + 4];
    for (int j = 0; j < r->size; j++)
        x[j] = r->terms[part][j].x;
    return rs_trial_order(&r->trial, x, part == RS_PART_EMBEDDED && r->difference, most);
}

void rs_reading_set_problem(rs_reading *reading, rs_place place, const char *problem) {
    reading->problem_place = reading->problem ? reading->problem_place : place;
    reading->problem = reading->problem ? reading->problem : problem;
}

void rs_reading_add_note(rs_reading *reading, const char *note) {
    if (reading->note_count < RS_MOST_NOTES)
        reading->notes[reading->note_count++] = note;
}

static bool holds(const rs_file_array *used, const rs_file_array *array) {
    return used && (used == array || used == array->whole);
}

bool rs_reading_uses(const rs_reading *reading, const rs_file_array *array) {
    bool used = false;
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        used |= holds(reading->arrays[part], array);
    for (int k = 0; k < RS_MOST_STORED_ARRAYS; k++)
        used |= holds(reading->unpacked->stored_arrays[k], array);
    return used;
}

bool rs_reading_lacks_row(const rs_reading *reading, int row) {
    for (int j = 0; j < reading->size; j++)
        if (rs_reading_term(reading, RS_PART_STAGE, row, j)->state != RS_TERM_ABSENT)
            return false;
    return true;
}

bool rs_reading_is_triangular(const rs_reading *reading, bool strictly) {
    for (int i = 0; i < reading->size; i++)
        for (int j = i + !strictly; j < reading->size; j++)
            if (rs_term_counts(rs_reading_term(reading, RS_PART_STAGE, i, j)))
                return false;
    return true;
}

int rs_reading_extent(const rs_reading *reading, rs_part part) {
    int end = reading->size;
    while (end && !rs_term_counts(&reading->terms[part][end - 1]))
        end--;
    return end;
}

const rs_term *rs_reading_find_term(const rs_reading *reading, bool (*is_it)(const rs_term *)) {
    const rs_file_array *stored = &reading->unpacked->stored;
    for (int k = 0; k < stored->rows * stored->columns; k++)
        if (is_it(&stored->terms[k]))
            return &stored->terms[k];
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < reading->stages * (part <= RS_PART_COUPLING ? reading->size : 1); k++)
            if (is_it(&reading->terms[part][k]))
                return &reading->terms[part][k];
    return NULL;
}

/* The difference of any two equal stages meets every condition. So beside weights that are no
 * method, only the first condition of error weights counts. */
int rs_reading_equations(const rs_reading *r) {
    const bool doubtful = r->fit.but_for_one < 2 && (r->difference || !r->embedded_fit.order);
    return rs_fit_equations(r->fit) + r->sums_matched +
           (doubtful ? r->embedded_fit.order > 0 : rs_fit_equations(r->embedded_fit));
}

bool rs_reading_is_damaged(const rs_reading *r) {
    return r->fit.order == 0 || r->sums_missed > 0 ||
           (r->fit.order == 1 && r->stages > 2 && r->sums_matched == 0);
}
