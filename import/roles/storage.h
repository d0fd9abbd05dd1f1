/* The ways in which one array may store a square matrix. The table of layouts names them. */
#ifndef RS_IMPORT_ROLES_STORAGE_H
#define RS_IMPORT_ROLES_STORAGE_H

#include "import/roles/reading.h"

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

#endif
