/* The symbolic part of a sparse LU factorisation: a pivot order that causes little fill, and the
 * elimination as lists of indices. Time and memory follow the number of updates, not the size. */
#ifndef RS_INTEGRATE_ELIMINATION_H
#define RS_INTEGRATE_ELIMINATION_H

#include <stdbool.h>

/* The places of a square matrix that may be other than zero. A place may be listed twice. */
typedef struct {
    int size, count;
    const int *rows, *columns;
} rs_pattern;

/* The factors are one array of `count` entries, with their places in `row` and `column`. First
 * come the `size` pivots in order. Then come the entries of L, pivot k's column running from
 * lower[k] to lower[k + 1], and those of U, its row running from upper[k] to upper[k + 1]. */
typedef struct {
    int size, count;
    int *row, *column, *lower, *upper;
    int *targets; /* for each pivot, entry of its column and entry of its row: the entry updated */
    int *listed;  /* for each place of the pattern, its entry */
} rs_elimination;

/* The diagonal is taken to be in the pattern. False, with nothing to clear, if there is so much
 * fill that a dense factorisation is faster. */
bool rs_elimination_init(rs_elimination *plan, const rs_pattern *pattern);
void rs_elimination_clear(rs_elimination *plan);

#endif
