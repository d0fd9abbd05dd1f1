#include "import/source/initial.h"

#include "import/source/assign.h"

static bool is_braced(const rs_item *item) {
    return item && item->kind == RS_ITEM_ARRAY && item->object->braced;
}

static rs_type element_type(const rs_type *type) {
    rs_type element = *type;
    element.rank--;
    memmove(element.extents, element.extents + 1, sizeof element.extents - sizeof *element.extents);
    return element;
}

const rs_item *rs_instance_from(rs_machine *m, const rs_type *type, const rs_item *value,
                                rs_place place) {
    const rs_object *given = value ? value->object : NULL;
    rs_arguments a = {RS_TAKE(m->arena, rs_actual, given ? given->count : 0), .place = place,
                      .name = type->name};
    for (int k = 0; given && k < given->count; k++)
        if (given->cells[k]->item)
            a.all[a.count++] =
                (rs_actual){given->cells[k]->item,
                            .keyword = value->kind == RS_ITEM_RECORD ? given->keys[k] : NULL};
    a.positional = rs_item_is(value, RS_ITEM_RECORD) ? 0 : a.count;
    const rs_item *instance = m->apply(m, rs_record_item(m, type->definition), &a);
    return instance ? instance : value ? value : m->unset;
}

static const rs_item *initial_scalar(rs_machine *m, const rs_type *type, const rs_item *value,
                                     bool zeroed, rs_place place) {
    if (type->pointer || (RS_HAS(m, RS_ARRAY_OBJECTS) && !value && !type->numeric))
        return value ? value : m->unset;
    if (type->definition && (!value || (rs_item_has_parts(value) && value->object->braced)))
        return rs_instance_from(m, type, value, place);
    if (type->numeric && value && is_braced(value) && value->object->count <= 1) {
        zeroed = true;
        value = value->object->count ? value->object->cells[0]->item : NULL;
    }
    if (!value || value->kind == RS_ITEM_UNSET)
        return zeroed && type->numeric
                   ? rs_item_convert(m, rs_item_filled(m, 0, place), type->numeric)
                   : m->unset;
    return value->kind == RS_ITEM_NUMBER || is_braced(value)
               ? rs_item_convert(m, value, type->numeric)
               : value;
}

/* The numbers that one element takes when its braces are left out, or 0 if that is not known. */
static int numbers_in(const rs_type *element) {
    long count = 1;
    for (int d = 0; d < element->rank; d++)
        count = FLINT_MIN(count * FLINT_MAX(element->extents[d], 0), RS_MAX_ITEMS);
    return (int)count;
}

static int brace_depth(const rs_item *item) {
    int depth = 0;
    for (; item && is_braced(item) && depth <= RS_MAX_RANK + 1; depth++)
        item = item->object->count ? item->object->cells[0]->item : NULL;
    return depth;
}

/* The initial value of the next element, which takes one item of `given` or several. */
static const rs_item *next_element(rs_machine *m, const rs_type *element, const rs_object *given,
                                   int *next) {
    const rs_item *item = given->cells[(*next)++]->item;
    if (!element->rank || item->kind != RS_ITEM_NUMBER)
        return item->kind == RS_ITEM_UNSET ? NULL : item;
    if (!numbers_in(element))
        return rs_unknown(m, item->place, "the length of the rows is not known");
    const rs_item *row = rs_array_new(m, item->place);
    row->object->braced = true;
    for (--*next; *next < given->count && row->object->count < numbers_in(element) &&
                  !is_braced(given->cells[*next]->item);)
        rs_array_add(m, row->object, given->cells[(*next)++]->item);
    return row;
}

const rs_item *rs_initial_value(rs_machine *m, const rs_type *type, const rs_item *value,
                                bool zeroed, rs_place place) {
    if (!type->rank)
        return initial_scalar(m, type, value, zeroed, place);
    if (value && !is_braced(value))
        return value;
    const rs_type element = element_type(type);
    /* std::array takes a second pair of braces. */
    if (type->container && value && value->object->count == 1 && brace_depth(value) > type->rank &&
        !type->definition)
        value = value->object->cells[0]->item;
    const rs_object *given = value ? value->object : NULL;
    int extent = type->extents[0];
    const bool flat = given && element.rank && !numbers_in(&element) && brace_depth(value) == 1 &&
                      given->count && !rs_item_has_parts(given->cells[0]->item);
    if (flat && given->count > 1)
        return rs_item_convert(m, value, type->numeric);
    const rs_item *item = rs_array_new(m, value ? value->place : place);
    rs_object *array = item->object;
    array->rank = type->rank;
    array->numeric = type->numeric;
    zeroed |= given != NULL;
    for (int next = 0; given && next < given->count && rs_spend(m, 1);)
        rs_array_add(m, array,
                     rs_initial_value(m, &element, next_element(m, &element, given, &next), true,
                                      array->place));
    if ((long)extent * FLINT_MAX(numbers_in(&element), 1) > RS_MAX_ITEMS / 16)
        extent = RS_EXTENT_UNKNOWN;
    if (extent >= 0 && array->count > extent)
        return rs_unknown(m, array->place, "it has more initial values than elements");
    const rs_item *plain = array->count < extent && !element.rank && !element.definition
                               ? rs_initial_value(m, &element, NULL, zeroed, array->place)
                               : NULL;
    while (array->count < extent && rs_spend(m, 1))
        rs_array_add(m, array,
                     plain ? plain : rs_initial_value(m, &element, NULL, zeroed, array->place));
    array->open = extent == RS_EXTENT_UNKNOWN ||
                  (extent == RS_EXTENT_FREE && !given && !rs_same(type->container, "vector"));
    array->origin = array->open ? m->unset : NULL;
    array->pointed_to = !type->container && RS_HAS(m, RS_POINTERS);
    return item;
}

const rs_item *rs_cast(rs_machine *m, const rs_type *type, const rs_item *value, rs_place place) {
    if (type->pointer && type->numeric)
        return rs_flat_view(m, value);
    if (type->pointer || type->definition || value->kind == RS_ITEM_UNKNOWN)
        return value;
    if (value->kind == RS_ITEM_BOOLEAN && type->numeric)
        value = rs_item_whole(m, value->truth, place);
    if (value->kind == RS_ITEM_STRING && type->numeric > RS_INTEGER)
        value = rs_item_unquoted(m, value, type->name);
    if (rs_same(type->name, "bool"))
        return rs_item_truth(value) == RS_MAYBE ? rs_unknown_from(m, value, place)
                                                : rs_item_boolean(m, rs_item_truth(value), place);
    if (value->kind == RS_ITEM_NUMBER && value->number->type == RS_RATIONAL &&
        type->numeric == RS_INTEGER)
        return value;
    value = rs_item_convert(
        m, value, type->numeric || value->kind != RS_ITEM_NUMBER ? type->numeric : RS_UNDECLARED);
    return rs_item_narrow(m, value, type->width);
}

/* vector<T>(n, value), Matrix(rows, columns), Matrix{T}(undef, m, n), SMatrix{2, 2}(a, b, c, d). */
static const rs_item *construct_container(rs_machine *m, const rs_type *type,
                                          const rs_arguments *a) {
    const rs_item *first = a->count ? a->all[0].item : NULL;
    rs_type sized = *type;
    rs_grid grid;
    if (a->count == 1 && first->kind == RS_ITEM_ARRAY)
        return is_braced(first) ? rs_initial_value(m, type, first, true, a->place)
                                : rs_item_convert(m, first, type->numeric);
    if (RS_IN(m, RS_JULIA) && rs_item_is(first, RS_ITEM_NUMBER) &&
        rs_grid_new(m, &grid, 1, &a->count)) {
        for (int k = 0; k < a->count; k++)
            grid.cells[k] = rs_cell_new(m, a->all[k].item);
        return type->rank == 1 || rs_grid_reshape(m, &grid, 2, type->extents, true)
                   ? rs_grid_item(m, &grid, a->place)
                   : NULL;
    }
    const int skipped = first && rs_same(first->symbol, "undef");
    const bool repeats =
        a->count == 2 && rs_among(type->container, "vector deque Vector") && !skipped;
    if (a->count - skipped > (skipped ? RS_MAX_RANK : 2) || a->count != a->positional ||
        (RS_IN(m, RS_JULIA) && !skipped && a->count))
        return NULL;
    sized.rank = FLINT_MAX(sized.rank, repeats ? 1 : a->count - skipped);
    for (int d = 0; d < (repeats ? 1 : a->count - skipped); d++) {
        const rs_item *size = a->all[d + skipped].item;
        if (!size || rs_same(type->container, "valarray"))
            return NULL;
        if (size->kind != RS_ITEM_UNKNOWN &&
            (size->kind != RS_ITEM_NUMBER ||
             (size->number->type > RS_UNDECLARED && type->extents[d] >= 0)))
            return NULL;
        if (!rs_item_get_int(&sized.extents[d], size) || sized.extents[d] < 0)
            sized.extents[d] = RS_EXTENT_UNKNOWN;
    }
    if (a->count == 1 && sized.rank == 2 && rs_mentions(type->container, "matrix"))
        sized.extents[1] = RS_EXTENT_UNKNOWN;
    if (!a->count && RS_IN(m, RS_JULIA))
        sized.extents[0] = 0;
    const rs_item *item = rs_initial_value(m, &sized, NULL, !skipped, a->place);
    const rs_item *value = repeats ? a->all[1].item : NULL;
    for (int k = 0;
         value && item->object && k < item->object->count && rs_item_truth(value) != RS_FALSE; k++)
        rs_store(m, &(rs_reference){.cell = item->object->cells[k]}, value, a->place);
    if (value && item->object && item->object->open && rs_item_truth(value) != RS_FALSE &&
        value->kind != RS_ITEM_ARRAY)
        rs_set_fill(m, item->object, value);
    return item;
}

const rs_item *rs_construct(rs_machine *m, const rs_type *type, rs_arguments *a) {
    if (a->incomplete)
        return NULL;
    if (type->rank)
        return construct_container(m, type, a);
    if (type->definition)
        return m->apply(m, rs_record_item(m, type->definition), a);
    if (!type->numeric || a->count > 1 || (a->count && rs_item_has_parts(a->all[0].item)))
        return NULL;
    return a->count ? rs_cast(m, type, a->all[0].item, a->place) : rs_item_filled(m, 0, a->place);
}

void rs_make_constant(rs_machine *m, const rs_item *item, int serial, int depth) {
    if (!rs_item_has_parts(item) || item->object->serial < serial || item->object->constant ||
        depth > RS_MAX_ITEM_DEPTH)
        return;
    item->object->constant = true;
    for (int k = 0; k < item->object->count && rs_spend(m, 1); k++)
        rs_make_constant(m, item->object->cells[k]->item, serial, depth + 1);
}
