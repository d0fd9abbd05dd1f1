#include "import/source/operators.h"

#include "import/source/types.h"

enum { MAX_RANGE = 4096, MAX_INVERTED = 64 };

static const rs_item *at(rs_machine *m, const rs_grid *grid, int k, rs_place place) {
    return rs_read(m, grid->cells[k], place);
}

static const rs_item *unknown_of(rs_machine *m, const rs_item *x, const rs_item *y,
                                 rs_place place) {
    return rs_unknown_from(m, x->kind == RS_ITEM_UNKNOWN ? x : y, place);
}

static const rs_item *as_number(rs_machine *m, const rs_item *x) {
    return x->kind == RS_ITEM_BOOLEAN ? rs_item_whole(m, x->truth, x->place) : x;
}

rs_truth rs_equal(const rs_item *x, const rs_item *y) {
    if (x->kind == RS_ITEM_UNKNOWN || y->kind == RS_ITEM_UNKNOWN)
        return x->foreign && y->foreign && rs_same(x->symbol, y->symbol) &&
                       !rs_mentions(x->symbol, "nan")
                   ? RS_TRUE
                   : RS_MAYBE;
    if (x->kind == RS_ITEM_NOTHING || y->kind == RS_ITEM_NOTHING)
        return x->kind == y->kind                     ? RS_TRUE
               : rs_item_truth(x) == rs_item_truth(y) ? RS_MAYBE
                                                      : RS_FALSE;
    if (x->kind != y->kind)
        return RS_MAYBE;
    if (x->kind == RS_ITEM_NUMBER) {
        const int sign = rs_scalar_compare(x->number, y->number);
        return sign == 2 ? RS_MAYBE : sign ? RS_FALSE : RS_TRUE;
    }
    if (x->kind == RS_ITEM_STRING || x->kind == RS_ITEM_BOOLEAN)
        return (x->kind == RS_ITEM_STRING ? rs_same(x->text, y->text) : x->truth == y->truth)
                   ? RS_TRUE
                   : RS_FALSE;
    return RS_MAYBE;
}

static rs_truth contains(rs_machine *m, const rs_item *list, const rs_item *x) {
    const rs_object *elements = rs_elements(m, list);
    rs_truth found = elements ? RS_FALSE : RS_MAYBE;
    for (int k = 0; elements && k < elements->count && found != RS_TRUE; k++) {
        const rs_truth equal =
            rs_spend(m, 1) ? rs_equal(x, rs_read(m, elements->cells[k], x->place)) : RS_MAYBE;
        found = equal == RS_FALSE ? found : equal;
    }
    return found;
}

static const rs_item *compare(rs_machine *m, const char *symbol, const rs_item *x, const rs_item *y,
                              rs_place place) {
    rs_truth truth = RS_MAYBE;
    const bool negated = *symbol == '!' || strstr(symbol, "not");
    if (rs_same(symbol, "in") || rs_same(symbol, "not in")) {
        truth = contains(m, y, x);
    } else if (*symbol == '=' || negated || rs_same(symbol, "is")) {
        const bool known = x->kind != RS_ITEM_UNKNOWN && y->kind != RS_ITEM_UNKNOWN;
        const bool none = (x->kind == RS_ITEM_NOTHING) != (y->kind == RS_ITEM_NOTHING);
        truth = known && none && !m->profile->declares ? RS_FALSE : rs_equal(x, y);
        if (*symbol == 'i' && x->kind == RS_ITEM_NUMBER && truth == RS_TRUE &&
            x->number->type != y->number->type)
            truth = RS_MAYBE;
    } else if (x->kind == RS_ITEM_NUMBER && y->kind == RS_ITEM_NUMBER &&
               rs_among(symbol, "< <= > >=")) {
        const int sign = rs_scalar_compare(x->number, y->number);
        truth = sign == 2                                                    ? RS_MAYBE
                : (sign ? (sign < 0) == (*symbol == '<') : symbol[1] == '=') ? RS_TRUE
                                                                             : RS_FALSE;
    }
    return truth == RS_MAYBE ? unknown_of(m, x, y, place)
                             : rs_item_boolean(m, (truth == RS_TRUE) != negated, place);
}

static const rs_item *each_pair(rs_machine *m, const char *symbol, const rs_item *x,
                                const rs_item *y, rs_place place) {
    rs_grid a, b, shape;
    if (m->depth > 2 * RS_MAX_SYNTAX_DEPTH || !rs_grid_of(m, &a, x) || !rs_grid_of(m, &b, y) ||
        !rs_grid_common(m, &shape, &a, &b))
        return rs_unknown(m, place, "the sizes of the operands differ or are not known");
    const bool matrix = a.matrix || b.matrix;
    if (!rs_grid_broadcast(m, &a, &shape) || !rs_grid_broadcast(m, &b, &shape))
        return unknown_of(m, x, y, place);
    m->depth += 8;
    for (int k = 0; k < a.count; k++)
        a.cells[k] = rs_cell_new(
            m, rs_operate(m, symbol, at(m, &a, k, place), at(m, &b, k, place), true, place));
    m->depth -= 8;
    a.open = shape.open;
    a.matrix = matrix;
    return rs_grid_item(m, &a, place);
}

/* Python's list + list and list * n. */
static const rs_item *list_operation(rs_machine *m, const char *symbol, const rs_item *x,
                                     const rs_item *y, rs_place place) {
    const bool joins = rs_same(symbol, "+") && x->kind == y->kind;
    const rs_item *list = x->kind == RS_ITEM_ARRAY ? x : y, *result = rs_array_new(m, place);
    int times = 2;
    if (list->object->open ||
        (joins ? y->object->open
               : !rs_same(symbol, "*") || !rs_item_get_int(&times, list == x ? y : x)))
        return unknown_of(m, x, y, place);
    result->object->tuple = list->object->tuple;
    for (int k = 0; k < times && rs_spend(m, 1); k++) {
        const rs_object *part = joins && k ? y->object : list->object;
        for (int j = 0; j < part->count; j++)
            rs_array_add(m, result->object, part->cells[j]->item);
    }
    return result;
}

static const rs_item *matrix_power(rs_machine *m, const rs_item *x, const rs_item *y,
                                   rs_place place) {
    int n;
    if (!rs_item_get_int(&n, y) || n < -1 || n == 0 || n == 1)
        return unknown_of(m, x, y, place);
    const rs_item *power = n < 0 ? rs_matrix_inverse(m, x, place) : x;
    for (int k = 1; k < n && rs_spend(m, 1); k++)
        power = rs_matrix_product(m, power, x, place);
    return power;
}

/* Julia's I is the identity of whatever size the other operand has. */
static const rs_item *sized_identity(rs_machine *m, const rs_item *item, const rs_item *other) {
    rs_grid grid;
    if (!RS_IN(m, RS_JULIA) || !item->foreign || !rs_among(item->symbol, "I LinearAlgebra.I") ||
        !rs_grid_of_array(m, &grid, other) || grid.rank != 2 || grid.size[0] != grid.size[1])
        return item;
    for (int k = 0; k < grid.count; k++)
        grid.cells[k] =
            rs_cell_new(m, rs_item_filled(m, k / grid.size[1] == k % grid.size[1], item->place));
    return rs_grid_item(m, &grid, item->place);
}

/* The type of the last entry of a NumPy array. */
static rs_numeric last_type(const rs_item *x) {
    for (int d = 0; d < RS_MAX_RANK && rs_item_is(x, RS_ITEM_ARRAY) && x->object->elementwise &&
                    x->object->count;
         d++)
        x = x->object->cells[x->object->count - 1]->item;
    return rs_item_is(x, RS_ITEM_NUMBER) ? x->number->type : RS_UNTYPED;
}

static const rs_item *array_operation(rs_machine *m, const char *symbol, const rs_item *x,
                                      const rs_item *y, bool dotted, rs_place place) {
    const bool left = x->kind == RS_ITEM_ARRAY, right = y->kind == RS_ITEM_ARRAY;
    const bool matrices = RS_IN(m, RS_MATRIX_ROWS | RS_BRACED) || (left && x->object->matrix) ||
                          (right && y->object->matrix);
    const rs_item *array = left ? x : y, *other = left ? y : x;
    const bool pointer = RS_HAS(m, RS_POINTERS) && array->object->pointed_to;
    int offset;
    if (pointer && left && right)
        return rs_unknown(m, place, "the difference of pointers is not followed");
    if (pointer && rs_among(symbol, left ? "+ -" : "+"))
        return rs_item_get_int(&offset, other)
                   ? rs_offset_pointer(m, array, *symbol == '+' ? offset : -offset, place)
                   : rs_lost_pointer(m, array, place);
    if (other->kind != RS_ITEM_ARRAY && other->kind != RS_ITEM_NUMBER)
        return unknown_of(m, x, y, place);
    if (left && right && RS_HAS(m, RS_INTEGER_ARRAYS) &&
        FLINT_MIN(last_type(x), last_type(y)) == RS_SINGLE &&
        last_type(x) != last_type(y)) { /* of two arrays the wider prevails */
        x = rs_item_convert(m, x, RS_REAL);
        y = rs_item_convert(m, y, RS_REAL);
    }
    if (dotted)
        return each_pair(m, symbol, x, y, place);
    if (RS_HAS(m, RS_PLAIN_LISTS) && !(left && x->object->elementwise) &&
        !(right && y->object->elementwise))
        return list_operation(m, symbol, x, y, place);
    const bool algebra = matrices && !RS_IN(m, RS_BRACED); /* a class may define anything */
    if (*symbol == '@' || (algebra && left && right && rs_same(symbol, "*")))
        return rs_matrix_product(m, x, y, place);
    if (*symbol == '\\')
        return rs_matrix_product(m, rs_matrix_inverse(m, x, place), y, place);
    if (algebra && right && rs_same(symbol, "/"))
        return rs_matrix_product(m, x, rs_matrix_inverse(m, y, place), place);
    if (algebra && left && rs_same(symbol, "**"))
        return matrix_power(m, x, y, place);
    if ((matrices && (rs_same(symbol, "**") || (left && right && !rs_among(symbol, "+ -")))) ||
        rs_among(symbol, "<< >>"))
        return unknown_of(m, x, y, place);
    return each_pair(m, symbol, x, y, place);
}

const rs_item *rs_operate(rs_machine *m, const char *symbol, const rs_item *x, const rs_item *y,
                          bool dotted, rs_place place) {
    if (!rs_spend(m, 1))
        return m->unset;
    if (!strchr("+-*/", *symbol) && !rs_among(symbol, "floor div mod % @ \\ & | ^ << >> join"))
        return compare(m, symbol, x, y, place);
    if (x->kind == RS_ITEM_STRING && y->kind == RS_ITEM_STRING &&
        rs_among(symbol, RS_IN(m, RS_JULIA) ? "*" : "+ join"))
        return rs_item_string(m, rs_arena_format(m->arena, "%s%s", x->text, y->text), place);
    if (!dotted) {
        x = sized_identity(m, x, y);
        y = sized_identity(m, y, x);
    }
    if (x->kind == RS_ITEM_ARRAY || y->kind == RS_ITEM_ARRAY) {
        const rs_item *result =
            array_operation(m, symbol, as_number(m, x), as_number(m, y), dotted, place);
        const bool integers =
            RS_HAS(m, RS_INTEGER_ARRAYS) && !rs_holds_real_array(x) && !rs_holds_real_array(y);
        return integers ? rs_infer_integer_type(m, result) : result;
    }
    x = as_number(m, x);
    y = as_number(m, y);
    if (x->kind != RS_ITEM_NUMBER || y->kind != RS_ITEM_NUMBER || rs_among(symbol, "@ join"))
        return unknown_of(m, x, y, place);
    if (*symbol == '\\')
        return rs_operate(m, "/", y, x, dotted, place);
    if (RS_IN(m, RS_MATLAB) && strchr("&|", *symbol))
        return rs_item_boolean(m, rs_item_truth(x) + rs_item_truth(y) > (*symbol == '&'), place);
    return rs_item_number(m, rs_scalar_combine(&m->calculator, symbol, x->number, y->number, place),
                          place);
}

const rs_item *rs_apply_function(rs_machine *m, const char *name, const rs_item *x,
                                 rs_place place) {
    rs_grid grid;
    x = as_number(m, x);
    if (x->kind == RS_ITEM_NUMBER && rs_spend(m, 1))
        return rs_item_number(m, rs_scalar_function(&m->calculator, name, x->number, place), place);
    /* Julia's sqrt of a matrix is not that of its entries. */
    if (x->kind != RS_ITEM_ARRAY || (RS_IN(m, RS_JULIA) && *name != '-') ||
        !rs_grid_of(m, &grid, x) || grid.nested)
        return rs_unknown_from(m, x, place);
    for (int k = 0; k < grid.count; k++) {
        const rs_item *entry = at(m, &grid, k, place);
        grid.cells[k] = rs_cell_new(
            m, rs_apply_function(m, name, entry,
                                 entry->kind == RS_ITEM_NUMBER ? entry->number->place : place));
    }
    return rs_grid_item(m, &grid, place);
}

const rs_item *rs_transposed(rs_machine *m, const rs_item *x, rs_place place) {
    rs_grid grid;
    if (x->kind == RS_ITEM_NUMBER)
        return x;
    if (!rs_grid_of_array(m, &grid, x))
        return rs_unknown_from(m, x, place);
    if (grid.rank == 1 && RS_HAS(m, RS_MATRIX_CLASS) && grid.matrix)
        return rs_unknown(m, place, "it is not known whether the matrix is a row or a column");
    if (grid.rank == 1 && RS_HAS(m, RS_COLUMN_VECTORS))
        grid.rank = 2;
    rs_grid_transpose(m, &grid);
    if (m->profile->copies ||
        (RS_HAS(m, RS_ARRAY_VIEWS) && (!x->object->elementwise || x->object->matrix)))
        rs_grid_detach(m, &grid);
    if (grid.rank == 2 && grid.size[1] == 1 && x->object->matrix && RS_HAS(m, RS_COLUMN_VECTORS))
        grid.rank = 1;
    /* In Julia this marks the row that is a transposed vector. */
    grid.matrix = RS_HAS(m, RS_COLUMN_VECTORS) ? x->object->rank == 1 : grid.matrix;
    const rs_item *result = rs_grid_item(m, &grid, place);
    if (result->kind == RS_ITEM_ARRAY)
        result->object->strided = grid.rank > 1;
    return result;
}

const rs_item *rs_matrix_product(rs_machine *m, const rs_item *x, const rs_item *y,
                                 rs_place place) {
    rs_grid a, b, product;
    if (x->kind == RS_ITEM_NUMBER || y->kind == RS_ITEM_NUMBER)
        return rs_operate(m, "*", x, y, true, place);
    if (!rs_grid_of_array(m, &a, x) || !rs_grid_of_array(m, &b, y) || a.rank > 2 || b.rank > 2)
        return unknown_of(m, x, y, place);
    const bool row = a.rank == 1 && !RS_HAS(m, RS_COLUMN_VECTORS);
    const int rows = row ? 1 : a.size[0], inner = row ? a.count : a.size[1], columns = b.size[1];
    if (inner != b.size[0] || !inner || !rs_grid_new(m, &product, 2, (int[]){rows, columns}))
        return rs_unknown(m, place, "the sizes of the factors differ");
    for (int k = 0; k < product.count; k++) {
        const rs_item *sum = NULL;
        for (int j = 0; j < inner && !m->stop.cause; j++) {
            const rs_item *term =
                rs_operate(m, "*", at(m, &a, k / columns * inner + j, place),
                           at(m, &b, j * columns + k % columns, place), true, place);
            sum = !sum || rs_item_is_zero(sum) ? term
                  : rs_item_is_zero(term)      ? sum
                                               : rs_operate(m, "+", sum, term, true, place);
        }
        product.cells[k] = rs_cell_new(m, sum ? sum : m->unset);
    }
    if (row || b.rank == 1)
        rs_grid_flatten(m, &product, false);
    const bool inner_product = (row || (a.matrix && RS_HAS(m, RS_COLUMN_VECTORS))) && b.rank == 1;
    if (inner_product || (product.count == 1 && RS_HAS(m, RS_ONLY_MATRICES)))
        product.rank = 0;
    product.matrix = a.matrix || (b.matrix && !RS_HAS(m, RS_COLUMN_VECTORS));
    return rs_grid_item(m, &product, place);
}

/* One step of Gauss-Jordan elimination on n rows of 2n entries. */
static bool eliminate(rs_machine *m, const rs_item **rows, int n, int column, rs_place place) {
    int pivot = column;
    while (pivot < n && rs_item_is_zero(rows[2 * n * pivot + column]))
        pivot++;
    if (pivot == n || rows[2 * n * pivot + column]->kind != RS_ITEM_NUMBER)
        return false;
    const rs_item **own = rows + 2 * n * column, *divisor = rows[2 * n * pivot + column];
    for (int j = 0; j < 2 * n; j++) {
        const rs_item *entry = rows[2 * n * pivot + j];
        rows[2 * n * pivot + j] = own[j];
        own[j] = rs_item_is_zero(entry) ? entry : rs_operate(m, "//", entry, divisor, true, place);
    }
    for (int i = 0; i < n; i++) {
        const rs_item **row = rows + 2 * n * i, *factor = row[column];
        for (int j = column; i != column && j < 2 * n && !rs_item_is_zero(factor); j++)
            if (!rs_item_is_zero(own[j]))
                row[j] = rs_operate(m, "-", row[j], rs_operate(m, "*", factor, own[j], true, place),
                                    true, place);
    }
    return true;
}

const rs_item *rs_matrix_inverse(rs_machine *m, const rs_item *x, rs_place place) {
    rs_grid a;
    if (x->kind == RS_ITEM_NUMBER)
        return rs_operate(m, "//", rs_item_whole(m, 1, place), x, true, place);
    if (!rs_grid_of_array(m, &a, x) || a.rank != 2 || a.size[0] != a.size[1] ||
        a.size[0] > MAX_INVERTED)
        return rs_unknown_from(m, x, place);
    const int n = a.size[0];
    const rs_item **rows = RS_TAKE(m->arena, const rs_item *, 2 * a.count);
    for (int k = 0; k < a.count; k++) {
        rows[k / n * 2 * n + k % n] = at(m, &a, k, place);
        rows[k / n * 2 * n + n + k % n] = rs_item_filled(m, k / n == k % n, place);
    }
    for (int column = 0; column < n; column++)
        if (!eliminate(m, rows, n, column, place))
            return rs_unknown(m, place, "the matrix is singular or not known");
    for (int k = 0; k < a.count; k++)
        a.cells[k] = rs_cell_new(m, rows[k / n * 2 * n + n + k % n]);
    return rs_grid_item(m, &a, place);
}

const rs_item *rs_range(rs_machine *m, const rs_item *first, const rs_item *stop,
                        const rs_item *step, bool exclusive, rs_place place) {
    step = step ? step : rs_item_whole(m, 1, place);
    const rs_item *span =
        rs_operate(m, "//", rs_operate(m, "-", stop, first, false, place), step, false, place);
    span = rs_apply_function(m, exclusive ? "ceil" : "floor", span, place);
    int count = 0;
    if (span->kind != RS_ITEM_NUMBER)
        return rs_unknown_from(m, span, place);
    if (fmpq_sgn(span->number->value) >= 0 &&
        (!rs_item_get_int(&count, span) || (count += !exclusive) > MAX_RANGE)) {
        const char *cause = "the range passes the limit of 4096 values";
        if (fmpq_cmp_si(span->number->value, RS_ENDLESS) > 0)
            rs_unit_add_gap(m->unit, (rs_gap){place, place.line, 0, true, cause});
        return rs_unknown(m, place, cause);
    }
    rs_grid grid;
    if (!rs_grid_new(m, &grid, 1, &count))
        return rs_unknown_from(m, span, place);
    for (int k = 0; k < count; k++) {
        grid.cells[k] = rs_cell_new(m, first);
        first = k + 1 < count ? rs_operate(m, "+", first, step, false, place) : first;
    }
    return rs_grid_item(m, &grid, place);
}

const rs_object *rs_elements(rs_machine *m, const rs_item *item) {
    rs_grid grid;
    const bool parts = item->kind == RS_ITEM_ARRAY || item->kind == RS_ITEM_RECORD;
    if (parts ? item->object->open || item->object->base || rs_fill_of(item->object)
              : item->kind != RS_ITEM_NUMBER || !RS_HAS(m, RS_MATRIX_ROWS))
        return NULL;
    if (item->kind == RS_ITEM_ARRAY && (item->object->rank == 1 || !m->profile->column_major))
        return item->object;
    if (item->kind == RS_ITEM_RECORD) {
        rs_object *list = rs_array_new(m, item->place)->object;
        for (int k = 0; k < item->object->count; k++)
            if (item->object->cells[k]->item)
                rs_array_add(m, list,
                             RS_HAS(m, RS_DICTIONARIES) && !item->object->type
                                 ? rs_item_string(m, item->object->keys[k], item->place)
                                 : item->object->cells[k]->item);
        return RS_HAS(m, RS_SHARED_ARRAYS) && !rs_same(item->object->type, "Dict") ? list : NULL;
    }
    if (!rs_grid_of(m, &grid, item))
        return NULL;
    rs_grid_flatten(m, &grid, true);
    return rs_array_view(m, grid.cells, grid.count, item->place)->object;
}
