/* Library functions that make, reshape and combine numeric arrays. */
#include <ctype.h>

#include "import/source/builtin.h"
#include "import/source/operators.h"
#include "import/source/types.h"

enum { UNASSIGNED = -1, GIVEN = 2 };
enum { COPIED, SHARED, AS_MATRIX };

/* Reads sizes from the positional arguments from `first` to before `end`, or from one list. */
static int read_sizes(rs_machine *m, int *size, const rs_arguments *a, int first, int end) {
    const rs_item *only =
        end == first + 1 ? a->all[first].item : rs_given(a, -1, "shape size newshape");
    const rs_object *list = rs_item_is(only, RS_ITEM_ARRAY) ? rs_elements(m, only) : NULL;
    const int rank = list ? list->count : end - first;
    for (int d = 0; d < rank; d++) {
        const rs_item *item = list ? list->cells[d]->item : a->all[first + d].item;
        if (d == RS_MAX_RANK)
            return -1;
        if (rs_item_is(item, RS_ITEM_ARRAY) && !item->object->count)
            size[d] = -1; /* MATLAB's [] */
        else if (!rs_item_get_int(&size[d], item))
            return -1;
    }
    return rank;
}

static rs_numeric stated_type(rs_machine *m, const rs_arguments *a, int position) {
    const rs_item *type = rs_given(a, position, "dtype");
    const rs_numeric numeric = rs_numeric_of_item(m, type);
    return !type ? RS_UNTYPED : numeric ? numeric : RS_UNDECLARED;
}

static const rs_item *constant_array(rs_machine *m, int rank, const int *size, const rs_item *value,
                                     rs_numeric type, rs_place place) {
    rs_grid grid;
    value = rs_item_convert(m, rs_item_is_zero(value) ? rs_item_filled(m, 0, place) : value, type);
    if (rank < 1 || !rs_grid_new(m, &grid, rank, size))
        return rs_array_open(m, type, value, place);
    for (int k = 0; k < grid.count; k++) {
        grid.cells[k] = rs_cell_new(m, value);
        grid.cells[k]->type = type;
    }
    return rs_grid_item(m, &grid, place);
}

static bool names_type(rs_machine *m, const rs_item *item) {
    return item->kind == RS_ITEM_TYPE || item->kind == RS_ITEM_STRING ||
           rs_numeric_of_item(m, item) ||
           (item->symbol && RS_HAS(m, RS_TYPES_AS_VALUES) &&
            isupper((unsigned char)*item->symbol) && item->symbol[1]);
}

/* zeros, ones, empty and full, whose `variant` is their value, UNASSIGNED or GIVEN. */
static const rs_item *filled(rs_machine *m, const rs_arguments *a) {
    int first = 0, end = a->positional, size[RS_MAX_RANK];
    const rs_item *value =
        a->variant == UNASSIGNED ? m->unset : rs_item_filled(m, a->variant, a->place);
    rs_numeric type = stated_type(m, a, -1);
    if (a->variant == GIVEN)
        value = RS_IN(m, RS_JULIA) ? a->all[first++].item : a->all[--end].item;
    else if (first < end && names_type(m, a->all[first].item) && RS_HAS(m, RS_TYPED_LISTS))
        type = rs_numeric_of_item(m, a->all[first++].item);
    for (; end > first + 1 && names_type(m, a->all[end - 1].item); end--)
        type = RS_HAS(m, RS_INTEGER_ARRAYS) ? stated_type(m, a, end - 1) : type;
    if (RS_HAS(m, RS_INTEGER_ARRAYS) && end > first + 1 &&
        a->all[first].item->kind == RS_ITEM_ARRAY)
        type = stated_type(m, a, --end);
    if (!type && RS_IN(m, RS_PYTHON | RS_BRACED))
        type = a->variant == GIVEN && value->kind == RS_ITEM_NUMBER ? value->number->type : RS_REAL;
    int rank = read_sizes(m, size, a, first, end);
    const bool square = RS_HAS(m, RS_ONLY_MATRICES) || rs_among(a->module, "sympy mpmath");
    if (rank == 1 && square)
        size[rank++] = size[0];
    const rs_item *array = constant_array(m, rank, size, value, type, a->place);
    array->object->matrix = rs_among(a->module, "sympy mpmath");
    return array;
}

static const rs_item *filled_like(rs_machine *m, const rs_arguments *a) {
    rs_grid grid;
    const rs_item *value = a->variant == GIVEN        ? a->all[1].item
                           : a->variant == UNASSIGNED ? m->unset
                                                      : rs_item_filled(m, a->variant, a->place);
    const rs_numeric type = stated_type(m, a, -1);
    if (!rs_grid_of_array(m, &grid, a->all[0].item) || !grid.count)
        return NULL;
    const bool integers = RS_HAS(m, RS_PLAIN_LISTS) && !a->all[0].item->object->elementwise &&
                          rs_are_all_integers(&grid);
    const rs_numeric own = integers ? RS_INTEGER : grid.cells[0]->type;
    return constant_array(m, grid.rank, grid.size, value, type ? type : own, a->place);
}

static const rs_item *identity_matrix(rs_machine *m, const rs_arguments *a) {
    int size[RS_MAX_RANK], offset = 0;
    const int rank = read_sizes(m, size, a, 0, a->positional);
    rs_grid grid;
    if (rank < 1 || rank > 2 ||
        (rs_given(a, -1, "k") && !rs_item_get_int(&offset, rs_given(a, -1, "k"))) ||
        !rs_grid_new(m, &grid, 2, (int[]){size[0], size[rank - 1]}))
        return NULL;
    for (int k = 0; k < grid.count; k++)
        grid.cells[k] = rs_cell_new(
            m, rs_item_filled(m, k % grid.size[1] - k / grid.size[1] == offset, a->place));
    grid.matrix = rs_among(a->module, "sympy mpmath");
    return rs_grid_item(m, &grid, a->place);
}

/* NumPy's array, which is of integers if all its entries are. */
static const rs_item *numeric_array(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item;
    rs_numeric type = stated_type(m, a, a->variant == AS_MATRIX ? -1 : 1);
    rs_grid grid;
    int size[RS_MAX_RANK];
    if (a->variant == AS_MATRIX && x->kind == RS_ITEM_NUMBER) { /* mpmath's matrix(3, 3) */
        const rs_item *zeros = constant_array(m, read_sizes(m, size, a, 0, a->positional), size,
                                              rs_item_filled(m, 0, a->place), RS_UNTYPED, a->place);
        zeros->object->matrix = true;
        return a->positional <= 2 ? zeros : NULL;
    }
    if (x->kind != RS_ITEM_ARRAY)
        return x->kind == RS_ITEM_NUMBER ? rs_item_convert(m, x, type)
                                         : rs_unknown_from(m, x, a->place);
    const rs_item *order = rs_given(a, -1, "order");
    const bool by_columns =
        rs_same(a->name, "asfortranarray") || (order && !rs_same(order->text, "C"));
    if (a->variant == SHARED && !by_columns && x->object->elementwise && !x->object->matrix &&
        type != RS_INTEGER && type != RS_SINGLE &&
        !(type && x->object->count && x->object->cells[0]->type == RS_INTEGER))
        return x;
    if (!rs_grid_of(m, &grid, x))
        return NULL;
    const bool whole =
        !type && a->variant != AS_MATRIX && rs_are_all_integers(&grid) && !rs_holds_real_array(x);
    if (!type && rs_same(a->module, "torch") && !x->object->elementwise)
        type = m->torch_type_set || *a->name == 'D' ? RS_REAL : RS_SINGLE;
    type = whole ? RS_INTEGER : type == RS_UNDECLARED ? RS_UNTYPED : type;
    for (int k = 0; k < grid.count; k++) {
        const rs_item *entry = grid.cells[k]->item ? grid.cells[k]->item : m->unset;
        if (entry->kind == RS_ITEM_STRING && type > RS_UNDECLARED)
            entry = rs_item_unquoted(m, entry, a->name);
        grid.cells[k] = rs_cell_new(m, type ? rs_item_convert(m, entry, type) : entry);
        grid.cells[k]->type = type;
    }
    grid.matrix = a->variant == AS_MATRIX;
    const rs_item *array = rs_grid_item(m, &grid, x->place);
    array->object->strided = by_columns;
    return array;
}

static const rs_item *set_torch_type(rs_machine *m, const rs_arguments *a) {
    m->torch_type_set = rs_numeric_of_item(m, a->all[0].item) != RS_SINGLE;
    return m->nothing;
}

static const rs_item *reshaped(rs_machine *m, const rs_arguments *a) {
    rs_grid grid;
    int size[RS_MAX_RANK], order[RS_MAX_RANK];
    const bool fortran = RS_IN(m, RS_FORTRAN);
    const rs_item *way = rs_given(a, fortran ? 3 : -1, "order"),
                  *pad = fortran ? rs_given(a, 2, "pad") : NULL;
    const bool flat = a->variant;
    if (!fortran && !way && a->positional > 1 &&
        a->all[a->positional - 1].item->kind == RS_ITEM_STRING)
        way = a->all[a->positional - 1].item;
    const int end = fortran ? FLINT_MIN(a->positional, 2)
                            : a->positional - (way && way == a->all[a->positional - 1].item);
    const int rank = flat ? (size[0] = -1, 1) : read_sizes(m, size, a, FLINT_MIN(1, end), end);
    if (rank < 1 || !rs_grid_of_array(m, &grid, rs_given(a, 0, "source")))
        return NULL;
    bool by_columns = m->profile->column_major || RS_IN(m, RS_FRAGMENT);
    if (way && fortran) {
        const rs_arguments list = {.all = &(rs_actual){.item = way}, .count = 1, .positional = 1};
        if (read_sizes(m, order, &list, 0, 1) != 2 || rank != 2)
            return NULL;
        by_columns = order[0] == 1;
    } else if (way && (way->kind != RS_ITEM_STRING || !rs_among(way->text, "C F"))) {
        return NULL;
    }
    by_columns = way && !fortran ? *way->text == 'F' : by_columns;
    long known = 1;
    for (int d = 0; d < rank; d++)
        known = FLINT_MIN(known * (size[d] < 0 ? 1 : size[d]), RS_MAX_ITEMS + 1L);
    for (int d = 0; d < rank && known; d++)
        size[d] = size[d] < 0 ? grid.count / (int)known : size[d];
    rs_grid_flatten(m, &grid, fortran || by_columns);
    rs_grid padded, padding = grid;
    if (fortran && rs_grid_new(m, &padded, 1, (int[]){(int)known}) &&
        (known <= grid.count || rs_grid_of_array(m, &padding, pad)) && padding.count) {
        for (int k = 0; k < padded.count; k++)
            padded.cells[k] =
                k < grid.count ? grid.cells[k] : padding.cells[(k - grid.count) % padding.count];
        grid = padded;
    }
    const rs_object *source = rs_given(a, 0, "source")->object;
    const bool scattered =
        RS_HAS(m, RS_ARRAY_VIEWS) &&
        (!source->elementwise || (source->strided != by_columns && source->rank > 1));
    if (m->profile->copies || scattered || rs_same(a->name, "flatten"))
        rs_grid_detach(m, &grid);
    return rs_grid_reshape(m, &grid, rank, size, by_columns)
               ? rs_grid_item(m, &grid, a->all[0].item->place)
               : NULL;
}

/* Rust's from_row_slice(rows, columns, values) and its like; `variant` is 1 for columns. */
static const rs_item *from_values(rs_machine *m, const rs_arguments *a) {
    int size[RS_MAX_RANK], last = 0;
    while (last + 1 < a->positional &&
           (a->all[last].item->kind == RS_ITEM_NUMBER ||
            (last == 0 && *a->name == 'f' && rs_mentions(a->name, "shape"))))
        last++;
    rs_grid grid;
    if (last == 0)
        return a->all[0].item->kind == RS_ITEM_ARRAY ? a->all[0].item : NULL;
    const int rank = read_sizes(m, size, a, 0, last);
    return rank > 0 && rs_grid_of_array(m, &grid, a->all[last].item) &&
                   rs_grid_reshape(m, &grid, rank, size, a->variant)
               ? rs_grid_item(m, &grid, a->place)
               : NULL;
}

/* `variant` is the axis, or -1 if an argument gives it; 2 stacks rows, and 3 columns. */
static const rs_item *concatenated(rs_machine *m, const rs_arguments *a) {
    const bool listed = RS_IN(m, RS_PYTHON) && !rs_same(a->name, "append");
    const rs_object *list = listed ? rs_elements(m, a->all[0].item) : NULL;
    const int count = listed ? (list ? list->count : 0) : RS_IN(m, RS_PYTHON) ? 2 : a->positional;
    const rs_item *given = rs_given(a, listed ? 1 : RS_IN(m, RS_PYTHON) ? 2 : -1, "axis dim dims");
    rs_grid *pieces = RS_TAKE(m->arena, rs_grid, count), grid;
    for (int k = 0; k < count; k++) {
        const rs_item *item = list ? rs_read(m, list->cells[k], a->place) : a->all[k].item;
        if (item->kind == RS_ITEM_UNKNOWN || !rs_grid_of(m, &pieces[k], item) ||
            (pieces[k].nested && RS_HAS(m, RS_PLAIN_LISTS)))
            return rs_unknown_from(m, item, a->place);
        if (rs_same(a->name, "stack") && pieces[k].rank != 1)
            return NULL;
        if (a->variant == 2 && pieces[k].rank == 1)
            rs_grid_reshape(m, &pieces[k], 2, (int[]){1, pieces[k].count}, false);
        else if (rs_same(a->name, "append") && !given)
            rs_grid_flatten(m, &pieces[k], false);
    }
    int axis = a->variant >= 2   ? a->variant - 2
               : a->variant >= 0 ? a->variant
               : given && count  ? rs_axis_of(m, given, pieces->rank)
                                 : 0;
    axis = rs_same(a->name, "hstack") && count && pieces->rank < 2 ? 0 : axis;
    return count && (a->variant < 0 || !given) && rs_grid_concatenate(m, &grid, pieces, count, axis)
               ? rs_grid_item(m, &grid, a->place)
               : NULL;
}

/* NumPy's pad of a vector with zeros. */
static const rs_item *padded(rs_machine *m, const rs_arguments *a) {
    rs_grid pieces[3], grid;
    int width[RS_MAX_RANK];
    const rs_item *mode = rs_given(a, 2, "mode"), *zero = rs_item_filled(m, 0, a->place);
    if (read_sizes(m, width, a, 1, 2) != 2 || (mode && !rs_same(mode->text, "constant")) ||
        !rs_grid_of_array(m, &pieces[1], a->all[0].item) || pieces[1].rank != 1 ||
        !rs_grid_of(m, &pieces[0], constant_array(m, 1, width, zero, RS_UNTYPED, a->place)) ||
        !rs_grid_of(m, &pieces[2], constant_array(m, 1, width + 1, zero, RS_UNTYPED, a->place)))
        return NULL;
    return rs_grid_concatenate(m, &grid, pieces, 3, 0) ? rs_grid_item(m, &grid, a->place) : NULL;
}

/* The number of elements, the sizes, or one size, by `variant` 0, 1 and 2 (the greatest). */
static const rs_item *measured(rs_machine *m, const rs_arguments *a) {
    rs_grid grid;
    const rs_item *x = a->all[0].item;
    if ((x->kind != RS_ITEM_ARRAY && x->kind != RS_ITEM_NUMBER) || !rs_grid_of(m, &grid, x) ||
        grid.open)
        return NULL;
    const int axis = rs_axis_of(m, rs_given(a, 1, "dim axis"), grid.rank);
    if (axis != -1)
        return axis < 0 ? NULL : rs_item_whole(m, grid.size[axis], a->place);
    if (a->variant != 1)
        return rs_item_whole(
            m, a->variant && grid.count ? FLINT_MAX(grid.size[0], grid.size[1]) : grid.count,
            a->place);
    rs_grid sizes;
    if (!rs_grid_new(m, &sizes, 1, (int[]){FLINT_MAX(grid.rank, 2 * RS_HAS(m, RS_ONLY_MATRICES))}))
        return NULL;
    for (int d = 0; d < sizes.count; d++)
        sizes.cells[d] = rs_cell_new(m, rs_item_whole(m, grid.size[d], a->place));
    const rs_item *list = rs_grid_item(m, &sizes, a->place);
    list->object->elementwise = false;
    return list;
}

static const rs_item *squeezed(rs_machine *m, const rs_arguments *a) {
    rs_grid grid;
    int size[RS_MAX_RANK] = {0}, rank = 0;
    if (!rs_grid_of_array(m, &grid, a->all[0].item))
        return NULL;
    for (int d = 0; d < grid.rank; d++)
        if (grid.size[d] != 1)
            size[rank++] = grid.size[d];
    return rs_grid_reshape(m, &grid, rank, size, false)
               ? rs_grid_item(m, &grid, a->all[0].item->place)
               : NULL;
}

static const rs_item *evenly_spaced(rs_machine *m, const rs_arguments *a) {
    const rs_item *first = a->all[0].item, *last = a->all[1].item;
    const rs_item *count = rs_given(a, 2, "num length"), *one = rs_item_whole(m, 1, a->place);
    const rs_item *steps = rs_operate(m, "-", count ? count : m->unset, one, false, a->place);
    const rs_item *span = rs_operate(m, "-", last, first, false, a->place);
    return rs_range(m, first, last, rs_operate(m, "//", span, steps, false, a->place), false,
                    a->place);
}

const rs_builtin rs_array_builtins[] = {
    {"set_default_dtype set_default_tensor_type", set_torch_type, RS_PYTHON, 0, 1, 1, "", 0},
    {"array tensor as_tensor constant convert_to_tensor DoubleTensor", numeric_array,
     RS_PYTHON | RS_FRAGMENT, COPIED, 1, 2, "order", RS_ANY_MODULE},
    {"asarray asanyarray ascontiguousarray asfortranarray from_numpy atleast_1d", numeric_array,
     RS_PYTHON, SHARED, 1, 2, "order", RS_ANY_MODULE},
    {"Matrix ImmutableMatrix matrix mat", numeric_array, RS_PYTHON, AS_MATRIX, 1, 2, "", 0},
    {"zeros spzeros Zero", filled, RS_ANY_LANGUAGE & ~RS_FORTRAN, 0, 0, 5, "shape size order",
     RS_ANY_MODULE},
    {"ones Ones", filled, RS_DYNAMIC | RS_CPP | RS_RUST, 1, 1, 5, "shape size order",
     RS_ANY_MODULE},
    {"empty", filled, RS_PYTHON, UNASSIGNED, 1, 2, "order", RS_ANY_MODULE},
    {"full", filled, RS_PYTHON, GIVEN, 2, 2, "", 0},
    {"fill", filled, RS_JULIA, GIVEN, 2, 5, "", 0},
    {"zero", filled_like, RS_JULIA, 0, 1, 1, "", RS_ONLY_ARRAY},
    {"zeros_like", filled_like, RS_PYTHON, 0, 1, 1, "", RS_ANY_MODULE},
    {"ones_like", filled_like, RS_PYTHON, 1, 1, 1, "", RS_ANY_MODULE},
    {"full_like", filled_like, RS_PYTHON, GIVEN, 2, 2, "", 0},
    {"similar empty_like", filled_like, RS_JULIA | RS_PYTHON, UNASSIGNED, 1, 1, "", 0},
    {"eye identity", identity_matrix, RS_PYTHON | RS_MATLAB | RS_FRAGMENT, 0, 1, 2, "k",
     RS_ANY_MODULE},
    {"I", identity_matrix, RS_JULIA, 0, 1, 1, "", 0},
    {"reshape", reshaped, RS_DYNAMIC | RS_FORTRAN, 0, 0, 5, "source shape newshape order pad", 0},
    {"flatten ravel", reshaped, RS_PYTHON, 1, 1, 2, "order", 0},
    {"vec", reshaped, RS_JULIA, 1, 1, 1, "", 0},
    {"from_row_slice from_shape_vec", from_values, RS_RUST, 0, 1, 3, "", 0},
    {"from_vec from_column_slice from_slice arr1 arr2", from_values, RS_RUST, 1, 1, 4, "", 0},
    {"concatenate concat cat", concatenated, RS_PYTHON, -1, 1, 2, "axis dim", 0},
    {"vcat vertcat", concatenated, RS_MATRIX_ROWS, 0, 1, 999, "", 0},
    {"hcat horzcat hstack", concatenated, RS_DYNAMIC, 1, 1, 999, "", 0},
    {"vstack row_stack stack", concatenated, RS_PYTHON, 2, 1, 1, "", 0},
    {"column_stack", concatenated, RS_PYTHON, 3, 1, 1, "", 0},
    {"append", concatenated, RS_PYTHON, -1, 2, 3, "axis", 0},
    {"squeeze", squeezed, RS_PYTHON, 0, 1, 1, "", 0},
    {"pad", padded, RS_PYTHON, 0, 2, 3, "mode", 0},
    {"size", measured, RS_MATRIX_ROWS, 1, 1, 2, "", 0},
    {"shape", measured, RS_PYTHON | RS_FORTRAN, 1, 1, 1, "", 0},
    {"size numel", measured, RS_PYTHON | RS_FORTRAN | RS_MATLAB, 0, 1, 2, "dim axis", 0},
    {"length", measured, RS_JULIA, 0, 1, 1, "", 0},
    {"length", measured, RS_MATLAB | RS_FRAGMENT, 2, 1, 1, "", 0},
    {"linspace LinRange range", evenly_spaced, RS_MATRIX_ROWS, 0, 2, 3, "length", 0},
    {"linspace", evenly_spaced, RS_PYTHON, 0, 2, 3, "num", 0},
    {0}};
