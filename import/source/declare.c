#include "import/source/declare.h"

#include "import/source/assign.h"
#include "import/source/names.h"
#include "import/source/scopes.h"

rs_object *rs_open_class(rs_machine *m, const rs_syntax *node) {
    const bool defined = node->kind == RS_SYNTAX_CLASS,
               namespace = !defined || rs_syntax_has(node, RS_IS_NAMESPACE);
    rs_cell *cell = rs_record_slot(m, m->names, node->text, node->spelling);
    if (rs_item_is(cell->item, RS_ITEM_RECORD) && cell->item->object->role != RS_ROLE_DATA &&
        *node->text && rs_machine_in(m, RS_CPP | RS_RUST))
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
        class->scope->bases = defined && node->children[1]->count
                                  ? rs_syntax_text(m->arena, node->children[1])
                                  : NULL;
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

static bool is_braced(const rs_item *item) {
    return rs_item_is(item, RS_ITEM_ARRAY) && item->object->braced;
}

static rs_type element_type(const rs_type *type) {
    rs_type element = *type;
    element.rank--;
    memmove(element.extents, element.extents + 1, sizeof element.extents - sizeof *element.extents);
    return element;
}

static const rs_item *instance_from(rs_machine *m, const rs_type *type, const rs_item *value,
                                    rs_place place) {
    const rs_object *given = value ? value->object : NULL;
    rs_arguments a = {RS_TAKE(m->arena, rs_actual, given ? given->count : 0), .place = place,
                      .name = type->name};
    for (int k = 0; given && k < given->count; k++)
        if (given->cells[k]->item)
            a.all[a.count++] =
                (rs_actual){given->cells[k]->item,
                            .keyword = value->kind == RS_ITEM_RECORD ? given->keys[k] : NULL};
    a.positional = rs_item_is(value, RS_ITEM_RECORD) ? 0 : a.count;
    const rs_item *instance = m->apply(m, rs_record_item(m, type->definition), &a);
    return instance ? instance : value ? value : m->unset;
}

static const rs_item *initial_scalar(rs_machine *m, const rs_type *type, const rs_item *value,
                                     bool zeroed, rs_place place) {
    if (type->pointer || (rs_machine_in(m, RS_JAVA) && !value && !type->numeric))
        return value ? value : m->unset;
    if (type->definition && (!value || (rs_item_has_parts(value) && value->object->braced)))
        return instance_from(m, type, value, place);
    if (type->numeric && is_braced(value) && value->object->count <= 1) {
        zeroed = true;
        value = value->object->count ? value->object->cells[0]->item : NULL;
    }
    if (!value || value->kind == RS_ITEM_UNSET)
        return zeroed && type->numeric
                   ? rs_item_convert(m, rs_item_filled(m, 0, place), type->numeric)
                   : m->unset;
    return value->kind == RS_ITEM_NUMBER || is_braced(value)
               ? rs_item_convert(m, value, type->numeric)
               : value;
}

/* The numbers that one element takes when its braces are left out, or 0 if that is not known. */
static int numbers_in(const rs_type *element) {
    long count = 1;
    for (int d = 0; d < element->rank; d++)
        count = FLINT_MIN(count * FLINT_MAX(element->extents[d], 0), RS_MAX_ITEMS);
    return (int)count;
}

static int brace_depth(const rs_item *item) {
    int depth = 0;
    for (; is_braced(item) && depth <= RS_MAX_RANK + 1; depth++)
        item = item->object->count ? item->object->cells[0]->item : NULL;
    return depth;
}

/* The initial value of the next element, which takes one item of `given` or several. */
static const rs_item *next_element(rs_machine *m, const rs_type *element, const rs_object *given,
                                   int *next) {
    const rs_item *item = given->cells[(*next)++]->item;
    if (!element->rank || item->kind != RS_ITEM_NUMBER)
        return item->kind == RS_ITEM_UNSET ? NULL : item;
    if (!numbers_in(element))
        return rs_unknown(m, item->place, "the length of the rows is not known");
    const rs_item *row = rs_array_new(m, item->place);
    row->object->braced = true;
    for (--*next; *next < given->count && row->object->count < numbers_in(element) &&
                  !is_braced(given->cells[*next]->item);)
        rs_array_add(m, row->object, given->cells[(*next)++]->item);
    return row;
}

const rs_item *rs_initial_value(rs_machine *m, const rs_type *type, const rs_item *value,
                                bool zeroed, rs_place place) {
    if (!type->rank)
        return initial_scalar(m, type, value, zeroed, place);
    if (value && !is_braced(value))
        return value;
    const rs_type element = element_type(type);
    /* std::array takes a second pair of braces. */
    if (type->container && value && value->object->count == 1 && brace_depth(value) > type->rank &&
        !type->definition)
        value = value->object->cells[0]->item;
    const rs_object *given = value ? value->object : NULL;
    int extent = type->extents[0];
    const bool flat = given && element.rank && !numbers_in(&element) && brace_depth(value) == 1 &&
                      given->count && !rs_item_has_parts(given->cells[0]->item);
    if (flat && given->count > 1)
        return rs_item_convert(m, value, type->numeric);
    const rs_item *item = rs_array_new(m, value ? value->place : place);
    rs_object *array = item->object;
    array->rank = type->rank;
    array->numeric = type->numeric;
    zeroed |= given != NULL;
    for (int next = 0; given && next < given->count && rs_spend(m, 1);)
        rs_array_add(m, array,
                     rs_initial_value(m, &element, next_element(m, &element, given, &next), true,
                                      array->place));
    if ((long)extent * FLINT_MAX(numbers_in(&element), 1) > RS_MAX_ITEMS / 16)
        extent = RS_EXTENT_UNKNOWN;
    if (extent >= 0 && array->count > extent)
        return rs_unknown(m, array->place, "it has more initial values than elements");
    const rs_item *plain = array->count < extent && !element.rank && !element.definition
                               ? rs_initial_value(m, &element, NULL, zeroed, array->place)
                               : NULL;
    while (array->count < extent && rs_spend(m, 1))
        rs_array_add(m, array,
                     plain ? plain : rs_initial_value(m, &element, NULL, zeroed, array->place));
    array->open = extent == RS_EXTENT_UNKNOWN ||
                  (extent == RS_EXTENT_FREE && !given && !rs_same(type->container, "vector"));
    array->origin = array->open ? m->unset : NULL;
    array->pointed_to = !type->container && rs_machine_in(m, RS_C_OR_CPP);
    return item;
}

const rs_item *rs_cast(rs_machine *m, const rs_type *type, const rs_item *value, rs_place place) {
    if (type->pointer && type->numeric)
        return rs_flat_view(m, value);
    if (type->pointer || type->definition || value->kind == RS_ITEM_UNKNOWN)
        return value;
    if (value->kind == RS_ITEM_BOOLEAN && type->numeric)
        value = rs_item_whole(m, value->truth, place);
    if (value->kind == RS_ITEM_STRING && type->numeric > RS_INTEGER)
        return rs_item_number(
            m, rs_scalar_parse(&m->calculator, value->text, RS_REAL, value->place), value->place);
    if (rs_same(type->name, "bool"))
        return rs_item_truth(value) == RS_MAYBE ? rs_unknown_from(m, value, place)
                                                : rs_item_boolean(m, rs_item_truth(value), place);
    if (value->kind == RS_ITEM_NUMBER && value->number->type == RS_RATIONAL &&
        type->numeric == RS_INTEGER)
        return value;
    return rs_item_convert(
        m, value, type->numeric || value->kind != RS_ITEM_NUMBER ? type->numeric : RS_UNDECLARED);
}

/* vector<T>(n, value), Matrix(rows, columns), Matrix{T}(undef, m, n), SMatrix{2, 2}(a, b, c, d). */
static const rs_item *construct_container(rs_machine *m, const rs_type *type,
                                          const rs_arguments *a) {
    const rs_item *first = a->count ? a->all[0].item : NULL;
    rs_type sized = *type;
    rs_grid grid;
    if (a->count == 1 && first->kind == RS_ITEM_ARRAY)
        return is_braced(first) ? rs_initial_value(m, type, first, true, a->place)
                                : rs_item_convert(m, first, type->numeric);
    if (rs_machine_in(m, RS_JULIA) && rs_item_is(first, RS_ITEM_NUMBER) &&
        rs_grid_new(m, &grid, 1, &a->count)) {
        for (int k = 0; k < a->count; k++)
            grid.cells[k] = rs_cell_new(m, a->all[k].item);
        return type->rank == 1 || rs_grid_reshape(m, &grid, 2, type->extents, true)
                   ? rs_grid_item(m, &grid, a->place)
                   : NULL;
    }
    const int skipped = first && rs_same(first->symbol, "undef");
    const bool repeats =
        a->count == 2 && rs_among(type->container, "vector deque Vector") && !skipped;
    if (a->count - skipped > (skipped ? RS_MAX_RANK : 2) || a->count != a->positional ||
        (rs_machine_in(m, RS_JULIA) && !skipped && a->count))
        return NULL;
    sized.rank = FLINT_MAX(sized.rank, repeats ? 1 : a->count - skipped);
    for (int d = 0; d < (repeats ? 1 : a->count - skipped); d++) {
        const rs_item *size = a->all[d + skipped].item;
        if (size->kind != RS_ITEM_UNKNOWN &&
            (size->kind != RS_ITEM_NUMBER ||
             (size->number->type > RS_UNDECLARED && type->extents[d] >= 0)))
            return NULL;
        if (!rs_item_get_int(&sized.extents[d], size) || sized.extents[d] < 0)
            sized.extents[d] = RS_EXTENT_UNKNOWN;
    }
    if (a->count == 1 && sized.rank == 2 && rs_mentions(type->container, "matrix"))
        sized.extents[1] = RS_EXTENT_UNKNOWN;
    if (!a->count && rs_machine_in(m, RS_JULIA))
        sized.extents[0] = 0;
    const rs_item *item = rs_initial_value(m, &sized, NULL, !skipped, a->place);
    const rs_item *value = repeats ? a->all[1].item : NULL;
    for (int k = 0;
         value && item->object && k < item->object->count && rs_item_truth(value) != RS_NO; k++)
        rs_store(m, &(rs_reference){.cell = item->object->cells[k]}, value, a->place);
    if (value && item->object && item->object->open && rs_item_truth(value) != RS_NO &&
        value->kind != RS_ITEM_ARRAY)
        rs_set_fill(m, item->object, value);
    return item;
}

const rs_item *rs_construct(rs_machine *m, const rs_type *type, rs_arguments *a) {
    if (a->incomplete)
        return NULL;
    if (type->rank)
        return construct_container(m, type, a);
    if (type->definition)
        return m->apply(m, rs_record_item(m, type->definition), a);
    if (!type->numeric || a->count > 1 || (a->count && rs_item_has_parts(a->all[0].item)))
        return NULL;
    return a->count ? rs_cast(m, type, a->all[0].item, a->place) : rs_item_filled(m, 0, a->place);
}

static void make_constant(rs_machine *m, const rs_item *item, int serial, int depth) {
    if (!rs_item_has_parts(item) || item->object->serial < serial || item->object->constant ||
        depth > RS_MAX_ITEM_DEPTH)
        return;
    item->object->constant = true;
    for (int k = 0; k < item->object->count && rs_spend(m, 1); k++)
        make_constant(m, item->object->cells[k]->item, serial, depth + 1);
}

/* x(a, b) is a call of the type. */
static const rs_item *constructed(rs_machine *m, const rs_syntax *node, const rs_syntax *type) {
    const rs_syntax *list = node->children[2];
    rs_syntax *call = RS_TAKE(m->arena, rs_syntax, 1);
    *call = (rs_syntax){
        RS_SYNTAX_CALL,           RS_IS_TUPLE,           node->place, .size = list->size,
        .count = list->count + 1, .lexeme = node->lexeme};
    call->children = RS_TAKE(m->arena, rs_syntax *, call->count);
    call->children[0] = (rs_syntax *)type;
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

static const rs_item *member_from_arguments(rs_machine *m, const rs_syntax *node,
                                            const rs_type *type) {
    const rs_syntax *list = node->children[2];
    if (list->count != 1 && !type->rank) {
        rs_syntax *name = RS_TAKE(m->arena, rs_syntax, 1);
        *name = (rs_syntax){RS_SYNTAX_TYPE, .place = node->place, .text = node->text,
                            .spelling = node->spelling, .lexeme = node->lexeme};
        return list->count ? constructed(m, node, name) : NULL;
    }
    rs_arguments a = {RS_TAKE(m->arena, rs_actual, list->count), list->count, list->count,
                      .place = node->place};
    for (int k = 0; k < list->count; k++)
        a.all[k].item = m->evaluate(m, list->children[k]);
    const rs_item *value = type->rank ? rs_construct(m, type, &a) : a.all[0].item;
    return value ? value : rs_unknown(m, node->place, "its constructor is not understood");
}

static const rs_item *declare(rs_machine *m, const rs_syntax *node) {
    const rs_syntax *initial = node->children[2];
    const int serial = m->serial;
    const bool member = node->children[3]->kind == RS_SYNTAX_NAME,
               given = initial->kind != RS_SYNTAX_EMPTY;
    rs_object *holder = node->text ? rs_owner_of(m, node->children[3]) : m->names,
              *outer = m->names;
    rs_cell *cell = !node->text ? NULL
                    : member    ? rs_find_member(m, holder, node->text)
                                : rs_record_cell(holder, node->text);
    if (rs_syntax_has(node, RS_IS_NARROW) && cell && cell->item)
        return m->nothing; /* the default build's value stays */
    if (given && rs_syntax_has(node, RS_IS_POINTER) && node->text && rs_syntax_root(initial) &&
        initial->kind != RS_SYNTAX_CALL && initial->kind != RS_SYNTAX_UNARY) {
        rs_reference target = rs_locate_node(m, initial);
        const bool empty =
            !target.doubt && (!target.cell->item || target.cell->item->kind <= RS_ITEM_UNKNOWN);
        if (empty && target.temporary && initial->kind != RS_SYNTAX_NAME &&
            !rs_syntax_has(node, RS_IS_CONSTANT))
            target = rs_locate_target(m, initial, m->unset);
        if (!target.doubt && !target.temporary && (rs_syntax_has(node, RS_IS_REFERENCE) || empty)) {
            rs_record_bind(m, holder, node->text, target.cell);
            return m->nothing;
        }
    }
    m->names = member ? outer : holder;
    rs_type type = member ? type_of_member(cell) : rs_type_of(m, node);
    type.pointer |= rs_syntax_has(node, RS_IS_POINTER) && node->text;
    const bool arguments = initial->kind == RS_SYNTAX_LIST && rs_syntax_has(initial, RS_IS_TUPLE) &&
                           rs_machine_in(m, RS_C_FAMILY);
    const bool lasting = rs_syntax_has(node, RS_IS_STATIC) || holder->role >= RS_ROLE_NAMESPACE ||
                         !node->text || rs_machine_in(m, RS_JAVA);
    const rs_item *value = !given || (arguments && node->children[1]->count) ? NULL
                           : !arguments ? m->evaluate(m, initial)
                           : member     ? member_from_arguments(m, node, &type)
                                        : constructed(m, node, node->children[0]);
    if (rs_machine_in(m, RS_C_FAMILY) && !(rs_machine_in(m, RS_JAVA) && node->text && !given))
        value = rs_initial_value(m, &type, value, lasting && type.rank, node->place);
    m->names = outer;
    if (!node->text) {
        if (rs_item_has_parts(value) && rs_syntax_has(node, RS_IS_POINTER))
            value->object->pointed_to = true;
        m->last_call_node = m->last_call_node == initial ? node : m->last_call_node;
        return value ? value : m->unset;
    }
    if (cell && cell->item && !given && holder->role >= RS_ROLE_CLASS &&
        rs_machine_in(m, RS_C_OR_CPP | RS_PYTHON))
        return m->nothing;
    if (!cell || (!member && holder->role < RS_ROLE_CLASS)) {
        cell = rs_cell_new(m, NULL);
        cell->name = node->spelling;
        rs_record_bind(m, holder, node->text, cell);
    }
    if (!member) {
        cell->type = type.rank || type.pointer
                         ? (type.pointer && type.numeric ? type.numeric : RS_UNTYPED)
                     : type.numeric || !type.name || rs_among(type.name, "auto var") ||
                             rs_machine_in(m, RS_RUST)
                         ? type.numeric
                         : RS_UNDECLARED;
        cell->alias = type.pointer;
        cell->constant |= rs_syntax_has(node, RS_IS_CONSTANT) && !type.pointer;
        cell->is_static |= rs_syntax_has(node, RS_IS_STATIC) || holder->role >= RS_ROLE_NAMESPACE;
    }
    const rs_reference target = {rs_touch(m, holder, cell), .label = node->spelling};
    rs_note_call_target(m, initial, &target);
    value = rs_store(m, &target, value ? value : m->unset, node->place);
    if (cell->constant && !rs_machine_in(m, RS_JAVA))
        make_constant(m, value, serial, 0);
    return m->nothing;
}

/* Fortran's extents are upper bounds or lower:upper. False if one is not known. */
static bool fortran_shape(rs_machine *m, const rs_syntax *extents, int *lower, int *size) {
    bool known = extents->count <= RS_MAX_RANK;
    for (int d = 0; d < extents->count && d < RS_MAX_RANK; d++) {
        const rs_syntax *extent = extents->children[d];
        const bool range = extent->kind == RS_SYNTAX_RANGE;
        lower[d] = 1;
        if (range && extent->children[0]->kind != RS_SYNTAX_EMPTY &&
            !rs_item_get_int(&lower[d], m->evaluate(m, extent->children[0])))
            rs_give_up(m, "the lower bound of an array is not known", false);
        known &= rs_item_get_int(&size[d], m->evaluate(m, range ? extent->children[1] : extent));
        size[d] = known ? FLINT_MAX(size[d] - lower[d] + 1, 0) : 0;
    }
    return known;
}

static void set_bounds(rs_object *array, const int *lower, int rank, rs_numeric numeric) {
    array->lower = lower ? *lower : array->lower;
    array->numeric = numeric;
    for (int k = 0; k < array->count; k++) {
        if (rank > 1 && rs_item_is(array->cells[k]->item, RS_ITEM_ARRAY))
            set_bounds(array->cells[k]->item->object, lower ? lower + 1 : NULL, rank - 1, numeric);
        else
            array->cells[k]->type = numeric;
    }
}

/* A new array; or `passed`, an actual argument, seen with the dummy argument's shape. */
static const rs_item *fortran_array(rs_machine *m, const rs_syntax *node, const rs_type *type,
                                    const rs_item *passed) {
    const int rank = FLINT_MIN(node->children[1]->count, RS_MAX_RANK);
    int lower[RS_MAX_RANK] = {0}, size[RS_MAX_RANK] = {0};
    rs_grid grid, shape;
    const bool known = fortran_shape(m, node->children[1], lower, size) &&
                       rs_grid_new(m, &shape, rank, size) && shape.count <= RS_MAX_ITEMS / 16;
    bool shifted = false;
    for (int d = 0; d < rank; d++)
        shifted |= d > 0 && lower[d] != lower[0];
    if (passed && (!rs_grid_of(m, &grid, passed) || grid.open))
        return passed->object->lower == *lower && !shifted ? passed : NULL;
    if (passed && known && shape.count <= grid.count) {
        rs_grid_flatten(m, &grid, true);
        grid.size[0] = grid.count = shape.count;
        rs_grid_reshape(m, &grid, rank, size, true);
    } else if (passed && rank == 1) {
        rs_grid_flatten(m, &grid, true);
    } else if (passed && (known || grid.rank != rank ||
                          (node->children[1]->children[0]->kind != RS_SYNTAX_RANGE &&
                           grid.size[0] != size[0]))) {
        return NULL;
    } else if (!passed && known) {
        grid = shape;
        for (int k = 0; k < grid.count; k++)
            grid.cells[k] = rs_cell_new(
                m, type->definition ? instance_from(m, type, NULL, node->place) : m->unset);
    } else if (!passed) {
        const rs_item *open = rs_array_new(m, node->place);
        *open->object = (rs_object){.serial = open->object->serial,
                                    .place = node->place,
                                    .open = true,
                                    .rank = rank,
                                    .lower = *lower,
                                    .numeric = type->numeric};
        return shifted ? rs_unknown(m, node->place, "its bounds are not known") : open;
    }
    const rs_item *array = rs_grid_item(m, &grid, node->place);
    set_bounds(array->object, lower, rank, type->numeric);
    return array;
}

/* Each statement that declares a Fortran variable adds to what earlier ones said. */
static const rs_item *declare_fortran(rs_machine *m, const rs_syntax *node) {
    rs_type type = rs_type_of(m, node->children[0]);
    const bool shaped = node->children[1]->count > 0,
               given = node->children[2]->kind != RS_SYNTAX_EMPTY;
    if (!node->text) {
        const rs_item *source = given ? m->evaluate(m, node->children[2]) : m->unset;
        const rs_item *array = shaped ? fortran_array(m, node, &type, NULL) : source;
        if (shaped && given && array->object)
            rs_store_elements(m, array, source, node->place);
        return array;
    }
    rs_cell *cell = rs_record_slot(m, m->names, node->text, node->spelling);
    const bool dummy = cell->serial < m->names->serial || cell->dummy;
    const bool array = rs_item_is(cell->item, RS_ITEM_ARRAY);
    if (!type.name)
        type.numeric = cell->type && cell->type != RS_UNDECLARED
                           ? cell->type
                           : rs_implicit_numeric(m, node->text);
    cell->type = type.numeric;
    cell->constant |= rs_syntax_has(node, RS_IS_CONSTANT);
    const rs_item *value = cell->item ? cell->item : m->unset;
    if (shaped && dummy && value->kind == RS_ITEM_NUMBER)
        value = NULL; /* an element stands for the rest of its array */
    else if (shaped && (!dummy || array || value->kind == RS_ITEM_UNSET || value->symbol))
        value = fortran_array(m, node, &type, dummy && array ? value : NULL);
    else if (array && !dummy && type.name)
        set_bounds(value->object, NULL, value->object->rank, type.numeric);
    else if (type.definition && (value->kind == RS_ITEM_UNSET || value->parameter) &&
             !rs_syntax_has(node, RS_IS_POINTER | RS_IS_INPUT))
        value = instance_from(m, &type, NULL, node->place);
    if (!value) {
        rs_give_up(m, "an argument is passed with another shape", false);
        return m->nothing;
    }
    if (shaped && dummy && array && value != cell->item) {
        cell = rs_cell_new(m, NULL);
        *cell = (rs_cell){.name = node->spelling, .type = type.numeric, .serial = cell->serial};
        rs_record_bind(m, m->names, node->text, cell);
    }
    rs_write(m, cell, value);
    cell->place = cell->place.line > 0 ? cell->place : node->place;
    if (value->object && !value->object->name)
        value->object->name = node->spelling;
    if (given) {
        const rs_reference target = {cell, .label = node->spelling};
        const int serial = value->object ? value->object->serial : m->serial;
        const rs_item *initial = m->evaluate(m, node->children[2]);
        rs_note_call_target(m, node->children[2], &target);
        rs_store(m, &target, initial, node->place);
        if (cell->constant)
            make_constant(m, cell->item, serial, 0);
    }
    return m->nothing;
}

const rs_item *rs_evaluate_declaration(rs_machine *m, const rs_syntax *node) {
    if (!rs_machine_in(m, RS_FORTRAN))
        return declare(m, node);
    if (!rs_syntax_has(node, RS_IS_REFERENCE))
        return declare_fortran(m, node);
    const rs_syntax *selector = node->children[2]; /* ASSOCIATE */
    const rs_syntax *root = rs_syntax_root(selector);
    const rs_cell *variable = root ? rs_find(m, root->text) : NULL;
    rs_reference target = variable && variable->item->kind != RS_ITEM_FUNCTION
                              ? rs_locate_target(m, selector, m->unset)
                              : rs_locate_node(m, selector);
    if (target.doubt)
        target = rs_temporary(m, rs_fetch(m, &target, node->place));
    rs_record_bind(m, m->names, node->text, target.cell);
    return m->nothing;
}
