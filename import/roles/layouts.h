/* The layouts: which arrays a program keeps, and how they become a tableau. */
#ifndef RS_IMPORT_ROLES_LAYOUTS_H
#define RS_IMPORT_ROLES_LAYOUTS_H

#include "import/roles/reading.h"

/* ---- storage.c: the ways in which one array may store a square matrix. */

/* False if the array is not stored in this way. `variant` counts from 0. */
typedef bool rs_unpacker(rs_unpacked *result, const rs_file_array *array, int variant,
                         const rs_search *search);

/* These take a matrix, or a flat list of its rows in one of RS_FLAT_SHAPES variants. */
enum { RS_FLAT_SHAPES = 4 };
rs_unpacker rs_unpack_full, rs_unpack_without_first_row, rs_unpack_from_index_one,
    rs_unpack_beside_nodes;

/* Variant 0 leaves out the diagonal, and variant 1 includes it. */
rs_unpacker rs_unpack_packed_rows, rs_unpack_packed_columns;

/* A flat square in the order that its language does not use, and a matrix by columns. The second
 * has the first row as variant 0, and lacks it as variant 1. */
rs_unpacker rs_unpack_flat_other_way, rs_unpack_transposed;

/* A row that has lost or gained an entry shifts the rest, so the rows of a list must all be of one
 * length, or each one longer than the last. Returns the odd row and its proper length, or -1. */
int rs_find_odd_row(const rs_file_array *matrix, int *wanted);

/* ---- stored_forms.c: the forms of tableau/stored_form.h, given alpha, A or gamma1. */

/* For these the variant chooses the second vector, among those of a fitting length. */
enum { RS_MOST_PARTNERS = 8 };
rs_unpacker rs_unpack_2n, rs_unpack_2r, rs_unpack_2c;

rs_unpacker rs_unpack_shu_osher, rs_unpack_3s;

/* Whether an array that cannot be a stage matrix may yet be the first of such a form. */
bool rs_may_start_stored_form(const rs_file_array *array);

/* ---- completion.c: what a program leaves out of its matrices. */

/* False if the file leaves out no such thing, or lacks what it takes. */
typedef bool rs_completion(rs_reading *reading);

/* The diagonal of A is a vector or one gamma; in the second, the first stage is explicit. */
rs_completion rs_complete_diagonal, rs_complete_diagonal_after_first;

/* Gamma has its diagonal, or takes it from gamma. The transformed form takes its gamma. */
rs_completion rs_complete_gamma;

/* The same, and each missing last row of the stage matrix is the one before, which saves an
 * evaluation of f; or the one before followed by 1, as in RODAS. */
rs_completion rs_complete_repeated_rows, rs_complete_rodas_rows;

/* ---- weights.c: where the weights come from. */

/* False if the weights cannot be there. */
typedef bool rs_weights_finder(rs_reading *reading, int variant, const rs_search *search);

/* The vector that its name or its numbers show to be the weights. Without one the reading stands,
 * with no weights, so that it can be refused for that. */
rs_weights_finder rs_weights_in_vector;

/* The others do not fit a file that has a vector named as the weights. */

/* Those of the implicit table of a pair. */
rs_weights_finder rs_weights_of_partner;

/* The last stage, as in a stiffly accurate or FSAL method. Stages beyond those of the error
 * estimate serve dense output; the two variants are then the rows round its end. */
rs_weights_finder rs_weights_in_last_row;

/* One row under the stages, or as variant 1 two rows. */
rs_weights_finder rs_weights_under_matrix;

/* m is the last row of a followed by 1. */
rs_weights_finder rs_weights_as_in_rodas;

/* The result of the stored form's own formulas, whatever else the file holds. */
rs_weights_finder rs_weights_of_stored_form;

/* Whether a companion's name says that it holds the weights, in a table of this form. */
bool rs_names_weights(const rs_companion *companion, rs_form form);

/* ---- layouts.c: the table. */

typedef struct {
    rs_unpacker *unpack; /* NULL: its matrices may be stored in any way that rs_unpack_all knows */
    int variants;        /* of `unpack`, or else of `weights` */
    rs_form coupled;     /* the form of a Rosenbrock table; AUTO for a Runge-Kutta table */
    rs_completion *complete; /* or NULL */
    rs_weights_finder *weights;
} rs_layout;

/* In order of preference. It ends with a row that has no `weights`. */
extern const rs_layout rs_layouts[];

enum { RS_MOST_UNPACKED = 24 };

/* The matrices that an array gives under the first rows of the table, which take one array and a
 * vector of weights. They live in the search's pool. Returns their number. */
int rs_unpack_all(rs_unpacked **results, const rs_file_array *array, const rs_search *search);

/* ---- search.c: trying every layout on one matrix, to keep what the rule prefers. */

/* False if no layout fits the shapes. Otherwise clear the reading. */
bool rs_find_reading(rs_reading *best, const rs_search *search);

#endif
