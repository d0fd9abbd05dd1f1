/* Finding the vectors that hold the row sums of A, the nodes, and those of Gamma. */
#ifndef RS_IMPORT_ROLES_STORED_SUMS_H
#define RS_IMPORT_ROLES_STORED_SUMS_H

#include "import/roles/reading.h"

/* Takes `given` whatever its numbers. If that is NULL, takes the vector whose numbers are the sums,
 * or most of them, if there is one. */
void rs_find_sums(rs_reading *reading, rs_part sums, const rs_file_array *given);

/* Takes a vector whose name says that it holds the sums, although its numbers do not. */
void rs_take_named_sums(rs_reading *reading, rs_part sums);

#endif
