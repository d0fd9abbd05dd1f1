/* A numeric scalar, vector or matrix of a file, before its role is known. */
#ifndef RS_IMPORT_ROLES_ARRAY_H
#define RS_IMPORT_ROLES_ARRAY_H

#include "base/limits.h"
#include "import/roles/names.h"
#include "import/roles/pool.h"
#include "import/source/source.h"

/* The most rows or columns of interest: the stages, the nodes, two rows of weights, and padding. */
enum { RS_MAX_SIDE = RS_MAX_STAGES + 4 };

typedef enum {
    RS_TERM_ABSENT, /* the file gives nothing here */
    RS_TERM_FILLED, /* a zero that was never written */
    RS_TERM_KNOWN,
    RS_TERM_UNKNOWN
} rs_term_state;

/* One entry of an array. */
typedef struct {
    rs_term_state state;
    bool implied;            /* a convention put it here */
    double x;                /* for recognising it: 0.5 for the 1/2 that C makes 0 */
    const rs_number *number; /* NULL unless it is known; an implied 1 has none either */
    const rs_value *value;   /* NULL if the file does not hold it as such */
    const char *owner;       /* the name of its array, and */
    short row, column;       /* its place there, from 1; 0 for an index that the array lacks */
    rs_place place;
} rs_term;

typedef struct rs_file_array {
    const char *name;
    const char *passed_as; /* of an argument: the caller's variable, if it has another name */
    rs_name parsed;
    rs_place place;
    int rank, rows, columns; /* a vector is one row */
    rs_term *terms;
    int lowest;      /* of a family: the subscript of its first row and column */
    bool sparse;     /* given entry by entry, so its size says nothing */
    bool family;     /* gathered from variables such as a21, a31 */
    bool joined;     /* a list, continued by scalars that stand apart from it */
    bool logical;    /* of truth values */
    bool opaque;     /* wholly unknown: a scalar, but it could be of any shape */
    bool oversized;  /* beyond the limits; it has no terms */
    bool positional; /* it has no name, only a place among the arguments of a call */
    bool column_major;
    bool outer;                        /* of another scope than the table's */
    bool mapped;                       /* the user gave its role */
    const struct rs_file_array *whole; /* the array or family that it is a part of, or NULL */
} rs_file_array;

static inline bool rs_value_is_matrix(const rs_value *value) {
    return value->kind == RS_VALUE_ARRAY && value->count &&
           value->items[value->count - 1]->kind == RS_VALUE_ARRAY;
}

/* False if the value is not numeric. */
bool rs_file_array_from_value(rs_file_array *array, const rs_value *value, rs_pool *pool);

/* The same description, in another shape whose terms are all absent. */
rs_file_array rs_file_array_like(const rs_file_array *array, int rank, int rows, int columns,
                                 rs_pool *pool);
rs_file_array rs_file_array_transposed(const rs_file_array *array, rs_pool *pool);

/* The vector of `count` terms from a place on, along its row or down its column. */
rs_file_array rs_file_array_slice(const rs_file_array *array, int row, int column, int count,
                                  bool down, rs_pool *pool);

/* The `rows` rows from (row, column) on; a negative row puts an empty one first. */
rs_file_array rs_submatrix(const rs_file_array *matrix, int row, int column, int rows,
                           rs_pool *pool);

static inline rs_term *rs_term_at(const rs_file_array *array, int row, int column) {
    return &array->terms[row * array->columns + column];
}

/* Absent outside the array. */
rs_term rs_term_or_absent(const rs_file_array *array, int row, int column);

/* Not zero, or unknown. */
static inline bool rs_term_counts(const rs_term *term) {
    return term->x != 0 || term->state == RS_TERM_UNKNOWN;
}

/* One past the last column of a row that counts, and that is given at all. */
int rs_row_extent(const rs_file_array *array, int row);
int rs_row_length(const rs_file_array *array, int row);

/* One past the last row, and the last column, with a term that counts. */
int rs_rows_extent(const rs_file_array *array);
int rs_columns_extent(const rs_file_array *array);

static inline int rs_most_rows(const rs_file_array *matrix) {
    return matrix->sparse ? RS_MAX_SIDE : matrix->rows;
}

static inline bool rs_is_short_vector(const rs_file_array *array) {
    return array->rank == 1 && array->terms && !array->logical && array->columns <= RS_MAX_STAGES;
}

/* Nothing counts above the diagonal, nor on it if `strictly`. */
bool rs_is_lower_triangular(const rs_file_array *matrix, bool strictly);

double rs_row_sum_of(const rs_file_array *array, int row);
/* How many of its terms are not whole numbers. */
int rs_fraction_count(const rs_file_array *array);
/* A vector of fractions whose sum is `sum`, as far as a few digits show. */
bool rs_vector_sums_to(const rs_file_array *array, double sum);

/* Wholly unknown, and more than a name that is defined elsewhere or a parameter. */
bool rs_is_unknown_value(const rs_file_array *array);

/* The first unknown term, or NULL. */
const rs_term *rs_first_unknown(const rs_file_array *array);

/* The term's name as the file has it, such as "a21" or "A[3,2]". The caller frees it. */
char *rs_term_label(const rs_term *term);

/* A scalar that is a whole number from 0 on, or else -1. */
int rs_file_array_count(const rs_file_array *array);

#endif
