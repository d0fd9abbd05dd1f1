#include "import/source/assign.h"

#include "import/source/forget.h"
#include "import/source/names.h"
#include "import/source/operators.h"
#include "import/source/scopes.h"
#include "import/source/types.h"

enum { MAX_NAMES_KEPT = 8 };

static const rs_item *named(rs_machine *m, const rs_item *value, const char *label,
                            rs_place place) {
    if (rs_item_has_parts(value) && !value->object->name && label && *label)
        value->object->name = label;
    if (value->kind < RS_ITEM_NUMBER || value->kind > RS_ITEM_STRING || !label || !*label)
        return value;
    rs_item *copy = rs_item_copy(m, value);
    copy->name = label;
    copy->place = place;
    if (value->name && value->count < MAX_NAMES_KEPT) {
        copy->from = value;
        copy->count++;
    }
    return copy;
}

static const rs_item *put(rs_machine *m, rs_cell *cell, const rs_item *value, const char *label,
                          rs_place place) {
    const bool pointer =
        rs_item_has_parts(value) &&
        (value->reference || (value->object->pointed_to && !value->dereferenced) || cell->alias ||
         (RS_HAS(m, RS_ARRAY_DECAY) && value->kind == RS_ITEM_ARRAY));
    const bool converts =
        value->kind == RS_ITEM_ARRAY && cell->type > RS_UNTYPED && RS_HAS(m, RS_CONVERTED_ARRAYS);
    const rs_item *old = cell->item;
    if (value->kind == RS_ITEM_ARRAY && value->object->iterator)
        value = rs_unknown(m, place, "it is an iterator, which its first use may empty");
    else if (value->kind == RS_ITEM_NUMBER)
        value = rs_item_narrow(m, rs_item_convert(m, value, cell->type), cell->width);
    else if (converts && !pointer)
        value = rs_item_convert(m, value, cell->type);
    else if (value->kind == RS_ITEM_ARRAY && value->object->braced && RS_IN(m, RS_CPP) &&
             rs_item_is(old, RS_ITEM_ARRAY) && old->object->numeric)
        value = rs_item_convert(m, value, old->object->numeric);
    else if (m->profile->copies && !pointer)
        value = rs_item_duplicate(m, value, RS_MAX_ITEM_DEPTH);
    value = value->blank && !cell->name ? m->unset : named(m, value, label, place);
    if (value->kind == RS_ITEM_NUMBER)
        m->coefficients += !rs_scalar_is_whole(value->number);
    m->coefficients += rs_item_has_parts(value) && value->object->count ? 2 : 0;
    rs_write(m, cell, value);
    cell->place = place;
    cell->assigned = m->run_number;
    cell->indirect = m->calls > 0;
    cell->read = false;
    m->changed_outside |= cell->serial < m->run_serial || cell->listed == m->run_number;
    return value;
}

static void fill(rs_machine *m, rs_object *array, const rs_item *value, rs_place place, int depth) {
    for (int k = 0; k < array->count && rs_spend(m, 1); k++) {
        const rs_item *old = array->cells[k]->item;
        if (rs_item_is(old, RS_ITEM_ARRAY) && depth < RS_MAX_RANK &&
            (array->rank > 1 || !RS_HAS(m, RS_SHARED_ARRAYS)))
            fill(m, old->object, value, place, depth + 1);
        else
            put(m, array->cells[k], value, NULL, place);
    }
    if (array->open)
        rs_set_fill(m, array, value);
}

static bool same_but_for_ones(const rs_grid *x, const rs_grid *y) {
    for (int i = 0, j = 0;; i++, j++) {
        while (i < RS_MAX_RANK && x->size[i] == 1)
            i++;
        while (j < RS_MAX_RANK && y->size[j] == 1)
            j++;
        if (i == RS_MAX_RANK || j == RS_MAX_RANK || x->size[i] != y->size[j])
            return i == RS_MAX_RANK && j == RS_MAX_RANK;
    }
}

void rs_store_elements(rs_machine *m, const rs_item *array, const rs_item *value, rs_place place) {
    rs_grid to, from;
    if (rs_item_is_zero(value) && array->object->count != 1)
        value = rs_item_filled(m, 0, value->number->place);
    if (value->kind != RS_ITEM_ARRAY) {
        fill(m, array->object,
             value->kind == RS_ITEM_UNKNOWN ? rs_unknown_from(m, value, place) : value, place, 0);
        return;
    }
    if (RS_HAS(m, RS_PLAIN_LISTS) && !array->object->elementwise &&
        value->object->count == array->object->count) {
        const rs_object *items = rs_item_duplicate(m, value, 1)->object; /* a slice of a list */
        for (int k = 0; items && k < items->count; k++)
            put(m, array->object->cells[k], rs_read(m, items->cells[k], place), NULL, place);
        return;
    }
    if (array->object->open && value->object->rank == 1)
        rs_array_grow(m, array->object, value->object->count);
    bool fits = rs_grid_of(m, &to, array) && rs_grid_of(m, &from, value);
    if (fits && to.rank == 1 && from.count == to.count && m->profile->column_major)
        rs_grid_flatten(m, &from, true);
    fits = fits && (same_but_for_ones(&to, &from) || rs_grid_broadcast(m, &from, &to));
    if (!fits) {
        fill(m, array->object, rs_unknown(m, place, "the sizes in the assignment differ"), place,
             0);
        return;
    }
    rs_grid_detach(m, &from);
    for (int k = 0; k < to.count; k++)
        put(m, to.cells[k], from.cells[k]->item ? from.cells[k]->item : m->unset, NULL, place);
}

/* *p = record changes the record that p points to. */
static void store_fields(rs_machine *m, rs_object *record, const rs_item *value, rs_place place) {
    const rs_item *copy = rs_item_duplicate(m, value, RS_MAX_ITEM_DEPTH);
    if (copy->kind != RS_ITEM_RECORD) {
        rs_forget_parts(m, rs_record_item(m, record), rs_unknown_from(m, value, place));
        return;
    }
    for (int k = 0; k < record->count && record->role == RS_ROLE_DATA; k++)
        rs_write(m, record->cells[k], NULL);
    for (int k = 0; k < copy->object->count; k++)
        if (copy->object->cells[k]->item)
            put(m,
                rs_touch(
                    m, record,
                    rs_record_slot(m, record, copy->object->keys[k], copy->object->cells[k]->name)),
                copy->object->cells[k]->item, NULL, place);
}

static bool same_shape(rs_machine *m, const rs_item *x, const rs_item *y) {
    rs_grid a, b;
    return rs_grid_of(m, &a, x) && rs_grid_of(m, &b, y) && !a.open &&
           memcmp(a.size, b.size, sizeof a.size) == 0;
}

const rs_item *rs_store(rs_machine *m, const rs_reference *target, const rs_item *value,
                        rs_place place) {
    const rs_item *old = target->cell->item;
    if (rs_halted(m))
        return value;
    if (target->doubt) {
        rs_assign_somewhere(m, old, value, target->doubt);
        return value;
    }
    /* Fortran assigns to the elements of an array, unless it takes its size from the value. */
    const bool elements = RS_IN(m, RS_FORTRAN) && rs_item_is(old, RS_ITEM_ARRAY) &&
                          (value->kind != RS_ITEM_ARRAY || same_shape(m, old, value));
    if (rs_item_is(old, RS_ITEM_ARRAY) && (target->in_place || elements)) {
        rs_store_elements(m, old, value, place);
        target->cell->place = place;
        target->cell->assigned = m->run_number;
        return old;
    }
    if (rs_item_is(old, RS_ITEM_RECORD) && target->in_place) {
        store_fields(m, old->object, value, place);
        return old;
    }
    if (RS_HAS(m, RS_ONLY_MATRICES) && !target->cell->name && value->kind == RS_ITEM_ARRAY &&
        value->object->count == 1 && !value->object->braced) {
        const rs_object *elements_given = rs_elements(m, value);
        value =
            elements_given && elements_given->count == 1 ? elements_given->cells[0]->item : value;
    }
    return put(m, target->cell, value, target->label, place);
}

static const rs_item *unknown_part(rs_machine *m, const rs_item *value, rs_place place) {
    rs_item *part = rs_item_copy(m, rs_unknown_from(m, value, place));
    part->object = value->kind == RS_ITEM_UNKNOWN && RS_HAS(m, RS_BORROWS) ? value->object : NULL;
    return part;
}

/* For x, *rest, y = values: the `count` values from `first` on become one list. */
static const rs_object *with_rest(rs_machine *m, const rs_object *values, int first, int count,
                                  rs_place place) {
    const rs_item *all = rs_array_new(m, place), *rest = rs_array_new(m, place);
    for (int k = 0; k <= values->count; k++) {
        if (k == first)
            rs_array_add(m, all->object, rest);
        if (k < values->count)
            rs_array_add(m, k >= first && k < first + count ? rest->object : all->object,
                         values->cells[k]->item);
    }
    return all->object;
}

static void assign_tuple(rs_machine *m, const rs_syntax *targets, const rs_item *value,
                         bool fresh) {
    const rs_object *parts = rs_elements(m, value);
    const bool exact = !RS_HAS(m, RS_SPARE_RESULTS);
    bool fits = parts && (exact ? parts->count == targets->count : parts->count >= targets->count);
    for (int k = 0; k < targets->count; k++) {
        if (targets->children[k]->kind != RS_SYNTAX_SPLAT)
            continue;
        fits = parts && parts->count >= targets->count - 1 && RS_HAS(m, RS_STARRED_ITEMS);
        parts = fits ? with_rest(m, parts, k, parts->count - targets->count + 1, targets->place)
                     : parts;
    }
    const rs_item **items = RS_TAKE(m->arena, const rs_item *, targets->count);
    for (int k = 0; k < targets->count; k++) {
        const rs_syntax *target = targets->children[k];
        const bool by_name =
            target->kind == RS_SYNTAX_KEYWORD || rs_syntax_has(targets, RS_IS_KEYWORD_ONLY);
        rs_cell *cell = by_name ? (value->kind == RS_ITEM_RECORD && target->text
                                       ? rs_find_member(m, value->object, target->text)
                                       : NULL)
                        : fits  ? parts->cells[k]
                                : NULL;
        items[k] = cell ? rs_read(m, cell, target->place) : unknown_part(m, value, target->place);
    }
    for (int k = 0; k < targets->count; k++) {
        const rs_syntax *target = targets->children[k];
        const bool wrapped = target->kind == RS_SYNTAX_KEYWORD || target->kind == RS_SYNTAX_SPLAT;
        rs_assign(m, wrapped ? RS_OPERAND(target) : target, items[k], fresh);
    }
}

static rs_reference locate_for(rs_machine *m, const rs_syntax *target, const rs_item *value,
                               bool fresh) {
    while (fresh && (target->kind == RS_SYNTAX_UNARY || target->kind == RS_SYNTAX_CAST))
        target = target->children[target->count - 1];
    if (fresh && target->kind == RS_SYNTAX_NAME)
        return (rs_reference){rs_record_add(m, m->names, target->text, target->spelling),
                              .label = target->spelling};
    /* Only a scalar has an implicit type: an array without a declaration has one elsewhere. */
    const bool scalar = target->kind == RS_SYNTAX_NAME && value->kind != RS_ITEM_ARRAY;
    rs_cell *variable =
        scalar && RS_HAS(m, RS_IMPLICIT_TYPES) ? rs_find_for_writing(m, target, true) : NULL;
    if (variable && variable->type <= RS_UNDECLARED && variable->type != RS_INTEGER &&
        !rs_item_has_parts(variable->item) && rs_implicit_numeric(m, target->text))
        variable->type = rs_implicit_numeric(m, target->text);
    return rs_locate_target(m, target, value);
}

static bool is_assignable(const rs_syntax *target) {
    return target->kind == RS_SYNTAX_NAME || target->kind == RS_SYNTAX_MEMBER ||
           target->kind == RS_SYNTAX_INDEX || target->kind == RS_SYNTAX_CALL ||
           target->kind == RS_SYNTAX_UNARY || target->kind == RS_SYNTAX_CAST;
}

/* Assigning to a slice may change the length of a Python list, and [] deletes in MATLAB. */
static bool changes_length(const rs_machine *m, const rs_syntax *target,
                           const rs_reference *reference, const rs_item *value) {
    const rs_item *old = reference->cell->item;
    if (RS_IN(m, RS_MATLAB))
        return target->kind == RS_SYNTAX_CALL && value->kind == RS_ITEM_ARRAY &&
               !value->object->count;
    return RS_HAS(m, RS_PLAIN_LISTS) && target->kind == RS_SYNTAX_INDEX && reference->in_place &&
           rs_item_is(old, RS_ITEM_ARRAY) && !old->object->elementwise &&
           (value->kind != RS_ITEM_ARRAY || value->object->count != old->object->count);
}

static const rs_item *assign(rs_machine *m, const rs_syntax *target, const rs_item *value,
                             bool fresh, const rs_syntax *source) {
    if (rs_halted(m))
        return value;
    if (target->kind == RS_SYNTAX_MATRIX && target->count == 1)
        target = RS_FIRST(target);
    if (target->kind == RS_SYNTAX_LIST && target->count == 1 && RS_IN(m, RS_MATLAB))
        target = RS_FIRST(target);
    if (target->kind == RS_SYNTAX_LIST) {
        assign_tuple(m, target, value, fresh);
        return value;
    }
    if (!is_assignable(target)) {
        rs_item *unknown = rs_unknown(m, target->place, "the assignment is not understood");
        unknown->object = value->kind == RS_ITEM_FUNCTION ? NULL : value->object;
        for (int k = 0; k < target->count; k++)
            rs_assign(m, target->children[k], unknown, fresh);
        return value;
    }
    const rs_reference reference = locate_for(m, target, value, fresh);
    if (target->kind == RS_SYNTAX_NAME)
        rs_scope_note_overwrite(m, reference.cell);
    if (changes_length(m, target, &reference, value)) {
        const rs_reference whole = rs_locate_node(m, RS_BASE(target));
        if (rs_item_is(whole.cell->item, RS_ITEM_ARRAY))
            rs_array_lose(m, whole.cell->item->object,
                          rs_unknown(m, target->place, "the assignment changes its length"));
        return value;
    }
    if (source)
        rs_note_call_target(m, source, &reference);
    const rs_item *stored = rs_store(m, &reference, value, target->place);
    return m->profile->declares ? stored : value;
}

const rs_item *rs_assign(rs_machine *m, const rs_syntax *target, const rs_item *value, bool fresh) {
    return assign(m, target, value, fresh, NULL);
}

void rs_note_call_target(rs_machine *m, const rs_syntax *node, const rs_reference *target) {
    if (m->last_call && m->last_call_node == node && !m->last_call->target) {
        m->last_call->target = target->label;
        m->last_call->key = target->key;
    }
}

/* x += y, and Julia's x .= y. */
static const rs_item *update(rs_machine *m, const rs_syntax *node, const rs_item *operand) {
    const rs_syntax *target = RS_TARGET(node);
    const bool dotted = rs_syntax_has(node, RS_IS_ELEMENTWISE) || m->broadcasts;
    rs_reference reference =
        target->kind == RS_SYNTAX_NAME && !dotted && !RS_HAS(m, RS_UPDATES_IN_PLACE)
            ? rs_locate_target(m, target, operand)
        : target->kind == RS_SYNTAX_NAME
            ? rs_locate_node(m, target)
            : rs_locate_target(m, target, node->text ? m->unset : operand);
    const rs_item *old = rs_fetch(m, &reference, target->place);
    const rs_item *value =
        node->text ? rs_operate(m, node->text, old, operand, dotted, node->place) : operand;
    /* Python's tuples and SymPy's matrices are replaced, where its lists and arrays are changed. */
    const bool replaced = old->kind == RS_ITEM_ARRAY && (old->object->tuple || old->object->matrix);
    const bool in_place = dotted || (RS_HAS(m, RS_UPDATES_IN_PLACE) && !replaced);
    const bool list = RS_HAS(m, RS_PLAIN_LISTS) && in_place && old->kind == RS_ITEM_ARRAY &&
                      !old->object->elementwise;
    if (list && (value->kind != RS_ITEM_ARRAY || value->object->count < old->object->count ||
                 value->object->elementwise))
        rs_array_lose(m, old->object, rs_unknown_from(m, value, node->place));
    else if (list)
        for (int k = old->object->count; k < value->object->count; k++)
            rs_array_splice(m, old->object, old->object->count, 0, value->object->cells[k]->item);
    if (list)
        return old;
    reference.in_place |= old->kind == RS_ITEM_ARRAY && in_place;
    if (old->kind == RS_ITEM_UNKNOWN && old->object && in_place)
        rs_forget_parts(m, old,
                        rs_unknown(m, node->place, "it may be changed through another name"));
    /* In Python self.x += 1 may read the class's x, but assigns the object's. */
    const bool own_member =
        target->kind == RS_SYNTAX_MEMBER && target->size == 2 && RS_HAS(m, RS_CLASS_ATTRIBUTES);
    if ((target->kind == RS_SYNTAX_NAME || own_member) && !reference.in_place)
        reference = rs_locate_target(m, target, value);
    value = rs_store(m, &reference, value, target->place);
    return rs_syntax_has(node, RS_IS_POSTFIX) ? old : value;
}

/* Fortran's p => x, for a scalar x or with new bounds. False if p just shares an array. */
static bool associate_pointer(rs_machine *m, const rs_syntax *node, const rs_item *value) {
    const rs_syntax *target = RS_TARGET(node), *source = RS_VALUE(node);
    if (target->kind != RS_SYNTAX_CALL && (rs_item_has_parts(value) || !rs_syntax_root(source)))
        return false;
    if (target->kind == RS_SYNTAX_NAME && value->kind == RS_ITEM_NUMBER) {
        rs_record_bind(m, m->names, target->text, rs_locate_target(m, source, m->unset).cell);
        return true;
    }
    if (target->kind != RS_SYNTAX_CALL)
        return false;
    rs_item *unknown = rs_unknown(m, node->place, "the pointer is not followed");
    unknown->object = value->object;
    rs_write(m, rs_locate_target(m, RS_CALLEE(target), unknown).cell, unknown);
    return true;
}

static bool assigns(const rs_syntax *node) {
    for (int k = 0; k < node->count; k++)
        if (assigns(node->children[k]))
            return true;
    return node->kind == RS_SYNTAX_ASSIGN;
}

/* Python assigns a = b = x from the left. */
static const rs_item *assign_chain(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *last = node;
    while (RS_VALUE(last)->kind == RS_SYNTAX_ASSIGN && !RS_VALUE(last)->text)
        last = RS_VALUE(last);
    const rs_item *value = m->evaluate(m, RS_VALUE(last));
    for (;; node = RS_VALUE(node)) {
        assign(m, RS_TARGET(node), value, false, RS_VALUE(last));
        if (node == last)
            return value;
    }
}

const rs_item *rs_evaluate_assignment(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *target = RS_TARGET(node), *source = RS_VALUE(node);
    if (source->kind == RS_SYNTAX_ASSIGN && !node->text && RS_IN(m, RS_PYTHON))
        return assign_chain(m, node);
    if (!node->text && target->kind == RS_SYNTAX_INDEX && RS_IN(m, RS_JAVA) && assigns(source)) {
        const rs_reference element = rs_locate_target(m, target, m->nothing); /* it comes first */
        return rs_store(m, &element, m->evaluate(m, source), target->place);
    }
    if (rs_syntax_has(node, RS_IS_CONSTANT) && target->kind == RS_SYNTAX_NAME) { /* persistent */
        const rs_item *changed = rs_changed_static(m, node, target->text);
        if (changed)
            return rs_assign(m, target, changed, false);
    }
    const rs_item *value = m->evaluate(m, source);
    if (rs_halted(m))
        return value;
    if ((node->text || rs_syntax_has(node, RS_IS_ELEMENTWISE) || m->broadcasts) &&
        is_assignable(target))
        return update(m, node, value);
    if (rs_syntax_has(node, RS_IS_KEYWORD_ONLY)) { /* @unpack a, b = record */
        rs_syntax *names = RS_TAKE(m->arena, rs_syntax, 1);
        *names = target->kind == RS_SYNTAX_LIST
                     ? *target
                     : (rs_syntax){RS_SYNTAX_LIST, .count = 1, .children = node->children};
        target = rs_flagged(names, RS_IS_KEYWORD_ONLY);
    }
    if (rs_syntax_has(node, RS_IS_POINTER) && associate_pointer(m, node, value))
        return value;
    if (rs_syntax_has(node, RS_IS_POINTER | RS_IS_STATIC) &&
        is_assignable(target)) { /* => and ALLOCATE */
        const rs_reference reference = rs_locate_target(m, target, value);
        const rs_numeric type =
            reference.cell->type > RS_UNDECLARED || reference.cell->type == RS_INTEGER
                ? reference.cell->type
                : RS_SOME_REAL;
        rs_write(m, reference.cell,
                 rs_syntax_has(node, RS_IS_STATIC) ? rs_item_convert(m, value, type) : value);
        return value;
    }
    return assign(m, target, value, rs_syntax_has(node, RS_IS_LOCAL), source);
}
