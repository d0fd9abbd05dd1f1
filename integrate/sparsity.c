#include "integrate/sparsity.h"

#include <string.h>

#include "base/memory.h"
#include "base/status.h"

enum { MOST_ENTRIES = 100000000 };

static rs_status check_places(const rs_pattern *pattern, rs_error *error) {
    const int size = pattern->size;
    if (size < 1 || size > MOST_ENTRIES || pattern->count < 0 || pattern->count > MOST_ENTRIES)
        return rs_fail(error, RS_BAD_INPUT,
                       "a sparse matrix has a size from 1 and nonzeros from 0, both up to %d, not "
                       "%d and %d",
                       MOST_ENTRIES, size, pattern->count);
    if (pattern->count && (!pattern->rows || !pattern->columns))
        return rs_fail(error, RS_BAD_INPUT, "the array '%s' is missing",
                       pattern->rows ? "columns" : "rows");
    for (int k = 0; k < pattern->count; k++) {
        const int row = pattern->rows[k], column = pattern->columns[k];
        if (row < 0 || row >= size || column < 0 || column >= size)
            return rs_fail(error, RS_BAD_INPUT,
                           "nonzero %d is in row %d and column %d, but indices go from 0 to %d", k,
                           row, column, size - 1);
    }
    return RS_OK;
}

static int *copy_indices(const int *indices, int count) {
    int *copy = RS_NEW(int, count);
    return count ? memcpy(copy, indices, (size_t)count * sizeof(int)) : copy;
}

rs_status rs_sparsity_new(rs_sparsity **result, int size, int nonzeros, const int *rows,
                          const int *columns, rs_error *error) {
    *result = NULL;
    const rs_pattern pattern = {size, nonzeros, rows, columns};
    const rs_status status = check_places(&pattern, error);
    if (status != RS_OK)
        return status;
    rs_sparsity *sparsity = *result = RS_NEW(rs_sparsity, 1);
    *sparsity = (rs_sparsity){.size = size,
                              .nonzeros = nonzeros,
                              .rows = copy_indices(rows, nonzeros),
                              .columns = copy_indices(columns, nonzeros)};
    sparsity->planned =
        size >= RS_LEAST_SPARSE_SIZE && rs_elimination_init(&sparsity->plan, &pattern);
    return RS_OK;
}

void rs_sparsity_free(rs_sparsity *sparsity) {
    if (!sparsity)
        return;
    rs_elimination_clear(&sparsity->plan);
    free(sparsity->rows);
    free(sparsity->columns);
    free(sparsity);
}
