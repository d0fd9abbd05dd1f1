#include "import/source/pointers.h"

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
    const rs_item *view = rs_array_new(m, place);
    rs_spend(m, all->count / 4);
    for (int k = first; k < all->count; k++)
        rs_array_add_cell(m, view->object, all->cells[k]);
    view->object->allocation = allocation;
    view->object->whole = first ? NULL : allocation;
    view->object->rank = all->rank;
    view->object->pointed_to = true;
    view->object->constant = all->constant;
    return view;
}
