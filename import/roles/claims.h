/* The orders that a file claims for a table. */
#ifndef RS_IMPORT_ROLES_CLAIMS_H
#define RS_IMPORT_ROLES_CLAIMS_H

#include "import/roles/reading.h"

typedef struct {
    rs_claims orders;
    const rs_file_array *ode, *embedded_ode; /* the variables that make the claims, or NULL */
} rs_found_claims;

/* Adds to `stated` what the variables beside the table claim. A claim beyond the limit becomes the
 * reading's problem. `one_method` says that the group holds no other method. */
rs_found_claims rs_find_claims(rs_reading *reading, rs_claims stated, bool one_method);

#endif
