#include "import/source/grid.h"

bool rs_grid_new(rs_machine *m, rs_grid *grid, int rank, const int *size) {
    rs_grid fresh = {.rank = rank, .size = {1, 1, 1, 1}, .count = 1};
    long rows = 1;
    for (int d = 0; d < rank; d++) {
        if (d == RS_MAX_RANK || size[d] < 0 || (rows *= FLINT_MAX(size[d], 1)) > RS_MAX_ITEMS)
            return false;
        fresh.count *= fresh.size[d] = size[d];
    }
    if (!rs_spend(m, rows / 4))
        return false;
    fresh.cells = RS_TAKE(m->arena, rs_cell *, fresh.count);
    *grid = fresh;
    return true;
}

static const rs_object *array_in(const rs_cell *cell) {
    const rs_object *array = rs_item_is(cell->item, RS_ITEM_ARRAY) ? cell->item->object : NULL;
    return array && (!array->extent || array->extent->item->kind == RS_ITEM_EXTENT) ? array : NULL;
}

/* Whether all arrays at `depth` below this one exist and have `*size` cells. Of open ones the
 * longest counts. */
static bool measure(rs_machine *m, const rs_object *array, int depth, int *size) {
    if (depth == 0) {
        const bool agrees = *size < 0 || *size == array->count || array->open;
        *size = FLINT_MAX(*size, array->count);
        return agrees;
    }
    for (int k = 0; k < array->count; k++) {
        const rs_object *row = array_in(array->cells[k]);
        const bool blank = array->open && rs_item_is(array->cells[k]->item, RS_ITEM_UNSET);
        if (!blank && (!row || !rs_spend(m, depth > 1) || !measure(m, row, depth - 1, size)))
            return false;
    }
    return true;
}

static void gather(rs_machine *m, rs_grid *grid, const rs_object *array, const rs_item *fill, int d,
                   int *next) {
    fill = array && rs_fill_of(array) ? rs_fill_of(array) : fill;
    grid->open |= array && array->open;
    for (int k = 0; k < grid->size[d]; k++) {
        rs_cell *cell = array && k < array->count ? array->cells[k] : NULL;
        if (d + 1 < grid->rank) {
            gather(m, grid, cell ? array_in(cell) : NULL, fill, d + 1, next);
        } else {
            grid->cells[(*next)++] = cell ? cell : rs_cell_new(m, fill);
            grid->nested |= cell && rs_item_is(cell->item, RS_ITEM_ARRAY);
        }
    }
}

bool rs_grid_of(rs_machine *m, rs_grid *grid, const rs_item *item) {
    if (item->kind != RS_ITEM_ARRAY) {
        *grid =
            (rs_grid){.size = {1, 1, 1, 1}, .count = 1, .cells = RS_TAKE(m->arena, rs_cell *, 1)};
        grid->cells[0] = rs_cell_new(m, item);
        return true;
    }
    /* Where a matrix is a type of its own, a vector of vectors is none. */
    const int most =
        m->profile->column_major ? FLINT_MIN(item->object->rank, RS_MAX_RANK) : RS_MAX_RANK;
    int size[RS_MAX_RANK] = {item->object->count}, rank = 1;
    for (; rank < most; rank++) {
        size[rank] = -1;
        if (!measure(m, item->object, rank, &size[rank]) ||
            (size[rank] < 0 && rank >= item->object->rank))
            break;
        size[rank] = FLINT_MAX(size[rank], 0);
    }
    if (!rs_grid_new(m, grid, rank, size))
        return false;
    gather(m, grid, item->object, m->unset, 0, &(int){0});
    grid->matrix = item->object->matrix;
    return true;
}

bool rs_grid_of_array(rs_machine *m, rs_grid *grid, const rs_item *item) {
    return rs_item_is(item, RS_ITEM_ARRAY) && rs_grid_of(m, grid, item) && !grid->open &&
           !grid->nested;
}

static const rs_item *nest(rs_machine *m, const rs_grid *grid, int d, int *next, rs_place place) {
    const rs_item *item = rs_array_new(m, place);
    rs_object *array = item->object;
    array->rank = grid->rank - d;
    array->elementwise = true;
    array->open = grid->open;
    array->matrix = grid->matrix;
    if (grid->open)
        rs_set_fill(m, array, rs_unknown(m, place, "it comes from an array of unknown size"));
    for (int k = 0; k < grid->size[d]; k++)
        rs_array_add_cell(m, array,
                          d + 1 < grid->rank ? rs_cell_new(m, nest(m, grid, d + 1, next, place))
                                             : grid->cells[(*next)++]);
    return item;
}

const rs_item *rs_grid_item(rs_machine *m, const rs_grid *grid, rs_place place) {
    rs_grid shaped = *grid;
    if (grid->rank == 0)
        return rs_read(m, grid->cells[0], place);
    if (RS_HAS(m, RS_ONLY_MATRICES) && grid->rank == 1)
        shaped = (rs_grid){2, {1, grid->count}, .cells = grid->cells, .open = grid->open};
    if (RS_HAS(m, RS_FREE_VECTORS) && grid->rank == 2 && (grid->size[0] == 1 || grid->size[1] == 1))
        shaped = (rs_grid){1, {grid->count}, .cells = grid->cells, .open = grid->open};
    return nest(m, &shaped, 0, &(int){0}, place);
}

const rs_item *rs_one_by_one(rs_machine *m, const rs_item *number, rs_place place) {
    rs_cell *cell = rs_cell_new(m, number);
    return rs_grid_item(m, &(rs_grid){2, {1, 1, 1, 1}, 1, .cells = &cell}, place);
}

void rs_grid_detach(rs_machine *m, rs_grid *grid) {
    for (int k = 0; k < grid->count; k++) {
        const rs_numeric type = grid->cells[k]->type;
        grid->cells[k] = rs_cell_new(m, grid->cells[k]->item);
        grid->cells[k]->type = type;
    }
}

void rs_grid_transpose(rs_machine *m, rs_grid *grid) {
    const rs_grid old = *grid;
    grid->cells = RS_TAKE(m->arena, rs_cell *, old.count);
    for (int d = 0; d < old.rank; d++)
        grid->size[d] = old.size[old.rank - 1 - d];
    for (int k = 0; k < old.count; k++) {
        int to = 0;
        for (int d = old.rank - 1, rest = k; d >= 0; rest /= old.size[d--])
            to = to * old.size[d] + rest % old.size[d];
        grid->cells[to] = old.cells[k];
    }
}

void rs_grid_flatten(rs_machine *m, rs_grid *grid, bool by_columns) {
    if (by_columns)
        rs_grid_transpose(m, grid);
    grid->rank = 1;
    for (int d = 0; d < RS_MAX_RANK; d++)
        grid->size[d] = d ? 1 : grid->count;
}

bool rs_grid_reshape(rs_machine *m, rs_grid *grid, int rank, const int *size, bool by_columns) {
    rs_grid shape;
    if (!rs_grid_new(m, &shape, rank, size) || shape.count != grid->count)
        return false;
    rs_grid_flatten(m, grid, by_columns);
    grid->rank = rank;
    for (int d = 0; d < rank; d++)
        grid->size[d] = size[by_columns ? rank - 1 - d : d];
    if (by_columns)
        rs_grid_transpose(m, grid);
    return true;
}

/* NumPy aligns the last dimensions, and the others the first. */
static int aligned_size(const rs_machine *m, const rs_grid *grid, int rank, int d) {
    d -= m->profile->column_major ? 0 : rank - grid->rank;
    return d < 0 ? 1 : grid->size[d];
}

bool rs_grid_common(const rs_machine *m, rs_grid *shape, const rs_grid *x, const rs_grid *y) {
    *shape = (rs_grid){
        .rank = FLINT_MAX(x->rank, y->rank), .size = {1, 1, 1, 1}, .open = x->open || y->open};
    for (int d = 0; d < shape->rank; d++) {
        const int a = aligned_size(m, x, shape->rank, d), b = aligned_size(m, y, shape->rank, d);
        if (a != b && ((a != 1 && b != 1) || (a == 1 ? x->open : y->open)))
            return false;
        shape->size[d] = a == 1 ? b : a;
    }
    return true;
}

bool rs_grid_broadcast(rs_machine *m, rs_grid *grid, const rs_grid *like) {
    const rs_grid old = *grid;
    rs_grid shape;
    if (!rs_grid_common(m, &shape, &old, like) ||
        memcmp(shape.size, like->size, sizeof shape.size) != 0 ||
        !rs_grid_new(m, grid, shape.rank, shape.size))
        return false;
    for (int k = 0; k < grid->count; k++) {
        int from = 0;
        for (int d = shape.rank - 1, rest = k, stride = 1; d >= 0; rest /= shape.size[d--]) {
            const int size = aligned_size(m, &old, shape.rank, d);
            from += size == 1 ? 0 : rest % size * stride;
            stride *= size;
        }
        grid->cells[k] = old.cells[from];
    }
    return true;
}

bool rs_grid_concatenate(rs_machine *m, rs_grid *grid, const rs_grid *pieces, int count, int axis) {
    int size[RS_MAX_RANK] = {0, 0, 1, 1}, rank = axis + 1, blocks = 1;
    bool started = false;
    for (int k = 0; k < count && axis >= 0 && axis < RS_MAX_RANK; k++) {
        if (pieces[k].open)
            return false;
        for (int d = 0; d < RS_MAX_RANK && pieces[k].count; d++) {
            if (started && (d != axis ? size[d] != pieces[k].size[d] : size[d] > RS_MAX_ITEMS))
                return false;
            size[d] = pieces[k].size[d] + (started && d == axis ? size[d] : 0);
        }
        started |= pieces[k].count > 0;
        rank = FLINT_MAX(rank, pieces[k].count ? pieces[k].rank : 0);
    }
    if (axis < 0 || axis >= RS_MAX_RANK || !rs_grid_new(m, grid, rank, size))
        return false;
    for (int d = 0; d < axis; d++)
        blocks *= size[d];
    for (int block = 0, next = 0; block < blocks && rs_spend(m, count / 4); block++)
        for (int k = 0; k < count; k++)
            for (int length = pieces[k].count / blocks, j = 0; j < length; j++)
                grid->cells[next++] = rs_cell_new(m, pieces[k].cells[block * length + j]->item);
    return true;
}

/* The item with its name and place, but another number. That is NULL after a failure. */
static const rs_item *with_number(rs_machine *m, const rs_item *item, const rs_scalar *number) {
    if (number == item->number || !number)
        return number ? item : rs_item_number(m, NULL, item->place);
    rs_item *copy = rs_item_copy(m, item);
    copy->number = number;
    return copy;
}

static const rs_item *duplicate(rs_machine *m, const rs_item *item, int depth, rs_numeric type) {
    if (rs_item_is(item, RS_ITEM_NUMBER) && type)
        return with_number(m, item, rs_scalar_convert(&m->calculator, item->number, type));
    if (!item || !rs_item_has_parts(item) || depth == 0 || item->object->role != RS_ROLE_DATA ||
        item->object->visiting || !rs_spend(m, 1))
        return item;
    rs_object *old = item->object;
    if (old->extent && old->extent->item->kind != RS_ITEM_EXTENT)
        return old->extent->item;
    const rs_item *copy =
        item->kind == RS_ITEM_ARRAY ? rs_array_new(m, old->place) : rs_record_new(m, old->place);
    rs_object *object = copy->object;
    *object = (rs_object){.serial = object->serial,
                          .place = old->place,
                          .name = old->name,
                          .type = old->type,
                          .call = old->call,
                          .open = old->open,
                          .rank = old->rank,
                          .lower = old->lower,
                          .numeric = type ? type : old->numeric,
                          .elementwise = old->elementwise,
                          .matrix = old->matrix,
                          .braced = old->braced,
                          .tuple = old->tuple,
                          .parent = old->parent,
                          .base = old->base};
    if (rs_fill_of(old))
        rs_set_fill(m, object, rs_fill_of(old));
    old->visiting = true;
    for (int k = 0; k < old->count; k++) {
        const rs_cell *from = old->cells[k];
        const bool kept = from->alias || (from->item && from->item->reference);
        const int below = item->kind == RS_ITEM_ARRAY && old->rank > 1 ? depth : depth - 1;
        rs_cell *cell =
            rs_cell_new(m, kept ? from->item
                                : duplicate(m, from->item, below,
                                            item->kind == RS_ITEM_ARRAY ? type : RS_UNTYPED));
        cell->name = from->name;
        cell->place = from->place;
        cell->alias = from->alias;
        cell->shared = from->shared;
        cell->width = from->width;
        cell->type = type && item->kind == RS_ITEM_ARRAY ? type : from->type;
        if (item->kind == RS_ITEM_ARRAY)
            rs_array_add_cell(m, object, cell);
        else
            rs_record_bind(m, object, old->keys[k], cell);
    }
    old->visiting = false;
    return copy;
}

const rs_item *rs_item_duplicate(rs_machine *m, const rs_item *item, int depth) {
    return duplicate(m, item, depth, RS_UNTYPED);
}

const rs_item *rs_item_narrow(rs_machine *m, const rs_item *item, int width) {
    if (item->kind != RS_ITEM_NUMBER)
        return item;
    return with_number(m, item, rs_scalar_narrow(&m->calculator, item->number, width));
}

const rs_item *rs_item_convert(rs_machine *m, const rs_item *item, rs_numeric type) {
    return item->kind == RS_ITEM_RECORD ? item : duplicate(m, item, RS_MAX_RANK, type);
}

static const rs_item *allocation_of(const rs_item *array) {
    return array->object->allocation ? array->object->allocation : array;
}

const rs_item *rs_lost_pointer(rs_machine *m, const rs_item *array, rs_place place) {
    rs_item *unknown = rs_unknown(m, place, "the pointer is not followed");
    unknown->object = allocation_of(array)->object;
    return unknown;
}

const rs_item *rs_offset_pointer(rs_machine *m, const rs_item *array, int offset, rs_place place) {
    const rs_item *allocation = allocation_of(array);
    const rs_object *all = allocation->object;
    const int first = all->count - array->object->count + offset;
    if (first < 0 || first > all->count || all->open)
        return rs_lost_pointer(m, array, place);
    const rs_item *view =
        rs_array_view(m, all->count ? all->cells + first : NULL, all->count - first, place);
    rs_spend(m, all->count / 4);
    view->object->allocation = allocation;
    view->object->whole = first ? NULL : allocation;
    view->object->rank = all->rank;
    view->object->pointed_to = true;
    view->object->constant = all->constant;
    return view;
}
