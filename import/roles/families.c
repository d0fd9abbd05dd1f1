#include "import/roles/families.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "import/notation.h"

static const char DIGITS[] = "0123456789";

rs_file_array *rs_array_list_add(rs_array_list *list, const rs_file_array *array, rs_pool *pool) {
    rs_file_array *copy = RS_POOL_NEW(pool, rs_file_array, 1);
    *copy = *array;
    RS_GROW(rs_file_array *, list->items, list->count);
    return list->items[list->count++] = copy;
}

/* A variable, with one run of digits in its name taken as its subscripts. */
typedef struct {
    rs_file_array *array;
    int position;     /* in the list */
    const char *stem; /* the name with '#' for the digits */
    int code, digits; /* their value and number */
    int second;       /* the number after an underscore, as in a10_1; or -1 */
    int relatives;    /* how many variables have this stem */
    int row, column;  /* as written; a row of -1 for an entry of a vector */
} member;

typedef struct {
    member *items;
    int count;
} member_list;

static void add_members(member_list *list, rs_file_array *array, int position, const char *prefix,
                        rs_pool *pool) {
    enum { LONGEST_CODE = 4 };
    char *name = rs_plain_from_unicode(array->name);
    for (const char *at = rs_past_prefix(name, prefix); *(at += strcspn(at, DIGITS));) {
        const char *start = at;
        member m = {array, position, .digits = (int)strspn(at, DIGITS), .second = -1};
        at += m.digits;
        if (m.digits > LONGEST_CODE || start == name)
            continue;
        m.code = (int)strtol(start, NULL, 10);
        const size_t more = *at == '_' ? strspn(at + 1, DIGITS) : 0;
        if (more && more <= 2 && m.digits <= 2) {
            m.second = (int)strtol(at + 1, NULL, 10);
            at += 1 + more;
        }
        m.stem =
            rs_pool_format(pool, "%.*s#%s", (int)(start - name) - (start[-1] == '_'), name, at);
        RS_GROW(member, list->items, list->count);
        list->items[list->count++] = m;
    }
    free(name);
}

static int compare_members(const void *left, const void *right) {
    const member *a = left, *b = right;
    const int stems = strcmp(a->stem, b->stem);
    return stems ? stems : a->code != b->code ? a->code - b->code : a->position - b->position;
}

static int family_end(const member_list *list, int first) {
    int end = first + 1;
    while (end < list->count && strcmp(list->items[end].stem, list->items[first].stem) == 0)
        end++;
    return end;
}

/* In b1hat2 the subscript is the run of digits that varies the most. */
static void keep_largest_families(member_list *list, int variables) {
    const member **best = RS_NEW(const member *, variables);
    for (int first = 0, end; first < list->count; first = end) {
        end = family_end(list, first);
        for (member *m = list->items + first; m < list->items + end; m++) {
            const member *rival = best[m->position];
            m->relatives = end - first;
            if (!rival || m->relatives > rival->relatives ||
                (m->relatives == rival->relatives &&
                 strcspn(m->stem, "#") > strcspn(rival->stem, "#")))
                best[m->position] = m;
        }
    }
    int kept = 0;
    for (int k = 0; k < list->count; k++)
        if (best[list->items[k].position] == &list->items[k])
            list->items[kept++] = list->items[k];
    list->count = kept;
    free((void *)best);
}

/* c2, c3, c21 are a vector and a matrix; b1, b6, b10, b11 are one vector. `members` is sorted. */
static void decode_subscripts(member *members, int count) {
    enum { WIDEST_GAP = 8 };
    int last = -1, highest_digit = -1, highest = 0, teens = 0;
    for (int k = 0; k < count; k++) {
        const member *m = &members[k];
        if (m->second < 0 && m->digits <= 2 && m->array->rank == 0) {
            highest = m->code;
            teens += m->code > 11 && m->code < 20;
            highest_digit = m->code < 10 ? m->code : highest_digit;
        }
    }
    /* A matrix with entries (1, 2) to (1, 4) would have more than two rows. */
    const bool only_vector = teens >= 3 && highest < 30 && highest_digit >= 0;
    const bool long_vector = highest_digit >= 6 || (highest_digit >= 4 && highest < 20);
    for (member *m = members; m < members + count; m++) {
        const int split = m->digits == 4 ? 100 : 10;
        const bool single =
            m->second < 0 &&
            (m->digits == 1 || m->array->rank || (m->digits == 2 && only_vector) ||
             (m->digits == 2 && long_vector && (m->code < 10 || m->code - last <= WIDEST_GAP)));
        last = single ? m->code : last;
        m->row = m->second >= 0 ? m->code : single ? -1 : m->code / split;
        m->column = m->second >= 0 ? m->second : single ? m->code : m->code % split;
    }
}

typedef struct {
    rs_array_list *list;
    const char *prefix;
    rs_pool *pool;
    member *members;
    int count;
} family;

static rs_file_array *start_array(const family *f, const member *first, int rank, int rows,
                                  int columns) {
    const char *stem = first->stem, *mark = strchr(stem, '#');
    const bool oversized = FLINT_MAX(rows, columns) > RS_MAX_SIDE;
    const rs_file_array array = {
        .name = rs_pool_format(f->pool, "%s...", first->array->name),
        .parsed =
            rs_name_parse(rs_pool_format(f->pool, "%.*s%s%s", (int)(mark - stem), stem,
                                         isalpha((unsigned char)mark[1]) ? "_" : "", mark + 1),
                          f->prefix),
        .place = first->array->place,
        .rank = rank,
        .rows = rows,
        .columns = columns,
        .terms = oversized ? NULL : RS_POOL_NEW(f->pool, rs_term, rows * columns),
        .sparse = true,
        .family = true,
        .oversized = oversized};
    return rs_array_list_add(f->list, &array, f->pool);
}

static void gather_vector(const family *f) {
    const member *first = NULL, *last = NULL;
    for (const member *m = f->members; m < f->members + f->count; m++)
        if (m->array->rank == 0 && m->row < 0) {
            first = first ? first : m;
            last = m;
        }
    if (!first)
        return;
    const int base = first->column > 0;
    rs_file_array *vector = start_array(f, first, 1, 1, last->column + 1 - base);
    for (const member *m = first; m <= last && vector->terms; m++)
        if (m->array->rank == 0 && m->row < 0) {
            vector->terms[m->column - base] = *m->array->terms;
            m->array->whole = vector;
        }
}

/* Vectors are the rows of one matrix if their lengths do not fall as their numbers rise, and they
 * are not two or three sets of weights. */
static bool are_rows(const family *f) {
    int rows = 0, length = 0, first_length = 0, scalars = 0;
    for (const member *m = f->members; m < f->members + f->count; m++) {
        scalars += m->row >= 0;
        if (m->array->rank != 1)
            continue;
        if (m->array->columns + (rows > 3 ? 2 : 0) < length)
            return false;
        length = m->array->columns;
        first_length = rows++ ? first_length : length;
    }
    return rows > 0 && (length > first_length || rows + 1 >= length || scalars > 0);
}

static bool is_in_matrix(const member *m, bool rows) {
    return m->array->rank == 0 ? m->row >= 0 : m->array->rank == 1 && rows && m->row < 0;
}

static void gather_matrix(const family *f) {
    const bool rows = are_rows(f);
    const member *first = NULL;
    int base = 1, height = 0, width = 0;
    for (const member *m = f->members; m < f->members + f->count; m++)
        if (is_in_matrix(m, rows)) {
            first = first ? first : m;
            base &= m->column > 0 && m->row != 0;
            height = FLINT_MAX(height, m->row < 0 ? m->column : m->row);
            width = FLINT_MAX(width, m->row < 0 ? m->array->columns : m->column);
        }
    if (!first)
        return;
    rs_file_array *matrix = start_array(f, first, 2, height + 1 - base, width + 1 - base);
    matrix->lowest = base;
    for (const member *m = first; m < f->members + f->count && matrix->terms; m++) {
        if (!is_in_matrix(m, rows))
            continue;
        for (int j = 0; j < m->array->columns; j++)
            *rs_term_at(matrix, (m->row < 0 ? m->column : m->row) - base,
                        m->row < 0 ? j : m->column - base) = m->array->terms[j];
        m->array->whole = matrix;
    }
}

void rs_gather_families(rs_array_list *list, const char *prefix, rs_pool *pool) {
    member_list members = {0};
    const int variables = list->count;
    for (int k = 0; k < variables; k++)
        if (list->items[k]->rank < 2 && list->items[k]->terms && !list->items[k]->logical &&
            !list->items[k]->positional && !list->items[k]->joined)
            add_members(&members, list->items[k], k, prefix, pool);
    if (members.count) {
        qsort(members.items, (size_t)members.count, sizeof(member), compare_members);
        keep_largest_families(&members, variables);
    }
    for (int first = 0, end; first < members.count; first = end) {
        end = family_end(&members, first);
        const family f = {list, prefix, pool, members.items + first, end - first};
        decode_subscripts(f.members, f.count);
        gather_vector(&f);
        gather_matrix(&f);
    }
    free(members.items);
}
