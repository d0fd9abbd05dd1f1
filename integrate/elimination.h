/* The symbolic part of a sparse LU factorisation: a pivot order that causes little fill, and the
 * elimination as lists of indices. */
#ifndef RS_INTEGRATE_ELIMINATION_H
#define RS_INTEGRATE_ELIMINATION_H

#include <stdbool.h>

/* The factors are one array of `count` entries, with their places in `row` and `column`. First
 * come the `size` pivots in order. Then come the entries of L, pivot k's column running from
 * lower[k] to lower[k + 1], and those of U, its row running from upper[k] to upper[k + 1]. */
typedef struct {
    int size, count;
    int *row, *column, *lower, *upper;
    int *targets; /* for each pivot, entry of its column and entry of its row: the entry updated */
} rs_elimination;

/* `pattern` is column-major; the diagonal is taken to be in it. False, with nothing to clear, if
 * memory runs out or there would be more than `most_updates`. */
bool rs_elimination_init(rs_elimination *plan, const bool *pattern, int size, long most_updates);
void rs_elimination_clear(rs_elimination *plan);

#endif
