/* Finding a table's dense output, as rows or as coefficients of the powers of tau. */
#ifndef RS_IMPORT_ROLES_DENSE_H
#define RS_IMPORT_ROLES_DENSE_H

#include "import/roles/reading.h"

enum { RS_MOST_DENSE_ARRAYS = 4 };

typedef struct {
    rs_file_array rows; /* a row for each power and a column for each stage; none without terms */
    bool powers;        /* row k holds the coefficients of tau^(k + 1) */
    bool negated;       /* they are minus the rows of the table's form */
    const rs_file_array *arrays[RS_MOST_DENSE_ARRAYS]; /* that it was taken from */
} rs_found_dense;

/* With `stated`, the file is known to follow our own names, whatever its numbers. */
rs_found_dense rs_find_dense(rs_reading *reading, bool stated);

#endif
