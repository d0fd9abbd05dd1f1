#include "integrate/elimination.h"

#include <stddef.h>
#include <stdlib.h>

/* The matrix while it is eliminated. */
typedef struct {
    int size;
    int *place;              /* column-major: 1 + the index of an entry, or 0 outside the pattern */
    int *in_row, *in_column; /* entries off the diagonal, among the rows and columns left */
    int *order;              /* the pivots taken, and then those left */
    int *rows, *columns;     /* of the entries in the current pivot's column and row */
    int row_count, column_count;
} graph;

static inline int *place_of(const graph *g, int row, int column) {
    return g->place + row + (size_t)column * (size_t)g->size;
}

static inline void add_entry(graph *g, int row, int column) {
    if (*place_of(g, row, column))
        return;
    *place_of(g, row, column) = 1;
    g->in_row[row]++;
    g->in_column[column]++;
}

static void find_neighbours(graph *g, int k) {
    const int pivot = g->order[k];
    int rows = 0, columns = 0;
    for (int later = k + 1; later < g->size; later++) {
        const int other = g->rows[rows] = g->columns[columns] = g->order[later];
        rows += *place_of(g, other, pivot) != 0;
        columns += *place_of(g, pivot, other) != 0;
    }
    g->row_count = rows;
    g->column_count = columns;
}

/* Takes the pivot that causes the fewest updates, adds its fill and returns their number. */
static long take_pivot(graph *g, int k) {
    int best = k;
    long fewest = -1;
    for (int later = k; later < g->size; later++) {
        const long updates = (long)g->in_row[g->order[later]] * g->in_column[g->order[later]];
        if (fewest < 0 || updates < fewest) {
            fewest = updates;
            best = later;
        }
    }
    const int pivot = g->order[best];
    g->order[best] = g->order[k];
    g->order[k] = pivot;
    find_neighbours(g, k);
    for (int j = 0; j < g->column_count; j++) {
        g->in_column[g->columns[j]]--;
        for (int i = 0; i < g->row_count; i++)
            add_entry(g, g->rows[i], g->columns[j]);
    }
    for (int i = 0; i < g->row_count; i++)
        g->in_row[g->rows[i]]--;
    return fewest;
}

static void number_entry(rs_elimination *plan, const graph *g, int index, int row, int column) {
    plan->row[index] = row;
    plan->column[index] = column;
    *place_of(g, row, column) = index + 1;
}

static bool write_plan(rs_elimination *plan, graph *g, int in_lower, long updates) {
    const int n = plan->size;
    plan->row = calloc(2 * (size_t)(plan->count + n + 1) + (size_t)updates, sizeof(int));
    if (!plan->row)
        return false;
    plan->column = plan->row + plan->count;
    plan->lower = plan->column + plan->count;
    plan->upper = plan->lower + n + 1;
    int *target = plan->targets = plan->upper + n + 1;
    plan->lower[0] = n;
    plan->upper[0] = n + in_lower;
    for (int k = 0; k < n; k++) {
        const int pivot = g->order[k];
        find_neighbours(g, k);
        number_entry(plan, g, k, pivot, pivot);
        for (int i = 0; i < g->row_count; i++)
            number_entry(plan, g, plan->lower[k] + i, g->rows[i], pivot);
        for (int j = 0; j < g->column_count; j++)
            number_entry(plan, g, plan->upper[k] + j, pivot, g->columns[j]);
        plan->lower[k + 1] = plan->lower[k] + g->row_count;
        plan->upper[k + 1] = plan->upper[k] + g->column_count;
    }
    for (int k = 0; k < n; k++)
        for (int l = plan->lower[k]; l < plan->lower[k + 1]; l++)
            for (int u = plan->upper[k]; u < plan->upper[k + 1]; u++)
                *target++ = *place_of(g, plan->row[l], plan->column[u]) - 1;
    return true;
}

bool rs_elimination_init(rs_elimination *plan, const bool *pattern, int size, long most_updates) {
    *plan = (rs_elimination){.size = size, .count = size};
    const size_t n = (size_t)size;
    int *memory = calloc(n + 5, n * sizeof(int));
    if (!memory)
        return false;
    graph g = {size,           memory + 5 * n, memory, memory + n, memory + 2 * n,
               memory + 3 * n, memory + 4 * n, 0,      0};
    for (int j = 0; j < size; j++) {
        g.order[j] = j;
        *place_of(&g, j, j) = 1;
        for (int i = 0; i < size; i++)
            if (*pattern++)
                add_entry(&g, i, j);
    }
    long updates = 0;
    int in_lower = 0;
    for (int k = 0; k < size && updates <= most_updates; k++) {
        updates += take_pivot(&g, k);
        in_lower += g.row_count;
        plan->count += g.row_count + g.column_count;
    }
    const bool planned = updates <= most_updates && write_plan(plan, &g, in_lower, updates);
    free(memory);
    return planned;
}

void rs_elimination_clear(rs_elimination *plan) {
    free(plan->row);
    plan->row = NULL;
}
