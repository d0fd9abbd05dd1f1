#include "import/roles/array.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"

static bool set_from_text(rs_term *term, const char *text, rs_pool *pool) {
    enum { BUDGET = 1 << 18 }; /* bits: room for the longest number, but not for huge exponents */
    slong budget = BUDGET;
    const char *start = text + strspn(text, " +-.(");
    if (!isdigit((unsigned char)*start) && strncmp(start, "sqrt", 4) != 0)
        return false;
    rs_number *number = rs_pool_number(pool);
    term->number = number;
    return rs_number_parse_within(number, text, &budget, NULL) == RS_OK;
}

static bool set_term(rs_term *term, const rs_value *value, rs_pool *pool) {
    term->value = value;
    term->place = value->place;
    switch (value->kind) {
    case RS_VALUE_UNSET:
        return true;
    case RS_VALUE_UNKNOWN:
        /* What it was before a call or a branch still shows whether this is a table. */
        while (value->kind == RS_VALUE_UNKNOWN && value->from)
            value = value->from;
        term->x = value->kind == RS_VALUE_NUMBER ? rs_number_get_d(&value->number->number) : 0;
        term->place = value->kind == RS_VALUE_NUMBER ? value->number->place : term->place;
        term->state = RS_TERM_UNKNOWN;
        return true;
    case RS_VALUE_BOOLEAN:
        term->state = RS_TERM_KNOWN;
        term->x = value->truth;
        return true;
    case RS_VALUE_NUMBER:
        term->number = &value->number->number;
        term->place = value->number->place;
        break;
    case RS_VALUE_STRING:
        if (set_from_text(term, value->text, pool))
            break;
        return false;
    default:
        return false;
    }
    const rs_number *meant = value->kind == RS_VALUE_NUMBER ? value->number->meant : NULL;
    term->x = rs_number_get_d(meant ? meant : term->number);
    const bool filled = value->kind == RS_VALUE_NUMBER && value->number->filled && term->x == 0;
    term->state = filled ? RS_TERM_FILLED : RS_TERM_KNOWN;
    return true;
}

static bool fill_row(rs_file_array *array, int row, const rs_value *value, int first_column,
                     rs_pool *pool) {
    const bool list = value->kind == RS_VALUE_ARRAY;
    const int offset = list ? value->lower - first_column : 0;
    array->sparse |= list ? value->open : value->kind == RS_VALUE_UNSET;
    if (array->rank == 2 && value->kind == RS_VALUE_NOTHING)
        return true;
    for (int k = 0; k < (list ? value->count : 1); k++) {
        const rs_value *item = list ? value->items[k] : value;
        rs_term *term = rs_term_at(array, row, offset + k);
        const bool numeric = set_term(term, item, pool);
        /* Among coefficients, a text that is no number is a formula. */
        if (!numeric &&
            !(list && item->kind == RS_VALUE_STRING && rs_word_is_coefficient(array->parsed.word)))
            return false;
        if (!numeric)
            *term = (rs_term){RS_TERM_UNKNOWN, .value = item, .place = item->place};
        term->owner = array->name;
        term->row = (short)(array->rank == 2 ? row + 1 : 0);
        term->column = (short)(array->rank ? offset + k + 1 : 0);
        array->logical |= item->kind == RS_VALUE_BOOLEAN;
        array->sparse |= term->state == RS_TERM_ABSENT || term->state == RS_TERM_FILLED;
    }
    return true;
}

/* Returns the lowest first index of its rows. */
static int measure(rs_file_array *array, const rs_value *value) {
    int first = value->lower, end = 0;
    array->rows = array->columns = 1;
    if (value->kind != RS_VALUE_ARRAY)
        return 0;
    array->rank = 1;
    array->columns = value->count;
    for (int k = 0; k < value->count; k++) {
        const rs_value *row = value->items[k];
        if (row->kind != RS_VALUE_ARRAY)
            continue;
        first = array->rank == 1 ? row->lower : FLINT_MIN(first, row->lower);
        end = FLINT_MAX(end, row->lower + row->count);
        array->rank = 2;
        array->rows = value->count;
        array->columns = FLINT_MAX(1, end - first);
    }
    return first;
}

/* A dictionary whose keys are 0, 1, 2, ... or 1, 2, 3, ... is a list. Anything else stays. */
static const rs_value *as_list(const rs_value *value, rs_pool *pool) {
    if (value->kind != RS_VALUE_RECORD || value->count == 0)
        return value;
    const long first = strtol(value->fields->name, NULL, 10);
    for (int k = 0; k < value->count; k++)
        if (!isdigit((unsigned char)*value->fields[k].name) || first > 1 ||
            strtol(value->fields[k].name, NULL, 10) != first + k)
            return value;
    const rs_value **items = RS_POOL_NEW(pool, const rs_value *, value->count);
    for (int k = 0; k < value->count; k++)
        items[k] = value->fields[k].value;
    rs_value *list = RS_POOL_NEW(pool, rs_value, 1);
    *list = (rs_value){
        .kind = RS_VALUE_ARRAY, .place = value->place, .count = value->count, .items = items};
    return list;
}

bool rs_file_array_from_value(rs_file_array *array, const rs_value *value, rs_pool *pool) {
    value = as_list(value, pool);
    /* The braces of a struct whose only member is a matrix. */
    if (value->kind == RS_VALUE_ARRAY && value->count == 1 && rs_value_is_matrix(*value->items))
        value = *value->items;
    if (value->kind == RS_VALUE_UNSET || value->kind == RS_VALUE_NOTHING ||
        value->kind == RS_VALUE_RECORD)
        return false;
    const int first_column = measure(array, value);
    array->opaque = value->kind == RS_VALUE_UNKNOWN;
    array->column_major = value->column_major;
    array->sparse = array->rank == 2 && value->open;
    array->oversized = array->rank == 2 ? FLINT_MAX(array->rows, array->columns) > RS_MAX_SIDE
                                        : array->columns > RS_MAX_SIDE * RS_MAX_SIDE;
    if (array->oversized || array->columns == 0)
        return array->oversized;
    array->terms = RS_POOL_NEW(pool, rs_term, array->rows * array->columns);
    for (int i = 0; i < array->rows; i++)
        if (!fill_row(array, i, array->rank == 2 ? value->items[i] : value, first_column, pool))
            return false;
    /* A matrix of one row or column is a vector, unless it is small enough to be a stage matrix. */
    if (array->rank == 2 && ((array->rows == 1 && array->columns > 1) ||
                             (array->columns == 1 && array->rows > 2 && !array->sparse))) {
        array->columns *= array->rows;
        array->rank = array->rows = 1;
    }
    return true;
}

rs_file_array rs_file_array_like(const rs_file_array *array, int rank, int rows, int columns,
                                 rs_pool *pool) {
    rs_file_array like = *array;
    like.rank = rank;
    like.rows = rows;
    like.columns = columns;
    like.terms = RS_POOL_NEW(pool, rs_term, rows * columns + 1);
    return like;
}

rs_file_array rs_file_array_transposed(const rs_file_array *array, rs_pool *pool) {
    rs_file_array result = rs_file_array_like(array, 2, array->columns, array->rows, pool);
    for (int i = 0; i < array->rows; i++)
        for (int j = 0; j < array->columns; j++)
            *rs_term_at(&result, j, i) = *rs_term_at(array, i, j);
    return result;
}

rs_file_array rs_file_array_slice(const rs_file_array *array, int row, int column, int count,
                                  bool down, rs_pool *pool) {
    rs_file_array slice = rs_file_array_like(array, 1, 1, count, pool);
    for (int k = 0; k < count; k++)
        slice.terms[k] = rs_term_or_absent(array, row + down * k, column + !down * k);
    slice.whole = array->whole ? array->whole : array;
    return slice;
}

rs_file_array rs_submatrix(const rs_file_array *matrix, int row, int column, int rows,
                           rs_pool *pool) {
    rs_file_array part = rs_file_array_like(matrix, 2, rows, matrix->columns - column, pool);
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < part.columns; j++)
            *rs_term_at(&part, i, j) = rs_term_or_absent(matrix, row + i, column + j);
    return part;
}

rs_term rs_term_or_absent(const rs_file_array *array, int row, int column) {
    const bool inside =
        array->terms && row >= 0 && row < array->rows && column >= 0 && column < array->columns;
    return inside ? *rs_term_at(array, row, column) : (rs_term){0};
}

int rs_row_extent(const rs_file_array *array, int row) {
    int end = array->terms && row < array->rows ? array->columns : 0;
    while (end && !rs_term_counts(rs_term_at(array, row, end - 1)))
        end--;
    return end;
}

int rs_row_length(const rs_file_array *array, int row) {
    int end = array->terms && row < array->rows ? array->columns : 0;
    while (end && rs_term_at(array, row, end - 1)->state == RS_TERM_ABSENT)
        end--;
    return end;
}

int rs_rows_extent(const rs_file_array *array) {
    int end = array->rows;
    while (end && !rs_row_extent(array, end - 1))
        end--;
    return end;
}

int rs_columns_extent(const rs_file_array *array) {
    int end = 0;
    for (int i = 0; i < array->rows; i++)
        end = FLINT_MAX(end, rs_row_extent(array, i));
    return end;
}

bool rs_is_lower_triangular(const rs_file_array *matrix, bool strictly) {
    for (int i = 0; i < matrix->rows; i++)
        if (rs_row_extent(matrix, i) > i + !strictly)
            return false;
    return true;
}

double rs_row_sum_of(const rs_file_array *array, int row) {
    double sum = 0;
    for (int j = 0; j < array->columns; j++)
        sum += rs_term_or_absent(array, row, j).x;
    return sum;
}

int rs_fraction_count(const rs_file_array *array) {
    int count = 0;
    for (int k = 0; array->terms && k < array->rows * array->columns; k++)
        count += array->terms[k].x != floor(array->terms[k].x);
    return count;
}

bool rs_vector_sums_to(const rs_file_array *array, double sum) {
    return array->rank == 1 && rs_fraction_count(array) > 1 &&
           fabs(rs_row_sum_of(array, 0) - sum) < 1e-5;
}

bool rs_is_unknown_value(const rs_file_array *array) {
    return array->opaque && array->terms && !array->terms->value->symbol;
}

const rs_term *rs_first_unknown(const rs_file_array *array) {
    for (int k = 0; array->terms && k < array->rows * array->columns; k++)
        if (array->terms[k].state == RS_TERM_UNKNOWN)
            return &array->terms[k];
    return NULL;
}

char *rs_term_label(const rs_term *term) {
    const char *name = term->value ? term->value->name : NULL;
    /* A fraction that has a name of its own is to be repaired where that name is set. */
    if (term->value && term->state == RS_TERM_KNOWN && term->x != floor(term->x))
        for (const rs_value *from = term->value->from; from; from = from->from)
            name = from->name ? from->name : name;
    if (name || !term->owner)
        return rs_copy_string(name);
    return term->row      ? rs_format("%s[%d,%d]", term->owner, term->row, term->column)
           : term->column ? rs_format("%s[%d]", term->owner, term->column)
                          : rs_copy_string(term->owner);
}

int rs_file_array_count(const rs_file_array *array) {
    if (!array || array->rank || array->logical || array->terms->state != RS_TERM_KNOWN)
        return -1;
    const double x = array->terms->x;
    return x >= 0 && x < 1e6 && x == floor(x) ? (int)x : -1;
}
