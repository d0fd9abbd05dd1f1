/* The layouts: which arrays a program keeps, and how they become a tableau. */
#ifndef RS_IMPORT_ROLES_LAYOUTS_H
#define RS_IMPORT_ROLES_LAYOUTS_H

#include "import/roles/completion.h"
#include "import/roles/storage.h"
#include "import/roles/weights.h"

typedef struct {
    rs_unpacker *unpack; /* NULL: its matrices may be stored in any way that rs_unpack_all knows */
    int variants;        /* of `unpack`, or else of `weights` */
    rs_form coupled;     /* the form of a Rosenbrock table; AUTO for a Runge-Kutta table */
    rs_completion *complete; /* or NULL */
    rs_weights_finder *weights;
} rs_layout;

/* In order of preference. It ends with a row that has no `weights`. */
extern const rs_layout rs_layouts[];

enum { RS_MOST_UNPACKED = 24 };

/* The matrices that an array gives under the first rows of the table, which take one array and a
 * vector of weights. They live in the search's pool. Returns their number. */
int rs_unpack_all(rs_unpacked **results, const rs_file_array *array, const rs_search *search);

#endif
