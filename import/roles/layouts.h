/* The ways in which an array may store a square matrix. */
#ifndef RS_IMPORT_ROLES_LAYOUTS_H
#define RS_IMPORT_ROLES_LAYOUTS_H

#include "import/roles/array.h"

typedef struct {
    rs_file_array matrix; /* row i is stage i; it need not be square */
    int rows;             /* up to the last that is not zero */
    int most_stages;      /* that the array has room for */

    /* The parts of a whole Butcher array, which have no terms otherwise. */
    rs_file_array nodes, weights[2];

    double cost;      /* how far it is from what the shape suggests; 0 for that */
    const char *note; /* for the report, or NULL */
    bool transposed;  /* a square matrix with rows and columns exchanged */
} rs_layout;

enum { RS_MOST_LAYOUTS = 48 };

/* Returns their number. */
int rs_find_layouts(rs_layout layouts[RS_MOST_LAYOUTS], const rs_file_array *array, rs_pool *pool);

/* Nothing counts above the diagonal, nor on it if `strictly`. */
bool rs_is_lower_triangular(const rs_file_array *matrix, bool strictly);

/* A row that has lost or gained an entry shifts the rest, so the rows of a list must all be of one
 * length, or each one longer than the last. Returns the odd row and its proper length, or -1. */
int rs_find_odd_row(const rs_file_array *matrix, int *wanted);

#endif
