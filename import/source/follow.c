#include "import/source/follow.h"

#include "import/source/assign.h"
#include "import/source/forget.h"
#include "import/source/initial.h"
#include "import/source/names.h"
#include "import/source/paths.h"

enum { MAX_CALL_DEPTH = 48, MAX_OVERLOADS = 64, LARGE = 1000 /* nodes */ };

const rs_syntax *rs_parameter_for(const rs_syntax *definition, const rs_arguments *a, int k) {
    const rs_syntax *parameters = RS_PARAMETERS(definition);
    if (k < a->positional) {
        const rs_syntax *parameter = k < parameters->count ? parameters->children[k] : NULL;
        for (int j = 0; j <= k && j < parameters->count; j++)
            if (rs_syntax_has(parameters->children[j], RS_IS_VARIADIC | RS_IS_KEYWORD_ONLY))
                return NULL;
        return parameter;
    }
    for (int j = 0; j < parameters->count; j++)
        if (parameters->children[j]->text == a->all[k].keyword)
            return parameters->children[j];
    return NULL;
}

static bool takes(rs_machine *m, const rs_syntax *definition, const rs_arguments *a) {
    const rs_syntax *parameters = RS_PARAMETERS(definition);
    bool more = false, more_keywords = false;
    rs_spend(m, (long)parameters->count * (a->count + 1) / 32);
    for (int j = 0; j < parameters->count; j++) {
        const rs_syntax *parameter = parameters->children[j];
        const bool keyword_only = rs_syntax_has(parameter, RS_IS_KEYWORD_ONLY);
        if (rs_syntax_has(parameter, RS_IS_VARIADIC))
            *(keyword_only ? &more_keywords : &more) = true;
        else if ((j >= a->positional || keyword_only) &&
                 RS_INITIAL(parameter)->kind == RS_SYNTAX_EMPTY &&
                 !RS_HAS(m, RS_OPTIONAL_ARGUMENTS) &&
                 !(parameter->text && rs_given(a, -1, parameter->text)))
            return false;
    }
    for (int k = 0; k < a->count; k++)
        if (!rs_parameter_for(definition, a, k) && !(k < a->positional ? more : more_keywords))
            return false;
    return true;
}

static bool are_all_types(rs_machine *m, const rs_arguments *a) {
    for (int k = 0; k < a->count; k++)
        if (!rs_numeric_of_item(m, a->all[k].item))
            return false;
    return a->count > 0;
}

/* Of two Julia methods that differ in the number types that they take, a caller for some types
 * only reaches the narrow one, and any other the general one. */
static const rs_item *choose_by_types(rs_machine *m, const rs_item *x, const rs_item *y,
                                      const rs_arguments *a) {
    const bool narrow = m->activation && rs_syntax_has(m->activation->definition, RS_IS_NARROW);
    if (!RS_HAS(m, RS_DISPATCH) || !are_all_types(m, a) ||
        !((x->definition->flags ^ y->definition->flags) & RS_IS_NARROW))
        return NULL;
    return rs_syntax_has(x->definition, RS_IS_NARROW) == narrow ? x : y;
}

/* Whether every argument is a number of just the built-in type that its parameter has. */
static bool takes_exactly(rs_machine *m, const rs_syntax *definition, const rs_arguments *a) {
    const rs_syntax *parameters = RS_PARAMETERS(definition);
    for (int k = 0; k < a->count && parameters->count == a->count; k++) {
        const rs_scalar *x = a->all[k].item->number;
        const rs_syntax *parameter = parameters->children[k];
        const char *type = !x                      ? NULL
                           : x->type == RS_INTEGER ? "int"
                           : x->type == RS_REAL    ? "double"
                                                   : NULL;
        if (!type || !rs_same(RS_TYPE(parameter)->text, type) ||
            rs_syntax_has(parameter, RS_IS_POINTER))
            return false;
    }
    return a->count && parameters->count == a->count &&
           !rs_syntax_has(definition, RS_IS_PROTOTYPE) && rs_spend(m, a->count);
}

static const rs_item *exact_overload(rs_machine *m, const rs_item *function,
                                     const rs_arguments *a) {
    const rs_item *exact = NULL;
    for (int seen = 0; function && seen < MAX_OVERLOADS; function = function->from, seen++) {
        if (!takes_exactly(m, function->definition, a))
            continue;
        if (exact)
            return NULL;
        exact = function;
    }
    return exact;
}

const rs_item *rs_choose_overload(rs_machine *m, const rs_item *function, const rs_arguments *a) {
    const rs_item *exact = function && function->from && RS_IN(m, RS_CPP | RS_JAVA)
                               ? exact_overload(m, function, a)
                               : NULL;
    if (exact)
        return exact;
    const rs_item *chosen = NULL, *declared = NULL;
    for (int seen = 0; function && !m->stop.cause; function = function->from, seen++) {
        if (seen == MAX_OVERLOADS)
            return NULL;
        if (!takes(m, function->definition, a))
            continue;
        if (rs_syntax_has(function->definition, RS_IS_PROTOTYPE) && m->profile->declares)
            declared = function;
        else if (!(chosen = chosen ? choose_by_types(m, chosen, function, a) : function))
            return NULL;
    }
    return chosen ? chosen : declared;
}

rs_arguments rs_with_receiver(rs_machine *m, const rs_arguments *a, rs_actual receiver) {
    rs_arguments longer = *a;
    longer.all = RS_TAKE(m->arena, rs_actual, a->count + 1);
    longer.all[0] = receiver;
    for (int k = 0; k < a->count; k++)
        longer.all[k + 1] = a->all[k];
    longer.count++;
    longer.positional++;
    longer.method = true;
    return longer;
}

/* The arguments that no parameter names, as a list or a dictionary. */
static const rs_item *rest_of(rs_machine *m, const rs_syntax *definition, const rs_arguments *a,
                              bool keywords) {
    const rs_item *rest = keywords ? rs_record_new(m, a->place) : rs_array_new(m, a->place);
    for (int k = keywords ? a->positional : 0; k < (keywords ? a->count : a->positional); k++) {
        if (rs_parameter_for(definition, a, k))
            continue;
        if (keywords)
            rs_record_slot(m, rest->object, a->all[k].keyword, a->all[k].keyword)->item =
                a->all[k].item;
        else
            rs_array_add(m, rest->object, a->all[k].item);
    }
    return rest;
}

/* The caller's own cell, if the parameter is another name for it. */
static rs_cell *shared_cell(rs_machine *m, const rs_syntax *parameter, const rs_actual *actual) {
    if (!actual || !m->profile->declares)
        return NULL;
    if (RS_HAS(m, RS_REFERENCES) && rs_needs_conversion(m, RS_TYPE(parameter), actual->item))
        return NULL;
    if (RS_HAS(m, RS_BY_REFERENCE) || rs_syntax_has(parameter, RS_IS_REFERENCE))
        return actual->cell;
    const bool empty = actual->item->kind == RS_ITEM_UNKNOWN && !actual->item->object;
    const bool scalar =
        !rs_syntax_has(parameter, RS_IS_POINTER) && rs_type_of(m, RS_TYPE(parameter)).numeric;
    return empty && !scalar &&
                   (rs_syntax_has(parameter, RS_IS_POINTER) || RS_HAS(m, RS_ARRAY_DECAY))
               ? actual->cell
               : NULL;
}

static void bind_parameter(rs_machine *m, const rs_item *function, int j, const rs_arguments *a) {
    const rs_syntax *definition = function->definition;
    const rs_syntax *parameter = RS_PARAMETERS(definition)->children[j];
    const rs_actual *actual =
        j < a->positional && rs_parameter_for(definition, a, j) ? &a->all[j] : NULL;
    for (int k = a->positional; k < a->count; k++)
        actual = a->all[k].keyword == parameter->text ? &a->all[k] : actual;
    if (!parameter->text)
        return;
    rs_cell *cell = shared_cell(m, parameter, actual);
    if (cell) {
        rs_record_bind(m, m->names, parameter->text, cell);
        return;
    }
    const rs_item *value =
        rs_syntax_has(parameter, RS_IS_VARIADIC)
            ? rest_of(m, definition, a, rs_syntax_has(parameter, RS_IS_KEYWORD_ONLY))
        : actual                                         ? actual->item
        : function->cells && function->cells[j]          ? function->cells[j]->item
        : RS_INITIAL(parameter)->kind != RS_SYNTAX_EMPTY ? m->evaluate(m, RS_INITIAL(parameter))
                                                         : m->unset;
    cell = rs_record_slot(m, m->names, parameter->text, parameter->spelling);
    const rs_type type = rs_type_of(m, RS_TYPE(parameter));
    if (RS_HAS(m, RS_TYPES_AS_VALUES) && type.numeric && value->kind == RS_ITEM_UNKNOWN &&
        rs_numeric_of_item(m, value) != RS_SINGLE)
        value = rs_item_new(m, RS_ITEM_TYPE, parameter->place);
    /* A template's type is that of the argument, unless the call names it. */
    const bool deduced =
        rs_same(type.name, "typename") &&
        !(a->node && RS_CALLEE(a->node)->count && RS_CALLEE(a->node)->kind == RS_SYNTAX_TYPE);
    cell->type = !m->profile->declares ? RS_UNTYPED : deduced ? RS_UNDECLARED : type.numeric;
    cell->alias =
        rs_syntax_has(parameter, RS_IS_POINTER) || type.pointer || RS_HAS(m, RS_BY_REFERENCE);
    cell->dummy = true;
    if (rs_syntax_has(parameter, RS_IS_VARIADIC) && RS_IN(m, RS_JAVA))
        value = rs_item_convert(m, value, type.numeric);
    rs_store(m, &(rs_reference){.cell = cell}, value, parameter->place);
}

static void renew_defaults(rs_machine *m, rs_object *object, const rs_object *class,
                           const rs_syntax *initialisers, const rs_arguments *a);

/* A C++ constructor's initialisers come first in its body, and the defaults between the two. */
static void evaluate_constructor(rs_machine *m, const rs_syntax *definition, rs_object *object,
                                 const rs_object *class) {
    const rs_syntax *body = RS_BODY(definition);
    for (int k = 0; k < body->count; k++) {
        if (k && k + 1 == body->count)
            renew_defaults(m, object, class, body, NULL);
        m->evaluate(m, body->children[k]);
    }
}

void rs_evaluate_body(rs_machine *m, const rs_syntax *definition) {
    const rs_item *value = m->evaluate(m, RS_BODY(definition));
    if (!rs_halted(m))
        rs_write(m, m->result, RS_HAS(m, RS_LAST_VALUE) ? value : m->nothing);
}

const rs_item *rs_function_result(rs_machine *m, const rs_syntax *definition, rs_object *names,
                                  int outputs) {
    const rs_syntax *result = RS_RESULT(definition);
    if (result->kind != RS_SYNTAX_LIST) {
        const rs_item *value = rs_read(m, m->result, definition->place);
        const rs_type type = rs_type_of(m, result);
        const bool braced = rs_item_has_parts(value) && value->object->braced;
        return result->kind == RS_SYNTAX_TYPE && (value->kind == RS_ITEM_NUMBER || braced)
                   ? rs_initial_value(m, &type, value, true, value->place)
                   : value;
    }
    const rs_item *list = rs_array_new(m, definition->place);
    for (int k = 0; k < result->count && k < outputs; k++) {
        rs_cell *cell =
            result->children[k]->text ? rs_record_cell(names, result->children[k]->text) : NULL;
        rs_array_add(m, list->object,
                     rs_read(m, cell ? cell : rs_cell_new(m, NULL), definition->place));
    }
    return list->object->count == 1 ? list->object->cells[0]->item : list;
}

static bool derives_from(const rs_object *object, const rs_object *class) {
    for (int k = 0; object && k < RS_MAX_ITEM_DEPTH; object = object->base, k++)
        if (object == class)
            return true;
    return false;
}

/* Recursion is followed only while every condition on the way is known. */
static bool may_follow(rs_machine *m, const rs_syntax *definition, const rs_arguments *a) {
    bool counted = false;
    for (int k = 0; k < a->count; k++)
        counted |= a->all[k].item->kind == RS_ITEM_NUMBER || a->all[k].item->kind == RS_ITEM_ARRAY;
    for (const rs_activation *active = m->activation; active; active = active->caller)
        if (active->definition == definition &&
            (m->doubts > active->doubts || m->pending_count > active->pending || (m->calls == 0) ||
             (!counted && active != m->activation)))
            return false;
    /* A large procedure that is given nothing does no more here than as an entry point. */
    if (!counted && m->profile->declares && definition->size > (m->calls ? LARGE : 4 * LARGE) &&
        RS_RESULT(definition)->kind != RS_SYNTAX_LIST)
        return false;
    const rs_syntax *callee = a->node ? RS_CALLEE(a->node) : NULL;
    for (int k = 0; callee && callee->kind == RS_SYNTAX_TYPE && k < callee->count; k++)
        if (rs_type_of(m, callee->children[k]).numeric == RS_INTEGER)
            return false; /* type parameters are taken to be real */
    if (m->calls >= MAX_CALL_DEPTH)
        rs_give_up(m, "its recursion passes the limit of depth", true);
    return !rs_syntax_has(definition, RS_IS_PROTOTYPE) && rs_spend(m, 4);
}

/* A path that returns a null pointer under an unknown condition reports an error. */
static void drop_error_returns(rs_machine *m, int first) {
    for (int k = first; k < m->pending_count && RS_HAS(m, RS_POINTERS); k++)
        for (int j = 0; j < m->pending[k].count && rs_spend(m, j % 8 == 7); j++)
            if (m->pending[k].writes[j].cell == m->result &&
                rs_item_is(m->pending[k].writes[j].item, RS_ITEM_NOTHING) &&
                m->pending[k].writes[j].item != m->nothing)
                m->pending[k].flow = RS_FLOW_NONE;
}

static int outputs_wanted(const rs_arguments *a) {
    return a->node && a->node->text ? (int)strtol(a->node->text, NULL, 10) : 1;
}

const rs_item *rs_follow(rs_machine *m, const rs_item *function, const rs_arguments *a,
                         rs_object *self) {
    const rs_syntax *definition = function->definition;
    if (a->incomplete || !may_follow(m, definition, a))
        return NULL;
    if (!self && function->object->role == RS_ROLE_CLASS && RS_HAS(m, RS_IMPLICIT_THIS) &&
        derives_from(rs_this(m), function->object))
        self = rs_this(m);
    const rs_machine caller = *m;
    rs_activation activation = {definition,       m->doubts,
                                m->pending_count, a->positional ? a->all[0].item : NULL,
                                function->object, m->activation};
    rs_object *names = m->names =
        rs_names_new(m, RS_ROLE_FUNCTION, self ? self : function->object, definition->place);
    names->definition = definition;
    m->activation = &activation;
    m->result = rs_cell_new(m, NULL);
    m->calls++;
    m->broadcasts = m->views = false;
    for (int j = 0; j < RS_PARAMETERS(definition)->count; j++)
        bind_parameter(m, function, j, a);
    if (RS_IN(m, RS_MATLAB))
        rs_record_slot(m, names, rs_arena_name(m->arena, "nargin"), NULL)->item =
            rs_item_whole(m, a->count, a->place);
    if (self && self->role == RS_ROLE_DATA && RS_IN(m, RS_CPP) &&
        rs_same(function->object->type, definition->spelling ? definition->spelling : ""))
        evaluate_constructor(m, definition, self, function->object);
    else
        rs_evaluate_body(m, definition);
    drop_error_returns(m, caller.pending_count);
    rs_paths_arrive(m, caller.pending_count, RS_FLOW_RETURN, NULL);
    for (int k = caller.pending_count; k < m->pending_count; k++)
        if (m->pending[k].flow != RS_FLOW_NONE)
            rs_give_up(m, "a jump is not followed", false);
    if (m->flow != RS_FLOW_NORMAL && m->flow != RS_FLOW_NONE)
        rs_give_up(m, "a jump is not followed", false);
    const rs_item *result = rs_function_result(m, definition, names, outputs_wanted(a));
    m->referent = NULL;
    if (rs_syntax_has(definition, RS_IS_REFERENCE) && result->kind == RS_ITEM_ARRAY &&
        result->object->pointee && result->object->count) {
        m->referent = result->object->cells[0];
        result = rs_read(m, m->referent, a->place);
    } else if (RS_HAS(m, RS_REFERENCES) && !rs_syntax_has(definition, RS_IS_POINTER) &&
               result->kind == RS_ITEM_ARRAY && !result->object->pointed_to &&
               result->object->serial < names->serial) {
        result = rs_item_duplicate(m, result, RS_MAX_ITEM_DEPTH);
    }
    m->pending_count = caller.pending_count;
    m->names = caller.names;
    m->activation = caller.activation;
    m->result = caller.result;
    m->broadcasts = caller.broadcasts;
    m->views = caller.views;
    m->calls--;
    return result;
}

static const rs_item *constructors(rs_machine *m, rs_object *class) {
    const char *name = RS_HAS(m, RS_EXPLICIT_SELF) ? "__init__" : class->type;
    const rs_cell *cell =
        RS_HAS(m, RS_EXPLICIT_SELF)
            ? rs_find_member(m, class, rs_arena_name(m->arena, name))
            : rs_record_cell(class, rs_arena_intern(m->arena, name, strcspn(name, "<")));
    return cell && rs_item_is(cell->item, RS_ITEM_FUNCTION) ? cell->item : NULL;
}

const rs_item *rs_constructor_of(rs_machine *m, rs_object *class, const rs_arguments *a) {
    const rs_arguments all =
        RS_HAS(m, RS_EXPLICIT_SELF) ? rs_with_receiver(m, a, (rs_actual){.item = m->unset}) : *a;
    return rs_choose_overload(m, constructors(m, class), &all);
}

static bool is_field(const rs_cell *cell) {
    return cell->item && cell->item->kind <= RS_ITEM_RECORD && !cell->is_static && cell->name &&
           !(cell->item->kind == RS_ITEM_RECORD && cell->item->object->role != RS_ROLE_DATA);
}

static void copy_fields(rs_machine *m, rs_object *object, const rs_object *class, int depth) {
    if (class->base && depth < RS_MAX_ITEM_DEPTH)
        copy_fields(m, object, class->base, depth + 1);
    for (int k = 0; k < class->count && rs_spend(m, 1); k++) {
        const rs_cell *field = class->cells[k];
        if (!is_field(field))
            continue;
        rs_cell *cell = rs_record_slot(m, object, class->keys[k], field->name);
        const bool outer_array = RS_HAS(m, RS_ARRAY_OBJECTS) && field->item->object &&
                                 field->item->object->name != field->name;
        cell->item = RS_HAS(m, RS_CLASS_ATTRIBUTES) || outer_array
                         ? field->item
                         : rs_item_duplicate(m, field->item, RS_MAX_ITEM_DEPTH);
        cell->type = field->type;
        cell->alias = field->alias;
        cell->shared = field->shared;
        cell->width = field->width;
        cell->place = field->place;
        if (rs_item_has_parts(cell->item) && cell->item != field->item)
            cell->item->object->pointed_to = field->item->object->pointed_to;
    }
}

/* Whether a constructor's list of initialisers, or the arguments without one, set this field. */
static bool is_given(const rs_object *object, const char *key, const rs_syntax *initialisers,
                     const rs_arguments *a) {
    for (int k = 0; initialisers && k < initialisers->count; k++)
        if (initialisers->children[k]->kind == RS_SYNTAX_DECLARE &&
            initialisers->children[k]->text == key)
            return true;
    for (int k = 0; !initialisers && k < a->count; k++)
        if ((k < a->positional ? object->keys[k] : a->all[k].keyword) == key)
            return true;
    return false;
}

/* A field's default that names other fields follows the values that those were given. */
static void renew_defaults(rs_machine *m, rs_object *object, const rs_object *class,
                           const rs_syntax *initialisers, const rs_arguments *a) {
    rs_object *outer = m->names;
    for (int k = 0; k < class->count && rs_spend(m, 1); k++) {
        const rs_syntax *field = class->cells[k]->declaration;
        rs_cell *cell = field ? rs_record_cell(object, field->text) : NULL;
        if (!cell || is_given(object, field->text, initialisers, a))
            continue;
        m->names = rs_names_new(m, RS_ROLE_BLOCK, object, field->place);
        m->evaluate(m, field);
        const rs_cell *fresh = rs_record_cell(m->names, field->text);
        rs_write(m, cell, fresh && fresh->item ? fresh->item : m->unset);
        m->names = outer;
    }
}

/* An argument in braces takes the shape of the field that it is for. */
static const rs_item *fit_field(rs_machine *m, const rs_object *class, const char *key,
                                const rs_item *value) {
    const rs_syntax *body = class->definition ? RS_MEMBERS(class->definition) : NULL;
    for (int k = 0; body && k < body->count && rs_item_has_parts(value) && value->object->braced &&
                    rs_spend(m, 1);
         k++) {
        const rs_syntax *statement = body->children[k];
        for (int j = 0; j < (statement->kind == RS_SYNTAX_SEQUENCE ? statement->count : 1); j++) {
            const rs_syntax *field =
                statement->kind == RS_SYNTAX_SEQUENCE ? statement->children[j] : statement;
            if (field->kind != RS_SYNTAX_DECLARE || field->text != key)
                continue;
            rs_object *outer = m->names;
            m->names = (rs_object *)class;
            const rs_type type = rs_type_of(m, field);
            m->names = outer;
            return rs_syntax_has(field, RS_IS_POINTER)
                       ? value
                       : rs_initial_value(m, &type, value, true, value->place);
        }
    }
    return value;
}

/* A class without a constructor takes its fields in order, or by name. */
static bool set_fields(rs_machine *m, rs_object *object, rs_object *class, const rs_arguments *a) {
    if (a->positional > object->count ||
        (RS_IN(m, RS_JULIA) && a->positional && a->positional != object->count))
        return false;
    for (int k = 0; k < a->count; k++) {
        const char *key = k < a->positional ? object->keys[k] : a->all[k].keyword;
        rs_cell *cell = rs_record_cell(object, key);
        const rs_item *value = a->all[k].item;
        /* C lets an array's numbers stand without its braces. */
        if (!cell || (RS_HAS(m, RS_DESIGNATORS) && rs_item_is(cell->item, RS_ITEM_ARRAY) &&
                      value->kind == RS_ITEM_NUMBER && a->count > 1))
            return false;
        if (RS_HAS(m, RS_DESIGNATORS) && rs_item_is(cell->item, RS_ITEM_ARRAY) &&
            value->kind == RS_ITEM_NUMBER)
            continue;
        rs_store(m, &(rs_reference){cell, .label = cell->name}, fit_field(m, class, key, value),
                 a->all[k].node ? a->all[k].node->place : value->place);
    }
    return true;
}

/* Whether a constructor starts by calling that of its base, or another of its own class. */
static bool delegates(const rs_syntax *node, const rs_object *class, int depth) {
    const char *name = node->kind == RS_SYNTAX_CALL      ? RS_CALLEE(node)->text
                       : node->kind == RS_SYNTAX_DECLARE ? node->text
                                                         : NULL;
    if (name)
        return rs_among(name, "super this") || rs_same(class->type, name) ||
               rs_same(class->base->type, name);
    for (int k = 0; k < node->count && k < 4 && depth > 0; k++)
        if (delegates(node->children[k], class, depth - 1))
            return true;
    return false;
}

/* C++ and Java construct the base first, without arguments unless `constructor` gives some. */
static void construct_base(rs_machine *m, rs_object *object, const rs_object *class,
                           const rs_item *constructor, rs_place place) {
    if (class->base && RS_HAS(m, RS_IMPLICIT_THIS) &&
        !(constructor && delegates(RS_BODY(constructor->definition), class, 2)))
        rs_construct_part(m, object, class->base, &(rs_arguments){.place = place});
}

void rs_construct_part(rs_machine *m, rs_object *object, rs_object *class, const rs_arguments *a) {
    if (class->role != RS_ROLE_CLASS || m->depth > 2 * RS_MAX_SYNTAX_DEPTH || !rs_spend(m, 1))
        return;
    const rs_item *constructor = rs_constructor_of(m, class, a);
    m->depth += RS_MAX_SYNTAX_DEPTH / 8;
    construct_base(m, object, class, constructor, a->place);
    if ((constructor || a->count) && !(constructor && rs_follow(m, constructor, a, object)))
        rs_forget_parts(m, rs_record_item(m, object),
                        rs_unknown(m, a->place, "a constructor of its base is not followed"));
    m->depth -= RS_MAX_SYNTAX_DEPTH / 8;
}

const rs_item *rs_instantiate(rs_machine *m, rs_object *class, const rs_arguments *a) {
    if (a->incomplete || class->role != RS_ROLE_CLASS ||
        (class->definition && rs_syntax_has(class->definition, RS_IS_PROTOTYPE)) ||
        RS_IN(m, RS_MATLAB | RS_RUST) || m->depth > 2 * RS_MAX_SYNTAX_DEPTH)
        return NULL;
    const rs_item *instance = rs_record_new(m, a->place);
    rs_object *object = instance->object;
    object->type = class->type;
    object->base = class;
    object->parent = class->parent;
    const bool foreign_base =
        class->definition && RS_BASES(class->definition)->count && !class->base &&
        !rs_mentions(RS_FIRST(RS_BASES(class->definition))->text, "tuple object module");
    if (!RS_HAS(m, RS_EXPLICIT_SELF) || !constructors(m, class))
        copy_fields(m, object, class, 0);
    construct_base(m, object, class, rs_constructor_of(m, class, a), a->place);
    if (!constructors(m, class)) {
        m->depth += RS_MAX_SYNTAX_DEPTH / 8;
        const bool set = !(foreign_base && a->count) && set_fields(m, object, class, a);
        if (set && a->count)
            renew_defaults(m, object, class, NULL, a);
        m->depth -= RS_MAX_SYNTAX_DEPTH / 8;
        const rs_cell *after = rs_find_member(m, class, rs_arena_name(m->arena, "__post_init__"));
        const rs_arguments self =
            rs_with_receiver(m, &(rs_arguments){.place = a->place}, (rs_actual){.item = instance});
        return set && (!after || (after->item->kind == RS_ITEM_FUNCTION &&
                                  rs_follow(m, after->item, &self, NULL)))
                   ? instance
                   : NULL;
    }
    const rs_item *constructor = rs_constructor_of(m, class, a);
    const rs_arguments all =
        RS_HAS(m, RS_EXPLICIT_SELF) ? rs_with_receiver(m, a, (rs_actual){.item = instance}) : *a;
    if (!a->count && (!constructor || rs_syntax_has(constructor->definition, RS_IS_PROTOTYPE)))
        return instance;
    return constructor &&
                   rs_follow(m, constructor, &all, RS_HAS(m, RS_EXPLICIT_SELF) ? NULL : object)
               ? instance
               : NULL;
}
