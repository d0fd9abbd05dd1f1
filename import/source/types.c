#include "import/source/types.h"

#include "import/source/names.h"

enum { MAX_ALIASES = 8 };

static rs_numeric numeric_of_name(const rs_machine *m, const char *name) {
    if (rs_same(name, "float") && !m->profile->declares)
        return RS_REAL;
    if (rs_same(name, "Integer") && m->profile->declares)
        return RS_INTEGER;
    return rs_same(name, "typename") ? RS_REAL : rs_numeric_of_name(name);
}

rs_numeric rs_numeric_of_kind(const rs_item *kind) {
    int bytes;
    if (kind->foreign)
        return rs_mentions(kind->symbol, "real32 c_float") || rs_among(kind->symbol, "sp SP")
                   ? RS_SINGLE
                   : RS_REAL;
    return rs_item_get_int(&bytes, kind) && bytes <= 4 ? RS_SINGLE : RS_REAL;
}

static void add_extent(rs_machine *m, rs_type *type, const rs_syntax *node) {
    int extent = RS_EXTENT_FREE;
    if (node && node->kind != RS_SYNTAX_EMPTY &&
        (!rs_item_get_int(&extent, m->evaluate(m, node)) || extent < 0))
        extent = RS_EXTENT_UNKNOWN;
    if (type->rank < RS_MAX_RANK)
        type->extents[type->rank++] = extent;
}

static void resolve(rs_machine *m, rs_type *type, const rs_syntax *node, int depth);

/* array<T, N>, Matrix<T, R, C>, vector<T>, SMatrix{R, C, T}: whole numbers are extents. */
static void resolve_container(rs_machine *m, rs_type *type, const char *name, const rs_syntax *node,
                              int depth) {
    const int first = node->kind == RS_SYNTAX_INDEX, rank = type->rank;
    const int wanted = rs_mentions(name, "matrix") || rs_among(name, "mat Mat") ? 2 : 1;
    const bool sized = rs_among(name, "array Array Matrix Vector SMatrix SVector MMatrix MVector "
                                      "FieldMatrix FieldVector GpuArray");
    const rs_syntax *element = NULL;
    type->container = type->container ? type->container : name;
    for (int k = first; k < node->count && node->kind != RS_SYNTAX_MEMBER; k++) {
        const rs_syntax *argument = node->children[k];
        const bool extent = RS_HAS(m, RS_TYPES_AS_VALUES)
                                ? argument->kind == RS_SYNTAX_NUMBER && *name != 'A'
                                : element && sized;
        if (extent && type->rank - rank < wanted)
            add_extent(m, type, argument);
        else if (!extent &&
                 (!element || (!sized && rs_numeric_of_name(element->text) == RS_INTEGER &&
                               !rs_same(name, "vector"))))
            element = argument;
    }
    for (int k = type->rank - rank; k < wanted; k++)
        add_extent(m, type, NULL);
    if (element)
        resolve(m, type, element, depth + 1);
    else
        type->numeric = name[strlen(name) - 1] == 'i'   ? RS_INTEGER
                        : name[strlen(name) - 1] == 'f' ? RS_SINGLE
                                                        : RS_REAL; /* Eigen's Vector3f */
}

static void resolve(rs_machine *m, rs_type *type, const rs_syntax *node, int depth) {
    if (depth > MAX_ALIASES || !rs_spend(m, 1))
        return;
    type->pointer |= rs_syntax_has(node, RS_IS_POINTER) && (depth || node->kind == RS_SYNTAX_TYPE);
    if (node->kind == RS_SYNTAX_DECLARE) {
        for (int k = 0; k < RS_EXTENTS(node)->count; k++)
            add_extent(m, type, RS_EXTENTS(node)->children[k]);
        resolve(m, type, RS_TYPE(node), depth + 1);
        return;
    }
    const char *name = node->kind == RS_SYNTAX_INDEX ? RS_BASE(node)->text : node->text;
    if (node->kind == RS_SYNTAX_CALL && rs_among(RS_CALLEE(node)->text, "eltype typeof real float"))
        name = "typename";
    if (!name || !*name)
        return;
    type->name = name;
    if (RS_HAS(m, RS_KINDS) && rs_same(name, "kind") && node->count) {
        type->numeric = rs_numeric_of_kind(m->evaluate(m, RS_FIRST(node)));
        return;
    }
    const rs_cell *cell =
        RS_HAS(m, RS_KINDS) && rs_among(name, "double float integer") ? NULL : rs_find(m, name);
    const rs_item *meaning = cell ? cell->item : m->unset;
    if (meaning->kind == RS_ITEM_TYPE && meaning->definition &&
        !(meaning->definition->kind == RS_SYNTAX_DECLARE &&
          RS_TYPE(meaning->definition)->text == name)) {
        resolve(m, type, meaning->definition, depth + 1);
        type->certain = true;
        return;
    }
    if (meaning->symbol)
        name = type->name = rs_last_part(meaning->symbol);
    type->definition = node->spelling && node->count ? rs_find_class(m, node->spelling) : NULL;
    type->definition = type->definition ? type->definition : rs_find_class(m, name);
    if (type->definition)
        return;
    if (!RS_HAS(m, RS_KINDS) && (rs_mentions(name, "vector matrix array") ||
                                 rs_among(name, "mat Mat vec Vec List initializer_list deque"))) {
        resolve_container(m, type, name, node, depth);
        return;
    }
    type->numeric =
        meaning->kind == RS_ITEM_TYPE && !meaning->definition ? RS_REAL : numeric_of_name(m, name);
    type->width = rs_width_of_name(name);
    if (rs_syntax_has(node, RS_IS_UNSIGNED))
        type->width = -abs(type->width);
    type->certain = rs_among(name, "double float int long unsigned short size_t typename");
    if (type->numeric == RS_REAL && meaning->kind != RS_ITEM_TYPE && !type->certain &&
        RS_IN(m, RS_C_OR_CPP) && !rs_mentions(name, "double 64 128"))
        type->numeric = RS_SOME_REAL;
}

rs_type rs_type_of(rs_machine *m, const rs_syntax *node) {
    rs_type type = {0};
    resolve(m, &type, node, 0);
    return type;
}

rs_numeric rs_numeric_of_item(rs_machine *m, const rs_item *item) {
    if (rs_item_is(item, RS_ITEM_TYPE))
        return item->definition ? rs_type_of(m, item->definition).numeric : RS_REAL;
    if (rs_item_is(item, RS_ITEM_STRING))
        return numeric_of_name(m, item->text);
    return item && item->symbol ? numeric_of_name(m, rs_last_part(item->symbol)) : RS_UNTYPED;
}

bool rs_needs_conversion(rs_machine *m, const rs_syntax *type, const rs_item *item) {
    if (!item || item->kind != RS_ITEM_NUMBER)
        return false;
    const rs_type wanted = rs_type_of(m, type);
    return wanted.numeric && FLINT_MIN(wanted.numeric, RS_REAL) != item->number->type &&
           !rs_same(wanted.name, "typename");
}

int rs_bytes_of(rs_numeric type) {
    return type == RS_SINGLE || type == RS_INTEGER ? 4 : 8;
}

rs_numeric rs_implicit_numeric(rs_machine *m, const char *key) {
    const rs_object *unit = rs_names_around(m, RS_ROLE_FUNCTION);
    const rs_cell *rule = rs_find(m, rs_arena_name(m->arena, (char[]){*key, '*', 0}));
    if (rule && rule->item->kind == RS_ITEM_TYPE && rule->item->definition)
        return rs_type_of(m, rule->item->definition).numeric;
    if (unit->role != RS_ROLE_FUNCTION || !rs_syntax_has(unit->definition, RS_IS_LOCAL))
        return RS_UNTYPED;
    return *key >= 'i' && *key <= 'n' ? RS_INTEGER : RS_SINGLE;
}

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

bool rs_are_all_integers(const rs_grid *grid) {
    for (int k = 0; k < grid->count; k++) {
        const rs_item *entry = grid->cells[k]->item;
        if (!rs_item_is(entry, RS_ITEM_NUMBER) || entry->number->type != RS_INTEGER)
            return false;
    }
    return grid->count > 0;
}

const rs_item *rs_infer_integer_type(rs_machine *m, const rs_item *item) {
    rs_grid grid;
    if (item->kind != RS_ITEM_ARRAY || !item->object->elementwise || item->object->matrix ||
        !rs_grid_of_array(m, &grid, item) || !rs_are_all_integers(&grid))
        return item;
    for (int k = 0; k < grid.count; k++) {
        rs_cell *cell = grid.cells[k];
        cell->type = RS_INTEGER;
        if (fmpz_bits(fmpq_numref(cell->item->number->value)) > 63)
            rs_write(m, cell, rs_unknown(m, item->place, "the integer overflows"));
    }
    return item;
}
