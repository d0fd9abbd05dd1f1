#include "import/source/subscripts.h"

#include "import/source/forget.h"
#include "import/source/grid.h"

/* Positions count from 0. */
typedef struct {
    int count, first, step;
    const int *positions; /* if not first, first + step, ... */
    bool single, whole;
} subscript;

typedef struct {
    rs_machine *m;
    const rs_syntax *node;
    const rs_item *value, *doubt;
    subscript subscripts[RS_MAX_RANK];
    int count;

    const char *text; /* the subscripts as the program counts them */
} selection;

rs_reference rs_temporary(rs_machine *m, const rs_item *item) {
    return (rs_reference){.cell = rs_cell_new(m, item), .label = "", .temporary = true};
}

/* Whether an unknown is something new and empty, or a variable that is yet to be filled. */
static bool is_blank(const rs_item *item, rs_item_kind kind) {
    if (!item || item->kind != RS_ITEM_UNKNOWN || item->symbol)
        return true;
    if (item->from)
        return item->from->kind == RS_ITEM_UNSET;
    for (int k = 0; item->call && k < item->call->count; k++)
        if (item->call->arguments[k].value->count)
            return false;
    return item->name &&
           (kind == RS_ITEM_RECORD ||
            rs_mentions(item->name, "alloc new create zero empty matrix vector array"));
}

const rs_item *rs_make_parts(rs_machine *m, rs_cell *cell, rs_item_kind kind, rs_place place) {
    if (cell->item && cell->item->parts && rs_item_has_parts(rs_read(m, cell, place)))
        rs_write(m, cell, rs_read(m, cell, place));
    const rs_item *old = cell->item;
    if (rs_item_has_parts(old) && rs_read(m, cell, place) == old)
        return old;
    old = rs_item_has_parts(old) ? rs_read(m, cell, place) : old;
    const rs_item *item = kind == RS_ITEM_ARRAY ? rs_array_new(m, place) : rs_record_new(m, place);
    rs_object *object = item->object;
    const bool scalar = rs_item_is(old, RS_ITEM_NUMBER) && kind == RS_ITEM_ARRAY;
    const bool matlab = RS_HAS(m, RS_ONLY_MATRICES) && kind == RS_ITEM_ARRAY;
    object->origin = old ? old : m->unset;
    object->call = old ? old->call : NULL;
    object->name = cell->name;
    object->numeric = cell->type > RS_UNTYPED && cell->type != RS_UNDECLARED ? cell->type
                      : m->profile->declares                                 ? RS_SOME_REAL
                                                                             : RS_UNTYPED;
    object->elementwise = true;
    object->open = !matlab || rs_item_is(old, RS_ITEM_UNKNOWN);
    object->rank = object->open ? 1 : 2;
    if (rs_item_is(old, RS_ITEM_UNKNOWN))
        rs_forget_parts(m, old, rs_unknown(m, place, "it may be changed through another name"));
    if (!is_blank(old, kind))
        rs_set_fill(m, object, rs_unknown_from(m, old, place));
    else if (scalar && RS_IN(m, RS_FORTRAN))
        rs_set_fill(m, object, old);
    if (scalar && (RS_HAS(m, RS_GROWING_ARRAYS) || (cell->alias && RS_HAS(m, RS_POINTERS)))) {
        const rs_item *row = matlab ? rs_array_new(m, place) : item;
        rs_array_add(m, row->object, old);
        if (matlab)
            rs_array_add(m, object, row);
    }
    /* Other variables may hold the same result of a call. */
    if (old && old->kind == RS_ITEM_UNKNOWN && old->name) {
        rs_item *result = (rs_item *)old;
        result->parts = result->parts ? result->parts : rs_cell_new(m, NULL);
        rs_write(m, result->parts, item);
    }
    rs_write(m, cell, item);
    m->changed_outside = true;
    cell->place = cell->place.line ? cell->place : place;
    return item;
}

void rs_array_grow(rs_machine *m, rs_object *array, int count) {
    while (array->count < count && rs_spend(m, 1)) {
        const int before = array->count;
        if (array->extent || !array->open)
            rs_array_splice(m, array, before, 0, m->unset);
        else
            rs_array_add(m, array, m->unset);
        if (array->count == before)
            return;
        if (rs_fill_of(array))
            rs_write(m, array->cells[before], rs_fill_of(array));
    }
}

/* MATLAB pads a matrix with zeros. */
static void grow_matrix(rs_machine *m, rs_object *matrix, int rows, int columns, rs_place place) {
    if (matrix->count && rs_item_is(matrix->cells[0]->item, RS_ITEM_ARRAY)) {
        if (rows <= matrix->count && columns <= matrix->cells[0]->item->object->count)
            return;
        columns = FLINT_MAX(columns, matrix->cells[0]->item->object->count);
    }
    const rs_item *zero = rs_item_filled(m, 0, place);
    for (int i = 0; i < FLINT_MAX(rows, matrix->count) && i <= matrix->count && rs_spend(m, 1);
         i++) {
        if (i == matrix->count)
            rs_array_splice(m, matrix, i, 0, rs_array_new(m, place));
        rs_object *row = i < matrix->count && rs_item_is(matrix->cells[i]->item, RS_ITEM_ARRAY)
                             ? matrix->cells[i]->item->object
                             : NULL;
        for (int j = row ? row->count : columns; j < columns && rs_spend(m, 1); j++)
            rs_array_splice(m, row, row->count, 0, zero);
    }
}

static bool doubt(selection *s, const rs_item *item, const char *cause) {
    if (!s->doubt)
        s->doubt =
            rs_unknown(s->m, s->node->place,
                       rs_item_is(item, RS_ITEM_UNKNOWN) ? "a subscript is not known" : cause);
    return false;
}

static bool position_of(selection *s, int *position, const rs_item *item, int lower, int extent) {
    if (!rs_item_get_int(position, item))
        return doubt(s, item, "a subscript is not a whole number");
    if (*position < 0 && RS_HAS(s->m, RS_NEGATIVE_SUBSCRIPTS)) {
        *position += extent;
        return extent >= 0 || doubt(s, NULL, "the size of the array is not known");
    }
    *position -= lower;
    return true;
}

static bool bound_of(selection *s, int *bound, const rs_syntax *node, int lower, int extent) {
    const rs_item *item = s->m->evaluate(s->m, node);
    return node->kind == RS_SYNTAX_EMPTY || item->kind == RS_ITEM_NOTHING ||
           position_of(s, bound, item, lower, extent);
}

static bool evaluate_range(selection *s, subscript *range, const rs_syntax *node, int lower,
                           int extent) {
    enum { NONE = -(1 << 30) - 8 };
    int stop = NONE, first = NONE, step = 1;
    const rs_syntax *stride = RS_STEP(node);
    if (stride->kind != RS_SYNTAX_EMPTY &&
        (!rs_item_get_int(&step, s->m->evaluate(s->m, stride)) || !step))
        return doubt(s, NULL, "a subscript is not known");
    if (!bound_of(s, &first, RS_START(node), lower, extent) ||
        !bound_of(s, &stop, RS_STOP(node), lower, extent))
        return false;
    const bool python = RS_HAS(s->m, RS_NEGATIVE_SUBSCRIPTS), backward = python && step < 0;
    range->whole = first == NONE && stop == NONE && step == 1;
    first = first != NONE ? first : backward ? extent - 1 : 0;
    if (stop != NONE && rs_syntax_has(node, RS_IS_EXCLUSIVE))
        stop -= step > 0 ? 1 : -1;
    /* An array whose size is not known takes as much as is assigned to it. */
    if (stop == NONE && extent < 0) {
        rs_grid given;
        if (step != 1 || !rs_grid_of_array(s->m, &given, s->value) ||
            given.count != FLINT_MAX(given.size[0], given.size[1]))
            return doubt(s, NULL, "the size of the array is not known");
        stop = first + given.count - 1;
    }
    stop = stop != NONE ? stop : backward ? 0 : extent - 1;
    if (python && extent >= 0) {
        first = backward ? FLINT_MIN(first, extent - 1) : FLINT_MAX(first, 0);
        stop = backward ? FLINT_MAX(stop, 0) : FLINT_MIN(stop, extent - 1);
    }
    const long count = ((long)stop - first + step) / step;
    *range = (subscript){(int)FLINT_MAX(FLINT_MIN(count, RS_MAX_ITEMS), 0), first, step,
                         .whole = range->whole};
    return (count < RS_MAX_ITEMS && labs((long)first) < RS_MAX_ITEMS) ||
           doubt(s, NULL, "a subscript passes the limit of size");
}

static bool evaluate_subscript(selection *s, const rs_syntax *node, int lower, int extent) {
    rs_machine *m = s->m;
    subscript *own = &s->subscripts[s->count++];
    const rs_item *outer = m->last_index, *item = NULL;
    if (RS_HAS(m, RS_MATRIX_ROWS) && node->kind != RS_SYNTAX_NUMBER)
        m->last_index = extent < 0 ? m->unset : rs_item_whole(m, lower + extent - 1, node->place);
    bool known = node->kind == RS_SYNTAX_RANGE ? evaluate_range(s, own, node, lower, extent)
                                               : (item = m->evaluate(m, node), true);
    m->last_index = outer;
    rs_grid list;
    if (item && item->kind == RS_ITEM_ARRAY) {
        known = !item->object->tuple && rs_grid_of_array(m, &list, item) &&
                list.count == FLINT_MAX(list.size[0], list.size[1]);
        int *positions = RS_TAKE(m->arena, int, known ? list.count : 0);
        for (int k = 0; known && k < list.count; k++)
            known = position_of(s, &positions[k], list.cells[k]->item, lower, extent);
        *own = (subscript){known ? list.count : 0, .positions = positions};
    } else if (item) {
        *own = (subscript){.count = 1, .single = true};
        known = position_of(s, &own->first, item, lower, extent);
    }
    if (s->value && known)
        s->text = own->single
                      ? rs_arena_format(m->arena, "%s%s%d", s->text, s->count > 1 ? "," : "",
                                        own->first + lower)
                      : rs_arena_format(m->arena, "%s%s:", s->text, s->count > 1 ? "," : "");
    return known || doubt(s, NULL, "a subscript is not understood");
}

static int position_at(const subscript *own, int k) {
    return own->positions ? own->positions[k] : own->first + k * own->step;
}

static int reach_of(const subscript *own) {
    int reach = 0;
    for (int k = 0; k < own->count; k++)
        reach = FLINT_MAX(reach, position_at(own, k) + 1);
    return reach;
}

static const rs_item *missing_entry(rs_machine *m, const rs_object *array, rs_place place) {
    rs_item *unknown = rs_unknown(m, place, "it uses an entry that was never assigned");
    unknown->blank = true;
    return rs_fill_of(array) ? rs_fill_of(array) : unknown;
}

/* Collects the cells that the subscripts from the d-th on select in `array`. */
static bool collect(selection *s, rs_grid *grid, rs_object *array, int d, int *next) {
    rs_machine *m = s->m;
    const subscript *own = &s->subscripts[d];
    const bool grows = s->value && (array->open || RS_HAS(m, RS_GROWING_ARRAYS));
    if (grows && reach_of(own) <= RS_MAX_ITEMS / 16)
        rs_array_grow(m, array, reach_of(own));
    if (s->value && array->open)
        array->rank = FLINT_MAX(array->rank, s->count - d);
    for (int k = 0; k < own->count; k++) {
        const int position = position_at(own, k);
        const bool missing =
            position >= array->count || (position >= 0 && array->cells[position]->item == m->unset);
        const bool beyond =
            missing && array->open && !s->value &&
            (rs_fill_of(array) || (array->count && d + 1 == s->count && own->single));
        if (position < 0 || (position >= array->count && !beyond))
            return doubt(s, NULL,
                         array->open ? "it uses an entry that was never assigned"
                                     : "a subscript is outside the array");
        rs_cell *cell = beyond ? rs_cell_new(m, missing_entry(m, array, s->node->place))
                               : array->cells[position];
        if (d + 1 == s->count) {
            grid->cells[(*next)++] = cell;
            continue;
        }
        if (grows && !rs_item_has_parts(cell->item) && (array->open || cell->item == m->unset)) {
            const rs_item *row = rs_array_open(m, array->numeric, cell->item, s->node->place);
            row->object->origin = cell->item;
            row->object->lower = array->lower;
            rs_write(m, cell, row);
        }
        const rs_item *row = rs_read(m, cell, s->node->place);
        if (row->kind != RS_ITEM_ARRAY)
            return doubt(s, NULL,
                         row->kind == RS_ITEM_UNKNOWN
                             ? row->text
                             : "there are more subscripts than dimensions");
        if (!collect(s, grid, row->object, d + 1, next))
            return false;
    }
    return true;
}

static const rs_object *first_row(const rs_object *array) {
    return array && array->count && rs_item_is(array->cells[0]->item, RS_ITEM_ARRAY)
               ? array->cells[0]->item->object
               : NULL;
}

/* One subscript on a matrix counts down its columns. Returns the array to apply it to. */
static rs_object *linear_view(selection *s, const rs_item *item, bool *column) {
    rs_machine *m = s->m;
    rs_object *array = item->object;
    const int columns = first_row(array) ? first_row(array)->count : 0;
    rs_grid grid;
    if (array->open || !evaluate_subscript(s, RS_ARGUMENT(s->node, 0), array->lower,
                                           array->rank == 2 ? array->count * columns : -1))
        return NULL;
    const subscript *own = &s->subscripts[0];
    *column = own->whole || (array->count > 1 && columns == 1);
    if (s->value && RS_HAS(m, RS_ONLY_MATRICES) && (array->count <= 1 || columns == 1) &&
        reach_of(own) <= RS_MAX_ITEMS / 16)
        grow_matrix(m, array, array->count > 1 ? reach_of(own) : 1,
                    array->count > 1 ? 1 : reach_of(own), s->node->place);
    if (array->count == 1 && array->rank == 2 && first_row(array))
        return array->cells[0]->item->object;
    if (!rs_grid_of(m, &grid, item))
        return NULL;
    rs_grid_flatten(m, &grid, true);
    rs_object *flat = rs_array_view(m, grid.cells, grid.count, item->place)->object;
    return reach_of(own) <= flat->count ? flat : NULL;
}

static rs_object *evaluate_subscripts(selection *s, const rs_item *item) {
    rs_machine *m = s->m;
    const rs_object *array = item->object, *level = array;
    const int lower = array->lower;
    bool known = s->node->count > 1 && s->node->count <= RS_MAX_RANK + 1;
    int lists = 0;
    for (int k = 1; k < s->node->count && k <= RS_MAX_RANK; k++, level = first_row(level)) {
        const bool empty = RS_HAS(m, RS_ONLY_MATRICES) && !array->count;
        known &= evaluate_subscript(
            s, s->node->children[k], level ? level->lower : lower,
            level && !level->open && !(empty && s->node->children[k]->size == 4) ? level->count
                                                                                 : -1);
        lists += s->subscripts[k - 1].positions != NULL;
    }
    if (known && s->value && s->count == 2 && RS_HAS(m, RS_ONLY_MATRICES) && !item->object->open &&
        item->object->rank == 2 &&
        (long)reach_of(&s->subscripts[0]) * reach_of(&s->subscripts[1]) <= RS_MAX_ITEMS)
        grow_matrix(m, item->object, reach_of(&s->subscripts[0]), reach_of(&s->subscripts[1]),
                    s->node->place);
    /* NumPy pairs two lists of subscripts. */
    return known && !(lists > 1 && RS_IN(m, RS_PYTHON)) ? item->object : NULL;
}

static rs_reference selected(selection *s, rs_grid *grid, const rs_object *array, bool column) {
    rs_machine *m = s->m;
    bool copied =
        RS_HAS(m, RS_MATRIX_ROWS) ? !m->views : RS_HAS(m, RS_PLAIN_LISTS) && !array->elementwise;
    int rank = 0;
    for (int d = 0; d < s->count; d++) {
        copied |= s->subscripts[d].positions != NULL;
        rank += !s->subscripts[d].single;
    }
    if (!rank)
        return (rs_reference){grid->cells[0], .in_place = array->elementwise &&
                                                          RS_HAS(m, RS_ARRAY_VIEWS) &&
                                                          array->rank > s->count};
    for (int d = 0, kept = 0; d < RS_MAX_RANK && !(RS_HAS(m, RS_ONLY_MATRICES) && s->count > 1);
         d++) {
        const int size = grid->size[d];
        grid->size[d] = 1;
        if (d < s->count && !s->subscripts[d].single)
            grid->size[kept++] = size;
        grid->rank = column && RS_HAS(m, RS_ONLY_MATRICES) ? 2 : kept;
    }
    copied |= array->matrix && RS_HAS(m, RS_MATRIX_CLASS);
    if (copied && !s->value)
        rs_grid_detach(m, grid);
    const rs_item *view = rs_grid_item(m, grid, s->node->place);
    view->object->elementwise = array->elementwise;
    view->object->tuple = array->tuple;
    view->object->strided = array->strided;
    view->object->braced = array->braced && RS_HAS(m, RS_CELL_ARRAYS);
    view->object->constant = array->constant && !copied;
    view->object->matrix = array->matrix && RS_HAS(m, RS_MATRIX_CLASS);
    if (array->rank > s->count)
        view->object->rank += array->rank - s->count;
    return (rs_reference){rs_cell_new(m, view), .in_place = true};
}

/* NumPy's v[:, None] and v[None, :]; NULL for other subscripts. */
static const rs_item *with_new_axis(rs_machine *m, const rs_item *vector, const rs_syntax *node) {
    const bool column = rs_is_lone_colon(RS_ARGUMENT(node, 0));
    rs_grid grid;
    if (!rs_is_lone_colon(RS_ARGUMENT(node, !column)) ||
        !rs_among(RS_ARGUMENT(node, column)->text, "None newaxis") ||
        !rs_grid_of_array(m, &grid, vector) ||
        !rs_grid_reshape(m, &grid, 2, (int[]){column ? grid.count : 1, column ? 1 : grid.count},
                         false))
        return NULL;
    return rs_grid_item(m, &grid, node->place);
}

rs_reference rs_select(rs_machine *m, const rs_reference *base, const rs_item *array,
                       const rs_syntax *node, const rs_item *value) {
    /* SymPy counts one subscript along the rows, where NumPy takes a row. */
    if (node->count == 2 && array->object->matrix && array->object->rank > 1 &&
        RS_HAS(m, RS_MATRIX_CLASS))
        return rs_part_of(rs_cell_new(m, array), base->label,
                          rs_unknown(m, node->place, "the subscripts are not understood"));
    if (node->count == 3 && RS_IN(m, RS_PYTHON) && !value && array->object->elementwise &&
        array->object->rank == 1) {
        const rs_item *matrix = with_new_axis(m, array, node);
        if (matrix)
            return rs_temporary(m, matrix);
    }
    selection s = {.m = m, .node = node, .value = value, .text = ""};
    const bool linear =
        node->count == 2 && array->object->rank > 1 && RS_HAS(m, RS_LINEAR_SUBSCRIPTS);
    bool column = false;
    rs_object *source = linear ? linear_view(&s, array, &column) : evaluate_subscripts(&s, array);
    int size[RS_MAX_RANK];
    for (int d = 0; d < s.count; d++)
        size[d] = s.subscripts[d].count;
    rs_grid grid;
    if (!source || !rs_grid_new(m, &grid, s.count, size) ||
        !collect(&s, &grid, source, 0, &(int){0})) {
        doubt(&s, NULL, "the subscripts are not understood");
        return rs_part_of(rs_cell_new(m, array), base->label, s.doubt);
    }
    rs_reference reference = selected(&s, &grid, source, column);
    if (value)
        reference.label = rs_arena_format(
            m->arena, node->kind == RS_SYNTAX_CALL ? "%s(%s)" : "%s[%s]", base->label, s.text);
    reference.key = base->key;
    return reference;
}
