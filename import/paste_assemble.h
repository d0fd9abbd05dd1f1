/* From the variables of a text to a table: which belong together, and what each one is. */
#ifndef RS_IMPORT_PASTE_ASSEMBLE_H
#define RS_IMPORT_PASTE_ASSEMBLE_H

#include "import/paste_marker.h"
#include "import/paste_scope.h"
#include "tableau/build.h"

/* The variables of one group that share a prefix and a precision, and include a matrix. */
typedef struct {
    int group;
    const rs_variable *matrix; /* the first variable of its stage matrix */
    char *name;
    bool named; /* by the file, not by its position */
} rs_candidate;

/* An array under its word, with scalars such as a21, a31 joined and indices counted from 0. */
typedef struct {
    rs_word word;
    rs_block block;
    const char *code; /* the digits in the name of a vector such as b2; else empty */
    bool scalars;     /* joined from scalars */
    bool used;
    int changed_line;
} rs_item;

typedef struct {
    rs_builder build;
    const rs_scope *scope;
    const rs_candidate *candidate;
    const rs_marker *marker;
    const rs_load_options *options;
    rs_item *items;
    int count;
    rs_text names; /* which name became what */
    bool rodas;    /* the last rows were left to the convention of RODAS */
} rs_assembly;

/* Returns their number. The caller frees each name and the array. */
int rs_find_candidates(rs_candidate **candidates, const rs_scope *scope, const rs_marker *marker);

/* Whether the variable is one of the candidate's own. */
bool rs_candidate_owns(const rs_candidate *candidate, const rs_variable *variable);

/* Fills the assembly's items. */
rs_status rs_gather_items(rs_assembly *assembly);

/* Builds the table. The caller sets `build` and the members down to `options`. */
rs_status rs_assemble(rs_tableau **table, rs_assembly *assembly);

/* Marks the item as used for `role`, and says so in the account of the reading. */
void rs_assembly_use(rs_assembly *assembly, rs_item *item, const char *role);

/* The conventions by which solvers leave things out or store them otherwise. */

/* The last rows of a, and m and e, of a stiffly accurate method. `given_rows` are in the file. */
void rs_imply_rodas(rs_assembly *assembly, int given_rows);

/* Row sums that the file leaves out while it gives others. */
void rs_imply_row_sums(rs_assembly *assembly);

/* The embedded row holds the other of weights and differences: makes it what the form needs. */
rs_status rs_imply_difference(rs_assembly *assembly);

/* Dense output from coefficients of tau, tau^2, ... for each stage. */
rs_status rs_imply_dense_from_powers(rs_assembly *assembly, rs_item *item);

/* Compares KPP's ros_NewF with the rows of a. */
void rs_check_new_evaluations(rs_assembly *assembly, rs_item *item);

/* Compares `table` with its copies in lower precisions, most precise first, and adds a conflict
 * for each entry that differs by more than their rounding. `precisions` are the copies' ranks from
 * rs_precision_named. */
void rs_compare_copies(rs_tableau *table, rs_tableau *const *copies, const int *precisions,
                       int count);

/* Whether the two have one shape, and most of their entries in common. */
bool rs_tables_resemble(const rs_tableau *table, const rs_tableau *other);

#endif
