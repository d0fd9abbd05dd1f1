#include "import/roles/layouts.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "tableau/stored_form.h"

static bool is_named_a(const rs_file_array *array) {
    const rs_name *name = &array->parsed;
    return (name->word == RS_WORD_A || name->word == RS_WORD_ALPHA) &&
           (!name->numbered || strstr(name->plain, "a1"));
}

static bool is_gamma_matrix(const rs_file_array *array) {
    return array->rank == 2 && array->terms && array->parsed.word == RS_WORD_GAMMA &&
           !array->family && array->rows >= 2 && array->rows <= 3 && array->columns > 3;
}

bool rs_may_start_stored_form(const rs_file_array *array) {
    return !array->outer && (is_gamma_matrix(array) ||
                             (rs_is_short_vector(array) &&
                              (is_named_a(array) || strstr(array->parsed.plain, "gamma1"))));
}

/* The vector whose name is that of `first` with `word` in place of `instead_of`; or NULL. */
static const rs_file_array *namesake(const rs_file_array *first, const char *instead_of,
                                     const char *word, const rs_search *search) {
    const char *plain = first->parsed.plain, *at = strstr(plain, instead_of);
    const char *wanted = at ? rs_pool_format(search->pool, "%.*s%s%s", (int)(at - plain), plain,
                                             word, at + strlen(instead_of))
                            : "";
    const rs_array_list *all = &search->companions->group->arrays;
    const rs_file_array *found = NULL;
    for (int k = 0; at && k < all->count; k++)
        if (rs_is_short_vector(all->items[k]) && strcmp(all->items[k]->parsed.plain, wanted) == 0 &&
            (!found || found->family))
            found = all->items[k];
    return found;
}

static void start(rs_unpacked *result, rs_stored_form form, const rs_file_array *first, int rows,
                  int stages, rs_pool *pool) {
    *result = (rs_unpacked){.stored_form = form,
                            .stored = rs_file_array_like(first, 2, rows, stages, pool),
                            .stored_arrays = {first}};
}

/* Column j of the stored row is entry j - shift of the array's. */
static void put_row(rs_unpacked *result, int row, const rs_file_array *array, int from, int shift) {
    for (int j = 0; j < result->stored.columns; j++)
        *rs_term_at(&result->stored, row, j) = rs_term_or_absent(array, from, j - shift);
    int k = 0;
    while (k + 1 < RS_MOST_STORED_ARRAYS && result->stored_arrays[k] &&
           result->stored_arrays[k] != array)
        k++;
    result->stored_arrays[k] = array;
}

static void set_to_double(fmpq_t result, double x) {
    arf_t exact;
    arf_init(exact);
    arf_set_d(exact, fabs(x) > 1e-30 && fabs(x) < 1e30 ? x : 0);
    arf_get_fmpq(result, exact);
    arf_clear(exact);
}

/* Computes A, with b under it, from the doubles. The table is later computed from the exact values.
 */
static bool expand(rs_unpacked *result, const char *note, rs_pool *pool) {
    const rs_file_array *stored = &result->stored;
    const int s = stored->columns;
    fmpq_mat_t values, stages;
    fmpq_mat_init(values, stored->rows, s);
    for (int k = 0; k < stored->rows * s; k++)
        set_to_double(fmpq_mat_entry(values, k / s, k % s), stored->terms[k].x);
    rs_stored_form_expand(stages, result->stored_form, values);
    result->matrix = rs_file_array_like(stored, 2, s + 1, s, pool);
    result->matrix.sparse = result->matrix.family = false;
    for (int k = 0; k < (s + 1) * s; k++)
        result->matrix.terms[k] = (rs_term){
            .state = RS_TERM_KNOWN, .x = rs_fmpq_get_d(fmpq_mat_entry(stages, k / s, k % s))};
    fmpq_mat_clear(values);
    fmpq_mat_clear(stages);
    result->note = note;
    return true;
}

/* The first stage has no A. A list may leave it out, or give it as 0. */
static int first_stage_of(const rs_file_array *a) {
    return rs_term_counts(a->terms);
}

/* A list may be padded with zeros, but a last entry that is kept apart has its stage. */
static int length_of(const rs_file_array *b) {
    return b->joined ? b->columns : rs_row_extent(b, 0);
}

/* 0 unless `b` has an entry for each stage that `a` has. */
static int stages_of(const rs_file_array *a, const rs_file_array *b) {
    const int first = first_stage_of(a), stages = length_of(b);
    return rs_row_extent(a, 0) + first == stages || rs_row_length(a, 0) + first == stages ? stages
                                                                                          : 0;
}

/* The `variant`th vector of a fitting length, those named B or beta first. */
static const rs_file_array *second_vector(bool *named, const rs_file_array *a, int variant,
                                          const rs_search *search) {
    const rs_companions *all = search->companions;

    bool any_named = false;
    for (int pass = 0; pass < 2 && rs_is_short_vector(a) && !any_named; pass++)
        for (const rs_companion *c = all->items; c < all->items + all->count; c++) {
            *named = (c->word == RS_WORD_B || c->word == RS_WORD_BETA) && !c->numbered &&
                     (c->affinity > RS_REMOTE || (a->parsed.numbered && !c->array->outer));
            if (*named == (pass == 1) || (pass == 1 && !all->may_be_matrix) ||
                !rs_is_short_vector(c->array) || stages_of(a, c->array) < 3)
                continue;
            any_named |= *named;
            *named &= is_named_a(a);
            if (variant-- == 0)
                return c->array;
        }
    return NULL;
}

static void negate(rs_term *term, rs_pool *pool) {
    if (!term->number || term->x == 0)
        return;
    rs_number *negated = rs_pool_number(pool);
    char *label = rs_term_label(term);
    rs_number_add_signed(negated, rs_pool_number(pool), -1, term->number);
    *term = (rs_term){term->state, .x = -term->x, .number = negated, .place = term->place,
                      .owner = rs_pool_format(pool, "-%s", label)};
    free(label);
}

/* The A of published methods are negative, and some programs store them without the sign. */
bool rs_unpack_2n(rs_unpacked *result, const rs_file_array *a, int variant,
                  const rs_search *search) {
    bool named;
    const rs_file_array *b = second_vector(&named, a, variant / 2, search);
    const bool unsigned_a = variant % 2;
    int negative = 0, positive = 0;
    for (int j = 0; b && j < a->columns; j++) {
        negative += a->terms[j].x < 0;
        positive += a->terms[j].x > 0;
    }
    if (!b || (negative < positive) != unsigned_a)
        return false;
    start(result, RS_STORED_2N, a, 2, length_of(b), search->pool);
    put_row(result, 0, a, 0, first_stage_of(a));
    put_row(result, 1, b, 0, 0);
    for (int j = 0; unsigned_a && j < result->stored.columns; j++)
        negate(rs_term_at(&result->stored, 0, j), search->pool);
    result->stored_named = named && FLINT_MIN(negative, positive) <= 1 && !rs_vector_sums_to(b, 1);
    result->any_lists_fit = unsigned_a;
    return expand(result, "Williamson's 2N form", search->pool);
}

static bool unpack_subdiagonals(rs_unpacked *result, rs_stored_form form, const rs_file_array *a,
                                int variant, const rs_search *search) {
    bool named;
    const rs_file_array *b = second_vector(&named, a, variant, search);
    const rs_file_array *diagonals[RS_MOST_STORED_ARRAYS] = {a};
    if (!b || !(named || rs_vector_sums_to(b, 1)))
        return false;
    int count = 1;
    while (form == RS_STORED_2R && count + 1 < RS_MOST_STORED_ARRAYS &&
           (diagonals[count] =
                namesake(a, "a1", rs_pool_format(search->pool, "a%d", count + 1), search)))
        count++;
    start(result, form, a, count + 1, length_of(b), search->pool);
    put_row(result, 0, b, 0, 0);
    for (int k = 0; k < count; k++)
        put_row(result, k + 1, diagonals[k], 0,
                FLINT_MAX(0, result->stored.columns - diagonals[k]->columns));
    put_row(result, 1, a, 0, first_stage_of(a));
    result->stored_named = named;
    result->any_lists_fit = true;
    return expand(result,
                  form == RS_STORED_2C
                      ? "the 2C form of Calvo, Franco and Randez"
                      : rs_pool_format(search->pool, "van der Houwen's %dR form", count + 1),
                  search->pool);
}

bool rs_unpack_2r(rs_unpacked *result, const rs_file_array *a, int variant,
                  const rs_search *search) {
    return unpack_subdiagonals(result, RS_STORED_2R, a, variant, search);
}

bool rs_unpack_2c(rs_unpacked *result, const rs_file_array *a, int variant,
                  const rs_search *search) {
    return unpack_subdiagonals(result, RS_STORED_2C, a, variant, search);
}

/* Ketcheson's own lists start with an unused entry, except delta. */
bool rs_unpack_3s(rs_unpacked *result, const rs_file_array *first, int variant,
                  const rs_search *search) {
    (void)variant;
    const bool matrix = is_gamma_matrix(first);
    const char *word = matrix ? "gamma" : "gamma1";
    const rs_file_array *beta = namesake(first, word, "beta", search),
                        *delta = namesake(first, word, "delta", search),
                        *gamma2 = matrix ? first : namesake(first, word, "gamma2", search),
                        *gamma3 = matrix ? first : namesake(first, word, "gamma3", search);
    beta = beta ? beta : namesake(first, word, "betavec", search);
    if (!(matrix || rs_is_short_vector(first)) || !beta || !delta || !gamma2 ||
        beta->columns != first->columns || gamma2->columns != first->columns || beta->columns < 3)
        return false;
    const int unused = !rs_term_counts(beta->terms);
    start(result, RS_STORED_3S, first, RS_3S_ROWS, beta->columns - unused, search->pool);
    put_row(result, RS_3S_GAMMA1, first, 0, -unused);
    put_row(result, RS_3S_GAMMA2, gamma2, matrix, -unused);
    if (gamma3)
        put_row(result, RS_3S_GAMMA3, gamma3, 2 * matrix, -unused);
    put_row(result, RS_3S_DELTA, delta, 0, 0);
    put_row(result, RS_3S_BETA, beta, 0, -unused);
    rs_term *ones[] = {rs_term_at(&result->stored, RS_3S_GAMMA2, 0),
                       rs_term_at(&result->stored, RS_3S_DELTA, 0)};
    for (int k = 0; k < RS_COUNT(ones); k++)
        *ones[k] = ones[k]->state == RS_TERM_ABSENT ? rs_implied_one() : *ones[k];
    result->stored_named = true;
    return expand(result, "Ketcheson's 2S or 3S* form", search->pool);
}

static bool misses_one(const rs_file_array *stored, int row) {
    return !(fabs(rs_row_sum_of(stored, row) - 1) <= 1e-5);
}

/* A row that is not given at all builds on the stage before. What a row lacks of 1 is the share of
 * the starting value, if that is not given or, in several rows, is given as 0. Returns how many
 * rows of the file still miss 1. */
static int complete_alpha(rs_file_array *stored, rs_pool *pool) {
    const int s = stored->columns;
    int misses = 0, zeros = 0;
    for (int i = 0; i < s; i++) {
        if (!rs_row_length(stored, i))
            *rs_term_at(stored, i, i) = rs_implied_one();
        misses += misses_one(stored, i);
        zeros += misses_one(stored, i) && !rs_term_counts(rs_term_at(stored, i, 0)) &&
                 rs_row_sum_of(stored, i) < 1;
    }
    const bool omitted = misses > 1 && zeros == misses;
    for (int i = 0; i < s; i++) {
        rs_term *first = rs_term_at(stored, i, 0);
        if (!misses_one(stored, i) || !omitted)
            continue;
        rs_number *share = rs_pool_number(pool);
        rs_number_parse(share, "1", NULL);
        for (int j = 1; j <= i; j++)
            if (first[j].number)
                rs_number_add_signed(share, share, -1, first[j].number);
        *first = (rs_term){RS_TERM_KNOWN, true, rs_number_get_d(share), .number = share};
    }
    return omitted ? 0 : misses;
}

bool rs_unpack_shu_osher(rs_unpacked *result, const rs_file_array *alpha, int variant,
                         const rs_search *search) {
    (void)variant;
    const rs_companion *c = rs_companion_named(search->companions, RS_WORD_BETA, 2, 2);
    const rs_file_array *beta = c ? c->array : NULL;
    if (alpha->rank != 2 || alpha->parsed.word != RS_WORD_ALPHA || !beta || !beta->terms)
        return false;
    /* The starting value may have a row of zeros, and two families may start at different
     * subscripts.
     */
    const int first_row = !rs_row_extent(beta, 0), s = rs_rows_extent(beta) - first_row;
    const int shift = alpha->family && beta->family ? alpha->lowest - beta->lowest : 0;
    if (s < 2 || s > RS_MAX_STAGES || rs_rows_extent(alpha) + shift > s + first_row ||
        (!alpha->family && alpha->rows != beta->rows))
        return false;
    start(result, RS_STORED_SHU_OSHER, alpha, 2 * s, s, search->pool);
    for (int i = 0; i < s; i++) {
        put_row(result, i, alpha, i + first_row - shift, shift);
        put_row(result, s + i, beta, i + first_row, 0);
        if (rs_row_extent(beta, i + first_row) > i + 1 ||
            rs_row_extent(alpha, FLINT_MAX(0, i + first_row - shift)) + shift > i + 1)
            return false;
    }
    result->stored_named = true;
    return complete_alpha(&result->stored, search->pool) <= FLINT_MIN(s - 1, 2) &&
           expand(result, "Shu and Osher's form", search->pool);
}
