/* Arrays that a file gives in another representation. */
#ifndef RS_IMPORT_ROLES_DERIVED_H
#define RS_IMPORT_ROLES_DERIVED_H

#include "import/roles/families.h"

/* Adds the quotients of arrays of numerators and denominators, the rows of a matrix of two sets
 * of weights, and the Butcher array of a method in Shu and Osher's form. What they were made from
 * gets a `whole`. */
void rs_add_derived_arrays(rs_array_list *list, rs_pool *pool);

#endif
