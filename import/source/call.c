/* Calls: to the file's own functions, to a library's, and to what cannot be followed. */
#include "import/source/evaluate.h"

#include <ctype.h>

#include "import/source/assign.h"
#include "import/source/call_record.h"
#include "import/source/follow.h"
#include "import/source/initial.h"
#include "import/source/library.h"
#include "import/source/names.h"
#include "import/source/operators.h"
#include "import/source/scopes.h"

static void add_actual(rs_machine *m, rs_arguments *a, rs_actual actual) {
    RS_APPEND(m->arena, rs_actual, a->all, a->count, actual);
    if (actual.keyword)
        return;
    for (int k = a->count - 1; k > a->positional && rs_spend(m, 1); k--)
        a->all[k] = a->all[k - 1];
    a->all[a->positional++] = actual;
}

static void add_spread(rs_machine *m, rs_arguments *a, const rs_syntax *node) {
    const rs_item *item = m->evaluate(m, RS_OPERAND(node));
    const bool keywords = rs_same(node->text, "**");
    const rs_object *parts = !keywords ? rs_elements(m, item)
                             : item->kind == RS_ITEM_RECORD && !item->object->origin ? item->object
                                                                                     : NULL;
    a->incomplete |= !parts;
    for (int k = 0; parts && k < parts->count && rs_spend(m, 1); k++)
        if (parts->cells[k]->item)
            add_actual(m, a,
                       (rs_actual){rs_read(m, parts->cells[k], node->place),
                                   .keyword = keywords ? parts->keys[k] : NULL});
}

/* Whether the node names storage that a callee could change. */
static bool is_variable(rs_machine *m, const rs_syntax *node) {
    if (!m->profile->declares || rs_syntax_has(node, RS_IS_BRACKETED))
        return false;
    const rs_syntax *root = rs_syntax_root(node);
    if (node->kind == RS_SYNTAX_CALL && root && RS_IN(m, RS_FORTRAN)) {
        const rs_cell *cell = rs_find(m, root->text);
        return cell && rs_item_has_parts(cell->item) && cell->item->object->role == RS_ROLE_DATA;
    }
    return root && (node->kind == RS_SYNTAX_NAME || node->kind == RS_SYNTAX_INDEX ||
                    (node->kind == RS_SYNTAX_MEMBER && !rs_same(node->text, "length")));
}

static rs_actual evaluate_actual(rs_machine *m, const rs_syntax *node) {
    rs_actual actual = {.keyword = node->kind == RS_SYNTAX_KEYWORD ? node->text : NULL,
                        .node = node->kind == RS_SYNTAX_KEYWORD ? RS_OPERAND(node) : node};
    node = actual.node;
    if (!is_variable(m, node)) {
        actual.item = m->evaluate(m, node);
        return actual;
    }
    rs_reference reference;
    if (node->kind == RS_SYNTAX_CALL) {
        const rs_reference base = rs_locate_node(m, RS_CALLEE(node));
        const rs_item *array = rs_fetch(m, &base, node->place);
        reference = array->kind == RS_ITEM_ARRAY ? rs_select(m, &base, array, node, NULL)
                                                 : rs_temporary(m, m->evaluate(m, node));
    } else {
        reference = rs_locate_node(m, node);
    }
    const rs_item *item = rs_fetch(m, &reference, node->place);
    actual.item = rs_library_constant(m, item);
    /* In C the first row of a matrix reaches all of it. */
    if (node->kind == RS_SYNTAX_INDEX && node->count == 2 &&
        rs_syntax_is(RS_ARGUMENT(node, 0), RS_SYNTAX_NUMBER, "0") &&
        RS_BASE(node)->kind == RS_SYNTAX_NAME && item->kind == RS_ITEM_ARRAY &&
        item->object->rank == 1 && RS_HAS(m, RS_ARRAY_DECAY)) {
        const rs_item *flat = rs_flat_view(m, m->evaluate(m, RS_BASE(node)));
        actual.item = flat->object && flat->object->whole ? flat : item;
    }
    if (reference.temporary && node->kind == RS_SYNTAX_NAME && actual.item == item &&
        RS_HAS(m, RS_IMPLICIT_TYPES) && rs_implicit_numeric(m, node->text))
        reference = rs_locate_target(m, node, m->unset);
    actual.cell = reference.doubt || reference.temporary ? NULL : reference.cell;
    return actual;
}

static void evaluate_arguments(rs_machine *m, rs_arguments *a, const rs_syntax *node) {
    for (int k = 1; k < node->count; k++) {
        if (node->children[k]->kind == RS_SYNTAX_SPLAT)
            add_spread(m, a, node->children[k]);
        else if (rs_is_lone_colon(node->children[k])) /* like MATLAB's [] */
            add_actual(m, a, (rs_actual){.item = rs_array_new(m, node->place)});
        else
            add_actual(m, a, evaluate_actual(m, node->children[k]));
    }
}

/* Whether calling an unknown converts: Julia's T(x), or a parameter named dtype. */
static bool is_type_parameter(rs_machine *m, const rs_item *item) {
    const char *name = item->symbol ? rs_last_part(item->symbol) : "";
    if (RS_HAS(m, RS_TYPED_LISTS))
        return rs_numeric_of_name(name) == RS_REAL &&
               (item->parameter ? isupper((unsigned char)*name) || rs_mentions(name, "type elt")
                                : strlen(name) <= 2);
    return item->parameter && rs_same(name, "dtype");
}

static void name_callee(rs_machine *m, rs_arguments *a, const char *symbol) {
    symbol = symbol ? symbol : "";
    const size_t first = strcspn(symbol, ".");
    a->symbol = symbol;
    a->name = rs_last_part(symbol);
    a->module = !symbol[first] ? NULL : rs_arena_intern(m->arena, symbol, first);
    if (a->module && !RS_IN(m, RS_PYTHON))
        a->module = rs_last_part(rs_arena_intern(m->arena, symbol, (size_t)(a->name - symbol) - 1));
    if (rs_among(a->module, "sp sym"))
        a->module = "sympy";
}

const rs_item *rs_apply(rs_machine *m, const rs_item *item, rs_arguments *a) {
    if (!rs_spend(m, 1) || m->depth > 3 * RS_MAX_SYNTAX_DEPTH)
        return NULL;
    const rs_item *result = NULL;
    m->depth += 2;
    if (item->kind == RS_ITEM_FUNCTION) {
        const rs_item *function = rs_choose_overload(m, item, a);
        result = function ? rs_follow(m, function, a, NULL) : NULL;
    } else if (item->kind == RS_ITEM_RECORD && item->object->role == RS_ROLE_CLASS) {
        /* Julia adds methods to a type's name; they wait in a member without a name. */
        const rs_cell *methods = rs_record_cell(item->object, rs_arena_name(m->arena, ""));
        result = a->node && RS_CALLEE(a->node)->kind == RS_SYNTAX_INDEX && !a->count
                     ? NULL
                     : rs_instantiate(m, item->object, a);
        if (methods && methods->item && methods->item->kind == RS_ITEM_FUNCTION &&
            (!result || (a->positional != result->object->count) ||
             (rs_choose_overload(m, methods->item, a) && a->node &&
              RS_CALLEE(a->node)->kind != RS_SYNTAX_INDEX && m->activation &&
              !rs_same(m->activation->definition->text, item->object->type))))
            result = rs_apply(m, methods->item, a);
    } else if (item->kind == RS_ITEM_TYPE || is_type_parameter(m, item)) {
        const rs_type type =
            item->definition ? rs_type_of(m, item->definition) : (rs_type){.numeric = RS_REAL};
        result = rs_construct(m, &type, a);
    } else if (item->foreign) {
        name_callee(m, a,
                    RS_IN(m, RS_FORTRAN) && a->node && RS_CALLEE(a->node)->text &&
                            !strchr(item->symbol, '.')
                        ? RS_CALLEE(a->node)->text
                        : item->symbol);
        result = rs_call_library(m, a);
    }
    m->depth -= 2;
    return result;
}

/* Julia's f.(x, y). */
static const rs_item *apply_to_each(rs_machine *m, const rs_item *function, const rs_arguments *a) {
    rs_grid *grids = RS_TAKE(m->arena, rs_grid, a->positional), shape = {.size = {1, 1, 1, 1}},
            result;
    for (int k = 0; k < a->positional; k++) {
        const rs_grid before = shape;
        if (!rs_grid_of(m, &grids[k], a->all[k].item) ||
            !rs_grid_common(m, &shape, &before, &grids[k]) || shape.open)
            return rs_unknown_from(m, a->all[k].item, a->place);
    }
    for (int k = 0; k < a->positional; k++)
        if (!rs_grid_broadcast(m, &grids[k], &shape))
            return rs_unknown_from(m, NULL, a->place);
    if (!rs_grid_new(m, &result, shape.rank, shape.size))
        return rs_unknown_from(m, NULL, a->place);
    for (int i = 0; i < result.count; i++) {
        rs_arguments one = *a;
        one.all = RS_TAKE(m->arena, rs_actual, a->count);
        for (int k = 0; k < a->count; k++)
            one.all[k] = k < a->positional
                             ? (rs_actual){.item = rs_read(m, grids[k].cells[i], a->place)}
                             : a->all[k];
        const rs_item *value = rs_spend(m, a->count) ? rs_apply(m, function, &one) : NULL;
        result.cells[i] = rs_cell_new(m, value ? value : rs_unknown_from(m, function, a->place));
        if (m->stop.cause)
            return m->unset;
    }
    return rs_grid_item(m, &result,
                        a->positional ? a->all[a->positional - 1].item->place : a->place);
}

static const rs_item *method_in(rs_machine *m, rs_object *record, const char *name) {
    const rs_cell *cell = record ? rs_find_member(m, record, name) : NULL;
    return cell ? cell->item : NULL;
}

static bool takes_receiver(rs_machine *m, const rs_item *function, const rs_item *receiver) {
    if (!rs_item_is(function, RS_ITEM_FUNCTION) || function->object->role != RS_ROLE_CLASS ||
        !RS_PARAMETERS(function->definition)->count)
        return false;
    const char *first = RS_FIRST(RS_PARAMETERS(function->definition))->text;
    if (receiver->object->role != RS_ROLE_DATA)
        return RS_HAS(m, RS_EXPLICIT_SELF) && rs_same(first, "cls");
    return RS_HAS(m, RS_EXPLICIT_SELF) ? !rs_syntax_has(function->definition, RS_IS_STATIC)
                                       : RS_IN(m, RS_RUST) && rs_same(first, "self");
}

/* A C++ class of which the file defines only some members, and so does not name the bases. */
static bool is_declared_elsewhere(const rs_machine *m, const rs_object *class) {
    return RS_IN(m, RS_CPP) && class->role == RS_ROLE_CLASS && !class->definition;
}

/* The method of this name if just one such class has it: that class must be a base. */
static const rs_item *only_method(rs_machine *m, const char *name) {
    const rs_item *found = NULL;
    for (int k = 0; k < m->class_count && rs_spend(m, 1); k++) {
        const rs_cell *cell =
            is_declared_elsewhere(m, m->classes[k]) ? rs_record_cell(m->classes[k], name) : NULL;
        if (!cell || !rs_item_is(cell->item, RS_ITEM_FUNCTION))
            continue;
        if (found)
            return NULL;
        found = cell->item;
    }
    return found;
}

static rs_callee find_method(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *owner = RS_BASE(node);
    if (RS_HAS(m, RS_EXPLICIT_SELF) && owner->kind == RS_SYNTAX_CALL &&
        rs_same(RS_CALLEE(owner)->text, "super") && m->activation && m->activation->self) {
        const rs_item *inherited = method_in(m, m->activation->class->base, node->text);
        return (rs_callee){inherited,
                           {m->activation->self, .node = owner},
                           rs_item_is(inherited, RS_ITEM_FUNCTION)};
    }
    const rs_reference base =
        m->profile->declares ? rs_locate_node(m, owner) : rs_temporary(m, m->evaluate(m, owner));
    const rs_item *receiver = rs_fetch(m, &base, owner->place);
    rs_callee c = {
        NULL,
        {receiver, .cell = base.temporary || base.doubt ? NULL : base.cell, .node = owner},
        false};
    const bool scoped = rs_lexeme_is(node->lexeme, "::") ||
                        RS_IN(m, RS_PYTHON | RS_JULIA | RS_FRAGMENT) ||
                        (RS_IN(m, RS_JAVA | RS_MATLAB) && receiver->symbol &&
                         isupper((unsigned char)*rs_last_part(receiver->symbol)));
    if ((receiver->foreign && scoped) || receiver->kind == RS_ITEM_TYPE)
        return (rs_callee){.item = rs_foreign_member(m, receiver->symbol ? receiver->symbol : "T",
                                                     node->spelling, node->place)};
    c.receiver.item = receiver = rs_library_constant(m, receiver);
    if (rs_item_is(receiver, RS_ITEM_ARRAY) && receiver->object->pointee &&
        receiver->object->count && rs_item_has_parts(receiver->object->cells[0]->item))
        c.receiver.item = receiver = receiver->object->cells[0]->item;
    if (receiver->kind == RS_ITEM_RECORD) {
        c.item = method_in(m, receiver->object, node->text);
        if (!c.item && receiver->object->type && RS_IN(m, RS_RUST))
            c.item = method_in(m, rs_find_class(m, rs_arena_name(m->arena, receiver->object->type)),
                               node->text);
        if (!c.item && is_declared_elsewhere(m, receiver->object) && rs_same(owner->text, "this"))
            c.item = only_method(m, node->text);
        c.passes_receiver = takes_receiver(m, c.item, receiver);
    }
    return c;
}

/* The library's methods take their object first. A library may also hide behind a variable. */
static const rs_item *call_library_method(rs_machine *m, const rs_callee *c, rs_arguments *a) {
    if (!c->receiver.item)
        return NULL;
    if (RS_IN(m, RS_PYTHON) && c->receiver.item->kind == RS_ITEM_UNKNOWN &&
        c->receiver.item->symbol && a->count) {
        rs_arguments plain = *a;
        plain.module = c->receiver.item->symbol;
        return rs_call_library(m, &plain);
    }
    rs_arguments all = rs_with_receiver(m, a, c->receiver);
    return rs_call_library(m, &all);
}

static const rs_item *call_defined(rs_machine *m, const rs_callee *c, rs_arguments *a) {
    rs_arguments all = c->passes_receiver ? rs_with_receiver(m, a, c->receiver) : *a;
    const bool class = c->item->kind == RS_ITEM_RECORD;
    const rs_item *function =
        class ? rs_constructor_of(m, c->item->object, a) : rs_choose_overload(m, c->item, &all);
    rs_call *call = m->calls && !class ? NULL : rs_describe_call(m, c, function, a);
    const rs_item *receiver = c->receiver.item;
    rs_object *self =
        receiver && receiver->kind == RS_ITEM_RECORD &&
                (receiver->object->base || is_declared_elsewhere(m, receiver->object)) &&
                RS_HAS(m, RS_IMPLICIT_THIS)
            ? receiver->object
            : NULL;
    const rs_item *result = class      ? rs_apply(m, c->item, a)
                            : function ? rs_follow(m, function, &all, self)
                                       : NULL;
    if (!result)
        return rs_pass_over_call(m, c, function, a,
                                 call || !m->calls ? call : rs_describe_call(m, c, function, a));
    if (call && m->stop.cause) {
        rs_list_call(m, call, a->node);
    } else if (call) {
        if (class && result->kind == RS_ITEM_RECORD && !result->object->call)
            result->object->call = call;
        call->result = m->calls ? NULL : rs_show(m, result);
        rs_list_call(m, call, a->node);
    }
    return result;
}

/* static_cast<T>(x), and types with arguments: vector<double>(3), Matrix{T}(undef, 2, 2). */
static const rs_item *call_type(rs_machine *m, const rs_syntax *name, rs_arguments *a) {
    if (name->kind == RS_SYNTAX_TYPE && name->count == 1 && a->count == 1 &&
        (rs_mentions(name->text, "_cast") || rs_same(name->text, "as"))) {
        const rs_type type = rs_type_of(m, RS_FIRST(name));
        return rs_cast(m, &type, a->all[0].item, a->place);
    }
    const rs_type type = rs_type_of(m, name);
    if (rs_same(type.name, "Rational"))
        return NULL;
    return (type.rank && (name->count || rs_syntax_has(a->node, RS_IS_TUPLE))) || type.certain ||
                   (rs_syntax_has(a->node, RS_IS_TUPLE) && type.numeric)
               ? rs_construct(m, &type, a)
               : NULL;
}

/* JAX's x.at[i].set(v) gives a changed copy. */
static const rs_item *call_at(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *method = RS_CALLEE(node), *element = method->count ? RS_BASE(method) : method;
    if (!RS_IN(m, RS_PYTHON) || node->count != 2 ||
        !rs_syntax_is(method, RS_SYNTAX_MEMBER, "set") || element->kind != RS_SYNTAX_INDEX ||
        !rs_syntax_is(RS_BASE(element), RS_SYNTAX_MEMBER, "at"))
        return NULL;
    const rs_item *copy = rs_item_duplicate(m, m->evaluate(m, RS_BASE(RS_BASE(element))), 1),
                  *value = m->evaluate(m, RS_ARGUMENT(node, 0));
    if (copy->kind != RS_ITEM_ARRAY)
        return rs_unknown_from(m, copy, node->place);
    const rs_reference base = rs_temporary(m, copy),
                       target = rs_select(m, &base, copy, element, value);
    rs_store(m, &target, value, node->place);
    return copy;
}

static bool is_element(const rs_machine *m, const rs_item *item, const rs_syntax *node) {
    return RS_HAS(m, RS_ROUND_SUBSCRIPTS) && node->count > 1 &&
           !rs_syntax_has(node, RS_IS_TUPLE | RS_IS_ELEMENTWISE) &&
           (item->kind == RS_ITEM_ARRAY ||
            (item->kind == RS_ITEM_NUMBER && RS_HAS(m, RS_ONLY_MATRICES)));
}

static const rs_item *element_of(rs_machine *m, const rs_item *item, const rs_syntax *node) {
    if (item->kind == RS_ITEM_ARRAY && item->object->braced && RS_HAS(m, RS_CELL_ARRAYS))
        return rs_unknown(m, node->place, "a part of a cell array is not followed");
    if (item->kind == RS_ITEM_NUMBER)
        item = rs_one_by_one(m, item, node->place);
    const rs_reference base = rs_temporary(m, item),
                       element = rs_select(m, &base, item, node, NULL);
    return rs_fetch(m, &element, node->place);
}

static rs_callee find_callee(rs_machine *m, const rs_syntax *name) {
    if (name->kind == RS_SYNTAX_INDEX && RS_HAS(m, RS_TYPES_AS_VALUES) &&
        rs_syntax_has(name, RS_IS_BRACED))
        name = RS_BASE(name);
    if (name->kind == RS_SYNTAX_MEMBER)
        return find_method(m, name);
    const rs_reference reference = rs_locate_node(m, name);
    const rs_item *item = rs_fetch(m, &reference, name->place);
    /* In Fortran a function's name may have been declared with its type, or be its result. */
    if (RS_IN(m, RS_FORTRAN) && name->kind == RS_SYNTAX_NAME &&
        rs_item_is(reference.cell->item, RS_ITEM_UNSET)) {
        const rs_cell *outer = rs_find_from(m, m->names->parent, name->text);
        item = outer && outer->item->kind == RS_ITEM_FUNCTION
                   ? outer->item
                   : rs_foreign(m, name->spelling, name->place);
    }
    return (rs_callee){.item = item};
}

/* Java's super(x) and this(x), while an object is being made. */
static bool call_constructor(rs_machine *m, const rs_syntax *node) {
    rs_object *object = rs_this(m), *class = m->activation ? m->activation->class : NULL;
    class = class && *RS_CALLEE(node)->text == 's' ? class->base : class;
    if (!class || !object || object->role != RS_ROLE_DATA)
        return false;
    rs_arguments a = {.place = node->place, .node = node};
    evaluate_arguments(m, &a, node);
    rs_construct_part(m, object, class, &a);
    return true;
}

const rs_item *rs_evaluate_call(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *name = RS_CALLEE(node);
    const rs_item *result = call_at(m, node);
    if (result)
        return result;
    if (RS_IN(m, RS_JAVA) && rs_among(name->text, "super this") && call_constructor(m, node))
        return m->nothing;
    rs_callee c = find_callee(m, name);
    m->referent = NULL;
    if (c.item && is_element(m, c.item, node))
        return element_of(m, c.item, node);
    const rs_syntax *named = name->kind == RS_SYNTAX_INDEX ? RS_BASE(name) : name;
    rs_arguments a = {.place = node->place,
                      .node = node,
                      .name = named->kind == RS_SYNTAX_TYPE ? named->text : named->spelling};
    a.name = a.name ? a.name : "";
    evaluate_arguments(m, &a, node);
    if (rs_halted(m))
        return m->unset;
    if (c.item && (rs_syntax_has(node, RS_IS_ELEMENTWISE) || m->broadcasts))
        return apply_to_each(m, c.item, &a);
    if (c.item && (c.item->kind == RS_ITEM_FUNCTION ||
                   (c.item->kind == RS_ITEM_RECORD && c.item->object->role == RS_ROLE_CLASS)))
        return call_defined(m, &c, &a);
    if (c.item && c.item->foreign &&
        (name->kind == RS_SYNTAX_TYPE || name != named || RS_HAS(m, RS_TEMPLATES)))
        result = call_type(m, name, &a);
    const char *written = a.name;
    if (!result)
        result = c.item ? rs_apply(m, c.item, &a) : call_library_method(m, &c, &a);
    a.name = RS_IN(m, RS_FORTRAN) ? written : a.name;
    return result ? result : rs_pass_over_call(m, &c, NULL, &a, rs_describe_call(m, &c, NULL, &a));
}

const rs_item *rs_evaluate_member(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *owner = RS_BASE(node);
    const rs_reference base = m->profile->declares || owner->kind == RS_SYNTAX_NAME
                                  ? rs_locate_node(m, owner)
                                  : rs_temporary(m, m->evaluate(m, owner));
    const rs_item *receiver = base.doubt ? m->unset : rs_read(m, base.cell, node->place);
    rs_arguments a = rs_with_receiver(m, &(rs_arguments){.place = node->place, .name = node->text},
                                      (rs_actual){.item = receiver});
    if (receiver->kind == RS_ITEM_ARRAY && RS_IN(m, RS_PYTHON | RS_JAVA) &&
        rs_among(node->text, "T shape size length real")) {
        const rs_item *property = rs_call_library(m, &a);
        return property ? property : rs_unknown_from(m, receiver, node->place);
    }
    if (receiver->kind == RS_ITEM_ARRAY && RS_IN(m, RS_PYTHON) &&
        rs_among(node->text, "append extend insert pop reverse sort"))
        rs_array_lose(m, receiver->object,
                      rs_unknown(m, node->place, "it may be changed through another name"));
    if (receiver->kind == RS_ITEM_TYPE)
        return rs_library_constant(m, rs_foreign_member(m, "T", node->text, node->place));
    const rs_reference member = rs_locate_member(m, &base, node);
    const rs_item *item = rs_fetch(m, &member, node->place);
    if (item->kind == RS_ITEM_FUNCTION && rs_syntax_has(item->definition, RS_IS_PROPERTY) &&
        receiver->kind == RS_ITEM_RECORD) {
        const rs_item *property = rs_apply(m, item, &a);
        return property ? property : rs_unknown_from(m, NULL, node->place);
    }
    return rs_library_constant(m, item);
}
