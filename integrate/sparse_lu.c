#include "integrate/sparse_lu.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "integrate/vectorised.h"

enum { GREATEST_SIZE = 20000, MOST_FAILURES = 20 };

static const double greatest_backward_error = 1e-12;

struct rs_sparse_lu {
    int size;
    int failures; /* more than successes, of late; at MOST_FAILURES a dense J is tried no more */
    const rs_sparsity *list;  /* NULL for a dense J */
    bool *pattern;            /* of a dense J so far */
    rs_elimination plan;      /* borrowed from `list`, if there is one */
    double *matrix, *factors; /* in the plan's order; the factors are L, 1 / D and U / D */
    double *work;             /* three vectors */
};

static bool allocate_factors(rs_sparse_lu *lu) {
    lu->matrix = calloc((size_t)lu->plan.count, 2 * sizeof(double));
    lu->factors = lu->matrix ? lu->matrix + lu->plan.count : NULL;
    return lu->matrix;
}

static rs_sparse_lu *new_lu(int size, const rs_sparsity *list) {
    rs_sparse_lu *lu = calloc(1, sizeof(rs_sparse_lu));
    if (!lu)
        return NULL;
    lu->size = size;
    lu->list = list;
    lu->work = calloc((size_t)size, 3 * sizeof(double));
    if (list)
        lu->plan = list->plan;
    else
        lu->pattern = calloc((size_t)size, (size_t)size * sizeof(bool));
    if (lu->work && (list ? allocate_factors(lu) : lu->pattern != NULL))
        return lu;
    rs_sparse_lu_free(lu);
    return NULL;
}

rs_sparse_lu *rs_sparse_lu_new(int size) {
    return size < RS_LEAST_SPARSE_SIZE || size > GREATEST_SIZE ? NULL : new_lu(size, NULL);
}

rs_sparse_lu *rs_sparse_lu_for_list(const rs_sparsity *sparsity) {
    return new_lu(sparsity->size, sparsity);
}

void rs_sparse_lu_free(rs_sparse_lu *lu) {
    if (!lu)
        return;
    if (!lu->list)
        rs_elimination_clear(&lu->plan);
    free(lu->pattern);
    free(lu->matrix);
    free(lu->work);
    free(lu);
}

RS_VECTORISED static long count_nonzeros(const double *x, int length) {
    long count = 0;
    for (int i = 0; i < length; i++)
        count += x[i] != 0;
    return count;
}

/* False if the Jacobian has an entry that the plan has no place for. */
static bool gather(rs_sparse_lu *lu, const double *jacobian) {
    const rs_elimination *plan = &lu->plan;
    for (int k = 0; k < plan->count; k++)
        lu->matrix[k] = jacobian[plan->row[k] + plan->column[k] * lu->size];
    return count_nonzeros(lu->matrix, plan->count) == count_nonzeros(jacobian, lu->size * lu->size);
}

static void scatter(rs_sparse_lu *lu, const double *values) {
    memset(lu->matrix, 0, (size_t)lu->plan.count * sizeof(double));
    for (int k = 0; k < lu->list->nonzeros; k++)
        lu->matrix[lu->plan.listed[k]] += values[k];
}

static bool plan_pattern(rs_sparse_lu *lu) {
    const int n = lu->size;
    int *rows = NULL, *columns = NULL, count = 0;
    for (int k = 0; k < n * n; k++)
        if (lu->pattern[k]) {
            RS_GROW(int, rows, count)[count] = k % n;
            RS_GROW(int, columns, count)[count] = k / n;
            count++;
        }
    const bool planned = rs_elimination_init(&lu->plan, &(rs_pattern){n, count, rows, columns});
    free(rows);
    free(columns);
    return planned;
}

static bool extend_pattern(rs_sparse_lu *lu, const double *jacobian) {
    for (int k = 0; k < lu->size * lu->size; k++)
        lu->pattern[k] |= jacobian[k] != 0;
    rs_elimination_clear(&lu->plan);
    free(lu->matrix);
    lu->matrix = NULL;
    if (plan_pattern(lu) && allocate_factors(lu))
        return gather(lu, jacobian);
    lu->failures = MOST_FAILURES;
    return false;
}

/* A zero pivot leaves NaN or infinity, which fails the test of the residual. */
static void eliminate(double *factors, const rs_elimination *plan) {
    const int *targets = plan->targets;
    for (int k = 0; k < plan->size; k++) {
        const double reciprocal = factors[k] = 1 / factors[k];
        double *row = factors + plan->upper[k];
        const int length = plan->upper[k + 1] - plan->upper[k];
        for (int l = plan->lower[k]; l < plan->lower[k + 1]; l++, targets += length) {
            const double multiplier = factors[l] *= reciprocal;
            for (int u = 0; u < length; u++)
                factors[targets[u]] -= multiplier * row[u];
        }
        for (int u = 0; u < length; u++)
            row[u] *= reciprocal;
    }
}

void rs_sparse_lu_solve(double *x, const rs_sparse_lu *lu) {
    const double *restrict factors = lu->factors;
    const int *row = lu->plan.row, *column = lu->plan.column, n = lu->size;
    for (int k = n, end = lu->plan.upper[0]; k < end; k++)
        x[row[k]] -= factors[k] * x[column[k]];
    for (int k = n - 1; k >= 0; k--) {
        double sum = x[row[k]] * factors[k];
        for (int u = lu->plan.upper[k + 1] - 1; u >= lu->plan.upper[k]; u--)
            sum -= factors[u] * x[column[u]];
        x[row[k]] = sum;
    }
}

/* |b - A x| <= error (|A| |x| + |b|) in every row, which no scaling of rows or columns changes
 * (Oettli and Prager). */
static bool solves_accurately(rs_sparse_lu *lu, const double *b) {
    const int n = lu->size;
    double *x = lu->work, *residual = x + n, *bound = residual + n;
    for (int i = 0; i < n; i++) {
        x[i] = residual[i] = b[i];
        bound[i] = fabs(b[i]);
    }
    rs_sparse_lu_solve(x, lu);
    for (int k = 0; k < lu->plan.count; k++) {
        const double term = lu->matrix[k] * x[lu->plan.column[k]];
        residual[lu->plan.row[k]] -= term;
        bound[lu->plan.row[k]] += fabs(term);
    }
    for (int i = 0; i < n; i++)
        if (!(fabs(residual[i]) <= greatest_backward_error * bound[i] + DBL_MIN &&
              isfinite(bound[i])))
            return false;
    return true;
}

bool rs_sparse_lu_factor(rs_sparse_lu *lu, const double *diagonal, double scale,
                         const double *jacobian, const double *probe) {
    if (lu->list)
        scatter(lu, jacobian);
    else if (lu->failures >= MOST_FAILURES ||
             !((lu->matrix && gather(lu, jacobian)) || extend_pattern(lu, jacobian)))
        return false;
    for (int k = 0; k < lu->plan.count; k++)
        lu->matrix[k] *= scale;
    for (int k = 0; k < lu->size; k++)
        lu->matrix[k] += diagonal[lu->plan.row[k]];
    memcpy(lu->factors, lu->matrix, (size_t)lu->plan.count * sizeof(double));
    eliminate(lu->factors, &lu->plan);
    const bool accurate = solves_accurately(lu, probe);
    lu->failures += accurate ? -(lu->failures > 0) : 1;
    return accurate;
}
