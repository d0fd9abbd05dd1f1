/* Arrays that a file gives in another representation. */
#ifndef RS_IMPORT_ROLES_DERIVED_H
#define RS_IMPORT_ROLES_DERIVED_H

#include "import/roles/families.h"

/* Adds the quotients of arrays of numerators and denominators, and the rows of a matrix of two sets
 * of weights. What they were made from gets a `whole`. */
void rs_add_derived_arrays(rs_array_list *list, rs_pool *pool);

/* A stepper whose loop leaves out the first or the last stage keeps that entry apart, as in B1 and
 * B2end, or Bᵢ and Bₗ. This makes each such list the whole vector B. */
void rs_join_continued_lists(rs_array_list *list, const char *prefix, rs_pool *pool);

#endif
