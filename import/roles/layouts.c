#include "import/roles/layouts.h"

#include <math.h>

#include "base/memory.h"

typedef struct {
    rs_layout *layouts;
    int count;
    rs_pool *pool;
} layout_list;

bool rs_is_lower_triangular(const rs_file_array *matrix, bool strictly) {
    for (int i = 0; i < matrix->rows; i++)
        if (rs_row_extent(matrix, i) > i + !strictly)
            return false;
    return true;
}

int rs_find_odd_row(const rs_file_array *matrix, int *wanted) {
    int fewest = matrix->rows + 1, odd = -1;
    if (matrix->rank != 2 || matrix->sparse)
        return -1;
    const int rules[][2] = {{0, matrix->columns}, {0, matrix->columns - 1}, {1, 0}, {1, 1}};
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

static int columns_extent(const rs_file_array *matrix) {
    int end = 0;
    for (int i = 0; i < matrix->rows; i++)
        end = FLINT_MAX(end, rs_row_extent(matrix, i));
    return end;
}

/* The `rows` rows from (row, column) on; a negative row puts an empty one first. */
static rs_file_array submatrix(const rs_file_array *matrix, int row, int column, int rows,
                               rs_pool *pool) {
    rs_file_array part = rs_file_array_like(matrix, 2, rows, matrix->columns - column, pool);
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < part.columns; j++)
            *rs_term_at(&part, i, j) = rs_term_or_absent(matrix, row + i, column + j);
    return part;
}

static rs_layout *add(layout_list *list, rs_layout layout) {
    const rs_file_array *matrix = &layout.matrix;
    layout.rows = FLINT_MAX(1, rs_rows_extent(matrix));
    if (!layout.most_stages)
        layout.most_stages = matrix->sparse ? RS_MAX_SIDE : matrix->rows;
    if (list->count == RS_MOST_LAYOUTS || columns_extent(matrix) > layout.most_stages)
        return NULL;
    list->layouts[list->count] = layout;
    return &list->layouts[list->count++];
}

static bool may_be_weights(const rs_file_array *matrix, int row, int column) {
    double sum = 0;
    for (int j = column; j < matrix->columns; j++)
        sum += rs_term_at(matrix, row, j)->x;
    return fabs(sum - 1) < 1e-3 || fabs(sum) < 1e-3;
}

static rs_file_array nodes_in_first_column(const rs_file_array *matrix, int stages, rs_pool *pool) {
    rs_file_array nodes = rs_file_array_slice(matrix, 0, 0, stages, true, pool);
    nodes.name = rs_pool_format(pool, "column 1 of %s", matrix->name);
    return nodes;
}

/* The last one or two rows are weights, and perhaps the first column is the nodes. */
static void add_butcher_arrays(layout_list *list, const rs_layout *base, int nodes) {
    const rs_file_array *matrix = &base->matrix;
    const int end = rs_rows_extent(matrix), width = columns_extent(matrix) - nodes;
    for (int count = 1; count <= 2; count++) {
        const int stages = end - count;
        const bool padded = matrix->sparse && matrix->rows > end;
        if (stages < 1 || width > stages || width + 1 < stages ||
            (matrix->columns > stages + nodes && !padded) ||
            !(may_be_weights(matrix, stages, nodes) || may_be_weights(matrix, end - 1, nodes) ||
              matrix->columns == stages + nodes))
            continue;
        rs_layout layout = *base;
        layout.matrix = submatrix(matrix, 0, nodes, stages, list->pool);
        layout.most_stages = stages;
        layout.cost += 0.5;
        if (nodes)
            layout.nodes = nodes_in_first_column(matrix, stages, list->pool);
        for (int k = 0; k < count; k++) {
            layout.weights[k] =
                rs_file_array_slice(matrix, stages + k, nodes, stages, false, list->pool);
            layout.weights[k].name =
                rs_pool_format(list->pool, "row %d of %s", stages + k + 1, matrix->name);
        }
        add(list, layout);
    }
}

/* The first row is a triangle's second if it has one entry where the last has no more. */
static bool lacks_first_row(const rs_file_array *matrix) {
    const bool ragged = !matrix->sparse && matrix->rows > 1 && rs_row_length(matrix, 0) == 1 &&
                        rs_row_length(matrix, 1) == 2;
    return (rs_row_extent(matrix, 0) == 1 || ragged) && rs_is_lower_triangular(matrix, false);
}

static void add_matrix(layout_list *list, rs_layout base) {
    const rs_file_array *matrix = &base.matrix;
    add(list, base);
    add_butcher_arrays(list, &base, 0);
    add_butcher_arrays(list, &base, 1);
    rs_layout other = base;
    if (matrix->columns == matrix->rows + 1 && !matrix->sparse && matrix->rows > 1) {
        other.matrix = submatrix(matrix, 0, 1, matrix->rows, list->pool);
        other.nodes = nodes_in_first_column(matrix, matrix->rows, list->pool);
        other.cost += 0.5;
        add(list, other);
        other = base;
    }
    if (lacks_first_row(matrix)) {
        other.matrix = submatrix(matrix, -1, 0, matrix->rows + 1, list->pool);
        other.cost += matrix->sparse && matrix->rows > 1 ? (matrix->family ? 0.25 : 1.5) : 0;
        add(list, other);
        add_butcher_arrays(list, &other, 0);
    }
    bool unused = matrix->rows > 2 && matrix->columns > 1 && !rs_row_extent(matrix, 0);
    for (int i = 0; i < matrix->rows; i++)
        unused &= !rs_term_counts(rs_term_at(matrix, i, 0));
    if (unused) {
        other.matrix = submatrix(matrix, 1, 1, matrix->rows - 1, list->pool);
        other.cost = base.cost + 0.75;
        other.note = "its first row and column are unused";
        add(list, other);
    }
}

/* The rows have 1, 2, 3, ... entries, or the columns have ..., 3, 2, 1. */
static void add_packed(layout_list *list, const rs_file_array *flat, bool by_columns) {
    const int extent = rs_row_extent(flat, 0);
    int rows = 0;
    while (rows * (rows + 1) / 2 < flat->columns)
        rows++;
    const bool whole = rows * (rows + 1) / 2 == flat->columns;
    if (rows > RS_MAX_SIDE || (!whole && (!flat->sparse || by_columns)) || (by_columns && rows < 3))
        return;
    rs_layout layout = {.matrix = rs_file_array_like(flat, 2, rows, rows, list->pool),
                        .cost = by_columns ? 1 : 0,
                        .note = by_columns ? "packed by columns" : "packed by rows"};
    int k = 0;
    for (int outer = 0; outer < rows; outer++)
        for (int inner = by_columns ? outer : 0; inner < (by_columns ? rows : outer + 1); inner++)
            *(by_columns ? rs_term_at(&layout.matrix, inner, outer)
                         : rs_term_at(&layout.matrix, outer, inner)) =
                rs_term_or_absent(flat, 0, k++);
    layout.matrix.sparse |= extent < flat->columns;
    rs_layout strict = layout;
    strict.matrix = submatrix(&layout.matrix, -1, 0, rows + 1, list->pool);
    add(list, strict);
    add(list, layout);
}

static void add_reshaped(layout_list *list, const rs_file_array *flat, int rows, int columns) {
    rs_layout layout = {.matrix = rs_file_array_like(flat, 2, rows, columns, list->pool)};
    for (int k = 0; k < flat->columns; k++)
        layout.matrix.terms[k] = flat->terms[k];
    rs_layout turned = {.matrix = rs_file_array_transposed(&layout.matrix, list->pool),
                        .note = "stored by columns"};
    if (rows != columns) {
        layout.cost = 0.25;
        add_matrix(list, layout);
        return;
    }
    (flat->column_major ? &layout : &turned)->cost = 1;
    layout.note = flat->column_major ? "stored by rows" : NULL;
    add_matrix(list, layout);
    add(list, turned);
}

static void add_flat(layout_list *list, const rs_file_array *flat) {
    const int count = flat->columns;
    add_packed(list, flat, false);
    for (int columns = 2; columns <= RS_MAX_SIDE && (columns - 1) * columns <= count + columns;
         columns++)
        for (int rows = FLINT_MAX(columns - 1, 2); rows <= columns + 2; rows++) {
            /* An array that is filled entry by entry may end before its last row does. */
            const bool cut_short = flat->sparse && rows == columns && rows * columns > count &&
                                   (rows - 1) * columns < count;
            if (rows * columns == count || cut_short)
                add_reshaped(list, flat, rows, columns);
        }
    add_packed(list, flat, true);
}

int rs_find_layouts(rs_layout layouts[RS_MOST_LAYOUTS], const rs_file_array *array, rs_pool *pool) {
    layout_list list = {layouts, 0, pool};
    if (!array->terms)
        return 0;
    if (array->rank < 2) {
        add_flat(&list, array);
        return list.count;
    }
    if (array->computed) {
        add_butcher_arrays(&list, &(rs_layout){.matrix = *array, .cost = -0.5}, 0);
        return list.count;
    }
    add_matrix(&list, (rs_layout){.matrix = *array});
    if (array->family || array->mapped || rs_is_lower_triangular(array, false))
        return list.count;
    const int first = list.count;
    add_matrix(&list, (rs_layout){.matrix = rs_file_array_transposed(array, pool),
                                  .cost = 1,
                                  .note = "a column for each stage"});
    for (int k = first; k < list.count; k++)
        layouts[k].transposed = array->rows == array->columns;
    return list.count;
}
