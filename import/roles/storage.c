#include "import/roles/layouts.h"

#include "base/memory.h"

int rs_find_odd_row(const rs_file_array *matrix, int *wanted) {
    int fewest = matrix->rows + 1, odd = -1;
    if (matrix->rank != 2 || matrix->sparse)
        return -1;
    const int rules[][2] = {{0, matrix->columns}, {0, matrix->columns - 1}, {1, 0}, {1, 1}, {1, 2}};
    for (int r = 0; r < RS_COUNT(rules); r++) {
        int misses = 0, miss = -1;
        for (int i = matrix->rows - 1; i >= 0; i--) {
            const int length = FLINT_MIN(rules[r][0] * i + rules[r][1], matrix->columns);
            const int given = rs_row_length(matrix, i);
            /* An empty first row is often written as a single 0. */
            if (given != length && !(length == 0 && given == 1)) {
                misses++;
                miss = i;
            }
        }
        if (misses < fewest) {
            fewest = misses;
            odd = miss;
            *wanted = rules[r][0] * miss + rules[r][1];
        }
    }
    return odd;
}

/* False if the matrix has more columns than stages. */
static bool unpack_as(rs_unpacked *result, rs_file_array matrix, const char *note) {
    *result = (rs_unpacked){.matrix = matrix, .note = note};
    return rs_columns_extent(&matrix) <= rs_most_rows(&matrix) && matrix.rows <= RS_MAX_SIDE;
}

static bool is_upper_triangular(const rs_file_array *matrix, rs_pool *pool) {
    const rs_file_array turned = rs_file_array_transposed(matrix, pool);
    return rs_is_lower_triangular(&turned, false) && !rs_is_lower_triangular(matrix, false);
}

/* A flat list as a matrix with `excess` more rows than columns. It has no terms if there is none.
 */
static rs_file_array reshaped(const rs_file_array *flat, int excess, bool by_columns,
                              rs_pool *pool) {
    int columns = 2;
    while ((columns + excess) * columns < flat->columns)
        columns++;
    /* A square that is filled entry by entry may end before its last row does. */
    const bool cut_short = flat->sparse && excess == 0 && (columns - 1) * columns < flat->columns;
    if (columns + excess < 2 || columns > RS_MAX_SIDE ||
        ((columns + excess) * columns != flat->columns && !cut_short))
        return (rs_file_array){0};
    rs_file_array matrix = rs_file_array_like(flat, 2, columns + excess, columns, pool);
    for (int k = 0; k < flat->columns; k++)
        matrix.terms[k] = flat->terms[k];
    if (by_columns)
        matrix = rs_file_array_transposed(&matrix, pool);
    return is_upper_triangular(&matrix, pool) ? (rs_file_array){0} : matrix;
}

static rs_file_array rows_of(const rs_file_array *array, int variant, rs_pool *pool) {
    static const int excess[RS_FLAT_SHAPES] = {0, -1, 1, 2};
    if (array->rank == 2)
        return variant ? (rs_file_array){0} : *array;
    return reshaped(array, excess[variant], variant == 0 && array->column_major, pool);
}

bool rs_unpack_full(rs_unpacked *result, const rs_file_array *array, int variant,
                    const rs_search *search) {
    const rs_file_array matrix = rows_of(array, variant, search->pool);
    return matrix.terms &&
           unpack_as(result, matrix,
                     array->rank < 2 && array->column_major ? "stored by columns" : NULL);
}

/* The first row that is given is then the second of a triangle. */
bool rs_unpack_without_first_row(rs_unpacked *result, const rs_file_array *array, int variant,
                                 const rs_search *search) {
    const rs_file_array matrix = rows_of(array, variant, search->pool);
    const int first = rs_row_length(&matrix, 0);
    const bool ragged = !matrix.sparse && first > 0 && rs_row_length(&matrix, 1) == first + 1;
    if (!matrix.terms ||
        !(ragged || rs_row_extent(&matrix, 0) == 1 || (first == 1 && !matrix.sparse)))
        return false;
    const rs_file_array shifted = rs_submatrix(&matrix, -1, 0, matrix.rows + 1, search->pool);
    return rs_is_lower_triangular(&shifted, !(ragged && first == 2)) &&
           unpack_as(result, shifted, NULL);
}

bool rs_unpack_from_index_one(rs_unpacked *result, const rs_file_array *array, int variant,
                              const rs_search *search) {
    const rs_file_array matrix = rows_of(array, variant, search->pool);
    bool unused = matrix.rows > 2 && matrix.columns > 1 && !rs_row_extent(&matrix, 0);
    for (int i = 0; i < matrix.rows; i++)
        unused &= !rs_term_counts(rs_term_at(&matrix, i, 0));
    return unused && unpack_as(result, rs_submatrix(&matrix, 1, 1, matrix.rows - 1, search->pool),
                               "its first row and column are unused");
}

bool rs_unpack_beside_nodes(rs_unpacked *result, const rs_file_array *array, int variant,
                            const rs_search *search) {
    const rs_file_array matrix = rows_of(array, variant, search->pool);
    const int stages = matrix.columns - 1;
    if (matrix.rows < 2 || stages < 1 || matrix.rows > stages + 2 || matrix.rows < stages ||
        matrix.family ||
        !unpack_as(result, rs_submatrix(&matrix, 0, 1, matrix.rows, search->pool), NULL))
        return false;
    result->nodes = rs_file_array_slice(&matrix, 0, 0, stages, true, search->pool);
    result->nodes.name = rs_pool_format(search->pool, "column 1 of %s", array->name);
    result->nodes.whole = array;
    return true;
}

/* The rows have 1, 2, 3, ... entries, or the columns have ..., 3, 2, 1. */
static bool unpack_triangle(rs_unpacked *result, const rs_file_array *flat, bool by_columns,
                            bool diagonal, rs_pool *pool) {
    int n = 0;
    while (n * (n + 1) / 2 < flat->columns)
        n++;
    const bool whole = n * (n + 1) / 2 == flat->columns;
    if (flat->rank == 2 || n > RS_MAX_SIDE || (!whole && (!flat->sparse || by_columns)) ||
        (by_columns && n < 3))
        return false;
    rs_file_array matrix = rs_file_array_like(flat, 2, n + !diagonal, n, pool);
    for (int outer = 0, k = 0; outer < n; outer++)
        for (int inner = by_columns ? outer : 0; inner < (by_columns ? n : outer + 1); inner++)
            *rs_term_at(&matrix, (by_columns ? inner : outer) + !diagonal,
                        by_columns ? outer : inner) = rs_term_or_absent(flat, 0, k++);
    matrix.sparse |= rs_row_extent(flat, 0) < flat->columns;
    return unpack_as(result, matrix, by_columns ? "packed by columns" : "packed by rows");
}

bool rs_unpack_packed_rows(rs_unpacked *result, const rs_file_array *array, int variant,
                           const rs_search *search) {
    return unpack_triangle(result, array, false, variant, search->pool);
}

bool rs_unpack_packed_columns(rs_unpacked *result, const rs_file_array *array, int variant,
                              const rs_search *search) {
    return unpack_triangle(result, array, true, variant, search->pool);
}

bool rs_unpack_flat_other_way(rs_unpacked *result, const rs_file_array *array, int variant,
                              const rs_search *search) {
    const rs_file_array matrix = array->rank < 2 && variant == 0
                                     ? reshaped(array, 0, !array->column_major, search->pool)
                                     : (rs_file_array){0};
    return matrix.terms &&
           unpack_as(result, matrix, array->column_major ? "stored by rows" : "stored by columns");
}

bool rs_unpack_transposed(rs_unpacked *result, const rs_file_array *array, int variant,
                          const rs_search *search) {
    if (array->rank < 2 || array->family || array->mapped || rs_is_lower_triangular(array, false))
        return false;
    const rs_file_array turned = rs_file_array_transposed(array, search->pool);
    if (!(variant ? rs_unpack_without_first_row : rs_unpack_full)(result, &turned, 0, search))
        return false;
    result->note = "a column for each stage";
    result->transposed = array->rows == array->columns;
    return true;
}
