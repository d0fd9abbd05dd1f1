#include "check/prove/elimination.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"

void rs_fact_elimination_clear(rs_fact_elimination *elimination) {
    rs_fact_elimination_undo(elimination, 0, 0);
    free(elimination->rows);
    free(elimination->facts);
}

void rs_fact_elimination_undo(rs_fact_elimination *elimination, int rows, int facts) {
    while (elimination->row_count > rows) {
        const rs_eliminated_row *row = &elimination->rows[--elimination->row_count];
        elimination->facts[row->pivot].closed = false;
        free(row->facts);
        free(row->factors);
    }
    while (elimination->fact_count > facts)
        free(elimination->facts[--elimination->fact_count].gradient);
}

static void grow_to(rs_fact_elimination *elimination, int count) {
    while (elimination->fact_count < count) {
        RS_GROW(rs_fact_state, elimination->facts, elimination->fact_count);
        elimination->facts[elimination->fact_count++] = (rs_fact_state){0};
    }
}

static double largest_of(const double *row, int count) {
    double largest = 0;
    for (int k = 0; k < count; k++)
        largest = fabs(row[k]) > largest ? fabs(row[k]) : largest;
    return largest;
}

static void keep_row(rs_fact_elimination *elimination, const double *row, int count, int pivot,
                     double noise) {
    rs_eliminated_row kept = {.pivot = pivot};
    for (int k = 0; k < count; k++)
        if (k != pivot && fabs(row[k]) > noise) {
            RS_GROW(int, kept.facts, kept.count);
            RS_GROW(double, kept.factors, kept.count);
            kept.facts[kept.count] = k;
            kept.factors[kept.count++] = row[k] / row[pivot];
        }
    RS_GROW(rs_eliminated_row, elimination->rows, elimination->row_count);
    elimination->rows[elimination->row_count++] = kept;
    elimination->facts[pivot].closed = true;
}

int rs_eliminate_fact(rs_fact_elimination *elimination, double *row, int count, double tolerance) {
    grow_to(elimination, count);
    double scale = fmax(1, largest_of(row, count));
    for (int k = 0; k < elimination->row_count; k++) {
        const rs_eliminated_row *earlier = &elimination->rows[k];
        const double factor = row[earlier->pivot];
        if (factor == 0)
            continue;
        scale = fmax(scale, fabs(factor));
        row[earlier->pivot] = 0;
        for (int j = 0; j < earlier->count; j++)
            row[earlier->facts[j]] -= factor * earlier->factors[j];
    }
    const double largest = largest_of(row, count);
    if (!(largest > tolerance * scale))
        return -1;
    int pivot = 0;
    while (fabs(row[pivot]) < largest / 2)
        pivot++;
    keep_row(elimination, row, count, pivot, 1e-15 * scale);
    return pivot;
}

int rs_open_facts(int *open, rs_fact_elimination *elimination, int count) {
    grow_to(elimination, count);
    int open_count = 0;
    for (int k = 0; k < count; k++)
        if (!elimination->facts[k].closed)
            open[open_count++] = k;
    return open_count;
}

/* A gradient is scaled down to length 1 but never up, since a short one may be noise. */
static void set_gradient(rs_fact_state *state, const rs_polynomial *number, rs_values *values,
                         int length) {
    arb_ptr balls = _arb_vec_init(length);
    rs_add_gradient(balls, values, number);
    state->gradient = RS_NEW(double, length);
    state->gradient_length = length;
    for (int k = 0; k < length; k++)
        state->gradient[k] = rs_arb_midpoint(balls + k);
    const double scale = fmax(1e-3, largest_of(state->gradient, length));
    for (int k = 0; k < length; k++)
        state->gradient[k] /= scale;
    _arb_vec_clear(balls, length);
}

/* Spoils the matrix. Columns that are marked in `order` come first. */
static int pivoted_rank(lapack_int *order, double *matrix, int m, int n, double tolerance) {
    const int most = FLINT_MIN(m, n);
    double *reflectors = RS_NEW(double, most + 1);
    int rank = 0;
    if (most > 0 && LAPACKE_dgeqp3(LAPACK_COL_MAJOR, m, n, matrix, m, order, reflectors) == 0)
        while (rank < most && fabs(matrix[rank * m + rank]) > tolerance)
            rank++;
    free(reflectors);
    return rank;
}

int rs_jacobian_rank(int *columns, rs_fact_elimination *elimination, const int *open,
                     int open_count, const rs_facts *facts, rs_values *values, int unknown_count,
                     int first_preferred, double tolerance) {
    const int m = open_count, n = unknown_count, preferred = n - first_preferred;
    double *jacobian = RS_NEW(double, m *(n + preferred) + 1), *copy = jacobian + m * n;
    for (int i = 0; i < m; i++) {
        rs_fact_state *state = &elimination->facts[open[i]];
        if (!state->gradient)
            set_gradient(state, &facts->items[open[i]].number, values, n);
        for (int j = 0; j < FLINT_MIN(state->gradient_length, n); j++)
            jacobian[j * m + i] = state->gradient[j];
    }
    lapack_int *order = RS_NEW(lapack_int, n + preferred + 1), *first = order + n;
    memcpy(copy, jacobian + m * first_preferred, (size_t)(m * preferred) * sizeof(double));
    for (int k = pivoted_rank(first, copy, m, preferred, sqrt(tolerance)); k-- > 0;)
        order[first_preferred + first[k] - 1] = 1;
    const int rank = pivoted_rank(order, jacobian, m, n, tolerance);
    for (int j = 0; j < n; j++)
        columns[j] = order[j] - 1;
    free(order);
    free(jacobian);
    return rank;
}
