#include "import/roles/derived.h"

#include <math.h>
#include <string.h>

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
        !(named || (!word && !down && fabs(rs_row_sum_of(matrix, 0) - 1) < 1e-3)))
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

static bool misses_one(const rs_file_array *alpha, int row) {
    return (row > 0 || rs_row_extent(alpha, 0) > 0) && fabs(rs_row_sum_of(alpha, row) - 1) > 1e-5;
}

/* Some programs leave out the share of u_0, and give it what a row lacks of 1. */
static bool omits_first_value(const rs_file_array *alpha) {
    int misses = 0;
    for (int i = 0; i < alpha->rows; i++) {
        if (!misses_one(alpha, i))
            continue;
        if (rs_term_at(alpha, i, 0)->x != 0 || rs_row_sum_of(alpha, i) > 1)
            return false;
        misses++;
    }
    return misses > 1;
}

/* Stage i is the sum over j < i of alpha_ij u_j + h beta_ij f(u_j), and the last is the result. */
static bool is_shu_osher(const rs_file_array *alpha, const rs_file_array *beta, int *omitted) {
    int misses = 0;
    if (beta->rank != 2 || !beta->terms || beta->parsed.word != RS_WORD_BETA ||
        strcmp(alpha->parsed.tag, beta->parsed.tag) != 0 || alpha->rows != beta->rows ||
        rs_first_unknown(beta) || !rs_rows_extent(beta))
        return false;
    *omitted = rs_row_extent(alpha, 0) > 0;
    for (int i = 0; i < alpha->rows; i++) {
        if (FLINT_MAX(rs_row_extent(alpha, i), rs_row_extent(beta, i)) > i + *omitted)
            return false;
        misses += misses_one(alpha, i);
    }
    return alpha->rows + *omitted > 2 && (misses <= (alpha->rows > 3) || omits_first_value(alpha));
}

static int most_digits(const rs_file_array *array) {
    enum { IRRATIONAL_DIGITS = 60 };
    int digits = 0;
    for (int k = 0; k < array->rows * array->columns; k++) {
        const rs_number *number = array->terms[k].number;
        if (number)
            digits = FLINT_MAX(digits, number->irrational ? IRRATIONAL_DIGITS : number->digits);
    }
    return digits;
}

/* The rows of A, and then b, are (I - alpha)^-1 beta. */
static void add_butcher_array(rs_array_list *list, rs_file_array *alpha, rs_file_array *beta,
                              int omitted, rs_pool *pool) {
    const int stages = alpha->rows + omitted - 1;
    const int digits = FLINT_MAX(most_digits(alpha), most_digits(beta));
    rs_file_array result = rs_file_array_like(alpha, 2, stages + 1, stages, pool);
    result.name = rs_pool_format(pool, "%s and %s (Shu-Osher form)", alpha->name, beta->name);
    result.sparse = result.family = false;
    result.computed = true;
    result.shu_osher = alpha;
    fmpq_t sum;
    fmpq_init(sum);
    for (int i = 0; i <= stages; i++)
        for (int j = 0; j < stages; j++) {
            const rs_term direct = rs_term_or_absent(beta, i - omitted, j);
            fmpq_zero(sum);
            if (direct.number)
                fmpq_set(sum, direct.number->value);
            for (int k = j + 1; k < i; k++) {
                const rs_term factor = rs_term_or_absent(alpha, i - omitted, k);
                if (factor.number)
                    fmpq_addmul(sum, factor.number->value,
                                rs_term_at(&result, k, j)->number->value);
            }
            *rs_term_at(&result, i, j) =
                rs_computed_term(sum, digits, direct.place.line ? direct.place : beta->place, pool);
        }
    fmpq_clear(sum);
    alpha->whole = beta->whole = rs_array_list_add(list, &result, pool);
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
        if (array->rank != 2)
            continue;
        add_weight_rows(list, array, pool);
        const bool alpha = array->parsed.word == RS_WORD_ALPHA && !rs_first_unknown(array);
        for (int n = 0, omitted; n < count && alpha && !array->whole; n++)
            if (is_shu_osher(array, list->items[n], &omitted))
                add_butcher_array(list, array, list->items[n], omitted, pool);
    }
}

void rs_check_shu_osher_rows(rs_builder *builder, const rs_file_array *alpha) {
    if (omits_first_value(alpha)) {
        rs_build_note(builder,
                      "what a row of %s lacks of 1 is taken for the share of the first value",
                      alpha->name);
        return;
    }
    const int digits = most_digits(alpha);
    const double tolerance = digits ? fmax(pow(10, 2 - digits), 1e-12) : 1e-12;
    for (int i = !rs_row_extent(alpha, 0); i < alpha->rows; i++) {
        const double sum = rs_row_sum_of(alpha, i);
        if (!misses_one(alpha, i) && fabs(sum - 1) <= tolerance)
            continue;
        const rs_place first = rs_term_at(alpha, i, 0)->place;
        const rs_place place = first.line ? first : alpha->place;
        rs_file_fault fault = {.kind = "row-sum", .line = place.line, .column = place.column};
        fault.message = rs_format("row %d of %s sums to %.15g, and Shu and Osher's form needs 1",
                                  i + 1, alpha->name, sum);
        rs_tableau_add_file_fault(builder->table, &fault);
        free(fault.message);
    }
}
