/* Arrays that a file spreads over several variables, or packs into one. */
#ifndef RS_IMPORT_ROLES_FAMILIES_H
#define RS_IMPORT_ROLES_FAMILIES_H

#include "import/roles/array.h"

typedef struct {
    rs_file_array **items;
    int count;
} rs_array_list;

/* Adds a copy that lives in the pool. Release `items` with free. */
rs_file_array *rs_array_list_add(rs_array_list *list, const rs_file_array *array, rs_pool *pool);

/* Adds the arrays that numbered variables make up: a21, a31, ... or b1, b2, ... or the rows a2,
 * a3, ... Their members get a `whole`. `prefix` is as for rs_name_parse. */
void rs_gather_families(rs_array_list *list, const char *prefix, rs_pool *pool);

/* Adds the quotients of arrays of numerators and denominators, and the rows of a matrix of two sets
 * of weights. What they were made from gets a `whole`. */
void rs_add_derived_arrays(rs_array_list *list, rs_pool *pool);

/* A stepper whose loop leaves out the first or the last stage keeps that entry apart, as in B1 and
 * B2end, or Bᵢ and Bₗ. This makes each such list the whole vector B. */
void rs_join_continued_lists(rs_array_list *list, const char *prefix, rs_pool *pool);

#endif
