#include "import/source/locate.h"

#include <ctype.h>

#include "import/source/forget.h"
#include "import/source/grid.h"
#include "import/source/names.h"

static rs_reference locate(rs_machine *m, const rs_syntax *node, const rs_item *value, bool whole);

const rs_item *rs_fetch(rs_machine *m, const rs_reference *reference, rs_place place) {
    if (!reference->doubt)
        return rs_read(m, reference->cell, place);
    rs_item *unknown = rs_item_copy(m, reference->doubt);
    const rs_object *object = reference->cell->item ? reference->cell->item->object : NULL;
    /* A number is a copy; anything else may be another name for a part of the object. */
    if (object && !(object->count && rs_item_is(object->cells[0]->item, RS_ITEM_NUMBER) &&
                    !RS_HAS(m, RS_ARRAY_VIEWS)))
        unknown->object = reference->cell->item->object;
    return unknown;
}

const char *rs_key_of(rs_machine *m, const rs_item *item) {
    int number;
    if (rs_item_get_int(&number, item))
        return rs_arena_format(m->arena, "%d", number);
    if (item->kind == RS_ITEM_STRING ||
        (item->foreign && isupper((unsigned char)*rs_last_part(item->symbol))))
        return rs_arena_name(m->arena, item->foreign ? rs_last_part(item->symbol) : item->text);
    return NULL;
}

static bool is_self(const rs_machine *m, const rs_syntax *node) {
    return RS_HAS(m, RS_IMPLICIT_THIS)
               ? rs_syntax_is(node, RS_SYNTAX_NAME, "this")
               : RS_IN(m, RS_RUST) && rs_syntax_is(node, RS_SYNTAX_NAME, "Self");
}

static rs_reference locate_name(rs_machine *m, const rs_syntax *node, const rs_item *value,
                                bool whole) {
    rs_reference reference = {.label = node->spelling};
    if (rs_syntax_has(node, RS_IS_STATIC) && RS_IN(m, RS_CPP) && /* ::name */
        (reference.cell = rs_find_member(m, m->file, node->text)))
        return reference;
    if (is_self(m, node) && rs_this(m))
        reference.cell = rs_cell_new(m, rs_record_item(m, rs_this(m)));
    else if (value)
        reference.cell = rs_find_for_writing(m, node, whole);
    else if (node->kind == RS_SYNTAX_TYPE && node->count)
        reference.cell = rs_find(m, node->spelling);
    if (!reference.cell)
        reference.cell = rs_find(m, node->text);
    if (reference.cell) /* a reference to an element is no name for it */
        return (rs_reference){reference.cell,
                              .label = whole && !reference.cell->name ? "" : node->spelling};
    rs_object *class = m->profile->declares ? rs_find_class(m, node->text) : NULL;
    return rs_temporary(m, class ? rs_record_item(m, class)
                                 : rs_foreign(m, node->spelling, node->place));
}

static rs_reference locate_field(rs_machine *m, rs_object *record, const char *key,
                                 const char *name, bool writes, rs_place place) {
    /* Python assigns to the object, whatever its class has. */
    rs_cell *cell =
        writes && RS_HAS(m, RS_CLASS_ATTRIBUTES) ? NULL : rs_find_member(m, record, key);
    if (!cell && writes) {
        cell = rs_touch(m, record, rs_record_slot(m, record, key, name));
        if (!cell->item && m->profile->declares && !cell->type)
            cell->type = RS_UNDECLARED;
        if (!cell->item && rs_fill_of(record))
            rs_write(m, cell, rs_fill_of(record));
    }
    if (cell)
        return (rs_reference){.cell = cell, .label = name};
    if (record->role != RS_ROLE_DATA && !rs_fill_of(record))
        return rs_temporary(m, rs_foreign_member(m, record->type, name, place));
    const rs_item *fill = rs_fill_of(record);
    return rs_temporary(m, fill ? fill : RS_UNKNOWN(m, place, "%s has no value there", name));
}

/* Follows a pointer to one thing. */
static rs_cell *pointed_cell(rs_cell *cell, bool arrow) {
    const rs_item *item = cell->item;
    return rs_item_is(item, RS_ITEM_ARRAY) && item->object->count &&
                   (item->object->pointee || (arrow && item->object->pointed_to))
               ? item->object->cells[0]
               : cell;
}

static bool has_setter(rs_machine *m, const rs_object *record, const char *key) {
    const rs_cell *member = rs_find_member(m, record->base, key);
    return (member && member->item->kind == RS_ITEM_FUNCTION &&
            rs_syntax_has(member->item->definition, RS_IS_PROTOTYPE | RS_IS_PROPERTY)) ||
           rs_find_member(m, record->base, rs_arena_name(m->arena, "__setattr__"));
}

static rs_reference member_of(rs_machine *m, const rs_reference *base, const rs_syntax *node,
                              const rs_item *value, bool whole) {
    if (base->doubt)
        return *base;
    const bool arrow = rs_syntax_has(node, RS_IS_POINTER);
    rs_cell *cell = pointed_cell(base->cell, arrow);
    const rs_item *item =
        value ? rs_make_parts(m, cell, RS_ITEM_RECORD, node->place) : rs_read(m, cell, node->place);
    if (item->kind == RS_ITEM_ARRAY && value)
        return rs_part_of(cell, base->label,
                          rs_unknown(m, node->place, "a property of the array is assigned"));
    if (item->foreign)
        return rs_temporary(m, rs_foreign_member(m, item->symbol, node->spelling, node->place));
    if (item->kind != RS_ITEM_RECORD) {
        rs_item *unknown = rs_item_copy(m, rs_unknown_from(m, item, node->place));
        unknown->object = item->kind == RS_ITEM_FUNCTION ? NULL : item->object;
        unknown->symbol = item->parameter
                              ? rs_arena_format(m->arena, "%s.%s", item->symbol, node->spelling)
                              : NULL;
        unknown->parameter = item->parameter;
        return rs_temporary(m, unknown);
    }
    item->object->pointed_to |= arrow && cell == base->cell && !item->reference;
    rs_cell *inherited = value && !whole ? rs_find_member(m, item->object, node->text) : NULL;
    if (value && whole && RS_IN(m, RS_PYTHON) && has_setter(m, item->object, node->text))
        return rs_part_of(cell, base->label,
                          rs_unknown(m, node->place, "the class defines how it is assigned"));
    if (rs_same(node->text, "__dict__"))
        return rs_temporary(m, item);
    rs_reference reference =
        inherited ? (rs_reference){.cell = inherited}
                  : locate_field(m, item->object, node->text, node->spelling, value, node->place);
    if (value)
        reference.label =
            rs_arena_format(m->arena, "%s%s%s", base->label, node->lexeme->text, node->spelling);
    reference.key = base->key;
    return reference;
}

rs_reference rs_locate_member(rs_machine *m, const rs_reference *base, const rs_syntax *node) {
    return member_of(m, base, node, NULL, false);
}

static rs_reference entry_of(rs_machine *m, const rs_reference *base, const rs_item *record,
                             const rs_syntax *node, const rs_item *value) {
    rs_object *object = record->object;
    const rs_item *subscript = node->count == 2 ? m->evaluate(m, RS_ARGUMENT(node, 0)) : m->unset;
    const char *key = rs_key_of(m, subscript);
    int position;
    if (rs_item_get_int(&position, subscript) && object->type && !rs_same(object->type, "Dict") &&
        !value)
        key = NULL;
    if (!key)
        return rs_part_of(rs_cell_new(m, record), base->label,
                          rs_unknown(m, node->place, "a key is not known"));
    rs_reference reference = locate_field(m, object, key, key, value, node->place);
    reference.key = key;
    if (value)
        reference.label = rs_arena_format(
            m->arena, subscript->kind == RS_ITEM_STRING ? "%s['%s']" : "%s[%s]", base->label, key);
    return reference;
}

/* An object that is its own array, as in (*this)[0], keeps the elements in a member "this". */
static rs_cell *own_elements(rs_machine *m, rs_object *record) {
    return rs_touch(m, record, rs_record_slot(m, record, rs_arena_name(m->arena, "this"), "this"));
}

static bool has_own_subscripts(rs_machine *m, rs_object *record) {
    const char *method = RS_IN(m, RS_PYTHON) ? "__getitem__" : "operator";
    return record->role == RS_ROLE_DATA && record->base &&
           rs_find_member(m, record->base, rs_arena_name(m->arena, method));
}

static bool has_key(const rs_syntax *node) {
    return node->count == 2 && (RS_ARGUMENT(node, 0)->kind == RS_SYNTAX_STRING ||
                                rs_syntax_has(node, RS_IS_ELEMENTWISE));
}

static bool holds_only_static_zeros(const rs_object *array, int depth) {
    for (int k = 0; k < array->count; k++) {
        const rs_item *item = array->cells[k]->item;
        if (rs_item_is(item, RS_ITEM_ARRAY)
                ? depth == 0 || !holds_only_static_zeros(item->object, depth - 1)
                : !rs_item_is(item, RS_ITEM_NUMBER) || !item->number->filled)
            return false;
    }
    return true;
}

static rs_reference element_of(rs_machine *m, const rs_syntax *node, const rs_item *value) {
    const rs_syntax *inner = RS_BASE(node);
    const bool property =
        inner->kind == RS_SYNTAX_MEMBER && RS_IN(m, RS_PYTHON) && rs_among(inner->text, "shape T");
    rs_reference base = property ? rs_temporary(m, m->evaluate(m, inner))
                                 : locate(m, inner, value ? m->unset : NULL, false);
    if (base.doubt)
        return base;
    if (base.in_place && RS_HAS(m, RS_ARRAY_VIEWS) && value) /* the slice may be a copy */
        base = locate(m, inner, NULL, false);
    const rs_item *item = base.cell->item;
    if (rs_item_is(item, RS_ITEM_RECORD) && has_own_subscripts(m, item->object))
        return rs_part_of(base.cell, base.label,
                          rs_unknown(m, node->place, "the class defines its own subscripts"));
    if (rs_item_is(item, RS_ITEM_RECORD) && RS_IN(m, RS_CPP) && !has_key(node) &&
        (item->object->base || item->object->role != RS_ROLE_DATA))
        base.cell = own_elements(m, item->object);
    item = value ? rs_make_parts(m, base.cell, has_key(node) ? RS_ITEM_RECORD : RS_ITEM_ARRAY,
                                 node->place)
                 : rs_read(m, base.cell, node->place);
    if (item->kind == RS_ITEM_RECORD)
        return entry_of(m, &base, item, node, value);
    if (item->kind == RS_ITEM_NUMBER && RS_HAS(m, RS_ONLY_MATRICES))
        item = rs_one_by_one(m, item, node->place);
    if (item->kind != RS_ITEM_ARRAY) {
        for (int k = 1; k < node->count; k++)
            if (node->children[k]->kind == RS_SYNTAX_ASSIGN)
                m->evaluate(m, node->children[k]);
        return rs_part_of(rs_cell_new(m, item), base.label, rs_unknown_from(m, item, node->place));
    }
    /* A global array that is still all zeros is filled by some other function. */
    if (!value && base.cell->is_static && base.cell->serial < m->run_serial &&
        !item->object->constant && rs_spend(m, item->object->count) &&
        holds_only_static_zeros(item->object, 1))
        return rs_part_of(base.cell, base.label,
                          RS_UNKNOWN(m, node->place, "%s is filled elsewhere", base.cell->name));
    rs_reference element = rs_select(m, &base, item, node, value);
    if (element.doubt && item->object->allocation) /* the subscript may be negative */
        element.cell = rs_cell_new(m, item->object->allocation);
    return element;
}

/* *p is the first element of an array, and the thing itself if p is a parameter or a reference. */
static rs_reference pointee_of(rs_machine *m, const rs_syntax *node, const rs_item *value,
                               bool whole) {
    rs_reference base = locate(m, RS_OPERAND(node), value ? m->unset : NULL, false);
    if (base.doubt || !base.cell->item)
        return base;
    const rs_item *item = base.cell->item;
    if (item->kind == RS_ITEM_UNKNOWN && item->object)
        base.doubt = rs_unknown_from(m, item, node->place);
    if (item->kind == RS_ITEM_ARRAY && !item->reference &&
        (item->object->pointed_to ||
         (item->object->open && rs_item_is(value, RS_ITEM_NUMBER) && whole))) {
        if (value && item->object->open)
            rs_array_grow(m, item->object, 1);
        if (item->object->count)
            base.cell = item->object->cells[0];
        else
            base.doubt = rs_unknown(m, node->place, "the pointer is not followed");
        base.temporary = false;
    } else if (rs_item_has_parts(item) && whole) {
        base.in_place = true;
    }
    return base;
}

/* In C++ f(x) = 1 assigns through a reference that f returns, unless f is a matrix. */
static bool calls_function(rs_machine *m, const rs_syntax *call) {
    const rs_syntax *callee = RS_CALLEE(call);
    if (call->count == 1 || callee->kind == RS_SYNTAX_TYPE || rs_same(callee->text, "tie"))
        return true;
    if (callee->size > 3 || (callee->kind != RS_SYNTAX_NAME && callee->kind != RS_SYNTAX_MEMBER))
        return false;
    const rs_reference function = locate(m, callee, NULL, false);
    return rs_item_is(function.cell->item, RS_ITEM_FUNCTION);
}

static rs_reference returned_reference(rs_machine *m, const rs_syntax *call, bool whole) {
    m->referent = NULL;
    const rs_item *item = m->evaluate(m, call);
    if (m->referent)
        return (rs_reference){m->referent, .label = rs_syntax_text(m->arena, call)};
    for (int k = 1; k < call->count && whole; k++)
        if (rs_syntax_root(call->children[k]) && call->children[k]->kind != RS_SYNTAX_CALL)
            rs_forget_cell(m, locate(m, call->children[k], NULL, false).cell,
                           rs_unknown(m, call->place, "it may be changed through another name"));
    rs_reference reference = rs_temporary(m, item);
    if (whole && item->kind == RS_ITEM_UNKNOWN && item->object)
        reference.doubt = rs_unknown(m, call->place, "it may be changed through another name");
    return reference;
}

static rs_reference locate(rs_machine *m, const rs_syntax *node, const rs_item *value, bool whole) {
    rs_spend(m, 1);
    if (node->kind == RS_SYNTAX_NAME || node->kind == RS_SYNTAX_TYPE)
        return locate_name(m, node, value, whole);
    if (node->kind == RS_SYNTAX_MEMBER) {
        const rs_syntax *inner = RS_BASE(node);
        const rs_reference base = value ? locate(m, inner, m->unset, false)
                                  : inner->kind == RS_SYNTAX_MEMBER && !m->profile->declares
                                      ? rs_temporary(m, m->evaluate(m, inner))
                                      : locate(m, inner, NULL, false);
        return member_of(m, &base, node, value, whole);
    }
    if (node->kind == RS_SYNTAX_CAST && rs_same(node->text, "::") && value)
        return locate(m, RS_VALUE(node), value, whole);
    if (rs_syntax_is(node, RS_SYNTAX_UNARY, "*"))
        return pointee_of(m, node, value, whole);
    bool element = node->kind == RS_SYNTAX_INDEX &&
                   !(RS_HAS(m, RS_TYPES_AS_VALUES) && rs_syntax_has(node, RS_IS_BRACED));
    if (node->kind == RS_SYNTAX_CALL && value && RS_HAS(m, RS_REFERENCES) &&
        calls_function(m, node))
        return returned_reference(m, node, whole);
    if (node->kind == RS_SYNTAX_CALL && value)
        element = RS_HAS(m, RS_ROUND_SUBSCRIPTS);
    return element ? element_of(m, node, value) : rs_temporary(m, m->evaluate(m, node));
}

rs_reference rs_locate_node(rs_machine *m, const rs_syntax *node) {
    return locate(m, node, NULL, false);
}

rs_reference rs_locate_target(rs_machine *m, const rs_syntax *node, const rs_item *value) {
    return locate(m, node, value, value != m->unset);
}

/* &A[i][j] reaches from that element to the end of all of A. */
static const rs_item *element_address(rs_machine *m, const rs_syntax *node, rs_cell *cell) {
    const rs_syntax *outer = node;
    while (outer->kind == RS_SYNTAX_INDEX)
        outer = RS_BASE(outer);
    const rs_reference root =
        rs_locate_node(m, rs_item_has_parts(cell->item) ? RS_BASE(node) : outer);
    const rs_item *array = rs_fetch(m, &root, node->place), *view = rs_array_new(m, node->place);
    rs_grid grid = {0};
    if (array->kind == RS_ITEM_ARRAY && rs_item_has_parts(cell->item))
        grid = (rs_grid){.count = array->object->count, .cells = array->object->cells};
    else if (array->kind != RS_ITEM_ARRAY || !rs_grid_of(m, &grid, array))
        return NULL;
    for (int k = 0; k < grid.count; k++)
        if (view->object->count || grid.cells[k] == cell)
            rs_array_add_cell(m, view->object, grid.cells[k]);
    view->object->whole = view->object->count == grid.count ? array : NULL;
    const rs_item *all = rs_item_has_parts(cell->item) ? array : rs_flat_view(m, array);
    view->object->allocation = all->object->allocation ? all->object->allocation : all;
    view->object->constant = array->object->constant;
    view->object->pointed_to = true;
    return view->object->count ? view : NULL;
}

const rs_item *rs_flat_view(rs_machine *m, const rs_item *array) {
    rs_grid grid;
    if (!rs_grid_of_array(m, &grid, array) || grid.rank < 2 || !array->object->pointed_to ||
        array->object->rank < 2)
        return array;
    rs_grid_flatten(m, &grid, false);
    const rs_item *view = rs_grid_item(m, &grid, array->place);
    view->object->whole = array;
    view->object->constant = array->object->constant;
    view->object->pointed_to = true;
    return view;
}

const rs_item *rs_pointer_to(rs_machine *m, rs_cell *cell, rs_place place) {
    const bool pointer = cell->alias && !cell->dummy && RS_HAS(m, RS_ARRAY_DECAY) &&
                         rs_item_is(cell->item, RS_ITEM_ARRAY) && cell->item->object->pointed_to;
    if (rs_item_has_parts(cell->item) && !pointer) {
        rs_item *copy = rs_item_copy(m, rs_read(m, cell, place));
        copy->reference = true;
        return copy;
    }
    const rs_item *view = rs_array_view(m, &cell, 1, place);
    view->object->pointee = view->object->pointed_to = true;
    return view;
}

const rs_item *rs_address_of(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *operand = RS_OPERAND(node);
    rs_reference reference = rs_locate_node(m, operand);
    if (reference.temporary && operand->kind == RS_SYNTAX_MEMBER && RS_HAS(m, RS_POINTERS) &&
        !reference.cell->item->foreign)
        reference = rs_locate_target(m, operand, m->unset);
    const rs_item *item = reference.cell->item;
    if (reference.doubt) {
        rs_item *unknown = rs_item_copy(m, reference.doubt);
        unknown->object = item ? item->object : NULL;
        return unknown;
    }
    const bool read_only = rs_syntax_has(node, RS_IS_CONSTANT);
    const rs_item *view = operand->kind == RS_SYNTAX_INDEX && RS_HAS(m, RS_POINTERS)
                              ? element_address(m, operand, reference.cell)
                              : NULL;
    if (view)
        return view;
    if (reference.temporary || read_only || rs_item_is(item, RS_ITEM_FUNCTION)) {
        rs_item *copy = rs_item_copy(m, rs_read(m, reference.cell, node->place));
        copy->reference = true;
        copy->read_only = read_only;
        return copy;
    }
    return rs_pointer_to(m, reference.cell, node->place);
}
