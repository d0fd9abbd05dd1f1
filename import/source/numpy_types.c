#include "import/source/numpy_types.h"

static bool holds_real_array(const rs_item *item, int depth) {
    if (!item || item->kind != RS_ITEM_ARRAY || !item->object->count || depth > RS_MAX_RANK)
        return false;
    const rs_object *array = item->object;
    if (array->elementwise && !rs_item_is(array->cells[0]->item, RS_ITEM_ARRAY))
        return array->cells[0]->type != RS_INTEGER;
    for (int k = 0; k < (array->elementwise || depth ? 1 : array->count); k++)
        if (holds_real_array(array->cells[k]->item, depth + 1))
            return true;
    return false;
}

bool rs_holds_real_array(const rs_item *item) {
    return holds_real_array(item, 0);
}

const rs_item *rs_infer_integer_type(rs_machine *m, const rs_item *item) {
    rs_grid grid;
    if (item->kind != RS_ITEM_ARRAY || !item->object->elementwise || item->object->matrix ||
        !rs_grid_of_array(m, &grid, item))
        return item;
    for (int k = 0; k < grid.count; k++) {
        const rs_item *entry = grid.cells[k]->item;
        if (!entry || entry->kind != RS_ITEM_NUMBER || entry->number->type != RS_INTEGER)
            return item;
    }
    for (int k = 0; k < grid.count; k++) {
        rs_cell *cell = grid.cells[k];
        cell->type = RS_INTEGER;
        if (fmpz_bits(fmpq_numref(cell->item->number->value)) > 63)
            rs_write(m, cell, rs_unknown(m, item->place, "the integer overflows"));
    }
    return item;
}
