/* Making the exact table of a reading, with the account of how it was read. */
#ifndef RS_IMPORT_ROLES_ASSEMBLE_H
#define RS_IMPORT_ROLES_ASSEMBLE_H

#include "import/roles/claims.h"
#include "import/roles/dense.h"
#include "import/roles/marker.h"

typedef struct {
    rs_reading *reading;
    rs_found_claims claims;
    rs_found_dense dense;
    const rs_marker *marker;
    rs_scheme scheme; /* the user's choice, or AUTO */
    const char *origin;
    bool unexplained_first_order; /* which is a fault */
} rs_assembly;

/* The reading has weights and no unknown term. The scheme stays AUTO where it is row or da. */
rs_status rs_assemble(rs_tableau **result, const rs_assembly *assembly, rs_error *error);

/* Whether the array has a role in the table. */
bool rs_assembly_uses(const rs_assembly *assembly, const rs_file_array *array);

#endif
