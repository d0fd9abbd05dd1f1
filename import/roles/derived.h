/* Arrays that a file gives in another representation. */
#ifndef RS_IMPORT_ROLES_DERIVED_H
#define RS_IMPORT_ROLES_DERIVED_H

#include "import/roles/families.h"
#include "tableau/build.h"

/* Adds the quotients of arrays of numerators and denominators, the rows of a matrix of two sets
 * of weights, and the Butcher array of a method in Shu and Osher's form. What they were made from
 * gets a `whole`. */
void rs_add_derived_arrays(rs_array_list *list, rs_pool *pool);

/* Reports the rows of Shu and Osher's alpha that do not sum to 1. The Butcher tableau does not
 * depend on the first column, so it cannot show a wrong entry there. */
void rs_check_shu_osher_rows(rs_builder *builder, const rs_file_array *alpha);

#endif
