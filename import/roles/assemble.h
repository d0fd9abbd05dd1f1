/* From a reading to its exact table: its claims, its dense output, and any cause to refuse it. */
#ifndef RS_IMPORT_ROLES_ASSEMBLE_H
#define RS_IMPORT_ROLES_ASSEMBLE_H

#include "import/roles/marker.h"
#include "import/roles/reading.h"

typedef struct {
    rs_claims orders;
    const rs_file_array *ode, *embedded_ode; /* the variables that make the claims, or NULL */
} rs_found_claims;

/* Adds to `stated` what the variables beside the table claim. A claim beyond the limit becomes the
 * reading's problem. `one_method` says that the group holds no other method. */
rs_found_claims rs_find_claims(rs_reading *reading, rs_claims stated, bool one_method);

enum { RS_MOST_DENSE_ARRAYS = 4 };

typedef struct {
    rs_file_array rows; /* a row for each power and a column for each stage; none without terms */
    bool powers;        /* row k holds the coefficients of tau^(k + 1) */
    bool negated;       /* they are minus the rows of the table's form */
    const rs_file_array *arrays[RS_MOST_DENSE_ARRAYS]; /* that it was taken from */
} rs_found_dense;

/* With `stated`, the file is known to follow our own names, whatever its numbers. */
rs_found_dense rs_find_dense(rs_reading *reading, bool stated);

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

#define RS_USE_PROBE "rowsmith probe judges a running solver, whatever it stores"

/* Gives the reading a problem unless the check of its table can be trusted. `declared` says that
 * the user, a marker line or Butcher's layout vouches for there being a table. */
void rs_find_refusal(rs_assembly *assembly, const rs_group *group, const rs_source *source,
                     bool declared);

#endif
