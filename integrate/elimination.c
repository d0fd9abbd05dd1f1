#include "integrate/elimination.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>

#include "base/memory.h"

/* A dense factorisation makes n^3 / 3 updates, each about this many times faster. */
static const double dense_speed = 8;
static const double most_updates = 2e7;

/* Entries are numbered from 1, so that 0 ends a list and marks a free slot. */
typedef struct {
    int row, column;
    int next_in_row, next_in_column;
    int index; /* in the factors */
} entry;

/* Row and column k. */
typedef struct {
    int first_in_row, first_in_column;
    int in_row, in_column; /* entries off the diagonal, among the rows and columns left */
    int position;          /* in `order` */
} node;

/* The matrix while it is eliminated. */
typedef struct {
    int size, taken, entry_count;
    entry *entries; /* those off the diagonal */
    int *slots;     /* a hash table of them, at most half full */
    size_t slot_count;
    node *nodes;
    int *order;   /* the pivots taken, and then those left */
    int *winners; /* a tournament among the positions: [1] causes the fewest updates */
    int leaves;
    int *rows, *columns; /* of the entries in the current pivot's column and row */
    int row_count, column_count;
} graph;

static int *slot_of(const graph *g, int row, int column) {
    const uint64_t hash = ((uint64_t)row << 32 | (uint64_t)column) * 0x9E3779B97F4A7C15U;
    for (size_t k = (size_t)(hash >> 32);; k++) {
        int *slot = g->slots + (k & (g->slot_count - 1));
        if (!*slot || (g->entries[*slot].row == row && g->entries[*slot].column == column))
            return slot;
    }
}

static void double_capacity(graph *g) {
    g->slot_count *= 2;
    g->entries = rs_reallocate(g->entries, (g->slot_count / 2 + 1) * sizeof(entry));
    free(g->slots);
    g->slots = RS_NEW(int, g->slot_count);
    for (int k = 1; k <= g->entry_count; k++)
        *slot_of(g, g->entries[k].row, g->entries[k].column) = k;
}

static void add_entry(graph *g, int row, int column) {
    if (row == column || *slot_of(g, row, column))
        return;
    if ((size_t)g->entry_count == g->slot_count / 2)
        double_capacity(g);
    node *across = g->nodes + row, *down = g->nodes + column;
    const int k = ++g->entry_count;
    g->entries[k] = (entry){row, column, across->first_in_row, down->first_in_column, 0};
    *slot_of(g, row, column) = across->first_in_row = down->first_in_column = k;
    across->in_row++;
    down->in_column++;
}

/* Markowitz's count. */
static long updates_at(const graph *g, int position) {
    if (position < g->taken || position >= g->size)
        return LONG_MAX;
    const node *candidate = g->nodes + g->order[position];
    return (long)candidate->in_row * candidate->in_column;
}

static void update_tournament(graph *g, int position) {
    for (int k = (g->leaves + position) / 2; k > 0; k /= 2) {
        const int left = g->winners[2 * k], right = g->winners[2 * k + 1];
        g->winners[k] = updates_at(g, right) < updates_at(g, left) ? right : left;
    }
}

static void place_in_order(graph *g, int position, int pivot) {
    g->order[position] = pivot;
    g->nodes[pivot].position = position;
}

static void graph_init(graph *g, const rs_pattern *pattern) {
    const int n = pattern->size;
    *g = (graph){.size = n, .slot_count = 1, .leaves = 2};
    while (g->leaves < n)
        g->leaves *= 2;
    g->nodes = RS_NEW(node, n);
    g->order = RS_NEW(int, 3 * (size_t)n + 2 * (size_t)g->leaves);
    g->rows = g->order + n;
    g->columns = g->rows + n;
    g->winners = g->columns + n;
    double_capacity(g);
    for (int k = 0; k < pattern->count; k++)
        add_entry(g, pattern->rows[k], pattern->columns[k]);
    for (int k = 0; k < n; k++)
        place_in_order(g, k, k);
    for (int k = 0; k < g->leaves; k++)
        g->winners[g->leaves + k] = k;
    for (int k = 0; k < g->leaves; k += 2)
        update_tournament(g, k);
}

static void find_neighbours(graph *g, int position) {
    const node *pivot = g->nodes + g->order[position];
    g->row_count = g->column_count = 0;
    for (int k = pivot->first_in_column; k; k = g->entries[k].next_in_column)
        if (g->nodes[g->entries[k].row].position > position)
            g->rows[g->row_count++] = g->entries[k].row;
    for (int k = pivot->first_in_row; k; k = g->entries[k].next_in_row)
        if (g->nodes[g->entries[k].column].position > position)
            g->columns[g->column_count++] = g->entries[k].column;
}

/* Takes the pivot that causes the fewest updates, and adds its fill. */
static void take_pivot(graph *g) {
    const int position = g->taken++, best = g->winners[1], pivot = g->order[best];
    place_in_order(g, best, g->order[position]);
    place_in_order(g, position, pivot);
    find_neighbours(g, position);
    for (int j = 0; j < g->column_count; j++) {
        g->nodes[g->columns[j]].in_column--;
        for (int i = 0; i < g->row_count; i++)
            add_entry(g, g->rows[i], g->columns[j]);
    }
    for (int i = 0; i < g->row_count; i++)
        g->nodes[g->rows[i]].in_row--;
    update_tournament(g, position);
    update_tournament(g, best);
    for (int i = 0; i < g->row_count; i++)
        update_tournament(g, g->nodes[g->rows[i]].position);
    for (int j = 0; j < g->column_count; j++)
        update_tournament(g, g->nodes[g->columns[j]].position);
}

static int index_of(const graph *g, int row, int column) {
    return row == column ? g->nodes[row].position : g->entries[*slot_of(g, row, column)].index;
}

static void number_entry(rs_elimination *plan, graph *g, int index, int row, int column) {
    plan->row[index] = row;
    plan->column[index] = column;
    if (row != column)
        g->entries[*slot_of(g, row, column)].index = index;
}

/* Within a pivot's column or row, entries come in the order of the later pivots. */
static void number_entries(rs_elimination *plan, graph *g) {
    const int n = g->size;
    plan->lower[0] = n;
    for (int k = 0; k < n; k++)
        plan->lower[k + 1] = plan->lower[k] + g->nodes[g->order[k]].in_column;
    plan->upper[0] = plan->lower[n];
    for (int k = 0; k < n; k++)
        plan->upper[k + 1] = plan->upper[k] + g->nodes[g->order[k]].in_row;
    for (int k = 0; k < n; k++) {
        const int pivot = g->order[k];
        number_entry(plan, g, k, pivot, pivot);
        for (int e = g->nodes[pivot].first_in_row; e; e = g->entries[e].next_in_row) {
            node *earlier = g->nodes + g->entries[e].column;
            if (earlier->position < k)
                number_entry(plan, g, plan->lower[earlier->position + 1] - earlier->in_column--,
                             pivot, g->entries[e].column);
        }
        for (int e = g->nodes[pivot].first_in_column; e; e = g->entries[e].next_in_column) {
            node *earlier = g->nodes + g->entries[e].row;
            if (earlier->position < k)
                number_entry(plan, g, plan->upper[earlier->position + 1] - earlier->in_row--,
                             g->entries[e].row, pivot);
        }
    }
}

static void write_plan(rs_elimination *plan, graph *g, const rs_pattern *pattern, long updates) {
    const int n = plan->size = g->size;
    plan->count = n + g->entry_count;
    plan->row = RS_NEW(int, 2 * ((long)plan->count + n + 1) + pattern->count + updates);
    plan->column = plan->row + plan->count;
    plan->lower = plan->column + plan->count;
    plan->upper = plan->lower + n + 1;
    plan->listed = plan->upper + n + 1;
    int *target = plan->targets = plan->listed + pattern->count;
    number_entries(plan, g);
    for (int k = 0; k < pattern->count; k++)
        plan->listed[k] = index_of(g, pattern->rows[k], pattern->columns[k]);
    for (int k = 0; k < n; k++)
        for (int l = plan->lower[k]; l < plan->lower[k + 1]; l++)
            for (int u = plan->upper[k]; u < plan->upper[k + 1]; u++)
                *target++ = index_of(g, plan->row[l], plan->column[u]);
}

bool rs_elimination_init(rs_elimination *plan, const rs_pattern *pattern) {
    *plan = (rs_elimination){0};
    const long most = (long)fmin(most_updates, pow(pattern->size, 3) / 3 / dense_speed);
    graph g;
    graph_init(&g, pattern);
    long updates = 0;
    while (g.taken < g.size && (updates += updates_at(&g, g.winners[1])) <= most)
        take_pivot(&g);
    if (updates <= most)
        write_plan(plan, &g, pattern, updates);
    free(g.entries);
    free(g.slots);
    free(g.nodes);
    free(g.order);
    return updates <= most;
}

void rs_elimination_clear(rs_elimination *plan) {
    free(plan->row);
    plan->row = NULL;
}
