/* Values as the reader of an evaluated file sees them: copies that later writes leave alone. */
#include "import/source/scopes.h"

static const rs_value *show(rs_machine *m, const rs_item *item, int depth);

static const rs_value *show_scalar(rs_machine *m, const rs_item *item, int depth) {
    if (item->shown)
        return item->shown;
    rs_value *value = RS_MAKE(m->lasting, rs_value,
                              .kind = item->kind <= RS_ITEM_NOTHING ? (rs_value_kind)item->kind
                                                                    : RS_VALUE_UNKNOWN,
                              .place = item->place, .text = item->text, .truth = item->truth,
                              .name = item->kind == RS_ITEM_UNKNOWN ? NULL : item->name,
                              .symbol = item->symbol, .call = item->call);
    if (item->kind > RS_ITEM_NOTHING)
        value->text = "it is a function or a type";
    else if (item->from)
        value->from = show(m, item->from, depth);
    if (item->kind == RS_ITEM_NUMBER)
        value->number = rs_scalar_show(&m->calculator, item->number);
    return ((rs_item *)item)->shown = value;
}

bool rs_is_shown(const rs_cell *cell) {
    const rs_item *item = cell->item;
    return item && cell->name && item->kind <= RS_ITEM_RECORD &&
           !(item->kind == RS_ITEM_RECORD && item->object->role != RS_ROLE_DATA) &&
           !(item->foreign && !cell->place.line);
}

static const rs_value *show_cell(rs_machine *m, const rs_object *holder, rs_cell *cell, int depth) {
    const bool blank = rs_item_is_unset(cell->item), was_read = cell->read;
    const rs_item *item = !blank               ? rs_read(m, cell, cell->place)
                          : rs_fill_of(holder) ? rs_fill_of(holder)
                                               : m->unset;
    cell->read = was_read;
    return show(m, item, depth + 1);
}

static void show_fields(rs_machine *m, rs_value *value, const rs_object *record, int depth) {
    rs_field *fields = RS_TAKE(m->lasting, rs_field, record->count);
    for (int k = 0; k < record->count; k++) {
        rs_cell *cell = record->cells[k];
        if (rs_is_shown(cell))
            fields[value->count++] =
                (rs_field){cell->name, cell->place.line ? cell->place : record->place,
                           show_cell(m, record, cell, depth)};
    }
    value->fields = fields;
}

static void show_items(rs_machine *m, rs_value *value, const rs_object *array, int depth) {
    int count = array->count;
    while (array->open && count && rs_item_is_unset(array->cells[count - 1]->item))
        count--;
    /* The reader takes what an open array lacks for zeros, so an unknown rest must show. */
    const bool unknown_rest = array->open && rs_item_is(rs_fill_of(array), RS_ITEM_UNKNOWN);
    const rs_value **items = RS_TAKE(m->lasting, const rs_value *, count + unknown_rest);
    bool column = array->rank == 2 && RS_HAS(m, RS_MATRIX_ROWS) && count > 0;
    for (int k = 0; k < count; k++) {
        items[k] = show_cell(m, array, array->cells[k], depth);
        column &= items[k]->kind == RS_VALUE_ARRAY && items[k]->count == 1 &&
                  !(array->open && !RS_HAS(m, RS_ONLY_MATRICES));
    }
    if (unknown_rest)
        items[count++] = show(m, rs_fill_of(array), depth);
    value->count = count;
    value->items = items;
    if (column && !unknown_rest) {
        for (int k = 0; k < count; k++)
            items[k] = items[k]->items[0];
    } else if (array->rank == 2 && count == 1 && items[0]->kind == RS_VALUE_ARRAY &&
               RS_HAS(m, RS_LINEAR_SUBSCRIPTS)) {
        value->count = items[0]->count;
        value->items = items[0]->items;
    }
}

static const rs_value *show(rs_machine *m, const rs_item *item, int depth) {
    if (!rs_item_has_parts(item))
        return show_scalar(m, item, depth);
    rs_object *object = item->object;
    const char *cause = object->role ? "it is a class" : "its size or depth passes the limit";
    m->show_room -= object->count + 1;
    if (object->visiting || depth > RS_MAX_ITEM_DEPTH || m->show_room < 0 ||
        object->role != RS_ROLE_DATA)
        return show_scalar(m, rs_unknown(m, item->place, cause), depth);
    if (object->whole)
        return show(m, object->whole, depth + 1);
    if (object->pointee && object->count)
        return show_cell(m, object, object->cells[0], depth);
    rs_value *value = RS_MAKE(m->lasting, rs_value, .kind = (rs_value_kind)item->kind,
                              .place = object->place, .text = object->type, .name = object->name,
                              .lower = object->lower, .column_major = m->profile->column_major,
                              .open = object->open && item->kind == RS_ITEM_ARRAY,
                              .identity = object->serial, .call = object->call);
    object->visiting = true;
    (item->kind == RS_ITEM_ARRAY ? show_items : show_fields)(m, value, object, depth);
    object->visiting = false;
    return value;
}

const rs_value *rs_show(rs_machine *m, const rs_item *item) {
    const long steps = m->calculator.steps;
    const rs_value *value = show(m, item, 0);
    m->show_room -= steps - m->calculator.steps;
    m->calculator.steps = steps;
    return value;
}

bool rs_value_has_number(const rs_value *value) {
    for (int k = 0; k < value->count; k++)
        if (rs_value_has_number(value->items ? value->items[k] : value->fields[k].value))
            return true;
    return value->kind == RS_VALUE_NUMBER || value->call;
}
