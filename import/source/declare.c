#include "import/source/declare.h"

#include "import/source/assign.h"
#include "import/source/follow.h"
#include "import/source/names.h"
#include "import/source/scopes.h"

rs_object *rs_open_class(rs_machine *m, const rs_syntax *node) {
    const bool defined = node->kind == RS_SYNTAX_CLASS,
               namespace = !defined || rs_syntax_has(node, RS_IS_NAMESPACE);
    rs_cell *cell = rs_record_slot(m, m->names, node->text, node->spelling);
    if (rs_item_is(cell->item, RS_ITEM_RECORD) && cell->item->object->role != RS_ROLE_DATA &&
        *node->text && RS_HAS(m, RS_REOPENED_CLASSES))
        return cell->item->object;
    rs_object *class = rs_names_new(m, defined && namespace ? RS_ROLE_NAMESPACE : RS_ROLE_CLASS,
                                    m->names, node->place);
    class->type = node->spelling;
    class->definition = defined ? node : NULL;
    rs_write(m, cell, rs_record_item(m, class));
    rs_map_put(m->arena, &m->class_index, node->text, m->class_count);
    RS_APPEND(m->arena, rs_object *, m->classes, m->class_count, class);
    if (!m->calls && !m->loops && !m->run->forced) {
        class->scope =
            rs_scope_new(m, namespace ? RS_SCOPE_NAMESPACE : RS_SCOPE_CLASS, node->spelling, node);
        class->scope->bases =
            defined && RS_BASES(node)->count ? rs_syntax_text(m->arena, RS_BASES(node)) : NULL;
        RS_APPEND(m->arena, rs_object *, m->run->classes, m->run->class_count, class);
    }
    return class;
}

rs_object *rs_owner_of(rs_machine *m, const rs_syntax *owner) {
    if (owner->kind == RS_SYNTAX_EMPTY)
        return m->names;
    if (owner->kind == RS_SYNTAX_NAME)
        return rs_this(m) ? rs_this(m) : m->names;
    rs_object *class = rs_find_class(m, owner->text);
    if (class)
        return class;
    rs_syntax *plain = RS_TAKE(m->arena, rs_syntax, 1);
    *plain = *owner;
    plain->spelling = plain->text;
    return rs_open_class(m, plain);
}

/* x(a, b) is a call of the type. */
static const rs_item *constructed(rs_machine *m, const rs_syntax *node, const rs_syntax *type) {
    const rs_syntax *list = RS_INITIAL(node);
    rs_syntax *call = RS_MAKE(m->arena, rs_syntax, RS_SYNTAX_CALL, RS_IS_TUPLE, node->place,
                              .size = list->size, .count = list->count + 1, .lexeme = node->lexeme);
    call->children = RS_TAKE(m->arena, rs_syntax *, call->count);
    RS_CALLEE(call) = (rs_syntax *)type;
    for (int k = 0; k < list->count; k++)
        call->children[k + 1] = list->children[k];
    const rs_item *value = m->evaluate(m, call);
    m->last_call_node = m->last_call_node == call ? list : m->last_call_node;
    return value;
}

/* The type of the member that a constructor initialises, as far as its present value shows it. */
static rs_type type_of_member(const rs_cell *cell) {
    rs_type type = {.numeric = cell && cell->type != RS_UNDECLARED ? cell->type : RS_UNTYPED};
    for (const rs_item *item = cell ? cell->item : NULL;
         rs_item_is(item, RS_ITEM_ARRAY) && type.rank < RS_MAX_RANK;
         item = item->object->count ? item->object->cells[0]->item : NULL) {
        type.extents[type.rank++] =
            item->object->count && !item->object->open ? item->object->count : RS_EXTENT_FREE;
        type.container = item->object->pointed_to ? NULL : "vector";
        type.numeric = item->object->numeric;
        for (int d = type.rank;
             !item->object->count && d < item->object->rank && type.rank < RS_MAX_RANK; d++)
            type.extents[type.rank++] = RS_EXTENT_FREE;
    }
    return type;
}

static rs_arguments initial_arguments(rs_machine *m, const rs_syntax *node) {
    const int count = RS_INITIAL(node)->count;
    rs_arguments a = {RS_TAKE(m->arena, rs_actual, count), count, count, .place = node->place};
    for (int k = 0; k < count; k++)
        a.all[k].item = m->evaluate(m, RS_INITIAL(node)->children[k]);
    return a;
}

static const rs_item *member_from_arguments(rs_machine *m, const rs_syntax *node,
                                            const rs_type *type) {
    const rs_syntax *list = RS_INITIAL(node);
    if (list->count != 1 && !type->rank) {
        rs_syntax *name =
            RS_MAKE(m->arena, rs_syntax, RS_SYNTAX_TYPE, .place = node->place, .text = node->text,
                    .spelling = node->spelling, .lexeme = node->lexeme);
        return list->count ? constructed(m, node, name) : NULL;
    }
    rs_arguments a = initial_arguments(m, node);
    const rs_item *value = type->rank ? rs_construct(m, type, &a) : a.all[0].item;
    return value ? value : rs_unknown(m, node->place, "its constructor is not understood");
}

static bool names_field(const rs_object *class, const rs_syntax *node) {
    for (int k = 0; k < node->count; k++)
        if (names_field(class, node->children[k]))
            return true;
    const rs_cell *field = node->kind == RS_SYNTAX_NAME ? rs_record_cell(class, node->text) : NULL;
    return field && !field->is_static;
}

/* Makes a reference, or a pointer to what has no value yet, another name for its target. */
static bool bind_to_variable(rs_machine *m, const rs_syntax *node, rs_object *holder) {
    const rs_syntax *initial = RS_INITIAL(node);
    const bool reference = rs_syntax_has(node, RS_IS_REFERENCE),
               constant = rs_syntax_has(node, RS_IS_CONSTANT);
    for (int k = 1;
         reference && !constant && initial->kind == RS_SYNTAX_BRANCH && k < initial->count; k++) {
        const rs_syntax *arm = RS_BODY(initial->children[k]);
        if (arm->kind == RS_SYNTAX_NAME || arm->kind == RS_SYNTAX_MEMBER ||
            arm->kind == RS_SYNTAX_INDEX)
            rs_locate_node(m, arm).cell->shared = true; /* the reference may be to either */
    }
    if (!rs_syntax_root(initial) || initial->kind == RS_SYNTAX_UNARY ||
        (initial->kind == RS_SYNTAX_CALL && (!reference || constant)))
        return false;
    const bool call = initial->kind == RS_SYNTAX_CALL;
    rs_reference target =
        call ? rs_locate_target(m, initial, m->unset) : rs_locate_node(m, initial);
    const rs_item *item = target.cell->item;
    const bool empty = !target.doubt && (!item || item->kind <= RS_ITEM_UNKNOWN);
    if (empty && target.temporary && initial->kind != RS_SYNTAX_NAME && !constant && !call)
        target = rs_locate_target(m, initial, m->unset);
    if (target.doubt || (target.temporary && !call) || !(reference || empty) ||
        (constant && rs_needs_conversion(m, RS_TYPE(node), item)))
        return false;
    target.cell->name = target.temporary ? node->spelling : target.cell->name;
    rs_record_bind(m, holder, node->text, target.cell);
    return true;
}

/* A constructor's Base(x), or a call of another constructor of its own class. */
static bool initialise_base(rs_machine *m, const rs_syntax *node, rs_object *object) {
    rs_object *class = rs_find_class(m, node->text);
    if (!class || RS_INITIAL(node)->kind != RS_SYNTAX_LIST)
        return false;
    rs_arguments a = initial_arguments(m, node);
    rs_construct_part(m, object, class, &a);
    return true;
}

const rs_item *rs_evaluate_declaration(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *initial = RS_INITIAL(node);
    const int serial = m->serial;
    const bool member = RS_OWNER(node)->kind == RS_SYNTAX_NAME,
               given = initial->kind != RS_SYNTAX_EMPTY;
    rs_object *holder = node->text ? rs_owner_of(m, RS_OWNER(node)) : m->names, *outer = m->names;
    rs_cell *cell = !node->text ? NULL
                    : member    ? rs_find_member(m, holder, node->text)
                                : rs_record_cell(holder, node->text);
    if (rs_syntax_has(node, RS_IS_NARROW) && cell && cell->item)
        return m->nothing; /* the default build's value stays */
    if (given && rs_syntax_has(node, RS_IS_POINTER) && node->text &&
        bind_to_variable(m, node, holder))
        return m->nothing;
    if (member && holder->role == RS_ROLE_DATA && !rs_record_cell(holder, node->text) &&
        initialise_base(m, node, holder))
        return m->nothing;
    m->names = member ? outer : holder;
    rs_type type = member ? type_of_member(cell) : rs_type_of(m, node);
    type.pointer |= rs_syntax_has(node, RS_IS_POINTER) && node->text;
    const bool arguments = initial->kind == RS_SYNTAX_LIST && rs_syntax_has(initial, RS_IS_TUPLE) &&
                           RS_HAS(m, RS_TYPED_INITIALISERS);
    const bool lasting = rs_syntax_has(node, RS_IS_STATIC) || holder->role >= RS_ROLE_NAMESPACE ||
                         !node->text || RS_HAS(m, RS_ARRAY_OBJECTS);
    const rs_item *value = !given || (arguments && RS_EXTENTS(node)->count) ? NULL
                           : !arguments ? m->evaluate(m, initial)
                           : member     ? member_from_arguments(m, node, &type)
                                        : constructed(m, node, RS_TYPE(node));
    if (RS_HAS(m, RS_TYPED_INITIALISERS) && !(RS_HAS(m, RS_ARRAY_OBJECTS) && node->text && !given))
        value = rs_initial_value(m, &type, value, lasting && type.rank, node->place);
    const bool initialised_once = given && node->text && rs_syntax_has(node, RS_IS_STATIC) &&
                                  !rs_syntax_has(node, RS_IS_CONSTANT);
    const rs_item *changed = initialised_once ? rs_changed_static(m, node, node->text) : NULL;
    value = changed ? changed : value;
    m->names = outer;
    if (!node->text) {
        if (rs_item_has_parts(value) && rs_syntax_has(node, RS_IS_POINTER))
            value->object->pointed_to = true;
        m->last_call_node = m->last_call_node == initial ? node : m->last_call_node;
        return value ? value : m->unset;
    }
    if (cell && cell->item && !given && holder->role >= RS_ROLE_CLASS &&
        RS_IN(m, RS_C_OR_CPP | RS_PYTHON))
        return m->nothing;
    if (!cell || (!member && holder->role < RS_ROLE_CLASS))
        cell = rs_record_add(m, holder, node->text, node->spelling);
    if (!member) {
        cell->width = type.rank || type.pointer ? 0 : type.width;
        cell->type =
            type.rank || type.pointer ? (type.pointer && type.numeric ? type.numeric : RS_UNTYPED)
            : type.numeric || !type.name || rs_among(type.name, "auto var") || RS_IN(m, RS_RUST)
                ? type.numeric
                : RS_UNDECLARED;
        if (rs_among(type.name, "auto var") && value && value->kind == RS_ITEM_NUMBER)
            cell->type = value->number->type;
        cell->alias = type.pointer;
        cell->shared = rs_syntax_has(node, RS_IS_UNION);
        cell->constant |= rs_syntax_has(node, RS_IS_CONSTANT) && !type.pointer;
        cell->is_static |= rs_syntax_has(node, RS_IS_STATIC) || holder->role >= RS_ROLE_NAMESPACE;
    }
    if (!member && holder->role == RS_ROLE_CLASS && !cell->is_static && given &&
        names_field(holder, initial))
        cell->declaration = node;
    const rs_reference target = {rs_touch(m, holder, cell), .label = node->spelling};
    rs_note_call_target(m, initial, &target);
    value = rs_store(m, &target, value ? value : m->unset, node->place);
    if (cell->constant && !RS_HAS(m, RS_ARRAY_OBJECTS))
        rs_make_constant(m, value, serial, 0);
    return m->nothing;
}
