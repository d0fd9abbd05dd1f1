/* Library functions on lists and dictionaries, and those that change an array in place. */
#include "import/source/assign.h"
#include "import/source/builtin.h"
#include "import/source/forget.h"
#include "import/source/names.h"
#include "import/source/operators.h"
#include "import/source/types.h"

static const rs_item *pair_of(rs_machine *m, const rs_item *x, const rs_item *y, rs_place place) {
    const rs_item *pair = rs_array_new(m, place);
    rs_array_add(m, pair->object, x);
    rs_array_add(m, pair->object, y);
    return pair;
}

/* `variant` is how deep the copy goes. */
static const rs_item *copied(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item;
    if (x->kind != RS_ITEM_ARRAY || !RS_HAS(m, RS_ARRAY_OBJECTS) || x->object->open)
        return x->kind == RS_ITEM_UNKNOWN ? rs_unknown_from(m, x, a->place)
                                          : rs_item_duplicate(m, x, a->variant);
    const rs_item *copy = rs_array_new(m, x->object->place); /* it shares the rows */
    copy->object->rank = x->object->rank;
    copy->object->numeric = x->object->numeric;
    for (int k = 0; k < x->object->count && rs_spend(m, 1); k++)
        rs_array_add(m, copy->object, x->object->cells[k]->item);
    return copy;
}

/* A list of the elements; `variant` is 1 to reverse it, and 2 to number it. */
static const rs_item *listed(rs_machine *m, const rs_arguments *a) {
    const rs_item *list = rs_array_new(m, a->positional ? a->all[0].item->place : a->place);
    const rs_object *elements = a->positional ? rs_elements(m, a->all[0].item) : list->object;
    int first = m->lower;
    if (!elements ||
        (a->variant == 1 && a->all[0].item->object && a->all[0].item->object->rank > 1 &&
         (a->module || !RS_HAS(m, RS_PLAIN_LISTS))) ||
        (rs_given(a, 1, "start") && !rs_item_get_int(&first, rs_given(a, 1, "start"))))
        return NULL;
    for (int k = 0, count = elements->count; k < count; k++) {
        const rs_item *item = elements->cells[a->variant == 1 ? count - 1 - k : k]->item;
        if (!a->variant && rs_same(a->name, "tolist") && rs_item_is(item, RS_ITEM_ARRAY)) {
            item = rs_item_duplicate(m, item, 1);
            if (item->object)
                item->object->elementwise = false;
        }
        rs_array_add(m, list->object,
                     a->variant == 2
                         ? pair_of(m, rs_item_whole(m, first + k, a->place), item, a->place)
                         : item);
    }
    list->object->elementwise = a->variant == 1 && a->module;
    list->object->tuple = rs_same(a->name, "tuple");
    for (int k = 0; list->object->elementwise && RS_HAS(m, RS_ARRAY_VIEWS) && k < elements->count;
         k++)
        list->object->cells[k] = elements->cells[elements->count - 1 - k];
    return list;
}

static const rs_item *reverse_in_place(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item;
    if (x->kind != RS_ITEM_ARRAY || x->object->open || (x->object->rank > 1 && RS_IN(m, RS_JULIA)))
        return NULL;
    rs_cell **cells = x->object->cells;
    for (int i = 0, j = x->object->count - 1; i < j && rs_spend(m, 1); i++, j--) {
        const rs_item *item = cells[i]->item;
        rs_write(m, cells[i], cells[j]->item);
        rs_write(m, cells[j], item);
    }
    return RS_IN(m, RS_JULIA) ? x : m->nothing;
}

static const rs_item *set_attribute(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item, *name = a->all[1].item;
    if (x->kind != RS_ITEM_RECORD || name->kind != RS_ITEM_STRING)
        return NULL;
    const char *key = rs_arena_name(m->arena, name->text);
    rs_store(m,
             &(rs_reference){rs_touch(m, x->object, rs_record_slot(m, x->object, key, key)),
                             .label = key},
             a->all[2].item, a->place);
    return m->nothing;
}

/* Rust's iter_mut gives a reference to each element. */
static const rs_item *references(rs_machine *m, const rs_arguments *a) {
    const rs_object *elements = rs_elements(m, a->all[0].item);
    const rs_item *list = rs_array_new(m, a->place);
    for (int k = 0; elements && k < elements->count; k++)
        rs_array_add(m, list->object, rs_pointer_to(m, elements->cells[k], a->place));
    return elements ? list : NULL;
}

static const rs_item *of_arguments(rs_machine *m, const rs_arguments *a) {
    const rs_item *list = rs_array_new(m, a->place);
    for (int k = 0; k < a->positional; k++)
        rs_array_add(m, list->object, a->all[k].item);
    return a->positional == 1 && a->all[0].item->kind == RS_ITEM_ARRAY &&
                   !rs_mentions(a->name, "tuple")
               ? a->all[0].item
               : list;
}

static const rs_item *length_of(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item;
    const rs_object *elements = x->kind == RS_ITEM_NUMBER && !a->variant ? NULL : rs_elements(m, x);
    if (!elements)
        return NULL;
    return a->variant ? rs_item_boolean(m, !elements->count, a->place)
                      : rs_item_narrow(m, rs_item_whole(m, elements->count, a->place),
                                       m->profile->size_width);
}

static const rs_item *counted(rs_machine *m, const rs_arguments *a) {
    const rs_item *first = a->positional > 1 ? a->all[0].item : rs_item_whole(m, 0, a->place);
    const rs_item *range =
        rs_range(m, first, a->all[a->positional > 1].item, rs_given(a, 2, ""), true, a->place);
    if (range->object)
        range->object->elementwise = a->variant;
    return range;
}

static const rs_item *indices(rs_machine *m, const rs_arguments *a) {
    const rs_object *elements = rs_elements(m, a->all[0].item);
    return elements ? rs_range(m, rs_item_whole(m, 1, a->place),
                               rs_item_whole(m, elements->count, a->place), NULL, false, a->place)
                    : NULL;
}

static const rs_item *zipped(rs_machine *m, const rs_arguments *a) {
    const rs_object **lists = RS_TAKE(m->arena, const rs_object *, a->positional);
    int count = RS_MAX_ITEMS;
    for (int j = 0; j < a->positional; j++) {
        if (!(lists[j] = rs_elements(m, a->all[j].item)))
            return NULL;
        count = FLINT_MIN(count, lists[j]->count);
    }
    const rs_item *list = rs_array_new(m, a->place);
    for (int k = 0; k < count && rs_spend(m, 1); k++) {
        const rs_item *tuple = rs_array_new(m, a->place);
        for (int j = 0; j < a->positional; j++)
            rs_array_add(m, tuple->object, lists[j]->cells[k]->item);
        rs_array_add(m, list->object, tuple);
    }
    return list;
}

static const rs_item *applied(rs_machine *m, const rs_item *f, const rs_item *x, rs_place place) {
    rs_arguments a = {&(rs_actual){.item = x}, 1, 1, .place = place};
    const rs_item *result = m->apply(m, f, &a);
    return result ? result : rs_unknown_from(m, f, place);
}

/* map(f, x), x.map(f) and ntuple(f, n). */
static const rs_item *mapped(rs_machine *m, const rs_arguments *a) {
    const rs_item *function = a->all[a->method].item, *x = a->all[!a->method].item;
    if (a->variant)
        x = rs_range(m, rs_item_whole(m, 1, a->place), x, NULL, false, a->place);
    if (x->kind == RS_ITEM_NUMBER)
        return applied(m, function, x, a->place);
    rs_grid grid;
    if (x->kind != RS_ITEM_ARRAY || x->object->open || !rs_grid_of(m, &grid, x))
        return NULL;
    if (!m->profile->column_major && rs_grid_new(m, &grid, 1, &x->object->count))
        for (int k = 0; k < grid.count; k++)
            grid.cells[k] = x->object->cells[k];
    for (int k = 0; k < grid.count; k++)
        grid.cells[k] =
            rs_cell_new(m, applied(m, function, rs_read(m, grid.cells[k], a->place), a->place));
    const rs_item *result = rs_grid_item(m, &grid, x->place);
    result->object->elementwise = false;
    return result;
}

/* dict(a = 1), Dict(:a => 1) and MATLAB's struct('a', 1). */
static const rs_item *dictionary(rs_machine *m, const rs_arguments *a) {
    const rs_item *record = rs_record_new(m, a->place);
    record->object->type = RS_IN(m, RS_JULIA) ? "Dict" : NULL;
    for (int k = 0; k < a->count; k++) {
        const rs_actual *actual = &a->all[k];
        const rs_item *key = actual->item, *value = actual->item;
        if (!actual->keyword && RS_IN(m, RS_MATLAB) && k + 1 < a->count) {
            value = a->all[++k].item;
            if (value->kind == RS_ITEM_ARRAY &&
                value->object->braced) /* it makes an array of structs */
                return NULL;
        } else if (!actual->keyword && actual->node && actual->node->kind == RS_SYNTAX_PAIR &&
                   key->kind == RS_ITEM_ARRAY && key->object->count == 2) {
            value = key->object->cells[1]->item;
            key = key->object->cells[0]->item;
        } else if (!actual->keyword) {
            return NULL;
        }
        const char *name = actual->keyword ? actual->keyword : rs_key_of(m, key);
        if (!name)
            return NULL;
        rs_store(m, &(rs_reference){rs_record_slot(m, record->object, name, name), .label = name},
                 value, actual->node ? actual->node->place : a->place);
    }
    return record;
}

/* keys, values and items, by `variant` 0, 1 and 2. */
static const rs_item *entries(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item, *list = rs_array_new(m, a->place);
    if (x->kind != RS_ITEM_RECORD || rs_fill_of(x->object) || x->object->origin)
        return NULL;
    for (int k = 0; k < x->object->count; k++) {
        const rs_item *key = rs_item_string(m, x->object->keys[k], a->place),
                      *value = x->object->cells[k]->item;
        if (value)
            rs_array_add(m, list->object,
                         a->variant == 2 ? pair_of(m, key, value, a->place)
                         : a->variant    ? value
                                         : key);
    }
    return list;
}

/* A class whose fields are named by a list or by one string. */
static const rs_item *named_tuple(rs_machine *m, const rs_arguments *a) {
    rs_object *class = rs_names_new(m, RS_ROLE_CLASS, m->names, a->place);
    const rs_item *fields = a->all[1].item;
    const rs_object *list = rs_elements(m, fields);
    class->type = a->all[0].item->kind == RS_ITEM_STRING ? a->all[0].item->text : "";
    for (int k = 0; k < (list ? list->count : 1); k++) {
        const rs_item *names = list ? list->cells[k]->item : fields;
        if (!rs_item_is(names, RS_ITEM_STRING))
            return NULL;
        for (const char *at = names->text; *(at += strspn(at, ", ")) && rs_spend(m, 1);
             at += strcspn(at, ", ")) {
            const char *key = rs_arena_intern(m->arena, at, strcspn(at, ", "));
            rs_record_slot(m, class, key, key)->item = m->unset;
        }
    }
    return rs_record_item(m, class);
}

/* `variant` is 0 to append the arguments, 1 to append a list's elements, 2 to put one first, and
 * 3 to insert one at an index. */
static const rs_item *inserted(rs_machine *m, const rs_arguments *a) {
    rs_object *array = a->all[0].item->object;
    const rs_object *more = a->variant == 1 ? rs_elements(m, a->all[1].item) : NULL;
    int at = a->variant == 2 ? m->lower : array->count + m->lower;
    if (a->all[0].item->kind != RS_ITEM_ARRAY || (a->variant == 1 && !more) ||
        (array->rank > 1 && array->elementwise) || rs_fill_of(array) ||
        (a->variant == 3 &&
         (!rs_item_get_int(&at, a->all[1].item) || at < m->lower || at > array->count + m->lower)))
        return NULL;
    const int first = a->variant == 3 ? 2 : 1, count = more ? more->count : a->positional - first;
    for (int k = 0; k < count && rs_spend(m, 1); k++) {
        const rs_item *item = more ? more->cells[k]->item : a->all[first + k].item;
        const int position = at - m->lower + k;
        rs_array_splice(m, array, position, 0, m->unset);
        if (position < array->count)
            rs_store(m, &(rs_reference){.cell = array->cells[position]}, item ? item : m->unset,
                     a->place);
    }
    return a->all[0].item;
}

/* A matrix class's get(i, j) and set(i, j, value), by `variant` 0 and 1; and a dictionary's get. */
static const rs_item *accessed(rs_machine *m, const rs_arguments *a) {
    const rs_item *item = a->all[0].item;
    const char *key =
        item->kind == RS_ITEM_RECORD && !a->variant ? rs_key_of(m, a->all[1].item) : NULL;
    rs_cell *cell = key ? rs_record_cell(item->object, key) : NULL;
    for (int k = 1, index; item->kind != RS_ITEM_RECORD && k < a->positional - a->variant; k++) {
        if (item->kind != RS_ITEM_ARRAY || !rs_item_get_int(&index, a->all[k].item) || index < 0 ||
            index > RS_MAX_ITEMS / 16)
            return NULL;
        if (item->object->open && a->variant)
            rs_array_grow(m, item->object, index + 1);
        if (index >= item->object->count)
            return NULL;
        cell = item->object->cells[index];
        if (k + 1 < a->positional - a->variant)
            item = a->variant ? rs_make_parts(m, cell, RS_ITEM_ARRAY, a->place)
                              : rs_read(m, cell, a->place);
    }
    if (!cell || !a->variant)
        return cell ? rs_read(m, cell, a->place) : NULL;
    return rs_item_has_parts(cell->item) ? NULL
                                         : rs_store(m, &(rs_reference){.cell = cell},
                                                    a->all[a->positional - 1].item, a->place);
}

/* resize(n), resize(n, value), resize(rows, columns) and assign(n, value). */
static const rs_item *resized(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item, *second = rs_given(a, 2, ""),
                  *zero = rs_item_filled(m, 0, a->place);
    int count = 0, columns = 0;
    if (x->kind != RS_ITEM_ARRAY ||
        (a->positional > 1 && !rs_item_get_int(&count, a->all[1].item)) || count < 0 ||
        count > RS_MAX_ITEMS / 16)
        return x->kind == RS_ITEM_ARRAY && !x->object->count && (x->object->open = true) &&
                       (!second || rs_item_truth(second) != RS_TRUE)
                   ? m->nothing
                   : NULL;
    const bool matrix = !a->variant && rs_item_get_int(&columns, second) &&
                        second->number->type == RS_INTEGER && columns > 1 &&
                        columns <= RS_MAX_ITEMS / 16;
    const int kept = a->variant || matrix ? 0 : FLINT_MIN(count, x->object->count);
    rs_array_splice(m, x->object, kept, x->object->count - kept, NULL);
    for (int k = kept; k < count && rs_spend(m, 1); k++) {
        const rs_item *item = matrix                ? rs_array_new(m, a->place)
                              : second              ? rs_item_convert(m, second, x->object->numeric)
                              : x->object->rank > 1 ? m->unset
                                                    : zero;
        for (int j = 0; matrix && j < columns; j++)
            rs_array_add(m, item->object, zero);
        rs_array_splice(m, x->object, x->object->count, 0, rs_item_is_zero(item) ? zero : item);
    }
    /* An element may be a vector itself, which a later subscript or resize shows. */
    x->object->open = x->object->origin && !matrix;
    return m->nothing;
}

/* fill(array, value) and setZero(array), by `variant` 0 and 1. */
static const rs_item *set_all(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item,
                  *value = a->variant ? rs_item_filled(m, 0, a->place) : a->all[1].item;
    rs_grid to, from;
    if (x->kind != RS_ITEM_ARRAY || x->object->pointee ||
        (rs_same(a->name, "copy!") &&
         !(rs_grid_of_array(m, &to, x) && rs_grid_of_array(m, &from, value) &&
           to.count == from.count)))
        return NULL;
    rs_store_elements(m, x, value, a->place);
    return x;
}

static const rs_item *clear_bytes(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item, *value = a->all[1].item;
    rs_grid grid;
    int bytes;
    if (x->kind != RS_ITEM_ARRAY || rs_item_truth(value) != RS_FALSE)
        return NULL;
    if (x->object->pointee)
        return rs_item_is(x->object->cells[0]->item, RS_ITEM_NUMBER) ? NULL : m->nothing;
    if (rs_grid_of_array(m, &grid, x) && grid.count && grid.cells[0]->type &&
        rs_item_get_int(&bytes, a->all[2].item) &&
        bytes == grid.count * rs_bytes_of(grid.cells[0]->type))
        rs_store_elements(m, x, value, a->place);
    else
        rs_assign_somewhere(m, x, value, rs_unknown(m, a->place, "memset may clear it"));
    return x;
}

static const rs_item *copy_cells(rs_machine *m, const rs_item *to, int first, const rs_item *from,
                                 int start, int count, rs_place place) {
    rs_grid source, target;
    if (to->kind != RS_ITEM_ARRAY || !rs_grid_of_array(m, &source, from) || first < 0 ||
        start < 0 || count < 0 || count > source.count - start || first > RS_MAX_ITEMS)
        return NULL;
    if (to->object->open && to->object->rank == 1)
        rs_array_grow(m, to->object, first + count);
    if (!rs_grid_of(m, &target, to) || first + count > target.count)
        return NULL;
    rs_grid_detach(m, &source);
    for (int k = 0; k < count; k++)
        rs_store(m, &(rs_reference){.cell = target.cells[first + k]},
                 rs_read(m, source.cells[start + k], place), place);
    return to;
}

/* memcpy(to, from, bytes). */
static const rs_item *copy_bytes(rs_machine *m, const rs_arguments *a) {
    rs_grid from;
    int bytes;
    if (!rs_item_get_int(&bytes, a->all[2].item) || !rs_grid_of_array(m, &from, a->all[1].item) ||
        !from.count)
        return NULL;
    const int each = rs_bytes_of(from.cells[0]->type);
    return bytes % each
               ? NULL
               : copy_cells(m, a->all[0].item, 0, a->all[1].item, 0, bytes / each, a->place);
}

static const rs_item *copy_range(rs_machine *m, const rs_arguments *a) {
    int start, first, count;
    const rs_item *from = a->all[0].item;
    return from->kind == RS_ITEM_ARRAY && from->object->rank == 1 &&
                   rs_item_get_int(&start, a->all[1].item) &&
                   rs_item_get_int(&first, a->all[3].item) &&
                   rs_item_get_int(&count, a->all[4].item)
               ? copy_cells(m, a->all[2].item, first, a->all[0].item, start, count, a->place)
               : NULL;
}

/* std::copy(first, last, to), where `last` is a pointer to what is left out. */
static const rs_item *copy_between(rs_machine *m, const rs_arguments *a) {
    const rs_item *from = a->all[0].item, *last = a->all[1].item;
    if (from->kind != RS_ITEM_ARRAY || last->kind != RS_ITEM_ARRAY || from->object->rank != 1)
        return NULL;
    return copy_cells(m, a->all[2].item, 0, from, 0, from->object->count - last->object->count,
                      a->place);
}

/* begin and end, by `variant` 0 and 1. */
static const rs_item *iterator(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item;
    if (x->kind != RS_ITEM_ARRAY)
        return NULL;
    if (!x->object->open && (x->object->rank == 1 || a->variant))
        return rs_offset_pointer(m, x, a->variant ? x->object->count : 0, a->place);
    return a->variant ? NULL : rs_pointer_to(m, rs_cell_new(m, x), a->place);
}

static const rs_item *copy_string(rs_machine *m, const rs_arguments *a) {
    if (!a->all[0].cell || a->all[1].item->kind != RS_ITEM_STRING)
        return NULL;
    return rs_store(m, &(rs_reference){.cell = a->all[0].cell}, a->all[1].item, a->place);
}

/* malloc, calloc and Vec::new(); `variant` is 1 for zeros and 2 for an empty list. */
static const rs_item *allocated(rs_machine *m, const rs_arguments *a) {
    if (a->variant == 2)
        return rs_same(a->module, "Vec") ? rs_array_new(m, a->place) : NULL;
    return RS_MAKE(m->arena, rs_item, RS_ITEM_UNKNOWN, a->place, .name = "alloc",
                   .text = "it is newly allocated");
}

static const rs_item *run_code(rs_machine *m, const rs_arguments *a) {
    if (!a->method)
        rs_forget_variables(m, RS_UNKNOWN(m, a->place, "%s may change any variable", a->name));
    return NULL;
}

const rs_builtin rs_collection_builtins[] = {
    {"copy clone to_vec to_owned collect Array Matrix Vector", copied,
     RS_ANY_LANGUAGE & ~RS_FORTRAN, 1, 1, 1, "", 0},
    {"deepcopy", copied, RS_PYTHON | RS_JULIA, RS_MAX_ITEM_DEPTH, 1, 1, "", 0},
    {"list tuple tolist Tuple iter", listed, RS_PYTHON | RS_JULIA, 0, 0, 1, "", 0},
    {"reversed reverse flip rev", listed, RS_PYTHON | RS_JULIA | RS_RUST, 1, 1, 1, "", 0},
    {"enumerate", listed, RS_PYTHON | RS_JULIA | RS_RUST, 2, 1, 2, "start", 0},
    {"SVector MVector asList of make_array make_tuple make_vector", of_arguments,
     RS_JULIA | RS_JAVA | RS_CPP, 0, 0, 9999, "", 0},
    {"len size length", length_of, RS_PYTHON | RS_BRACED, 0, 1, 1, "", 0},
    {"isempty empty is_empty", length_of, RS_MATRIX_ROWS | RS_BRACED, 1, 1, 1, "", 0},
    {"range xrange", counted, RS_PYTHON, 0, 1, 3, "", 0},
    {"arange", counted, RS_PYTHON, 1, 1, 3, "", 0},
    {"iter_mut", references, RS_RUST, 0, 1, 1, "", RS_CHANGES_FIRST | RS_ONLY_METHOD},
    {"eachindex", indices, RS_JULIA, 0, 1, 1, "", 0},
    {"zip", zipped, RS_PYTHON | RS_JULIA | RS_RUST, 0, 1, 99, "strict", 0},
    {"map broadcast arrayfun", mapped, RS_DYNAMIC | RS_RUST, 0, 2, 2, "", 0},
    {"ntuple", mapped, RS_JULIA, 1, 2, 2, "", 0},
    {"dict OrderedDict SimpleNamespace Dict struct", dictionary, RS_DYNAMIC, 0, 0, 9999, "*", 0},
    {"keys", entries, RS_PYTHON, 0, 1, 1, "", RS_ONLY_METHOD},
    {"values", entries, RS_PYTHON, 1, 1, 1, "", RS_ONLY_METHOD},
    {"items", entries, RS_PYTHON, 2, 1, 1, "", RS_ONLY_METHOD},
    {"namedtuple", named_tuple, RS_PYTHON, 0, 2, 2, "", 0},
    {"append push push_back emplace_back", inserted, RS_PYTHON | RS_BRACED, 0, 2, 2, "",
     RS_CHANGES_FIRST | RS_ONLY_METHOD},
    {"push!", inserted, RS_JULIA, 0, 2, 999, "", RS_CHANGES_FIRST},
    {"extend extend_from_slice", inserted, RS_PYTHON | RS_RUST, 1, 2, 2, "",
     RS_CHANGES_FIRST | RS_ONLY_METHOD},
    {"append!", inserted, RS_JULIA, 1, 2, 2, "", RS_CHANGES_FIRST},
    {"pushfirst!", inserted, RS_JULIA, 2, 2, 2, "", RS_CHANGES_FIRST},
    {"insert", inserted, RS_PYTHON, 3, 3, 3, "", RS_CHANGES_FIRST | RS_ONLY_METHOD},
    {"resize shape reinit SetSize setSize set_size", resized, RS_CPP | RS_RUST, 0, 2, 3, "",
     RS_CHANGES_FIRST | RS_ONLY_METHOD},
    {"get get_index getEntry", accessed, RS_BRACED | RS_PYTHON, 0, 2, 3, "", RS_ONLY_METHOD},
    {"set set_index setEntry", accessed, RS_BRACED, 1, 3, 4, "",
     RS_CHANGES_FIRST | RS_ONLY_METHOD | RS_ONLY_ARRAY},
    {"assign", resized, RS_CPP, 1, 3, 3, "", RS_CHANGES_FIRST | RS_ONLY_METHOD},
    {"clear", resized, RS_BRACED | RS_PYTHON, 1, 1, 1, "", RS_CHANGES_FIRST | RS_ONLY_METHOD},
    {"fill fill! fill_ setConstant putScalar copy! copyto copy_from_slice", set_all,
     RS_BRACED | RS_JULIA | RS_PYTHON, 0, 2, 2, "", RS_CHANGES_FIRST},
    {"setZero zeros zero_", set_all, RS_CPP | RS_PYTHON, 1, 1, 1, "",
     RS_CHANGES_FIRST | RS_ONLY_METHOD},
    {"memset", clear_bytes, RS_C_OR_CPP, 0, 3, 3, "", RS_CHANGES_FIRST},
    {"memcpy memmove", copy_bytes, RS_C_OR_CPP, 0, 3, 3, "", RS_CHANGES_FIRST},
    {"arraycopy", copy_range, RS_JAVA, 0, 5, 5, "", RS_CHANGES_THIRD},
    {"copy", copy_between, RS_CPP, 0, 3, 3, "", RS_CHANGES_THIRD},
    {"begin cbegin data", iterator, RS_CPP, 0, 1, 1, "", 0},
    {"end cend", iterator, RS_CPP, 1, 1, 1, "", 0},
    {"reverse", reverse_in_place, RS_PYTHON | RS_RUST, 0, 1, 1, "",
     RS_CHANGES_FIRST | RS_ONLY_METHOD},
    {"reverse!", reverse_in_place, RS_JULIA, 0, 1, 1, "", RS_CHANGES_FIRST},
    {"setattr", set_attribute, RS_PYTHON, 0, 3, 3, "", RS_CHANGES_FIRST},
    {"matrix_set", accessed, RS_C_OR_CPP, 1, 3, 4, "", RS_CHANGES_FIRST},
    {"strcpy strncpy", copy_string, RS_C_OR_CPP, 0, 2, 3, "", 0},
    {"malloc calloc", allocated, RS_C_OR_CPP, 0, 1, 2, "", 0},
    {"new with_capacity", allocated, RS_RUST, 2, 0, 1, "", 0},
    {"exec eval globals locals", run_code, RS_PYTHON, 0, 0, 3, "", 0},
    {"eval evalc evalin run", run_code, RS_MATLAB | RS_JULIA, 0, 0, 3, "", 0},
    {"print printf fprintf sprintf snprintf puts println disp display show free assert isinstance "
     "issubclass hasattr getattr "
     "type str repr format all any sorted abs min max bool id callable reserve rows cols at front "
     "back get index count",
     NULL, RS_ANY_LANGUAGE, 0, 0, 9999, "*", 0},
    {0}};
