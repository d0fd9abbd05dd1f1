#include "import/source/machine.h"

enum { FEW_KEYS = 8 };

void rs_give_up(rs_machine *m, const char *cause, bool runaway) {
    if (!m->stop.cause)
        m->stop = (rs_gap){.cause = cause, .runaway = runaway};
}

bool rs_spend(rs_machine *m, long steps) {
    m->calculator.steps -= steps;
    if (m->calculator.steps < 0)
        rs_give_up(m, "evaluating it passes the limit of steps", !m->stinted);
    return !m->stop.cause;
}

rs_item *rs_item_new(rs_machine *m, rs_item_kind kind, rs_place place) {
    return RS_MAKE(m->arena, rs_item, kind, .place = place);
}

rs_item *rs_item_copy(rs_machine *m, const rs_item *item) {
    rs_item *copy = RS_TAKE(m->arena, rs_item, 1);
    *copy = *item;
    copy->shown = NULL;
    copy->parts = NULL;
    return copy;
}

rs_item *rs_unknown(rs_machine *m, rs_place place, const char *cause) {
    return RS_MAKE(m->arena, rs_item, RS_ITEM_UNKNOWN, place, .text = cause);
}

const rs_item *rs_plain_unknown(rs_machine *m, rs_place place, const char *cause) {
    const rs_item *last = m->last_unknown;
    if (!last || last->text != cause || last->place.line != place.line)
        m->last_unknown = rs_unknown(m, place, cause);
    return m->last_unknown;
}

const rs_item *rs_unknown_from(rs_machine *m, const rs_item *operand, rs_place place) {
    if (!rs_item_is(operand, RS_ITEM_UNKNOWN))
        return rs_plain_unknown(m, place,
                                rs_item_is(operand, RS_ITEM_UNSET)
                                    ? "it uses a value that was never assigned"
                                    : "the operation is not understood");
    if (!operand->symbol && !operand->call && !operand->from && !operand->object &&
        !operand->name && !operand->blank)
        return operand;
    return rs_plain_unknown(m, operand->place, operand->text);
}

const rs_item *rs_item_number(rs_machine *m, const rs_scalar *number, rs_place place) {
    return number ? RS_MAKE(m->arena, rs_item, RS_ITEM_NUMBER, place, .number = number)
                  : rs_unknown(m, place, m->calculator.failure);
}

const rs_item *rs_item_whole(rs_machine *m, long value, rs_place place) {
    return rs_item_number(m, rs_scalar_whole(&m->calculator, value, place), place);
}

const rs_item *rs_item_filled(rs_machine *m, long value, rs_place place) {
    rs_scalar *number = rs_scalar_whole(&m->calculator, value, place);
    number->type = RS_REAL;
    number->filled = value == 0;
    return rs_item_number(m, number, place);
}

const rs_item *rs_item_boolean(rs_machine *m, bool truth, rs_place place) {
    return RS_MAKE(m->arena, rs_item, RS_ITEM_BOOLEAN, place, .truth = truth);
}

const rs_item *rs_item_string(rs_machine *m, const char *text, rs_place place) {
    return RS_MAKE(m->arena, rs_item, RS_ITEM_STRING, place, .text = text);
}

const rs_item *rs_item_unquoted(rs_machine *m, const rs_item *string, const char *reader) {
    const char *text = string->text + strspn(string->text, " \t+");
    const rs_place place = {string->place.line, string->place.column + 1};
    const char *rest = text + (*text == '-');
    rest += strspn(rest, "0123456789.");
    if (*rest == 'e' || *rest == 'E')
        rest +=
            1 + strspn(rest + 1, "+-") + strspn(rest + 1 + strspn(rest + 1, "+-"), "0123456789");
    const bool decimal = !rest[strspn(rest, " \t")];
    /* atof("1/2") is 1, and MATLAB's double('1') is 49. */
    if (rs_among(reader, m->profile->character_casts) ||
        (!decimal &&
         !rs_among(reader,
                   "Fraction fraction Rational mpq mpf mp S sympify sym str2sym str2num vpa")))
        return rs_unknown(m, place, "the string is not read as that number there");
    text = decimal ? rs_arena_intern(m->arena, text, (size_t)(rest - text)) : text;
    return rs_item_number(m, rs_scalar_parse(&m->calculator, text, RS_REAL, place), place);
}

const rs_item *rs_remarked(rs_machine *m, const rs_item *item, rs_remark_kind kind, rs_place place,
                           const char *text) {
    if (item->kind != RS_ITEM_NUMBER)
        return item;
    text = rs_arena_name(m->arena, text);
    return rs_item_number(m, rs_scalar_remark(&m->calculator, item->number, kind, place, text),
                          item->place);
}

bool rs_item_get_int(int *result, const rs_item *item) {
    return rs_item_is(item, RS_ITEM_NUMBER) && rs_scalar_get_int(result, item->number);
}

rs_truth rs_item_truth(const rs_item *item) {
    switch (item ? item->kind : RS_ITEM_UNSET) {
    case RS_ITEM_NUMBER:
        return fmpq_is_zero(item->number->value) ? RS_FALSE : RS_TRUE;
    case RS_ITEM_BOOLEAN:
        return item->truth ? RS_TRUE : RS_FALSE;
    case RS_ITEM_NOTHING:
        return RS_FALSE;
    case RS_ITEM_STRING:
        return *item->text ? RS_TRUE : RS_MAYBE;
    default:
        return rs_item_has_parts(item) && item->object->pointed_to ? RS_TRUE : RS_MAYBE;
    }
}

rs_cell *rs_cell_new(rs_machine *m, const rs_item *item) {
    m->calculator.steps--;
    return RS_MAKE(m->arena, rs_cell, item, .serial = ++m->serial);
}

static void put(rs_cell *cell, const rs_item *item) {
    cell->item = item;
    if (cell->extent_of && item->kind == RS_ITEM_EXTENT) {
        cell->extent_of->cells = item->cells;
        cell->extent_of->count = item->count;
    }
}

void rs_write(rs_machine *m, rs_cell *cell, const rs_item *item) {
    if (cell->item == item)
        return;
    const rs_change change = {cell, cell->item};
    RS_APPEND(m->arena, rs_change, m->trail, m->trail_count, change);
    put(cell, item);
}

void rs_undo(rs_machine *m, int mark) {
    while (m->trail_count > mark) {
        const rs_change *change = &m->trail[--m->trail_count];
        put(change->cell, change->item);
    }
}

const rs_item *rs_read(rs_machine *m, rs_cell *cell, rs_place place) {
    const rs_item *item = cell->item;
    cell->read = true;
    if (cell->shared)
        return rs_unknown(m, place, "it shares its storage with another name");
    if (!item || item->kind == RS_ITEM_UNSET)
        return RS_UNKNOWN(m, place, "%s has no value there", cell->name ? cell->name : "an entry");
    if (item->parts && rs_item_has_parts(item->parts->item) && (cell->alias || !m->profile->copies))
        item = item->parts->item;
    if (item->kind == RS_ITEM_ARRAY && item->object->extent &&
        item->object->extent->item->kind != RS_ITEM_EXTENT)
        return item->object->extent->item;
    return item;
}

static const rs_item *object_item(rs_machine *m, rs_item_kind kind, rs_place place) {
    rs_object *object = RS_MAKE(m->arena, rs_object, .serial = ++m->serial, .place = place,
                                .rank = 1, .lower = m->lower);
    m->calculator.steps -= 2;
    return RS_MAKE(m->arena, rs_item, kind, place, .object = object);
}

const rs_item *rs_array_new(rs_machine *m, rs_place place) {
    return object_item(m, RS_ITEM_ARRAY, place);
}

const rs_item *rs_array_open(rs_machine *m, rs_numeric type, const rs_item *fill, rs_place place) {
    const rs_item *array = rs_array_new(m, place);
    array->object->open = array->object->elementwise = true;
    array->object->numeric = type;
    if (!rs_item_is_unset(fill))
        rs_set_fill(m, array->object, fill);
    return array;
}

const rs_item *rs_record_new(rs_machine *m, rs_place place) {
    return object_item(m, RS_ITEM_RECORD, place);
}

const rs_item *rs_record_item(rs_machine *m, rs_object *record) {
    return RS_MAKE(m->arena, rs_item, RS_ITEM_RECORD, record->place, .reference = true,
                   .object = record);
}

void rs_array_add_cell(rs_machine *m, rs_object *array, rs_cell *cell) {
    if (array->count >= RS_MAX_ITEMS)
        rs_give_up(m, "an array passes the limit of size", false);
    RS_APPEND(m->arena, rs_cell *, array->cells, array->count, cell);
}

const rs_item *rs_array_view(rs_machine *m, rs_cell *const *cells, int count, rs_place place) {
    const rs_item *view = rs_array_new(m, place);
    for (int k = 0; k < count; k++)
        rs_array_add_cell(m, view->object, cells[k]);
    return view;
}

void rs_array_add(rs_machine *m, rs_object *array, const rs_item *item) {
    rs_cell *cell = rs_cell_new(m, item);
    cell->type = array->numeric;
    rs_array_add_cell(m, array, cell);
}

static rs_item *extent_now(rs_machine *m, const rs_object *array) {
    return RS_MAKE(m->arena, rs_item, RS_ITEM_EXTENT, array->place, array->count,
                   .cells = array->cells);
}

static rs_cell *extent_cell(rs_machine *m, rs_object *array) {
    if (!array->extent) {
        array->extent = rs_cell_new(m, extent_now(m, array));
        array->extent->extent_of = array;
        array->extent->serial = array->serial;
    }
    return array->extent;
}

void rs_array_splice(rs_machine *m, rs_object *array, int at, int removed, const rs_item *item) {
    rs_cell *extent = extent_cell(m, array);
    if (extent->item->kind != RS_ITEM_EXTENT)
        return;
    /* An earlier extent, which a path may still hold, must keep its cells. */
    rs_object edited = {.numeric = array->numeric};
    if (at == array->count && array->appendable == array->cells && array->reach == array->count) {
        edited.cells = array->cells;
        edited.count = array->count;
    }
    rs_spend(m, (array->count - edited.count) / 4);
    while (edited.count < at)
        rs_array_add_cell(m, &edited, array->cells[edited.count]);
    if (item)
        rs_array_add(m, &edited, item);
    for (int k = at + removed; k < array->count; k++)
        rs_array_add_cell(m, &edited, array->cells[k]);
    array->appendable = edited.cells;
    array->reach = edited.count;
    rs_write(m, extent, extent_now(m, &edited));
    extent->assigned = m->run_number;
    m->changed_outside = true;
}

void rs_array_lose(rs_machine *m, rs_object *array, const rs_item *unknown) {
    rs_write(m, extent_cell(m, array), unknown);
}

void rs_set_fill(rs_machine *m, rs_object *object, const rs_item *item) {
    if (!object->fill) {
        object->fill = rs_cell_new(m, NULL);
        object->fill->serial = object->serial;
    }
    rs_write(m, object->fill, item);
}

static int key_index(const rs_object *record, const char *key) {
    if (record->count > FEW_KEYS)
        return rs_map_get(&record->index, key);
    for (int k = 0; k < record->count; k++)
        if (record->keys[k] == key)
            return k;
    return -1;
}

rs_cell *rs_record_cell(const rs_object *record, const char *key) {
    const int k = key_index(record, key);
    return k < 0 ? NULL : record->cells[k];
}

void rs_record_bind(rs_machine *m, rs_object *record, const char *key, rs_cell *cell) {
    const int found = key_index(record, key);
    if (found >= 0) {
        record->cells[found] = cell;
        return;
    }
    int count = record->count;
    RS_APPEND(m->arena, const char *, record->keys, count, key);
    RS_APPEND(m->arena, rs_cell *, record->cells, record->count, cell);
    for (int k = (int)record->index.count; record->count > FEW_KEYS && k < record->count; k++)
        rs_map_put(m->arena, &record->index, record->keys[k], k);
}

rs_cell *rs_record_add(rs_machine *m, rs_object *record, const char *key, const char *name) {
    rs_cell *cell = rs_cell_new(m, NULL);
    cell->name = name;
    rs_record_bind(m, record, key, cell);
    return cell;
}

rs_cell *rs_record_slot(rs_machine *m, rs_object *record, const char *key, const char *name) {
    rs_cell *cell = rs_record_cell(record, key);
    return cell ? cell : rs_record_add(m, record, key, name);
}
