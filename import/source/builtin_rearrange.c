/* Library functions that repeat, move or pick the elements of an array. */
#include "import/source/assign.h"
#include "import/source/builtin.h"
#include "import/source/operators.h"

static const rs_item *list_of_cells(rs_machine *m, const rs_object *elements, int first, int end,
                                    int step, rs_place place) {
    const rs_item *list = rs_array_new(m, place);
    for (int k = first; k < FLINT_MIN(end, elements->count) && rs_spend(m, 1); k += step)
        rs_array_add(m, list->object, elements->cells[k]->item);
    return list;
}

/* Rust's skip, take and step_by, by `variant` 0, 1 and 2. */
static const rs_item *picked(rs_machine *m, const rs_arguments *a) {
    const rs_object *elements = rs_elements(m, a->all[0].item);
    int n;
    if (!elements || !rs_item_get_int(&n, a->all[1].item) || n < (a->variant == 2) ||
        n > RS_MAX_ITEMS)
        return NULL;
    return list_of_cells(m, elements, a->variant == 0 ? n : 0,
                         a->variant == 1 ? n : elements->count, a->variant == 2 ? n : 1, a->place);
}

/* Java's copyOf(array, length), which pads with zeros. */
static const rs_item *copy_of(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item;
    int n;
    if (x->kind != RS_ITEM_ARRAY || x->object->open || x->object->rank > 1 ||
        !rs_item_get_int(&n, a->all[1].item) || n > RS_MAX_ITEMS)
        return NULL;
    const rs_item *copy = list_of_cells(m, x->object, 0, n, 1, a->place);
    while (copy->object->count < n && rs_spend(m, 1))
        rs_array_add(m, copy->object, rs_item_filled(m, 0, a->place));
    return rs_item_convert(m, copy, x->object->numeric);
}

/* flipud and fliplr, by `variant` 0 and 1. NumPy's are views. */
static const rs_item *flipped(rs_machine *m, const rs_arguments *a) {
    rs_grid grid, result;
    if (!rs_grid_of_array(m, &grid, a->all[0].item) || grid.rank != 2 ||
        !rs_grid_new(m, &result, 2, grid.size))
        return NULL;
    const int rows = grid.size[0], columns = grid.size[1];
    for (int k = 0; k < grid.count; k++) {
        const int i = k / columns, j = k % columns;
        result.cells[k] =
            grid.cells[a->variant ? i * columns + columns - 1 - j : (rows - 1 - i) * columns + j];
    }
    if (m->profile->copies || !a->all[0].item->object->elementwise)
        rs_grid_detach(m, &result);
    return rs_grid_item(m, &result, a->place);
}

/* MATLAB's repmat(A, rows, columns). */
static const rs_item *tiled(rs_machine *m, const rs_arguments *a) {
    rs_grid grid, result;
    int down, across;
    if ((a->all[0].item->kind != RS_ITEM_NUMBER && a->all[0].item->kind != RS_ITEM_ARRAY) ||
        !rs_grid_of(m, &grid, a->all[0].item) || grid.open || grid.rank > 2 ||
        !rs_item_get_int(&down, a->all[1].item) || !rs_item_get_int(&across, a->all[2].item) ||
        down < 1 || across < 1 || (long)down * across > RS_MAX_ITEMS / FLINT_MAX(grid.count, 1) ||
        !grid.count ||
        !rs_grid_new(m, &result, 2, (int[]){down * grid.size[0], across * grid.size[1]}))
        return NULL;
    for (int k = 0; k < result.count; k++) {
        const int i = k / result.size[1] % grid.size[0], j = k % grid.size[1];
        result.cells[k] = rs_cell_new(m, grid.cells[i * grid.size[1] + j]->item);
    }
    return rs_grid_item(m, &result, a->place);
}

/* NumPy's insert(vector, index, number). */
static const rs_item *with_entry(rs_machine *m, const rs_arguments *a) {
    rs_grid grid, result;
    int at;
    if (!a->module || !rs_grid_of_array(m, &grid, a->all[0].item) || grid.rank != 1 ||
        !grid.count || !a->all[0].item->object->elementwise ||
        a->all[2].item->kind != RS_ITEM_NUMBER || !rs_item_get_int(&at, a->all[1].item) || at < 0 ||
        at > grid.count || !rs_grid_new(m, &result, 1, (int[]){grid.count + 1}))
        return NULL;
    for (int k = 0; k < result.count; k++) {
        result.cells[k] =
            rs_cell_new(m, k == at ? rs_item_convert(m, a->all[2].item, grid.cells[0]->type)
                                   : grid.cells[k - (k > at)]->item);
        result.cells[k]->type = grid.cells[0]->type;
    }
    return rs_grid_item(m, &result, a->place);
}

/* std::fill(first, last, value), where `last` is a pointer to what is left out. */
static const rs_item *fill_between(rs_machine *m, const rs_arguments *a) {
    const rs_item *first = a->all[0].item, *last = a->all[1].item;
    if (first->kind != RS_ITEM_ARRAY || last->kind != RS_ITEM_ARRAY || !last->object->allocation ||
        first->object->rank != 1 || a->all[2].item->kind != RS_ITEM_NUMBER)
        return NULL;
    for (int k = 0; k < first->object->count - last->object->count && rs_spend(m, 1); k++)
        rs_store(m, &(rs_reference){.cell = first->object->cells[k]}, a->all[2].item, a->place);
    return m->nothing;
}

static const rs_item *swapped(rs_machine *m, const rs_arguments *a) {
    if (!a->all[0].cell || !a->all[1].cell)
        return NULL;
    rs_write(m, a->all[0].cell, a->all[1].item);
    rs_write(m, a->all[1].cell, a->all[0].item);
    return m->nothing;
}

/* Python's text.split(), at blanks or at one character. */
static const rs_item *split_text(rs_machine *m, const rs_arguments *a) {
    const rs_item *text = a->all[0].item, *mark = rs_given(a, 1, ""),
                  *list = rs_array_new(m, a->place);
    if (text->kind != RS_ITEM_STRING || strchr(text->text, '\\') ||
        (mark && (mark->kind != RS_ITEM_STRING || strlen(mark->text) != 1)))
        return NULL;
    const char *marks = mark ? mark->text : " \t\r\n";
    for (const char *at = text->text; rs_spend(m, 1); at++) {
        const size_t length = strcspn(at, marks);
        if (length || mark)
            rs_array_add(m, list->object,
                         rs_item_string(m, rs_arena_intern(m->arena, at, length), text->place));
        at += length;
        if (!*at)
            break;
    }
    return list;
}

const rs_builtin rs_rearranging_builtins[] = {
    {"skip", picked, RS_RUST, 0, 2, 2, "", RS_ONLY_METHOD},
    {"take", picked, RS_RUST, 1, 2, 2, "", RS_ONLY_METHOD},
    {"step_by", picked, RS_RUST, 2, 2, 2, "", RS_ONLY_METHOD},
    {"copyOf", copy_of, RS_JAVA, 0, 2, 2, "", 0},
    {"flipud", flipped, RS_PYTHON | RS_MATLAB, 0, 1, 1, "", 0},
    {"fliplr", flipped, RS_PYTHON | RS_MATLAB, 1, 1, 1, "", 0},
    {"repmat", tiled, RS_MATLAB, 0, 3, 3, "", 0},
    {"insert", with_entry, RS_PYTHON, 0, 3, 3, "", 0},
    {"fill", fill_between, RS_CPP, 0, 3, 3, "", RS_CHANGES_FIRST},
    {"swap", swapped, RS_CPP, 0, 2, 2, "", 0},
    {"split", split_text, RS_PYTHON, 0, 1, 2, "", RS_ONLY_METHOD},
    {0}};
