#include "tableau/read_array.h"

#include <ctype.h>

#include "base/limits.h"
#include "base/memory.h"

typedef struct {
    rs_builder *builder;
    rs_part part;
    const char *key;
    const cJSON *node;
    int rank;        /* 0 for a number, 1 for a list, 2 for a list of lists */
    int rows, width; /* as the file gives them */
    int stages;
} array;

#define FAIL(a, node, ...) rs_build_fail((a)->builder, rs_json_line(node), __VA_ARGS__)

static int rank_of(const cJSON *node) {
    return !cJSON_IsArray(node) ? 0 : cJSON_IsArray(node->child) ? 2 : 1;
}

int rs_json_array_width(const cJSON *node) {
    if (rank_of(node) < 2)
        return rank_of(node) ? cJSON_GetArraySize(node) : 1;
    int width = 0;
    for (const cJSON *row = node->child; row; row = row->next)
        width = FLINT_MAX(width, cJSON_GetArraySize(row));
    return width;
}

/* Within a string, a comma between digits can only be a decimal comma. */
static rs_status parse_number(rs_number *number, const cJSON *item, rs_builder *builder) {
    char *text = rs_copy_string(item->valuestring);
    for (char *at = text; *at; at++)
        if (isdigit((unsigned char)at[0]) && at[1] == ',' && isdigit((unsigned char)at[2]))
            at[1] = '.';
    const rs_status status = rs_number_parse_within(number, text, &builder->budget, builder->error);
    free(text);
    return status;
}

/* Puts an item, which the file has at row i and column j, at `to`. */
static rs_status put(const array *a, rs_position to, const cJSON *item, int i, int j) {
    rs_entry *entry = rs_tableau_at(a->builder->table, to);
    entry->line = rs_json_line(item);
    entry->column = rs_json_column(item);
    entry->implied = false;
    if (cJSON_IsString(item) && parse_number(&entry->number, item, a->builder) == RS_OK)
        return RS_OK;
    char *name = a->rank == 2   ? rs_format("%s[%d,%d]", a->key, i + 1, j + 1)
                 : a->rank == 1 ? rs_format("%s[%d]", a->key, j + 1)
                                : rs_copy_string(a->key);
    if (cJSON_IsString(item))
        rs_error_prefix(a->builder->error, "%s:%d: %s", a->builder->origin, entry->line, name);
    else
        (void)FAIL(a, item, "%s must be a number", name);
    free(name);
    return RS_BAD_INPUT;
}

/* A flat list, cut into rows that start at `row` with `length` entries and grow by `growth`. */
static rs_status put_flat(const array *a, int row, int length, int growth) {
    rs_status status = RS_OK;
    int column = 0, index = 0;
    for (const cJSON *item = a->node->child; item && status == RS_OK; item = item->next) {
        status = put(a, (rs_position){a->part, row, column}, item, 0, index++);
        if (++column == length) {
            row++;
            column = 0;
            length += growth;
        }
    }
    return status;
}

static rs_status put_rows(const array *a, int first_row) {
    rs_status status = RS_OK;
    int i = 0;
    for (const cJSON *row = a->node->child; row; row = row->next, i++) {
        int j = 0;
        for (const cJSON *item = row->child; item && status == RS_OK; item = item->next, j++)
            status = put(a, (rs_position){a->part, first_row + i, j}, item, i, j);
    }
    return status;
}

static rs_status put_flat_square(const array *a) {
    const int stages = a->stages, below = stages * (stages - 1) / 2;
    if (a->width == stages * stages)
        return put_flat(a, 0, stages, 0);
    if (a->width == below + stages || a->width == below)
        return put_flat(a, a->width == below, 1, 1);
    return FAIL(a, a->node,
                "%s has %d entries, but %d stages need %d (square), or %d or %d (packed)", a->key,
                a->width, stages, stages * stages, below, below + stages);
}

static int row_length(const array *a, int i) {
    return cJSON_GetArraySize(cJSON_GetArrayItem(a->node, i));
}

static rs_status wrong_length(const array *a, int i, int wanted) {
    const cJSON *first = cJSON_GetArrayItem(a->node, i)->child;
    return FAIL(a, first ? first : a->node, "row %d of %s has %d entries, but needs %d", i + 1,
                a->key, row_length(a, i), wanted);
}

/* A row that has lost or gained an entry would shift the rest, so the rows must follow one rule:
 * all of one length, or each one longer than the last. */
static rs_status check_row_lengths(const array *a, int first_row) {
    const int rules[4][2] = {
        {0, a->stages}, {1, first_row}, {1, first_row + 1}, {0, a->stages - 1}};
    int fewest = a->stages + 1, odd_row = 0, wanted = 0;
    for (int r = 0; r < RS_COUNT(rules); r++) {
        int misses = 0, miss = 0;
        for (int i = a->rows - 1; i >= 0; i--) {
            const int length = rules[r][0] * i + rules[r][1], given = row_length(a, i);
            /* An empty first row is often written as a single 0. */
            if (given != length && !(length == 0 && given == 1)) {
                misses++;
                miss = i;
            }
        }
        if (misses < fewest) {
            fewest = misses;
            odd_row = miss;
            wanted = rules[r][0] * miss + rules[r][1];
        }
    }
    return fewest ? wrong_length(a, odd_row, wanted) : RS_OK;
}

static bool is_zero(const cJSON *item) {
    rs_number number;
    rs_number_init(&number);
    const bool zero = cJSON_IsString(item) && !rs_number_parse(&number, item->valuestring, NULL) &&
                      fmpq_is_zero(number.value);
    rs_number_clear(&number);
    return zero;
}

static rs_status put_square(const array *a) {
    rs_build_empty(a->builder, a->part, a->stages);
    if (a->rank < 2)
        return put_flat_square(a);
    const cJSON *corner = cJSON_GetArrayItem(cJSON_GetArrayItem(a->node, 0), 0);
    const bool has_diagonal =
        a->part == RS_PART_COUPLING && a->builder->table->form == RS_FORM_CLASSICAL;
    const int first_row = a->rows == a->stages - 1 && corner && a->width < a->stages &&
                          !has_diagonal && (!corner->next || !is_zero(corner));
    if (a->rows + first_row != a->stages)
        return FAIL(a, a->node, "%s has %d rows, but the weights have %d stages", a->key, a->rows,
                    a->stages);
    return check_row_lengths(a, first_row) == RS_OK ? put_rows(a, first_row) : RS_BAD_INPUT;
}

static rs_status put_dense(const array *a) {
    const bool flat = a->rank < 2;
    const int rows = flat ? (a->width + a->stages - 1) / a->stages : a->rows;
    if (rows > RS_MAX_ORDER)
        return FAIL(a, a->node, "%s has %d rows, more than the limit of %d", a->key, rows,
                    RS_MAX_ORDER);
    if (flat && a->width % a->stages)
        return FAIL(a, a->node, "%s has %d entries, but needs rows of %d", a->key, a->width,
                    a->stages);
    for (int i = 0; i < rows && !flat; i++)
        if (row_length(a, i) != a->stages)
            return wrong_length(a, i, a->stages);
    rs_build_empty(a->builder, a->part, rows);
    return flat ? put_flat(a, 0, a->stages, 0) : put_rows(a, 0);
}

static rs_status put_vector(const array *a) {
    const bool scalar = a->part == RS_PART_DIAGONAL;
    if (a->rank == 2 || (scalar && a->width != 1))
        return FAIL(a, a->node, "%s must be %s", a->key,
                    scalar ? "one number in the transformed form" : "one row of numbers");
    if (!scalar && a->width != a->stages)
        return FAIL(a, a->node, "%s has %d entries, but the table has %d stages", a->key, a->width,
                    a->stages);
    rs_build_empty(a->builder, a->part, 1);
    return a->rank ? put_flat(a, 0, a->width, 0)
                   : put(a, (rs_position){a->part, 0, 0}, a->node, 0, 0);
}

rs_status rs_read_array(rs_builder *builder, rs_part part, const cJSON *node) {
    const rs_tableau *table = builder->table;
    array a = {.builder = builder,
               .part = part,
               .key = rs_part_key(part, table->form),
               .node = node,
               .rank = rank_of(node),
               .width = rs_json_array_width(node),
               .stages = table->stages};
    for (const cJSON *row = node->child; a.rank == 2 && row; row = row->next, a.rows++)
        if (!cJSON_IsArray(row))
            return FAIL(&a, row, "row %d of %s must be a list of numbers", a.rows + 1, a.key);
    if (!rs_part_is_matrix(part))
        return put_vector(&a);
    if (a.rank == 0)
        return FAIL(&a, node, "%s must be a matrix in the %s form", a.key,
                    rs_form_name(table->form));
    return part == RS_PART_DENSE ? put_dense(&a) : put_square(&a);
}
