/* Filling in what a program leaves out of its matrices. The table of layouts names these. */
#ifndef RS_IMPORT_ROLES_COMPLETION_H
#define RS_IMPORT_ROLES_COMPLETION_H

#include "import/roles/reading.h"

/* False if the file leaves out no such thing, or lacks what it takes. */
typedef bool rs_completion(rs_reading *reading);

/* The diagonal of A is a vector or one gamma; in the second, the first stage is explicit. */
rs_completion rs_complete_diagonal, rs_complete_diagonal_after_first;

/* Gamma has its diagonal, or takes it from gamma. The transformed form takes its gamma. */
rs_completion rs_complete_gamma;

/* The same, and each missing last row of the stage matrix is the one before, which saves an
 * evaluation of f; or the one before followed by 1, as in RODAS. */
rs_completion rs_complete_repeated_rows, rs_complete_rodas_rows;

#endif
