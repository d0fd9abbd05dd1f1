#include "import/roles/families.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

/* The length of `plain` without one of `endings`, or 0. */
static size_t stem_before(const char *plain, const char *endings) {
    for (const char *at = plain + (*plain != '\0'); *at; at++)
        if (rs_is_one_of(at, endings))
            return (size_t)(at - plain);
    return 0;
}

static void add_quotient(rs_array_list *list, rs_file_array *top, rs_file_array *bottom,
                         size_t stem, rs_pool *pool) {
    rs_file_array quotient = rs_file_array_like(top, top->rank, top->rows, top->columns, pool);
    quotient.name = rs_pool_format(pool, "%s/%s", top->name, bottom->name);
    const size_t ending = strlen(top->parsed.plain) - stem, length = strlen(top->name);
    quotient.parsed = rs_name_parse(
        rs_pool_format(pool, "%.*s", (int)(length > ending ? length - ending : 0), top->name),
        NULL);
    quotient.parsed.precision = RS_PRECISION_RATIONAL;
    for (int i = 0; i < top->rows; i++)
        for (int j = 0; j < top->columns; j++) {
            /* One denominator may serve a whole vector or row. */
            const rs_term below = bottom->rank == top->rank ? rs_term_or_absent(bottom, i, j)
                                  : bottom->rank            ? rs_term_or_absent(bottom, 0, i)
                                                            : *bottom->terms;
            rs_term *term = rs_term_at(&quotient, i, j);
            *term = *rs_term_at(top, i, j);
            if (term->x == 0 || !term->number)
                continue;
            if (below.x == 0 || !below.number)
                return;
            rs_number *number = rs_pool_number(pool);
            fmpq_div(number->value, term->number->value, below.number->value);
            rs_number_set_fmpq(number, number->value);
            term->number = number;
            term->x /= below.x;
            term->owner = quotient.name;
            term->value = NULL;
        }
    top->whole = bottom->whole = rs_array_list_add(list, &quotient, pool);
}

static void find_denominators(rs_array_list *list, rs_file_array *top, rs_pool *pool) {
    const size_t stem = stem_before(top->parsed.plain, "num numer numerator numerators");
    for (int k = 0; stem && k < list->count; k++) {
        rs_file_array *bottom = list->items[k];
        if (bottom->terms && bottom->rank <= top->rank &&
            strncmp(bottom->parsed.plain, top->parsed.plain, stem) == 0 &&
            rs_is_one_of(bottom->parsed.plain + stem, "den denom denominator denominators")) {
            add_quotient(list, top, bottom, stem, pool);
            return;
        }
    }
}

static void add_weight_rows(rs_array_list *list, const rs_file_array *matrix, rs_pool *pool) {
    const rs_word word = matrix->parsed.word;
    const bool down = matrix->rows > 2 && matrix->columns == 2;
    const int length = down ? matrix->rows : matrix->columns;
    const bool named = word == RS_WORD_B || word == RS_WORD_WEIGHTS || word == RS_WORD_C ||
                       word == RS_WORD_BETA || word == RS_WORD_ERROR;
    if (length < 2 || (matrix->rows > 2 && !down) || (matrix->family && word != RS_WORD_ERROR) ||
        !(named || (!word && !down &&
                    (fabs(rs_row_sum_of(matrix, 0) - 1) < 1e-3 ||
                     (length > 2 && fabs(rs_row_sum_of(matrix, 1) - 1) < 1e-3)))))
        return;
    if (down && word == RS_WORD_BETA) { /* the columns of dense output sum to 1 and to 0 */
        const rs_file_array second = rs_file_array_slice(matrix, 0, 1, length, true, pool);
        if (fabs(rs_row_sum_of(&second, 0)) < 1e-6)
            return;
    }
    for (int k = 0; k < (down ? 2 : matrix->rows); k++) {
        rs_file_array vector =
            rs_file_array_slice(matrix, down ? 0 : k, down ? k : 0, length, down, pool);
        if (!rs_row_extent(&vector, 0))
            return;
        vector.name =
            rs_pool_format(pool, "%s %d of %s", down ? "column" : "row", k + 1, matrix->name);
        vector.parsed = rs_name_parse(rs_pool_format(pool, "%s_%s", matrix->parsed.tag,
                                                     word == RS_WORD_ERROR ? "e"
                                                     : k                   ? "btilde"
                                                                           : "b"),
                                      NULL);
        rs_array_list_add(list, &vector, pool);
    }
}

/* Whether a matrix, square or flat, has as many stages as the vector has entries. */
static bool spans_a_matrix(const rs_file_array *vector, const rs_array_list *list) {
    const int n = vector->columns;
    for (int k = 0; k < list->count; k++) {
        const rs_file_array *array = list->items[k];
        if (array->parsed.letter == RS_WORD_A &&
            strcmp(array->parsed.tag, vector->parsed.tag) == 0 &&
            (array->rank == 2 ? array->rows == n : array->columns == n * n))
            return true;
    }
    return false;
}

/* One list may hold the weights and then the embedded weights. */
static void fold_in_two(rs_file_array *vector, const rs_array_list *list) {
    if ((vector->parsed.word != RS_WORD_B && vector->parsed.word != RS_WORD_WEIGHTS) ||
        vector->sparse || vector->columns % 2 || vector->columns < 4 ||
        spans_a_matrix(vector, list))
        return;
    rs_file_array matrix = *vector;
    matrix.rank = matrix.rows = 2;
    matrix.columns /= 2;
    const double miss =
        fmin(fabs(rs_row_sum_of(&matrix, 0) - 1), fabs(rs_row_sum_of(&matrix, 1) - 1));
    if (miss <= 1e-6 && fabs(rs_row_sum_of(vector, 0) - 1) >= 0.25)
        *vector = matrix;
}

void rs_add_derived_arrays(rs_array_list *list, rs_pool *pool) {
    const int count = list->count;
    for (int k = 0; k < count; k++) {
        rs_file_array *array = list->items[k];
        if (!array->terms || array->rank == 0)
            continue;
        find_denominators(list, array, pool);
        if (array->rank == 1)
            fold_in_two(array, list);
        if (array->rank == 2)
            add_weight_rows(list, array, pool);
    }
}

static rs_file_array *find_scalar(const rs_array_list *list, int near, const char *name) {
    enum { REACH = 256 };
    for (int k = FLINT_MAX(0, near - REACH); k < FLINT_MIN(list->count, near + REACH); k++)
        if (list->items[k]->rank == 0 && strcmp(list->items[k]->name, name) == 0)
            return list->items[k];
    return NULL;
}

void rs_join_continued_lists(rs_array_list *list, const char *prefix, rs_pool *pool) {
    /* The mark of the list, and those of the scalars before and after it. */
    static const char *const marks[][3] = {{"2end", "1", "fsal"}, {"ᵢ", NULL, "ₗ"}};
    for (int k = 0; k < list->count * RS_COUNT(marks); k++) {
        rs_file_array *array = list->items[k / RS_COUNT(marks)];
        const char *const *mark = marks[k % RS_COUNT(marks)], *name = array->name;
        const char *at = array->rank == 1 && array->terms ? strstr(name, mark[0]) : NULL;
        if (!at || at == name)
            continue;
        const char *stem =
            rs_pool_format(pool, "%.*s%s", (int)(at - name), name, at + strlen(mark[0]));
        const int before = mark[1] != NULL;
        rs_file_array joined = rs_file_array_like(array, 1, 1, before + array->columns, pool);
        memcpy(joined.terms + before, array->terms, sizeof(rs_term) * (size_t)array->columns);
        for (int end = !before; end < 2; end++) {
            rs_file_array *scalar = find_scalar(list, k / RS_COUNT(marks),
                                                rs_pool_format(pool, "%s%s", stem, mark[1 + end]));
            if (scalar) {
                joined.terms[end ? joined.columns++ : 0] = *scalar->terms;
                scalar->whole = array;
            }
        }
        joined.parsed = rs_name_parse(stem, prefix);
        joined.joined = true;
        *array = joined;
    }
}
