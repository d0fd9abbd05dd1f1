/* A table as plain arrays: making one, and reading its entries.
 *
 * An array goes by its key in a tableau file. The classical form has "alpha", "gamma", "b", "bhat"
 * and "dense", and the transformed form has "a", "c", "gamma", "m", "e" and "h". The keys of a pair
 * start with "explicit." or "implicit.". A matrix is stored by rows, with a column for each stage;
 * a vector is one row, and the transformed form's "gamma" is one number. */
#ifndef ROWSMITH_ARRAYS_H
#define ROWSMITH_ARRAYS_H

#include "rowsmith/tableau_type.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Set either `values` or `texts`. */
typedef struct {
    const char *key;
    int rows;
    const double *values;     /* each stands for the shortest decimal that rounds to it */
    const char *const *texts; /* exact, such as "1/3" or "1 - sqrt(2)/2" */
} rs_named_array;

/* Copies the arrays into a new table, whose form follows from their keys. */
RS_API rs_status rs_tableau_create(rs_tableau **table, const char *name, rs_scheme scheme,
                                   int stages, const rs_named_array *arrays, int count,
                                   rs_error *error);

/* 0 if the table has no array of that key. rs_tableau_convert gives those of the other form. */
RS_API int rs_tableau_rows(const rs_tableau *table, const char *key);

/* An entry with all its digits, good until the table is freed; NULL if there is no such entry.
 * Indices start at 0. */
RS_API const char *rs_tableau_entry_text(const rs_tableau *table, const char *key, int row,
                                         int column);

/* The double nearest to an entry; NaN if there is no such entry. */
RS_API double rs_tableau_entry_value(const rs_tableau *table, const char *key, int row, int column);

/* An entry as "NUMERATOR/DENOMINATOR" or a whole number. NULL if there is no such entry, or if it
 * holds an inexact square root. Release it with rs_free. */
RS_API char *rs_tableau_entry_fraction(const rs_tableau *table, const char *key, int row,
                                       int column);

#ifdef __cplusplus
}
#endif
#endif
